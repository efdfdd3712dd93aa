#!/usr/bin/env bats
# Panels as users give them: settings, and the tables of glass makers.
# shellcheck disable=SC2154

load ../support/common
load ../support/workbook

setup() {
    common_setup
    cp "$BATS_TEST_DIRNAME"/panels/* .
}

# reads TEXT PANEL [OPTION...]: two.lcd puts the bytes 60h and A7h on SEG0 to SEG3, in 1:4 drive.
reads() {
    run -0 --separate-stderr lcdsim run two.lcd --chip pcf85162 --panel "${@:2}"
    contains "$output" "text \"$1\""
}

# refused PART PANEL [OPTION...]
refused() {
    run -2 --separate-stderr lcdsim run two.lcd --chip pcf85162 --panel "${@:2}"
    contains "$stderr" "$1"
}

@test "digits and order make a panel with no table, also in a script or a file" {
    reads 12 'digits=2,order=ACB.FEGD,duty=4'
    printf 'digits,2\norder,ACB.FEGD\nduty,4\n' >settings.csv
    reads 21 settings.csv,lines=2-1
    { echo 'panel digits=2 order=ACB.FEGD duty=4' && cat two.lcd; } >own.lcd
    run -0 lcdsim run own.lcd --chip pcf85162 --expect 'text "12"'
}

@test "the thresholds are options for any panel, and for none" {
    for panel in --fill=zero --panel={pcf85162-7seg-mux4,dots=4x4,'digits=1,order=A,duty=4,vth_off=1.5'}; do
        run -0 lcdsim run two.lcd --chip pcf85162 --vlcd 3 "$panel" --vth-off 0.9 --vth-on 1.4
        contains "$output" 'above a Vth(off) of 0.900 V'
    done
    refused "--vth-on: 'x' is not" dots=4x4 --vth-on x
    refused 'vth_off (2 V) must be below vth_on (1 V)' dots=4x4 --vth-on 1 --vth-off 2
}

@test "a recording keeps the settings and the thresholds" {
    lcdsim chips pcf85162-7seg-mux4 >'my glass.csv'
    for panel in --fill=zero --panel={'my glass.csv,lines=2-1,4',dots=4x4,'digits=2,order=ACB.FEGD,duty=4,vth_on=3'}; do
        lcdsim run two.lcd --chip pcf85162 "$panel" --vth-off 0,9 --vth-on 1.4 --record r.lcd --json a.json
        lcdsim run r.lcd --json b.json
        same_json '[.text, [.diagnostics[].message]]' a.json b.json
        contains "$(<b.json)" 'Vth(off) of 0.900 V'
    done
}

@test "a recording finds a moved panel beside it, with its settings" {
    mkdir old new
    lcdsim chips pcf85162-7seg-mux4 >old/glass.csv
    reads 21 old/glass.csv,lines=2-1,bias=1/3 --record new/r.lcd
    mv old/glass.csv new/
    run -0 lcdsim run new/r.lcd --expect 'text "21"'
}

@test "a file whose name looks like settings is a file, and no output replaces it" {
    lcdsim chips pcf85162-7seg-mux4 >'a,duty=3'
    reads 12 'a,duty=3'
    reads 21 'a,duty=3,lines=2-1'
    refused 'overwrite' 'a,duty=3,lines=x' --junit 'a,duty=3'
    reads 12 'a,duty=3'
}

@test "dots draws only the glass" {
    LC_ALL=C run -0 lcdsim run two.lcd --chip pcf85162 --panel dots=3x2
    contains "$output" $'|   # |\n| #   |\n+'
}

@test "a B with both halves of the middle bar is a B" {
    run -0 lcdsim run letter_b.lcd --chip pcf85162 --panel letter_b.csv
}

@test "COM pins in the middle, a SEG row at the foot, and Markdown's marks" {
    for panel in com_in_middle.csv seg_row.csv backticks.md; do
        reads 12 "$panel"
        same "$stderr" ''
    done
}

@test "Markdown that begins with a tag is not artwork" {
    { echo '<h1>Glass</h1>' && cat backticks.md; } >README.md
    reads 12 README.md
}

@test "the pins of the glass need their wiring, which the maker's file need not hold" {
    refused 'lcd_pin.csv:1: these are the pins of the glass' lcd_pin.csv
    reads 12 lcd_pin.csv,wire=1-4
    reads 21 lcd_pin.csv,wire=3-4,1-2
    { echo 'panel "lcd_pin.csv" wire=3-4,1-2 duty=4' && cat two.lcd; } >own.lcd
    run -0 lcdsim run own.lcd --chip pcf85162 --expect 'text "21"'
}

@test "a static glass's list of pins is read, given wire" {
    refused 'such as wire=2-4' static_list.csv
    echo 'i2c S 70 C9 00 E0 P' >three.lcd
    run -0 lcdsim run three.lcd --chip pcf85162 --panel static_list.csv,wire=2-4 --expect 'text "u"'
}

@test "numbers under an unknown heading are read as SEGs, with a note" {
    sed 's/LCD Pin/Nr/' lcd_pin.csv >nr.csv
    reads '?1.' nr.csv
    contains "$stderr" "nr.csv:1: note: these numbers are taken for the chip's SEGs"
    reads '?1.' nr.csv,first_seg=0
    lacks "$stderr" 'are taken for'
}

@test "a clock reads 12:34, and its colon is drawn after the second digit" {
    printf 'panel digits=4 order=ABCDEFG. colons=2DP\ni2c S 70 C9 00 60 DB F2 66 P\n' >clock.lcd
    LC_ALL=C run -0 lcdsim run clock.lcd --chip pcf85162 --expect 'text "12:34"'
    contains "$output" '|      |      | o     |  |   |   |'
    run -1 lcdsim run clock.lcd --chip pcf85162 --expect 'text "12.34"'
}

@test "xlsx: the sheet with the table is found, and a fault is at its row" {
    workbook glass.xlsx 'Cover=<row><c><v>1</v></c></row>' "Pins=$(rows_of lcd_pin.csv)"
    reads 12 glass.xlsx,wire=1-4
    refused "glass.xlsx:3: these are the pins of the glass" glass.xlsx
    contains "$stderr" "(sheet 'Pins')"
}

@test "xlsx: of two sheets with a table, the user chooses" {
    workbook glass.xlsx "Old=$(rows_of lcd_pin.csv)" "Rev B=$(rows_of seg_row.csv)"
    refused "Choose one with sheet=NAME: 'Old', 'Rev B'" glass.xlsx
    reads 12 'glass.xlsx,sheet=rev b'
    refused "there is no sheet 'C'" glass.xlsx,sheet=C
}

@test "xlsx: damage, and what would unpack without bound, are refused" {
    workbook a.xlsx "A=$(rows_of seg_row.csv)"
    head -c 600 a.xlsx >cut.xlsx
    refused 'damaged or cut short' cut.xlsx
    zip -q other.zip two.lcd
    refused 'not an .xlsx file' other.zip
    head -c 5000000 /dev/zero >parts/xl/s1.xml && pack a.xlsx
    refused 'unpacks to more than the limit of 4 MiB' a.xlsx
    echo '<!DOCTYPE w [<!ENTITY a "b">]><worksheet>&a;</worksheet>' >parts/xl/s1.xml && pack a.xlsx
    refused "not a spreadsheet's XML" a.xlsx
    workbook a.xlsx 'A=<row r="2000000000"><c><v>1</v></c></row>'
    refused 'larger than the limit of 4 MiB' a.xlsx
    workbook a.xlsx 'A=<row><c r="ZZZZZZZZZZZZZZZZ1"><v>1</v></c></row>'
    refused 'limit of 4096 columns' a.xlsx
    workbook a.xlsx 'A=<row><c t="s"><v>1</v></c></row>'
    refused 'has lost its text' a.xlsx
    workbook a.xlsx "A=$(rows_of seg_row.csv | sed 's|<is><t>2A</t></is>|<f>B1</f>|; s|t="inlineStr"><f|><f|')"
    refused "a.xlsx:4: '#N/A' is a spreadsheet's error" a.xlsx
    workbook a.xlsx {1..65}=
    refused 'limit of 64 sheets' a.xlsx
}

@test "a table beyond the limits of rows or of area is refused" {
    { echo SEG,COM0 && seq 65536; } >rows.csv
    refused 'limit of 65536 rows' rows.csv
    { echo "SEG,COM0,$(printf ',%.0s' {1..4000})Note" && seq 600; } >area.csv
    refused 'rows x columns' area.csv
}

# Writes .xlsx files.
# shellcheck shell=bash

# workbook FILE SHEET...: each SHEET is NAME=ROWS, with ROWS as XML. Shared string 0 is "LCD Pin".
workbook() {
    local file=$1 entries='' links='' number=0 sheet
    mkdir -p parts/xl/_rels
    for sheet in "${@:2}"; do
        number=$((number + 1))
        entries+="<sheet name='${sheet%%=*}' r:id='r$number'/>"
        links+="<Relationship Id='r$number' Target='/xl/s$number.xml'/>"
        echo "<worksheet><sheetData>${sheet#*=}</sheetData></worksheet>" >"parts/xl/s$number.xml"
    done
    echo "<workbook xmlns:r='r'><sheets>$entries</sheets></workbook>" >parts/xl/workbook.xml
    echo "<Relationships>$links<Relationship Type='a/sharedStrings' Target='t.xml'/></Relationships>" \
        >parts/xl/_rels/workbook.xml.rels
    echo '<sst><si><r><rPr/><t>LCD </t></r><r><t>Pin</t></r><rPh><t>7</t></rPh></si></sst>' >parts/xl/t.xml
    pack "$file"
}

pack() {
    rm -f "$1"
    (cd parts && zip -qr "../$1" xl)
}

# A CSV file as rows of XML, from cell B3 on.
rows_of() {
    awk -F, '{
        printf "<row r=\"%d\">", NR + 2
        for (i = 1; i <= NF; i++) {
            printf "<c r=\"%c%d\"", 65 + i, NR + 2
            if ($i == "LCD Pin") printf " t=\"s\"><v>0</v></c>"
            else if ($i ~ /^[0-9]*$/) printf "><v>%s</v></c>", $i
            else printf " t=\"inlineStr\"><is><t>%s</t></is></c>", $i
        }
        printf "</row>"
    }' "$1"
}

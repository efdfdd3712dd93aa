#!/usr/bin/env bats
# Hints at a better panel. Every setting that one names is pasted, and must work.

load ../support/common

setup() {
    common_setup
    # 1234, from a font whose bytes are D E G F DP C B A.
    echo 'i2c S 70 C8 00 06 E3 A7 36 P' >font.lcd
    PANEL=digits=4,order=ACB.FEGD,duty=4
}

play() {
    lcdsim run --chip pcf85162 "$@"
}

# pasted N SCRIPT TEXT...: with the Nth option that $output names, the script shows these lines.
pasted() {
    local option
    option=$(grep -o -- "--panel '.*'\$" <<<"$output" | sed -n "$1p")
    eval "play $2 $option --expect 'text ${*:3}'"
}

@test "unreadable text gets an order, in both directions" {
    run -0 play font.lcd --panel "$PANEL"
    contains "$output" "note: the text is unreadable, but the same data reads \"1234\" with --panel 'digits=4,order=DEGF.CBA,duty=4'"
    pasted 1 font.lcd 1234
    pasted 2 font.lcd 4321
}

@test "a hint is no diagnostic" {
    echo 'expect diag none' >>font.lcd
    run -0 play font.lcd --panel "$PANEL" --strict --json report.json
    contains "$output" 'the same data reads'
    json_holds '.diagnostics == []' report.json
}

@test "readable text gets no hint, and nor does a wrong number or one wrong stroke" {
    echo 'i2c S 70 C8 00 60 A7 E3 6A P' >right.lcd
    run -0 play right.lcd --panel "$PANEL"
    lacks "$output" 'same data'
    for wanted in 1235 123 234; do
        run -1 play right.lcd --panel "$PANEL" --expect "text $wanted"
        lacks "$output" 'same data'
    done
    sed 's/E3/E1/;s/A7/A6/' right.lcd >broken.lcd
    run -1 play broken.lcd --panel "$PANEL" --expect 'text 1234'
    lacks "$output" 'same data'
}

@test "each kind of failed check of the text gets one hint" {
    for check in 'expect text 4321' 'until text 4321 within 1s'; do
        printf '%s\n' "$(<font.lcd)" "$check" "$check" >check.lcd
        run -1 play check.lcd --panel "$PANEL"
        same "$(grep -c 'same data' <<<"$output")" 1
        pasted 1 check.lcd 4321
    done
}

@test "the wanted text finds any order, column and drive" {
    # "HE.LP" from SEG5 on in 1:3 drive, with bytes of G DP A E C F B D.
    echo 'i2c S 70 CB 05 9E F5 15 B6 P' >odd.lcd
    run -1 play odd.lcd --panel pcf85162-7seg-static --expect 'text HE.LP'
    contains "$output" 'duty=3,shift=5'
    pasted 1 odd.lcd HE.LP
}

@test "a colon that is wired as a point becomes a colon" {
    echo 'i2c S 70 C8 00 06 EB A7 36 P' >clock.lcd
    echo 'i2c S 70 C8 00 00 00 36 A7 EB 06 P' >mirror.lcd
    for script in clock.lcd mirror.lcd; do
        run -1 play "$script" --panel pcf85162-7seg-mux4 --expect 'text 12:34'
        pasted 1 "$script" 12:34
    done
}

@test "COMs in the wrong order are put right" {
    # 1234, with COM0 to COM3 of the table on the chip's COM1, COM2, COM3 and COM0.
    echo 'i2c S 70 C8 00 30 5B 79 35 P' >turned.lcd
    run -0 play turned.lcd --panel "$ROOT/vectors/mote.csv"
    contains "$output" 'mote.csv,wire_com=3,0,1,2'
    pasted 1 turned.lcd 1234
}

@test "digits of 14 segments are found too" {
    # Those of the built-in panel, with the two bytes of each exchanged.
    echo 'i2c S 70 C8 00 42 6C 5A 00 24 80 P' >wide.lcd
    run -1 play wide.lcd --panel pcf85162-14seg-mux4 --expect 'text NXT'
    pasted 1 wide.lcd NXT
}

@test "a pin table is kept, and moved" {
    mkdir "it's"
    cp "$ROOT/vectors/mote.csv" "it's"
    echo 'i2c S 70 C8 03 60 A7 E3 6A P' >late.lcd
    run -0 play late.lcd --panel "it's/mote.csv,shift=2"
    contains "$output" "s/mote.csv,shift=3'"
    pasted 1 late.lcd 1234
    run -1 play late.lcd --panel "it's/mote.csv" --expect 'text 4321'
    contains "$output" "s/mote.csv,shift=3,lines=4-1'"
    pasted 1 late.lcd 4321
}

@test "a table that came through a pipe is not read again" {
    mkfifo table
    cat "$ROOT/vectors/mote.csv" 3>&- >table &
    echo 'i2c S 70 C8 01 60 A7 E3 6A P' >late.lcd
    run -0 timeout 20 lcdsim run late.lcd --chip pcf85162 --panel table
    contains "$output" 'digits=4,order=ACB.FEGD,duty=4,shift=1'
}

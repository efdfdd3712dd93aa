#!/usr/bin/env bats
# No check passes on a figure that it did not compare, or before a verdict that is about to come.

load helpers

ON='i2c S 38w 02 01 00 81 P'
DARK='i2c S 38w 04 81 P'

# ends STATUS LINE...
ends() {
    script "${@:2}"
    run "-$1" lcdsim run s.lcd
}

@test "diag none: fails on a warning that is coming, and shows its message" {
    ends 1 'vlcd 5' "$ON" 'expect diag none' 'vlcd 3.3'
    contains "$output" 's.lcd:3: failed: expect diag none'
    contains "$output" 'coming: ghosting at'
    contains "$output" 'Lower VLCD'
    lacks "$output" 'warning: ghosting'
}

@test "diag none: as the last line it sees the end of the run, also through a pipe" {
    ends 1 'expect diag none'
    contains "$output" 'found: no-traffic'
    ends 1 'chip pcf85162' 'i2c S 38w C8 00 10 P' 'expect diag none'
    contains "$output" 'found: undefined-shown'
    ends 1 "$DARK" 'settle' 'expect diag none'
    ends 1 'repeat 2' "$DARK" 'expect diag none' 'end'
    ends 1 "$DARK" 'expect diag none' 'expect ack AAA' '# the end'
    contains "$output" $'s.lcd:2: failed: expect diag none\n    found: never-enabled'
    run -1 lcdsim run - <s.lcd
}

@test "diag none: in mid-script it does not see the end of the run" {
    ends 0 'expect diag none' "$DARK" 'expect diag none' "$ON" 'expect diag none'
    ends 0 "$DARK" 'expect diag none' 'wait 1ms'
}

@test "diag none: a script that checks the result itself may end dark, and so may its recording" {
    for lines in "$DARK;expect unlit 0/0" "$DARK;i2c S 38w 04 Sr 38r r1 P;expect read 81" \
        'i2c S 50w P;expect ack N'; do
        tr ';' '\n' <<<"$lines;expect diag none" >s.lcd
        lcdsim run s.lcd --record again.lcd
        lcdsim run again.lcd
        run -1 lcdsim run s.lcd --strict
    done
}

@test "diag CODE: what the end of the run raises is seen by the last lines alone" {
    ends 0 "$DARK" 'expect diag never-enabled'
    lcdsim run s.lcd --record again.lcd
    lcdsim run again.lcd
    ends 1 "$ON" 'expect diag never-enabled'
    ends 1 'repeat 3' "$DARK" 'expect diag never-enabled' 'end'
    same "$(grep -c 's.lcd:3: failed' <<<"$output")" 1
}

@test "rms: each half must have compared something" {
    ends 1 'i2c S 38w 02 01 P' 'expect rms on 0.9 off 0.333'
    contains "$output" 'on (nothing is lit)'
    ends 0 'i2c S 38w 02 01 P' 'expect rms off 0.333'
    ends 1 'i2c S 38w 02 03 P' 'expect rms on 0.577'
}

@test "what the board does not have cannot be checked" {
    printf '%s\n' 'SEG,COM0' '0,1A' '1,1B' '2,1C' '3,1D' '4,1E' '5,1F' '6,1G' >p.csv
    rejects '1: expect icons needs a panel' 'expect icons none'
    rejects '2: the panel has no icons' 'panel p.csv' 'expect icons none'
    rejects '1: expect text needs a panel' 'expect text ""'
    rejects '1: there is no crossing 4/0' 'expect unlit 4/0'
    rejects '1: there is no crossing 0/40' 'expect unlit 0/40'
}

@test "answers: there are none before a transfer, and each transfer replaces them" {
    ends 1 'expect ack A'
    ends 1 'expect read 00'
    ends 1 'i2c S 38w 04 Sr 38r r1 P' "$ON" 'expect read 00'
    ends 1 "$DARK" 'i2c S P' 'expect ack AAA'
}

@test "a run that checked nothing says so" {
    ends 0 "$ON" 'repeat 0' 'expect lit 0/1' 'end'
    contains "$output" 'left 1 expectation unchecked'
    : >empty.lcd
    run -0 lcdsim run empty.lcd s.lcd --junit r.xml
    same "$(grep -c 'nothing was checked' r.xml)" 2
    ends 0 "$ON" 'expect lit 0/0'
    run -0 lcdsim run s.lcd --junit r.xml
    lacks "$output" 'nothing was checked'
    run -1 lcdsim run empty.lcd --strict
    mkdir none
    run -2 lcdsim run none
}

@test "asking and watching change no diagnostic" {
    script 'vlcd 5' "$ON" 'vlcd 3.3' 'wait 30ms' 'rate 1MHz' 'i2c S 38w 00 55 P' 'vdd 0' \
        'vdd 3.3' 'rate 100kHz' 'vlcd 5' "$ON" 'wait 1ms' 'i2c S 38w 02 F1 P' 'wait 30ms'
    sed 's/$/\nexpect diag none\nexpect diag ghosting/' s.lcd >asking.lcd
    said() { grep -oE '(warning|note): .*' <<<"$output"; }
    run -0 lcdsim run s.lcd
    plain=$(said)
    contains "$plain" ghosting
    lcdsim run s.lcd --json plain.json
    for options in '' --explain '--record r.lcd'; do
        for verdict in 0:s.lcd 1:asking.lcd; do
            rm -f it.json
            # shellcheck disable=SC2086
            run "-${verdict%:*}" lcdsim run "${verdict#*:}" --json it.json $options
            same "$(said)" "$plain"
            cmp plain.json it.json
        done
    done
}

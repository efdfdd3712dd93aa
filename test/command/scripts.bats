#!/usr/bin/env bats
# The script language.
# shellcheck disable=SC2030,SC2031 # each test has its own environment

load helpers

ON='i2c S 70 02 01 00 81 P'

@test "each kind of expectation can fail, and shows the line, what was wanted and what was there" {
    while IFS='|' read -r wanted found; do
        { sed "s|^panel |panel $VECTORS/|" "$VECTORS/pcf8553_flow_meter.lcd" &&
            printf 'spi 81 r2\nexpect %s\n' "$wanted"; } >s.lcd
        run -1 lcdsim run s.lcd
        contains "$output" "s.lcd:32: failed: expect $wanted"$'\n'"    found: $found"
    done <<'END'
text "12.34" "56.8"|"12.34" "56.7"
text "1234"|"12.34" "56.7"
icons BATTERY|POWER BATTERY
icons BATTERY POWER RATE|POWER BATTERY
icons none|POWER BATTERY
lit 0/21 0/0|0/0 unlit (1.100 V)
unlit 0/21|0/21 lit (1.905 V)
rms on 0.580 off 0.333|on 0.577 off 0.333
rms off 0.331|on 0.577 off 0.333
read 00 02|00 01
read 00|00 01 (2 bytes, not 1)
ack A|no byte sent on I2C
diag ghosting|bus-timing
diag none|bus-timing
END
}

@test "expect ack is about the last i2c line" {
    script 'i2c S 70 00 P S 72 P' 'spi 00' 'expect ack AAN' 'expect ack a a n' 'expect ack AAA'
    run -1 lcdsim run s.lcd
    [ "$(grep -c failed: <<<"$output")" = 1 ]
    contains "$output" 's.lcd:5: failed: expect ack AAA'
}

@test "expect rms takes 0.002 either way, covers every chip, and fails with nothing to compare" {
    script "$ON" 'expect rms on 0.579 off 0.332' 'expect rms on 0.576'
    run -0 lcdsim run s.lcd
    run -1 lcdsim run s.lcd --chip pcf8553 --chip pcf8553,a=1
    contains "$output" 'off 0.000 to 0.333'
    script 'i2c S 70 02 01 P' 'expect rms on 0.577'
    run -1 lcdsim run s.lcd
    contains "$output" 'nothing is lit'
}

@test "expect diag lets no time pass, and settle does" {
    script 'vlcd 3.9' "$ON" 'expect diag ghosting' 'vlcd 3.3' 'expect diag none'
    run -0 lcdsim run s.lcd
    script 'vlcd 3.9' "$ON" settle 'vlcd 3.3' 'expect diag ghosting'
    run -0 lcdsim run s.lcd
}

@test "a failure inside repeat is printed once, and the script goes on" {
    script 'repeat 50' 'i2c S 72 P' 'expect ack A' end 'expect ack AA'
    run -1 lcdsim run s.lcd
    [ "$(grep -c failed: <<<"$output")" = 2 ]
}

@test "repeat nests, and repeat 0 skips its block" {
    script 'repeat 3' 'repeat 4' 'i2c S 70 P' end 'repeat 0' 'i2c S 70 P' 'expect ack N' end end
    run -0 lcdsim run s.lcd --record out.lcd
    [ "$(grep -c '^i2c' out.lcd)" = 12 ]
}

@test "transfers go on over lines, on both buses" {
    script 'i2c S 38w 04' 'i2c E0 30 P' 'i2c S 38w 04 Sr 38r r1+' 'expect read E0' 'i2c r1 P' 'expect read 30' \
        'expect diag none'
    run -0 lcdsim run s.lcd
    script 'chip pcf8553 bus=spi' 'spi 04 ...' 'spi ... E0 ...' 'spi ... 30' 'spi select' \
        'spi ... x84 xFF x00 ...' 'expect read 84 E0 30' 'spi deselect' \
        'spi mode 3' 'spi 85 r1' 'expect read 30' 'expect diag none' \
        'spi mode 1' 'spi 04 55' 'expect diag bus-timing'
    run -0 lcdsim run s.lcd
}

@test "a weak level gives way to the chip, and a strong one fights it" {
    script 'chip pcf8553 bus=spi' 'spi 84 ...' 'pin sdio weak1' 'wait 1us' 'expect diag none' \
        'pin sdio 1' 'wait 1us' 'expect diag contention'
    run -0 lcdsim run s.lcd
}

@test "slip knocks a cascaded chip out of step" {
    script 'chip pcf85162' 'chip pcf85162 a=1 osc=ext sync=0' 'i2c S 70 48 P' 'wait 50ms' \
        'expect rms off 0.333' 'slip 1 3' 'wait 50ms' 'expect diag out-of-sync'
    run -0 lcdsim run s.lcd
}

@test "options take the place of the script's board" {
    script 'vlcd 2' 'chip pcf8558 fill=zero' 'panel missing.csv' 'i2c S 70 48 P' 'expect text "8.8.8.8."'
    run -0 lcdsim run s.lcd --chip pcf85162 --panel "$VECTORS/mote.csv" --vlcd 3.3 --fill ones
    script 'chip pcf85162 fill=zero' 'i2c S 70 48 P' 'expect lit 0/0' 'vlcd 2' 'expect unlit 0/0'
    run -0 lcdsim run s.lcd --vlcd 3.3 --fill ones
    run -1 lcdsim run s.lcd --chip pcf85162,fill=zero --fill ones
}

@test "--strict fails on a warning, and not on a note" {
    run -1 lcdsim run "$VECTORS/pcf8553_flow_meter.lcd" --strict
    contains "$output" '1 warning under --strict'
    script "$ON" 'i2c S 72 P' 'expect diag no-device'
    run -0 lcdsim run s.lcd --strict
}

@test "a script as people type it gives the clean one's report" {
    mkdir 'my panels' && cp "$VECTORS/mote.csv" 'my panels/'
    script 'chip pcf85162 a=0' 'panel "my panels/mote.csv"' 'vlcd 3.2' 'rate 100kHz' 'wait 2.5us' \
        'i2c S 70 80 48 60 B7 E3 6A P' 'expect text "12.34"' 'expect lit 1/0' 'expect rms on 0.577 off 0.333'
    lcdsim run s.lcd --json clean.json --vcd clean.vcd
    printf '%s\r\n' '// from the driver' 'VLCD = 3,2 V' $'\tChip PCF85162, A = 0' 'Panel my panels\mote.csv # 4 digits' \
        'rate: 100 kHz;' '' 'Wait 2,5 µs' 'I2C Start 0x38 W {0x80, 48h, /* data */ 0x60,0xb7u, e3, 0b01101010} stop' \
        'EXPECT Text “12.34”#done' 'expect lit COM1 / SEG0' 'expect rms ON 0,577, OFF 0,333' >typed.txt
    for encoding in UTF-8 UTF-16 WINDOWS-1252; do
        iconv -f UTF-8 -t $encoding typed.txt >typed.lcd
        lcdsim run typed.lcd --json typed.json --vcd typed.vcd
        cmp clean.json typed.json
        cmp clean.vcd typed.vcd
    done
}

@test "a bad script gets file, line and cause" {
    rejects "2: unknown statement 'wiat'; did you mean 'wait'?" '# fine' 'wiat 1s'
    rejects "1: unknown statement 'delay'; did you mean 'wait'?" 'delay 1s'
    rejects "2: unknown pcf85162 key 'os'" 'chip pcf85162' 'chip pcf85162 os=ext' 'chip pcf85162' 'wait 1s'
    rejects "2: 'chip' must come before any traffic" 'i2c S P' 'chip pcf8553'
    rejects '2: a board has only one panel' 'panel a' 'panel b'
    rejects '1: nope.csv: No such file' 'panel nope.csv'
    rejects "1: '128' is not one byte" 'i2c S 70 128 P'
    rejects '1: E0 is not a 7-bit address; write 70w' 'i2c S E0w P'
    rejects "1: 'r' is not a read" 'i2c S 38r r 2 P'
    rejects "1: 'w' is not" 'i2c S 38 w w 02 P'
    rejects "1: 'r0' is not a read" 'spi 84 r0'
    rejects '1: the bytes are missing' 'spi'
    rejects "1: unknown pin 'rts'; did you mean 'rst'?" 'pin rts 0'
    rejects "1: '2' is not a level" 'pin rst 2'
    rejects "1: '0' is outside 1Hz to 500MHz" 'rate 0'
    rejects '1: there is no chip 1' 'slip 1 1'
    rejects "1: 'repeat' has no 'end'" 'repeat 2' 'repeat 2' end
    rejects "1: 'end' has no 'repeat'" end
    rejects '1: the closing quote is missing' 'expect text "12'
    rejects '1: expect text needs a panel' 'expect text "12"'
    rejects '2: 2 strings, but the panel has 1 line' "panel $VECTORS/mote.csv" 'expect text 1 2'
    rejects "2: the panel has no icon 'BATERY'; did you mean 'BATTERY'?" "panel $VECTORS/flow_meter.csv" 'expect icons BATERY'
    rejects '1: there is no crossing 0/40' 'expect unlit 0/40'
    rejects '1: 1.9 is above 1' 'expect rms on 1.9'
    rejects "1: unknown diagnostic 'gosting'; did you mean 'ghosting'?" 'expect diag gosting'
    rejects "1: unknown statement '\\x1b[2J'" $'\e[2J'
}

@test "a bad panel is blamed on its own line" {
    printf 'SEG,COM0\n0,1A\n99,1B\n' >p.csv
    script 'panel p.csv'
    run -2 lcdsim run s.lcd
    [[ $output == p.csv:3:* ]]
}

@test "a file is checked before any of it runs" {
    script 'i2c S 72 P' oops
    run -2 lcdsim run s.lcd --record -
    [ "${#lines[@]}" = 1 ]
}

@test "bytes with no START before them are pointed out" {
    script 'i2c 70 02 01'
    run -0 lcdsim run s.lcd
    contains "$output" 's.lcd:1: the chips ignore bytes without a START'
}

@test "a pin that no chip has is pointed out, once" {
    script 'pin rst 0' 'wait 1ms' 'pin rst 1'
    run -0 lcdsim run s.lcd
    lacks "$output" 'has a pin for'
    run -0 lcdsim run s.lcd --chip pcf85162
    same "$(grep 'has a pin for' <<<"$output")" 's.lcd:1: no chip on the board has a pin for rst, so this does nothing'
}

@test "beyond a limit a script is refused at once" {
    ulimit -t 20
    export ASAN_OPTIONS=$ASAN_OPTIONS:hard_rss_limit_mb=400
    rejects '1: 100000001 is above the limit' 'repeat 100000001' end
    rejects '2: the nested repeat counts multiply' 'repeat 100000' 'repeat 100000' 'i2c S P' end end
    rejects '17: repeat is nested deeper' "$(yes 'repeat 1' | head -n 17)"
    rejects "1: '2401h' is beyond the limit" 'wait 2401h'
    rejects '1: the run would exceed the limit of 100 days' 'repeat 100000000' 'wait 1s' end
    rejects '3: the run would exceed the limit of 100 days' 'wait 1200h' 'wait 1200h' 'wait 1ns'
    rejects '2: the run would exceed the limit of 100 days' 'wait 2400h' 'i2c S 70 P'
    rejects '1: the line reads more than the limit' 'i2c S 71 r65536 r1 P'
    rejects '21: a board holds at most 20 chips' "$(yes 'chip pcf85162' | head -n 21)"
    run -2 lcdsim run - < <(printf 'wait 1200h\n%.0s' 1 2 3)
    contains "$output" '<stdin>:3: the run would exceed the limit'
    run -2 bash -c '{ echo repeat 2; yes "wait 1s # and so on, with no end in sight"; } 2>/dev/null | lcdsim run -'
    contains "$output" "is its 'end' missing?"
}

@test "memory does not grow with a script's length" {
    export ASAN_OPTIONS=$ASAN_OPTIONS:quarantine_size_mb=0:thread_local_quarantine_size_kb=0
    for count in 4000 40000; do
        yes $'i2c S 70 04 55 P\nexpect ack AAA' | head -n $count >s.lcd
        command time -f %M -o $count.kb lcdsim run s.lcd --record out.lcd --vcd /dev/null >/dev/null 2>&1
    done
    [ $((10 * $(<40000.kb))) -le $((12 * $(<4000.kb))) ]
}

@test "--for ends a script, which then fails if expectations are left" {
    script "$ON" 'wait 2s' 'i2c S 70 04 00 P'
    run -0 lcdsim run s.lcd --for 1s --expect 'lit 0/0'
    echo 'expect unlit 0/0' >>s.lcd
    run -1 lcdsim run s.lcd --for 1s
    contains "$output" 's.lcd:2: failed: the run ended here, and 1 expectation was not checked'
    run -0 lcdsim run s.lcd --for 3s
    # In a pipe, the rest may not have come yet.
    run bash -c 'cat s.lcd | lcdsim run - --for 1s'
    contains "$output" '<stdin>:2: '
    contains "$output" 'the run ended here'
}

@test "--for checks what follows a wait that ends just on it, and bounds an endless script" {
    script 'wait 1s' 'expect unlit 0/0'
    run -0 lcdsim run s.lcd --for 1s
    script 'repeat 100000000' "$ON" 'expect ack AAAAA' 'wait 1h' end
    run -0 lcdsim run s.lcd --for 2h
    run -0 bash -c 'yes "wait 1s" 2>/dev/null | lcdsim run - --for 5s'
    contains "$output" 'the rest was not read'
}

@test "until waits for a blink, and png writes the picture of its moment" {
    script 'chip pcf85162' 'i2c S 38w C9 F1 00 80 P' 'until lit 0/0 within 1s' 'png on.png' \
        'until unlit 0/0 within 300ms' 'png off.png' 'until lit 0/1 within 10h'
    run -1 lcdsim run s.lcd
    contains "$output" 's.lcd:7: failed: until lit 0/1 within 10h: timed out at 36000.2'
    same "$(grep -c failed <<<"$output")" 1
    run -1 cmp on.png off.png
    run -1 lcdsim run s.lcd --for 1h
    contains "$output" 's.lcd:7: failed: the run ended here, and 1 expectation was not checked'
}

@test "a png that cannot be written is an error, and the other outputs are kept" {
    ln -s /dev/full full.png
    script "$ON" 'png full.png' 'png good.png'
    run -2 lcdsim run s.lcd --json report.json
    contains "$output" 's.lcd:2: failed: full.png: png cannot write it: No space left'
    [ -s good.png ]
    [ -s report.json ]
}

@test "an option for the window says that it needs one" {
    script "$ON"
    run -0 lcdsim run s.lcd --light --large-text
    contains "$output" '--light is for the window; add --view'
    contains "$output" '--large-text is for the window'
    SDL_VIDEODRIVER=dummy run -0 lcdsim lab --light --for 1ms
    lacks "$output" --view
}

@test "a script that needs firmware says so" {
    for line in 'input D2 1' 'uart "a"' 'until uart "a" within 1s'; do
        script 'wait 1s' "$line"
        run -2 lcdsim run s.lcd
        contains "$output" "needs firmware; run it as in: lcdsim avr FIRMWARE --with SCRIPT"
    done
}

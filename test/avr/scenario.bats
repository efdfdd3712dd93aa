#!/usr/bin/env bats
# --with, --input, --button and --junit.
# shellcheck disable=SC2034,SC2154

load avr
load ../viewer/window

GLASS=(--chip pcf85162 --panel pcf85162-7seg-static)

teardown() {
    signal_lcdsim KILL
    [ -z "${XVFB_PID-}" ] || stop_display
}

lines_of() {
    printf '%s\n' "$@" >s.lcd
}

# play STATUS [OPTION...] runs test.elf beside s.lcd.
play() {
    simulate "$1" "${GLASS[@]}" --with s.lcd "${@:2}"
}

# scenario STATUS LINE...
scenario() {
    lines_of "${@:2}"
    play "$1"
}

failures() {
    grep -c ': failed: ' <<<"$stderr"
}

# results prints each test case of test.xml as "NAME|failure", "NAME|error" or "NAME|".
results() {
    python3 -c '
import xml.etree.ElementTree as xml
for case in xml.parse("test.xml").iter("testcase"):
    print(case.get("name"), *[part.tag for part in case if part.tag != "system-err"] or [""], sep="|")'
}

@test "scenario: it describes the board, and the run ends with it" {
    build scenario counts
    lines_of 'chip pcf85162' 'panel pcf85162-7seg-static' 'until text "3333" within 1s'
    simulate 0 --with s.lcd
    json_holds '.text == ["3333"]' test.json
    simulate 0 --with s.lcd --for 115ms
    json_holds '.text == ["5555"]' test.json
}

@test "scenario: one that only describes the board does not end the run" {
    build scenario once
    scenario 0 'input D2 1'
    json_holds '.text == ["1234"]' test.json
}

@test "scenario: a fault on any line is found before the firmware starts" {
    build scenario resets
    while IFS='|' read -r line message; do
        lines_of 'wait 1s' "$line"
        refused "s.lcd:2: $message" test.elf "${GLASS[@]}" --with s.lcd
    done <<'END'
input D77 1|the atmega328p has no pin 'D77'
input A4 1|A4 is wired to the display's sda
input D2 1.5V|D2 is not an input of the ADC
input A0 512|'512' is not a level
input D2|give a pin and its level
uart 42|uart needs text in quotes
until text "1"|until needs a time limit
until text "1" within 5|'5'
until icons BELL within 1s|the panel has no icons
expect lit 9/0|there is no crossing 9/0
expect uart "ok"|for the UART, write: until uart
i2c S 38w P|a scenario sends no bus traffic
spi 00|a scenario sends no bus traffic
pin sda 0|a scenario sends no bus traffic
pin scl2 0|a scenario sends no bus traffic
settle|a scenario needs no 'settle'
set @68 00 01|there is no device at 68h
device ds3231|a part of the board must come before any wait or check
png test.elf|png needs a file name that ends in .png
png nowhere/a.png|nowhere/a.png: png cannot write it
wait 2400h|the run would exceed the limit of 100 days
press D2|unknown statement 'press'; did you mean 'input'?
serial "42"|unknown statement 'serial'; did you mean 'uart'?
pin D2 0|unknown pin 'D2'; use scl, sda, ce, sdio, rst, clk, sync or scl2 (for a pin of the MCU, a scenario has 'input')
imput D2 1|unknown statement 'imput'; did you mean 'input'?
END
    refused '--input: the atmega328p has no pin' test.elf --input PZ1=1
    refused '--input: give a pin and its level' test.elf --input D2
    refused "--button: unknown key 'spcae'; did you mean 'space'?" test.elf --button spcae=D2
    refused '--button: write KEY=PIN' test.elf --button D2
    refused 'holds no statement' test.elf --with /dev/null
    refused 'would overwrite an input' test.elf --with s.lcd --record s.lcd
}

@test "scenario: it cannot drive a wire that the firmware has" {
    build scenario once
    for wire in rst clk; do
        lines_of "pin $wire 1"
        refused "s.lcd:1: $wire is wired to the firmware" test.elf --with s.lcd --wire "$wire=D7"
    done
    lines_of 'pin rst 1'
    simulate 0 --with s.lcd --wire clk=D7
}

@test "scenario: a level that lasts no time is refused, also from one round to the next" {
    build scenario sleeps
    lines_of 'input D2 0' 'input D3 0' 'expect text "0001"' 'input PD2 z'
    refused 's.lcd:1: this level lasts no time, because line 4 changes D2' test.elf "${GLASS[@]}" --with s.lcd
    lines_of 'input A0 1V' 'input A0 2V'
    refused 's.lcd:1: this level lasts no time, because line 2' test.elf --with s.lcd
    lines_of 'repeat 2' 'input D2 0' 'wait 9ms' 'input D2 z' 'end' 'wait 9ms'
    refused 's.lcd:4: this level lasts no time, because line 2' test.elf --with s.lcd
    scenario 0 'wait 9ms' 'repeat 1' 'input D2 0' 'wait 9ms' 'input D2 z' 'end' 'input D2 z' \
        'repeat 0' 'input D2 1' 'end' \
        'repeat 2' 'wait 9ms' 'input D2 0' 'wait 9ms' 'input D2 z' 'end' 'until text "0006" within 9ms'
}

@test "scenario: an expect that gave the firmware no time points to until" {
    build scenario sleeps
    scenario 1 'expect text "0009"' 'wait 20ms' 'expect text "0009"' 'wait 20ms' 'input D2 0' 'expect text "0009"'
    same "$(grep -o 's.lcd:.: failed\|until ... within' <<<"$stderr" | xargs)" \
        's.lcd:1: failed until ... within s.lcd:3: failed s.lcd:6: failed until ... within'
}

@test "scenario: an until that runs out shows the glass, and the script goes on" {
    build scenario once
    scenario 1 'until text "4321" within 2s' 'expect text "1234"' 'expect unlit 0/1'
    contains "$stderr" 's.lcd:1: failed: until text "4321" within 2s: timed out at 2.000000 s
    found: "1234"'
    contains "$stderr" 's.lcd:3: failed: expect unlit 0/1'
    same "$(failures)" 2
}

@test "scenario: no check sees a picture that is half drawn" {
    build scenario counts
    scenario 1 'until text "1111" within 1s' 'until text "   2" within 100ms' \
        'until text "" within 100ms'
    same "$(failures)" 2
    # Stroke B of the first digit is on in 1 to 4, and off for 3 ms of each drawing.
    scenario 0 'wait 10ms' 'repeat 300' 'expect lit 0/1' 'wait 250us' 'end'
}

@test "scenario: firmware that redraws without a pause is checked all the same" {
    build scenario redraws
    scenario 0 'until text "0000" within 100ms' 'input D2 0' 'until text "0001" within 100ms' \
        'repeat 100' 'wait 170us' 'expect text "0001"' 'expect diag none' 'end' \
        'input D2 z' 'wait 5ms' 'expect text "0000"'
    build scenario races
    scenario 1 'until text "1238" within 500ms' 'repeat 50' 'wait 1.1ms' 'expect text "1238"' 'end' \
        'until text "1230" within 300ms'
    contains "$stderr" 's.lcd:6: failed: until'
    same "$(failures)" 1
}

@test "scenario: until sees both halves of a blink" {
    build scenario once -DBLINK=3
    scenario 0 'wait 1h' 'repeat 3' 'until text "1234" within 1.1s' 'until text "" within 1.1s' 'end'
}

@test "scenario: checks change neither an edge nor a diagnostic" {
    for program in counts redraws; do
        build scenario $program
        lines_of 'repeat 40' 'wait 1.3ms' 'expect lit 0/1' 'expect diag none' 'input D2 0' \
            'wait 1.3ms' 'expect text "0"' 'input D2 1' 'end' 'png a.png'
        play 1 --for 120ms --vcd checked.vcd
        mv test.json checked.json
        sed -i '/^expect\|^png/d' s.lcd
        play 0 --for 120ms --vcd test.vcd
        cmp checked.vcd test.vcd
        cmp checked.json test.json
    done
}

# At the CPU's own speed, these would take a week.
@test "scenario: weeks pass at once on a CPU that sleeps or has stopped, and a pin wakes it" {
    build scenario sleeps
    scenario 1 'wait 500h' 'input D2 0' 'until text "0001" within 10ms' \
        'until text "0002" within 500h' 'until diag flicker within 500h' \
        'input D2 z' 'until text "0002" within 10ms'
    contains "$stderr" 's.lcd:4: failed'
    contains "$stderr" 's.lcd:5: failed'
    same "$(failures)" 2
    build scenario once -DBLINK=1
    scenario 1 'wait 500h' 'until text "4321" within 500h' 'until text "1234" within 1s'
    same "$(failures)" 1
}

@test "scenario: a check that --for or a crash cuts off has not passed" {
    build scenario once
    lines_of 'wait 1s' 'expect text "1234"' 'repeat 2' 'wait 1s' 'expect text "1234"' 'end' 'png a.png'
    play 1 --for 2s --junit test.xml
    contains "$stderr" 's.lcd:4: failed: the run ended here, at 2.000000 s, and 2 checks were not made'
    same "$(results)" 's.lcd:2: expect text "1234"|
s.lcd:5: expect text "1234"|failure
s.lcd:7: png a.png|failure
test.elf|failure'
    [ ! -e a.png ]
    play 0 --for 3s
    [ -s a.png ]

    build scenario crashes
    scenario 1 'until text "1234" within 1s' 'until text "5678" within 1s'
    contains "$stderr" 'the CPU crashed'
    contains "$stderr" '1 check was not made
    found: "1234"'
}

@test "scenario: its last expect diag sees what the end of the run raises" {
    build scenario reads_late
    scenario 1 'wait 5ms' 'expect diag none' 'wait 5ms' 'expect diag none' 'expect diag no-traffic'
    contains "$stderr" 's.lcd:4: failed: expect diag none
    found: no-traffic'
    same "$(failures)" 1
}

@test "scenario: --junit has the run's own verdict, and an error" {
    build scenario once
    lines_of 'until text "1234" within 1s' 'until text "<&>" within 1ms'
    play 1 --junit test.xml
    same "$(results)" 's.lcd:1: until text "1234" within 1s|
s.lcd:2: until text "<&>" within 1ms|failure
test.elf|failure'
    simulate 0 "${GLASS[@]}" --junit test.xml
    same "$(results)" 'test.elf|'
    lines_of 'nonsense'
    play 2 --junit test.xml
    same "$(results)" 'test.elf|error'
}

@test "scenario: supplies and a device's registers; it repeats, and its recording plays alone" {
    build scenario shows_sensor
    lines_of 'device regs@48 01=2A' 'until text "0042" within 100ms' 'set @48 01 FF' \
        'until read FF within 30ms' 'until text "0255" within 100ms' \
        'vlcd 1.0' 'expect text ""' 'until diag supply-range within 10ms' 'vlcd 3.3' 'wait 30ms'
    play 0 --record first.lcd
    play 0 --record test.lcd
    cmp first.lcd test.lcd
    json_holds '.text == ["0255"]' test.json
    replays_alike
}

@test "scenario: png writes the picture of its moment" {
    build scenario counts
    scenario 0 'until text "2222" within 1s' 'png two.png' 'until text "3333" within 1s' 'png a b.png'
    simulate 0 "${GLASS[@]}" --for 40ms --png test.png
    cmp two.png test.png
    run -1 cmp 'a b.png' test.png
}

@test "inputs: a pin that is tested while it floats gets one note, which names the cure" {
    build scenario tests_pins
    simulate 0 "${GLASS[@]}" --for 20ms --strict --record test.lcd
    same "$(grep -o -- '--input [^,]*' <<<"$stderr" | sort | xargs)" \
        '--input D2=1 --input D5=1 --input D9=1'
    replays_alike
    simulate 0 "${GLASS[@]}" --for 20ms --input A0=1,5V,2=1 --input pd5=z --button a=9 --expect 'text "0001"'
    same "$stderr" 'test.elf: --button is for the window; add --view'
}

@test "inputs: no note for a whole port, a pull-up, an output or a wire" {
    build scenario reads_whole_ports
    simulate 0 "${GLASS[@]}"
    same "$stderr" ''
}

@test "inputs: a CPU that only a pin can wake names that pin, until the user has named it" {
    build scenario sleeps
    simulate 0 "${GLASS[@]}"
    contains "$stderr" "the CPU waits for an interrupt from D2, and nothing else can wake it"
    simulate 0 "${GLASS[@]}" --input D2=1
    same "$stderr" ''
    build scenario sleeps -DBY_INT1
    simulate 0 "${GLASS[@]}"
    contains "$stderr" "from D2 or D3, and"
}

@test "inputs: a level outlasts a reset" {
    build scenario resets
    simulate 0 "${GLASS[@]}" --input D2=1
    same "$uart" '04 04'
}

# ADC = Vin x 1024 / Vref, by the data sheet.
@test "inputs: the ADC converts volts and levels, on every kind of channel" {
    build scenario measures
    scenario 0 'input A0 1.65V' 'input A1 1' 'until text "0337" within 50ms' \
        'input A0 2500 mV' 'until text "0512" within 50ms' 'input A0 1' 'until text "1023" within 50ms' \
        'input A0 0' 'until text "0000" within 50ms' 'input A0 9V' 'until text "1023" within 50ms'
    build scenario measures -DCHANNEL=7
    simulate 0 "${GLASS[@]}" --for 9ms --input A7=1.25V --expect 'text "0256"'
    simulate 0 "${GLASS[@]}" --for 9ms --expect 'text "0000"'
    contains "$stderr" '--input A7=2.5V'
    MCU=atmega2560
    build scenario measures -DCHANNEL=15
    simulate 0 "${GLASS[@]}" --for 9ms --input A15=1.25V --expect 'text "0256"'
}

@test "uart: bytes wait for the receiver, and until uart takes each answer once" {
    build scenario echoes
    scenario 1 'uart "HAL\n\x00\t\xfe"' 'until uart "IBM\n" within 20ms' 'wait 10ms' \
        'until uart "\x01\n" within 0' 'until uart "IBM" within 20ms' 'until uart "\xff" within 1ms'
    contains "$stderr" 's.lcd:5: failed: until uart "IBM" within 20ms: timed out at'
    contains "$stderr" 'found: "\xff"'
    contains "$stderr" 'found: nothing'
    same "$(failures)" 2
}

# With UBRR 103, a bit is 104 us: 26 of the timer's counts.
@test "uart: a byte takes as long as its frame" {
    lines_of 'uart "ab"' 'wait 20ms'
    for frame in 0x06:260 0x2E:312 0x04:234; do
        build scenario times_bytes "-DFORMAT=${frame%:*}"
        play 0
        json_holds "(.text[0] | tonumber) - ${frame#*:} | . == 0 or . == -1" test.json
    done
}

@test "uart: bytes that the firmware does not fetch are lost, and it says so" {
    build scenario reads_late
    scenario 0 'uart "123456"' 'wait 100ms'
    same "$uart" '08 31 32 36 00'
    contains "$stderr" 'the UART lost 3 bytes: the firmware did not read UDR in time'
    build scenario once
    scenario 0 'uart "123456"' 'wait 100ms'
    contains "$stderr" "the run ended before the firmware's UART received the last 6 bytes"
}

has_line() {
    grep -q -- "$1" out
}

@test "window: a key holds its button down, and is taken from the window" {
    build scenario sleeps
    lines_of 'until text "0000" within 1s' 'png ready.png' \
        'until text "0001" within 1h' 'wait 200ms' 'expect text "0001"' 'png down.png' \
        'until text "0002" within 1h' 'png up.png' 'until text "0008" within 1h' 'png tapped.png'
    start_display 1280x800
    open_window avr test.elf "${GLASS[@]}" --with s.lcd --button q=D2 --button space=D2 --view
    eventually test -e ready.png
    xdotool keydown q
    eventually test -e down.png
    xdotool keyup q
    eventually test -e up.png
    keys space q space
    eventually test -e tapped.png
    keys shift+q
    await_exit
    has_line 'text "0008"'
}

@test "window: standard input reaches the UART, and only with a window" {
    build scenario echoes
    echo HAL >typed
    SDL_VIDEODRIVER=dummy lcdsim avr test.elf "${GLASS[@]}" --for 100ms --view <typed >out
    has_line IBM
    lcdsim avr test.elf "${GLASS[@]}" --for 100ms <typed >out
    run -1 has_line IBM
}

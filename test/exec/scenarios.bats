#!/usr/bin/env bats
# --with, --input and --button, beside Linux programs and HAL code.
# shellcheck disable=SC2016,SC2154 # Scripts for a child's shell; bats sets $stderr.

load exec

setup_file() {
    BATS_TEST_TMPDIR=$BATS_FILE_TMPDIR exec_setup
    build_hal hal cc "$HERE/programs/results.c"
}

setup() {
    exec_setup
    HAL=$BATS_FILE_TMPDIR/hal
}

@test "HAL code reads a button at the scenario's time, and its UART is heard" {
    cat >press.lcd <<'END'
wait 100s
input PB0 0
until uart "on" within 10ms
until lit 0/0 0/7 within 100ms
wait 1s
input PB0 z
until unlit 0/0 0/7 within 100ms
END
    run -0 lcdsim exec --with press.lcd --junit results.xml --record bus.lcd --json report.json -- \
        "$HAL" button
    same "${lines[0]}" "at 100000: on "
    lacks "$output" "stopped the program"
    lacks "$output" "cannot pass"
    same "$(xmllint --xpath 'count(//testcase[not(failure)]) >= 3' results.xml)" true
    replays bus.lcd report.json
}

@test "the run ends with the script, inside a delay or after a transfer" {
    echo 'wait 1500ms' >wait.lcd
    lcdsim exec --with wait.lcd --record bus.lcd -- "$HAL" read_in_tick
    same "$(transfers bus.lcd)" ""
    echo 'wait 6200us' >wait.lcd
    lcdsim exec --with wait.lcd --record bus.lcd -- "$HAL" two_buses
    same "$(transfers bus.lcd)" "i2c S 70 02 01 00 81 P"
}

@test "an until that runs out fails the run, and so does a program that fails first" {
    echo 'until lit 0/0 within 1s' >wait.lcd
    run -1 lcdsim exec --with wait.lcd -- "$HAL" button
    contains "$output" wait.lcd:1
    run -1 lcdsim exec --with wait.lcd -- false
    contains "$output" wait.lcd:1
}

@test "--input sets a level, and a pin with none is pointed out" {
    run -0 lcdsim exec --input PB1=1 -- "$HAL" read_pin
    same "${lines[0]}" "1 "
    lacks "$output" floating-input
    run -0 lcdsim exec --input PB2=1 -- "$HAL" read_pin
    contains "$output" "--input PB1=1"
    contains "$output" "the input PB2 had no effect: the program never read it"
    run -0 lcdsim exec --input GPIO5=1 --input GPIO6=0 --input PA0=1 -- gpioget -B pull-up 0 5 6 7
    same "${lines[0]}" "1 0 1"
    contains "$output" "the input PA0 had no effect: a Linux program has lines"
}

@test "what is for the other kind of program is pointed out" {
    echo 'until uart "on" within 10ms' >wait.lcd
    run -1 lcdsim exec --with wait.lcd --i2c-rate 400kHz -- echo on
    contains "$output" "a Linux program has no UART here"
    lacks "$output" --i2c-rate
    run -0 lcdsim exec --i2c-rate 400kHz -- "$HAL" read_pin
    contains "$output" "--i2c-rate had no effect"
}

@test "what exec cannot do is refused before the program starts" {
    while IFS='|' read -r statement cause; do
        echo "$statement" >bad.lcd
        run -2 lcdsim exec --wire rst=GPIO17 --with bad.lcd -- touch started
        contains "$output" "bad.lcd:1"
        contains "$output" "$cause"
    done <<'END'
input D2 1|GPIO0 to GPIO63
input GPIO17 0|wired to the display's rst
input PA0 1.65V|no ADC
uart "42"|cannot send bytes
END
    printf 'input PA0 0\nwait 0ms\ninput PA0 1\n' >bad.lcd
    run -2 lcdsim exec --with bad.lcd -- touch started
    contains "$output" "bad.lcd:1: this level lasts no time"
    run -2 lcdsim exec --button PA0=space -- touch started
    contains "$output" "unknown key 'PA0'"
    [ ! -e started ]
}

# The script waits for what the program shows, so the test does not depend on how fast either is.
@test "a scenario runs beside a Linux program that sleeps between updates" {
    cat >press.lcd <<'END'
input GPIO5 0
until lit 0/1 within 60s
input GPIO5 1
until lit 0/0 within 60s
expect unlit 0/1
END
    both_ways --with press.lcd -- sh -c '
        while :; do
            i2ctransfer -y 1 w4@0x38 2 1 0 $((2 - $(gpioget 0 5)))
            sleep 0.1
        done'
}

@test "a Linux clock reads its RTC, beside a display on either bus" {
    cat >clock.py <<'END'
import sys, smbus2, spidev
bus = smbus2.SMBus(1)
frame = [0x02, 1, 0, bus.read_byte_data(0x68, 1)]
spidev.SpiDev(0, 0).xfer2(frame) if sys.argv[1] == "spi" else bus.write_i2c_block_data(0x38, 2, frame[1:])
END
    for bus in i2c spi; do
        lcdsim exec --chip pcf8553,bus=$bus --device ds3231,time=2026-03-01T12:41:00 --strict \
            --expect 'lit 0/0 0/6' --expect 'unlit 0/1' -- "$PYTHON" clock.py $bus
    done
}

@test "after a Linux program has ended, the rest of the scenario takes no real time" {
    printf 'until lit 0/0 within 60s\nwait 24h\nexpect unlit 0/0\n' >day.lcd
    run -1 lcdsim exec --with day.lcd -- i2ctransfer -y 1 w4@0x38 2 1 0 1
    contains "$output" day.lcd:3
}

@test "a scenario's edges are events on a line" {
    cat >bounce.lcd <<'END'
input GPIO5 1
until lit 0/0 within 60s
repeat 2
    input GPIO5 0
    wait 1ms
    input GPIO5 1
    wait 1ms
end
input GPIO5 0
until lit 0/1 within 60s
END
    for version in Edges1 Edges2 JustLongEnough Debounce; do
        lcdsim exec --with bounce.lcd -- "$PYTHON" "$HERE/gpio_dev.py" $version
    done
}

#!/usr/bin/env bats
# The two examples show their text, and so do their recordings.
# shellcheck disable=SC2016 # A script for a child's shell.

load exec

setup() {
    exec_setup
    CLOCK=$ROOT/firmware/examples/python_clock
    METER=$ROOT/firmware/examples/stm32_meter
}

@test "the Python clock shows every figure" {
    for time in 12:34 05:56 17:08 23:59; do
        lcdsim exec --panel "$CLOCK/panel.csv" --strict --expect "text \"${time/:/}\"" \
            --expect 'icons COLON' --record clock.lcd --json report.json -- \
            "$CLOCK/clock.py" --once --time $time
    done
    replays clock.lcd report.json
}

@test "the Python clock keeps running, and replays" {
    lcdsim exec --panel "$CLOCK/panel.csv" --strict --record - --json report.json -- \
        sh -c 'echo $PPID >pid; exec "$0" --time 09:41' "$CLOCK/clock.py" |
        tee clock.lcd | { grep -m 2 '^i2c S 70 04'; kill "$(cat pid)"; cat; }
    same "$(jq -r '.text[0]' report.json)" 0941
    replays clock.lcd report.json
}

@test "the STM32 meter passes its own check, and replays" {
    MAKEFLAGS='' make -f "$METER/Makefile" CFLAGS='-O2 -Wall -Wextra -Werror' check
    # Its fifth update comes at tick 1008, of the 2000 in which it counts to 12.34.
    lcdsim exec --chip "$SPI" --wire ce=PA4,rst=PA6 --panel "$METER/panel.csv" --for 1100ms --strict \
        --expect 'text "6.21"' --expect 'icons LITRES FLOW' --record meter.lcd --json report.json \
        -- ./meter
    replays meter.lcd report.json
}

@test "the meter's driver notices a chip that does not answer" {
    build_hal meter cc "$METER"/*.c
    run -1 lcdsim exec --chip "$SPI" --wire rst=PA6 -- ./meter
    contains "$output" "--wire ce=PA4"
    contains "$output" "Error_Handler"
}

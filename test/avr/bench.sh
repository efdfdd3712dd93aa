#!/usr/bin/env bash
# The speed of `lcdsim avr` beside bare simavr's, on the same firmware: bench.sh BUILD
set -euo pipefail

build=$1
firmware=$build/test/avr
seconds=5

# The least processor time of three runs.
measure() {
    local TIMEFORMAT='%3U %3S'
    "$@" >/dev/null 2>&1 || { echo "failed: $*" >&2 && return 1; }
    for _ in 1 2 3; do
        { time "$@" >/dev/null 2>&1; } 2>&1
    done | awk 'NR == 1 || $1 + $2 < least { least = $1 + $2 } END { print least }'
}

# row TITLE ELF [OPTION...]
row() {
    local title=$1 elf=$firmware/$2 ours bare batched
    shift 2
    ours=$(measure "$build/lcdsim-avr" "$elf" --for "${seconds}s" "$@")
    bare=$(measure "$firmware/bare" "$elf" "$seconds")
    batched=$(measure "$firmware/bare" "$elf" "$seconds" 65536)
    awk -v title="$title" -v ours="$ours" -v bare="$bare" -v batched="$batched" -v s="$seconds" \
        'BEGIN { printf "  %-36s %9.1f x %9.0f %% %9.0f %%\n",
                 title, s / ours, 100 * bare / ours, 100 * batched / ours }'
}

printf '%-38s %11s %11s %11s\n' 'lcdsim avr (target: 80 % of simavr)' 'real time' simavr batched
row 'Wire, once' uno/arduino-wire.elf
row 'Wire at 400 kHz, with no pause' uno/counter.elf
row 'SPI at 2 MHz, with no pause' spi.elf --chip pcf8553,bus=spi
row 'bit-banged SPI, with no pause' port.elf --chip pcf8553,bus=spi --wire scl=PB3,sdio=PB2,ce=PB1

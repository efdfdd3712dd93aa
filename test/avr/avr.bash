# What the tests of `lcdsim avr` share.
# shellcheck shell=bash disable=SC2034,SC2154

load ../support/common

setup() {
    common_setup
    MCU=atmega328p
    HZ=16000000
    SPI=(--chip 'pcf8553,bus=spi')
}

# build FILE PROGRAM [FLAG...] compiles a function of firmware/FILE.c to test.elf, for $MCU at $HZ.
build() {
    avr-gcc -mmcu="$MCU" -DF_CPU="${HZ}UL" -std=gnu11 -Os -Wall -Wextra -Werror \
        -pipe -fwhole-program "-D$2=main" "${@:3}" \
        "$BATS_TEST_DIRNAME/firmware/$1.c" -o test.elf
}

# simulate STATUS [OPTION...] runs test.elf. Its report is left in test.json, and what the UART sent
# in $uart.
simulate() {
    run "-$1" --separate-stderr lcdsim-avr test.elf --mcu "$MCU" --freq "$HZ" --json test.json "${@:2}"
    uart=${lines[0]% }
}

# refused PART ARGUMENT... wants exit status 2, PART in the message, and no other output.
refused() {
    run -2 --separate-stderr lcdsim-avr "${@:2}"
    contains "$stderr" "$1"
    [ -z "$output" ]
}

# registers ADDRESS... prints some of the PCF8553's, from test.json.
registers() {
    local all address wanted=()
    read -ra all < <(jq -r '.chips[0].registers' test.json)
    for address; do
        wanted+=("${all[16#$address]}")
    done
    echo "${wanted[*]}"
}

# pulses WIRE LEVEL prints how long the wire stays at that level each time in test.vcd, in ns.
pulses() {
    awk -v wire="$1" -v level="$2" '
        $1 == "$var" && $5 == wire { id = $4 }
        /^#/ { now = substr($1, 2) }
        /^[01xz]/ && substr($1, 2) == id {
            value = substr($1, 1, 1)
            if (was == level && value != level && since > 0) print now - since
            if (value != was) since = now
            was = value
        }' test.vcd
}

# usual WIRE LEVEL prints the commonest of those.
usual() {
    pulses "$@" | sort | uniq -c | sort -rn | awk 'NR == 1 { print $2 }'
}

# replays_alike wants test.lcd to give the glass and the diagnostics of test.json.
replays_alike() {
    local parts='[.text, .icons, .chips, (.diagnostics | map([.code, .severity, .count]))]'
    lcdsim run test.lcd --json replay.json >/dev/null
    same_json "$parts" replay.json test.json
}

# shellcheck shell=bash

# A PCF8553 is switched on, given one byte that lights 0/0 and 0/7, and read back.
# shellcheck disable=SC2034
I2C='S 70 02 01 00 81 P +50 S 70 04 S 71 81n P' SPI='S 02 01 00 81 P +50 S 84 00/81 P'

# capture FILE TRAFFIC [VARIABLE=VALUE...]: see analyser.awk. The format is VCD unless given.
capture() {
    local file=$1 traffic=$2 variables=(-v format=vcd) variable
    shift 2
    for variable in "$@"; do
        variables+=(-v "$variable")
    done
    awk "${variables[@]}" -f "$ROOT/test/inputs/analyser.awk" <<<"$traffic" >"$file"
}

# The lit crossings of chip 0 and the diagnostics, on one line: "0/0 0/7 bus-timing".
outcome() {
    lcdsim replay "$@" --json - >outcome.json 2>stderr || { cat stderr >&2 && return 1; }
    jq -r '
        [(.chips[0].lit | to_entries[] | "\(.key)/\(.value | indices("1")[])"), .diagnostics[].code]
        | join(" ")' outcome.json
}

# gives OUTCOME CAPTURE [OPTION...]
gives() {
    local wanted=$1 got
    shift
    got=$(outcome "$@")
    [ "$got" = "$wanted" ] || {
        printf 'replay %s\nwanted: %s\ngot:    %s\n' "$*" "$wanted" "$got"
        cat stderr
        return 1
    }
}

# refuses MESSAGE CAPTURE [OPTION...]
refuses() {
    local wanted=$1 status=0
    shift
    lcdsim replay "$@" >stdout 2>stderr || status=$?
    contains "$(cat stderr)" "$wanted" && [ $status = 2 ] && [ ! -s stdout ]
}

said() {
    contains "$(cat stderr)" "$1"
}

# to_sr VCD SR: sigrok-cli's own writer, at 10 MHz.
to_sr() {
    sigrok-cli -i "$1" -I vcd:downsample=100 -o "$2"
}

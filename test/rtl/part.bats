#!/usr/bin/env bats
# lcdsim_part on shared nets with a controller in RTL, from an installed copy, in both simulators.

load ../support/common

# example TARGET [VARIABLE...]
example() {
    MAKEFLAGS='' make -s -f "$BATS_FILE_TMPDIR/usr/share/lcdsim/rtl_ref/dpi/example/Makefile" \
        OUT="$BATS_FILE_TMPDIR/out" LCDSIM_CFLAGS="-I$ROOT/model/include" \
        LCDSIM_LIBS="${BUILD:-$ROOT/build}/liblcdsim.a -lm -fsanitize=address,undefined" \
        BENCH="$BATS_TEST_DIRNAME/parts_tb.sv $BATS_TEST_DIRNAME/bus_controller.sv" "$@"
}

setup_file() {
    ROOT=$(cd "$BATS_TEST_DIRNAME/../.." && pwd)
    make -s -C "$ROOT" install-rtl DESTDIR="$BATS_FILE_TMPDIR" PREFIX=/usr >/dev/null
    example verilator VFLAGS="$BATS_FILE_TMPDIR/usr/share/lcdsim/rtl_ref/dpi/lcdsim_lcd.sv"
}

setup() {
    common_setup
}

with_verilator() {
    "$BATS_FILE_TMPDIR/out-parts_tb/parts_tb" "$@" | grep -v '^- .*finish$'
    return "${PIPESTATUS[0]}"
}

with_icarus() {
    example icarus ARGS="$*"
}

# prints PLUSARG LINE...: just these, so no diagnostic
prints() {
    for simulator in verilator icarus; do
        run -0 "with_$simulator" "$1"
        same "$output" "$(printf '%s\n' "${@:2}")"
    done
}

# says 'PLUSARG...' PART...
says() {
    local plusargs part
    read -ra plusargs <<<"$1"
    for simulator in verilator icarus; do
        run -0 "with_$simulator" "${plusargs[@]}"
        for part in "${@:2}"; do
            contains "$output" "$part"
        done
    done
}

@test "two parts on a pulled-up SDA are each written, and one is read" {
    prints +i2c AAAAA AAAAA AA 'A 01 00 a5' 'lit 10 01' '3.00 V, MUX 3' 'warnings 0 0'
}

@test "SPI reads on three wires" {
    prints +three 'read 01' 'read 00' 'read a5' 'warnings 0'
}

@test "SPI reads on four wires" {
    prints +four 'read 01' 'read 00' 'read a5' 'warnings 0'
}

@test "one part clocks another, and they stay in step" {
    prints +cascade AAAA AAAA 'lit 10 01' 'SYNC 2, warnings 0 0'
}

@test "a controller that does not let go of SDIO is told so" {
    says '+three +rude' 'parts_tb.u_three: warning at' contention 'warnings 1'
}

@test "a wrong address, a short reset and a question about nothing name the instance" {
    says +faults $'N\nAAA' 'u_right: note at' no-device 'u_left: warning at' reset-pulse \
        'u_left: warning: api-misuse: there is no crossing 0/40' 'DE 0'
}

@test "chips that do not exist end the simulation" {
    echo 'module tb; lcdsim_part #(.Chips("pcf9999")) u_lcd (); endmodule' >tb.sv
    run -2 example icarus BENCH=tb.sv
    contains "$output" 'tb.u_lcd: error: '
    contains "$output" pcf9999
}

@test "lcdsim_lcd warns if its output feeds its input" {
    run -0 with_verilator +loop
    contains "$output" 'warning: bus-stuck: sda_i follows sda_o'
    contains "$output" 'Use lcdsim_part'
    run -0 with_verilator +loop +late
    contains "$output" 'warning: bus-stuck: sda_i has never come up'
}

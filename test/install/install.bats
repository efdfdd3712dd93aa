#!/usr/bin/env bats
# A release build in a clone, installed by make and as a package; then the clone is deleted.

load ../support/common
load ../support/workbook

setup_file() {
    local root=$BATS_TEST_DIRNAME/../..
    export BUILD=${BUILD:-$root/build}
    unset MAKEFLAGS MAKELEVEL VARIANT
    export WORK=$BATS_FILE_TMPDIR CFLAGS=-O2 CXXFLAGS=-O2
    cd "$WORK" || return

    # The origin holds the files as they are now, committed or not.
    git init -q origin
    tar -C "$root" --exclude=./build --exclude=./.git -cf - . | tar -C origin --no-same-owner -xf -
    git -C origin add -A
    git -C origin -c user.name=test -c user.email=test@localhost commit -qm test
    git clone -q "file://$WORK/origin" clone

    PKG_CONFIG_LIBDIR=/nonexistent make -C clone -j"$(nproc)" >bare.log
    clone/build/lcdsim run clone/vectors/pcf8553_flow_meter.lcd >bare.txt 2>&1
    clone/build/lcdsim run clone/vectors/pcf8553_flow_meter.lcd --png x.png >bare-png.txt 2>&1 || true
    DISPLAY='' WAYLAND_DISPLAY='' make -C clone demo >demo.txt 2>&1
    cp clone/build/demo.png .
    # The web page is the same in every variant, and slow to build. Its parts are taken over.
    cp -R "$root/build/web" clone/build
    rm clone/build/web/lcdsim.html
    # So is Verilator's library, which is not our code.
    install -D -t clone/build/rtl "$BUILD/rtl/runtime.o"
    find clone/build/{web,rtl} -exec touch -r demo.txt {} +
    make -C clone deb dist >make.log
    make -C clone install PREFIX="$WORK/my prefix" >>make.log
    make -C clone install PREFIX=/opt/x DESTDIR="$WORK/staged" >>make.log
    find staged ! -type d >staged.txt
    make -C clone uninstall PREFIX=/opt/x DESTDIR="$WORK/staged"
    cp -R clone/firmware/examples .
    cp clone/build/*.deb clone/build/*.tar.gz .
    rm -rf clone origin
    dpkg-deb -x ./*.deb package
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
}

# Takes lcdsim from a prefix, and copies its examples here.
use() {
    share=$1/share/lcdsim
    PATH=$1/bin:$PATH
    cp -R "$share"/examples/* .
}

use_packaged_library() {
    LD_LIBRARY_PATH=$(dirname "$WORK"/package/usr/lib/*/liblcdsim.so)
    export LD_LIBRARY_PATH PKG_CONFIG_PATH=$LD_LIBRARY_PATH/pkgconfig PKG_CONFIG_SYSROOT_DIR=$WORK/package
}

scripts_and_panels_run() {
    lcdsim --version
    lcdsim chips
    lcdsim rms
    lcdsim run "$share/vectors" # They have the sibling chips too, and SVG artwork.
    lcdsim run "$share/vectors/pcf8553_flow_meter.lcd" --vcd meter.vcd --png meter.png
    workbook meter.xlsx "Pins=$(rows_of "$share/vectors/flow_meter.csv")"
    lcdsim replay meter.vcd --chip pcf8553,bus=spi --panel meter.xlsx --expect 'text "12.34" "56.7"'
    run -0 lcdsim panel meter.xlsx --png labels.png
    contains "$output" BATTERY
    [ -s labels.png ]
    export SDL_VIDEODRIVER=dummy
    lcdsim lab --for 100ms --json lab.json
    json_holds '.chips[0].frame_hz == 64' lab.json
    lcdsim run "$share/lab/thermostat.lcd" --view --for 100ms
}

firmware_runs() {
    make -s -C avr_spi check
    make -s -C stm32_counter check
    printf '%s\n' 'chip pcf8551' 'device regs@48 00=81' 'until lit 0/0 0/7 within 60s' >copy.lcd
    for way in seccomp preload; do
        # shellcheck disable=SC2016 # For the child's shell.
        PATH=$PATH:/usr/sbin lcdsim exec --intercept $way --with copy.lcd -- \
            sh -c 'i2ctransfer -y 1 w4@0x38 2 1 0 "$(i2cget -y 1 0x48 0)"'
    done
}

# The completion asks each command for its options, so it must find them all.
help_is_there() {
    # shellcheck source=runner/lcdsim.bash
    . "$share/../bash-completion/completions/lcdsim"
    local page COMP_WORDS=(lcdsim '' --hel) COMP_CWORD=2
    page=$(zcat -f "$share"/../man/man1/lcdsim.1* | groff -man -Tascii -P-cbou)
    for command in run replay avr stm32 exec lab cosim panel chips rms; do
        COMP_WORDS[1]=$command
        _lcdsim || true # As in an interactive shell, its status does not matter.
        same "${COMPREPLY[*]}" --help
        contains "$page" "lcdsim $command"
    done
    same "$(program=lcdsim _lcdsim_commands | wc -l)" 10
}

every_command_runs() {
    use "$1"
    scripts_and_panels_run
    firmware_runs
    lcdsim cosim --random 10000 --seed 1
    help_is_there
    [ -s "$share/../doc/lcdsim/LICENSE" ]
    diff -r -x examples.mk "$WORK/examples" "$share/examples"
    cmp "$BATS_TEST_DIRNAME/../../build/web/lcdsim.html" "$share/lcdsim.html" # test/web runs it.
}

# Builds and runs a program as C and as C++, against the shared and the static library.
a_program_links() {
    export PKG_CONFIG_PATH=$1/pkgconfig
    cat >user.c <<'END'
#include <lcdsim/lcdsim.h>
int main(void)
{
    static const uint8_t on[] = {2, 1, 0, 1};
    lcdsim_board *board = lcdsim_create("pcf8553", NULL);
    lcdsim_i2c_write(board, 0x38, on, sizeof on);
    lcdsim_settle(board);
    return !lcdsim_element_at(board, 0, 0).lit;
}
END
    local strict=(-Wall -Wextra -Wconversion -pedantic -Werror)
    eval "local shared=($(pkg-config --cflags --libs lcdsim))"
    eval "local static=($(pkg-config --static --cflags --libs lcdsim))"
    # shellcheck disable=SC2154
    cc -std=c11 "${strict[@]}" user.c "${shared[@]}" -o shared
    c++ -std=c++11 "${strict[@]}" -x c++ user.c "${shared[@]}" -o cxx
    # shellcheck disable=SC2154
    cc -static user.c "${static[@]}" -o static
    contains "$(readelf -d shared)" '[liblcdsim.so.1]'
    LD_LIBRARY_PATH=$1 ./shared
    LD_LIBRARY_PATH=$1 ./cxx
    ./static
}

@test "without the optional libraries, make builds the rest and says what it left out" {
    contains "$(<"$WORK/bare.log")" 'Not built: viewer'
    contains "$(<"$WORK/bare.log")" 'Not built: web'
    contains "$(<"$WORK/bare.txt")" 'text "12.34" "56.7"'
    contains "$(<"$WORK/bare-png.txt")" 'libsdl2-dev'
}

@test "make demo with no display draws the flow meter, warns once, and writes a PNG" {
    contains "$(<"$WORK/demo.txt")" 'text "12.34" "56.7"'
    run -0 grep 'warning:' "$WORK/demo.txt"
    [ "${#lines[@]}" = 1 ]
    contains "$output" 'fSCL is 12 MHz'
    [ "$(head -c 4 "$WORK/demo.png" | tail -c 3)" = PNG ]
}

@test "installed by make, every command runs" {
    every_command_runs "$WORK/my prefix"
}

@test "unpacked from the package, every command runs" {
    every_command_runs "$WORK/package/usr"
}

@test "unpacked from the package, the examples for this computer pass" {
    use "$WORK/package/usr"
    use_packaged_library
    make -s -C stm32_meter check
    make -s -C unit_test check
    lcdsim exec --panel python_clock/panel.csv --expect 'text "1234"' -- \
        python_clock/clock.py --once --time 12:34
}

# Make cannot take a space in a path, so the other prefix will not do.
@test "unpacked from the package, the Makefiles for RTL run" {
    use "$WORK/package/usr"
    use_packaged_library
    local design=(RTL="$share/rtl_ref/rtl" TOP=pcf8558 CHIP=pcf8558 OPTIMIZE=-O0)
    cp "$BUILD/conform/runtime.o" conform.o
    cp "$BUILD/rtl/runtime.o" cosim.o
    run -0 make -s -f "$share/rtl_ref/conform/Makefile" conform "${design[@]}" RUNTIME=conform.o \
        PORTS="$BATS_TEST_DIRNAME/../conform/pcf8558.ports" ONLY='Table 2'
    contains "$output" '1 passed, 0 failed'
    make -s -f "$share/rtl_ref/Makefile" cosim "${design[@]}" RUNTIME=cosim.o EVENTS=1000
    make -s -f "$share/rtl_ref/dpi/example/Makefile" icarus
}

@test "installed by make, a program links through pkg-config" {
    a_program_links "$WORK/my prefix/lib"
}

@test "unpacked from the package, a program links through pkg-config" {
    use_packaged_library
    a_program_links "$LD_LIBRARY_PATH"
}

@test "both libraries export the header's functions and nothing else" {
    cd "$WORK/my prefix"
    declared=$(grep -oP '^[a-z].*\b\Klcdsim_\w+(?=\()' include/lcdsim/lcdsim.h | sort)
    [ "$(nm -D --defined-only --format=just-symbols lib/liblcdsim.so | sort)" = "$declared" ]
    [ "$(nm -g --defined-only --format=just-symbols lib/liblcdsim.a | grep . | grep -v : | sort)" = "$declared" ]
}

@test "DESTDIR gets every kind of file, and uninstall leaves none" {
    for file in bin/lcdsim lib/liblcdsim.so.1 lib/pkgconfig/lcdsim.pc man1/lcdsim.1 \
        completions/lcdsim rtl/pcf8553.sv conform/export_dut.cpp conform/dut.h \
        flow_meter.csv arduino_wire.ino docs/api.md lcdsim/lcdsim.html; do
        contains "$(<"$WORK/staged.txt")" "/$file"
    done
    [ -z "$(find "$WORK/staged" ! -type d)" ]
}

@test "the package depends on what its programs load, and on no development package" {
    run -0 dpkg-deb --field "$WORK"/*.deb Depends
    for package in libc6 libsdl2-2.0-0 librsvg2-2 libsimavr libunicorn2 libseccomp2 libzip fonts-dejavu-core; do
        contains "$output" "$package"
    done
    lacks "$output" -dev
}

@test "the tarball holds the sources, and no build" {
    run -0 tar -tzf "$WORK"/lcdsim-*.tar.gz
    contains "$output" /model/include/lcdsim/lcdsim.h
    lacks "$output" /build/
}

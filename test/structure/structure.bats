#!/usr/bin/env bats
# The rules of docs/architecture.md, and how the build behaves on a bare machine.

load ../support/common

setup() {
    common_setup
}

# includes_only FOLDER PATTERN: every header of ours that the folder includes matches the pattern.
includes_only() {
    local ours
    ours=$(grep -rnE '#include "(model|viewer|runner|firmware|rtl_ref|test)/' "$ROOT/$1")
    run -1 grep -vE "#include \"($2)" <<<"$ours"
}

@test "dependencies point one way" {
    includes_only model/base 'model/([a-z]+\.h|base/)'
    includes_only model/glass 'model/([a-z]+\.h|base/|glass/)'
    includes_only model/device 'model/([a-z]+\.h|base/|device/)'
    includes_only model/bus 'model/([a-z]+\.h|base/|device/|bus/)'
    includes_only model/chip 'model/([a-z]+\.h|base/|device/|chip/)'
    includes_only model/display 'model/([a-z]+\.h|chip/|glass/|display/)'
    includes_only model/check 'model/(display/|check/)'
    includes_only model/board 'model/'
    includes_only viewer 'model/[a-z]+\.h|runner/(text|panel)/|viewer/'
    includes_only runner 'model/[a-z]+\.h|viewer/viewer.h|runner/'
    includes_only firmware 'model/[a-z]+\.h|runner/|firmware/'
    includes_only rtl_ref 'model/[a-z]+\.h|model/glass/meter.h|runner/|rtl_ref/'
}

@test "shared code includes no chip's header" {
    run -0 grep -rl '#include "model/chip/pcf' "$ROOT/model"
    run -1 grep -vE '/model/chip/([a-z]+[0-9][0-9a-z_]+|catalogue)\.c$' <<<"$output"
}

@test "the model does no I/O, and allocates only to make a board" {
    run -0 nm -D --undefined-only --format=just-symbols "$BUILD/liblcdsim.so"
    run -1 grep -E '^(__)?(f?printf|f?puts|putchar|fopen|fwrite|open|write|getenv|exit|abort)(_chk)?@' <<<"$output"
    run -0 grep -rlE '\b(malloc|calloc|realloc|strdup)\(' "$ROOT/model"
    [ "$output" = "$ROOT/model/board/board.c" ]
}

# bats goes on after `! command` or a failed first test of `[ ] && [ ]`, and jq 1.6 passes no input.
@test "no bats test has a check of a kind that can fail unseen" {
    run -1 grep -rnE --include='*.bats' '^ *(! |\[.*\] && \[.*\]$)|\bjq -[e]' "$ROOT/test"
}

# A machine on which only gcc is installed, whose user is $1, and which has the commands after it.
fake_machine() {
    mkdir bin
    printf '#!/bin/sh\necho installed gcc\n' >bin/dpkg-query
    printf '#!/bin/sh\necho %s\n' "$1" >bin/id
    # shellcheck disable=SC2016
    for command in "${@:2}"; do
        printf '#!/bin/sh\necho "%s $*" >>"$LOG"\n' "$command" >"bin/$command"
    done
    chmod +x bin/*
    for tool in awk dirname sed tr grep xargs echo env; do
        ln -s "$(type -P $tool)" bin/
    done
    export LOG=$PWD/log
}

@test "deps.sh names what is missing, and installs it directly as root" {
    fake_machine 0 apt-get
    PATH=$PWD/bin run -0 "$ROOT/deps.sh" install core
    contains "$output" 'missing packages: libc6-dev make pkg-config'
    contains "$(tail -n 1 log)" 'apt-get install'
    lacks "$(<log)" gcc
}

@test "deps.sh goes through sudo when not root, and says so when there is none" {
    fake_machine 1000 sudo
    PATH=$PWD/bin run -0 "$ROOT/deps.sh" install core
    contains "$(tail -n 1 log)" 'sudo env DEBIAN_FRONTEND=noninteractive apt-get install'
    rm bin/sudo
    PATH=$PWD/bin run -1 "$ROOT/deps.sh" install core
    contains "$output" 'As root, run: apt-get install libc6-dev'
}

@test "plain make names a missing compiler, and installs nothing" {
    fake_machine 0 apt-get
    PATH=$PWD/bin:$PATH MAKEFLAGS='' run ! make -C "$ROOT" B="$PWD/out" CC=no-such-compiler
    contains "$output" 'Missing packages: libc6-dev'
    [ ! -e log ]
}

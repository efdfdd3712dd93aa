#!/usr/bin/env bats
# What was written against a release, or saved with it, keeps working. Each release has a folder
# here: its header, and a program, scripts, recordings and panels for what was new in it, with the
# results that it gave.
# Never edit those files, except to correct a result that was wrong.

load ../support/common

setup() {
    common_setup
    RELEASES=("$BATS_TEST_DIRNAME"/[0-9]*/)
}

@test "a program runs on today's shared library, with its own header and with today's" {
    for release in "${RELEASES[@]}"; do
        for headers in "$release" "$ROOT/model/include"; do
            cc -std=c11 -Wall -Wextra -Wconversion -Werror ${SANITIZE:+"$SANITIZE"} -I"$headers" \
                "$release/program.c" -L"$BUILD" -l:liblcdsim.so -lm -o program
            LD_LIBRARY_PATH=$BUILD ./program
        done
    done
}

@test "the programs call every function of those headers" {
    programs=$(cat "$BATS_TEST_DIRNAME"/[0-9]*/program.c)
    for release in "${RELEASES[@]}"; do
        run -0 grep -oP '^[a-z].*\b\Klcdsim_\w+\(' "$release/lcdsim/lcdsim.h"
        for function in "${lines[@]}"; do
            contains "$programs" "$function"
        done
    done
}

@test "scripts and recordings pass, and their reports keep every value except the messages" {
    for script in "$BATS_TEST_DIRNAME"/[0-9]*/scripts/*.lcd; do
        lcdsim run "$script" --json today.json
        # shellcheck disable=SC2016
        run -0 jq -c --slurpfile today today.json '
            def at($path): getpath($path) | if type == "array" then length else . end;
            paths(type != "object") as $path
            | select($path[-1] != "message" and at($path) != ($today[0] | at($path)))
            | $path' "${script%.lcd}.json"
        same "$output" ''
    done
}

@test "panels read as they did" {
    for release in "${RELEASES[@]}"; do
        cd "$release"
        for panel in panels/*; do
            lcdsim run ../1.0.0/pattern.lcd --chip pcf8576d --panel "$panel" --json "$BATS_TEST_TMPDIR/today.json"
            # shellcheck disable=SC2016
            same "$(jq -c --arg panel "$panel" '[$panel, .text, .icons]' "$BATS_TEST_TMPDIR/today.json")" \
                "$(grep -F "\"$panel\"" panels.txt)"
        done
    done
}

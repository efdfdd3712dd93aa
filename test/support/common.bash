# What every bats file shares: `load ../support/common`, then call common_setup from setup().
# shellcheck shell=bash

bats_require_minimum_version 1.5.0

# Puts the build under test first in PATH, sets ROOT to the checkout, and enters an empty folder.
common_setup() {
    ROOT=$(cd "$BATS_TEST_DIRNAME/../.." && pwd)
    BUILD=${BUILD:-$ROOT/build}
    export ROOT BUILD PATH="$BUILD:$PATH"
    # A sanitizer's report must not pass for one of the command's own exit statuses.
    export ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99
    cd "$BATS_TEST_TMPDIR" || return
}

# contains TEXT PART
contains() {
    [[ $1 == *"$2"* ]] || {
        printf 'wanted: %s\nin:     %s\n' "$2" "$1"
        return 1
    }
}

# same TEXT WANTED
same() {
    [ "$1" = "$2" ] || {
        printf 'wanted: %s\ngot:    %s\n' "$2" "$1"
        return 1
    }
}

# json_holds FILTER [ARGUMENT...]: as `jq -e`, which in jq 1.6 passes an empty file.
json_holds() {
    jq -en "input | ($1)" "${@:2}" >/dev/null
}

# same_json FILTER FILE FILE: it gives the same for both.
same_json() {
    local results
    mapfile -t results < <(jq -c "$@")
    [ ${#results[@]} = 2 ] && same "${results[0]}" "${results[1]}"
}

# lacks TEXT PART
lacks() {
    [[ $1 != *"$2"* ]] || {
        printf 'did not want: %s\nin:           %s\n' "$2" "$1"
        return 1
    }
}

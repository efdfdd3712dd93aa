#!/usr/bin/env bash
# Reports and checks what `make coverage` has counted in a build folder, after the cosim runs.
set -euo pipefail

build=$1
required_percent=95

# Verilator counts each block and each arm of each branch. A point's record is its key and its count.
awk -F "'" '
    /^C/ && /rtl_ref\/rtl\// {
        key = $2
        sub(/\001h\002.*/, "", key) # Which instance it is in makes no difference.
        sub(/\001page\002[^\001]*/, "", key)
        counts[key] += $NF
    }
    END {
        for (key in counts) {
            points++
            if (counts[key] > 0) { reached++; continue }
            gsub(/[\001\002]/, " ", key)
            print "never reached:" key
        }
        printf "RTL: %d of %d blocks and branches, by cosim\n", reached, points
        exit !(points > 0 && reached == points)
    }' "$build"/rtl/counts/*.dat

# model_lines BY_WHAT [OPTION...]
model_lines() {
    gcovr --root . --filter model/ --txt "$build/model-coverage.txt" "${@:2}" "$build/obj/model" ||
        { cat "$build/model-coverage.txt" && return 1; }
    awk -v by="$1" '$1 == "TOTAL" { printf "model/: %d of %d lines (%.1f %%), by %s\n", $3, $2, 100 * $3 / $2, by }' \
        "$build/model-coverage.txt"
}

model_lines cosim
"$build/test/model" >"$build/model-tests.log" || { cat "$build/model-tests.log" && exit 1; }
model_lines "cosim and the model's Check suite" --fail-under-line $required_percent
echo "The lines that are missed: $build/model-coverage.txt"

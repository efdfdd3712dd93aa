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

report=$build/model-coverage.txt

# Prints how many lines of model/ there are, and how many have run.
model_lines() {
    gcovr --root . --filter model/ --txt "$report" "$build/obj/model"
    awk '$1 == "TOTAL" { print $2, $3 }' "$report"
}

read -r _ by_cosim < <(model_lines)
"$build/test/model" >"$build/model-tests.log" || { cat "$build/model-tests.log" && exit 1; }
read -r lines reached < <(model_lines)

awk -v lines="$lines" -v by_cosim="$by_cosim" -v reached="$reached" 'BEGIN {
    printf "model/: %d of %d lines (%.1f %%) by cosim, ", by_cosim, lines, 100 * by_cosim / lines
    printf "and %d (%.1f %%) with its Check suite\n", reached, 100 * reached / lines }'
echo "The lines that are missed: $report"
((reached * 100 >= lines * required_percent))

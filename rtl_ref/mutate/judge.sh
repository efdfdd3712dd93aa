#!/usr/bin/env bash
# Runs the random regression on each fault that mutants.sh has made, and accounts for survivors.
#
#     judge.sh TYPE FOLDER COSIM EVENTS 'SUITE...'
set -euo pipefail

here=$(dirname "$0")
type=$1 out=$2 cosim=$3 events=$4 suites=$5
run=("$cosim" --design "$out/design.so" --evidence none)
required_percent=95

# The first run is the beginning of the second, on every board, and catches most faults at once.
regress() {
    export LCDSIM_MUTANT=$1
    {
        "$here/../regress.sh" "$suites" $((events / 50)) 1 "${run[@]}" &&
            "$here/../regress.sh" "$suites" "$events" 1 "${run[@]}"
    } >"$out/last.log" 2>&1
}

# "const0 of port A[3] of $eq, at pcf8553_bus.sv:37"
describe() {
    sed -n "$1p" "$out/list.ys" | awk '{
        for (n = 1; n < NF; n++) { value[$n] = $(n + 1); if ($n == "-src") place[$(n + 1)] }
        for (p in place) { sub(/^\.\//, "", p); sub(/\.[0-9]+-.*/, "", p); lines[p] }
        for (p in lines) where = where " " p
        printf "%s of %s[%s] at%s\n", value["-mode"], value["-port"], value["-portbit"], where }'
}

regress 0 || { echo "$type: the netlist fails with no fault" && cat "$out/last.log" && exit 1; }

count=$(wc -l <"$out/list.ys")
caught=0 harmless=0
for ((mutant = 1; mutant <= count; mutant++)); do
    if regress $mutant; then
        if "$here/harmless.sh" "$type" "$out" $mutant; then
            harmless=$((harmless + 1))
            echo "$mutant harmless: $(describe $mutant)"
        else
            echo "$mutant SURVIVED: $(describe $mutant)"
        fi
    elif grep -q MISMATCH "$out/last.log"; then
        caught=$((caught + 1))
        echo "$mutant caught: $(describe $mutant)"
    else
        echo "$type: fault $mutant did not run" >&2 && cat "$out/last.log" >&2 && exit 1
    fi
done >"$out/verdicts.txt"

harmful=$((count - harmless))
echo "$type: $count faults, $harmless proved harmless, $caught of the other $harmful caught" \
    "($((caught * 1000 / harmful / 10)).$((caught * 1000 / harmful % 10)) %)"
sed -n 's/^.* SURVIVED/  &/p' "$out/verdicts.txt"
((caught * 100 >= harmful * required_percent))

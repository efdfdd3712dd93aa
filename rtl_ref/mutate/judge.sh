#!/usr/bin/env bash
# Runs the random regression on each fault that mutants.sh has made, and accounts for survivors.
#
#     judge.sh TYPE FOLDER COSIM EVENTS 'SUITE...'
set -euo pipefail

here=$(dirname "$0")
type=$1 out=$2 cosim=$3 events=$4 suites=$5
run=("$cosim" --design "$out/design.so" --evidence none)
required_percent=95

# passes FAULT EVENTS
passes() {
    LCDSIM_MUTANT=$1 "$here/../regress.sh" "$suites" "$2" 1 "${run[@]}" >"$out/last.log" 2>&1 && return
    grep -q MISMATCH "$out/last.log" && return 1
    echo "$type: fault $1 did not run" >&2
    cat "$out/last.log" >&2
    exit 1
}

# "const0 of port A[3] of $eq, at pcf8553_bus.sv:37"
describe() {
    sed -n "$1p" "$out/list.ys" | awk '{
        for (n = 1; n < NF; n++) { value[$n] = $(n + 1); if ($n == "-src") place[$(n + 1)] }
        for (p in place) { sub(/^\.\//, "", p); sub(/\.[0-9]+-.*/, "", p); lines[p] }
        for (p in lines) where = where " " p
        printf "%s of %s[%s] at%s\n", value["-mode"], value["-port"], value["-portbit"], where }'
}

passes 0 "$events" || { echo "$type: the netlist fails with no fault" && cat "$out/last.log" && exit 1; }

# The short run is the beginning of the long one, on every board, and catches most faults at once.
count=$(wc -l <"$out/list.ys")
for ((mutant = 1; mutant <= count; mutant++)); do
    if ! passes $mutant $((events / 50)); then
        verdict=caught
    elif "$here/harmless.sh" "$out" $mutant; then
        verdict=harmless
    elif ! passes $mutant "$events"; then
        verdict=caught
    else
        verdict=SURVIVED
    fi
    echo "$mutant $verdict: $(describe $mutant)"
done >"$out/verdicts.txt"

caught=$(grep -c ' caught:' "$out/verdicts.txt")
harmless=$(grep -c ' harmless:' "$out/verdicts.txt" || true)
harmful=$((count - harmless))
echo "$type: $count faults, $harmless proved harmless, $caught of the other $harmful caught" \
    "($((caught * 1000 / harmful / 10)).$((caught * 1000 / harmful % 10)) %)"
sed -n 's/^.* SURVIVED/  &/p' "$out/verdicts.txt"
((caught * 100 >= harmful * required_percent))

#!/usr/bin/env bash
# The random regression: shares EVENTS among the boards that boards.txt lists for each SUITE, and
# stops at the first mismatch.
#
#     regress.sh 'SUITE...' EVENTS SEED COMMAND...     COMMAND is `lcdsim cosim` and its options
set -euo pipefail

suites=$1 events=$2 seed=$3
shift 3
[[ $events =~ ^[1-9][0-9]*$ ]] || { echo "'$events' is not a number of events" >&2; exit 2; }

for wanted in $suites; do
    boards=0
    while read -r suite percent chips; do
        [[ $suite == "$wanted" ]] || continue
        boards=$((boards + 1))
        options=()
        for chip in $chips; do
            options+=(--chip "$chip")
        done
        # Each board has a seed of its own, or all would see much the same events.
        "$@" "${options[@]}" --random $(((events * percent + 99) / 100)) \
            --seed "$seed$boards" </dev/null
    done <"$(dirname "$0")/boards.txt"
    ((boards > 0)) || { echo "boards.txt has no suite '$wanted'" >&2; exit 2; }
done

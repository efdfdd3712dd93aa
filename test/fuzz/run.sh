#!/usr/bin/env bash
# run.sh PROGRAMS CORPUS 'FLAGS' NAME...: runs each fuzz target in turn, and prints a line for it.
set -euo pipefail

programs=$1 corpus=$2
read -ra flags <<<"$3"
shift 3
here=$(dirname "$0")
status=0

for name in "$@"; do
    mkdir -p "$corpus/$name"
    log=$corpus/$name.log
    if "$programs/fuzz_$name" "${flags[@]}" -timeout=60 -max_len=4096 \
        -artifact_prefix="$corpus/$name-" "$corpus/$name" "$here/seeds/$name" >"$log" 2>&1 </dev/null; then
        printf 'fuzz %-9s %s\n' "$name" "$(grep '^Done' "$log")"
    else
        grep -v '^#[0-9]' "$log" | tail -n 60
        echo "fuzz $name failed; the whole log is $log"
        status=1
    fi
done
exit $status

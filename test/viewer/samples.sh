#!/bin/bash
# Checks other people's artwork: samples.sh FOLDER, with lcdsim in PATH.
# Each file must load without a warning, and each SEG pin that it uses must darken some of the
# picture, while the others darken none.
set -euo pipefail

folder=$1
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT

# draw OUTPUT SEG ARGUMENTS...: with that pin's four elements on; -1 for none.
draw() {
    local output=$1 seg=$2 bytes=(00 00 00 00 00)
    shift 2
    ((seg < 0)) || printf -v "bytes[seg / 8]" %02X $((1 << seg % 8))
    echo "i2c S 38w 02 01 00 ${bytes[*]} ${bytes[*]} ${bytes[*]} ${bytes[*]} P" |
        lcdsim run - --strict --png "$output" "$@" >/dev/null
}

# check FILE SEGS ARGUMENTS...
check() {
    local file=$1 segs=$2 seg darker
    shift 2
    draw "$scratch/blank.png" -1 --panel "$folder/$file" "$@"
    for ((seg = 0; seg <= segs; seg++)); do
        draw "$scratch/lit.png" "$seg" --panel "$folder/$file" "$@"
        darker=$(compare -metric AE -fuzz 30% "$scratch/blank.png" "$scratch/lit.png" null: 2>&1 || true)
        if ((seg < segs ? darker < 100 : darker != 0)); then
            echo "$file: SEG$seg darkens $darker pixels" >&2
            exit 1
        fi
    done
    echo "$file: all $segs SEG pins draw, and the next one does not"
}

check watch.svg 24
check GA888.svg 32 --panel-ids '{seg+224}_{com}'

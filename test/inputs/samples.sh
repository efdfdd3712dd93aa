#!/usr/bin/env bash
# samples.sh PROGRAM DIR: for every capture under DIR, the bytes that replay decodes must be those
# of sigrok-cli, or replay must say why the file cannot be used.
set -euo pipefail

program=$1
top=$(mktemp -d)
trap 'rm -rf "$top"' EXIT

# What is known of some files of the sigrok-dumps collection: the channels that have no telling
# name, and why a file is of no use.
declare -A maps=(
    [adxl345_registers.sr]='scl=0,mosi=1,miso=2,ce=3'
    [chronovu_la8_spiflash_read16.vcd]='scl=Channel_3,mosi=Channel_1,miso=Channel_0,ce=Channel_7'
)
declare -A reasons=(
    [rtc_ds1307_200khz_no_samplerate.sr]='no sample rate'
    [vectors-integers.vcd]='no bus was found'
)

# A chip without power adds nothing to the wires, so --explain lists the capture's own bytes.
echo 'power off' >"$top/off.lcd"

# ours FILE MAP CHIP
ours() {
    "$program" "$1" --map "$2" --chip "$3" --init "$top/off.lcd" --explain 2>/dev/null |
        sed -n 's/^    \([0-9A-F][0-9A-F]\) *\(N\{0,1\}ACK\)\{0,1\}.*/\1 \2/p' | tr ' ' '\n' | grep .
}

# theirs FILE DECODER ANNOTATIONS
theirs() {
    local input=()
    [[ $1 != *.vcd ]] || input=(-I vcd:compress=100)
    sigrok-cli -i "$1" "${input[@]}" -P "$2" -A "$3" | sed -n 's/.*: \([0-9A-F][0-9A-F]\|N\{0,1\}ACK\)$/\1/p'
}

# Fills the files `ours` and `theirs`, given the channels as replay found them.
decode() {
    local file=$1 pair pairs line
    local -A channel=()
    IFS=, read -ra pairs <<<"$2"
    for pair in "${pairs[@]}"; do
        line=${pair#*=}
        channel[${pair%%=*}]=${line##*.}
    done
    if [ -n "${channel[sda]:-}" ]; then
        ours "$file" "$2" pcf8553 >"$scratch/ours"
        theirs "$file" "i2c:scl=${channel[scl]}:sda=${channel[sda]}:address_format=unshifted" \
            i2c=address-read:address-write:data-read:data-write:ack:nack >"$scratch/theirs"
        return
    fi
    for line in ${channel[sdio]+sdio} ${channel[mosi]+mosi} ${channel[miso]+miso}; do
        ours "$file" "scl=${channel[scl]},ce=${channel[ce]},mosi=${channel[$line]}" pcf8553,bus=spi >&3
        theirs "$file" "spi:clk=${channel[scl]}:cs=${channel[ce]}:mosi=${channel[$line]}" spi=mosi-data
    done 3>"$scratch/ours" >"$scratch/theirs"
}

check() {
    local file=$1 name=${1##*/} map=() status=0 bytes
    [ -z "${maps[$name]:-}" ] || map=(--map "${maps[$name]}")
    "$program" "$file" "${map[@]}" --explain >/dev/null 2>"$scratch/said" || status=$?
    if [ -n "${reasons[$name]:-}" ] || [ $status != 0 ]; then
        echo "refused: $(head -n 1 "$scratch/said" | sed "s|.*$name:* *||")"
        [ $status = 2 ] && grep -q "${reasons[$name]:-no bus was found}" "$scratch/said" || return 1
        # Any other file may be refused only for want of a bus that sigrok-cli would find by name.
        [ -n "${reasons[$name]:-}" ] || {
            [ ${#map[@]} = 0 ] && ! sigrok-cli -i "$file" --show | grep -qiE '^- (sda|mosi):'
        }
        return
    fi
    decode "$file" "$(sed -n 's/.*: channels \(.*\); timing checks.*/\1/p' "$scratch/said")"
    bytes=$(grep -vc ACK "$scratch/theirs")
    diff "$scratch/ours" "$scratch/theirs" >"$scratch/differences" || {
        echo "differs from sigrok-cli (>): $(head -n 8 "$scratch/differences" | xargs)"
        return 1
    }
    echo "$bytes bytes, as sigrok-cli decodes them"
    [ "$bytes" -gt 0 ]
}

# sigrok-cli takes nearly all the time, so the files are checked side by side, the largest first.
count=0
while IFS= read -r -d '' entry; do
    count=$((count + 1))
    ((count <= $(nproc))) || wait -n || true
    (
        file=${entry#* } scratch=$top/$count
        mkdir "$scratch"
        verdict=$(check "$file" </dev/null) || touch "$scratch/failed"
        printf '%-38s%s\n' "${file##*/}" "$verdict"
    ) &
done < <(find "$2" -type f \( -name '*.sr' -o -name '*.vcd' \) -printf '%s %p\0' | sort -znr)
wait
failed=$(find "$top" -name failed | wc -l)
echo "$count captures, $failed failed"
[ $count -gt 0 ] && [ "$failed" = 0 ]

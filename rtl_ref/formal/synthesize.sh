#!/usr/bin/env bash
# Synthesizes a chip to gates with Yosys. Fails on a latch, a loop, or a wire with no driver or two.
#
#     synthesize.sh TYPE [RTL_FOLDER]
set -euo pipefail

type=$1
rtl=${2:-$(dirname "$0")/../rtl}

# The PCF8558's RAM stays a memory, as it would in a real flow.
yosys -q -s - <<END | awk -v type="$type" '
    $1 ~ /^\$_.*DFF/ { flops += $2 }
    $1 ~ /^\$_/ && $1 !~ /DFF/ { gates += $2 }
    $1 ~ /^\$mem/ { memory = ", and a memory" }
    END { if (flops) printf "%s: no latch; %d flip-flops, %d gates%s\n", type, flops, gates, memory }'
read_verilog -sv $rtl/lcd_pkg.sv $rtl/$type.sv
hierarchy -check -libdir $rtl -top $type
proc -norom
select -assert-none t:\$*latch* t:\$sr
synth -flatten -top $type -run :fine
techmap
opt -fast
check -assert
select -assert-none t:\$_*LATCH* t:\$_SR_*
tee -o /dev/stdout stat
END

#!/usr/bin/env bash
# Proves the outputs of properties.sv by temporal induction, with Yosys.
#
#     prove.sh TYPE [RTL_FOLDER]
set -euo pipefail

here=$(dirname "$0")
type=$1
rtl=${2:-$here/../rtl}
socket=${type}_socket
chip=u_socket.u_design
properties=(sda_moves_only_while_scl_is_low at_most_one_backplane_is_selected)

case $type in
pcf8553)
    registers=$chip.u_registers
    parameters='-set HasRst 1'
    probes=("last_line_i 4'd0,$chip.u_outputs.last_line_q" "pointer_i $registers.pointer_q"
        "stored_i $(echo "$registers".{device_ctrl,display_ctrl_1,display_ctrl_2,pixels}_o | tr ' ' ,)")
    properties+=(pointer_never_passes_18h nothing_is_stored_at_18h)
    ;;
pcf85162)
    parameters='-set Segs 32 -set OffLevel 4'
    probes=("last_line_i 4'd0,$chip.u_outputs.last_line_q")
    ;;
pcf8576d)
    socket=pcf85162_socket
    parameters='-set OffLevel 4'
    probes=("last_line_i 4'd0,$chip.u_core.u_outputs.last_line_q")
    ;;
pcf8558)
    parameters='-set Coms 40 -set Segs 101 -set TopLevel 5 -set OffLevel 5'
    probes=("last_line_i 6'd39")
    ;;
*)
    echo "usage: prove.sh TYPE [RTL_FOLDER]" >&2
    exit 2
    ;;
esac

script() {
    echo "read_verilog -sv $rtl/lcd_pkg.sv"
    echo "read_verilog -sv -DDESIGN=$type -D${type^^} -DSOCKET=$socket" \
        "$here/../socket/$socket.sv $here/properties.sv"
    echo "chparam $parameters properties; hierarchy -libdir $rtl -top properties; proc; flatten"
    for probe in "${probes[@]}"; do
        echo "delete -input properties/${probe%% *}; cd properties; connect -nounset -set $probe; cd"
    done
    echo "design -save whole"
    for property in "${properties[@]}"; do
        echo "design -load whole; delete -output o:* w:$property %d; opt_clean -purge"
        echo "memory_collect; opt_clean; clk2fflogic; opt_clean"
        echo "log -stderr $type: $property"
        echo "sat -tempinduct -maxsteps 8 -prove $property 1 -verify"
    done
}

yosys -q -s <(script) 2>&1
echo "$type: ${#properties[@]} properties proved"

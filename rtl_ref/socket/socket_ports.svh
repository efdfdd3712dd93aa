// A socket gives any chip the ports that cosim/design.h describes. `DESIGN is the module in it;
// with `PINS_ONLY that module needs no observation port.
    input  logic [       9:0] inputs_i,  // clk_free, por_n, osc, sync, clk, rst, sdio, ce, sda, scl
    input  logic [       7:0] straps_i,
    output logic [       6:0] enables_o,
    output logic [       6:0] levels_o,
    output logic [      31:0] osc_hz_o,  // 0 stops the oscillator.
    output logic [      31:0] por_ps_o,  // How long power-on reset lasts.
    output logic [3*Coms-1:0] com_o,
    output logic [3*Segs-1:0] seg_o,
    output logic [      31:0] obs_regs_o,
    input  logic [       5:0] obs_row_i,
    output logic [  Segs-1:0] obs_ram_o

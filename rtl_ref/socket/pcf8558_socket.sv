// Wires a PCF8558 to the lockstep harness.
module pcf8558_socket #(
    parameter int Coms = 40,
    parameter int Segs = 101
) (
    `include "socket_ports.svh"
);
  localparam int OscillatorHz = 192_000;
  localparam int ResetPs = 10_416_666;  // Two of its periods.

  logic clk_free, por_n, osc, sync, clk, rst, sdio, ce, sda, scl, osc_ext;
  logic osc_en, sda_oe;
  logic [13:0] regs;

  assign {clk_free, por_n, osc, sync, clk, rst, sdio, ce, sda, scl} = inputs_i;
  assign osc_ext = straps_i[1];
  assign enables_o = {5'd0, sda_oe, 1'b0};
  assign levels_o = 7'd0;
  assign osc_hz_o = osc_en ? OscillatorHz : 0;
  assign por_ps_o = osc_ext ? 0 : ResetPs;
  assign obs_regs_o = 32'(regs);
  wire unused = &{clk_free, sync, rst, sdio, ce, straps_i[7:2]};

  `DESIGN u_design (
`ifndef PINS_ONLY
      .obs_regs_o(regs),
      .obs_row_i,
      .obs_ram_o,
`endif
      .por_ni    (por_n),
      .osc_i     (osc),
      .osc_en_o  (osc_en),
      .sa0_i     (straps_i[0]),
      .osc_ext_i (osc_ext),
      .scl_i     (scl),
      .sda_i     (sda),
      .sda_oe_o  (sda_oe),
      .clk_i     (clk),
      .com_o,
      .seg_o
  );
endmodule

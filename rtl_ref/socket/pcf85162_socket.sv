// Wires a PCF85162 to the lockstep harness; with `PCF8576D, its 40-column sibling.
module pcf85162_socket #(
    parameter int Coms = 4,
`ifdef PCF8576D
    parameter int Segs = 40
`else
    parameter int Segs = 32
`endif
) (
    `include "socket_ports.svh"
);
  localparam int OscillatorHz = 1850;  // Rev. 5, Table 20
  localparam int ResetPs = 1_000_000_000;  // Rev. 5, 7.2

  logic clk_free, por_n, osc, sync, clk, rst, sdio, ce, sda, scl, sync_open;
  logic osc_en, sda_oe, clk_out, clk_oe, sync_oe;
  logic [17:0] regs;

  assign {clk_free, por_n, osc, sync, clk, rst, sdio, ce, sda, scl} = inputs_i;
  assign sync_open = straps_i[6];
  assign enables_o = {sync_oe && !sync_open, clk_oe, 3'd0, sda_oe, 1'b0};
  assign levels_o = {1'b0, clk_out, 5'd0};
  assign osc_hz_o = osc_en ? OscillatorHz : 0;
  assign por_ps_o = ResetPs;
  assign obs_regs_o = 32'(regs);
  wire unused = &{clk_free, rst, sdio, ce, straps_i[7], straps_i[5], obs_row_i[5:2]};

  `DESIGN u_design (
`ifndef PINS_ONLY
      .obs_regs_o(regs),
      .obs_row_i (obs_row_i[1:0]),
      .obs_ram_o,
`endif
`ifndef PCF8576D
      .wrap32_i  (straps_i[5]),
`endif
      .por_ni    (por_n),
      .osc_i     (osc),
      .osc_en_o  (osc_en),
      .a_i       (straps_i[2:0]),
      .sa0_i     (straps_i[3]),
      .osc_ext_i (straps_i[4]),
      .scl_i     (scl),
      .sda_i     (sda),
      .sda_oe_o  (sda_oe),
      .clk_i     (clk),
      .clk_o     (clk_out),
      .clk_oe_o  (clk_oe),
      .sync_ni   (sync || sync_open),
      .sync_oe_o (sync_oe),
      .com_o,
      .seg_o
  );
endmodule

// Wires a PCF8553 to the lockstep harness.
module pcf8553_socket #(
    parameter int Coms = 4,
    parameter int Segs = 40
) (
    `include "socket_ports.svh"
);
  logic clk_free, por_n, osc, sync, clk, rst, sdio, ce, sda, scl, ifs;
  logic osc_en, sda_oe, sdio_out, sdio_oe, clk_out, clk_oe;
  logic [10:0] osc_hz;
  logic [16:0] regs;

  assign {clk_free, por_n, osc, sync, clk, rst, sdio, ce, sda, scl} = inputs_i;
  assign ifs = straps_i[2];
  assign enables_o = {1'b0, clk_oe, 1'b0, sdio_oe, 1'b0, sda_oe, 1'b0};
  assign levels_o = {1'b0, clk_out, 1'b0, sdio_out, 3'd0};
  assign osc_hz_o = osc_en ? 32'(osc_hz) : 0;
  assign por_ps_o = 0;
  assign obs_regs_o = 32'(regs);
  wire unused = &{sync, straps_i[7:6], obs_row_i[5:2]};

  // The pad sees its own driver at once. Otherwise a byte that sets both OSC and COE would let the
  // wire's old level through, as an edge that lasts no time.
  logic clk_pad;
  assign clk_pad = clk_oe && clk_free ? clk_out : clk;

  `DESIGN u_design (
`ifndef PINS_ONLY
      .obs_regs_o (regs),
      .obs_row_i  (obs_row_i[1:0]),
      .obs_ram_o,
`endif
      .por_ni     (por_n),
      .osc_i      (osc),
      .osc_en_o   (osc_en),
      .osc_hz_o   (osc_hz),
      .a_i        (straps_i[1:0]),
      .ifs_i      (ifs),
      .pore_i     (straps_i[3]),
      .rev3_i     (straps_i[4]),
      .slow_ramp_i(straps_i[5]),
      .rst_ni     (rst),
      .scl_i      (scl),
      .sda_ce_i   (ifs ? ce : sda),
      .sda_oe_o   (sda_oe),
      .sdio_i     (sdio),
      .sdio_o     (sdio_out),
      .sdio_oe_o  (sdio_oe),
      .clk_i      (clk_pad),
      .clk_o      (clk_out),
      .clk_oe_o   (clk_oe),
      .com_o,
      .seg_o
  );
endmodule

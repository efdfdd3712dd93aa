// PCF8558: a driver for 40 x 101 dots on I2C. docs/rtl.md describes the ports.
module pcf8558 (
    // The analogue parts.
    input  logic         por_ni,
    input  logic         osc_i,
    output logic         osc_en_o,
    // Straps.
    input  logic         sa0_i,
    input  logic         osc_ext_i,
    // Pins.
    input  logic         scl_i,
    input  logic         sda_i,
    output logic         sda_oe_o,
    input  logic         clk_i,
    output logic [119:0] com_o,
    output logic [302:0] seg_o,
    // Observation.
    output logic [ 13:0] obs_regs_o,
    input  logic [  5:0] obs_row_i,
    output logic [100:0] obs_ram_o
);
  localparam logic [5:0] TargetAddress = 6'b011110;

  logic scan_clk;
  assign scan_clk = osc_ext_i ? clk_i : osc_i;

  // "Reset function": an external clock has to give two pulses before the chip answers.
  logic [1:0] pulses_q;
  logic awake;
  always_ff @(posedge clk_i or negedge por_ni) begin
    if (!por_ni) pulses_q <= 2'b00;
    else pulses_q <= {pulses_q[0], 1'b1};
  end
  assign awake = !osc_ext_i || pulses_q[1];

  logic [7:0] bus_byte;
  logic address, data;
  logic [3:0] unused_bit;
  logic unused_cut;

  lcd_i2c_receiver u_receiver (
      .rst_ni   (por_ni),
      .scl_i,
      .sda_i,
      .sda_oe_o,
      .byte_o   (bus_byte),
      .address_o(address),
      .data_o   (data),
      .ack_i    (data || (awake && bus_byte == {TargetAddress, sa0_i, 1'b0})),
      .bit_o    (unused_bit),
      .cut_o    (unused_cut)
  );

  logic e, d, pd, v;
  logic [2:0] y;
  logic [6:0] x;
  logic [5:0] row;
  logic [100:0] stored, shown;

  pcf8558_memory u_memory (
      .scl_i,
      .rst_ni      (por_ni),
      .byte_i      (bus_byte),
      .address_i   (address),
      .data_i      (data),
      .e_o         (e),
      .d_o         (d),
      .pd_o        (pd),
      .v_o         (v),
      .y_o         (y),
      .x_o         (x),
      .row_i       (row),
      .pixels_o    (stored),
      .obs_row_i,
      .obs_pixels_o(obs_ram_o)
  );

  assign obs_regs_o = {x, e, d, pd, v, y};
  assign osc_en_o   = !pd && !osc_ext_i;

  always_comb begin
    case ({e, d})  // Table 2
      2'b00:   shown = '0;
      2'b10:   shown = '1;
      2'b01:   shown = ~stored;
      default: shown = stored;
    endcase
  end

  pcf8558_scan u_scan (
      .clk_i   (scan_clk),
      .rst_ni  (!pd),
      .row_o   (row),
      .pixels_i(shown),
      .com_o,
      .seg_o
  );
endmodule

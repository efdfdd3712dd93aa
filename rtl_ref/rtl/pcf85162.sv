// PCF85162: a 32 x 4 segment driver on I2C. With Segs = 40 it is the PCF8576D.
// docs/rtl.md describes the ports.
module pcf85162 #(
    parameter int Segs = 32
) (
    // The analogue parts.
    input  logic              por_ni,
    input  logic              osc_i,
    output logic              osc_en_o,
    // Straps and variants.
    input  logic              sa0_i,
    input  logic [       2:0] a_i,
    input  logic              osc_ext_i,
    input  logic              wrap32_i,
    // Pins.
    input  logic              scl_i,
    input  logic              sda_i,
    output logic              sda_oe_o,
    input  logic              clk_i,
    output logic              clk_o,
    output logic              clk_oe_o,
    input  logic              sync_ni,
    output logic              sync_oe_o,
    output logic [      11:0] com_o,
    output logic [3*Segs-1:0] seg_o,
    // Observation.
    output logic [      17:0] obs_regs_o,
    input  logic [       1:0] obs_row_i,
    output logic [  Segs-1:0] obs_ram_o
);
  localparam logic [5:0] TargetAddress = 6'b011100;  // Rev. 5, Table 17

  logic [7:0] bus_byte;
  logic address, data, data_ack;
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
      .ack_i    (address ? bus_byte == {TargetAddress, sa0_i, 1'b0} : data_ack),
      .bit_o    (unused_bit),
      .cut_o    (unused_cut)
  );

  logic store, store_spill, e, b, input_bank, output_bank, ab;
  logic [1:0] m, bf;
  logic [2:0] subaddress;
  logic [5:0] pointer;

  pcf85162_commands #(
      .Segs(Segs)
  ) u_commands (
      .scl_i,
      .rst_ni       (por_ni),
      .a_i,
      .wrap_i       (wrap32_i ? 6'd32 : 6'd40),
      .byte_i       (bus_byte),
      .address_i    (address),
      .data_i       (data),
      .ack_o        (data_ack),
      .store_o      (store),
      .store_spill_o(store_spill),
      .pointer_o    (pointer),
      .subaddress_o (subaddress),
      .mode_o       ({e, b, m}),
      .banks_o      ({input_bank, output_bank}),
      .blink_o      ({ab, bf})
  );

  assign obs_regs_o = {pointer, subaddress, e, b, m, input_bank, output_bank, ab, bf};

  logic [1:0] last_line, line, row;
  logic blink, has_banks, alternate;
  logic [Segs-1:0] pixels;
  assign last_line = m - 2'd1;  // Table 7
  assign has_banks = !last_line[1];
  assign alternate = ab && has_banks;  // Table 11, notes 2 and 3
  assign row = has_banks ? {output_bank ^ (alternate && blink), line[0]} : line;

  pcf85162_ram #(
      .Segs(Segs)
  ) u_ram (
      .scl_i,
      .store_i      (store),
      .store_spill_i(store_spill),
      .wrap32_i,
      .pointer_i    (pointer),
      .last_line_i  (last_line),
      .bank_i       (input_bank),
      .byte_i       (bus_byte),
      .row_i        (row),
      .pixels_o     (pixels),
      .obs_row_i,
      .obs_pixels_o (obs_ram_o)
  );

  logic scan_clk, advance, to_last, second_slot;
  assign osc_en_o = por_ni && !osc_ext_i;
  assign clk_o = osc_i;
  assign clk_oe_o = !osc_ext_i;
  assign scan_clk = osc_ext_i ? clk_i : osc_i;

  pcf85162_timing u_timing (
      .clk_i        (scan_clk),
      .rst_ni       (por_ni),
      .last_line_i  (last_line),
      .line_i       (line),
      .sync_ni,
      .sync_oe_o,
      .advance_o    (advance),
      .to_last_o    (to_last),
      .second_slot_o(second_slot)
  );

  // Table 12: a blink period of 768, 1536 or 3072 clocks is twice 16, 32 or 64 frames.
  lcd_line_sequencer u_sequencer (
      .clk_i         (scan_clk),
      .rst_ni        (por_ni),
      .advance_i     (advance),
      .to_last_i     (to_last),
      .last_line_i   (last_line),
      .blink_frames_i(bf == 2'd0 ? 8'd0 : 8'd8 << bf),
      .line_o        (line),
      .blink_o       (blink)
  );

  lcd_segment_outputs #(
      .Segs    (Segs),
      .OffLevel(lcd_pkg::LevelVlcd)
  ) u_outputs (
      .clk_i      (scan_clk),
      .rst_ni     (por_ni),
      .advance_i  (advance),
      .shown_i    (e && (alternate || !blink)),
      .line_i     (line),
      .last_line_i(last_line),
      .half_bias_i(b),
      .pixels_i   (pixels),
      .enable_i   (e),
      .inverted_i (second_slot),
      .com_o,
      .seg_o
  );
endmodule

// A 3-wire SPI target, mode 0 or 3 (PCF8553 rev. 5, 10.2). Its only clocks are SCL and CE.
//
// address_o, data_o and sent_o say what the coming rising edge of SCL completes.
module lcd_spi_target (
    input  logic       rst_ni,
    input  logic       ce_ni,
    input  logic       scl_i,
    input  logic       sdio_i,
    output logic       sdio_o,
    output logic       sdio_oe_o,
    input  logic       awake_i,    // Otherwise the frame is ignored.
    output logic [7:0] byte_o,
    output logic       address_o,
    output logic       data_o,
    output logic       sent_o,
    input  logic [7:0] data_i      // Fetched as its first bit appears.
);
  localparam logic [2:0] LastBit = 3'd7;

  typedef enum logic [1:0] {
    Address,
    Write,
    Read,
    Ignore
  } state_e;

  state_e state_q;
  logic [2:0] bit_q;
  logic [6:0] received_q;
  logic [7:0] sending_q;
  logic armed_q, selected;

  // A frame needs a falling edge of CE: the pin must not be wired low (Table 14).
  always_ff @(negedge ce_ni or negedge rst_ni) begin
    if (!rst_ni) armed_q <= 1'b0;
    else armed_q <= 1'b1;
  end
  assign selected = armed_q && !ce_ni;

  assign byte_o = {received_q, sdio_i};
  assign address_o = bit_q == LastBit && state_q == Address && awake_i;
  assign data_o = bit_q == LastBit && state_q == Write;
  assign sent_o = bit_q == LastBit && state_q == Read;

  always_ff @(posedge scl_i or negedge selected) begin
    if (!selected) begin
      state_q <= Address;
      bit_q   <= 3'd0;
    end else begin
      bit_q <= bit_q + 3'd1;
      if (bit_q == LastBit && state_q == Address) begin
        if (!awake_i) state_q <= Ignore;
        else state_q <= byte_o[7] ? Read : Write;
      end
    end
  end

  always_ff @(posedge scl_i) received_q <= byte_o[6:0];

  always_ff @(negedge scl_i or negedge selected) begin
    if (!selected) sdio_oe_o <= 1'b0;
    else sdio_oe_o <= state_q == Read;
  end

  always_ff @(negedge scl_i) sending_q <= bit_q == 3'd0 ? data_i : sending_q << 1;
  assign sdio_o = sending_q[7];
endmodule

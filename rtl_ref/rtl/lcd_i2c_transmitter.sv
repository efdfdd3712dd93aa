// The read half of an I2C target. It follows the bit count of an lcd_i2c_receiver.
module lcd_i2c_transmitter (
    input  logic       rst_ni,
    input  logic       scl_i,
    input  logic [3:0] bit_i,
    input  logic       cut_i,
    input  logic       begin_i,   // The coming falling edge acknowledges a read address.
    input  logic       nack_i,    // SDA at the last rising edge.
    input  logic [7:0] data_i,    // Fetched as its first bit appears.
    output logic       sda_oe_o,
    output logic       sent_o     // The coming rising edge is a byte's eighth.
);
  localparam logic [3:0] LastBit = 4'd7;
  localparam logic [3:0] AckBit = 4'd8;

  logic reading_q, reading_d;
  logic [6:0] rest_q;
  logic [7:0] bits;

  // The chip's own acknowledge of the address counts as the controller's.
  assign reading_d = begin_i || (reading_q && !cut_i && !(bit_i == AckBit && nack_i));
  assign bits = bit_i == AckBit ? data_i : {rest_q, 1'b1};
  assign sent_o = reading_q && bit_i == LastBit;

  always_ff @(negedge scl_i or negedge rst_ni) begin
    if (!rst_ni) begin
      reading_q <= 1'b0;
      sda_oe_o  <= 1'b0;
    end else begin
      reading_q <= reading_d;
      sda_oe_o  <= reading_q && reading_d && !bits[7];
    end
  end

  always_ff @(negedge scl_i) rest_q <= bits[6:0];
endmodule

// An I2C target that receives. Its only clocks are SCL and SDA, after the pads' spike filters.
//
// address_o and data_o say that byte_o acts at the coming falling edge of SCL, so the chip clocks
// its registers on that edge too. It answers on ack_i before it.
module lcd_i2c_receiver (
    input  logic       rst_ni,
    input  logic       scl_i,
    input  logic       sda_i,
    output logic       sda_oe_o,   // Pull SDA low.
    output logic [7:0] byte_o,
    output logic       address_o,
    output logic       data_o,
    input  logic       ack_i,
    // For lcd_i2c_transmitter.
    output logic [3:0] bit_o,      // The clock of the byte, from 0; 8 is the acknowledge.
    output logic       cut_o       // A START or STOP has come since SCL last fell.
);
  localparam logic [3:0] LastBit = 4'd7;
  localparam logic [3:0] AckBit = 4'd8;

  typedef enum logic [1:0] {
    Idle,
    Address,
    Data
  } state_e;

  state_e state_q;
  logic [3:0] bit_q;

  // Each flag is set by one edge and cleared by another, so it is the difference of two flip-flops.
  logic started_q, stopped_q, fresh_set_q, fresh_clear_q;
  logic busy, fresh;
  assign busy  = started_q != stopped_q;
  assign fresh = fresh_set_q != fresh_clear_q;

  // SCL and SDA are each both a clock and the other's data.
  // verilator lint_off SYNCASYNCNET
  always_ff @(negedge sda_i or negedge rst_ni) begin
    if (!rst_ni) begin
      started_q   <= 1'b0;
      fresh_set_q <= 1'b0;
    end else if (scl_i) begin
      started_q   <= !stopped_q;
      fresh_set_q <= !fresh_clear_q;
    end
  end

  always_ff @(posedge sda_i or negedge rst_ni) begin
    if (!rst_ni) stopped_q <= 1'b0;
    else if (scl_i) stopped_q <= started_q;
  end

  always_ff @(posedge scl_i) byte_o <= {byte_o[6:0], sda_i};
  // verilator lint_on SYNCASYNCNET

  assign bit_o = bit_q;
  assign cut_o = fresh || !busy;
  assign address_o = !cut_o && bit_q == LastBit && state_q == Address;
  assign data_o = !cut_o && bit_q == LastBit && state_q == Data;

  always_ff @(negedge scl_i or negedge rst_ni) begin
    if (!rst_ni) begin
      fresh_clear_q <= 1'b0;
      sda_oe_o <= 1'b0;
    end else begin
      fresh_clear_q <= fresh_set_q;
      sda_oe_o <= (address_o || data_o) && ack_i;
    end
  end

  // These need no reset: until a START, cut_o hides them.
  always_ff @(negedge scl_i) begin
    bit_q <= fresh || bit_q == AckBit ? 4'd0 : bit_q + 4'd1;
    if (fresh) state_q <= Address;
    else if (address_o) state_q <= ack_i && !byte_o[0] ? Data : Idle;
  end
endmodule

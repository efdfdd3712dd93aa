// A small I2C controller: START, some bytes, STOP, once after reset. A bit takes four clocks.
module i2c_writer #(
    parameter int Bytes = 1
) (
    input  logic               clk_i,
    input  logic               rst_ni,
    input  logic [8*Bytes-1:0] bytes_i,  // The first at the top.
    output logic               scl_o,
    output logic               sda_o,    // 0 pulls it low.
    input  logic               sda_i,
    output logic               done_o,
    output logic               nack_o
);
  localparam logic [3:0] AckBit = 4'd8;

  typedef enum logic [1:0] {
    Start,
    Send,
    Stop,
    Done
  } state_e;

  state_e state_q;
  logic [1:0] quarter_q;
  logic [3:0] bit_q;
  logic [7:0] left_q;  // Bytes after this one.
  logic [7:0] data;

  assign data   = bytes_i[8*left_q+:8];
  assign done_o = state_q == Done;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      state_q <= Start;
      {quarter_q, bit_q, left_q} <= {2'd0, 4'd0, 8'(Bytes - 1)};
      {scl_o, sda_o, nack_o} <= 3'b110;
    end else begin
      quarter_q <= quarter_q + 2'd1;
      case (state_q)
        Start: begin
          if (quarter_q == 2'd2) sda_o <= 1'b0;
          if (quarter_q == 2'd3) state_q <= Send;
        end
        Send: begin
          scl_o <= quarter_q[1];
          if (quarter_q == 2'd1) sda_o <= bit_q == AckBit || data[~bit_q[2:0]];
          if (quarter_q == 2'd3) bit_q <= bit_q == AckBit ? 4'd0 : bit_q + 4'd1;
          if (quarter_q == 2'd3 && bit_q == AckBit) begin
            nack_o <= sda_i;
            left_q <= left_q - 8'd1;
            if (sda_i || left_q == 8'd0) state_q <= Stop;
          end
        end
        Stop: begin
          scl_o <= quarter_q[1];
          if (quarter_q == 2'd1) sda_o <= 1'b0;
          if (quarter_q == 2'd3) state_q <= Done;
        end
        default: sda_o <= 1'b1;
      endcase
    end
  end
endmodule

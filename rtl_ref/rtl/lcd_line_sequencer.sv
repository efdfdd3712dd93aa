// Which backplane of a segment driver comes next, and whether in the second half of a blink.
// The outputs describe the line that begins at the coming clock edge, if advance_i is set.
module lcd_line_sequencer (
    input  logic       clk_i,
    input  logic       rst_ni,
    input  logic       advance_i,
    input  logic       to_last_i,       // Begin the last line instead of the next.
    input  logic [1:0] last_line_i,     // nMUX - 1
    input  logic [7:0] blink_frames_i,  // Half a blink period, or 0 for no blinking.
    output logic [1:0] line_o,
    output logic       blink_o
);
  logic [1:0] line_q;
  logic [7:0] frames_q, frames_d;
  logic second_half_q, second_half_d;

  always_comb begin
    if (to_last_i) line_o = last_line_i;
    else if (line_q < last_line_i) line_o = line_q + 2'd1;
    else line_o = 2'd0;
  end

  always_comb begin
    frames_d = frames_q;
    second_half_d = second_half_q;
    if (line_o == 2'd0) begin
      if (blink_frames_i == 8'd0) begin
        frames_d = 8'd0;
        second_half_d = 1'b0;
      end else if (frames_q >= blink_frames_i) begin
        frames_d = 8'd1;
        second_half_d = !second_half_q;
      end else begin
        frames_d = frames_q + 8'd1;
      end
    end
  end
  assign blink_o = second_half_d && blink_frames_i != 8'd0;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      line_q <= 2'd3;  // So that line 0 is next in every mode.
      frames_q <= 8'd0;
      second_half_q <= 1'b0;
    end else if (advance_i) begin
      line_q <= line_o;
      frames_q <= frames_d;
      second_half_q <= second_half_d;
    end
  end
endmodule

// Divides the PCF85162's frame of 24 clocks into lines and slots, and keeps a cascade in step
// (rev. 5, 7.4.3 and 14.1).
module pcf85162_timing (
    input  logic       clk_i,
    input  logic       rst_ni,
    input  logic [1:0] last_line_i,
    input  logic [1:0] line_i,         // The one that would begin.
    input  logic       sync_ni,
    output logic       sync_oe_o,
    output logic       advance_o,      // The coming clock edge begins a line,
    output logic       to_last_o,      // and that is the last one, because of SYNC.
    output logic       second_slot_o
);
  logic heard_q, obeyed_q;
  assign to_last_o = heard_q != obeyed_q;

  always_ff @(negedge sync_ni or negedge rst_ni) begin
    if (!rst_ni) heard_q <= 1'b0;
    else if (!sync_oe_o) heard_q <= !obeyed_q;
  end

  logic [3:0] slot_clocks, slot_clocks_q;
  always_comb begin
    case (last_line_i)
      2'd0: slot_clocks = 4'd12;
      2'd1: slot_clocks = 4'd6;
      2'd2: slot_clocks = 4'd4;
      default: slot_clocks = 4'd3;
    endcase
  end

  logic [4:0] left_q;  // Clocks of this line, after the present one.
  assign advance_o = to_last_o || left_q == 5'd0;
  assign second_slot_o = left_q < {1'b0, slot_clocks_q};

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      obeyed_q <= 1'b0;
      left_q <= 5'd0;
      sync_oe_o <= 1'b0;
    end else begin
      obeyed_q <= heard_q;
      // SYNC came in the line's first clock, so this one is its second.
      if (to_last_o) left_q <= {slot_clocks, 1'b0} - 5'd2;
      else if (advance_o) left_q <= {slot_clocks, 1'b0} - 5'd1;
      else left_q <= left_q - 5'd1;
      sync_oe_o <= advance_o && !to_last_o && line_i == last_line_i;
    end
  end

  always_ff @(posedge clk_i) begin
    if (advance_o) slot_clocks_q <= slot_clocks;
  end
endmodule

// The display register and the COM and SEG drivers of a segment driver
// (PCF8553 rev. 5, Figures 10 to 14 and 8.3.1).
module lcd_segment_outputs #(
    parameter int Segs = 40,
    parameter logic [lcd_pkg::LevelBits-1:0] OffLevel = lcd_pkg::LevelVss
) (
    input  logic                               clk_i,
    input  logic                               rst_ni,
    // Latched as a line begins.
    input  logic                               advance_i,
    input  logic                               shown_i,
    input  logic [                        1:0] line_i,
    input  logic [                        1:0] last_line_i,
    input  logic                               half_bias_i,
    input  logic [                   Segs-1:0] pixels_i,
    // These act at once.
    input  logic                               enable_i,
    input  logic                               inverted_i,   // The second level of each pair.
    output logic [   4*lcd_pkg::LevelBits-1:0] com_o,
    output logic [Segs*lcd_pkg::LevelBits-1:0] seg_o
);
  localparam int Bits = lcd_pkg::LevelBits;

  logic shown_q, half_bias_q;
  logic [1:0] line_q, last_line_q;
  logic [Segs-1:0] pixels_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) shown_q <= 1'b0;
    else if (advance_i) shown_q <= shown_i;
  end

  always_ff @(posedge clk_i) begin
    if (advance_i) begin
      line_q <= line_i;
      last_line_q <= last_line_i;
      half_bias_q <= half_bias_i;
      pixels_q <= pixels_i;
    end
  end

  logic [Bits-1:0] com_selected, com_other, seg_on, seg_off;
  always_comb begin
    com_selected = inverted_i ? lcd_pkg::LevelVlcd : lcd_pkg::LevelVss;
    seg_on = inverted_i ? lcd_pkg::LevelVss : lcd_pkg::LevelVlcd;
    if (half_bias_q || last_line_q == 2'd0) begin
      com_other = lcd_pkg::LevelHalf;
      seg_off   = com_selected;
    end else begin
      com_other = inverted_i ? lcd_pkg::LevelThird : lcd_pkg::LevelTwoThirds;
      seg_off   = inverted_i ? lcd_pkg::LevelTwoThirds : lcd_pkg::LevelThird;
    end
    if (!(shown_q && enable_i)) begin
      com_selected = OffLevel;
      com_other = OffLevel;
      seg_on = OffLevel;
      seg_off = OffLevel;
    end
  end

  // Spare backplanes repeat the used ones.
  logic [3:0] selected;
  always_comb begin
    case (last_line_q)
      2'd0: selected = 4'b1111;
      2'd1: selected = line_q[0] ? 4'b1010 : 4'b0101;
      2'd2: selected = line_q[0] ? 4'b1010 : 4'b0001 << line_q;
      default: selected = 4'b0001 << line_q;
    endcase
  end

  for (genvar com = 0; com < 4; com++) begin : gen_com
    assign com_o[com*Bits+:Bits] = selected[com] ? com_selected : com_other;
  end
  for (genvar seg = 0; seg < Segs; seg++) begin : gen_seg
    assign seg_o[seg*Bits+:Bits] = pixels_q[seg] ? seg_on : seg_off;
  end
endmodule

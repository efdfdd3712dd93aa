// The PCF8558's timing generator, and its row and column drivers.
module pcf8558_scan (
    input  logic         clk_i,
    input  logic         rst_ni,
    output logic [  5:0] row_o,     // The one that begins next,
    input  logic [100:0] pixels_i,  // and its dots.
    output logic [119:0] com_o,
    output logic [302:0] seg_o
);
  localparam int Bits = lcd_pkg::LevelBits;
  localparam int Rows = 40;
  localparam int Columns = 101;
  localparam logic [5:0] LastRow = 6'(Rows - 1);

  // Row r starts at clock floor(3072 r / 40): every fifth row has 76 clocks, the others 77.
  localparam logic [6:0] ShortRow = 7'd76;
  localparam logic [2:0] LastOfFive = 3'd4;

  logic [6:0] left_q;  // Clocks of this row, after the present one.
  logic [5:0] row_q;
  logic [2:0] of_five_q;
  logic running_q, odd_frame_q;
  logic [Columns-1:0] pixels_q;

  assign row_o = row_q == LastRow ? 6'd0 : row_q + 6'd1;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      running_q <= 1'b0;
      left_q <= 7'd0;
      row_q <= LastRow;
      of_five_q <= LastOfFive;
      odd_frame_q <= 1'b1;
    end else if (left_q != 7'd0) begin
      left_q <= left_q - 7'd1;
    end else begin
      running_q <= 1'b1;
      left_q <= of_five_q == LastOfFive ? ShortRow - 7'd1 : ShortRow;
      row_q <= row_o;
      of_five_q <= of_five_q == LastOfFive ? 3'd0 : of_five_q + 3'd1;
      if (row_q == LastRow) odd_frame_q <= !odd_frame_q;
    end
  end

  always_ff @(posedge clk_i) begin
    if (left_q == 7'd0) pixels_q <= pixels_i;
  end

  logic [Bits-1:0] row_selected, row_other, column_on, column_off;
  always_comb begin
    if (!running_q) begin
      {row_selected, row_other, column_on, column_off} = {4{lcd_pkg::DotVdd}};
    end else if (odd_frame_q) begin
      {row_selected, row_other} = {lcd_pkg::DotVdd, lcd_pkg::DotV5};
      {column_on, column_off}   = {lcd_pkg::DotVlcd, lcd_pkg::DotV4};
    end else begin
      {row_selected, row_other} = {lcd_pkg::DotVlcd, lcd_pkg::DotV2};
      {column_on, column_off}   = {lcd_pkg::DotVdd, lcd_pkg::DotV3};
    end
  end

  for (genvar row = 0; row < Rows; row++) begin : gen_row
    assign com_o[row*Bits+:Bits] = row_q == 6'(row) ? row_selected : row_other;
  end
  for (genvar column = 0; column < Columns; column++) begin : gen_column
    assign seg_o[column*Bits+:Bits] = pixels_q[column] ? column_on : column_off;
  end
endmodule

// Puts four decimal digits on a static glass, through a PCF8553 at address 38h.
// Digit n has its strokes A to G on SEG 8n to 8n + 6.
module number_display (
    input  logic        clk_i,
    input  logic        rst_ni,
    input  logic [15:0] bcd_i,
    output logic        scl_o,
    output logic        sda_o,
    input  logic        sda_i,
    output logic        done_o,
    output logic        nack_o
);
  // The address; register 02h; static drive and display on; no blinking. The data follows.
  localparam logic [31:0] Header = 32'h70_02_0D_00;
  localparam logic [7:0] Strokes[10] = '{
      8'h3F, 8'h06, 8'h5B, 8'h4F, 8'h66, 8'h6D, 8'h7D, 8'h07, 8'h7F, 8'h6F
  };

  logic [31:0] digits;
  for (genvar n = 0; n < 4; n++) begin : gen_digit
    assign digits[8*n+:8] = Strokes[bcd_i[4*n+:4]];
  end

  i2c_writer #(
      .Bytes(8)
  ) u_writer (
      .bytes_i({Header, digits}),
      .*
  );
endmodule

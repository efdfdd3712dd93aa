// What the reference chips share: the level codes of their LCD outputs.
package lcd_pkg;
  // Each chip uses only its own ladder.
  // verilator lint_off UNUSEDPARAM
  localparam int LevelBits = 3;

  // The segment drivers, as fractions of VLCD.
  localparam logic [LevelBits-1:0] LevelVss = 3'd0;
  localparam logic [LevelBits-1:0] LevelThird = 3'd1;
  localparam logic [LevelBits-1:0] LevelHalf = 3'd2;
  localparam logic [LevelBits-1:0] LevelTwoThirds = 3'd3;
  localparam logic [LevelBits-1:0] LevelVlcd = 3'd4;

  // The PCF8558, upwards from its negative supply (Table 1).
  localparam logic [LevelBits-1:0] DotVlcd = 3'd0;
  localparam logic [LevelBits-1:0] DotV5 = 3'd1;
  localparam logic [LevelBits-1:0] DotV4 = 3'd2;
  localparam logic [LevelBits-1:0] DotV3 = 3'd3;
  localparam logic [LevelBits-1:0] DotV2 = 3'd4;
  localparam logic [LevelBits-1:0] DotVdd = 3'd5;
  // verilator lint_on UNUSEDPARAM
endpackage

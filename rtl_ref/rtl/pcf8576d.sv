// PCF8576D: the PCF85162 with 40 columns. docs/rtl.md describes the ports.
module pcf8576d (
    // The analogue parts.
    input  logic         por_ni,
    input  logic         osc_i,
    output logic         osc_en_o,
    // Straps.
    input  logic         sa0_i,
    input  logic [  2:0] a_i,
    input  logic         osc_ext_i,
    // Pins.
    input  logic         scl_i,
    input  logic         sda_i,
    output logic         sda_oe_o,
    input  logic         clk_i,
    output logic         clk_o,
    output logic         clk_oe_o,
    input  logic         sync_ni,
    output logic         sync_oe_o,
    output logic [ 11:0] com_o,
    output logic [119:0] seg_o,
    // Observation.
    output logic [ 17:0] obs_regs_o,
    input  logic [  1:0] obs_row_i,
    output logic [ 39:0] obs_ram_o
);
  pcf85162 #(
      .Segs(40)
  ) u_core (
      .wrap32_i(1'b0),
      .*
  );
endmodule

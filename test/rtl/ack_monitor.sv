// Bound into the DPI-C example: says when the LCD, by itself, first moves SDA.
module ack_monitor (
    input logic scl_i,
    input logic sda_out_i,
    input logic sda_i
);
  timeunit 1ps; timeprecision 1ps;

  time fell;
  always @(negedge scl_i) fell <= $time;

  initial begin
    do @(negedge sda_i); while (!sda_out_i);
    $display("acknowledge after %0d ps", $time - fell);
  end
endmodule

bind number_tb ack_monitor u_monitor (
    .scl_i(scl),
    .sda_out_i(sda_out),
    .sda_i(sda)
);

// A test bench as people write them, with an active-high reset and a system clock of its own.
`timescale 1ns / 1ps

module controller (inout scl, inout sda, input clk, input rst);
  reg scl_oe, sda_oe;
  reg [7:0] shift;
  real volts = 3.3;
  assign scl = scl_oe ? 1'b0 : 1'bz;
  assign sda = sda_oe ? 1'b0 : 1'bz;

  task automatic pulse(input value);
    #300 sda_oe = !value;
    #1100 scl_oe = 0;
    #1100 scl_oe = 1;
  endtask

  // The ninth pulse stands for the chip's acknowledge.
  task automatic send(input [7:0] value);
    for (integer i = 7; i >= 0; i--) pulse(value[i]);
    pulse(0);
    shift = value;
    volts = volts + 0.1;
  endtask

  initial begin
    #500 {scl_oe, sda_oe} = 0;
    #2000 sda_oe = 1;
    #1000 scl_oe = 1;
    send(8'h70);
    send(8'h02);
    send(8'h01);
    send(8'h00);
    send(8'h81);
    #1400 scl_oe = 0;
    #1000 sda_oe = 0;
    #1000 $finish;
  end
endmodule

module bench;
  wire i2c_scl, i2c_sda;
  reg clk = 0, rst = 1;
  always #10 clk = !clk;
  controller dut (i2c_scl, i2c_sda, clk, rst);

  initial begin
    $dumpfile("bench.vcd");
    $dumpvars;
    #100 rst = 0;
  end
endmodule

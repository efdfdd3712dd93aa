// The PCF8553's address pointer and registers (rev. 5, Table 4).
module pcf8553_registers (
    input  logic         clk_i,
    input  logic         por_ni,            // Even when PORE keeps it out of rst_ni.
    input  logic         rst_ni,
    input  logic [  7:0] byte_i,
    input  logic         point_i,
    input  logic         write_i,
    input  logic         step_i,
    input  logic         early_step_i,      // Step at the coming falling edge of clk_i.
    output logic [  7:0] data_o,
    output logic [  4:0] pointer_o,
    output logic [  3:0] device_ctrl_o,
    output logic [  4:0] display_ctrl_1_o,
    output logic [  2:0] display_ctrl_2_o,
    output logic [159:0] pixels_o           // 40 bits for each COM.
);
  localparam logic [4:0] SoftwareReset = 5'h00;
  localparam logic [4:0] DeviceCtrl = 5'h01;
  localparam logic [4:0] DisplayCtrl1 = 5'h02;
  localparam logic [4:0] DisplayCtrl2 = 5'h03;
  localparam logic [4:0] FirstData = 5'h04;
  localparam logic [4:0] PastEnd = 5'h18;
  localparam int DataBytes = 20;
  localparam logic [7:0] ResetCommand = 8'h2C;
  localparam logic [3:0] DeviceCtrlDefault = 4'h4;

  logic [4:0] pointer_q, pointer, following;
  logic stepped_q, soft_reset;

  // Without power-on reset the flip-flops may wake up above the end.
  assign pointer = pointer_q > PastEnd ? PastEnd : pointer_q;
  assign following = pointer == PastEnd ? PastEnd : pointer + 5'd1;
  assign soft_reset = write_i && pointer == SoftwareReset && byte_i == ResetCommand;

  // An I2C read steps the pointer half a clock before pointer_q can follow.
  logic step_rst_n;
  assign step_rst_n = por_ni && rst_ni;
  always_ff @(negedge clk_i or negedge step_rst_n) begin
    if (!step_rst_n) stepped_q <= 1'b0;
    else stepped_q <= early_step_i;
  end
  assign pointer_o = stepped_q && !clk_i ? following : pointer;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) pointer_q <= 5'd0;
    else if (soft_reset) pointer_q <= 5'd0;
    else if (point_i) pointer_q <= byte_i > {3'd0, PastEnd} ? PastEnd : byte_i[4:0];
    else if (write_i || step_i || stepped_q) pointer_q <= following;
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      device_ctrl_o <= DeviceCtrlDefault;
      display_ctrl_1_o <= '0;
      display_ctrl_2_o <= '0;
      pixels_o <= '0;
    end else if (soft_reset) begin
      device_ctrl_o <= DeviceCtrlDefault;
      display_ctrl_1_o <= '0;
      display_ctrl_2_o <= '0;
      pixels_o <= '0;
    end else if (write_i) begin
      if (pointer == DeviceCtrl) device_ctrl_o <= byte_i[3:0];
      if (pointer == DisplayCtrl1) display_ctrl_1_o <= byte_i[4:0];
      if (pointer == DisplayCtrl2) display_ctrl_2_o <= byte_i[2:0];
      for (int n = 0; n < DataBytes; n++) begin
        if (pointer == FirstData + 5'(n)) pixels_o[8*n+:8] <= byte_i;
      end
    end
  end

  logic [4:0] data_index;
  assign data_index = pointer - FirstData;

  always_comb begin
    case (pointer)
      SoftwareReset, PastEnd: data_o = 8'h00;
      DeviceCtrl: data_o = {4'd0, device_ctrl_o};
      DisplayCtrl1: data_o = {3'd0, display_ctrl_1_o};
      DisplayCtrl2: data_o = {5'd0, display_ctrl_2_o};
      default: data_o = pixels_o[{data_index, 3'd0}+:8];
    endcase
  end
endmodule

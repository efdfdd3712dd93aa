// The PCF8558's command register, address counter and display RAM. Only PD has a reset.
// Everything acts at the falling edge of SCL.
module pcf8558_memory (
    input  logic         scl_i,
    input  logic         rst_ni,
    input  logic [  7:0] byte_i,
    input  logic         address_i,
    input  logic         data_i,
    output logic         e_o,
    output logic         d_o,
    output logic         pd_o,
    output logic         v_o,
    output logic [  2:0] y_o,
    output logic [  6:0] x_o,
    input  logic [  5:0] row_i,
    output logic [100:0] pixels_o,
    input  logic [  5:0] obs_row_i,
    output logic [100:0] obs_pixels_o
);
  localparam logic [6:0] LastX = 7'd100;
  localparam logic [2:0] LastY = 3'd4;

  typedef enum logic [1:0] {
    Control,
    Column,
    Pixels
  } state_e;

  state_e state_q;
  logic control, column, store;
  assign control = data_i && state_q == Control;
  assign column = data_i && state_q == Column;
  assign store = data_i && state_q == Pixels && x_o <= LastX && y_o <= LastY;

  always_ff @(negedge scl_i) begin
    if (address_i) state_q <= Control;
    else if (control) state_q <= Column;
    else if (column) state_q <= Pixels;
  end

  always_ff @(negedge scl_i or negedge rst_ni) begin
    if (!rst_ni) pd_o <= 1'b1;
    else if (control) pd_o <= byte_i[4];
  end

  always_ff @(negedge scl_i) begin
    if (control) begin  // Table 4
      {e_o, d_o} <= byte_i[6:5];
      {v_o, y_o} <= byte_i[3:0];
    end else if (column) begin
      x_o <= byte_i[6:0];
    end else if (store) begin
      if (!v_o || y_o == LastY) x_o <= x_o == LastX ? 7'd0 : x_o + 7'd1;
      if (v_o || x_o == LastX) y_o <= y_o == LastY ? 3'd0 : y_o + 3'd1;
    end
  end

  // A word is a row, so that the scan reads it at once; a byte is one bit of eight words.
  logic [100:0] ram_q[40];

  always_ff @(negedge scl_i) begin
    if (store) begin
      for (int n = 0; n < 8; n++) ram_q[{y_o, 3'(n)}][x_o] <= byte_i[n];
    end
  end

  assign pixels_o = ram_q[row_i];
  assign obs_pixels_o = ram_q[obs_row_i];
endmodule

// The PCF85162's display RAM, and the order in which a byte fills it (rev. 5, 7.6). No reset.
module pcf85162_ram #(
    parameter int Segs = 32
) (
    input  logic            scl_i,
    input  logic            store_i,
    input  logic            store_spill_i,  // Only the columns past the overflow.
    input  logic            wrap32_i,
    input  logic [     5:0] pointer_i,
    input  logic [     1:0] last_line_i,
    input  logic            bank_i,
    input  logic [     7:0] byte_i,
    input  logic [     1:0] row_i,
    output logic [Segs-1:0] pixels_o,
    input  logic [     1:0] obs_row_i,
    output logic [Segs-1:0] obs_pixels_o
);
  localparam int Reach = 48;  // A byte at column 39 ends in column 46.
  localparam logic [1:0] Static = 2'd0, Mux2 = 2'd1, Mux3 = 2'd2, Mux4 = 2'd3;

  // The bits of a byte that go to one row (Figure 12); bit 0 is the pointer's column.
  function automatic logic [7:0] share(input logic [7:0] b, input logic [1:0] row);
    case ({last_line_i, last_line_i[1] ? row : row ^ {bank_i, 1'b0}})
      {Static, 2'd0}: share = {b[0], b[1], b[2], b[3], b[4], b[5], b[6], b[7]};
      {Mux2, 2'd0}: share = {4'd0, b[1], b[3], b[5], b[7]};
      {Mux2, 2'd1}: share = {4'd0, b[0], b[2], b[4], b[6]};
      {Mux3, 2'd0}: share = {5'd0, b[1], b[4], b[7]};
      {Mux3, 2'd1}: share = {5'd0, b[0], b[3], b[6]};
      {Mux3, 2'd2}: share = {6'd0, b[2], b[5]};
      {Mux4, 2'd0}: share = {6'd0, b[3], b[7]};
      {Mux4, 2'd1}: share = {6'd0, b[2], b[6]};
      {Mux4, 2'd2}: share = {6'd0, b[1], b[5]};
      {Mux4, 2'd3}: share = {6'd0, b[0], b[4]};
      default: share = 8'd0;
    endcase
  endfunction

  // Those bits, moved to this chip's columns.
  function automatic logic [Segs-1:0] place(input logic [7:0] bits);
    logic [Reach-1:0] moved;
    moved = Reach'(bits) << pointer_i;
    if (store_i) place = moved[Segs-1:0];
    else if (wrap32_i) place = Segs'(moved[39:32]);
    else place = Segs'(moved[47:40]);
  endfunction

  (* mem2reg *) logic [Segs-1:0] ram_q[4];

  for (genvar row = 0; row < 4; row++) begin : gen_row
    always_ff @(negedge scl_i) begin
      if (store_i || store_spill_i) begin
        ram_q[row] <= ram_q[row] & ~place(share(8'hFF, 2'(row))) | place(share(byte_i, 2'(row)));
      end
    end
  end

  assign pixels_o = ram_q[row_i];
  assign obs_pixels_o = ram_q[obs_row_i];
endmodule

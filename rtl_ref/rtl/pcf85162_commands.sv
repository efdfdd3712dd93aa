// The PCF85162's command decoder, data pointer and subaddress counter (rev. 5, 7.1 and 7.6).
// Everything acts at the falling edge of SCL.
module pcf85162_commands #(
    parameter int Segs = 32
) (
    input  logic       scl_i,
    input  logic       rst_ni,
    input  logic [2:0] a_i,
    input  logic [5:0] wrap_i,          // The column at which the pointer overflows.
    input  logic [7:0] byte_i,
    input  logic       address_i,
    input  logic       data_i,
    output logic       ack_o,           // For any byte but the address.
    output logic       store_o,         // Display data begins in this chip,
    output logic       store_spill_o,   // or in the one before it.
    output logic [5:0] pointer_o,
    output logic [2:0] subaddress_o,
    output logic [3:0] mode_o,          // E B M1 M0
    output logic [1:0] banks_o,         // I O
    output logic [2:0] blink_o          // AB BF1 BF0
);
  logic commands_q, command, display_data;
  assign command = data_i && commands_q;
  assign display_data = data_i && !commands_q;

  always_ff @(negedge scl_i) begin
    if (address_i) commands_q <= 1'b1;
    else if (command) commands_q <= byte_i[7];
  end

  logic [5:0] columns, end_column;
  always_comb begin
    case (mode_o[1:0])
      2'b01:   columns = 6'd8;
      2'b10:   columns = 6'd4;
      2'b11:   columns = 6'd3;
      default: columns = 6'd2;
    endcase
  end
  assign end_column = pointer_o + columns;

  logic [2:0] next_subaddress;
  assign next_subaddress = subaddress_o + 3'd1;
  assign store_o = display_data && subaddress_o == a_i;
  assign store_spill_o = display_data && next_subaddress == a_i;

  // Display data is acknowledged by the chip in which it ends.
  assign ack_o = commands_q || (end_column > wrap_i ? store_spill_o : store_o);

  always_ff @(negedge scl_i or negedge rst_ni) begin
    if (!rst_ni) begin
      pointer_o <= '0;
      subaddress_o <= '0;
      mode_o <= '0;
      banks_o <= '0;
      blink_o <= '0;
    end else if (command) begin
      casez (byte_i[6:0])  // Table 5
        7'b10?_????: mode_o <= byte_i[3:0];
        7'b110_0???: subaddress_o <= byte_i[2:0];
        7'b111_10??: banks_o <= byte_i[1:0];
        7'b111_0???: blink_o <= byte_i[2:0];
        default: if (byte_i[6:0] < 7'(Segs)) pointer_o <= byte_i[5:0];
      endcase
    end else if (display_data) begin
      if (end_column < wrap_i) begin
        pointer_o <= end_column;
      end else begin
        pointer_o <= end_column - wrap_i;
        subaddress_o <= next_subaddress;
      end
    end
  end
endmodule

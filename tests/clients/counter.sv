// A counter that wraps at 9. Unlike the FIFO's, its assertion is inductive.
// With BUG defined it wraps one step late.
module counter (input clk, input enable);
  reg [3:0] count = 0;
`ifdef BUG
  wire last = count == 10;
`else
  wire last = count == 9;
`endif
  always @(posedge clk) if (enable) count <= last ? 0 : count + 1;
  always @* assert (count < 10);
endmodule

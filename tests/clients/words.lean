import Std.Tactic.BVDecide

theorem sum_by_carries (x y : BitVec 32) : x + y = (x ^^^ y) + ((x &&& y) <<< 1) := by
  bv_decide (config := { timeout := 120 })

theorem quotient_and_remainder (x y : BitVec 7) : x / y * y + x % y = x := by
  bv_decide (config := { timeout := 120 })

theorem shift_of_sum (x y s : BitVec 16) : (x + y) <<< s = x <<< s + y <<< s := by
  bv_decide (config := { timeout := 120 })

theorem product_of_sum (x y z : BitVec 5) : x * (y + z) = x * y + x * z := by
  bv_decide (config := { timeout := 120 })

-- The solver adds variables to these. They are text and untrimmed, so that Lean checks each of the RAT steps.

theorem product_of_sum_in_full (x y z : BitVec 5) : x * (y + z) = x * y + x * z := by
  bv_decide (config := { binaryProofs := false, trimProofs := false, timeout := 120 })

theorem signed_quotient_and_remainder (x y : BitVec 7) : x.sdiv y * y + x.srem y = x := by
  bv_decide (config := { binaryProofs := false, trimProofs := false, timeout := 120 })

theorem shift_of_wide_sum (x y s : BitVec 32) : (x + y) <<< s = x <<< s + y <<< s := by
  bv_decide (config := { binaryProofs := false, trimProofs := false, timeout := 120 })

/--
error: The prover found a counterexample, consider the following assignment:
x = 171#8
-/
#guard_msgs in
example (x : BitVec 8) : 3 * x ≠ 1 := by
  bv_decide

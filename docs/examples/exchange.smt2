; Arithmetic implies that x is 1 or 2, but neither alone. Congruence refutes both.
(set-logic QF_UFLIA)
(declare-const x Int)
(declare-fun f (Int) Int)
(assert (<= 1 x 2))
(assert (distinct (f x) (f 1)))
(assert (distinct (f x) (f 2)))
(check-sat)

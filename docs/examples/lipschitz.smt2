; If f and g are Lipschitz at c, with the constants k and l, then f + g is, with k + l.
;
; The witness of the denied conclusion triggers both premises. Multiplying out (k + l) * |x - c| then
; leaves linear arithmetic over the two products.
(set-logic UFNRA)
(declare-fun f (Real) Real)
(declare-fun g (Real) Real)
(declare-const c Real)
(declare-const k Real)
(declare-const l Real)
(define-fun distance ((a Real) (b Real)) Real (ite (<= a b) (- b a) (- a b)))
(define-fun sum ((x Real)) Real (+ (f x) (g x)))

(assert (forall ((x Real)) (<= (distance (f x) (f c)) (* k (distance x c)))))
(assert (forall ((x Real)) (<= (distance (g x) (g c)) (* l (distance x c)))))
(assert (not (forall ((x Real)) (<= (distance (sum x) (sum c)) (* (+ k l) (distance x c))))))
(check-sat)

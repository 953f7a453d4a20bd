; The verification conditions of this program. Each check denies one, so each answer is `unsat`.
;
;   for (top = n - 1; top > 0; top--)
;     for (j = 0; j < top; j++)
;       if (a[j] > a[j + 1]) swap(a[j], a[j + 1]);
(set-logic AUFLIA)
(define-sort List () (Array Int Int))
(declare-const n Int)
(declare-const a List)
(declare-const top Int)
(declare-const j Int)

(define-fun sorted ((a List) (from Int) (to Int)) Bool
  (forall ((p Int) (q Int)) (=> (<= from p q to) (<= (select a p) (select a q)))))
; No element up to `cut` exceeds one after it, up to `to`.
(define-fun split ((a List) (cut Int) (to Int)) Bool
  (forall ((p Int) (q Int)) (=> (and (<= 0 p cut) (< cut q) (<= q to)) (<= (select a p) (select a q)))))
(define-fun outer ((a List) (top Int)) Bool
  (and (< top n) (sorted a top (- n 1)) (split a top (- n 1))))
(define-fun inner ((a List) (j Int)) Bool
  (and (< 0 top) (<= 0 j top) (outer a top) (split a (- j 1) j)))
(define-fun bubbled () List
  (ite (> (select a j) (select a (+ j 1)))
       (store (store a j (select a (+ j 1))) (+ j 1) (select a j))
       a))

(echo "the outer invariant holds at first")
(check-sat-assuming ((not (outer a (- n 1)))))
(echo "it gives the inner one")
(check-sat-assuming ((outer a top) (> top 0) (not (inner a 0))))
(echo "a comparison keeps the inner one")
(check-sat-assuming ((inner a j) (< j top) (not (inner bubbled (+ j 1)))))
(echo "the end of a pass gives the outer one")
(check-sat-assuming ((inner a j) (>= j top) (not (outer a (- top 1)))))
(echo "at the end the list is sorted")
(check-sat-assuming ((outer a top) (<= top 0) (not (sorted a 0 (- n 1)))))

; Job-shop scheduling: 8 jobs each visit 6 machines in an order of their own.
; The shortest schedule takes 120: the first check finds one, and the second shows that none is shorter.
(set-logic QF_IDL)

; `a1` is the time at which the first task of job a starts.
(declare-const start Int)
(declare-const end Int)
(declare-const a1 Int) (declare-const a2 Int) (declare-const a3 Int)
(declare-const a4 Int) (declare-const a5 Int) (declare-const a6 Int)
(declare-const b1 Int) (declare-const b2 Int) (declare-const b3 Int)
(declare-const b4 Int) (declare-const b5 Int) (declare-const b6 Int)
(declare-const c1 Int) (declare-const c2 Int) (declare-const c3 Int)
(declare-const c4 Int) (declare-const c5 Int) (declare-const c6 Int)
(declare-const d1 Int) (declare-const d2 Int) (declare-const d3 Int)
(declare-const d4 Int) (declare-const d5 Int) (declare-const d6 Int)
(declare-const e1 Int) (declare-const e2 Int) (declare-const e3 Int)
(declare-const e4 Int) (declare-const e5 Int) (declare-const e6 Int)
(declare-const f1 Int) (declare-const f2 Int) (declare-const f3 Int)
(declare-const f4 Int) (declare-const f5 Int) (declare-const f6 Int)
(declare-const g1 Int) (declare-const g2 Int) (declare-const g3 Int)
(declare-const g4 Int) (declare-const g5 Int) (declare-const g6 Int)
(declare-const h1 Int) (declare-const h2 Int) (declare-const h3 Int)
(declare-const h4 Int) (declare-const h5 Int) (declare-const h6 Int)

; A task that starts at `s` and takes `d` is over by `t`.
(define-fun before ((s Int) (d Int) (t Int)) Bool (>= (- t s) d))
(define-fun apart ((s Int) (d Int) (t Int) (e Int)) Bool (or (before s d t) (before t e s)))

; Each job does its tasks in order.
(assert (and (before start 0 a1) (before a1 19 a2) (before a2 5 a3) (before a3 13 a4)
             (before a4 3 a5) (before a5 18 a6) (before a6 8 end)))
(assert (and (before start 0 b1) (before b1 4 b2) (before b2 19 b3) (before b3 15 b4)
             (before b4 3 b5) (before b5 5 b6) (before b6 9 end)))
(assert (and (before start 0 c1) (before c1 9 c2) (before c2 3 c3) (before c3 19 c4)
             (before c4 6 c5) (before c5 11 c6) (before c6 15 end)))
(assert (and (before start 0 d1) (before d1 5 d2) (before d2 8 d3) (before d3 13 d4)
             (before d4 5 d5) (before d5 19 d6) (before d6 4 end)))
(assert (and (before start 0 e1) (before e1 16 e2) (before e2 16 e3) (before e3 13 e4)
             (before e4 11 e5) (before e5 9 e6) (before e6 7 end)))
(assert (and (before start 0 f1) (before f1 12 f2) (before f2 16 f3) (before f3 11 f4)
             (before f4 4 f5) (before f5 5 f6) (before f6 18 end)))
(assert (and (before start 0 g1) (before g1 3 g2) (before g2 4 g3) (before g3 19 g4)
             (before g4 12 g5) (before g5 12 g6) (before g6 13 end)))
(assert (and (before start 0 h1) (before h1 17 h2) (before h2 4 h3) (before h3 3 h4)
             (before h4 11 h5) (before h5 16 h6) (before h6 11 end)))

; Machine 1 does one task at a time.
(assert (and (apart a5 18 b1 4) (apart a5 18 c3 19) (apart a5 18 d3 13) (apart a5 18 e2 16)
             (apart a5 18 f3 11) (apart a5 18 g4 12) (apart a5 18 h4 11) (apart b1 4 c3 19)
             (apart b1 4 d3 13) (apart b1 4 e2 16) (apart b1 4 f3 11) (apart b1 4 g4 12)
             (apart b1 4 h4 11) (apart c3 19 d3 13) (apart c3 19 e2 16) (apart c3 19 f3 11)
             (apart c3 19 g4 12) (apart c3 19 h4 11) (apart d3 13 e2 16) (apart d3 13 f3 11)
             (apart d3 13 g4 12) (apart d3 13 h4 11) (apart e2 16 f3 11) (apart e2 16 g4 12)
             (apart e2 16 h4 11) (apart f3 11 g4 12) (apart f3 11 h4 11) (apart g4 12 h4 11)))

; Machine 2 does one task at a time.
(assert (and (apart a2 5 b4 3) (apart a2 5 c5 11) (apart a2 5 d1 5) (apart a2 5 e3 13)
             (apart a2 5 f2 16) (apart a2 5 g2 4) (apart a2 5 h6 11) (apart b4 3 c5 11)
             (apart b4 3 d1 5) (apart b4 3 e3 13) (apart b4 3 f2 16) (apart b4 3 g2 4)
             (apart b4 3 h6 11) (apart c5 11 d1 5) (apart c5 11 e3 13) (apart c5 11 f2 16)
             (apart c5 11 g2 4) (apart c5 11 h6 11) (apart d1 5 e3 13) (apart d1 5 f2 16)
             (apart d1 5 g2 4) (apart d1 5 h6 11) (apart e3 13 f2 16) (apart e3 13 g2 4)
             (apart e3 13 h6 11) (apart f2 16 g2 4) (apart f2 16 h6 11) (apart g2 4 h6 11)))

; Machine 3 does one task at a time.
(assert (and (apart a1 19 b6 9) (apart a1 19 c4 6) (apart a1 19 d4 5) (apart a1 19 e5 9)
             (apart a1 19 f4 4) (apart a1 19 g3 19) (apart a1 19 h5 16) (apart b6 9 c4 6)
             (apart b6 9 d4 5) (apart b6 9 e5 9) (apart b6 9 f4 4) (apart b6 9 g3 19)
             (apart b6 9 h5 16) (apart c4 6 d4 5) (apart c4 6 e5 9) (apart c4 6 f4 4)
             (apart c4 6 g3 19) (apart c4 6 h5 16) (apart d4 5 e5 9) (apart d4 5 f4 4)
             (apart d4 5 g3 19) (apart d4 5 h5 16) (apart e5 9 f4 4) (apart e5 9 g3 19)
             (apart e5 9 h5 16) (apart f4 4 g3 19) (apart f4 4 h5 16) (apart g3 19 h5 16)))

; Machine 4 does one task at a time.
(assert (and (apart a3 13 b3 15) (apart a3 13 c6 15) (apart a3 13 d6 4) (apart a3 13 e4 11)
             (apart a3 13 f6 18) (apart a3 13 g1 3) (apart a3 13 h2 4) (apart b3 15 c6 15)
             (apart b3 15 d6 4) (apart b3 15 e4 11) (apart b3 15 f6 18) (apart b3 15 g1 3)
             (apart b3 15 h2 4) (apart c6 15 d6 4) (apart c6 15 e4 11) (apart c6 15 f6 18)
             (apart c6 15 g1 3) (apart c6 15 h2 4) (apart d6 4 e4 11) (apart d6 4 f6 18)
             (apart d6 4 g1 3) (apart d6 4 h2 4) (apart e4 11 f6 18) (apart e4 11 g1 3)
             (apart e4 11 h2 4) (apart f6 18 g1 3) (apart f6 18 h2 4) (apart g1 3 h2 4)))

; Machine 5 does one task at a time.
(assert (and (apart a6 8 b5 5) (apart a6 8 c2 3) (apart a6 8 d2 8) (apart a6 8 e1 16)
             (apart a6 8 f5 5) (apart a6 8 g5 12) (apart a6 8 h1 17) (apart b5 5 c2 3)
             (apart b5 5 d2 8) (apart b5 5 e1 16) (apart b5 5 f5 5) (apart b5 5 g5 12)
             (apart b5 5 h1 17) (apart c2 3 d2 8) (apart c2 3 e1 16) (apart c2 3 f5 5)
             (apart c2 3 g5 12) (apart c2 3 h1 17) (apart d2 8 e1 16) (apart d2 8 f5 5)
             (apart d2 8 g5 12) (apart d2 8 h1 17) (apart e1 16 f5 5) (apart e1 16 g5 12)
             (apart e1 16 h1 17) (apart f5 5 g5 12) (apart f5 5 h1 17) (apart g5 12 h1 17)))

; Machine 6 does one task at a time.
(assert (and (apart a4 3 b2 19) (apart a4 3 c1 9) (apart a4 3 d5 19) (apart a4 3 e6 7)
             (apart a4 3 f1 12) (apart a4 3 g6 13) (apart a4 3 h3 3) (apart b2 19 c1 9)
             (apart b2 19 d5 19) (apart b2 19 e6 7) (apart b2 19 f1 12) (apart b2 19 g6 13)
             (apart b2 19 h3 3) (apart c1 9 d5 19) (apart c1 9 e6 7) (apart c1 9 f1 12)
             (apart c1 9 g6 13) (apart c1 9 h3 3) (apart d5 19 e6 7) (apart d5 19 f1 12)
             (apart d5 19 g6 13) (apart d5 19 h3 3) (apart e6 7 f1 12) (apart e6 7 g6 13)
             (apart e6 7 h3 3) (apart f1 12 g6 13) (apart f1 12 h3 3) (apart g6 13 h3 3)))

(assert (<= (- end start) 120))
(check-sat)
(get-value ((- end start)))

(assert (<= (- end start) 119))
(check-sat)

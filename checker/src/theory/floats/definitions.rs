//! The definitions of the operators, in the order of IEEE 754-2019, whose clauses the comments cite.
//!
//! The schema of an operator takes its application `t` and then its arguments, a mode as its bits. It gives the
//! result, or the bits of it if that is a float. `(unspecified t)` is what a model lists for `t`.
//!
//! A finite float is `c * 2^q` with a sign, as in 3.3: the integer `c` is its *significand* and `q` its *quantum*.
//! An inexact `c` is *sticky*: its lowest bit is set, and lies at least two below the last that rounding keeps.
//!
//! Invariant: the only NaN that a definition makes is `not-a-number`. And none tells the encodings of NaN apart, on
//! which the solver relies, though no verdict does.

pub(crate) const SCHEMAS: &str = "
    // Words.
    (define (top n a) (extract (- (width a) 1) (- (width a) n) a))
    (define (low n a) (extract (- n 1) 0 a))
    (define (resized n a) (low n (zero_extend (max 0 (- n (width a))) a)))
    (define (padded a n) (concat a (word 0 n)))
    (define (flag condition) (ite condition (word 1 1) 0))
    (define (sticky a rest) (concat a (flag (not (= rest 0)))))
    (define (product a b) (bvmul (zero_extend (width b) a) (zero_extend (width a) b)))
    (define (modulo a m) (low (width m) (bvurem a (resized (width a) m))))

    // `a` shifted right, and sticky if that loses a bit.
    (define (shifted a distance)
        (let n (max (width a) (width distance)))
        (let lost (bvand (resized n a) (bvnot (bvshl -1 (resized n distance)))))
        (let kept (low (width a) (bvlshr (resized n a) (resized n distance))))
        (bvor kept (resized (width a) (flag (not (= lost 0))))))

    // The count of the leading zeros of `c`, and behind it `c` shifted left by as much.
    (define (normalization c)
        (let count (word 0 1))
        (for i (length (- (width c) 1))
            (let is-low (= (top (pow2 i) c) 0))
            (let c (ite is-low (bvshl c (pow2 i)) c))
            (let count (concat count (flag is-low))))
        (concat count c))
    (define (normalized c) (low (width c) (normalization c)))
    (define (normalized-quantum c q)
        (let both (normalization c))
        (bvsub q (resized (width q) (top (- (width both) (width c)) both))))

    // 3.4: the encoding. A quantum is a signed word, with room for the sum of two and for normalizing.
    (define (field-width x) (- (width x) (precision x)))
    (define (bias x) (- (pow2 (- (field-width x) 1)) 1))
    (define (negative x) (sign (bits x)))
    (define (absolute x) (low (- (width x) 1) (bits x)))
    (define (field x) (top (field-width x) (absolute x)))
    (define (fraction x) (low (- (precision x) 1) (bits x)))
    (define (significand x) (concat (flag (not (= (field x) 0))) (fraction x)))
    (define (exponent x) (ite (= (field x) 0) 1 (field x)))
    (define (quantum x)
        (let n (+ (max (field-width x) (length (precision x))) 4))
        (bvsub (resized n (exponent x)) (+ (bias x) (precision x) -1)))

    (define (zero x) (and (= (field x) 0) (= (fraction x) 0)))
    (define (infinite x) (and (= (field x) -1) (= (fraction x) 0)))
    (define (nan x) (and (= (field x) -1) (not (= (fraction x) 0))))
    (define (finite x) (not (= (field x) -1)))

    (define (infinity t) (padded (word -1 (field-width t)) (- (precision t) 1)))
    (define (not-a-number t) (bvor (zero_extend 1 (infinity t)) (pow2 (- (precision t) 2))))
    (define (special t is-nan is-infinite is-negative otherwise)
        (ite is-nan (not-a-number t)
            (ite is-infinite (concat (flag is-negative) (infinity t)) otherwise)))

    // 4.3: `a / 4`, rounded to an integer. The modes are RNE, RNA, RTP, RTN and RTZ, from 0.
    (define (rounded mode is-negative a)
        (let is-inexact (or (bit 1 a) (bit 0 a)))
        (let goes-up (or
            (and (= mode 0) (bit 1 a) (or (bit 0 a) (bit 2 a)))
            (and (= mode 1) (bit 1 a))
            (and (= mode 2) is-inexact (not is-negative))
            (and (= mode 3) is-inexact is-negative)))
        (bvadd (top (- (width a) 2) a) (resized (- (width a) 2) (flag goes-up))))

    // `c * 2^q` in the format of `t`. Encodings are ordered as magnitudes are, so rounding up may carry into the
    // field. An overflow is taken as just below infinity, which each mode then rounds as 7.4 says.
    (define (round t mode is-negative c q)
        (let p (precision t))
        (let q (sign_extend (+ (max 0 (- (max (field-width t) (length (width c))) (width q))) 2) q))
        (let biased (bvadd (normalized-quantum c q) (+ (bias t) (width c) -1)))
        (let is-tiny (bvsle biased 0))
        (let wide (padded (normalized c) (+ p 1)))
        (let kept (sticky (top (+ p 1) wide) (low (width c) wide)))
        (let kept (shifted kept (ite is-tiny (bvsub 1 biased) 0)))
        (let encoding (concat (ite is-tiny 0 (low (field-width t) biased)) (low (+ p 1) kept)))
        (let overflows (bvsgt biased (* 2 (bias t))))
        (let encoding (ite (= c 0) 0 (ite overflows (bvsub (padded (infinity t) 2) 1) encoding)))
        (concat (flag is-negative) (rounded mode is-negative encoding)))

    // 5.3.1: roundToIntegral and remainder.
    (define (fp.roundToIntegral t mode x)
        (let quarters (shifted (padded (significand x) 2) (bvneg (quantum x))))
        (ite (and (finite x) (sign (quantum x)))
            (round t mode (negative x) (rounded mode (negative x) quarters) (word 0 1))
            (bits x)))

    // In units of half a quantum of `y`, `|x|` is `c * 2^d`. Modulo `2|y|` that tells both the remainder and whether
    // the quotient is odd. If `d` is negative, `|x|` is below `|y| / 2`.
    (define (fp.rem t x y)
        (let half (zero_extend 2 (significand y)))
        (let whole (bvshl half 1))
        (let d (bvsub (quantum x) (bvsub (quantum y) 1)))
        (let power (word 1 (width half)))
        (for i (field-width x)
            (let square (zero_extend 1 (product power power)))
            (let power (modulo (ite (bit i d) (bvshl square 1) square) (bvshl half 2))))
        (let rest (modulo (product (significand x) power) (bvshl half 2)))
        (let is-odd (bvuge rest whole))
        (let rest (ite is-odd (bvsub rest whole) rest))
        (let goes-up (ite is-odd (bvuge rest half) (bvugt rest half)))
        (let c (ite goes-up (bvsub whole rest) rest))
        (ite (or (not (finite x)) (nan y) (zero y)) (not-a-number t)
            (ite (or (infinite y) (sign d)) (bits x)
                (round t (word 0 3) (differ (negative x) goes-up) c (bvsub (quantum y) 1)))))

    // 5.4.1: arithmetic. In a sum the greater operand, which `is-first` tells, is normalized or has the least
    // quantum, so three more bits are enough. 6.3 gives the sign of a zero.
    (define (differ a b) (not (= a b)))
    (define (sum t mode is-first s1 c1 q1 s2 c2 q2)
        (let great (zero_extend 1 (padded (ite is-first c1 c2) 3)))
        (let small (zero_extend 1 (padded (ite is-first c2 c1) 3)))
        (let small (shifted small (ite is-first (bvsub q1 q2) (bvsub q2 q1))))
        (let c (bvadd great (negated-if (differ s1 s2) small)))
        (let is-negative (ite (and (differ s1 s2) (= c 0)) (= mode 3) (ite is-first s1 s2)))
        (round t mode is-negative c (bvsub (ite is-first q1 q2) 3)))

    (define (addition t mode x y s)
        (special t (or (nan x) (nan y) (and (infinite x) (infinite y) (differ (negative x) s)))
            (or (infinite x) (infinite y)) (ite (infinite x) (negative x) s)
            (sum t mode (bvuge (absolute x) (absolute y))
                (negative x) (significand x) (quantum x) s (significand y) (quantum y))))
    (define (fp.add t mode x y) (addition t mode x y (negative y)))
    (define (fp.sub t mode x y) (addition t mode x y (not (negative y))))

    (define (no-product x y)
        (or (nan x) (nan y) (and (infinite x) (zero y)) (and (zero x) (infinite y))))
    (define (fp.mul t mode x y)
        (let s (differ (negative x) (negative y)))
        (let c (product (significand x) (significand y)))
        (special t (no-product x y) (or (infinite x) (infinite y)) s
            (round t mode s c (bvadd (quantum x) (quantum y)))))

    (define (fp.fma t mode x y z)
        (let s (differ (negative x) (negative y)))
        (let is-infinite (or (infinite x) (infinite y)))
        (let c1 (product (significand x) (significand y)))
        (let c2 (zero_extend (precision z) (significand z)))
        (let q1 (normalized-quantum c1 (bvadd (quantum x) (quantum y))))
        (let q2 (normalized-quantum c2 (quantum z)))
        (let is-greater (bvsge (concat q1 (normalized c1)) (concat q2 (normalized c2))))
        (let is-invalid (and is-infinite (infinite z) (differ s (negative z))))
        (special t (or (no-product x y) (nan z) is-invalid)
            (or is-infinite (infinite z)) (ite is-infinite s (negative z))
            (sum t mode (or (zero z) (and (not (= c1 0)) is-greater))
                s (normalized c1) q1 (negative z) (normalized c2) q2)))

    // The quotient of normalized significands has `p + 1` or `p + 2` bits.
    (define (leading-quantum x) (normalized-quantum (significand x) (quantum x)))
    (define (fp.div t mode x y)
        (let s (differ (negative x) (negative y)))
        (let a (padded (normalized (significand x)) (+ (precision x) 1)))
        (let b (resized (width a) (normalized (significand y))))
        (let c (sticky (low (+ (precision x) 2) (bvudiv a b)) (bvurem a b)))
        (let q (bvsub (bvsub (leading-quantum x) (leading-quantum y)) (+ (precision x) 2)))
        (special t (or (nan x) (nan y) (and (infinite x) (infinite y)) (and (zero x) (zero y)))
            (or (infinite x) (zero y)) s (round t mode s (ite (infinite y) 0 c) q)))

    // Digit by digit, with an even quantum. Invariant: the digits read so far are `root^2 + rest`.
    (define (fp.sqrt t mode x)
        (let q (bvsub (leading-quantum x) (+ (precision x) 1)))
        (let digits (zero_extend 1 (padded (normalized (significand x)) (+ (precision x) 1))))
        (let digits (ite (bit 0 q) (bvshl digits 1) digits))
        (let root (word 0 1))
        (let rest (word 0 1))
        (for i (+ (precision x) 1)
            (let step (concat root (word 1 2)))
            (let rest (concat (low (width root) rest) (extract (+ i i 1) (+ i i) digits)))
            (let root (concat root (flag (bvule step rest))))
            (let rest (ite (bvule step rest) (bvsub rest step) rest)))
        (special t (or (nan x) (and (negative x) (not (zero x)))) (infinite x) (negative x)
            (round t mode (negative x) (sticky root rest) (bvsub (bvashr q 1) 1))))

    // 5.4.1, 5.4.2 and 5.12.2: conversions to a format. A real must be a numeral. The floor plus the ceiling of
    // its scaled value is a sticky significand.
    (define (to_fp/signed t mode a) (round t mode (sign a) (magnitude a) (word 0 1)))
    (define (to_fp_unsigned t mode a) (round t mode false a (word 0 1)))
    (define (to_fp/float t mode x)
        (special t (nan x) (infinite x) (negative x)
            (round t mode (negative x) (significand x) (quantum x))))
    (define (to_fp/real t mode r)
        (let above (* (numerator r) (pow2 (+ (precision t) 1 (length (denominator r))))))
        (let below (* (denominator r) (pow2 (length (numerator r)))))
        (let c (+ (div above below) (div (+ above below -1) below)))
        (let q (- (length (numerator r)) (+ (length (denominator r)) (precision t) 2)))
        (round t mode (not (<= 0 r)) (word c (+ (precision t) 3)) (word q (+ (length q) 1))))

    // 5.8: conversions to integers. What has a quantum above the width of `t` is out of range.
    (define (integer t mode x)
        (let distance (bvsub (width t) (sign_extend (length (width t)) (quantum x))))
        (let quarters (shifted (padded (zero_extend 1 (significand x)) (+ (width t) 2)) distance))
        (let n (negated-if (negative x) (rounded mode (negative x) quarters)))
        (ite (and (finite x) (not (sign distance))) n (pow2 (width t))))
    (define (in-range t n excess) (ite (= excess 0) (low (width t) n) (unspecified t)))
    (define (fp.to_ubv t mode x) (let n (integer t mode x)) (in-range t n (bvlshr n (width t))))
    (define (fp.to_sbv t mode x)
        (let n (integer t mode x))
        (in-range t n (bvlshr (bvadd n (pow2 (- (width t) 1))) (width t))))

    (define (fp.to_real t x)
        (let value (to_real (ubv_to_int (significand x))))
        (for i (field-width x)
            (let value (ite (bit i (exponent x)) (* (pow2 (pow2 i)) value) value)))
        (let value (/ value (pow2 (+ (bias x) (precision x) -1))))
        (ite (finite x) (ite (negative x) (- value) value) (unspecified t)))

    // 5.5.1 and 5.5.2: the sign, and the encoding as a word.
    (define (fp.neg t x) (ite (nan x) (bits x) (concat (flag (not (negative x))) (absolute x))))
    (define (fp.abs t x) (zero_extend 1 (absolute x)))
    (define (encodes-nan x a) (bvugt (low (- (width a) 1) a) (infinity x)))
    (define (to_fp/bits t a) (ite (encodes-nan t a) (not-a-number t) a))
    (define (fp.to_ieee_bv t x)
        (let chosen (ite (encodes-nan x (unspecified t)) (unspecified t) (not-a-number x)))
        (ite (nan x) chosen (bits x)))

    // 5.7.2: classes.
    (define (fp.isNaN t x) (nan x))
    (define (fp.isInfinite t x) (infinite x))
    (define (fp.isZero t x) (zero x))
    (define (fp.isNormal t x) (and (finite x) (not (= (field x) 0))))
    (define (fp.isSubnormal t x) (and (= (field x) 0) (not (zero x))))
    (define (fp.isNegative t x) (and (not (nan x)) (negative x)))
    (define (fp.isPositive t x) (and (not (nan x)) (not (negative x))))

    // 5.11: comparisons. `=` is identity, for which all NaNs are one, and so are all modes from 4 on.
    (define (ordered x y) (and (not (nan x)) (not (nan y))))
    (define (less x y)
        (ite (differ (negative x) (negative y)) (and (negative x) (not (and (zero x) (zero y))))
            (ite (negative x) (bvugt (absolute x) (absolute y)) (bvult (absolute x) (absolute y)))))
    (define (fp.lt t x y) (and (ordered x y) (less x y)))
    (define (fp.leq t x y) (and (ordered x y) (not (less y x))))
    (define (fp.eq t x y) (and (ordered x y) (or (= (bits x) (bits y)) (and (zero x) (zero y)))))
    (define (same-float t x y) (or (= (bits x) (bits y)) (and (nan x) (nan y))))
    (define (same-mode t m n) (or (= m n) (and (bit 2 m) (bit 2 n))))

    // minNum and maxNum of the edition of 2008, between whose two zeros SMT-LIB leaves the choice open.
    (define (extreme t x y is-first)
        (let are-zeros (and (zero x) (zero y) (differ (negative x) (negative y))))
        (let is-chosen (= (negative x) (fp.isNegative t (unspecified t))))
        (ite (ite are-zeros is-chosen (or (nan y) is-first)) (bits x) (bits y)))
    (define (fp.min t x y) (extreme t x y (fp.lt t x y)))
    (define (fp.max t x y) (extreme t x y (fp.lt t y x)))";

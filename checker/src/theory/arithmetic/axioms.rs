//! The definitions in SMT-LIB's theories of numbers. None speaks of division by zero.

pub(crate) const SCHEMAS: &str = "
    (define (< a b) (not (<= b a)))
    (define (divisible a divisor) (= (mod a divisor) 0))

    (define (DivMod a b)
        (let remainder (mod a b))
        (or (= b 0) (and (= a (+ (* b (div a b)) remainder)) (<= 0 remainder) (< remainder (abs b)))))
    (define (Divide a b) (or (= b 0) (= a (* b (/ a b)))))
    (define (Abs a) (= (abs a) (ite (<= (- a) a) a (- a))))

    (define (floor a) (to_real (to_int a)))
    (define (ToInt a) (and (<= (floor a) a) (< a (+ (floor a) 1))))
    (define (IsInt a) (= (is_int a) (= (floor a) a)))

    (define (ProductSign a b)
        (and (or (< a 0) (< b 0) (<= 0 (* a b))) (or (<= a 0) (<= b 0) (< 0 (* a b)))))";

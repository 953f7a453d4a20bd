//! `evaluate`, whose evaluator also checks models.

use super::oracle::{Value, World};
use super::tree::signed;
use super::{complaint, probe};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Euclid, Zero};

/// `A` is an array from Bool to Bool, `V` from words of two bits to Bool, and `N` from `A` to `A`.
const CLOSED_TERMS: &str = "B: true | false;
        (and $B $B) | (not $B) | (= $B $B) | (ite $B $B $B) | (= $I $I) | (<= $I $I) | (<= $R $R)
        | (distinct $I $I $I) | (is_int $R) | (bvule $W $W) | (bvsle $W $W) | (bit 1 $W)
        | (= $A $A) | (= $V $V) | (= $N $N) | (distinct $A $A $A) | (select $A $B) | (select $V $H).
    I: -7 | -2 | -1 | 0 | 1 | 2 | 3;
        (+ $I $I $I) | (- $I) | (- $I $I $I) | (* $I $I) | (div $I $I) | (mod $I $I) | (abs $I)
        | (to_int $R) | (ite $B $I $I).
    R: -5/2 | -1/1 | 0/1 | 1/3 | 2/1;
        (+ $R $R) | (- $R) | (- $R $R) | (* $R $R) | (/ $R $R) | (abs $R) | (to_real $I).
    W: (word 0 3) | (word 1 3) | (word 2 3) | (word 3 3) | (word 4 3) | (word 6 3) | (word 7 3);
        (bvnot $W) | (bvand $W $W) | (bvor $W $W) | (bvxor $W $W) | (bvadd $W $W) | (bvsub $W $W)
        | (bvmul $W $W) | (bvudiv $W $W) | (bvurem $W $W) | (bvshl $W $W) | (bvlshr $W $W)
        | (bvashr $W $W) | (extract 3 1 (concat $H $W)).
    H: (word 0 2) | (word 1 2) | (word 2 2) | (word 3 2); .
    A: (const Bool $B) | (store (const Bool $B) $B $B); (store $A $B $B) | (select $N $A) | (ite $B $A $A).
    V: (store (store (const (_ BitVec 2) false) $H true) $H true)
        | (store (store (const (_ BitVec 2) true) $H false) $H false); (store $V $H $B).
    N: (const (Array Bool Bool) $A); (store $N $A $A).";

#[test]
fn evaluate() {
    probe("evaluate", |random| {
        loop {
            let template = random.alternative("$B | $B | $I | $R | $W | (= $V $V) | (= $A $A)");
            let term = random.expand(CLOSED_TERMS, template, 2);
            let fact = match World::default().value_of(&term) {
                Some(Value::Bool(value)) => signed(&term, value),
                Some(Value::Number(n)) if template == "$I" => format!("(= {term} {n})"),
                Some(Value::Number(n)) => format!("(= {term} {}/{})", n.numer(), n.denom()),
                Some(Value::Word(value, width)) => format!("(= {term} (word {value} {width}))"),
                _ => continue,
            };
            return format!("(evaluate ({fact}))");
        }
    });
}

/// Around the places where a number changes its representation.
#[test]
fn numbers_do_not_overflow() {
    let limit = BigInt::from(i64::MAX);
    let wholes = [-&limit - 2, -&limit - 1, (-1).into(), 0.into(), 6.into(), &limit * 6, limit];
    let spell = |n: &BigRational| format!("{}/{}", n.numer(), n.denom());
    let mut facts = Vec::new();
    for (place, a) in wholes.iter().enumerate() {
        for b in wholes.iter().filter(|b| !b.is_zero()) {
            facts.push(format!("(= (div {a} {b}) {})", a.div_euclid(b)));
            facts.push(format!("(= (mod {a} {b}) {})", a.rem_euclid(b)));
            let x = BigRational::new(a.clone(), b.clone());
            let y = BigRational::new(b.clone(), &wholes[place] * 2 - 1);
            let (s, t) = (spell(&x), spell(&y));
            for (op, result) in [("+", &x + &y), ("-", &x - &y), ("*", &x * &y), ("/", &x / &y)] {
                facts.push(format!("(= ({op} {s} {t}) {})", spell(&result)));
            }
            facts.push(format!("(= (<= {s} {t}) {})", x <= y));
            facts.push(format!("(= (to_int {s}) {})", x.floor()));
        }
    }
    for fact in facts {
        assert_eq!(complaint(&format!("(evaluate ({fact}))")), None);
    }
}

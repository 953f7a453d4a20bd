//! The axioms of products, of words, of conversions and of `lambda`.

use super::probe;
use super::quantifiers::put;
use super::tree::{Tree, not};
use crate::schemas::{division, shift, two_shifts};

const GRAMMAR: &str = "
    I: i | j | -2 | 0 | 1 ; (+ $I $I) | (* $I $I) | (- $I) .
    R: x | y | -1/2 | 0/1 ; (+ $R $R) | (* $R $R) .
    W: u2 | v2 | (word 1 2) | (word 2 2) ; (bvxor $W $W) | (int_to_bv 2 $I) .
    U: a | ?0 | ?0 ; .
    C: a | b | (f a) ; .
    B: (e $U) | (= $U $U) ; (and $B $B) | (select (lambda ?0 $B) $U) | (forall ?0 $B) .";

#[test]
fn product_sign() {
    probe("product-sign", |random| {
        let (template, zero) = random.pick(&[("$I", "0"), ("$R", "0/1")]);
        let [a, b] = [(); 2].map(|()| random.expand(GRAMMAR, template, 1));
        let terms = [a.clone(), b.clone(), format!("(* {a} {b})")];
        let weak = terms.each_ref().map(|it| format!("(<= {zero} {it})"));
        let strict = terms.each_ref().map(|it| format!("(not (<= {it} {zero}))"));
        let laws = [weak, strict].map(|[p, q, r]| format!("(not (and {p} {q} {}))", not(&r)));
        format!("(product-sign ((and {})) {a} {b})", laws.join(" "))
    });
}

#[test]
fn conversions() {
    probe("conversions", |random| {
        let [a, b, i] = ["$W", "$W", "$I"].map(|template| random.expand(GRAMMAR, template, 1));
        let [m, n] = [&a, &b].map(|word| format!("(ubv_to_int {word})"));
        let [s, t] = [&m, &n].map(|it| format!("(ite (<= 2 {it}) (- {it} 4) {it})"));
        let comparison = |op: &str, image: String| {
            format!("(word-comparison ((= ({op} {a} {b}) {image})) ({op} {a} {b}))")
        };
        let operation = |word: String, image: String| {
            format!("(word-operation ((= (ubv_to_int {word}) {image})) {word})")
        };
        random.pick(&[
            format!("(word-range ((and (<= 0 {m}) (not (<= 4 {m})))) {a})"),
            comparison("=", format!("(= {m} {n})")),
            comparison("bvule", format!("(<= {m} {n})")),
            comparison("bvsle", format!("(<= {s} {t})")),
            operation(format!("(int_to_bv 2 {i})"), format!("(mod {i} 4)")),
            operation(format!("(ite p {a} {b})"), format!("(ite p {m} {n})")),
            operation(format!("(bvadd {a} {b})"), format!("(mod (+ {m} {n}) 4)")),
            operation(format!("(bvsub {a} {b})"), format!("(mod (- {m} {n}) 4)")),
            operation(format!("(bvmul {a} {b})"), format!("(mod (* {m} {n}) 4)")),
            operation(format!("(bvnot {a})"), format!("(- 4 1 {m})")),
            operation(format!("(extract 1 1 {a})"), format!("(mod (div {m} 2) 2)")),
            operation(format!("(concat {a} {b})"), format!("(+ (* 4 {m}) (* 1 {n}))")),
        ])
    });
}

#[test]
fn laws_of_words() {
    probe("laws of words", |random| {
        let [a, b, k] = [(); 3].map(|()| random.expand(GRAMMAR, "$W", 1));
        let op = random.pick(&["bvshl", "bvlshr", "bvashr"]);
        random.pick(&[
            format!("(word-division ({}) {a} {b})", division(&a, &b, 2)),
            format!("(word-shift ({}) {a} {k})", shift(&a, &k, 2)),
            format!("(two-shifts ({}) ({op} {a} {b}) {k})", two_shifts(op, [&a, &b, &k], 2)),
        ])
    });
}

#[test]
fn read_lambda() {
    probe("read-lambda", |random| {
        let (body, index) = (random.expand(GRAMMAR, "$B", 2), random.expand(GRAMMAR, "$C", 1));
        let (lambda, element) =
            (format!("(lambda ?0 {body})"), put(&Tree::parse(&body), "?0", &index));
        format!("(read-lambda ((= (select {lambda} {index}) {element})) {lambda} {index})")
    });
}

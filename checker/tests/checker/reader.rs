//! The SMT-LIB reader builds the terms that the format fixes, and fails on what it cannot read.

use crate::notation::{DECLARATIONS, accepts, check, outcome, rows};
use beleg_checker::Answer;
use beleg_proof_format::{self as format, Record, Writer};

#[test]
fn text_becomes_terms() {
    let table = "(assert (or p q)) => (not (and (not p) (not q)))
        (assert (and (and) (or) (or p) (not (not q)))) => (and true false p q)
        (assert (=> p q r)) => (not (and p q (not r)))
        (assert (implies p q)) => (not (and p (not q)))
        (assert (xor p q r)) => (not (= (not (= p q)) r))
        (assert (distinct i x)) => (not (= (to_real i) x))
        (assert (distinct a b c)) => (distinct a b c)
        (assert (and (>= i j) (< i j) (> i j))) => (and (<= j i) (not (<= j i)) (not (<= i j)))
        (assert (= i j x)) => (and (= (to_real i) (to_real j)) (= (to_real j) x))
        (assert (= (div i j k) (+ (* i)))) => (= (div (div i j) k) i)
        (assert (= (/ 1 (- 2) 3) 0.50)) => (= -1/6 1/2)
        (assert (= (/ i 0) (to_real x))) => (= (/ (to_real i) 0/1) x)
        (assert ((_ divisible 3) i)) => (= (mod i 3) 0)
        (assert (<= (abs i) (to_int i))) => (<= (abs i) (to_int (to_real i)))
        (assert (and (distinct a) (is_int i) (= (as i Real) j))) => (and true (is_int (to_real i)) (= (to_real i) (to_real j)))
        (assert (= (bvsub #b01 #b10 #b11) #b00)) => (= (bvsub (bvsub (word 1 2) (word 2 2)) (word 3 2)) (word 0 2))
        (assert (= x 340282366920938463463374607431768211456.5)) => (= x 680564733841876926926749214863536422913/2)
        (declare-const C (Array Int Real)) (assert (= C (store C 1 2))) => (= C (store C 1 2/1))
        (assert (let ((v p) (u (let ((p q)) p))) (and v u p))) => (and p q p)
        (define-fun m ((v Real)) Bool (<= (+ v 1) (F v))) (assert (m i)) => (<= (+ (to_real i) 1/1) (F (to_real i)))
        (define-sort S (U) U) (declare-const e U) (assert (= e a)) => (= e a)
        (assert (= (F 1) (ite p i x))) => (= (F 1/1) (ite p (to_real i) x))
        (assert (= (store R 1 i) ((as const (Array Real Real)) 0))) => (= (store R 1/1 (to_real i)) (const Real 0/1))
        (set-logic QF_LRA) (assert (= 1 2)) => (= 1/1 2/1)
        (set-logic QF_LIRA) (assert (= 1 2)) => (= 1 2)
        (assert (let ((p q) (q p)) (and p q))) => (and q p)
        (assert (and (let ((p q)) (let ((p (not p))) p)) p)) => (and (not q) p)
        (define-fun m ((q Bool)) Bool (and p q)) (assert (let ((p r)) (m p))) => (and p r)
        (define-fun m ((i Int) (j Int)) Int (- i j)) (define-fun n ((i Int) (j Int)) Int (m j i)) (assert (= (n i j) (m i j))) => (= (- j i) (- i j))
        (define-fun m ((v Real)) Real (- v)) (define-const n Real 1) (assert (= (m 2) n)) => (= -2/1 1/1)
        (define-sort S (X Y) (Array Y X)) (declare-const C (S Bool U)) (assert (select C a)) => (select C a)
        (assert (and (! p :weight 1 :flag :pattern (a (b)) :named n) n)) => (and p p)
        (assert (= (as |a| U) ((as f U) b))) => (= a (f b))
        (declare-fun abs (U) Bool) (assert (abs a)) => (abs a)
        (declare-fun |let| (U) Bool) (assert (|let| a)) => (|let| a)
        (declare-sort Int 0) (declare-const e Int) (assert (= e e)) => (= e e)
        (declare-const |p:x| Bool) (assert (! p:x:named n)) (assert (not n)) => (not p)
        (declare-const v (_ BitVec 1)) (declare-const |v#b0| (_ BitVec 1)) (assert (= #b1 v#b0)) => (and (= (word 1 1) v) (= v (word 0 1)))
        (echo \"(assert \"\" ) |\") (get-value ((! q :named n))) (set-option :x #xF) (define-const n Bool p) (assert n) => p";
    for (commands, term) in rows(table) {
        let problem = format!("{DECLARATIONS} {commands} (check-sat)");
        accepts(&problem, &format!("(assume ({term})) (unknown)"), "unknown");
    }
}

#[test]
fn no_answer_is_verified_after_a_failed_command() {
    let table = "(frobnicate) => not a command
        (assert i) => sort Bool, not Int
        (assert (not i)) => sort Bool, not Int
        (assert (= (or i) i)) => sort Bool, not Int
        (assert (+ p)) => cannot take
        (assert (not p q)) => cannot take 2
        (assert (= (div i) i)) => cannot take 1
        (assert (= (bvneg #b1 #b1) #b1)) => takes 1 bit-vectors
        (assert (= (bvcomp i j) #b1)) => takes 2 bit-vectors
        (assert (= (bvcomp #b1 #b11) #b1)) => of one width
        (assert (= ((_ repeat 4000000000) #b1) #b1)) => at most 65536 bits
        (assert (= (_ bv1x 8) #x00)) => a bit-vector numeral
        (assert (= (const 0) A)) => is written
        (declare-const v (_ Float 4)) => not supported
        (push) (declare-sort V 0) (pop) (declare-const v V) => not declared
        (echo ( => found the end
        (declare-const #y Bool) => expected a name
        (assert (= i |-5|)) => `|-5|` is not declared
        (assert (= i 1x)) => expected a term
        (assert (p q)) => takes no arguments
        (assert (= f f)) => needs arguments
        (assert (as i Bool)) => sort Bool
        (assert p q) => expected `)`
        (assert (let ((v p) (v q)) v)) => bound twice
        (assert (and (let ((v p)) v) v)) => not declared
        (assert ((_ divisible 0) i)) => positive
        (assert (! p :named q)) => declared already
        (assert (forall () p)) => cannot take
        (assert (forall ((v Int) (v Int)) p)) => twice
        (assert (forall ((v Int)) v)) => sort Bool, not Int
        (assert (exists ((v Int)) (! (< v 0) :named n))) => must be closed
        (assert (= #b1 #b2)) => not a bit-vector literal
        (declare-const v (_ BitVec 65537)) => from 1 to 65536
        (declare-const p Bool) => declared already
        (declare-const and Bool) => declared already
        (declare-sort Bool 0) => declared already
        (declare-const v (Array Int)) => cannot take 1
        (define-fun m ((v Bool)) Bool (! v :named n)) => must be closed
        (define-fun m ((v Bool)) Bool v) (assert (m p q)) => takes 1 arguments
        (define-fun m () Bool m) => not declared
        (push 2) (pop 3) => more scopes
        (check-sat-assuming (i)) => sort Bool
        (echo \"open) => never closed
        ) => expected `(`";
    for (commands, reason) in rows(table) {
        let outcome = outcome(&format!("{DECLARATIONS} {commands} (check-sat)"), "(sat)");
        assert!(outcome.starts_with("unknown failed") && outcome.contains(reason), "{outcome}");
    }
    accepts("(check-sat)\r\n (assert v)", "(sat)", "sat failed: 2:10: `v` is not declared");
}

#[test]
fn files_as_people_save_them() {
    for start in ["\u{FEFF}", "; é\r", "; é\r\r\n", " \t; (assert\r\n"] {
        accepts(
            &format!("{start}(assert false)(check-sat)"),
            "(assume (false)) (unsat 0)",
            "unsat",
        );
    }
    accepts("(check-sat) (exit) (check-sat) \" junk", "(sat)", "sat");
    accepts("", "", "");
}

#[test]
fn depth_and_size_are_handled() {
    let nest = |open: &str, core: &str, n| open.repeat(n) + core + &")".repeat(n);
    let script = |formula| format!("{DECLARATIONS} (assert {formula}) (check-sat)");
    accepts(&script(nest("(and p ", "p", 1_000_000)), "(sat (p true))", "sat");
    accepts(&script(nest("(let ((p (not p))) ", "p", 200_000)), "(sat (p true))", "sat");
    let squares = script(nest("(let ((i (* i i))) ", "(= i 0)", 99));
    assert!(outcome(&squares, "(sat (i 2))").contains("more than 524288 bits"));
    let sort = format!("(declare-const v {})", nest("(Array Int ", "Int", 100_000));
    assert!(outcome(&sort, "").contains("more than 200 parts"));
}

#[test]
fn equal_hashes_do_not_make_terms_equal() {
    // Among so many scattered sums, some share their 32 bits of hash.
    let sum = |n: u64| {
        let [a, b, c, d, ..] =
            (n * n).wrapping_mul(0x9E37_79B9_7F4A_7C15).to_be_bytes().map(u32::from);
        format!("(= (+ {a} {b} {c} {d}) {})", a + b + c + d)
    };
    let sums = String::from_iter((0..150_000).map(sum));
    accepts(&format!("(assert (and {sums})) (check-sat)"), "(sat)", "sat");
}

#[test]
fn equal_hashes_do_not_make_names_equal() {
    // These eight bytes cancel the seed of the hash, which then ignores the next eight.
    let declare = |rest: &[u8]| {
        [&b"(declare-sort |\xD3\x08\xA3\x85\x88\x6A\x3F\x24"[..], rest, b"|)"].concat()
    };
    let problem = [declare(b"aaaaaaaa"), declare(b"bbbbbbbb"), b"(check-sat)".into()].concat();
    let mut writer = Writer::new(Vec::new()).unwrap();
    writer.write(&Record::Input(&problem)).unwrap();
    writer.write(&Record::Answer(format::Answer::Sat(Default::default()))).unwrap();
    assert_eq!(check(&writer.finish().unwrap()).unwrap(), (vec![Answer::Sat.into()], None));
}

//! Past a limit the solver refuses, and within the limits no size of a script overflows the stack.

use beleg_checker::Answer::{Sat, Unsat};
use beleg_solver::{Error, Input, Options};
use beleg_tests::{Transcript, verify};
use lzma_rust2::{XzOptions, XzWriter};
use std::io::{Cursor, Write};

const DECLARATIONS: &str = "(declare-sort U 0) (declare-const u U) (declare-fun f (U) U)
    (declare-const p Bool) (declare-const q Bool) (declare-const i Int) (declare-const x Real)
    (declare-const a (Array Int Int)) (declare-const b (_ BitVec 2)) (declare-const c (_ BitVec 2))";

fn nest(opening: &str, core: &str, closing: &str, depth: usize) -> String {
    opening.repeat(depth) + core + &closing.repeat(depth)
}

#[test]
fn no_operator_recurses_on_depth() {
    // A frame for each level would have to fit 64 bytes.
    const DEPTH: usize = 4000;
    let thread = std::thread::Builder::new().stack_size(64 * DEPTH);
    let run = thread.spawn(|| {
        for (opening, core, closing) in [
            ("(and q (or p ", "p", "))"),
            ("(xor q ", "p", ")"),
            ("(ite p (f u) ", "u", ")"),
            ("(- x (* 1 ", "x", "))"),
            ("(bvadd c (bvnot ", "b", "))"),
            ("((_ extract 1 0) (concat c ", "b", "))"),
            ("(store ", "a", " i 1)"),
            ("(select a ", "i", ")"),
            ("(f ", "u", ")"),
            ("(let ((u ", "u", ")) (f u))"),
            ("(! (as ", "p", " Bool) :weight 1)"),
        ] {
            let term = nest(opening, core, closing, DEPTH);
            let script = format!(
                "{DECLARATIONS} (assert (= {core} {term})) (check-sat) (get-value ({term}))
                (assert (distinct {term} {core})) (check-sat)"
            );
            let run = Transcript::of(&script);
            assert_eq!(run.certified(&script), [Sat, Unsat], "{opening}");
            assert!(!run.out.contains("error"), "{opening}");
        }
    });
    run.unwrap().join().unwrap();
}

#[test]
fn short_text_does_not_expand_without_end() {
    let first = format!("(define-fun f0 ((p Bool)) Bool (and{}))", " p".repeat(1000));
    let double = |n| format!("(define-fun f{} ((p Bool)) Bool (f{n} (f{n} p)))", n + 1);
    let definitions = first + &(0..60).map(double).collect::<String>();
    let copies = "(assert (= ((_ repeat 65536) #b1) ((_ sign_extend 65535) #b1)))".repeat(300);
    for script in [definitions, copies] {
        let run = Transcript::of(script + "(check-sat)");
        assert!(run.exit_code == 1 && run.out.contains("expands too far"), "{}", run.out);
    }
}

#[test]
fn a_number_past_the_limit_ends_even_a_session_with_no_answer() {
    let squared = |variable: &str, square: &str, body: &str| {
        nest(&format!("(let (({variable} {square})) "), body, ")", 40)
    };
    for commands in [
        format!("(assert (= i 3)) (assert {}) (check-sat)", squared("i", "(* i i)", "(< i 0)")),
        format!("(assert (> i 3)) (assert {}) (check-sat)", squared("i", "(* i i)", "(> i 0)")),
        format!("(assert (let ((x 3.0)) {}))", squared("x", "(/ x (/ 1 x))", "(< x 0)")),
        format!("(get-value ((let ((i 3)) {})))", squared("i", "(* i i)", "i")),
    ] {
        let script = format!("{DECLARATIONS} (check-sat) {commands} (check-sat)");
        let input = Input::stream("test", Cursor::new(script));
        let run = Transcript::with_options(input, Options::default()).unwrap();
        assert_eq!((run.answers(), run.exit_code), (vec![Sat], 1));
        assert!(run.out.ends_with("a number has more than 524288 bits\")\n"), "{}", run.out);
    }
}

#[test]
fn a_message_is_short_however_large_the_term() {
    let doubled = nest("(let ((i (+ i i))) ", "i", ")", 200);
    let script = format!("{DECLARATIONS} (assert (and p {doubled})) (check-sat)");
    let run = Transcript::of(script);
    assert!(run.exit_code == 1 && run.out.len() + run.err.len() < 500, "{}", run.out);
}

#[test]
fn many_errors_keep_their_places() {
    let run = Transcript::of("(get-model)\r\n (echo \"é\") (get-model)".repeat(2));
    let places: Vec<_> =
        run.out.split("test:").skip(1).filter_map(|it| it.split_once(": ")).collect();
    assert_eq!(Vec::from_iter(places.iter().map(|it| it.0)), ["1:1", "2:13", "2:24", "3:13"]);
}

#[test]
fn xz_may_have_many_streams_but_no_huge_dictionary() {
    let pack = |text: &str| {
        let mut xz = XzWriter::new(Vec::new(), XzOptions::with_preset(0)).unwrap();
        xz.write_all(text.as_bytes()).unwrap();
        xz.finish().unwrap()
    };
    let run = Transcript::of([pack("(assert false)"), pack("(check-sat)")].concat());
    assert_eq!(verify(&run.proof).unwrap(), (vec![Unsat], b"(assert false)(check-sat)".into()));

    // The header of the first block has its dictionary after the filter's name, and ends in a checksum.
    let mut packed = pack("(check-sat)");
    let end = 12 + 4 * usize::from(packed[12]);
    let filter = packed[12..end].windows(2).position(|pair| pair == [0x21, 1]).unwrap();
    packed[12 + filter + 2] = 39;
    let checksum = crc32fast::hash(&packed[12..end]);
    packed[end..][..4].copy_from_slice(&checksum.to_le_bytes());
    let error = Transcript::with_options(Input::bytes("test", packed), Options::default());
    assert!(
        matches!(error, Err(Error::Input(_, why)) if why.to_string().ends_with("too much memory"))
    );
}

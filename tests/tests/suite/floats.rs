//! Floating point, end to end.

use beleg_checker::Answer::{self, Sat, Unknown, Unsat};
use beleg_solver::{Op, Options, RoundingMode, Solver, Value};
use beleg_tests::{Transcript, verify};

const DECLARATIONS: &str = "(define-sort Small () (_ FloatingPoint 3 4))
    (declare-const a Small) (declare-const b Small) (declare-const c Small)
    (declare-const x Float32) (declare-const y Float64) (declare-const m RoundingMode)
    (declare-const w (_ BitVec 7)) (declare-const r Real) (declare-fun f (Small) Int)
    (declare-const table (Array Small Small))\n";

/// The output, on one line.
#[track_caller]
fn assert_answers(commands: &str, answers: &[Answer]) -> String {
    let script = format!("{DECLARATIONS}{commands}");
    let run = Transcript::of(&script);
    assert_eq!(run.certified(&script), answers, "{commands}");
    Vec::from_iter(run.out.split_whitespace()).join(" ")
}

/// With a quantifier in the script, operators are not rewritten but get their definitions in the search.
const PRELUDES: [&str; 2] = ["", "(assert (forall ((z Small)) (< 0 (f z))))"];

#[test]
fn the_laws_of_floats_hold() {
    for law in [
        "(= (fp.add m a b) (fp.add m b a))",
        "(= (fp.sub m a b) (fp.add m a (fp.neg b)))",
        "(= (fp.fma m a ((_ to_fp 3 4) m 1.0) c) (fp.add m a c))",
        "(= (fp.div m a ((_ to_fp 3 4) m 2.0)) (fp.mul m a ((_ to_fp 3 4) m 0.5)))",
        "(not (fp.lt (fp.mul RTP a b) (fp.mul RTN a b)))",
        "(not (fp.lt a (fp.mul RTZ (fp.sqrt RTZ a) (fp.sqrt RTZ a))))",
        "(not (fp.gt (fp.abs (fp.rem a b)) (fp.abs b)))",
        "(= (fp.roundToIntegral RNE (fp.roundToIntegral m a)) (fp.roundToIntegral m a))",
        "(= x ((_ to_fp 8 24) m ((_ to_fp 11 53) m x)))",
        "(= a ((_ to_fp 3 4) (fp.to_ieee_bv a)))",
        "(= w ((_ fp.to_sbv 7) m ((_ to_fp 5 11) m w)))",
        "(= w ((_ fp.to_ubv 7) m ((_ to_fp_unsigned 5 11) m w)))",
        "(=> (fp.lt a b) (or (fp.isInfinite a) (fp.isInfinite b) (< (fp.to_real a) (fp.to_real b))))",
        "(=> (and (fp.isNaN a) (fp.isNaN b)) (and (= (f a) (f b)) (= (select table a) (select table b))))",
        "(=> (fp.isZero a) (= (fp.max a b) (fp.max (fp.neg (fp.neg a)) b)))",
        "(= ((_ fp.to_ubv 2) m a) ((_ fp.to_ubv 2) m (fp.add RTP a (_ -zero 3 4))))",
        "(=> (fp.isPositive b) (= (fp.max a b) (fp.max a (fp.add RTZ b (_ +zero 3 4)))))",
        "(not (distinct m RNE RNA RTP RTN RTZ))",
    ] {
        for prelude in PRELUDES {
            assert_answers(&format!("{prelude} (assert (not {law})) (check-sat)"), &[Unsat]);
        }
    }
}

#[test]
fn a_model_has_the_one_value_that_fits() {
    for (formula, asked, value) in [
        ("(not (fp.eq a a))", "a", "(_ NaN 3 4)"),
        ("(and (fp.isZero a) (fp.lt (fp.div RNE (_ +oo 3 4) a) b))", "a", "(fp #b1 #b000 #b000)"),
        ("(= (fp.sqrt RNE a) (fp #b0 #b100 #b100))", "a", "(fp #b0 #b110 #b001)"),
        ("(fp.isNegative (fp.sub m a a))", "m", "roundTowardNegative"),
        ("(and (fp.isNormal a) (= (fp.to_real a) (- 0.75)))", "a", "(fp #b1 #b010 #b100)"),
        ("(and (< 1.0 r 1.1) (= a ((_ to_fp 3 4) RTZ r)))", "a", "(fp #b0 #b011 #b000)"),
        ("(= a ((_ to_fp 3 4) RNE 1.5 (- 2.0)))", "a", "(fp #b0 #b001 #b100)"),
        ("(and (fp.isNaN a) (= w ((_ fp.to_sbv 7) RNE a) #b0000101))", "w", "#b0000101"),
        (
            "(= (select table (fp.abs a)) (_ -oo 3 4))",
            "(select table (fp.abs a))",
            "(fp #b1 #b111 #b000)",
        ),
    ] {
        for prelude in PRELUDES {
            let commands =
                format!("{prelude} (assert {formula}) (check-sat) (get-value ({asked}))");
            assert_eq!(assert_answers(&commands, &[Sat]), format!("sat (({asked} {value}))"));
        }
    }
}

#[test]
fn what_the_standard_leaves_open_is_a_function() {
    let zeros = "(assert (= a (_ +zero 3 4))) (assert (fp.isZero b)) (assert (fp.isNegative b))";
    let same = "(fp.min a b) (fp.min (fp.abs b) (fp.neg a))";
    let checks = format!(
        "(check-sat (distinct (fp.min a b) (fp.min b a))) (check-sat (= (fp.min a b) (fp.max a b) a))
        (check-sat (distinct {same})) (check-sat (not (fp.isZero (fp.max a b))))"
    );
    assert_answers(&format!("{zeros} {checks}"), &[Sat, Sat, Unsat, Unsat]);
    let encoding = "(assert (= w (fp.to_ieee_bv (_ NaN 3 4))))";
    assert_answers(
        &format!("{encoding} (check-sat (= w #b1111001)) (check-sat (= w #b0111000))"),
        &[Sat, Unsat],
    );
}

/// The solver works these out exactly, and the checker by the definitions.
#[test]
fn any_widths_will_do() {
    for format in ["2 2", "70 3", "2 90", "15 113"] {
        let [third, five] =
            ["(/ 1 3)", "5.5"].map(|real| format!("((_ to_fp {format}) RTP {real})"));
        let (great, least) =
            (format!("(fp.div RTZ {five} {third})"), format!("(fp.sqrt RTN {third})"));
        let term = format!("(fp.fma RNA {great} {least} (fp.rem {five} {least}))");
        assert_answers(&format!("(assert (= y ((_ to_fp 11 53) RNE {term}))) (check-sat)"), &[Sat]);
    }
}

/// As a verifier states them. The circuits of these products would take far longer.
#[test]
fn instances_come_before_circuits() {
    let commands = "(declare-fun finite (Float64) Bool) (declare-fun rounded (Real) Real)
        (assert (forall ((p Float64) (q Float64))
            (! (=> (finite p) (finite q) (and (finite (fp.mul RNE p q))
                (= (fp.to_real (fp.mul RNE p q)) (rounded (+ (fp.to_real p) (fp.to_real q))))))
            :pattern ((fp.mul RNE p q)))))
        (assert (finite y)) (assert (not (finite (fp.mul RNE y (fp.mul RNE y (fp.mul RNE y y))))))
        (set-option :rlimit 20000) (check-sat)";
    assert_answers(commands, &[Unsat]);
}

#[test]
fn no_formula_is_made_of_bits() {
    let parts = "(assert (! (fp.lt a b) :named p)) (assert (! (fp.lt b a) :named q)) (check-sat)";
    for (commands, answers) in [
        ("(get-qe (exists ((z Small)) (fp.lt a z)))".to_owned(), &[Unknown][..]),
        (format!("{parts} (get-interpolants p q)"), &[Unsat, Unknown]),
    ] {
        let run = Transcript::of(format!("{DECLARATIONS}{commands}"));
        assert_eq!(verify(&run.proof).unwrap().0, answers, "{}", run.out);
    }
}

#[test]
fn a_script_may_declare_these_names_itself() {
    let script = "(declare-sort RoundingMode 0) (declare-const RNE RoundingMode) (declare-fun fp.abs (Int) Int)
        (assert (< (fp.abs 1) 0)) (check-sat)";
    assert_eq!(Transcript::of(script).certified(script), [Sat]);
}

#[test]
fn both_readers_refuse_a_wrong_application() {
    for (formula, message) in [
        (
            "(fp.lt x y)",
            "argument 2 of `fp.lt` must be (_ FloatingPoint 8 24), not (_ FloatingPoint 11 53)",
        ),
        ("(fp.lt x)", "at least 2 arguments"),
        ("(fp.isNaN (fp.add a a a))", "must be RoundingMode"),
        ("(fp.isNaN w)", "must be a float"),
        ("(fp.isNaN (fp #b00 #x0 #x0))", "must be (_ BitVec 1)"),
        ("(fp.isNaN (fp #b0 #b0 #x0))", "at least 2"),
        ("(fp.isNaN (_ NaN 16383 2))", "at most 16384 bits"),
        ("(fp.isNaN ((_ NaN 3 4)))", "numeral"),
        ("(fp.isNaN ((_ to_fp 3 4) #x00))", "must be (_ BitVec 7)"),
        ("(fp.isNaN ((_ to_fp 3 4) m m))", "a float, a number or a bit-vector"),
        ("(fp.isNaN ((_ to_fp 3 4) m r r))", "a whole numeral"),
        ("(fp.isNaN ((_ to_fp 3 4) m r 0.5))", "a whole numeral"),
        ("(fp.isNaN ((_ to_fp_unsigned 3 4) m r))", "must be a bit-vector"),
        ("(fp.isNaN ((_ to_fp 3 4) m (_ bv0 16385)))", "1 to 16384 bits"),
        ("(= w ((_ fp.to_ubv 0) m a))", "1 to 16384 bits"),
        ("(= w ((_ fp.to_ubv 7) a))", "takes 2 arguments"),
        ("(= w (bits a))", "unknown"),
        ("(= r (fp.to_real (_ +zero 30 3)))", "at most 16 bits"),
    ] {
        let run = Transcript::of(format!("{DECLARATIONS}(assert {formula}) (check-sat)"));
        assert!(run.exit_code == 1 && run.out.contains(message), "{formula}: {}", run.out);
        let mut checker = beleg_checker::Checker::new(&run.proof[..]).unwrap();
        while checker.next_answer().unwrap().is_some() {}
        assert!(checker.failure().is_some(), "{formula}");
    }
}

#[test]
fn the_library_builds_floats_and_reads_their_values() -> Result<(), beleg_solver::Error> {
    let mut options = Options::default();
    options.certify = true;
    let mut solver = Solver::new(options)?;
    let (single, modes) = (solver.float_sort(8, 24)?, solver.rounding_mode_sort()?);
    let (x, mode) = (solver.declare_const("x", single)?, solver.declare_const("mode", modes)?);
    let (upward, tenth) =
        (solver.rounding_mode(RoundingMode::TowardPositive)?, solver.real(1, 10)?);
    let rounded = solver.apply(Op::ToFp { exponent: 8, significand: 24 }, &[upward, tenth])?;
    let (whole, one) = (solver.apply(Op::FpToSbv(8), &[mode, x])?, solver.bit_vec(8, 1)?);
    let nearest = solver.float(8, 24, 0.1f32.to_bits())?;
    let claims =
        [solver.apply(Op::Equal, &[x, rounded, nearest])?, solver.apply(Op::Equal, &[whole, one])?];
    assert_eq!(solver.check_assuming(&claims)?, beleg_solver::Answer::Sat);
    assert_eq!(
        solver.value(x)?,
        Value::Float { exponent: 8, significand: 24, bits: 0.1f32.to_bits().into() }
    );
    assert_eq!(solver.value(mode)?, Value::RoundingMode(RoundingMode::TowardPositive));
    assert!(solver.float_sort(1, 24).is_err() && solver.apply(Op::FpAdd, &[x, x, x]).is_err());
    Ok(())
}

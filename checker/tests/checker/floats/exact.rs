//! Each operator on every operand and mode of some tiny formats, against rational arithmetic.
//!
//! Plain `cargo test` takes a spread of the cases, and `--profile quick` all of them.

use super::oracle::{Float, Format, MODES, power, whole};
use super::{assert_holds, evaluate};
use num_rational::BigRational as Real;
use num_traits::Signed;
use std::cmp::Ordering::{Equal, Greater, Less};

/// They differ in whether the exponent or the significand is the wider, and in whether all large floats are integers.
const FORMATS: [(u32, u32); 6] = [(2, 2), (2, 3), (3, 2), (3, 3), (2, 4), (4, 2)];
const MOST_CASES: usize = if cfg!(debug_assertions) { 150 } else { usize::MAX };

/// The value and the text of an operand.
type Operand = (Float, String);

/// Shows `test` the operands and the mode of each case.
fn each_case<const N: usize>(
    formats: &[(u32, u32)],
    modes: &[&str],
    test: impl Fn(&Format, &str, [Operand; N]),
) {
    for format in formats.iter().map(|&(exponent, precision)| Format::new(exponent, precision)) {
        let count = modes.len() << (format.width() as usize * N);
        // A prime that divides no count visits each case once, in no order that follows the fields.
        for case in (0..count.min(MOST_CASES)).map(|step| step * 7919 % count) {
            let bits = |place| (case / modes.len()) >> (format.width() as usize * place);
            let operands = std::array::from_fn(|place| bits(place) % (1 << format.width()));
            test(
                &format,
                modes[case % modes.len()],
                operands.map(|it| (format.value(it), format.spell(it))),
            );
        }
    }
}

#[track_caller]
fn assert_is(term: &str, value: Option<impl ToString>) {
    match value {
        Some(value) => assert_holds(&format!("(= {term} {})", value.to_string())),
        None => assert!(evaluate(&format!("(= {term} {term})")).contains("no value"), "{term}"),
    }
}

fn spell_real(real: &Real) -> String {
    let sign = if real.is_negative() { "- " } else { "+ " };
    format!("({sign}(/ {}.0 {}.0))", real.numer().abs(), real.denom())
}

#[test]
fn sums_products_and_quotients() {
    each_case(&FORMATS, &MODES, |format, mode, [(x, a), (y, b)]| {
        for (name, exact) in [
            ("add", x.add(&y, mode)),
            ("sub", x.add(&y.with_sign(!y.is_negative()), mode)),
            ("mul", x.multiply(&y)),
            ("div", x.multiply(&y.reciprocal())),
        ] {
            assert_is(&format!("(fp.{name} {mode} {a} {b})"), Some(format.round(&exact, mode)));
        }
    });
}

#[test]
fn fused_sums() {
    each_case(&FORMATS[..3], &MODES, |format, mode, [(x, a), (y, b), (z, c)]| {
        let rounded = format.round(&x.multiply(&y).add(&z, mode), mode);
        assert_is(&format!("(fp.fma {mode} {a} {b} {c})"), Some(rounded));
    });
}

#[test]
fn remainders_comparisons_and_extremes() {
    each_case(&FORMATS, &["RNE"], |format, mode, [(x, a), (y, b)]| {
        assert_is(&format!("(fp.rem {a} {b})"), Some(format.round(&x.remainder(&y), mode)));
        let order = x.compare(&y);
        for (name, orders) in [
            ("lt", &[Less][..]),
            ("leq", &[Less, Equal]),
            ("eq", &[Equal]),
            ("geq", &[Equal, Greater]),
            ("gt", &[Greater]),
        ] {
            assert_is(
                &format!("(fp.{name} {a} {b})"),
                Some(order.is_some_and(|it| orders.contains(&it))),
            );
        }
        assert_is(&format!("(= {a} {b})"), Some(x == y));
        for (name, winning) in [("min", Less), ("max", Greater)] {
            let is_open = order == Some(Equal) && x != y;
            let extreme = if order == Some(winning) || y == Float::Nan { &a } else { &b };
            assert_is(&format!("(fp.{name} {a} {b})"), Some(extreme).filter(|_| !is_open));
        }
    });
}

#[test]
fn roots_and_integers() {
    each_case(&[&FORMATS[..], &[(4, 5), (3, 6)]].concat(), &MODES, |format, mode, [(x, a)]| {
        assert_is(&format!("(fp.sqrt {mode} {a})"), Some(format.square_root(&x, mode)));
        assert_is(
            &format!("(fp.roundToIntegral {mode} {a})"),
            Some(format.round(&x.integral(mode), mode)),
        );
        for width in [1, 2, 3, 5, 9] {
            for (name, is_signed) in [("ubv", false), ("sbv", true)] {
                let word = x.word(mode, width, is_signed).map(|it| format!("(_ bv{it} {width})"));
                assert_is(&format!("((_ fp.to_{name} {width}) {mode} {a})"), word);
            }
        }
    });
}

#[test]
fn classes_signs_and_encodings() {
    each_case(&FORMATS, &["RNE"], |format, mode, [(x, a)]| {
        let least_normal = &format.magnitudes[1 << (format.precision - 1)];
        let is_normal = x.real().map(|real| real.abs() >= *least_normal);
        for (class, holds) in [
            ("NaN", x == Float::Nan),
            ("Infinite", matches!(x, Float::Infinite(_))),
            ("Zero", x.is_zero()),
            ("Normal", is_normal == Some(true)),
            ("Subnormal", is_normal == Some(false) && !x.is_zero()),
            ("Negative", x.is_negative()),
            ("Positive", !x.is_negative() && x != Float::Nan),
        ] {
            assert_is(&format!("(fp.is{class} {a})"), Some(holds));
        }
        assert_is(&a, Some(format.round(&x, mode)));
        assert_is(&format!("(fp.abs {a})"), Some(format.round(&x.with_sign(false), mode)));
        assert_is(
            &format!("(fp.neg {a})"),
            Some(format.round(&x.with_sign(!x.is_negative()), mode)),
        );
        assert_is(&format!("(fp.to_real {a})"), x.real().as_ref().map(spell_real));
        let word = a.split_once(") ").and_then(|(_, rest)| rest.strip_suffix(')'));
        assert_is(&format!("(fp.to_ieee_bv {a})"), word.filter(|_| x != Float::Nan));
    });
}

#[test]
fn conversions_to_a_format() {
    let targets = FORMATS.map(|(exponent, precision)| Format::new(exponent, precision));
    each_case(&[(2, 2), (3, 3), (4, 5), (6, 2)], &MODES, |_, mode, [(x, a)]| {
        for target in &targets {
            let to_fp = format!("(_ to_fp {})", target.indices());
            assert_is(&format!("({to_fp} {mode} {a})"), Some(target.round(&x, mode)));
            // A third of a float is never one, and lies at all distances from its neighbours.
            for real in x.real().into_iter().flat_map(|real| [&real / whole(3), real]) {
                let rounded = target.round(&Float::of(real.clone(), false), mode);
                assert_is(&format!("({to_fp} {mode} {})", spell_real(&real)), Some(rounded));
            }
        }
    });
}

#[test]
fn conversions_from_words() {
    for format in FORMATS.map(|(exponent, precision)| Format::new(exponent, precision)) {
        let words =
            [1, 2, 3, 9].into_iter().flat_map(|width| (0..1 << width).map(move |it| (width, it)));
        for ((width, word), mode) in
            words.flat_map(|it| MODES.map(|mode| (it, mode))).take(MOST_CASES)
        {
            let wrapped = if word >> (width - 1) == 1 { power(width) } else { whole(0) };
            for (name, value) in [("to_fp_unsigned", whole(word)), ("to_fp", whole(word) - wrapped)]
            {
                let term = format!("((_ {name} {}) {mode} (_ bv{word} {width}))", format.indices());
                assert_is(&term, Some(format.round(&Float::of(value, false), mode)));
            }
        }
    }
}

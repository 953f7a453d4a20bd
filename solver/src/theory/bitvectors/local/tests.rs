//! The arithmetic of local search, against that of terms.

use super::domain::Domain;
use super::operators::{Binary, Inversion};
use super::word::Word;
use crate::base::random::Random;
use crate::term::BitVector::{self, *};
use crate::term::{Term, Terms};

const ARITHMETIC: [BitVector; 6] = [Add, Subtract, Multiply, Divide, Remainder, LessEqual];
const OTHERS: [BitVector; 7] =
    [And, Or, Xor, ShiftLeft, ShiftRight, SignedShiftRight, SignedLessEqual];

/// Each operator many times, with two operands that are often near the ends of their range.
fn samples(widths: &[u32], mut test: impl FnMut(BitVector, [Word; 2], &mut Random)) {
    let random = &mut Random(0);
    for op in ARITHMETIC.into_iter().chain(OTHERS) {
        for &width in widths.iter().cycle().take(300) {
            let operands = [(); 2].map(|()| Domain::up_to(width, width).any(random).unwrap());
            test(op, operands, random);
        }
    }
}

/// Some of the bits of `member` are constant.
fn domain_around(member: &Word, random: &mut Random) -> Domain {
    let open = Word::random(member.width(), random);
    Domain { least: member & &!&open, most: member | &open }
}

#[test]
fn operators_have_the_values_that_terms_give_them() {
    let mut terms = Terms::new();
    samples(&[1, 5, 63, 64, 65, 200], |op, [a, b], _| {
        let numerals = [&a, &b].map(|word| terms.word(&word.to_int(), word.width()));
        let value = terms.calculate(op, &numerals);
        let expected = match terms.as_word(value) {
            Some(number) => Word::from_int(a.width(), &number),
            None => (value == Term::TRUE).into(),
        };
        assert_eq!(Binary::Basic(op).apply(&a, &b), expected, "{op:?} {a:?} {b:?}");
    });
}

#[test]
fn constant_bits_exclude_no_result() {
    samples(&[1, 3, 6, 70], |op, [a, b], random| {
        let [left, right] = [&a, &b].map(|member| domain_around(member, random));
        let result = Binary::Basic(op).apply(&a, &b);
        let domain = Binary::Basic(op).domain(&left, &right, result.width());
        assert!(domain.admits(&result), "{op:?} {a:?} {b:?}");
    });
}

#[test]
fn a_range_that_has_a_member_yields_one() {
    samples(&[1, 4, 64, 70], |_, [a, b], random| {
        let (low, high) = ((&a).min(&b), (&a).max(&b));
        let domain = domain_around(&a, random);
        let member = domain.pick(low, high, random).expect("`a` is one");
        assert!(domain.admits(&member) && (low..=high).contains(&&member));
    });
}

#[test]
fn an_inverse_value_is_found_wherever_there_is_one() {
    samples(&[1, 2, 5, 64, 70], |op, operands, random| {
        let (op, width) = (Binary::Basic(op), operands[0].width());
        let (target, domain) =
            (&op.apply(&operands[0], &operands[1]), &Domain::up_to(width, width));
        for side in 0..2 {
            let mut changed = operands.clone();
            changed[side] = Word::random(width, random);
            if op.apply(&changed[0], &changed[1]) != *target {
                let value = &changed[side];
                let inversion = Inversion { op, target, is_left: side == 0, value, domain };
                let found = inversion.against(&operands[1 - side], random);
                assert!(found.is_some(), "{op:?}, operand {side} of {operands:?}");
            }
        }
    });
}

//! Words: the terms of bit-vector sorts. A numeral of such a sort is its unsigned value.

use super::{BitVector, Op, Sort, SortKind, Term, Terms};
use crate::base::number::Int;

/// From this width on, a sort has more values than there can be terms.
pub(crate) const ROOMY_WIDTH: u32 = 32;

impl Terms {
    /// Zero unless the term is a word.
    #[inline]
    pub(crate) fn width(&self, term: Term) -> u32 {
        self.sorts.width(self.sort(term))
    }

    #[inline]
    pub(crate) fn is_word(&self, term: Term) -> bool {
        self.width(term) > 0
    }

    /// The numeral for `value` modulo `2^width`.
    pub(crate) fn word(&mut self, value: &Int, width: u32) -> Term {
        let sort = self.sorts.intern(SortKind::BitVector(width));
        self.numeral(value.wrap(width).into(), sort)
    }

    /// The value of a word that is a numeral.
    #[inline]
    pub(crate) fn as_word(&self, term: Term) -> Option<Int> {
        self.as_numeral(term).map(|value| value.numerator())
    }

    pub(crate) fn bit_vector(&mut self, op: BitVector, args: &[Term]) -> Term {
        self.app(Op::BitVector(op), args)
    }

    #[inline]
    pub(crate) fn as_bit_vector(&self, term: Term) -> Option<(BitVector, &[Term])> {
        match self.op(term) {
            Op::BitVector(op) => Some((op, self.args(term))),
            _ => None,
        }
    }

    pub(crate) fn bit(&mut self, word: Term, position: u32) -> Term {
        self.bit_vector(BitVector::Bit(position as u16), &[word])
    }

    pub(crate) fn extract(&mut self, word: Term, high: u32, low: u32) -> Term {
        self.bit_vector(BitVector::Extract(high as u16, low as u16), &[word])
    }

    /// The word of one bit that is set just if `formula` holds.
    pub(crate) fn flag(&mut self, formula: Term) -> Term {
        let [set, clear] = [Int::ONE, Int::ZERO].map(|value| self.word(&value, 1));
        self.app(Op::Ite, &[formula, set, clear])
    }

    pub(crate) fn natural(&mut self, word: Term) -> Term {
        self.app(Op::ToNatural, &[word])
    }

    /// The integer that the word spells in two's complement.
    pub(crate) fn signed_value(&mut self, word: Term) -> Term {
        let (value, width) = (self.natural(word), self.width(word));
        let [half, size] = [width - 1, width].map(|exponent| self.power_of_two(exponent));
        let is_negative = self.app(Op::LessEqual, &[half, value]);
        let wrapped = self.app(Op::Subtract, &[value, size]);
        self.app(Op::Ite, &[is_negative, wrapped, value])
    }

    pub(crate) fn power_of_two(&mut self, exponent: u32) -> Term {
        self.numeral(Int::ONE.shift_left(exponent).into(), Sort::INT)
    }

    /// The value of a conversion between words and integers on a numeral.
    pub(crate) fn convert(&mut self, op: Op, numeral: Term) -> Term {
        let value = self.as_word(numeral).expect("a numeral");
        match op {
            Op::ToWord(width) => self.word(&value, width),
            _ => self.numeral(value.into(), Sort::INT),
        }
    }

    pub(super) fn bit_vector_sort(&mut self, op: BitVector, args: &[Term]) -> Sort {
        let width = match op {
            BitVector::LessEqual | BitVector::SignedLessEqual | BitVector::Bit(_) => {
                return Sort::BOOL;
            }
            BitVector::Concat => args.iter().map(|&part| self.width(part)).sum(),
            BitVector::Extract(high, low) => u32::from(high - low) + 1,
            BitVector::Bits => args.len() as u32,
            _ => return self.sort(args[0]),
        };
        self.sorts.intern(SortKind::BitVector(width))
    }

    /// The value of `op` on these values.
    pub(crate) fn calculate(&mut self, op: BitVector, values: &[Term]) -> Term {
        use BitVector::*;
        let sort = self.bit_vector_sort(op, values);
        let (width, number) =
            (self.width(values[0]), |word| self.as_word(word).expect("a numeral"));
        let (a, b) = (number(values[0]), number(values[values.len() - 1]));
        let distance = || b.to_i64().map_or(width, |b| b.min(width.into()) as u32);
        let result = match op {
            Bit(position) => return a.bit(position.into()).into(),
            LessEqual => return (a <= b).into(),
            SignedLessEqual => return (a.signed(width) <= b.signed(width)).into(),
            Concat => values[1..]
                .iter()
                .fold(a, |high, &low| high.shift_left(self.width(low)) + &number(low)),
            Extract(_, low) => a.shift_right(low.into()),
            Not => a.complement(),
            And => a.and(&b),
            Or => &a + &b - &a.and(&b),
            Xor => &a + &b - &a.and(&b).shift_left(1),
            Add => a + &b,
            Subtract => a - &b,
            Multiply => a * &b,
            Divide if b.is_zero() => b.complement(),
            Divide => a.div_floor(&b),
            Remainder if b.is_zero() => a,
            Remainder => a.div_mod(&b).1,
            ShiftLeft => a.shift_left(distance()),
            ShiftRight => a.shift_right(distance()),
            SignedShiftRight => a.signed(width).shift_right(distance()),
            Bits => unreachable!("circuits are never evaluated as terms"),
        };
        self.numeral(result.wrap(self.sorts.width(sort)).into(), sort)
    }
}

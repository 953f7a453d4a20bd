//! Sorts, numerals and signatures of bit-vectors.

use super::{BOOL, KIND, Op, Sort, Term, Terms};
use crate::error::{Result, ensure};
use beleg_proof_format::{BitVector, WIDTH_LIMIT};
use num_bigint::BigInt;

/// The number that is `value` modulo `2^width`, and is not negative.
pub(crate) fn wrap(value: BigInt, width: u32) -> BigInt {
    value & ((BigInt::from(1) << width) - 1)
}

impl Terms {
    /// Zero unless the term, which is no sort, is a bit-vector.
    pub fn width(&self, term: Term) -> u32 {
        if let Op::BitVectorSort(width) = self.op(self.sort(term)) { width } else { 0 }
    }

    pub fn bit_vector_sort(&mut self, width: u64) -> Result<Sort> {
        let fits = (1..=WIDTH_LIMIT.into()).contains(&width);
        ensure!(fits, "the width of a bit-vector is from 1 to {WIDTH_LIMIT}, not {width}");
        self.leaf(Op::BitVectorSort(width as u32), KIND)
    }

    pub fn word(&mut self, value: impl Into<BigInt>, width: u32) -> Result<Term> {
        let sort = self.bit_vector_sort(width.into())?;
        self.numeral(wrap(value.into(), width).into(), sort)
    }

    /// The sort of the result, if the arguments fit.
    pub(super) fn word_signature(&mut self, op: BitVector, of: &[Term]) -> Result<Option<Sort>> {
        use BitVector::*;
        let widths = || of.iter().map(|&argument| u64::from(self.width(argument)));
        let width = match (op, of) {
            (Bits, _) if of.iter().all(|&bit| self.sort(bit) == BOOL) => of.len() as u64,
            _ if widths().any(|width| width == 0) => return Ok(None),
            (Concat, _) => widths().sum(),
            (Extract(high, low), &[a]) if low <= high && self.width(a) > high.into() => {
                u64::from(high - low) + 1
            }
            (Bit(position), &[a]) => return Ok((self.width(a) > position.into()).then_some(BOOL)),
            (Not, &[a]) => return Ok(Some(self.sort(a))),
            (Bits | Extract(..) | Bit(_) | Not, _) => return Ok(None),
            (_, &[a, b]) if self.sort(a) == self.sort(b) => {
                let is_comparison = matches!(op, LessEqual | SignedLessEqual);
                return Ok(Some(if is_comparison { BOOL } else { self.sort(a) }));
            }
            _ => return Ok(None),
        };
        self.bit_vector_sort(width).map(Some)
    }
}

//! The sorts and numerals of words, and the signatures of their operators and of gates.

use crate::base::{Result, reject};
use crate::term::{BOOL, INT, KIND, Op, Sort, Term, Terms};
use beleg_proof_format::{BitVector, Gate, WIDTH_LIMIT};
use num_bigint::BigInt;
use num_traits::Signed;

impl From<BitVector> for Op {
    fn from(op: BitVector) -> Op {
        Op::BitVector(op)
    }
}

/// The number that is `value` modulo `2^width`, and is not negative.
pub(crate) fn wrap(value: BigInt, width: u32) -> BigInt {
    if !value.is_negative() && value.bits() <= width.into() {
        return value;
    }
    value & ((BigInt::from(1) << width) - 1)
}

/// Zero unless the term, which is no sort, is a word.
#[inline]
pub(crate) fn width(term: Term, terms: &Terms) -> u32 {
    if let Op::BitVectorSort(width) = terms.op(terms.sort(term)) { width } else { 0 }
}

/// The position of a bit in a word, as operators hold it.
pub(crate) fn position(bit: u32) -> Result<u16> {
    u16::try_from(bit).map_err(|_| format!("no bit-vector has a bit {bit}"))
}

pub(super) fn checked_width(width: u64) -> Result<u32> {
    match u32::try_from(width) {
        Ok(width @ 1..=WIDTH_LIMIT) => Ok(width),
        _ => reject!("the width of a bit-vector is from 1 to {WIDTH_LIMIT}, not {width}"),
    }
}

pub(crate) fn sort(terms: &mut Terms, width: u64) -> Result<Sort> {
    terms.leaf(Op::BitVectorSort(checked_width(width)?), KIND)
}

pub(crate) fn numeral(terms: &mut Terms, value: impl Into<BigInt>, width: u32) -> Result<Term> {
    let sort = sort(terms, width.into())?;
    terms.numeral(wrap(value.into(), width).into(), sort)
}

pub(crate) fn apply(terms: &mut Terms, op: Op, arguments: &[Term]) -> Result<Option<Term>> {
    let sort = match (op, arguments) {
        (Op::Gate(gate), _) => return apply_gate(terms, gate, arguments),
        (Op::BitVector(basic), _) => signature(terms, basic, arguments)?,
        (Op::ToNatural, &[a]) if width(a, terms) > 0 => Some(INT),
        (Op::ToWord(width), &[x]) if terms.sort(x) == INT => Some(sort(terms, width.into())?),
        _ => None,
    };
    sort.map(|sort| terms.intern(op, arguments, sort)).transpose()
}

/// The inputs of a symmetric gate are sorted.
fn apply_gate(terms: &mut Terms, gate: Gate, inputs: &[Term]) -> Result<Option<Term>> {
    let has_its_count = matches!(gate, Gate::All | Gate::Parity) || inputs.len() == 3;
    if !has_its_count || !terms.all_have_sort(inputs, BOOL) {
        return Ok(None);
    }
    if gate == Gate::Mux || inputs.is_sorted() {
        return terms.intern(Op::Gate(gate), inputs, BOOL).map(Some);
    }
    let mut sorted = inputs.to_vec();
    sorted.sort_unstable();
    terms.intern(Op::Gate(gate), &sorted, BOOL).map(Some)
}

fn signature(terms: &mut Terms, op: BitVector, arguments: &[Term]) -> Result<Option<Sort>> {
    use BitVector::*;
    let width = |term: Term| u64::from(width(term, terms));
    Ok(Some(match (op, arguments) {
        (Bits, _) if terms.all_have_sort(arguments, BOOL) => sort(terms, arguments.len() as u64)?,
        _ if arguments.iter().any(|&argument| width(argument) == 0) => return Ok(None),
        (Concat, _) => sort(terms, arguments.iter().map(|&part| width(part)).sum())?,
        (Extract(high, low), &[a]) if low <= high && width(a) > high.into() => {
            sort(terms, u64::from(high - low) + 1)?
        }
        (Bit(position), &[a]) if width(a) > position.into() => BOOL,
        (Not, &[a]) => terms.sort(a),
        (Bits | Extract(..) | Bit(_) | Not, _) => return Ok(None),
        (LessEqual | SignedLessEqual, &[a, b]) if width(a) == width(b) => BOOL,
        (_, &[a, b]) if width(a) == width(b) => terms.sort(a),
        _ => return Ok(None),
    }))
}

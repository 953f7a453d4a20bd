//! The circuit of each operator, as `docs/proof-format.md` fixes it. A word is a list of literals from
//! bit 0 on, and a Boolean is a word of one bit.

use super::gates::{all, and, majority, mux, parity, xor};
use crate::base::limit::{Limit, Stopped};
use crate::term::{BitVector, Op, Term, Terms};
use std::iter::zip;

pub(super) fn build(
    terms: &mut Terms,
    op: Op,
    words: &[Vec<Term>],
    limit: &Limit,
) -> Result<Vec<Term>, Stopped> {
    use BitVector::*;
    let (a, b) = (&words[0][..], &words[words.len() - 1][..]);
    let op = match op {
        Op::BitVector(op) => op,
        Op::Ite => return Ok(select(terms, a[0], &words[1], b)),
        _ => {
            let agreements = zip(a, b).map(|(&x, &y)| !xor(terms, x, y)).collect();
            return Ok(vec![all(terms, agreements)]);
        }
    };
    Ok(match op {
        Concat => words.iter().rev().flatten().copied().collect(),
        Extract(high, low) => a[low.into()..=high.into()].to_vec(),
        Bit(position) => vec![a[usize::from(position)]],
        Not => invert(a),
        And => zip(a, b).map(|(&x, &y)| and(terms, x, y)).collect(),
        Or => zip(a, b).map(|(&x, &y)| mux(terms, x, Term::TRUE, y)).collect(),
        Xor => zip(a, b).map(|(&x, &y)| xor(terms, x, y)).collect(),
        Add => add(terms, a, b, Term::FALSE).0,
        Subtract => add(terms, a, &invert(b), Term::TRUE).0,
        Multiply => multiply(terms, a, b, limit)?,
        Divide => divide(terms, a, b, limit)?.0,
        Remainder => divide(terms, a, b, limit)?.1,
        ShiftLeft => reverse(shift_right(terms, reverse(a.to_vec()), b, Term::FALSE, limit)?),
        ShiftRight => shift_right(terms, a.to_vec(), b, Term::FALSE, limit)?,
        SignedShiftRight => shift_right(terms, a.to_vec(), b, a[a.len() - 1], limit)?,
        LessEqual | SignedLessEqual => vec![compare(terms, a, b, op == SignedLessEqual)],
        Bits => unreachable!("bits are no operation"),
    })
}

/// About how many full adders the circuit of a product or a division has.
pub(super) fn adder_count(op: BitVector, [a, b]: [&[Term]; 2]) -> usize {
    let used = |word: &[Term]| word.iter().filter(|&&bit| bit != Term::FALSE).count();
    match op {
        BitVector::Multiply => used(a) * used(b).saturating_sub(1) / 2,
        _ if used(b) == 1 && b.contains(&Term::TRUE) => 0,
        _ => used(a) * a.len() / 2,
    }
}

/// The sum, as wide as the narrower word, and the carry out.
fn add(terms: &mut Terms, a: &[Term], b: &[Term], mut carry: Term) -> (Vec<Term>, Term) {
    let full_adder = |(&x, &y): (&Term, &Term)| {
        let inputs = [x, y, carry];
        carry = majority(terms, inputs);
        parity(terms, inputs)
    };
    (zip(a, b).map(full_adder).collect(), carry)
}

fn multiply(
    terms: &mut Terms,
    a: &[Term],
    b: &[Term],
    limit: &Limit,
) -> Result<Vec<Term>, Stopped> {
    let mut product = vec![Term::FALSE; a.len()];
    for (shift, &bit) in b.iter().enumerate().filter(|&(_, &bit)| bit != Term::FALSE) {
        limit.spend(a.len() - shift)?;
        let row: Vec<Term> = a[..a.len() - shift].iter().map(|&x| and(terms, x, bit)).collect();
        let (sum, _) = add(terms, &product[shift..], &row, Term::FALSE);
        product[shift..].copy_from_slice(&sum);
    }
    Ok(product)
}

/// The quotient and the remainder. Zero fits into everything, which gives what SMT-LIB asks for.
fn divide(
    terms: &mut Terms,
    a: &[Term],
    b: &[Term],
    limit: &Limit,
) -> Result<(Vec<Term>, Vec<Term>), Stopped> {
    let inverse = invert(b);
    let mut quotient = Vec::new();
    let mut rest = Vec::new();
    for &bit in a.iter().rev() {
        limit.spend(a.len())?;
        rest.insert(0, bit);
        let (difference, carry) = add(terms, &rest, &inverse, Term::TRUE);
        let fits = all(terms, [&inverse[rest.len()..], &[carry]].concat());
        rest = select(terms, fits, &difference, &rest);
        quotient.push(fits);
    }
    Ok((reverse(quotient), rest))
}

/// The last stage is for all bits of the distance that count the width or more.
fn shift_right(
    terms: &mut Terms,
    mut word: Vec<Term>,
    distance: &[Term],
    fill: Term,
    limit: &Limit,
) -> Result<Vec<Term>, Stopped> {
    let (near, far) = distance.split_at(word.len().next_power_of_two().ilog2() as usize);
    let is_far = !all(terms, invert(far));
    for (stage, &bit) in near.iter().chain([&is_far]).enumerate() {
        limit.spend(word.len())?;
        let mut shifted: Vec<Term> = word.iter().skip(1 << stage).copied().collect();
        shifted.resize(word.len(), fill);
        word = select(terms, bit, &shifted, &word);
    }
    Ok(word)
}

/// The carry out of `b - a`. A sign bit counts the other way.
fn compare(terms: &mut Terms, a: &[Term], b: &[Term], signed: bool) -> Term {
    zip(a, b).enumerate().fold(Term::TRUE, |below, (position, (&x, &y))| {
        let is_sign = signed && position + 1 == a.len();
        majority(terms, [x.negate_if(!is_sign), y.negate_if(is_sign), below])
    })
}

fn select(terms: &mut Terms, condition: Term, then: &[Term], otherwise: &[Term]) -> Vec<Term> {
    zip(then, otherwise).map(|(&x, &y)| mux(terms, condition, x, y)).collect()
}

fn invert(word: &[Term]) -> Vec<Term> {
    word.iter().map(|&bit| !bit).collect()
}

fn reverse(mut word: Vec<Term>) -> Vec<Term> {
    word.reverse();
    word
}

//! The reference circuit of each operator on bit-vectors. Words are lists of literals, bit 0 first.
//!
//! A gate is made only if its inputs are different terms and not constants.

use crate::error::{Result, reject};
use crate::terms::{Op, Term, Terms};
use beleg_proof_format::{BitVector, Gate};

const TRUE: Term = Term::TRUE;
const FALSE: Term = Term::FALSE;

pub(super) struct Circuits<'a>(pub &'a mut Terms);

impl Circuits<'_> {
    /// The bits of `op` on `words`. A Boolean is a word of one bit.
    pub fn apply(&mut self, op: Op, words: &[&[Term]]) -> Result<Vec<Term>> {
        Ok(match (op, words) {
            (Op::BitVector(op), _) => self.bit_vector(op, words)?,
            (Op::Ite, [[c], a, b]) => self.zip(a, b, |it, a, b| it.mux(*c, a, b))?,
            (Op::Equal, [a, b]) => {
                let agreements = self.zip(a, b, |it, a, b| it.parity([a, b, TRUE]))?;
                vec![self.all(agreements)?]
            }
            (Op::And, _) => {
                let inputs = words.iter().flat_map(|word| match self.0.view(word[0]) {
                    (Op::Gate(Gate::All), inputs) if !word[0].is_negated() => inputs,
                    _ => word,
                });
                self.0.budget.spend(4 * inputs.clone().count())?;
                vec![self.all(inputs.copied().collect())?]
            }
            _ => reject!("{op:?} has no circuit"),
        })
    }

    fn bit_vector(&mut self, op: BitVector, words: &[&[Term]]) -> Result<Vec<Term>> {
        use BitVector::*;
        Ok(match (op, words) {
            (Concat, _) => words.iter().rev().copied().flatten().copied().collect(),
            (Extract(high, low), [a]) => a[low.into()..=high.into()].to_vec(),
            (Bit(position), [a]) => vec![a[usize::from(position)]],
            (Not, [a]) => invert(a),
            (And, [a, b]) => self.zip(a, b, |it, a, b| it.all(vec![a, b]))?,
            (Or, [a, b]) => self.zip(a, b, |it, a, b| it.mux(a, TRUE, b))?,
            (Xor, [a, b]) => self.zip(a, b, |it, a, b| it.parity([a, b, FALSE]))?,
            (Add, [a, b]) => self.add(a, b, &mut { FALSE })?,
            (Subtract, [a, b]) => self.add(a, &invert(b), &mut { TRUE })?,
            (Multiply, [a, b]) => self.multiply(a, b)?,
            (Divide, [a, b]) => self.divide(a, b)?.0,
            (Remainder, [a, b]) => self.divide(a, b)?.1,
            (ShiftLeft, [a, b]) => reverse(&self.shift_right(reverse(a), b, FALSE)?),
            (ShiftRight, [a, b]) => self.shift_right(a.to_vec(), b, FALSE)?,
            (SignedShiftRight, [a @ [.., sign], b]) => self.shift_right(a.to_vec(), b, *sign)?,
            (LessEqual | SignedLessEqual, [a, b]) => {
                let mut holds = TRUE;
                for (place, (&x, &y)) in a.iter().zip(*b).enumerate() {
                    let is_sign = op == SignedLessEqual && place + 1 == a.len();
                    let (x, y) = (x.negated_if(!is_sign), y.negated_if(is_sign));
                    holds = self.majority([x, y, holds])?;
                }
                vec![holds]
            }
            _ => reject!("{op} has no circuit"),
        })
    }

    /// A ripple-carry adder, as wide as the narrower word.
    fn add(&mut self, a: &[Term], b: &[Term], carry: &mut Term) -> Result<Vec<Term>> {
        self.zip(a, b, |it, a, b| {
            let inputs = [a, b, *carry];
            *carry = it.majority(inputs)?;
            it.parity(inputs)
        })
    }

    /// Adds a shifted copy of `a` for each bit of `b`.
    fn multiply(&mut self, a: &[Term], b: &[Term]) -> Result<Vec<Term>> {
        let mut product = vec![FALSE; a.len()];
        for (shift, &bit) in b.iter().enumerate().filter(|(_, bit)| **bit != FALSE) {
            let row = self.zip(a, &b[shift..], |it, a, _| it.all(vec![a, bit]))?;
            let sum = self.add(&product[shift..], &row, &mut { FALSE })?;
            product[shift..].copy_from_slice(&sum);
        }
        Ok(product)
    }

    /// Long division: the quotient, and the remainder, which gains a bit in each round.
    fn divide(&mut self, a: &[Term], b: &[Term]) -> Result<(Vec<Term>, Vec<Term>)> {
        let (mut quotient, mut rest, inverse) = (Vec::new(), Vec::new(), invert(b));
        for &bit in a.iter().rev() {
            rest.insert(0, bit);
            let mut carry = TRUE;
            let difference = self.add(&rest, &inverse, &mut carry)?;
            let fits = self.all([&inverse[rest.len()..], &[carry]].concat())?;
            rest = self.zip(&difference, &rest, |it, a, b| it.mux(fits, a, b))?;
            quotient.insert(0, fits);
        }
        Ok((quotient, rest))
    }

    /// A stage for each bit of the distance that counts less than the width, and one for the others.
    fn shift_right(&mut self, mut word: Vec<Term>, by: &[Term], fill: Term) -> Result<Vec<Term>> {
        let (near, far) = by.split_at(word.len().next_power_of_two().ilog2() as usize);
        let is_far = !self.all(invert(far))?;
        for (stage, &bit) in near.iter().chain([&is_far]).enumerate() {
            let mut shifted: Vec<Term> = word.iter().skip(1 << stage).copied().collect();
            shifted.resize(word.len(), fill);
            word = self.zip(&shifted, &word, |it, a, b| it.mux(bit, a, b))?;
        }
        Ok(word)
    }

    fn zip<F>(&mut self, a: &[Term], b: &[Term], mut gate: F) -> Result<Vec<Term>>
    where
        F: FnMut(&mut Self, Term, Term) -> Result<Term>,
    {
        self.0.budget.spend(4 * a.len())?;
        a.iter().zip(b).map(|(&a, &b)| gate(self, a, b)).collect()
    }

    fn all(&mut self, mut inputs: Vec<Term>) -> Result<Term> {
        inputs.retain(|&input| input != TRUE);
        inputs.sort_unstable();
        inputs.dedup();
        match inputs[..] {
            [] => Ok(TRUE),
            [only] | [only @ FALSE, ..] => Ok(only),
            _ if inputs.windows(2).any(|pair| pair[0] == !pair[1]) => Ok(FALSE),
            _ => self.0.apply(Op::Gate(Gate::All), &inputs),
        }
    }

    /// The gate has no negated input.
    fn parity(&mut self, inputs: [Term; 3]) -> Result<Term> {
        let negate = inputs.iter().filter(|input| input.is_negated()).count() % 2 == 1;
        let mut inputs = inputs.map(Term::positive);
        inputs.sort_unstable();
        let positive = match inputs {
            [a, b, other] | [other, a, b] if a == b => other,
            [TRUE, a, b] => !self.0.apply(Op::Gate(Gate::Parity), &[a, b])?,
            _ => self.0.apply(Op::Gate(Gate::Parity), &inputs)?,
        };
        Ok(positive.negated_if(negate))
    }

    /// The gate has at most one negated input.
    fn majority(&mut self, mut inputs: [Term; 3]) -> Result<Term> {
        inputs.sort_unstable();
        let negate = inputs.iter().filter(|input| input.is_negated()).count() > 1;
        Ok(match inputs {
            [a, b, _] | [_, a, b] if a == b => a,
            [a, b, other] | [other, a, b] if a == !b => other,
            [FALSE, a, b] => self.all(vec![a, b])?,
            [TRUE, a, b] => !self.all(vec![!a, !b])?,
            _ => {
                let inputs = inputs.map(|input| input.negated_if(negate));
                self.0.apply(Op::Gate(Gate::Majority), &inputs)?.negated_if(negate)
            }
        })
    }

    /// The first two inputs of the gate are not negated.
    fn mux(&mut self, c: Term, a: Term, b: Term) -> Result<Term> {
        let negate = a.is_negated();
        Ok(match c {
            _ if c.is_negated() => self.mux(!c, b, a)?,
            _ if c == TRUE || a == b => a,
            _ if a == FALSE || a == !c => self.all(vec![!c, b])?,
            _ if a == TRUE || a == c => !self.all(vec![!c, !b])?,
            _ if b == FALSE || b == c => self.all(vec![c, a])?,
            _ if b == TRUE || b == !c => !self.all(vec![c, !a])?,
            _ if a == !b => self.parity([c, b, FALSE])?,
            _ => {
                let inputs = [c, a.positive(), b.negated_if(negate)];
                self.0.apply(Op::Gate(Gate::Mux), &inputs)?.negated_if(negate)
            }
        })
    }
}

fn invert(word: &[Term]) -> Vec<Term> {
    word.iter().map(|&bit| !bit).collect()
}

fn reverse(word: &[Term]) -> Vec<Term> {
    word.iter().rev().copied().collect()
}

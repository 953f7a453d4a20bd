//! The reference circuit of each operator on words. A word is a list of literals, bit 0 first, and a
//! Boolean is a word of one bit.
//!
//! A gate is made only if its inputs are different terms and not constants.

use crate::base::{Result, reject};
use crate::term::{Op, Term, Terms};
use beleg_proof_format::{BitVector, Gate};

const TRUE: Term = Term::TRUE;
const FALSE: Term = Term::FALSE;

type Word = Vec<Term>;

pub(super) struct Circuits<'a> {
    pub terms: &'a mut Terms,
}

impl Circuits<'_> {
    /// The bits of `op` on `words`, which have the sorts that it takes.
    pub fn apply(&mut self, op: Op, words: &[Word]) -> Result<Word> {
        use BitVector::*;
        let op = match (op, words) {
            (Op::BitVector(op), _) => op,
            (Op::Ite, [condition, a, b]) => return self.choose(condition[0], a, b),
            (Op::Equal, [a, b]) => {
                let agreements = self.bitwise(a, b, |it, a, b| it.parity([a, b, TRUE]))?;
                return Ok(vec![self.all(agreements)?]);
            }
            (Op::And, _) => return Ok(vec![self.conjoin(words)?]),
            _ => reject!("`{}` has no circuit", self.terms.show_op(op)),
        };
        Ok(match (op, words) {
            (Concat, _) => words.iter().rev().flatten().copied().collect(),
            (Extract(high, low), [a]) => a[low.into()..=high.into()].to_vec(),
            (Bit(position), [a]) => vec![a[usize::from(position)]],
            (Not, [a]) => invert(a),
            (And, [a, b]) => self.bitwise(a, b, |it, a, b| it.all(vec![a, b]))?,
            (Or, [a, b]) => self.bitwise(a, b, |it, a, b| Ok(!it.all(vec![!a, !b])?))?,
            (Xor, [a, b]) => self.bitwise(a, b, |it, a, b| it.parity([a, b, FALSE]))?,
            (Add, [a, b]) => self.add(a, b, FALSE)?.0,
            (Subtract, [a, b]) => self.add(a, &invert(b), TRUE)?.0,
            (Multiply, [a, b]) => self.multiply(a, b)?,
            (Divide, [a, b]) => self.divide(a, b)?.0,
            (Remainder, [a, b]) => self.divide(a, b)?.1,
            (ShiftLeft, [a, b]) => reverse(&self.shift_right(reverse(a), b, FALSE)?),
            (ShiftRight, [a, b]) => self.shift_right(a.clone(), b, FALSE)?,
            (SignedShiftRight, [a, b]) => self.shift_right(a.clone(), b, a[a.len() - 1])?,
            (LessEqual | SignedLessEqual, [a, b]) => vec![self.at_most(a, b, op != LessEqual)?],
            _ => reject!("`{op}` has no circuit"),
        })
    }

    /// One gate over the conjuncts, and over the inputs of those that are such gates themselves.
    fn conjoin(&mut self, conjuncts: &[Word]) -> Result<Term> {
        let mut inputs = Vec::new();
        for conjunct in conjuncts {
            let added = match self.terms.view(conjunct[0]) {
                (Op::Gate(Gate::All), inner) if !conjunct[0].is_negated() => inner,
                _ => conjunct,
            };
            self.terms.budget.spend(4 * added.len())?;
            inputs.extend_from_slice(added);
        }
        self.all(inputs)
    }

    /// The carry out of `b - a`. A sign bit counts the other way.
    fn at_most(&mut self, a: &[Term], b: &[Term], is_signed: bool) -> Result<Term> {
        (0..a.len()).try_fold(TRUE, |carry, place| {
            let is_sign = is_signed && place == a.len() - 1;
            self.majority([a[place].negated_if(!is_sign), b[place].negated_if(is_sign), carry])
        })
    }

    /// A ripple-carry adder: the sum, and the carry out.
    fn add(&mut self, a: &[Term], b: &[Term], mut carry: Term) -> Result<(Word, Term)> {
        let bits = self.bitwise(a, b, |it, a, b| {
            let inputs = [a, b, carry];
            carry = it.majority(inputs)?;
            it.parity(inputs)
        })?;
        Ok((bits, carry))
    }

    /// Adds a shifted copy of `a` for each bit of `b`.
    fn multiply(&mut self, a: &[Term], b: &[Term]) -> Result<Word> {
        let mut product = vec![FALSE; a.len()];
        for (shift, &bit) in b.iter().enumerate().filter(|(_, bit)| **bit != FALSE) {
            let kept = &a[..a.len() - shift];
            self.terms.budget.spend(4 * kept.len())?;
            let row: Word = kept.iter().map(|&a| self.all(vec![a, bit])).collect::<Result<_>>()?;
            let (sum, _) = self.add(&product[shift..], &row, FALSE)?;
            product[shift..].copy_from_slice(&sum);
        }
        Ok(product)
    }

    /// The quotient and the remainder. In each round the remainder gains the next bit of `a`, and loses `b` if that fits.
    fn divide(&mut self, a: &[Term], b: &[Term]) -> Result<(Word, Word)> {
        let inverse = invert(b);
        let mut quotient = vec![FALSE; a.len()];
        let mut remainder = Word::new();
        for place in (0..a.len()).rev() {
            remainder.insert(0, a[place]);
            let (low, high) = inverse.split_at(remainder.len());
            let (difference, carry) = self.add(&remainder, low, TRUE)?;
            // `b` fits if it has no bit above the remainder, and subtracting the others borrows nothing.
            self.terms.budget.spend(high.len())?;
            let fits = self.all([high, &[carry]].concat())?;
            remainder = self.choose(fits, &difference, &remainder)?;
            quotient[place] = fits;
        }
        Ok((quotient, remainder))
    }

    /// A stage for each bit of the distance that counts less than the width, and one for the others.
    fn shift_right(&mut self, mut word: Word, distance: &[Term], fill: Term) -> Result<Word> {
        let (near, far) = distance.split_at(word.len().next_power_of_two().ilog2() as usize);
        let is_far = !self.all(invert(far))?;
        for (stage, &bit) in near.iter().chain([&is_far]).enumerate() {
            let mut shifted: Word = word.iter().skip(1 << stage).copied().collect();
            shifted.resize(word.len(), fill);
            word = self.choose(bit, &shifted, &word)?;
        }
        Ok(word)
    }

    fn choose(&mut self, condition: Term, a: &[Term], b: &[Term]) -> Result<Word> {
        self.bitwise(a, b, |it, a, b| it.mux(condition, a, b))
    }

    fn bitwise(
        &mut self,
        a: &[Term],
        b: &[Term],
        mut gate: impl FnMut(&mut Self, Term, Term) -> Result<Term>,
    ) -> Result<Word> {
        debug_assert_eq!(a.len(), b.len());
        self.terms.budget.spend(4 * a.len())?;
        let mut word = Word::with_capacity(a.len());
        for (&a, &b) in a.iter().zip(b) {
            word.push(gate(self, a, b)?);
        }
        Ok(word)
    }

    fn all(&mut self, mut inputs: Vec<Term>) -> Result<Term> {
        inputs.retain(|&input| input != TRUE);
        inputs.sort_unstable();
        inputs.dedup();
        match inputs[..] {
            [] => Ok(TRUE),
            [FALSE, ..] => Ok(FALSE),
            [only] => Ok(only),
            _ if inputs.windows(2).any(|pair| pair[0] == !pair[1]) => Ok(FALSE),
            _ => self.terms.apply(Op::Gate(Gate::All), &inputs),
        }
    }

    /// The gate has no negated input.
    fn parity(&mut self, inputs: [Term; 3]) -> Result<Term> {
        let negate = inputs.iter().filter(|input| input.is_negated()).count() % 2 == 1;
        let mut inputs = inputs.map(Term::positive);
        inputs.sort_unstable();
        let positive = match inputs {
            [a, b, other] | [other, a, b] if a == b => other,
            [TRUE, a, b] => !self.terms.apply(Op::Gate(Gate::Parity), &[a, b])?,
            _ => self.terms.apply(Op::Gate(Gate::Parity), &inputs)?,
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
                self.terms.apply(Op::Gate(Gate::Majority), &inputs)?.negated_if(negate)
            }
        })
    }

    /// The first two inputs of the gate are not negated.
    fn mux(&mut self, c: Term, a: Term, b: Term) -> Result<Term> {
        if c.is_negated() {
            self.mux(!c, b, a)
        } else if c == TRUE || a == b {
            Ok(a)
        } else if a == FALSE || a == !c {
            self.all(vec![!c, b])
        } else if a == TRUE || a == c {
            Ok(!self.all(vec![!c, !b])?)
        } else if b == FALSE || b == c {
            self.all(vec![c, a])
        } else if b == TRUE || b == !c {
            Ok(!self.all(vec![c, !a])?)
        } else if a == !b {
            self.parity([c, b, FALSE])
        } else {
            let negate = a.is_negated();
            let inputs = [c, a.positive(), b.negated_if(negate)];
            Ok(self.terms.apply(Op::Gate(Gate::Mux), &inputs)?.negated_if(negate))
        }
    }
}

fn invert(word: &[Term]) -> Word {
    word.iter().map(|&bit| !bit).collect()
}

fn reverse(word: &[Term]) -> Word {
    word.iter().rev().copied().collect()
}

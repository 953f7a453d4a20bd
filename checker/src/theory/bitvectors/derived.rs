//! The derived operators on words, as terms over the basic ones.

use super::sorts::{self, position};
use crate::base::error::{Result, ensure};
use crate::term::{Op, Term, Terms};
use beleg_proof_format::BitVector::{self, *};
use beleg_proof_format::WIDTH_LIMIT;
use num_bigint::BigInt;

/// Builds terms over words of one width.
pub(super) struct Words<'a> {
    pub terms: &'a mut Terms,
    pub width: u32,
}

impl Words<'_> {
    pub fn basic(&mut self, op: BitVector, a: Term, b: Term) -> Result<Term> {
        self.terms.apply(op.into(), &[a, b])
    }

    pub fn negate(&mut self, a: Term) -> Result<Term> {
        let zero = self.numeral(0)?;
        self.basic(Subtract, zero, a)
    }

    /// `bvnand`, `bvnor` and `bvxnor`.
    pub fn inverted(&mut self, op: BitVector, a: Term, b: Term) -> Result<Term> {
        let plain = self.basic(op, a, b)?;
        self.terms.apply(Not.into(), &[plain])
    }

    /// `(ite (= a b) #b1 #b0)`
    pub fn compare(&mut self, a: Term, b: Term) -> Result<Term> {
        let equal = self.terms.equal(a, b)?;
        let (one, zero) = (sorts::numeral(self.terms, 1, 1)?, sorts::numeral(self.terms, 0, 1)?);
        self.ite(equal, one, zero)
    }

    pub fn below(&mut self, a: Term, b: Term) -> Result<Term> {
        Ok(!self.basic(LessEqual, b, a)?)
    }

    /// The quotient of the magnitudes, negated unless the signs agree.
    pub fn signed_divide(&mut self, a: Term, b: Term) -> Result<Term> {
        let agree = self.signs_agree(a, b)?;
        let quotient = self.on_magnitudes(Divide, a, b)?;
        let opposite = self.negate(quotient)?;
        self.ite(agree, quotient, opposite)
    }

    /// The remainder of the magnitudes, with the sign of the dividend.
    pub fn signed_remainder(&mut self, a: Term, b: Term) -> Result<Term> {
        let remainder = self.on_magnitudes(Remainder, a, b)?;
        self.negate_if_negative(remainder, a)
    }

    /// The signed remainder, plus the divisor if that gives it the divisor's sign.
    pub fn signed_modulo(&mut self, a: Term, b: Term) -> Result<Term> {
        let remainder = self.signed_remainder(a, b)?;
        let zero = self.numeral(0)?;
        let reasons = [self.terms.equal(remainder, zero)?, self.signs_agree(a, b)?];
        let stays = self.terms.or(&reasons)?;
        let shifted = self.basic(Add, remainder, b)?;
        self.ite(stays, remainder, shifted)
    }

    /// Only the least signed word has no opposite.
    pub fn nego(&mut self, a: Term) -> Result<Term> {
        let least = self.numeral(BigInt::from(1) << (self.width - 1))?;
        self.terms.equal(a, least)
    }

    /// The sum has wrapped around.
    pub fn uaddo(&mut self, a: Term, b: Term) -> Result<Term> {
        let sum = self.basic(Add, a, b)?;
        self.below(sum, a)
    }

    /// A signed sum of words with one sign, or a difference of words with two, does not have the sign of `a`.
    pub fn signed_overflow(&mut self, op: BitVector, a: Term, b: Term) -> Result<Term> {
        let result = self.basic(op, a, b)?;
        let can_overflow = self.signs_agree(a, b)?.negated_if(op == Subtract);
        let conditions = [can_overflow, !self.signs_agree(a, result)?];
        self.terms.and(&conditions)
    }

    /// The product in twice the width is not the extended product.
    pub fn mulo(&mut self, a: Term, b: Term, is_signed: bool) -> Result<Term> {
        let wide_a = self.extend(a, self.width, is_signed)?;
        let wide_b = self.extend(b, self.width, is_signed)?;
        let exact = self.basic(Multiply, wide_a, wide_b)?;
        let product = self.basic(Multiply, a, b)?;
        let wide_product = self.extend(product, self.width, is_signed)?;
        Ok(!self.terms.equal(exact, wide_product)?)
    }

    /// A signed product that overflows is too great if the signs agree, and else too small.
    pub fn smulo_towards(&mut self, above: bool, a: Term, b: Term) -> Result<Term> {
        let overflows = self.mulo(a, b, true)?;
        let direction = self.signs_agree(a, b)?.negated_if(!above);
        self.terms.and(&[overflows, direction])
    }

    /// The least signed word is divided by -1.
    pub fn sdivo(&mut self, a: Term, b: Term) -> Result<Term> {
        let zero = self.numeral(0)?;
        let minus_one = self.terms.apply(Not.into(), &[zero])?;
        let conditions = [self.nego(a)?, self.terms.equal(b, minus_one)?];
        self.terms.and(&conditions)
    }

    pub fn repeat(&mut self, a: Term, count: u32) -> Result<Term> {
        self.terms.apply(Concat.into(), &copies(a, count)?)
    }

    /// Puts so many copies of the top bit before `a`, or so many zeros.
    pub fn extend(&mut self, a: Term, count: u32, is_signed: bool) -> Result<Term> {
        let filling = match is_signed {
            _ if count == 0 => return Ok(a),
            true => copies(self.extract(a, self.width - 1, self.width - 1)?, count)?,
            false => vec![sorts::numeral(self.terms, 0, count)?],
        };
        self.terms.apply(Concat.into(), &[filling, vec![a]].concat())
    }

    pub fn rotate_right(&mut self, a: Term, count: u32) -> Result<Term> {
        let border = count % self.width;
        if border == 0 {
            return Ok(a);
        }
        let low = self.extract(a, border - 1, 0)?;
        let high = self.extract(a, self.width - 1, border)?;
        self.basic(Concat, low, high)
    }

    /// `value` modulo two to the width.
    pub fn numeral(&mut self, value: impl Into<BigInt>) -> Result<Term> {
        sorts::numeral(self.terms, value, self.width)
    }

    pub fn ite(&mut self, condition: Term, a: Term, b: Term) -> Result<Term> {
        self.terms.apply(Op::Ite, &[condition, a, b])
    }

    fn extract(&mut self, a: Term, high: u32, low: u32) -> Result<Term> {
        self.terms.apply(Extract(position(high)?, position(low)?).into(), &[a])
    }

    fn sign(&mut self, a: Term) -> Result<Term> {
        self.terms.apply(Bit(position(self.width - 1)?).into(), &[a])
    }

    fn signs_agree(&mut self, a: Term, b: Term) -> Result<Term> {
        let (left, right) = (self.sign(a)?, self.sign(b)?);
        self.terms.equal(left, right)
    }

    /// `(ite (sign model) (bvneg word) word)`
    fn negate_if_negative(&mut self, word: Term, model: Term) -> Result<Term> {
        let sign = self.sign(model)?;
        let opposite = self.negate(word)?;
        self.ite(sign, opposite, word)
    }

    fn on_magnitudes(&mut self, op: BitVector, a: Term, b: Term) -> Result<Term> {
        let left = self.negate_if_negative(a, a)?;
        let right = self.negate_if_negative(b, b)?;
        self.basic(op, left, right)
    }
}

fn copies(word: Term, count: u32) -> Result<Vec<Term>> {
    ensure!(count <= WIDTH_LIMIT, "a bit-vector has at most {WIDTH_LIMIT} bits");
    Ok(vec![word; count as usize])
}

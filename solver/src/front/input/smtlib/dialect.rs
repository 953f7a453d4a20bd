//! z3's own operators and numerals, each written with the standard's operators.
//!
//! A name means one of these only if it has no other meaning.

use super::apply::{Call, Callee};
use super::bitvector::WordOp;
use super::builtin::Builtin;
use super::lexer::Token;
use super::{Builder, Reader, Result, fail};
use crate::base::number::{Int, Rational};
use crate::term::{BitVector, Op, Sort, Term};

/// The most for an exponent times the bits of its base.
const POWER_BITS: u64 = 1 << 16;

#[derive(Clone, Copy)]
pub(super) enum Dialect {
    Remainder,
    Power,
    /// That an unsigned product is not too great.
    ProductFits,
    /// That a signed product is not too great, or else not too small.
    SignedProductFits {
        above: bool,
    },
    /// Compares the count of the true arguments with a bound.
    Count(Builtin, Term),
    /// Likewise their total weight. The weights are the last list in the stacks.
    Weight(Builtin, Term),
}

impl Dialect {
    pub(super) fn named(word: &[u8]) -> Option<Callee> {
        let same_as = |op| Some(Callee::Builtin(Builtin::Word(op)));
        Some(Callee::Dialect(match word {
            b"rem" => Dialect::Remainder,
            b"^" => Dialect::Power,
            b"bvumul_noovfl" => Dialect::ProductFits,
            b"bvsmul_noovfl" => Dialect::SignedProductFits { above: true },
            b"bvsmul_noudfl" => Dialect::SignedProductFits { above: false },
            b"bvudiv_i" => return same_as(WordOp::Basic(BitVector::Divide)),
            b"bvurem_i" => return same_as(WordOp::Basic(BitVector::Remainder)),
            b"bvsdiv_i" => return same_as(WordOp::SignedDivide),
            b"bvsrem_i" => return same_as(WordOp::SignedRemainder),
            b"bvsmod_i" => return same_as(WordOp::SignedModulo),
            _ => return None,
        }))
    }
}

impl Reader<'_> {
    /// The number that the last token spells, if that is a `-` and a numeral or decimal.
    pub(super) fn negative_number(&mut self) -> Result<Option<Term>> {
        if !self.lexer.drop_minus() {
            return Ok(None);
        }
        let magnitude = self.number()?;
        Ok(Some(self.terms.app(Op::Subtract, &[magnitude])))
    }

    /// Reads the indices, if the last token names a cardinality or pseudo-Boolean constraint.
    pub(super) fn counting_indices(&mut self) -> Result<Option<Callee>> {
        let word = self.lexer.content();
        let relation = match word {
            b"at-most" | b"pble" => Builtin::LessEqual,
            b"at-least" | b"pbge" => Builtin::GreaterEqual,
            b"pbeq" => Builtin::Equal,
            _ => return Ok(None),
        };
        let bound = self.weight()?;
        if word.starts_with(b"at-") {
            return Ok(Some(Callee::Dialect(Dialect::Count(relation, bound))));
        }
        let mut weights = Vec::new();
        while self.lexer.clone().next() != Token::Close {
            weights.push(self.weight()?);
        }
        self.context.stacks.weights.push(weights);
        Ok(Some(Callee::Dialect(Dialect::Weight(relation, bound))))
    }

    fn weight(&mut self) -> Result<Term> {
        let value: i64 = self.expect_count()?;
        Ok(self.terms.numeral(value.into(), Sort::INT))
    }
}

impl Builder<'_> {
    pub(super) fn apply_dialect(
        &mut self,
        call: &Call,
        op: Dialect,
        args: &mut [Term],
    ) -> Result<Term> {
        match op {
            Dialect::Remainder => {
                let rest = self.standard(call, Builtin::Mod, args)?;
                let zero = self.terms.numeral(Rational::ZERO, Sort::INT);
                let keeps_sign = self.terms.app(Op::LessEqual, &[zero, args[1]]);
                let negation = self.terms.app(Op::Subtract, &[rest]);
                Ok(self.terms.app(Op::Ite, &[keeps_sign, rest, negation]))
            }
            Dialect::Power => self.power(call, args),
            Dialect::ProductFits => {
                Ok(!self.apply_word_op(call, WordOp::MultiplyOverflows { signed: false }, args)?)
            }
            Dialect::SignedProductFits { above } => {
                let overflows =
                    self.apply_word_op(call, WordOp::MultiplyOverflows { signed: true }, args)?;
                let [a, b] =
                    [args[0], args[1]].map(|word| self.terms.bit(word, self.terms.width(word) - 1));
                let direction = self.terms.equal(a, b).negate_if(!above);
                Ok(!self.terms.and(&[overflows, direction]))
            }
            Dialect::Count(relation, bound) => {
                let weights = vec![self.terms.numeral(1.into(), Sort::INT); args.len()];
                self.weigh(call, args, &weights, (relation, bound))
            }
            Dialect::Weight(relation, bound) => {
                let weights = self.context.stacks.weights.pop().expect("the indices were read");
                self.weigh(call, args, &weights, (relation, bound))
            }
        }
    }

    /// Applies a standard operator. An error names the one that was written.
    fn standard(&mut self, call: &Call, op: Builtin, args: &mut [Term]) -> Result<Term> {
        self.build(&Call { callee: Callee::Builtin(op), ..*call }, args)
    }

    fn weigh(
        &mut self,
        call: &Call,
        args: &mut [Term],
        weights: &[Term],
        (relation, bound): (Builtin, Term),
    ) -> Result<Term> {
        self.check_count(call, args, (weights.len(), weights.len()))?;
        let zero = self.terms.numeral(Rational::ZERO, Sort::INT);
        for (index, &weight) in weights.iter().enumerate() {
            self.check_argument(call, args, index, Sort::BOOL)?;
            args[index] = self.terms.app(Op::Ite, &[args[index], weight, zero]);
        }
        let sum = self.standard(call, Builtin::Add, args)?;
        self.standard(call, relation, &mut [sum, bound])
    }

    fn power(&mut self, call: &Call, args: &[Term]) -> Result<Term> {
        self.check_count(call, args, (2, 2))?;
        let sorts = [args[0], args[1]].map(|arg| self.terms.sort(arg));
        let (Some(base), Some(exponent), [true, true]) = (
            self.terms.as_numeral(args[0]),
            self.terms.as_numeral(args[1]),
            sorts.map(Sort::is_arithmetic),
        ) else {
            return fail(call.offset, "`^` takes only numerals");
        };
        let parts = [base.numerator(), base.denominator()].map(|part| part.big().into_owned());
        let bits = parts[0].bits().max(parts[1].bits());
        let least = i64::from(base.is_zero());
        let most = (POWER_BITS / bits) as i64;
        let whole = exponent.numerator().to_i64().filter(|_| exponent.is_integer());
        let Some(exponent) = whole.filter(|it| (least..=most).contains(it)) else {
            return fail(
                call.offset,
                format!("this exponent must be a whole number from {least} to {most}"),
            );
        };
        let size = bits as usize * exponent as usize;
        self.grow(size / 16 + (size / 64).pow(2), call.offset)?;
        let [above, below] = parts.map(|part| Int::from(part.pow(exponent as u32)));
        let sort = if sorts.contains(&Sort::REAL) { Sort::REAL } else { Sort::INT };
        Ok(self.terms.numeral(Rational::new(&above, &below), sort))
    }
}

//! Floats and rounding modes. A numeral of such a sort is its *bits*: the encoding of IEEE 754 with one pattern
//! for NaN, or the number of a mode.

mod calculate;
mod format;

pub(crate) use format::{Format, Mode};

use super::{Op, Sort, SortKind, Sorts, Term, Terms};
use crate::base::number::Int;

/// The most bits of a float, and of a word that is converted to or from one.
pub(crate) const WIDEST_FLOAT: u32 = 1 << 14;
/// The width of the bits of a mode.
const MODE_WIDTH: u32 = 3;

macro_rules! operators {
    ($($op:ident $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) enum FloatOp {
            $($op,)*
        }

        impl FloatOp {
            pub(crate) const ALL: &[FloatOp] = &[$(FloatOp::$op,)*];

            /// Its name in a proof, which is also that of its definition.
            pub(crate) fn name(self) -> &'static str {
                match self {
                    $(FloatOp::$op => $name,)*
                }
            }
        }
    };
}

operators! {
    Bits "bits",
    IsNan "fp.isNaN", IsInfinite "fp.isInfinite", IsZero "fp.isZero", IsNormal "fp.isNormal",
    IsSubnormal "fp.isSubnormal", IsNegative "fp.isNegative", IsPositive "fp.isPositive",
    Less "fp.lt", LessEqual "fp.leq", Equal "fp.eq",
    Abs "fp.abs", Negate "fp.neg", Min "fp.min", Max "fp.max",
    Add "fp.add", Subtract "fp.sub", Multiply "fp.mul", Divide "fp.div", Fma "fp.fma",
    Sqrt "fp.sqrt", Remainder "fp.rem", RoundToIntegral "fp.roundToIntegral",
    FromBits "to_fp/bits", FromFloat "to_fp/float", FromReal "to_fp/real",
    FromSigned "to_fp/signed", FromUnsigned "to_fp_unsigned",
    ToUnsigned "fp.to_ubv", ToSigned "fp.to_sbv", ToReal "fp.to_real", ToEncoding "fp.to_ieee_bv",
}

impl FloatOp {
    /// Its name in SMT-LIB, without any indices.
    pub(crate) fn spelling(self) -> &'static str {
        self.name().split_once('/').map_or(self.name(), |(spelling, _)| spelling)
    }
}

/// An operator at the sorts of its arguments and then its result.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct FloatSymbol {
    pub(crate) op: FloatOp,
    pub(crate) sorts: Vec<Sort>,
}

impl Sorts {
    pub(crate) fn format(&self, sort: Sort) -> Option<Format> {
        if let SortKind::Float(format) = *self.kind(sort) { Some(format) } else { None }
    }

    /// Whether it is the sort of a float or of a mode.
    #[inline]
    pub(crate) fn is_floating(&self, sort: Sort) -> bool {
        matches!(self.kind(sort), SortKind::Float(_) | SortKind::Mode)
    }
}

impl Terms {
    /// Whether it is a float or a mode.
    #[inline]
    pub(crate) fn is_floating(&self, term: Term) -> bool {
        self.sorts.is_floating(self.sort(term))
    }

    /// The format of a term that is a float.
    pub(crate) fn format(&self, float: Term) -> Format {
        self.sorts.format(self.sort(float)).expect("a float")
    }

    /// The word of the bits of a float or a mode.
    pub(crate) fn bits_of(&mut self, term: Term) -> Term {
        let width = self.sorts.format(self.sort(term)).map_or(MODE_WIDTH, Format::width);
        let word = self.sorts.intern(SortKind::BitVector(width));
        self.app(Op::Float(FloatOp::Bits, word), &[term])
    }

    /// The float or mode whose bits the word is.
    #[inline]
    pub(crate) fn as_bits_of(&self, word: Term) -> Option<Term> {
        matches!(self.op(word), Op::Float(FloatOp::Bits, _)).then(|| self.args(word)[0])
    }

    /// Whether the word is the bits of a constant.
    pub(crate) fn is_bits_of_constant(&self, word: Term) -> bool {
        self.as_bits_of(word).is_some_and(|source| self.is_constant(source))
    }

    /// The bits of the value that any word of the right width stands for. No definition tells the two apart.
    pub(crate) fn canonical_bits(&self, bits: Int, sort: Sort) -> Int {
        match self.sorts.format(sort) {
            Some(format) if format.is_nan(&bits) => format.nan(),
            Some(_) => bits,
            None => bits.min(Mode::TowardZero.bits()),
        }
    }

    /// The numeral that such a word stands for.
    pub(crate) fn decode(&mut self, bits: Int, sort: Sort) -> Term {
        self.numeral(self.canonical_bits(bits, sort).into(), sort)
    }

    /// An unknown and its value, given a word and a numeral for it. The word may be the bits of the unknown.
    pub(crate) fn assignment(&mut self, word: Term, numeral: Term) -> (Term, Term) {
        match (self.as_bits_of(word), self.as_word(numeral)) {
            (Some(source), Some(bits)) => (source, self.decode(bits, self.sort(source))),
            _ => (word, numeral),
        }
    }

    /// The symbol of an application of [`Op::Float`].
    pub(crate) fn float_symbol(&self, application: Term) -> FloatSymbol {
        let Op::Float(op, result) = self.op(application) else { unreachable!("not on floats") };
        let sorts = self.args(application).iter().map(|&arg| self.sort(arg));
        FloatSymbol { op, sorts: sorts.chain([result]).collect() }
    }

    /// The function by which a model settles the cases that the operator of `application` leaves open.
    pub(crate) fn unspecified(&mut self, application: Term) -> Op {
        let symbol = self.float_symbol(application);
        let known = self.unspecified.iter().position(|other| *other == symbol);
        let op = Op::Unspecified(known.unwrap_or(self.unspecified.len()) as u32);
        if known.is_none() {
            self.unspecified.push(symbol);
            self.functions.push(op);
        }
        op
    }

    pub(crate) fn unspecified_symbol(&self, number: u32) -> &FloatSymbol {
        &self.unspecified[number as usize]
    }

    /// Whether a float or a mode occurs in the terms.
    pub(crate) fn have_floats(&self, roots: &[Term]) -> bool {
        self.sorts.has_floats() && self.all_within(roots).into_iter().any(|it| self.is_floating(it))
    }
}

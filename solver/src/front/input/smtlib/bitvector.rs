//! Bit-vector sorts, numerals and operators. A derived operator is read as its abbreviation.

use super::apply::{Call, Callee};
use super::builtin::Builtin;
use super::conversion::Conversion;
use super::lexer::Token;
use super::{Builder, Reader, Result, fail};
use crate::base::number::Int;
use crate::term::BitVector::{self, *};
use crate::term::{Op, Sort, SortKind, Term, Terms};
use beleg_proof_format::WIDTH_LIMIT;
use num_bigint::BigInt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WordOp {
    Basic(BitVector),
    /// The complement of a bitwise operator.
    Inverted(Bitwise),
    Compare {
        signed: bool,
        swap: bool,
        negate: bool,
    },
    Negate,
    Same,
    SignedDivide,
    SignedRemainder,
    SignedModulo,
    NegateOverflows,
    AddOverflows {
        signed: bool,
    },
    SubtractOverflows,
    MultiplyOverflows {
        signed: bool,
    },
    DivideOverflows,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bitwise {
    And,
    Or,
    Xor,
}

/// An operator with one index.
#[derive(Clone, Copy)]
pub(super) enum Indexed {
    Repeat,
    Extend { signed: bool },
    Rotate { left: bool },
}

impl Indexed {
    pub(super) fn named(word: &[u8]) -> Option<Indexed> {
        Some(match word {
            b"repeat" => Indexed::Repeat,
            b"zero_extend" => Indexed::Extend { signed: false },
            b"sign_extend" => Indexed::Extend { signed: true },
            b"rotate_left" => Indexed::Rotate { left: true },
            b"rotate_right" => Indexed::Rotate { left: false },
            _ => return None,
        })
    }
}

pub(super) fn extract(high: u16, low: u16) -> Callee {
    Callee::Builtin(Builtin::Word(Basic(Extract(high, low))))
}

use WordOp::*;

pub(super) const OPERATORS: [(&str, WordOp); 37] = [
    ("concat", Basic(Concat)),
    ("bvnot", Basic(Not)),
    ("bvand", Basic(And)),
    ("bvor", Basic(Or)),
    ("bvxor", Basic(Xor)),
    ("bvadd", Basic(Add)),
    ("bvsub", Basic(Subtract)),
    ("bvmul", Basic(Multiply)),
    ("bvudiv", Basic(Divide)),
    ("bvurem", Basic(Remainder)),
    ("bvshl", Basic(ShiftLeft)),
    ("bvlshr", Basic(ShiftRight)),
    ("bvashr", Basic(SignedShiftRight)),
    ("bvnand", Inverted(Bitwise::And)),
    ("bvnor", Inverted(Bitwise::Or)),
    ("bvxnor", Inverted(Bitwise::Xor)),
    ("bvule", Basic(LessEqual)),
    ("bvuge", Compare { signed: false, swap: true, negate: false }),
    ("bvult", Compare { signed: false, swap: true, negate: true }),
    ("bvugt", Compare { signed: false, swap: false, negate: true }),
    ("bvsle", Basic(SignedLessEqual)),
    ("bvsge", Compare { signed: true, swap: true, negate: false }),
    ("bvslt", Compare { signed: true, swap: true, negate: true }),
    ("bvsgt", Compare { signed: true, swap: false, negate: true }),
    ("bvneg", Negate),
    ("bvcomp", Same),
    ("bvsdiv", SignedDivide),
    ("bvsrem", SignedRemainder),
    ("bvsmod", SignedModulo),
    ("bvnego", NegateOverflows),
    ("bvuaddo", AddOverflows { signed: false }),
    ("bvsaddo", AddOverflows { signed: true }),
    ("bvusubo", Compare { signed: false, swap: true, negate: true }),
    ("bvssubo", SubtractOverflows),
    ("bvumulo", MultiplyOverflows { signed: false }),
    ("bvsmulo", MultiplyOverflows { signed: true }),
    ("bvsdivo", DivideOverflows),
];

impl WordOp {
    /// The least and the greatest number of arguments.
    pub(super) fn arity(self) -> (usize, usize) {
        match self {
            Basic(Concat) => (1, usize::MAX),
            Basic(And | Or | Xor | Add | Subtract | Multiply) => (2, usize::MAX),
            Basic(Not | Extract(..)) | Negate | NegateOverflows => (1, 1),
            _ => (2, 2),
        }
    }
}

impl Reader<'_> {
    /// The rest of `(_ BitVec WIDTH)`.
    pub(super) fn bit_vector_sort(&mut self) -> Result<Sort> {
        let width = self.width_and_close()?;
        Ok(self.terms.sorts.intern(SortKind::BitVector(width)))
    }

    fn width_and_close(&mut self) -> Result<u32> {
        let width = self.width()?;
        self.lexer.expect(Token::Close)?;
        Ok(width)
    }

    fn width(&mut self) -> Result<u32> {
        let width = self.expect_integer()?.to_i64().unwrap_or(i64::MAX);
        ensure_width(width as u64, self.lexer.start())
    }

    /// The term for the last token, which starts with `#`.
    pub(super) fn word_literal(&mut self) -> Result<Term> {
        let (digits, bits) = match self.lexer.content() {
            [_, b'b', digits @ ..] => (digits, 1),
            [_, b'x', digits @ ..] => (digits, 4),
            _ => return self.lexer.unexpected("a term"),
        };
        let digit = |&byte: &u8| char::from(byte).to_digit(1 << bits);
        let Some(small) =
            digits.iter().try_fold(0i64, |n, byte| Some(n << bits | i64::from(digit(byte)?)))
        else {
            return self.lexer.unexpected("a bit-vector literal");
        };
        let width = ensure_width(bits * digits.len() as u64, self.lexer.start())?;
        let big = || BigInt::parse_bytes(digits, 1 << bits).expect("only digits").into();
        Ok(self.terms.word(&if width < 64 { Int::Small(small) } else { big() }, width))
    }

    /// The rest of `(_ bvN WIDTH)`.
    pub(super) fn indexed_constant(&mut self) -> Result<Term> {
        let is_symbol = matches!(self.lexer.next(), Token::Symbol | Token::QuotedSymbol);
        match self.lexer.content().strip_prefix(b"bv") {
            Some(digits @ [b'0'..=b'9', ..]) if is_symbol => {
                let (value, width) = (self.integer(digits)?, self.width_and_close()?);
                Ok(self.terms.word(&value, width))
            }
            _ => {
                self.lexer.back_up();
                let name = self.expect_name()?;
                self.unknown_symbol(name)
            }
        }
    }

    /// Reads the indices, if the last token names an indexed operator on bit-vectors.
    pub(super) fn indexed_callee(&mut self) -> Result<Option<Callee>> {
        Ok(match self.lexer.content() {
            b"extract" => Some(extract(self.expect_count()?, self.expect_count()?)),
            b"int_to_bv" | b"int2bv" | b"nat2bv" => {
                Some(Callee::Conversion(Conversion::ToWord(self.width()?)))
            }
            b"bv2int" => {
                self.expect_count::<u32>()?;
                Some(Callee::Conversion(Conversion::Unsigned))
            }
            word => match Indexed::named(word) {
                Some(operator) => Some(Callee::Indexed(operator, self.expect_count()?)),
                None => None,
            },
        })
    }
}

impl Builder<'_> {
    pub(super) fn apply_word_op(
        &mut self,
        call: &Call,
        op: WordOp,
        args: &mut [Term],
    ) -> Result<Term> {
        self.check_words(call, args, op.arity())?;
        let width = self.terms.width(args[0]);
        match op {
            Basic(Concat) => {
                ensure_width(
                    args.iter().map(|&arg| u64::from(self.terms.width(arg))).sum(),
                    call.offset,
                )?;
                return Ok(self.terms.bit_vector(Concat, args));
            }
            Basic(Extract(high, low)) if low > high || width <= high.into() => {
                return fail(
                    call.offset,
                    format!("a word of width {width} has no bits {high} down to {low}"),
                );
            }
            MultiplyOverflows { signed } => {
                ensure_width((2 * width).into(), call.offset)?;
                self.grow(if signed { 3 * width as usize } else { 0 }, call.offset)?;
            }
            _ => {}
        }
        let sort = self.terms.sort(args[0]);
        (1..args.len()).try_for_each(|index| self.check_argument(call, args, index, sort))?;
        Ok(abbreviate(self.terms, op, args))
    }

    pub(super) fn apply_indexed(
        &mut self,
        call: &Call,
        op: Indexed,
        index: u32,
        args: &[Term],
    ) -> Result<Term> {
        self.check_words(call, args, (1, 1))?;
        let (word, width) = (args[0], self.terms.width(args[0]));
        Ok(match op {
            Indexed::Repeat => {
                ensure_width(u64::from(width) * u64::from(index), call.offset)?;
                self.grow(index as usize, call.offset)?;
                self.terms.bit_vector(Concat, &vec![word; index as usize])
            }
            Indexed::Extend { signed } => {
                ensure_width(u64::from(width) + u64::from(index), call.offset)?;
                self.grow(if signed { index as usize } else { 0 }, call.offset)?;
                extend(self.terms, word, index, signed)
            }
            Indexed::Rotate { .. } if index.is_multiple_of(width) => word,
            Indexed::Rotate { left } => {
                let low = if left { width - index % width } else { index % width };
                let parts = [
                    self.terms.extract(word, low - 1, 0),
                    self.terms.extract(word, width - 1, low),
                ];
                self.terms.bit_vector(Concat, &parts)
            }
        })
    }

    pub(super) fn check_words(&self, call: &Call, args: &[Term], arity: (usize, usize)) -> Result {
        self.check_count(call, args, arity)?;
        match args.iter().position(|&arg| !self.terms.is_word(arg)) {
            Some(index) => self.wrong_argument(call, args, index, "a bit-vector"),
            None => Ok(()),
        }
    }
}

pub(super) fn ensure_width(width: u64, offset: usize) -> Result<u32> {
    match u32::try_from(width) {
        Ok(width @ 1..=WIDTH_LIMIT) => Ok(width),
        _ => fail(offset, format!("the width of a bit-vector must be from 1 to {WIDTH_LIMIT}")),
    }
}

/// The arguments fit.
fn abbreviate(terms: &mut Terms, op: WordOp, args: &[Term]) -> Term {
    let (a, b, width) = (args[0], args[args.len() - 1], terms.width(args[0]));
    match op {
        Basic(op) if args.len() == 1 => terms.bit_vector(op, args),
        Basic(op) => args[1..].iter().fold(a, |left, &right| terms.bit_vector(op, &[left, right])),
        Inverted(op) => {
            let word = terms.bit_vector([And, Or, Xor][op as usize], args);
            terms.bit_vector(Not, &[word])
        }
        Compare { signed, swap, negate } => {
            let op = if signed { SignedLessEqual } else { LessEqual };
            terms.bit_vector(op, &if swap { [b, a] } else { [a, b] }).negate_if(negate)
        }
        Negate => negate(terms, a),
        Same => {
            let equation = terms.equal(a, b);
            terms.flag(equation)
        }
        SignedDivide => {
            let (quotient, signs_agree) =
                (on_magnitudes(terms, Divide, [a, b]), same_sign(terms, a, b));
            let negation = negate(terms, quotient);
            terms.app(Op::Ite, &[signs_agree, quotient, negation])
        }
        SignedRemainder => {
            let rest = on_magnitudes(terms, Remainder, [a, b]);
            negate_by_sign(terms, rest, a)
        }
        SignedModulo => {
            let (rest, zero) =
                (abbreviate(terms, SignedRemainder, args), terms.word(&Int::ZERO, width));
            let conditions = [terms.equal(rest, zero), same_sign(terms, a, b)];
            let args = [terms.or(&conditions), rest, terms.bit_vector(Add, &[rest, b])];
            terms.app(Op::Ite, &args)
        }
        NegateOverflows => {
            let least = terms.word(&Int::ONE.shift_left(width - 1), width);
            terms.equal(a, least)
        }
        AddOverflows { signed: false } => {
            let sum = terms.bit_vector(Add, args);
            !terms.bit_vector(LessEqual, &[a, sum])
        }
        AddOverflows { signed: true } | SubtractOverflows => {
            let subtracts = op == SubtractOverflows;
            let result = terms.bit_vector(if subtracts { Subtract } else { Add }, args);
            let conditions =
                [same_sign(terms, a, b).negate_if(subtracts), !same_sign(terms, a, result)];
            terms.and(&conditions)
        }
        MultiplyOverflows { signed } => {
            let words = [a, b, terms.bit_vector(Multiply, args)];
            let [a, b, product] = words.map(|word| extend(terms, word, width, signed));
            let exact = terms.bit_vector(Multiply, &[a, b]);
            !terms.equal(exact, product)
        }
        DivideOverflows => {
            let zero = terms.word(&Int::ZERO, width);
            let minus_one = terms.bit_vector(Not, &[zero]);
            let conditions = [abbreviate(terms, NegateOverflows, &[a]), terms.equal(b, minus_one)];
            terms.and(&conditions)
        }
    }
}

fn extend(terms: &mut Terms, word: Term, by: u32, signed: bool) -> Term {
    let top = terms.width(word) - 1;
    let mut parts = match (by, signed) {
        (0, _) => return word,
        (_, false) => vec![terms.word(&Int::ZERO, by)],
        (_, true) => vec![terms.extract(word, top, top); by as usize],
    };
    parts.push(word);
    terms.bit_vector(Concat, &parts)
}

fn negate(terms: &mut Terms, word: Term) -> Term {
    let zero = terms.word(&Int::ZERO, terms.width(word));
    terms.bit_vector(Subtract, &[zero, word])
}

fn sign(terms: &mut Terms, word: Term) -> Term {
    terms.bit(word, terms.width(word) - 1)
}

fn same_sign(terms: &mut Terms, a: Term, b: Term) -> Term {
    let [a, b] = [a, b].map(|word| sign(terms, word));
    terms.equal(a, b)
}

/// Negates `word` if `signed` is negative.
fn negate_by_sign(terms: &mut Terms, word: Term, signed: Term) -> Term {
    let args = [sign(terms, signed), negate(terms, word), word];
    terms.app(Op::Ite, &args)
}

fn on_magnitudes(terms: &mut Terms, op: BitVector, words: [Term; 2]) -> Term {
    let magnitudes = words.map(|word| negate_by_sign(terms, word, word));
    terms.bit_vector(op, &magnitudes)
}

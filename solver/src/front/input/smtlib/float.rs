//! The sorts, constants and operators of floating point. A name means one only if it has no other meaning.

use super::apply::{Call, Callee};
use super::{Builder, Reader, Result, fail};
use crate::base::number::{Int, Rational};
use crate::term::{BitVector, FloatOp, Format, Mode, Op, Sort, SortKind, Term, WIDEST_FLOAT};

/// `fp.to_real` takes no wider exponent, since the values would be too long.
const WIDEST_REAL_EXPONENT: u16 = 16;
/// The greatest magnitude of the exponent in the `to_fp` of three arguments.
const GREATEST_SCALE: u64 = 1 << 16;

#[derive(Clone, Copy)]
pub(super) enum FloatCallee {
    Mode(Mode),
    /// A zero, an infinity or NaN.
    Constant(Term),
    /// `fp`
    Fields,
    Plain(FloatOp),
    /// `fp.gt` and `fp.geq`.
    Swapped(FloatOp),
    /// With the sort that the indices tell. `FromBits` stands for every `to_fp`.
    Conversion(FloatOp, Sort),
}

impl FloatCallee {
    pub(super) fn named(word: &[u8]) -> Option<Callee> {
        let word = str::from_utf8(word).ok()?;
        let mode = Mode::ALL.iter().find(|mode| mode.1 == word || mode.2 == word);
        Some(Callee::Float(match (word, mode) {
            (_, Some(mode)) => FloatCallee::Mode(mode.0),
            ("fp", _) => FloatCallee::Fields,
            ("fp.gt", _) => FloatCallee::Swapped(FloatOp::Less),
            ("fp.geq", _) => FloatCallee::Swapped(FloatOp::LessEqual),
            ("fp.to_ubv" | "fp.to_sbv", _) => return None,
            _ => FloatCallee::Plain(operator(word).filter(|_| word.starts_with("fp."))?),
        }))
    }

    pub(super) fn conversion(spelling: &str, result: Sort) -> Callee {
        Callee::Float(FloatCallee::Conversion(operator(spelling).expect("a conversion"), result))
    }
}

fn operator(spelling: &str) -> Option<FloatOp> {
    FloatOp::ALL.iter().copied().find(|op| op.spelling() == spelling)
}

impl Reader<'_> {
    /// The sort that the last token names, if it is one of floating point.
    pub(super) fn named_float_sort(&mut self) -> Result<Option<Sort>> {
        let (offset, word) = (self.lexer.start(), self.lexer.content());
        let widths = match word {
            b"RoundingMode" => return Ok(Some(self.terms.sorts.intern(SortKind::Mode))),
            b"Float16" => (5, 11),
            b"Float32" => (8, 24),
            b"Float64" => (11, 53),
            b"Float128" => (15, 113),
            _ => return Ok(None),
        };
        self.builder().float_sort(widths, offset).map(Some)
    }

    /// The two widths of a format.
    pub(super) fn float_sort(&mut self) -> Result<Sort> {
        let (offset, widths) = (self.lexer.start(), (self.expect_count()?, self.expect_count()?));
        self.builder().float_sort(widths, offset)
    }

    /// Reads the indices, if the last token names an indexed symbol of floating point.
    pub(super) fn float_indices(&mut self) -> Result<Option<Callee>> {
        let (word, offset) = (self.lexer.content(), self.lexer.start());
        let op = str::from_utf8(word).ok().and_then(operator);
        Ok(Some(Callee::Float(match (word, op) {
            (_, Some(op @ (FloatOp::FromBits | FloatOp::FromUnsigned))) => {
                FloatCallee::Conversion(op, self.float_sort()?)
            }
            (_, Some(op @ (FloatOp::ToUnsigned | FloatOp::ToSigned))) => {
                let width = self.expect_count()?;
                FloatCallee::Conversion(op, self.builder().converted_word_sort(width, offset)?)
            }
            (b"+zero" | b"-zero" | b"+oo" | b"-oo" | b"NaN", _) => {
                let sort = self.float_sort()?;
                let format = self.terms.sorts.format(sort).expect("a float");
                let bits = match word {
                    b"NaN" => format.nan(),
                    [sign, b'o', b'o'] => format.signed(*sign == b'-', format.infinity()),
                    _ => format.signed(word[0] == b'-', Int::ZERO),
                };
                FloatCallee::Constant(self.terms.decode(bits, sort))
            }
            _ => return Ok(None),
        })))
    }
}

impl Builder<'_> {
    pub(crate) fn float_sort(&mut self, widths: (u32, u32), offset: usize) -> Result<Sort> {
        let (exponent, precision) = widths;
        if exponent < 2 || precision < 2 {
            return fail(offset, "both widths of a floating-point sort must be at least 2");
        } else if exponent.saturating_add(precision) > WIDEST_FLOAT {
            return fail(offset, format!("a float has at most {WIDEST_FLOAT} bits"));
        }
        let format = Format { exponent: exponent as u16, precision: precision as u16 };
        Ok(self.terms.sorts.intern(SortKind::Float(format)))
    }

    pub(super) fn converted_word_sort(&mut self, width: u32, offset: usize) -> Result<Sort> {
        if !(1..=WIDEST_FLOAT).contains(&width) {
            return fail(offset, format!("a word that is converted has 1 to {WIDEST_FLOAT} bits"));
        }
        Ok(self.terms.sorts.intern(SortKind::BitVector(width)))
    }

    pub(super) fn apply_float(
        &mut self,
        call: &Call,
        callee: FloatCallee,
        args: &mut [Term],
    ) -> Result<Term> {
        use FloatOp::{Equal, Less, LessEqual};
        match callee {
            FloatCallee::Mode(mode) => {
                let sort = self.terms.sorts.intern(SortKind::Mode);
                self.check_count(call, args, (0, 0)).map(|()| self.terms.decode(mode.bits(), sort))
            }
            FloatCallee::Constant(term) => Ok(term),
            FloatCallee::Fields => self.join_fields(call, args),
            FloatCallee::Plain(op @ (Less | LessEqual | Equal)) => {
                self.compare_floats(call, op, false, args)
            }
            FloatCallee::Swapped(op) => self.compare_floats(call, op, true, args),
            FloatCallee::Plain(op) => self.apply_plain(call, op, args),
            FloatCallee::Conversion(op, result) => self.convert_float(call, op, result, args),
        }
    }

    fn join_fields(&mut self, call: &Call, args: &mut [Term]) -> Result<Term> {
        self.check_words(call, args, (3, 3))?;
        let [sign, exponent, fraction] = [0, 1, 2].map(|field| self.terms.width(args[field]));
        if sign != 1 {
            self.wrong_argument(call, args, 0, "(_ BitVec 1)")?;
        }
        let sort = self.float_sort((exponent, fraction + 1), call.offset)?;
        let word = self.terms.bit_vector(BitVector::Concat, args);
        Ok(self.terms.app(Op::Float(FloatOp::FromBits, sort), &[word]))
    }

    fn compare_floats(
        &mut self,
        call: &Call,
        op: FloatOp,
        swaps: bool,
        args: &mut [Term],
    ) -> Result<Term> {
        self.check_count(call, args, (2, usize::MAX))?;
        self.check_floats(call, args, 0)?;
        let link = |pair: &[Term]| {
            let sides = if swaps { [pair[1], pair[0]] } else { [pair[0], pair[1]] };
            self.terms.app(Op::Float(op, Sort::BOOL), &sides)
        };
        let links = Vec::from_iter(args.windows(2).map(link));
        Ok(self.terms.and(&links))
    }

    fn apply_plain(&mut self, call: &Call, op: FloatOp, args: &mut [Term]) -> Result<Term> {
        use FloatOp::*;
        let (modes, floats) = match op {
            Sqrt | RoundToIntegral => (1, 1),
            Add | Subtract | Multiply | Divide => (1, 2),
            Fma => (1, 3),
            Remainder | Min | Max => (0, 2),
            _ => (0, 1),
        };
        self.check_count(call, args, (modes + floats, modes + floats))?;
        let format = self.check_floats(call, args, modes)?;
        let result = match op {
            IsNan | IsInfinite | IsZero | IsNormal | IsSubnormal | IsNegative | IsPositive => {
                Sort::BOOL
            }
            ToReal if format.exponent > WIDEST_REAL_EXPONENT => {
                let limit = format!("an exponent of at most {WIDEST_REAL_EXPONENT} bits");
                return fail(call.offset, format!("`fp.to_real` takes {limit}"));
            }
            ToReal => Sort::REAL,
            ToEncoding => self.terms.sorts.intern(SortKind::BitVector(format.width())),
            _ => self.terms.sort(args[modes]),
        };
        Ok(self.terms.app(Op::Float(op, result), args))
    }

    fn convert_float(
        &mut self,
        call: &Call,
        op: FloatOp,
        result: Sort,
        args: &mut [Term],
    ) -> Result<Term> {
        use FloatOp::*;
        if let (FromBits, 1, Some(format)) = (op, args.len(), self.terms.sorts.format(result)) {
            let word = self.terms.sorts.intern(SortKind::BitVector(format.width()));
            self.check_argument(call, args, 0, word)?;
            return Ok(self.terms.app(Op::Float(op, result), args));
        }
        if op == FromBits && args.len() == 3 {
            args[1] = self.scale(call, args)?;
        } else {
            self.check_count(call, args, (2, 2))?;
        }
        let (source, args) = (self.terms.sort(args[1]), &mut args[..2]);
        let op = match (op, self.terms.sorts.kind(source)) {
            (FromBits, SortKind::Float(_)) => FromFloat,
            (FromBits, SortKind::Int | SortKind::Real) => FromReal,
            (FromBits, SortKind::BitVector(_)) => FromSigned,
            _ => op,
        };
        match (op, self.terms.sorts.width(source)) {
            (FromFloat | ToUnsigned | ToSigned, _) => _ = self.check_floats(call, args, 1)?,
            (FromReal, _) => self.check_argument(call, args, 1, Sort::REAL)?,
            (FromBits, _) => {
                self.wrong_argument(call, args, 1, "a float, a number or a bit-vector")?
            }
            (_, 0) => self.wrong_argument(call, args, 1, "a bit-vector")?,
            (_, width) => _ = self.converted_word_sort(width, call.offset)?,
        }
        self.check_mode(call, args)?;
        Ok(self.terms.app(Op::Float(op, result), args))
    }

    /// z3's `to_fp` of a mode, a real and an exponent converts the real times two to that power.
    fn scale(&mut self, call: &Call, args: &mut [Term]) -> Result<Term> {
        self.check_argument(call, args, 1, Sort::REAL)?;
        let numeral =
            self.terms.as_numeral(args[2]).filter(|_| self.terms.sort(args[2]).is_arithmetic());
        let Some(exponent) =
            numeral.and_then(Rational::to_i64).filter(|it| it.unsigned_abs() <= GREATEST_SCALE)
        else {
            let range = format!("from -{GREATEST_SCALE} to {GREATEST_SCALE}");
            return fail(call.offset, format!("the exponent must be a whole numeral {range}"));
        };
        let size = exponent.unsigned_abs() as usize;
        self.grow(size / 16 + (size / 64).pow(2), call.offset)?;
        let [above, below] = [exponent, -exponent].map(|it| Int::ONE.shift_left(it.max(0) as u32));
        let factor = self.terms.numeral(Rational::new(&above, &below), Sort::REAL);
        Ok(self.terms.app(Op::Multiply, &[args[1], factor]))
    }

    fn check_mode(&mut self, call: &Call, args: &mut [Term]) -> Result {
        let sort = self.terms.sorts.intern(SortKind::Mode);
        self.check_argument(call, args, 0, sort)
    }

    /// The arguments are so many modes, and then floats of one format.
    fn check_floats(&mut self, call: &Call, args: &mut [Term], modes: usize) -> Result<Format> {
        (0..modes).try_for_each(|_| self.check_mode(call, args))?;
        let sort = self.terms.sort(args[modes]);
        if self.terms.sorts.format(sort).is_none() {
            self.wrong_argument(call, args, modes, "a float")?;
        }
        (modes..args.len()).try_for_each(|index| self.check_argument(call, args, index, sort))?;
        Ok(self.terms.format(args[modes]))
    }
}

//! The values of the operators on floats: each is worked out exactly, and then rounded.
//!
//! This shares nothing with the definitions that the search and the checker use, so each model tests them.

use super::format::{Datum, Finite, small};
use super::{FloatOp, Format, Mode};
use crate::base::number::{Int, Rational};
use crate::term::{Op, Sort, SortKind, Term, Terms};
use Datum::{Infinite, Nan};
use std::cmp::Ordering;

impl Terms {
    /// The value of `application` if its arguments have these values. Where that is open, `choose` gives what a model
    /// lists, or nothing.
    pub(crate) fn calculate_float(
        &mut self,
        application: Term,
        values: &[Term],
        choose: impl FnOnce(&mut Terms) -> Option<Term>,
    ) -> Option<Term> {
        use FloatOp::*;
        let Op::Float(op, sort) = self.op(application) else { unreachable!("not on floats") };
        let bits = |value: Term| self.as_word(value).expect("a numeral");
        let (mode, operands) = match values {
            [mode, rest @ ..] if *self.sorts.kind(self.sort(*mode)) == SortKind::Mode => {
                (Mode::ALL[Mode::position(&bits(*mode))].0, if op == Bits { values } else { rest })
            }
            _ => (Mode::NearestEven, values),
        };
        let (first, last) = (operands[0], operands[operands.len() - 1]);
        let datum = |position: usize| self.format(first).unpack(&bits(operands[position]));
        let result = match op {
            Bits => bits(first),
            FromBits => self.canonical_bits(bits(first), sort),
            IsNan | IsInfinite | IsZero | IsNormal | IsSubnormal | IsNegative | IsPositive => {
                return Some(is_in_class(op, self.format(first), &bits(first)).into());
            }
            Less | LessEqual | Equal => {
                return Some(Term::from(
                    match compare(self.format(first), &bits(first), &bits(last)) {
                        Some(Ordering::Less) => op != Equal,
                        Some(Ordering::Equal) => op != Less,
                        _ => false,
                    },
                ));
            }
            Abs | Negate => {
                let format = self.format(first);
                let is_negative = op == Negate && !format.is_negative(&bits(first));
                self.canonical_bits(
                    format.signed(is_negative, format.magnitude(&bits(first))),
                    sort,
                )
            }
            Min | Max => return self.extreme(op == Min, [first, last], choose),
            ToUnsigned | ToSigned => {
                match integer(&datum(0), mode, self.sorts.width(sort), op == ToSigned) {
                    Some(integer) => integer,
                    None => return choose(self),
                }
            }
            ToReal => match datum(0) {
                Datum::Finite(number) => return Some(self.numeral(rational(&number), Sort::REAL)),
                _ => return choose(self),
            },
            ToEncoding if !self.format(first).is_nan(&bits(first)) => bits(first),
            ToEncoding => {
                let (format, chosen) = (self.format(first), choose(self)?);
                self.as_word(chosen).filter(|it| format.is_nan(it)).unwrap_or_else(|| format.nan())
            }
            _ => {
                let format = self.sorts.format(sort).expect("the other operators give floats");
                let exact = match op {
                    Add => add(datum(0), datum(1), mode, format),
                    Subtract => add(datum(0), negate(datum(1)), mode, format),
                    Multiply => multiply(datum(0), datum(1)),
                    Fma => add(multiply(datum(0), datum(1)), datum(2), mode, format),
                    Divide => divide(datum(0), datum(1), format),
                    Sqrt => square_root(datum(0), format),
                    Remainder => remainder(datum(0), datum(1)),
                    RoundToIntegral => round_to_integral(datum(0), mode),
                    FromFloat => datum(0),
                    FromReal => from_real(self.as_numeral(first).expect("a numeral"), format),
                    FromSigned => from_real(&bits(first).signed(self.width(first)).into(), format),
                    _ => from_real(&bits(first).into(), format),
                };
                format.round(&exact, mode)
            }
        };
        Some(self.numeral(result.into(), sort))
    }

    /// Between two zeros the sign of the choice decides.
    fn extreme(
        &mut self,
        is_least: bool,
        [x, y]: [Term; 2],
        choose: impl FnOnce(&mut Terms) -> Option<Term>,
    ) -> Option<Term> {
        let (format, a, b) = (self.format(x), self.as_word(x)?, self.as_word(y)?);
        let is_first = match compare(format, &a, &b) {
            None => format.is_nan(&b),
            Some(Ordering::Equal) if x != y => {
                let chosen = choose(self)?;
                format.is_negative(&self.as_word(chosen)?) == format.is_negative(&a)
            }
            Some(order) => order.is_lt() == is_least,
        };
        Some(if is_first { x } else { y })
    }
}

fn is_in_class(class: FloatOp, format: Format, bits: &Int) -> bool {
    let magnitude = format.magnitude(bits);
    let is_tiny = magnitude.bits() <= format.fraction_width().into();
    match class {
        FloatOp::IsNan => format.is_nan(bits),
        FloatOp::IsInfinite => magnitude == format.infinity(),
        FloatOp::IsZero => magnitude.is_zero(),
        FloatOp::IsNormal => !is_tiny && magnitude < format.infinity(),
        FloatOp::IsSubnormal => is_tiny && !magnitude.is_zero(),
        _ => !format.is_nan(bits) && format.is_negative(bits) == (class == FloatOp::IsNegative),
    }
}

/// Nothing, if either is NaN.
fn compare(format: Format, a: &Int, b: &Int) -> Option<Ordering> {
    let rank = |bits: &Int| {
        (!format.is_nan(bits)).then(|| format.magnitude(bits).negated_if(format.is_negative(bits)))
    };
    Some(rank(a)?.cmp(&rank(b)?))
}

impl Datum {
    fn finite(is_negative: bool, significand: Int, quantum: Int) -> Datum {
        Datum::Finite(Finite { is_negative, significand, quantum })
    }

    /// A little more than `floor` quanta, unless it `is_exact`. It rounds as the number that it stands for does, if
    /// `floor` is longer than a significand.
    fn near(is_negative: bool, floor: Int, is_exact: bool, quantum: Int) -> Datum {
        let significand = floor.shift_left(1) + &i64::from(!is_exact).into();
        Datum::finite(is_negative, significand, quantum - &Int::ONE)
    }

    fn is_negative(&self) -> bool {
        matches!(self, Infinite(true) | Datum::Finite(Finite { is_negative: true, .. }))
    }

    fn is_zero(&self) -> bool {
        matches!(self, Datum::Finite(number) if number.significand.is_zero())
    }
}

fn negate(x: Datum) -> Datum {
    match x {
        Nan => Nan,
        Infinite(is_negative) => Infinite(!is_negative),
        Datum::Finite(x) => Datum::Finite(Finite { is_negative: !x.is_negative, ..x }),
    }
}

fn add(x: Datum, y: Datum, mode: Mode, format: Format) -> Datum {
    let (x, y) = match (x, y) {
        (Nan, _) | (_, Nan) => return Nan,
        (Infinite(a), Infinite(b)) if a != b => return Nan,
        (Infinite(sign), _) | (_, Infinite(sign)) => return Infinite(sign),
        (Datum::Finite(x), Datum::Finite(y)) => (x, y),
    };
    let is_zero_negative =
        if x.is_negative == y.is_negative { x.is_negative } else { mode == Mode::TowardNegative };
    let size = |number: &Finite| (!number.significand.is_zero()).then(|| number.ceiling());
    let (great, mut little) = if size(&x) >= size(&y) { (x, y) } else { (y, x) };
    // What lies far below the last bit of the result counts only by its sign, so it is moved closer.
    let far_below = &great.quantum - &(i64::from(format.precision) + 3).into();
    if size(&little).is_none_or(|size| size < far_below) {
        (little.significand, little.quantum) = (little.significand.min(Int::ONE), far_below);
    }
    let quantum = (&great.quantum).min(&little.quantum).clone();
    let signed = |it: &Finite| it.in_units(&quantum, mode).negated_if(it.is_negative);
    let sum = signed(&great) + &signed(&little);
    let is_negative = if sum.is_zero() { is_zero_negative } else { sum.is_negative() };
    Datum::finite(is_negative, sum.abs(), quantum)
}

fn multiply(x: Datum, y: Datum) -> Datum {
    let is_negative = x.is_negative() != y.is_negative();
    match (&x, &y) {
        (Datum::Finite(x), Datum::Finite(y)) => {
            Datum::finite(is_negative, &x.significand * &y.significand, &x.quantum + &y.quantum)
        }
        (Nan, _) | (_, Nan) => Nan,
        _ if x.is_zero() || y.is_zero() => Nan,
        _ => Infinite(is_negative),
    }
}

fn divide(x: Datum, y: Datum, format: Format) -> Datum {
    let is_negative = x.is_negative() != y.is_negative();
    match (&x, &y) {
        (Nan, _) | (_, Nan) | (Infinite(_), Infinite(_)) => Nan,
        _ if x.is_zero() && y.is_zero() => Nan,
        (_, Infinite(_)) => Datum::finite(is_negative, Int::ZERO, Int::ZERO),
        (Datum::Finite(a), Datum::Finite(b)) if !y.is_zero() => {
            quotient(is_negative, [&a.significand, &b.significand], &a.quantum - &b.quantum, format)
        }
        _ => Infinite(is_negative),
    }
}

/// `above / below * 2^quantum`
fn quotient(is_negative: bool, [above, below]: [&Int; 2], quantum: Int, format: Format) -> Datum {
    let extra = below.bits() as u32 + u32::from(format.precision) + 1;
    let (floor, rest) = above.shift_left(extra).div_mod(below);
    Datum::near(is_negative, floor, rest.is_zero(), quantum - &i64::from(extra).into())
}

fn from_real(real: &Rational, format: Format) -> Datum {
    quotient(real.is_negative(), [&real.numerator().abs(), &real.denominator()], Int::ZERO, format)
}

fn square_root(x: Datum, format: Format) -> Datum {
    match x {
        _ if x.is_negative() && !x.is_zero() => Nan,
        Datum::Finite(Finite { is_negative, significand, quantum }) => {
            let extra = 2 * u32::from(format.precision) + u32::from(quantum.bit(0));
            let radicand = significand.shift_left(extra);
            let floor = Int::from(radicand.big().sqrt());
            let is_exact = &floor * &floor == radicand;
            let quantum = (quantum - &i64::from(extra).into()).shift_right(1);
            Datum::near(is_negative, floor, is_exact, quantum)
        }
        _ => x,
    }
}

fn remainder(x: Datum, y: Datum) -> Datum {
    let (a, b) = match (&x, &y) {
        (Datum::Finite(_), Infinite(_)) => return x,
        (Datum::Finite(a), Datum::Finite(b)) if !y.is_zero() => (a, b),
        _ => return Nan,
    };
    if x.is_zero() || a.ceiling() + &Int::ONE < b.ceiling() {
        return x;
    }
    let quantum = (&a.quantum).min(&b.quantum).clone();
    let divisor = b.in_units(&quantum, Mode::TowardZero);
    // Modulo twice the divisor, the quotient keeps its parity.
    let (modulus, exponent) = (divisor.shift_left(1), &a.quantum - &quantum);
    let power = Int::from(Int::from(2i64).big().modpow(&exponent.big(), &modulus.big()));
    let (quotient, rest) = (power * &a.significand).div_mod(&divisor);
    let goes_up = (rest.shift_left(1), quotient.bit(0)) > (divisor.clone(), false);
    let magnitude = if goes_up { divisor - &rest } else { rest };
    Datum::finite(a.is_negative != goes_up, magnitude, quantum)
}

fn round_to_integral(x: Datum, mode: Mode) -> Datum {
    match x {
        Datum::Finite(x) if x.quantum.is_negative() => {
            Datum::finite(x.is_negative, x.in_units(&Int::ZERO, mode), Int::ZERO)
        }
        _ => x,
    }
}

/// The word, if the number is in its range once it is rounded.
fn integer(x: &Datum, mode: Mode, width: u32, is_signed: bool) -> Option<Int> {
    let Datum::Finite(x) = x else { return None };
    let is_near = x.quantum < i64::from(width).into();
    let value = is_near.then(|| x.in_units(&Int::ZERO, mode).negated_if(x.is_negative))?;
    let word = value.wrap(width);
    (value == if is_signed { word.signed(width) } else { word.clone() }).then_some(word)
}

/// The reader bounds the width of the exponent.
fn rational(x: &Finite) -> Rational {
    let (signed, exponent) = (x.significand.clone().negated_if(x.is_negative), small(&x.quantum));
    let [up, down] = [exponent, -exponent].map(|distance| distance.max(0) as u32);
    Rational::new(&signed.shift_left(up), &Int::ONE.shift_left(down))
}

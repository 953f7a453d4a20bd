//! Integer, floating, character and string literals, each with the type that C gives it.

use crate::program::{DataModel, Expression, Float, Integer, Type};
use crate::source::{Error, Result, Span};
use lang_c::ast::{
    self, Constant, FloatBase, FloatFormat, IntegerBase, IntegerSize, StringLiteral,
};
use lang_c::span::Node;
use std::rc::Rc;

pub(super) fn constant(constant: &Node<Constant>, model: DataModel) -> Result<Expression> {
    let span = constant.span.into();
    match &constant.node {
        Constant::Integer(literal) => integer(literal, model, span),
        Constant::Character(literal) => character(literal, span),
        Constant::Float(literal) => float(literal, span),
    }
}

/// The type is the first that holds the value. A decimal literal is unsigned only by its suffix.
fn integer(literal: &ast::Integer, model: DataModel, span: Span) -> Result<Expression> {
    let ast::Integer { base, number, suffix } = literal;
    if suffix.imaginary {
        return Err(Error::unsupported(span, "an imaginary number"));
    }
    let radix = match base {
        IntegerBase::Binary => 2,
        IntegerBase::Octal => 8,
        IntegerBase::Decimal => 10,
        IntegerBase::Hexadecimal => 16,
    };
    let too_large = || Error::at(span, "this integer literal is too large for its type");
    let value = u64::from_str_radix(number, radix).map_err(|_| too_large())?.into();
    let least = match suffix.size {
        IntegerSize::Int => Integer::INT,
        IntegerSize::Long => model.long(),
        IntegerSize::LongLong => Integer::LONG_LONG,
    };
    let is_allowed = |ty: &Integer| {
        ty.bits >= least.bits
            && if ty.is_signed { !suffix.unsigned } else { suffix.unsigned || radix != 10 }
    };
    let types = [Integer::INT, Integer::unsigned(32), Integer::LONG_LONG, Integer::unsigned(64)];
    let ty = types.into_iter().filter(is_allowed).find(|ty| ty.holds(value));
    Ok(Expression::number(value, ty.ok_or_else(too_large)?, span))
}

fn float(literal: &ast::Float, span: Span) -> Result<Expression> {
    let ast::Float { base, number, suffix } = literal;
    let ty = match suffix.format {
        _ if suffix.imaginary => return Err(Error::unsupported(span, "an imaginary number")),
        FloatFormat::Float => Float::Single,
        FloatFormat::Double => Float::Double,
        FloatFormat::LongDouble => {
            return Err(Error::unsupported(span, "a literal of the type `long double`"));
        }
        FloatFormat::TS18661Format(_) => {
            return Err(Error::unsupported(span, "this suffix of a floating literal"));
        }
    };
    let bits = match (base, ty) {
        (FloatBase::Decimal, Float::Single) => {
            number.parse().ok().map(|it: f32| it.to_bits().into())
        }
        (FloatBase::Decimal, Float::Double) => number.parse().ok().map(f64::to_bits),
        (FloatBase::Hexadecimal, _) => hexadecimal(number, ty),
    };
    let bits = bits.ok_or_else(|| Error::at(span, "this floating literal is malformed"))?;
    Ok(Expression::float(bits, ty, span))
}

/// The encoding of a number such as `1.8p-3`.
fn hexadecimal(number: &str, ty: Float) -> Option<u64> {
    let (digits, exponent) = number.split_once(['p', 'P'])?;
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let farthest = if exponent.starts_with('-') { i64::MIN } else { i64::MAX };
    let mut scale = i128::from(exponent.parse().unwrap_or(farthest)) - 4 * fraction.len() as i128;
    let mut kept = 0u64;
    for digit in whole.chars().chain(fraction.chars()) {
        let digit = u64::from(digit.to_digit(16)?);
        if kept.leading_zeros() >= 4 {
            kept = kept << 4 | digit;
        } else {
            // So far down, a digit can only break a tie.
            kept |= u64::from(digit != 0);
            scale += 4;
        }
    }
    Some(ty.encode_scaled(kept, scale))
}

fn character(literal: &str, span: Span) -> Result<Expression> {
    let (element, inside) = split(literal, '\'');
    Ok(match (element, &decode(inside, element, span)?[..]) {
        (Integer::CHAR, &[unit]) => {
            Expression::number(element.wrap(unit.into()), Integer::INT, span)
        }
        (_, &[unit]) => Expression::number(unit.into(), element, span),
        // Several characters are the digits of a number in base 256, as in gcc and clang.
        (Integer::CHAR, units) => {
            let value = units.iter().fold(0, |value, unit| value << 8 | unit);
            Expression::number(value.into(), Integer::INT, span)
        }
        _ => return Err(Error::unsupported(span, "a wide literal of several characters")),
    })
}

/// A string literal, without its final zero.
pub(super) struct Text {
    element: Integer,
    units: Vec<u32>,
}

impl Text {
    pub(super) fn read(literal: &Node<StringLiteral>) -> Result<Text> {
        let pieces = || literal.node.iter().map(|piece| split(piece, '"'));
        let element = pieces().map(|it| it.0).max_by_key(|it| it.bits).unwrap_or(Integer::CHAR);
        let units = pieces().map(|(_, inside)| decode(inside, element, literal.span.into()));
        Ok(Text { element, units: units.collect::<Result<Vec<_>>>()?.concat() })
    }

    pub(super) fn plain(text: &str) -> Text {
        Text::narrow(text.as_bytes())
    }

    pub(super) fn narrow(bytes: &[u8]) -> Text {
        Text { element: Integer::CHAR, units: bytes.iter().map(|&it| it.into()).collect() }
    }

    /// Up to the first zero.
    pub(super) fn bytes(&self) -> Vec<u8> {
        self.units.iter().map(|&it| it as u8).take_while(|&it| it != 0).collect()
    }

    pub(super) fn length(&self) -> u64 {
        self.units.len() as u64 + 1
    }

    pub(super) fn ty(&self) -> Type {
        Type::Array(Rc::new(Type::Integer(self.element)), Some(self.length()))
    }

    /// Whether this can initialise an array of the type.
    pub(super) fn fits(&self, ty: &Type) -> bool {
        matches!(ty, Type::Array(element, _) if element.is_like(&Type::Integer(self.element)))
    }

    pub(super) fn characters(&self, span: Span) -> impl Iterator<Item = Expression> {
        self.units.iter().map(move |&unit| Expression::number(unit.into(), self.element, span))
    }

    /// For a message.
    pub(super) fn readable(&self) -> String {
        String::from_utf8_lossy(&self.bytes()).into()
    }
}

/// The type that the prefix names, and what stands between the quotes.
fn split(literal: &str, quote: char) -> (Integer, &str) {
    let (prefix, rest) = literal.split_once(quote).unwrap_or_default();
    let element = match prefix {
        "L" => Integer::INT,
        "u" => Integer::unsigned(16),
        "U" => Integer::unsigned(32),
        _ => Integer::CHAR,
    };
    (element, rest.strip_suffix(quote).unwrap_or(rest))
}

/// UTF-8, UTF-16 or UTF-32, by the width of the element.
fn decode(text: &str, element: Integer, span: Span) -> Result<Vec<u32>> {
    let (mut units, mut characters) = (Vec::new(), text.chars().peekable());
    while let Some(character) = characters.next() {
        if character != '\\' {
            match element.bits {
                8 => units.extend(character.encode_utf8(&mut [0; 4]).bytes().map(u32::from)),
                16 => units.extend(character.encode_utf16(&mut [0; 2]).iter().map(|&it| it as u32)),
                _ => units.push(character.into()),
            }
            continue;
        }
        let (radix, most_digits) = match characters.next_if(|it| !it.is_digit(8)) {
            None => (8, 3),
            Some('x') => (16, usize::MAX),
            Some(letter) => {
                let control = "abtnvfr".find(letter).map(|position| 7 + position as u32);
                units.push(control.unwrap_or(letter.into()));
                continue;
            }
        };
        let digits = std::iter::from_fn(|| characters.next_if(|it| it.is_digit(radix)));
        let unit = u32::from_str_radix(&digits.take(most_digits).collect::<String>(), radix).ok();
        let unit = unit.filter(|&unit| Integer::unsigned(element.bits).holds(unit.into()));
        units.push(unit.ok_or_else(|| Error::at(span, "an escape sequence is out of range"))?);
    }
    Ok(units)
}

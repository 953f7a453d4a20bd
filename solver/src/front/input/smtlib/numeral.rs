//! Numerals and decimals.

use super::lexer::Token;
use super::{Reader, Result, fail};
use crate::base::number::{Int, Rational};
use crate::term::{Sort, Term};
use num_bigint::BigInt;

/// Conversion from decimal takes quadratic time.
pub(crate) const DIGIT_LIMIT: usize = 100_000;
/// So many digits always fit a word.
const WORD_DIGITS: usize = 18;

impl Reader<'_> {
    /// The term for the last token, which is a number.
    pub(super) fn number(&mut self) -> Result<Term> {
        let text = self.lexer.content();
        let Some(point) = text.iter().position(|&byte| byte == b'.') else {
            return Ok(self.terms.numeral(self.integer(text)?.into(), self.context.numeral_sort));
        };
        let (whole, fraction) = (self.integer(&text[..point])?, self.integer(&text[point + 1..])?);
        let value = if fraction.is_zero() {
            whole.into()
        } else {
            let scale = power_of_ten(text.len() - point - 1);
            Rational::new(&(whole * &scale + &fraction), &scale)
        };
        Ok(self.terms.numeral(value, Sort::REAL))
    }

    pub(super) fn expect_integer(&mut self) -> Result<Int> {
        self.lexer.expect(Token::Number)?;
        self.integer(self.lexer.content())
    }

    /// A numeral that counts scopes or parameters.
    pub(super) fn expect_count<T: TryFrom<u64>>(&mut self) -> Result<T> {
        match u64::try_from(&*self.expect_integer()?.big()).map(T::try_from) {
            Ok(Ok(count)) => Ok(count),
            _ => fail(self.lexer.start(), "this count is too large"),
        }
    }

    /// `digits` are part of the last token.
    #[inline]
    pub(super) fn integer(&self, digits: &[u8]) -> Result<Int> {
        if digits.is_empty() || !digits.iter().all(u8::is_ascii_digit) {
            self.lexer.unexpected("a numeral")
        } else if digits.len() <= WORD_DIGITS {
            Ok(Int::Small(digits.iter().fold(0, |n, digit| n * 10 + i64::from(digit - b'0'))))
        } else if self.lexer.span().len() <= DIGIT_LIMIT {
            Ok(BigInt::parse_bytes(digits, 10).expect("only digits").into())
        } else {
            fail(self.lexer.start(), format!("a numeral may have at most {DIGIT_LIMIT} digits"))
        }
    }
}

fn power_of_ten(exponent: usize) -> Int {
    match 10i64.checked_pow(exponent as u32) {
        Some(power) => power.into(),
        None => BigInt::from(10).pow(exponent as u32).into(),
    }
}

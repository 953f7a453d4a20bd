//! Sums of multiples of C expressions, so that a comparison can be written with no negative factor.

use super::interval::Interval;
use super::text::Text;
use std::collections::BTreeMap;

/// An operation gives None if a number outgrows 128 bits, or a text grows too long.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Linear {
    /// By their code. No factor is zero.
    summands: BTreeMap<String, (i128, Text)>,
    constant: i128,
}

impl From<Text> for Linear {
    fn from(text: Text) -> Linear {
        match text.bounds.as_point() {
            Some(constant) => Linear::constant(constant),
            None => Linear { summands: [(text.code.clone(), (1, text))].into(), constant: 0 },
        }
    }
}

impl Linear {
    pub(super) fn constant(constant: i128) -> Linear {
        Linear { summands: BTreeMap::new(), constant }
    }

    pub(super) fn as_constant(&self) -> Option<i128> {
        self.summands.is_empty().then_some(self.constant)
    }

    /// `self + factor * other`
    pub(super) fn plus(mut self, factor: i128, other: &Linear) -> Option<Linear> {
        for (code, (more, text)) in &other.summands {
            let (sum, _) = self.summands.entry(code.clone()).or_insert((0, text.clone()));
            *sum = sum.checked_add(more.checked_mul(factor)?).filter(|&it| it != i128::MIN)?;
        }
        self.summands.retain(|_, summand| summand.0 != 0);
        self.constant = self
            .constant
            .checked_add(other.constant.checked_mul(factor)?)
            .filter(|&it| it != i128::MIN)?;
        Some(self)
    }

    pub(super) fn times(&self, factor: i128) -> Option<Linear> {
        Linear::default().plus(factor, self)
    }

    /// What is added comes first, and then what is subtracted.
    pub(super) fn text(&self) -> Option<Text> {
        let mut pieces = Vec::new();
        for (factor, text) in self.summands.values() {
            let multiple = if factor.abs() == 1 {
                text.clone()
            } else {
                Text::number(factor.abs())?.arithmetic("*", text)?
            };
            pieces.push((*factor < 0, multiple));
        }
        if pieces.is_empty() {
            return Text::number(self.constant);
        } else if self.constant != 0 {
            pieces.push((self.constant < 0, Text::number(self.constant.abs())?));
        }
        pieces.sort_by_key(|piece| piece.0);
        let first = if pieces[0].0 { Text::number(0)? } else { pieces.remove(0).1 };
        pieces.iter().try_fold(first, |sum, (is_negative, next)| {
            sum.arithmetic(if *is_negative { "-" } else { "+" }, next)
        })
    }

    /// Two sums whose difference this is. The constant is in the second, and the first has no negative factor.
    fn sides(&self) -> Option<[Linear; 2]> {
        let mut left = Linear { constant: 0, ..self.clone() };
        left.summands.retain(|_, summand| summand.0 > 0);
        Some([left.clone(), left.plus(-1, self)?])
    }

    fn has_positive_factor(&self) -> bool {
        self.summands.values().any(|summand| summand.0 > 0)
    }

    /// `self == 0` or `self != 0`
    pub(super) fn equation(&self, operator: &str) -> Option<Text> {
        let [left, right] = self.times(if self.has_positive_factor() { 1 } else { -1 })?.sides()?;
        left.text()?.compare(operator, &right.text()?)
    }

    /// `self <= 0`
    pub(super) fn inequality(&self) -> Option<Text> {
        let (sign, weak, strict) =
            if self.has_positive_factor() { (1, "<=", "<") } else { (-1, ">=", ">") };
        let [left, right] = self.times(sign)?.sides()?;
        let (left, Interval { low, high }) = left.text().map(|it| (it.clone(), it.bounds))?;
        match right.as_constant() {
            Some(limit) if limit == if sign == 1 { low } else { high } => {
                left.compare("==", &right.text()?)
            }
            _ if right.constant == -sign => {
                left.compare(strict, &Linear { constant: 0, ..right }.text()?)
            }
            _ => left.compare(weak, &right.text()?),
        }
    }
}

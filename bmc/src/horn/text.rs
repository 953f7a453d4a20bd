//! C expressions that mean what they would over the integers: a cast widens each operation that might not.

use super::interval::Interval;
use crate::program::Integer;

/// Stands for `__int128`, which holds all that is not saturated.
const WIDEST: Integer = Integer::signed(126);
/// A longer expression would help nobody.
const MOST_BYTES: usize = 1 << 16;

/// From the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Choice,
    Or,
    And,
    Bits,
    Comparison,
    Sum,
    Product,
    Unary,
}

#[derive(Clone, PartialEq)]
pub(super) struct Text {
    pub(super) code: String,
    level: Level,
    /// After promotion.
    ty: Integer,
    pub(super) bounds: Interval,
}

impl Text {
    pub(super) fn name(code: String, ty: Integer) -> Text {
        let bounds = if ty == Integer::TRUTH { Integer::BOOL.into() } else { ty.into() };
        Text { code, level: Level::Unary, ty: ty.promoted(), bounds }
    }

    pub(super) fn number(value: i128) -> Option<Text> {
        let bounds = Interval::point(value);
        let (code, ty) = match value.abs() {
            size if Integer::INT.holds(size) => (value.to_string(), Integer::INT),
            size if Integer::LONG_LONG.holds(size) => (value.to_string(), Integer::LONG_LONG),
            _ if Integer::COUNT.holds(value) => (format!("{value}u"), Integer::COUNT),
            _ => {
                let high = Text::number(value >> 32)?.arithmetic("*", &Text::number(1 << 32)?)?;
                return high.arithmetic("+", &Text::number(value & 0xffff_ffff)?);
            }
        };
        Some(Text { code, level: Level::Unary, ty, bounds })
    }

    fn new(code: String, level: Level, ty: Integer, bounds: Interval) -> Option<Text> {
        (code.len() <= MOST_BYTES).then_some(Text { code, level, ty, bounds })
    }

    fn truth(code: String, level: Level) -> Option<Text> {
        Text::new(code, level, Integer::INT, Integer::BOOL.into())
    }

    fn at(&self, level: Level) -> String {
        if self.level < level { format!("({})", self.code) } else { self.code.clone() }
    }

    pub(super) fn cast(&self, ty: Integer) -> Text {
        let name = match (ty.bits, ty.is_signed) {
            (64, true) => "long long".to_owned(),
            (64, false) => "unsigned long long".to_owned(),
            _ if ty == WIDEST => "__int128".to_owned(),
            _ => ty.name(),
        };
        let bounds = if self.bounds.fits(ty) { self.bounds } else { ty.into() };
        Text { bounds, ..Text::name(format!("({name}){}", self.at(Level::Unary)), ty) }
    }

    /// `self`, cast so that the type of an operation with `other` holds both and the `result`. Also that type.
    fn widened(&self, other: &Text, result: Interval) -> Option<(Text, Integer)> {
        let all = self.bounds.hull(other.bounds).hull(result);
        let mut types = [self.ty, Integer::LONG_LONG, WIDEST].into_iter();
        let ty = types.find(|ty| all.fits(ty.common(other.ty)))?;
        Some((if ty == self.ty { self.clone() } else { self.cast(ty) }, ty.common(other.ty)))
    }

    /// For `/` and `%` the divisor is a positive constant, and for `|` and `^` no operand is negative.
    pub(super) fn arithmetic(&self, operator: &str, other: &Text) -> Option<Text> {
        let (a, b) = (self.bounds, other.bounds);
        let (level, bounds) = match operator {
            "+" => (Level::Sum, a.combine(b, i128::saturating_add)),
            "-" => (Level::Sum, a.combine(b, i128::saturating_sub)),
            "*" => (Level::Product, a.combine(b, i128::saturating_mul)),
            "/" => (Level::Product, a.combine(b, i128::saturating_div)),
            "%" => (Level::Product, Interval { low: a.low.clamp(1 - b.high, 0), high: b.high - 1 }),
            "&" => (Level::Bits, Interval { low: 0, high: b.high }),
            _ => (
                Level::Bits,
                Interval { low: 0, high: (1 << (i128::BITS - a.hull(b).high.leading_zeros())) - 1 },
            ),
        };
        let (left, ty) = self.widened(other, bounds)?;
        let [near, far] = match level {
            Level::Sum => [Level::Sum, Level::Product],
            Level::Product => [Level::Product, Level::Unary],
            _ => [Level::Unary; 2],
        };
        Text::new(format!("{} {operator} {}", left.at(near), other.at(far)), level, ty, bounds)
    }

    /// Never negative. The divisor is positive.
    pub(super) fn modulo(&self, divisor: i128) -> Option<Text> {
        let constant = Text::number(divisor)?;
        if let Some(value) = self.bounds.as_point() {
            Text::number(value.rem_euclid(divisor))
        } else if self.bounds.low >= 0 && self.bounds.high < divisor {
            Some(self.clone())
        } else if self.bounds.low >= 0 {
            self.arithmetic("%", &constant)
        } else if divisor.count_ones() == 1 {
            self.arithmetic("&", &Text::number(divisor - 1)?)
        } else {
            let positive = self.arithmetic("%", &constant)?.arithmetic("+", &constant)?;
            positive.arithmetic("%", &constant)
        }
    }

    /// Rounds down. The divisor is positive.
    pub(super) fn divide(&self, divisor: i128) -> Option<Text> {
        if let Some(value) = self.bounds.as_point() {
            return Text::number(value.div_euclid(divisor));
        }
        let whole = if self.bounds.low >= 0 {
            self
        } else {
            &self.arithmetic("-", &self.modulo(divisor)?)?
        };
        if divisor == 1 {
            Some(self.clone())
        } else {
            whole.arithmetic("/", &Text::number(divisor)?)
        }
    }

    pub(super) fn compare(&self, operator: &str, other: &Text) -> Option<Text> {
        let (left, _) = self.widened(other, self.bounds)?;
        Text::truth(
            format!("{} {operator} {}", left.at(Level::Sum), other.at(Level::Sum)),
            Level::Comparison,
        )
    }

    pub(super) fn not(&self) -> Option<Text> {
        Text::truth(format!("!{}", self.at(Level::Unary)), Level::Unary)
    }

    /// By `&&`, or else by `||`.
    pub(super) fn join(parts: &[Text], is_and: bool) -> Option<Text> {
        let (operator, level) = if is_and { (" && ", Level::And) } else { (" || ", Level::Or) };
        let spell =
            |it: &Text| if it.level == level { it.code.clone() } else { it.at(Level::Bits) };
        match parts {
            [] => Text::number(is_and.into()),
            [only] => Some(only.clone()),
            _ => Text::truth(Vec::from_iter(parts.iter().map(spell)).join(operator), level),
        }
    }

    pub(super) fn choose(&self, then: &Text, otherwise: &Text) -> Option<Text> {
        let (then, ty) = then.widened(otherwise, then.bounds)?;
        let [a, b, c] = [self, &then, otherwise].map(|it| it.at(Level::Or));
        Text::new(format!("{a} ? {b} : {c}"), Level::Choice, ty, then.bounds.hull(otherwise.bounds))
    }
}

//! Bounds on an integer. They saturate, and a saturated one fits no type.

use crate::program::Integer;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Interval {
    pub(super) low: i128,
    pub(super) high: i128,
}

impl From<Integer> for Interval {
    fn from(ty: Integer) -> Interval {
        Interval { low: ty.least(), high: ty.greatest() }
    }
}

impl Interval {
    pub(super) fn point(value: i128) -> Interval {
        Interval { low: value, high: value }
    }

    pub(super) fn as_point(self) -> Option<i128> {
        (self.low == self.high).then_some(self.low)
    }

    pub(super) fn fits(self, ty: Integer) -> bool {
        self.hull(ty.into()) == ty.into()
    }

    pub(super) fn magnitude(self) -> i128 {
        self.low.saturating_abs().max(self.high.saturating_abs())
    }

    pub(super) fn hull(self, other: Interval) -> Interval {
        Interval { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    /// The part that lies in `other`, or else the nearest point of that.
    pub(super) fn clamp(self, Interval { low, high }: Interval) -> Interval {
        Interval { low: self.low.clamp(low, high), high: self.high.clamp(low, high) }
    }

    /// For an operation that has its extremes at the corners.
    pub(super) fn combine(self, other: Interval, operation: fn(i128, i128) -> i128) -> Interval {
        let edge = |a| {
            Interval::point(operation(a, other.low)).hull(Interval::point(operation(a, other.high)))
        };
        edge(self.low).hull(edge(self.high))
    }
}

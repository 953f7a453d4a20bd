//! The two sides from which a variable can be bounded.

use std::ops::{Index, IndexMut};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    Lower,
    Upper,
}

impl Side {
    #[inline]
    pub(super) fn opposite(self) -> Side {
        self.opposite_if(true)
    }

    /// A negative factor turns a bound on one side into a bound on the other.
    #[inline]
    pub(super) fn opposite_if(self, is_negative: bool) -> Side {
        if (self == Side::Upper) != is_negative { Side::Upper } else { Side::Lower }
    }

    /// The direction in which a bound on this side is broken.
    #[inline]
    pub(super) fn sign(self) -> i64 {
        match self {
            Side::Lower => -1,
            Side::Upper => 1,
        }
    }
}

/// One value for each side.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Sides<T> {
    pub(super) lower: T,
    pub(super) upper: T,
}

impl<T> Sides<T> {
    #[inline]
    pub(super) fn map<U>(self, convert: impl Fn(T) -> U) -> Sides<U> {
        Sides { lower: convert(self.lower), upper: convert(self.upper) }
    }
}

impl<T> Sides<Option<T>> {
    pub(super) const NONE: Self = Sides { lower: None, upper: None };

    /// The values that are there. The upper one comes first, since that is what an atom states.
    #[inline]
    pub(super) fn present(self) -> impl Iterator<Item = T> {
        self.upper.into_iter().chain(self.lower)
    }
}

impl<T> Index<Side> for Sides<T> {
    type Output = T;

    #[inline]
    fn index(&self, side: Side) -> &T {
        match side {
            Side::Lower => &self.lower,
            Side::Upper => &self.upper,
        }
    }
}

impl<T> IndexMut<Side> for Sides<T> {
    #[inline]
    fn index_mut(&mut self, side: Side) -> &mut T {
        match side {
            Side::Lower => &mut self.lower,
            Side::Upper => &mut self.upper,
        }
    }
}

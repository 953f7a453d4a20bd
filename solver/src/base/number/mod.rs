//! Exact numbers that live in a machine word until they overflow it.

/// Derives the by-value and assigning forms of an operator from its by-reference form.
macro_rules! forward_operator {
    ($type:ty, $op:ident, $method:ident, $assign:ident, $assign_method:ident) => {
        impl std::ops::$op<&$type> for $type {
            type Output = $type;
            #[inline]
            fn $method(self, other: &$type) -> $type {
                std::ops::$op::$method(&self, other)
            }
        }
        impl std::ops::$assign<&$type> for $type {
            #[inline]
            fn $assign_method(&mut self, other: &$type) {
                *self = std::ops::$op::$method(&*self, other);
            }
        }
    };
}

mod gcd;
mod int;
mod rational;
mod word;

pub(crate) use gcd::gcd_word;
pub(crate) use int::Int;
pub(crate) use rational::Rational;

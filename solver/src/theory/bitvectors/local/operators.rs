//! The binary operators, forwards and backwards. A formula is a word of one bit.

use super::domain::Domain;
use super::word::Word;
use crate::base::random::Random;
use crate::term::BitVector::{self, *};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Binary {
    Equal,
    Basic(BitVector),
}

impl Binary {
    pub(super) fn is_quadratic(self) -> bool {
        matches!(self, Binary::Basic(Multiply | Divide | Remainder))
    }

    #[inline]
    pub(super) fn apply(self, a: &Word, b: &Word) -> Word {
        let Binary::Basic(op) = self else { return (a == b).into() };
        match op {
            And => a & b,
            Or => a | b,
            Xor => a ^ b,
            Add => a + b,
            Subtract => a - b,
            Multiply => a * b,
            Divide => a / b,
            Remainder => a % b,
            ShiftLeft => a.shift_left(b.distance()),
            SignedShiftRight if a.is_negative() => !&(!a).shift_right(b.distance()),
            ShiftRight | SignedShiftRight => a.shift_right(b.distance()),
            SignedLessEqual if a.is_negative() != b.is_negative() => a.is_negative().into(),
            LessEqual | SignedLessEqual => (a <= b).into(),
            Concat | Extract(..) | Not | Bit(_) | Bits => unreachable!("it is not binary"),
        }
    }

    /// The constant bits of the result that follow from those of the operands.
    pub(super) fn domain(self, a: &Domain, b: &Domain, width: u32) -> Domain {
        let (left, right) = (a.most.length(), b.most.length());
        match self {
            Binary::Basic(And | Or) => {
                Domain { least: self.apply(&a.least, &b.least), most: self.apply(&a.most, &b.most) }
            }
            _ if a.is_fixed() && b.is_fixed() => Domain::only(self.apply(&a.least, &b.least)),
            Binary::Equal => Domain::of_truth(false, a.clone().narrow(b).is_some()),
            Binary::Basic(LessEqual) => Domain::of_truth(a.most <= b.least, a.least <= b.most),
            Binary::Basic(Xor) => {
                let open = &(&a.least ^ &a.most) | &(&b.least ^ &b.most);
                let bits = &a.least ^ &b.least;
                Domain { least: &bits & &!&open, most: &bits | &open }
            }
            Binary::Basic(Add) => Domain::up_to(width, left.max(right) + 1),
            Binary::Basic(Multiply) => {
                let zeros = a.most.trailing_zeros() + b.most.trailing_zeros();
                let length = (left + right).saturating_sub(zeros);
                Domain::up_to(width, length).map(|bits| bits.shift_left(zeros))
            }
            Binary::Basic(Divide) if !b.least.is_zero() => {
                Domain::up_to(width, (&a.most / &b.least).length())
            }
            Binary::Basic(Remainder) if !b.least.is_zero() => Domain::up_to(width, left.min(right)),
            Binary::Basic(Remainder | ShiftRight) => Domain::up_to(width, left),
            _ => Domain::up_to(width, width),
        }
    }
}

/// The search for a value of one operand with which an operator gives `target`.
pub(super) struct Inversion<'a> {
    pub(super) op: Binary,
    pub(super) target: &'a Word,
    pub(super) is_left: bool,
    /// The present value of the operand, and its constant bits.
    pub(super) value: &'a Word,
    pub(super) domain: &'a Domain,
}

impl Inversion<'_> {
    /// An *inverse value*: one that gives the target if the other operand is `other`.
    pub(super) fn against(&self, other: &Word, random: &mut Random) -> Option<Word> {
        self.candidate(other, random).filter(|value| {
            let [a, b] = if self.is_left { [value, other] } else { [other, value] };
            value != self.value && self.domain.admits(value) && self.op.apply(a, b) == *self.target
        })
    }

    /// A *consistent value*: one that gives the target with some other operand of the domain `others`.
    pub(super) fn against_any(&self, others: &Domain, random: &mut Random) -> Option<Word> {
        let width = self.value.width();
        let other = match random.below(4) {
            0 => Word::new(width, 1),
            1 if self.target.width() == width => self.target.clone(),
            _ => others.any(random)?,
        };
        self.against(&others.fit(&other), random)
    }

    /// An inverse value if the operator's invertibility condition holds, and else anything.
    fn candidate(&self, other: &Word, random: &mut Random) -> Option<Word> {
        let (target, width) = (self.target, other.width());
        let op = match self.op {
            Binary::Basic(op) => op,
            Binary::Equal if !target.is_zero() => return Some(other.clone()),
            Binary::Equal if width == 1 => return Some(!other),
            Binary::Equal => {
                let is_below = random.below(2) == 0;
                let mut side = |is_below| beside(self.domain, other, is_below, true, random);
                return side(is_below).or_else(|| side(!is_below));
            }
        };
        // The bits of `needed`, except where `free` is set.
        let fill = |needed: Word, free: Word, random: &mut Random| {
            let filling =
                if random.below(4) == 0 { &Word::random(width, random) } else { self.value };
            Some(needed.blend(&self.domain.fit(filling), &free))
        };
        let from = |low: u32, random: &mut Random| {
            self.domain.pick(&Word::new(width, low.into()), &Word::ones(width), random)
        };
        match (op, self.is_left) {
            (And, _) => fill(target.clone(), !other, random),
            (Or, _) => fill(target.clone(), other.clone(), random),
            (Xor, _) => Some(target ^ other),
            (Add, _) | (Subtract, true) => {
                Some(if op == Add { target - other } else { target + other })
            }
            (Subtract, false) => Some(other - target),
            (Multiply, _) => {
                let zeros = other.trailing_zeros();
                let is_invertible = zeros < width && zeros <= target.trailing_zeros();
                let odd = is_invertible.then(|| other.shift_right(zeros))?;
                let needed = &target.shift_right(zeros) * &odd.reciprocal();
                fill(needed, !&Word::mask(width, width - zeros), random)
            }
            (Divide | Remainder, true) => self.dividend(op, other, random),
            (Divide | Remainder, false) => self.divisor(op, other, random),
            (ShiftLeft, true) => {
                let distance = other.distance();
                fill(target.shift_right(distance), !&Word::mask(width, width - distance), random)
            }
            (ShiftRight | SignedShiftRight, true) => {
                let distance = other.distance().min(width - 1);
                fill(target.shift_left(distance), Word::mask(width, distance), random)
            }
            (ShiftLeft, false) => {
                let distance = target.trailing_zeros().checked_sub(other.trailing_zeros())?;
                if target.is_zero() {
                    from(distance, random)
                } else {
                    Some(Word::new(width, distance.into()))
                }
            }
            (ShiftRight | SignedShiftRight, false) => {
                let is_inverted = op == SignedShiftRight && other.is_negative();
                let [before, after] = [other, target]
                    .map(|it| if is_inverted { (!it).length() } else { it.length() });
                let distance = before.checked_sub(after)?;
                if after == 0 {
                    from(distance, random)
                } else {
                    Some(Word::new(width, distance.into()))
                }
            }
            (LessEqual, is_left) => {
                beside(self.domain, other, is_left != target.is_zero(), target.is_zero(), random)
            }
            (SignedLessEqual, is_left) => {
                let (domain, bound) = (self.domain.flip_sign(), other.flip_sign());
                let is_below = is_left != target.is_zero();
                Some(beside(&domain, &bound, is_below, target.is_zero(), random)?.flip_sign())
            }
            (Concat | Extract(..) | Not | Bit(_) | Bits, _) => unreachable!("it is not binary"),
        }
    }

    fn dividend(&self, op: BitVector, divisor: &Word, random: &mut Random) -> Option<Word> {
        let (target, width) = (self.target, divisor.width());
        if op == Divide {
            let low = target * divisor;
            let slack = (divisor - &Word::new(width, 1)).min(!&low);
            return self.domain.pick(&low, &(&low + &slack), random);
        }
        let most = &(&self.domain.most - target) / divisor;
        let times = Domain::up_to(width, width).pick(&Word::new(width, 0), &most, random)?;
        Some(&(&times * divisor) + target)
    }

    fn divisor(&self, op: BitVector, dividend: &Word, random: &mut Random) -> Option<Word> {
        let (target, width) = (self.target, dividend.width());
        let one = Word::new(width, 1);
        match op {
            Divide if (!target).is_zero() => Some(Word::new(width, 0)),
            Divide => {
                let low = &(dividend / &(target + &one)) + &one;
                self.domain.pick(&low, &(dividend / target), random)
            }
            _ if dividend == target => {
                beside(self.domain, target, false, true, random).or(Some(Word::new(width, 0)))
            }
            _ => Some(dividend - target),
        }
    }
}

/// A member of the domain that is below `bound`, or above it.
fn beside(
    domain: &Domain,
    bound: &Word,
    is_below: bool,
    is_strict: bool,
    random: &mut Random,
) -> Option<Word> {
    let gap = Word::new(bound.width(), is_strict.into());
    if is_below {
        (gap <= *bound).then(|| domain.pick(&domain.least, &(bound - &gap), random))?
    } else {
        (gap <= !bound).then(|| domain.pick(&(bound + &gap), &domain.most, random))?
    }
}

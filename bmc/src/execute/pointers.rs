//! A pointer is an index into one of a few known arrays, each under its own condition.
//!
//! There are no addresses. A lone variable or a member counts as an array of one element, as in the
//! standard, so an index cannot slip from one member of a struct into the next.

use super::{Executor, Fault};
use crate::formula::{Formula, Term};
use crate::program::{Expression, Kind, Place, Size, Type};
use crate::source::Span;
use beleg_solver::Op;
use std::collections::BTreeMap;
use std::rc::Rc;

pub(super) const INDEX_BITS: u32 = 64;
const FIRST: Term = Term::Constant { width: INDEX_BITS, bits: 0 };

/// Just one of the cases holds, on a path that has had no fault. No two have the same region.
#[derive(Clone, PartialEq)]
pub(super) struct Pointer(pub(super) Rc<[Case]>);

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Case {
    pub(super) when: Term,
    pub(super) region: Region,
    pub(super) index: Term,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Region {
    Null,
    /// In no object, as an uninitialised pointer may be.
    Invalid,
    Array(Array),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Array {
    pub(super) object: usize,
    pub(super) start: Size,
    pub(super) element: Size,
    pub(super) length: u32,
}

impl Pointer {
    pub(super) fn null() -> Pointer {
        Pointer([Case { when: Term::TRUE, region: Region::Null, index: FIRST }].into())
    }

    pub(super) fn select(
        &self,
        formula: &mut Formula,
        condition: Term,
        other: &Pointer,
    ) -> Pointer {
        let mut sides = BTreeMap::<Region, [Option<Case>; 2]>::new();
        for (side, pointer) in [self, other].into_iter().enumerate() {
            for case in pointer.0.iter() {
                sides.entry(case.region).or_default()[side] = Some(*case);
            }
        }
        let merged = sides.into_iter().filter_map(|(region, [then, otherwise])| {
            let when = |case: Option<Case>| case.map_or(Term::FALSE, |case| case.when);
            let when = formula.ite(condition, when(then), when(otherwise));
            let index =
                formula.ite(condition, then.or(otherwise)?.index, otherwise.or(then)?.index);
            (when != Term::FALSE).then_some(Case { when, region, index })
        });
        Pointer(merged.collect())
    }
}

impl<'a> Executor<'a, '_> {
    pub(super) fn pointer(&mut self, expression: &'a Expression) -> Pointer {
        match &expression.kind {
            Kind::Null => Pointer::null(),
            Kind::Address(place) => self.address(place, place.ty.size(), 1),
            Kind::Decay(place) => {
                let Type::Array(element, Some(length)) = &place.ty else {
                    unreachable!("an array")
                };
                self.address(place, element.size(), *length as u32)
            }
            Kind::Advance(operands) => {
                let moved = self.advance(operands);
                self.confine(&moved, expression.span);
                moved
            }
            Kind::Recover(operand, target) => self.recover(operand, target, expression.span),
            _ => self.read_or_choose(expression).pointer(),
        }
    }

    /// What the bits of an uninitialised pointer stand for.
    pub(super) fn stray(&mut self, bits: Term) -> Pointer {
        let invalid =
            Pointer([Case { when: Term::TRUE, region: Region::Invalid, index: bits }].into());
        let is_null = self.formula.is_zero(bits);
        Pointer::null().select(self.formula, is_null, &invalid)
    }

    fn address(&mut self, place: &'a Place, element: Size, length: u32) -> Pointer {
        let site = self.locate(place);
        let mut regions = BTreeMap::from([(Region::Invalid, site.missed)]);
        for location in site.locations {
            let array = Array { object: location.object, start: location.offset, element, length };
            let when = regions.entry(Region::Array(array)).or_insert(Term::FALSE);
            *when = self.formula.or(*when, location.when);
        }
        let cases = regions.into_iter().map(|(region, when)| Case { when, region, index: FIRST });
        Pointer(cases.filter(|case| case.when != Term::FALSE).collect())
    }

    /// With no check.
    pub(super) fn advance(&mut self, [pointer, count]: &'a [Expression; 2]) -> Pointer {
        let (pointer, count) = (self.pointer(pointer), self.word(count));
        let moved = |case: &Case| Case {
            index: self.formula.binary(Op::BvAdd, case.index, count),
            ..*case
        };
        Pointer(pointer.0.iter().map(moved).collect())
    }

    /// A pointer may move up to the end of its array.
    fn confine(&mut self, pointer: &Pointer, span: Span) {
        for case in pointer.0.iter() {
            let (fault, length) = match case.region {
                Region::Null => (Fault::NullPointer, 0),
                Region::Invalid => continue,
                Region::Array(array) => (Fault::PointerArithmetic, array.length),
            };
            let beyond = self.formula.binary(Op::BvUlt, Term::word(INDEX_BITS, length), case.index);
            let when = self.formula.and(case.when, beyond);
            self.trap(fault, span, when);
        }
    }

    /// The cases that point to another type are dropped, so no cell is ever read as what it is not.
    fn recover(&mut self, operand: &'a Expression, target: &Type, span: Span) -> Pointer {
        let fits = |this: &Self, case: &Case| {
            let Region::Array(array) = case.region else { return true };
            let mut parts = this.objects[array.object].variable.ty.parts_at(array.start.cells);
            array.element == target.size() && parts.any(|it| it.cell == 0 && it.ty.is_like(target))
        };
        let pointer = self.pointer(operand);
        let (kept, dropped): (Vec<Case>, _) = pointer.0.iter().partition(|case| fits(self, case));
        let when = self.formula.any(dropped.iter().map(|case| case.when));
        self.trap(Fault::Retyping, span, when);
        Pointer(kept.into())
    }

    /// Applies `op` to the positions of two pointers. Returns the result, and the condition under which
    /// they have any: they are in one object, and for a difference in one array.
    pub(super) fn relate(&mut self, op: Op, [left, right]: [Pointer; 2]) -> (Term, Term) {
        let mut result = if op == Op::BvSub { FIRST } else { Term::FALSE };
        let mut related = Term::FALSE;
        for (a, b) in left.0.iter().flat_map(|a| right.0.iter().map(move |b| (a, b))) {
            let (x, y) = match (a.region, b.region) {
                (p, q) if p == q => (a.index, b.index),
                (Region::Array(p), Region::Array(q)) if p.object == q.object && op != Op::BvSub => {
                    (self.byte(p, a.index), self.byte(q, b.index))
                }
                _ => continue,
            };
            let (when, value) = (self.formula.and(a.when, b.when), self.formula.binary(op, x, y));
            result = self.formula.ite(when, value, result);
            related = self.formula.or(related, when);
        }
        (result, related)
    }

    /// The offset of an element in its object.
    fn byte(&mut self, array: Array, index: Term) -> Term {
        let past =
            self.formula.binary(Op::BvMul, index, Term::word(INDEX_BITS, array.element.bytes));
        self.formula.binary(Op::BvAdd, past, Term::word(INDEX_BITS, array.start.bytes))
    }
}

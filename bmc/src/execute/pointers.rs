//! A pointer is an index into one of a few known arrays, each under its own condition.
//!
//! There are no addresses. A lone variable or a member counts as an array of one element, as in the
//! standard, so an index cannot slip from one member of a struct into the next.

use super::{Executor, Fault};
use crate::formula::{Formula, INDEX_BITS, Term};
use crate::program::{Expression, Kind, Place, Size, Type};
use crate::source::Span;
use beleg_solver::Op;
use std::collections::BTreeMap;
use std::rc::Rc;

const FIRST: Term = Term::Constant { width: INDEX_BITS, bits: 0 };

/// Just one of the cases holds, on a path that has had no fault. No two have the same region.
#[derive(Clone, PartialEq)]
pub(super) struct Pointer(pub(super) Rc<[Case]>);

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Case {
    pub(super) when: Term,
    pub(super) region: Region,
    pub(super) index: Term,
    /// The elements that it may point to: the whole array, or a row of a variable-length one.
    pub(super) first: Term,
    pub(super) length: Term,
    /// How far the array lies beyond the start that its region gives.
    pub(super) shift: Shift,
}

/// A [`Size`] that need not be known. It is zero unless the object is kept in columns.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Shift {
    pub(super) cells: Term,
    pub(super) bytes: Term,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Region {
    Null,
    /// In no object, as an uninitialised pointer may be.
    Invalid,
    /// Anywhere. It was lost track of at the head of a loop, and no proof may rest on its use.
    Untracked,
    Array(Array),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Array {
    pub(super) object: usize,
    pub(super) start: Size,
    /// It has no cells in a block that has no type yet.
    pub(super) element: Size,
    /// None if it need not be known.
    pub(super) length: Option<u32>,
}

impl Shift {
    pub(super) const NONE: Shift = Shift { cells: FIRST, bytes: FIRST };

    pub(super) fn advance(self, formula: &mut Formula, element: Size, count: Term) -> Shift {
        let mut advance = |start, step: u32| {
            let past = formula.binary(Op::BvMul, count, Term::index(step));
            formula.binary(Op::BvAdd, start, past)
        };
        Shift {
            cells: advance(self.cells, element.cells),
            bytes: advance(self.bytes, element.bytes),
        }
    }
}

impl Case {
    /// Points to the start of a region. An array of no known length has no end.
    pub(super) fn start(when: Term, region: Region) -> Case {
        let length = match region {
            Region::Array(array) => Term::index(array.length.map_or(u64::MAX, u64::from)),
            _ => FIRST,
        };
        Case { when, region, index: FIRST, first: FIRST, length, shift: Shift::NONE }
    }

    pub(super) fn terms(&self) -> [Term; 6] {
        [self.when, self.index, self.first, self.length, self.shift.cells, self.shift.bytes]
    }

    pub(super) fn from_terms(region: Region, terms: [Term; 6]) -> Case {
        let [when, index, first, length, cells, bytes] = terms;
        Case { when, region, index, first, length, shift: Shift { cells, bytes } }
    }

    /// Counted from the first element that it may point to.
    pub(super) fn position(&self, formula: &mut Formula) -> Term {
        formula.binary(Op::BvSub, self.index, self.first)
    }

    /// The offset in its object.
    pub(super) fn byte(&self, formula: &mut Formula, array: Array) -> Term {
        let past = self.shift.advance(formula, array.element, self.index).bytes;
        formula.binary(Op::BvAdd, past, Term::index(array.start.bytes))
    }

    /// This case if `condition` holds, else the other.
    fn select(&self, formula: &mut Formula, condition: Term, other: &Case) -> Case {
        let (a, b) = (self.terms(), other.terms());
        Case::from_terms(
            self.region,
            std::array::from_fn(|it| formula.ite(condition, a[it], b[it])),
        )
    }
}

impl Pointer {
    pub(super) fn null() -> Pointer {
        Pointer::to(Region::Null)
    }

    pub(super) fn to(region: Region) -> Pointer {
        Pointer([Case::start(Term::TRUE, region)].into())
    }

    /// Joins the cases that have one region.
    pub(super) fn of(formula: &mut Formula, cases: impl IntoIterator<Item = Case>) -> Pointer {
        let mut regions = BTreeMap::<Region, Case>::new();
        for case in cases.into_iter().filter(|case| case.when != Term::FALSE) {
            let join = |known: &mut Case| {
                let when = formula.or(known.when, case.when);
                *known = Case { when, ..case.select(formula, case.when, known) };
            };
            regions.entry(case.region).and_modify(join).or_insert(case);
        }
        Pointer(regions.into_values().collect())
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
        let merged = sides.into_values().filter_map(|[then, otherwise]| {
            let never = Case { when: Term::FALSE, ..then.or(otherwise)? };
            let case =
                then.unwrap_or(never).select(formula, condition, &otherwise.unwrap_or(never));
            (case.when != Term::FALSE).then_some(case)
        });
        Pointer(merged.collect())
    }
}

impl<'a> Executor<'a, '_> {
    pub(super) fn pointer(&mut self, expression: &'a Expression) -> Pointer {
        match &expression.kind {
            Kind::Null => Pointer::null(),
            Kind::Address(place) => self.address(place, place.ty.size(), Some(1)),
            Kind::Decay(place) => {
                let Type::Array(element, length) = &place.ty else { unreachable!("an array") };
                self.address(place, element.size(), length.map(|it| it as u32))
            }
            Kind::Row(operands) => self.row(operands, expression.span),
            Kind::Flatten(operand, element) => self.flatten(operand, *element),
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
            Pointer([Case { index: bits, ..Case::start(Term::TRUE, Region::Invalid) }].into());
        let is_null = self.formula.is_zero(bits);
        Pointer::null().select(self.formula, is_null, &invalid)
    }

    fn address(&mut self, place: &'a Place, element: Size, length: Option<u32>) -> Pointer {
        let site = self.locate(place);
        let cases = site.locations.into_iter().map(|it| {
            let array = Array { object: it.object, start: it.offset, element, length };
            Case { shift: it.shift, ..Case::start(it.when, Region::Array(array)) }
        });
        Pointer::of(self.formula, cases.chain([Case::start(site.missed, Region::Invalid)]))
    }

    /// A row that does not lie within the bounds of the pointer has no elements.
    fn row(&mut self, [pointer, count]: &'a [Expression; 2], span: Span) -> Pointer {
        let (pointer, count) = (self.pointer(pointer), self.word(count));
        let mut cases = pointer.0.to_vec();
        for case in cases.iter_mut().filter(|case| matches!(case.region, Region::Array(_))) {
            let position = case.position(self.formula);
            let room = self.formula.binary(Op::BvSub, case.length, position);
            let starts_outside = self.formula.binary(Op::BvUlt, case.length, position);
            let ends_outside = self.formula.binary(Op::BvUlt, room, count);
            let is_outside = self.formula.or(starts_outside, ends_outside);
            let when = self.formula.and(case.when, is_outside);
            let is_empty = self.trap(Fault::Access, span, when);
            (case.first, case.length) = (case.index, self.formula.ite(is_empty, FIRST, count));
        }
        Pointer(cases.into())
    }

    fn flatten(&mut self, operand: &'a Expression, element: Size) -> Pointer {
        let mut cases = self.pointer(operand).0.to_vec();
        for case in &mut cases {
            let Region::Array(array) = &mut case.region else { continue };
            let factor = array.element.cells / element.cells;
            (array.element, array.length) = (element, array.length.map(|it| it * factor));
            for count in [&mut case.index, &mut case.first, &mut case.length] {
                *count = self.formula.binary(Op::BvMul, *count, Term::index(factor));
            }
        }
        Pointer::of(self.formula, cases)
    }

    pub(super) fn length(&mut self, operand: &'a Expression) -> Term {
        let pointer = self.pointer(operand);
        self.ensure_tracked(&pointer, operand.span);
        pointer.0.iter().fold(FIRST, |other, case| self.formula.ite(case.when, case.length, other))
    }

    pub(super) fn ensure_tracked(&mut self, pointer: &Pointer, span: Span) {
        for case in pointer.0.iter().filter(|case| case.region == Region::Untracked) {
            self.trap(Fault::Untracked, span, case.when);
        }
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
            let fault = match case.region {
                Region::Null => Fault::NullPointer,
                Region::Invalid => continue,
                Region::Untracked => Fault::Untracked,
                Region::Array(_) => Fault::PointerArithmetic,
            };
            let position = case.position(self.formula);
            let beyond = self.formula.binary(Op::BvUlt, case.length, position);
            let when = self.formula.and(case.when, beyond);
            self.trap(fault, span, if case.region == Region::Untracked { case.when } else { when });
        }
    }

    /// The cases that point to another type are dropped, so no cell is ever read as what it is not.
    fn recover(&mut self, operand: &'a Expression, target: &Type, span: Span) -> Pointer {
        let fits = |this: &Self, case: &Case| {
            let Region::Array(array) = case.region else { return true };
            let mut parts = this.objects[array.object].ty.parts_at(array.start.cells.into());
            let is_target = |ty: &Type| !matches!(ty, Type::Array(_, None)) && ty.is_like(target);
            array.element == target.size() && parts.any(|it| it.cell == 0 && is_target(it.ty))
        };
        let pointer = self.pointer(operand);
        self.ensure_tracked(&pointer, span);
        let cases = Vec::from_iter(pointer.0.iter().map(|&case| self.typed(case, target)));
        let (kept, dropped): (Vec<Case>, _) = cases.iter().partition(|case| fits(self, case));
        let when = self.formula.any(dropped.iter().map(|case| case.when));
        self.trap(Fault::Retyping, span, when);
        Pointer::of(self.formula, kept)
    }

    /// Applies `op` to the positions of two pointers. Returns the result, and the condition under which
    /// they have any: they are in one object, and for a difference in one array.
    pub(super) fn relate(
        &mut self,
        op: Op,
        [left, right]: [Pointer; 2],
        span: Span,
    ) -> (Term, Term) {
        self.ensure_tracked(&left, span);
        self.ensure_tracked(&right, span);
        let mut result = if op == Op::BvSub { FIRST } else { Term::FALSE };
        let mut related = Term::FALSE;
        for (a, b) in left.0.iter().flat_map(|a| right.0.iter().map(move |b| (a, b))) {
            let mut when = self.formula.and(a.when, b.when);
            let (x, y) = match (a.region, b.region) {
                (p, q) if p == q && op == Op::BvSub => {
                    for (x, y) in [(a.shift.cells, b.shift.cells), (a.first, b.first)] {
                        let is_same = self.formula.equal(x, y);
                        when = self.formula.and(when, is_same);
                    }
                    (a.index, b.index)
                }
                (p, q) if p == q && a.shift == b.shift => (a.index, b.index),
                (Region::Array(p), Region::Array(q)) if p.object == q.object && op != Op::BvSub => {
                    (a.byte(self.formula, p), b.byte(self.formula, q))
                }
                _ => continue,
            };
            let value = self.formula.binary(op, x, y);
            result = self.formula.ite(when, value, result);
            related = self.formula.or(related, when);
        }
        (result, related)
    }
}

//! Reading and writing. A place is resolved to the locations that it may be, each under a condition.
//! A read chooses among them, and a write changes each under its condition.

use super::memory::{Cell, Scalar};
use super::objects::Storage;
use super::pointers::{Array, Case, Region, Shift};
use super::unknowns::bits_of;
use super::{Check, Executor, Fault};
use crate::formula::Term;
use crate::program::{Expression, Kind, Place, PlaceKind, Role, Size, Type};
use crate::source::Span;
use beleg_solver::Op;

#[derive(Clone, Copy)]
pub(super) struct Location {
    pub(super) when: Term,
    pub(super) object: usize,
    pub(super) offset: Size,
    pub(super) shift: Shift,
}

impl Location {
    pub(super) fn cell(&self, cell: u32) -> Cell {
        Cell { object: self.object, offset: self.offset.cells + cell, shift: self.shift.cells }
    }
}

pub(super) struct Site {
    /// Their conditions exclude each other.
    pub(super) locations: Vec<Location>,
    /// When it is none of them, and that check is off. A read then gives any value, and a write is lost.
    pub(super) missed: Term,
}

impl Site {
    pub(super) fn whole(object: usize) -> Site {
        let location =
            Location { when: Term::TRUE, object, offset: Size::default(), shift: Shift::NONE };
        Site { locations: vec![location], missed: Term::FALSE }
    }
}

impl<'a> Executor<'a, '_> {
    pub(super) fn locate(&mut self, place: &'a Place) -> Site {
        match &place.kind {
            &PlaceKind::Static(index) => Site::whole(index),
            &PlaceKind::Local(local) => {
                Site::whole(self.frame.locals[local].unwrap_or_else(|| self.begin(local)))
            }
            PlaceKind::Part(whole, offset) => {
                let mut site = self.locate(whole);
                site.locations.iter_mut().for_each(|it| it.offset = it.offset + *offset);
                site
            }
            PlaceKind::Target(pointer) => self.follow(pointer, place.span),
        }
    }

    fn follow(&mut self, pointer: &'a Expression, span: Span) -> Site {
        // The check of the access covers that of the arithmetic.
        let pointer = match &pointer.kind {
            Kind::Advance(operands) => self.advance(operands),
            _ => self.pointer(pointer),
        };
        let mut site = Site { locations: Vec::new(), missed: Term::FALSE };
        for case in pointer.0.iter() {
            let (fault, when) = match case.region {
                Region::Null => (Fault::NullPointer, case.when),
                Region::Invalid => (Fault::InvalidPointer, case.when),
                Region::Untracked => (Fault::Untracked, case.when),
                Region::Array(array) if !self.objects[array.object].is_alive => {
                    (Fault::DanglingPointer, case.when)
                }
                Region::Array(array) => {
                    let is_in_use = self.is_in_use(array.object);
                    let is_freed = self.formula.and_not(case.when, is_in_use);
                    self.miss(&mut site, Fault::UseAfterFree, span, is_freed);
                    let when = self.formula.and(case.when, is_in_use);
                    let inside = self.elements(&Case { when, ..*case }, array, &mut site.locations);
                    (Fault::Access, self.formula.and_not(when, inside))
                }
            };
            self.miss(&mut site, fault, span, when);
        }
        site
    }

    fn miss(&mut self, site: &mut Site, fault: Fault<'a>, span: Span, when: Term) {
        let missed = self.trap(fault, span, when);
        site.missed = self.formula.or(site.missed, missed);
    }

    /// Adds the locations that the case may point to, and returns whether it is within its bounds.
    fn elements(&mut self, case: &Case, array: Array, locations: &mut Vec<Location>) -> Term {
        let position = case.position(self.formula);
        let inside = self.formula.binary(Op::BvUlt, position, case.length);
        // With the check on, a path that is outside has had its fault.
        let is_moot = self.checks(Check::Bounds) && inside != Term::FALSE;
        let confined = if is_moot { case.when } else { self.formula.and(case.when, inside) };
        let (object, offset) = (array.object, array.start);
        let mut add = |when, offset, shift| {
            locations.extend((when != Term::FALSE).then_some(Location {
                when,
                object,
                offset,
                shift,
            }));
        };
        if let Storage::Columns(_) = self.objects[object].storage {
            add(confined, offset, case.shift.advance(self.formula, array.element, case.index));
            return inside;
        }
        let length = array.length.expect("cells are counted");
        let candidates = match case.index.unsigned() {
            Some(known) if known < length.into() => known as u32..known as u32 + 1,
            Some(_) => 0..0,
            None => 0..length,
        };
        let when = if case.length == Term::index(length) { case.when } else { confined };
        for position in candidates {
            let is_here = self.formula.equal(case.index, Term::index(position));
            add(self.formula.and(when, is_here), offset + array.element * position, Shift::NONE);
        }
        inside
    }

    /// The cells of a value of any type.
    pub(super) fn cells(&mut self, expression: &'a Expression) -> Vec<Scalar> {
        match &expression.kind {
            Kind::Nothing => Vec::new(),
            Kind::Load(place) => {
                let site = self.locate(place);
                self.load(&site, &place.ty, place.span)
            }
            _ => vec![self.scalar(expression)],
        }
    }

    pub(super) fn load(&mut self, site: &Site, ty: &Type, span: Span) -> Vec<Scalar> {
        (0..ty.size().cells).map(|cell| self.load_cell(site, ty, cell, span)).collect()
    }

    pub(super) fn load_cell(&mut self, site: &Site, ty: &Type, cell: u32, span: Span) -> Scalar {
        let mut value =
            (site.missed != Term::FALSE).then(|| self.undefined(span, cell, ty.scalar_at(cell)));
        for location in site.locations.iter().rev() {
            let (here, is_initial) = self.read(location.cell(cell));
            if is_initial {
                self.record_first_read(span, location.cell(cell), &here);
            }
            value = Some(match value {
                Some(elsewhere) => self.select(location.when, here, elsewhere),
                None => here,
            });
        }
        // With no location, every path here has had a fault.
        value.unwrap_or_else(|| Scalar::zero(ty.scalar_at(cell)))
    }

    pub(super) fn store(&mut self, site: &Site, values: &[Scalar], span: Span) {
        for location in &site.locations {
            if self.depth > 0 && self.objects[location.object].variable.role == Role::Literal {
                self.trap(Fault::WriteToLiteral, span, location.when);
            }
            for (cell, value) in (0..).zip(values) {
                self.write(location.cell(cell), location.when, value.clone());
            }
        }
    }

    /// Sets each byte of a place of the type `ty`.
    pub(super) fn fill(&mut self, site: &Site, ty: &Type, byte: Term, span: Span) {
        if let [Location { when: Term::TRUE, object, .. }] = site.locations[..]
            && byte.unsigned() == Some(0)
            && self.objects[object].ty.is_like(ty)
            && self.objects[object].variable.role != Role::Literal
        {
            return self.clear(object, Term::TRUE);
        }
        let wide = self.formula.resize(byte, 64, false);
        let repeated = self.formula.binary(Op::BvMul, wide, Term::word(64, u64::MAX / 0xff));
        let mut values = Vec::new();
        for ty in (0..ty.size().cells).map(|cell| ty.scalar_at(cell)) {
            let bits = self.formula.resize(repeated, bits_of(ty).bits, false);
            values.push(self.with_bits(ty, bits));
        }
        self.store(site, &values, span);
    }
}

//! Reading and writing. A place is resolved to the locations that it may be, each under a condition.
//! A read chooses among them, and a write changes each under its condition.

use super::memory::Scalar;
use super::pointers::{Array, Case, INDEX_BITS, Region};
use super::{Executor, Fault};
use crate::formula::Term;
use crate::program::{Expression, Kind, Place, PlaceKind, Role, Size, Type};
use crate::source::Span;
use beleg_solver::Op;

#[derive(Clone, Copy)]
pub(super) struct Location {
    pub(super) when: Term,
    pub(super) object: usize,
    pub(super) offset: Size,
}

pub(super) struct Site {
    /// Their conditions exclude each other.
    pub(super) locations: Vec<Location>,
    /// When it is none of them, and that check is off. A read then gives any value, and a write is lost.
    pub(super) missed: Term,
}

impl Site {
    pub(super) fn whole(object: usize) -> Site {
        let location = Location { when: Term::TRUE, object, offset: Size::default() };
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
                Region::Array(array) if !self.objects[array.object].is_alive => {
                    (Fault::DanglingPointer, case.when)
                }
                Region::Array(array) => {
                    self.elements(case, array, &mut site.locations);
                    let length = Term::word(INDEX_BITS, array.length);
                    let inside = self.formula.binary(Op::BvUlt, case.index, length);
                    (Fault::Access, self.formula.and_not(case.when, inside))
                }
            };
            let missed = self.trap(fault, span, when);
            site.missed = self.formula.or(site.missed, missed);
        }
        site
    }

    fn elements(&mut self, case: &Case, array: Array, locations: &mut Vec<Location>) {
        let candidates = match case.index.unsigned() {
            Some(known) if known < array.length.into() => known as u32..known as u32 + 1,
            Some(_) => 0..0,
            None => 0..array.length,
        };
        for position in candidates {
            let is_here = self.formula.equal(case.index, Term::word(INDEX_BITS, position));
            let when = self.formula.and(case.when, is_here);
            if when != Term::FALSE {
                let offset = array.start + array.element * position;
                locations.push(Location { when, object: array.object, offset });
            }
        }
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
            let (object, cell) = (location.object, location.offset.cells + cell);
            let here = self.read(object, cell);
            self.record_read(span, object, cell, &here);
            value = Some(match value {
                Some(elsewhere) => self.select(location.when, here, elsewhere),
                None => here,
            });
        }
        // With no location, every path here has had a fault.
        value.unwrap_or_else(|| Scalar::zero(ty.scalar_at(cell)))
    }

    pub(super) fn store(&mut self, site: &Site, values: &[Scalar], span: Span) {
        for &Location { when, object, offset } in &site.locations {
            if self.depth > 0 && self.objects[object].variable.role == Role::Literal {
                self.trap(Fault::WriteToLiteral, span, when);
            }
            for (cell, value) in (offset.cells..).zip(values) {
                let mut value = value.clone();
                if when != Term::TRUE {
                    let old = self.read(object, cell);
                    value = self.select(when, value, old);
                }
                self.write(object, cell, value);
            }
        }
    }
}

//! Blocks of the heap.
//!
//! A block starts as so many bytes, which nothing can read. It becomes an array of the first type that a
//! pointer to it is converted to. Whether it has been freed depends on the path, so a cell says that.

use super::memory::{Cell, Scalar};
use super::objects::{Allocation, Object};
use super::pointers::{Array, Case, Pointer, Region};
use super::unknowns::Origin;
use super::{Check, Executor, Fault, Violation};
use crate::formula::{INDEX_BITS, Term};
use crate::program::{Role, Size, Type};
use crate::source::Span;
use beleg_solver::Op;
use std::rc::Rc;

/// A larger block is kept in columns, even if its size is known.
const MOST_CELLS: u64 = 1 << 12;
const BYTE: Size = Size { cells: 0, bytes: 1 };
const IN_USE: Term = Term::Constant { width: 1, bits: 1 };

/// What all walks so far have seen of a block.
#[derive(Clone)]
pub(super) struct Block {
    /// None unless they agree on it.
    bytes: Option<u64>,
    element: Option<Type>,
    /// Whether a walk has had to pass over a `memset`, since there was no type yet.
    awaits_type: bool,
}

impl Block {
    fn ty(&self) -> Option<Type> {
        let element = self.element.clone()?;
        let Size { cells, bytes } = element.size();
        let length = self.bytes.map(|all| all / u64::from(bytes));
        let is_small = |length: &u64| (1..=MOST_CELLS / u64::from(cells)).contains(length);
        Some(Type::Array(Rc::new(element), length.filter(is_small)))
    }
}

impl Executor<'_, '_> {
    pub(super) fn allocate(
        &mut self,
        bytes: Term,
        is_zeroed: bool,
        position: usize,
        span: Span,
    ) -> Pointer {
        let (program, position) = (self.task.program, position as u32);
        let flag = self.create(self.object(&program.flag, Origin::Flag(position)));
        self.set_slot(flag, 0, Scalar::Word(IN_USE));
        let (span, function) = self.visible(span);
        let heap = Some(Allocation { flag, span, function });
        let block =
            Object { is_zeroed, heap, ..self.object(&program.block, Origin::Block(position)) };

        let fresh = Block { bytes: bytes.unsigned(), element: None, awaits_type: false };
        let known = self.unknowns.blocks.entry(block.key).or_insert(fresh);
        if known.bytes.take_if(|&mut it| Some(it) != bytes.unsigned()).is_some() {
            self.void_summaries();
        }
        let object = self.create(block);
        self.blocks.push(object);
        self.lay_out(object);
        let array = Array { object, start: Size::default(), element: BYTE, length: None };
        let length = self.formula.resize(bytes, INDEX_BITS, false);
        Pointer([Case { length, ..Case::start(Term::TRUE, Region::Array(array)) }].into())
    }

    fn lay_out(&mut self, object: usize) {
        if let Some(ty) = self.unknowns.blocks[&self.objects[object].key].ty() {
            self.objects[object].storage = self.storage(&ty, Role::Automatic);
            self.objects[object].ty = ty;
        }
    }

    /// Turns a pointer to the bytes of a block into one to its elements. If it has none yet, they are `target`s.
    pub(super) fn typed(&mut self, case: Case, target: &Type) -> Case {
        let Region::Array(Array { object, start, element: BYTE, .. }) = case.region else {
            return case;
        };
        let block = self.unknowns.blocks.get_mut(&self.objects[object].key).expect("a block");
        if block.element.is_none() {
            block.element = Some(target.clone());
            self.found.is_void |= block.awaits_type;
            self.lay_out(object);
            self.void_summaries();
        }
        let Type::Array(element, length) = &self.objects[object].ty else {
            unreachable!("an array")
        };
        let (element, length) = (element.size(), length.map(|it| it as u32));
        let count = match length {
            Some(known) => Term::index(known),
            None => self.formula.binary(Op::BvUdiv, case.length, Term::index(element.bytes)),
        };
        Case {
            region: Region::Array(Array { object, start, element, length }),
            length: count,
            ..case
        }
    }

    /// Null passes for one, so that a path on which the allocation has failed gives the block no type.
    pub(super) fn is_new_block(&mut self, pointer: &Pointer, bytes: Term) -> Term {
        let mut is_other = Term::FALSE;
        for case in pointer.0.iter().filter(|case| case.region != Region::Null) {
            let conditions = match case.region {
                Region::Array(Array { object, element: BYTE, .. }) => {
                    [self.formula.equal(case.length, bytes), self.is_in_use(object)]
                }
                _ => [Term::FALSE; 2],
            };
            for condition in conditions {
                let fails = self.formula.and_not(case.when, condition);
                is_other = self.formula.or(is_other, fails);
            }
        }
        self.formula.not(is_other)
    }

    pub(super) fn clear_block(&mut self, pointer: &Pointer, span: Span) {
        for case in pointer.0.iter() {
            match case.region {
                Region::Null => drop(self.trap(Fault::NullPointer, span, case.when)),
                Region::Array(Array { object, element: BYTE, .. }) => {
                    let block =
                        self.unknowns.blocks.get_mut(&self.objects[object].key).expect("a block");
                    block.awaits_type = block.element.is_none();
                    self.clear(object, case.when);
                }
                _ => {}
            }
        }
    }

    /// True for an object that is not on the heap.
    pub(super) fn is_in_use(&mut self, object: usize) -> Term {
        let Some(Allocation { flag, .. }) = self.objects[object].heap else { return Term::TRUE };
        let flag = self.slot(flag, 0).word();
        self.formula.equal(flag, IN_USE)
    }

    pub(super) fn free(&mut self, pointer: &Pointer, span: Span) {
        self.ensure_tracked(pointer, span);
        for case in
            pointer.0.iter().filter(|it| !matches!(it.region, Region::Null | Region::Untracked))
        {
            let mut is_start = Term::FALSE;
            if let Region::Array(array) = case.region
                && let Some(Allocation { flag, .. }) = self.objects[array.object].heap
            {
                let byte = case.byte(self.formula, array);
                is_start = self.formula.is_zero(byte);
                let (when, is_in_use) =
                    (self.formula.and(case.when, is_start), self.is_in_use(array.object));
                let is_repeated = self.formula.and_not(when, is_in_use);
                self.trap(Fault::DoubleFree, span, is_repeated);
                self.write(Cell::first(flag), when, Scalar::Word(Term::word(1, 0)));
            }
            let is_invalid = self.formula.and_not(case.when, is_start);
            self.trap(Fault::InvalidFree, span, is_invalid);
        }
    }

    /// Notes a violation for each of the chosen blocks that is still in use, where it was made.
    pub(super) fn look_for_leaks(&mut self, is_chosen: impl Fn(usize) -> bool) {
        if !self.checks(Check::Leak) {
            return;
        }
        for block in Vec::from_iter(self.blocks.iter().copied().filter(|&it| is_chosen(it))) {
            let Allocation { span, function, .. } = self.objects[block].heap.expect("a block");
            let is_in_use = self.is_in_use(block);
            let when = self.formula.and(self.reached(), is_in_use);
            self.note(Violation { when, fault: Fault::Leak, span, function });
        }
    }
}

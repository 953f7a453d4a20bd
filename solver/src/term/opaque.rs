//! The sorts and symbols of strings and sequences.
//!
//! To the search they are declared ones. That is sound for `unsat`, but a model may contradict their
//! meaning, so none is given for a formula that has one.

use super::{Op, Signature, Sort, SortKind, Sorts, Symbol, Term, Terms};
use rustc_hash::FxHashSet;

/// Those among the declarations of one kind that the script has not made, by ascending number.
#[derive(Default)]
pub(crate) struct OpaqueNames(Vec<(u32, Box<[u8]>)>);

/// How a proof refers to a declaration.
pub(crate) enum Identity<'a> {
    /// Among the script's own.
    Position(u32),
    Opaque(&'a [u8]),
}

impl OpaqueNames {
    pub(crate) fn add(&mut self, number: u32, name: &[u8]) {
        self.0.push((number, name.into()));
    }

    pub(crate) fn identify(&self, number: u32) -> Identity<'_> {
        match self.0.binary_search_by_key(&number, |entry| entry.0) {
            Ok(place) => Identity::Opaque(&self.0[place].1),
            Err(earlier) => Identity::Position(number - earlier as u32),
        }
    }

    pub(super) fn has(&self, number: u32) -> bool {
        matches!(self.identify(number), Identity::Opaque(_))
    }
}

impl Sorts {
    /// Whether a value of one of the sorts may hold a value of an opaque sort.
    pub(crate) fn reach_opaque(&self, roots: impl IntoIterator<Item = Sort>) -> bool {
        if self.opaque.0.is_empty() {
            return false;
        }
        let (mut stack, mut seen) = (Vec::from_iter(roots), FxHashSet::default());
        while let Some(sort) = stack.pop() {
            match *self.kind(sort) {
                SortKind::Declared(number, _) if self.opaque.has(number) => return true,
                _ if seen.insert(sort) => stack.extend(self.parts(sort)),
                _ => {}
            }
        }
        false
    }
}

impl Terms {
    pub(crate) fn declare_opaque(&mut self, name: &[u8], signature: Signature) -> Symbol {
        let symbol = self.declare(signature);
        self.opaque.add(symbol.0, name);
        symbol
    }

    pub(crate) fn identify(&self, symbol: Symbol) -> Identity<'_> {
        self.opaque.identify(symbol.0)
    }

    pub(crate) fn is_opaque(&self, op: Op) -> bool {
        matches!(op, Op::Apply(symbol) if self.opaque.has(symbol.0))
    }

    /// Whether a proof can give a table for one of [`Self::functions`].
    pub(crate) fn has_written_table(&self, function: Op) -> bool {
        match function {
            Op::Apply(symbol) => {
                let Signature { parameters, result } = &self.signatures[symbol.0 as usize];
                !self.sorts.reach_opaque(parameters.iter().chain([result]).copied())
            }
            Op::Selector(field) => {
                !self.sorts.reach_opaque([self.sorts.constructor_sort(self.sorts.owner(field).0)])
            }
            _ => true,
        }
    }

    /// Whether the values of the terms may depend on an opaque sort. Each opaque symbol takes or gives one.
    pub(crate) fn rest_on_opaque(&self, roots: &[Term]) -> bool {
        !self.sorts.opaque.0.is_empty()
            && self
                .sorts
                .reach_opaque(self.all_within(roots).into_iter().map(|term| self.sort(term)))
    }

    /// Whether an opaque symbol occurs in the terms.
    pub(crate) fn have_opaque_symbol(&self, roots: &[Term]) -> bool {
        !self.opaque.0.is_empty()
            && self.all_within(roots).into_iter().any(|term| self.is_opaque(self.op(term)))
    }

    pub(super) fn all_within(&self, roots: &[Term]) -> FxHashSet<Term> {
        let (mut stack, mut seen) = (roots.to_vec(), FxHashSet::default());
        while let Some(term) = stack.pop() {
            if seen.insert(term.positive()) {
                stack.extend(self.args(term));
            }
        }
        seen
    }
}

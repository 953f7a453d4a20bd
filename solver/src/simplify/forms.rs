//! The normal forms that are known.
//!
//! Invariant: every normal form is known as its own normal form, and holds no solved constant.

use super::Rewrite;
use crate::proof::{ClauseId, Derived};
use crate::term::{Op, Term, TermMap, Terms};

/// A term's normal form, or the next term on the way there.
pub(super) struct Entry {
    pub(super) rewrite: Rewrite,
    /// The deepest scope whose solved equations were used.
    pub(super) depth: u32,
}

/// An entry as a step cites it. If `result` is the term itself, `equation` means nothing.
#[derive(Clone, Copy)]
pub(super) struct Normal {
    pub(super) result: Term,
    pub(super) equation: ClauseId,
    pub(super) depth: u32,
}

#[derive(Default)]
pub(crate) struct Forms {
    entries: TermMap<Option<Entry>>,
    /// By depth: the terms whose entries end with that scope. The outermost lists none, since it never ends.
    scopes: Vec<Vec<Term>>,
    /// For a normal term that is a tree of `ite`s over numerals, the number of its leaves; else zero.
    pub(super) constant_leaves: TermMap<u16>,
}

impl Forms {
    #[inline]
    pub(crate) fn is_known(&self, term: Term) -> bool {
        self.entries[term].is_some()
    }

    fn is_normal(&self, term: Term) -> bool {
        self.is_known(term) && self.of(term).result == term
    }

    /// The normal form of a term that is known, with the term's sign applied.
    #[inline]
    pub(super) fn of(&self, term: Term) -> Normal {
        let Entry { rewrite, depth } = self.entries[term].as_ref().expect("the term was rewritten");
        Normal {
            result: rewrite.result.negate_if(term.is_negated()),
            equation: rewrite.equation.id(),
            depth: *depth,
        }
    }

    pub(super) fn store(&mut self, term: Term, entry: Entry) {
        let result = entry.rewrite.result;
        debug_assert!(!term.is_negated() && (result == term || self.is_normal(result)));
        let depth = entry.depth as usize;
        if depth > 0 {
            self.scopes.resize_with(self.scopes.len().max(depth + 1), Vec::new);
            self.scopes[depth].push(term);
        }
        self.entries[term] = Some(entry);
    }

    /// The arguments of `term` are normal, and no rule is to change it.
    pub(crate) fn mark_normal(&mut self, terms: &Terms, term: Term) {
        self.store(
            term,
            Entry { rewrite: Rewrite { result: term, equation: Derived::default() }, depth: 0 },
        );
        let leaves = match (terms.op(term), terms.args(term)) {
            (Op::Numeral(_), _) => 1,
            (Op::Ite, &[_, a, b]) => match [a, b].map(|branch| self.constant_leaves[branch]) {
                [0, _] | [_, 0] => return,
                [a, b] => a.saturating_add(b),
            },
            _ => return,
        };
        self.constant_leaves[term] = leaves;
    }

    /// Forgets what rests on the equations of scopes deeper than `depth`.
    pub(super) fn backtrack(&mut self, depth: u32) {
        let kept = self.scopes.len().min(depth as usize + 1);
        self.scopes.drain(kept..).flatten().for_each(|term| self.entries[term] = None);
    }
}

//! The condition under which a point of the code is reached, as a list of conjuncts.
//!
//! The lists form a tree. Two paths that meet keep the conjuncts they share, so after an `if` the guard
//! is what it was before, and the merged values are chosen by the condition of that `if` alone.

use crate::formula::{Formula, Term};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Guard(usize);

impl Guard {
    pub(super) const ALWAYS: Guard = Guard(0);
    pub(super) const NEVER: Guard = Guard(1);
}

#[derive(Clone, Copy)]
struct Link {
    /// It has a lower number.
    parent: Guard,
    conjunct: Term,
    /// This conjunct and those of the parent.
    all: Term,
}

pub(super) struct Guards(Vec<Link>);

impl Guards {
    pub(super) fn new() -> Guards {
        let root = |truth| Link { parent: Guard::ALWAYS, conjunct: truth, all: truth };
        Guards(vec![root(Term::TRUE), root(Term::FALSE)])
    }

    pub(super) fn term(&self, guard: Guard) -> Term {
        self.0[guard.0].all
    }

    pub(super) fn narrow(&mut self, formula: &mut Formula, parent: Guard, conjunct: Term) -> Guard {
        let last = self.0[parent.0].conjunct;
        if conjunct == Term::TRUE || conjunct == last {
            return parent;
        }
        let all = formula.and(self.term(parent), conjunct);
        if all == Term::FALSE || formula.are_opposite(conjunct, last) {
            return Guard::NEVER;
        }
        self.0.push(Link { parent, conjunct, all });
        Guard(self.0.len() - 1)
    }

    /// For guards that exclude each other: their union, and a term that within it holds just for the first.
    pub(super) fn join(&mut self, formula: &mut Formula, mut guards: [Guard; 2]) -> (Guard, Term) {
        // For each side: its conjuncts below the fork, and the first of these.
        let (mut rests, mut firsts) = ([Term::TRUE; 2], [Term::TRUE; 2]);
        while guards[0] != guards[1] {
            let side = usize::from(guards[1] > guards[0]);
            let Link { parent, conjunct, .. } = self.0[guards[side].0];
            rests[side] = formula.and(conjunct, rests[side]);
            (guards[side], firsts[side]) = (parent, conjunct);
        }
        let either = formula.or(rests[0], rests[1]);
        let selector =
            if formula.are_opposite(firsts[0], firsts[1]) { firsts[0] } else { rests[0] };
        (self.narrow(formula, guards[0], either), selector)
    }
}

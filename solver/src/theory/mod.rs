//! The theories, and how they meet the SAT core and each other.
//!
//! During search each theory sees the trail through [`Theory`], and nothing else. Once the core has a
//! full assignment, [`Theories::final_check`] either accepts it or puts new atoms and lemmas on an
//! [`Agenda`], and the search goes on from where it stood.

pub(crate) mod arithmetic;
pub(crate) mod arrays;
pub(crate) mod bitvectors;
mod combination;
mod exchange;
mod valuation;

pub(crate) use valuation::Valuation;

use crate::base::number::Rational;
use crate::base::procedure::Combination;
use crate::egraph::{Egraph, NodeId};
use crate::proof::{ClauseId, Context, Fact, Proof};
use crate::sat::{Assignment, Lit, Theory, Var};
use crate::term::{Term, Terms};
use arithmetic::Arithmetic;
use arrays::Arrays;
use combination::Arrangement;

/// What the theories ask of the clausifier.
#[derive(Default)]
pub(crate) struct Agenda {
    /// Atoms to decide soon, each with the sign to try first.
    pub(crate) splits: Vec<Term>,
    /// Equations between shared terms, which every theory of their sort is to know. Each has the sign to try first.
    pub(crate) interface: Vec<Term>,
    /// Clauses to add as they are.
    pub(crate) lemmas: Vec<(Vec<Term>, ClauseId)>,
    /// Valid formulas over normal terms, to be rewritten and asserted.
    pub(crate) axioms: Vec<Fact>,
    /// A comparison to decide next, true first. A model need not respect it.
    pub(crate) branch: Option<Term>,
    /// Clauses that end in such a comparison, and may be forgotten.
    pub(crate) cuts: Vec<(Vec<Term>, ClauseId)>,
}

impl Agenda {
    pub(crate) fn is_empty(&self) -> bool {
        self.splits.is_empty()
            && self.interface.is_empty()
            && self.lemmas.is_empty()
            && self.axioms.is_empty()
            && self.branch.is_none()
            && self.cuts.is_empty()
    }
}

#[derive(Default)]
pub(crate) struct Theories {
    pub(crate) equality: Egraph,
    pub(crate) arithmetic: Arithmetic,
    pub(crate) arrays: Arrays,
    /// At a final check, by node: the value that its bits spell, if it has any.
    pub(crate) word_values: Vec<Option<Rational>>,
    pub(crate) combination: Combination,
    conflict_is_arithmetic: bool,
}

/// Set in the token of a literal that arithmetic implied.
const ARITHMETIC_TOKEN: u32 = 1 << 29;

/// How often a final check moves the arithmetic model before it settles for new atoms.
const MOST_NUDGES: usize = 3;

impl Theories {
    /// Accepts a full assignment and returns the values that all theories agree on, or adds to `agenda`.
    pub(crate) fn final_check(
        &mut self,
        cx: &mut Context,
        assignment: &Assignment,
        agenda: &mut Agenda,
    ) -> Option<Valuation> {
        if !self.arithmetic.final_check(cx, agenda)
            || self.combination != Combination::Model && self.exchange_classically(cx.terms, agenda)
        {
            return None;
        }
        let arrangement = self.arrange(cx.terms, assignment, agenda);
        if !arrangement.is_coherent() || !agenda.splits.is_empty() {
            return None;
        }
        let (graph, mut finite) = (&self.equality, Vec::new());
        let arrays = self.arrays.final_check(cx, graph, &arrangement, agenda, &mut finite);
        if !agenda.is_empty() {
            return None;
        }
        let mut valuation = Valuation::new(graph, cx.terms, arrangement, arrays, &finite);
        valuation.dispute_arrays(graph, cx.terms, agenda);
        agenda.is_empty().then_some(valuation)
    }

    /// At a final check, the value that arithmetic or the circuits give a node.
    fn value(&self, terms: &Terms, node: NodeId) -> Option<Rational> {
        let word = self.word_values.get(node as usize).cloned().flatten();
        word.or_else(|| self.arithmetic.value(terms, self.equality.term(node)))
    }

    /// Compares the models. Where arithmetic is free to, it gives way first.
    fn arrange(
        &mut self,
        terms: &mut Terms,
        assignment: &Assignment,
        agenda: &mut Agenda,
    ) -> Arrangement {
        let mut nudges = 0..MOST_NUDGES;
        loop {
            self.arithmetic.dispute_deferred(terms, assignment, agenda);
            let arrangement = Arrangement::find(self, terms, assignment, agenda);
            let disputed = agenda.interface.iter().chain(&agenda.splits);
            if nudges.next().is_none() || !self.arithmetic.separate(terms, disputed) {
                return arrangement;
            }
            agenda.interface.clear();
            agenda.splits.clear();
        }
    }
}

impl Theory for Theories {
    fn push_level(&mut self) {
        self.equality.push_level();
        self.arithmetic.push_level();
    }

    fn backtrack(&mut self, level: u32, trail_len: usize) {
        self.equality.backtrack(level, trail_len);
        self.arithmetic.backtrack(level, trail_len);
    }

    /// Arithmetic costs most, so it waits until clauses and congruence have nothing to add.
    fn propagate(&mut self, assignment: &mut Assignment) -> bool {
        let assigned = assignment.trail().len();
        self.conflict_is_arithmetic =
            self.equality.is_empty() || self.equality.propagate(assignment);
        self.conflict_is_arithmetic
            && (assignment.trail().len() > assigned || self.arithmetic.propagate(assignment))
    }

    fn explain_conflict(&mut self, clause: &mut Vec<Lit>, proof: &mut Proof) -> ClauseId {
        if self.conflict_is_arithmetic {
            self.arithmetic.explain_conflict(clause, proof)
        } else {
            self.equality.explain_conflict(clause, proof)
        }
    }

    fn explain(
        &mut self,
        lit: Lit,
        token: u32,
        clause: &mut Vec<Lit>,
        proof: &mut Proof,
    ) -> ClauseId {
        if token & ARITHMETIC_TOKEN != 0 {
            self.arithmetic.explain(lit, token, clause, proof)
        } else {
            self.equality.explain(lit, token, clause, proof)
        }
    }

    fn phase(&self, var: Var) -> Option<bool> {
        self.arithmetic.phase(var)
    }

    fn wants_pause(&self) -> bool {
        self.equality.wants_pause() || self.arithmetic.wants_pause()
    }

    fn is_empty(&self) -> bool {
        self.equality.is_empty() && self.arithmetic.is_empty()
    }
}

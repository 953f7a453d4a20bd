//! The `congruence` rule, on a union-find whose links carry a sign.
//!
//! Invariant: two references with one root are equal in every model of the facts. A numeral is
//! always a root, so that merging two of them is noticed.

use crate::base::{Result, ensure, narrow};
use crate::term::{Op, Term, Terms};
use rustc_hash::FxHashSet;

#[derive(Default)]
pub(super) struct Classes {
    /// By term: a reference that equals it. A root has itself.
    parents: Vec<Term>,
    /// The terms that are not roots.
    trail: Vec<Term>,
    contradictory: bool,
}

impl Classes {
    /// Merges what the facts equate, then each pair for a checked reason, to a contradiction.
    pub fn congruence(&mut self, facts: &[Term], pairs: &[Term], terms: &Terms) -> Result {
        self.reset(terms.count())?;
        for &fact in facts {
            self.merge(fact, Term::TRUE, terms);
            if let Some((left, right)) = terms.as_equation(fact) {
                self.merge(left, right, terms);
            }
        }
        let (pairs, odd) = pairs.as_chunks();
        ensure!(odd.is_empty(), "the last term has no partner");
        for &[s, t] in pairs {
            let follows = self.contradictory
                || self.are_congruent(s, t, terms)
                || self.selects_branch(s, t, terms)
                || self.are_merged(s, t);
            ensure!(follows, "nothing shows that {} equals {}", terms.show(s), terms.show(t));
            self.merge(s, t, terms);
        }
        let refuted = self.contradictory
            || facts.iter().any(|&fact| self.breaks_disequality(fact, terms))
            || facts.iter().any(|&fact| self.breaks_distinct(fact, terms));
        ensure!(refuted, "the merges end in no contradiction");
        Ok(())
    }

    /// An operator is a function: equal arguments give equal results. And `=` is symmetric.
    fn are_congruent(&mut self, s: Term, t: Term, terms: &Terms) -> bool {
        let op = terms.op(s);
        if op != terms.op(t) || !op.is_function() {
            return false;
        }
        let (ours, theirs) = (terms.arguments(s), terms.arguments(t));
        let are_alike = s.is_negated() == t.is_negated()
            && terms.sort(s) == terms.sort(t)
            && ours.len() == theirs.len();
        let mut merged = |(&a, &b): (&Term, &Term)| self.are_merged(a, b);
        are_alike
            && (ours.iter().zip(theirs).all(&mut merged)
                || op == Op::Equal && ours.iter().zip(theirs.iter().rev()).all(merged))
    }

    /// An `ite` equals the branch that its condition picks.
    fn selects_branch(&mut self, s: Term, t: Term, terms: &Terms) -> bool {
        let (Op::Ite, &[condition, a, b]) = terms.view(s) else { return false };
        [(Term::TRUE, a), (Term::FALSE, b)].into_iter().any(|(value, branch)| {
            self.are_merged(condition, value)
                && self.are_merged(branch.negated_if(s.is_negated()), t)
        })
    }

    fn breaks_disequality(&mut self, fact: Term, terms: &Terms) -> bool {
        terms.as_equation(!fact).is_some_and(|(left, right)| self.are_merged(left, right))
    }

    fn breaks_distinct(&mut self, fact: Term, terms: &Terms) -> bool {
        let mut roots = FxHashSet::default();
        terms.op(fact) == Op::Distinct
            && !fact.is_negated()
            && terms.arguments(fact).iter().any(|&argument| !roots.insert(self.root(argument)))
    }

    fn reset(&mut self, count: usize) -> Result {
        for term in self.trail.drain(..) {
            self.parents[term.number()] = term.positive();
        }
        let new_numbers = narrow(self.parents.len())?..narrow(count)?;
        self.parents.extend(new_numbers.map(|number| Term(2 * number)));
        self.contradictory = false;
        Ok(())
    }

    fn merge(&mut self, a: Term, b: Term, terms: &Terms) {
        let (a, b) = (self.root(a), self.root(b));
        let is_numeral = |term| matches!(terms.op(term), Op::Numeral(_));
        let (child, parent) = if is_numeral(a) { (b, a) } else { (a, b) };
        if child == parent {
            return;
        }
        if child == !parent || is_numeral(child) {
            self.contradictory = true;
        } else {
            self.link(child, parent);
            self.trail.push(child);
        }
    }

    fn are_merged(&mut self, a: Term, b: Term) -> bool {
        a == b || self.root(a) == self.root(b)
    }

    /// Halves the path on the way.
    fn root(&mut self, mut term: Term) -> Term {
        while self.parent(term) != term {
            let grandparent = self.parent(self.parent(term));
            self.link(term, grandparent);
            term = grandparent;
        }
        term
    }

    fn parent(&self, term: Term) -> Term {
        self.parents[term.number()].negated_if(term.is_negated())
    }

    fn link(&mut self, term: Term, parent: Term) {
        self.parents[term.number()] = parent.negated_if(term.is_negated());
    }
}

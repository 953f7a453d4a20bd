//! What every step starts with: the negation of its clause, and unit propagation from there.
//!
//! Invariant: each fact holds in every model that satisfies the antecedents so far and falsifies
//! the clause. So a contradiction among the facts proves the clause.

use super::{Clauses, Scope};
use crate::base::{Result, ensure};
use crate::term::{Term, Terms};
use beleg_proof_format::Packed;

#[derive(Default)]
pub(crate) struct Facts {
    /// In order. A literal that the clause repeats is here twice.
    pub list: Vec<Term>,
    /// The deepest scope that the facts rest on.
    pub scope: Scope,
    /// By literal.
    falsified: Vec<bool>,
}

impl Facts {
    /// Makes room for the literals of `count` terms, of which `true` is one.
    pub fn reserve(&mut self, count: usize) {
        if self.falsified.len() < 2 * count {
            self.falsified.resize(2 * count, false);
        }
    }

    pub fn holds(&self, literal: Term) -> bool {
        self.falsified.get((!literal).code()) == Some(&true)
    }

    #[inline]
    pub fn demand(&self, literal: Term, terms: &Terms) -> Result {
        ensure!(self.holds(literal), "{} is not a fact", terms.show(literal));
        Ok(())
    }

    /// Whether the facts break the definition of `gate` as the `and` of `arguments`: it is true and
    /// the argument at `index` is false, or with no index it is false and all of them are true.
    pub fn break_and(&self, gate: Term, arguments: &[Term], index: Option<u32>) -> bool {
        match index.map(|index| arguments.get(index as usize)) {
            Some(argument) => self.holds(gate) && argument.is_some_and(|&it| self.holds(!it)),
            None => self.holds(!gate) && arguments.iter().all(|&it| self.holds(it)),
        }
    }

    pub fn first(&self) -> Result<Term> {
        self.list.first().copied().ok_or_else(|| "there is no fact".to_owned())
    }

    /// Starts afresh from the negation of `clause`. Returns whether that is a contradiction.
    pub fn deny(&mut self, clause: &[Term]) -> bool {
        for fact in self.list.drain(..) {
            self.falsified[(!fact).code()] = false;
        }
        self.falsified[Term::FALSE.code()] = true;
        self.scope = Scope::VALID;
        clause.iter().any(|&literal| {
            self.add(!literal);
            self.holds(literal)
        })
    }

    /// Replays antecedents up to the first conflict, and returns whether there was one.
    pub fn propagate(&mut self, antecedents: Packed, clauses: &Clauses) -> Result<bool> {
        for id in antecedents.iter() {
            let (literals, scope) = clauses.get(id)?;
            self.scope = self.scope.max(scope);
            // The bits that all, and that any, of the literals that are not false have. They agree
            // just if those literals are one and the same, and finding out takes no branch.
            let (mut all, mut any) = (u32::MAX, 0);
            for literal in literals {
                let ignored = u32::from(self.falsified[literal.code()]).wrapping_neg();
                all &= literal.0 | ignored;
                any |= literal.0 & !ignored;
            }
            if all > any {
                return Ok(true);
            }
            ensure!(all == any, "antecedent {id} has two literals that are not false");
            if !self.holds(Term(all)) {
                self.add(Term(all));
            }
        }
        Ok(false)
    }

    fn add(&mut self, fact: Term) {
        self.falsified[(!fact).code()] = true;
        self.list.push(fact);
    }
}

//! Garbage collection for the search.
//!
//! The atoms and definitions of a popped scope are harmless and often wanted again, so they stay. Once
//! they outweigh the live ones, the search is built anew from the live facts, and inherits every learned
//! clause that it can state. So the theories need no scopes, and the cost is amortised over the garbage.

use super::Engine;
use crate::encode::Clausifier;
use crate::proof::{ClauseId, Context};
use crate::sat::{Lit, Retention};
use crate::term::{Occurrences, Term};
use rustc_hash::FxHashMap;

/// Less garbage than this many terms is not worth a new search.
const TOLERANCE: usize = 200;

#[derive(Default)]
pub(super) struct Garbage {
    /// The formulas that this search was given and that may be dead.
    formulas: Vec<Term>,
    /// The garbage is weighed again when the search has this many variables.
    next_weighing: usize,
}

impl Garbage {
    pub(super) fn add(&mut self, formula: Term) {
        self.formulas.push(formula);
    }
}

pub(super) struct Discarded {
    learned: Vec<(Vec<Lit>, ClauseId)>,
    var_terms: Vec<Term>,
    /// The depth of each live selector.
    selectors: FxHashMap<Lit, usize>,
}

impl Discarded {
    pub(super) fn forget(self, cx: &mut Context) {
        self.learned.into_iter().for_each(|(_, id)| cx.proof.free(id));
    }
}

impl Engine {
    /// Replaces the search with an empty one if most of it is dead.
    pub(super) fn collect_garbage(
        &mut self,
        cx: &mut Context,
        assumptions: &[Term],
    ) -> Option<Discarded> {
        let vars = self.search.var_terms().len();
        if self.garbage.formulas.is_empty() || vars < self.garbage.next_weighing {
            return None;
        }
        self.garbage.next_weighing = vars + vars / 4 + TOLERANCE / 4;
        let mut reached = Occurrences::default();
        let facts = self.scopes.iter().flat_map(|scope| &scope.facts).map(|fact| &fact.formula);
        facts.chain(assumptions).for_each(|&formula| reached.add(cx.terms, formula));
        let live = reached.distinct();
        self.garbage.formulas.sort_unstable();
        self.garbage.formulas.dedup();
        self.garbage.formulas.iter().for_each(|&formula| reached.add(cx.terms, formula));
        // Retired selectors pile up even when the same terms come again and again.
        let selectors = self.search.var_terms().iter().filter(|&&term| term == Term::TRUE).count();
        if reached.distinct() - live + selectors.saturating_sub(self.scopes.len())
            <= live + TOLERANCE
        {
            return None;
        }
        Some(self.discard_search(cx))
    }

    pub(super) fn discard_search(&mut self, cx: &mut Context) -> Discarded {
        self.past_statistics = self.statistics();
        (self.garbage, self.final_checks) = (Garbage::default(), 0);
        let old =
            std::mem::replace(&mut self.search, Clausifier::new(&self.procedure, &self.trace));
        let mut selectors = FxHashMap::default();
        for (depth, scope) in self.scopes.iter_mut().enumerate() {
            scope.encoded = 0;
            selectors.extend(scope.selector.take().map(|selector| (selector, depth)));
        }
        let var_terms = old.var_terms().to_vec();
        old.blaster.discard(cx.proof);
        Discarded { var_terms, learned: old.sat.into_learned(cx.proof), selectors }
    }

    pub(super) fn inherit(&mut self, cx: &mut Context, old: Discarded) {
        for (clause, id) in old.learned {
            let translate = |&lit: &Lit| match old.var_terms[lit.var().index()] {
                Term::TRUE => Some(!self.scopes[*old.selectors.get(&!lit)?].selector?),
                term => self.search.existing_literal(term.negate_if(lit.is_negated())),
            };
            match clause.iter().map(translate).collect::<Option<Vec<Lit>>>() {
                Some(clause) => self.search.sat.add_clause(&clause, id, Retention::Learned),
                None => cx.proof.free(id),
            }
        }
    }
}

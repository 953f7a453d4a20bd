//! Garbage collection for the search.
//!
//! The atoms and definitions of a popped scope are harmless and often wanted again, so they stay. Once
//! they outweigh the live ones, the search is built anew from the live facts, and inherits every learned
//! clause that it can state. So the theories need no scopes, and the cost is amortised over the garbage.

use super::Engine;
use crate::encode::Encoder;
use crate::proof::{Context, Derived};
use crate::sat::{Lit, Retention};
use crate::term::{Occurrences, Term};
use crate::theory::Theories;
use rustc_hash::FxHashMap;

/// Less garbage than this many terms is not worth a new search.
const TOLERANCE: usize = 200;

/// Normal forms and their proofs outlive a search, until the dead terms are this many times the live ones.
const LONGEST_HISTORY: usize = 32;

/// In terms: what was live at the last collection, and what all collections have found dead.
#[derive(Default)]
pub(super) struct History {
    live: usize,
    dead: usize,
}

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
    learned: Vec<(Vec<Lit>, Derived)>,
    var_terms: Vec<Term>,
    /// The depth of each live selector.
    selectors: FxHashMap<Lit, usize>,
}

impl Engine {
    /// Replaces the search with an empty one if most of it is dead.
    pub(super) fn collect_garbage(
        &mut self,
        cx: &mut Context,
        assumptions: &[Term],
    ) -> Option<Discarded> {
        let vars = self.encoder.var_terms().len();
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
        let selectors = self.encoder.var_terms().iter().filter(|&&term| term == Term::TRUE).count();
        let dead = reached.distinct() - live + selectors.saturating_sub(self.scopes.len());
        if dead <= live + TOLERANCE {
            return None;
        }
        self.history = History { live, dead: self.history.dead + dead };
        Some(self.discard_search())
    }

    /// Whether the engine should give way to a new one, since what it remembers beyond its searches, and
    /// `more` terms' worth, is nearly all dead.
    pub(crate) fn is_outworn(&self, more: usize) -> bool {
        self.history.dead > 0
            && self.history.dead + more > LONGEST_HISTORY * (self.history.live + 3 * TOLERANCE)
    }

    pub(super) fn discard_search(&mut self) -> Discarded {
        self.past_statistics = self.statistics();
        (self.garbage, self.final_checks) = (Garbage::default(), 0);
        let old = std::mem::replace(&mut self.encoder, Encoder::new(&self.procedure, &self.trace));
        self.theories = Theories::new(self.procedure.combination);
        let mut selectors = FxHashMap::default();
        for (depth, scope) in self.scopes.iter_mut().enumerate() {
            scope.encoded = 0;
            selectors.extend(scope.selector.take().map(|selector| (selector, depth)));
        }
        let var_terms = old.var_terms().to_vec();

        Discarded { var_terms, learned: old.sat.into_learned(), selectors }
    }

    pub(super) fn inherit(&mut self, old: Discarded) {
        for (clause, derived) in old.learned {
            let translate = |&lit: &Lit| match old.var_terms[lit.var().index()] {
                Term::TRUE => Some(!self.scopes[*old.selectors.get(&!lit)?].selector?),
                term => self.encoder.existing_literal(term.negate_if(lit.is_negated())),
            };
            if let Some(clause) = clause.iter().map(translate).collect::<Option<Vec<Lit>>>() {
                self.encoder.sat.add_clause(&clause, derived, Retention::Learned);
            }
        }
    }
}

//! The theories: one trait, one folder for each, and one [`list`] of them all.
//!
//! A theory meets the rest of the solver in four phases. Its rules *rewrite* terms. While terms are
//! *encoded* it takes the atoms and terms that are its own. During the *search* it reads the trail and hears
//! of merges. Once the assignment is full, a *final check* either accepts it and gives each class a value, or
//! adds atoms and lemmas, and the search goes on from where it stood.

mod arithmetic;
mod arrays;
mod bitvectors;
mod conversions;
mod datatypes;
mod encoding;
mod floats;
mod list;
mod nonlinear;
mod propagation;
mod sharing;

#[cfg(test)]
mod tests;

pub(crate) use arrays::axioms::extensionality;
pub(crate) use bitvectors::LocalSearch;
pub(crate) use list::{Rewriting, Theories};
pub(crate) use sharing::Valuation;

use crate::base::limit::Limit;
use crate::egraph::{Egraph, Event, NodeId};
use crate::encode::{Agenda, Encoder, Task};
use crate::proof::{Context, Derived, Fact};
use crate::sat::{Assignment, Lit, Var};
use crate::simplify::Rules;
use crate::term::{Sort, Term, Terms};
use sharing::{Arrangement, Supply, Value};

/// Every theory is shown everything, and passes over what is not its own; the defaults pass over all.
///
/// A theory knows no scopes, since all that it derives is valid. A method that meets a limit may leave its
/// work half done, for the search is then discarded; only [`Self::propagate`] must be able to go on.
#[expect(unused_variables, reason = "the names document the parameters")]
trait Theory: Default {
    /// They outlive a search, so they keep their own state.
    type Rules: Rules;

    /// Whether this gives values to the terms of a sort, and so must know the equations between shared ones.
    fn interprets(terms: &Terms, sort: Sort) -> bool {
        false
    }

    // Encoding.

    /// Sees each subterm of the facts before any of them is encoded.
    fn preview(&mut self, terms: &Terms, term: Term) {}

    /// Sees each fact that holds for as long as the search lives.
    fn note_fact(&mut self, cx: &mut Context, fact: &Fact) {}

    /// Returns true if it has dealt with the task, and the encoder is to do no more about it.
    fn take(&mut self, cx: &mut Context, encoder: &mut Encoder, task: Task) -> bool;

    /// Does what it has put off until no task is left. Returns whether there was anything.
    fn catch_up(&mut self, cx: &mut Context, encoder: &mut Encoder) -> bool {
        false
    }

    /// All is encoded, and the search is about to go on. Returns false to have the trail undone, and
    /// [`Self::start_over`] called.
    fn prepare(&mut self, cx: &mut Context, encoder: &mut Encoder) -> bool {
        true
    }

    fn start_over(&mut self, limit: &Limit) {}

    // Search.

    /// Whether it reads the trail.
    fn has_atoms(&self) -> bool {
        false
    }

    /// Called before each decision.
    fn push_level(&mut self) {}

    /// Called after the trail was cut.
    fn backtrack(&mut self, level: u32, trail_len: usize) {}

    /// Hears what has happened to the classes that are [watched](Egraph::watch), and may infer merges.
    fn hear(&mut self, terms: &Terms, graph: &mut Egraph, event: Event) {}

    /// Reads the trail from where it left off, and may imply literals. Returns false on a conflict.
    fn propagate(&mut self, assignment: &mut Assignment, limit: &Limit) -> bool {
        true
    }

    /// Fills the empty `clause` with false literals.
    fn explain_conflict(&mut self, cx: &mut Context, clause: &mut Vec<Lit>) -> Derived {
        unreachable!("the theory has reported no conflict")
    }

    /// Fills the empty `clause` with `lit`, which it implied with `token`, then earlier false literals.
    fn explain(
        &mut self,
        cx: &mut Context,
        lit: Lit,
        token: u32,
        clause: &mut Vec<Lit>,
    ) -> Derived {
        unreachable!("the theory has implied nothing")
    }

    /// Whether the search should pause at this restart, so that [`Self::prepare`] is called.
    fn wants_pause(&self, limit: &Limit) -> bool {
        false
    }

    /// The sign that a decision should take.
    fn phase(&self, var: Var) -> Option<bool> {
        None
    }

    // Final check.

    /// Finds a model of its own share of a full assignment. Else it returns false, and has given the search
    /// something new.
    fn final_check(&mut self, cx: &mut Context, encoder: &mut Encoder) -> bool {
        true
    }

    /// The value of a node in that model, if the theory constrains it.
    fn value(&self, terms: &Terms, graph: &Egraph, node: NodeId) -> Option<Value> {
        None
    }

    /// Asks for a split on each denied equation that it has put off and that the model satisfies.
    fn check_disequalities(&self, assignment: &Assignment, agenda: &mut Agenda) {}

    /// Tries to move to a model in which fewer of the agenda's equations hold. Returns whether it has moved.
    fn separate(&mut self, terms: &Terms, agenda: &Agenda) -> bool {
        false
    }

    /// Checks what depends on the values of other theories, and puts what is amiss on the agenda. It lists
    /// in `finite` the declared sorts that must have no values but those of their classes.
    fn check_arrangement(
        &mut self,
        cx: &mut Context,
        encoder: &mut Encoder,
        arrangement: &Arrangement,
        finite: &mut Vec<Sort>,
    ) {
    }

    // Models.

    /// Lists the nodes from whose values that of a class is made. None leads back to the class.
    fn parts(&self, terms: &Terms, graph: &Egraph, root: NodeId, parts: &mut Vec<NodeId>) {}

    /// The value of a class, given the values of its parts.
    fn compose(
        &mut self,
        terms: &mut Terms,
        graph: &Egraph,
        root: NodeId,
        parts: &[Term],
        supply: &mut Supply,
    ) -> Option<Term> {
        None
    }

    /// Lists the constants that it has values for, each with its value.
    fn constants(&self, terms: &mut Terms, encoder: &Encoder, values: &mut Vec<(Term, Term)>) {}

    /// Whether its lemmas would slow each later check, if the terms that they are about were dead.
    fn is_burdened(&self) -> bool {
        false
    }

    fn statistics(&self, counts: &mut Vec<(&'static str, u64)>) {}
}

//! Takes the encoder's tasks to the theories.

use super::list::{Owner, each};
use super::{Theories, Theory};
use crate::base::limit::Stopped;
use crate::encode::{Encoder, Task};
use crate::proof::{Context, Fact};
use crate::sat::Lit;
use crate::term::{Term, Terms};

impl Theories {
    /// Notes a formula that is about to be asserted or assumed.
    pub(crate) fn announce(&mut self, terms: &Terms, encoder: &mut Encoder, formula: Term) {
        encoder.announce(terms, formula, |term| {
            each!(&mut self, |theory| theory.preview(terms, term))
        });
    }

    /// Adds clauses for an announced fact, under `selector` if there is one.
    pub(crate) fn assert(
        &mut self,
        cx: &mut Context,
        encoder: &mut Encoder,
        fact: &Fact,
        selector: Option<Lit>,
    ) -> Result<(), Stopped> {
        encoder.assert(cx, fact, selector, |cx, conjunct| {
            if selector.is_none() {
                each!(&mut self, |theory| theory.note_fact(cx, conjunct));
            }
        });
        self.take_atoms(cx, encoder)
    }

    /// Works off everything but the agenda's axioms, which must first be rewritten.
    pub(crate) fn encode(
        &mut self,
        cx: &mut Context,
        encoder: &mut Encoder,
    ) -> Result<(), Stopped> {
        for lemma in std::mem::take(&mut encoder.agenda.lemmas) {
            cx.limit.spend(lemma.clause.len())?;
            encoder.add_lemma(cx, lemma);
        }
        for literal in std::mem::take(&mut encoder.agenda.interface) {
            self.share(cx, encoder, literal)?;
        }
        for literal in std::mem::take(&mut encoder.agenda.splits) {
            encoder.split_on(cx, literal);
        }
        loop {
            while let Some(task) = encoder.next_task(cx)? {
                self.take(cx, encoder, task);
            }
            let mut had_work = false;
            each!(&mut self, |theory| had_work = had_work || theory.catch_up(cx, encoder));
            if !had_work {
                break;
            }
        }
        if encoder.sat.narrator.trace.is_on() {
            encoder.tell_parts(cx.terms);
        }
        Ok(())
    }

    /// Readies the theories for the atoms that were added. Call it before the search goes on.
    pub(crate) fn prepare(
        &mut self,
        cx: &mut Context,
        encoder: &mut Encoder,
    ) -> Result<(), Stopped> {
        self.owners.resize(encoder.var_terms().len(), Owner::Graph);
        let mut starters = Vec::new();
        each!(&mut self, |theory, owner| starters
            .extend((!theory.prepare(cx, encoder)).then_some(owner)));
        if !starters.is_empty() {
            self.backtrack_to_root(cx, encoder);
            each!(&mut self, |theory, owner| if starters.contains(&owner) {
                theory.start_over(cx.limit)
            });
        }
        cx.limit.spend(0)
    }

    /// Makes an equation between shared terms an atom of the equality graph and of the theory of its sort.
    fn share(
        &mut self,
        cx: &mut Context,
        encoder: &mut Encoder,
        literal: Term,
    ) -> Result<(), Stopped> {
        let equation = literal.positive();
        encoder.literal(cx, equation);
        self.take_atoms(cx, encoder)?;
        encoder.give_to_graph(cx, equation);
        if Theories::interpret(cx.terms, cx.terms.sort(cx.terms.args(equation)[0])) {
            encoder.give_to_theory(equation);
        }
        if encoder.sat.narrator.trace.is_on() {
            encoder.tell_sharing(cx.terms, literal, self.combination);
        }
        encoder.agenda.splits.push(literal);
        Ok(())
    }

    fn take_atoms(&mut self, cx: &mut Context, encoder: &mut Encoder) -> Result<(), Stopped> {
        loop {
            cx.limit.spend(1)?;
            let Some(atom) = encoder.next_atom() else { return Ok(()) };
            self.take(cx, encoder, Task::Atom(atom));
        }
    }

    #[inline]
    fn take(&mut self, cx: &mut Context, encoder: &mut Encoder, task: Task) {
        let mut is_taken = false;
        each!(&mut self, |theory| is_taken |= theory.take(cx, encoder, task));
        if !is_taken {
            encoder.complete(cx, task);
        }
    }
}

//! Products of unknowns, by incremental linearisation. To linear arithmetic a monomial is an unknown, and to
//! congruence closure a function. If a model gives one a value that is not the product of its factors, the
//! final check adds linear lemmas: multiples of the [`equations`] that hold, or those that
//! [`refine`] the model away.
//!
//! That need not end, so after some rounds a wrong model is let pass. It then fails when the assertions are
//! evaluated, and the answer is `unknown`; or it brings instances of quantifiers, and the rounds start anew.

mod equations;
mod lemmas;
mod monomial;
mod premises;
mod refine;
mod rewrite;
mod tuning;

use super::{Arrangement, Theory, Value};
use crate::base::number::Rational;
use crate::egraph::Egraph;
use crate::encode::{Agenda, Encoder, Task};
use crate::proof::Context;
use crate::term::{LinearForm, Op, Sort, Term, Terms};
use lemmas::{Law, Lemmas};
use premises::Premises;

#[derive(Default)]
pub(crate) struct Nonlinear {
    /// Oldest first.
    monomials: Vec<Term>,
    lemmas: Lemmas,
    pub(super) has_products: bool,
    /// Whether the last model that was let pass was wrong, and too near to a point for more tangents.
    pub(super) has_converged: bool,
    /// The final checks that brought lemmas since the last that did not.
    rounds: u32,
}

/// One final check that has found a wrong product.
struct Round<'a, 'b> {
    cx: &'a mut Context<'b>,
    graph: &'a Egraph,
    arrangement: &'a Arrangement,
    agenda: &'a mut Agenda,
    lemmas: &'a mut Lemmas,
    premises: Premises,
    /// The merges that arithmetic must know of, if it is to see that the premises of the lemmas hold.
    merges: Vec<[Term; 2]>,
}

impl Round<'_, '_> {
    /// Returns whether the lemma is new.
    fn add_lemma(&mut self, law: Law, factors: [&LinearForm; 2]) -> bool {
        let lemma = self.lemmas.make(self.cx, law, factors);
        lemma.map(|lemma| self.agenda.axioms.push(lemma)).is_some()
    }

    /// A monomial that the search does not have is taken to be right.
    fn value(&self, unknown: Term) -> Option<Rational> {
        let value = model_value(self.graph, self.arrangement, unknown).cloned();
        value.or_else(|| true_value(self.cx.terms, self.graph, self.arrangement, unknown))
    }

    fn evaluate(&self, form: &LinearForm) -> Option<Rational> {
        form.monomials.iter().try_fold(form.constant.clone(), |sum, (unknown, coefficient)| {
            Some(sum + &(coefficient * &self.value(*unknown)?))
        })
    }
}

fn model_value<'a>(graph: &Egraph, model: &'a Arrangement, term: Term) -> Option<&'a Rational> {
    match model.value(graph.root(graph.node(term)?))? {
        Value::Number(number) => Some(number),
        Value::Term(_) => None,
    }
}

/// The product of the values of a monomial's factors.
fn true_value(terms: &Terms, graph: &Egraph, model: &Arrangement, term: Term) -> Option<Rational> {
    let mut factors = monomial::factors(terms, term)?.into_iter();
    factors.try_fold(Rational::ONE, |product, it| Some(product * model_value(graph, model, it)?))
}

impl Nonlinear {
    /// Returns whether there are new lemmas.
    fn add_lemmas(&mut self, cx: &mut Context, encoder: &mut Encoder, model: &Arrangement) -> bool {
        let graph = &encoder.graph;
        let is_wrong = |&it: &Term| {
            model_value(graph, model, it) != true_value(cx.terms, graph, model, it).as_ref()
        };
        let wrong = Vec::from_iter(self.monomials.iter().copied().filter(is_wrong));
        self.has_converged = false;
        if wrong.is_empty() {
            return false;
        }
        let count = self.lemmas.count();
        let mut round = Round {
            premises: Premises::of(cx.terms, encoder),
            cx,
            graph,
            arrangement: model,
            agenda: &mut encoder.agenda,
            lemmas: &mut self.lemmas,
            merges: Vec::new(),
        };
        // Each new model may bring new equations, so their multiples come first only every other time.
        for multiplies in [self.rounds.is_multiple_of(2), !self.rounds.is_multiple_of(2)] {
            match multiplies {
                _ if round.lemmas.count() > count => {}
                true => round.multiply_equations(&self.monomials),
                false => round.refine(&self.monomials, &wrong),
            }
        }
        for [a, b] in round.merges {
            let equation = cx.terms.oriented_equal(a, b);
            if !encoder.is_interpreted(equation) {
                encoder.agenda.interface.push(equation);
            }
        }
        self.has_converged =
            self.lemmas.count() == count && wrong.iter().all(|&it| cx.terms.sort(it) == Sort::REAL);
        self.lemmas.count() > count
    }
}

impl Theory for Nonlinear {
    type Rules = rewrite::ProductRules;

    fn preview(&mut self, terms: &Terms, term: Term) {
        self.has_products |= terms.op(term) == Op::Multiply && !terms.is_linear_operation(term);
    }

    fn take(&mut self, cx: &mut Context, encoder: &mut Encoder, task: Task) -> bool {
        if let Task::Term(term) = task
            && cx.terms.op(term) == Op::Multiply
            && let Some(factors) = monomial::factors(cx.terms, term)
        {
            factors.into_iter().for_each(|factor| _ = encoder.graph.add_term(cx, factor));
            self.monomials.push(term);
        }
        false
    }

    fn check_arrangement(
        &mut self,
        cx: &mut Context,
        encoder: &mut Encoder,
        arrangement: &Arrangement,
        _: &mut Vec<Sort>,
    ) {
        if self.monomials.is_empty() || !encoder.agenda.is_empty() {
            return;
        }
        let patience = match encoder.has_quantifiers {
            true => tuning::PATIENCE_WITH_QUANTIFIERS,
            false => tuning::PATIENCE,
        };
        let goes_on = self.rounds < patience && self.add_lemmas(cx, encoder, arrangement);
        self.rounds = if goes_on { self.rounds + 1 } else { 0 };
    }

    fn is_burdened(&self) -> bool {
        self.lemmas.count() > tuning::MOST_KEPT_LEMMAS
    }

    fn statistics(&self, counts: &mut Vec<(&'static str, u64)>) {
        counts.push(("product-lemmas", self.lemmas.count() as u64));
    }
}

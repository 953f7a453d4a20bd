//! Craig interpolants, read off a refutation.
//!
//! The parts of an unsatisfiable conjunction stand in a row, and cut `k` lies between part `k` and the next. Its
//! interpolant has only symbols that occur on both sides, and follows from part `k` and the interpolant before.
//! `true` stands before the first part, and `false` after the last.
//!
//! A search of its own [refutes](refute) the parts, with its proof kept in memory. Each step of that proof gets
//! [partial interpolants](labelling): a lemma of arithmetic by [`farkas`], one of equality by [`congruence`], and any other
//! by a [`cover`]. None of this is trusted or logged. `docs/interpolants.md` has the whole method.

mod colouring;
mod congruence;
mod cover;
mod farkas;
mod guesses;
mod junction;
mod labelling;
mod present;
mod projection;
mod query;
mod refute;
mod tuning;

#[cfg(test)]
mod tests;

pub(crate) use query::answer;

use crate::base::limit::Limit;
use crate::model::{Evaluator, Model};
use crate::proof::{Context, Proof};
use crate::term::{Term, Terms};
use colouring::Colouring;
pub(crate) use present::plain;
use refute::{FinalChecks, Finding};

/// A formula for each cut.
type Sequence = Vec<Term>;

pub(crate) enum Outcome {
    /// A model of all parts.
    Satisfiable(Box<(Model, Evaluator)>),
    /// One fewer than there are parts.
    Interpolants(Sequence),
    /// A limit was reached, or no interpolant without quantifiers was found.
    Unknown,
}

/// Decides the conjunction of one or more `parts`, and interpolates it if it is unsatisfiable.
pub(crate) fn sequence(terms: &mut Terms, parts: &[Term], limit: &Limit) -> Outcome {
    sequence_under(terms, Term::TRUE, parts, limit)
}

/// As [`sequence`], where `background` holds in every part. Its symbols occur on both sides of every cut.
fn sequence_under(terms: &mut Terms, background: Term, parts: &[Term], limit: &Limit) -> Outcome {
    let cx = &mut Context { terms, proof: &mut Proof::default(), limit };
    let colouring = Colouring::new(cx.terms, background, parts);
    let parts = with_background(cx.terms, background, parts);
    for final_checks in [FinalChecks::Own, FinalChecks::Apart] {
        if let Some(outcome) = attempt(cx, &parts, colouring.afresh(), final_checks) {
            return outcome;
        }
    }
    match cover::sequence(cx, &parts, colouring) {
        Some(interpolants) => Outcome::Interpolants(interpolants),
        None => Outcome::Unknown,
    }
}

/// The background joins the last part, so that no interpolant has to repeat it.
fn with_background(terms: &mut Terms, background: Term, parts: &[Term]) -> Vec<Term> {
    let (&last, others) = parts.split_last().expect("there is a part");
    [others, &[junction::plain_and(terms, &[last, background])]].concat()
}

/// Nothing, if the refutation that is found has no interpolants.
fn attempt(
    cx: &mut Context,
    parts: &[Term],
    mut colouring: Colouring,
    final_checks: FinalChecks,
) -> Option<Outcome> {
    let steps = match refute::search(cx, parts, &mut colouring, final_checks) {
        Finding::Model(model) => return Some(Outcome::Satisfiable(model)),
        Finding::Refutation(steps) => steps,
        Finding::Nothing => return Some(Outcome::Unknown),
    };
    let hard_lemma = match final_checks {
        FinalChecks::Own => cover::sequence,
        FinalChecks::Apart => refute_or_cover,
    };
    labelling::interpolate(cx, &steps, parts, &mut colouring, hard_lemma).map(Outcome::Interpolants)
}

/// The interpolants of a lemma that came with no proof.
fn refute_or_cover(cx: &mut Context, parts: &[Term], colouring: Colouring) -> Option<Sequence> {
    match attempt(cx, parts, colouring.afresh(), FinalChecks::Own) {
        Some(Outcome::Interpolants(interpolants)) => Some(interpolants),
        Some(_) => None,
        None => cover::sequence(cx, parts, colouring),
    }
}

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
mod cores;
mod cover;
mod definitions;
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

pub(crate) use present::plain;
pub(crate) use query::answer;

use crate::base::limit::Limit;
use crate::model::{Evaluator, Model};
use crate::proof::{Context, Proof};
use crate::term::{Term, Terms};
use colouring::Colouring;
use refute::{Finding, Mode};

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
    let colouring = Colouring::new(terms, Term::TRUE, parts);
    find(&mut Context { terms, proof: &mut Proof::default(), limit }, parts, &colouring)
}

fn find(cx: &mut Context, parts: &[Term], colouring: &Colouring) -> Outcome {
    for mode in [Mode::Lenient, Mode::Strict] {
        if let Some(outcome) = attempt(cx, parts, colouring.afresh(), mode) {
            return outcome;
        }
    }
    match cover::sequence(cx, parts, colouring.afresh()) {
        Some(interpolants) => Outcome::Interpolants(interpolants),
        None => Outcome::Unknown,
    }
}

/// Nothing, if the refutation that is found has no interpolants.
fn attempt(
    cx: &mut Context,
    parts: &[Term],
    mut colouring: Colouring,
    mode: Mode,
) -> Option<Outcome> {
    let steps = match refute::search(cx, parts, &mut colouring, mode) {
        Finding::Model(model) => return Some(Outcome::Satisfiable(model)),
        Finding::Refutation(steps) => steps,
        Finding::Nothing => return Some(Outcome::Unknown),
    };
    let hard_lemma = match mode {
        Mode::Lenient => cover::sequence,
        Mode::Strict => refute_or_cover,
    };
    labelling::interpolate(cx, &steps, parts, &mut colouring, hard_lemma).map(Outcome::Interpolants)
}

/// The interpolants of a lemma that came with no proof.
fn refute_or_cover(cx: &mut Context, parts: &[Term], colouring: Colouring) -> Option<Sequence> {
    match attempt(cx, parts, colouring.afresh(), Mode::Lenient) {
        Some(Outcome::Interpolants(interpolants)) => Some(interpolants),
        Some(_) => None,
        None => cover::sequence(cx, parts, colouring),
    }
}

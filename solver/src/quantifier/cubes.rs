//! Implicants and projections, for searches that have no quantifier.

use super::level::Level;
use super::linear::Point;
use super::project::{Method, project};
use crate::base::limit::Stopped;
use crate::model::{Evaluator, Model};
use crate::proof::Context;
use crate::search::Engine;
use crate::term::{Term, Terms};

/// What the assignment of a search relies on.
pub(crate) struct Implicant {
    /// True literals of atoms.
    pub(crate) literals: Vec<Term>,
    /// The terms of other sorts in them, but for branches that are not taken.
    pub(crate) terms: Vec<Term>,
}

impl Implicant {
    /// Its literals imply the engine's facts, and the normal formulas of `goal`.
    pub(crate) fn of(engine: &Engine, terms: &Terms, goal: &[Term]) -> Implicant {
        let support = Level::default().support_under(engine, terms, goal, &[]);
        Implicant { literals: support.literals, terms: support.terms }
    }
}

/// Takes numbers out of `formulas`, which the model satisfies. `unknowns` are constants, each with its value. Returns a
/// cube under which they have a solution, and if that is asked for, a term for each.
pub(crate) fn project_unknowns(
    cx: &mut Context,
    formulas: &[Term],
    unknowns: &[(Term, Term)],
    model: &Model,
    finds_terms: bool,
) -> Result<(Vec<Term>, Vec<Term>), Stopped> {
    let (terms, evaluator) = (&mut *cx.terms, &mut Evaluator::new());
    let constants = Vec::from_iter(unknowns.iter().map(|unknown| unknown.0));
    let variable = |(number, &constant): (u32, &Term)| terms.variable(number, terms.sort(constant));
    let variables = Vec::from_iter((0..).zip(&constants).map(variable));
    let forall = terms.forall(&variables, Term::TRUE, &[]);
    let witnesses = terms.witnesses(forall);
    for (&witness, &(_, value)) in witnesses.iter().zip(unknowns) {
        evaluator.preset(witness, value);
    }
    let conjunction = terms.and(formulas);
    let conjunction = terms.replace(conjunction, &constants, &witnesses);
    let (method, wanted) = match finds_terms {
        true => (Method::Terms, &witnesses[..]),
        false => (Method::VirtualSubstitution, &[][..]),
    };
    project(terms, &[conjunction], wanted, &mut Point { model, evaluator }, method, cx.limit)
}

//! The answer to `get-interpolants`: finds the formulas with nothing logged, and then proves each link.

use super::solver::Solver;
use crate::base::limit::Limit;
use crate::base::memory;
use crate::interpolate::{self, Outcome};
use crate::proof::{Context, Derived, Rule};
use crate::search::Engine;
use crate::term::{Op, Term};
use rustc_hash::FxHashSet;

/// A request for interpolants.
pub(crate) struct Partition {
    /// One or more.
    pub(crate) parts: Vec<Term>,
    /// Whether the live assertions that are in no part hold in all.
    pub(crate) has_background: bool,
}

/// Why there are no interpolants.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Lack {
    /// The search ended with a model. That is not certified, so no answer says it.
    NotRefuted,
    Unknown,
}

impl Solver {
    /// Finds an interpolant for each cut, and logs the answer with its certificate.
    pub(crate) fn interpolate(
        &mut self,
        partition: &Partition,
        limit: &Limit,
    ) -> Result<Vec<Term>, Lack> {
        let (mark, parts) = (self.terms.mark(), &partition.parts);
        let background = if partition.has_background { self.background(parts) } else { Vec::new() };
        let found = self.find_interpolants(&background, parts, limit).and_then(|interpolants| {
            let chain = [&[Term::TRUE], &interpolants[..], &[Term::FALSE]].concat();
            let links = chain.windows(2).zip(parts).map(|(ends, &part)| {
                let denials = [ends[0], part].into_iter().chain(background.iter().copied());
                let clause = [ends[1]].into_iter().chain(denials.map(|premise| !premise));
                self.prove_link(&Vec::from_iter(clause), limit)
            });
            Ok((interpolants, links.collect::<Option<Vec<_>>>().ok_or(Lack::Unknown)?))
        });
        match &found {
            Ok((_, links)) => self.proof.answer_interpolants(links),
            Err(_) => {
                self.proof.answer_unknown();
                self.forget_terms(mark);
                memory::give_back();
            }
        }
        found.map(|(interpolants, _)| interpolants)
    }

    /// The live assertions that are no part, nor a conjunct of one.
    fn background(&self, parts: &[Term]) -> Vec<Term> {
        let (mut listed, mut stack) = (FxHashSet::default(), parts.to_vec());
        while let Some(formula) = stack.pop() {
            if listed.insert(formula) && self.terms.op(formula) == Op::And && !formula.is_negated()
            {
                stack.extend(self.terms.args(formula));
            }
        }
        self.assertions().filter(|&formula| listed.insert(formula)).collect()
    }

    fn find_interpolants(
        &mut self,
        background: &[Term],
        parts: &[Term],
        limit: &Limit,
    ) -> Result<Vec<Term>, Lack> {
        let background = self.terms.and(background);
        match interpolate::answer(&mut self.terms, background, parts, limit) {
            Outcome::Interpolants(interpolants) => Ok(interpolants),
            Outcome::Satisfiable(_) => Err(Lack::NotRefuted),
            Outcome::Unknown => Err(Lack::Unknown),
        }
    }

    fn prove_link(&mut self, clause: &[Term], limit: &Limit) -> Option<Derived> {
        if !clause.iter().any(|&literal| self.terms.is_quantified(literal)) {
            let cx = &mut Context { terms: &mut self.terms, proof: &mut self.proof, limit };
            return Engine::prove(cx, clause);
        }
        let disjunction = self.terms.or(clause);
        let unit = self.prove_valid(disjunction, limit)?;
        Some(self.proof.step(&self.terms, clause, &[unit.id()], Rule::Gate(!disjunction, None)))
    }
}

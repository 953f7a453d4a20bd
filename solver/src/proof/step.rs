//! Step records. `docs/proof-format.md` says what each rule demands.

use super::batch::Inference;
use super::{ClauseId, Derived, Proof};
use crate::base::literal::Lit;
use crate::base::number::Int;
use crate::term::{Term, Terms};
use beleg_proof_format::{Axiom, Theory};

/// Why a clause holds. In a [`Proof::lemma`], the terms named here must have been introduced.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Rule<'a> {
    Resolve,
    Assume,
    Gate(Term, Option<u32>),
    /// The `gate` rule, on the positive literal of a variable that was added to a DIMACS problem.
    Added(Lit, Option<u32>),
    Table(&'a [Term]),
    Evaluate,
    /// The terms to merge, two by two.
    Congruence(&'a [Term]),
    NegativeCycle,
    Farkas(&'a [Int]),
    Trichotomy,
    Identity,
    Exchange(Theory, Theory),
    Axiom(Axiom, &'a [Term]),
    /// A clause, and the two constants to swap in it.
    Symmetry(ClauseId, &'a [Term; 2]),
    /// The terms whose bits are taken as they are.
    Blast(&'a [Term]),
    /// The sums that are taken as unknowns.
    Polynomial(&'a [Term]),
    /// A `forall`, then a term for each of its variables.
    Instantiate(&'a [Term]),
    Witness(Term),
    /// A valid clause; then constants, each followed by the term to put in for it.
    Substitute(ClauseId, &'a [Term]),
}

/// Which clauses get the negation of a hypothesis.
#[derive(Clone, Copy)]
pub(crate) enum Reach {
    /// Those of [`Proof::resolve`], by which the SAT core derives its own.
    Core,
    /// Every one that has an antecedent.
    All,
}

impl Rule<'_> {
    #[inline]
    fn inference(self) -> Inference {
        match self {
            Rule::Resolve => Inference::Resolve,
            Rule::Assume => Inference::Assume,
            Rule::Gate(_, index) | Rule::Added(_, index) => Inference::Gate(index),
            Rule::Table(_) => Inference::Table,
            Rule::Evaluate => Inference::Evaluate,
            Rule::Congruence(_) => Inference::Congruence,
            Rule::NegativeCycle => Inference::NegativeCycle,
            Rule::Farkas(_) => Inference::Farkas,
            Rule::Trichotomy => Inference::Trichotomy,
            Rule::Identity => Inference::Identity,
            Rule::Exchange(from, to) => Inference::Exchange(from, to),
            Rule::Axiom(schema, _) => Inference::Axiom(schema),
            Rule::Symmetry(..) => Inference::Symmetry,
            Rule::Blast(_) => Inference::Blast,
            Rule::Polynomial(_) => Inference::Polynomial,
            Rule::Instantiate(_) => Inference::Instantiate,
            Rule::Witness(_) => Inference::Witness,
            Rule::Substitute(..) => Inference::Substitute,
        }
    }

    fn terms(&self) -> &[Term] {
        match self {
            Rule::Gate(term, _) | Rule::Witness(term) => std::slice::from_ref(term),
            Rule::Instantiate(terms) | Rule::Substitute(_, terms) => terms,
            Rule::Table(terms) | Rule::Congruence(terms) | Rule::Axiom(_, terms) => terms,
            Rule::Blast(terms) | Rule::Polynomial(terms) => terms,
            Rule::Symmetry(_, constants) => *constants,
            _ => &[],
        }
    }
}

impl Proof {
    /// Derives `clause` by unit propagation over `antecedents`, in order, to a conflict.
    #[inline]
    pub(crate) fn resolve(&mut self, clause: &[Lit], antecedents: &[ClauseId]) -> Derived {
        if !self.enabled {
            return Derived::default();
        }
        self.set_clause(clause);
        if let Some((denial, Reach::Core)) = self.hypothesis {
            self.clause.push(denial);
        }
        self.write_step(antecedents, Rule::Resolve)
    }

    /// While there is a hypothesis, the clauses in its reach get its negation. So it can be treated as a fact,
    /// though it is none.
    pub(crate) fn set_hypothesis(&mut self, terms: &Terms, hypothesis: Option<(Term, Reach)>) {
        self.hypothesis = hypothesis.filter(|_| self.enabled).map(|(formula, reach)| {
            self.introduce(terms, formula);
            (self.reference(!formula), reach)
        });
    }

    /// Derives a clause over the literals of the SAT core.
    #[inline]
    pub(crate) fn lemma(
        &mut self,
        clause: &[Lit],
        antecedents: &[ClauseId],
        rule: Rule,
    ) -> Derived {
        if !self.enabled {
            return Derived::default();
        }
        self.set_clause(clause);
        self.write_step(antecedents, rule)
    }

    /// Derives a clause over terms.
    #[inline]
    pub(crate) fn step(
        &mut self,
        terms: &Terms,
        clause: &[Term],
        antecedents: &[ClauseId],
        rule: Rule,
    ) -> Derived {
        if !self.enabled {
            return Derived::default();
        }
        self.clause.clear();
        for &literal in clause {
            self.introduce(terms, literal);
            self.clause.push(self.reference(literal));
        }
        rule.terms().iter().for_each(|&term| self.introduce(terms, term));
        self.write_step(antecedents, rule)
    }

    /// Derives the unit clause `(= left right)`.
    #[inline]
    pub(crate) fn equation(
        &mut self,
        terms: &Terms,
        [left, right]: [Term; 2],
        antecedents: &[ClauseId],
        rule: Rule,
    ) -> Derived {
        if !self.enabled {
            return Derived::default();
        }
        let equation = self.write_equation(terms, left, right);
        self.clause.clear();
        self.clause.push(equation);
        rule.terms().iter().for_each(|&term| self.introduce(terms, term));
        self.write_step(antecedents, rule)
    }

    pub(super) fn set_clause(&mut self, clause: &[Lit]) {
        let reference = |lit: &Lit| self.var_refs[lit.var().index()] ^ u32::from(lit.is_negated());
        self.clause.clear();
        self.clause.extend(clause.iter().map(reference));
    }

    fn write_step(&mut self, antecedents: &[ClauseId], rule: Rule) -> Derived {
        let mut cited = std::mem::take(&mut self.antecedents);
        cited.clear();
        cited.extend(antecedents.iter().map(|&antecedent| self.cite(antecedent)));
        let mut numbers = std::mem::take(&mut self.details);
        numbers.clear();
        numbers.extend(rule.terms().iter().map(|&term| self.reference(term)));
        match rule {
            Rule::Symmetry(source, _) | Rule::Substitute(source, _) => cited.push(source.0),
            Rule::Added(gate, _) => numbers.push(self.var_refs[gate.var().index()]),
            Rule::Farkas(weights) => {
                numbers.extend(weights.iter().map(|it| self.output.batch.weight(it)))
            }
            _ => {}
        }
        if let Some((denial, Reach::All)) = self.hypothesis.filter(|_| !antecedents.is_empty()) {
            if let Rule::Farkas(_) = rule {
                numbers.insert(self.clause.len(), 0);
            }
            self.clause.push(denial);
        }
        let id = self.ids.allocate();
        self.output.write_step(id.0, rule.inference(), [&self.clause, &cited, &numbers]);
        (self.details, self.antecedents) = (numbers, cited);
        self.reclaim();
        self.ids.own(id)
    }
}

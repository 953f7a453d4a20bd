//! Step records. `docs/proof-format.md` says what each rule demands.

use super::names::integer;
use super::{ClauseId, Derived, Proof};
use crate::base::literal::Lit;
use crate::base::number::Int;
use crate::term::{Term, Terms};
use beleg_proof_format::{self as format, Axiom, Packed, Record, Step, Theory};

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

impl Rule<'_> {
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
        self.clause.extend(self.denied_hypothesis);
        self.write_step(antecedents, Rule::Resolve)
    }

    /// While there is a hypothesis, [`Self::resolve`] adds its negation to every clause. So the SAT core
    /// can treat it as a fact, though it is none.
    pub(crate) fn set_hypothesis(&mut self, terms: &Terms, hypothesis: Option<Term>) {
        self.denied_hypothesis = hypothesis.filter(|_| self.enabled).map(|hypothesis| {
            self.introduce(terms, hypothesis);
            self.reference(!hypothesis)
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
        let rule = match rule {
            Rule::Resolve => format::Rule::Resolve,
            Rule::Assume => format::Rule::Assume,
            Rule::Gate(_, index) => format::Rule::Gate(numbers[0], index),
            Rule::Added(gate, index) => {
                format::Rule::Gate(self.var_refs[gate.var().index()], index)
            }
            Rule::Table(_) => format::Rule::Table(Packed::default()),
            Rule::Blast(_) => format::Rule::Blast(Packed::default()),
            Rule::Polynomial(_) => format::Rule::Polynomial(Packed::default()),
            Rule::Instantiate(_) => format::Rule::Instantiate(Packed::default()),
            Rule::Witness(_) => format::Rule::Witness(numbers[0]),
            Rule::Substitute(source, _) => format::Rule::Substitute(source.0, Packed::default()),
            Rule::Evaluate => format::Rule::Evaluate,
            Rule::Congruence(_) => format::Rule::Congruence(Packed::default()),
            Rule::NegativeCycle => format::Rule::NegativeCycle,
            Rule::Farkas(weights) => {
                self.output.batch.push_weights(weights.iter().map(integer));
                numbers.push(weights.len() as u32);
                format::Rule::Farkas(Default::default())
            }
            Rule::Trichotomy => format::Rule::Trichotomy,
            Rule::Identity => format::Rule::Identity,
            Rule::Symmetry(source, _) => format::Rule::Symmetry(source.0, numbers[0], numbers[1]),
            Rule::Exchange(from, to) => format::Rule::Exchange(from, to),
            Rule::Axiom(schema, _) => format::Rule::Axiom(schema, Packed::default()),
        };
        let id = self.ids.allocate();
        let step =
            Step { id: id.0, clause: Packed::default(), antecedents: Packed::default(), rule };
        self.output.write(Record::Step(step), [&self.clause, &cited, &numbers]);
        (self.details, self.antecedents) = (numbers, cited);
        self.reclaim();
        self.ids.own(id)
    }
}

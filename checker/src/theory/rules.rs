//! Which theory checks which rule and axiom.

use super::bitvectors::{self, gates::gate};
use super::quantifiers::rules::{instantiate, read_lambda, substitute, witness};
use super::{arithmetic, arrays, datatypes, floats, polynomials::polynomial, symmetry};
use crate::base::{Result, ensure, reject};
use crate::clause::{Assertions, Clauses, Facts};
use crate::records::Records;
use crate::term::{Op, Term, Terms, Walk};
use beleg_proof_format::{Axiom, Rule};

/// What a rule or an answer can look at.
pub(crate) struct Context<'a> {
    pub terms: &'a mut Terms,
    pub records: &'a mut Records,
    pub clauses: &'a Clauses,
    pub assertions: &'a mut Assertions,
}

/// Caches and scratch space. Dropping them changes no verdict.
#[derive(Default)]
pub(crate) struct Rules {
    arithmetic: arithmetic::rules::Arithmetic,
    blaster: bitvectors::blast::Blaster,
    walk: Walk,
    symmetry: symmetry::Symmetry,
}

/// Whether a `gate` step with this first fact, and no index, is for a theory.
pub(crate) fn has_gate_rule(fact: Term, terms: &Terms) -> bool {
    matches!(terms.op(fact), Op::Gate(_))
}

impl Rules {
    #[inline]
    pub fn refute(&mut self, rule: &Rule, facts: &mut Facts, mut context: Context) -> Result {
        let Context { terms, records, .. } = &mut context;
        let walk = &mut self.walk;
        match *rule {
            Rule::Axiom(schema, ids) => self.axiom(facts, schema, records.list(ids, terms)?, terms),
            Rule::NegativeCycle => self.arithmetic.negative_cycle(&facts.list, terms),
            Rule::Farkas(ref weights) => self.arithmetic.farkas(&facts.list, weights, terms),
            Rule::Trichotomy => self.arithmetic.trichotomy(&facts.list, terms),
            Rule::Gate(literal, None) => gate(facts, records.literal(literal, terms)?, terms),
            Rule::Blast(named) => self.blaster.blast(facts, records.list(named, terms)?, terms),
            Rule::Polynomial(named) => polynomial(facts, records.list(named, terms)?, terms),
            Rule::Instantiate(list) => instantiate(facts, records.list(list, terms)?, walk, terms),
            Rule::Witness(forall) => witness(facts, records.literal(forall, terms)?, walk, terms),
            Rule::Substitute(source, pairs) => substitute(facts, (source, pairs), walk, context),
            Rule::Symmetry(source, a, b) => {
                let swap = [records.term(a, terms)?, records.term(b, terms)?];
                self.symmetry.refute(facts, source, swap, context)
            }
            _ => reject!("this rule is not supported"),
        }
    }

    /// For the `identity` rule.
    pub fn same_normal_form(&mut self, left: Term, right: Term, terms: &Terms) -> Result<bool> {
        self.arithmetic.same_normal_form(left, right, terms)
    }

    /// The first fact negates an instance of a schema, which holds in every model. One that is not listed here is
    /// written as text, under its own name.
    fn axiom(&mut self, facts: &Facts, schema: Axiom, list: &[Term], terms: &mut Terms) -> Result {
        let fact = facts.first()?;
        let formula = match (schema, list) {
            (Axiom::ReadWritten, &[a, i, v]) => arrays::axioms::read_written(terms, [a, i, v]),
            (Axiom::ReadOther, &[a, i, v, j]) => arrays::axioms::read_other(terms, [a, i, v, j]),
            (Axiom::ReadConstant, &[v, j]) => arrays::axioms::read_constant(terms, v, j),
            (Axiom::ReadPast, &[a, b, j]) => arrays::axioms::read_past(terms, [a, b, j]),
            (Axiom::ReadLambda, &[a, j]) => read_lambda(a, j, &mut self.walk, terms),
            (Axiom::WordComparison, &[p]) => bitvectors::conversions::comparison(terms, p),
            (Axiom::WordOperation, &[a]) => bitvectors::conversions::operation(terms, a),
            (Axiom::TwoShifts, &[s, k]) => bitvectors::axioms::two_shifts(terms, s, k),
            (Axiom::Selector, &[s]) => datatypes::axioms::selector(terms, s),
            (Axiom::Tester, &[t]) => datatypes::axioms::tester(terms, t),
            (Axiom::Exhaustive, &[x]) => datatypes::axioms::exhaustive(terms, x),
            (Axiom::Reconstruct, &[t]) => datatypes::axioms::reconstruct(terms, t),
            (Axiom::Float, &[t]) => floats::operators::axiom(terms, t),
            (Axiom::Acyclic, path) => datatypes::axioms::acyclic(terms, path),
            _ => super::schema::instantiate(&format!("{schema:?}"), list, terms),
        }?;
        ensure!(fact == !formula, "the instance of the schema is {}", terms.show(formula));
        Ok(())
    }
}

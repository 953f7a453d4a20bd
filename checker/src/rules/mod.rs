//! The rules. Each is given facts, and succeeds only if no model makes all of them true.
//!
//! A new theory adds a file of rules and their arms in [`Smt::refute`].

mod arithmetic;
mod axioms;
mod bitvector;
mod boolean;
mod circuits;
mod congruence;
mod linear;
mod polynomial;
mod quantifiers;
mod symmetry;

use crate::assertions::Assertions;
use crate::clauses::Clauses;
use crate::error::{Result, ensure, reject};
use crate::facts::Facts;
use crate::model::{Evaluator, Value};
use crate::smt::Smt;
use crate::terms::{BOOL, Op, Term, Terms};
use beleg_proof_format::Rule;

/// How deep `blast` and `polynomial` look.
const DEPTH_LIMIT: usize = 1 << 9;

/// The caches and scratch space of the rules.
#[derive(Default)]
pub(crate) struct Rules {
    table: boolean::Table,
    classes: congruence::Classes,
    blaster: bitvector::Blaster,
    arithmetic: arithmetic::Arithmetic,
    symmetry: symmetry::Symmetry,
    quantifiers: quantifiers::Quantifiers,
    /// It never gets a model.
    evaluator: Evaluator,
}

impl Smt {
    pub fn refute(&mut self, rule: &Rule, facts: &mut Facts, clauses: &Clauses) -> Result {
        let Smt { terms, records, rules, script, .. } = self;
        let (assertions, all) = (&mut script.assertions, &facts.list);
        match *rule {
            Rule::Assume => assume(facts, terms, assertions),
            Rule::Gate(literal, None) if matches!(terms.op(facts.first()?), Op::Gate(_)) => {
                boolean::circuit_gate(facts, records.literal(literal, terms)?, terms)
            }
            Rule::Gate(gate, index) => {
                boolean::gate(facts, records.literal(gate, terms)?, index, terms)
            }
            Rule::Table(named) => rules.table.refute(all, records.list(named, terms)?, terms),
            Rule::Evaluate => rules.evaluate(facts.first()?, terms),
            Rule::Congruence(pairs) => {
                rules.classes.congruence(all, records.list(pairs, terms)?, terms)
            }
            Rule::NegativeCycle => rules.arithmetic.negative_cycle(all, terms),
            Rule::Farkas(ref weights) => rules.arithmetic.farkas(all, weights, terms),
            Rule::Trichotomy => rules.arithmetic.trichotomy(all, terms),
            Rule::Identity => rules.identity(facts.first()?, terms),
            Rule::Axiom(schema, instance) => {
                axioms::axiom(facts.first()?, schema, records.list(instance, terms)?, terms)
            }
            Rule::Blast(named) => rules.blaster.blast(facts, records.list(named, terms)?, terms),
            Rule::Polynomial(named) => {
                polynomial::polynomial(facts.first()?, records.list(named, terms)?, terms)
            }
            Rule::Symmetry(source, a, b) => {
                let swap = [records.term(a, terms)?, records.term(b, terms)?];
                let (source, scope) = clauses.get(source)?;
                let (formulas, deepest) = assertions.assume_all();
                facts.scope = facts.scope.max(scope).max(deepest);
                rules.symmetry.test(terms.apply(Op::And, &formulas)?, swap, terms)?;
                symmetry::permute(facts, source, swap, terms)
            }
            Rule::Instantiate(list) => {
                rules.quantifiers.instantiate(facts, records.list(list, terms)?, terms)
            }
            Rule::Witness(forall) => {
                rules.quantifiers.witness(facts, records.literal(forall, terms)?, terms)
            }
            Rule::Substitute(source, pairs) => {
                let (source, pairs) = (clauses.valid(source)?, records.list(pairs, terms)?);
                rules.quantifiers.substitute(facts, source, pairs, terms)
            }
            Rule::Resolve | Rule::Exchange(..) => reject!("the antecedents end in no conflict"),
            _ => reject!("this rule is not supported"),
        }
    }
}

impl Rules {
    /// The fact is false with no model. What has a value then has that value in every model.
    fn evaluate(&mut self, fact: Term, terms: &Terms) -> Result {
        match self.evaluator.evaluate(fact, terms)? {
            Value::Bool(false) => Ok(()),
            Value::Missing(culprit) => reject!("{} has no value", terms.show(culprit)),
            _ => reject!("{} is true", terms.show(fact)),
        }
    }

    /// The fact denies an equation whose sides have one normal form, and so one value.
    fn identity(&mut self, fact: Term, terms: &Terms) -> Result {
        let (left, right) = denied_equation(fact, terms)?;
        let (positive, matching) = (left.positive(), right.negated_if(left.is_negated()));
        let same = if terms.sort(left) != BOOL {
            self.arithmetic.same_sum(left, right, terms)?
        } else if terms.op(left) == Op::And {
            boolean::same_conjuncts(positive, matching, terms)
        } else {
            self.arithmetic.same_constraint(left, right, terms)?
        };
        ensure!(same, "{} and {} differ in normal form", terms.show(left), terms.show(right));
        Ok(())
    }
}

/// The first fact negates a live assertion. The clause then lives no longer than that does.
fn assume(facts: &mut Facts, terms: &Terms, assertions: &mut Assertions) -> Result {
    let formula = !facts.first()?;
    let Some(scope) = assertions.assume(formula) else {
        reject!("{} is not a live assertion", terms.show(formula));
    };
    facts.scope = facts.scope.max(scope);
    Ok(())
}

fn denied_equation(fact: Term, terms: &Terms) -> Result<(Term, Term)> {
    terms.as_equation(!fact).ok_or_else(|| format!("{} denies no equation", terms.show(fact)))
}

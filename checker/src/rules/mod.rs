//! The rules about Booleans and equality. The others stand with their theories.
//!
//! Each rule is given facts, and succeeds only if no model makes all of them true.

mod boolean;
mod congruence;

use crate::base::{Result, ensure, reject};
use crate::clause::{Assertions, Facts};
use crate::model::Evaluator;
use crate::term::{Op, Term, Terms};
use crate::theory::rules::{self as theories, Context};
use crate::theory::values::Value;
use beleg_proof_format::Rule;

/// Between two checks, the caches are dropped if there are this many terms more than the last time.
/// Most of what they hold is then about scopes that have ended.
const TERMS_PER_SWEEP: usize = 1 << 17;

/// The scratch space and caches of the rules.
#[derive(Default)]
pub(crate) struct Rules {
    table: boolean::Table,
    classes: congruence::Classes,
    /// It never gets a model.
    evaluator: Evaluator,
    theories: theories::Rules,
    /// The count of terms when the caches were last dropped.
    swept_at: usize,
}

impl Rules {
    pub fn refute(&mut self, rule: &Rule, facts: &mut Facts, mut context: Context) -> Result {
        let Context { terms, records, assertions, .. } = &mut context;
        match *rule {
            Rule::Resolve | Rule::Exchange(..) => reject!("the antecedents end in no conflict"),
            Rule::Assume => assume(facts, terms, assertions),
            Rule::Gate(gate, index)
                if index.is_some() || !theories::has_gate_rule(facts.first()?, terms) =>
            {
                boolean::gate(facts, records.literal(gate, terms)?, index, terms)
            }
            Rule::Table(named) => {
                self.table.refute(&facts.list, records.list(named, terms)?, terms)
            }
            Rule::Evaluate => self.evaluate(facts.first()?, terms),
            Rule::Congruence(pairs) => {
                self.classes.congruence(&facts.list, records.list(pairs, terms)?, terms)
            }
            Rule::Identity => self.identity(facts.first()?, terms),
            _ => self.theories.refute(rule, facts, context),
        }
    }

    /// Keeps the memory of the caches from following the whole history of a script.
    pub fn sweep(&mut self, terms: &Terms) {
        if terms.count() > self.swept_at + TERMS_PER_SWEEP {
            self.evaluator = Evaluator::default();
            self.theories = theories::Rules::default();
            self.swept_at = terms.count();
        }
    }

    /// The fact is false with no model. What has a value then has that value in every model.
    fn evaluate(&mut self, fact: Term, terms: &mut Terms) -> Result {
        match self.evaluator.evaluate(fact, terms)? {
            Value::Bool(false) => Ok(()),
            Value::Missing(culprit) => reject!("{} has no value", terms.show(culprit)),
            _ => reject!("{} is true", terms.show(fact)),
        }
    }

    /// The fact denies an equation whose sides have one normal form, and so one value.
    fn identity(&mut self, fact: Term, terms: &Terms) -> Result {
        let (left, right) = terms.denied_equation(fact)?;
        let same = if terms.op(left) == Op::And {
            boolean::same_conjuncts(left.positive(), right.negated_if(left.is_negated()), terms)
        } else {
            self.theories.same_normal_form(left, right, terms)?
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

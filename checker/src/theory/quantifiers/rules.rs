//! The rules `instantiate`, `witness` and `substitute`, and the axiom of `lambda`.
//!
//! Any model extends to the witnesses: where a closed `forall` is false, let them be a counterexample.

use super::sorts::as_forall;
use super::substitution::replace;
use crate::base::arena::narrow;
use crate::base::error::{Result, ensure, reject};
use crate::clause::Facts;
use crate::term::{Op, Term, Terms, Walk};

#[derive(Default)]
pub(crate) struct Quantifiers {
    walk: Walk,
}

impl Quantifiers {
    /// The `forall` that heads `list` is a fact, yet its body is false for the terms that follow.
    pub fn instantiate(&mut self, facts: &Facts, list: &[Term], terms: &mut Terms) -> Result {
        let (&forall, values) = list.split_first().ok_or("no formula is named")?;
        let instance = self.instance(forall, values, terms)?;
        facts.demand(forall, terms)?;
        facts.demand(!instance, terms)
    }

    /// The `forall` is false, yet its body holds for its witnesses.
    pub fn witness(&mut self, facts: &Facts, forall: Term, terms: &mut Terms) -> Result {
        let count = narrow(terms.arguments(forall).len().saturating_sub(1))?;
        let witnesses = (0..count).map(|position| terms.apply(Op::Witness(position), &[forall]));
        let witnesses: Vec<Term> = witnesses.collect::<Result<_>>()?;
        let instance = self.instance(forall, &witnesses, terms)?;
        facts.demand(!forall, terms)?;
        facts.demand(instance, terms)
    }

    fn instance(&mut self, forall: Term, values: &[Term], terms: &mut Terms) -> Result<Term> {
        let Some((variables, body)) = as_forall(forall, terms) else {
            reject!("{} is not a closed `forall`", terms.show(forall));
        };
        ensure!(variables.len() == values.len(), "there must be a term for each variable");
        let pairs: Vec<[Term; 2]> = variables.iter().zip(values).map(|(&x, &t)| [x, t]).collect();
        self.close(body, &pairs, terms)
    }

    /// `(= (select (lambda i t) j) t')`, where `t'` is `t` with `j` for `i`.
    pub fn read_lambda(&mut self, terms: &mut Terms, lambda: Term, j: Term) -> Result<Term> {
        let (Op::Lambda, &[i, body]) = terms.view(lambda) else {
            reject!("{} is not a `lambda`", terms.show(lambda));
        };
        let sides = [terms.apply(Op::Select, &[lambda, j])?, self.close(body, &[[i, j]], terms)?];
        terms.apply(Op::Equal, &sides)
    }

    /// The result is closed, so no binder inside has kept a variable from its term.
    fn close(&mut self, body: Term, pairs: &[[Term; 2]], terms: &mut Terms) -> Result<Term> {
        let instance = replace(body, pairs, terms, &mut self.walk)?;
        ensure!(!terms.is_open(instance), "{} has a free variable", terms.show(instance));
        Ok(instance)
    }

    /// The facts falsify the image of the `valid` clause. It holds whatever the constants mean, so also
    /// if they mean what the terms do.
    pub fn substitute(
        &mut self,
        facts: &Facts,
        valid: &[Term],
        list: &[Term],
        terms: &mut Terms,
    ) -> Result {
        let (pairs, odd) = list.as_chunks();
        let is_constant = |&[it, _]: &[Term; 2]| {
            matches!(terms.view(it), (Op::Apply(_) | Op::Placeholder(_), [])) && !it.is_negated()
        };
        ensure!(odd.is_empty() && pairs.iter().all(is_constant), "only constants can be replaced");
        for &literal in valid {
            let image = replace(literal, pairs, terms, &mut self.walk)?;
            facts.demand(!image, terms)?;
        }
        Ok(())
    }
}

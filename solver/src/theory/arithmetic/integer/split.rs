//! The one shape that every cut and every divisibility conflict has, and its proof.
//!
//! An integer form is at most `k` or at least `k + 1`. In each case a `farkas` step refutes some asserted
//! bounds, together with the denial of the conclusion if there is one. The atom of the split occurs in
//! the proof only.

use super::form::Form;
use super::{Outcome, State};
use crate::base::number::{Int, Rational};
use crate::proof::{Context, Derived, Rule};
use crate::term::{Relation, Term};
use crate::theory::arithmetic::atoms::{BoundId, VarId};
use crate::theory::arithmetic::side::Side;

pub(super) struct Split {
    /// Over integer unknowns, with integer coefficients.
    pub(super) form: Form,
    pub(super) at_most: Int,
    /// Asserted bounds, each with its weight in the lower case and in the upper one. The split has weight 1.
    pub(super) premises: Vec<(BoundId, [Rational; 2])>,
    pub(super) conclusion: Option<Conclusion>,
}

/// `form <= bound` over the unknowns, with the weights of its denial.
pub(super) struct Conclusion {
    pub(super) form: Form,
    pub(super) bound: Rational,
    pub(super) weights: [Rational; 2],
}

impl State<'_> {
    /// Trades the whole multiples in `sum` for a change of the split's `form`, which equals it. Returns the
    /// rest of the sum, whose bounds are all that a proof needs, and the value of the part that went.
    pub(super) fn shed_multiples(&self, form: &mut Form, sum: &Form) -> (Form, Int) {
        let is_whole = |var: VarId| {
            self.atoms.is_integral(var) && sum.coefficient(var).is_some_and(Rational::is_integer)
        };
        let whole = sum.part(is_whole);
        *form = form.plus(&Rational::from(-1), &whole.expanded(self.atoms));
        (sum.part(|var| !is_whole(var)), self.value(&whole).numerator())
    }

    /// The split that refutes an integer `form`, which equals a `sum` that its bounds keep off the integers.
    pub(super) fn between_integers(&self, mut form: Form, sum: &Form) -> Split {
        let (rest, _) = self.shed_multiples(&mut form, sum);
        Split {
            form,
            at_most: self.value(&rest).floor(),
            premises: self.confine(&rest),
            conclusion: None,
        }
    }

    /// The premises that keep `sum`, a form over bounded variables, above a split and below it.
    pub(super) fn confine(&self, sum: &Form) -> Vec<(BoundId, [Rational; 2])> {
        let mut premises = Vec::with_capacity(2 * sum.len());
        for (var, factor) in sum.iter() {
            let bounds = self.simplex.bounds(*var).map(|bound| bound.expect("it is bounded"));
            let least = Side::Lower.opposite_if(factor.is_negative());
            premises.push((bounds[least], [factor.abs(), Rational::ZERO]));
            premises.push((bounds[least.opposite()], [Rational::ZERO, factor.abs()]));
        }
        premises
    }

    /// Proves a split that has no conclusion.
    pub(super) fn conflict(&self, cx: &mut Context, split: &Split) -> Outcome {
        let clause = split.premises.iter().map(|premise| !self.atoms[premise.0].lit).collect();
        Outcome::Conflict(clause, self.prove(cx, split).1)
    }

    /// Proves splits that have conclusions, if there are any.
    pub(super) fn cuts(
        &self,
        cx: &mut Context,
        splits: impl Iterator<Item = Split>,
    ) -> Option<Outcome> {
        let cuts: Vec<_> = splits.map(|split| self.prove(cx, &split)).collect();
        (!cuts.is_empty()).then_some(Outcome::Cuts(cuts))
    }

    /// The clause of the negated premises and then the conclusion.
    fn prove(&self, cx: &mut Context, split: &Split) -> (Vec<Term>, Derived) {
        let mut literal = |form: &Form, bound: &Rational| {
            form.literal(cx.terms, self.atoms, Relation::LessEqual, bound)
        };
        let lower_case = literal(&split.form, &split.at_most.clone().into());
        let mut clause: Vec<Term> =
            split.premises.iter().map(|premise| !self.atoms[premise.0].term).collect();
        clause.extend(split.conclusion.iter().map(|cut| literal(&cut.form, &cut.bound)));
        if !cx.proof.is_enabled() {
            return (clause, Derived::default());
        }
        let weights = |case: usize| {
            let premises = split.premises.iter().map(|premise| premise.1[case].clone());
            let conclusion =
                split.conclusion.iter().map(|cut| &cut.weights[case] * &cut.form.content());
            whole_weights(premises.chain(conclusion).chain([split.form.content()]).collect())
        };
        let cases =
            [(!lower_case, weights(0)), (lower_case, weights(1))].map(|(escape, weights)| {
                clause.push(escape);
                let derived = cx.step(&clause, &[], Rule::Farkas(&weights));
                clause.pop();
                derived
            });
        let derived = cx.conclude(&clause, &cases, Rule::Resolve);
        (clause, derived)
    }
}

/// Coprime integers in the same proportion.
pub(super) fn whole_weights(weights: Vec<Rational>) -> Vec<Int> {
    let scale = weights.iter().fold(Rational::ZERO, |gcd, weight| gcd.gcd(weight)).inverse();
    weights.into_iter().map(|weight| (weight * &scale).numerator()).collect()
}

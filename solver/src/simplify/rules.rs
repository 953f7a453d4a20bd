//! What the rewriter asks of a theory. A rule looks at one node, and returns an equal term with its proof.

use super::Forms;
use crate::proof::{Context, Derived, Fact, Rule};
use crate::term::{Term, Terms};

/// The outcome of a rule.
pub(crate) struct Rewrite {
    pub(crate) result: Term,
    /// A unit clause from which congruence merges the term with `result`: their equation, or the literal
    /// itself where `result` is `true` or `false`.
    pub(crate) equation: Derived,
}

impl Rewrite {
    /// Nothing, if `result` is the term itself.
    pub(crate) fn by(cx: &mut Context, term: Term, result: Term, rule: Rule) -> Option<Rewrite> {
        (result != term)
            .then(|| Rewrite { result, equation: cx.equation([term, result], &[], rule) })
    }
}

/// A constant, and what a fact makes it equal to.
pub(crate) struct Solution {
    pub(crate) constant: Term,
    pub(crate) value: Rewrite,
}

/// The rules of one theory, or of all. Each method passes over the terms of other theories.
pub(crate) trait Rules: Default {
    /// Rewrites from the top, before the arguments are normal, what would be quadratic from below.
    fn flatten(&mut self, _: &mut Context, _: &Forms, _term: Term) -> Option<Rewrite> {
        None
    }

    /// Applies one rule to a term whose arguments are normal. `All` are the rules of all theories.
    fn simplify<All: Rules>(
        &mut self,
        cx: &mut Context,
        forms: &mut Forms,
        term: Term,
    ) -> Option<Rewrite>;

    /// Solves a fact for a constant that `is_solvable` accepts, where that is not one of its sides.
    fn isolate(
        _: &mut Context,
        _: &Fact,
        _is_solvable: &impl Fn(&Terms, Term) -> bool,
    ) -> Option<Solution> {
        None
    }

    /// Whether a normal term is too large to take the place of a constant.
    fn is_unwieldy(_: &Terms, _value: Term) -> bool {
        false
    }

    /// The unit clause that denies the equation of two normal terms, if they plainly differ.
    fn prove_different(_: &mut Context, _sides: [Term; 2]) -> Option<Derived> {
        None
    }
}

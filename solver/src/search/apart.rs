//! Formulas that are asserted side by side, with none put into another. Interpolation needs that.

use super::Engine;
use crate::proof::Context;
use crate::simplify::assume;
use crate::term::Term;

impl Engine {
    /// Asserts `formula` in the outermost scope, and solves none of its equations. Returns its normal facts.
    pub(crate) fn assert_apart(&mut self, cx: &mut Context, formula: Term) -> Vec<Term> {
        let facts = assume(cx, &[formula]);
        let facts = self.rewriter.prepare_apart(cx, facts);
        let formulas = facts.iter().map(|fact| fact.formula).collect();
        self.scopes[0].facts.extend(facts);
        formulas
    }
}

//! The clauses of an `ite` that is no formula: it equals the branch that its conditions choose.

use super::Encoder;
use crate::proof::{Context, Rule};
use crate::term::{Op, Term};

/// Nested `ite`s are read as one switch down to this depth; below it, they are unknowns of their own.
const DEEPEST_SWITCH: usize = 8;

impl Encoder {
    pub(super) fn define_switch(&mut self, cx: &mut Context, switch: Term) {
        self.define_cases(cx, switch, switch, &mut Vec::new(), &mut Vec::new());
    }

    /// Says that `switch` equals each leaf below `ite` under the conditions that lead to it. `escapes`
    /// are the negated conditions so far, and `merges` the steps from `switch` down to `ite`.
    fn define_cases(
        &mut self,
        cx: &mut Context,
        switch: Term,
        ite: Term,
        escapes: &mut Vec<Term>,
        merges: &mut Vec<Term>,
    ) {
        let [condition, then, otherwise] = cx.terms.operands(ite);
        for (case, branch) in [(condition, then), (!condition, otherwise)] {
            escapes.push(!case);
            merges.extend([ite, branch]);
            let is_nested = cx.terms.op(branch) == Op::Ite && self.occurrences.is_single(branch);
            if is_nested && escapes.len() < DEEPEST_SWITCH {
                self.define_cases(cx, switch, branch, escapes, merges);
            } else {
                escapes.push(cx.terms.oriented_equal(switch, branch));
                let derived = cx.step(escapes, &[], Rule::Congruence(merges));
                self.add_valid(cx, escapes, derived);
                escapes.pop();
            }
            merges.truncate(merges.len() - 2);
            escapes.pop();
        }
    }
}

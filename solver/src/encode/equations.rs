//! Who has an equation: the equality graph, the theory of its sort, or both.
//!
//! One that both have is *shared*, and each propagates it to the other.

use super::Encoder;
use crate::proof::Context;
use crate::term::Term;

impl Encoder {
    pub(crate) fn is_in_graph(&self, equation: Term) -> bool {
        self.statuses[equation].is_in_graph
    }

    /// Whether the theory of its sort has the equation.
    pub(crate) fn is_interpreted(&self, equation: Term) -> bool {
        self.statuses[equation].is_interpreted
    }

    pub(crate) fn give_to_graph(&mut self, cx: &mut Context, equation: Term) {
        if std::mem::replace(&mut self.statuses[equation].is_in_graph, true) {
            return;
        }
        let sides = cx.terms.operands(equation).map(|side| self.graph.add_term(cx, side));
        let lit = self.frozen_literal(cx, equation);
        self.graph.add_equation(sides, lit, self.statuses[equation].is_interpreted);
    }

    /// Each literal of the equation that is needed becomes a task again.
    pub(crate) fn give_to_theory(&mut self, equation: Term) {
        if std::mem::replace(&mut self.statuses[equation].is_interpreted, true) {
            return;
        }
        for literal in [equation, !equation] {
            self.work.undefined.extend(self.is_needed(literal).then_some(literal));
        }
        self.existing_literal(equation).into_iter().for_each(|lit| self.graph.share(lit));
    }

    /// Makes a literal that is needed a task again.
    pub(crate) fn redefine(&mut self, literal: Term) {
        debug_assert!(self.is_needed(literal));
        self.work.undefined.push(literal);
    }
}

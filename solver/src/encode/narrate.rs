//! Tells a trace how the atoms are purified, and which equations the theories come to share.
//!
//! The solver needs no names for shared terms. The trace gives them some, as the textbooks do.

use super::Encoder;
use crate::base::procedure::Combination;
use crate::term::{Op, Term, Terms};

#[derive(Default)]
pub(super) struct Purification {
    /// The atoms of the variables before this one are told.
    told: usize,
    /// The term that `w1`, `w2` and so on stand for.
    named: Vec<Term>,
}

impl Encoder {
    /// Tells each new atom of the problem to its theory, with a name for each term of the other.
    pub(crate) fn tell_parts(&mut self, terms: &Terms) {
        let (trace, Purification { told, named }) =
            (&self.sat.narrator.trace, &mut self.purification);
        let atoms = self.var_terms[std::mem::replace(told, self.var_terms.len())..].iter().copied();
        for atom in atoms.filter(|&atom| self.occurrences.contains(atom)) {
            let status = self.statuses[atom];
            let is_equation =
                status.is_in_graph || terms.is_application(atom) || terms.op(atom) == Op::Distinct;
            let is_arithmetic =
                terms.op(atom) == Op::LessEqual || status.is_interpreted && !status.is_in_graph;
            if !is_arithmetic && !is_equation
                || terms.args(atom).iter().any(|&arg| terms.is_word(arg))
            {
                continue;
            }
            let mut pending = vec![(String::new(), atom, is_arithmetic)];
            while let Some((prefix, term, is_arithmetic)) = pending.pop() {
                let mut alias = |arg: Term| {
                    let is_number =
                        terms.is_linear_operation(arg) || terms.as_numeral(arg).is_some();
                    (if is_arithmetic { terms.is_application(arg) } else { is_number }).then(|| {
                        let position =
                            named.iter().position(|&it| it == arg).unwrap_or_else(|| {
                                named.push(arg);
                                pending.push((
                                    format!("w{} := ", named.len()),
                                    arg,
                                    !is_arithmetic,
                                ));
                                named.len() - 1
                            });
                        format!("w{}", position + 1)
                    })
                };
                let text = trace.show_with(terms, term, &mut alias);
                trace.step("Purify", || {
                    format!(
                        "{}: {prefix}{text}",
                        if is_arithmetic { "arithmetic" } else { "equality" }
                    )
                });
            }
        }
    }

    /// `literal` is an equation that is about to be shared, with the sign to try first.
    pub(crate) fn tell_sharing(&mut self, terms: &Terms, literal: Term, combination: Combination) {
        let (graph, narrator) = (&self.graph, &mut self.sat.narrator);
        let [a, b] =
            terms.operands(literal).map(|side| graph.node(side).map(|node| graph.root(node)));
        let reason = match combination {
            _ if a == b => "congruence closure has it",
            Combination::Guess => "to be guessed",
            Combination::Propagate if literal.is_negated() => "implied, if its negation fails",
            _ => "a model suggests it",
        };
        narrator.trace.step("Share", || {
            format!("{}  {reason}", narrator.trace.show(terms, literal.positive()))
        });
        narrator.shared.extend(self.statuses[literal].var);
    }
}

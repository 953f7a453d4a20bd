//! The clauses of Boolean connectives and of `distinct`.

use super::{Clausifier, Premise};
use crate::proof::{Context, Rule};
use crate::term::{Op, Sort, Term, Terms};

/// Up to this many arguments, a `distinct` is cheaper as its disequalities.
const SHORT_DISTINCT: usize = 3;

pub(super) fn is_gate(terms: &Terms, formula: Term) -> bool {
    match terms.op(formula) {
        Op::And | Op::Ite => true,
        Op::Equal => terms.sort(terms.args(formula)[0]) == Sort::BOOL,
        _ => false,
    }
}

impl Clausifier {
    pub(super) fn encode_gate(&mut self, cx: &mut Context, literal: Term, premise: Premise) {
        let (gate, negated) = (literal.positive(), literal.is_negated());
        let clauses = match (cx.terms.op(gate), cx.terms.args(gate)) {
            (Op::Equal, &[a, b]) => [[!a, b.negate_if(negated)], [a, (!b).negate_if(negated)]],
            (Op::Ite, &[c, a, b]) => [[!c, a.negate_if(negated)], [c, b.negate_if(negated)]],
            _ => return self.encode_conjunction(cx, literal, premise),
        };
        let (columns, count) = cx.terms.table_columns(gate);
        for clause in clauses {
            self.emit(cx, literal, premise, &clause, Rule::Table(&columns[..count]));
        }
    }

    fn encode_conjunction(&mut self, cx: &mut Context, literal: Term, premise: Premise) {
        let gate = literal.positive();
        if literal == gate {
            for position in 0..cx.terms.args(gate).len() {
                let conjunct = cx.terms.args(gate)[position];
                self.emit(
                    cx,
                    literal,
                    premise,
                    &[conjunct],
                    Rule::Gate(gate, Some(position as u32)),
                );
            }
            return;
        }
        let mut clause = std::mem::take(&mut self.clause);
        clause.clear();
        clause.extend(cx.terms.args(gate).iter().map(|&conjunct| !conjunct));
        self.emit(cx, literal, premise, &clause, Rule::Gate(gate, None));
        self.clause = clause;
    }

    pub(super) fn define_distinct(&mut self, cx: &mut Context, literal: Term) {
        let args = cx.terms.args(literal).to_vec();
        let pairs = (0..args.len()).flat_map(|i| (i + 1..args.len()).map(move |j| (i, j)));
        let graph = &mut self.theories.equality;
        if literal.is_negated() {
            let equations: Vec<Term> =
                pairs.map(|(i, j)| cx.terms.equal(args[i], args[j])).collect();
            self.emit(cx, literal, Premise::Definition, &equations, Rule::Gate(!literal, None));
        } else if args.len() > SHORT_DISTINCT && graph.has_room_for_distinct() {
            let members = args.iter().map(|&arg| graph.add_term(cx, arg)).collect();
            self.has_arithmetic_functions |= cx.terms.sort(args[0]).is_arithmetic();
            let lit = self.literal(cx, literal);
            self.sat.freeze(lit.var());
            self.theories.equality.add_distinct(members, lit);
        } else {
            for (i, j) in pairs {
                let equation = cx.terms.oriented_equal(args[i], args[j]);
                self.emit(cx, literal, Premise::Definition, &[!equation], Rule::Congruence(&[]));
            }
        }
    }
}

//! The clauses of Boolean connectives and of `distinct`.

use super::{Encoder, Premise};
use crate::base::limit::Stopped;
use crate::proof::{Context, Rule};
use crate::term::{Op, Sort, Term, Terms};

/// Up to this many arguments, a `distinct` is cheaper as its disequalities.
const SHORT_DISTINCT: usize = 3;

pub(super) fn is_connective(terms: &Terms, formula: Term) -> bool {
    match terms.op(formula) {
        Op::And | Op::Ite => true,
        Op::Equal => terms.sort(terms.args(formula)[0]) == Sort::BOOL,
        _ => false,
    }
}

impl Encoder {
    pub(super) fn encode_connective(&mut self, cx: &mut Context, literal: Term, premise: Premise) {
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

    pub(super) fn define_distinct(
        &mut self,
        cx: &mut Context,
        literal: Term,
    ) -> Result<(), Stopped> {
        let args = cx.terms.args(literal).to_vec();
        let pairs = (0..args.len()).flat_map(|i| (i + 1..args.len()).map(move |j| (i, j)));
        let limit = cx.limit;
        let pairs = pairs.map(|(i, j)| limit.spend(1).map(|()| (args[i], args[j])));
        if literal.is_negated() {
            let equations = pairs.map(|pair| pair.map(|(a, b)| cx.terms.equal(a, b)));
            let equations: Vec<Term> = equations.collect::<Result<_, _>>()?;
            for &equation in &equations {
                cx.limit.spend(1)?;
                self.require(cx, equation);
            }
            self.imply(cx, literal, &equations, Rule::Gate(!literal, None));
        } else if args.len() > SHORT_DISTINCT && self.graph.has_room_for_distinct() {
            let members = args.iter().map(|&arg| self.graph.add_term(cx, arg)).collect();
            let lit = self.frozen_literal(cx, literal);
            self.graph.add_distinct(members, lit);
        } else {
            for pair in pairs {
                let (a, b) = pair?;
                let equation = cx.terms.oriented_equal(a, b);
                self.imply(cx, literal, &[!equation], Rule::Congruence(&[]));
            }
        }
        Ok(())
    }
}

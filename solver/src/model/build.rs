//! Puts a model together from the SAT core's assignment and the theories' values.

use super::{Evaluator, Model};
use crate::base::number::Rational;
use crate::egraph::{Egraph, NodeId};
use crate::encode::Encoder;
use crate::term::{Op, Table, Term, Terms, first_value};
use crate::theory::{Theories, Valuation};
use rustc_hash::FxHashMap;

impl Model {
    /// The model of a full assignment that passed the final check.
    pub(crate) fn of_search(
        terms: &mut Terms,
        encoder: &Encoder,
        theories: &mut Theories,
        valuation: &mut Valuation,
    ) -> Model {
        let mut model = Model::over(valuation.domains().clone());
        for (index, &term) in encoder.var_terms().iter().enumerate() {
            if terms.is_constant(term) {
                let value = encoder.sat.model_value(crate::sat::Var(index as u32).positive());
                model.set_constant(terms, term, value.into());
            }
        }
        for (constant, value) in theories.constants(terms, encoder) {
            model.set_constant(terms, constant, value);
        }
        let graph = &encoder.graph;
        model.add_functions(terms, graph, |terms, node| {
            valuation.value(terms, graph, theories, node)
        });
        model
    }

    /// The model in which each of these constants has the value beside it.
    pub(crate) fn of_constants(terms: &Terms, constants: &[(Term, Term)]) -> Model {
        let mut model = Model::default();
        constants.iter().for_each(|&(constant, value)| model.set_constant(terms, constant, value));
        model
    }

    /// Gives each solved constant the value of its definition, which holds none of them.
    pub(crate) fn add_solved(
        &mut self,
        terms: &mut Terms,
        evaluator: &mut Evaluator,
        solved: impl Iterator<Item = (Term, Term)>,
    ) {
        for (constant, definition) in solved {
            let value = evaluator.value(terms, self, definition);
            self.set_constant(terms, constant, value);
        }
    }

    fn set_constant(&mut self, terms: &Terms, constant: Term, value: Term) {
        self.tables
            .insert(terms.op(constant), Table { rows: FxHashMap::default(), default: value });
    }

    fn add_functions(
        &mut self,
        terms: &mut Terms,
        graph: &Egraph,
        mut value_of: impl FnMut(&mut Terms, NodeId) -> Term,
    ) {
        for node in graph.nodes() {
            if terms.is_constant(graph.term(node)) && !graph.term(node).is_negated() {
                let value = value_of(terms, node);
                self.set_constant(terms, graph.term(node), value);
            } else if let Op::Diff | Op::Lambda = terms.op(graph.term(node)) {
                let value = value_of(terms, node);
                self.searched.insert(
                    graph.term(node).positive(),
                    value.negate_if(graph.term(node).is_negated()),
                );
            }
        }
        for node in graph.applications() {
            let (op, sort) = (terms.op(graph.term(node)), terms.sort(graph.term(node)));
            let is_total = matches!(op, Op::Apply(_) | Op::Unspecified(_));
            if !is_total && !matches!(op, Op::Selector(_) | Op::Divide | Op::Div | Op::Mod) {
                continue;
            }
            let mut args: Vec<Term> =
                graph.args(node).iter().map(|&arg| value_of(terms, arg)).collect();
            let is_unspecified = match op {
                _ if is_total => true,
                Op::Selector(field) => terms.field_of(args[0], field).is_none(),
                _ => args
                    .pop_if(|divisor| terms.as_numeral(*divisor).is_some_and(Rational::is_zero))
                    .is_some(),
            };
            if !is_unspecified {
                continue;
            }
            let result = value_of(terms, node);
            let new_table =
                || Table { rows: FxHashMap::default(), default: first_value(terms, sort) };
            self.tables.entry(op).or_insert_with(new_table).rows.insert(args.into(), result);
        }
    }
}

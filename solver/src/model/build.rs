//! Puts a model together from the SAT core's assignment and the theories' values.

use super::{Evaluator, Model, Table, first_value};
use crate::clausify::Clausifier;
use crate::number::{Int, Rational};
use crate::term::{Op, Sort, Term, Terms};
use crate::theory::combination::Arrangement;
use crate::theory::equality::Equality;
use rustc_hash::FxHashMap;

impl Model {
    /// The model of a full assignment that passed the final check.
    pub(crate) fn of_search(
        terms: &mut Terms,
        search: &Clausifier,
        arrangement: &Arrangement,
    ) -> Model {
        let mut model = Model::default();
        for (index, &term) in search.var_terms().iter().enumerate() {
            if is_constant(terms, term) {
                let value = search.sat.model_value(crate::sat::Var(index as u32).positive());
                model.set_constant(terms, term, value.into());
            }
        }
        for (term, value) in search.theories.arithmetic.unknowns() {
            if is_constant(terms, term) {
                let value = terms.numeral(value.clone(), terms.sort(term));
                model.set_constant(terms, term, value);
            }
        }
        let graph = &search.theories.equality;
        let values = class_values(terms, graph, arrangement);
        model.add_functions(terms, graph, &values);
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

    fn add_functions(&mut self, terms: &mut Terms, graph: &Equality, values: &[Term]) {
        let value = |node: u32| values[graph.root(node) as usize];
        for node in graph.nodes().filter(|&node| is_constant(terms, graph.term(node))) {
            self.set_constant(terms, graph.term(node), value(node));
        }
        for node in graph.applications() {
            let (term, args) = (graph.term(node), graph.args(node));
            let args = match terms.op(term) {
                Op::Apply(_) => args,
                Op::Divide | Op::Div | Op::Mod
                    if terms.as_numeral(value(args[1])).is_some_and(Rational::is_zero) =>
                {
                    &args[..1]
                }
                _ => continue,
            };
            let table = self.tables.entry(terms.op(term)).or_insert_with(|| Table {
                rows: FxHashMap::default(),
                default: first_value(terms, terms.sort(term)),
            });
            table.rows.insert(args.iter().map(|&arg| value(arg)).collect(), value(node));
        }
    }
}

fn is_constant(terms: &Terms, term: Term) -> bool {
    matches!(terms.op(term), Op::Apply(_)) && terms.args(term).is_empty() && !term.is_negated()
}

/// A value for each root. A class that no theory constrains gets one that no other class has.
fn class_values(terms: &mut Terms, graph: &Equality, arrangement: &Arrangement) -> Vec<Term> {
    let taken = graph.nodes().filter_map(|node| arrangement.value(node));
    let mut fresh_number = taken.max().map_or(Int::ZERO, Rational::floor);
    let mut elements: FxHashMap<Sort, u32> = FxHashMap::default();
    let mut values = vec![Term::TRUE; graph.nodes().len()];
    for root in graph.nodes().filter(|&node| graph.root(node) == node) {
        let term = graph.term(root);
        values[root as usize] = match terms.sort(term) {
            Sort::BOOL => term,
            sort if sort.is_arithmetic() => {
                let value = arrangement.value(root).cloned().unwrap_or_else(|| {
                    fresh_number += &Int::ONE;
                    fresh_number.clone().into()
                });
                terms.numeral(value, sort)
            }
            sort if terms.sorts.array_parts(sort).is_some() => first_value(terms, sort),
            sort => {
                let count = elements.entry(sort).or_default();
                *count += 1;
                terms.element(*count - 1, sort)
            }
        };
    }
    values
}

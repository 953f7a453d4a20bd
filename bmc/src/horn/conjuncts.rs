//! Shortens an invariant for its reader. What is left is equivalent to it, for values of the variables' types.

use super::Translation;
use crate::execute::Parameter;
use crate::formula::INDEX_BITS;
use beleg_solver::{Answer, Definition, Op, Options, Part, Solver, Sort, Term, Value};
use std::cmp::Reverse;

/// For all questions about one invariant. A conjunct stays if there is none left for it.
const EFFORT: u64 = 1 << 20;

/// The positions of those conjuncts that the others do not imply.
pub(super) fn essential(
    definition: &Definition,
    parameters: &[Parameter],
    translation: &mut dyn Translation,
) -> Vec<usize> {
    let (parts, mut conjuncts) = (definition.parts(), Vec::new());
    let mut stack = vec![parts.len() - 1];
    while let Some(position) = stack.pop() {
        match &parts[position] {
            Part::Apply(Op::And, arguments) => stack.extend(arguments.iter().rev()),
            _ if conjuncts.contains(&position) => {}
            _ => conjuncts.push(position),
        }
    }
    prune(parts, parameters, translation, &mut conjuncts);
    conjuncts
}

/// The largest are tried first. It gives up where the solver does not take a part.
fn prune(
    parts: &[Part],
    parameters: &[Parameter],
    translation: &mut dyn Translation,
    conjuncts: &mut Vec<usize>,
) -> Option<()> {
    let solver = &mut Solver::new(Options::default()).ok()?;
    let variables = translation.parameters(solver, parameters).ok()?;
    let [_, ranges] =
        translation.scope(solver, &Vec::from_iter(parameters.iter().map(|it| it.unknown))).ok()?;
    ranges.into_iter().try_for_each(|range| solver.assert(range)).ok()?;
    let terms = build(solver, parts, &variables)?;
    let (mut candidates, mut effort) = (conjuncts.clone(), EFFORT);
    candidates.sort_by_key(|&it| Reverse(terms[it].1));
    for candidate in candidates {
        let others = conjuncts.iter().filter(|&&it| it != candidate).map(|&it| terms[it].0);
        let denial = solver.apply(Op::Not, &[terms[candidate].0]).ok()?;
        solver.set_effort(Some(effort));
        if solver.check_assuming(&Vec::from_iter(others.chain([denial]))).ok()? == Answer::Unsat {
            conjuncts.retain(|&it| it != candidate);
        }
        effort = effort.checked_sub(solver.effort_spent())?;
    }
    Some(())
}

/// Each part with its size.
fn build(solver: &mut Solver, parts: &[Part], variables: &[Term]) -> Option<Vec<(Term, usize)>> {
    let mut terms: Vec<(Term, usize)> = Vec::new();
    for part in parts {
        terms.push(match part {
            Part::Parameter(position) => (variables[*position], 1),
            Part::Value(Value::Bool(value)) => (solver.bool(*value).ok()?, 1),
            Part::Value(Value::Int(value)) => {
                (solver.int(value.clone()).ok()?, value.bits() as usize / 8 + 1)
            }
            Part::Value(Value::BitVec { width, value }) => {
                (solver.bit_vec(*width, value.clone()).ok()?, 1)
            }
            Part::Apply(op, arguments) => {
                let (arguments, sizes): (Vec<_>, Vec<_>) =
                    arguments.iter().map(|&it| terms[it]).unzip();
                let op = if let Op::ConstArray(_) = op {
                    constant_array(solver, arguments[0])?
                } else {
                    *op
                };
                (
                    solver.apply(op, &arguments).ok()?,
                    sizes.into_iter().fold(1, usize::saturating_add),
                )
            }
            _ => return None,
        });
    }
    Some(terms)
}

/// The sort in a definition belongs to the solver that found it.
fn constant_array(solver: &mut Solver, element: Term) -> Option<Op> {
    let element = solver.sort_of(element).ok()?;
    let index =
        if element == Sort::INT { element } else { solver.bit_vec_sort(INDEX_BITS).ok()? };
    solver.array_sort(index, element).ok().map(Op::ConstArray)
}

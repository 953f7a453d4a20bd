//! The signature of each operator. No conversion happens here.

use super::{BOOL, INT, KIND, Op, REAL, Sort, Term, Terms};
use crate::error::{Result, reject};
use beleg_proof_format::Gate;

impl Terms {
    pub(super) fn result_sort(&mut self, op: Op, arguments: &[Term]) -> Result<Sort> {
        if let (Op::ConstArray(index), &[element]) = (op, arguments) {
            return self.apply(Op::ArraySort, &[index, self.sort(element)]);
        }
        let sort = match op {
            Op::BitVector(op) => self.word_signature(op, arguments)?,
            _ => self.signature(op, arguments),
        };
        if let Some(sort) = sort {
            return Ok(sort);
        }
        let name = self.show_op(op);
        if matches!(op, Op::ArraySort | Op::DeclaredSort(_)) {
            reject!("the sort `{name}` cannot take {} arguments", arguments.len());
        }
        let sorts: Vec<Sort> = arguments.iter().map(|&argument| self.sort(argument)).collect();
        reject!("`{name}` cannot take arguments of the sorts ({})", self.show_all(&sorts))
    }

    fn signature(&self, op: Op, arguments: &[Term]) -> Option<Sort> {
        let sorts = || arguments.iter().map(|&argument| self.sort(argument));
        let takes = |domain: &[Sort]| sorts().eq(domain.iter().copied());
        let all = |sort: Sort| sorts().all(|each| each == sort);
        let (count, first) = (arguments.len(), sorts().next().unwrap_or(BOOL));
        let numeric = || (first == INT || first == REAL) && all(first);
        let (fits, result) = match op {
            Op::ArraySort => (count == 2, KIND),
            Op::DeclaredSort(n) => (count == self.sort_symbols.get(n as usize)?.arity, KIND),
            Op::Apply(n) => {
                let function = self.functions.get(n as usize)?;
                (takes(&function.domain), function.range)
            }
            Op::And | Op::Gate(Gate::All | Gate::Parity) => (all(BOOL), BOOL),
            Op::Gate(Gate::Majority | Gate::Mux) => (takes(&[BOOL; 3]), BOOL),
            Op::Equal => (takes(&[first, first]), BOOL),
            Op::Distinct => (count >= 2 && all(first), BOOL),
            Op::Ite => {
                let branch = sorts().nth(1)?;
                (takes(&[BOOL, branch, branch]), branch)
            }
            Op::LessEqual => (count == 2 && numeric(), BOOL),
            Op::Add | Op::Subtract | Op::Multiply => (numeric(), first),
            Op::Divide => (takes(&[REAL, REAL]), REAL),
            Op::Div | Op::Mod => (takes(&[INT, INT]), INT),
            Op::Abs => (count == 1 && numeric(), first),
            Op::ToReal => (takes(&[INT]), REAL),
            Op::ToInt => (takes(&[REAL]), INT),
            Op::IsInt => (takes(&[REAL]), BOOL),
            Op::Select | Op::Store | Op::Diff => {
                let (index, element) = self.as_array(first)?;
                match op {
                    Op::Select => (takes(&[first, index]), element),
                    Op::Store => (takes(&[first, index, element]), first),
                    _ => (takes(&[first, first]), index),
                }
            }
            Op::Forall => {
                let (&body, variables) = arguments.split_last()?;
                let is_variable =
                    |&it: &Term| matches!(self.op(it), Op::Variable(_)) && !it.is_negated();
                (count > 1 && variables.iter().all(is_variable) && self.sort(body) == BOOL, BOOL)
            }
            Op::Witness(position) => {
                let variable = *self.as_forall(*arguments.first()?)?.0.get(position as usize)?;
                (count == 1, self.sort(variable))
            }
            _ => return None,
        };
        fits.then_some(result)
    }
}

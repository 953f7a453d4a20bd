//! Applies operators to arguments of the right sorts. No conversion happens here.

use super::declarations::Function;
use super::{BOOL, KIND, Op, Sort, Term, Terms};
use crate::base::Result;

impl Terms {
    pub fn apply(&mut self, op: Op, arguments: &[Term]) -> Result<Term> {
        let term = match self.core_signature(op, arguments) {
            Some(sort) => return self.intern(op, arguments, sort),
            None => (self.theories.apply)(self, op, arguments)?,
        };
        term.ok_or_else(|| self.misfit(op, arguments))
    }

    /// The name and the sorts of an operator that is told by them.
    #[inline]
    pub fn function(&self, op: Op) -> Option<&Function> {
        match op {
            Op::Apply(id) => self.declared.functions.get(id),
            Op::Float(id) | Op::Unspecified(id) | Op::Opaque(id) => {
                Some(&self.declared.builtins[id])
            }
            _ => None,
        }
    }

    /// Whether the arguments have these sorts, in order.
    #[inline]
    pub fn have_sorts(&self, arguments: &[Term], sorts: &[Sort]) -> bool {
        arguments.len() == sorts.len()
            && arguments.iter().zip(sorts).all(|(&argument, &sort)| self.sort(argument) == sort)
    }

    #[inline]
    pub fn all_have_sort(&self, arguments: &[Term], sort: Sort) -> bool {
        arguments.iter().all(|&argument| self.sort(argument) == sort)
    }

    pub fn equal(&mut self, left: Term, right: Term) -> Result<Term> {
        self.apply(Op::Equal, &[left, right])
    }

    /// As the reader builds it: with no node for fewer than two conjuncts. They must be Boolean.
    pub fn and(&mut self, conjuncts: &[Term]) -> Result<Term> {
        match conjuncts {
            [] => Ok(Term::TRUE),
            [only] => Ok(*only),
            _ => self.apply(Op::And, conjuncts),
        }
    }

    /// As the reader builds it. The disjuncts must be Boolean.
    pub fn or(&mut self, disjuncts: &[Term]) -> Result<Term> {
        let negations: Vec<Term> = disjuncts.iter().map(|&disjunct| !disjunct).collect();
        Ok(!self.and(&negations)?)
    }

    /// The sort of the result, if the operator needs no theory for that and the arguments fit.
    #[inline]
    fn core_signature(&self, op: Op, arguments: &[Term]) -> Option<Sort> {
        let (fits, result) = match (op, arguments) {
            (Op::DeclaredSort(id), _) => {
                (arguments.len() == self.declared.sorts.get(id)?.arity, KIND)
            }
            (Op::Apply(_) | Op::Float(_) | Op::Unspecified(_) | Op::Opaque(_), _) => {
                let function = self.function(op)?;
                (self.have_sorts(arguments, &function.domain), function.range)
            }
            (Op::And, _) => (self.all_have_sort(arguments, BOOL), BOOL),
            (Op::Equal, &[a, b]) => (self.sort(a) == self.sort(b), BOOL),
            (Op::Distinct, &[a, _, ..]) => (self.all_have_sort(arguments, self.sort(a)), BOOL),
            (Op::Ite, &[condition, a, b]) => {
                (self.sort(condition) == BOOL && self.sort(a) == self.sort(b), self.sort(a))
            }
            _ => return None,
        };
        fits.then_some(result)
    }

    #[cold]
    fn misfit(&self, op: Op, arguments: &[Term]) -> String {
        let name = self.show_op(op);
        if self.all_have_sort(arguments, KIND) {
            return format!("`{name}` cannot take {} arguments", arguments.len());
        }
        let sorts: Vec<Sort> = arguments.iter().map(|&argument| self.sort(argument)).collect();
        format!("`{name}` cannot take arguments of the sorts ({})", self.show_all(&sorts))
    }
}

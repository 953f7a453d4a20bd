//! The formulas that oracles can decide: linear arithmetic over the variables, and anything over the rest.

use crate::term::{Op, Sort, Term, Terms};
use rustc_hash::FxHashSet;

pub(in crate::quantifier) struct Template {
    /// A `forall`, with placeholders for its free variables.
    pub(in crate::quantifier) formula: Term,
    pub(in crate::quantifier) placeholders: Vec<Term>,
    /// The numbers and Booleans that its truth depends on: constants, and closed terms of other theories.
    pub(super) parameters: Vec<Term>,
}

impl Template {
    pub(in crate::quantifier) fn of(terms: &mut Terms, forall: Term) -> Option<Template> {
        let (variables, placeholders) =
            (terms.free_variables(forall).to_vec(), terms.placeholders(forall));
        let formula = terms.replace(forall, &variables, &placeholders);
        let (mut parameters, mut seen, mut stack) =
            (Vec::new(), FxHashSet::default(), vec![formula]);
        while let Some(term) = stack.pop().map(Term::positive) {
            if !seen.insert(term) {
                continue;
            } else if terms.is_forall(term) {
                stack.extend(terms.variables(term).iter().copied().chain([terms.body(term)]));
            } else if is_arithmetic(terms, term) {
                stack.extend(terms.args(term).iter().rev());
            } else if terms.is_open(term) || terms.is_quantified(term) {
                return None;
            } else {
                parameters.push(term);
            }
        }
        Some(Template { formula, placeholders, parameters })
    }
}

/// Whether the operator at the top of `term` is one of logic or of linear arithmetic.
fn is_arithmetic(terms: &Terms, term: Term) -> bool {
    let is_plain = |term: Term| terms.sort(term) == Sort::BOOL || terms.sort(term).is_arithmetic();
    match (terms.op(term), terms.args(term)) {
        (Op::Variable(_) | Op::Numeral(_) | Op::True | Op::Ite, _) => is_plain(term),
        (Op::Equal | Op::Distinct, args) => is_plain(args[0]),
        (Op::And | Op::LessEqual | Op::Add | Op::Subtract | Op::Abs, _) => true,
        (Op::ToReal | Op::ToInt | Op::IsInt, _) => true,
        (Op::Multiply, factors) => factors.iter().filter(|&&it| terms.has_symbol(it)).count() <= 1,
        (Op::Divide | Op::Div | Op::Mod, &[_, divisor]) => {
            terms.as_numeral(divisor).map_or(!terms.has_symbol(divisor), |it| !it.is_zero())
        }
        _ => false,
    }
}

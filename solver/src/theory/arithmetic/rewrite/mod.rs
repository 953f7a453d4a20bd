//! Rules for arithmetic: linear terms and comparisons get the normal forms of `term::linear`.

mod cases;
mod factor;

use super::tuning;
use crate::base::number::Int;
use crate::proof::{Axiom, Context, Derived, Fact, Rule};
use crate::simplify::{Forms, Rewrite, Rules, Solution};
use crate::term::{Constraint, LinearForm, Op, Relation, Sort, Term, TermMap, Terms};

#[derive(Default)]
pub(crate) struct ArithmeticRules {
    /// The sums and comparisons that are known to be the terms of their own linear forms.
    is_canonical: TermMap<bool>,
    tables: cases::Tables,
}

impl Rules for ArithmeticRules {
    /// Normalises a linear term or comparison at once, before its unknowns are normal.
    fn flatten(&mut self, cx: &mut Context, _: &Forms, term: Term) -> Option<Rewrite> {
        let terms = &*cx.terms;
        let is_linear =
            matches!(terms.op(term), Op::LessEqual | Op::Equal) || terms.is_linear_operation(term);
        if !is_linear
            || self.is_canonical[term]
            || !terms.args(term).iter().any(|&arg| terms.is_linear_operation(arg))
        {
            return None;
        }
        let form = LinearForm::if_cheap(terms, term)?;
        self.replace_by_form(cx, term, form)
    }

    fn simplify<All: Rules>(
        &mut self,
        cx: &mut Context,
        forms: &mut Forms,
        term: Term,
    ) -> Option<Rewrite> {
        match cx.terms.op(term) {
            Op::Ite => factor::factor_ite(cx, term),
            _ if !cx.terms.sort(cx.terms.args(term)[0]).is_arithmetic() => None,
            Op::Equal | Op::LessEqual => {
                self.normalize(cx, term).or_else(|| self.lift(cx, forms, term))
            }
            _ if cx.terms.is_linear_operation(term) => self.normalize(cx, term),
            _ => simplify_nonlinear(cx, term),
        }
    }

    /// Solves a linear equation for one of its unknowns.
    fn isolate(
        cx: &mut Context,
        fact: &Fact,
        is_solvable: &impl Fn(&Terms, Term) -> bool,
    ) -> Option<Solution> {
        let (terms, formula) = (&mut *cx.terms, fact.formula);
        if terms.op(formula) != Op::Equal || formula.is_negated() {
            return None;
        }
        let sort = terms.sort(terms.args(formula)[0]);
        if !sort.is_arithmetic() {
            return None;
        }
        let mut form = LinearForm::if_cheap(terms, formula)?;
        if form.monomials.len() > tuning::LONGEST_SOLVED_SUM + 1 {
            return None;
        }
        let position = form.monomials.iter().rposition(|(unknown, coefficient)| {
            terms.sort(*unknown) == sort
                && (sort == Sort::REAL || coefficient.abs().is_one())
                && is_solvable(terms, *unknown)
        })?;
        let (constant, coefficient) = form.monomials.remove(position);
        let scale = -&coefficient.inverse();
        form.monomials.iter_mut().for_each(|monomial| monomial.1 *= &scale);
        form.constant *= &scale;
        let result = form.to_term(terms, sort);
        let solved = terms.equal(constant, result);
        let same = cx.equation([formula, solved], &[], Rule::Identity);
        let equation = cx.step(&[solved], &[fact.id(), same.id()], Rule::Congruence(&[]));
        Some(Solution { constant, value: Rewrite { result, equation } })
    }

    fn is_unwieldy(terms: &Terms, value: Term) -> bool {
        terms.op(value) == Op::Add && terms.args(value).len() > tuning::LONGEST_SOLVED_SUM + 1
    }

    fn prove_different(cx: &mut Context, [left, right]: [Term; 2]) -> Option<Derived> {
        if !cx.terms.is_linear_operation(left) && !cx.terms.is_linear_operation(right) {
            return None;
        }
        let equation = cx.terms.equal(left, right);
        matches!(Constraint::of(cx.terms, equation), Err(false))
            .then(|| cx.step(&[!equation], &[], Rule::Farkas(&[Int::ONE])))
    }
}

impl ArithmeticRules {
    /// Normalises a linear term or comparison whose arguments are normal.
    fn normalize(&mut self, cx: &mut Context, term: Term) -> Option<Rewrite> {
        if self.is_canonical[term] {
            return None;
        }
        self.replace_by_form(cx, term, LinearForm::of(cx.terms, term))
    }

    fn replace_by_form(
        &mut self,
        cx: &mut Context,
        term: Term,
        form: LinearForm,
    ) -> Option<Rewrite> {
        let result = match cx.terms.sort(term) {
            Sort::BOOL => match Constraint::new(cx.terms, form, Relation::of(cx.terms, term)) {
                Ok(constraint) => constraint.to_term(cx.terms),
                Err(truth) => truth.into(),
            },
            sort => form.to_term(cx.terms, sort),
        };
        self.is_canonical[result] = true;
        Rewrite::by(cx, term, result, Rule::Identity)
    }

    /// Turns the normal comparison of a numeral with an `ite` over numerals into Boolean structure.
    fn lift(&mut self, cx: &mut Context, forms: &Forms, atom: Term) -> Option<Rewrite> {
        if let Some(rewrite) = forms.lift_constant_ite(cx, atom) {
            return Some(rewrite);
        }
        let [left, right] = cx.terms.operands(atom);
        let is_case = cx.terms.op(atom) == Op::Equal
            && forms.is_constant_ite(left)
            && cx.terms.as_numeral(right).is_some();
        is_case.then(|| self.tables.lift(cx, atom))?
    }
}

fn simplify_nonlinear(cx: &mut Context, term: Term) -> Option<Rewrite> {
    if let Some(value) = fold(cx.terms, term) {
        return Rewrite::by(cx, term, value, Rule::Evaluate);
    }
    let argument = cx.terms.args(term)[0];
    let (axiom, result) = match cx.terms.op(term) {
        Op::Abs => {
            let negation = cx.terms.app(Op::Subtract, &[argument]);
            let is_larger = cx.terms.app(Op::LessEqual, &[negation, argument]);
            (Axiom::Abs, cx.terms.app(Op::Ite, &[is_larger, argument, negation]))
        }
        Op::IsInt => {
            let floor = cx.terms.app(Op::ToInt, &[argument]);
            let floor = cx.terms.app(Op::ToReal, &[floor]);
            (Axiom::IsInt, cx.terms.equal(floor, argument))
        }
        _ => return None,
    };
    Rewrite::by(cx, term, result, Rule::Axiom(axiom, &[argument]))
}

/// The value of a non-linear operator on numerals.
fn fold(terms: &mut Terms, term: Term) -> Option<Term> {
    let numeral = |position: usize| terms.as_numeral(terms.args(term)[position]);
    let value = match terms.op(term) {
        Op::Abs => numeral(0)?.abs(),
        Op::ToInt => numeral(0)?.floor().into(),
        Op::IsInt => return Some(numeral(0)?.is_integer().into()),
        op @ (Op::Div | Op::Mod) => {
            let divisor = numeral(1).filter(|divisor| !divisor.is_zero())?.numerator();
            let (quotient, remainder) = numeral(0)?.numerator().div_mod(&divisor);
            if op == Op::Div { quotient.into() } else { remainder.into() }
        }
        _ => return None,
    };
    Some(terms.numeral(value, terms.sort(term)))
}

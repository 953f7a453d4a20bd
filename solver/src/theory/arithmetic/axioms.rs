//! The lemmas that give a meaning to terms which linear arithmetic takes as unknowns.

use super::{Arithmetic, tuning};
use crate::base::number::{Int, Rational};
use crate::encode::Encoder;
use crate::proof::{Axiom, Context, Derived, Rule};
use crate::term::{Constraint, LinearForm, Op, Relation, Sort, Term, Terms};

impl Arithmetic {
    pub(super) fn take_term(&mut self, cx: &mut Context, encoder: &mut Encoder, term: Term) {
        let terms = &mut *cx.terms;
        let (schema, formula) = match terms.op(term) {
            Op::Ite => return self.bound_switch(cx, encoder, term),
            Op::Multiply => return self.take_product(terms, encoder, term),
            Op::Div | Op::Mod => (Axiom::DivMod, div_mod(terms, term)),
            Op::Divide => (Axiom::Divide, divide(terms, term)),
            Op::ToInt => (Axiom::ToInt, to_int(terms, term)),
            _ => return,
        };
        let args = terms.args(term).to_vec();
        encoder.agenda.axioms.push(cx.fact(formula, &[], Rule::Axiom(schema, &args)));
    }

    /// Tells arithmetic the range of an `ite` over numerals, which it would else learn case by case.
    fn bound_switch(&self, cx: &mut Context, encoder: &mut Encoder, switch: Term) {
        if !self.has_unknown(switch) {
            return;
        }
        let Some([least, most]) = range(cx.terms, switch) else { return };
        for (weight, limit) in [(1, most), (-1, least)] {
            let sign = Rational::from(weight);
            let form = LinearForm { constant: -&limit * &sign, monomials: vec![(switch, sign)] };
            let bound = Constraint::new(cx.terms, form, Relation::LessEqual)
                .expect("it has an unknown")
                .to_term(cx.terms);
            let derived =
                prove_bound(cx, switch, weight, switch, &mut vec![bound], &mut Vec::new());
            encoder.add_valid(cx, &[bound], derived);
        }
    }
}

/// The least and the greatest leaf of a small tree of `ite`s, if all are numerals.
fn range(terms: &Terms, switch: Term) -> Option<[Rational; 2]> {
    let mut leaves = Vec::new();
    let mut stack = vec![switch];
    while let Some(term) = stack.pop() {
        match terms.op(term) {
            Op::Ite if leaves.len() + stack.len() < tuning::MOST_RANGE_LEAVES => {
                stack.extend(&terms.args(term)[1..])
            }
            _ => leaves.push(terms.as_numeral(term)?),
        }
    }
    Some([leaves.iter().copied().min()?.clone(), leaves.into_iter().max()?.clone()])
}

/// Derives `clause`, which is a bound on `switch` and then the negated conditions that lead down to `term`.
/// `weight` is 1 for an upper bound and -1 for a lower one, and `merges` are the steps down.
fn prove_bound(
    cx: &mut Context,
    switch: Term,
    weight: i64,
    term: Term,
    clause: &mut Vec<Term>,
    merges: &mut Vec<Term>,
) -> Derived {
    if cx.terms.op(term) != Op::Ite {
        let equation = cx.terms.equal(switch, term);
        let implication =
            cx.step(&[!equation, clause[0]], &[], Rule::Farkas(&[weight.into(), Int::ONE]));
        return cx.conclude(clause, &[implication], Rule::Congruence(merges));
    }
    let [condition, then, otherwise] = cx.terms.operands(term);
    let cases = [(condition, then), (!condition, otherwise)].map(|(case, branch)| {
        clause.push(!case);
        merges.extend([term, branch]);
        let derived = prove_bound(cx, switch, weight, branch, clause, merges);
        merges.truncate(merges.len() - 2);
        clause.pop();
        derived
    });
    cx.conclude(clause, &cases, Rule::Resolve)
}

fn div_mod(terms: &mut Terms, term: Term) -> Term {
    let [dividend, divisor] = terms.operands(term);
    let zero = terms.numeral(Rational::ZERO, Sort::INT);
    let [quotient, remainder] = [Op::Div, Op::Mod].map(|op| terms.app(op, &[dividend, divisor]));
    let multiple = terms.app(Op::Multiply, &[divisor, quotient]);
    let sum = terms.app(Op::Add, &[multiple, remainder]);
    let magnitude = terms.app(Op::Abs, &[divisor]);
    let parts = [
        terms.equal(dividend, sum),
        terms.app(Op::LessEqual, &[zero, remainder]),
        !terms.app(Op::LessEqual, &[magnitude, remainder]),
    ];
    let cases = [terms.equal(divisor, zero), terms.and(&parts)];
    terms.or(&cases)
}

fn divide(terms: &mut Terms, quotient: Term) -> Term {
    let [dividend, divisor] = terms.operands(quotient);
    let zero = terms.numeral(Rational::ZERO, Sort::REAL);
    let product = terms.app(Op::Multiply, &[divisor, quotient]);
    let cases = [terms.equal(divisor, zero), terms.equal(dividend, product)];
    terms.or(&cases)
}

fn to_int(terms: &mut Terms, floor: Term) -> Term {
    let [real] = terms.operands(floor);
    let (floor, one) = (terms.app(Op::ToReal, &[floor]), terms.numeral(Rational::ONE, Sort::REAL));
    let next = terms.app(Op::Add, &[floor, one]);
    let parts =
        [terms.app(Op::LessEqual, &[floor, real]), !terms.app(Op::LessEqual, &[next, real])];
    terms.and(&parts)
}

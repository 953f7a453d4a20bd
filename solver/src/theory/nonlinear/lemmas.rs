//! The two kinds of lemma, with their proofs. Each is about the product of two polynomials, which the
//! rewriter then multiplies out, so what reaches the search is linear in the monomials.

use super::monomial;
use crate::base::number::Rational;
use crate::proof::{Axiom, Context, Fact, Rule};
use crate::term::{LinearForm, Op, Sort, Term, Terms};
use rustc_hash::FxHashSet;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Law {
    /// If neither factor is negative, the product is not.
    NotNegative,
    /// If both factors are positive, the product is.
    Positive,
    /// If the first factor is zero, the product is.
    Zero,
}

#[derive(Default)]
pub(super) struct Lemmas {
    made: FxHashSet<(Law, [Term; 2])>,
}

impl Lemmas {
    pub(super) fn count(&self) -> usize {
        self.made.len()
    }

    /// The instance of `law`, unless it was made before.
    pub(super) fn make(
        &mut self,
        cx: &mut Context,
        law: Law,
        factors: [&LinearForm; 2],
    ) -> Option<Fact> {
        let sort = sort_of(cx.terms, factors);
        let factors = factors.map(|form| form.to_term(cx.terms, sort));
        self.made.insert((law, factors)).then(|| match law {
            Law::NotNegative => sign(cx, factors, 0),
            Law::Positive => sign(cx, factors, 1),
            Law::Zero => zero(cx, factors),
        })
    }
}

fn sort_of(terms: &Terms, forms: [&LinearForm; 2]) -> Sort {
    let monomials = || forms.iter().flat_map(|form| &form.monomials);
    let is_whole = monomials().all(|monomial| monomial.1.is_integer())
        && forms.iter().all(|form| form.constant.is_integer());
    if is_whole { monomial::common_sort(terms, monomials().map(|it| it.0)) } else { Sort::REAL }
}

/// One of the two conjuncts of the axiom.
fn sign(cx: &mut Context, [a, b]: [Term; 2], position: usize) -> Fact {
    let terms = &mut *cx.terms;
    let (product, zero) =
        (terms.app(Op::Multiply, &[a, b]), terms.numeral(Rational::ZERO, terms.sort(a)));
    let not_negative = [a, b, product].map(|it| terms.app(Op::LessEqual, &[zero, it]));
    let positive = [a, b, product].map(|it| !terms.app(Op::LessEqual, &[it, zero]));
    let laws = [not_negative, positive].map(|[a, b, product]| terms.or(&[!a, !b, product]));
    let formula = terms.and(&laws);
    let axiom = cx.fact(formula, &[], Rule::Axiom(Axiom::ProductSign, &[a, b]));
    cx.fact(laws[position], &[axiom.id()], Rule::Gate(formula, Some(position as u32)))
}

/// The premise is two bounds, which arithmetic checks at once. A denied equation would wait for a model.
fn zero(cx: &mut Context, [a, b]: [Term; 2]) -> Fact {
    let terms = &mut *cx.terms;
    let zero = terms.numeral(Rational::ZERO, terms.sort(a));
    let [at_most, at_least] = [[a, zero], [zero, a]].map(|it| terms.app(Op::LessEqual, &it));
    let products = [a, zero].map(|factor| terms.app(Op::Multiply, &[factor, b]));
    let (is_zero, conclusion) = (terms.equal(a, zero), terms.equal(products[0], products[1]));
    let bounded = cx.step(&[is_zero, !at_most, !at_least], &[], Rule::Trichotomy);
    let clause = [!at_most, !at_least, conclusion];
    let derived = cx.conclude(&clause, &[bounded], Rule::Congruence(&products));
    cx.disjunction(&clause, derived)
}

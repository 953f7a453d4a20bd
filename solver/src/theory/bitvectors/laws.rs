//! Valid formulas about products, quotients and shifts, each with its proof. None needs the circuit of its operator.

use crate::base::number::Int;
use crate::proof::{Axiom, ClauseId, Context, Derived, Fact, Lemma, Rule};
use crate::term::BitVector::{self, *};
use crate::term::{Op, Term, Terms};

/// The conjuncts of the axiom of division, in its order, for the quotient `q` and the remainder `r` of `a` by `b`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum DivisionLaw {
    /// `r = a - q * b`
    Identity,
    /// `q * b` does not wrap around.
    NoOverflow,
    /// `r <= a`
    RemainderAtMostDividend,
    /// `r < b` just if `b` is not zero.
    RemainderBelowDivisor,
    /// `q <= a`, or `q` is all ones if `b` is zero.
    QuotientAtMostDividend,
    /// `q = 0` just if `a < b`.
    ZeroQuotient,
}

/// An instance of the axiom of division.
pub(super) struct Division {
    operands: [Term; 2],
    axiom: Fact,
}

impl Division {
    pub(super) fn new(cx: &mut Context, [a, b]: [Term; 2]) -> Division {
        let terms = &mut *cx.terms;
        let [zero, ones] = [0, -1].map(|value| numeral_like(terms, a, value));
        let [q, r] = [Divide, Remainder].map(|op| terms.bit_vector(op, &[a, b]));
        let product = terms.bit_vector(Multiply, &[q, b]);
        let rest = terms.bit_vector(Subtract, &[a, product]);
        let greatest = terms.bit_vector(Divide, &[ones, b]);
        let [is_by_zero, is_ones, is_zero] =
            [[b, zero], [q, ones], [q, zero]].map(|[x, y]| terms.equal(x, y));
        let [is_at_most_a, fits, fits_again] =
            [[q, a], [b, a], [b, r]].map(|sides| terms.bit_vector(LessEqual, &sides));
        let laws = [
            terms.equal(r, rest),
            terms.bit_vector(LessEqual, &[q, greatest]),
            terms.bit_vector(LessEqual, &[r, a]),
            terms.equal(!fits_again, !is_by_zero),
            terms.app(Op::Ite, &[is_by_zero, is_ones, is_at_most_a]),
            terms.equal(is_zero, !fits),
        ];
        let formula = terms.and(&laws);
        let axiom = cx.fact(formula, &[], Rule::Axiom(Axiom::WordDivision, &[a, b]));
        Division { operands: [a, b], axiom }
    }

    pub(super) fn law(&self, cx: &mut Context, law: DivisionLaw) -> Fact {
        let conjunct = cx.terms.args(self.axiom.formula)[law as usize];
        cx.fact(conjunct, &[self.axiom.id()], Rule::Gate(self.axiom.formula, Some(law as u32)))
    }

    /// `r = a` if `a < b`, and if `b = 0`: the identity, with zero for either factor.
    pub(super) fn whole_remainder(&self, cx: &mut Context) -> [Fact; 2] {
        let (identity, link) =
            (self.law(cx, DivisionLaw::Identity), self.law(cx, DivisionLaw::ZeroQuotient));
        let ([a, b], [r, rest]) = (self.operands, cx.terms.operands(identity.formula));
        let [is_zero, is_below] = cx.terms.operands(link.formula);
        let ([q, zero], product) = (cx.terms.operands(is_zero), cx.terms.args(rest)[1]);
        let vanishes = cx.step(&[!is_below, is_zero], &[link.id()], Rule::Congruence(&[]));
        let cases = [
            (is_below, [zero, b], &[identity.id(), vanishes.id()][..]),
            (cx.terms.equal(b, zero), [q, zero], &[identity.id()]),
        ];
        cases.map(|(case, factors, antecedents)| {
            let nothing = cx.terms.bit_vector(Multiply, &factors);
            let whole = cx.terms.bit_vector(Subtract, &[a, nothing]);
            let clause = [!case, cx.terms.equal(r, whole)];
            let merges = [product, nothing, rest, whole];
            let derived = cx.step(&clause, antecedents, Rule::Congruence(&merges));
            cx.disjunction(&clause, derived)
        })
    }
}

fn numeral_like(terms: &mut Terms, word: Term, value: i64) -> Term {
    terms.word(&Int::from(value), terms.width(word))
}

/// `a << k = a * (1 << k)`
fn shift(cx: &mut Context, [a, k]: [Term; 2]) -> Fact {
    let one = numeral_like(cx.terms, a, 1);
    let [shifted, power] = [a, one].map(|word| cx.terms.bit_vector(ShiftLeft, &[word, k]));
    let product = cx.terms.bit_vector(Multiply, &[a, power]);
    let formula = cx.terms.equal(shifted, product);
    cx.fact(formula, &[], Rule::Axiom(Axiom::WordShift, &[a, k]))
}

/// `x * (y << k) = (x * y) << k`, where the shift is the factor at `position`.
pub(super) fn shifted_factor(cx: &mut Context, product: Term, position: usize) -> Fact {
    let mut factors: [Term; 2] = cx.terms.operands(product);
    let (x, [y, k]) = (factors[1 - position], cx.terms.operands(factors[position]));
    let plain = cx.terms.bit_vector(Multiply, &[x, y]);
    let [inner, outer] = [y, plain].map(|word| shift(cx, [word, k]));
    factors[position] = cx.terms.args(inner.formula)[1];
    let [shifted, scaled] = cx.terms.operands(outer.formula);
    let expanded = cx.terms.bit_vector(Multiply, &factors);
    let unknowns = if x == factors[position] { &[y][..] } else { &[x, y] };
    let regrouped = cx.equation([expanded, scaled], &[], Rule::Polynomial(unknowns));
    let formula = cx.terms.equal(product, shifted);
    let antecedents = [inner.id(), outer.id(), regrouped.id()];
    cx.fact(formula, &antecedents, Rule::Congruence(&[product, expanded]))
}

/// The one shift that does what a shift of a shift does, with their equation.
pub(super) fn two_shifts(cx: &mut Context, second: Term) -> (Term, Derived) {
    let terms = &mut *cx.terms;
    let [first, k] = terms.operands(second);
    let [a, j] = terms.operands(first);
    let (ones, sum) = (numeral_like(terms, a, -1), terms.bit_vector(Add, &[j, k]));
    let wraps = !terms.bit_vector(LessEqual, &[j, sum]);
    let distance = terms.app(Op::Ite, &[wraps, ones, sum]);
    let once = terms.app(terms.op(second), &[a, distance]);
    (once, cx.equation([second, once], &[], Rule::Axiom(Axiom::TwoShifts, &[first, k])))
}

/// The low bits of a product are the product of the low bits. The circuits of both sides are the same.
pub(super) fn low_product(cx: &mut Context, product: Term, width: u32) -> Fact {
    let [a, b] = cx.terms.operands(product);
    let [low, x, y] = [product, a, b].map(|word| cx.terms.extract(word, width - 1, 0));
    let narrow = cx.terms.bit_vector(Multiply, &[x, y]);
    let formula = cx.terms.equal(low, narrow);
    cx.fact(formula, &[], Rule::Blast(&[a, b]))
}

/// If the operand at `position` is `numeral`, the word is its operator on that.
pub(super) fn specialize(cx: &mut Context, word: Term, position: usize, numeral: Term) -> Fact {
    let mut operands: [Term; 2] = cx.terms.operands(word);
    let case = cx.terms.equal(operands[position], numeral);
    operands[position] = numeral;
    let special = cx.terms.app(cx.terms.op(word), &operands);
    let clause = [!case, cx.terms.equal(word, special)];
    let derived = cx.step(&clause, &[], Rule::Congruence(&[word, special]));
    cx.disjunction(&clause, derived)
}

/// The value of the word if its operands are these numerals.
pub(super) fn instantiate(
    cx: &mut Context,
    word: Term,
    op: BitVector,
    numerals: [Term; 2],
) -> Lemma {
    let (instance, value) = (cx.terms.bit_vector(op, &numerals), cx.terms.calculate(op, &numerals));
    let evaluated = cx.equation([instance, value], &[], Rule::Evaluate);
    congruent(cx, [word, instance], value, &[evaluated.id()])
}

/// How the operands of a word come from those of its twin. Only those of a product may be other than the same.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Likeness {
    pub(super) is_crosswise: bool,
    pub(super) is_negated: [bool; 2],
}

impl Likeness {
    pub(super) fn negates_result(self) -> bool {
        self.is_negated[0] != self.is_negated[1]
    }
}

/// If its operands are so like those of its twin, the word is that twin or its negation.
pub(super) fn twins(cx: &mut Context, [word, twin]: [Term; 2], likeness: Likeness) -> Lemma {
    if likeness == Likeness::default() {
        return congruent(cx, [word, twin], twin, &[]);
    }
    let terms = &mut *cx.terms;
    let (zero, theirs) = (numeral_like(terms, word, 0), terms.operands::<2>(twin));
    let mut negations = Vec::new();
    let mut signed = |terms: &mut Terms, word: Term, is_negated: bool| match terms.as_word(word) {
        _ if !is_negated => word,
        Some(value) => terms.word(&-&value, terms.width(word)),
        None => {
            negations.push(terms.bit_vector(Subtract, &[zero, word]));
            negations[negations.len() - 1]
        }
    };
    let factors = [0, 1].map(|position| {
        let source = theirs[position ^ usize::from(likeness.is_crosswise)];
        signed(terms, source, likeness.is_negated[position])
    });
    let result = signed(terms, twin, likeness.negates_result());
    let instance = terms.bit_vector(Multiply, &factors);
    let unknowns = Vec::from_iter(theirs.into_iter().filter(|it| !negations.contains(it)));
    let same = cx.equation([instance, result], &[], Rule::Polynomial(&unknowns));
    congruent(cx, [word, instance], result, &[same.id()])
}

/// If its operands are those of `instance`, the word is `result`, which the antecedents equate with that.
fn congruent(
    cx: &mut Context,
    [word, instance]: [Term; 2],
    result: Term,
    antecedents: &[ClauseId],
) -> Lemma {
    let [ours, theirs] = [word, instance].map(|it| cx.terms.operands::<2>(it));
    let different = ours.into_iter().zip(theirs).filter(|(a, b)| a != b);
    let mut clause = Vec::from_iter(different.map(|(a, b)| !cx.terms.oriented_equal(a, b)));
    clause.push(cx.terms.oriented_equal(word, result));
    let derived = cx.step(&clause, antecedents, Rule::Congruence(&[word, instance]));
    Lemma { clause, derived }
}

//! Lemmas that the model breaks. Each says that two polynomials `p` and `q` give `p * q` its sign.
//!
//! | For the monomial `a * b` | `p` | `q` |
//! |---|---|---|
//! | each value of an integer that has few | `a` less that value | `b` |
//! | sign and zero | `a` | `b` |
//! | an integer other than 0 is no smaller than 1 | `a - 1` or `a + 1` | `b` |
//! | asserted bounds | `a` less a bound | `b` less a bound |
//! | order, beside `c * b` | `a - c` or `a + c`, and for integers 1 nearer to zero | `b` |
//! | order of squares, beside `c * c` | `a - c` | `a + c` |
//! | asserted inequalities | a sum that holds `a`, less its bound | `b` |
//! | tangent planes | `a` less a short number near its value | `b` likewise |
//!
//! Tangents come last: one of them is always broken, but there is no end to them.

use super::lemmas::Law;
use super::{Round, monomial, tuning};
use crate::base::number::{Int, Rational};
use crate::term::{LinearForm, Sort, Term};
use rustc_hash::FxHashMap;

/// For an unknown, those that it is multiplied by in some monomial.
type Cofactors = FxHashMap<Term, Vec<Term>>;

impl Round<'_, '_> {
    pub(super) fn refine(&mut self, monomials: &[Term], wrong: &[Term]) {
        let mut cofactors = Cofactors::default();
        for &monomial in monomials {
            for [a, b] in self.splits(monomial) {
                cofactors.entry(b).or_default().push(a);
            }
        }
        let squares = monomials.iter().filter_map(|&it| match *self.cx.terms.args(it) {
            [a, b] if a == b => Some(a),
            _ => None,
        });
        let squares = Vec::from_iter(squares);
        let mut refined = 0;
        for &monomial in wrong.iter().rev() {
            if refined == tuning::MOST_REFINED || self.cx.limit.spend(monomials.len()).is_err() {
                return;
            }
            let splits = self.splits(monomial);
            let is_refined = splits
                .iter()
                .any(|&[a, b]| self.split_range(a, b) || self.split_range(b, a))
                || splits.iter().any(|&split| self.refine_signs(split))
                || splits.iter().fold(false, |any, &split| {
                    self.refine_order(split, &cofactors, &squares) | self.refine_bounds(split) | any
                })
                || splits.iter().any(|&[a, b]| {
                    self.refine_inequalities(a, b) || self.refine_inequalities(b, a)
                })
                || splits.iter().any(|&split| self.refine_tangents(split));
            refined += usize::from(is_refined);
        }
    }

    /// The ways to write a monomial as two unknowns, of which one is a factor. A lemma brings in a new
    /// monomial only if there is no other way.
    fn splits(&mut self, monomial: Term) -> Vec<[Term; 2]> {
        let factors = monomial::factors_or_self(self.cx.terms, monomial);
        let mut splits = Vec::from_iter((0..factors.len()).map(|position| {
            let mut rest = factors.clone();
            [rest.remove(position), monomial::product(self.cx.terms, rest)]
        }));
        splits.dedup();
        let first = splits[0];
        splits.retain(|split| self.graph.node(split[1]).is_some());
        if splits.is_empty() {
            splits.push(first);
        }
        if factors.len() > 2 {
            splits.extend(splits.clone().into_iter().map(|[a, b]| [b, a]));
        }
        splits
    }

    /// If `a` is an integer with few values, says what the product is for each.
    fn split_range(&mut self, a: Term, b: Term) -> bool {
        let limits = Vec::from_iter(self.premises.limits(a).filter_map(Rational::to_i64));
        let (Sort::INT, &[least, most]) = (self.cx.terms.sort(a), &limits[..]) else {
            return false;
        };
        most.saturating_sub(least) <= tuning::WIDEST_RANGE
            && (least..=most).fold(false, |any, value| {
                self.add_lemma(Law::Zero, [&less(a, &value.into()), &LinearForm::unknown(b)]) | any
            })
    }

    /// Multiplies by `b` an asserted inequality that holds `a`, if that makes at most one new monomial, and a short one.
    fn refine_inequalities(&mut self, a: Term, b: Term) -> bool {
        let factor = LinearForm::unknown(b);
        self.premises.inequalities(a).iter().any(|sum| {
            _ = self.cx.limit.spend(sum.monomials.len());
            let product = monomial::multiply(self.cx.terms, sum, &factor);
            let new = product.monomials.iter().filter(|it| self.graph.node(it.0).is_none());
            let factors: usize = new.map(|it| self.cx.terms.args(it.0).len()).sum();
            factors <= tuning::MOST_NEW_FACTORS && self.enforce(sum, &factor)
        })
    }

    fn refine_signs(&mut self, [a, b]: [Term; 2]) -> bool {
        let [a, b] = [a, b].map(LinearForm::unknown);
        self.enforce(&a, &b) || self.enforce(&self.nearer_to_zero(&a), &b)
    }

    fn refine_bounds(&mut self, split: [Term; 2]) -> bool {
        let [left, right] =
            split.map(|it| Vec::from_iter(self.premises.limits(it).map(|limit| less(it, limit))));
        left.iter().any(|p| right.iter().any(|q| self.enforce(p, q)))
    }

    fn refine_order(&mut self, [a, b]: [Term; 2], cofactors: &Cofactors, squares: &[Term]) -> bool {
        let beside = |other: Term, sign: i64| {
            LinearForm::unknown(a).plus(&LinearForm::unknown(other), &sign.into())
        };
        let (factor, mut count) = (LinearForm::unknown(b), 0);
        for &other in cofactors[&b].iter().rev().filter(|&&other| other != a) {
            for sign in [-1, 1] {
                let gap = self.nearer_to_zero(&beside(other, sign));
                count +=
                    usize::from(count < tuning::MOST_COMPARISONS && self.enforce(&gap, &factor));
            }
        }
        for &other in squares.iter().rev().filter(|&&other| a == b && other != a) {
            let (gap, sum) = (self.nearer_to_zero(&beside(other, -1)), beside(other, 1));
            count += usize::from(count < tuning::MOST_COMPARISONS && self.enforce(&gap, &sum));
        }
        count > 0
    }

    fn refine_tangents(&mut self, [a, b]: [Term; 2]) -> bool {
        let [Some(x), Some(y)] = [a, b].map(|it| self.value(it)) else { return false };
        // The simplest point nearby keeps the coefficients short, and is met exactly if the models close in on it.
        let [xs, ys] = [&x, &y].map(convergents);
        for position in 0..xs.len().max(ys.len()) {
            let [x, y] = [&xs, &ys].map(|it| it[position.min(it.len() - 1)].clone());
            if x.bits().max(y.bits()) > tuning::MOST_TANGENT_BITS {
                return false;
            }
            // No tangent bounds a square from above, so there it takes the secant through `-x`.
            if a == b && self.enforce(&less(a, &x), &less(a, &-&x))
                || self.enforce(&less(a, &x), &less(b, &y))
            {
                return true;
            }
        }
        false
    }

    /// A sum of integers that is not zero is still on the same side of it after one step.
    fn nearer_to_zero(&self, sum: &LinearForm) -> LinearForm {
        let mut nearer = sum.clone();
        let unknowns = sum.monomials.iter().map(|monomial| monomial.0);
        if monomial::common_sort(self.cx.terms, unknowns) == Sort::INT
            && let Some(value) = self.evaluate(sum).filter(|value| !value.is_zero())
        {
            nearer.constant += &Rational::from(if value.is_positive() { -1 } else { 1 });
        }
        nearer
    }

    /// Adds lemmas if the model gives `p * q` the wrong sign. Returns whether any is new.
    fn enforce(&mut self, p: &LinearForm, q: &LinearForm) -> bool {
        let product = monomial::multiply(self.cx.terms, p, q);
        let [Some(left), Some(right), Some(found)] = [p, q, &product].map(|it| self.evaluate(it))
        else {
            return false;
        };
        if (&left * &right).cmp(&Rational::ZERO) == found.cmp(&Rational::ZERO) {
            return false;
        }
        let law = if found.is_zero() { Law::Positive } else { Law::NotNegative };
        let mut is_new = false;
        for p in not_negative(p, &left) {
            for q in not_negative(q, &right) {
                is_new |= self.add_lemma(law, [&p, &q]);
            }
        }
        is_new
    }
}

/// Ever better approximations by a continued fraction. The last is the number, unless that is too long.
fn convergents(number: &Rational) -> Vec<Rational> {
    let (mut before, mut last) = ([Int::ZERO, Int::ONE], [Int::ONE, Int::ZERO]);
    let (mut convergents, mut rest) = (Vec::new(), number.clone());
    loop {
        let whole = rest.round();
        let next = [0, 1].map(|it| &whole * &last[it] + &before[it]);
        convergents.push(Rational::new(&next[0], &next[1]));
        rest -= &whole.into();
        if rest.is_zero() || next[1].bits() > tuning::MOST_TANGENT_BITS {
            return convergents;
        }
        (before, last, rest) = (last, next, rest.inverse());
    }
}

fn less(unknown: Term, number: &Rational) -> LinearForm {
    LinearForm { constant: -number, ..LinearForm::unknown(unknown) }
}

/// The form, its negation, or both: whichever is not negative if the form has `value`.
fn not_negative(form: &LinearForm, value: &Rational) -> impl Iterator<Item = LinearForm> {
    let signs = [1, -1].map(Rational::from).into_iter();
    signs.filter(move |sign| !(sign * value).is_negative()).map(|sign| form.scaled(&sign))
}

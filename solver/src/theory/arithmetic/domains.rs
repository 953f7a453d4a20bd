//! Unknowns that a fact confines to a few numerals.
//!
//! From `(or (= x 0) (= x 30) (= x 871))` the clauses alone give no bound until all but one of its equations are
//! false. So its least and greatest value and the gaps between its values are stated, once `x` is an unknown.

use super::tuning;
use crate::base::number::{Int, Rational};
use crate::encode::Encoder;
use crate::proof::{Context, Fact, Rule};
use crate::term::{Constraint, Op, Sort, Term};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(super) struct Domains {
    /// By term, until it is an unknown.
    waiting: FxHashMap<Term, Fact>,
    ready: Vec<Fact>,
}

impl Domains {
    pub(super) fn note(
        &mut self,
        cx: &mut Context,
        fact: &Fact,
        is_unknown: impl Fn(Term) -> bool,
    ) {
        let (terms, formula) = (&*cx.terms, fact.formula);
        if terms.op(formula) != Op::And || !formula.is_negated() {
            return;
        }
        let subject = |&denial: &Term| match *terms.args(denial) {
            [side, value] if denial.is_negated() && terms.op(denial) == Op::Equal => {
                let is_plain = terms.sort(side).is_arithmetic() && !terms.is_linear_operation(side);
                (is_plain && terms.as_numeral(value).is_some()).then_some(side)
            }
            _ => None,
        };
        let denials = terms.args(formula);
        let Some(term) = subject(&denials[0]) else { return };
        if denials.len() <= tuning::LARGEST_DOMAIN
            && denials.iter().all(|it| subject(it) == Some(term))
        {
            let fact = cx.fact(formula, &[fact.id()], Rule::Resolve);
            if is_unknown(term) {
                self.ready.push(fact)
            } else {
                _ = self.waiting.insert(term, fact)
            }
        }
    }

    pub(super) fn hear_of_unknown(&mut self, term: Term) {
        self.ready.extend(self.waiting.remove(&term));
    }

    /// Returns whether there was any to encode.
    pub(super) fn encode(&mut self, cx: &mut Context, encoder: &mut Encoder) -> bool {
        let had_any = !self.ready.is_empty();
        for fact in self.ready.drain(..).take_while(|_| cx.limit.spend(1).is_ok()) {
            encode_gaps(cx, encoder, &fact);
        }
        had_any
    }
}

/// The gaps include those below the least value and above the greatest.
fn encode_gaps(cx: &mut Context, encoder: &mut Encoder, fact: &Fact) {
    let constraint = |&denial: &Term| Some((!denial, Constraint::of(cx.terms, denial).ok()?));
    let mut cases = Vec::from_iter(cx.terms.args(fact.formula).iter().filter_map(constraint));
    cases.sort_by(|a, b| a.1.bound.cmp(&b.1.bound));
    let is_integral = cx.terms.sort(cx.terms.args(cases[0].0)[0]) == Sort::INT;
    for gap in 0..=cases.len() {
        let (below, above) = cases.split_at(gap);
        if let (Some(low), Some(high)) = (below.last(), above.first())
            && is_integral
            && &low.1.bound + &Rational::ONE == high.1.bound
        {
            continue;
        }
        let at_most = below.last().map(|case| (case.1.halves(cx.terms)[0], below, 1));
        let at_least = above.first().map(|case| (case.1.halves(cx.terms)[1], above, -1));
        let (mut clause, mut premises) = (Vec::new(), Vec::new());
        for (bound, side, sign) in at_most.into_iter().chain(at_least) {
            let weights = [Int::Small(sign), Int::ONE];
            premises.extend(
                side.iter().map(|case| cx.step(&[!case.0, bound], &[], Rule::Farkas(&weights))),
            );
            clause.push(bound);
        }
        let cited = Vec::from_iter(premises.iter().map(|it| it.id()).chain([fact.id()]));
        let derived = cx.step(&clause, &cited, Rule::Gate(!fact.formula, None));
        encoder.add_valid(cx, &clause, derived);
    }
}

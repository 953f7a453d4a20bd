//! Models in which all factors of each product but one take their values from short lists, after Borralleras and others.
//!
//! A product becomes a constant `p`, with `a = k` implying `p = k * b` for each `k` on the list of `a`. That is linear. It is
//! an assumption that a factor is on its list. Those in a core are dropped until there is a model, whose values join the lists.

use super::Seeker;
use crate::base::limit::Stopped;
use crate::base::number::Rational;
use crate::base::random::Random;
use crate::model::Model;
use crate::proof::Context;
use crate::search::{Engine, Verdict};
use crate::term::{Images, Op, Sort, Term, Terms};
use crate::theory::Valuation;
use std::collections::BTreeMap;

/// The first choice of factors lasts for so many widenings of the lists, and each later one for one more.
const FIRST_WIDENINGS: usize = 4;
/// A value of more bits is rounded.
const LONGEST_VALUE: u64 = 24;

/// A factor that is fixed.
#[derive(Default)]
struct Factor {
    values: Vec<Rational>,
    /// Each constant that stands for a product, with the other factor.
    products: Vec<(Term, Term)>,
    is_dropped: bool,
}

pub(super) struct Fixing {
    formula: Term,
    random: Random,
    engine: Engine,
    factors: BTreeMap<Term, Factor>,
    /// What the engine does not have yet.
    pending: Vec<Term>,
    attempts: usize,
    widenings_left: usize,
}

impl Fixing {
    pub(super) fn new(formula: Term, seed: u64) -> Fixing {
        let (factors, pending) = Default::default();
        Fixing {
            formula,
            random: Random(seed),
            engine: Engine::new(),
            factors,
            pending,
            attempts: 0,
            widenings_left: 0,
        }
    }

    /// Chooses the factors anew, and writes the formula with no product.
    fn start_over(&mut self, cx: &mut Context) -> Result<(), Stopped> {
        (self.engine, self.widenings_left) = (Engine::new(), FIRST_WIDENINGS + self.attempts);
        self.attempts += 1;
        self.factors.clear();
        let ranks = self.rank_factors(cx)?;
        let (mut images, mut names) = (Images::default(), BTreeMap::new());
        let formula = cx.terms.rebuild(self.formula, &mut images, |terms, term, args| {
            if !is_product(terms, term) {
                return None;
            }
            let mut factors = Vec::from_iter(
                terms.args(term).iter().map(|it| ranks.get(it)).zip(args.iter().copied()),
            );
            factors.sort_by_key(|factor| (factor.0.is_none(), factor.0));
            factors.into_iter().map(|factor| factor.1).reduce(|rest, factor| {
                if terms.is_value(factor) {
                    return terms.app(Op::Multiply, &[factor, rest]);
                }
                let next = names.len() as u32;
                *names.entry((factor, rest)).or_insert_with(|| {
                    let name = terms.stand_in(next, terms.sort(term));
                    self.factors.entry(factor).or_default().products.push((name, rest));
                    name
                })
            })
        });
        self.pending = vec![formula];
        for factor in Vec::from_iter(self.factors.keys().copied()) {
            [0, 1, -1].into_iter().for_each(|value| _ = self.allow(cx.terms, factor, value.into()));
        }
        Ok(())
    }

    /// In each product the factor of the lowest rank stays free. One that is in many products, or twice in one, ranks high.
    fn rank_factors(&mut self, cx: &mut Context) -> Result<BTreeMap<Term, usize>, Stopped> {
        let (subterms, mut ranks) =
            (cx.terms.subterms(self.formula), BTreeMap::<Term, usize>::new());
        cx.limit.spend(subterms.len())?;
        for product in subterms.into_iter().filter(|&it| is_product(cx.terms, it)) {
            let factors = cx.terms.args(product);
            for &factor in factors.iter().filter(|&&it| !cx.terms.is_value(it)) {
                let is_repeated = factors.iter().filter(|&&it| it == factor).count() > 1;
                *ranks.entry(factor).or_default() += if is_repeated { 64 } else { 8 };
            }
        }
        if self.attempts > 1 {
            ranks.values_mut().for_each(|rank| *rank = self.random.below(*rank + 1));
        }
        Ok(ranks)
    }

    /// Puts a value on the list of a factor, and returns whether it is new there.
    fn allow(&mut self, terms: &mut Terms, factor: Term, value: Rational) -> bool {
        let Factor { values, products, .. } = self.factors.entry(factor).or_default();
        if values.contains(&value) {
            return false;
        }
        let is_there = bounds(terms, factor, &value);
        let numeral = terms.numeral(value.clone(), terms.sort(factor));
        for &(product, rest) in products.iter() {
            let multiple = terms.app(Op::Multiply, &[numeral, rest]);
            let equation = terms.equal(product, multiple);
            self.pending.push(terms.or(&[!is_there, equation]));
        }
        values.push(value);
        true
    }

    /// Each factor that was dropped gets its value in the model, and the next small number.
    fn widen(&mut self, cx: &mut Context, valuation: &mut Valuation) {
        let (model, mut evaluator) = self.engine.model(cx, valuation);
        let dropped = self
            .factors
            .iter_mut()
            .filter_map(|(&term, it)| std::mem::take(&mut it.is_dropped).then_some(term));
        for factor in Vec::from_iter(dropped) {
            let value = evaluator.value(cx.terms, &model, factor);
            let value = cx.terms.as_numeral(value).cloned().unwrap_or_default();
            let value = if value.bits() > LONGEST_VALUE { value.round().into() } else { value };
            self.allow(cx.terms, factor, value);
            let is_real = cx.terms.sort(factor) == Sort::REAL && cx.terms.op(factor) != Op::ToReal;
            let small = (2..).flat_map(|it| [it, -it]).map(Rational::from);
            let mut small =
                small.flat_map(|it| [Some(it.clone()), is_real.then(|| it.inverse())]).flatten();
            small.any(|value| self.allow(cx.terms, factor, value));
        }
        self.widenings_left -= 1;
    }
}

impl Seeker for Fixing {
    fn seek(&mut self, cx: &mut Context, work: u64) -> Result<Option<Model>, Stopped> {
        let end = cx.limit.work() + work;
        while cx.limit.work() < end {
            if self.widenings_left == 0 {
                self.start_over(cx)?;
            }
            self.engine.backtrack(cx, 0);
            self.engine.assert(cx, &std::mem::take(&mut self.pending), 0);
            let kept = self.factors.iter().filter(|it| !it.1.is_dropped);
            let (factors, lists): (Vec<Term>, Vec<Term>) = kept
                .map(|(&term, factor)| {
                    let cases = Vec::from_iter(
                        factor.values.iter().map(|value| bounds(cx.terms, term, value)),
                    );
                    (term, cx.terms.or(&cases))
                })
                .unzip();
            cx.limit.spend(1 + 8 * lists.len())?;
            match self.engine.solve_aside(cx, &lists, end)? {
                None => break,
                Some(Verdict::Sat(mut valuation)) if lists.len() == self.factors.len() => {
                    return Ok(Some(self.engine.model(cx, &mut valuation).0));
                }
                Some(Verdict::Sat(mut valuation)) => self.widen(cx, &mut valuation),
                Some(Verdict::Unsat(core, _)) if !core.is_empty() => {
                    for (factor, _) in
                        factors.into_iter().zip(&lists).filter(|it| core.contains(it.1))
                    {
                        self.factors.entry(factor).or_default().is_dropped = true;
                    }
                }
                Some(_) => return Err(Stopped),
            }
        }
        Ok(None)
    }
}

fn is_product(terms: &Terms, term: Term) -> bool {
    terms.op(term) == Op::Multiply && !terms.is_linear_operation(term)
}

/// Says that `term` has `value` by two bounds, which arithmetic propagates better than an equation.
fn bounds(terms: &mut Terms, term: Term, value: &Rational) -> Term {
    let numeral = terms.numeral(value.clone(), terms.sort(term));
    let halves = [[term, numeral], [numeral, term]].map(|it| terms.app(Op::LessEqual, &it));
    terms.and(&halves)
}

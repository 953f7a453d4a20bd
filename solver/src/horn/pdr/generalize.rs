//! Widens a cube that is blocked, so that its lemma says more.

use super::rule::{Blocked, Question};
use super::{Pdr, farkas};
use crate::base::limit::Stopped;
use crate::horn::implicant::Implicant;
use crate::horn::inequality::Inequality;
use crate::horn::system::Predicate;
use crate::horn::tuning::MOST_PATHS;
use crate::proof::Context;
use crate::term::{Op, Term};

impl Pdr<'_> {
    /// `level` is the one at which the cube had to be blocked.
    pub(super) fn generalize(
        &mut self,
        cx: &mut Context,
        predicate: Predicate,
        blocked: Blocked,
        level: u32,
    ) -> Result<Blocked, Stopped> {
        let wider = self.add_inequalities(cx, predicate, &blocked.cube, level)?;
        self.drop_literals(cx, predicate, wider.unwrap_or(blocked), level)
    }

    fn drop_literals(
        &mut self,
        cx: &mut Context,
        predicate: Predicate,
        mut blocked: Blocked,
        level: u32,
    ) -> Result<Blocked, Stopped> {
        for literal in blocked.cube.clone() {
            let cube = Vec::from_iter(blocked.cube.iter().copied().filter(|&it| it != literal));
            let question = Question { cube: &cube, level, reached: 0, is_inductive: true };
            if cube.len() < blocked.cube.len()
                && let Ok(wider) = self.block(cx, predicate, question)?
            {
                blocked = wider;
            }
        }
        Ok(blocked)
    }

    /// Trades the inequalities of a cube for sums of them: for each path into the rest of the cube, the sum that
    /// contradicts it. That is the interpolant which a refutation would give.
    fn add_inequalities(
        &mut self,
        cx: &mut Context,
        predicate: Predicate,
        cube: &[Term],
        level: u32,
    ) -> Result<Option<Blocked>, Stopped> {
        let (inequalities, mut wider): (Vec<Term>, Vec<Term>) =
            cube.iter().partition(|&&it| cx.terms.op(it) == Op::LessEqual);
        if inequalities.len() < 2 {
            return Ok(None);
        }
        for _ in 0..MOST_PATHS {
            let question = Question { cube: &wider, level, reached: 0, is_inductive: true };
            let rule = match self.block(cx, predicate, question)? {
                Ok(blocked) => return Ok(Some(blocked)),
                Err(rule) => &mut self.rules[rule],
            };
            let point = &mut rule.transition.search.point(cx);
            let images = rule.transition.head.apply_all(cx.terms, &inequalities);
            let Some(violated) = images.iter().position(|&it| !point.satisfies(cx.terms, it))
            else {
                break;
            };
            let context = rule.context(cx.terms, &self.frames, level, 0);
            let sides = Vec::from_iter(images.iter().map(|&it| cx.terms.operands::<2>(it)));
            let mut implicant = Implicant::of(cx.terms, point, &context);
            let sides =
                Vec::from_iter(sides.into_iter().map(|it| it.map(|side| implicant.resolve(side))));
            let path = implicant.into_literals();
            let pairs = inequalities.iter().zip(sides).filter_map(|(&literal, sides)| {
                let on_path = cx.terms.app(Op::LessEqual, &sides).negate_if(literal.is_negated());
                Some([Inequality::of(cx.terms, on_path)?, Inequality::of(cx.terms, literal)?])
            });
            let pairs = pairs.collect();
            let sum =
                farkas::share(cx.terms, &path, pairs, cx.limit)?.map(|sum| sum.to_term(cx.terms));
            wider.push(
                sum.filter(|it| it.positive() != Term::TRUE).unwrap_or(inequalities[violated]),
            );
        }
        Ok(None)
    }
}

//! Raises each lemma as far as the frames allow. A level that is left with none makes invariants of all above it.

use super::Pdr;
use super::frames::{FOREVER, Obstacle};
use super::rule::Question;
use crate::base::limit::Stopped;
use crate::horn::search::Point;
use crate::horn::system::Predicate;
use crate::proof::Context;
use crate::term::Terms;

impl Pdr<'_> {
    pub(super) fn propagate(&mut self, cx: &mut Context) -> Result<(), Stopped> {
        for level in 0..=self.height {
            for predicate in self.system.predicates() {
                let formulas = self.frames[predicate].lemmas.iter().filter(|it| it.level == level);
                for formula in Vec::from_iter(formulas.map(|it| it.formula)) {
                    let mut lemmas = self.frames[predicate].lemmas.iter();
                    if let Some(position) =
                        lemmas.position(|it| (it.formula, it.level) == (formula, level))
                    {
                        self.raise(cx, predicate, position)?;
                    }
                }
            }
            if self.frames.iter().flat_map(|it| &it.lemmas).all(|it| it.level != level) {
                for frames in &mut self.frames {
                    let above =
                        frames.lemmas.iter().filter(|it| (level..FOREVER).contains(&it.level));
                    for cube in Vec::from_iter(above.map(|it| it.cube.clone())) {
                        frames.add(cx.terms, cube, FOREVER);
                    }
                }
                break;
            }
        }
        Ok(())
    }

    fn raise(
        &mut self,
        cx: &mut Context,
        predicate: Predicate,
        position: usize,
    ) -> Result<(), Stopped> {
        cx.limit.spend(1)?;
        let lemma = &mut self.frames[predicate].lemmas[position];
        let (cube, level, mut obstacle) = (lemma.cube.clone(), lemma.level, lemma.obstacle.take());
        if !obstacle.as_mut().is_some_and(|it| self.still_stands(cx.terms, it, level)) {
            let question =
                Question { cube: &cube, level: level + 1, reached: 0, is_inductive: false };
            let rule = match self.block(cx, predicate, question)? {
                Ok(blocked) => {
                    self.frames[predicate].add(cx.terms, cube, blocked.level);
                    return Ok(());
                }
                Err(rule) => rule,
            };
            let transition = &mut self.rules[rule].transition;
            let mut point = transition.search.point(cx);
            let premises = transition.clause.body.iter().map(|atom| {
                (point.values(cx.terms, &atom.args), self.frames[atom.predicate].log.len())
            });
            obstacle = Some(Obstacle { rule, premises: premises.collect() });
        }
        self.frames[predicate].lemmas[position].obstacle = obstacle;
        Ok(())
    }

    /// Whether the premises of an obstacle are still in the frames of `level`.
    fn still_stands(&self, terms: &mut Terms, obstacle: &mut Obstacle, level: u32) -> bool {
        let body = &self.rules[obstacle.rule].transition.clause.body;
        body.iter().zip(&mut obstacle.premises).all(|(atom, (values, heard))| {
            let log = &self.frames[atom.predicate].log;
            let mut news = log[std::mem::replace(heard, log.len())..]
                .iter()
                .filter(|it| it.1 >= level)
                .peekable();
            news.peek().is_none() || {
                let mut point = Point::at(terms, self.system.parameters(atom.predicate), values);
                news.all(|it| point.satisfies(terms, it.0))
            }
        })
    }
}

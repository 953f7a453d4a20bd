//! The cubes that are known to be derivable, and the derivation that they stand for.

use super::Pdr;
use super::frames::Reached;
use crate::base::limit::Stopped;
use crate::horn::derive::equate;
use crate::horn::project::project;
use crate::horn::search::{Point, Transition};
use crate::horn::system::{Instance, QUERY};
use crate::proof::Context;
use crate::term::{Term, Terms};
use rustc_hash::FxHashSet;

impl Pdr<'_> {
    /// For each of the first `count` premises of a rule: a reached cube that holds the point, by its position and as
    /// a formula of the rule.
    pub(super) fn reached_at(
        &mut self,
        terms: &mut Terms,
        rule: usize,
        point: &mut Point,
        count: usize,
    ) -> Result<(Vec<usize>, Vec<Term>), Stopped> {
        let Transition { clause, body, .. } = &mut self.rules[rule].transition;
        let choose = |position: usize| {
            let mut cubes = self.frames[clause.body[position].predicate].reached.iter().enumerate();
            cubes.find_map(|(place, cube)| {
                let formula = body[position].apply(terms, cube.formula);
                point.satisfies(terms, formula).then_some((place, formula))
            })
        };
        (0..count).map(choose).collect::<Option<_>>().ok_or(Stopped)
    }

    /// Notes a cube around the head of a rule, at a point where all its premises are reached.
    pub(super) fn reach(
        &mut self,
        cx: &mut Context,
        rule: usize,
        mut point: Point,
    ) -> Result<(), Stopped> {
        let clause = self.rules[rule].transition.clause;
        let (premises, mut formulas) =
            self.reached_at(cx.terms, rule, &mut point, clause.body.len())?;
        let parameters = self.system.parameters(clause.head.predicate);
        for (&parameter, value) in parameters.iter().zip(point.values(cx.terms, &clause.head.args))
        {
            point.evaluator.preset(parameter, value);
        }
        formulas.push(clause.constraint);
        formulas.extend(equate(cx.terms, parameters, &clause.head.args));
        let cube = project(cx, self.system, &mut point, &formulas, parameters)?;
        let formula = cx.terms.and(&cube);
        self.frames[clause.head.predicate].reached.push(Reached { formula, rule, premises });
        Ok(())
    }

    /// Once the query is reached: finds values for each step, from the last one back.
    pub(super) fn derivation(&mut self, cx: &mut Context) -> Result<Vec<Instance>, Stopped> {
        let (mut steps, mut seen) = (Vec::new(), FxHashSet::default());
        let mut wanted = vec![(QUERY, 0, Vec::new())];
        while let Some((predicate, place, values)) = wanted.pop() {
            if !seen.insert((predicate, place, values.clone())) {
                continue;
            }
            let Reached { rule, premises, .. } = &self.frames[predicate].reached[place];
            let Transition { id, clause, search, body, .. } = &mut self.rules[*rule].transition;
            let mut assumptions = equate(cx.terms, &clause.head.args, &values);
            for ((atom, renaming), &place) in clause.body.iter().zip(body).zip(premises) {
                assumptions.push(
                    renaming.apply(cx.terms, self.frames[atom.predicate].reached[place].formula),
                );
            }
            let mut point = search.find(cx, &assumptions)?.ok_or(Stopped)?;
            for (atom, &place) in clause.body.iter().zip(premises) {
                wanted.push((atom.predicate, place, point.values(cx.terms, &atom.args)));
            }
            steps.push(Instance { clause: *id, values: point.values(cx.terms, &clause.variables) });
        }
        Ok(steps)
    }
}

//! Property-directed reachability for Horn clauses, after Komuravelli, Gurfinkel and Chaki.
//!
//! An obligation asks whether a cube has a derivation of some height. If no clause leads into it from the [`frames`]
//! below, it is [generalized](generalize) to a lemma. If one does from cubes that are [reached](reach), it is reached
//! too. Else a model of that step is projected onto one premise, which is a new obligation.
//!
//! Once the query is blocked at a height, the lemmas are [propagated](propagate), and the height rises.

mod farkas;
mod frames;
mod generalize;
mod guidance;
mod propagate;
mod reach;
mod rule;

use super::method::{Method, Problem, Solution, Step};
use super::project::project;
use super::reduce::is_acyclic;
use super::search::Point;
use super::system::{Predicate, QUERY, Renaming, System};
use super::tuning::CONJECTURE_STEPS;
use crate::base::limit::Stopped;
use crate::proof::Context;
use crate::simplify::{Rewriter, conjuncts_of};
use crate::term::{Constraint, Op, Term};
use crate::theory::Rewriting;
use frames::{FOREVER, Frames};
use guidance::Guidance;
use rule::{Blocked, Question, Rule};
use std::cmp::Reverse;
use std::collections::BTreeSet;

struct Obligation {
    predicate: Predicate,
    cube: Vec<Term>,
    level: u32,
    parent: Option<usize>,
    /// How many ancestors it has.
    depth: u32,
    /// The conjecture that it serves, if not the query.
    conjecture: Option<usize>,
}

pub(super) struct Pdr<'a> {
    problem: Problem<'a>,
    system: &'a System,
    rules: Vec<Rule<'a>>,
    /// By predicate. Its rules with no premise come first.
    definitions: Vec<Vec<usize>>,
    frames: Vec<Frames>,
    guidance: Vec<Guidance>,
    height: u32,
    obligations: Vec<Obligation>,
    /// The lowest level first, and there the newest.
    queue: BTreeSet<(u32, Reverse<usize>)>,
    /// By conjecture: how many more obligations it may have examined.
    allowances: Vec<usize>,
    rewriter: Rewriter<Rewriting>,
}

impl<'a> Pdr<'a> {
    pub(super) fn new(cx: &mut Context, problem: Problem<'a>) -> Self {
        let Problem { system, clauses, .. } = problem;
        let mut rules = Vec::from_iter(clauses.iter().map(|&id| Rule::new(system, id)));
        rules.sort_by_key(|rule| rule.transition.clause.body.len());
        let mut definitions: Vec<Vec<usize>> = system.table();
        for (position, rule) in rules.iter().enumerate() {
            definitions[rule.transition.clause.head.predicate].push(position);
        }
        let mut frames: Vec<Frames> = system.table();
        for (frames, definitions) in frames.iter_mut().zip(&definitions) {
            frames.add(cx.terms, Vec::new(), if definitions.is_empty() { FOREVER } else { 0 });
        }
        // Without recursion no derivation is higher than that, so each lemma is an invariant at once.
        let height = if is_acyclic(system, clauses) { system.predicates().len() as u32 } else { 0 };
        let (obligations, queue, allowances, rewriter) = Default::default();
        let guidance = system.table();
        Pdr {
            problem,
            system,
            rules,
            definitions,
            frames,
            guidance,
            height,
            obligations,
            queue,
            allowances,
            rewriter,
        }
    }

    fn enqueue(&mut self, obligation: Obligation) {
        self.queue.insert((obligation.level, Reverse(self.obligations.len())));
        self.obligations.push(obligation);
    }

    /// Asks each rule of a predicate. The error is one that can derive the cube.
    fn block(
        &mut self,
        cx: &mut Context,
        predicate: Predicate,
        question: Question,
    ) -> Result<Result<Blocked, usize>, Stopped> {
        let (mut needed, mut level) = (Vec::new(), FOREVER);
        for &rule in &self.definitions[predicate] {
            let Some(blocked) = self.rules[rule].ask(cx, &self.frames, question)? else {
                return Ok(Err(rule));
            };
            needed.extend(blocked.cube);
            level = level.min(blocked.level);
        }
        let cube = question.cube.iter().copied().filter(|it| needed.contains(it)).collect();
        Ok(Ok(Blocked { cube, level }))
    }

    fn examine(&mut self, cx: &mut Context, id: usize) -> Result<(), Stopped> {
        let Obligation { predicate, level, .. } = self.obligations[id];
        let cube = self.obligations[id].cube.clone();
        let question = Question { cube: &cube, level, reached: 0, is_inductive: true };
        if self.frames[predicate].blocks(cx.terms, &cube, level) {
            self.postpone(id, level);
            return Ok(());
        }
        for rule in self.definitions[predicate].clone() {
            let count = self.rules[rule].transition.clause.body.len();
            if count > 0
                && let Some(point) = self.step_from_reached(cx, rule, question, count)?
            {
                return self.fulfil(cx, id, rule, point);
            }
        }
        match self.block(cx, predicate, question)? {
            Ok(blocked) => self.learn(cx, id, blocked),
            Err(rule) => self.descend(cx, id, rule, question),
        }
    }

    /// A step into the cube whose first `count` premises are reached.
    fn step_from_reached(
        &mut self,
        cx: &mut Context,
        rule: usize,
        question: Question,
        count: usize,
    ) -> Result<Option<Point>, Stopped> {
        let rule = &mut self.rules[rule];
        let mut premises = rule.transition.clause.body[..count].iter();
        let question = Question { reached: count, is_inductive: false, ..question };
        let is_possible = premises.all(|atom| !self.frames[atom.predicate].reached.is_empty())
            && rule.ask(cx, &self.frames, question)?.is_none();
        Ok(is_possible.then(|| rule.transition.search.point(cx)))
    }

    fn fulfil(
        &mut self,
        cx: &mut Context,
        id: usize,
        rule: usize,
        point: Point,
    ) -> Result<(), Stopped> {
        let parent = self.obligations[id].parent;
        self.queue.extend(parent.map(|it| (self.obligations[it].level, Reverse(it))));
        self.reach(cx, rule, point)
    }

    /// Makes an obligation of the first premise of a step that cannot be taken from what is reached.
    fn descend(
        &mut self,
        cx: &mut Context,
        id: usize,
        rule: usize,
        question: Question,
    ) -> Result<(), Stopped> {
        let transition = &mut self.rules[rule].transition;
        let (clause, mut point, mut count) = (transition.clause, transition.search.point(cx), 0);
        if clause.body.is_empty() {
            return self.fulfil(cx, id, rule, point);
        }
        while count + 1 < clause.body.len()
            && let Some(closer) = self.step_from_reached(cx, rule, question, count + 1)?
        {
            (point, count) = (closer, count + 1);
        }
        let mut formulas = self.rules[rule].transition.head.apply_all(cx.terms, question.cube);
        formulas.extend(self.rules[rule].context(
            cx.terms,
            &self.frames,
            question.level,
            count + 1,
        ));
        formulas.extend(self.reached_at(cx.terms, rule, &mut point, count)?.1);
        let premise = &clause.body[count];
        let cube = project(cx, self.system, &mut point, &formulas, &premise.args)?;
        let cube = Renaming::new(&premise.args, self.system.parameters(premise.predicate))
            .apply_all(cx.terms, &cube);
        let cube = self.normalize(cx, &cube);
        self.queue.insert((question.level, Reverse(id)));
        let (predicate, conjecture) = (premise.predicate, self.obligations[id].conjecture);
        let depth = self.obligations[id].depth + 1;
        self.enqueue(Obligation {
            predicate,
            cube,
            level: question.level - 1,
            parent: Some(id),
            depth,
            conjecture,
        });
        Ok(())
    }

    /// An equation of numbers becomes two inequalities, so that a lemma can do without one.
    fn normalize(&mut self, cx: &mut Context, cube: &[Term]) -> Vec<Term> {
        let normal = Vec::from_iter(cube.iter().map(|&it| self.rewriter.rewrite(cx, it).0));
        let mut literals = Vec::new();
        for literal in conjuncts_of(cx.terms, &normal) {
            let is_equation = cx.terms.op(literal) == Op::Equal && !literal.is_negated();
            let side = is_equation.then(|| cx.terms.args(literal)[0]);
            match side.filter(|&it| cx.terms.sort(it).is_arithmetic() && cx.terms.op(it) != Op::Mod)
            {
                Some(_) => literals.extend(
                    Constraint::of(cx.terms, literal).iter().flat_map(|it| it.halves(cx.terms)),
                ),
                None => literals.extend((literal != Term::TRUE).then_some(literal)),
            }
        }
        literals.sort_unstable();
        literals.dedup();
        literals
    }

    fn learn(&mut self, cx: &mut Context, id: usize, blocked: Blocked) -> Result<(), Stopped> {
        let Obligation { predicate, level, conjecture, .. } = self.obligations[id];
        let blocked = self.generalize(cx, predicate, blocked, level)?;

        if predicate != QUERY {
            self.problem.tell(
                cx.terms,
                "lemma",
                predicate,
                |terms| !terms.and(&blocked.cube),
                || match blocked.level {
                    FOREVER => "always".to_owned(),
                    level => format!("up to height {level}"),
                },
            );
        }
        let guess = self.guidance[predicate].conjecture(
            cx.terms,
            &blocked.cube,
            &self.obligations[id].cube,
        );
        self.frames[predicate].add(cx.terms, blocked.cube, blocked.level);
        self.postpone(id, blocked.level);
        if let Some(cube) = guess {
            self.problem.tell(
                cx.terms,
                "conjecture",
                predicate,
                |terms| !terms.and(&cube),
                String::new,
            );
            // One that comes up in the proof of another lives on that one's allowance.
            let conjecture = conjecture.or_else(|| {
                self.allowances.push(CONJECTURE_STEPS);
                Some(self.allowances.len() - 1)
            });
            self.enqueue(Obligation {
                predicate,
                cube,
                level,
                parent: None,
                depth: self.obligations[id].depth,
                conjecture,
            });
        }
        Ok(())
    }

    /// An obligation that is blocked up to `level` comes back one higher. So a derivation may be longer than the
    /// height, by up to a half, and a conjecture is tried at every level.
    fn postpone(&mut self, id: usize, level: u32) {
        let obligation = &mut self.obligations[id];
        let is_conjecture = obligation.conjecture.is_some() && obligation.parent.is_none();
        if level < self.height
            && (obligation.depth + level < self.height + self.height / 2 || is_conjecture)
        {
            obligation.level = level + 1;
            self.queue.insert((level + 1, Reverse(id)));
        }
    }
}

impl Method for Pdr<'_> {
    fn advance(&mut self, cx: &mut Context) -> Result<Step, Stopped> {
        if !self.frames[QUERY].reached.is_empty() {
            return Ok(Step::Solved(Solution::Derivation(self.derivation(cx)?)));
        } else if self.frames[QUERY].blocks(cx.terms, &[], FOREVER) {
            let invariants =
                self.frames.iter().map(|it| cx.terms.and(&Vec::from_iter(it.frame(FOREVER))));
            return Ok(Step::Solved(Solution::Invariants(invariants.collect())));
        }
        let Some((_, Reverse(id))) = self.queue.pop_first() else {
            self.propagate(cx)?;
            self.height += 1;
            self.problem.trace.step("height", || self.height);
            self.obligations.clear();
            self.enqueue(Obligation {
                predicate: QUERY,
                cube: Vec::new(),
                level: self.height,
                parent: None,
                depth: 0,
                conjecture: None,
            });
            return Ok(Step::Taken);
        };
        if let Some(allowance) = self.obligations[id].conjecture.map(|it| &mut self.allowances[it])
        {
            let Some(rest) = allowance.checked_sub(1) else { return Ok(Step::Taken) };
            *allowance = rest;
        }
        self.examine(cx, id).map(|()| Step::Taken)
    }

    fn hear(&mut self, cx: &mut Context, predicate: Predicate, invariant: Term) {
        let cube = self.normalize(cx, &[!invariant]);
        self.frames[predicate].add(cx.terms, cube, FOREVER);
    }
}

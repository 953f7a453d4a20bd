//! Decides quantified linear arithmetic, by instantiation that is guided by counterexamples.
//!
//! Each `forall` of the input has an oracle: a search of its own for a counterexample, with placeholders
//! for the variables of the quantifiers around it. All its instances share that oracle. Asked about one
//! point, that is, about values for the formula's parameters, it answers with a region around the point:
//!
//! - where the formula is false, the counterexample is projected onto the parameters, which gives terms
//!   that refute it throughout the region. The asker instantiates the formula with them;
//! - where it is true, the region is an unsatisfiable core, and comes with a proof.
//!
//! An oracle has finitely many projections, and its instances hold only shallower quantifiers. So this ends.

mod template;

pub(super) use template::Template;

use super::lemmas::Lemmas;
use super::level::Level;
use super::project::{Method, project};
use super::support::Support;
use crate::model::{Evaluator, Model};
use crate::proof::{Bindings, ClauseId, Context, Derived, Rule};
use crate::search::{Engine, Verdict};
use crate::term::{Sort, Term, Terms};
use rustc_hash::FxHashMap;

/// Oracles call each other as deep as quantifiers nest. Past this depth the answer is `unknown`.
pub(super) const DEEPEST: usize = 200;

/// A model, with its evaluator.
pub(crate) struct Point<'a> {
    pub(crate) model: &'a Model,
    pub(crate) evaluator: &'a mut Evaluator,
}

impl Point<'_> {
    pub(super) fn value(&mut self, terms: &mut Terms, term: Term) -> Term {
        self.evaluator.value(terms, self.model, term)
    }

    fn satisfies(&mut self, terms: &mut Terms, cube: &[Term]) -> bool {
        cube.iter().all(|&literal| self.value(terms, literal) == Term::TRUE)
    }
}

/// What is known about a formula wherever the literals of `cube` hold.
#[derive(Clone)]
pub(super) struct Region {
    pub(super) cube: Vec<Term>,
    pub(super) truth: Truth,
}

#[derive(Clone)]
pub(super) enum Truth {
    /// By the valid clause of the formula and the negated cube. A cube that pins a number is no use to a
    /// projection, since there is no end to those.
    True { proof: ClauseId, is_pinned: bool },
    /// Its body is false for these terms.
    False(Vec<Term>),
}

struct Oracle {
    template: Template,
    engine: Engine,
    level: Level,
    bindings: Bindings,
    regions: Vec<Region>,
    /// The clauses that the regions cite.
    proofs: Vec<Derived>,
}

#[derive(Default)]
pub(super) struct Oracles {
    /// By the formula as the input has it.
    is_arithmetic: FxHashMap<Term, bool>,
    /// An oracle is missing while it is being asked.
    oracles: FxHashMap<Term, Box<Oracle>>,
    depth: usize,
    pub(super) rounds: u64,
}

impl Oracles {
    pub(super) fn count(&self) -> usize {
        self.oracles.len()
    }

    pub(super) fn can_decide(&mut self, terms: &mut Terms, forall: Term) -> bool {
        let original = terms.origin(forall).template;
        *self
            .is_arithmetic
            .entry(original)
            .or_insert_with(|| Template::of(terms, original).is_some())
    }

    /// New instances that refute the relevant true `forall`s that are false at `point`. If there are none, all
    /// are true. Nothing, if that is not known.
    pub(super) fn refute(
        &mut self,
        cx: &mut Context,
        lemmas: &Lemmas,
        support: &mut Support,
        engine: &mut Engine,
        point: &mut Point,
    ) -> Option<Vec<Vec<Term>>> {
        let (mut instances, mut are_all_true, mut next) = (Vec::new(), true, 0);
        while let Some(&forall) = support.literals.get(next) {
            next += 1;
            if !cx.terms.is_universal(forall) || !self.can_decide(cx.terms, forall) {
                continue;
            }
            let Truth::False(values) = self.decide(cx, forall, point, false)?.truth else {
                continue;
            };
            let values = values.into_iter().map(|value| engine.normalize(cx, value));
            let instance: Vec<Term> = [forall].into_iter().chain(values).collect();
            are_all_true = false;
            match lemmas.formula(&instance) {
                None => instances.push(instance),
                // The assignment satisfies this instance, so it is wrong about a quantifier in there.
                known => {
                    support.extend(cx.terms, &engine.encoder, lemmas, known.into_iter(), |_| false)
                }
            }
        }
        (are_all_true || !instances.is_empty()).then_some(instances)
    }

    /// A region around `point`, in the terms of `forall`. Only the proof is about its template.
    pub(super) fn decide(
        &mut self,
        cx: &mut Context,
        forall: Term,
        point: &mut Point,
        for_projection: bool,
    ) -> Option<Region> {
        let origin = (self.depth < DEEPEST).then(|| cx.terms.origin(forall))?;
        let mut oracle = match self.oracles.remove(&origin.template) {
            Some(oracle) => oracle,
            None => Box::new(Oracle::new(Template::of(cx.terms, origin.template)?)),
        };
        let mut evaluator = Evaluator::new();
        for (&placeholder, &argument) in oracle.template.placeholders.iter().zip(&origin.arguments)
        {
            evaluator.preset(placeholder, point.value(cx.terms, argument));
        }
        self.depth += 1;
        cx.proof.swap_bindings(&mut oracle.bindings);
        let inside = &mut Point { model: point.model, evaluator: &mut evaluator };
        let mut region = oracle.query(cx, self, inside, for_projection);
        cx.proof.swap_bindings(&mut oracle.bindings);
        self.depth -= 1;
        if let Some(Region { cube, truth }) = &mut region {
            let terms = if let Truth::False(values) = truth { values } else { cube };
            for term in terms {
                *term = cx.terms.replace(*term, &oracle.template.placeholders, &origin.arguments);
            }
        }
        self.oracles.insert(origin.template, oracle);
        region
    }
}

impl Oracle {
    fn new(template: Template) -> Self {
        Oracle {
            template,
            engine: Engine::new(),
            level: Level::default(),
            bindings: Bindings::new(),
            regions: Vec::new(),
            proofs: Vec::new(),
        }
    }

    fn query(
        &mut self,
        cx: &mut Context,
        oracles: &mut Oracles,
        point: &mut Point,
        for_projection: bool,
    ) -> Option<Region> {
        let known = self.regions.iter().rfind(|region| point.satisfies(cx.terms, &region.cube));
        let region = match known {
            Some(region) => region.clone(),
            None => {
                let pins = self.template.parameters.iter().map(|&it| pin(cx.terms, it, point));
                let pins = Vec::from_iter(pins);
                self.explore(cx, oracles, &pins)?
            }
        };
        match region.truth {
            Truth::True { is_pinned: true, .. } if for_projection => self.widen(cx, oracles, point),
            _ => Some(region),
        }
    }

    /// The formula is true at `point`. Excludes the regions where it is false, until none is left.
    fn widen(
        &mut self,
        cx: &mut Context,
        oracles: &mut Oracles,
        point: &mut Point,
    ) -> Option<Region> {
        let flags = self.template.parameters.iter().filter(|&&it| cx.terms.sort(it) == Sort::BOOL);
        let mut cube: Vec<Term> =
            Vec::from_iter(flags).into_iter().map(|&it| pin(cx.terms, it, point)).collect();
        let mut excluded = 0;
        loop {
            for region in &self.regions[std::mem::replace(&mut excluded, self.regions.len())..] {
                if matches!(region.truth, Truth::False(_))
                    && !region.cube.iter().any(|&it| cube.contains(&!it))
                {
                    cube.push(!*region.cube.iter().find(|&&it| !point.satisfies(cx.terms, &[it]))?);
                }
            }
            let found = self.explore(cx, oracles, &cube)?;
            if let Truth::True { proof, .. } = found.truth {
                let region = Region { truth: Truth::True { proof, is_pinned: false }, ..found };
                *self.regions.last_mut()? = region.clone();
                return Some(region);
            } else if found.cube.iter().any(|&it| cube.contains(&!it)) {
                return None;
            }
        }
    }

    /// Looks for a counterexample under `assumptions`, and notes the region that this shows.
    fn explore(
        &mut self,
        cx: &mut Context,
        oracles: &mut Oracles,
        assumptions: &[Term],
    ) -> Option<Region> {
        let (engine, level, formula) = (&mut self.engine, &mut self.level, self.template.formula);
        engine.backtrack(cx, 0);
        let goal = engine.pose(cx, &[&[!formula], assumptions].concat()).ok()?;
        let region = loop {
            oracles.rounds += 1;
            let mut valuation = match level.solve(engine, cx, &goal) {
                Verdict::Sat(valuation) => valuation,
                Verdict::Unsat(core, refutation) => {
                    break proved(cx, formula, core, refutation, &mut self.proofs);
                }
                Verdict::Unknown => return None,
            };
            let (model, evaluator) = &mut level.support.model(engine, cx, &mut valuation);
            let point = &mut Point { model, evaluator };
            let mut support = level.support_under(engine, cx.terms, &goal.formulas[..1], &[]);
            let instances = oracles.refute(cx, &level.lemmas, &mut support, engine, point)?;
            instances
                .iter()
                .for_each(|instance| _ = level.lemmas.instantiate(engine, cx, instance));
            if instances.is_empty() {
                for forall in support.universals(cx.terms) {
                    support.literals.extend(oracles.decide(cx, forall, point, true)?.cube);
                }
                let witnesses = cx.terms.witnesses(formula);
                let (cube, values) = project(
                    cx.terms,
                    &support.literals,
                    &witnesses,
                    point,
                    Method::Terms,
                    cx.limit,
                )
                .ok()?;
                break Region { cube, truth: Truth::False(values) };
            }
        };
        self.regions.push(region.clone());
        Some(region)
    }
}

/// The literal that gives a parameter its value.
fn pin(terms: &mut Terms, parameter: Term, point: &mut Point) -> Term {
    match point.value(terms, parameter) {
        value @ (Term::TRUE | Term::FALSE) => parameter.negate_if(value == Term::FALSE),
        value => terms.equal(parameter, value),
    }
}

fn proved(
    cx: &mut Context,
    formula: Term,
    mut cube: Vec<Term>,
    refutation: Derived,
    proofs: &mut Vec<Derived>,
) -> Region {
    cube.retain(|&literal| literal != !formula);
    let clause: Vec<Term> = [formula].into_iter().chain(cube.iter().map(|&it| !it)).collect();
    let is_pinned =
        cube.iter().any(|&it| cx.terms.args(it).iter().any(|&arg| cx.terms.is_value(arg)));
    let derived = cx.conclude(&clause, &[refutation], Rule::Resolve);
    let proof = derived.id();
    proofs.push(derived);
    Region { cube, truth: Truth::True { proof, is_pinned } }
}

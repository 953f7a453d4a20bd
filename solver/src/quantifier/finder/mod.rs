//! Looks for a model by model-based instantiation, after Ge and de Moura.
//!
//! A search of its own finds an assignment for the ground part. [`complete`] turns that into a model that defines
//! each function everywhere. With those definitions put in, a `forall` holds no symbol, and another such search
//! looks for a counterexample to it. [`select`] turns that into terms, and the instance excludes the assignment.
//! Once no `forall` has a counterexample, the model is one.

mod arrays;
mod complete;
mod define;
mod index_set;
mod invert;
mod select;
mod universe;

use super::level::Level;
use super::linear::{Oracles, Point};
use super::tuning::{DEEPEST_SEARCH, FINITE_ARRAY_ROUNDS, MOST_ROUNDS, SEARCH_WORK};
use crate::model::{Evaluator, Model};
use crate::proof::{Bindings, Context, Derived, Rule};
use crate::search::{Engine, Goal, Verdict};
use crate::term::{Domains, Images, Term, Terms};
use complete::Completion;
use rustc_hash::FxHashMap;
use select::Selection;
use universe::Universe;

/// How a search has ended.
pub(super) enum Found {
    /// With the relevant `forall`s that its witnesses refute.
    Model(Model, Vec<Term>),
    /// The formulas that are refuted, and the clause of their negations.
    Refutation(Vec<Term>, Derived),
}

/// The truth of a formula that holds no symbol.
enum Truth {
    /// With a value for each variable of its [prefix].
    False(Vec<Term>),
    /// `proof` becomes the proof of `clause` if each stand-in in `pairs` is replaced by the element after it.
    True { clause: Vec<Term>, proof: Derived, pairs: Vec<Term> },
}

/// For one attempt.
#[derive(Default)]
pub(super) struct Finder {
    oracles: Oracles,
    /// By a formula, and the size of each finite domain that it ranges over.
    truths: FxHashMap<(Term, Vec<u32>), Truth>,
    depth: usize,
    pub(super) rounds: u64,
}

struct Search {
    engine: Engine,
    level: Level,
    universe: Universe,
    completion: Completion,
}

/// `formula` if it is a `forall`, and each that is the body of the one before.
fn prefix(terms: &Terms, formula: Term) -> Vec<Term> {
    let as_forall = |it: Term| terms.is_universal(it).then_some(it);
    std::iter::successors(as_forall(formula), |&it| as_forall(terms.body(it))).collect()
}

impl Finder {
    /// Declared sorts that are quantified get finite domains.
    pub(super) fn find(&mut self, cx: &mut Context, formulas: &[Term]) -> Option<Found> {
        let universe = Universe::growing(cx.terms, formulas);
        self.search(cx, formulas, universe)
    }

    /// For a formula that holds no symbol: a valid clause of it and of literals that the domains falsify, or else
    /// a counterexample.
    pub(super) fn prove(
        &mut self,
        cx: &mut Context,
        forall: Term,
        domains: &Domains,
    ) -> Option<Result<Derived, Vec<Term>>> {
        Some(match self.decide(cx, forall, domains)? {
            Truth::False(values) => Err(values.clone()),
            Truth::True { clause, proof, pairs } => {
                Ok(cx.step(clause, &[], Rule::Substitute(proof.id(), pairs)))
            }
        })
    }

    fn decide(&mut self, cx: &mut Context, forall: Term, domains: &Domains) -> Option<&Truth> {
        let sorts = universe::quantified_sorts(cx.terms, &[forall]);
        let key =
            (forall, sorts.iter().map(|sort| domains.get(sort).copied()).collect::<Option<_>>()?);
        if !self.truths.contains_key(&key) {
            let truth = self.refute(cx, forall, domains)?;
            self.truths.insert(key.clone(), truth);
        }
        self.truths.get(&key)
    }

    fn refute(&mut self, cx: &mut Context, forall: Term, domains: &Domains) -> Option<Truth> {
        let (universe, formulas) = Universe::fixed(cx.terms, !forall, domains);
        let (pairs, mut elements) = (universe.pairs(), universe.elements());
        Some(match self.search(cx, &formulas, universe)? {
            Found::Refutation(core, refutation) => {
                let others = core.into_iter().filter(|&it| it != formulas[0]);
                let clause = Vec::from_iter([formulas[0]].into_iter().chain(others).map(|it| !it));
                let proof = cx.conclude(&clause, &[refutation], Rule::Resolve);
                let restored =
                    clause.iter().map(|&it| cx.terms.rebuild(it, &mut elements, |_, _, _| None));
                Truth::True { clause: restored.collect(), proof, pairs }
            }
            Found::Model(model, _) => {
                let (mut values, mut link, mut evaluator) =
                    (Vec::new(), !formulas[0], Evaluator::new());
                for _ in prefix(cx.terms, forall) {
                    let witnesses = cx.terms.witnesses(link);
                    link = cx.terms.instance(link, &witnesses);
                    values.extend(
                        witnesses.into_iter().map(|it| evaluator.value(cx.terms, &model, it)),
                    );
                }
                Truth::False(values)
            }
        })
    }

    fn search(&mut self, cx: &mut Context, formulas: &[Term], universe: Universe) -> Option<Found> {
        if self.depth == DEEPEST_SEARCH || cx.limit.spend(SEARCH_WORK).is_err() {
            return None;
        }
        let (engine, mut bindings) = (Engine::new(), Bindings::new());
        let mut search =
            Search { engine, level: Level::default(), universe, completion: Completion::default() };
        self.depth += 1;
        cx.proof.swap_bindings(&mut bindings);
        let found = search.run(cx, self, formulas);
        cx.proof.swap_bindings(&mut bindings);
        self.depth -= 1;
        found
    }
}

impl Search {
    fn run(&mut self, cx: &mut Context, finder: &mut Finder, formulas: &[Term]) -> Option<Found> {
        let mut goal = self.pose(cx, formulas)?;
        for round in 0..MOST_ROUNDS {
            finder.rounds += 1;
            let mut valuation = match self.level.solve(&mut self.engine, cx, &goal) {
                Verdict::Sat(valuation) => valuation,
                Verdict::Unsat(core, _) if self.universe.grow(cx.terms, &core) => {
                    goal = self.pose(cx, formulas)?;
                    continue;
                }
                Verdict::Unsat(core, refutation) => {
                    return Some(Found::Refutation(core, refutation));
                }
                Verdict::Unknown => return None,
            };
            let (model, evaluator) =
                &mut self.level.support.model(&mut self.engine, cx, &mut valuation);
            let point = &mut Point { model, evaluator };
            cx.limit
                .spend(self.level.support.terms.len() + self.level.support.literals.len())
                .ok()?;
            let strays = self.universe.strays(cx.terms, &self.level.support, point);
            if !strays.is_empty() {
                for instance in self.universe.confine(cx.terms, &strays) {
                    self.level.lemmas.instantiate(&mut self.engine, cx, &instance);
                }
                goal = self.pose(cx, formulas)?;
                continue;
            }
            let mut universals = self.level.support.universals(cx.terms);
            universals.retain(|&it| !self.universe.is_closure(it));
            let model = self
                .completion
                .model(cx, &self.level.support, &universals, &self.universe, point, round)
                .ok()?;
            let before = self.level.lemmas.instances;
            let holds = self.check(cx, finder, &model, &universals, round);
            if holds {
                return Some(Found::Model(model, self.level.support.refuted(cx.terms)));
            } else if self.level.lemmas.instances == before {
                return None;
            }
        }
        None
    }

    fn pose(&mut self, cx: &mut Context, formulas: &[Term]) -> Option<Goal> {
        self.engine.backtrack(cx, 0);
        let assumptions = [formulas, &self.universe.bounds(cx.terms)].concat();
        self.engine.pose(cx, &assumptions).ok()
    }

    /// Returns whether the model satisfies `universals`. Those that it is seen to falsify get an instance.
    fn check(
        &mut self,
        cx: &mut Context,
        finder: &mut Finder,
        model: &Model,
        universals: &[Term],
        round: usize,
    ) -> bool {
        let (mut holds, mut images, mut selection) = (true, Images::default(), None);
        let point = &mut Point { model, evaluator: &mut Evaluator::new() };
        for &forall in universals {
            let terms = if finder.oracles.can_decide(cx.terms, forall) {
                match finder.oracles.decide(cx, forall, point, false).map(|region| region.truth) {
                    Some(super::linear::Truth::True { .. }) => continue,
                    Some(super::linear::Truth::False(terms)) => Some(terms),
                    None => None,
                }
            } else {
                let count = cx.terms.count();
                let pure = model.put_in(cx.terms, &mut images, forall);
                _ = cx.limit.spend(cx.terms.count() - count);
                match finder.decide(cx, pure, &model.domains) {
                    Some(Truth::True { .. }) => continue,
                    Some(Truth::False(values)) => {
                        let selection = selection.get_or_insert_with(|| {
                            Selection::new(cx.terms, &self.level.support, &self.universe, point)
                        });
                        let found = selection.terms(cx, model, forall, values, round).ok();
                        for found in found.iter().filter(|_| round >= FINITE_ARRAY_ROUNDS) {
                            for variant in
                                selection.variants(cx, point, forall, found).unwrap_or_default()
                            {
                                self.instantiate(cx, forall, &variant);
                            }
                        }
                        found
                    }
                    None => None,
                }
            };
            holds = false;
            if cx.limit.spend(1).is_err() {
                break;
            }
            terms.into_iter().for_each(|terms| self.instantiate(cx, forall, &terms));
        }
        holds
    }

    /// Instantiates as much of the prefix as `terms` are for.
    fn instantiate(&mut self, cx: &mut Context, mut forall: Term, terms: &[Term]) {
        let normal = Vec::from_iter(terms.iter().map(|&it| self.engine.normalize(cx, it)));
        normal.iter().for_each(|&it| self.completion.note_instance(cx.terms, it));
        let mut rest = &normal[..];
        while !rest.is_empty() && cx.limit.reason().is_none() {
            let (own, later) = rest.split_at(cx.terms.variables(forall).len());
            self.level.lemmas.instantiate(&mut self.engine, cx, &[&[forall], own].concat());
            (forall, rest) = (cx.terms.instance(forall, own), later);
        }
    }
}

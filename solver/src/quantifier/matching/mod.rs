//! Instances for quantifiers over functions and arrays, from the terms of the equality graph.
//!
//! A round looks at one assignment. It matches triggers modulo the assignment's equalities, drops the
//! instances that the assignment satisfies already, and takes those that it contradicts at once. Only when triggers
//! find nothing, or now and then for fairness, does it try spare triggers and enumerate terms.
//!
//! A term's *generation* counts the instances that it took to make it. Young instances wait for older ones,
//! which keeps a matching loop from starving the rest.

mod body;
mod enumerate;
mod program;
mod snapshot;
mod triggers;

use super::level::Level;
use crate::base::limit::Limit;
use crate::egraph::NodeId;
use crate::proof::Context;
use crate::search::Engine;
use crate::term::{Term, Terms};
use body::{Body, Status};
use enumerate::Domains;
use program::Program;
use rustc_hash::{FxHashMap, FxHashSet};
use snapshot::Snapshot;

struct Quantifier {
    body: Body,
    /// The main triggers, and the spare ones.
    programs: [Vec<Program>; 2],
    domains: Domains,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Effort {
    Triggers,
    SpareTriggers,
    Enumeration,
}

/// Each effort is made if the cheaper ones find nothing, and anyway once in so many rounds. Its instances are
/// of this generation at most.
const SCHEDULE: [(Effort, u64, u32); 3] =
    [(Effort::Triggers, 1, 100), (Effort::SpareTriggers, 32, 8), (Effort::Enumeration, 64, 5)];

/// A check gives up after so many instances, of which so many may be enumerated.
const MOST_INSTANCES: usize = 100_000;
const MOST_ENUMERATED: usize = 5_000;
const MOST_IN_A_ROUND: usize = 1_000;

struct Candidate {
    /// The `forall`, then a term for each variable.
    instance: Vec<Term>,
    generation: u32,
    status: Status,
    /// The trigger, and the application at which it matched.
    source: Option<(usize, NodeId)>,
}

#[derive(Default)]
pub(super) struct Matcher {
    quantifiers: FxHashMap<Term, Quantifier>,
    snapshot: Snapshot,
    /// By term.
    generations: Vec<u32>,
    /// Instances that were made under their normal forms.
    unnormal: FxHashSet<Vec<Term>>,
    /// By effort: how many instances this check has made.
    made: [usize; 3],
    pub(super) rounds: u64,
}

/// What one round has found for one quantifier.
struct Harvest<'a> {
    forall: Term,
    level: &'a Level,
    unnormal: &'a FxHashSet<Vec<Term>>,
    engine: &'a Engine,
    generations: &'a [u32],
    /// The classes of the terms of its instances, old and new. Made on demand.
    fingerprints: Option<FxHashSet<Vec<Term>>>,
    candidates: &'a mut Vec<Candidate>,
}

impl Harvest<'_> {
    /// Takes `values` as a candidate if they are of use. Returns false if they never will be.
    fn offer(
        &mut self,
        terms: &Terms,
        body: &mut Body,
        values: &[Term],
        generation: u32,
        source: Option<(usize, NodeId)>,
    ) -> bool {
        let encoder = &self.engine.encoder;
        let status = body.evaluate(terms, encoder, values);
        if status == Status::True {
            return true;
        }
        let instance = [&[self.forall], values].concat();
        if self.level.lemmas.formula(&instance).is_some() || self.unnormal.contains(&instance) {
            return false;
        }
        let graph = &encoder.graph;
        let class =
            |&term: &Term| graph.node(term).map_or(term, |node| graph.term(graph.root(node)));
        let lemmas = self.level.lemmas.of(self.forall).iter();
        let old = || lemmas.map(|lemma| lemma.instance[1..].iter().map(class).collect()).collect();
        if self.fingerprints.get_or_insert_with(old).insert(values.iter().map(class).collect()) {
            let generation = generation.max(self.generations[self.forall.index()]) + 1;
            self.candidates.push(Candidate { instance, generation, status, source });
        }
        true
    }
}

impl Matcher {
    /// Starts a check. The equality graph and the normal forms may be new.
    pub(super) fn restart(&mut self) {
        (self.quantifiers, self.snapshot, self.unnormal, self.made) = Default::default();
    }

    /// Adds instances of the true `foralls`. Returns false if there are none worth trying.
    pub(super) fn instantiate(
        &mut self,
        engine: &mut Engine,
        cx: &mut Context,
        level: &mut Level,
        foralls: &[Term],
    ) -> bool {
        if foralls.is_empty() || self.made.iter().sum::<usize>() >= MOST_INSTANCES {
            return false;
        }
        self.rounds += 1;
        for &forall in foralls {
            self.quantifiers.entry(forall).or_insert_with(|| Quantifier {
                body: Body::new(engine, cx, forall),
                programs: triggers::programs(engine, cx, forall),
                domains: Domains::new(engine, cx, forall),
            });
        }
        self.date_new_terms(cx.terms, 0);
        self.snapshot.take(cx.terms, &engine.encoder.graph, &level.relevance, &self.generations);
        let mut chosen = Vec::new();
        for (effort, period, youngest) in SCHEDULE {
            let is_spent =
                effort == Effort::Enumeration && self.made[effort as usize] >= MOST_ENUMERATED;
            if !is_spent && (chosen.is_empty() || self.snapshot.round.is_multiple_of(period)) {
                let mut candidates =
                    self.gather(engine, cx.terms, level, foralls, effort, cx.limit);
                let count = choose(&mut candidates, youngest);
                self.made[effort as usize] += count;
                for Candidate { instance, source, .. } in candidates.drain(count..) {
                    if let (Some((trigger, node)), Some(quantifier)) =
                        (source, self.quantifiers.get_mut(&instance[0]))
                    {
                        quantifier.programs[effort as usize][trigger].postpone(node);
                    }
                }
                chosen.append(&mut candidates);
            }
        }
        for Candidate { instance, generation, .. } in &mut chosen {
            let normal = Vec::from_iter(instance.iter().map(|&term| engine.normalize(cx, term)));
            level.lemmas.instantiate(engine, cx, &normal);
            self.unnormal.extend((normal != *instance).then(|| std::mem::take(instance)));
            self.date_new_terms(cx.terms, *generation);
        }
        !chosen.is_empty()
    }

    fn gather(
        &mut self,
        engine: &Engine,
        terms: &mut Terms,
        level: &Level,
        foralls: &[Term],
        effort: Effort,
        limit: &Limit,
    ) -> Vec<Candidate> {
        let (mut candidates, graph) = (Vec::new(), &engine.encoder.graph);
        for &forall in foralls.iter().take_while(|_| !limit.is_reached()) {
            let Quantifier { body, programs, domains } =
                self.quantifiers.get_mut(&forall).expect("it was compiled");
            let (generations, candidates) = (&self.generations[..], &mut candidates);
            let mut harvest = Harvest {
                forall,
                level,
                unnormal: &self.unnormal,
                engine,
                generations,
                fingerprints: None,
                candidates,
            };
            if effort == Effort::Enumeration {
                domains.enumerate(
                    terms,
                    &self.snapshot,
                    body,
                    &mut harvest,
                    self.made[effort as usize],
                );
                continue;
            }
            for (trigger, program) in programs[effort as usize].iter_mut().enumerate() {
                program.run(terms, graph, &mut self.snapshot, |terms, values, generation, node| {
                    harvest.offer(terms, body, values, generation, Some((trigger, node)))
                });
            }
        }
        candidates
    }

    /// A term that is new is at least of this generation, and no older than its parts.
    fn date_new_terms(&mut self, terms: &Terms, generation: u32) {
        for term in terms.since(self.generations.len()) {
            let witnessed = terms.witnessed_formula(term);
            let parts = terms
                .args(term)
                .iter()
                .chain(&witnessed)
                .map(|part| self.generations[part.index()]);
            self.generations.push(parts.fold(generation, u32::max));
        }
    }
}

/// Moves the conflicts and the oldest other candidates to the front, and counts them.
fn choose(candidates: &mut [Candidate], youngest: u32) -> usize {
    let oldest = candidates.iter().map(|it| it.generation).fold(youngest, u32::min);
    let is_conflict = |it: &Candidate| it.status == Status::False && it.generation <= youngest;
    candidates.sort_by_key(|it| (!is_conflict(it), it.generation));
    candidates
        .iter()
        .take(MOST_IN_A_ROUND)
        .take_while(|it| is_conflict(it) || it.generation == oldest)
        .count()
}

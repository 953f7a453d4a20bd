//! Instances beyond the main triggers: by spare triggers, and by enumeration. They look at one full assignment.

use super::body::Status;
use super::code::{CodeTree, Machine, Source};
use super::enumerate::{Domains, Ground};
use super::program::Marks;
use super::quantifiers::normalized;
use super::queue::fingerprints;
use super::triggers::spare_triggers;
use super::{Active, Matcher};
use crate::base::limit::Stopped;
use crate::egraph::NodeId;
use crate::proof::Context;
use crate::quantifier::tuning::{
    ENUMERATION_GENERATION, FIRST_TAKEN, MOST_ENUMERATED, MOST_IN_A_TURN, MOST_SPARE_MATCHES,
    MOST_TRIED, SPARE_FUEL, SPARE_GENERATION, TAKEN_GROWTH,
};
use crate::search::Engine;
use crate::term::{Term, Terms};
use rustc_hash::FxHashSet;

struct Candidate {
    /// The `forall`, then a term for each variable.
    instance: Vec<Term>,
    generation: u32,
    status: Status,
}

/// What one turn has found.
struct Harvest {
    /// Those of the instances that are relevant or are candidates, by their classes.
    fingerprints: FxHashSet<u64>,
    candidates: Vec<Candidate>,
}

impl Matcher<'_> {
    /// Returns whether it has made instances.
    pub(in crate::quantifier) fn match_spare_triggers(
        &mut self,
        cx: &mut Context,
        engine: &mut Engine,
        is_wanted: impl Fn(&Terms, Term) -> bool,
    ) -> Result<bool, Stopped> {
        let (mut values, mut matches) = (Vec::new(), Vec::new());
        for &(forall, own_generation) in &self.active {
            if !is_wanted(cx.terms, forall) {
                continue;
            }
            let quantifier = self.quantifiers.get_mut(&forall).expect("it is relevant");
            let programs = quantifier.spare.get_or_insert_with(|| {
                let triggers =
                    spare_triggers(cx.terms, &mut self.library.symbols, forall).into_iter();
                triggers.map(|mut it| normalized(cx, engine, it.programs.swap_remove(0))).collect()
            });
            let (graph, mut code) = (&engine.encoder.graph, CodeTree::default());
            (0..).zip(&*programs).for_each(|(program, spare)| {
                code.insert(spare, Source { quantifier: Active::new(0), program })
            });
            let found = |source: Source, registers: &[NodeId], generation: u32| {
                if generation < SPARE_GENERATION && matches.len() < MOST_SPARE_MATCHES {
                    programs[source.program as usize].read_values(
                        cx.terms,
                        graph,
                        registers,
                        &mut values,
                    );
                    matches
                        .push(([&[forall], &values[..]].concat(), generation.max(own_generation)));
                }
            };
            let (index, registers) = (&self.index, &mut Vec::new());
            _ = Machine {
                graph,
                index,
                limit: cx.limit,
                registers,
                marks: Marks::MAX,
                fuel: SPARE_FUEL,
                found,
            }
            .run_everywhere(&code);
            cx.limit.spend(0)?;
        }
        let mut harvest = self.harvest(engine);
        matches.into_iter().for_each(|(instance, generation)| {
            _ = self.offer(cx, engine, &mut harvest, instance, generation)
        });
        Ok(self.reap(cx, engine, harvest, SPARE_GENERATION) > 0)
    }

    /// Returns whether it has made instances.
    pub(in crate::quantifier) fn enumerate(
        &mut self,
        cx: &mut Context,
        engine: &mut Engine,
        is_wanted: impl Fn(&Terms, Term) -> bool,
    ) -> Result<bool, Stopped> {
        if self.enumerated >= MOST_ENUMERATED {
            return Ok(false);
        }
        let (ground, mut harvest) =
            (Ground::new(cx.terms, &engine.encoder.graph, &self.index), self.harvest(engine));
        for (forall, own_generation) in self.active.clone() {
            if !is_wanted(cx.terms, forall) {
                continue;
            }
            let ranges = self.ranges(cx, engine, &ground, forall);
            let (mut tried, enough) =
                (0, harvest.candidates.len() + FIRST_TAKEN + self.enumerated / TAKEN_GROWTH);
            super::enumerate::tuples(&ranges, |values, generation| {
                let instance = [&[forall], values].concat();
                tried += usize::from(self.offer(
                    cx,
                    engine,
                    &mut harvest,
                    instance,
                    generation.max(own_generation),
                ));
                tried < MOST_TRIED
                    && harvest.candidates.len() < enough
                    && cx.limit.spend(values.len()).is_ok()
            });
            cx.limit.spend(0)?;
        }
        let count = self.reap(cx, engine, harvest, ENUMERATION_GENERATION);
        self.enumerated += count;
        Ok(count > 0)
    }

    /// For each variable, the terms worth trying with their generations, oldest first.
    pub(super) fn ranges(
        &mut self,
        cx: &mut Context,
        engine: &mut Engine,
        ground: &Ground,
        forall: Term,
    ) -> Vec<Vec<(u32, Term)>> {
        let quantifier = self.quantifiers.get_mut(&forall).expect("it is relevant");
        quantifier.domains.get_or_insert_with(|| Domains::new(engine, cx, forall)).ranges(
            cx.terms,
            &engine.encoder.graph,
            ground,
        )
    }

    fn harvest(&self, engine: &Engine) -> Harvest {
        let lemmas = self
            .universals()
            .flat_map(|forall| self.lemmas.of(forall))
            .filter(|lemma| self.relevancy.contains(lemma.formula));
        let by_class = lemmas.map(|lemma| {
            fingerprints(&engine.encoder.graph, lemma.instance[0], &lemma.instance[1..])[1]
        });
        Harvest { fingerprints: by_class.collect(), candidates: Vec::new() }
    }

    /// Takes an instance as a candidate if it is of use. Returns false if it is one of those that were made.
    fn offer(
        &mut self,
        cx: &mut Context,
        engine: &mut Engine,
        harvest: &mut Harvest,
        mut instance: Vec<Term>,
        generation: u32,
    ) -> bool {
        instance[1..].iter_mut().for_each(|value| *value = engine.normalize(cx, *value));
        if !harvest
            .fingerprints
            .insert(fingerprints(&engine.encoder.graph, instance[0], &instance[1..])[1])
        {
            return false;
        }
        let status = self.status(cx, engine, &instance);
        harvest.candidates.extend((status != Status::True).then_some(Candidate {
            instance,
            generation: generation + 1,
            status,
        }));
        true
    }

    /// Makes the instances that the assignment contradicts, and the oldest others. Returns how many.
    fn reap(
        &mut self,
        cx: &mut Context,
        engine: &mut Engine,
        Harvest { mut candidates, .. }: Harvest,
        youngest: u32,
    ) -> usize {
        let oldest = candidates.iter().map(|it| it.generation).fold(youngest, u32::min);
        candidates.retain(|it| {
            it.generation == oldest || it.status == Status::False && it.generation <= youngest
        });
        candidates.sort_by_key(|it| (it.status != Status::False, it.generation));
        candidates
            .iter()
            .take(MOST_IN_A_TURN)
            .filter(|it| self.instantiate_for_good(cx, engine, &it.instance, it.generation))
            .count()
    }
}

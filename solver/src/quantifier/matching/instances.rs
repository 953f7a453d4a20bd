//! From applications to matches, and from matches to instances.

use super::Matcher;
use super::body::{Body, Status};
use super::code::{CodeTree, Machine, Source};
use super::program::{Marks, Program};
use super::queue::Task;
use super::relevancy::Need;
use crate::base::limit::Stopped;
use crate::egraph::{Egraph, NodeId};
use crate::proof::Context;
use crate::quantifier::tuning::{BATCH, GREATEST_COST, MOST_INSTANCES, STEPS_PER_INSTANCE};
use crate::search::Engine;
use crate::term::{Term, Terms};

impl Program {
    /// The value of each variable in a match.
    #[inline]
    pub(super) fn read_values(
        &self,
        terms: &mut Terms,
        graph: &Egraph,
        registers: &[NodeId],
        values: &mut Vec<Term>,
    ) {
        let matched = |hole: usize| graph.term(registers[self.registers[hole] as usize]);
        values.clear();
        for &value in &self.values {
            values.push(match self.holes.iter().position(|&hole| hole == value) {
                Some(hole) => matched(hole),
                None => terms.replace(
                    value,
                    &self.holes,
                    &Vec::from_iter((0..self.holes.len()).map(matched)),
                ),
            });
        }
    }
}

impl Matcher<'_> {
    pub(super) fn match_candidates(
        &mut self,
        cx: &mut Context,
        engine: &Engine,
    ) -> Result<(), Stopped> {
        self.candidates.settle();
        let (mut candidates, code) =
            (std::mem::take(&mut self.candidates.list), std::mem::take(&mut self.code));
        let outcome = self.run(cx, engine, &code, Some(&candidates));
        candidates.clear();
        (self.candidates.list, self.code) = (candidates, code);
        outcome
    }

    pub(super) fn match_everywhere(
        &mut self,
        cx: &mut Context,
        engine: &Engine,
        code: &CodeTree,
    ) -> Result<(), Stopped> {
        self.run(cx, engine, code, None)
    }

    /// Queues the new matches that start at `candidates`, or else anywhere.
    fn run(
        &mut self,
        cx: &mut Context,
        engine: &Engine,
        code: &CodeTree,
        candidates: Option<&[(NodeId, Marks)]>,
    ) -> Result<(), Stopped> {
        let (graph, mut values) = (&engine.encoder.graph, Vec::new());
        let found = |source: Source, registers: &[NodeId], generation: u32| {
            let (forall, own_generation) = self.active[source.quantifier];
            let quantifier = self.quantifiers.get_mut(&forall).expect("it is relevant");
            quantifier.programs[source.program as usize].read_values(
                cx.terms,
                graph,
                registers,
                &mut values,
            );
            if self.queue.is_new(graph, forall, &values) {
                let cost = generation.max(own_generation) + quantifier.weight;
                let delay =
                    quantifier.delay(source.program).min(GREATEST_COST.saturating_sub(cost));
                self.queue.push(Task::Instantiate(source.quantifier, cost), &values, cost + delay);
            }
        };
        let mut machine = Machine {
            graph,
            index: &self.index,
            limit: cx.limit,
            registers: &mut self.registers,
            marks: Marks::MAX,
            fuel: usize::MAX,
            found,
        };
        let outcome = match candidates {
            Some(candidates) => candidates.iter().try_for_each(|&(candidate, marks)| {
                machine.marks = marks;
                machine.run_at(code, candidate)
            }),
            None => machine.run_everywhere(code),
        };
        self.since_acceptance += (usize::MAX - machine.fuel) / STEPS_PER_INSTANCE;
        outcome
    }

    /// Takes a batch of the cheapest tasks, if they cost at most `most`. Returns whether any was of use.
    pub(in crate::quantifier) fn instantiate_cheapest(
        &mut self,
        cx: &mut Context,
        engine: &mut Engine,
        most: u32,
    ) -> bool {
        let (mut count, mut instance) = (0, Vec::new());
        while count == 0
            && let Some(cost) =
                self.queue.least_cost().filter(|&cost| cost <= most && !self.is_spent())
        {
            while count < BATCH
                && let Some((task, values)) = self.queue.take(cost)
            {
                let (quantifier, generation) = match task {
                    Task::Instantiate(quantifier, generation) => (quantifier, generation),
                    Task::Index(node, generation) => {
                        self.woken.push((node, generation));
                        count += 1;
                        continue;
                    }
                };
                instance.clear();
                instance.push(self.active[quantifier].0);
                instance.extend(values.iter().map(|&value| engine.normalize(cx, value)));
                let formula = match self.lemmas.formula(&instance) {
                    Some(formula) => formula,
                    None if self.status(cx, engine, &instance) == Status::True => {
                        continue;
                    }
                    None => self.lemmas.instantiate(engine, cx, &instance),
                };
                self.relevancy.add(Need::Hold(formula), generation);
                count += 1;
                self.since_acceptance += 1;
            }
        }
        count > 0
    }

    /// Makes an instance that stays relevant for as long as its quantifier is. Returns false if it is so already.
    pub(in crate::quantifier) fn instantiate_for_good(
        &mut self,
        cx: &mut Context,
        engine: &mut Engine,
        instance: &[Term],
        generation: u32,
    ) -> bool {
        let normal = Vec::from_iter(instance.iter().map(|&term| engine.normalize(cx, term)));
        let formula = self.lemmas.instantiate(engine, cx, &normal);
        let is_new = self.lasting_formulas.insert(formula);
        self.lasting.extend(is_new.then_some((instance[0], formula, generation)));
        is_new
    }

    pub(in crate::quantifier) fn is_spent(&self) -> bool {
        self.lemmas.instances - self.first_instance >= MOST_INSTANCES
    }

    pub(super) fn status(
        &mut self,
        cx: &mut Context,
        engine: &mut Engine,
        instance: &[Term],
    ) -> Status {
        self.index.cover(&engine.encoder.graph);
        let quantifier = self.quantifiers.get_mut(&instance[0]).expect("it is relevant");
        let body = quantifier.body.get_or_insert_with(|| Body::new(engine, cx, instance[0]));
        body.evaluate(cx.terms, &engine.encoder, &self.index, &instance[1..])
    }
}

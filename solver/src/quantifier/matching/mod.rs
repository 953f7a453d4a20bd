//! E-matching during the search, for quantifiers over functions, arrays and datatypes.
//!
//! The matcher guides the SAT core. Each time propagation comes to rest it follows the trail: [`relevancy`] tells
//! which terms and quantifiers matter, [`paths`] where merges may have made new matches, and [`code`] finds
//! them. Cheap matches become instances at once. Then it decides a literal that relevancy asks for. Only when
//! nothing is left does the core complete the assignment for a final check.
//!
//! An instance keeps its clauses after a backjump, but its terms are relevant only on a branch that matches it
//! again. So one branch's instances breed none on another.

mod body;
mod code;
mod enumerate;
mod index;
mod instances;
mod paths;
mod program;
mod quantifiers;
mod queue;
mod relevancy;
mod spare;
mod theories;
mod triggers;

pub(super) use quantifiers::Library;

use super::lemmas::Lemmas;
use super::support::Support;
use super::tuning::{
    ALLOWANCE_GROWTH, EAGER_COST, FIRST_ALLOWANCE, GREATEST_COST, LAZY_COST, WEIGHT,
};
use crate::base::index::index;
use crate::base::limit::Stopped;
use crate::egraph::{Egraph, NodeId, Union};
use crate::proof::Context;
use crate::search::{Engine, Goal, Progress, Verdict};
use crate::term::{Term, Terms};
use code::CodeTree;
use index::{Class, Index, Symbol};
use paths::{Candidates, Climber, Paths};
use program::Marks;
use quantifiers::Quantifier;
use queue::{Queue, Task};
use relevancy::{Need, News, Relevancy};
use rustc_hash::{FxHashMap, FxHashSet};

index! {
    /// A true `forall` that is relevant on the present branch.
    Active
}

/// The state before the first work on a decision level.
struct Checkpoint {
    level: u32,
    relevancy: relevancy::Checkpoint,
    index: index::Checkpoint,
    queue: queue::Checkpoint,
    code: usize,
    active: usize,
    unions: usize,
    lasting: usize,
}

/// For one check.
pub(super) struct Matcher<'a> {
    library: &'a mut Library,
    pub(super) lemmas: &'a mut Lemmas,
    /// Those that were relevant at some time.
    quantifiers: FxHashMap<Term, Quantifier>,
    /// Each with its generation.
    active: Vec<(Term, u32)>,
    roots: Vec<Need>,
    relevancy: Relevancy,
    index: Index,
    code: CodeTree,
    paths: Paths,
    queue: Queue,
    /// The instances that no trigger would find again, each with its `forall` and its generation. Those before
    /// `lasting_head` are relevant, if their quantifiers are.
    lasting: Vec<(Term, Term, u32)>,
    lasting_head: usize,
    lasting_formulas: FxHashSet<Term>,
    /// The graph's unions before this one were looked at.
    unions: usize,
    checkpoints: Vec<Checkpoint>,
    /// Classes that have merged: the union, and the labels that each side had.
    changed: Vec<(Union, Class, Class)>,
    candidates: Candidates,
    /// The nodes that have left the queue for the index, with their generations.
    woken: Vec<(NodeId, u32)>,
    /// The nodes that have just come into the index.
    newcomers: Vec<(NodeId, Symbol)>,
    registers: Vec<NodeId>,

    first_instance: u64,
    enumerated: usize,
    /// How many equations of numbers were put to the search.
    coincidences: usize,
    /// How much of the allowance was used since the theories last accepted an assignment.
    since_acceptance: usize,
    allowance: usize,
}

impl<'a> Matcher<'a> {
    /// The trail is at the root, and the goal is posed.
    pub(super) fn new(
        cx: &mut Context,
        engine: &mut Engine,
        goal: &Goal,
        library: &'a mut Library,
        lemmas: &'a mut Lemmas,
    ) -> Self {
        engine.encoder.sat.set_guided(true);
        let facts = engine.facts().filter(|&fact| !lemmas.is_lemma(fact));
        let mut roots = Vec::from_iter(facts.chain(goal.formulas.iter().copied()).map(Need::Hold));
        roots.extend(engine.keep_solved_terms(cx).into_iter().map(Need::Use));
        Matcher {
            first_instance: lemmas.instances,
            library,
            lemmas,
            quantifiers: FxHashMap::default(),
            active: Vec::new(),
            roots,
            relevancy: Relevancy::default(),
            changed: Vec::new(),
            index: Index::default(),
            code: CodeTree::default(),
            paths: Paths::default(),
            queue: Queue::default(),
            lasting: Vec::new(),
            lasting_head: 0,
            lasting_formulas: FxHashSet::default(),
            unions: engine.encoder.graph.unions().len(),
            checkpoints: Vec::new(),
            candidates: Candidates::default(),
            woken: Vec::new(),
            newcomers: Vec::new(),
            registers: Vec::new(),

            enumerated: 0,
            coincidences: 0,
            since_acceptance: 0,
            allowance: FIRST_ALLOWANCE,
        }
    }

    /// Searches until the theories accept an assignment under which no cheap match is left.
    pub(super) fn saturate(
        &mut self,
        cx: &mut Context,
        engine: &mut Engine,
        goal: &Goal,
    ) -> Result<Verdict, Stopped> {
        loop {
            engine.encoder.sat.reclaim();
            let is_full = match engine.advance(cx, goal) {
                Progress::Ended(verdict) => return Ok(verdict),
                progress => matches!(progress, Progress::Full),
            };
            if self.catch_up(cx, engine)? || self.instantiate_cheapest(cx, engine, EAGER_COST) {
                continue;
            }
            if let Some(lit) = self.relevancy.decision(cx.terms, &engine.encoder) {
                engine.decide(cx, lit);
                continue;
            }
            if self.instantiate_cheapest(cx, engine, self.lazy_cost()) {
                continue;
            }
            if !is_full
                && engine.encoder.sat.assignment().trail().len() < engine.encoder.var_terms().len()
            {
                engine.encoder.sat.release();
                match engine.advance(cx, goal) {
                    Progress::Ended(verdict) => return Ok(verdict),
                    Progress::Quiet => continue,
                    Progress::Full => {}
                }
            }
            self.add_theory_terms(cx, engine);
            if self.catch_up(cx, engine)? || self.instantiate_cheapest(cx, engine, self.lazy_cost())
            {
                continue;
            }
            if let Some(valuation) = engine.final_check(cx) {
                self.since_acceptance = 0;
                self.allowance += self.allowance / ALLOWANCE_GROWTH;
                return Ok(Verdict::Sat(valuation));
            }
        }
    }

    /// The greatest cost of an instance that goes before a final check.
    fn lazy_cost(&self) -> u32 {
        if self.since_acceptance < self.allowance { GREATEST_COST } else { LAZY_COST }
    }

    /// Whether any relevant quantifier has a trigger.
    pub(super) fn has_triggers(&self) -> bool {
        self.code.len() > 0
    }

    /// The true `forall`s that are relevant.
    pub(super) fn universals(&self) -> impl Iterator<Item = Term> {
        self.active.iter().map(|active| active.0)
    }

    /// What a full assignment relies on, with the instances that are relevant.
    pub(super) fn find_support(
        &self,
        terms: &Terms,
        engine: &Engine,
        goal: &Goal,
        support: &mut Support,
    ) {
        let facts = engine
            .facts()
            .filter(|&fact| !self.lemmas.is_lemma(fact) || self.relevancy.contains(fact));
        support.clear();
        support.extend(
            terms,
            &engine.encoder,
            self.lemmas,
            facts.chain(goal.formulas.iter().copied()),
            |_| false,
        );
    }

    /// Follows the search to where it stands. Returns whether it has made lemmas that the search must take in.
    fn catch_up(&mut self, cx: &mut Context, engine: &mut Engine) -> Result<bool, Stopped> {
        self.follow_level(engine);
        self.index.cover(&engine.encoder.graph);
        self.follow_unions(engine);
        for &(forall, formula, generation) in
            &self.lasting[std::mem::replace(&mut self.lasting_head, self.lasting.len())..]
        {
            if self.active.iter().any(|active| active.0 == forall) {
                self.relevancy.add(Need::Hold(formula), generation);
            }
        }
        cx.limit.spend(self.relevancy.propagate(cx.terms, &engine.encoder))?;
        let news = std::mem::take(&mut self.relevancy.news);
        for &(news, generation) in &news {
            match news {
                News::Node(node) if generation < EAGER_COST => {
                    self.add_node(cx, engine, node, generation)
                }
                News::Node(node) => {
                    self.queue.push(Task::Index(node, generation), &[], generation + WEIGHT)
                }
                News::Quantifier(_) => {}
            }
        }
        for (node, generation) in std::mem::take(&mut self.woken) {
            self.add_node(cx, engine, node, generation);
        }
        self.follow_newcomers(&engine.encoder.graph);
        self.match_candidates(cx, engine)?;
        let mut has_needs = false;
        for (news, generation) in news {
            match news {
                News::Quantifier(literal) if literal.is_negated() => {
                    self.refute(cx, engine, !literal, generation);
                    has_needs = true;
                }
                News::Quantifier(forall) => {
                    has_needs |= self.activate(cx, engine, forall, generation)?
                }
                News::Node(node) => has_needs |= self.follow_lambda(cx, engine, node, generation),
            }
        }
        Ok(has_needs)
    }

    /// Undoes the work of the levels that the search has left, and readies the undoing of the present one.
    fn follow_level(&mut self, engine: &mut Engine) {
        let (lowest, level) = (
            engine.encoder.sat.take_lowest_level(),
            engine.encoder.sat.assignment().decision_level(),
        );
        let kept = self.checkpoints.partition_point(|checkpoint| checkpoint.level <= lowest);
        if let Some(checkpoint) = self.checkpoints.drain(kept..).next() {
            self.relevancy.restore(checkpoint.relevancy);
            self.index.restore(&engine.encoder.graph, checkpoint.index);
            self.queue.restore(checkpoint.queue);
            self.woken.clear();
            self.code.truncate(checkpoint.code);
            self.active.truncate(checkpoint.active);
            (self.unions, self.lasting_head) = (checkpoint.unions, checkpoint.lasting);
        }
        if self.checkpoints.is_empty() {
            self.roots.iter().for_each(|&need| self.relevancy.add(need, 0));
        }
        if self.checkpoints.last().is_none_or(|checkpoint| checkpoint.level < level) {
            self.checkpoints.push(Checkpoint {
                level,
                relevancy: self.relevancy.checkpoint(),
                index: self.index.checkpoint(),
                queue: self.queue.checkpoint(),
                code: self.code.len(),
                active: self.active.len(),
                unions: self.unions,
                lasting: self.lasting_head,
            });
        }
    }

    fn follow_unions(&mut self, engine: &mut Engine) {
        let graph = &mut engine.encoder.graph;
        while let Some(&union) = graph.unions().get(self.unions) {
            self.unions += 1;
            let (absorbed, host) =
                (self.index.class(union.absorbed.last), self.index.class(union.host.last));
            self.changed.push((union, absorbed, host));
            self.index.unite(union);
        }
        let mut climber = Climber {
            paths: &self.paths,
            graph,
            index: &self.index,
            candidates: &mut self.candidates,
        };
        self.changed
            .drain(..)
            .for_each(|(union, absorbed, host)| climber.after_union(union, absorbed, host));
        self.candidates.forget_climbs();
    }

    fn add_node(&mut self, cx: &Context, engine: &Engine, node: NodeId, generation: u32) {
        let graph = &engine.encoder.graph;
        if self.index.symbol(node).is_none() {
            let symbol = self.library.symbols.of(cx.terms, graph.term(node));
            self.index.add(graph, node, symbol, generation);
            if !self.index.has_stand_in(graph, node) {
                self.candidates
                    .list
                    .extend(self.code.starts_with(symbol).then_some((node, Marks::MAX)));
                self.newcomers.push((node, symbol));
            }
        }
    }

    /// A node that becomes relevant is news to the parents of its class.
    fn follow_newcomers(&mut self, graph: &Egraph) {
        let mut climber = Climber {
            paths: &self.paths,
            graph,
            index: &self.index,
            candidates: &mut self.candidates,
        };
        for (node, symbol) in self.newcomers.drain(..) {
            let class = graph.class(node);
            climber.after_symbol(class, self.index.class(class.last).parents, symbol);
        }
    }
}

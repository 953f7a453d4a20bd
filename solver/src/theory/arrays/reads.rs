//! To congruence closure, `select` and `store` are plain functions. At a final check each read travels
//! through the `store`s that write elsewhere. Where two reads of one index meet and differ, the axioms
//! along both ways are instantiated, and from then on congruence closure sees the conflict by itself.
//! No lemma makes a new array or index, apart from `diff` and the witnesses below, so this ends.

use super::graph::{ArrayGraph, Class, ClassId, Store};
use super::indices::Indices;
use super::unwritten::{WRITES, unwritten_index};
use super::{Arrays, axioms};
use crate::egraph::{Egraph, NodeId};
use crate::encode::Agenda;
use crate::proof::Context;
use crate::term::{Op, Sort, Term};
use crate::theory::Arrangement;
use crate::theory::sharing::ROUNDS_BEFORE_TABLE;
use rustc_hash::FxHashSet;

/// How a read got to a class.
#[derive(Clone, Copy)]
struct Visit {
    read: NodeId,
    /// The class before, and the `store` between the two.
    from: Option<(ClassId, Store)>,
}

/// One final check.
struct Round<'a, 'b> {
    cx: &'a mut Context<'b>,
    graph: &'a Egraph,
    arrangement: &'a Arrangement,
    agenda: &'a mut Agenda,
    theory: &'a mut Arrays,
    arrays: ArrayGraph,
    /// For each class the last visit, which counts only if it was for the index at hand.
    visits: Vec<Option<(NodeId, Visit)>>,
    queue: Vec<(ClassId, Visit)>,
}

impl Arrays {
    /// If this adds nothing to the agenda, the graph that it returns describes a model of the arrays.
    /// Declared sorts that this model needs to be finite are put in `finite`.
    pub(super) fn check_reads(
        &mut self,
        cx: &mut Context,
        graph: &Egraph,
        arrangement: &Arrangement,
        agenda: &mut Agenda,
        finite: &mut Vec<Sort>,
    ) -> ArrayGraph {
        let mut arrays = ArrayGraph::new(graph, cx.terms, self.lambdas.nodes(graph));
        let mut selects = std::mem::take(&mut arrays.selects);
        let index_of = |read: &NodeId| arrangement.leader(graph, graph.args(*read)[1]);
        selects.sort_by_key(index_of);
        let visits = vec![None; arrays.classes.len()];
        let mut round = Round {
            cx,
            graph,
            arrangement,
            agenda,
            theory: self,
            arrays,
            visits,
            queue: Vec::new(),
        };
        for reads in selects.chunk_by(|a, b| index_of(a) == index_of(b)) {
            let lemmas = round.theory.lemmas;
            round.spread(reads);
            if round.theory.lemmas > lemmas {
                round.meet_table(reads);
            }
            if round.cx.limit.spend(round.queue.len()).is_err() {
                return round.arrays;
            }
        }
        if round.agenda.is_empty() {
            round.reconcile_defaults(finite);
        }
        round.arrays
    }
}

impl Round<'_, '_> {
    fn leader(&self, node: NodeId) -> NodeId {
        self.arrangement.leader(self.graph, node)
    }

    fn index_of(&self, read: NodeId) -> NodeId {
        self.graph.args(read)[1]
    }

    /// Sends out the reads of one index, breadth first so that they meet by the shortest ways.
    fn spread(&mut self, reads: &[NodeId]) {
        let index = self.leader(self.index_of(reads[0]));
        debug_assert!(reads.iter().all(|&read| self.leader(self.index_of(read)) == index));
        self.queue.clear();
        for &read in reads {
            let class =
                self.arrays.class_of(self.graph, self.graph.args(read)[0]).expect("it is read");
            self.queue.push((class, Visit { read, from: None }));
        }
        let mut head = 0;
        while let Some(&(id, visit)) = self.queue.get(head) {
            head += 1;
            if let Some((_, first)) = self.visits[id].filter(|last| last.0 == index) {
                if self.leader(first.read) != self.leader(visit.read) {
                    self.join(first, visit);
                }
                continue;
            }
            self.visits[id] = Some((index, visit));
            self.compare_with_constants(id, visit);
            let classes = &self.arrays.classes;
            let down = classes[id].stores.iter().map(|&store| (store.below, store));
            let up = classes[id]
                .parents
                .iter()
                .map(|&store| (store.above, store))
                .filter(|step| !classes[step.0].is_derived);
            for (next, store) in down.chain(up) {
                let is_way_back = visit.from.is_some_and(|from| from.1.node == store.node);
                if !is_way_back && self.arrangement.leader(self.graph, store.index) != index {
                    self.queue.push((next, Visit { read: visit.read, from: Some((id, store)) }));
                }
            }
            if !classes[id].is_derived {
                self.arrays.classes[id].reads.push(visit.read);
            }
        }
    }

    /// Two reads met, and their elements differ.
    fn join(&mut self, first: Visit, second: Visit) {
        let indices = [first, second].map(|visit| self.index_of(visit.read));
        if let Some([a, b]) = self.arrangement.collision(self.graph, indices[0], indices[1]) {
            self.agenda
                .interface
                .push(self.cx.terms.oriented_equal(self.graph.term(a), self.graph.term(b)));
        }
        self.instantiate_way(first);
        self.instantiate_way(second);
    }

    /// An index that keeps meeting the writes of a table gets the element for all of them at once. `reads` have one index
    /// in this model, and some of them differ.
    fn meet_table(&mut self, reads: &[NodeId]) {
        let terms = &*self.cx.terms;
        let (at_values, others): (Vec<Term>, Vec<Term>) = reads
            .iter()
            .map(|&read| self.graph.term(read))
            .partition(|&read| terms.is_value(terms.args(read)[1]));
        // The reads that lemmas have made are of older arrays.
        let Some(&read) = others.iter().max_by_key(|&&read| terms.args(read)[0]) else { return };
        let count = self.theory.meetings.entry(read).or_default();
        *count += u32::from(!at_values.is_empty());
        if *count == ROUNDS_BEFORE_TABLE && !at_values.is_empty() {
            self.agenda.lemmas.extend(axioms::read_table(self.cx, read));
        }
    }

    fn compare_with_constants(&mut self, class: ClassId, visit: Visit) {
        for position in 0..self.arrays.classes[class].constants.len() {
            let constant = self.arrays.classes[class].constants[position];
            if self.leader(self.graph.args(constant)[0]) != self.leader(visit.read) {
                self.instantiate_way(visit);
                self.read_constant(
                    self.graph.term(constant),
                    self.graph.term(self.index_of(visit.read)),
                );
            }
        }
    }

    /// Returns whether the lemma is new.
    fn read_constant(&mut self, array: Term, index: Term) -> bool {
        let is_new = self.theory.instantiated.insert([array, array, index]);
        if is_new {
            let equation = axioms::read_constant(self.cx, array, index);
            self.agenda.lemmas.push(axioms::unit(self.cx, equation));
        }
        is_new
    }

    /// Adds the lemmas that carry a read along the way it came.
    fn instantiate_way(&mut self, mut visit: Visit) {
        let index = self.graph.term(self.index_of(visit.read));
        let mut stores = Vec::new();
        while let Some((class, store)) = visit.from {
            stores.push(self.graph.term(store.node));
            visit = self.visits[class].expect("the read came from there").1;
        }
        // A base is older than its `store`, so this lines up each run from the top down.
        stores.sort_unstable_by_key(|&store| std::cmp::Reverse(store));
        let runs: Vec<&[Term]> =
            stores.chunk_by(|&above, &below| self.cx.terms.args(above)[0] == below).collect();
        for run in runs {
            if self.theory.instantiated.insert([run[0], run[run.len() - 1], index]) {
                self.theory.lemmas += 1;
                self.agenda.lemmas.push(axioms::read_through(self.cx, run, index));
            }
        }
    }

    /// Tries to read a constant array where no `store` of its component writes. Returns whether that is new.
    fn read_unwritten(&mut self, array: Term, component: ClassId, indices: &Indices) -> bool {
        let members =
            self.arrays.classes.iter().filter(|it| !it.is_derived && it.component == component);
        let mut writes = Vec::from_iter(
            members.flat_map(|class| &class.stores).map(|it| self.graph.term(it.index)),
        );
        writes.sort_unstable();
        writes.dedup();
        let (values, writes): (Vec<Term>, Vec<Term>) =
            writes.iter().partition(|&&it| self.cx.terms.is_value(it));
        if !WRITES.contains(&writes.len()) {
            return false;
        }
        let all =
            (0..indices.count(self.cx.terms)).map(|position| indices.nth(self.cx.terms, position));
        let candidates = Vec::from_iter(
            all.filter(|it| values.binary_search(it).is_err()).take(writes.len() + 1),
        );
        if candidates.len() <= writes.len()
            || !candidates.iter().all(|&it| self.cx.terms.is_value(it))
        {
            return false;
        }
        let Some((index, lemmas)) = unwritten_index(self.cx, &writes, candidates) else {
            return false;
        };
        let is_new = self.read_constant(array, index);
        self.agenda.lemmas.extend(lemmas.into_iter().filter(|_| is_new));
        is_new
    }

    /// Constant arrays with different elements can be joined by `store`s only if those write every
    /// index. So each of them is read at more and more indices, until there is a conflict or none is left.
    fn reconcile_defaults(&mut self, finite: &mut Vec<Sort>) {
        let classes = &self.arrays.classes;
        let element = |constant: NodeId| self.leader(self.graph.args(constant)[0]);
        let has_other_default = |class: &&Class| {
            class.constants.iter().any(|&constant| {
                Some(element(constant)) != classes[class.component].default.map(element)
            })
        };
        let mixed = FxHashSet::from_iter(
            classes.iter().filter(has_other_default).map(|class| class.component),
        );
        let members =
            classes.iter().filter(|class| !class.is_derived && mixed.contains(&class.component));
        let constants =
            members.flat_map(|class| class.constants.iter().map(|&node| (node, class.component)));
        for (constant, component) in Vec::from_iter(constants) {
            let array = self.graph.term(constant);
            let Op::ConstArray(sort) = self.cx.terms.op(array) else {
                unreachable!("it is a constant array")
            };
            let indices = Indices::new(self.cx.terms, self.graph, sort);
            finite.extend(indices.domains.keys());
            if indices.domains.is_empty() && self.read_unwritten(array, component, &indices) {
                continue;
            }
            for position in 0..indices.count(self.cx.terms) {
                let index = indices.nth(self.cx.terms, position);
                // The classes of a declared sort are few. Of other values, one more may be enough.
                let is_enough =
                    self.read_constant(array, index) && !indices.domains.contains_key(&sort);
                if is_enough || self.cx.limit.spend(1).is_err() {
                    break;
                }
            }
        }
    }
}

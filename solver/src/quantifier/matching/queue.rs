//! What waits on the present branch, cheapest first: matches to become instances, and young nodes to be matched.

use super::Active;
use crate::base::random::mix;
use crate::egraph::{Egraph, NodeId};
use crate::quantifier::tuning::{GREATEST_COST, MOST_MATCHES};
use crate::term::Term;
use rustc_hash::FxHashSet;
use std::ops::Range;

#[derive(Clone, Copy)]
pub(super) enum Task {
    /// With the generation of the instance. The entry has the values of the match.
    Instantiate(Active, u32),
    /// A relevant node, and its generation. No match of it would cost less than this task.
    Index(NodeId, u32),
}

struct Entry {
    task: Task,
    values: Range<usize>,
    cost: u32,
}

/// The entries of one cost. Those before `head` were taken.
#[derive(Default)]
struct Bucket {
    entries: Vec<u32>,
    head: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Checkpoint {
    entries: usize,
    taken: usize,
    fingerprints: usize,
}

#[derive(Default)]
pub(super) struct Queue {
    entries: Vec<Entry>,
    values: Vec<Term>,
    /// By cost.
    buckets: Vec<Bucket>,
    /// The cost of each entry that was taken.
    taken: Vec<u32>,
    /// Hashes of the matches. Should two ever collide, an instance is missed and nothing worse.
    known: FxHashSet<u64>,
    fingerprints: Vec<u64>,
}

impl Queue {
    /// Returns false if the branch has had this match, or one with equal values.
    pub(super) fn is_new(&mut self, graph: &Egraph, forall: Term, values: &[Term]) -> bool {
        let [own, by_class] = fingerprints(graph, forall, values);
        if self.known.contains(&own) || self.known.contains(&by_class) {
            return false;
        }
        self.fingerprints.extend([own, by_class].into_iter().filter(|&it| self.known.insert(it)));
        true
    }

    pub(super) fn push(&mut self, task: Task, values: &[Term], cost: u32) {
        if cost <= GREATEST_COST && self.entries.len() < MOST_MATCHES {
            self.buckets.resize_with(self.buckets.len().max(cost as usize + 1), Bucket::default);
            self.buckets[cost as usize].entries.push(self.entries.len() as u32);
            self.entries.push(Entry {
                task,
                values: self.values.len()..self.values.len() + values.len(),
                cost,
            });
            self.values.extend(values);
        }
    }

    pub(super) fn least_cost(&self) -> Option<u32> {
        self.buckets
            .iter()
            .position(|bucket| bucket.head < bucket.entries.len())
            .map(|cost| cost as u32)
    }

    /// The oldest entry of a cost that some entry has had.
    pub(super) fn take(&mut self, cost: u32) -> Option<(Task, &[Term])> {
        let bucket = &mut self.buckets[cost as usize];
        let found = &self.entries[*bucket.entries.get(bucket.head)? as usize];
        bucket.head += 1;
        self.taken.push(cost);
        Some((found.task, &self.values[found.values.clone()]))
    }

    pub(super) fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            entries: self.entries.len(),
            taken: self.taken.len(),
            fingerprints: self.fingerprints.len(),
        }
    }

    pub(super) fn restore(&mut self, checkpoint: Checkpoint) {
        debug_assert!(checkpoint.taken <= checkpoint.entries, "no entry is taken twice");
        self.taken.drain(checkpoint.taken..).for_each(|cost| self.buckets[cost as usize].head -= 1);
        for Entry { values, cost, .. } in self.entries.drain(checkpoint.entries..).rev() {
            self.buckets[cost as usize].entries.pop();
            self.values.truncate(values.start);
        }
        self.fingerprints
            .drain(checkpoint.fingerprints..)
            .for_each(|it| _ = self.known.remove(&it));
    }
}

/// A hash of an instance as it is, and one of its values' classes.
pub(super) fn fingerprints(graph: &Egraph, forall: Term, values: &[Term]) -> [u64; 2] {
    let fold = |hash: u64, term: Term| {
        mix(hash ^ (2 * term.index() as u64 + u64::from(term.is_negated())))
    };
    values.iter().fold([fold(0, forall); 2], |[own, by_class], &value| {
        [
            fold(own, value),
            fold(by_class, graph.node(value).map_or(value, |node| graph.term(graph.root(node)))),
        ]
    })
}

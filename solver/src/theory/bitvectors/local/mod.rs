//! Propagation-based local search, which finds models of words without any circuit.
//!
//! A *move* takes a formula that is false, and hands the value that it should have down one path of its graph. At
//! each operator it looks for a value of one operand that gives the wanted result. The constant at the end of the
//! path takes its new value, and all above it is evaluated again. A move that breaks more formulas than it mends is
//! mostly taken back.

mod domain;
mod graph;
mod operators;
mod word;

#[cfg(test)]
mod tests;

use super::tuning;
use crate::base::limit::Limit;
use crate::base::random::{Random, mix};
use crate::term::{Term, Terms};
use graph::{Graph, Kind, NodeId};
use operators::{Binary, Inversion};
use word::Word;

/// A node, and the value that it should have.
type Wish = (NodeId, Word);

pub(crate) struct LocalSearch {
    graph: Graph,
    parents: Vec<Vec<u32>>,
    /// The roots that are false.
    broken: Vec<NodeId>,
    /// By node, for a root: its place among those, while it has one.
    places: Vec<Option<u32>>,
    /// A bit for each node that is to be evaluated again.
    stale: Vec<u64>,
    /// The nodes that the last move has changed, with their old values.
    trail: Vec<(NodeId, Word)>,
    random: Random,
    /// In operations on narrow words.
    spent: usize,
}

impl LocalSearch {
    /// Nothing, unless the normal formulas are all about words and Booleans.
    pub(crate) fn new(terms: &Terms, formulas: &[Term], seed: u64, limit: &Limit) -> Option<Self> {
        let graph = Graph::new(terms, formulas, limit)?;
        let count = graph.nodes.len();
        let mut parents = vec![Vec::new(); count];
        for node in 0..count {
            graph.args(node).iter().for_each(|&arg| parents[arg].push(node as u32));
        }
        let (mut broken, mut places) = (Vec::new(), vec![None; count]);
        for &root in &graph.roots {
            places[root] = Some(broken.len() as u32);
            broken.extend(graph.value(root).is_zero().then_some(root));
        }
        let (stale, random) = (vec![0; count.div_ceil(64)], Random(mix(seed) >> 1));
        Some(LocalSearch {
            trail: Vec::new(),
            graph,
            parents,
            broken,
            places,
            stale,
            random,
            spent: 0,
        })
    }

    /// Gives the constants the values that they have elsewhere, as far as their constant bits allow.
    pub(crate) fn start_from(&mut self, terms: &Terms, value_of: impl Fn(Term) -> Option<Term>) {
        for position in 0..self.graph.constants.len() {
            let (constant, node) = self.graph.constants[position];
            let Some(value) = value_of(terms.as_bits_of(constant).unwrap_or(constant)) else {
                continue;
            };
            let word = match terms.as_numeral(value) {
                Some(number) => Word::from_int(terms.width(constant), &number.numerator()),
                None => Word::from(value == Term::TRUE),
            };
            self.update(node, self.graph.nodes[node].domain.fit(&word));
        }
        self.evaluate_from(0);
    }

    /// About how many gates the formulas would get at once. The circuits of wide products and quotients wait.
    pub(crate) fn gate_count(&self) -> u64 {
        let gates = |node: NodeId| match self.graph.nodes[node].kind {
            Kind::Binary(op) => {
                let length = |position: usize| {
                    let operand = &self.graph.nodes[self.graph.args(node)[position]].domain;
                    u64::from(operand.most.length())
                };
                let rows = if op.is_quadratic() {
                    length(0).min(length(1)).min(tuning::MOST_COUNTED_ROWS)
                } else {
                    1
                };
                rows * length(0).max(length(1))
            }
            Kind::Ite => self.graph.width(node).into(),
            _ => 0,
        };
        (0..self.graph.nodes.len()).map(gates).sum()
    }

    /// Goes on for so much work, in the units of the limit. Returns whether all formulas are true.
    pub(crate) fn run(&mut self, work: u64, limit: &Limit) -> bool {
        let end = limit.work() + work;
        while !self.broken.is_empty() && limit.work() < end {
            let root = self.broken[self.random.below(self.broken.len())];
            if let Some((constant, value)) = self.descend(root) {
                let before = self.broken.len();
                self.assign(constant, value);
                let harm = self.broken.len().saturating_sub(before);
                if self.random.below(1 + harm * tuning::ODDS_PER_HARM) != 0 {
                    self.undo();
                }
            }
            let work = std::mem::take(&mut self.spent).div_ceil(tuning::OPERATIONS_PER_WORK);
            if limit.spend(work).is_err() {
                return false;
            }
        }
        self.broken.is_empty()
    }

    /// Each constant with its value.
    pub(crate) fn constants(&self, terms: &mut Terms) -> Vec<(Term, Term)> {
        let entry = |&(constant, node): &(Term, NodeId)| match terms.width(constant) {
            0 => (constant, self.graph.value(node).bit(0).into()),
            width => {
                let numeral = terms.word(&self.graph.value(node).to_int(), width);
                terms.assignment(constant, numeral)
            }
        };
        self.graph.constants.iter().map(entry).collect()
    }

    /// A constant, and a value for it that brings the root nearer to being true.
    fn descend(&mut self, root: NodeId) -> Option<Wish> {
        let (mut node, mut target) = (root, Word::from(true));
        loop {
            self.spent += tuning::OPERATIONS_PER_INVERSION * self.graph.cost(node);
            let (graph, random) = (&self.graph, &mut self.random);
            let args = graph.args(node);
            (node, target) = match graph.nodes[node].kind {
                Kind::Leaf => return Some((node, target)),
                Kind::Not => (args[0], !&target),
                Kind::All => choose(graph, args.iter().map(|&arg| (arg, target.clone())), random)?,
                Kind::Concat => {
                    let wish = |(part, low)| (part, target.slice(low, graph.width(part)));
                    choose(graph, graph.parts(node).map(wish), random)?
                }
                Kind::Slice(low) => {
                    let (whole, width) = (&graph.nodes[args[0]], graph.width(args[0]));
                    let rest = match random.below(tuning::SCRAMBLE_ODDS) {
                        0 => &Word::random(width, random),
                        1 => &whole.domain.least,
                        2 => &whole.domain.most,
                        _ => &whole.value,
                    };
                    let mask = Word::ones(target.width()).place(low, width);
                    (args[0], whole.domain.fit(&rest.blend(&target.place(low, width), &mask)))
                }
                Kind::Ite => through_ite(graph, args, target, random)?,
                Kind::Binary(op) => through_binary(graph, op, args, &target, random)?,
            };
        }
    }

    /// Gives a constant a value, and evaluates what depends on it, oldest first.
    fn assign(&mut self, constant: NodeId, value: Word) {
        self.trail.clear();
        self.update(constant, value);
        self.evaluate_from(constant);
    }

    /// Evaluates the stale nodes, none of which is older than `first`.
    fn evaluate_from(&mut self, first: NodeId) {
        self.spent += self.stale.len() / 16;
        for block in first / 64..self.stale.len() {
            while self.stale[block] != 0 {
                let node = 64 * block + self.stale[block].trailing_zeros() as usize;
                self.stale[block] &= self.stale[block] - 1;
                self.spent += self.graph.cost(node);
                self.update(node, self.graph.evaluate(node));
            }
        }
    }

    #[inline]
    fn update(&mut self, node: NodeId, value: Word) {
        if value != *self.graph.value(node) {
            let old = self.replace(node, value);
            self.trail.push((node, old));
            for &parent in &self.parents[node] {
                self.stale[parent as usize / 64] |= 1 << (parent % 64);
            }
        }
    }

    /// Takes the last move back.
    fn undo(&mut self) {
        self.spent += self.trail.len() / 4;
        while let Some((node, old)) = self.trail.pop() {
            self.replace(node, old);
        }
    }

    /// Gives a node another value, and returns the old one.
    #[inline]
    fn replace(&mut self, node: NodeId, value: Word) -> Word {
        match self.places[node] {
            None => {}
            Some(_) if value.is_zero() => {
                self.places[node] = Some(self.broken.len() as u32);
                self.broken.push(node);
            }
            Some(place) => {
                self.places[self.broken[self.broken.len() - 1]] = Some(place);
                self.broken.swap_remove(place as usize);
            }
        }
        std::mem::replace(&mut self.graph.nodes[node].value, value)
    }
}

/// A random one of the wishes that are not met, and that the constant bits allow.
fn choose(graph: &Graph, wishes: impl Iterator<Item = Wish>, random: &mut Random) -> Option<Wish> {
    let is_open = |(node, value): &Wish| {
        value != graph.value(*node) && graph.nodes[*node].domain.admits(value)
    };
    let drawn = wishes.filter(is_open).zip(1..).filter(|&(_, count)| random.below(count) == 0);
    drawn.last().map(|(wish, _)| wish)
}

fn through_ite(graph: &Graph, args: &[NodeId], target: Word, random: &mut Random) -> Option<Wish> {
    let truth = graph.value(args[0]);
    let [taken, other] = if truth.is_zero() { [args[2], args[1]] } else { [args[1], args[2]] };
    let is_switchable =
        !graph.nodes[args[0]].domain.is_fixed() && graph.nodes[other].domain.admits(&target);
    let must_switch = !graph.nodes[taken].domain.admits(&target);
    let odds = if *graph.value(other) == target { 2 } else { tuning::BLIND_SWITCH_ODDS };
    if must_switch || is_switchable && random.below(odds) == 0 {
        choose(graph, [(args[0], !truth)].into_iter(), random)
    } else {
        Some((taken, target))
    }
}

/// An inverse value for either operand; if there is none, a consistent value; and else any other.
fn through_binary(
    graph: &Graph,
    op: Binary,
    args: &[NodeId],
    target: &Word,
    random: &mut Random,
) -> Option<Wish> {
    let first = random.below(2);
    let start = if random.below(tuning::DETOUR_ODDS) == 0 { 2 } else { 0 };
    (start..4 + tuning::CONSISTENT_ATTEMPTS).find_map(|attempt| {
        let side = (first + attempt) % 2;
        let (ours, other) = (&graph.nodes[args[side]], &graph.nodes[args[1 - side]]);
        if ours.domain.is_fixed() && ours.value == ours.domain.least {
            return None;
        }
        let inversion =
            Inversion { op, target, is_left: side == 0, value: &ours.value, domain: &ours.domain };
        let value = match attempt {
            0 | 1 => inversion.against(&other.value, random),
            _ if attempt < 2 + tuning::CONSISTENT_ATTEMPTS => {
                inversion.against_any(&other.domain, random)
            }
            _ => ours.domain.any(random).filter(|value| *value != ours.value),
        };
        Some((args[side], value?))
    })
}

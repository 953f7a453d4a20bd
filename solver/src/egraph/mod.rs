//! Equality with uninterpreted functions, by backtrackable congruence closure.
//!
//! Each term is a node. A class is a ring of nodes that all point straight at its root, and a value
//! (such as a numeral or `true`) is always the root of its class. A node lists its own parents and
//! equations, and those lists never move; a merge walks them for the members of the lighter class.
//! So nodes and atoms can be added at any decision level.
//!
//! Invariant, once propagation is quiet: every application is in `signatures` under the roots of its
//! arguments or is merged with one that is, and every pair of classes that a false equation holds
//! apart is in `disequalities`. Entries under former roots stay, and count again after backtracking.

mod events;
mod explain;
mod lemmas;
mod merge;
mod nodes;
mod table;
mod tuning;

use crate::base::index::index;
use crate::sat::{Assignment, Lit};
use crate::term::{Op, Term, TermMap};
pub(crate) use events::{Event, Inference, Members, Union};

use explain::{Edge, Explanation, Reason};
use lemmas::Candidates;
use rustc_hash::FxHashMap;
use table::StackTable;

index! {
/// A term in the graph.
pub(crate) NodeId
}

pub(crate) const TRUE: NodeId = NodeId::new(0);
pub(crate) const FALSE: NodeId = NodeId::new(1);

/// The bit of `Egraph::groups` that says that a class holds a value.
const VALUE: u64 = 1;

struct Node {
    term: Term,
    /// Equal for applications of one operator.
    function: u32,
    args: std::ops::Range<u32>,
    parents: Vec<NodeId>,
    equations: Vec<Incidence>,
    /// For a Boolean node, the literal that it mirrors.
    lit: Option<Lit>,
    /// The congruent application that stands for this one in `signatures`.
    cover: Option<NodeId>,
    /// Whether a theory hears of its merges.
    is_watched: bool,
}

/// An equation, as seen from one of its sides.
#[derive(Clone, Copy)]
struct Incidence {
    other: NodeId,
    lit: Lit,
    equation: u32,
}

pub(crate) struct Equation {
    pub(crate) sides: [NodeId; 2],
    pub(crate) lit: Lit,
    /// Whether arithmetic has this atom too.
    pub(crate) is_shared: bool,
    /// Why it is false, if this theory implied that.
    separation: Separation,
}

/// Why two classes cannot be merged.
#[derive(Clone, Copy)]
enum Separation {
    /// A false equation: its literal, and its sides in the order of the two classes.
    Denied(Lit, [NodeId; 2]),
    /// Each holds a member of the group with this bit: values, or the arguments of a `distinct`.
    Group(u32),
}

/// Who made an equation false. One that this theory denied adds nothing to `disequalities`. A mark can be
/// stale, which may cost a propagation but never a conflict.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Origin {
    Outside,
    JustDenied,
    Denied,
}

pub(crate) struct Distinct {
    pub(crate) members: Box<[NodeId]>,
    pub(crate) lit: Lit,
}

/// What a variable of the SAT core means here.
#[derive(Clone, Copy, Default)]
struct Meaning {
    equation: Option<u32>,
    distinct: Option<u32>,
    /// The nodes that mirror its positive and its negative literal.
    nodes: [Option<NodeId>; 2],
}

/// Something new, whose consequences under the present classes are still to be drawn.
#[derive(Clone, Copy)]
enum Arrival {
    Application(NodeId),
    Equation(u32),
    Literal(Lit),
    Watched(NodeId),
}

enum Undo {
    Link(NodeId, NodeId),
    Union {
        absorbed: NodeId,
        groups: u64,
    },
    Cover(NodeId),
    Groups(NodeId, u64),
    /// What it caused is being undone, so it must arrive again.
    Arrive(Arrival),
}

struct Level {
    undo: usize,
    signatures: usize,
    disequalities: usize,
    inferences: usize,
    unions: usize,
}

#[derive(Default)]
pub(crate) struct Egraph {
    nodes: Vec<Node>,
    arguments: Vec<NodeId>,
    /// By sign.
    node_of: TermMap<[Option<NodeId>; 2]>,
    functions: FxHashMap<Op, u32>,
    equations: Vec<Equation>,
    origins: Vec<Origin>,
    distincts: Vec<Distinct>,
    meanings: Vec<Meaning>,
    /// By variable: whether it has a meaning. Most of a circuit's have none.
    is_atom: Vec<bool>,

    roots: Vec<NodeId>,
    next: Vec<NodeId>,
    /// For a root: about how much work it takes to merge its class into another.
    weights: Vec<u32>,
    /// For a root: [`VALUE`], and bit `i + 1` if it holds an argument of the true `distincts[i]`.
    groups: Vec<u64>,
    /// The proof forest: a spanning tree of each class.
    edges: Vec<Edge>,
    signatures: StackTable<NodeId>,
    disequalities: StackTable<u32>,

    head: usize,
    arrivals: Vec<Arrival>,
    pending: Vec<(NodeId, NodeId, Reason)>,
    events: Vec<Event>,
    /// The merges that stand, since somebody asked for them.
    unions: Vec<Union>,
    lists_unions: bool,
    /// Those that an edge may rest on.
    inferences: Vec<Inference>,
    undo: Vec<Undo>,
    levels: Vec<Level>,
    /// Two nodes of one tree that must differ, and the literal that is false if they do not.
    conflict: Option<([NodeId; 2], Option<Lit>)>,
    explanation: Explanation,
    candidates: Candidates,
    pub(crate) merges: u64,
}

impl Egraph {
    #[inline]
    pub(crate) fn root(&self, node: NodeId) -> NodeId {
        self.roots[node]
    }

    pub(crate) fn term(&self, node: NodeId) -> Term {
        self.nodes[node].term
    }

    /// Empty unless the node is an application.
    #[inline]
    pub(crate) fn args(&self, node: NodeId) -> &[NodeId] {
        let range = &self.nodes[node].args;
        &self.arguments[range.start as usize..range.end as usize]
    }

    pub(crate) fn nodes(&self) -> impl ExactSizeIterator<Item = NodeId> + Clone + use<> {
        (0..self.nodes.len()).map(NodeId::new)
    }

    /// A congruent application that came before this one, if there is any.
    #[inline]
    pub(crate) fn cover(&self, application: NodeId) -> Option<NodeId> {
        self.nodes[application].cover
    }

    /// One application for each signature.
    pub(crate) fn applications(&self) -> impl Iterator<Item = NodeId> {
        self.nodes().filter(|&node| self.nodes[node].cover.is_none() && !self.args(node).is_empty())
    }

    pub(crate) fn equations(&self) -> &[Equation] {
        &self.equations
    }

    pub(crate) fn distincts(&self) -> &[Distinct] {
        &self.distincts
    }

    fn take_in(&mut self, arrival: Arrival, assignment: &mut Assignment) {
        self.record(Undo::Arrive(arrival));
        match arrival {
            Arrival::Application(node) => self.insert_signature(node),
            Arrival::Watched(node) => self.events.push(Event::Arrival(node)),
            Arrival::Equation(index) => {
                let Equation { sides: [side, other], lit, .. } = self.equations[index as usize];
                self.examine(side, Incidence { other, lit, equation: index }, assignment);
            }
            Arrival::Literal(lit) => {
                if let Some(value) = assignment.value(lit) {
                    self.assert(lit.negate_if(!value), assignment);
                }
            }
        }
    }

    #[inline]
    fn assert(&mut self, lit: Lit, assignment: &mut Assignment) {
        let meaning = self.meanings[lit.var().index()];
        let sign = usize::from(lit.is_negated());
        for (node, value) in [(meaning.nodes[sign], TRUE), (meaning.nodes[1 - sign], FALSE)] {
            if let Some(node) = node {
                self.merge(node, value, Reason::Literal(lit), assignment);
            }
        }
        if let Some(index) = meaning.equation {
            let [left, right] = self.equations[index as usize].sides;
            let origin = &mut self.origins[index as usize];
            if !lit.is_negated() {
                self.merge(left, right, Reason::Literal(lit), assignment);
            } else if *origin == Origin::JustDenied {
                *origin = Origin::Denied;
                self.check_apart([left, right], !lit);
            } else {
                *origin = Origin::Outside;
                self.examine(
                    left,
                    Incidence { other: right, lit: !lit, equation: index },
                    assignment,
                );
            }
        }
        if let Some(index) =
            meaning.distinct.filter(|_| !lit.is_negated() && self.conflict.is_none())
        {
            self.assert_distinct(index, assignment);
        }
    }

    #[inline]
    fn record(&mut self, undo: Undo) {
        if !self.levels.is_empty() {
            self.undo.push(undo);
        }
    }

    pub(crate) fn push_level(&mut self) {
        self.levels.push(Level {
            undo: self.undo.len(),
            signatures: self.signatures.len(),
            disequalities: self.disequalities.len(),
            inferences: self.inferences.len(),
            unions: self.unions.len(),
        });
    }

    /// Called after the trail was cut.
    pub(crate) fn backtrack(&mut self, level: u32, trail_len: usize) {
        let Some(level) = self.levels.drain(level as usize..).next() else { return };
        self.head = self.head.min(trail_len);
        self.conflict = None;
        self.pending.clear();
        self.events.clear();
        self.unions.truncate(level.unions);
        self.inferences.truncate(level.inferences);
        self.signatures.truncate(level.signatures);
        self.disequalities.truncate(level.disequalities);
        while self.undo.len() > level.undo {
            match self.undo.pop().expect("the length is positive") {
                Undo::Link(a, b) => self.unlink(a, b),
                Undo::Union { absorbed, groups } => self.split(absorbed, groups),
                Undo::Cover(node) => self.nodes[node].cover = None,
                Undo::Groups(root, groups) => self.groups[root] = groups,
                Undo::Arrive(arrival) => self.arrivals.push(arrival),
            }
        }
    }

    /// Reads the trail from where it left off, and implies literals. Returns false on a conflict.
    pub(crate) fn propagate(&mut self, assignment: &mut Assignment) -> bool {
        while self.conflict.is_none() {
            if let Some((a, b, reason)) = self.pending.pop() {
                self.merge(a, b, reason, assignment);
            } else if let Some(arrival) = self.arrivals.pop() {
                self.take_in(arrival, assignment);
            } else if let Some(&lit) = assignment.trail().get(self.head) {
                self.head += 1;
                if self.is_atom.get(lit.var().index()) == Some(&true) {
                    self.assert(lit, assignment);
                }
            } else {
                return true;
            }
        }
        false
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.nodes.is_empty()
    }
}

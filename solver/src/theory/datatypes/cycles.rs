//! The occurs check: no class may lie inside its own constructor.
//!
//! A depth-first search follows the arguments of each class's constructor. For a cycle, the constructors on it
//! are put into each other. That term holds the first of them, yet congruence makes the two equal.

use super::classes::Classes;
use crate::egraph::NodeId;
use crate::encode::Encoder;
use crate::proof::{Axiom, Context, Rule};
use crate::sat::Retention;
use rustc_hash::FxHashMap;

/// One final check refutes at most this many cycles.
const MOST_CYCLES: usize = 8;

#[derive(Clone, Copy)]
enum Visit {
    /// At this place of the path.
    Open(usize),
    Closed {
        height: usize,
    },
}

/// A constructor node on the path, and how many of its arguments were entered.
struct Step {
    node: NodeId,
    entered: usize,
    height: usize,
}

/// The most constructors that lie inside each other. Nothing, if there is a cycle; the search then has a conflict.
pub(super) fn refute_or_measure(
    cx: &mut Context,
    encoder: &mut Encoder,
    classes: &Classes,
    roots: &[NodeId],
) -> Option<usize> {
    let (mut visits, mut path) = (FxHashMap::default(), Vec::<Step>::new());
    let (mut cycles, mut greatest, mut starts) = (0, 0, roots.iter().copied());
    while cycles < MOST_CYCLES {
        let next = match path.last_mut() {
            None => starts.next(),
            Some(step) => encoder.graph.args(step.node).get(step.entered).map(|&arg| {
                step.entered += 1;
                encoder.graph.root(arg)
            }),
        };
        let height = match next.map(|root| (root, classes.constructor(root))) {
            Some((_, None)) => 0,
            Some((root, Some(node))) => match visits.get(&root) {
                Some(&Visit::Closed { height }) => height,
                Some(&Visit::Open(place)) => {
                    refute(cx, encoder, &path[place..]);
                    cycles += 1;
                    0
                }
                None => {
                    visits.insert(root, Visit::Open(path.len()));
                    path.push(Step { node, entered: 0, height: 1 });
                    continue;
                }
            },
            None => {
                let Some(Step { node, height, .. }) = path.pop() else { break };
                visits.insert(encoder.graph.root(node), Visit::Closed { height });
                height
            }
        };
        greatest = greatest.max(height);
        path.last_mut().into_iter().for_each(|step| step.height = step.height.max(height + 1));
    }
    (cycles == 0).then_some(greatest)
}

fn refute(cx: &mut Context, encoder: &mut Encoder, cycle: &[Step]) {
    let graph = &mut encoder.graph;
    let (mut inner_node, first) = (cycle[0].node, graph.term(cycle[0].node));
    let (mut nest, mut pairs, mut merges) = (vec![first], Vec::new(), Vec::new());
    for step in cycle.iter().rev() {
        let (term, position) = (graph.term(step.node), step.entered - 1);
        pairs
            .push([graph.args(step.node)[position], std::mem::replace(&mut inner_node, step.node)]);
        let mut args = cx.terms.args(term).to_vec();
        args[position] = nest[nest.len() - 1];
        nest.push(cx.terms.app(cx.terms.op(term), &args));
        merges.extend([nest[nest.len() - 1], term]);
    }
    nest.reverse();
    let equation = cx.terms.equal(nest[0], first);
    let denial = cx.step(&[!equation], &[], Rule::Axiom(Axiom::Acyclic, &nest));
    let (clause, derived) = graph.refute(cx, &pairs, &merges, denial);
    encoder.sat.add_clause(&clause, derived, Retention::Learned);
}

//! What an assignment says about an instance, found without making any of its terms.

use super::index::Index;
use crate::egraph::{FALSE, NodeId, TRUE};
use crate::encode::Encoder;
use crate::proof::Context;
use crate::search::Engine;
use crate::term::{Op, Sort, Term, Terms};
use rustc_hash::FxHashMap;

/// A body with more open subterms than this is not evaluated.
const LARGEST: usize = 1000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Status {
    /// The instance is in conflict with the assignment.
    False,
    Unknown,
    True,
}

#[derive(Clone, Copy)]
enum Operand {
    /// In normal form.
    Closed(Term),
    /// The place of an open term in the list, and whether it is negated.
    Open(usize, bool),
}

pub(super) struct Body {
    /// The variables, then the open subterms from the bottom up, then the body as a conjunction of one.
    operations: Vec<(Op, Vec<Operand>)>,
    /// The root of the class of each, where the graph has one.
    classes: Vec<Option<NodeId>>,
    args: Vec<Option<NodeId>>,
    roots: Vec<NodeId>,
}

impl Body {
    pub(super) fn new(engine: &mut Engine, cx: &mut Context, forall: Term) -> Body {
        let (mut listed, body) = (cx.terms.variables(forall).to_vec(), cx.terms.body(forall));
        let inner = cx.terms.open_subterms(&[body], false);
        listed.extend(inner.iter().filter(|&&term| !cx.terms.args(term).is_empty()));
        let (mut operations, places) =
            (Vec::new(), FxHashMap::from_iter(listed.iter().copied().zip(0..)));
        if listed.len() <= LARGEST {
            let mut operand = |cx: &mut Context, term: Term| match places.get(&term.positive()) {
                Some(&place) => Operand::Open(place, term.is_negated()),
                None => Operand::Closed(engine.normalize(cx, term)),
            };
            for &term in &listed {
                let args = if cx.terms.is_binder(term) {
                    Vec::new()
                } else {
                    cx.terms.args(term).to_vec()
                };
                operations.push((
                    cx.terms.op(term),
                    args.into_iter().map(|arg| operand(cx, arg)).collect(),
                ));
            }
            operations.push((Op::And, vec![operand(cx, body)]));
        }
        Body { operations, classes: Vec::new(), args: Vec::new(), roots: Vec::new() }
    }

    /// Only relevant applications count, since making the instance would let the others match.
    pub(super) fn evaluate(
        &mut self,
        terms: &Terms,
        encoder: &Encoder,
        index: &Index,
        values: &[Term],
    ) -> Status {
        let graph = &encoder.graph;
        let truth = |holds: bool| if holds { TRUE } else { FALSE };
        let closed = |term: Term| match graph.node(term) {
            Some(node) => Some(graph.root(node)),
            None if term.positive() == Term::TRUE => Some(truth(term == Term::TRUE)),
            None if terms.sort(term) == Sort::BOOL && terms.is_constant(term) => {
                encoder.sat.assignment().value(encoder.existing_literal(term)?).map(truth)
            }
            None => None,
        };
        self.classes.clear();
        self.classes.extend(values.iter().copied().map(closed));
        for (op, operands) in self.operations.iter().skip(values.len()) {
            self.args.clear();
            self.args.extend(operands.iter().map(|&operand| {
                match operand {
                    Operand::Closed(term) => closed(term),
                    Operand::Open(place, false) => self.classes[place],
                    Operand::Open(place, true) => self.classes[place]
                        .filter(|&it| it == TRUE || it == FALSE)
                        .map(|it| truth(it == FALSE)),
                }
            }));
            self.classes.push(match (*op, &self.args[..]) {
                (Op::And, args) if args.contains(&Some(FALSE)) => Some(FALSE),
                (Op::And, args) => args.iter().all(|&arg| arg == Some(TRUE)).then_some(TRUE),
                (Op::Ite, &[Some(TRUE), branch, _] | &[Some(FALSE), _, branch]) => branch,
                (Op::Equal | Op::LessEqual, &[Some(a), Some(b)]) if a == b => Some(TRUE),
                (Op::Equal, &[Some(a), Some(b)]) => {
                    (a.max(b) == FALSE || graph.are_apart([a, b])).then_some(FALSE)
                }
                (op, args) if !args.is_empty() && !args.contains(&None) => {
                    self.roots.clear();
                    self.roots.extend(args.iter().flatten());
                    graph
                        .application(op, &self.roots)
                        .filter(|&node| index.symbol(node).is_some())
                        .map(|node| graph.root(node))
                }
                _ => None,
            });
        }
        match self.classes.last().filter(|_| !self.operations.is_empty()) {
            Some(&Some(TRUE)) => Status::True,
            Some(&Some(FALSE)) => Status::False,
            _ => Status::Unknown,
        }
    }
}

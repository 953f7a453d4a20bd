//! The work lists, and the encoder's own share of each task.

use super::connectives::is_connective;
use super::{Encoder, Premise};
use crate::base::limit::Stopped;
use crate::egraph::NodeId;
use crate::proof::{Context, Rule};
use crate::term::{Op, Sort, Term, Terms};
use std::collections::VecDeque;

/// Something that a theory may have to give a meaning.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Task {
    /// A positive atom that has just got its variable.
    Atom(Term),
    /// A literal of an atom that some clause needs.
    Literal(Term),
    /// A term that the equality graph or a theory takes as an unknown.
    Term(Term),
    /// A new node of the equality graph.
    Node(NodeId),
}

pub(super) enum Arrival {
    Atom(Term),
    Need(Term),
}

#[derive(Default)]
pub(super) struct WorkLists {
    /// In the order of their coming, so that an atom is known before it is needed.
    pub(super) arrivals: VecDeque<Arrival>,
    pub(super) undefined: Vec<Term>,
    unexplored: Vec<Term>,
    /// The nodes from here on were not yet tasks.
    next_node: usize,
}

impl WorkLists {
    #[inline]
    pub(super) fn arrive(&mut self, terms: &Terms, formula: Term) {
        if !matches!(terms.op(formula), Op::Gate(_)) && !is_connective(terms, formula) {
            self.arrivals.push_back(Arrival::Atom(formula));
        }
    }
}

impl Encoder {
    /// The next atom that has got a variable. These come before all other tasks.
    #[inline]
    pub(crate) fn next_atom(&mut self) -> Option<Term> {
        loop {
            match self.work.arrivals.pop_front()? {
                Arrival::Atom(atom) => return Some(atom),
                Arrival::Need(literal) if self.undertake(literal) => {
                    self.work.undefined.push(literal)
                }
                Arrival::Need(_) => {}
            }
        }
    }

    /// The next thing for the theories to see. Nothing, if all is encoded.
    #[inline]
    pub(crate) fn next_task(&mut self, cx: &mut Context) -> Result<Option<Task>, Stopped> {
        loop {
            cx.limit.spend(1)?;
            if let Some(atom) = self.next_atom() {
                return Ok(Some(Task::Atom(atom)));
            }
            match self.work.undefined.pop() {
                Some(literal) if is_connective(cx.terms, literal) => {
                    self.encode_connective(cx, literal, Premise::Definition)
                }
                Some(Term::FALSE) => self.imply(cx, Term::FALSE, &[], Rule::Resolve),
                Some(literal) => {
                    if cx.terms.op(literal) == Op::Distinct {
                        self.define_distinct(cx, literal)?;
                    }
                    return Ok(Some(Task::Literal(literal)));
                }
                None => break,
            }
        }
        if let Some(term) = self.work.unexplored.pop() {
            if cx.terms.is_application(term) {
                self.graph.add_term(cx, term);
            }
            return Ok(Some(Task::Term(term)));
        }
        let node = NodeId::new(self.work.next_node);
        Ok((node.index() < self.graph.nodes().len()).then(|| {
            self.work.next_node += 1;
            Task::Node(node)
        }))
    }

    /// Does what is left of a task that no theory has taken for its own.
    pub(crate) fn complete(&mut self, cx: &mut Context, task: Task) {
        match task {
            Task::Atom(atom) if cx.terms.op(atom) == Op::Equal => self.give_to_graph(cx, atom),
            Task::Atom(atom) if cx.terms.is_application(atom) => self.reach(atom),
            Task::Term(term) if cx.terms.op(term) == Op::Ite => self.define_switch(cx, term),
            Task::Node(node) => match self.graph.term(node) {
                value if cx.terms.is_value(value) => {}
                formula if cx.terms.sort(formula) == Sort::BOOL => {
                    let lit = self.require_both(cx, formula);
                    self.sat.freeze(lit.var());
                    self.graph.mirror(node, lit);
                }
                term => self.reach(term),
            },
            _ => {}
        }
    }

    /// Makes a task of a term that is taken as an unknown, in case it has a meaning of its own.
    pub(crate) fn reach(&mut self, term: Term) {
        if !std::mem::replace(&mut self.statuses[term].is_reached, true) {
            self.work.unexplored.push(term);
        }
    }
}

//! Arrays of words. A read at a known index looks through the writes at other known indices.

use super::{Application, Formula, Node, Term, View};
use crate::program::Integer;
use beleg_solver::Op;

impl Formula {
    pub(crate) fn unknown_array(&mut self, name: &str, element: Integer) -> Term {
        Term::Array { element, index: self.push(Node::Unknown(name.into(), element.is_signed)) }
    }

    pub(crate) fn zeros(&mut self, element: Integer) -> Term {
        if let Some(&known) = self.zeros.get(&element) {
            return known;
        }
        let array = Term::Array { element, index: self.push(Node::Zeros) };
        self.zeros.insert(element, array);
        array
    }

    pub(crate) fn select(&mut self, mut array: Term, index: Term) -> Term {
        while let Some(Application(Op::Store, [before, written, value])) = self.application(array) {
            match written.unsigned().and(index.unsigned()) {
                _ if written == index => return value,
                Some(_) => array = before,
                None => break,
            }
        }
        match self.view(array) {
            View::Zeros => Term::word(array.width(), 0),
            _ => self.node(Op::Select, array.width(), &[array, index]),
        }
    }

    pub(crate) fn store(&mut self, array: Term, index: Term, value: Term) -> Term {
        self.node_like(array, Op::Store, &[array, index, value])
    }

    /// Whether this is a constant, or an array of constants.
    pub(crate) fn is_known(&self, mut term: Term) -> bool {
        while let Some(Application(Op::Store, [before, index, value])) = self.application(term)
            && index.unsigned().and(value.unsigned()).is_some()
        {
            term = before;
        }
        matches!(self.view(term), View::Constant | View::Zeros)
    }
}

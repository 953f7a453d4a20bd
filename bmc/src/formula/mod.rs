//! The equations of a program: a hashed graph of bit-vector terms, with constants folded.
//!
//! Each node is a static single assignment. Folding is what ends a loop with a known count and
//! resolves a known pointer. It is part of the trusted translation, so it stays simple, and all other
//! rewriting is left to the solver, which proves it.

mod encode;
mod fold;
mod overflow;

pub(crate) use encode::Encoder;

use beleg_solver::Op;
use rustc_hash::FxHashMap;

/// A word of 1 to 64 bits, or with the width 0 a truth value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Term {
    Constant { width: u32, bits: u64 },
    Node { width: u32, index: u32 },
}

impl Term {
    pub(crate) const FALSE: Term = Term::Constant { width: 0, bits: 0 };
    pub(crate) const TRUE: Term = Term::Constant { width: 0, bits: 1 };

    /// The low bits of `value`.
    pub(crate) fn word(width: u32, value: impl Into<i128>) -> Term {
        Term::Constant { width, bits: value.into() as u64 & u64::MAX >> (64 - width.max(1)) }
    }

    pub(crate) fn width(self) -> u32 {
        let (Term::Constant { width, .. } | Term::Node { width, .. }) = self;
        width
    }

    pub(crate) fn unsigned(self) -> Option<u64> {
        if let Term::Constant { bits, .. } = self { Some(bits) } else { None }
    }

    pub(crate) fn signed(self) -> Option<i64> {
        let unused = 64 - self.width().max(1);
        self.unsigned().map(|bits| (bits << unused) as i64 >> unused)
    }
}

/// The arguments that the operator lacks are `FALSE`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Application(Op, [Term; 3]);

enum Node {
    Unknown(Box<str>),
    Apply(Application),
}

#[derive(Default)]
pub(crate) struct Formula {
    nodes: Vec<Node>,
    indices: FxHashMap<Application, u32>,
}

impl Formula {
    pub(crate) fn size(&self) -> usize {
        self.nodes.len()
    }

    pub(crate) fn unknown(&mut self, name: &str, width: u32) -> Term {
        self.nodes.push(Node::Unknown(name.into()));
        Term::Node { width, index: self.nodes.len() as u32 - 1 }
    }

    fn node(&mut self, op: Op, width: u32, arguments: &[Term]) -> Term {
        let mut application = Application(op, [Term::FALSE; 3]);
        application.1[..arguments.len()].copy_from_slice(arguments);
        let index = *self.indices.entry(application).or_insert_with(|| {
            self.nodes.push(Node::Apply(application));
            self.nodes.len() as u32 - 1
        });
        Term::Node { width, index }
    }

    fn application(&self, term: Term) -> Option<Application> {
        let Term::Node { index, .. } = term else { return None };
        if let Node::Apply(it) = self.nodes[index as usize] { Some(it) } else { None }
    }
}

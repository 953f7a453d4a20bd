//! The equations of a program: a hashed graph of terms over words, with constants folded.
//!
//! Each node is a static single assignment. Folding is what ends a loop with a known count and
//! resolves a known pointer. It is part of the trusted translation, so it stays simple, and all other
//! rewriting is left to the solver, which proves it.

mod arrays;
mod encode;
mod floats;
mod fold;
mod overflow;
mod rebuild;

pub(crate) use encode::{Encoder, Model};

use crate::program::Integer;
use beleg_solver::Op;
use rustc_hash::{FxHashMap, FxHashSet};

/// The width of an index into an array.
pub(crate) const INDEX_BITS: u32 = 64;

/// A word of 1 to 64 bits, with the width 0 a truth value, or an array of words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Term {
    Constant { width: u32, bits: u64 },
    Node { width: u32, index: u32 },
    Array { element: Integer, index: u32 },
}

impl Term {
    pub(crate) const FALSE: Term = Term::Constant { width: 0, bits: 0 };
    pub(crate) const TRUE: Term = Term::Constant { width: 0, bits: 1 };

    /// The low bits of `value`.
    pub(crate) fn word(width: u32, value: impl Into<i128>) -> Term {
        Term::Constant { width, bits: value.into() as u64 & u64::MAX >> (64 - width.max(1)) }
    }

    pub(crate) fn index(value: impl Into<i128>) -> Term {
        Term::word(INDEX_BITS, value)
    }

    /// For an array, that of its elements.
    pub(crate) fn width(self) -> u32 {
        match self {
            Term::Constant { width, .. } | Term::Node { width, .. } => width,
            Term::Array { element, .. } => element.bits,
        }
    }

    pub(crate) fn unsigned(self) -> Option<u64> {
        if let Term::Constant { bits, .. } = self { Some(bits) } else { None }
    }

    pub(crate) fn signed(self) -> Option<i64> {
        let unused = 64 - self.width().max(1);
        self.unsigned().map(|bits| (bits << unused) as i64 >> unused)
    }

    /// It is greater than that of any part. A constant has none.
    fn number(self) -> Option<u32> {
        match self {
            Term::Constant { .. } => None,
            Term::Node { index, .. } | Term::Array { index, .. } => Some(index),
        }
    }
}

/// The arguments that the operator lacks are `FALSE`.
///
/// The operators of the integers, such as `Op::Add`, stand for signed ones that are known not to overflow.
/// Those of floating point take and give encodings, and have no argument for the rounding mode.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Application(pub(crate) Op, pub(crate) [Term; 3]);

impl Application {
    fn arguments(&self) -> &[Term] {
        match self.0 {
            Op::Not | Op::Extract { .. } | Op::SignExtend(_) | Op::ZeroExtend(_) => &self.1[..1],
            Op::FpNeg
            | Op::FpAbs
            | Op::FpSqrt
            | Op::ToFp { .. }
            | Op::ToFpUnsigned { .. }
            | Op::FpToSbv(_)
            | Op::FpToUbv(_) => &self.1[..1],
            Op::Ite | Op::Store => &self.1,
            _ => &self.1[..2],
        }
    }
}

enum Node {
    /// With its name, and whether C reads it as signed.
    Unknown(Box<str>, bool),
    Zeros,
    Apply(Application),
}

/// What a term is, for those who translate it.
#[derive(Clone, Copy)]
pub(crate) enum View<'a> {
    Constant,
    Unknown {
        name: &'a str,
        is_signed: bool,
    },
    /// An array.
    Zeros,
    Apply(Application),
    /// Whether this signed operation overflows. The bits that tell so are hidden.
    Overflows(Application),
}

#[derive(Default)]
pub(crate) struct Formula {
    nodes: Vec<Node>,
    indices: FxHashMap<Application, u32>,
    zeros: FxHashMap<Integer, Term>,
    /// The terms that say that an operation overflows. Each is younger than the operands.
    overflows: FxHashMap<Term, Application>,
}

impl Formula {
    pub(crate) fn size(&self) -> usize {
        self.nodes.len()
    }

    /// With no bits, a truth value.
    pub(crate) fn unknown(&mut self, name: &str, ty: Integer) -> Term {
        Term::Node { width: ty.bits, index: self.push(Node::Unknown(name.into(), ty.is_signed)) }
    }

    pub(crate) fn view(&self, term: Term) -> View<'_> {
        let Some(number) = term.number() else { return View::Constant };
        match (&self.nodes[number as usize], self.overflows.get(&term)) {
            (_, Some(&operation)) => View::Overflows(operation),
            (&Node::Unknown(ref name, is_signed), _) => View::Unknown { name, is_signed },
            (Node::Zeros, _) => View::Zeros,
            (&Node::Apply(application), _) => View::Apply(application),
        }
    }

    /// The terms that the views of `roots` are made of, each after its parts.
    pub(crate) fn cone(&self, roots: impl IntoIterator<Item = Term>) -> Vec<Term> {
        let (mut reached, mut stack) = (FxHashSet::default(), Vec::from_iter(roots));
        while let Some(term) = stack.pop() {
            if reached.insert(term)
                && let View::Apply(it) | View::Overflows(it) = self.view(term)
            {
                stack.extend(it.arguments());
            }
        }
        let mut cone = Vec::from_iter(reached);
        cone.sort_unstable_by_key(|&term| (term.number(), term));
        cone
    }

    pub(crate) fn unknowns_in(&self, roots: impl IntoIterator<Item = Term>) -> Vec<Term> {
        let mut cone = self.cone(roots);
        cone.retain(|&term| matches!(self.view(term), View::Unknown { .. }));
        cone
    }

    fn push(&mut self, node: Node) -> u32 {
        self.nodes.push(node);
        self.nodes.len() as u32 - 1
    }

    fn intern(&mut self, op: Op, arguments: &[Term]) -> u32 {
        let mut application = Application(op, [Term::FALSE; 3]);
        application.1[..arguments.len()].copy_from_slice(arguments);
        *self.indices.entry(application).or_insert_with(|| {
            self.nodes.push(Node::Apply(application));
            self.nodes.len() as u32 - 1
        })
    }

    fn node(&mut self, op: Op, width: u32, arguments: &[Term]) -> Term {
        Term::Node { width, index: self.intern(op, arguments) }
    }

    /// A term of the sort of `model`.
    fn node_like(&mut self, model: Term, op: Op, arguments: &[Term]) -> Term {
        match model {
            Term::Array { element, .. } => {
                Term::Array { element, index: self.intern(op, arguments) }
            }
            _ => self.node(op, model.width(), arguments),
        }
    }

    fn application(&self, term: Term) -> Option<Application> {
        if let Node::Apply(it) = self.nodes[term.number()? as usize] { Some(it) } else { None }
    }
}

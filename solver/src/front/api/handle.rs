//! What a caller holds in the place of a sort, a function or a term.

use super::{Solver, usage};
use crate::front::input::smtlib::Head;
use crate::front::session::Error;
use crate::term;

/// The owner of the sorts that every solver has.
const ANYONE: u32 = 0;

/// A sort. Two sorts of one solver are the same just if they are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sort {
    owner: u32,
    inner: term::Sort,
}

impl Sort {
    pub const BOOL: Sort = Sort { owner: ANYONE, inner: term::Sort::BOOL };
    pub const INT: Sort = Sort { owner: ANYONE, inner: term::Sort::INT };
    pub const REAL: Sort = Sort { owner: ANYONE, inner: term::Sort::REAL };
}

/// An uninterpreted function, or a constructor, selector or tester, for [`Op::Call`](super::Op::Call).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Function {
    owner: u32,
    op: term::Op,
}

/// A term. Building the same term again gives an equal handle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Term {
    owner: u32,
    number: u32,
}

/// A term, and how it was first made. Its parts have smaller numbers.
pub(super) struct Node {
    pub(super) term: term::Term,
    pub(super) recipe: Recipe,
}

/// Terms are given by their numbers.
pub(super) enum Recipe {
    Literal,
    /// With the number of its function.
    Constant(u32),
    Application(Head, Box<[u32]>),
    Quantifier(Box<Quantifier>),
}

#[derive(Clone)]
pub(super) struct Quantifier {
    pub(super) exists: bool,
    /// Constants, as are `free`.
    pub(super) variables: Vec<u32>,
    pub(super) free: Vec<u32>,
    pub(super) body: u32,
}

impl Solver {
    /// The sort of a term.
    pub fn sort_of(&self, term: Term) -> Result<Sort, Error> {
        Ok(self.sort_handle(self.session.solver.terms.sort(self.inner(term)?)))
    }

    pub(super) fn sort_handle(&self, inner: term::Sort) -> Sort {
        let common =
            [Sort::BOOL, Sort::INT, Sort::REAL].into_iter().find(|sort| sort.inner == inner);
        common.unwrap_or(Sort { owner: self.owner, inner })
    }

    pub(super) fn function_handle(&self, op: term::Op) -> Function {
        Function { owner: self.owner, op }
    }

    pub(super) fn term_handle(&self, number: u32) -> Term {
        Term { owner: self.owner, number }
    }

    pub(super) fn inner_sort(&self, sort: Sort) -> Result<term::Sort, Error> {
        self.ensure_own(sort.owner).map(|()| sort.inner)
    }

    pub(super) fn head_of(&self, Function { owner, op }: Function) -> Result<Head, Error> {
        self.ensure_own(owner)?;
        Ok(match op {
            term::Op::Apply(symbol) => Head::Function(symbol, self.functions[symbol.0 as usize]),
            _ => self.members.head(&self.session.solver.terms.sorts, op),
        })
    }

    pub(super) fn number(&self, term: Term) -> Result<u32, Error> {
        self.ensure_own(term.owner).map(|()| term.number)
    }

    pub(super) fn numbers_of(&self, terms: &[Term]) -> Result<Vec<u32>, Error> {
        terms.iter().map(|&term| self.number(term)).collect()
    }

    pub(super) fn node(&self, number: u32) -> &Node {
        &self.nodes[number as usize]
    }

    pub(super) fn inner(&self, term: Term) -> Result<term::Term, Error> {
        Ok(self.node(self.number(term)?).term)
    }

    fn ensure_own(&self, owner: u32) -> Result<(), Error> {
        if owner == self.owner || owner == ANYONE {
            Ok(())
        } else {
            Err(usage("a sort, function or term belongs to another solver"))
        }
    }
}

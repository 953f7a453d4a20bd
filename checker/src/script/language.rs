//! How the theories extend the language. The reader knows them only through a [`Language`].

use super::{Parser, Token};
use crate::base::{Id, Result};
use crate::term::{Op, Sort, Term, Terms};
use std::sync::Arc;

/// What a name stands for.
#[derive(Clone)]
pub(crate) enum Meaning {
    /// It takes no arguments and stands for this term or sort.
    Constant(Term),
    /// It applies this operator.
    Operator(Op),
    Defined(Id<Definition>),
    /// It is written with other operators, or converts its arguments in its own way.
    Builtin(fn(&mut Terms, Call) -> Result<Term>),
    /// Likewise, with indices or other data of its own. It may be a term with no arguments.
    Indexed(Arc<dyn Builder>),
    /// Whichever of these fits the use. None of them is overloaded itself.
    Overloaded(Arc<[Meaning]>),
}

pub(crate) trait Builder:
    Fn(&mut Terms, Call) -> Result<Term> + Send + Sync + 'static
{
}
impl<F: Fn(&mut Terms, Call) -> Result<Term> + Send + Sync + 'static> Builder for F {}

impl Meaning {
    pub fn indexed(build: impl Builder) -> Self {
        Meaning::Indexed(Arc::new(build))
    }
}

/// A function or sort that is defined with parameters.
pub(crate) struct Definition {
    pub domain: Vec<Sort>,
    pub body: Term,
}

/// What a name is applied to.
pub(crate) struct Call<'a> {
    /// They may be overwritten.
    pub arguments: &'a mut [Term],
    /// The sort that an `as` gives the result.
    pub sort: Option<Sort>,
}

impl Call<'_> {
    pub fn exactly<const COUNT: usize>(&self) -> Result<[Term; COUNT]> {
        <[Term; COUNT]>::try_from(&*self.arguments).map_err(|_| self.miscount())
    }

    pub fn demand_at_least(&self, count: usize) -> Result {
        if self.arguments.len() >= count { Ok(()) } else { Err(self.miscount()) }
    }

    fn miscount(&self) -> String {
        format!("this operator cannot take {} arguments", self.arguments.len())
    }
}

/// A term with a syntax of its own, such as a quantifier, while the terms inside it are read.
pub(crate) trait Form {
    /// Takes a term inside the form, and reads on to the next. After the last it returns the whole term,
    /// and leaves the closing `)`.
    fn take(&mut self, parser: &mut Parser, term: Term) -> Result<Option<Term>>;
}

/// The sort that an `as` gives an application, and the place from which its arguments wait in the parser.
pub(crate) type Use = (Option<Sort>, usize);

/// Reads what follows a name, which the parser has just read.
pub(super) type Reader<T> = fn(&mut Parser, &[u8]) -> Result<T>;

/// `None` means that no theory has the name.
pub(crate) struct Language {
    pub function: fn(&[u8]) -> Option<Meaning>,
    pub sort: fn(&[u8]) -> Option<Meaning>,
    /// For the name of a function or a sort that has no other meaning.
    pub undeclared: Reader<Option<Meaning>>,
    pub undeclared_sort: Reader<Option<Meaning>>,
    /// The meaning of a live name that is given one more.
    pub overload: fn(&mut Parser, Meaning, Meaning) -> Result<Meaning>,
    /// Applies an overloaded name.
    pub choose: fn(&mut Parser, &[Meaning], Use) -> Result<Term>,
    /// These read the indices of `(_ NAME INDEX ...)`.
    pub indexed: Reader<Option<Meaning>>,
    pub indexed_sort: Reader<Option<Sort>>,
    /// The term for a token that is no symbol.
    pub literal: fn(&mut Parser, Token) -> Result<Term>,
    /// Reads from the reserved word of a form up to the first term inside it.
    pub form: Reader<Box<dyn Form>>,
    /// Carries out a command, and leaves its `)`.
    pub command: Reader<Option<()>>,
}

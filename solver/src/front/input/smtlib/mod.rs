//! The SMT-LIB 2.6 reader. It goes from tokens straight to sort-checked terms, with no tree between.
//!
//! The terms are those of "How text becomes terms" in `docs/proof-format.md`: the checker reads the
//! same text on its own, and a proof holds only if both arrive at the same terms.

mod apply;
mod bitvector;
mod builder;
mod builtin;
mod command;
mod context;
mod conversion;
mod datatypes;
mod declarations;
mod dialect;
mod element;
mod expand;
mod extent;
mod float;
mod hints;
mod lambda;
mod lexer;
mod names;
mod numeral;
mod opaque;
mod overload;
mod recursion;
mod sort;
mod spell;
mod term;

pub(crate) use builder::{Builder, Head};
pub(crate) use command::{Command, Quoted};
pub(crate) use context::Context;
pub use declarations::{Declarations, Declared};
pub(crate) use extent::Extent;
pub(crate) use names::{Meaning, Name};
pub(crate) use numeral::DIGIT_LIMIT;
pub(crate) use spell::{excerpt, write_symbol, write_text};

use crate::term::{Term, Terms};
use lexer::{Lexer, Token};

/// What is wrong, and the offset in the input where it is.
#[derive(Debug)]
pub(crate) struct Error {
    pub(crate) offset: usize,
    pub(crate) message: String,
}

/// The error is boxed to keep the results of the inner loop in registers.
type Result<T = ()> = std::result::Result<T, Box<Error>>;

#[cold]
fn fail<T>(offset: usize, message: impl Into<String>) -> Result<T> {
    Err(Box::new(Error { offset, message: message.into() }))
}

#[cold]
fn unsupported<T>(offset: usize, feature: &str) -> Result<T> {
    fail(offset, format!("{feature} are not supported"))
}

/// Reads one command. All that outlasts it is in the [`Context`] and the [`Terms`].
pub(crate) struct Reader<'a> {
    lexer: Lexer<'a>,
    context: &'a mut Context,
    terms: &'a mut Terms,
    /// A query changes nothing, so in one `:named` defines nothing and an error does no harm.
    in_query: bool,
    /// Within `get-value`: the elements of the model that it has named.
    elements: Option<Vec<Term>>,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(
        text: &'a [u8],
        offset: usize,
        context: &'a mut Context,
        terms: &'a mut Terms,
    ) -> Self {
        Reader { lexer: Lexer::new(text, offset), context, terms, in_query: false, elements: None }
    }

    /// The offset after the last token.
    pub(crate) fn offset(&self) -> usize {
        self.lexer.span().end
    }

    /// Whether the command was a query, an option or an item of information.
    pub(crate) fn was_query(&self) -> bool {
        self.in_query
    }

    /// The name in the last token, which is a symbol.
    #[inline]
    fn name(&mut self) -> Name {
        self.context.names.intern(self.lexer.content())
    }

    fn expect_name(&mut self) -> Result<Name> {
        match self.lexer.next() {
            Token::Symbol | Token::QuotedSymbol => Ok(self.name()),
            _ => self.lexer.unexpected("a symbol"),
        }
    }

    /// Reads the `(` of the next item of a list, or else the `)` that ends the list.
    fn opens_item(&mut self) -> Result<bool> {
        match self.lexer.next() {
            Token::Open => Ok(true),
            Token::Close => Ok(false),
            _ => self.lexer.unexpected("`(` or `)`"),
        }
    }
}

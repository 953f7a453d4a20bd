//! A script while it is being read, and the small pieces of syntax that commands and theories share.

use super::conversion::coerce;
use super::core::{function, sort};
use super::expressions::Frame;
use super::lexer::{Lexer, Token};
use super::names::Symbol;
use super::{Language, Script};
use crate::base::{Result, narrow};
use crate::clause::Clauses;
use crate::term::{KIND, Op, Sort, Term, Terms};
use std::str::FromStr;

/// What commands change.
type State<'a> = (&'a mut Script, &'a mut Terms, &'a mut Clauses);

pub(crate) struct Parser<'a> {
    pub lexer: Lexer<'a>,
    pub language: &'a Language,
    pub script: &'a mut Script,
    pub terms: &'a mut Terms,
    pub(super) clauses: &'a mut Clauses,
    /// Empty between terms. It is kept for its memory.
    pub(super) frames: Vec<Frame>,
    /// The arguments of the open applications.
    pub arguments: Vec<Term>,
    /// The bindings of each `let` whose body has not begun.
    pub(super) bindings: Vec<(Symbol, Term)>,
    pub(super) last_named: Option<(Symbol, Term)>,
}

impl<'a> Parser<'a> {
    /// It goes on from where the last one stopped.
    pub fn new(language: &'a Language, text: &'a [u8], state: State<'a>) -> Self {
        let (script, terms, clauses) = state;
        let (lexer, last_named) = (Lexer::new(text, script.position), None);
        let (frames, arguments, bindings) = Default::default();
        Parser { lexer, language, script, terms, clauses, frames, arguments, bindings, last_named }
    }

    /// A symbol, without its bars.
    pub fn name(&mut self) -> Result<&'a [u8]> {
        self.lexer.expect(Token::Symbol, "a name")?;
        Ok(self.lexer.name())
    }

    pub fn function_name(&mut self) -> Result<Symbol> {
        self.name().and_then(|_| self.function_symbol())
    }

    /// For the name that was just read.
    #[inline]
    pub fn function_symbol(&mut self) -> Result<Symbol> {
        self.script.functions.intern(&self.lexer, || function(self.lexer.name(), self.language))
    }

    pub fn sort_name(&mut self) -> Result<Symbol> {
        self.name().and_then(|_| self.sort_symbol())
    }

    pub(super) fn sort_symbol(&mut self) -> Result<Symbol> {
        self.script.sorts.intern(&self.lexer, || sort(self.lexer.name(), self.language))
    }

    /// A numeral that is a count, or the index of a name.
    pub fn index<T: FromStr>(&mut self) -> Result<T> {
        self.lexer.expect(Token::Numeral, "a numeral")?;
        let index = String::from_utf8_lossy(self.lexer.text()).parse();
        index.map_err(|_| "this number is too large".to_owned())
    }

    /// A count that may be left out.
    pub(super) fn count<T: FromStr>(&mut self, default: T) -> Result<T> {
        if self.lexer.peek()? == Token::Close { Ok(default) } else { self.index() }
    }

    /// Items between parentheses. `item` is told the position of each.
    pub fn list<T>(&mut self, item: impl Fn(&mut Self, usize) -> Result<T>) -> Result<Vec<T>> {
        self.lexer.open()?;
        let mut items = Vec::new();
        while self.lexer.has_more()? {
            items.push(item(self, items.len())?);
        }
        Ok(items)
    }

    /// `((NAME SORT) ...)`. Each name gets the leaf that `op` makes of its position plus `first`.
    pub fn variables(&mut self, op: fn(u32) -> Op, first: usize) -> Result<Vec<(Symbol, Term)>> {
        self.list(|parser, position| {
            parser.lexer.open()?;
            let symbol = parser.function_name()?;
            let sort = parser.sort()?;
            parser.lexer.close()?;
            Ok((symbol, parser.terms.leaf(op(narrow(first + position)?), sort)?))
        })
    }

    /// `(NAME ...)`. Each name gets the parameter of its position.
    pub fn sort_parameters(&mut self) -> Result<Vec<(Symbol, Sort)>> {
        self.list(|parser, position| {
            let symbol = parser.sort_name()?;
            Ok((symbol, parser.terms.leaf(Op::Parameter(narrow(position)?), KIND)?))
        })
    }

    pub fn term_of(&mut self, sort: Sort) -> Result<Term> {
        let term = self.term()?;
        coerce(self.terms, term, sort)
    }
}

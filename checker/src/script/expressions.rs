//! Reads terms and sorts straight into the table. Terms nest on a stack of frames, to any depth.

use super::Parser;
use super::conversion::{self, coerce};
use super::language::{Call, Form, Meaning, Reader};
use super::lexer::Token;
use super::names::{LocalsMark, Symbol};
use crate::base::{Result, ensure, excerpt, reject};
use crate::term::{KIND, SORT_LIMIT, Sort, Term};

/// A term that is open, and waits for the term inside it.
pub(super) enum Frame {
    /// The head, any sort that an `as` has given it, and the place from which its arguments wait.
    Application(Meaning, Option<Sort>, usize),
    /// A binding of a `let`, and the place from which its earlier bindings wait.
    Binding(Symbol, usize),
    /// The body of a `let`.
    Body(LocalsMark),
    /// `(! t ...)`
    Annotation,
    /// `(as t S)`
    As,
    Form(Box<dyn Form>),
}

impl Parser<'_> {
    pub(super) fn term(&mut self) -> Result<Term> {
        let mut frames = std::mem::take(&mut self.frames);
        loop {
            let term = match self.lexer.next()? {
                Token::Open => match self.open_term(&mut frames)? {
                    Some(whole) => whole,
                    None => continue,
                },
                Token::Close => match frames.pop() {
                    Some(Frame::Application(head, sort, base)) => self.apply(head, sort, base)?,
                    _ => return self.lexer.unexpected("a term"),
                },
                Token::Symbol => match self.function()? {
                    Meaning::Constant(term) => term,
                    other => self.without_arguments(other, None)?,
                },
                token => (self.language.literal)(self, token)?,
            };
            if let Some(whole) = self.deliver(term, &mut frames)? {
                self.frames = frames;
                return Ok(whole);
            }
        }
    }

    /// Reads what follows a `(`, up to the first term inside it. A term with none is returned whole.
    fn open_term(&mut self, frames: &mut Vec<Frame>) -> Result<Option<Term>> {
        let token = self.lexer.next()?;
        let form = self.language.form;
        frames.push(match self.lexer.text() {
            b"let" => {
                self.lexer.open()?;
                self.next_binding(self.bindings.len())?
            }
            b"!" => Frame::Annotation,
            b"as" if self.lexer.peek()? == Token::Symbol => {
                let (head, sort) = self.qualified_name()?;
                return self.without_arguments(head, Some(sort)).map(Some);
            }
            b"as" => Frame::As,
            b"_" => {
                let meaning = self.indexed(self.language.indexed)?;
                return self.without_arguments(meaning, None).map(Some);
            }
            word @ (b"forall" | b"exists" | b"match") => Frame::Form(form(self, word)?),
            word @ b"lambda" if self.function().is_err() => Frame::Form(form(self, word)?),
            _ => {
                let (head, sort) = self.head(token)?;
                Frame::Application(head, sort, self.arguments.len())
            }
        });
        Ok(None)
    }

    /// The meaning of the function's name that was just read.
    #[inline]
    pub fn function(&mut self) -> Result<Meaning> {
        let symbol = self.function_symbol()?;
        let meaning = self.script.functions.meaning(symbol);
        meaning.map_or_else(|| self.undeclared(self.language.undeclared), Ok)
    }

    fn without_arguments(&mut self, head: Meaning, sort: Option<Sort>) -> Result<Term> {
        let is_function = matches!(head, Meaning::Builtin(_) | Meaning::Operator(_));
        ensure!(!is_function, "this function needs arguments");
        self.apply(head, sort, self.arguments.len())
    }

    /// What the name that was just read means for want of a declaration. Version 1 has no such names.
    fn undeclared(&mut self, read: Reader<Option<Meaning>>) -> Result<Meaning> {
        let meaning = if self.script.version >= 2 { read(self, self.lexer.name())? } else { None };
        meaning.ok_or_else(|| format!("`{}` is not declared", excerpt(self.lexer.text())))
    }

    /// A function's name, `(as NAME SORT)` or `(_ NAME INDEX ...)`, which starts with `token`.
    fn head(&mut self, token: Token) -> Result<(Meaning, Option<Sort>)> {
        match token {
            Token::Symbol => return Ok((self.function()?, None)),
            Token::Open => self.lexer.next()?,
            _ => return self.lexer.unexpected("a function"),
        };
        match self.lexer.text() {
            b"as" => self.qualified_name().map(|(head, sort)| (head, Some(sort))),
            b"_" => match self.indexed(self.language.indexed)? {
                Meaning::Constant(_) => reject!("a numeral is not a function"),
                head => Ok((head, None)),
            },
            _ => self.lexer.unexpected("`as` or `_`"),
        }
    }

    /// The rest of `(as NAME SORT)`.
    fn qualified_name(&mut self) -> Result<(Meaning, Sort)> {
        self.name()?;
        let meaning = self.function()?;
        let sort = self.sort()?;
        self.lexer.close()?;
        Ok((meaning, sort))
    }

    /// The rest of `(_ NAME INDEX ...)`.
    fn indexed<T>(&mut self, read: Reader<Option<T>>) -> Result<T> {
        let name = self.name()?;
        let Some(result) = read(self, name)? else {
            reject!("`(_ {} ...)` is not supported here", excerpt(name));
        };
        self.lexer.close()?;
        Ok(result)
    }

    /// Hands a finished term to the frames that wait for it. Returns it if none is left.
    fn deliver(&mut self, mut term: Term, frames: &mut Vec<Frame>) -> Result<Option<Term>> {
        while let Some(frame) = frames.last_mut() {
            match frame {
                Frame::Application(..) => {
                    self.arguments.push(term);
                    return Ok(None);
                }
                Frame::Binding(symbol, base) => {
                    self.lexer.close()?;
                    self.bindings.push((*symbol, term));
                    *frame = self.next_binding(*base)?;
                    return Ok(None);
                }
                Frame::Body(mark) => self.script.functions.unbind(*mark),
                Frame::Annotation => self.attributes(term)?,
                Frame::As => {
                    let sort = self.sort()?;
                    term = coerce(self.terms, term, sort)?;
                }
                Frame::Form(form) => match form.take(self, term)? {
                    Some(whole) => term = whole,
                    None => return Ok(None),
                },
            }
            self.lexer.close()?;
            frames.pop();
        }
        Ok(Some(term))
    }

    /// `let` is parallel: no name is bound until the last value is read.
    fn next_binding(&mut self, base: usize) -> Result<Frame> {
        if self.lexer.has_more()? {
            self.lexer.open()?;
            return Ok(Frame::Binding(self.function_name()?, base));
        }
        let mark = self.script.functions.bind(&self.bindings[base..], &self.lexer)?;
        self.bindings.truncate(base);
        Ok(Frame::Body(mark))
    }

    fn attributes(&mut self, term: Term) -> Result {
        while self.lexer.peek()? != Token::Close {
            self.lexer.expect(Token::Keyword, "an attribute")?;
            if self.lexer.text() == b":named" {
                ensure!(!self.terms.is_open(term), "a named term must be closed");
                let symbol = self.function_name()?;
                self.declare_function(symbol, Meaning::Constant(term))?;
                self.last_named = Some((symbol, term));
                continue;
            }
            while !matches!(self.lexer.peek()?, Token::Keyword | Token::Close | Token::End) {
                if self.lexer.next()? == Token::Open {
                    self.lexer.skip_list()?;
                }
            }
        }
        Ok(())
    }

    /// Applies a function or sort to the arguments that wait from `base` on, and takes them off.
    fn apply(&mut self, head: Meaning, sort: Option<Sort>, base: usize) -> Result<Term> {
        let result = self.build(head, sort, base)?;
        self.arguments.truncate(base);
        sort.map_or(Ok(result), |sort| coerce(self.terms, result, sort))
    }

    /// Leaves the arguments, as they were converted.
    #[inline]
    pub fn build(&mut self, head: Meaning, sort: Option<Sort>, base: usize) -> Result<Term> {
        let (terms, arguments) = (&mut *self.terms, &mut self.arguments[base..]);
        Ok(match head {
            Meaning::Constant(term) => {
                ensure!(arguments.is_empty(), "{} takes no arguments", terms.show(term));
                term
            }
            Meaning::Operator(op) => conversion::apply(terms, op, arguments)?,
            Meaning::Builtin(build) => build(terms, Call { arguments, sort })?,
            Meaning::Indexed(build) => build(terms, Call { arguments, sort })?,
            Meaning::Overloaded(all) => (self.language.choose)(self, &all, (sort, base))?,
            Meaning::Defined(id) => {
                let definition = &self.script.definitions[id];
                let (wanted, found) = (definition.domain.len(), arguments.len());
                ensure!(wanted == found, "this definition takes {wanted} arguments, not {found}");
                for (argument, &sort) in arguments.iter_mut().zip(&definition.domain) {
                    *argument = coerce(terms, *argument, sort)?;
                }
                self.script.expander.expand(terms, definition.body, arguments)?
            }
        })
    }

    pub fn sort(&mut self) -> Result<Sort> {
        self.nested_sort(0)
    }

    fn nested_sort(&mut self, depth: usize) -> Result<Sort> {
        ensure!(depth <= SORT_LIMIT, "a sort has more than {SORT_LIMIT} parts");
        let is_list = self.lexer.peek()? == Token::Open;
        if is_list {
            self.lexer.open()?;
        }
        self.lexer.expect(Token::Symbol, "a sort")?;
        if is_list && self.lexer.text() == b"_" {
            return self.indexed(self.language.indexed_sort);
        }
        let symbol = self.sort_symbol()?;
        let head = self.script.sorts.meaning(symbol);
        let head = head.map_or_else(|| self.undeclared(self.language.undeclared_sort), Ok)?;
        let base = self.arguments.len();
        while is_list && self.lexer.has_more()? {
            let argument = self.nested_sort(depth + 1)?;
            self.arguments.push(argument);
        }
        let sort = self.apply(head, None, base)?;
        debug_assert_eq!(self.terms.sort(sort), KIND);
        Ok(sort)
    }
}

//! The grammar of commands. Declarations take effect here; the rest is left to the interpreter.

use super::expand::Macro;
use super::lexer::{Span, Token};
use super::names::{Meaning, Name};
use super::{Reader, Result, excerpt, fail, unsupported};
use crate::term::{Signature, Sort, Term};

/// A term and where it is written, for responses that repeat it.
pub(crate) struct Quoted {
    pub(crate) term: Term,
    pub(crate) text: Span,
}

pub(crate) enum Command {
    /// A declaration, a definition, `set-logic` or `set-info`: only the reply is left to do.
    Done,
    /// A formula, and its name if it has one.
    Assert(Quoted, Option<Name>),
    /// The equations of recursive definitions. They have no text.
    Define(Vec<Quoted>),
    Check(Vec<Quoted>),
    Eliminate(Term),
    /// There is at least one part.
    Interpolate {
        parts: Vec<Term>,
        has_background: bool,
    },
    Push(u64),
    Pop(u64),
    Reset,
    ResetAssertions,
    Exit,
    Echo(Span),
    /// A keyword and its value.
    SetOption(Span, Span),
    GetOption(Span),
    GetInfo(Span),
    /// The terms, and the elements of the model that they name.
    GetValue(Vec<Quoted>, Vec<Term>),
    /// Likewise, for one term.
    Evaluate(Term, Vec<Term>),
    Labels,
    GetModel,
    GetAssignment,
    GetAssertions,
    GetUnsatCore,
    GetUnsatAssumptions,
    GetProof,
}

impl Command {
    /// Whether the proof has an answer for it.
    pub(crate) fn is_answered(&self) -> bool {
        matches!(self, Command::Check(_) | Command::Eliminate(_) | Command::Interpolate { .. })
    }
}

impl Reader<'_> {
    /// The next command and its offset, unless the input ends.
    pub(crate) fn command(&mut self) -> Result<Option<(Command, usize)>> {
        match self.lexer.next() {
            Token::Open => {}
            Token::End => return Ok(None),
            _ => return self.lexer.unexpected("`(` to start a command"),
        }
        let offset = self.lexer.start();
        let (quantified, command) = (self.context.quantified, self.command_after_parenthesis());
        if self.in_query {
            self.context.quantified = quantified;
        }
        match command {
            Ok(command) => {
                self.context.commit();
                if command.is_answered() {
                    self.context.growth = 0;
                }
                Ok(Some((command, offset)))
            }
            Err(error) => {
                self.context.roll_back();
                Err(error)
            }
        }
    }

    fn command_after_parenthesis(&mut self) -> Result<Command> {
        if self.lexer.next() != Token::Symbol {
            return self.lexer.unexpected("the name of a command");
        }
        let offset = self.lexer.start();
        // What leaves a trace that cannot be rolled back reads its own `)` first.
        let done = |()| Command::Done;
        let command = match self.lexer.content() {
            b"declare-fun" => return self.declare(true).map(done),
            b"declare-const" => return self.declare(false).map(done),
            b"define-fun" => return self.define(true).map(done),
            b"define-const" => return self.define(false).map(done),
            b"declare-sort" => return self.declare_sort().map(done),
            b"define-sort" => return self.define_sort().map(done),
            b"declare-datatype" => return self.declare_datatype().map(done),
            b"declare-datatypes" => return self.declare_datatypes().map(done),
            b"set-logic" => return self.set_logic().map(done),
            b"assert" => {
                let formula = self.quoted(Self::formula)?;
                let name = self.context.new_label(formula.term);
                Command::Assert(formula, name)
            }
            b"check-sat" => return self.quoted_items(Self::formula).map(Command::Check),
            b"check-sat-using" => self.skip_items().map(|()| Command::Check(Vec::new()))?,
            b"check-sat-assuming" => Command::Check(self.quoted_list(Self::formula)?),
            b"get-qe" => Command::Eliminate(self.formula()?),
            b"get-interpolants" => return self.parts(),
            b"get-interpolant" => {
                let parts = vec![self.formula()?, self.formula()?];
                Command::Interpolate { parts, has_background: false }
            }
            b"push" => Command::Push(self.levels()?),
            b"pop" => Command::Pop(self.levels()?),
            b"reset" => Command::Reset,
            b"reset-assertions" => Command::ResetAssertions,
            b"exit" => Command::Exit,
            b"declare-codatatype" | b"declare-codatatypes" => {
                return unsupported(offset, "codatatypes");
            }
            b"define-fun-rec" => self.define_recursive(false)?,
            b"define-funs-rec" => self.define_recursive(true)?,
            b"benchmark" => return fail(offset, "this is SMT-LIB 1, and only version 2 is read"),
            word => self.query(word)?,
        };
        self.lexer.expect(Token::Close)?;
        Ok(command)
    }

    fn query(&mut self, word: &[u8]) -> Result<Command> {
        self.in_query = true;
        Ok(match word {
            b"set-info" => self.skip_items().map(|()| Command::Done)?,
            b"set-option" => {
                Command::SetOption(self.span_of(Token::Keyword)?, self.lexer.skip_expression()?)
            }
            b"get-option" => Command::GetOption(self.span_of(Token::Keyword)?),
            b"get-info" => Command::GetInfo(self.span_of(Token::Keyword)?),
            b"echo" => Command::Echo(self.span_of(Token::String)?),
            b"get-value" => {
                self.elements = Some(Vec::new());
                let terms = self.quoted_list(Self::term)?;
                Command::GetValue(terms, self.elements.take().unwrap_or_default())
            }
            b"eval" => {
                self.elements = Some(Vec::new());
                let term = self.term()?;
                self.skip_items()?;
                Command::Evaluate(term, self.elements.take().unwrap_or_default())
            }
            b"labels" => Command::Labels,
            b"get-model" => Command::GetModel,
            b"get-assignment" => Command::GetAssignment,
            b"get-assertions" => Command::GetAssertions,
            b"get-unsat-core" => Command::GetUnsatCore,
            b"get-unsat-assumptions" => Command::GetUnsatAssumptions,
            b"get-proof" => Command::GetProof,
            _ => {
                self.in_query = false;
                return fail(self.lexer.start(), format!("unknown command `{}`", excerpt(word)));
            }
        })
    }

    /// Passes over all up to the `)` of the open list.
    fn skip_items(&mut self) -> Result {
        while self.lexer.clone().next() != Token::Close {
            self.lexer.skip_expression()?;
        }
        Ok(())
    }

    fn set_logic(&mut self) -> Result {
        self.expect_name()?;
        let logic = String::from_utf8_lossy(self.lexer.content());
        self.lexer.expect(Token::Close)?;
        let only_reals = (logic.contains("RA") || logic.contains("RDL")) && !logic.contains("IRA");
        self.context.numeral_sort = if only_reals { Sort::REAL } else { Sort::INT };
        Ok(())
    }

    fn declare(&mut self, has_list: bool) -> Result {
        let (name, offset) = (self.expect_name()?, self.lexer.start());
        let mut parameters = Vec::new();
        if has_list {
            self.lexer.expect(Token::Open)?;
            while !self.lexer.closes() {
                parameters.push(self.sort()?);
            }
        }
        let result = self.sort()?;
        self.lexer.expect(Token::Close)?;
        self.builder().ensure_addable(name, Some((&parameters, result)), offset)?;
        self.builder().declare(name, Signature { parameters: parameters.into(), result });
        Ok(())
    }

    fn define(&mut self, has_list: bool) -> Result {
        let (name, offset) = (self.expect_name()?, self.lexer.start());
        let parameters = if has_list { self.parameters()? } else { Box::default() };
        let result = self.sort()?;
        let body = self.term_of_sort(result)?;
        self.context.unbind_variables(0);
        self.lexer.expect(Token::Close)?;
        // Only now, since the body may have given the name to a subterm.
        self.builder().ensure_addable(name, Some((&parameters, result)), offset)?;
        if parameters.is_empty() {
            self.context.bind(name, Meaning::Alias(body));
        } else {
            self.context.bind(name, Meaning::Macro(self.context.macros.len() as u32));
            self.context.macros.push(Macro { parameters, body });
        }
        Ok(())
    }

    /// Reads a list of sorted variables, and binds them.
    fn parameters(&mut self) -> Result<Box<[Sort]>> {
        self.lexer.expect(Token::Open)?;
        let mut sorts = Vec::new();
        while self.opens_item()? {
            let (name, offset, sort) = (self.expect_name()?, self.lexer.start(), self.sort()?);
            self.lexer.expect(Token::Close)?;
            let parameter = self.terms.parameter(sorts.len() as u32, sort);
            self.context.bind_variable(name, parameter, 0, offset)?;
            sorts.push(sort);
        }
        Ok(sorts.into())
    }

    /// Reads one or more formulas, through the `)` after them.
    fn parts(&mut self) -> Result<Command> {
        let mut parts = vec![self.formula()?];
        while !self.lexer.closes() {
            parts.push(self.formula()?);
        }
        Ok(Command::Interpolate { parts, has_background: true })
    }

    fn levels(&mut self) -> Result<u64> {
        if self.lexer.clone().next() == Token::Close { Ok(1) } else { self.expect_count() }
    }

    fn span_of(&mut self, token: Token) -> Result<Span> {
        self.lexer.expect(token).map(|()| self.lexer.span())
    }

    fn formula(&mut self) -> Result<Term> {
        self.term_of_sort(Sort::BOOL)
    }

    fn quoted(&mut self, read: fn(&mut Self) -> Result<Term>) -> Result<Quoted> {
        let start = self.offset();
        Ok(Quoted { term: read(self)?, text: start..self.offset() })
    }

    fn quoted_list(&mut self, read: fn(&mut Self) -> Result<Term>) -> Result<Vec<Quoted>> {
        self.lexer.expect(Token::Open)?;
        self.quoted_items(read)
    }

    /// Reads through the `)` of the open list.
    fn quoted_items(&mut self, read: fn(&mut Self) -> Result<Term>) -> Result<Vec<Quoted>> {
        let mut list = Vec::new();
        while !self.lexer.closes() {
            list.push(self.quoted(read)?);
        }
        Ok(list)
    }
}

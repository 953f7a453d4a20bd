//! Reads terms and sorts straight into the table. Terms nest on a stack of frames, to any depth.

use super::Parser;
use super::bitvector;
use super::builtins::{self, Builtin, coerce};
use super::lexer::Token;
use super::names::{Meaning, Symbol};
use crate::error::{Result, ensure, excerpt, reject};
use crate::number::Number;
use crate::terms::{BOOL, INT, KIND, Op, REAL, SORT_LIMIT, Sort, Term};
use beleg_proof_format::BitVector;

/// A term that is open, and waits for the term inside it.
#[derive(Clone, Copy)]
pub(super) enum Frame {
    /// Its arguments so far lie on the stack from `base` on. An `as` may have given its sort.
    Application { head: Meaning, sort: Option<Sort>, base: usize },
    /// A binding of a `let`, whose earlier bindings wait from `base` on.
    Binding { symbol: Symbol, base: usize },
    /// The body of a `let`, with the mark that undoes its bindings.
    Body(usize),
    /// The body of a quantifier, whose variables lie on the stack from `base` on.
    Quantified { exists: bool, mark: usize, base: usize },
    /// `(! t ...)`
    Annotation,
    /// `(as t S)`
    As,
}

impl Parser<'_> {
    pub(super) fn term(&mut self) -> Result<Term> {
        loop {
            let term = match self.lexer.next()? {
                Token::Open => match self.open_term()? {
                    Some(word) => word,
                    None => continue,
                },
                Token::Close => match self.frames.pop() {
                    Some(Frame::Application { head, sort, base }) => {
                        self.apply(head, sort, base)?
                    }
                    _ => return self.lexer.unexpected("a term"),
                },
                Token::Symbol => match self.script.functions.resolve(&self.lexer)? {
                    Meaning::Constant(term) => term,
                    _ => reject!("`{}` needs arguments", excerpt(self.lexer.text())),
                },
                Token::Numeral if !self.script.real_numerals => self.numeral(INT)?,
                Token::Numeral | Token::Decimal => self.numeral(REAL)?,
                Token::BitVector => bitvector::literal(self.terms, self.lexer.text())?,
                _ => return self.lexer.unexpected("a term"),
            };
            if let Some(whole) = self.deliver(term)? {
                return Ok(whole);
            }
        }
    }

    fn numeral(&mut self, sort: Sort) -> Result<Term> {
        self.terms.numeral(Number::parse(self.lexer.text())?, sort)
    }

    /// Reads what follows a `(`, up to the first term inside it. Returns a bit-vector numeral whole.
    fn open_term(&mut self) -> Result<Option<Term>> {
        let frame = match (self.lexer.next()?, self.lexer.text()) {
            (_, b"let") => {
                self.lexer.open()?;
                self.next_binding(self.bindings.len())?
            }
            (_, b"!") => Frame::Annotation,
            (_, b"as") => Frame::As,
            (_, word @ (b"forall" | b"exists")) => self.quantifier(word == b"exists")?,
            (_, b"match") => reject!("datatypes are not supported"),
            (_, b"_") => return self.word().map(Some),
            (token, _) => {
                let (head, sort) = self.head(token)?;
                Frame::Application { head, sort, base: self.stack.len() }
            }
        };
        self.frames.push(frame);
        Ok(None)
    }

    /// Each variable is a new one, whatever its name. So neither `let` nor a definition can capture it.
    fn quantifier(&mut self, exists: bool) -> Result<Frame> {
        let first = self.terms.variables;
        let variables = self.list(|parser, n| parser.variable(Op::Variable(first + n)))?;
        self.terms.variables += variables.len() as u32;
        let (mark, base) = (self.script.functions.bind(&variables, &self.lexer)?, self.stack.len());
        self.stack.extend(variables.iter().map(|variable| variable.1));
        Ok(Frame::Quantified { exists, mark, base })
    }

    /// A function's name, `(as NAME SORT)` or `(_ NAME INDEX ...)`, which starts with `token`.
    fn head(&mut self, token: Token) -> Result<(Meaning, Option<Sort>)> {
        match token {
            Token::Symbol => return Ok((self.script.functions.resolve(&self.lexer)?, None)),
            Token::Open => self.lexer.next()?,
            _ => return self.lexer.unexpected("a function"),
        };
        let binder = self.lexer.text();
        if !matches!(binder, b"as" | b"_") {
            return self.lexer.unexpected("`as` or `_`");
        }
        self.lexer.expect(Token::Symbol, "a name")?;
        let name = &self.lexer.input[self.lexer.name()];
        let head = if binder == b"as" {
            (self.script.functions.resolve(&self.lexer)?, Some(self.sort()?))
        } else if name == b"divisible" {
            self.lexer.expect(Token::Numeral, "a numeral")?;
            ensure!(!Number::parse(self.lexer.text())?.is_zero(), "the divisor must be positive");
            (Meaning::Builtin(Builtin::Divisible(self.numeral(INT)?)), None)
        } else if name == b"extract" {
            (Meaning::Operator(BitVector::Extract(self.index()?, self.index()?).into()), None)
        } else if let Some(name) = bitvector::INDEXED.iter().find(|it| it.as_bytes() == name) {
            (Meaning::Builtin(Builtin::Indexed(name, self.index()?)), None)
        } else {
            reject!("`(_ {} ...)` is not supported", excerpt(name));
        };
        self.lexer.close()?;
        Ok(head)
    }

    /// A numeral that is a count, or the index of a name.
    pub(super) fn index<T: std::str::FromStr>(&mut self) -> Result<T> {
        self.lexer.expect(Token::Numeral, "a numeral")?;
        let index = String::from_utf8_lossy(self.lexer.text()).parse();
        index.map_err(|_| "this number is too large".to_owned())
    }

    /// The rest of `(_ bvN WIDTH)`.
    fn word(&mut self) -> Result<Term> {
        self.lexer.expect(Token::Symbol, "a name")?;
        let value = match self.lexer.input[self.lexer.name()].strip_prefix(b"bv") {
            Some(digits @ [_, ..]) if digits.iter().all(u8::is_ascii_digit) => {
                Number::parse(digits)?
            }
            _ => return self.lexer.unexpected("a bit-vector numeral"),
        };
        let width = self.index()?;
        self.lexer.close()?;
        self.terms.word(value.whole(), width)
    }

    /// Hands a finished term to the frames that wait for it. Returns it if none is left.
    fn deliver(&mut self, mut term: Term) -> Result<Option<Term>> {
        while let Some(&frame) = self.frames.last() {
            match frame {
                Frame::Application { .. } => {
                    self.stack.push(term);
                    return Ok(None);
                }
                Frame::Binding { symbol, base } => {
                    self.lexer.close()?;
                    self.bindings.push((symbol, term));
                    let next = self.next_binding(base)?;
                    self.frames.pop();
                    self.frames.push(next);
                    return Ok(None);
                }
                Frame::Body(mark) => self.script.functions.unbind_since(mark),
                Frame::Quantified { exists, mark, base } => {
                    self.script.functions.unbind_since(mark);
                    self.stack.push(coerce(self.terms, term, BOOL)?.negated_if(exists));
                    term = self
                        .terms
                        .apply(Op::Forall, &self.stack.split_off(base))?
                        .negated_if(exists);
                }
                Frame::Annotation => self.attributes(term)?,
                Frame::As => {
                    let sort = self.sort()?;
                    term = coerce(self.terms, term, sort)?;
                }
            }
            self.lexer.close()?;
            self.frames.pop();
        }
        Ok(Some(term))
    }

    /// `let` is parallel: no name is bound until the last value is read.
    fn next_binding(&mut self, base: usize) -> Result<Frame> {
        if self.lexer.has_more()? {
            self.lexer.open()?;
            return Ok(Frame::Binding { symbol: self.function_name()?, base });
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

    /// Applies a function or sort to the arguments on the stack from `base` on, and takes them off.
    fn apply(&mut self, head: Meaning, sort: Option<Sort>, base: usize) -> Result<Term> {
        let (terms, arguments) = (&mut *self.terms, &mut self.stack[base..]);
        let result = match (head, sort, &*arguments) {
            (Meaning::Constant(term), _, []) => term,
            (Meaning::Constant(term), ..) => reject!("{} takes no arguments", terms.show(term)),
            (Meaning::Operator(op), ..) => builtins::apply(terms, op, arguments)?,
            (Meaning::Builtin(Builtin::Const), Some(sort), &[value]) => {
                let (index, element) = terms.as_array(sort).ok_or("`const` needs an array sort")?;
                let value = coerce(terms, value, element)?;
                terms.apply(Op::ConstArray(index), &[value])?
            }
            (Meaning::Builtin(builtin), ..) => builtin.build(terms, arguments)?,
            (Meaning::Defined(number), ..) => {
                let (domain, body) = &self.script.definitions[number];
                let (wanted, found) = (domain.len(), arguments.len());
                ensure!(wanted == found, "this definition takes {wanted} arguments, not {found}");
                for (argument, &sort) in arguments.iter_mut().zip(domain) {
                    *argument = coerce(terms, *argument, sort)?;
                }
                self.script.expander.expand(terms, *body, arguments)?
            }
        };
        self.stack.truncate(base);
        sort.map_or(Ok(result), |sort| coerce(terms, result, sort))
    }

    pub(super) fn sort(&mut self) -> Result<Sort> {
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
            self.lexer.expect(Token::Symbol, "`BitVec`")?;
            let name = &self.lexer.input[self.lexer.name()];
            ensure!(name == b"BitVec", "`(_ {} ...)` is not supported", excerpt(name));
            let width = self.index()?;
            self.lexer.close()?;
            return self.terms.bit_vector_sort(width);
        }
        let (head, base) = (self.script.sorts.resolve(&self.lexer)?, self.stack.len());
        while is_list && self.lexer.has_more()? {
            let argument = self.nested_sort(depth + 1)?;
            self.stack.push(argument);
        }
        self.apply(head, None, base).inspect(|&sort| debug_assert_eq!(self.terms.sort(sort), KIND))
    }
}

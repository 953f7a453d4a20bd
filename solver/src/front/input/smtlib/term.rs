//! The grammar of terms, on an explicit stack so that nesting costs no call frames.
//!
//! Each `(` pushes a frame. A finished term goes to the top frame, which then either waits for
//! another term or is finished itself.

use super::apply::{Call, Callee};
use super::conversion::Conversion;
use super::datatypes::Match;
use super::dialect::Dialect;
use super::float::FloatCallee;
use super::lexer::Token;
use super::names::{Meaning, Name};
use super::opaque::OpaqueCallee;
use super::{Reader, Result, fail};
use crate::term::{Sort, Term};

#[derive(Clone, Copy)]
enum Frame {
    /// An application, whose arguments so far are the operands from `first` on.
    Arguments { call: Call, first: usize },
    /// The value of a `let` variable. The earlier ones of its list are the bindings from `first` on.
    Binding { name: Name, offset: usize, first: usize },
    /// The body of a `let`, outside which there are `outer` variables.
    Body { outer: usize },
    /// The body of a quantifier. Its variables are the operands from `first` on, and any patterns follow them.
    Quantified { exists: bool, first: usize, count: usize, outer: usize, offset: usize },
    /// The body of a `lambda`.
    Lambda { variable: Term, outer: usize, offset: usize },
    /// The application just above is to the elements of its arguments.
    Map,
    /// `(! t ...)`
    Annotated,
    /// `(as t S)`
    Ascribed,
    /// The subject of the `match` at this offset.
    Subject(usize),
    /// The body of one of its cases.
    Case(Match),
}

/// Scratch space, empty between terms.
#[derive(Default)]
pub(super) struct Stacks {
    frames: Vec<Frame>,
    pub(super) operands: Vec<Term>,
    /// Those of each open `pble`, `pbge` and `pbeq`.
    pub(super) weights: Vec<Vec<Term>>,
    /// Variables that are not yet in scope, since a `let` binds in parallel.
    bindings: Vec<(Name, Term, usize)>,
}

impl Reader<'_> {
    pub(super) fn term(&mut self) -> Result<Term> {
        loop {
            let finished = match self.lexer.next() {
                Token::Open => match self.open()? {
                    Some(frame) => {
                        self.context.stacks.frames.push(frame);
                        continue;
                    }
                    None => self.indexed_term()?,
                },
                Token::Symbol | Token::QuotedSymbol => self.constant()?,
                Token::Close => match self.context.stacks.frames.pop() {
                    Some(Frame::Arguments { call, first }) => {
                        match self.context.stacks.frames.pop_if(|it| matches!(it, Frame::Map)) {
                            Some(_) => self.apply_map(call, first)?,
                            None => self.apply(call, first)?,
                        }
                    }
                    _ => return self.lexer.unexpected("a term"),
                },
                Token::Number => self.number()?,
                Token::Bits => self.word_literal()?,
                Token::String => self.string_literal(),
                _ => return self.lexer.unexpected("a term"),
            };
            if let Some(Frame::Arguments { .. }) = self.context.stacks.frames.last() {
                self.context.stacks.operands.push(finished);
            } else if let Some(whole) = self.deliver(finished)? {
                return Ok(whole);
            }
        }
    }

    /// A term of sort `sort`, or an Int term made Real.
    pub(super) fn term_of_sort(&mut self, sort: Sort) -> Result<Term> {
        self.lexer.next();
        let offset = self.lexer.start();
        self.lexer.back_up();
        let term = self.term()?;
        self.ascribe(term, sort, offset)
    }

    /// Hands `term` to the frames that wait for it, and returns the whole term if none is left.
    fn deliver(&mut self, mut term: Term) -> Result<Option<Term>> {
        while let Some(&frame) = self.context.stacks.frames.last() {
            match frame {
                Frame::Arguments { .. } => {
                    self.context.stacks.operands.push(term);
                    return Ok(None);
                }
                Frame::Binding { name, offset, first } => {
                    self.lexer.expect(Token::Close)?;
                    self.context.stacks.bindings.push((name, term, offset));
                    let next = self.continue_let(first)?;
                    self.context.stacks.frames.pop();
                    self.context.stacks.frames.push(next);
                    return Ok(None);
                }
                Frame::Body { outer } => {
                    self.lexer.expect(Token::Close)?;
                    self.context.unbind_variables(outer);
                }
                Frame::Quantified { exists, first, count, outer, offset } => {
                    let body = self.ascribe(term, Sort::BOOL, offset)?;
                    self.lexer.expect(Token::Close)?;
                    self.context.unbind_variables(outer);
                    let parts = self.context.stacks.operands.split_off(first);
                    let (variables, patterns) = parts.split_at(count);
                    term =
                        self.builder().quantify_with(exists, variables, body, patterns, offset)?;
                }
                Frame::Lambda { variable, outer, offset } => {
                    self.lexer.expect(Token::Close)?;
                    self.context.unbind_variables(outer);
                    term = self.builder().lambda(variable, term, offset)?;
                }
                Frame::Map => unreachable!("its application lies above it"),
                Frame::Subject(offset) => {
                    let cases = self.open_match(term, offset)?;
                    self.context.stacks.frames.pop();
                    self.context.stacks.frames.push(Frame::Case(cases));
                    return Ok(None);
                }
                Frame::Case(cases) => match self.continue_match(cases, term)? {
                    Some(whole) => term = whole,
                    None => return Ok(None),
                },
                Frame::Annotated => self.attributes(term)?,
                Frame::Ascribed => {
                    let (offset, sort) = (self.lexer.start(), self.sort()?);
                    term = self.ascribe(term, sort, offset)?;
                    self.lexer.expect(Token::Close)?;
                }
            }
            self.context.stacks.frames.pop();
        }
        Ok(Some(term))
    }

    #[inline]
    fn constant(&mut self) -> Result<Term> {
        let name = self.name();
        match self.context.resolve(name) {
            Meaning::Constant(term) | Meaning::Alias(term) | Meaning::Label(term) => Ok(term),
            Meaning::Constructor(datatype) => {
                self.bare_call(name, Callee::Constructor(Some(datatype)))
            }
            Meaning::Overloaded(index) => self.bare_call(name, Callee::Overloaded(index)),
            Meaning::None => self.undeclared_constant(name),
            _ => fail(self.lexer.start(), format!("{} needs arguments", self.context.show(name))),
        }
    }

    #[cold]
    fn undeclared_constant(&mut self, name: Name) -> Result<Term> {
        let word = self.lexer.content();
        if let Some(callee) = FloatCallee::named(word).or_else(|| OpaqueCallee::named(word)) {
            return self.bare_call(name, callee);
        }
        let term = self.negative_number()?.or_else(|| self.element(self.is_ascribed()));
        term.map_or_else(|| self.unknown_symbol(name), Ok)
    }

    /// The last token is `name`, and has no arguments. Under `as`, its sort comes next.
    fn bare_call(&mut self, name: Name, callee: Callee) -> Result<Term> {
        let (lexer, offset) = (self.lexer.clone(), self.lexer.start());
        let result = self.is_ascribed().then(|| self.sort()).transpose()?;
        self.lexer = lexer;
        self.builder().build(&Call { callee, name, offset, result }, &mut [])
    }

    /// The rest of `(_ NAME INDEX ...)`, where that is a term.
    fn indexed_term(&mut self) -> Result<Term> {
        let (name, offset) = (self.expect_name()?, self.lexer.start());
        let callee =
            self.float_indices()?.map_or_else(|| self.opaque_indices(), |it| Ok(Some(it)))?;
        let Some(callee) = callee else {
            self.lexer.back_up();
            return self.indexed_constant();
        };
        self.lexer.expect(Token::Close)?;
        self.builder().build(&Call { callee, name, offset, result: None }, &mut [])
    }

    /// Reads the indices of the function that the last token names, if there is such a function.
    fn indices(&mut self) -> Result<Option<Callee>> {
        let offset = self.lexer.start();
        for read in [
            Self::indexed_callee,
            Self::counting_indices,
            Self::float_indices,
            Self::opaque_indices,
        ] {
            match read(self)? {
                Some(Callee::Float(FloatCallee::Constant(_))) => {
                    return fail(offset, "a numeral is not a function");
                }
                None => {}
                callee => return Ok(callee),
            }
        }
        Ok(None)
    }

    /// What the last token calls, given that it has no meaning as a name.
    #[cold]
    fn undeclared_callee(&mut self) -> Option<Callee> {
        let word = self.lexer.content();
        self.older_tester()
            .or_else(|| Conversion::named(word).map(Callee::Conversion))
            .or_else(|| Dialect::named(word))
            .or_else(|| FloatCallee::named(word))
            .or_else(|| OpaqueCallee::named(word))
    }

    fn is_ascribed(&self) -> bool {
        matches!(self.context.stacks.frames[..], [.., Frame::Ascribed])
    }

    /// Reads what follows the `(` of a term, up to the first subterm. After `(_` there is none.
    #[inline]
    fn open(&mut self) -> Result<Option<Frame>> {
        let offset = self.lexer.start();
        let call = match (self.lexer.next(), self.lexer.content()) {
            (Token::Symbol, b"let") => {
                self.lexer.expect(Token::Open)?;
                return self.continue_let(self.context.stacks.bindings.len()).map(Some);
            }
            (Token::Symbol, b"!") => return Ok(Some(Frame::Annotated)),
            (Token::Symbol, b"as") => return Ok(Some(Frame::Ascribed)),
            (Token::Symbol, b"_") => return Ok(None),
            (Token::Symbol, word @ (b"forall" | b"exists")) => {
                return self.quantifier(word == b"exists").map(Some);
            }
            (Token::Symbol, b"match") => return Ok(Some(Frame::Subject(offset))),
            (Token::Symbol, b"lambda") if self.is_undeclared() => return self.lambda().map(Some),
            (Token::Symbol | Token::QuotedSymbol, _) => self.named_call(offset)?,
            (Token::Open, _) => self.qualified_call(offset)?,
            _ => return self.lexer.unexpected("a function"),
        };
        Ok(Some(Frame::Arguments { call, first: self.context.stacks.operands.len() }))
    }

    /// Reads a list of sorted variables, and binds them.
    fn quantifier(&mut self, exists: bool) -> Result<Frame> {
        let (first, outer) = (self.context.stacks.operands.len(), self.context.variable_count());
        self.lexer.expect(Token::Open)?;
        while self.opens_item()? {
            let (name, offset, sort) = (self.expect_name()?, self.lexer.start(), self.sort()?);
            self.lexer.expect(Token::Close)?;
            let variable = self.builder().variable(sort);
            self.context.bind_variable(name, variable, outer, offset)?;
            self.context.stacks.operands.push(variable);
        }
        match (self.context.stacks.operands.len() - first, self.lexer.start()) {
            (0, offset) => fail(offset, "a quantifier needs a variable"),
            (count, offset) => Ok(Frame::Quantified { exists, first, count, outer, offset }),
        }
    }

    /// Whether the name that was just read has no meaning.
    fn is_undeclared(&mut self) -> bool {
        let name = self.name();
        self.context.resolve(name) == Meaning::None
    }

    /// Reads the variable of a `lambda`, and binds it.
    fn lambda(&mut self) -> Result<Frame> {
        match self.quantifier(false)? {
            Frame::Quantified { count: 1, outer, offset, .. } => {
                let variable = self.context.stacks.operands.pop().expect("it has a variable");
                Ok(Frame::Lambda { variable, outer, offset })
            }
            _ => fail(
                self.lexer.start(),
                "a `lambda` has one variable, since an array has one index",
            ),
        }
    }

    /// A call of the function that the last token names.
    #[inline]
    pub(super) fn named_call(&mut self, offset: usize) -> Result<Call> {
        let name = self.name();
        let meaning = self.context.resolve(name);
        match meaning
            .callee()
            .or_else(|| (meaning == Meaning::None).then(|| self.undeclared_callee())?)
        {
            Some(callee) => Ok(Call { callee, name, offset, result: None }),
            None if meaning == Meaning::None => self.unknown_symbol(name),
            None => fail(offset, format!("{} takes no arguments", self.context.show(name))),
        }
    }

    /// A call whose head is `(as f S)` or `(_ f ...)`, after the head's `(`.
    fn qualified_call(&mut self, offset: usize) -> Result<Call> {
        let is_indexed = match (self.lexer.next(), self.lexer.content()) {
            (Token::Symbol, b"_") => true,
            (Token::Symbol, b"as") => false,
            _ => return self.lexer.unexpected("`_` or `as`"),
        };
        let name = self.expect_name()?;
        let is_function = matches!(
            self.context.resolve_live(name),
            Meaning::Function(_)
                | Meaning::Macro(_)
                | Meaning::Constructor(_)
                | Meaning::Selector
                | Meaning::Overloaded(_)
        );
        let call = match self.lexer.content() {
            b"divisible" if is_indexed => {
                let divisor = self.expect_integer()?;
                if divisor.is_zero() {
                    return fail(self.lexer.start(), "the index of `divisible` must be positive");
                }
                let callee = Callee::Divisible(self.terms.numeral(divisor.into(), Sort::INT));
                Call { callee, name, offset, result: None }
            }
            b"is" if is_indexed => {
                Call { callee: Callee::Tester(self.expect_name()?), name, offset, result: None }
            }
            b"map" if is_indexed => {
                self.context.stacks.frames.push(Frame::Map);
                self.mapped_function(offset)?
            }
            _ if is_indexed => match self.indices()? {
                Some(callee) => Call { callee, name, offset, result: None },
                None => return self.unknown_symbol(name),
            },
            b"const" if !is_function => {
                let sort = self.sort()?;
                Call {
                    callee: self.builder().const_array(sort, offset)?,
                    name,
                    offset,
                    result: None,
                }
            }
            _ => {
                let call = self.named_call(offset)?;
                Call { result: Some(self.sort()?), ..call }
            }
        };
        self.lexer.expect(Token::Close)?;
        Ok(call)
    }

    /// Reads on in the list of a `let`, up to the next value or the body.
    fn continue_let(&mut self, first: usize) -> Result<Frame> {
        if self.opens_item()? {
            let name = self.expect_name()?;
            return Ok(Frame::Binding { name, offset: self.lexer.start(), first });
        }
        let outer = self.context.variable_count();
        for index in first..self.context.stacks.bindings.len() {
            let (name, value, offset) = self.context.stacks.bindings[index];
            self.context.bind_variable(name, value, outer, offset)?;
        }
        self.context.stacks.bindings.truncate(first);
        Ok(Frame::Body { outer })
    }

    /// Reads the attributes of `term` and the `)` after them. Only `:named` and hints have an effect.
    fn attributes(&mut self, term: Term) -> Result {
        while !self.lexer.closes() {
            self.lexer.expect(Token::Keyword)?;
            if self.lexer.content() == b":named" {
                self.label(term)?;
            } else if let word @ (b":lblpos" | b":lblneg") = self.lexer.content()
                && matches!(self.lexer.clone().next(), Token::Symbol | Token::QuotedSymbol)
            {
                let name = self.expect_name()?;
                if !self.in_query && self.terms.sort(term) == Sort::BOOL {
                    self.context.tag(name, term.negate_if(word == b":lblneg"));
                }
            } else if !self.in_query
                && let [.., Frame::Quantified { .. }, _] = self.context.stacks.frames[..]
                && self.hint()?
            {
            } else if !matches!(self.lexer.clone().next(), Token::Keyword | Token::Close) {
                self.lexer.skip_expression()?;
            }
        }
        Ok(())
    }

    fn label(&mut self, term: Term) -> Result {
        let name = self.expect_name()?;
        if self.in_query {
            return Ok(());
        }
        let in_binder = self.context.variable_count() > 0;
        if self.terms.is_open(term) || in_binder && self.terms.has_parameter(term) {
            return fail(
                self.lexer.start(),
                "a named term cannot mention a parameter or a bound variable",
            );
        }
        let offset = self.lexer.start();
        self.builder().add_meaning(name, Meaning::Label(term), offset)
    }

    /// The last token is `name`.
    #[cold]
    pub(super) fn unknown_symbol<T>(&self, name: Name) -> Result<T> {
        let (offset, shown) = (self.lexer.start(), self.context.show(name));
        fail(offset, format!("unknown symbol {shown}"))
    }

    /// `term` as a term of the sort `expected`.
    pub(super) fn ascribe(&mut self, term: Term, expected: Sort, offset: usize) -> Result<Term> {
        if let Some(converted) = self.builder().convert(term, expected) {
            return Ok(converted);
        }
        let [expected, found] = [expected, self.terms.sort(term)]
            .map(|sort| self.context.show_sort(&self.terms.sorts, sort));
        fail(offset, format!("expected a term of sort {expected}, found one of sort {found}"))
    }
}

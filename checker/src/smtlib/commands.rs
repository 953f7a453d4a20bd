//! The commands of SMT-LIB 2.6. Those that cannot change what a check means are passed over.

use super::builtins::coerce;
use super::lexer::Token;
use super::names::{Meaning, Symbol};
use super::{Parser, Script};
use crate::error::{Result, excerpt, reject};
use crate::terms::{BOOL, Function, KIND, Op, Sort, SortSymbol, Term};

const QUERIES: &str = "set-info echo get-value get-model get-info get-option get-assertions \
    get-assignment get-proof get-unsat-assumptions get-unsat-core";

/// What the reader has just passed.
pub(super) enum Progress {
    Command,
    Check,
    /// `exit`, or the last command of the text.
    End,
}

impl Parser<'_> {
    /// Carries out the next command.
    pub(super) fn advance(&mut self) -> Result<Progress> {
        if self.script.exited {
            return Ok(Progress::End);
        }
        let mut ahead = self.lexer;
        if ahead.next() == Ok(Token::End) {
            self.lexer.lone_return = ahead.lone_return;
            return Ok(Progress::End);
        }
        Ok(if self.command()? { Progress::Check } else { Progress::Command })
    }

    /// Tells whether the command is a check.
    fn command(&mut self) -> Result<bool> {
        self.lexer.open()?;
        self.lexer.expect(Token::Symbol, "a command")?;
        match self.lexer.text() {
            b"assert" => self.assert()?,
            b"check-sat" => return self.check(false),
            b"check-sat-assuming" => return self.check(true),
            b"get-qe" => {
                self.script.to_eliminate = Some(self.term_of(BOOL)?);
                return self.check(false);
            }
            b"declare-const" => self.declare_fun(false)?,
            b"declare-fun" => self.declare_fun(true)?,
            b"define-const" => self.define_fun(false)?,
            b"define-fun" => self.define_fun(true)?,
            b"declare-sort" => self.declare_sort()?,
            b"define-sort" => self.define_sort()?,
            b"push" => self.count(1).and_then(|n| self.script.push(n, self.clauses))?,
            b"pop" => self.count(1).and_then(|n| self.script.pop(n, self.clauses))?,
            b"reset" => self.script.reset(self.clauses)?,
            b"reset-assertions" => self.script.reset_assertions(self.clauses)?,
            b"exit" => self.script.exited = true,
            b"set-logic" => self.set_logic()?,
            b"set-option" => return self.set_option().map(|()| false),
            name if QUERIES.split(' ').any(|query| query.as_bytes() == name) => {
                return self.lexer.skip_list().map(|()| false);
            }
            b"declare-datatype" | b"declare-datatypes" => reject!("datatypes are not supported"),
            b"define-fun-rec" | b"define-funs-rec" => {
                reject!("recursive definitions are not supported")
            }
            other => reject!("`{}` is not a command of SMT-LIB 2.6", excerpt(other)),
        }
        self.lexer.close().map(|()| false)
    }

    fn assert(&mut self) -> Result {
        self.last_named = None;
        let formula = self.term_of(BOOL)?;
        let name = self.last_named.filter(|&(_, named)| named == formula).map(|(symbol, _)| {
            String::from_utf8_lossy(self.script.functions.text(symbol, &self.lexer)).into_owned()
        });
        self.script.assertions.add(formula, name, self.script.level.scope);
        Ok(())
    }

    fn check(&mut self, has_list: bool) -> Result<bool> {
        self.script.assertions.assumptions.clear();
        if has_list {
            self.lexer.open()?;
        }
        while has_list && self.lexer.has_more()? {
            let mut first = self.lexer;
            first.next()?;
            let formula = self.term_of(BOOL)?;
            self.script.assertions.assumptions.push((formula, first.start..self.lexer.end));
        }
        self.lexer.close().map(|()| true)
    }

    fn declare_fun(&mut self, has_list: bool) -> Result {
        let symbol = self.function_name()?;
        let name = String::from_utf8_lossy(self.lexer.text()).into_owned();
        let domain = if has_list { self.list(|parser, _| parser.sort())? } else { Vec::new() };
        let (op, is_constant) = (Op::Apply(self.terms.functions.len() as u32), domain.is_empty());
        let range = self.sort()?;
        self.terms.functions.push(Function { name, domain, range });
        let meaning = match is_constant {
            true => Meaning::Constant(self.terms.apply(op, &[])?),
            false => Meaning::Operator(op),
        };
        self.declare_function(symbol, meaning)
    }

    fn define_fun(&mut self, has_list: bool) -> Result {
        let symbol = self.function_name()?;
        let parameter = |parser: &mut Self, n: u32| parser.variable(Op::Parameter(n));
        let parameters = if has_list { self.list(parameter)? } else { Vec::new() };
        let range = self.sort()?;
        let mark = self.script.functions.bind(&parameters, &self.lexer)?;
        let body = self.term_of(range)?;
        self.script.functions.unbind_since(mark);
        let meaning = self.definition(&parameters, body);
        self.declare_function(symbol, meaning)
    }

    pub(super) fn variable(&mut self, op: Op) -> Result<(Symbol, Term)> {
        self.lexer.open()?;
        let (symbol, sort) = (self.function_name()?, self.sort()?);
        self.lexer.close()?;
        Ok((symbol, self.terms.leaf(op, sort)?))
    }

    fn declare_sort(&mut self) -> Result {
        let symbol = self.sort_name()?;
        let name = String::from_utf8_lossy(self.lexer.text()).into_owned();
        let arity = self.count(0)?;
        let meaning = Meaning::Operator(Op::DeclaredSort(self.terms.sort_symbols.len() as u32));
        self.terms.sort_symbols.push(SortSymbol { name, arity });
        self.declare_sort_name(symbol, meaning)
    }

    fn define_sort(&mut self) -> Result {
        let symbol = self.sort_name()?;
        let parameters = self.list(|parser, position| {
            Ok((parser.sort_name()?, parser.terms.leaf(Op::Parameter(position), KIND)?))
        })?;
        let mark = self.script.sorts.bind(&parameters, &self.lexer)?;
        let body = self.sort()?;
        self.script.sorts.unbind_since(mark);
        let meaning = self.definition(&parameters, body);
        self.declare_sort_name(symbol, meaning)
    }

    fn definition(&mut self, parameters: &[(Symbol, Term)], body: Term) -> Meaning {
        if parameters.is_empty() {
            return Meaning::Constant(body);
        }
        let domain = parameters.iter().map(|&(_, parameter)| self.terms.sort(parameter));
        self.script.definitions.push((domain.collect(), body));
        Meaning::Defined(self.script.definitions.len() - 1)
    }

    /// The logic decides the sort of numerals, and nothing else.
    fn set_logic(&mut self) -> Result {
        self.lexer.expect(Token::Symbol, "the name of a logic")?;
        let name = String::from_utf8_lossy(self.lexer.text());
        self.script.real_numerals =
            (name.contains("RA") || name.contains("RDL")) && !name.contains("IRA");
        Ok(())
    }

    fn set_option(&mut self) -> Result {
        let mut ahead = self.lexer;
        let mut word = || ahead.next().map(|_| ahead.text());
        if word()? == b":global-declarations"
            && let value @ (b"true" | b"false") = word()?
            && word()? == b")"
        {
            self.script.global = value == b"true";
        }
        self.lexer.skip_list()
    }

    pub(super) fn function_name(&mut self) -> Result<Symbol> {
        self.lexer.expect(Token::Symbol, "a name")?;
        Ok(self.script.functions.intern(&self.lexer))
    }

    fn sort_name(&mut self) -> Result<Symbol> {
        self.lexer.expect(Token::Symbol, "a name")?;
        Ok(self.script.sorts.intern(&self.lexer))
    }

    pub(super) fn declare_function(&mut self, symbol: Symbol, meaning: Meaning) -> Result {
        let Script { functions, hidden_builtins, global, .. } = self.script;
        if functions.declare(symbol, meaning, *global, &self.lexer)? {
            hidden_builtins.insert(excerpt(functions.text(symbol, &self.lexer)));
        }
        Ok(())
    }

    fn declare_sort_name(&mut self, symbol: Symbol, meaning: Meaning) -> Result {
        let Script { sorts, hidden_builtins, global, .. } = self.script;
        if sorts.declare(symbol, meaning, *global, &self.lexer)? {
            hidden_builtins.insert(excerpt(sorts.text(symbol, &self.lexer)));
        }
        Ok(())
    }

    fn term_of(&mut self, sort: Sort) -> Result<Term> {
        let term = self.term()?;
        coerce(self.terms, term, sort)
    }

    /// A numeral that may be left out.
    fn count<T: std::str::FromStr>(&mut self, default: T) -> Result<T> {
        if self.lexer.peek()? == Token::Close { Ok(default) } else { self.index() }
    }

    /// Items between parentheses. `item` is told the position of each.
    pub(super) fn list<T>(&mut self, item: impl Fn(&mut Self, u32) -> Result<T>) -> Result<Vec<T>> {
        self.lexer.open()?;
        let mut items = Vec::new();
        while self.lexer.has_more()? {
            items.push(item(self, items.len() as u32)?);
        }
        Ok(items)
    }
}

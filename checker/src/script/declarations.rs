//! The commands that declare and define functions and sorts.

use super::Parser;
use super::language::{Definition, Meaning};
use super::names::Symbol;
use crate::base::Result;
use crate::term::declarations::{Function, SortSymbol};
use crate::term::{Op, Sort, Term};

impl Parser<'_> {
    /// With no list it is `declare-const`.
    pub(super) fn declare_fun(&mut self, has_list: bool) -> Result {
        let symbol = self.function_name()?;
        let domain = if has_list { self.list(|parser, _| parser.sort())? } else { Vec::new() };
        self.declare_with(symbol, domain).map(drop)
    }

    /// Reads the sort of the result, and declares the function.
    pub fn declare_with(&mut self, symbol: Symbol, domain: Vec<Sort>) -> Result<Op> {
        let name = self.script.functions.text(symbol, &self.lexer).into();
        let is_constant = domain.is_empty();
        let function = Function { name, domain: domain.into(), range: self.sort()? };
        let op = Op::Apply(self.terms.declared.functions.push(function)?);
        let meaning = if is_constant {
            Meaning::Constant(self.terms.apply(op, &[])?)
        } else {
            Meaning::Operator(op)
        };
        self.declare_function(symbol, meaning).map(|()| op)
    }

    /// With no list it is `define-const`.
    pub(super) fn define_fun(&mut self, has_list: bool) -> Result {
        let symbol = self.function_name()?;
        let parameters = if has_list { self.variables(Op::Parameter, 0)? } else { Vec::new() };
        let range = self.sort()?;
        let body = self.term_under(&parameters, range)?;
        let meaning = self.definition(&parameters, body)?;
        self.declare_function(symbol, meaning)
    }

    /// Reads a term of the sort, in which the names are bound.
    pub fn term_under(&mut self, bindings: &[(Symbol, Term)], sort: Sort) -> Result<Term> {
        let mark = self.script.functions.bind(bindings, &self.lexer)?;
        self.term_of(sort).inspect(|_| self.script.functions.unbind(mark))
    }

    pub(super) fn declare_sort(&mut self) -> Result {
        let symbol = self.sort_name()?;
        let sort = SortSymbol { name: self.lexer.text().into(), arity: self.count(0)? };
        let op = Op::DeclaredSort(self.terms.declared.sorts.push(sort)?);
        self.declare_sort_name(symbol, Meaning::Operator(op))
    }

    pub(super) fn define_sort(&mut self) -> Result {
        let symbol = self.sort_name()?;
        let parameters = self.sort_parameters()?;
        let mark = self.script.sorts.bind(&parameters, &self.lexer)?;
        let body = self.sort()?;
        self.script.sorts.unbind(mark);
        let meaning = self.definition(&parameters, body)?;
        self.declare_sort_name(symbol, meaning)
    }

    pub fn declare_function(&mut self, symbol: Symbol, mut meaning: Meaning) -> Result {
        let global = self.script.global_declarations;
        if let Some(earlier) = self.script.functions.shareable(symbol, global)
            && self.script.version >= 2
        {
            meaning = (self.language.overload)(self, earlier, meaning)?;
        }
        self.script.functions.declare(symbol, meaning, global, &self.lexer)
    }

    pub fn declare_sort_name(&mut self, symbol: Symbol, meaning: Meaning) -> Result {
        self.script.sorts.declare(symbol, meaning, self.script.global_declarations, &self.lexer)
    }

    fn definition(&mut self, parameters: &[(Symbol, Term)], body: Term) -> Result<Meaning> {
        if parameters.is_empty() {
            return Ok(Meaning::Constant(body));
        }
        let domain = parameters.iter().map(|&(_, parameter)| self.terms.sort(parameter)).collect();
        self.script.definitions.push(Definition { domain, body }).map(Meaning::Defined)
    }
}

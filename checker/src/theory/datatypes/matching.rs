//! Reads `match` as nested `ite`s over testers.

use super::reading::named_variant;
use super::sorts::{self, datatype};
use crate::base::{Id, Result, ensure};
use crate::script::{Form, LocalsMark, Parser, Symbol, Token, conversion};
use crate::term::declarations::Variant;
use crate::term::{Op, Term, Terms};
use rustc_hash::FxHashSet;

/// The constructor that a pattern tests for. A catch-all has none.
type Test = Option<Id<Variant>>;

#[derive(Default)]
pub(crate) struct Match {
    /// The term that is matched, once it is read.
    subject: Option<Term>,
    /// The case whose body is being read.
    open_case: Option<(Test, LocalsMark)>,
    /// The finished cases with their bodies, up to the first catch-all.
    cases: Vec<(Test, Term)>,
}

impl Form for Match {
    fn take(&mut self, parser: &mut Parser, term: Term) -> Result<Option<Term>> {
        let subject = *self.subject.get_or_insert(term);
        match self.open_case {
            None => parser.lexer.open()?,
            Some((test, mark)) => {
                parser.script.functions.unbind(mark);
                parser.lexer.close()?;
                if !self.has_catch_all() {
                    self.cases.push((test, term));
                }
            }
        }
        if !parser.lexer.has_more()? {
            return self.finish(subject, parser.terms).map(Some);
        }
        parser.lexer.open()?;
        let mut bindings = Vec::new();
        let test = pattern(parser, subject, &mut bindings)?;
        self.open_case = Some((test, parser.script.functions.bind(&bindings, &parser.lexer)?));
        Ok(None)
    }
}

impl Match {
    fn has_catch_all(&self) -> bool {
        matches!(self.cases.last(), Some((None, _)))
    }

    /// The cases are exhaustive, so the last needs no test.
    fn finish(&mut self, subject: Term, terms: &mut Terms) -> Result<Term> {
        let constructors = datatype(terms.sort(subject), terms)?.constructors.len();
        let tested: FxHashSet<Test> = self.cases.iter().map(|&(test, _)| test).collect();
        let is_exhaustive = self.has_catch_all() || tested.len() == constructors;
        ensure!(is_exhaustive, "this `match` is not exhaustive");
        let (_, mut whole) = self.cases.pop().ok_or("this `match` has no case")?;
        while let Some((Some(variant), body)) = self.cases.pop() {
            let condition = terms.apply(Op::Tester(variant), &[subject])?;
            whole = conversion::apply(terms, Op::Ite, &mut [condition, body, whole])?;
        }
        Ok(whole)
    }
}

fn pattern(parser: &mut Parser, subject: Term, bindings: &mut Vec<(Symbol, Term)>) -> Result<Test> {
    let sort = parser.terms.sort(subject);
    if parser.lexer.peek()? != Token::Open {
        let name = parser.name()?;
        let datatype = datatype(sort, parser.terms)?;
        if let Some(&position) = datatype.positions.get(name)
            && datatype.constructors[position].fields.is_empty()
        {
            return sorts::variant(sort, position, parser.terms).map(Some);
        }
        bind(parser, subject, bindings)?;
        return Ok(None);
    }
    parser.lexer.open()?;
    let variant = named_variant(sort, parser.name()?, parser.terms)?;
    for field in sorts::select_all(variant, subject, parser.terms)? {
        parser.name()?;
        bind(parser, field, bindings)?;
    }
    parser.lexer.close()?;
    Ok(Some(variant))
}

/// Binds the name that was just read, unless it is the wildcard.
fn bind(parser: &mut Parser, value: Term, bindings: &mut Vec<(Symbol, Term)>) -> Result {
    if parser.lexer.text() != b"_" {
        bindings.push((parser.function_symbol()?, value));
    }
    Ok(())
}

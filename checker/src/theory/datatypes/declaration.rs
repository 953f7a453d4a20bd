//! Reads `declare-datatype` and `declare-datatypes`.

use super::finiteness::Group;
use super::reading;
use crate::base::{Id, Result, ensure, excerpt};
use crate::script::{Meaning, Parser, Symbol, Token};
use crate::term::declarations::{Constructor, Datatype, Field};
use crate::term::{Op, Sort};
use std::sync::Arc;

type Parameters = Vec<(Symbol, Sort)>;

/// A datatype whose name is declared, and its constructors.
type Body = (Id<Datatype>, Vec<Constructor>);

pub(crate) fn declare_datatype(parser: &mut Parser) -> Result {
    let name = parser.sort_name()?;
    let parameters = open_par(parser)?;
    let id = declare_name(parser, name, parameters.as_ref().map_or(0, Vec::len))?;
    let body = rest_of_body(parser, id, parameters)?;
    complete(parser, vec![body])
}

pub(crate) fn declare_datatypes(parser: &mut Parser) -> Result {
    let mut ahead = parser.lexer;
    ahead.open()?;
    let bodies =
        if ahead.next()? == Token::Open { standard_group(parser)? } else { older_group(parser)? };
    complete(parser, bodies)
}

/// `((NAME ARITY) ...) (BODY ...)`
fn standard_group(parser: &mut Parser) -> Result<Vec<Body>> {
    let ids = parser.list(|parser, _| {
        parser.lexer.open()?;
        let name = parser.sort_name()?;
        let arity = parser.index()?;
        parser.lexer.close()?;
        declare_name(parser, name, arity)
    })?;
    let mut bodies = Vec::new();
    parser.lexer.open()?;
    for id in ids {
        let parameters = open_par(parser)?;
        let arity = parser.terms.declared.datatypes[id].arity;
        let count = parameters.as_ref().map_or(0, Vec::len);
        ensure!(count == arity, "a datatype of arity {arity} has {count} parameters");
        bodies.push(rest_of_body(parser, id, parameters)?);
    }
    parser.lexer.close()?;
    Ok(bodies)
}

/// `(PARAMETER ...) ((NAME CONSTRUCTOR ...) ...)`. It is read twice: first for the names alone.
fn older_group(parser: &mut Parser) -> Result<Vec<Body>> {
    let parameters = parser.sort_parameters()?;
    let own: Arc<[Sort]> = parameters.iter().map(|&(_, parameter)| parameter).collect();
    let start = parser.lexer;
    let ids = parser.list(|parser, _| {
        parser.lexer.open()?;
        let name = parser.sort_name()?;
        parser.lexer.skip_list()?;
        let (id, own) = (new_datatype(parser, name, own.len())?, own.clone());
        // Until the group is complete, the name with no arguments is applied to the parameters.
        let meaning = Meaning::indexed(move |terms, call| {
            let is_incomplete = terms.declared.datatypes[id].constructors.is_empty();
            let is_implicit = is_incomplete && call.arguments.is_empty();
            terms.apply(Op::DatatypeSort(id), if is_implicit { &own } else { call.arguments })
        });
        parser.declare_sort_name(name, meaning).map(|()| id)
    })?;
    parser.lexer = start;
    let mark = parser.script.sorts.bind(&parameters, &parser.lexer)?;
    let bodies = parser.list(|parser, position| {
        parser.lexer.open()?;
        parser.name()?;
        Ok((ids[position], constructors(parser, ids[position])?))
    })?;
    parser.script.sorts.unbind(mark);
    Ok(bodies)
}

fn declare_name(parser: &mut Parser, symbol: Symbol, arity: usize) -> Result<Id<Datatype>> {
    let id = new_datatype(parser, symbol, arity)?;
    parser.declare_sort_name(symbol, Meaning::Operator(Op::DatatypeSort(id))).map(|()| id)
}

fn new_datatype(parser: &mut Parser, symbol: Symbol, arity: usize) -> Result<Id<Datatype>> {
    let name = parser.script.sorts.text(symbol, &parser.lexer).into();
    parser.terms.declared.datatypes.push(Datatype { name, arity, ..Datatype::default() })
}

/// Reads `(par (PARAMETER ...)`, if the body starts so.
fn open_par(parser: &mut Parser) -> Result<Option<Parameters>> {
    let mut ahead = parser.lexer;
    ahead.open()?;
    ahead.next()?;
    if ahead.text() != b"par" {
        return Ok(None);
    }
    parser.lexer = ahead;
    parser.sort_parameters().map(Some)
}

fn rest_of_body(parser: &mut Parser, id: Id<Datatype>, par: Option<Parameters>) -> Result<Body> {
    let mark = parser.script.sorts.bind(par.as_deref().unwrap_or_default(), &parser.lexer)?;
    parser.lexer.open()?;
    let constructors = constructors(parser, id)?;
    parser.script.sorts.unbind(mark);
    if par.is_some() {
        parser.lexer.close()?;
    }
    Ok((id, constructors))
}

/// Reads the constructors of a datatype through the `)` of the list that is open.
fn constructors(parser: &mut Parser, id: Id<Datatype>) -> Result<Vec<Constructor>> {
    let mut constructors = Vec::new();
    while parser.lexer.has_more()? {
        let is_list = parser.lexer.peek()? == Token::Open;
        if is_list {
            parser.lexer.open()?;
        }
        let (name, position, mut fields) = (parser.name()?, constructors.len(), Vec::new());
        let earlier = parser.terms.declared.datatypes[id].positions.insert(name.into(), position);
        declare_member(parser, reading::constructor(name, id), earlier.is_none())?;
        while is_list && parser.lexer.has_more()? {
            parser.lexer.open()?;
            let (name, place) = (parser.name()?, (position, fields.len()));
            let earlier = parser.terms.declared.datatypes[id].selectors.insert(name.into(), place);
            declare_member(parser, reading::selector(name), earlier.is_none())?;
            fields.push(Field { name: name.into(), sort: parser.sort()? });
            parser.lexer.close()?;
        }
        constructors.push(Constructor { name: name.into(), fields });
    }
    Ok(constructors)
}

/// Declares the name that was just read, if `is_new` among the constructors or the selectors of its datatype.
fn declare_member(parser: &mut Parser, meaning: Meaning, is_new: bool) -> Result {
    ensure!(is_new, "a datatype has the name `{}` twice", excerpt(parser.lexer.name()));
    let symbol = parser.function_symbol()?;
    parser.declare_function(symbol, meaning)
}

fn complete(parser: &mut Parser, bodies: Vec<Body>) -> Result {
    let group = Group(bodies.iter().map(|&(id, _)| id).collect());
    for (id, constructors) in bodies {
        parser.terms.declared.datatypes[id].constructors = constructors;
    }
    group.check(parser.terms)
}

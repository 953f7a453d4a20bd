//! Reads `declare-datatype` and `declare-datatypes`.

use super::finiteness::Group;
use super::reading;
use crate::base::arena::Id;
use crate::base::error::{Result, ensure, excerpt};
use crate::script::{Meaning, Parser, Symbol, Token};
use crate::term::declarations::{Constructor, Datatype, Field};
use crate::term::{Op, Sort};
use rustc_hash::FxHashMap;

type Parameters = Vec<(Symbol, Sort)>;

/// A datatype whose name is declared, and its constructors.
type Body = (Id<Datatype>, Vec<Constructor>);

pub(crate) fn declare_datatype(parser: &mut Parser) -> Result {
    demand_version(parser)?;
    let name = parser.sort_name()?;
    let parameters = open_par(parser)?;
    let id = declare_name(parser, name, parameters.as_ref().map_or(0, Vec::len), None)?;
    let constructors = rest_of_body(parser, id, parameters)?;
    complete(parser, vec![(id, constructors)])
}

pub(crate) fn declare_datatypes(parser: &mut Parser) -> Result {
    demand_version(parser)?;
    let mut ahead = parser.lexer;
    ahead.open()?;
    let bodies =
        if ahead.next()? == Token::Open { standard_group(parser)? } else { older_group(parser)? };
    complete(parser, bodies)
}

fn demand_version(parser: &Parser) -> Result {
    ensure!(parser.script.version >= 2, "datatypes are not supported in format version 1");
    Ok(())
}

/// `((NAME ARITY) ...) (BODY ...)`
fn standard_group(parser: &mut Parser) -> Result<Vec<Body>> {
    let ids = parser.list(|parser, _| {
        parser.lexer.open()?;
        let name = parser.sort_name()?;
        let arity = parser.index()?;
        parser.lexer.close()?;
        declare_name(parser, name, arity, None)
    })?;
    let mut bodies = Vec::new();
    parser.lexer.open()?;
    for id in ids {
        let parameters = open_par(parser)?;
        let arity = parser.terms.declared.datatypes[id].arity;
        let count = parameters.as_ref().map_or(0, Vec::len);
        ensure!(count == arity, "a datatype of arity {arity} has {count} parameters");
        bodies.push((id, rest_of_body(parser, id, parameters)?));
    }
    parser.lexer.close()?;
    Ok(bodies)
}

/// `(PARAMETER ...) ((NAME CONSTRUCTOR ...) ...)`. It is read twice: first for the names alone.
fn older_group(parser: &mut Parser) -> Result<Vec<Body>> {
    let parameters = parser.sort_parameters()?;
    let own: Vec<Sort> = parameters.iter().map(|&(_, parameter)| parameter).collect();
    let start = parser.lexer;
    let ids = parser.list(|parser, _| {
        parser.lexer.open()?;
        let name = parser.sort_name()?;
        parser.lexer.skip_list()?;
        parser.terms.budget.spend(4 * own.len())?;
        declare_name(parser, name, own.len(), Some(own.clone()))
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

/// Until the group is complete, the name with no arguments is applied to the `implicit` ones, if any.
fn declare_name(
    parser: &mut Parser,
    symbol: Symbol,
    arity: usize,
    implicit: Option<Vec<Sort>>,
) -> Result<Id<Datatype>> {
    let name = parser.script.sorts.text(symbol, &parser.lexer).into();
    let datatype =
        Datatype { name, arity, constructors: Vec::new(), members: FxHashMap::default() };
    let id = parser.terms.declared.datatypes.push(datatype)?;
    let op = Op::DatatypeSort(id);
    let meaning = match implicit {
        None => Meaning::Operator(op),
        Some(implicit) => Meaning::indexed(move |terms, call| {
            let is_incomplete = terms.declared.datatypes[id].constructors.is_empty();
            let is_implicit = is_incomplete && call.arguments.is_empty();
            terms.apply(op, if is_implicit { &implicit } else { call.arguments })
        }),
    };
    parser.declare_sort_name(symbol, meaning)?;
    Ok(id)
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

fn rest_of_body(
    parser: &mut Parser,
    id: Id<Datatype>,
    parameters: Option<Parameters>,
) -> Result<Vec<Constructor>> {
    let mark =
        parser.script.sorts.bind(parameters.as_deref().unwrap_or_default(), &parser.lexer)?;
    parser.lexer.open()?;
    let constructors = constructors(parser, id)?;
    parser.script.sorts.unbind(mark);
    if parameters.is_some() {
        parser.lexer.close()?;
    }
    Ok(constructors)
}

/// Reads the constructors of a datatype through the `)` of the list that is open.
fn constructors(parser: &mut Parser, owner: Id<Datatype>) -> Result<Vec<Constructor>> {
    let mut constructors = Vec::new();
    while parser.lexer.has_more()? {
        let is_list = parser.lexer.peek()? == Token::Open;
        if is_list {
            parser.lexer.open()?;
        }
        let position = constructors.len();
        let name = declare_member(parser, owner, position, None)?;
        let mut fields = Vec::new();
        while is_list && parser.lexer.has_more()? {
            parser.lexer.open()?;
            let name = declare_member(parser, owner, position, Some(fields.len()))?;
            fields.push(Field { name, sort: parser.sort()? });
            parser.lexer.close()?;
        }
        constructors.push(Constructor { name, fields });
    }
    Ok(constructors)
}

/// Reads and declares the name of a constructor, or of one of its fields.
fn declare_member(
    parser: &mut Parser,
    owner: Id<Datatype>,
    constructor: usize,
    field: Option<usize>,
) -> Result<Box<[u8]>> {
    let symbol = parser.function_name()?;
    let name = parser.lexer.name();
    let earlier =
        parser.terms.declared.datatypes[owner].members.insert(name.into(), (constructor, field));
    ensure!(earlier.is_none(), "a datatype has the name `{}` twice", excerpt(name));
    let is_shared = parser.script.functions.is_declared(symbol);
    let meaning = match field {
        None => reading::constructor(name, (!is_shared).then_some(owner)),
        Some(_) => reading::selector(name),
    };
    parser.declare_function(symbol, meaning)?;
    Ok(name.into())
}

fn complete(parser: &mut Parser, bodies: Vec<Body>) -> Result {
    let group = Group(bodies.iter().map(|&(id, _)| id).collect());
    for (id, constructors) in bodies {
        parser.terms.declared.datatypes[id].constructors = constructors;
    }
    group.check(parser.terms)
}

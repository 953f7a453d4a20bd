//! `define-fun-rec` and `define-funs-rec`: a declaration of each function, and an assertion of its equation.

use crate::base::Result;
use crate::script::{Parser, Symbol};
use crate::term::{Op, Term};

/// A function applied to its parameters, and their names.
type Head = (Term, Vec<(Symbol, Term)>);

pub(crate) fn define_one(parser: &mut Parser) -> Result {
    head(parser).and_then(|head| body(parser, head))
}

pub(crate) fn define_group(parser: &mut Parser) -> Result {
    let heads = parser.list(|parser, _| {
        parser.lexer.open()?;
        head(parser).and_then(|head| parser.lexer.close().map(|()| head))
    })?;
    parser.lexer.open()?;
    heads.into_iter().try_for_each(|head| body(parser, head))?;
    parser.lexer.close()
}

fn head(parser: &mut Parser) -> Result<Head> {
    let symbol = parser.function_name()?;
    let bindings = parser.variables(Op::Variable, parser.script.variables)?;
    parser.script.variables += bindings.len();
    let variables: Vec<Term> = bindings.iter().map(|&(_, variable)| variable).collect();
    let domain = variables.iter().map(|&variable| parser.terms.sort(variable)).collect();
    let op = parser.declare_with(symbol, domain)?;
    Ok((parser.terms.apply(op, &variables)?, bindings))
}

fn body(parser: &mut Parser, (application, bindings): Head) -> Result {
    let body = parser.term_under(&bindings, parser.terms.sort(application))?;
    let equation = parser.terms.equal(application, body)?;
    let parts = [parser.terms.arguments(application), &[equation]].concat();
    let formula = if parts.len() > 1 { parser.terms.apply(Op::Forall, &parts)? } else { equation };
    parser.script.assert_definition(formula);
    Ok(())
}

//! The names of the opaque sorts.

use super::node;
use crate::base::error::{Result, ensure};
use crate::script::{Meaning, Parser};
use crate::term::{KIND, Sort, Terms};

pub(crate) fn named(parser: &mut Parser, name: &[u8]) -> Result<Option<Meaning>> {
    let sort = match name {
        b"RoundingMode" | b"String" | b"RegLan" => node(name, &[], KIND, parser.terms)?,
        b"Float16" => float(5, 11, parser.terms)?,
        b"Float32" => float(8, 24, parser.terms)?,
        b"Float64" => float(11, 53, parser.terms)?,
        b"Float128" => float(15, 113, parser.terms)?,
        b"Seq" => {
            return Ok(Some(Meaning::Builtin(|terms, call| sequence(call.exactly()?, terms))));
        }
        b"RegEx" => return Ok(Some(Meaning::Builtin(|terms, call| regex(call.exactly()?, terms)))),
        _ => return Ok(None),
    };
    Ok(Some(Meaning::Constant(sort)))
}

pub(super) fn sequence(element: [Sort; 1], terms: &mut Terms) -> Result<Sort> {
    node(b"Seq", &element, KIND, terms)
}

fn regex([words]: [Sort; 1], terms: &mut Terms) -> Result<Sort> {
    ensure!(words == node(b"String", &[], KIND, terms)?, "`RegEx` takes only `String`");
    node(b"RegLan", &[], KIND, terms)
}

pub(crate) fn float(exponent: u32, significand: u32, terms: &mut Terms) -> Result<Sort> {
    ensure!(exponent > 1 && significand > 1, "both widths of a float must be above 1");
    node(format!("FloatingPoint_{exponent}_{significand}").as_bytes(), &[], KIND, terms)
}

//! How the names of constructors, selectors and testers become terms.
//!
//! Datatypes may share a name, so it is looked up in the datatype that an argument or an `as` tells.

use super::sorts::{self, datatype};
use crate::base::{Id, Result, ensure, excerpt, reject};
use crate::script::Meaning;
use crate::script::conversion::convert;
use crate::term::declarations::{Datatype, Variant};
use crate::term::{INT, Op, Sort, Term, Terms};

pub(super) fn constructor(name: &[u8], owner: Id<Datatype>) -> Meaning {
    let name = name.to_vec();
    Meaning::indexed(move |terms, call| {
        let sort = call.sort.map_or_else(|| infer(owner, &name, call.arguments, terms), Ok)?;
        let variant = named_variant(sort, &name, terms)?;
        for (field, argument) in (0..sorts::fields(variant, terms).len()).zip(&mut *call.arguments)
        {
            *argument = convert(terms, *argument, sorts::fields(variant, terms)[field].sort)?;
        }
        terms.apply(Op::Constructor(variant), call.arguments)
    })
}

pub(super) fn selector(name: &[u8]) -> Meaning {
    let name = name.to_vec();
    Meaning::indexed(move |terms, call| {
        let [argument] = call.exactly()?;
        let sort = terms.sort(argument);
        let Some(&(position, field)) = datatype(sort, terms)?.selectors.get(&name[..]) else {
            reject!("{} has no selector `{}`", terms.show(sort), excerpt(&name));
        };
        let variant = sorts::variant(sort, position, terms)?;
        terms.apply(sorts::selector(variant, field, terms)?, &[argument])
    })
}

/// `(_ is NAME)`. The complaint stands before the reason, if the name does not fit.
pub(crate) fn tester(name: &[u8], complaint: String) -> Meaning {
    let name = name.to_vec();
    Meaning::indexed(move |terms, call| {
        let [argument] = call.exactly()?;
        let variant = named_variant(terms.sort(argument), &name, terms);
        terms.apply(Op::Tester(variant.map_err(|why| format!("{complaint}{why}"))?), &[argument])
    })
}

/// `is-NAME`, where that has no other meaning.
pub(crate) fn short_tester(whole: &[u8]) -> Option<Meaning> {
    let complaint = format!("`{}` is not declared, and is no tester: ", excerpt(whole));
    whole.strip_prefix(b"is-").map(|name| tester(name, complaint))
}

pub(super) fn named_variant(sort: Sort, name: &[u8], terms: &mut Terms) -> Result<Id<Variant>> {
    match datatype(sort, terms)?.positions.get(name) {
        Some(&position) => sorts::variant(sort, position, terms),
        _ => reject!("{} has no constructor `{}`", terms.show(sort), excerpt(name)),
    }
}

/// The instance of a datatype that a constructor makes of these arguments. They are checked later.
fn infer(id: Id<Datatype>, name: &[u8], arguments: &[Term], terms: &mut Terms) -> Result<Sort> {
    let datatype = &terms.declared.datatypes[id];
    let fields = &datatype.constructors[datatype.positions[name]].fields;
    let (wanted, found) = (fields.len(), arguments.len());
    ensure!(wanted == found, "`{}` takes {wanted} arguments, not {found}", excerpt(name));
    let pairs = fields.iter().zip(arguments).map(|(field, &it)| (field.sort, terms.sort(it)));
    // An Int yields to a Real for the same parameter.
    let yields =
        |&(field, sort): &(Sort, Sort)| sort == INT && matches!(terms.op(field), Op::Parameter(_));
    let mut parameters = vec![None; datatype.arity];
    for (field, sort) in pairs.clone().filter(|pair| !yields(pair)).chain(pairs.filter(yields)) {
        match_parameters(field, sort, &mut parameters, terms);
    }
    let Some(parameters) = parameters.into_iter().collect::<Option<Vec<Sort>>>() else {
        reject!("the arguments of `{}` do not tell its sort, so it needs `as`", excerpt(name));
    };
    terms.apply(Op::DatatypeSort(id), &parameters)
}

/// Gives each parameter of `field` that has no sort yet the one at its place in `sort`.
fn match_parameters(field: Sort, sort: Sort, parameters: &mut [Option<Sort>], terms: &Terms) {
    if let Op::Parameter(position) = terms.op(field) {
        parameters[position as usize].get_or_insert(sort);
    } else if terms.is_open(field) && terms.op(field) == terms.op(sort) {
        for (&field, &sort) in terms.arguments(field).iter().zip(terms.arguments(sort)) {
            match_parameters(field, sort, parameters, terms);
        }
    }
}

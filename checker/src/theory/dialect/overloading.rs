//! Names with several meanings, of which the sorts of a use choose one.

use crate::base::{Result, ensure, reject};
use crate::script::{Meaning, Parser, Use};
use crate::term::{Op, Sort, Term};

pub(crate) fn overload(parser: &mut Parser, earlier: Meaning, new: Meaning) -> Result<Meaning> {
    let mut all = if let Meaning::Overloaded(all) = earlier { all.to_vec() } else { vec![earlier] };
    let own = signature(&new, parser);
    parser.terms.budget.spend(all.len() * (32 + own.as_ref().map_or(0, |it| it.0.len())))?;
    let is_new = own.is_none() || all.iter().all(|other| signature(other, parser) != own);
    ensure!(is_new, "this name is declared already, with the same sorts");
    all.push(new);
    Ok(Meaning::Overloaded(all.into()))
}

/// Constructors and selectors have none.
fn signature<'a>(meaning: &Meaning, parser: &'a Parser) -> Option<(&'a [Sort], Sort)> {
    let (terms, defined) = (&parser.terms, &parser.script.definitions);
    let functions = &terms.declared.functions;
    match *meaning {
        Meaning::Constant(term) => Some((&[], terms.sort(term))),
        Meaning::Operator(Op::Apply(id)) => Some((&functions[id].domain, functions[id].range)),
        Meaning::Defined(id) => Some((&defined[id].domain, terms.sort(defined[id].body))),
        _ => None,
    }
}

/// The one term that a meaning makes of the arguments as they are; if there is none, with conversions.
pub(crate) fn choose(parser: &mut Parser, all: &[Meaning], (sort, base): Use) -> Result<Term> {
    let (arguments, mut fitting) = (parser.arguments.split_off(base), Vec::new());
    for meaning in all {
        parser.arguments.extend(&arguments);
        let term = parser.build(meaning.clone(), sort, base).ok();
        let converts = parser.arguments.split_off(base) != arguments;
        // A meaning that failed for want of budget might have fitted.
        parser.terms.budget.spend(64 + arguments.len())?;
        let term = term.filter(|&term| sort.is_none_or(|sort| parser.terms.sort(term) == sort));
        fitting.extend(term.map(|term| (converts, term)));
    }
    fitting.sort_unstable();
    fitting.dedup();
    match fitting[..] {
        [(_, term)] | [(false, term), (true, _), ..] => Ok(term),
        _ => reject!("{} meanings of this overloaded name fit here", fitting.len()),
    }
}

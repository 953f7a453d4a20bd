//! Schemas: the axioms and derived operators that are written as text, over terms of any sort and width.
//!
//! A text is a list of `(define (NAME PARAMETER ...) (let NAME EXPRESSION) ... EXPRESSION)`, with comments after
//! `//`. An expression is a term of SMT-LIB, except that an index is an argument: `(extract 7 0 a)`. Nothing is
//! converted, so building a term checks its sorts.
//!
//! A *whole* is an integer that is no term: a literal, a width, or what `+`, `-` and `pow2` make of wholes. Among
//! terms it becomes a numeral of the sort of the last of them, so the `0` of `(= a 0)` has the sort of `a`.

use super::bitvectors::{self, derived, sorts::width};
use super::{arithmetic, dialect, names};
use crate::base::error::{Result, ensure, reject};
use crate::script::Meaning;
use crate::term::{BOOL, Term, Terms};
use beleg_proof_format::BitVector;
use num_bigint::BigInt;
use rustc_hash::FxHashMap;
use std::sync::LazyLock;

const TEXTS: &[&str] = &[
    arithmetic::axioms::SCHEMAS,
    bitvectors::axioms::SCHEMAS,
    bitvectors::conversions::SCHEMAS,
    bitvectors::derived::SCHEMAS,
    dialect::operators::SCHEMAS,
];

/// A name or a literal, and the arguments that it is applied to.
struct Tree(&'static str, Vec<Tree>);

/// By name: the parameters, and then the body.
static DEFINITIONS: LazyLock<FxHashMap<&str, Vec<Tree>>> = LazyLock::new(|| {
    let lines = TEXTS.iter().flat_map(|text| text.lines()).flat_map(|it| it.split("//").next());
    let words = lines.flat_map(str::split_whitespace).flat_map(|it| it.split_inclusive(')'));
    let mut open = vec![Tree("", Vec::new())];
    for word in words {
        let name = word.trim_matches(['(', ')']);
        open.extend((!name.is_empty()).then_some(Tree(name, Vec::new())));
        let is_leaf = !name.is_empty() && !word.starts_with('(');
        for _ in 0..usize::from(is_leaf) + usize::from(word.ends_with(')')) {
            let (finished, parent) = (open.pop(), open.len() - 1);
            open[parent].1.extend(finished);
        }
    }
    open.remove(0).1.into_iter().map(|Tree(_, parts)| (parts[0].0, parts)).collect()
});

#[derive(Clone)]
enum Item {
    Term(Term),
    Whole(BigInt),
}

use Item::Whole;

/// The name and the count of the parameters, if a text defines it.
pub(super) fn find(name: &[u8]) -> Option<(&'static str, usize)> {
    let Tree(name, parameters) = &DEFINITIONS.get(str::from_utf8(name).ok()?)?[0];
    Some((name, parameters.len()))
}

/// For an operator that a problem can write.
pub(super) fn meaning(name: &'static str) -> Meaning {
    Meaning::indexed(move |terms, call| instantiate(name, call.arguments, terms))
}

/// The term that a schema makes of these arguments.
pub(super) fn instantiate(name: &str, arguments: &[Term], terms: &mut Terms) -> Result<Term> {
    let items = arguments.iter().copied().map(Item::Term).collect();
    apply(name, items, terms).and_then(|item| as_terms(&[item], terms)).map(|only| only[0])
}

fn evaluate(tree: &Tree, locals: &[(&str, Item)], terms: &mut Terms) -> Result<Item> {
    let Tree(name, arguments) = tree;
    if !arguments.is_empty() {
        let items = arguments.iter().map(|argument| evaluate(argument, locals, terms));
        return apply(name, items.collect::<Result<_>>()?, terms);
    }
    let local = locals.iter().rfind(|local| local.0 == *name).map(|local| local.1.clone());
    local.or_else(|| name.parse().ok().map(Whole)).ok_or_else(|| format!("`{name}` is not bound"))
}

fn apply(name: &str, items: Vec<Item>, terms: &mut Terms) -> Result<Item> {
    let count = items.len();
    let miscount = || format!("{name} does not take {count} terms");
    if let Some([Tree(_, parameters), steps @ .., body]) = DEFINITIONS.get(name).map(Vec::as_slice)
    {
        ensure!(parameters.len() == count, "{}", miscount());
        let mut locals = Vec::from_iter(parameters.iter().map(|it| it.0).zip(items));
        for Tree(_, binding) in steps {
            locals.push((binding[0].0, evaluate(&binding[1], &locals, terms)?));
        }
        return evaluate(body, &locals, terms);
    }
    let index = |whole: &BigInt| u32::try_from(whole).map_err(|_| format!("{whole} is no index"));
    Ok(Item::Term(match (name, &items[..]) {
        ("+", [Whole(a), Whole(b)]) => return Ok(Whole(a + b)),
        ("-", [Whole(a), Whole(b)]) => return Ok(Whole(a - b)),
        ("pow2", [Whole(exponent)]) => return Ok(Whole(BigInt::from(1) << index(exponent)?)),
        ("width", &[Item::Term(a)]) => return Ok(Whole(width(a, terms).into())),
        ("word", [Whole(value), Whole(width)]) => {
            bitvectors::sorts::numeral(terms, value.clone(), index(width)?)?
        }
        ("bit", &[Whole(ref position), Item::Term(a)]) => terms
            .apply(BitVector::Bit(bitvectors::sorts::position(index(position)?)?).into(), &[a])?,
        ("zero_extend" | "sign_extend", &[Whole(ref count), Item::Term(a)]) => {
            derived::extend(terms, a, index(count)?, name == "sign_extend")?
        }
        ("not", &[Item::Term(a)]) if terms.sort(a) == BOOL => !a,
        ("or", _) => as_terms(&items, terms).and_then(|disjuncts| terms.or(&disjuncts))?,
        _ => {
            let op = names::operator(name).ok_or_else(miscount)?;
            as_terms(&items, terms).and_then(|arguments| terms.apply(op, &arguments))?
        }
    }))
}

fn as_terms(items: &[Item], terms: &mut Terms) -> Result<Vec<Term>> {
    let as_term = |item: &Item| if let Item::Term(term) = *item { Some(term) } else { None };
    let last = items.iter().rev().find_map(as_term).unwrap_or(Term::TRUE);
    let convert = |item: &Item| match (item, terms.sort(last)) {
        (Item::Term(term), _) => Ok(*term),
        (Whole(value), sort) if arithmetic::sorts::is_numeric(sort) => {
            terms.numeral(value.clone().into(), sort)
        }
        (Whole(value), _) if width(last, terms) > 0 => {
            bitvectors::sorts::numeral(terms, value.clone(), width(last, terms))
        }
        _ => reject!("{} is neither a number nor a bit-vector", terms.show(last)),
    };
    items.iter().map(convert).collect()
}

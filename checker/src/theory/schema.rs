//! Schemas: the axioms and derived operators that are written as text, over terms of any sort and width.
//!
//! A text is a list of `(define (NAME PARAMETER ...) STEP ... EXPRESSION)`, with comments after `//`. The step
//! `(let NAME EXPRESSION)` gives a name a value, and `(for NAME COUNT STEP ...)` takes its steps for each number
//! below the count, the greatest first. An expression is a term of SMT-LIB, except that an index is an argument:
//! `(extract 7 0 a)`. Nothing is converted, so building a term checks its sorts.
//!
//! A *whole* is an integer that is no term: a literal, a width, or what [`calculate`] makes of wholes. Among
//! terms it becomes a numeral of the sort of the last of them, so the `0` of `(= a 0)` has the sort of `a`.

use super::bitvectors::sorts::{numeral, position, width};
use super::bitvectors::{self, derived};
use super::{arithmetic, arrays, dialect, floats, names};
use crate::base::{Result, reject};
use crate::script::Meaning;
use crate::term::{BOOL, Op, Term, Terms};
use beleg_proof_format::BitVector::Bit;
use num_bigint::BigInt;
use num_traits::Signed;
use rustc_hash::FxHashMap;
use std::sync::LazyLock;

pub const TEXTS: &[&str] = &[
    arithmetic::axioms::SCHEMAS,
    arrays::axioms::SCHEMAS,
    bitvectors::axioms::SCHEMAS,
    bitvectors::conversions::SCHEMAS,
    bitvectors::derived::SCHEMAS,
    dialect::operators::SCHEMAS,
    floats::definitions::SCHEMAS,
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

type Locals = FxHashMap<&'static str, Item>;

fn take_steps(steps: &[Tree], locals: &mut Locals, terms: &mut Terms) -> Result {
    for Tree(keyword, parts) in steps {
        match (*keyword, evaluate(&parts[1], locals, terms)?) {
            ("for", Whole(count)) => (0..index(&count)?).rev().try_for_each(|number| {
                locals.insert(parts[0].0, Whole(number.into()));
                take_steps(&parts[2..], locals, terms)
            })?,
            (_, value) => _ = locals.insert(parts[0].0, value),
        }
    }
    Ok(())
}

fn evaluate(Tree(name, arguments): &Tree, locals: &Locals, terms: &mut Terms) -> Result<Item> {
    match (locals.get(name), &arguments[..]) {
        (Some(local), []) => Ok(local.clone()),
        (None, []) if *name == "false" => Ok(Item::Term(Term::FALSE)),
        (None, []) => name.parse().map(Whole).map_err(|_| format!("`{name}` is not bound")),
        _ => {
            let items = arguments.iter().map(|argument| evaluate(argument, locals, terms));
            apply(name, items.collect::<Result<_>>()?, terms)
        }
    }
}

fn apply(name: &str, items: Vec<Item>, terms: &mut Terms) -> Result<Item> {
    terms.budget.spend(8)?;
    match DEFINITIONS.get(name).map(Vec::as_slice) {
        Some([Tree(_, parameters), steps @ .., body]) if parameters.len() == items.len() => {
            let mut locals = parameters.iter().map(|it| it.0).zip(items).collect();
            take_steps(steps, &mut locals, terms).and_then(|()| evaluate(body, &locals, terms))
        }
        _ => match calculate(name, &items, terms)? {
            Some(whole) => Ok(Whole(whole)),
            None => build(name, &items, terms).map(Item::Term),
        },
    }
}

/// The operators that give a whole. `length` counts the bits of its magnitude.
fn calculate(name: &str, items: &[Item], terms: &Terms) -> Result<Option<BigInt>> {
    let fraction = |real: Term| -> Result<(BigInt, BigInt)> {
        let value = terms.as_numeral(real).ok_or("only a numeral is converted by definition")?;
        terms.budget.spend(value.cost()?).map(|()| value.fraction())
    };
    Ok(Some(match (name, items) {
        ("+", [Whole(a), Whole(b)]) => a + b,
        ("+", [Whole(a), Whole(b), Whole(c)]) => a + b + c,
        ("-", [Whole(a), Whole(b)]) => a - b,
        ("*", [Whole(a), Whole(b)]) => a * b,
        ("div", [Whole(a), Whole(b)]) => a / b,
        ("max", [Whole(a), Whole(b)]) => a.max(b).clone(),
        ("pow2", [Whole(exponent)]) => BigInt::from(1) << index(exponent)?,
        ("length", [Whole(a)]) => a.bits().into(),
        ("numerator", &[Item::Term(real)]) => fraction(real)?.0.abs(),
        ("denominator", &[Item::Term(real)]) => fraction(real)?.1,
        ("width" | "precision", &[Item::Term(a)]) => match (name, terms.op(terms.sort(a))) {
            ("precision", Op::FloatSort(_, precision)) => precision.into(),
            _ => (width(a, terms) + floats::sorts::width(terms.sort(a), terms)).into(),
        },
        _ => return Ok(None),
    }))
}

fn build(name: &str, items: &[Item], terms: &mut Terms) -> Result<Term> {
    match (name, items) {
        ("word", [Whole(value), Whole(width)]) => numeral(terms, value.clone(), index(width)?),
        ("bit", &[Whole(ref at), Item::Term(a)]) => {
            terms.apply(Bit(position(index(at)?)?).into(), &[a])
        }
        ("extract", &[Whole(ref high), Whole(ref low), Item::Term(a)]) => {
            derived::extract(terms, a, index(high)?, index(low)?)
        }
        ("zero_extend" | "sign_extend", &[Whole(ref count), Item::Term(a)]) => {
            derived::extend(terms, a, index(count)?, name == "sign_extend")
        }
        ("bits", &[Item::Term(a)]) => floats::operators::bits(a, terms),
        ("unspecified", &[Item::Term(a)]) => floats::operators::unspecified(a, terms),
        ("not", &[Item::Term(a)]) if terms.sort(a) == BOOL => Ok(!a),
        ("or", _) => as_terms(items, terms).and_then(|disjuncts| terms.or(&disjuncts)),
        _ => match names::operator(name) {
            Some(op) => as_terms(items, terms).and_then(|arguments| terms.apply(op, &arguments)),
            None => reject!("{name} does not take {} terms", items.len()),
        },
    }
}

/// The bound keeps a power of two within memory.
fn index(whole: &BigInt) -> Result<u32> {
    let index = u32::try_from(whole).ok().filter(|&it| it <= 1 << 20);
    index.ok_or_else(|| "an index is out of range".into())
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
            numeral(terms, value.clone(), width(last, terms))
        }
        _ => reject!("{} is neither a number nor a bit-vector", terms.show(last)),
    };
    items.iter().map(convert).collect()
}

//! The names and literals of the theory of words.

use super::derived::{extend, repeat, rotate};
use super::sorts::{self, checked_width, width};
use crate::base::{DIGIT_LIMIT, Result, ensure};
use crate::script::{Call, Meaning, Parser, nest_left};
use crate::term::{Sort, Term, Terms};
use crate::theory::schema;
use beleg_proof_format::BitVector::{self, *};
use num_bigint::BigInt;

/// The names with a `_` are z3's.
pub(crate) fn function(name: &[u8]) -> Option<Meaning> {
    match BitVector::NAMED.iter().find(|it| it.0.as_bytes() == name) {
        Some(&(_, op)) => Some(basic(op)),
        None if name.contains(&b'_') => None,
        None => derived(name),
    }
}

/// A derived operator, by its schema.
pub(crate) fn derived(name: &[u8]) -> Option<Meaning> {
    let (name, count) = name.starts_with(b"bv").then(|| schema::find(name))??;
    Some(Meaning::indexed(move |terms, call| {
        demand_words(terms, &call, count)?;
        schema::instantiate(name, call.arguments, terms)
    }))
}

/// Those that take more than two arguments nest to the left.
fn basic(op: BitVector) -> Meaning {
    let apply = move |terms: &mut Terms, a, b| terms.apply(op.into(), &[a, b]);
    let nests = matches!(op, And | Or | Xor | Add | Subtract | Multiply);
    let nested = Meaning::indexed(move |terms, call| nest_left(terms, call, apply));
    if nests { nested } else { Meaning::Operator(op.into()) }
}

pub(crate) fn indexed_function(parser: &mut Parser, name: &[u8]) -> Result<Option<Meaning>> {
    let build: fn(&mut Terms, Term, u32) -> Result<Term> = match name {
        b"extract" => {
            let (high, low) = (parser.index()?, parser.index()?);
            return Ok(Some(Meaning::Operator(BitVector::Extract(high, low).into())));
        }
        b"repeat" => repeat,
        b"zero_extend" => |terms, a, count| extend(terms, a, count, false),
        b"sign_extend" => |terms, a, count| extend(terms, a, count, true),
        b"rotate_left" => |terms, a, count| rotate(terms, a, count, true),
        b"rotate_right" => |terms, a, count| rotate(terms, a, count, false),
        _ => return Ok(None),
    };
    let index = parser.index()?;
    Ok(Some(Meaning::indexed(move |terms, call| {
        demand_words(terms, &call, 1).and_then(|()| build(terms, call.arguments[0], index))
    })))
}

/// `(_ bvN WIDTH)`, given what follows `bv`.
pub(crate) fn indexed_constant(parser: &mut Parser, digits: &[u8]) -> Result<Meaning> {
    ensure!(digits.len() <= DIGIT_LIMIT, "a numeral has more than {DIGIT_LIMIT} digits");
    let Some(value) = parse(digits, 10) else {
        return parser.lexer.unexpected("a bit-vector numeral");
    };
    let width = parser.index()?;
    sorts::numeral(parser.terms, value, width).map(Meaning::Constant)
}

/// `(_ BitVec WIDTH)`
pub(crate) fn indexed_sort(parser: &mut Parser) -> Result<Sort> {
    parser.index().and_then(|width| sorts::sort(parser.terms, width))
}

/// A literal that starts with `#b` or `#x`.
pub(crate) fn literal(parser: &mut Parser) -> Result<Term> {
    let (prefix, digits) = parser.lexer.text().split_at(2);
    let (radix, bits_per_digit) = if prefix == b"#b" { (2, 1) } else { (16, 4) };
    let width = checked_width(bits_per_digit * digits.len() as u64)?;
    let value = parse(digits, radix).ok_or("this is not a bit-vector literal")?;
    sorts::numeral(parser.terms, value, width)
}

/// The parser of big numbers alone would also take a sign and underscores.
fn parse(digits: &[u8], radix: u32) -> Option<BigInt> {
    BigInt::parse_bytes(digits, radix).filter(|_| digits.iter().all(u8::is_ascii_hexdigit))
}

fn demand_words(terms: &Terms, call: &Call, count: usize) -> Result {
    let first = call.arguments.first().copied().unwrap_or(Term::TRUE);
    let are_alike =
        width(first, terms) > 0 && terms.all_have_sort(call.arguments, terms.sort(first));
    let fit = are_alike && call.arguments.len() == count;
    ensure!(fit, "this operator takes {count} bit-vectors of one width");
    Ok(())
}

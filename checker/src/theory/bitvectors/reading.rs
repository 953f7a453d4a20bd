//! The names and literals of the theory of words.

use super::derived::Words;
use super::sorts::{self, checked_width, width};
use crate::base::error::{Result, ensure};
use crate::base::number::DIGIT_LIMIT;
use crate::script::{Call, Meaning, Parser, nest_left};
use crate::term::{Sort, Term, Terms};
use beleg_proof_format::BitVector::{self, *};
use num_bigint::BigInt;

type Binary = fn(&mut Words, [Term; 2]) -> Result<Term>;

pub(crate) fn function(name: &[u8]) -> Option<Meaning> {
    if !name.starts_with(b"bv") && name != b"concat" {
        return None;
    }
    let build: Binary = match name {
        b"bvneg" => return Some(Meaning::Builtin(|t, c| derived(t, c, |w, [a]| w.negate(a)))),
        b"bvnego" => return Some(Meaning::Builtin(|t, c| derived(t, c, |w, [a]| w.nego(a)))),
        b"bvnand" => |words, [a, b]| words.inverted(And, a, b),
        b"bvnor" => |words, [a, b]| words.inverted(Or, a, b),
        b"bvxnor" => |words, [a, b]| words.inverted(Xor, a, b),
        b"bvcomp" => |words, [a, b]| words.compare(a, b),
        b"bvuge" => |words, [a, b]| words.basic(LessEqual, b, a),
        b"bvult" | b"bvusubo" => |words, [a, b]| words.below(a, b),
        b"bvugt" => |words, [a, b]| words.below(b, a),
        b"bvsge" => |words, [a, b]| words.basic(SignedLessEqual, b, a),
        b"bvslt" => |words, [a, b]| Ok(!words.basic(SignedLessEqual, b, a)?),
        b"bvsgt" => |words, [a, b]| Ok(!words.basic(SignedLessEqual, a, b)?),
        b"bvsdiv" => |words, [a, b]| words.signed_divide(a, b),
        b"bvsrem" => |words, [a, b]| words.signed_remainder(a, b),
        b"bvsmod" => |words, [a, b]| words.signed_modulo(a, b),
        b"bvuaddo" => |words, [a, b]| words.uaddo(a, b),
        b"bvsaddo" => |words, [a, b]| words.signed_overflow(Add, a, b),
        b"bvssubo" => |words, [a, b]| words.signed_overflow(Subtract, a, b),
        b"bvumulo" => |words, [a, b]| words.mulo(a, b, false),
        b"bvsmulo" => |words, [a, b]| words.mulo(a, b, true),
        b"bvsdivo" => |words, [a, b]| words.sdivo(a, b),
        _ => return Some(basic(BitVector::NAMED.iter().find(|it| it.0.as_bytes() == name)?.1)),
    };
    Some(Meaning::indexed(move |terms, call| derived(terms, call, build)))
}

/// Those that take more than two arguments nest to the left.
fn basic(op: BitVector) -> Meaning {
    let apply = move |terms: &mut Terms, a, b| terms.apply(op.into(), &[a, b]);
    let nests = matches!(op, And | Or | Xor | Add | Subtract | Multiply);
    let nested = Meaning::indexed(move |terms, call| nest_left(terms, call, apply));
    if nests { nested } else { Meaning::Operator(op.into()) }
}

/// z3's tests that a product is not too great, or not too small.
pub(crate) fn product_in_range(name: &[u8]) -> Option<Meaning> {
    let build: Binary = match name {
        b"bvumul_noovfl" => |words, [a, b]| words.mulo(a, b, false),
        b"bvsmul_noovfl" => |words, [a, b]| words.smulo_towards(true, a, b),
        b"bvsmul_noudfl" => |words, [a, b]| words.smulo_towards(false, a, b),
        _ => return None,
    };
    Some(Meaning::indexed(move |terms, call| Ok(!derived(terms, call, build)?)))
}

pub(crate) fn indexed_function(parser: &mut Parser, name: &[u8]) -> Result<Option<Meaning>> {
    let build: fn(&mut Words, Term, u32) -> Result<Term> = match name {
        b"extract" => {
            let (high, low) = (parser.index()?, parser.index()?);
            return Ok(Some(Meaning::Operator(BitVector::Extract(high, low).into())));
        }
        b"repeat" => |words, a, count| words.repeat(a, count),
        b"zero_extend" => |words, a, count| words.extend(a, count, false),
        b"sign_extend" => |words, a, count| words.extend(a, count, true),
        b"rotate_left" => |words, a, by| words.rotate_right(a, words.width - by % words.width),
        b"rotate_right" => |words, a, by| words.rotate_right(a, by),
        _ => return Ok(None),
    };
    let index = parser.index()?;
    Ok(Some(Meaning::indexed(move |terms, call| {
        derived(terms, call, |words, [a]| build(words, a, index))
    })))
}

/// `(_ bvN WIDTH)`, given what follows `bv`.
pub(crate) fn indexed_constant(parser: &mut Parser, digits: &[u8]) -> Result<Term> {
    ensure!(digits.len() <= DIGIT_LIMIT, "a numeral has more than {DIGIT_LIMIT} digits");
    let Some(value) = parse(digits, 10) else {
        return parser.lexer.unexpected("a bit-vector numeral");
    };
    let width = parser.index()?;
    sorts::numeral(parser.terms, value, width)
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

/// A derived operator, which takes `COUNT` words of one width.
fn derived<const COUNT: usize>(
    terms: &mut Terms,
    call: Call,
    build: impl Fn(&mut Words, [Term; COUNT]) -> Result<Term>,
) -> Result<Term> {
    let first = call.arguments.first().copied().unwrap_or(Term::TRUE);
    let width = width(first, terms);
    let fit = width > 0 && terms.have_sorts(call.arguments, &[terms.sort(first); COUNT]);
    ensure!(fit, "this operator takes {COUNT} bit-vectors of one width");
    build(&mut Words { terms, width }, call.exactly()?)
}

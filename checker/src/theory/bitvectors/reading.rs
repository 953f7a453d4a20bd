//! The names and literals of the theory of words.

use super::derived::Words;
use super::sorts::{self, checked_width, width};
use crate::base::error::{Result, ensure};
use crate::base::number::DIGIT_LIMIT;
use crate::script::{Call, Meaning, Parser, nest_left};
use crate::term::{Sort, Term, Terms};
use beleg_proof_format::BitVector;
use num_bigint::BigInt;

pub(crate) fn function(name: &[u8]) -> Option<Meaning> {
    use BitVector::*;
    use Meaning::Builtin;
    if !name.starts_with(b"bv") && name != b"concat" {
        return None;
    }
    // `t` is the table, and `c` the call.
    Some(match name {
        b"bvand" => Builtin(|t, c| nested(t, c, And)),
        b"bvor" => Builtin(|t, c| nested(t, c, Or)),
        b"bvxor" => Builtin(|t, c| nested(t, c, Xor)),
        b"bvadd" => Builtin(|t, c| nested(t, c, Add)),
        b"bvsub" => Builtin(|t, c| nested(t, c, Subtract)),
        b"bvmul" => Builtin(|t, c| nested(t, c, Multiply)),
        b"bvneg" => Builtin(|t, c| derived(t, c, |words, [a]| words.negate(a))),
        b"bvnand" => Builtin(|t, c| derived(t, c, |words, [a, b]| words.inverted(And, a, b))),
        b"bvnor" => Builtin(|t, c| derived(t, c, |words, [a, b]| words.inverted(Or, a, b))),
        b"bvxnor" => Builtin(|t, c| derived(t, c, |words, [a, b]| words.inverted(Xor, a, b))),
        b"bvcomp" => Builtin(|t, c| derived(t, c, |words, [a, b]| words.compare(a, b))),
        b"bvuge" => Builtin(|t, c| derived(t, c, |words, [a, b]| words.basic(LessEqual, b, a))),
        b"bvult" => Builtin(|t, c| derived(t, c, |words, [a, b]| words.below(a, b))),
        b"bvugt" => Builtin(|t, c| derived(t, c, |words, [a, b]| words.below(b, a))),
        b"bvsge" => {
            Builtin(|t, c| derived(t, c, |words, [a, b]| words.basic(SignedLessEqual, b, a)))
        }
        b"bvslt" => Builtin(|t, c| derived(t, c, |words, [a, b]| words.signed_below(a, b))),
        b"bvsgt" => Builtin(|t, c| derived(t, c, |words, [a, b]| words.signed_below(b, a))),
        b"bvsdiv" => Builtin(|t, c| derived(t, c, |words, [a, b]| words.signed_divide(a, b))),
        b"bvsrem" => Builtin(|t, c| derived(t, c, |words, [a, b]| words.signed_remainder(a, b))),
        b"bvsmod" => Builtin(|t, c| derived(t, c, |words, [a, b]| words.signed_modulo(a, b))),
        b"bvnego" => Builtin(|t, c| derived(t, c, |words, [a]| words.nego(a))),
        b"bvuaddo" => Builtin(|t, c| derived(t, c, |words, [a, b]| words.uaddo(a, b))),
        b"bvsaddo" => Builtin(|t, c| derived(t, c, |words, [a, b]| words.saddo(a, b))),
        b"bvusubo" => Builtin(|t, c| derived(t, c, |words, [a, b]| words.below(a, b))),
        b"bvssubo" => Builtin(|t, c| derived(t, c, |words, [a, b]| words.ssubo(a, b))),
        b"bvumulo" => {
            Builtin(|t, c| derived(t, c, |words, [a, b]| words.mulo(a, b, Words::zero_extend)))
        }
        b"bvsmulo" => {
            Builtin(|t, c| derived(t, c, |words, [a, b]| words.mulo(a, b, Words::sign_extend)))
        }
        b"bvsdivo" => Builtin(|t, c| derived(t, c, |words, [a, b]| words.sdivo(a, b))),
        _ => {
            let &(_, basic) = BitVector::NAMED.iter().find(|named| named.0.as_bytes() == name)?;
            Meaning::Operator(basic.into())
        }
    })
}

pub(crate) fn indexed_function(parser: &mut Parser, name: &[u8]) -> Result<Option<Meaning>> {
    let build: fn(&mut Words, Term, u32) -> Result<Term> = match name {
        b"extract" => {
            let (high, low) = (parser.index()?, parser.index()?);
            return Ok(Some(Meaning::Operator(BitVector::Extract(high, low).into())));
        }
        b"repeat" => |words, a, count| words.repeat(a, count),
        b"zero_extend" => |words, a, count| words.zero_extend(a, count),
        b"sign_extend" => |words, a, count| words.sign_extend(a, count),
        b"rotate_left" => |words, a, count| words.rotate_left(a, count),
        b"rotate_right" => |words, a, count| words.rotate_right(a, count),
        _ => return Ok(None),
    };
    let index = parser.index()?;
    Ok(Some(Meaning::indexed(move |terms, call| {
        derived(terms, call, |words, [a]| build(words, a, index))
    })))
}

/// `(_ bvN WIDTH)`
pub(crate) fn indexed_constant(parser: &mut Parser, name: &[u8]) -> Result<Option<Term>> {
    let Some(digits) = name.strip_prefix(b"bv") else { return Ok(None) };
    ensure!(digits.len() <= DIGIT_LIMIT, "a numeral has more than {DIGIT_LIMIT} digits");
    let Some(value) = parse(digits, 10) else {
        return parser.lexer.unexpected("a bit-vector numeral");
    };
    let width = parser.index()?;
    sorts::numeral(parser.terms, value, width).map(Some)
}

/// `(_ BitVec WIDTH)`
pub(crate) fn indexed_sort(parser: &mut Parser, name: &[u8]) -> Result<Option<Sort>> {
    if name != b"BitVec" {
        return Ok(None);
    }
    let width = parser.index()?;
    sorts::sort(parser.terms, width).map(Some)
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

fn nested(terms: &mut Terms, call: Call, op: BitVector) -> Result<Term> {
    nest_left(terms, call, |terms, a, b| terms.apply(op.into(), &[a, b]))
}

/// A derived operator, which takes `COUNT` words of one width.
fn derived<const COUNT: usize>(
    terms: &mut Terms,
    call: Call,
    build: impl Fn(&mut Words, [Term; COUNT]) -> Result<Term>,
) -> Result<Term> {
    let first = call.arguments.first().copied().unwrap_or(Term::TRUE);
    let width = width(first, terms);
    let are_alike = width > 0 && terms.all_have_sort(call.arguments, terms.sort(first));
    ensure!(
        are_alike && call.arguments.len() == COUNT,
        "this operator takes {COUNT} bit-vectors of one width"
    );
    build(&mut Words { terms, width }, call.exactly()?)
}

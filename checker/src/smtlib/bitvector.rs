//! The derived operators on bit-vectors, as abbreviations over the basic ones.

use crate::error::{Result, ensure, reject};
use crate::terms::{Op, Term, Terms};
use beleg_proof_format::BitVector::{self, *};
use beleg_proof_format::WIDTH_LIMIT;
use num_bigint::BigInt;

/// The names that [`build`] knows, beside those of the basic operators.
pub(super) const DERIVED: &str = "bvneg bvnand bvnor bvxnor bvcomp bvult bvugt bvuge bvslt bvsgt \
    bvsge bvsdiv bvsrem bvsmod bvnego bvuaddo bvsaddo bvusubo bvssubo bvumulo bvsmulo bvsdivo";
pub(super) const INDEXED: [&str; 5] =
    ["repeat", "zero_extend", "sign_extend", "rotate_left", "rotate_right"];

/// Builds a term from an s-expression. A string is a name that [`build`] knows.
macro_rules! term {
    ($terms:ident, $variable:ident) => { $variable };
    ($terms:ident, {$value:expr}) => { $value };
    ($terms:ident, (not $argument:tt)) => { !term!($terms, $argument) };
    ($terms:ident, ($name:literal $($argument:tt)+)) => {{
        let arguments = [$(term!($terms, $argument)),+];
        build($terms, $name, &arguments)?
    }};
    ($terms:ident, ($op:ident $($argument:tt)+)) => {{
        let arguments = [$(term!($terms, $argument)),+];
        $terms.apply($op.into(), &arguments)?
    }};
}

const EQUAL: Op = Op::Equal;
const ITE: Op = Op::Ite;
const AND: Op = Op::And;

/// A basic operator. Those that SMT-LIB lets associate to the left take any number of arguments.
pub(super) fn basic(terms: &mut Terms, op: BitVector, arguments: &[Term]) -> Result<Term> {
    match (op, arguments) {
        (And | Or | Xor | Add | Subtract | Multiply, [first, rest @ ..]) if !rest.is_empty() => {
            rest.iter().try_fold(*first, |a, &b| terms.apply(op.into(), &[a, b]))
        }
        _ => terms.apply(op.into(), arguments),
    }
}

pub(super) fn build(terms: &mut Terms, name: &str, arguments: &[Term]) -> Result<Term> {
    let width = arguments.first().map_or(0, |&first| terms.width(first));
    let fits = width > 0 && arguments.iter().all(|&each| terms.width(each) == width);
    ensure!(fits, "`{name}` takes bit-vectors of one width");
    let least = || BigInt::from(1) << (width - 1);
    Ok(match (name, arguments) {
        ("sign", &[a]) => terms.apply(BitVector::Bit((width - 1) as u16).into(), &[a])?,
        ("same-sign", &[a, b]) => term!(terms, (EQUAL ("sign" a) ("sign" b))),
        ("abs", &[a]) => term!(terms, (ITE ("sign" a) ("bvneg" a) a)),
        ("bvneg", &[a]) => term!(terms, (Subtract {terms.word(0, width)?} a)),
        ("bvnand", &[a, b]) => term!(terms, (Not (And a b))),
        ("bvnor", &[a, b]) => term!(terms, (Not (Or a b))),
        ("bvxnor", &[a, b]) => term!(terms, (Not (Xor a b))),
        ("bvcomp", &[a, b]) => {
            term!(terms, (ITE (EQUAL a b) {terms.word(1, 1)?} {terms.word(0, 1)?}))
        }
        ("bvult" | "bvusubo", &[a, b]) => term!(terms, (not (LessEqual b a))),
        ("bvugt", &[a, b]) => term!(terms, (not (LessEqual a b))),
        ("bvuge", &[a, b]) => term!(terms, (LessEqual b a)),
        ("bvslt", &[a, b]) => term!(terms, (not (SignedLessEqual b a))),
        ("bvsgt", &[a, b]) => term!(terms, (not (SignedLessEqual a b))),
        ("bvsge", &[a, b]) => term!(terms, (SignedLessEqual b a)),
        ("bvsdiv", &[a, b]) => {
            let quotient = term!(terms, (Divide ("abs" a) ("abs" b)));
            term!(terms, (ITE ("same-sign" a b) quotient ("bvneg" quotient)))
        }
        ("bvsrem", &[a, b]) => {
            let rest = term!(terms, (Remainder ("abs" a) ("abs" b)));
            term!(terms, (ITE ("sign" a) ("bvneg" rest) rest))
        }
        ("bvsmod", &[a, b]) => {
            let (rest, zero) = (term!(terms, ("bvsrem" a b)), terms.word(0, width)?);
            term!(terms, (ITE (AND (not (EQUAL rest zero)) (not ("same-sign" a b))) (Add rest b) rest))
        }
        ("bvnego", &[a]) => term!(terms, (EQUAL a {terms.word(least(), width)?})),
        ("bvuaddo", &[a, b]) => term!(terms, ("bvult" (Add a b) a)),
        ("bvsaddo", &[a, b]) => {
            term!(terms, (AND ("same-sign" a b) (not ("same-sign" a (Add a b)))))
        }
        ("bvssubo", &[a, b]) => {
            term!(terms, (AND (not ("same-sign" a b)) (not ("same-sign" a (Subtract a b)))))
        }
        ("bvsdivo", &[a, b]) => term!(terms, (AND ("bvnego" a) (EQUAL b {terms.word(-1, width)?}))),
        ("bvumulo" | "bvsmulo", &[a, b]) => {
            let extension = if name == "bvumulo" { "zero_extend" } else { "sign_extend" };
            let words = [a, b, term!(terms, (Multiply a b))];
            let [a, b, product] = words.map(|word| indexed(terms, extension, width, &[word]));
            term!(terms, (not (EQUAL (Multiply {a?} {b?}) {product?})))
        }
        _ => reject!("`{name}` cannot take {} arguments", arguments.len()),
    })
}

/// One of [`INDEXED`].
pub(super) fn indexed(
    terms: &mut Terms,
    name: &str,
    index: u32,
    arguments: &[Term],
) -> Result<Term> {
    let (&[a], Some(width @ 1..)) = (arguments, arguments.first().map(|&a| terms.width(a))) else {
        reject!("`{name}` takes one bit-vector");
    };
    let mut extract =
        |high: u32, low: u32| terms.apply(BitVector::Extract(high as u16, low as u16).into(), &[a]);
    let low = if name == "rotate_left" { (width - index % width) % width } else { index % width };
    let parts = match name {
        "rotate_left" | "rotate_right" if low == 0 => return Ok(a),
        "rotate_left" | "rotate_right" => vec![extract(low - 1, 0)?, extract(width - 1, low)?],
        _ if index > WIDTH_LIMIT => reject!("a bit-vector has at most {WIDTH_LIMIT} bits"),
        "repeat" => vec![a; index as usize],
        _ if index == 0 => return Ok(a),
        "zero_extend" => vec![terms.word(0, index)?, a],
        _ => [vec![extract(width - 1, width - 1)?; index as usize], vec![a]].concat(),
    };
    terms.apply(BitVector::Concat.into(), &parts)
}

/// A literal that starts with `#b` or `#x`.
pub(super) fn literal(terms: &mut Terms, text: &[u8]) -> Result<Term> {
    let (digits, bits) = (&text[2..], if text[1] == b'b' { 1 } else { 4 });
    terms.bit_vector_sort(bits * digits.len() as u64)?;
    let value =
        BigInt::parse_bytes(digits, 1 << bits).filter(|_| digits.iter().all(u8::is_ascii_hexdigit));
    terms.word(value.ok_or("this is not a bit-vector literal")?, bits as u32 * digits.len() as u32)
}

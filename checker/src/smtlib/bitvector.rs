//! The derived operators on bit-vectors, as abbreviations over the basic ones.

use super::builtins::{self, Builtin};
use super::lexer::{Lexer, Token};
use super::names::Meaning;
use crate::error::{Result, ensure, reject};
use crate::terms::{Term, Terms};
use beleg_proof_format::{BitVector, BitVector::*, WIDTH_LIMIT};
use num_bigint::BigInt;

/// Each operator with what it stands for, over its arguments `a` and `b`. One that mentions no `b` is
/// unary. A problem can write only the names that start with `bv`.
const ABBREVIATIONS: [(&str, &str); 24] = [
    ("agree", "(= (sign a) (sign b))"),
    ("abs", "(ite (sign a) (bvneg a) a)"),
    ("bvneg", "(bvsub zero a)"),
    ("bvnand", "(bvnot (bvand a b))"),
    ("bvnor", "(bvnot (bvor a b))"),
    ("bvxnor", "(bvnot (bvxor a b))"),
    ("bvcomp", "(ite (= a b) #b1 #b0)"),
    ("bvuge", "(bvule b a)"),
    ("bvult", "(not (bvule b a))"),
    ("bvugt", "(not (bvule a b))"),
    ("bvsge", "(bvsle b a)"),
    ("bvslt", "(not (bvsle b a))"),
    ("bvsgt", "(not (bvsle a b))"),
    ("bvsdiv", "(ite (agree a b) (bvudiv (abs a) (abs b)) (bvneg (bvudiv (abs a) (abs b))))"),
    ("bvsrem", "(ite (sign a) (bvneg (bvurem (abs a) (abs b))) (bvurem (abs a) (abs b)))"),
    ("bvsmod", "(ite (or (= (bvsrem a b) zero) (agree a b)) (bvsrem a b) (bvadd (bvsrem a b) b))"),
    ("bvnego", "(= a least)"),
    ("bvuaddo", "(bvult (bvadd a b) a)"),
    ("bvsaddo", "(and (agree a b) (not (agree a (bvadd a b))))"),
    ("bvusubo", "(bvult a b)"),
    ("bvssubo", "(and (not (agree a b)) (not (agree a (bvsub a b))))"),
    ("bvumulo", "(not (= (bvmul (zext a) (zext b)) (zext (bvmul a b))))"),
    ("bvsmulo", "(not (= (bvmul (sext a) (sext b)) (sext (bvmul a b))))"),
    ("bvsdivo", "(and (bvnego a) (= b (bvnot zero)))"),
];
pub(super) const INDEXED: [&str; 5] =
    ["repeat", "zero_extend", "sign_extend", "rotate_left", "rotate_right"];

/// A basic operator or an abbreviation, by name.
pub(super) fn operator(name: &[u8]) -> Option<Meaning> {
    let Some(&(_, op)) = BitVector::NAMED.iter().find(|it| it.0.as_bytes() == name) else {
        let (_, text) = ABBREVIATIONS.iter().find(|it| it.0.as_bytes() == name)?;
        return Some(Meaning::Builtin(Builtin::Abbreviation(text)));
    };
    Some(match op {
        And | Or | Xor | Add | Subtract | Multiply => {
            Meaning::Builtin(Builtin::NestedLeft(op.into()))
        }
        _ => Meaning::Operator(op.into()),
    })
}

pub(super) fn abbreviation(terms: &mut Terms, text: &str, arguments: &[Term]) -> Result<Term> {
    let count = if text.split([' ', ')']).any(|word| word == "b") { 2 } else { 1 };
    let fits = |&each: &Term| terms.width(each) > 0 && terms.sort(each) == terms.sort(arguments[0]);
    let all_fit = arguments.len() == count && arguments.iter().all(fits);
    ensure!(all_fit, "this operator takes {count} bit-vectors of one width");
    expand(terms, &mut Lexer::new(text.as_bytes(), 0), arguments)
}

/// Reads one term of an abbreviation.
fn expand(terms: &mut Terms, text: &mut Lexer, actuals: &[Term]) -> Result<Term> {
    let (is_list, width) = (text.next()? == Token::Open, terms.width(actuals[0]));
    let name = if is_list { text.next().map(|_| text.text())? } else { text.text() };
    let mut arguments = Vec::new();
    while is_list && text.has_more()? {
        arguments.push(expand(terms, text, actuals)?);
    }
    match (name, operator(name).or_else(|| Some(builtins::function(name)?.0))) {
        (b"a" | b"b", _) => Ok(actuals[usize::from(name == b"b")]),
        (b"zero", _) => terms.word(0, width),
        (b"least", _) => terms.word(BigInt::from(1) << (width - 1), width),
        (b"sign", _) => terms.apply(Bit((width - 1) as u16).into(), &arguments),
        (b"zext", _) => indexed(terms, "zero_extend", width, &arguments),
        (b"sext", _) => indexed(terms, "sign_extend", width, &arguments),
        (_, Some(Meaning::Builtin(builtin))) => builtin.build(terms, &mut arguments),
        (_, Some(Meaning::Operator(op))) => terms.apply(op, &arguments),
        _ => literal(terms, name),
    }
}

/// One of [`INDEXED`].
pub(super) fn indexed(terms: &mut Terms, name: &str, index: u32, of: &[Term]) -> Result<Term> {
    let (&[a], Some(width @ 1..)) = (of, of.first().map(|&a| terms.width(a))) else {
        reject!("`{name}` takes one bit-vector");
    };
    let mut extract = |high, low| terms.apply(Extract(high as u16, low as u16).into(), &[a]);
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
    terms.apply(Concat.into(), &parts)
}

/// A literal that starts with `#b` or `#x`.
pub(super) fn literal(terms: &mut Terms, text: &[u8]) -> Result<Term> {
    let (digits, bits) = (&text[2..], if text[1] == b'b' { 1 } else { 4 });
    terms.bit_vector_sort(bits * digits.len() as u64)?;
    let value =
        BigInt::parse_bytes(digits, 1 << bits).filter(|_| digits.iter().all(u8::is_ascii_hexdigit));
    terms.word(value.ok_or("this is not a bit-vector literal")?, bits as u32 * digits.len() as u32)
}

//! z3's own operators and numerals.

use crate::base::{Number, Result, ensure, reject};
use crate::script::{Call, Meaning, Parser, Token, conversion};
use crate::term::{INT, Op, REAL, Term, Terms};
use crate::theory::{arithmetic, arithmetic::sorts::is_numeric, bitvectors, schema};
use num_bigint::BigInt;

/// The most for the exponent times the bits of the base.
const POWER_BITS: u64 = 1 << 16;

pub(crate) const SCHEMAS: &str = "
    (define (rem a b) (ite (<= 0 b) (mod a b) (- (mod a b))))

    // A signed product that overflows is too great if the signs agree, and else too small.
    (define (bvumul_noovfl a b) (not (bvumulo a b)))
    (define (bvsmul_noovfl a b) (not (and (bvsmulo a b) (same-sign a b))))
    (define (bvsmul_noudfl a b) (not (and (bvsmulo a b) (not (same-sign a b)))))";

pub(crate) fn function(name: &[u8]) -> Option<Meaning> {
    match name {
        b"rem" => Some(schema::meaning("rem")),
        b"^" => Some(Meaning::Builtin(power)),
        b"bvudiv_i" | b"bvurem_i" | b"bvsdiv_i" | b"bvsrem_i" | b"bvsmod_i" => {
            bitvectors::reading::function(name.strip_suffix(b"_i")?)
        }
        _ => bitvectors::reading::derived(name),
    }
}

/// The symbol that was just read, if it is a `-` and a numeral or decimal.
pub(crate) fn negative(parser: &mut Parser) -> Result<Option<Meaning>> {
    let [b'-', b'0'..=b'9', ..] = parser.lexer.text() else { return Ok(None) };
    parser.lexer.end = parser.lexer.start + 1;
    let token = parser.lexer.next()?;
    let magnitude = (parser.language.literal)(parser, token)?;
    Ok(Some(Meaning::Constant(parser.terms.apply(Op::Subtract, &[magnitude])?)))
}

/// `real * 2^exponent`, for the `to_fp` of three arguments.
pub(crate) fn scaled(terms: &mut Terms, real: Term, exponent: Term) -> Result<Term> {
    let numeral = terms.as_numeral(exponent).filter(|_| is_numeric(terms.sort(exponent)));
    let Some(&Number::Small(k @ -0x1_0000..=0x1_0000, 1)) = numeral else {
        reject!("the exponent must be a whole numeral from -65536 to 65536");
    };
    let [above, below] = [k, -k].map(|it| BigInt::from(1) << it.max(0));
    let factor = terms.numeral((above, below).into(), REAL)?;
    conversion::apply(terms, Op::Multiply, &mut [real, factor])
}

fn power(terms: &mut Terms, call: Call) -> Result<Term> {
    conversion::unify(terms, call.arguments)?;
    let numeral = |it| terms.as_numeral(it).filter(|_| is_numeric(terms.sort(it)));
    let [Some(base), Some(&Number::Small(exponent, 1))] = call.exactly()?.map(numeral) else {
        reject!("`^` takes two numerals, of which the second is whole");
    };
    let (above, below) = base.fraction();
    let is_small = |&it: &u32| u64::from(it) * above.bits().max(below.bits()) <= POWER_BITS;
    let exponent =
        u32::try_from(exponent).ok().filter(is_small).ok_or("the exponent is out of range")?;
    ensure!(exponent > 0 || !base.is_zero(), "zero to the power of zero has no value");
    terms.numeral((above.pow(exponent), below.pow(exponent)).into(), terms.sort(call.arguments[0]))
}

/// The indices of `at-most`, `at-least`, `pble`, `pbge` and `pbeq`: a bound, and for the last three the weights.
pub(crate) fn weighted(parser: &mut Parser, name: &[u8]) -> Result<Meaning> {
    let (name, bound) = (name.to_vec(), parser.index()?);
    let mut listed = Vec::new();
    while name.starts_with(b"pb") && parser.lexer.peek()? != Token::Close {
        listed.push(parser.index()?);
    }
    Ok(Meaning::indexed(move |terms, call| {
        let weights =
            if name.starts_with(b"pb") { &listed } else { &vec![1; call.arguments.len()] };
        ensure!(weights.len() == call.arguments.len(), "each argument needs one weight");
        let whole = |value, terms: &mut Terms| terms.numeral(Number::Small(value, 1), INT);
        for (argument, &weight) in call.arguments.iter_mut().zip(weights) {
            let parts = [*argument, whole(weight, terms)?, whole(0, terms)?];
            *argument = terms.apply(Op::Ite, &parts)?;
        }
        let (sum, bound) =
            (arithmetic::reading::associative(terms, call, Op::Add)?, whole(bound, terms)?);
        match &name[..] {
            b"at-most" | b"pble" => terms.apply(Op::LessEqual, &[sum, bound]),
            b"at-least" | b"pbge" => terms.apply(Op::LessEqual, &[bound, sum]),
            _ => terms.equal(sum, bound),
        }
    }))
}

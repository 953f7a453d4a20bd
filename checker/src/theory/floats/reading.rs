//! The names of floating point, and how each becomes a term.

use super::operators::symbol;
use super::sorts::{float, landmarks, numeral, width};
use crate::base::{Result, ensure};
use crate::script::{Call, Meaning, Parser, chain, conversion::convert};
use crate::term::{BOOL, KIND, Op, REAL, Sort, Term, Terms};
use crate::theory::{bitvectors, dialect, schema};
use beleg_proof_format::BitVector;
use num_bigint::BigInt;

const MODES: &str = "RNE RNA RTP RTN RTZ roundNearestTiesToEven roundNearestTiesToAway \
    roundTowardPositive roundTowardNegative roundTowardZero";

pub(crate) fn sort(name: &[u8], terms: &mut Terms) -> Result<Option<Meaning>> {
    Ok(Some(Meaning::Constant(match name {
        b"RoundingMode" => terms.leaf(Op::ModeSort, KIND)?,
        b"Float16" => float(5, 11, terms)?,
        b"Float32" => float(8, 24, terms)?,
        b"Float64" => float(11, 53, terms)?,
        b"Float128" => float(15, 113, terms)?,
        _ => return Ok(None),
    })))
}

pub(crate) fn function(name: &[u8]) -> Option<Meaning> {
    if let Some(place) = MODES.split(' ').position(|mode| mode.as_bytes() == name) {
        return Some(Meaning::indexed(move |terms, call| {
            let ([], sort) = (call.exactly()?, terms.leaf(Op::ModeSort, KIND)?);
            numeral((place % 5).into(), sort, terms)
        }));
    }
    let (name, is_swapped) = match name {
        b"fp" => return Some(Meaning::Builtin(from_fields)),
        b"fp.gt" => ("fp.lt", true),
        b"fp.geq" => ("fp.leq", true),
        _ => (schema::find(name).filter(|it| it.0.starts_with("fp."))?.0, false),
    };
    Some(Meaning::indexed(move |terms, call| match name {
        "fp.lt" | "fp.leq" | "fp.eq" => chain(terms, call, |terms, a, b| {
            apply(name, &if is_swapped { [b, a] } else { [a, b] }, BOOL, terms)
        }),
        _ => {
            let last = terms.sort(call.arguments.last().copied().unwrap_or(Term::TRUE));
            let is_vast = matches!(terms.op(last), Op::FloatSort(17.., _));
            ensure!(
                name != "fp.to_real" || !is_vast,
                "`fp.to_real` takes an exponent of at most 16 bits"
            );
            let result = match name {
                "fp.to_real" => REAL,
                "fp.to_ieee_bv" => bitvectors::sorts::sort(terms, width(last, terms).into())?,
                _ if name.starts_with("fp.is") => BOOL,
                _ => last,
            };
            apply(name, call.arguments, result, terms)
        }
    }))
}

/// `(_ FloatingPoint E P)`
pub(crate) fn indexed_sort(parser: &mut Parser) -> Result<Sort> {
    float(parser.index()?, parser.index()?, parser.terms)
}

pub(crate) fn conversion(parser: &mut Parser, name: &[u8]) -> Result<Meaning> {
    let result = match name {
        b"to_fp" | b"to_fp_unsigned" => indexed_sort(parser)?,
        _ => bitvectors::reading::indexed_sort(parser)?,
    };
    let name = name.escape_ascii().to_string();
    Ok(Meaning::indexed(move |terms, Call { mut arguments, .. }| {
        if let ("to_fp", [_, real, exponent]) = (&name[..], &mut *arguments) {
            *real = dialect::operators::scaled(terms, *real, *exponent)?;
            arguments = &mut arguments[..2];
        }
        arguments.iter_mut().try_for_each(|it| convert(terms, *it, REAL).map(|real| *it = real))?;
        let name = match (&name[..], &*arguments) {
            ("to_fp", [_]) => "to_fp/bits",
            ("to_fp", &[_, source]) if terms.sort(source) == REAL => "to_fp/real",
            ("to_fp", &[_, source]) if width(terms.sort(source), terms) > 0 => "to_fp/float",
            ("to_fp", _) => "to_fp/signed",
            (other, _) => other,
        };
        apply(name, arguments, result, terms)
    }))
}

/// The zeros, the infinities and NaN.
pub(crate) fn special(parser: &mut Parser, name: &[u8]) -> Result<Meaning> {
    let (exponent, precision) = (parser.index()?, parser.index()?);
    let sort = float(exponent, precision, parser.terms)?;
    let [sign, infinity, nan] = landmarks(exponent, precision);
    let magnitude = if name.ends_with(b"oo") { infinity } else { BigInt::ZERO };
    let bits = if name == b"NaN" { nan } else { magnitude + sign * u8::from(name[0] == b'-') };
    numeral(bits, sort, parser.terms).map(Meaning::Constant)
}

/// `(fp SIGN EXPONENT FRACTION)`
fn from_fields(terms: &mut Terms, call: Call) -> Result<Term> {
    let [sign, exponent, fraction] = call.exactly()?.map(|it| bitvectors::sorts::width(it, terms));
    ensure!(sign == 1, "the sign of a float is one bit");
    let [exponent, precision] =
        [exponent, fraction + 1].map(|it| it.try_into().unwrap_or(u16::MAX));
    let sort = float(exponent, precision, terms)?;
    apply("to_fp/bits", &[terms.apply(BitVector::Concat.into(), call.arguments)?], sort, terms)
}

fn apply(name: &str, arguments: &[Term], result: Sort, terms: &mut Terms) -> Result<Term> {
    let sorts = Vec::from_iter(arguments.iter().map(|&it| terms.sort(it)).chain([result]));
    symbol(name.as_bytes(), &sorts, terms).and_then(|id| terms.apply(Op::Float(id), arguments))
}

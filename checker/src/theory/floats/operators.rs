//! The signatures of the operators, their one axiom, and their values.

use super::sorts::{WIDTH_LIMIT, width};
use crate::base::{Id, Result, excerpt, reject};
use crate::term::declarations::Function;
use crate::term::{Op, Sort, Term, Terms};
use crate::theory::values::Value;
use crate::theory::{bitvectors, schema};

/// A letter for each argument and one for the result; and the operators.
///
/// | Letter | Sort |
/// |---|---|
/// | `B`, `R`, `M` | Bool, Real, RoundingMode |
/// | `G`, `W` | any float, any word |
/// | `F`, `P` | the first float among the sorts; the word that is as wide, or else as wide as a mode |
const SIGNATURES: [(&str, &str); 16] = [
    ("FB", "fp.isNaN fp.isInfinite fp.isZero fp.isNormal fp.isSubnormal"),
    ("FB", "fp.isNegative fp.isPositive"),
    ("FFB", "fp.lt fp.leq fp.eq"),
    ("FF", "fp.abs fp.neg"),
    ("FFF", "fp.rem fp.min fp.max"),
    ("MFF", "fp.sqrt fp.roundToIntegral"),
    ("MFFF", "fp.add fp.sub fp.mul fp.div"),
    ("MFFFF", "fp.fma"),
    ("PG", "to_fp/bits"),
    ("MFG", "to_fp/float"),
    ("MRG", "to_fp/real"),
    ("MWG", "to_fp/signed to_fp_unsigned"),
    ("MFW", "fp.to_ubv fp.to_sbv"),
    ("FR", "fp.to_real"),
    ("FP", "fp.to_ieee_bv bits"),
    ("MP", "bits"),
];

/// The operator with this name, from these sorts to the last of them.
pub(crate) fn symbol(name: &[u8], sorts: &[Sort], terms: &mut Terms) -> Result<Id<Function>> {
    terms.budget.spend(64)?;
    let is_float = |&sort: &Sort| matches!(terms.op(sort), Op::FloatSort(..));
    let float = sorts.iter().copied().find(is_float);
    let fits = |(letter, &sort): (char, &Sort)| match (letter, terms.op(sort)) {
        ('B', Op::BoolSort) | ('R', Op::RealSort) | ('M', Op::ModeSort) => true,
        ('F' | 'G', Op::FloatSort(..)) => letter == 'G' || Some(sort) == float,
        ('W', Op::BitVectorSort(bits)) => bits <= WIDTH_LIMIT,
        ('P', Op::BitVectorSort(bits)) => bits == width(float.unwrap_or(sorts[0]), terms),
        _ => false,
    };
    let is_listed = SIGNATURES.iter().any(|(letters, names)| {
        letters.len() == sorts.len()
            && letters.chars().zip(sorts).all(fits)
            && names.split(' ').any(|it| it.as_bytes() == name)
    });
    let (true, [domain @ .., range]) = (is_listed, sorts) else {
        reject!("`{}` cannot take arguments of these sorts", excerpt(name));
    };
    let function = Function { name: name.into(), domain: domain.into(), range: *range };
    terms.declared.builtins.intern(function)
}

pub(crate) fn bits(term: Term, terms: &mut Terms) -> Result<Term> {
    let word = bitvectors::sorts::sort(terms, width(terms.sort(term), terms).into())?;
    let op = Op::Float(symbol(b"bits", &[terms.sort(term), word], terms)?);
    terms.apply(op, &[term])
}

/// A function of the same arguments, which only a model gives a meaning.
pub(crate) fn unspecified(term: Term, terms: &mut Terms) -> Result<Term> {
    let (op, arguments) = (terms.op(term).function_in_models(), terms.arguments(term).to_vec());
    terms.apply(op.ok_or("nothing is unspecified here")?, &arguments)
}

/// An application or an equation, or else its bits, equals its definition.
pub(crate) fn axiom(terms: &mut Terms, term: Term) -> Result<Term> {
    let is_float = width(terms.sort(term), terms) > 0;
    let defined = if is_float { bits(term, terms)? } else { term.positive() };
    definition(term.positive(), terms).and_then(|definition| terms.equal(defined, definition))
}

fn definition(term: Term, terms: &mut Terms) -> Result<Term> {
    let name = match terms.view(term) {
        (op @ Op::Float(_), _) => terms.show_op(op),
        (Op::Equal, &[a, _]) if terms.op(terms.sort(a)) == Op::ModeSort => "same-mode".into(),
        (Op::Equal, _) => "same-float".into(),
        _ => reject!("{} has no definition", terms.show(term)),
    };
    let mut arguments = [&[term], terms.arguments(term)].concat();
    for argument in &mut arguments {
        if terms.op(terms.sort(*argument)) == Op::ModeSort {
            *argument = bits(*argument, terms)?;
        }
    }
    schema::instantiate(&name, &arguments, terms)
}

/// A term over numerals that has the value of `term`, given those of its arguments. A value is its bits.
pub(crate) fn on_values(term: Term, values: &[Value], terms: &mut Terms) -> Result<Term> {
    if terms.show_op(terms.op(term)) == "bits" {
        return terms.numeral(values[0].as_number().cloned().unwrap_or_default(), terms.sort(term));
    }
    let mut numerals = terms.arguments(term).to_vec();
    for (numeral, value) in numerals.iter_mut().zip(values.iter().filter_map(Value::as_number)) {
        *numeral = terms.numeral(value.clone(), terms.sort(*numeral))?;
    }
    terms.apply(terms.op(term), &numerals).and_then(|application| definition(application, terms))
}

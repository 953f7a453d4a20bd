//! Which node of the table each sort record and term record stands for.

use super::floats::operators::symbol;
use super::{arithmetic, bitvectors, datatypes, floats, names, opaque};
use crate::base::{Id, Number, Result, reject};
use crate::records::Records;
use crate::term::{BOOL, INT, KIND, Op, REAL, Sort, Term, Terms};
use beleg_proof_format::{self as format, Packed};

/// An operator and its arguments.
type Record<'a> = (&'a format::Op, Packed<'a>);

pub(crate) fn sort(record: &format::Sort, records: &Records, terms: &mut Terms) -> Result<Sort> {
    use format::Sort::*;
    let (op, arguments): (Op, &[u32]) = match *record {
        Bool => return Ok(BOOL),
        Int => return Ok(INT),
        Real => return Ok(REAL),
        Declared(position, ref arguments) => (Op::DeclaredSort(Id::new(position)), arguments),
        Array(index, element) => (Op::ArraySort, &[index, element]),
        BitVector(width) => return bitvectors::sorts::sort(terms, width.into()),
        Datatype(position, ref arguments) => (Op::DatatypeSort(Id::new(position)), arguments),
        Opaque(ref name, ref parts) => {
            return opaque::node(name, &records.sorts(parts)?, KIND, terms);
        }
        Float(exponent, precision) => return floats::sorts::float(exponent, precision, terms),
        RoundingMode => return terms.leaf(Op::ModeSort, KIND),
        _ => reject!("this kind of sort is not supported"),
    };
    terms.apply(op, &records.sorts(arguments)?)
}

pub(crate) fn term(record: Record, records: &mut Records, terms: &mut Terms) -> Result<Term> {
    use format::Op::*;
    let (whole, (op, list)) = (|value| Number::from(value).whole(), record);
    match (op, list.iter().len()) {
        (Int(value), 0) => terms.numeral(value.into(), INT),
        (Real(above, below), 0) => arithmetic::sorts::fraction(terms, above, below),
        (Word(width, value), 0) => bitvectors::sorts::numeral(terms, whole(value), *width),
        (Encoded(sort, bits), 0) => {
            floats::sorts::numeral(whole(bits), records.sort(*sort)?, terms)
        }
        (&Element(sort, n), 0) => terms.leaf(Op::Element(n), records.declared_sort(sort, terms)?),
        (&Variable(sort, n), 0) => terms.leaf(Op::Variable(n), records.sort(sort)?),
        (&Parameter(sort, n), 0) => terms.leaf(Op::Parameter(n), records.sort(sort)?),
        (&Placeholder(sort, n), 0) => terms.leaf(Op::Placeholder(n), records.sort(sort)?),
        (Opaque(name, sort), _) => {
            let sort = records.sort(*sort)?;
            opaque::node(name, records.list(list, terms)?, sort, terms)
        }
        _ => {
            let op = operator(op, records, terms)?;
            let arguments = records.list(list, terms)?;
            terms.apply(op, arguments)
        }
    }
}

pub(crate) fn operator(op: &format::Op, records: &Records, terms: &mut Terms) -> Result<Op> {
    use format::Op::*;
    let mut variant = |sort, position: u32| {
        datatypes::sorts::variant(records.sort(sort)?, position as usize, terms)
    };
    Ok(match *op {
        Apply(position) => Op::Apply(Id::new(position)),
        ConstArray(index) => Op::ConstArray(records.sort(index)?),
        BitVector(op) => Op::BitVector(op),
        Gate(gate) => Op::Gate(gate),
        Constructor(sort, position) => Op::Constructor(variant(sort, position)?),
        Tester(sort, position) => Op::Tester(variant(sort, position)?),
        Selector(sort, position, field) => {
            datatypes::sorts::selector(variant(sort, position)?, field as usize, terms)?
        }
        ToWord(width) => Op::ToWord(width),
        Witness(position) => Op::Witness(position),
        Float(ref name, ref sorts) => Op::Float(symbol(name, &records.sorts(sorts)?, terms)?),
        Unspecified(ref name, ref sorts) => {
            Op::Unspecified(symbol(name, &records.sorts(sorts)?, terms)?)
        }
        _ => names::of_record(op).ok_or("a numeral or an element is not a function")?,
    })
}

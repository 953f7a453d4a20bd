//! Which node of the table each sort record and term record stands for.

use super::{arithmetic, bitvectors, datatypes, names, opaque};
use crate::base::arena::Id;
use crate::base::error::{Result, reject};
use crate::base::number::Number;
use crate::records::Records;
use crate::term::{BOOL, INT, KIND, Op, REAL, Sort, Term, Terms};
use beleg_proof_format::{self as format, Packed};

pub(crate) fn sort(record: &format::Sort, records: &Records, terms: &mut Terms) -> Result<Sort> {
    match record {
        format::Sort::Bool => Ok(BOOL),
        format::Sort::Int => Ok(INT),
        format::Sort::Real => Ok(REAL),
        format::Sort::Declared(position, arguments) => {
            terms.apply(Op::DeclaredSort(Id::new(*position)), &records.sorts(arguments)?)
        }
        &format::Sort::Array(index, element) => {
            terms.apply(Op::ArraySort, &[records.sort(index)?, records.sort(element)?])
        }
        &format::Sort::BitVector(width) => bitvectors::sorts::sort(terms, width.into()),
        format::Sort::Datatype(position, arguments) => {
            terms.apply(Op::DatatypeSort(Id::new(*position)), &records.sorts(arguments)?)
        }
        format::Sort::Opaque(name, arguments) => {
            opaque::node(name, &records.sorts(arguments)?, KIND, terms)
        }
        _ => reject!("this kind of sort is not supported"),
    }
}

pub(crate) fn term(
    op: &format::Op,
    list: Packed,
    records: &mut Records,
    terms: &mut Terms,
) -> Result<Term> {
    match (op, list.iter().len()) {
        (format::Op::Int(value), 0) => terms.numeral(value.into(), INT),
        (format::Op::Word(width, value), 0) => {
            bitvectors::sorts::numeral(terms, Number::from(value).whole(), *width)
        }
        (format::Op::Real(above, below), 0) => arithmetic::sorts::fraction(terms, above, below),
        (&format::Op::Element(sort, position), 0) => {
            terms.leaf(Op::Element(position), records.declared_sort(sort, terms)?)
        }
        (&format::Op::Variable(sort, n), 0) => terms.leaf(Op::Variable(n), records.sort(sort)?),
        (&format::Op::Parameter(sort, n), 0) => terms.leaf(Op::Parameter(n), records.sort(sort)?),
        (&format::Op::Placeholder(sort, n), 0) => {
            terms.leaf(Op::Placeholder(n), records.sort(sort)?)
        }
        (format::Op::Opaque(name, sort), _) => {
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
    let mut variant = |sort, position: u32| {
        datatypes::sorts::variant(records.sort(sort)?, position as usize, terms)
    };
    Ok(match *op {
        format::Op::Apply(position) => Op::Apply(Id::new(position)),
        format::Op::ConstArray(index) => Op::ConstArray(records.sort(index)?),
        format::Op::BitVector(op) => Op::BitVector(op),
        format::Op::Gate(gate) => Op::Gate(gate),
        format::Op::Constructor(sort, position) => Op::Constructor(variant(sort, position)?),
        format::Op::Tester(sort, position) => Op::Tester(variant(sort, position)?),
        format::Op::Selector(sort, position, field) => Op::Selector(datatypes::sorts::selector(
            variant(sort, position)?,
            field as usize,
            terms,
        )?),
        format::Op::ToWord(width) => Op::ToWord(width),
        format::Op::Witness(position) => Op::Witness(position),
        _ => names::of_record(op).ok_or("a numeral or an element is not a function")?,
    })
}

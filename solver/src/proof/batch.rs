//! Records that wait to be encoded. The search only copies numbers in; packing them is the encoder's work.
//!
//! A record has up to three lists of numbers, and a short head. What does not fit a head waits in a list aside.

use super::names::integer;
use crate::base::number::Int;
use beleg_proof_format::{
    Answer, Axiom, BitVector, Gate, Integer, Op, Packed, Record, Rule, Step, Theory, Writer,
};
use num_bigint::BigInt;
use std::io::{self, Write};

/// Stands for a weight that does not fit a number.
const LONG_WEIGHT: u32 = i32::MIN.cast_unsigned();

/// A rule. A step's lists are its clause, its antecedents, and the terms or the weights of its rule. The clause
/// that a rule cites comes last among the antecedents.
#[derive(Clone, Copy)]
pub(super) enum Inference {
    Resolve,
    Assume,
    Gate(Option<u32>),
    Table,
    Evaluate,
    Congruence,
    NegativeCycle,
    Farkas,
    Trichotomy,
    Identity,
    Exchange(Theory, Theory),
    Axiom(Axiom),
    Symmetry,
    Blast,
    Polynomial,
    Instantiate,
    Witness,
    Substitute,
}

/// The operators of most terms.
#[derive(Clone, Copy)]
pub(super) enum Operator {
    Apply(u32),
    And,
    Equal,
    Ite,
    LessEqual,
    Add,
    Multiply,
    Select,
    BitVector(BitVector),
    Gate(Gate),
    Aside,
}

#[derive(Clone, Copy)]
pub(super) enum Head {
    Input,
    Term(Operator),
    Step(u32, Inference),
    Delete,
    Aside,
}

pub(super) struct Item {
    pub(super) head: Head,
    pub(super) lengths: [u32; 3],
    /// Whether it is passed over.
    pub(super) is_dropped: bool,
}

#[derive(Default)]
pub(super) struct Batch {
    pub(super) items: Vec<Item>,
    pub(super) numbers: Vec<u32>,
    inputs: Vec<Vec<u8>>,
    records: Vec<Record<'static>>,
    weights: Vec<Integer>,
}

impl Batch {
    pub(super) fn push_input(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(1 << 16) {
            self.inputs.push(chunk.to_vec());
            self.push_item(Head::Input, [&[]; 3]);
        }
    }

    /// Any record but a step. If it has a packed list, that is empty and `list` takes its place.
    #[inline]
    pub(super) fn push(&mut self, record: Record<'static>, list: &[u32]) {
        let head = match &record {
            Record::Term(op, _) => Head::Term(Operator::of(op)),
            Record::Delete(_) => Head::Delete,
            _ => Head::Aside,
        };
        if matches!(head, Head::Aside | Head::Term(Operator::Aside)) {
            self.records.push(record);
        }
        self.push_item(head, [list, &[], &[]]);
    }

    #[inline]
    pub(super) fn push_item(&mut self, head: Head, lists: [&[u32]; 3]) {
        lists.iter().for_each(|list| self.numbers.extend_from_slice(list));
        let lengths = lists.map(|list| list.len() as u32);
        self.items.push(Item { head, lengths, is_dropped: false });
    }

    /// The number that stands for a weight of the next step.
    #[inline]
    pub(super) fn weight(&mut self, weight: &Int) -> u32 {
        let short = weight.to_i64().and_then(|it| i32::try_from(it).ok()).map(i32::cast_unsigned);
        short.filter(|&it| it != LONG_WEIGHT).unwrap_or_else(|| {
            self.weights.push(integer(weight));
            LONG_WEIGHT
        })
    }

    /// Undoes [`Self::weight`], if it is called on the number of each weight in turn.
    pub(super) fn weight_reader(&self) -> impl FnMut(u32) -> Int {
        let mut long_weights = self.weights.iter();
        move |number| match (number == LONG_WEIGHT).then(|| long_weights.next()).flatten() {
            Some(Integer::Small(weight)) => Int::Small(*weight),
            Some(Integer::Big(bytes)) => BigInt::from_signed_bytes_le(bytes).into(),
            None => Int::Small(number.cast_signed().into()),
        }
    }

    /// About its bytes, the input aside.
    #[inline]
    pub(super) fn size(&self) -> usize {
        size_of_val(&self.items[..])
            + size_of_val(&self.numbers[..])
            + size_of_val(&self.records[..])
    }

    /// Drops everything but the input.
    pub(super) fn keep_only_input(&mut self) {
        self.items.retain(|item| matches!(item.head, Head::Input));
        self.numbers.clear();
        self.records.clear();
        self.weights.clear();
    }

    /// Writes the records, and leaves the batch empty.
    pub(super) fn encode(&mut self, writer: &mut Writer<impl Write>) -> io::Result<()> {
        let Batch { items, numbers, inputs, records, weights } = self;
        let (mut inputs, mut records) = (inputs.drain(..), records.drain(..));
        let (mut rest, mut long_weights) = (&numbers[..], weights.drain(..));
        let (mut bytes, mut weights) = ([const { Vec::new() }; 3], Vec::new());
        let written = items.drain(..).try_for_each(|Item { head, lengths, is_dropped }| {
            let lists = lengths.map(|length| rest.split_off(..length as usize).unwrap_or_default());
            let mut aside = || records.next().expect("it was put aside");
            let mut record: Record = match head {
                Head::Input => {
                    return writer.write(&Record::Input(&inputs.next().unwrap_or_default()));
                }
                Head::Step(id, inference) => {
                    if let Inference::Farkas = inference {
                        weights.clear();
                        weights.extend(lists[2].iter().filter_map(|&weight| match weight {
                            LONG_WEIGHT => long_weights.next(),
                            _ => Some(Integer::Small(weight.cast_signed().into())),
                        }));
                    }
                    if is_dropped {
                        return Ok(());
                    }
                    return writer
                        .write(&Record::Step(step(id, inference, lists, &weights, &mut bytes)));
                }
                Head::Term(operator) => {
                    operator.op().map_or_else(aside, |op| Record::Term(op, Packed::default()))
                }
                Head::Delete => Record::Delete(Packed::default()),
                Head::Aside => aside(),
            };
            if is_dropped {
                return Ok(());
            }
            if let Record::Term(_, list)
            | Record::Delete(list)
            | Record::Answer(Answer::Assignment(list)) = &mut record
            {
                *list = Packed::new(lists[0], &mut bytes[0]);
            }
            writer.write(&record)
        });
        numbers.clear();
        written
    }
}

fn step<'a>(
    id: u32,
    inference: Inference,
    [clause, mut antecedents, terms]: [&[u32]; 3],
    weights: &'a [Integer],
    [clause_bytes, antecedent_bytes, term_bytes]: &'a mut [Vec<u8>; 3],
) -> Step<'a> {
    let mut source = || *antecedents.split_off_last().expect("the rule cites a clause");
    let rule = match inference {
        Inference::Resolve => Rule::Resolve,
        Inference::Assume => Rule::Assume,
        Inference::Gate(index) => Rule::Gate(terms[0], index),
        Inference::Table => Rule::Table(Packed::new(terms, term_bytes)),
        Inference::Evaluate => Rule::Evaluate,
        Inference::Congruence => Rule::Congruence(Packed::new(terms, term_bytes)),
        Inference::NegativeCycle => Rule::NegativeCycle,
        Inference::Farkas => Rule::Farkas(weights.into()),
        Inference::Trichotomy => Rule::Trichotomy,
        Inference::Identity => Rule::Identity,
        Inference::Exchange(from, to) => Rule::Exchange(from, to),
        Inference::Axiom(schema) => Rule::Axiom(schema, Packed::new(terms, term_bytes)),
        Inference::Symmetry => Rule::Symmetry(source(), terms[0], terms[1]),
        Inference::Blast => Rule::Blast(Packed::new(terms, term_bytes)),
        Inference::Polynomial => Rule::Polynomial(Packed::new(terms, term_bytes)),
        Inference::Instantiate => Rule::Instantiate(Packed::new(terms, term_bytes)),
        Inference::Witness => Rule::Witness(terms[0]),
        Inference::Substitute => Rule::Substitute(source(), Packed::new(terms, term_bytes)),
    };
    let clause = Packed::new(clause, clause_bytes);
    Step { id, clause, antecedents: Packed::new(antecedents, antecedent_bytes), rule }
}

impl Operator {
    #[inline]
    fn of(op: &Op) -> Operator {
        match *op {
            Op::Apply(function) => Operator::Apply(function),
            Op::And => Operator::And,
            Op::Equal => Operator::Equal,
            Op::Ite => Operator::Ite,
            Op::LessEqual => Operator::LessEqual,
            Op::Add => Operator::Add,
            Op::Multiply => Operator::Multiply,
            Op::Select => Operator::Select,
            Op::BitVector(op) => Operator::BitVector(op),
            Op::Gate(gate) => Operator::Gate(gate),
            _ => Operator::Aside,
        }
    }

    fn op(self) -> Option<Op> {
        Some(match self {
            Operator::Apply(function) => Op::Apply(function),
            Operator::And => Op::And,
            Operator::Equal => Op::Equal,
            Operator::Ite => Op::Ite,
            Operator::LessEqual => Op::LessEqual,
            Operator::Add => Op::Add,
            Operator::Multiply => Op::Multiply,
            Operator::Select => Op::Select,
            Operator::BitVector(op) => Op::BitVector(op),
            Operator::Gate(gate) => Op::Gate(gate),
            Operator::Aside => return None,
        })
    }
}

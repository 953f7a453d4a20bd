//! Records that wait to be encoded. The search only copies numbers in; packing them is the encoder's work.

use beleg_proof_format::{Answer, Integer, Packed, Record, Rule, Step, Writer};
use std::io::{self, Write};

/// A batch is handed on when it has about this many bytes.
const FULL: usize = 1 << 18;

enum Item {
    Input(Vec<u8>),
    /// A record whose lists are left empty, and their lengths in `numbers`.
    Record(Record<'static>, [u32; 3]),
}

#[derive(Default)]
pub(super) struct Batch {
    items: Vec<Item>,
    numbers: Vec<u32>,
    weights: Vec<Integer>,
}

impl Batch {
    pub(super) fn push_input(&mut self, bytes: &[u8]) {
        self.items.extend(bytes.chunks(1 << 16).map(|chunk| Item::Input(chunk.to_vec())));
    }

    /// `lists` are the record's packed lists, in the order of its fields.
    #[inline]
    pub(super) fn push(&mut self, record: Record<'static>, lists: [&[u32]; 3]) {
        lists.iter().for_each(|list| self.numbers.extend_from_slice(list));
        self.items.push(Item::Record(record, [0, 1, 2].map(|list| lists[list].len() as u32)));
    }

    /// The weights of the next `farkas` step, whose third list must be their count.
    #[inline]
    pub(super) fn push_weights(&mut self, weights: impl Iterator<Item = Integer>) {
        self.weights.extend(weights);
    }

    #[inline]
    pub(super) fn is_full(&self) -> bool {
        self.items.len() * size_of::<Item>() + self.numbers.len() * size_of::<u32>() >= FULL
    }

    /// Drops everything but the input.
    pub(super) fn keep_only_input(&mut self) {
        self.items.retain(|item| matches!(item, Item::Input(_)));
        self.numbers.clear();
        self.weights.clear();
    }

    /// Writes the records, and leaves the batch empty.
    pub(super) fn encode(&mut self, writer: &mut Writer<impl Write>) -> io::Result<()> {
        let (mut numbers, mut weights) = (&self.numbers[..], &self.weights[..]);
        let [mut first_bytes, mut second_bytes, mut third_bytes] = [const { Vec::new() }; 3];
        let written = self.items.drain(..).try_for_each(|item| {
            let (mut record, [a, b, c]): (Record, _) = match item {
                Item::Input(bytes) => return writer.write(&Record::Input(&bytes)),
                Item::Record(record, lengths) => (record, lengths),
            };
            let mut next = |length: u32| numbers.split_off(..length as usize).unwrap_or_default();
            let (first, second, third) = (next(a), next(b), next(c));
            match &mut record {
                Record::Term(_, list)
                | Record::Delete(list)
                | Record::Answer(Answer::Assignment(list)) => {
                    *list = Packed::new(first, &mut first_bytes);
                }
                Record::Step(Step { clause, antecedents, rule, .. }) => {
                    *clause = Packed::new(first, &mut first_bytes);
                    *antecedents = Packed::new(second, &mut second_bytes);
                    match rule {
                        Rule::Blast(terms)
                        | Rule::Polynomial(terms)
                        | Rule::Instantiate(terms)
                        | Rule::Substitute(_, terms)
                        | Rule::Table(terms)
                        | Rule::Congruence(terms)
                        | Rule::Axiom(_, terms) => {
                            *terms = Packed::new(third, &mut third_bytes);
                        }
                        Rule::Farkas(own) => {
                            *own = weights.split_off(..third[0] as usize).unwrap_or_default().into()
                        }
                        _ => {}
                    }
                }
                _ => {}
            }
            writer.write(&record)
        });
        self.numbers.clear();
        self.weights.clear();
        written
    }
}

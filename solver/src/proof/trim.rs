//! Drops from a batch what its refutation does not need.
//!
//! On a large problem that takes little search, nearly all steps rewrite and encode assertions that play no part.
//! To drop a step costs a small share of what it costs to write and check it.

use super::batch::{Batch, Head, Inference, Item};
use beleg_proof_format::TermRef;
use std::ops::Range;

impl Batch {
    /// The batch holds all of a script's proof so far: `terms` term records, and steps with numbers below
    /// `clauses`. Returns the new number of `refutation`.
    pub(super) fn trim(&mut self, refutation: u32, terms: u32, clauses: u32) -> u32 {
        self.mark(refutation, terms, clauses);
        self.renumber(clauses)[refutation as usize]
    }

    /// From the last record to the first. A step is needed if its number is cited before the next step takes it.
    pub(super) fn mark(&mut self, refutation: u32, mut terms: u32, clauses: u32) {
        let mut is_cited = vec![false; clauses as usize];
        let mut is_named = vec![false; terms as usize + 1];
        is_cited[refutation as usize] = true;
        let mut numbers = &self.numbers[..];
        for item in self.items.iter_mut().rev() {
            let own;
            (numbers, own) = numbers.split_at(numbers.len() - item.length());
            item.is_dropped = match item.head {
                Head::Step(id, _) => !std::mem::take(&mut is_cited[id as usize]),
                Head::Term(_) => {
                    terms -= 1;
                    !is_named[terms as usize + 1]
                }
                Head::Delete => true,
                Head::Input | Head::Aside => false,
            };
            if !item.is_dropped {
                let (literals, antecedents, named) = item.ranges();
                own[antecedents].iter().for_each(|&id| is_cited[id as usize] = true);
                own[literals]
                    .iter()
                    .chain(&own[named])
                    .for_each(|&it| is_named[it as usize >> 1] = true);
            }
        }
    }

    /// Closes the gaps among the terms and the clauses. Returns the new number of each clause.
    fn renumber(&mut self, clauses: u32) -> Vec<u32> {
        const UNUSED: u32 = u32::MAX;
        let (mut ids, mut id_count) = (vec![UNUSED; clauses as usize], 0);
        let (mut references, mut last_reference): (Vec<TermRef>, TermRef) = (vec![0], 0);
        let mut numbers = &mut self.numbers[..];
        for item in &mut self.items {
            let own = numbers.split_off_mut(..item.length()).unwrap_or_default();
            if let Head::Term(_) = item.head {
                last_reference += if item.is_dropped { 0 } else { 2 };
                references.push(last_reference);
            }
            if item.is_dropped {
                continue;
            }
            let (literals, antecedents, named) = item.ranges();
            own[antecedents].iter_mut().for_each(|id| *id = ids[*id as usize]);
            for range in [literals, named] {
                own[range].iter_mut().for_each(|it| *it = references[*it as usize >> 1] | *it & 1);
            }
            if let Head::Step(id, _) = &mut item.head {
                let new = &mut ids[*id as usize];
                if *new == UNUSED {
                    (*new, id_count) = (id_count, id_count + 1);
                }
                *id = *new;
            }
        }
        ids
    }
}

impl Item {
    fn length(&self) -> usize {
        self.lengths.iter().sum::<u32>() as usize
    }

    /// Among its numbers: its literals or arguments, the clauses that it cites, and the terms that its rule names.
    fn ranges(&self) -> (Range<usize>, Range<usize>, Range<usize>) {
        let [first, second, third] = self.lengths.map(|length| length as usize);
        let named = if let Head::Step(_, Inference::Farkas) = self.head { 0 } else { third };
        (0..first, first..first + second, first + second..first + second + named)
    }
}

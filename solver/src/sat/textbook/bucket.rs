//! Bucket elimination, the procedure of Davis and Putnam.
//!
//! Each clause lies in the bucket of its greatest variable. From the top down, all clauses of a bucket are
//! resolved on that variable, and the resolvents fall into lower buckets.

use super::{Clause, Outcome, Prover, is_tautology, resolvent};
use crate::sat::Lit;

impl Prover<'_> {
    pub(super) fn bucket(&mut self, clauses: Vec<Clause>) -> Option<Outcome> {
        let mut buckets: Vec<Vec<Clause>> = vec![Vec::new(); self.numbers.len()];
        for clause in clauses {
            buckets[clause.lits.last()?.var().index()].push(clause);
        }
        let mut spent = Vec::new();
        while let Some(bucket) = buckets.pop() {
            let shown =
                || Vec::from_iter(bucket.iter().map(|clause| self.show(&clause.lits))).join(" ");
            self.trace.step("Bucket", || format!("{}: {}", self.numbers[buckets.len()], shown()));
            let (negative, positive): (Vec<&Clause>, Vec<&Clause>) = bucket
                .iter()
                .partition(|clause| clause.lits.last().is_some_and(|lit| lit.is_negated()));
            for (first, second) in positive
                .iter()
                .flat_map(|&first| negative.iter().map(move |&second| (first, second)))
            {
                self.has_time()?;
                let lits = resolvent(first, second, *first.lits.last()?);
                let is_known = |lit: &Lit| {
                    buckets[lit.var().index()].iter().any(|clause| clause.subsumes(&lits))
                };
                if !is_tautology(&lits) && !lits.iter().any(is_known) {
                    let clause = self.derive("Resolve", lits, &[first, second]);
                    let Some(greatest) = clause.lits.last() else {
                        return Some(Outcome::Unsat(clause.derived.clone()));
                    };
                    buckets[greatest.var().index()].push(clause);
                }
            }
            spent.extend(bucket);
        }
        Some(self.model_from_below(spent))
    }
}

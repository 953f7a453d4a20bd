//! Ordered resolution: two clauses resolve only on the greatest variable of both.
//!
//! The shortest clause that waits is taken next, and meets all that were taken before. If none is left and
//! the empty clause is not among them, a model can be read off from the least variable upward.

use super::{Clause, Outcome, Prover, is_tautology, resolvent};

impl Prover<'_> {
    pub(super) fn ordered(&mut self, mut waiting: Vec<Clause>) -> Option<Outcome> {
        let mut taken: Vec<Clause> = Vec::new();
        while let Some(shortest) = (0..waiting.len()).min_by_key(|&it| waiting[it].lits.len()) {
            let given = waiting.remove(shortest);
            let Some(&greatest) = given.lits.last() else {
                return Some(Outcome::Unsat(given.derived.clone()));
            };
            if taken.iter().any(|clause| clause.subsumes(&given.lits)) {
                continue;
            }
            for partner in taken.iter().filter(|clause| clause.lits.last() == Some(&!greatest)) {
                self.has_time()?;
                let lits = resolvent(&given, partner, greatest);
                if !is_tautology(&lits)
                    && !taken.iter().chain(&waiting).any(|clause| clause.subsumes(&lits))
                {
                    waiting.push(self.derive("Resolve", lits, &[&given, partner]));
                }
            }
            self.has_time()?;
            taken.push(given);
        }
        Some(self.model_from_below(taken))
    }

    /// `clauses` subsume all their resolvents on greatest variables. So those that the lesser variables leave
    /// unsatisfied all ask for the same value of their greatest.
    pub(super) fn model_from_below(&self, mut clauses: Vec<Clause>) -> Outcome {
        let mut model = vec![false; self.numbers.len()];
        clauses.sort_by_key(|clause| clause.lits.last().copied());
        for clause in &clauses {
            if let Some(&greatest) = clause.lits.last().filter(|_| !clause.holds(&model)) {
                self.trace.step("Satisfy", || {
                    format!("{}  for {}", self.name(greatest), self.show(&clause.lits))
                });
                model[greatest.var().index()] = true;
            }
        }
        Outcome::Sat(model)
    }
}

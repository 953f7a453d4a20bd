//! Local search (ProbSAT) over the permanent clauses, as a source of phases.
//!
//! It starts from the saved phases and leaves in them the best assignment that it met. Variables on
//! the trail keep their values. Invariant: `broken` lists exactly the clauses with no true literal.

use crate::sat::store::arena::ClauseRef;
use crate::sat::store::lists::Lists;
use crate::sat::{Lit, Sat};

/// For an average clause length, the factor by which each clause that a flip would break makes it
/// less likely. These are the values that Balint and Schöning found for random formulas.
const PENALTIES: [(f64, f64); 5] =
    [(3.5, 2.5), (4.5, 2.85), (5.5, 3.7), (6.5, 5.1), (f64::MAX, 7.4)];
const MAX_BREAKS: usize = 63;

struct Walker {
    clauses: Vec<ClauseRef>,
    /// Indices into `clauses`.
    occurrences: Lists<u32>,
    true_counts: Vec<u32>,
    broken: Vec<u32>,
    /// By clause: its place in `broken`, while it is there.
    places: Vec<u32>,
}

impl Walker {
    fn add_broken(&mut self, clause: u32) {
        self.places[clause as usize] = self.broken.len() as u32;
        self.broken.push(clause);
    }

    /// How many clauses would break if `lit` became true.
    fn breaks(&self, lit: Lit) -> usize {
        self.occurrences
            .of(!lit)
            .iter()
            .filter(|&&clause| self.true_counts[clause as usize] == 1)
            .count()
    }

    fn make_true(&mut self, lit: Lit) {
        for &clause in self.occurrences.of(lit) {
            self.true_counts[clause as usize] += 1;
            if self.true_counts[clause as usize] == 1 {
                let place = self.places[clause as usize];
                self.places[self.broken[self.broken.len() - 1] as usize] = place;
                self.broken.swap_remove(place as usize);
            }
        }
        for at in 0..self.occurrences.of(!lit).len() {
            let clause = self.occurrences.of(!lit)[at];
            self.true_counts[clause as usize] -= 1;
            if self.true_counts[clause as usize] == 0 {
                self.add_broken(clause);
            }
        }
    }
}

impl Sat {
    pub(in crate::sat) fn walk(&mut self, budget: u64) {
        self.stats.walks += 1;
        let mut walker = self.start_walk();
        let weights = self.flip_weights(&walker);
        let (mut fewest, mut since_best) = (walker.broken.len(), Vec::new());
        let (mut choices, mut ticks) = (Vec::new(), 0);
        while !walker.broken.is_empty() && ticks < budget {
            let clause = walker.broken[self.random.below(walker.broken.len())];
            let mut total = 0.0;
            choices.clear();
            for lit in self.open_literals(walker.clauses[clause as usize]) {
                total += weights[walker.breaks(lit).min(MAX_BREAKS)];
                choices.push((lit, total));
                ticks += 1 + walker.occurrences.of(!lit).len() as u64 / 4;
            }
            let threshold = total * self.random.fraction();
            let Some(&(lit, _)) = choices.iter().find(|choice| choice.1 >= threshold) else {
                break;
            };
            walker.make_true(lit);
            ticks += 2
                + (walker.occurrences.of(lit).len() + walker.occurrences.of(!lit).len()) as u64 / 4;
            since_best.push(lit);
            if walker.broken.len() < fewest {
                fewest = walker.broken.len();
                since_best.drain(..).for_each(|lit| self.phases.set(lit));
            }
        }
    }

    fn open_literals(&self, clause: ClauseRef) -> impl Iterator<Item = Lit> {
        self.arena
            .lits(clause)
            .iter()
            .copied()
            .filter(|lit| !self.assignment.is_assigned(lit.var()))
    }

    fn start_walk(&self) -> Walker {
        let is_open = |&clause: &ClauseRef| {
            !self.arena.is_learned(clause)
                && !self.arena.lits(clause).iter().any(|&lit| self.assignment.is_true(lit))
        };
        let clauses: Vec<ClauseRef> = self.clauses.iter().copied().filter(is_open).collect();
        let lits = clauses.iter().flat_map(|&clause| self.open_literals(clause));
        let occurrences = Lists::with_room(self.var_count(), lits);
        let (true_counts, places) = (vec![0; clauses.len()], vec![0; clauses.len()]);
        let mut walker = Walker { clauses, occurrences, true_counts, broken: Vec::new(), places };
        for index in 0..walker.clauses.len() {
            for lit in self.open_literals(walker.clauses[index]) {
                walker.occurrences.push(lit, index as u32);
                walker.true_counts[index] +=
                    u32::from(self.phases.saved[lit.var().index()] != lit.is_negated());
            }
            if walker.true_counts[index] == 0 {
                walker.add_broken(index as u32);
            }
        }
        walker
    }

    /// By the number of clauses that a flip breaks. Every other walk takes a mild penalty.
    fn flip_weights(&self, walker: &Walker) -> [f64; MAX_BREAKS + 1] {
        let literals: usize = walker.clauses.iter().map(|&clause| self.arena.len(clause)).sum();
        let average = literals as f64 / walker.clauses.len().max(1) as f64;
        let fitted = PENALTIES.iter().find(|entry| average < entry.0 && self.stats.walks % 2 == 1);
        let (penalty, mut weight) = (fitted.map_or(2.0, |entry| entry.1), 1.0);
        std::array::from_fn(|_| {
            weight /= penalty;
            weight
        })
    }
}

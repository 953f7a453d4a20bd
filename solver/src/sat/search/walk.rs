//! Local search (ProbSAT) over the permanent clauses, as a source of phases.
//!
//! It starts from the saved phases and leaves in them the best assignment that it met. Variables on
//! the trail keep their values. Invariant: `broken` lists exactly the clauses with no true literal.

use crate::base::index::index;
use crate::sat::store::arena::ClauseRef;
use crate::sat::store::lists::Lists;
use crate::sat::{Lit, Sat, options};

const MAX_BREAKS: usize = 63;

index! {
    /// A clause that takes part in the walk.
    Slot
}

struct Walker {
    clauses: Vec<ClauseRef>,
    occurrences: Lists<Slot>,
    true_counts: Vec<u32>,
    broken: Vec<Slot>,
    /// By clause: its place in `broken`, while it is there.
    places: Vec<u32>,
}

impl Walker {
    fn add_broken(&mut self, clause: Slot) {
        self.places[clause] = self.broken.len() as u32;
        self.broken.push(clause);
    }

    /// How many clauses would break if `lit` became true.
    fn breaks(&self, lit: Lit) -> usize {
        self.occurrences.of(!lit).iter().filter(|&&clause| self.true_counts[clause] == 1).count()
    }

    fn make_true(&mut self, lit: Lit) {
        for &clause in self.occurrences.of(lit) {
            self.true_counts[clause] += 1;
            if self.true_counts[clause] == 1 {
                let place = self.places[clause];
                debug_assert_eq!(self.broken[place as usize], clause);
                self.places[self.broken[self.broken.len() - 1]] = place;
                self.broken.swap_remove(place as usize);
            }
        }
        for at in 0..self.occurrences.of(!lit).len() {
            let clause = self.occurrences.of(!lit)[at];
            self.true_counts[clause] -= 1;
            if self.true_counts[clause] == 0 {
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
            for lit in self.open_literals(walker.clauses[clause]) {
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
        for index in (0..walker.clauses.len()).map(Slot::new) {
            for lit in self.open_literals(walker.clauses[index]) {
                walker.occurrences.push(lit, index);
                walker.true_counts[index] +=
                    u32::from(self.phases.saved[lit.var().index()] != lit.is_negated());
            }
            if walker.true_counts[index] == 0 {
                walker.add_broken(index);
            }
        }
        walker
    }

    /// By the number of clauses that a flip breaks. Every other walk takes a mild penalty.
    fn flip_weights(&self, walker: &Walker) -> [f64; MAX_BREAKS + 1] {
        let literals: usize = walker.clauses.iter().map(|&clause| self.arena.len(clause)).sum();
        let average = literals as f64 / walker.clauses.len().max(1) as f64;
        let fitted = options::BREAK_PENALTIES
            .iter()
            .find(|entry| average < entry.0 && self.stats.walks % 2 == 1);
        let (penalty, mut weight) =
            (fitted.map_or(options::MILD_BREAK_PENALTY, |entry| entry.1), 1.0);
        std::array::from_fn(|_| {
            weight /= penalty;
            weight
        })
    }
}

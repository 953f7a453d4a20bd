//! Bounded variable elimination: a variable's clauses give way to their resolvents if those are not
//! many more. A pure literal is the case with no resolvents.
//!
//! The bound on the growth starts at zero and doubles whenever no variable is left to try. The old
//! clauses go to the extension stack, and learned clauses with the variable are dropped.

use super::define::{Definer, Side};
use super::occur::Occurrences;
use super::{Budget, Earned};
use crate::base::random::mix;
use crate::proof::Proof;
use crate::sat::store::arena::ClauseRef;
use crate::sat::{Lit, Sat, Status, Var, options};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

#[derive(Default)]
pub(in crate::sat) struct Elimination {
    /// How many clauses an elimination may add.
    pub(super) bound: usize,
    /// By variable: a hash of its clauses and of the bound when it was last tried.
    tried: Vec<u32>,
}

/// Scratch space for one variable.
#[derive(Default)]
struct Attempt {
    sides: [Side; 2],
    definer: Definer,
    /// The pairs of clauses whose resolvent is no tautology.
    pairs: Vec<[ClauseRef; 2]>,
    resolvent: Vec<Lit>,
}

fn cost([positive, negative]: [u32; 2]) -> u64 {
    u64::from(positive) * u64::from(negative) + u64::from(positive + negative)
}

impl Sat {
    pub(in crate::sat) fn eliminate(&mut self, earned: Earned, proof: &mut Proof) {
        if self.contradiction.is_some() {
            return;
        }
        self.elimination.tried.resize(self.var_count(), 0);
        let mut occurrences = self.gather_occurrences();
        self.subsume(0, self.budget(earned, self.options.subsume_effort), &mut occurrences, proof);
        let budget = self.budget(earned, self.options.eliminate_effort);
        if self.eliminate_cheapest(budget, &mut occurrences, proof) {
            self.elimination.bound =
                (2 * self.elimination.bound).max(1).min(self.options.eliminate_bound);
        }
        drop(occurrences);
        for &clause in &self.clauses {
            let is_gone = |lit: &Lit| self.status[lit.var().index()] == Status::Eliminated;
            if self.arena.is_learned(clause) && self.arena.lits(clause).iter().any(is_gone) {
                self.arena.discard(clause);
            }
        }
        self.clean_to_fixpoint(true, proof);
    }

    /// Returns whether it ran out of variables to try.
    fn eliminate_cheapest(
        &mut self,
        budget: Budget,
        occurrences: &mut Occurrences,
        proof: &mut Proof,
    ) -> bool {
        let (mut heap, mut attempt) = (BinaryHeap::new(), Attempt::default());
        // By variable: the cost under which it waits in the heap. Other entries for it are stale.
        let mut queued = vec![None; self.var_count()];
        while self.is_within(budget) {
            while let Some(var) = occurrences.touched.pop() {
                occurrences.is_touched[var.index()] = false;
                let cost = cost(occurrences.count(var));
                if self.is_active(var)
                    && !self.frozen[var.index()]
                    && queued[var.index()].replace(cost) != Some(cost)
                {
                    heap.push(Reverse((cost, var)));
                }
            }
            let Some(Reverse((cost, var))) = heap.pop() else { return true };
            self.stats.ticks += 1;
            if queued[var.index()].take_if(|queued| *queued == cost).is_some()
                && self.is_active(var)
                && self.gather_sides(var, occurrences, &mut attempt)
                && self.is_bounded(var.positive(), &mut attempt)
            {
                let keep = occurrences.fresh.len();
                self.resolve_away(var, &mut attempt, occurrences, proof);
                self.subsume(keep, budget, occurrences, proof);
            }
        }
        false
    }

    /// Collects the clauses of `var`. Returns false if they are too many, or were tried as they are.
    fn gather_sides(
        &mut self,
        var: Var,
        occurrences: &mut Occurrences,
        attempt: &mut Attempt,
    ) -> bool {
        let [positive, negative] = occurrences.count(var);
        if positive + negative > options::MOST_OCCURRENCES && positive.min(negative) > 0 {
            return false;
        }
        let mut hash = mix(self.elimination.bound as u64);
        for (side, lit) in attempt.sides.iter_mut().zip([var.positive(), !var.positive()]) {
            side.clear();
            self.stats.ticks += 1 + occurrences.lists.of(lit).len() as u64;
            occurrences.lists.retain(lit, |occurrence| !self.arena.is_garbage(occurrence.clause));
            debug_assert_eq!(
                occurrences.lists.of(lit).len(),
                occurrences.counts[lit.index()] as usize
            );
            for occurrence in occurrences.lists.of(lit) {
                side.push((occurrence.clause, false));
                let sum: u64 =
                    self.arena.lits(occurrence.clause).iter().map(|lit| u64::from(lit.0)).sum();
                hash = hash.wrapping_add(mix(sum));
            }
        }
        std::mem::replace(&mut self.elimination.tried[var.index()], hash as u32) != hash as u32
    }

    /// Lists the pairs to resolve, and returns whether their resolvents keep within the bounds.
    fn is_bounded(&mut self, pivot: Lit, attempt: &mut Attempt) -> bool {
        let Attempt { sides, definer, pairs, .. } = attempt;
        pairs.clear();
        let limit = sides[0].len() + sides[1].len() + self.elimination.bound;
        let is_defined =
            sides[0].len() * sides[1].len() > 1 && self.find_definition(pivot, sides, definer);
        for &(clause, is_defining) in &sides[0] {
            let lits = self.arena.lits(clause);
            lits.iter().for_each(|&lit| self.marked[lit.index()] = lit != pivot);
            let mut partners =
                sides[1].iter().filter(|other| !is_defined || is_defining || other.1);
            let fits = partners.all(|&(other, _)| {
                self.stats.ticks += 1;
                let mut length = lits.len() - 2;
                for &lit in self.arena.lits(other) {
                    if self.marked[(!lit).index()] {
                        return true;
                    }
                    length += usize::from(!self.marked[lit.index()]);
                }
                pairs.push([clause, other]);
                length <= options::LONGEST_RESOLVENT && pairs.len() <= limit
            });
            lits.iter().for_each(|lit| self.marked[lit.index()] = false);
            if !fits {
                return false;
            }
        }
        self.stats.definitions += u64::from(is_defined);
        true
    }

    fn resolve_away(
        &mut self,
        var: Var,
        attempt: &mut Attempt,
        occurrences: &mut Occurrences,
        proof: &mut Proof,
    ) {
        let Attempt { sides, pairs, resolvent, .. } = attempt;
        for &pair in pairs.iter() {
            resolvent.clear();
            for &lit in pair.iter().flat_map(|&clause| self.arena.lits(clause)) {
                if lit.var() != var && !std::mem::replace(&mut self.marked[lit.index()], true) {
                    resolvent.push(lit);
                }
            }
            resolvent.iter().for_each(|lit| self.marked[lit.index()] = false);
            self.stats.ticks += resolvent.len() as u64;
            let derived = proof.resolve(resolvent, &pair.map(|clause| self.arena.id(clause)));
            self.add_occurring(resolvent, derived, occurrences, proof);
        }
        self.stats.eliminated += 1;
        self.open_frame(var);
        for (side, witness) in sides.iter().zip([var.positive(), !var.positive()]) {
            for &(clause, _) in side {
                let derived = self.arena.disown(clause);
                self.extension.save(witness, self.arena.lits(clause), derived);
                self.discard_occurring(clause, occurrences);
            }
        }
        debug_assert_eq!(occurrences.count(var), [0; 2]);
    }
}

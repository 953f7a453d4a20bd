//! Gaussian elimination over the parity constraints among the clauses, in search of a contradiction.
//!
//! Resolution may need exponentially many steps to add such constraints up. Elimination only finds
//! out which of them sum to `0 = 1`, and leaves the formula as it is if none do.

use super::Budget;
use crate::base::limit::Limit;
use crate::proof::Proof;
use crate::sat::store::arena::ClauseRef;
use crate::sat::{Sat, Var, options};
use std::cmp::Ordering;

const VARS_PER_TICK: usize = 4;

/// An even or an odd number of the variables are true.
#[derive(Clone)]
pub(super) struct Row {
    /// In rising order.
    pub(super) vars: Vec<Var>,
    pub(super) is_odd: bool,
}

impl Row {
    fn plus(&self, other: &Row) -> Row {
        let (mut vars, mut left, mut right) = (Vec::new(), &self.vars[..], &other.vars[..]);
        while let ([a, left_rest @ ..], [b, right_rest @ ..]) = (left, right) {
            let order = a.cmp(b);
            vars.extend((order != Ordering::Equal).then_some(a.min(b)));
            left = if order.is_le() { left_rest } else { left };
            right = if order.is_ge() { right_rest } else { right };
        }
        vars.extend(left.iter().chain(right));
        Row { vars, is_odd: self.is_odd != other.is_odd }
    }
}

/// A row, and the clauses that spell it out.
pub(super) struct Constraint {
    pub(super) row: Row,
    pub(super) clauses: Vec<ClauseRef>,
}

impl Sat {
    pub(super) fn refute_parities(&mut self, limit: &Limit, proof: &mut Proof) {
        if self.inprocessing.gates.left == 0
            || self.options.parity_ticks == 0
            || self.contradiction.is_some()
        {
            return;
        }
        let constraints = self.extract_parities();
        let budget = Budget { last_tick: self.stats.ticks + self.options.parity_ticks, limit };
        if let Some(is_summed) = self.find_contradictory_sum(&constraints, budget) {
            let summed = constraints.iter().zip(is_summed).filter(|pair| pair.1).map(|pair| pair.0);
            self.refute_sum(&Vec::from_iter(summed), limit, proof);
        }
    }

    /// In the order of their first clauses.
    fn extract_parities(&mut self) -> Vec<Constraint> {
        self.stats.ticks += self.size();
        let fits = |&&clause: &&ClauseRef| {
            self.arena.len(clause) <= options::LONGEST_PARITY && !self.arena.is_learned(clause)
        };
        let key = |&clause: &ClauseRef| self.variables_hash(clause) << 32 | u64::from(clause.0);
        let mut keyed: Vec<u64> = self.clauses.iter().filter(fits).map(key).collect();
        keyed.sort_unstable();
        let mut constraints = Vec::new();
        for group in keyed.chunk_by(|a, b| a >> 32 == b >> 32).filter(|group| group.len() > 1) {
            let clauses = group.iter().map(|&key| ClauseRef(key as u32));
            constraints.extend(self.match_parity(clauses));
        }
        constraints.sort_unstable_by_key(|constraint| constraint.clauses[0]);
        constraints
    }

    /// A constraint over the variables of the first clause, if the group has all of its clauses.
    fn match_parity(
        &self,
        group: impl ExactSizeIterator<Item = ClauseRef> + Clone,
    ) -> Option<Constraint> {
        let base = self.arena.lits(group.clone().next()?);
        let needed = 1 << (base.len() - 1);
        if group.len() < needed {
            return None;
        }
        let mut vars = Vec::from_iter(base.iter().map(|lit| lit.var()));
        vars.sort_unstable();
        // A clause excludes the assignment in which just its negated variables are true.
        let mut is_excluded = [false; 1 << options::LONGEST_PARITY];
        let mut by_parity = [Vec::new(), Vec::new()];
        for clause in group.filter(|&clause| self.arena.len(clause) == vars.len()) {
            let excluded = self.arena.lits(clause).iter().try_fold(0usize, |bits, lit| {
                Some(bits | usize::from(lit.is_negated()) << vars.binary_search(&lit.var()).ok()?)
            });
            if let Some(bits) = excluded
                && !std::mem::replace(&mut is_excluded[bits], true)
            {
                by_parity[bits.count_ones() as usize % 2].push(clause);
            }
        }
        let mut classes = [true, false].into_iter().zip(by_parity);
        let (is_odd, clauses) = classes.find(|(_, clauses)| clauses.len() == needed)?;
        Some(Constraint { row: Row { vars, is_odd }, clauses })
    }

    /// Reduces each row by the earlier ones, greatest variable first. Returns, by constraint, whether it
    /// is part of a sum that is `0 = 1`.
    fn find_contradictory_sum(
        &mut self,
        constraints: &[Constraint],
        budget: Budget,
    ) -> Option<Vec<bool>> {
        // By variable: the constraint whose reduced row has it as its greatest.
        let mut pivots = vec![None; self.var_count()];
        // By constraint: its reduced row, and the constraints whose reduced rows were added to it.
        let mut reduced: Vec<(Row, Vec<usize>)> = Vec::new();
        for (index, constraint) in constraints.iter().enumerate() {
            let (mut row, mut added) = (constraint.row.clone(), Vec::new());
            while let Some(&greatest) = row.vars.last() {
                let pivot = *pivots[greatest.index()].get_or_insert(index);
                if pivot == index {
                    break;
                } else if !self.is_within(budget) {
                    return None;
                }
                let other = &reduced[pivot].0;
                self.stats.ticks +=
                    2 + ((row.vars.len() + other.vars.len()) / VARS_PER_TICK) as u64;
                row = row.plus(other);
                added.push(pivot);
            }
            let is_contradictory = row.vars.is_empty() && row.is_odd;
            reduced.push((row, added));
            if is_contradictory {
                let mut is_summed = vec![false; index + 1];
                is_summed[index] = true;
                for (at, (_, added)) in reduced.iter().enumerate().rev() {
                    added.iter().for_each(|&earlier| is_summed[earlier] ^= is_summed[at]);
                }
                return Some(is_summed);
            }
        }
        None
    }
}

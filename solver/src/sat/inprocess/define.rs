//! Definitions of a variable among its clauses, for elimination.
//!
//! Some of the clauses define the variable if, without it, they contradict each other. Resolvents of
//! two clauses outside the definition then follow from the other resolvents. AND gates of any width
//! are matched by shape; truth tables find XOR, if-then-else, majority and whatever else fits them.

use super::table;
use crate::sat::store::arena::ClauseRef;
use crate::sat::{Lit, Sat, Var};

/// A clause of the variable, and whether it is part of the definition.
pub(in crate::sat) type Side = Vec<(ClauseRef, bool)>;

#[derive(Default)]
pub(in crate::sat) struct Definer {
    /// By variable: its occurrences on each side. All zero between uses.
    counts: Vec<[u8; 2]>,
    vars: Vec<Var>,
    /// The side, the position and the table of each clause that fits.
    tables: Vec<(usize, usize, u64)>,
}

impl Sat {
    /// Marks a definition in `sides`, the clauses with `pivot` and those with its negation.
    pub(in crate::sat) fn find_definition(
        &mut self,
        pivot: Lit,
        sides: &mut [Side; 2],
        definer: &mut Definer,
    ) -> bool {
        let [positive, negative] = sides;
        self.find_and(pivot, positive, negative)
            || self.find_and(!pivot, negative, positive)
            || self.find_table(pivot.var(), sides, definer)
    }

    fn find_and(&mut self, output: Lit, with: &mut Side, without: &mut Side) -> bool {
        let arena = &self.arena;
        let negated_input = |clause: ClauseRef| match *arena.lits(clause) {
            [first, second] => Some(if first == !output { !second } else { !first }),
            _ => None,
        };
        let negated_inputs = || without.iter().filter_map(|&(clause, _)| negated_input(clause));
        negated_inputs().for_each(|lit| self.marked[lit.index()] = true);
        let is_base = |clause| {
            arena.lits(clause).iter().all(|&lit| lit == output || self.marked[lit.index()])
        };
        let base = with.iter_mut().find(|(clause, _)| is_base(*clause));
        negated_inputs().for_each(|lit| self.marked[lit.index()] = false);
        let Some((base, is_defining)) = base else { return false };
        *is_defining = true;
        for (clause, is_defining) in without {
            *is_defining =
                negated_input(*clause).is_some_and(|lit| arena.lits(*base).contains(&lit));
        }
        true
    }

    fn find_table(&self, pivot: Var, sides: &mut [Side; 2], definer: &mut Definer) -> bool {
        let Definer { counts, vars, tables } = definer;
        counts.resize(self.var_count(), [0; 2]);
        let others =
            |clause| self.arena.lits(clause).iter().copied().filter(move |lit| lit.var() != pivot);
        let short = |side: usize| {
            let clauses = sides[side].iter().map(|&(clause, _)| clause).enumerate();
            clauses.filter(|&(_, clause)| self.arena.len(clause) <= table::MAX_VARS)
        };
        // The inputs of a gate occur on both sides, and more often than other variables do.
        vars.clear();
        for side in 0..2 {
            for lit in short(side).flat_map(|(_, clause)| others(clause)) {
                let count = &mut counts[lit.var().index()];
                if *count == [0; 2] {
                    vars.push(lit.var());
                }
                count[side] = count[side].saturating_add(1);
            }
        }
        let weight = |var: &Var| counts[var.index()].map(u32::from).iter().product::<u32>();
        vars.sort_by_key(|var| std::cmp::Reverse(weight(var)));
        let inputs = vars.iter().take(table::MAX_VARS).take_while(|var| weight(var) > 0).count();
        vars.iter().for_each(|var| counts[var.index()] = [0; 2]);
        vars.truncate(inputs);

        tables.clear();
        for side in 0..2 {
            for (at, clause) in short(side) {
                let rows =
                    others(clause).try_fold(0, |rows, lit| Some(rows | table::of(lit, vars)?));
                tables.extend(rows.map(|rows| (side, at, rows)));
            }
        }
        let is_contradictory =
            |tables: &[(_, _, u64)]| tables.iter().fold(!0, |all, entry| all & entry.2) == 0;
        if !is_contradictory(tables) {
            return false;
        }
        for entry in (0..tables.len()).rev() {
            let (side, at, rows) = tables[entry];
            tables[entry].2 = !0;
            if !is_contradictory(tables) {
                tables[entry].2 = rows;
                sides[side][at].1 = true;
            }
        }
        true
    }
}

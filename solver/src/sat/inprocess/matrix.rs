//! The short permanent clauses as a sparse matrix, for factoring.
//!
//! A row is a literal, a column is a *rest*, and a cell is the clause that consists of both. So a
//! clause is a cell once for each of its literals. A rest that only one clause has may be left out.

use crate::base::index::index;
use crate::sat::Lit;
use crate::sat::options::LONGEST_FACTORED;
use crate::sat::store::arena::{Arena, ClauseRef};
use crate::sat::store::lists::Lists;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::BuildHasher;

index! {
    pub(super) RestId
}

/// Sorted, and filled up with [`NONE`].
type Rest = [Lit; LONGEST_FACTORED - 1];

const NONE: Lit = Lit(u32::MAX);

#[derive(Default)]
pub(super) struct Matrix {
    pub(super) rows: Lists<(RestId, ClauseRef)>,
    pub(super) columns: Vec<Vec<(Lit, ClauseRef)>>,
    ids: FxHashMap<Rest, RestId>,
}

/// Each literal of a clause, with the rest.
fn splits(lits: &[Lit]) -> impl Iterator<Item = (Lit, Rest)> {
    let mut sorted = [NONE; LONGEST_FACTORED];
    sorted[..lits.len()].copy_from_slice(lits);
    sorted[..lits.len()].sort_unstable();
    let rest = move |at: usize| std::array::from_fn(|to| sorted[to + usize::from(to >= at)]);
    (0..lits.len()).map(move |at| (sorted[at], rest(at)))
}

fn hash(rest: Rest) -> usize {
    FxBuildHasher.hash_one(rest) as usize
}

impl Matrix {
    pub(super) fn new(arena: &Arena, clauses: &[ClauseRef], var_count: usize) -> Matrix {
        let lits = clauses.iter().flat_map(|&clause| arena.lits(clause)).copied();
        let mut matrix = Matrix { rows: Lists::with_room(var_count, lits), ..Matrix::default() };
        // Most rests are alone, and counting their hashes shows that cheaply.
        let mask = (16 * clauses.len()).next_power_of_two() - 1;
        let mut counts = vec![0u8; mask + 1];
        for (_, rest) in clauses.iter().flat_map(|&clause| splits(arena.lits(clause))) {
            let count = &mut counts[hash(rest) & mask];
            *count = count.saturating_add(1);
        }
        for &clause in clauses {
            for (lit, rest) in splits(arena.lits(clause)) {
                if counts[hash(rest) & mask] > 1 {
                    matrix.add_cell(lit, rest, clause);
                }
            }
        }
        matrix
    }

    pub(super) fn add(&mut self, clause: ClauseRef, lits: &[Lit]) {
        splits(lits).for_each(|(lit, rest)| self.add_cell(lit, rest, clause));
    }

    fn add_cell(&mut self, lit: Lit, rest: Rest, clause: ClauseRef) {
        let id = *self.ids.entry(rest).or_insert_with(|| {
            self.columns.push(Vec::new());
            RestId::new(self.columns.len() - 1)
        });
        self.rows.push(lit, (id, clause));
        self.columns[id].push((lit, clause));
    }

    /// Takes out `discarded`, which the arena knows as garbage. Returns how many cells it looked at.
    pub(super) fn remove(&mut self, discarded: &[ClauseRef], arena: &Arena) -> usize {
        let (mut rows, mut columns) = (Vec::new(), Vec::new());
        for (lit, rest) in discarded.iter().flat_map(|&clause| splits(arena.lits(clause))) {
            rows.push(lit);
            columns.extend(self.ids.get(&rest).copied());
        }
        rows.sort_unstable();
        rows.dedup();
        columns.sort_unstable();
        columns.dedup();
        let mut cells = 0;
        for lit in rows {
            cells += self.rows.of(lit).len();
            self.rows.retain(lit, |(_, clause)| !arena.is_garbage(clause));
        }
        for rest in columns {
            cells += self.columns[rest].len();
            self.columns[rest].retain(|&(_, clause)| !arena.is_garbage(clause));
        }
        cells
    }
}

//! Bounded variable addition: if each of some *factors* forms a clause with each of some *rests*, a
//! new variable stands for the conjunction of the factors. It implies each factor, and forms one
//! clause with each rest. So a product of clauses gives way to a sum.
//!
//! The new clauses imply the old ones, which therefore need no place on the extension stack.

use super::Budget;
use super::affinity::Affinity;
use super::matrix::{Matrix, RestId};
use crate::proof::{Proof, Rule};
use crate::sat::store::arena::ClauseRef;
use crate::sat::{Lit, Sat, Var, options};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

const CELLS_PER_TICK: usize = 4;

/// A full block of the matrix.
#[derive(Default)]
struct Product {
    factors: Vec<Lit>,
    rests: Vec<RestId>,
}

impl Product {
    /// How many clauses fewer it takes as a sum.
    fn gain(&self) -> usize {
        let (factors, rests) = (self.factors.len(), self.rests.len());
        (factors * rests).saturating_sub(factors + rests)
    }
}

struct Factoring {
    matrix: Matrix,
    affinity: Affinity,
    /// The literals to try as the first factor, by the length of their rows.
    queue: BinaryHeap<(usize, Reverse<Lit>)>,
    /// By literal.
    is_queued: Vec<bool>,
    /// By literal: with how many of the product's rests it forms a clause. All zero between uses.
    shared: Vec<u32>,
    /// By rest: the clause that it forms with the factor at hand. All `None` between uses.
    cells: Vec<Option<ClauseRef>>,
    visited_cells: usize,
}

impl Factoring {
    fn add_var(&mut self) {
        self.matrix.rows.add_var();
        self.affinity.add_var();
        self.is_queued.extend([false; 2]);
        self.shared.extend([0; 2]);
    }

    fn enqueue(&mut self, lit: Lit) {
        let length = self.matrix.rows.of(lit).len();
        if length > 1 && !std::mem::replace(&mut self.is_queued[lit.index()], true) {
            self.queue.push((length, Reverse(lit)));
        }
    }

    fn next_literal(&mut self) -> Option<Lit> {
        loop {
            let (length, Reverse(lit)) = self.queue.pop()?;
            self.is_queued[lit.index()] = false;
            if length <= self.matrix.rows.of(lit).len() {
                return Some(lit);
            }
            self.enqueue(lit);
        }
    }

    /// Shows `visit` the cells of a row, by rest.
    fn with_row(&mut self, lit: Lit, visit: impl FnOnce(&[Option<ClauseRef>])) {
        let row = self.matrix.rows.of(lit);
        self.cells.resize(self.matrix.columns.len(), None);
        row.iter().for_each(|&(rest, clause)| self.cells[rest] = Some(clause));
        visit(&self.cells);
        row.iter().for_each(|&(rest, _)| self.cells[rest] = None);
        self.visited_cells += row.len();
    }

    /// Starts from the row of `first`, and keeps adding the factor that loses the fewest rests. Of
    /// equally good ones it takes the greatest by `rank`. Returns the best product on the way, and
    /// of two that gain alike the one that ends where the rank falls.
    fn grow(&mut self, first: Lit, mut rank: impl FnMut(&mut Affinity, Var) -> u64) -> Product {
        let mut rests = Vec::from_iter(self.matrix.rows.of(first).iter().map(|cell| cell.0));
        rests.sort_unstable();
        rests.dedup();
        let mut candidates = Vec::new();
        for &(lit, _) in rests.iter().flat_map(|&rest| &self.matrix.columns[rest]) {
            self.shared[lit.index()] += 1;
            self.visited_cells += 1;
            if self.shared[lit.index()] == 2 && lit.var() != first.var() {
                candidates.push(lit);
            }
        }
        let (mut product, mut best) = (Product { factors: vec![first], rests }, Product::default());
        let (mut lost, mut last_rank) = (Vec::new(), 0);
        while let Some(most) = candidates.iter().map(|lit| self.shared[lit.index()]).max() {
            let ties = candidates.iter().copied().filter(|lit| self.shared[lit.index()] == most);
            let ranked = ties.map(|lit| (rank(&mut self.affinity, lit.var()), Reverse(lit)));
            let (next_rank, Reverse(next)) = ranked.max().expect("some candidate has the most");
            let is_as_close = next_rank >= std::mem::replace(&mut last_rank, next_rank);
            product.factors.push(next);
            self.with_row(next, |cells| {
                lost.extend(product.rests.extract_if(.., |rest| cells[*rest].is_none()));
            });
            lost.drain(..).for_each(|rest| self.uncount(rest));
            self.visited_cells += candidates.len();
            candidates.retain(|lit| self.shared[lit.index()] > 1 && lit.var() != next.var());
            if product.gain() + usize::from(is_as_close) > best.gain() {
                best.factors.clone_from(&product.factors);
                best.rests.clone_from(&product.rests);
            }
        }
        product.rests.into_iter().for_each(|rest| self.uncount(rest));
        best
    }

    fn uncount(&mut self, rest: RestId) {
        self.matrix.columns[rest].iter().for_each(|&(lit, _)| self.shared[lit.index()] -= 1);
    }
}

impl Sat {
    pub(in crate::sat) fn factor(&mut self, budget: Budget, proof: &mut Proof) {
        if self.contradiction.is_some() {
            return;
        }
        let mut factoring = self.start_factoring();
        // Elimination would undo a smaller gain.
        let least_gain = self.elimination.bound + 1;
        while self.is_within(budget)
            && self.inprocessing.gates.left > 0
            && let Some(first) = factoring.next_literal()
        {
            let mut product = factoring.grow(first, |_, _| 0);
            if product.gain() >= least_gain {
                if factoring.affinity.start_from(first.var(), &self.arena) {
                    let close =
                        factoring.grow(first, |affinity, var| affinity.to(var, &self.arena));
                    product = std::cmp::max_by_key(product, close, Product::gain);
                }
                self.stats.ticks += factoring.affinity.steps as u64 / 2;
                self.factor_out(&product, &mut factoring, proof);
            }
            let visited = std::mem::take(&mut factoring.visited_cells);
            self.stats.ticks += 1 + (visited / CELLS_PER_TICK) as u64;
        }
        self.clean_to_fixpoint(true, proof);
    }

    fn start_factoring(&mut self) -> Factoring {
        self.stats.ticks += 8 * self.size();
        let mut clauses = self.clauses.clone();
        clauses.retain(|&clause| !self.arena.is_learned(clause));
        let affinity = Affinity::new(&self.arena, &clauses, self.var_count());
        clauses.retain(|&clause| self.arena.len(clause) <= options::LONGEST_FACTORED);
        let literals = 2 * self.var_count();
        let mut factoring = Factoring {
            matrix: Matrix::new(&self.arena, &clauses, self.var_count()),
            affinity,
            queue: BinaryHeap::new(),
            is_queued: vec![false; literals],
            shared: vec![0; literals],
            cells: Vec::new(),
            visited_cells: 0,
        };
        (0..literals as u32).for_each(|lit| factoring.enqueue(Lit(lit)));
        factoring
    }

    fn factor_out(&mut self, product: &Product, factoring: &mut Factoring, proof: &mut Proof) {
        let Product { factors, rests } = product;
        // Row after row.
        let mut old = Vec::new();
        for &factor in factors {
            factoring.with_row(factor, |cells| old.extend(rests.iter().flat_map(|&it| cells[it])));
        }
        debug_assert_eq!(old.len(), factors.len() * rests.len());

        self.stats.factored += 1;
        let first_new = self.clauses.len();
        let gate = self.conjoin(factors, proof);
        factoring.add_var();
        let (mut lits, mut antecedents) = (Vec::new(), Vec::new());
        for at in 0..rests.len() {
            lits.clear();
            lits.push(gate);
            lits.extend(self.arena.lits(old[at]).iter().filter(|&&lit| lit != factors[0]));
            antecedents.clear();
            antecedents.extend(old[at..].iter().step_by(rests.len()).map(|&it| self.arena.id(it)));
            self.add_unwatched(&lits, proof.lemma(&lits, &antecedents, Rule::Added(gate, None)));
        }

        old.iter().for_each(|&clause| self.arena.discard(clause));
        factoring.visited_cells += factoring.matrix.remove(&old, &self.arena);
        for &clause in &self.clauses[first_new..] {
            factoring.matrix.add(clause, self.arena.lits(clause));
            factoring.affinity.add(clause, self.arena.lits(clause));
        }
        for &clause in &self.clauses[first_new..] {
            self.arena.lits(clause).iter().for_each(|&lit| factoring.enqueue(lit));
        }
        self.stats.ticks += 2 * old.len() as u64;
    }
}

//! How close two variables are: the number of paths of three steps between them, where a step
//! joins two variables of one permanent clause.
//!
//! Factoring breaks ties by it, as in structured bounded variable addition. It then groups the
//! same things wherever they occur, even if the problem's variables were shuffled.

use crate::sat::store::arena::{Arena, ClauseRef};
use crate::sat::store::lists::Lists;
use crate::sat::{Lit, Var, options};

pub(super) struct Affinity {
    /// By positive literal. They may still name clauses that were discarded.
    occurrences: Lists<ClauseRef>,
    /// By variable: the paths of two steps to it from the origin.
    paths: Vec<u32>,
    /// The ends of those paths.
    reached: Vec<Var>,
    /// The work since the origin was set.
    pub(super) steps: usize,
}

impl Affinity {
    pub(super) fn new(arena: &Arena, clauses: &[ClauseRef], var_count: usize) -> Affinity {
        let lits = clauses.iter().flat_map(|&clause| arena.lits(clause));
        let occurrences = Lists::with_room(var_count, lits.map(|lit| lit.var().positive()));
        let paths = vec![0; var_count];
        let mut affinity = Affinity { occurrences, paths, reached: Vec::new(), steps: 0 };
        clauses.iter().for_each(|&clause| affinity.add(clause, arena.lits(clause)));
        affinity
    }

    pub(super) fn add_var(&mut self) {
        self.occurrences.add_var();
        self.paths.push(0);
    }

    pub(super) fn add(&mut self, clause: ClauseRef, lits: &[Lit]) {
        lits.iter().for_each(|lit| self.occurrences.push(lit.var().positive(), clause));
    }

    /// Returns false if the neighbourhood of `origin` is too large to measure.
    pub(super) fn start_from(&mut self, origin: Var, arena: &Arena) -> bool {
        self.reached.drain(..).for_each(|var| self.paths[var.index()] = 0);
        self.steps = 0;
        let near = self.neighbours(&[origin], arena);
        let clauses: usize = near.iter().map(|var| self.occurrences.of(var.positive()).len()).sum();
        if self.steps + 2 * clauses > options::AFFINITY_STEPS {
            return false;
        }
        self.reached = self.neighbours(&near, arena);
        self.reached.iter().for_each(|var| self.paths[var.index()] += 1);
        true
    }

    /// The paths from the origin to `var`, or none once the steps are used up.
    pub(super) fn to(&mut self, var: Var, arena: &Arena) -> u64 {
        self.neighbours(&[var], arena).iter().map(|near| u64::from(self.paths[near.index()])).sum()
    }

    /// Each once for every clause that it shares with one of `vars`.
    fn neighbours(&mut self, vars: &[Var], arena: &Arena) -> Vec<Var> {
        let mut neighbours = Vec::new();
        for &var in vars {
            for &clause in self.occurrences.of(var.positive()) {
                if self.steps > options::AFFINITY_STEPS {
                    return neighbours;
                }
                self.steps += arena.len(clause);
                if !arena.is_garbage(clause) {
                    let members = arena.lits(clause).iter().map(|lit| lit.var());
                    neighbours.extend(members.filter(|&member| member != var));
                }
            }
        }
        neighbours
    }
}

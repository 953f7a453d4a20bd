//! Reading antecedents off the implication graph.
//!
//! The search finds its clauses with no thought of the proof. This walk then lists the reasons
//! between a clause and its conflict, each after those it depends on. It runs only when a proof is
//! written, and changes nothing that the search reads.

use crate::proof::{ClauseId, Derived, Proof};
use crate::sat::store::arena::{Arena, ClauseRef};
use crate::sat::{Assignment, Lit, Sat, Var};

#[derive(Clone, Copy)]
enum Task {
    Visit(Var),
    Cite(ClauseId),
}

#[derive(Default)]
pub(in crate::sat) struct Justification {
    /// By variable: the last walk that reached it.
    stamps: Vec<u32>,
    stamp: u32,
    stack: Vec<Task>,
    antecedents: Vec<ClauseId>,
}

impl Justification {
    pub(in crate::sat) fn add_var(&mut self) {
        self.stamps.push(0);
    }

    /// Antecedents that make all of `goals` false once the literals of `clause` are. Every path
    /// back from a goal must end in `clause` or at the root.
    pub(in crate::sat) fn falsify(
        &mut self,
        goals: &[Lit],
        clause: &[Lit],
        assignment: &Assignment,
        arena: &Arena,
        units: &[Derived],
    ) -> &mut Vec<ClauseId> {
        if self.stamp == u32::MAX {
            self.stamps.fill(0);
            self.stamp = 0;
        }
        self.stamp += 1;
        let (stamps, stamp) = (self.stamps.as_mut_slice(), self.stamp);
        self.antecedents.clear();
        clause.iter().for_each(|lit| stamps[lit.var().index()] = stamp);
        self.stack.extend(goals.iter().rev().map(|lit| Task::Visit(lit.var())));
        while let Some(task) = self.stack.pop() {
            let var = match task {
                Task::Visit(var) if stamps[var.index()] == stamp => continue,
                Task::Visit(var) => var,
                Task::Cite(id) => {
                    self.antecedents.push(id);
                    continue;
                }
            };
            stamps[var.index()] = stamp;
            let Some(reason) = assignment.reason(var).clause() else {
                debug_assert!(assignment.level(var) == 0);
                self.antecedents.push(units[var.index()].id());
                continue;
            };
            self.stack.push(Task::Cite(arena.id(reason)));
            for lit in arena.lits(reason) {
                if stamps[lit.var().index()] != stamp {
                    self.stack.push(Task::Visit(lit.var()));
                }
            }
        }
        &mut self.antecedents
    }
}

impl Sat {
    /// Logs `clause`, whose negation propagates along the trail until `last` is falsified.
    pub(in crate::sat) fn derive(
        &mut self,
        clause: &[Lit],
        last: ClauseRef,
        proof: &mut Proof,
    ) -> Derived {
        if !proof.is_enabled() {
            return Derived::default();
        }
        let Sat { justification, assignment, arena, units, .. } = self;
        let antecedents = justification.falsify(arena.lits(last), clause, assignment, arena, units);
        antecedents.push(arena.id(last));
        proof.resolve(clause, antecedents)
    }
}

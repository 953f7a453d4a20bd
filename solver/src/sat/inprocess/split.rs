//! Proofs of clauses that are known to follow from a handful of premises, by propagation and case
//! splits. It lets congruence closure treat all kinds of gates, and all their degenerate forms, alike.

use crate::proof::{ClauseId, Derived, Proof};
use crate::sat::Lit;
use crate::sat::store::arena::{Arena, ClauseRef};

pub(in crate::sat) struct Splitter {
    pub(in crate::sat) premises: Vec<ClauseRef>,
    /// By literal.
    is_false: Vec<bool>,
    falsified: Vec<Lit>,
    antecedents: Vec<ClauseId>,
}

impl Splitter {
    pub(in crate::sat) fn new(var_count: usize) -> Splitter {
        let is_false = vec![false; 2 * var_count];
        Splitter { premises: Vec::new(), is_false, falsified: Vec::new(), antecedents: Vec::new() }
    }

    /// Logs `clause`. The depth of the recursion is at most the number of the gates' inputs.
    pub(in crate::sat) fn prove(
        &mut self,
        clause: &[Lit],
        arena: &Arena,
        proof: &mut Proof,
    ) -> Derived {
        if !proof.is_enabled() {
            return Derived::default();
        }
        self.antecedents.clear();
        clause.iter().for_each(|&lit| self.falsify(lit));
        let open = self.propagate(arena);
        self.falsified.drain(..).for_each(|lit| self.is_false[lit.index()] = false);
        let Some(open) = open else { return proof.resolve(clause, &self.antecedents) };
        let cases = [open, !open].map(|lit| self.prove(&[clause, &[lit]].concat(), arena, proof));
        proof.resolve(clause, &cases.each_ref().map(Derived::id))
    }

    /// Propagates to a conflict, or returns a literal to split on.
    fn propagate(&mut self, arena: &Arena) -> Option<Lit> {
        loop {
            let (before, mut split) = (self.falsified.len(), None);
            for at in 0..self.premises.len() {
                let premise = self.premises[at];
                let lits = arena.lits(premise);
                if lits.iter().any(|&lit| self.is_false[(!lit).index()]) {
                    continue;
                }
                let mut open = lits.iter().copied().filter(|lit| !self.is_false[lit.index()]);
                let (first, second) = (open.next(), open.next());
                if second.is_some() {
                    split = split.or(first);
                    continue;
                }
                self.antecedents.push(arena.id(premise));
                self.falsify(!first?);
            }
            if self.falsified.len() == before {
                return Some(split.expect("the premises imply the clause"));
            }
        }
    }

    fn falsify(&mut self, lit: Lit) {
        self.is_false[lit.index()] = true;
        self.falsified.push(lit);
    }
}

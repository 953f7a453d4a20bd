//! The short defining clauses of gates, which are written only when a step first cites them.
//!
//! Circuits have several such clauses for each gate, and most searches use few of them. Until then the
//! clause has a number of its own kind, which never reaches the checker.

use super::{ClauseId, Proof};
use crate::sat::Lit;
use crate::term::Term;
use beleg_proof_format::{Packed, Record, Rule, Step, TermRef};

/// Set in the number of a deferred clause.
const DEFERRED: u32 = 1 << 31;
const LONGEST: usize = 4;

#[derive(Clone, Copy)]
enum Definition {
    /// A short clause ends with `true`.
    Waiting {
        clause: [TermRef; LONGEST],
        gate: TermRef,
        index: u32,
    },
    Written(ClauseId),
}

#[derive(Default)]
pub(super) struct Deferred {
    definitions: Vec<Definition>,
    free: Vec<u32>,
}

impl Proof {
    /// Derives a clause by the `gate` rule alone. `gate` must have been introduced.
    #[inline]
    pub(crate) fn definition(&mut self, lits: &[Lit], gate: Term, index: Option<u32>) -> ClauseId {
        if !self.enabled {
            return ClauseId::default();
        }
        self.set_clause(lits);
        let (mut clause, gate) = ([0; LONGEST], self.reference(gate));
        if lits.len() > LONGEST || self.clause.contains(&0) {
            return self.write_definition(&self.clause.clone(), gate, index);
        }
        clause[..lits.len()].copy_from_slice(&self.clause);
        let definition = Definition::Waiting { clause, gate, index: index.unwrap_or(u32::MAX) };
        let Deferred { definitions, free } = &mut self.deferred;
        let place = free.pop().unwrap_or(definitions.len() as u32);
        match definitions.get_mut(place as usize) {
            Some(slot) => *slot = definition,
            None => definitions.push(definition),
        }
        ClauseId(place | DEFERRED)
    }

    /// The number under which the checker knows the clause.
    #[inline]
    pub(super) fn cite(&mut self, id: ClauseId) -> u32 {
        if id.0 & DEFERRED == 0 {
            return id.0;
        }
        let place = (id.0 ^ DEFERRED) as usize;
        match self.deferred.definitions[place] {
            Definition::Written(id) => id.0,
            Definition::Waiting { clause, gate, index } => {
                let length = clause.iter().position(|&literal| literal == 0).unwrap_or(LONGEST);
                let id = self.write_definition(
                    &clause[..length],
                    gate,
                    (index != u32::MAX).then_some(index),
                );
                self.deferred.definitions[place] = Definition::Written(id);
                id.0
            }
        }
    }

    /// Gives up a number of either kind. Returns the checker's, if it has one.
    #[inline]
    pub(super) fn retract(&mut self, id: ClauseId) -> Option<ClauseId> {
        if id.0 & DEFERRED == 0 {
            return Some(id);
        }
        self.deferred.free.push(id.0 ^ DEFERRED);
        match self.deferred.definitions[(id.0 ^ DEFERRED) as usize] {
            Definition::Written(id) => Some(id),
            Definition::Waiting { .. } => None,
        }
    }

    fn write_definition(
        &mut self,
        clause: &[TermRef],
        gate: TermRef,
        index: Option<u32>,
    ) -> ClauseId {
        let id = self.ids.allocate();
        let rule = Rule::Gate(gate, index);
        let step =
            Step { id: id.0, clause: Packed::default(), antecedents: Packed::default(), rule };
        self.output.write(Record::Step(step), [clause, &[], &[]]);
        id
    }
}

//! The short defining clauses of gates, which are written only when a step first cites them.
//!
//! Circuits have several such clauses for each gate, and most searches use few of them. Until then the
//! clause has a number of its own kind, which never reaches the checker.

use super::batch::Inference;
use super::{ClauseId, Derived, Proof};
use crate::base::literal::Lit;
use crate::term::Term;
use beleg_proof_format::TermRef;
use std::num::NonZeroU32;

/// Set in the number of a deferred clause.
const DEFERRED: u32 = 1 << 31;
const LONGEST: usize = 4;

/// Set where a waiting clause has the index of an `and`'s argument. The gate is then its first literal.
const INDEXED: u32 = 1 << 31;

/// There are millions of these, so each takes only five words.
#[derive(Clone, Copy)]
enum Definition {
    /// A short clause ends with `true`. `detail` is the gate, or an index.
    Waiting {
        first: NonZeroU32,
        rest: [TermRef; LONGEST - 1],
        detail: u32,
    },
    Written(ClauseId),
}

#[derive(Default)]
pub(super) struct Deferred {
    definitions: Vec<Definition>,
    free: Vec<u32>,
}

impl Deferred {
    /// Gives up a number of either kind. Returns the checker's, if it has one.
    #[inline]
    pub(super) fn retract(&mut self, id: ClauseId) -> Option<ClauseId> {
        if id.0 & DEFERRED == 0 {
            return Some(id);
        }
        self.free.push(id.0 ^ DEFERRED);
        match self.definitions[(id.0 ^ DEFERRED) as usize] {
            Definition::Written(id) => Some(id),
            Definition::Waiting { .. } => None,
        }
    }
}

impl Proof {
    /// Derives a clause by the `gate` rule alone. `gate` must have been introduced.
    #[inline]
    pub(crate) fn definition(&mut self, lits: &[Lit], gate: Term, index: Option<u32>) -> Derived {
        if !self.enabled {
            return Derived::default();
        }
        self.set_clause(lits);
        let (mut rest, gate) = ([0; LONGEST - 1], self.reference(gate));
        let is_plain = lits.len() <= LONGEST && !self.clause.contains(&0);
        let first = self.clause.first().copied().and_then(NonZeroU32::new);
        let Some(first) = first.filter(|it| is_plain && (index.is_none() || it.get() == gate ^ 1))
        else {
            let id = self.write_definition(&self.clause.clone(), gate, index);
            return self.ids.own(id);
        };
        rest[..lits.len() - 1].copy_from_slice(&self.clause[1..]);
        let definition =
            Definition::Waiting { first, rest, detail: index.map_or(gate, |it| it | INDEXED) };
        let Deferred { definitions, free } = &mut self.deferred;
        let place = free.pop().unwrap_or(definitions.len() as u32);
        match definitions.get_mut(place as usize) {
            Some(slot) => *slot = definition,
            None => definitions.push(definition),
        }
        self.ids.own(ClauseId(place | DEFERRED))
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
            Definition::Waiting { first, rest: [a, b, c], detail } => {
                let clause = [first.get(), a, b, c];
                let length = clause.iter().position(|&literal| literal == 0).unwrap_or(LONGEST);
                let id = match detail & INDEXED {
                    0 => self.write_definition(&clause[..length], detail, None),
                    _ => self.write_definition(
                        &clause[..length],
                        clause[0] ^ 1,
                        Some(detail ^ INDEXED),
                    ),
                };
                self.deferred.definitions[place] = Definition::Written(id);
                id.0
            }
        }
    }

    fn write_definition(
        &mut self,
        clause: &[TermRef],
        gate: TermRef,
        index: Option<u32>,
    ) -> ClauseId {
        let id = self.ids.allocate();
        self.output.write_step(id.0, Inference::Gate(index), [clause, &[], &[gate]]);
        id
    }
}

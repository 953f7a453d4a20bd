//! An array as a default and a trie of the entries that differ from it.
//!
//! Invariant: tries are shared, and have one shape for one set of entries. So a `store` costs a
//! logarithm, and two arrays with one default are equal just if they are `==`.

use crate::base::arena::{Id, Interner};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::theory::values::Value;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Array {
    default: Id<Value>,
    entries: Trie,
}

impl Array {
    pub(super) fn constant(default: Id<Value>) -> Array {
        Array { default, entries: Trie::Empty }
    }

    /// How many entries differ from the default.
    pub(super) fn count(self) -> u64 {
        self.entries.count().into()
    }
}

/// At depth `n`, a trie branches on bit `n` of the index.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Trie {
    Empty,
    Entry {
        index: Id<Value>,
        element: Id<Value>,
    },
    /// Two or more entries.
    Fork {
        count: u32,
        halves: Id<[Trie; 2]>,
    },
}

impl Trie {
    fn count(self) -> u32 {
        match self {
            Trie::Empty => 0,
            Trie::Entry { .. } => 1,
            Trie::Fork { count, .. } => count,
        }
    }
}

#[derive(Default)]
pub(super) struct Tries {
    forks: Interner<[Trie; 2]>,
}

impl Tries {
    pub fn select(&self, array: Array, wanted: Id<Value>) -> Id<Value> {
        let mut trie = array.entries;
        let mut depth = 0;
        while let Trie::Fork { halves, .. } = trie {
            trie = self.forks[halves][side(wanted, depth)];
            depth += 1;
        }
        match trie {
            Trie::Entry { index, element } if index == wanted => element,
            _ => array.default,
        }
    }

    pub fn store(
        &mut self,
        array: Array,
        index: Id<Value>,
        element: Id<Value>,
        budget: &Budget,
    ) -> Result<Array> {
        let entry =
            if element == array.default { Trie::Empty } else { Trie::Entry { index, element } };
        Ok(Array { entries: self.put(array.entries, index, entry, 0, budget)?, ..array })
    }

    /// Puts `entry`, which may be empty, in the place of `index`. Two indices part within 32 levels.
    fn put(
        &mut self,
        trie: Trie,
        index: Id<Value>,
        entry: Trie,
        depth: u32,
        budget: &Budget,
    ) -> Result<Trie> {
        budget.spend(32)?;
        let mut halves = [Trie::Empty; 2];
        match trie {
            Trie::Fork { halves: old, .. } => halves = self.forks[old],
            Trie::Entry { index: other, .. } if other != index => halves[side(other, depth)] = trie,
            _ => return Ok(entry),
        }
        let half = &mut halves[side(index, depth)];
        *half = self.put(*half, index, entry, depth + 1, budget)?;
        Ok(match halves {
            [Trie::Empty, rest] | [rest, Trie::Empty] if rest.count() < 2 => rest,
            [low, high] => {
                Trie::Fork { count: low.count() + high.count(), halves: self.forks.intern(halves)? }
            }
        })
    }
}

fn side(index: Id<Value>, depth: u32) -> usize {
    (index.0 >> depth) as usize % 2
}

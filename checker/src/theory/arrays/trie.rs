//! An array as a default and a trie of the entries that differ from it.
//!
//! Invariant: tries are shared, and have one shape for one set of entries. So a `store` costs a
//! logarithm, and two arrays with one default are equal just if they are `==`.

use crate::base::{Id, Interner, Result};
use crate::term::Terms;
use crate::theory::values::Inner;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Array {
    default: Inner,
    entries: Trie,
}

impl Array {
    pub(super) fn constant(default: Inner) -> Array {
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
    /// An index and its element.
    Entry([Inner; 2]),
    /// The count of its entries, which is two or more, and its halves.
    Fork(u32, Id<[Trie; 2]>),
}

impl Trie {
    fn count(self) -> u32 {
        match self {
            Trie::Empty => 0,
            Trie::Entry(_) => 1,
            Trie::Fork(count, _) => count,
        }
    }
}

#[derive(Default)]
pub(super) struct Tries {
    forks: Interner<[Trie; 2]>,
}

impl Tries {
    pub fn select(&self, array: Array, wanted: Inner) -> Inner {
        let mut trie = array.entries;
        let mut depth = 0;
        while let Trie::Fork(_, halves) = trie {
            trie = self.forks[halves][side(wanted, depth)];
            depth += 1;
        }
        match trie {
            Trie::Entry([index, element]) if index == wanted => element,
            _ => array.default,
        }
    }

    /// The entry is an index and its element. Two indices part within 32 levels.
    pub fn store(&mut self, array: Array, entry: [Inner; 2], terms: &Terms) -> Result<Array> {
        let (mut trie, mut path) = (array.entries, Vec::new());
        loop {
            let mut halves = [Trie::Empty; 2];
            match trie {
                Trie::Fork(_, old) => halves = self.forks[old],
                Trie::Entry([other, _]) if other != entry[0] => {
                    halves[side(other, path.len())] = trie
                }
                _ => break,
            }
            trie = halves[side(entry[0], path.len())];
            path.push(halves);
        }
        terms.budget.spend(32 + 32 * path.len())?;
        trie = if entry[1] == array.default { Trie::Empty } else { Trie::Entry(entry) };
        while let Some(mut halves) = path.pop() {
            halves[side(entry[0], path.len())] = trie;
            trie = match halves {
                [Trie::Empty, rest] | [rest, Trie::Empty] if rest.count() < 2 => rest,
                [low, high] => Trie::Fork(low.count() + high.count(), self.forks.intern(halves)?),
            };
        }
        Ok(Array { entries: trie, ..array })
    }
}

fn side(index: Inner, depth: usize) -> usize {
    (index.0 >> depth) as usize % 2
}

//! Lists that only grow, and typed indices into them.

use crate::base::Result;
use derive_where::derive_where;
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use std::hash::{BuildHasher, Hash};
use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

/// A count or position in 32 bits.
#[inline]
pub(crate) fn narrow(count: usize) -> Result<u32> {
    u32::try_from(count).map_err(|_| "a table has more than 2^32 entries".to_owned())
}

/// Half a hash, which a table can keep beside an index, so that it grows without touching an item.
pub(crate) fn short_hash(item: impl Hash) -> u32 {
    (FxBuildHasher.hash_one(item) & 0xFFFF_FFFF) as u32
}

/// A table takes its control bits from the top of a hash and its slot from the bottom.
pub(crate) fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

/// The position of a `T` in its arena. One that a proof gives may be out of range: use [`Arena::get`].
#[derive_where(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Id<T>(pub u32, PhantomData<fn() -> T>);

impl<T> Id<T> {
    pub fn new(position: u32) -> Self {
        Id(position, PhantomData)
    }
}

#[derive_where(Default)]
pub(crate) struct Arena<T>(Vec<T>);

impl<T> Arena<T> {
    pub fn push(&mut self, item: T) -> Result<Id<T>> {
        let id = Id::new(narrow(self.0.len())?);
        self.0.push(item);
        Ok(id)
    }

    pub fn get(&self, id: Id<T>) -> Option<&T> {
        self.0.get(id.0 as usize)
    }
}

impl<T> Index<Id<T>> for Arena<T> {
    type Output = T;

    fn index(&self, id: Id<T>) -> &T {
        &self.0[id.0 as usize]
    }
}

impl<T> IndexMut<Id<T>> for Arena<T> {
    fn index_mut(&mut self, id: Id<T>) -> &mut T {
        &mut self.0[id.0 as usize]
    }
}

/// An arena in which equal items have equal indices.
#[derive_where(Default)]
pub(crate) struct Interner<T> {
    items: Arena<T>,
    table: HashTable<(u32, Id<T>)>,
}

impl<T: Eq + Hash> Interner<T> {
    pub fn intern(&mut self, item: T) -> Result<Id<T>> {
        let hash = short_hash(&item);
        if let Some(&(_, id)) = self.table.find(spread(hash), |it| self.items[it.1] == item) {
            return Ok(id);
        }
        let id = self.items.push(item)?;
        self.table.insert_unique(spread(hash), (hash, id), |it| spread(it.0));
        Ok(id)
    }
}

impl<T> Index<Id<T>> for Interner<T> {
    type Output = T;

    fn index(&self, id: Id<T>) -> &T {
        &self.items[id]
    }
}

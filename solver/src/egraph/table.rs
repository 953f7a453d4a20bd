//! A hash table whose entries leave in the reverse order of their coming.
//!
//! That order makes removal a single store, even with linear probing. The table holds indices; what
//! they mean, and when two match, is the caller's business.

/// Set in the hash of a slot that is in use.
const USED: u32 = 1 << 31;

#[derive(Clone, Copy, Default)]
struct Slot<T> {
    hash: u32,
    item: T,
}

pub(super) struct StackTable<T> {
    /// The length is a power of two, and at least four times that of `filled`.
    slots: Vec<Slot<T>>,
    filled: Vec<u32>,
}

impl<T: Copy + Default> Default for StackTable<T> {
    fn default() -> Self {
        StackTable { slots: vec![Slot::default(); 64], filled: Vec::new() }
    }
}

/// Folds one more number into a hash.
#[inline]
pub(super) fn mix(hash: u32, number: u32) -> u32 {
    ((u64::from(hash) << 32 | u64::from(number)).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32
        ^ hash.rotate_left(13)
}

impl<T: Copy + Default> StackTable<T> {
    #[inline]
    pub(super) fn find(&self, hash: u32, matches: impl Fn(T) -> bool) -> Option<T> {
        let mask = self.slots.len() - 1;
        let mut position = hash as usize & mask;
        loop {
            let slot = self.slots[position];
            if slot.hash == 0 {
                return None;
            }
            if slot.hash == hash | USED && matches(slot.item) {
                return Some(slot.item);
            }
            position = (position + 1) & mask;
        }
    }

    #[inline]
    pub(super) fn push(&mut self, hash: u32, item: T) {
        if self.filled.len() * 4 >= self.slots.len() {
            self.grow();
        }
        let mask = self.slots.len() - 1;
        let mut position = hash as usize & mask;
        while self.slots[position].hash != 0 {
            position = (position + 1) & mask;
        }
        self.slots[position] = Slot { hash: hash | USED, item };
        self.filled.push(position as u32);
    }

    pub(super) fn len(&self) -> usize {
        self.filled.len()
    }

    pub(super) fn truncate(&mut self, len: usize) {
        for position in self.filled.drain(len..) {
            self.slots[position as usize].hash = 0;
        }
    }

    #[cold]
    fn grow(&mut self) {
        let larger = vec![Slot::default(); 2 * self.slots.len()];
        let slots = std::mem::replace(&mut self.slots, larger);
        for position in std::mem::take(&mut self.filled) {
            let Slot { hash, item } = slots[position as usize];
            self.push(hash, item);
        }
    }
}

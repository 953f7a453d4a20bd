//! Values, and arrays among them.
//!
//! An array is a default and a trie of the entries that differ from it. Tries are shared and have
//! one shape for one set of entries, so a `store` costs a logarithm and equal tries are one number.
//! Over a finite index sort two defaults can describe one array. The *canonical* description has
//! the most frequent element as its default; canonical values are equal just if they are `==`.
//!
//! Invariant: the indices, elements and defaults inside an array are canonical.

use crate::error::{Result, reject};
use crate::interner::Interner;
use crate::number::Number;
use crate::terms::{BOOL, Op, Sort, Term, Terms};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Value {
    Bool(bool),
    Number(Number),
    Element(u32),
    Array(Array),
    /// There is no value, for want of one for this term.
    Missing(Term),
}

impl Value {
    pub fn cost(&self) -> Result<usize> {
        if let Value::Number(number) = self { number.cost() } else { Ok(0) }
    }
}

/// The sizes of the finite declared sorts.
pub(super) type Domains = FxHashMap<Sort, u32>;

/// A value, by its number in [`Values::values`].
type Id = u32;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Array {
    default: Id,
    entries: Trie,
}

/// At depth `n`, a trie branches on bit `n` of the index.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Trie {
    Empty,
    Entry(Id, Id),
    /// Two or more entries: their count, and the halves by their number in [`Values::forks`].
    Fork(u32, u32),
}

impl Trie {
    fn count(self) -> u32 {
        match self {
            Trie::Empty => 0,
            Trie::Entry(..) => 1,
            Trie::Fork(count, _) => count,
        }
    }
}

/// Stands for every size, finite or not, that no list of entries comes near.
const HUGE: u64 = u64::MAX;

#[derive(Default)]
pub(super) struct Values {
    /// With no model there is no telling.
    pub domains: Option<Domains>,
    /// What the tries have cost since it was last taken from the budget.
    pub work: usize,
    values: Interner<Value>,
    forks: Interner<[Trie; 2]>,
    canonical: FxHashMap<(Sort, Array), Array>,
}

impl Values {
    pub fn with_domains(domains: Domains) -> Self {
        Values { domains: Some(domains), ..Values::default() }
    }

    pub fn constant(&mut self, default: Value) -> Array {
        Array { default: self.values.intern(default), entries: Trie::Empty }
    }

    pub fn select(&mut self, array: Array, index: Value) -> Value {
        let index = self.values.intern(index);
        let element = self.get(array, index);
        self.values[element].clone()
    }

    pub fn store(&mut self, array: Array, index: Value, element: Value) -> Array {
        let (index, element) = (self.values.intern(index), self.values.intern(element));
        self.set(array, index, element)
    }

    pub fn canonical(&mut self, value: Value, sort: Sort, terms: &Terms) -> Result<Value> {
        let Value::Array(array) = value else { return Ok(value) };
        let index_sort = terms.arguments(sort)[0];
        let count = u64::from(array.entries.count());
        if count == 0 || 2 * count < self.size(index_sort, terms)? {
            return Ok(value);
        }
        if let Some(&known) = self.canonical.get(&(sort, array)) {
            return Ok(Value::Array(known));
        }
        // There are at most twice as many indices as entries, so listing them is cheap.
        let indices = self.enumerate(index_sort, terms)?;
        let mut counts = BTreeMap::new();
        for &index in &indices {
            *counts.entry(self.get(array, index)).or_insert(0u64) += 1;
        }
        let most = counts.into_iter().max_by_key(|&(element, count)| (count, element));
        let default = most.map_or(array.default, |(element, _)| element);
        let mut result = Array { default, entries: Trie::Empty };
        for index in indices {
            result = self.set(result, index, self.get(array, index));
        }
        self.canonical.insert((sort, array), result);
        Ok(Value::Array(result))
    }

    pub fn size(&self, sort: Sort, terms: &Terms) -> Result<u64> {
        Ok(match (terms.view(sort), &self.domains) {
            ((Op::BoolSort, _), _) => 2,
            ((Op::BitVectorSort(width), _), _) => 2u64.saturating_pow(width),
            ((Op::ArraySort, &[index, element]), _) => match self.size(element, terms)? {
                size @ (1 | HUGE) => size,
                size => size.saturating_pow(self.size(index, terms)?.min(64) as u32),
            },
            ((Op::DeclaredSort(_), _), Some(sizes)) => sizes.get(&sort).map_or(HUGE, |&n| n.into()),
            ((Op::DeclaredSort(_), _), None) => reject!("{} has no size", terms.show(sort)),
            _ => HUGE,
        })
    }

    /// All values of a sort that is known to be small.
    fn enumerate(&mut self, sort: Sort, terms: &Terms) -> Result<Vec<Id>> {
        let all: Vec<Value> = if let Some((index, element)) = terms.as_array(sort) {
            let elements = self.enumerate(element, terms)?;
            let mut arrays = vec![Array { default: elements[0], entries: Trie::Empty }];
            let indices = if elements.len() > 1 { self.enumerate(index, terms)? } else { vec![] };
            for index in indices {
                let choices = arrays.iter().flat_map(|&a| elements.iter().map(move |&e| (a, e)));
                arrays = choices.map(|(array, element)| self.set(array, index, element)).collect();
            }
            arrays.into_iter().map(Value::Array).collect()
        } else if let Op::BitVectorSort(_) = terms.op(sort) {
            (0..self.size(sort, terms)?).map(|n| Value::Number((n.into(), 1i128).into())).collect()
        } else if sort == BOOL {
            vec![Value::Bool(false), Value::Bool(true)]
        } else {
            (0..self.size(sort, terms)? as u32).map(Value::Element).collect()
        };
        let mut id = |value| self.canonical(value, sort, terms).map(|it| self.values.intern(it));
        all.into_iter().map(&mut id).collect()
    }

    fn get(&self, array: Array, index: Id) -> Id {
        let (mut trie, mut path) = (array.entries, index);
        while let Trie::Fork(_, halves) = trie {
            (trie, path) = (self.forks[halves][path as usize % 2], path / 2);
        }
        match trie {
            Trie::Entry(key, element) if key == index => element,
            _ => array.default,
        }
    }

    fn set(&mut self, array: Array, index: Id, element: Id) -> Array {
        let entry =
            if element == array.default { Trie::Empty } else { Trie::Entry(index, element) };
        Array { entries: self.put(array.entries, index, entry, 0), ..array }
    }

    /// Puts `entry`, which may be empty, in the place of `index`.
    fn put(&mut self, trie: Trie, index: Id, entry: Trie, depth: u32) -> Trie {
        self.work += 32;
        let side = |index: Id| (index >> depth) as usize % 2;
        let mut halves = [Trie::Empty; 2];
        match trie {
            Trie::Fork(_, number) => halves = self.forks[number],
            Trie::Entry(other, _) if other != index => halves[side(other)] = trie,
            _ => return entry,
        }
        halves[side(index)] = self.put(halves[side(index)], index, entry, depth + 1);
        match halves {
            [Trie::Empty, rest] | [rest, Trie::Empty] if rest.count() < 2 => rest,
            [low, high] => Trie::Fork(low.count() + high.count(), self.forks.intern(halves)),
        }
    }
}

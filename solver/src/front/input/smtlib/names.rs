//! Interned names. Each carries its present meanings, so one probe of the table resolves a symbol.

use super::bitvector::OPERATORS;
use super::builtin::{Builtin, CORE, THEORIES};
use crate::term::{Sort, Symbol, Term, spread};
use hashbrown::HashTable;
use rustc_hash::FxHasher;
use std::hash::Hasher;
use std::ops::{Index, IndexMut};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Name(u32);

/// What a name means in a term, unless a variable hides it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
    None,
    Core(Builtin),
    Theory(Builtin),
    /// A declared constant.
    Constant(Term),
    /// A declared function with parameters.
    Function(Symbol),
    /// `true`, `false`, or a definition without parameters.
    Alias(Term),
    /// Given by `:named`.
    Label(Term),
    /// A definition with parameters: an index into the context's list.
    Macro(u32),
    /// The position of its datatype.
    Constructor(u32),
    Selector,
    /// Several of the others: an index into the context's list.
    Overloaded(u32),
}

impl Meaning {
    /// If the name stands for a term.
    #[inline]
    pub(super) fn term(self) -> Option<Term> {
        match self {
            Meaning::Constant(term) | Meaning::Alias(term) | Meaning::Label(term) => Some(term),
            _ => None,
        }
    }
}

/// What a name means in a sort.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum SortMeaning {
    None,
    Builtin(Sort),
    Array,
    /// The position of the declaration.
    Declared(u32),
    /// An index into the context's list.
    Defined(u32),
    /// The position of the declaration.
    Datatype(u32),
}

pub(super) const NO_VARIABLE: u32 = u32::MAX;

pub(super) struct Entry {
    start: usize,
    length: u32,
    hash: u32,
    /// The innermost variable of this name, as an index into the stack of variables.
    pub(super) variable: u32,
    pub(super) meaning: Meaning,
    pub(super) sort: SortMeaning,
}

pub(super) struct Names {
    entries: Vec<Entry>,
    spellings: Vec<u8>,
    table: HashTable<Name>,
}

impl Names {
    pub(super) fn new() -> Self {
        let mut names =
            Names { entries: Vec::new(), spellings: Vec::new(), table: HashTable::new() };
        let truths = [("true", Term::TRUE), ("false", Term::FALSE)];
        let meanings = (truths.map(|(word, term)| (word, Meaning::Alias(term))).into_iter())
            .chain(CORE.map(|(word, builtin)| (word, Meaning::Core(builtin))))
            .chain(THEORIES.map(|(word, builtin)| (word, Meaning::Theory(builtin))))
            .chain(OPERATORS.map(|(word, op)| (word, Meaning::Theory(Builtin::Word(op)))));
        for (word, meaning) in meanings {
            let name = names.intern(word.as_bytes());
            names[name].meaning = meaning;
        }
        for (word, meaning) in [
            ("Bool", SortMeaning::Builtin(Sort::BOOL)),
            ("Int", SortMeaning::Builtin(Sort::INT)),
            ("Real", SortMeaning::Builtin(Sort::REAL)),
            ("Array", SortMeaning::Array),
        ] {
            let name = names.intern(word.as_bytes());
            names[name].sort = meaning;
        }
        names
    }

    #[inline]
    pub(super) fn intern(&mut self, spelling: &[u8]) -> Name {
        let mut hasher = FxHasher::default();
        hasher.write(spelling);
        let hash = hasher.finish() as u32;
        match self.table.find(spread(hash), |&name| self.spelling(name) == spelling) {
            Some(&name) => name,
            None => self.add(spelling, hash),
        }
    }

    fn add(&mut self, spelling: &[u8], hash: u32) -> Name {
        let name = Name(self.entries.len() as u32);
        self.entries.push(Entry {
            start: self.spellings.len(),
            length: spelling.len() as u32,
            hash,
            variable: NO_VARIABLE,
            meaning: Meaning::None,
            sort: SortMeaning::None,
        });
        self.spellings.extend_from_slice(spelling);
        self.table
            .insert_unique(spread(hash), name, |name| spread(self.entries[name.0 as usize].hash));
        name
    }

    #[inline]
    pub(super) fn spelling(&self, name: Name) -> &[u8] {
        let entry = &self[name];
        &self.spellings[entry.start..entry.start + entry.length as usize]
    }
}

impl Index<Name> for Names {
    type Output = Entry;

    #[inline]
    fn index(&self, name: Name) -> &Entry {
        &self.entries[name.0 as usize]
    }
}

impl IndexMut<Name> for Names {
    #[inline]
    fn index_mut(&mut self, name: Name) -> &mut Entry {
        &mut self.entries[name.0 as usize]
    }
}

//! Sorts, hash-consed so that equal sorts have equal numbers.

use super::Format;
use super::datatypes::Datatypes;
use super::opaque::OpaqueNames;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Sort(u32);

impl Sort {
    pub(crate) const BOOL: Sort = Sort(0);
    pub(crate) const INT: Sort = Sort(1);
    pub(crate) const REAL: Sort = Sort(2);

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    pub(crate) fn is_arithmetic(self) -> bool {
        self == Sort::INT || self == Sort::REAL
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum SortKind {
    Bool,
    Int,
    Real,
    BitVector(u32),
    Float(Format),
    /// RoundingMode.
    Mode,
    /// The number of its declaration, among those of the script and the opaque ones, and its arguments.
    Declared(u32, Box<[Sort]>),
    Array {
        index: Sort,
        element: Sort,
    },
    /// The position of its declaration among the script's datatypes, and its arguments.
    Datatype(u32, Box<[Sort]>),
}

pub(crate) struct Sorts {
    kinds: Vec<SortKind>,
    numbers: FxHashMap<SortKind, Sort>,
    has_words: bool,
    has_floats: bool,
    pub(super) datatypes: Datatypes,
    pub(crate) opaque: OpaqueNames,
}

impl Sorts {
    pub(super) fn new() -> Self {
        let mut sorts = Sorts {
            kinds: Vec::new(),
            numbers: FxHashMap::default(),
            has_words: false,
            has_floats: false,
            datatypes: Datatypes::default(),
            opaque: OpaqueNames::default(),
        };
        for kind in [SortKind::Bool, SortKind::Int, SortKind::Real] {
            sorts.intern(kind);
        }
        sorts
    }

    pub(crate) fn intern(&mut self, kind: SortKind) -> Sort {
        self.has_floats |= matches!(kind, SortKind::Float(_) | SortKind::Mode);
        self.has_words |= self.has_floats || matches!(kind, SortKind::BitVector(_));
        *self.numbers.entry(kind).or_insert_with_key(|kind| {
            self.kinds.push(kind.clone());
            Sort(self.kinds.len() as u32 - 1)
        })
    }

    pub(crate) fn kind(&self, sort: Sort) -> &SortKind {
        &self.kinds[sort.index()]
    }

    pub(crate) fn has_words(&self) -> bool {
        self.has_words
    }

    pub(crate) fn has_floats(&self) -> bool {
        self.has_floats
    }

    /// Zero unless `sort` is a bit-vector sort.
    #[inline]
    pub(crate) fn width(&self, sort: Sort) -> u32 {
        if let SortKind::BitVector(width) = *self.kind(sort) { width } else { 0 }
    }

    /// The index and element sorts, if `sort` is an array sort.
    pub(crate) fn array_parts(&self, sort: Sort) -> Option<(Sort, Sort)> {
        match *self.kind(sort) {
            SortKind::Array { index, element } => Some((index, element)),
            _ => None,
        }
    }
}

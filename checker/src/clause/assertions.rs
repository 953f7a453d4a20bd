//! What a check asks about: the live assertions, and its own assumptions.

use super::Scope;
use crate::base::{Result, reject};
use crate::term::{Term, Terms};
use crate::verdict::{Answer, Verdict};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::collections::hash_map::Entry;
use std::ops::Range;

struct Assertion {
    formula: Term,
    name: Option<String>,
    scope: Scope,
}

#[derive(Default)]
pub(crate) struct Assertions {
    /// Each with its place in the input.
    pub assumptions: Vec<(Term, Range<usize>)>,
    /// Oldest first. A formula that is asserted again adds nothing: the first outlives it.
    live: Vec<Assertion>,
    /// Where each formula stands in `live`.
    places: FxHashMap<Term, usize>,
    /// The places of the named assertions that a step has assumed.
    assumed: BTreeSet<usize>,
    /// How many of `live` the last model was checked against.
    evaluated: usize,
}

impl Assertions {
    pub fn count(&self) -> usize {
        self.live.len()
    }

    pub fn formulas(&self) -> impl Iterator<Item = Term> {
        self.live.iter().map(|each| each.formula)
    }

    pub fn contains(&self, formula: Term) -> bool {
        self.places.contains_key(&formula)
    }

    pub fn add(&mut self, formula: Term, name: Option<String>, scope: Scope) {
        if let Entry::Vacant(place) = self.places.entry(formula) {
            place.insert(self.live.len());
            self.live.push(Assertion { formula, name, scope });
        }
    }

    pub fn truncate(&mut self, count: usize) {
        for ended in self.live.drain(count..) {
            self.places.remove(&ended.formula);
        }
        self.assumed.split_off(&count);
        self.evaluated = self.evaluated.min(count);
    }

    /// The scope of `formula`, if it is asserted. Later refutations count as resting on it.
    pub fn assume(&mut self, formula: Term) -> Option<Scope> {
        let place = *self.places.get(&formula)?;
        if self.live[place].name.is_some() {
            self.assumed.insert(place);
        }
        Some(self.live[place].scope)
    }

    /// All that is asserted, and its deepest scope. Later refutations count as resting on it.
    pub fn assume_all(&mut self) -> (Vec<Term>, Scope) {
        self.assumed.extend((0..self.live.len()).filter(|&at| self.live[at].name.is_some()));
        (self.formulas().collect(), self.live.last().map_or(Scope::VALID, |each| each.scope))
    }

    /// The assertions made since the last call, or all of them; then the assumptions.
    pub fn take_unevaluated(&mut self, all: bool) -> impl Iterator<Item = Term> {
        let evaluated = std::mem::replace(&mut self.evaluated, self.live.len());
        let assertions = self.live[if all { 0 } else { evaluated }..].iter();
        assertions.map(|each| each.formula).chain(self.assumptions.iter().map(|each| each.0))
    }

    /// A live clause follows from the assertions. If they and the assumptions falsify each of its
    /// literals, they have no model.
    pub fn refute(&self, clause: &[Term], terms: &Terms, input: &[u8]) -> Result<Verdict> {
        let offered: FxHashMap<Term, usize> =
            self.assumptions.iter().map(|each| each.0).zip(0..).collect();
        let mut assertions = self.assumed.clone();
        let mut assumptions = BTreeSet::new();
        for &literal in clause.iter().filter(|&&literal| literal != Term::FALSE) {
            match (self.places.get(&!literal), offered.get(&!literal)) {
                (Some(&place), _) => assertions.insert(place),
                (None, Some(&place)) => assumptions.insert(place),
                (None, None) => reject!("{} is neither asserted nor assumed", terms.show(!literal)),
            };
        }
        let text =
            |place: usize| String::from_utf8_lossy(&input[self.assumptions[place].1.clone()]);
        Ok(Verdict {
            assertions: assertions.iter().filter_map(|&at| self.live[at].name.clone()).collect(),
            assumptions: assumptions.iter().map(|&place| text(place).into_owned()).collect(),
            ..Answer::Unsat.into()
        })
    }
}

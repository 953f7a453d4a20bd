//! What is known of each predicate, from above and from below.
//!
//! A lemma of level `k` denies a cube, and holds of all that has a derivation of height at most `k`. The frame of
//! level `k` is the lemmas of that level and higher. Invariant: the frames of level `k` imply through the clauses those
//! of level `k + 1`.

use crate::horn::inequality::implies;
use crate::term::{Term, Terms};

/// The level of an invariant.
pub(super) const FOREVER: u32 = u32::MAX;

pub(super) struct Lemma {
    pub(super) cube: Vec<Term>,
    /// The negation of the cube.
    pub(super) formula: Term,
    pub(super) level: u32,
    /// Why it could not be raised when that was last tried.
    pub(super) obstacle: Option<Obstacle>,
}

/// A step that leads from a frame out of a lemma.
pub(super) struct Obstacle {
    pub(super) rule: usize,
    /// For each premise: the values of its arguments, and how much of its log they were compared with.
    pub(super) premises: Vec<(Vec<Term>, usize)>,
}

/// A cube of which every point has a derivation.
pub(super) struct Reached {
    pub(super) formula: Term,
    pub(super) rule: usize,
    /// For each premise of the rule, the position of such a cube.
    pub(super) premises: Vec<usize>,
}

#[derive(Default)]
pub(super) struct Frames {
    pub(super) lemmas: Vec<Lemma>,
    /// Each formula that became a lemma or was raised, with its level.
    pub(super) log: Vec<(Term, u32)>,
    pub(super) reached: Vec<Reached>,
}

impl Frames {
    /// Drops the lemmas that the new one makes needless.
    pub(super) fn add(&mut self, terms: &mut Terms, mut cube: Vec<Term>, level: u32) {
        if self.blocks(terms, &cube, level) {
            return;
        }
        cube.sort_unstable();
        self.lemmas.retain(|old| old.level > level || !is_within(terms, &old.cube, &cube));
        let formula = !terms.and(&cube);
        self.log.push((formula, level));
        self.lemmas.push(Lemma { cube, formula, level, obstacle: None });
    }

    /// Whether one lemma of the frame plainly denies `cube`.
    pub(super) fn blocks(&self, terms: &Terms, cube: &[Term], level: u32) -> bool {
        self.lemmas.iter().any(|lemma| lemma.level >= level && is_within(terms, cube, &lemma.cube))
    }

    pub(super) fn frame(&self, level: u32) -> impl Iterator<Item = Term> {
        self.lemmas.iter().filter(move |lemma| lemma.level >= level).map(|lemma| lemma.formula)
    }
}

fn is_within(terms: &Terms, inner: &[Term], outer: &[Term]) -> bool {
    outer.iter().all(|&weaker| inner.iter().any(|&stronger| implies(terms, stronger, weaker)))
}

//! Conjectures from the lemmas as a whole, after Krishnan, Chen, Shoham and Gurfinkel.
//!
//! Cubes that differ only in their numbers are a sign that the search is counting. If some bounds move against others,
//! the line through them suggests a cube that holds them all. If those of the lemmas all move one way, the obligation
//! may be blocked without them.

use crate::base::number::Rational;
use crate::horn::inequality::{Inequality, bound, congruence};
use crate::horn::tuning::LEAST_CLUSTER;
use crate::term::{Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

/// What is left of a literal without its number: a sum and the side of its bound, or else the whole.
type Shape = (Term, Option<bool>);

/// Cubes by their shapes, with their literals in that order.
#[derive(Default)]
struct Clusters(FxHashMap<Vec<Shape>, Vec<Vec<Term>>>);

/// How a cube differs from the last of its shape. Each bound that has moved comes with the step of its constant.
#[derive(Default)]
struct Drift {
    fixed: Vec<Term>,
    tighter: Vec<(Rational, Inequality)>,
    looser: Vec<(Rational, Inequality)>,
    /// The sums of those bounds.
    sums: Vec<Term>,
}

/// For one predicate.
#[derive(Default)]
pub(super) struct Guidance {
    lemmas: Clusters,
    obligations: Clusters,
    tried: FxHashSet<Vec<Term>>,
}

fn shape(terms: &Terms, literal: Term) -> Shape {
    bound(terms, literal).map_or((literal, None), |it| (it.sum, Some(it.is_upper)))
}

impl Guidance {
    /// Hears that the cube of a lemma has blocked that of an obligation.
    pub(super) fn conjecture(
        &mut self,
        terms: &mut Terms,
        lemma: &[Term],
        obligation: &[Term],
    ) -> Option<Vec<Term>> {
        let of_obligations = self.obligations.add(terms, obligation);
        let drift = self.lemmas.add(terms, lemma)?;
        let mut rest = obligation.to_vec();
        rest.retain(|&it| !drift.sums.contains(&shape(terms, it).0));
        let candidates = [
            drift.extrapolate(terms),
            of_obligations.and_then(|it| it.extrapolate(terms)),
            (rest.len() < obligation.len()).then_some(rest),
        ];
        candidates.into_iter().flatten().find(|it| !it.is_empty() && self.tried.insert(it.clone()))
    }
}

impl Clusters {
    /// Nothing, unless the cube is new and its shape is not.
    fn add(&mut self, terms: &Terms, cube: &[Term]) -> Option<Drift> {
        let mut cube = cube.to_vec();
        cube.sort_by_key(|&it| shape(terms, it));
        let cluster = self.0.entry(cube.iter().map(|&it| shape(terms, it)).collect()).or_default();
        (!cluster.contains(&cube)).then(|| cluster.push(cube.clone()))?;
        let before = (cluster.len() >= LEAST_CLUSTER).then(|| &cluster[cluster.len() - 2])?;
        let mut drift = Drift::default();
        for (&literal, &old) in cube.iter().zip(before) {
            match Inequality::of(terms, literal).zip(Inequality::of(terms, old)) {
                Some((new, old)) if new.form.constant != old.form.constant => {
                    let step = &new.form.constant - &old.form.constant;
                    if step.is_positive() { &mut drift.tighter } else { &mut drift.looser }
                        .push((step, new));
                    drift.sums.push(shape(terms, literal).0);
                }
                _ => drift.fixed.push(literal),
            }
        }
        Some(drift)
    }
}

impl Drift {
    /// A cube that holds this one after any number of steps, if bounds move both ways.
    fn extrapolate(&self, terms: &mut Terms) -> Option<Vec<Term>> {
        let mut cube =
            (!self.tighter.is_empty() && !self.looser.is_empty()).then(|| self.fixed.clone())?;
        for (rise, high) in &self.tighter {
            for (fall, low) in &self.looser {
                let sum = high.plus(low, &-&(rise / fall));
                let is_equation = sum.form.monomials.is_empty() && sum.form.constant.is_zero();
                cube.push(if is_equation {
                    congruence(terms, &high.form, rise)
                } else {
                    sum.to_term(terms)
                });
            }
        }
        cube.retain(|&it| it != Term::TRUE);
        cube.sort_unstable();
        cube.dedup();
        Some(cube)
    }
}

//! Conjectures from the lemmas as a whole, after Krishnan, Chen, Shoham and Gurfinkel.
//!
//! Lemmas that differ only in their numbers are a sign that the search is counting. If some bounds move against others,
//! the line through them suggests a cube that holds all such lemmas. If all move one way, the obligation may be blocked
//! without them.

use crate::base::number::Rational;
use crate::horn::inequality::{Inequality, bound, congruence};
use crate::horn::tuning::LEAST_CLUSTER;
use crate::term::{Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

/// What is left of a literal without its number: a sum and the side of its bound, or else the whole.
type Shape = (Term, Option<bool>);

/// For one predicate.
#[derive(Default)]
pub(super) struct Guidance {
    /// The cubes of the lemmas, by their shapes and in that order.
    clusters: FxHashMap<Vec<Shape>, Vec<Vec<Term>>>,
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
        let mut cube = lemma.to_vec();
        cube.sort_by_key(|&it| shape(terms, it));
        let cluster =
            self.clusters.entry(cube.iter().map(|&it| shape(terms, it)).collect()).or_default();
        if cluster.contains(&cube) {
            return None;
        }
        cluster.push(cube.clone());
        let before = (cluster.len() >= LEAST_CLUSTER).then(|| &cluster[cluster.len() - 2])?;
        let (mut fixed, mut moving) = (Vec::new(), Vec::new());
        for (&new, &old) in cube.iter().zip(before) {
            match Inequality::of(terms, new).zip(Inequality::of(terms, old)) {
                Some((new, old)) if new.form.constant != old.form.constant => {
                    moving.push((&new.form.constant - &old.form.constant, new));
                }
                _ => fixed.push(new),
            }
        }
        let (tighter, looser): (Vec<_>, Vec<_>) =
            moving.iter().cloned().partition(|it| it.0.is_positive());
        let mut conjecture = if tighter.is_empty() || looser.is_empty() {
            let moved = Vec::from_iter(moving.iter().map(|it| it.1.to_term(terms)));
            let moved = Vec::from_iter(moved.into_iter().map(|it| shape(terms, it).0));
            let rest = Vec::from_iter(
                obligation.iter().copied().filter(|&it| !moved.contains(&shape(terms, it).0)),
            );
            (rest.len() < obligation.len() && !rest.is_empty()).then_some(rest)?
        } else {
            fixed.extend(extrapolate(terms, &tighter, &looser));
            fixed
        };
        conjecture.retain(|&it| it != Term::TRUE);
        conjecture.sort_unstable();
        conjecture.dedup();
        self.tried.insert(conjecture.clone()).then_some(conjecture)
    }
}

/// Each inequality comes with the step of its constant. These literals hold wherever all do after some number of steps.
fn extrapolate(
    terms: &mut Terms,
    tighter: &[(Rational, Inequality)],
    looser: &[(Rational, Inequality)],
) -> Vec<Term> {
    let mut literals = Vec::new();
    for (rise, high) in tighter {
        for (fall, low) in looser {
            let sum = high.plus(low, &-&(rise / fall));
            let is_equation = sum.form.monomials.is_empty() && sum.form.constant.is_zero();
            literals.push(if is_equation {
                congruence(terms, &high.form, rise)
            } else {
                sum.to_term(terms)
            });
        }
    }
    literals
}

//! Interpolants that a user has asked for. They are worth more work than those of a refinement loop.

use super::colouring::Colouring;
use super::present::present;
use super::tuning::{SECOND_WORK, SMALL_SIZE};
use super::{Outcome, Sequence, cover, sequence_under, with_background};
use crate::base::limit::Limit;
use crate::proof::{Context, Proof};
use crate::quantifier::{Elimination, eliminate};
use crate::term::{Occurrences, Term, Terms};

/// As [`sequence_under`], but the formulas may have quantifiers over linear arithmetic, and the interpolants are fit for a
/// script. It must not be called during an attempt of `limit`.
pub(crate) fn answer(
    terms: &mut Terms,
    background: Term,
    parts: &[Term],
    limit: &Limit,
) -> Outcome {
    let mut plain = |formula: Term| match terms.is_quantified(formula) {
        true => eliminate(terms, formula, Elimination::default(), limit).unwrap_or(formula),
        false => formula,
    };
    let (background, parts) = (plain(background), Vec::from_iter(parts.iter().copied().map(plain)));
    let mut interpolants = match sequence_under(terms, background, &parts, limit) {
        Outcome::Interpolants(interpolants) => interpolants,
        other => return other,
    };
    // Those of a proof grow with it, and for words they speak of bits. A cover is sometimes much smaller.
    let first_size = size(terms, &interpolants);
    if first_size > SMALL_SIZE * interpolants.len() {
        let second = || by_cover(terms, background, &parts, limit);
        let second = limit.within(SECOND_WORK + limit.work(), second);
        interpolants = second.filter(|it| size(terms, it) < first_size).unwrap_or(interpolants);
    }
    let presented = interpolants.into_iter().map(|it| present(terms, it, limit));
    presented.collect::<Option<_>>().map_or(Outcome::Unknown, Outcome::Interpolants)
}

fn by_cover(
    terms: &mut Terms,
    background: Term,
    parts: &[Term],
    limit: &Limit,
) -> Option<Sequence> {
    let colouring = Colouring::new(terms, background, parts);
    let parts = with_background(terms, background, parts);
    cover::sequence(&mut Context { terms, proof: &mut Proof::default(), limit }, &parts, colouring)
}

fn size(terms: &Terms, formulas: &[Term]) -> usize {
    let mut occurrences = Occurrences::default();
    formulas.iter().for_each(|&formula| occurrences.add(terms, formula));
    occurrences.distinct()
}

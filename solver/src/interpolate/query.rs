//! Interpolants that a user has asked for. They are worth more work than those of a refinement loop.

use super::colouring::Colouring;
use super::present::present;
use super::tuning::{COVER_SHARE, COVER_WORK, OPTIONAL_WORK, PART_WORK, SMALL_SIZE};
use super::{Outcome, cover, definitions, find, junction};
use crate::base::limit::Limit;
use crate::proof::{Context, Proof};
use crate::quantifier::{Elimination, eliminate};
use crate::term::{BitVector, Occurrences, Op, Term, Terms};

/// As [`super::sequence`], where `background` holds in every part and its symbols are shared at every cut. The formulas may
/// have quantifiers over linear arithmetic, and the interpolants are fit for a script. No attempt of `limit` may be under way.
///
/// The parts may be left undecided. So the formulas are interpolants only once the caller has proved their links.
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
    let cx = &mut Context { terms, proof: &mut Proof::default(), limit };
    let colouring = Colouring::new(cx.terms, background, &parts);
    let parts = with_background(cx.terms, background, &parts);
    let is_quantified = parts.iter().any(|&part| cx.terms.is_quantified(part));
    let substituted =
        (!is_quantified).then(|| definitions::sequence(cx, &parts, &colouring)).flatten();
    let outcome = match substituted {
        Some(_) => limit.within(OPTIONAL_WORK + PART_WORK * parts.len() as u64, || {
            find(cx, &parts, &colouring)
        }),
        None => find(cx, &parts, &colouring),
    };
    let interpolants = match (outcome, substituted) {
        (Outcome::Interpolants(found), substituted) if is_unwieldy(cx.terms, &found) => {
            let work = COVER_WORK + limit.work() / COVER_SHARE;
            let covered = limit.within(work, || cover::sequence(cx, &parts, colouring));
            // The others generalise less, so they have to be much smaller.
            let others = [covered, substituted].into_iter().flatten().map(|it| (2, it));
            let weighted = [(1, found)].into_iter().chain(others);
            weighted.min_by_key(|(weight, it)| weight * size(terms, it)).expect("there is one").1
        }
        (Outcome::Interpolants(interpolants), _) | (Outcome::Unknown, Some(interpolants)) => {
            interpolants
        }
        (other, _) => return other,
    };
    let presented = interpolants.into_iter().map(|it| present(terms, it, limit));
    presented.collect::<Option<_>>().map_or(Outcome::Unknown, Outcome::Interpolants)
}

/// The background joins the last part, so that no interpolant has to repeat it.
fn with_background(terms: &mut Terms, background: Term, parts: &[Term]) -> Vec<Term> {
    let (&last, others) = parts.split_last().expect("there is a part");
    [others, &[junction::plain_and(terms, &[last, background])]].concat()
}

/// Interpolants from a proof grow with it, and for words they speak of bits.
fn is_unwieldy(terms: &Terms, interpolants: &[Term]) -> bool {
    let is_bit = |term: Term| matches!(terms.op(term), Op::BitVector(BitVector::Bit(_)));
    size(terms, interpolants) > SMALL_SIZE * interpolants.len()
        || interpolants.iter().any(|&it| terms.subterms(it).into_iter().any(is_bit))
}

fn size(terms: &Terms, formulas: &[Term]) -> usize {
    let mut occurrences = Occurrences::default();
    formulas.iter().for_each(|&formula| occurrences.add(terms, formula));
    occurrences.distinct()
}

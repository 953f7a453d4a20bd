//! Dynamic Ackermann lemmas.
//!
//! Learned clauses can speak only of atoms that exist. Where one congruence keeps turning up in
//! explanations, the equations of its arguments and results become atoms, tied by a clause, and
//! conflict analysis can then stop at them.

use super::tuning::{LEMMA_THRESHOLD, MOST_LEMMAS};
use super::{Egraph, NodeId};
use crate::proof::{Context, Lemma, Rule};
use crate::term::{Sort, Term};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(super) struct Candidates {
    uses: FxHashMap<[NodeId; 2], u32>,
    due: Vec<[NodeId; 2]>,
    made: usize,
}

impl Candidates {
    #[inline]
    pub(super) fn note_congruence(&mut self, a: NodeId, b: NodeId) {
        if self.made >= MOST_LEMMAS {
            return;
        }
        let pair = [a.min(b), a.max(b)];
        let uses = self.uses.entry(pair).or_default();
        *uses += 1;
        if *uses == LEMMA_THRESHOLD {
            self.due.push(pair);
            self.made += 1;
        }
    }
}

impl Egraph {
    pub(crate) fn has_lemmas(&self) -> bool {
        !self.candidates.due.is_empty()
    }

    pub(crate) fn make_lemmas(&mut self, cx: &mut Context, lemmas: &mut Vec<Lemma>) {
        for pair in std::mem::take(&mut self.candidates.due) {
            let [left, right] = pair.map(|node| self.term(node));
            let args =
                cx.terms.args(left).iter().copied().zip(cx.terms.args(right).iter().copied());
            let differing: Vec<(Term, Term)> = args.filter(|(a, b)| a != b).collect();
            if differing.iter().any(|&(arg, _)| cx.terms.sort(arg) == Sort::BOOL) {
                continue;
            }
            let premises: Vec<Term> =
                differing.iter().map(|&(a, b)| !cx.terms.oriented_equal(a, b)).collect();
            let conclusions = match cx.terms.sort(left) {
                Sort::BOOL => vec![vec![!left, right], vec![left, !right]],
                _ => vec![vec![cx.terms.oriented_equal(left, right)]],
            };
            for mut clause in conclusions {
                clause.extend(&premises);
                let derived = cx.step(&clause, &[], Rule::Congruence(&[left, right]));
                lemmas.push(Lemma { clause, derived });
            }
        }
    }
}

//! A term for an index that none of some writes is at.
//!
//! Of `n + 1` values one escapes `n` writes. But to try them one by one is the pigeonhole problem, which takes the
//! search exponential time. Cook's way out names the value that escapes: for each write in turn, the last candidate
//! takes the place of the one that is hit, if any is. The candidates stay different, and the proof is cubic.

use crate::proof::{Context, Derived, Lemma, Rule};
use crate::term::{Op, Term};
use rustc_hash::FxHashMap;

/// Fewer writes are an easy problem for the search, and more would make too long a proof.
pub(super) const WRITES: std::ops::RangeInclusive<usize> = 6..=64;

/// For the equations between candidates, and with the writes so far, the clauses that deny them.
struct Denials(FxHashMap<Term, Derived>);

/// `candidates` are different values, one more than there are `writes`. Returns the index, and for each write
/// the lemma that it is not there.
pub(super) fn unwritten_index(
    cx: &mut Context,
    writes: &[Term],
    mut candidates: Vec<Term>,
) -> Option<(Term, Vec<Lemma>)> {
    let mut denials = Denials(FxHashMap::default());
    for (position, &a) in candidates.iter().enumerate() {
        for &b in &candidates[..position] {
            let equation = cx.terms.oriented_equal(a, b);
            let denial = cx.tell_apart(cx.terms.operands(equation));
            denials.0.insert(equation, denial);
        }
    }
    for (count, &write) in writes.iter().enumerate() {
        cx.limit.spend(writes.len() * candidates.len()).ok()?;
        let spare = candidates.pop()?;
        let mut next: Vec<Term> = Vec::new();
        for &old in &candidates {
            let is_hit = cx.terms.oriented_equal(old, write);
            let new = cx.terms.app(Op::Ite, &[is_hit, spare, old]);
            next.iter().for_each(|&other| denials.keep_apart(cx, new, other));
            writes[..count]
                .iter()
                .for_each(|&earlier| denials.avoid(cx, new, earlier, [spare, earlier]));
            denials.avoid(cx, new, write, [spare, old]);
            next.push(new);
        }
        candidates = next;
    }
    let lemma = |&write: &Term| {
        let equation = cx.terms.oriented_equal(candidates[0], write);
        Some(Lemma { clause: vec![!equation], derived: denials.0.remove(&equation)? })
    };
    Some((candidates[0], writes.iter().map(lemma).collect::<Option<_>>()?))
}

impl Denials {
    /// A step that cites `earlier` steps, and the denial of `apart` if there is one. It takes each `ite` of `picks` for
    /// its branch.
    fn step(
        &self,
        cx: &mut Context,
        clause: &[Term],
        earlier: &[&Derived],
        apart: [Term; 2],
        picks: &[Term],
    ) -> Derived {
        let denial = self.0.get(&cx.terms.oriented_equal(apart[0], apart[1]));
        let cited = Vec::from_iter(earlier.iter().copied().chain(denial).map(Derived::id));
        cx.step(clause, &cited, Rule::Congruence(picks))
    }

    /// A new candidate is not at `write`. If it is the spare one, that is since the terms of `apart` differ.
    fn avoid(&mut self, cx: &mut Context, new: Term, write: Term, apart: [Term; 2]) {
        let ([is_hit, spare, old], equation) =
            (cx.terms.operands(new), cx.terms.oriented_equal(new, write));
        let if_hit = self.step(cx, &[!equation, !is_hit], &[], apart, &[new, spare]);
        let denial = self.step(cx, &[!equation], &[&if_hit], [old, write], &[new, old]);
        self.0.insert(equation, denial);
    }

    /// Two new candidates differ, since at most one is hit.
    fn keep_apart(&mut self, cx: &mut Context, a: Term, b: Term) {
        let ([hits_a, spare, old_a], [hits_b, _, old_b]) =
            (cx.terms.operands(a), cx.terms.operands(b));
        let equation = cx.terms.oriented_equal(a, b);
        let not_both = self.step(cx, &[!hits_a, !hits_b], &[], [old_a, old_b], &[]);
        let if_a = self.step(
            cx,
            &[!equation, !hits_a],
            &[&not_both],
            [spare, old_b],
            &[a, spare, b, old_b],
        );
        let if_b = self.step(
            cx,
            &[!equation, !hits_b],
            &[&not_both],
            [old_a, spare],
            &[a, old_a, b, spare],
        );
        let denial =
            self.step(cx, &[!equation], &[&if_a, &if_b], [old_a, old_b], &[a, old_a, b, old_b]);
        self.0.insert(equation, denial);
    }
}

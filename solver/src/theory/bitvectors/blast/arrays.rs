//! Reads from small memories, as multiplexers.
//!
//! Where the index is narrow, reads and writes meet so often that lemmas on demand would come to all
//! cases anyway, one final check at a time. So such a read takes the bits of a term that says what it
//! finds one level further down: below an `ite`, a `store`, or an equation that defines the array.

use super::{Alias, Blaster};
use crate::proof::{ClauseId, Context, Derived, Rule};
use crate::term::{Op, Term, Terms};
use crate::theory::arrays::axioms;
use crate::theory::bitvectors::tuning;

/// Whether reads from `array` are words at narrow indices.
pub(super) fn is_small_memory(terms: &Terms, array: Term) -> bool {
    terms.sorts.array_parts(terms.sort(array)).is_some_and(|(index, element)| {
        let [index, element] = [index, element].map(|sort| terms.sorts.width(sort));
        index > 0
            && element > 0
            && u64::from(element) << index.min(32) <= tuning::MOST_SMALL_MEMORY_BITS
    })
}

pub(crate) fn is_small_read(terms: &Terms, word: Term) -> bool {
    terms.op(word) == Op::Select && is_small_memory(terms, terms.args(word)[0])
}

impl Blaster {
    /// Gives a read from a small memory its alias, if there is a level further down.
    pub(super) fn unfold_read(&mut self, cx: &mut Context, read: Term) {
        if !is_small_read(cx.terms, read) || self.aliases.contains_key(&read) {
            return;
        }
        let [array, index] = cx.terms.operands(read);
        let select = |terms: &mut Terms, array: Term| terms.app(Op::Select, &[array, index]);
        let (value, derived) = match (cx.terms.op(array), cx.terms.args(array)) {
            (Op::Ite, &[condition, a, b]) => {
                let [x, y] = [a, b].map(|branch| select(cx.terms, branch));
                by_cases(
                    cx,
                    read,
                    [condition, x, y],
                    [&[], &[]],
                    [&[array, a, read, x], &[array, b, read, y]],
                )
            }
            (Op::Store, &[_, _, element]) => {
                let hit = axioms::read_written(cx, array);
                let ([condition, miss], other) = axioms::read_other(cx, array, index);
                let (own, below) = (cx.terms.args(hit.formula)[0], cx.terms.args(miss)[1]);
                by_cases(
                    cx,
                    read,
                    [condition, element, below],
                    [&[hit.id()], &[other.id()]],
                    [&[read, own], &[]],
                )
            }
            _ => {
                let Some(alias) = self.aliases.get(&array) else { return };
                let value = select(cx.terms, alias.value);
                (
                    value,
                    cx.equation([read, value], &[alias.equation], Rule::Congruence(&[read, value])),
                )
            }
        };
        let equation = self.keep(derived);
        self.unfolded.insert(read);
        self.aliases.insert(read, Alias { value, equation, is_open: false });
    }
}

/// Proves that `read` is the `ite` of `parts`. Each case has antecedents and merges that lead to its branch.
fn by_cases(
    cx: &mut Context,
    read: Term,
    parts: [Term; 3],
    antecedents: [&[ClauseId]; 2],
    merges: [&[Term]; 2],
) -> (Term, Derived) {
    let ite = cx.terms.app(Op::Ite, &parts);
    let equation = cx.terms.equal(read, ite);
    let pairs = [0, 1].map(|case| [merges[case], &[ite, parts[case + 1]]].concat());
    let first = cx.step(&[!parts[0], equation], antecedents[0], Rule::Congruence(&pairs[0]));
    let cited = [&[first.id()], antecedents[1]].concat();
    (ite, cx.step(&[equation], &cited, Rule::Congruence(&pairs[1])))
}

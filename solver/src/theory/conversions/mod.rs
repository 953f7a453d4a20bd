//! Conversions between words and integers, by lemmas on demand. Here `|a|` is `(ubv_to_int a)`.
//!
//! Each `|a|` gets its range at once, and each `int_to_bv` its value as a remainder. What is left is that a
//! model must give `a` and `|a|` one value. Where it does not, the final check tries these in turn:
//!
//! 1. The operator of `a` and the comparisons with `a` are stated in integers.
//! 2. A few times, it guesses that both take one of the two values.
//! 3. `|a|` is stated in the values of the halves of `a`.
//!
//! The guesses cover both values of a single bit, so this ends with a model that is right.

mod axioms;

use super::{Arrangement, Theory, Value};
use crate::base::number::Rational;
use crate::egraph::Egraph;
use crate::encode::{Encoder, Task};
use crate::proof::{Context, Rule};
use crate::simplify::{Forms, Rewrite, Rules};
use crate::term::{BitVector, Op, Sort, Term};
use rustc_hash::{FxHashMap, FxHashSet};

/// A word is halved after this many guesses.
const MOST_GUESSES: u32 = 6;
/// With quantifiers a wrong model is let pass after this many final checks in a row, since what is missing is
/// more often an instance. And only one word is halved at a time.
const PATIENCE_WITH_QUANTIFIERS: u32 = 8;

#[derive(Default)]
pub(crate) struct Conversions {
    /// Each `|a|`, oldest first.
    naturals: Vec<Term>,
    /// The words and comparisons that are stated in integers.
    stated: FxHashSet<Term>,
    /// By word.
    guesses: FxHashMap<Term, u32>,
    halved: FxHashSet<Term>,

    /// The final checks that brought lemmas since the last that did not.
    rounds: u32,
}

/// A word on which the theories disagree.
struct Mismatch {
    word: Term,
    /// What arithmetic says, and what the bits say if there are any.
    values: [Option<Rational>; 2],
}

impl Conversions {
    fn mismatches(&self, cx: &Context, graph: &Egraph, model: &Arrangement) -> Vec<Mismatch> {
        let value = |term: Term| match model.value(graph.root(graph.node(term)?))? {
            Value::Number(number) => Some(number.clone()),
            Value::Term(_) => None,
        };
        let mismatches = self.naturals.iter().filter_map(|&natural| {
            let [word] = cx.terms.operands(natural);
            let values = [natural, word].map(value);
            (values[0] != values[1]).then_some(Mismatch { word, values })
        });
        mismatches.collect()
    }

    fn state_in_integers(&mut self, cx: &mut Context, encoder: &mut Encoder, wrong: &[Mismatch]) {
        let mut facts = Vec::new();
        for &Mismatch { word, .. } in wrong {
            // The halves of a word need no quotients to tie them to it.
            let is_half = matches!(cx.terms.as_bit_vector(word),
                Some((BitVector::Extract(..), [whole])) if self.halved.contains(whole));
            if axioms::is_operation(cx.terms, word) && !is_half && self.stated.insert(word) {
                facts.push(axioms::operation(cx, word));
            }
        }
        let words = FxHashSet::from_iter(wrong.iter().map(|mismatch| mismatch.word));
        for &atom in encoder.var_terms() {
            if axioms::compares_words(cx.terms, atom)
                && cx.terms.args(atom).iter().any(|side| words.contains(side))
                && self.stated.insert(atom)
            {
                facts.push(axioms::comparison(cx, atom));
            }
        }
        encoder.agenda.axioms.extend(facts);
    }

    /// Has the search try one of the values for `|word|`, which then gives it to the word too. The theories
    /// take turns to have their way.
    fn guess(&mut self, cx: &mut Context, encoder: &mut Encoder, mismatch: &Mismatch) {
        let Mismatch { word, values } = mismatch;
        let turn = self.guesses.entry(*word).or_default();
        let preferred = values[*turn as usize % 2].iter();
        *turn += 1;
        for value in preferred.chain(values.iter().flatten()) {
            let numeral = cx.terms.word(&value.numerator(), cx.terms.width(*word));
            let equation = cx.terms.equal(*word, numeral);
            if self.stated.insert(equation) {
                encoder.agenda.axioms.push(axioms::comparison(cx, equation));
                let sides = [cx.terms.natural(*word), cx.terms.numeral(value.clone(), Sort::INT)];
                encoder.agenda.interface.push(cx.terms.equal(sides[0], sides[1]));
                return;
            }
        }
    }

    fn refine(&mut self, cx: &mut Context, encoder: &mut Encoder, mut wrong: Vec<Mismatch>) {
        self.state_in_integers(cx, encoder, &wrong);
        if !encoder.agenda.is_empty() {
            return;
        }
        let mut may_halve = true;
        wrong.sort_by_key(|mismatch| cx.terms.width(mismatch.word));
        for mismatch in &wrong {
            let word = mismatch.word;
            if cx.terms.width(word) == 1 || self.guesses.get(&word) < Some(&MOST_GUESSES) {
                self.guess(cx, encoder, mismatch);
            } else if may_halve && self.halved.insert(word) {
                encoder.agenda.axioms.push(axioms::halves(cx, word));
                may_halve = !encoder.has_quantifiers;
            }
        }
    }
}

impl Theory for Conversions {
    type Rules = ConversionRules;

    fn take(&mut self, cx: &mut Context, encoder: &mut Encoder, task: Task) -> bool {
        match task {
            Task::Term(term) if cx.terms.op(term) == Op::ToNatural => {
                self.naturals.push(term);
                encoder.agenda.axioms.push(axioms::range(cx, cx.terms.args(term)[0]));
            }
            Task::Term(term) if matches!(cx.terms.op(term), Op::ToWord(_)) => {
                self.stated.insert(term);
                encoder.agenda.axioms.push(axioms::operation(cx, term));
            }
            _ => {}
        }
        false
    }

    fn check_arrangement(
        &mut self,
        cx: &mut Context,
        encoder: &mut Encoder,
        arrangement: &Arrangement,
        _: &mut Vec<Sort>,
    ) {
        if self.naturals.is_empty() || !encoder.agenda.is_empty() {
            return;
        }
        let wrong = self.mismatches(cx, &encoder.graph, arrangement);
        let is_patient = !encoder.has_quantifiers || self.rounds < PATIENCE_WITH_QUANTIFIERS;
        if is_patient && !wrong.is_empty() && cx.limit.spend(wrong.len()).is_ok() {
            self.refine(cx, encoder, wrong);
        }
        self.rounds = if encoder.agenda.is_empty() { 0 } else { self.rounds + 1 };
    }

    /// Even a dead word would need a value on which the bits and the integers agree.
    fn is_burdened(&self) -> bool {
        !self.guesses.is_empty()
    }
}

/// Converts numerals.
#[derive(Default)]
pub(crate) struct ConversionRules;

impl Rules for ConversionRules {
    fn simplify<All: Rules>(
        &mut self,
        cx: &mut Context,
        _: &mut Forms,
        term: Term,
    ) -> Option<Rewrite> {
        let (op @ (Op::ToNatural | Op::ToWord(_)), &[argument]) =
            (cx.terms.op(term), cx.terms.args(term))
        else {
            return None;
        };
        let value = cx.terms.is_value(argument).then(|| cx.terms.convert(op, argument))?;
        Rewrite::by(cx, term, value, Rule::Evaluate)
    }
}

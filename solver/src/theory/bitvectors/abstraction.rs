//! Wide products, quotients and remainders are unknowns at first, and get what an assignment shows to be missing.
//!
//! For a word whose value is wrong, a final check takes the first of these that has anything new:
//!
//! 1. the laws of its operator that the values break;
//! 2. congruence with a word whose operands have the same values;
//! 3. a few times: what it is if one operand has its present value, or both have;
//! 4. its definition, which for all but a division by a numeral is its circuit.

use super::blast::{Blaster, MOST_ADDERS};
use super::laws::{self, Division, DivisionLaw, Likeness};
use super::tuning;
use crate::base::number::Int;
use crate::encode::Agenda;
use crate::proof::Context;
use crate::term::BitVector::{self, Divide, Multiply, Remainder, ShiftLeft};
use crate::term::{Op, Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

/// To cut a product to its low bits, the checker builds its circuit. A small proof can pay for so many full adders.
const MOST_CUT_ADDERS: usize = 1 << 19;

/// A word, with the numerals that an assignment gives to it and to its operands.
pub(super) struct Reading {
    pub(super) word: Term,
    pub(super) op: BitVector,
    pub(super) operands: [Term; 2],
    pub(super) value: Term,
}

impl Reading {
    /// The words with one signature are *twins*: the value of one tells that of the others.
    fn signature(&self, terms: &Terms) -> (BitVector, u32, [Int; 2]) {
        let width = terms.width(self.word);
        let mut numbers = self.operands.map(|numeral| number(terms, numeral));
        if self.op == Multiply {
            numbers = numbers.map(|factor| (-&factor).wrap(width).min(factor));
            numbers.sort();
        }
        (self.op, width, numbers)
    }

    /// The position of an operand whose value leaves the operator no more than a shift. Zero is best, and then one.
    fn special_operand(&self, terms: &Terms) -> Option<usize> {
        if terms.args(self.word).iter().any(|&operand| terms.is_value(operand)) {
            return None;
        }
        let value = |position: usize| number(terms, self.operands[position]);
        let is_special = |&position: &usize| {
            let negation = (-&value(position)).wrap(terms.width(self.word));
            value(position).count_ones() <= 1 || self.op == Multiply && negation.count_ones() == 1
        };
        let positions = if self.op == Multiply { 0..2 } else { 1..2 };
        positions.filter(is_special).min_by_key(|&position| value(position))
    }

    /// How the operands come from those of a twin, and whether the value does so too.
    fn compare(&self, terms: &Terms, twin: &Reading) -> (Likeness, bool) {
        let are_opposite =
            |a, b| (number(terms, a) + &number(terms, b)).wrap(terms.width(a)).is_zero();
        let matches = |a, b| a == b || are_opposite(a, b);
        let ([a, b], [c, d]) = (self.operands, twin.operands);
        let is_crosswise = !matches(a, c) || !matches(b, d);
        let is_negated = if is_crosswise { [a != d, b != c] } else { [a != c, b != d] };
        let likeness = Likeness { is_crosswise, is_negated };
        let is_alike = match likeness.negates_result() {
            true => are_opposite(self.value, twin.value),
            false => self.value == twin.value,
        };
        (likeness, is_alike)
    }
}

fn number(terms: &Terms, numeral: Term) -> Int {
    terms.as_word(numeral).expect("a reading holds numerals")
}

/// What a lemma about a word says.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Claim {
    Division(DivisionLaw),
    WholeRemainder,
    ShiftedFactor,
    Twin(Term, Likeness),
    /// The position of an operand, and its numeral.
    Special(usize, Term),
    Circuit,
}

#[derive(Default)]
pub(super) struct Abstraction {
    stated: FxHashSet<(Term, Claim)>,
    /// The words that lemmas define by other products, which are therefore put right first.
    defined: FxHashSet<Term>,
    /// By word: how many lemmas were about values.
    instances: FxHashMap<Term, usize>,
    /// The products that have bits, by the lowest bits of their factors.
    products: FxHashMap<[Term; 2], Vec<Term>>,
    cut_adders: usize,
    pub(super) lemmas: u64,
    pub(super) circuits: u64,
}

impl Abstraction {
    /// Ties a product that has just got its bits to those on the low bits of its factors, or on longer factors.
    pub(super) fn note_product(
        &mut self,
        cx: &mut Context,
        blaster: &Blaster,
        agenda: &mut Agenda,
        product: Term,
    ) {
        let [a, b] = blaster.operand_bits(cx.terms, product).map(|bits| bits[0]);
        if cx.terms.args(product).iter().any(|&factor| cx.terms.is_value(factor)) {
            return;
        }
        let relatives = self.products.entry([a.min(b), a.max(b)]).or_default();
        for &other in relatives.iter().rev().take(tuning::MOST_RELATIVES) {
            let mut pair = [product, other];
            pair.sort_by_key(|&word| cx.terms.width(word));
            let [[x, y], [a, b]] = pair.map(|word| blaster.operand_bits(cx.terms, word));
            let extends =
                a.starts_with(x) && b.starts_with(y) || a.starts_with(y) && b.starts_with(x);
            let (narrow, adders) = (x.len(), self.cut_adders + a.len() * a.len() / 2);
            if extends && narrow < a.len() && adders <= MOST_CUT_ADDERS {
                self.cut_adders = adders;
                agenda.axioms.push(laws::low_product(cx, pair[1], narrow as u32));
            }
        }
        relatives.push(product);
    }

    /// Puts lemmas on the agenda for the words that are wrong, and lists those that need their circuits. Returns
    /// whether all are right.
    pub(super) fn refine(
        &mut self,
        cx: &mut Context,
        blaster: &Blaster,
        agenda: &mut Agenda,
        readings: &[Reading],
        needy: &mut Vec<Term>,
    ) -> bool {
        let (right, mut wrong): (Vec<_>, Vec<_>) =
            readings.iter().partition(|it| cx.terms.calculate(it.op, &it.operands) == it.value);
        // The circuits of these are too large, and the model will fail if it depends on them.
        wrong.retain(|it| !self.stated.contains(&(it.word, Claim::Circuit)));
        if wrong.iter().any(|it| !self.defined.contains(&it.word)) {
            wrong.retain(|it| !self.defined.contains(&it.word));
        }
        let mut first_with = FxHashMap::default();
        for &reading in right.iter().chain(&wrong) {
            first_with.entry(reading.signature(cx.terms)).or_insert(reading);
        }
        for &reading in wrong.iter().take_while(|_| cx.limit.spend(1).is_ok()) {
            let (word, known) = (reading.word, agenda.axioms.len() + agenda.lemmas.len());
            let is_idle = |agenda: &Agenda| agenda.axioms.len() + agenda.lemmas.len() == known;
            match reading.op {
                Multiply => self.state_product_laws(cx, agenda, word),
                _ => self.state_division_laws(cx, blaster, agenda, reading),
            }
            let twin = first_with[&reading.signature(cx.terms)];
            let (likeness, is_alike) = reading.compare(cx.terms, twin);
            if !is_alike && self.is_new(word, Claim::Twin(twin.word, likeness)) {
                agenda.lemmas.push(laws::twins(cx, [word, twin.word], likeness));
            }
            // What is learned about a twin may do for both.
            if is_idle(agenda) && (!is_alike || twin.word == word) {
                self.instantiate(cx, blaster, agenda, reading);
                if is_idle(agenda) {
                    self.define_by_product(cx, agenda, reading);
                }
                if is_idle(agenda) {
                    self.stated.insert((word, Claim::Circuit));
                    needy.extend(
                        (blaster.adder_count(cx.terms, word) <= MOST_ADDERS).then_some(word),
                    );
                }
            }
            self.lemmas += (agenda.axioms.len() + agenda.lemmas.len() - known) as u64;
        }
        self.circuits += needy.len() as u64;
        wrong.is_empty()
    }

    fn is_new(&mut self, word: Term, claim: Claim) -> bool {
        self.stated.insert((word, claim))
    }

    fn state_product_laws(&mut self, cx: &mut Context, agenda: &mut Agenda, product: Term) {
        let factors: [Term; 2] = cx.terms.operands(product);
        let is_shift = |&factor: &Term| cx.terms.op(factor) == Op::BitVector(ShiftLeft);
        if let Some(position) = factors.iter().position(is_shift)
            && !cx.terms.is_value(factors[1 - position])
            && self.is_new(product, Claim::ShiftedFactor)
        {
            self.defined.insert(product);
            agenda.axioms.push(laws::shifted_factor(cx, product, position));
        }
    }

    fn state_division_laws(
        &mut self,
        cx: &mut Context,
        blaster: &Blaster,
        agenda: &mut Agenda,
        reading: &Reading,
    ) {
        use DivisionLaw::*;
        let (word, operands) = (reading.word, cx.terms.operands(reading.word));
        let [a, b, result] = [reading.operands[0], reading.operands[1], reading.value]
            .map(|numeral| number(cx.terms, numeral));
        let broken = match reading.op {
            Divide => [
                (QuotientAtMostDividend, b.is_zero() || result > a),
                (ZeroQuotient, result.is_zero() != (a < b)),
            ],
            _ => [
                (RemainderAtMostDividend, result > a),
                (RemainderBelowDivisor, !b.is_zero() && result >= b),
            ],
        };
        let identity = (Identity, has_multiple(cx.terms, blaster, operands));
        for (law, is_due) in broken.into_iter().chain([identity]) {
            if is_due && self.is_new(word, Claim::Division(law)) {
                agenda.axioms.push(Division::new(cx, operands).law(cx, law));
            }
        }
        let is_whole = reading.op == Remainder && (a < b || b.is_zero());
        if is_whole && self.is_new(word, Claim::WholeRemainder) {
            agenda.axioms.extend(Division::new(cx, operands).whole_remainder(cx));
        }
    }

    /// A word may have as many lemmas about values as make a small share of its circuit.
    fn instantiate(
        &mut self,
        cx: &mut Context,
        blaster: &Blaster,
        agenda: &mut Agenda,
        reading: &Reading,
    ) {
        let (word, width) = (reading.word, cx.terms.width(reading.word));
        let allowed =
            blaster.adder_count(cx.terms, word) / width as usize / tuning::ROWS_PER_INSTANCE;
        let count = self.instances.entry(word).or_default();
        if *count >= allowed {
            return;
        }
        *count += 1;
        match reading.special_operand(cx.terms) {
            Some(at) if self.is_new(word, Claim::Special(at, reading.operands[at])) => {
                agenda.axioms.push(laws::specialize(cx, word, at, reading.operands[at]))
            }
            _ => agenda.lemmas.push(laws::instantiate(cx, word, reading.op, reading.operands)),
        }
    }

    /// The product of a quotient and a numeral has a row for each set bit, where the divider has one for each bit.
    fn define_by_product(&mut self, cx: &mut Context, agenda: &mut Agenda, reading: &Reading) {
        use DivisionLaw::*;
        let (word, operands) = (reading.word, cx.terms.operands(reading.word));
        if reading.op == Multiply
            || !cx.terms.is_value(operands[1])
            || cx.terms.width(word) < tuning::NARROWEST_DIVISION_BY_PRODUCT
        {
            return;
        }
        self.defined.insert(word);
        for law in [Identity, NoOverflow, RemainderAtMostDividend, RemainderBelowDivisor] {
            if self.is_new(word, Claim::Division(law)) {
                agenda.axioms.push(Division::new(cx, operands).law(cx, law));
            }
        }
    }
}

/// Whether the problem has the quotient of the operands, and also their remainder or the quotient times the divisor.
fn has_multiple(terms: &mut Terms, blaster: &Blaster, [a, b]: [Term; 2]) -> bool {
    let [q, r] = [Divide, Remainder].map(|op| terms.bit_vector(op, &[a, b]));
    let [left, right] = [[q, b], [b, q]].map(|factors| terms.bit_vector(Multiply, &factors));
    let has_bits = |word: Term| blaster.bits(terms, word).is_some();
    has_bits(q) && [r, left, right].into_iter().any(has_bits)
}

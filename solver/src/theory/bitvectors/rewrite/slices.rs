//! The slice normal form: concatenation, extraction, inversion, constant shifts and masks.
//!
//! A word is read as a list of slices from bit 0 on. In the term that is built from such a list no two
//! neighbours could be one, and extraction and then inversion apply directly to a source.

use super::flags;
use crate::base::number::Int;
use crate::term::{BitVector, Op, Term, Terms};
use crate::theory::bitvectors::tuning;

#[derive(Clone, Copy, PartialEq, Eq)]
struct Slice {
    /// A numeral, or a word that is not made of slices.
    source: Term,
    low: u32,
    width: u32,
    inverted: bool,
}

impl Slice {
    fn part(self, low: u32, width: u32) -> Slice {
        Slice { low: self.low + low, width, ..self }
    }

    fn invert_if(self, invert: bool) -> Slice {
        Slice { inverted: self.inverted != invert, ..self }
    }

    fn value(self, terms: &Terms) -> Option<Int> {
        let value = terms.as_word(self.source)?.shift_right(self.low);
        Some(if self.inverted { value.complement() } else { value }.wrap(self.width))
    }

    fn to_term(self, terms: &mut Terms) -> Term {
        debug_assert!(self.width > 0 && self.low + self.width <= terms.width(self.source));
        let mut word = self.source;
        if self.width < terms.width(word) {
            word = terms.extract(word, self.low + self.width - 1, self.low);
        }
        if self.inverted { terms.bit_vector(BitVector::Not, &[word]) } else { word }
    }
}

/// Appends the slices for `width` bits of `word`, from `low` on.
fn read(terms: &Terms, word: Term, window: (u32, u32), inverted: bool, slices: &mut Vec<Slice>) {
    let (low, width) = window;
    match terms.as_bit_vector(word) {
        Some((BitVector::Not, &[inner])) => read(terms, inner, window, !inverted, slices),
        Some((BitVector::Extract(_, offset), &[inner])) => {
            read(terms, inner, (low + u32::from(offset), width), inverted, slices);
        }
        Some((BitVector::Concat, parts)) => {
            let mut start = 0;
            for &part in parts.iter().rev() {
                let end = start + terms.width(part);
                let (from, to) = (start.max(low), end.min(low + width));
                if from < to {
                    read(terms, part, (from - start, to - from), inverted, slices);
                }
                start = end;
            }
        }
        _ => slices.push(Slice { source: word, low, width, inverted }),
    }
}

fn slices(terms: &Terms, word: Term) -> Vec<Slice> {
    let mut slices = Vec::new();
    read(terms, word, (0, terms.width(word)), false, &mut slices);
    slices
}

fn build(terms: &mut Terms, slices: &[Slice]) -> Term {
    let runs: Vec<&[Slice]> = slices
        .chunk_by(|a, b| {
            let continues = a.part(a.width, b.width) == *b;
            continues || terms.is_value(a.source) && terms.is_value(b.source)
        })
        .collect();
    let part = |run: &&[Slice]| {
        let width = run.iter().map(|slice| slice.width).sum();
        let append = |high: Int, low: &Slice| Some(high.shift_left(low.width) + &low.value(terms)?);
        match run.iter().rev().try_fold(Int::ZERO, append) {
            Some(value) => terms.word(&value, width),
            None => run[0].part(0, width).to_term(terms),
        }
    };
    match &runs.iter().rev().map(part).collect::<Vec<Term>>()[..] {
        [only] => *only,
        parts => terms.bit_vector(BitVector::Concat, parts),
    }
}

/// Cuts two words of one width wherever either has a border.
fn align(terms: &Terms, a: Term, b: Term) -> Vec<[Slice; 2]> {
    let mut sides = [a, b].map(|word| slices(terms, word));
    let mut pairs = Vec::new();
    while let (Some(x), Some(y)) = (sides[0].last(), sides[1].last()) {
        let width = x.width.min(y.width);
        pairs.push(sides.each_mut().map(|side| {
            let top = side.pop().expect("it was just seen");
            side.extend((top.width > width).then(|| top.part(0, top.width - width)));
            top.part(top.width - width, width)
        }));
    }
    pairs.reverse();
    pairs
}

pub(super) fn normalize(terms: &mut Terms, word: Term) -> Term {
    build(terms, &slices(terms, word))
}

/// The formula that says that a bit of `word` is set.
pub(super) fn bit(terms: &mut Terms, word: Term, position: u32) -> Term {
    let mut slices = Vec::new();
    read(terms, word, (position, 1), false, &mut slices);
    let Slice { source, low, inverted, .. } = slices[0];
    let formula = match terms.as_word(source) {
        Some(value) => value.bit(low).into(),
        None if flags::is_flag(terms, source) => flags::condition(terms, source),
        None => terms.bit(source, low),
    };
    formula.negate_if(inverted)
}

/// `distance` is at most the width.
pub(super) fn shift(terms: &mut Terms, op: BitVector, word: Term, distance: u32) -> Term {
    let (width, mut slices) = (terms.width(word), Vec::new());
    let zeros =
        Slice { source: terms.word(&Int::ZERO, width), low: 0, width: distance, inverted: false };
    if op == BitVector::ShiftLeft {
        slices.push(zeros);
    }
    let low = if op == BitVector::ShiftLeft { 0 } else { distance };
    read(terms, word, (low, width - distance), false, &mut slices);
    match op {
        BitVector::ShiftLeft => {}
        BitVector::ShiftRight => slices.push(zeros),
        _ => (0..distance).for_each(|_| read(terms, word, (width - 1, 1), false, &mut slices)),
    }
    slices.retain(|slice| slice.width > 0);
    build(terms, &slices)
}

/// A bitwise operator as slices, if each bit meets a constant, itself or its inverse.
pub(super) fn combine(terms: &mut Terms, op: BitVector, a: Term, b: Term) -> Option<Term> {
    let (pairs, mut slices) = (align(terms, a, b), Vec::new());
    let zero = terms.word(&Int::ZERO, terms.width(a));
    let constant = |width: u32, bit: bool| Slice { source: zero, low: 0, width, inverted: bit };
    let most = tuning::MOST_MASK_PIECES.max(pairs.len());
    for [x, y] in pairs {
        let (x, y) = if terms.is_value(x.source) { (y, x) } else { (x, y) };
        let Some(mask) = y.value(terms) else {
            let are_opposite = x.inverted != y.inverted;
            if x.invert_if(are_opposite) != y {
                return None;
            }
            let is_kept = op != BitVector::Xor && !are_opposite;
            slices.push(if is_kept {
                x
            } else {
                constant(x.width, op != BitVector::And && are_opposite)
            });
            continue;
        };
        let mut start = 0;
        while start < x.width {
            let bit = mask.bit(start);
            let width =
                (start..x.width).take_while(|&position| mask.bit(position) == bit).count() as u32;
            slices.push(match op {
                BitVector::Xor => x.part(start, width).invert_if(bit),
                _ if bit == (op == BitVector::And) => x.part(start, width),
                _ => constant(width, bit),
            });
            if slices.len() > most {
                return None;
            }
            start += width;
        }
    }
    Some(build(terms, &slices))
}

/// The truth of a comparison, if the constant slices decide it.
pub(super) fn compare(terms: &Terms, op: BitVector, a: Term, b: Term) -> Option<bool> {
    let width = terms.width(a);
    let sign = if op == BitVector::LessEqual { Int::ZERO } else { Int::ONE.shift_left(width - 1) };
    // With the sign bit flipped, the signed order is the unsigned one.
    let range = |word: Term| {
        let (mut least, mut open) = (Int::ZERO, Int::ZERO);
        for slice in slices(terms, word).into_iter().rev() {
            let value = slice.value(terms);
            let unknown =
                if value.is_some() { Int::ZERO } else { Int::ZERO.complement().wrap(slice.width) };
            open = open.shift_left(slice.width) + &unknown;
            least = least.shift_left(slice.width) + &value.unwrap_or(Int::ZERO);
        }
        if open.and(&sign).is_zero() {
            least = (least + &sign).wrap(width);
        }
        (least.clone(), least + &open)
    };
    let ((a_least, a_most), (b_least, b_most)) = (range(a), range(b));
    if a == b || a_most <= b_least { Some(true) } else { (a_least > b_most).then_some(false) }
}

/// An equation as the conjunction of narrower ones, cut where no slice of either side is torn.
pub(super) fn split(terms: &mut Terms, equation: Term) -> Option<Term> {
    let sides: [Term; 2] = terms.operands(equation);
    if !sides.iter().any(|&side| terms.op(side) == Op::BitVector(BitVector::Concat)) {
        return None;
    }
    let pairs = align(terms, sides[0], sides[1]);
    let is_torn = |a: Slice, b: Slice| !terms.is_value(a.source) && a.part(a.width, b.width) == b;
    let groups: Vec<_> =
        pairs.chunk_by(|a, b| is_torn(a[0], b[0]) || is_torn(a[1], b[1])).collect();
    if groups.len() == 1 {
        return None;
    }
    let part = |group: &&[[Slice; 2]]| {
        let [a, b] = [0, 1]
            .map(|side| build(terms, &group.iter().map(|pair| pair[side]).collect::<Vec<_>>()));
        terms.equal(a, b)
    };
    let mut parts: Vec<Term> = groups.iter().map(part).collect();
    parts.dedup();
    // The proof takes the condition of a flag as it is, so it could not also look inside.
    let mut sources = Vec::new();
    super::name_sources(terms, &sides, &mut sources);
    sources.retain(|&source| terms.op(source) == Op::Equal);
    parts.iter().all(|part| !sources.contains(part)).then(|| terms.and(&parts))
}

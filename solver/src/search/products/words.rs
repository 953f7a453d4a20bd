//! Models in small integers, by bit-blasting at growing widths.
//!
//! Each term becomes a word that is wide enough for all its values, so nothing overflows.

use super::Seeker;
use crate::base::limit::Stopped;
use crate::base::number::{Int, Rational};
use crate::model::Model;
use crate::proof::Context;
use crate::search::{Engine, Verdict};
use crate::term::{BitVector, Op, Sort, SortKind, Term, Terms};
use rustc_hash::FxHashMap;

/// The bits of a constant grow by a half each time, up to so many. No term may be wider than the next.
const MOST_BITS: u32 = 32;
const WIDEST_TERM: u32 = 256;

/// A word for an integer. It is in two's complement if that may be negative.
#[derive(Clone)]
struct Number {
    word: Term,
    least: Int,
    most: Int,
}

pub(super) struct Words {
    formulas: Vec<Term>,
    bits: u32,
    /// The search at this width, and the word of each integer constant.
    attempt: Option<(Engine, Vec<(Term, Number)>)>,
}

struct Translation<'a> {
    terms: &'a mut Terms,
    numbers: FxHashMap<Term, Number>,
    formulas: FxHashMap<Term, Term>,
}

impl Words {
    pub(super) fn new(formulas: &[Term]) -> Words {
        Words { formulas: formulas.to_vec(), bits: 0, attempt: None }
    }

    /// It stops at a term of another theory.
    fn widen(&mut self, cx: &mut Context) -> Result<(Engine, Vec<(Term, Number)>), Stopped> {
        self.bits += 1 + self.bits / 3;
        let (whole, floors) = (cx.terms.and(&self.formulas), floors(cx.terms, &self.formulas));
        let (subterms, mut constants) = (cx.terms.subterms(whole), Vec::new());
        cx.limit.spend(subterms.len())?;
        let mut translation = Translation {
            terms: cx.terms,
            numbers: Default::default(),
            formulas: Default::default(),
        };
        for term in subterms {
            if translation.terms.is_constant(term) && translation.terms.sort(term) == Sort::INT {
                let number =
                    translation.constant(constants.len() as u32, floors.get(&term), self.bits);
                let number = number.filter(|_| self.bits <= MOST_BITS).ok_or(Stopped)?;
                translation.numbers.insert(term, number.clone());
                constants.push((term, number));
            } else {
                translation.add(term).ok_or(Stopped)?;
            }
        }
        let (formula, mut engine) = (translation.formula(whole), Engine::new());
        engine.assert(cx, &[formula], 0);
        Ok((engine, constants))
    }
}

impl Seeker for Words {
    fn seek(&mut self, cx: &mut Context, work: u64) -> Result<Option<Model>, Stopped> {
        let end = cx.limit.work() + work;
        while cx.limit.work() < end {
            let (mut engine, constants) = self.attempt.take().map_or_else(|| self.widen(cx), Ok)?;
            match engine.solve_aside(cx, &[], end)? {
                None => self.attempt = Some((engine, constants)),
                Some(Verdict::Unsat(..)) => {}
                Some(Verdict::Unknown) => return Err(Stopped),
                Some(Verdict::Sat(mut valuation)) => {
                    let (mut model, mut evaluator) = engine.model(cx, &mut valuation);
                    let values = Vec::from_iter(constants.into_iter().map(|(constant, number)| {
                        let is_signed = number.least.is_negative();
                        (
                            constant,
                            if is_signed {
                                cx.terms.signed_value(number.word)
                            } else {
                                cx.terms.natural(number.word)
                            },
                        )
                    }));
                    model.add_solved(cx.terms, &mut evaluator, values.into_iter());
                    return Ok(Some(model));
                }
            }
        }
        Ok(None)
    }
}

/// The lower bounds that normal formulas put on single terms.
fn floors(terms: &Terms, formulas: &[Term]) -> FxHashMap<Term, Int> {
    let floor = |&formula: &Term| match (terms.op(formula), terms.args(formula)) {
        (Op::LessEqual, &[term, bound]) if formula.is_negated() => {
            Some((term, terms.as_numeral(bound)?.floor() + &Int::ONE))
        }
        _ => None,
    };
    formulas.iter().filter_map(floor).collect()
}

fn width(least: &Int, most: &Int) -> u32 {
    let magnitude = if least.is_negative() {
        (&-least - &Int::ONE).bits().max(most.max(&Int::ZERO).bits()) + 1
    } else {
        most.bits()
    };
    magnitude.clamp(1, u64::from(u32::MAX)) as u32
}

impl Translation<'_> {
    fn formula(&self, formula: Term) -> Term {
        self.formulas[&formula.positive()].negate_if(formula.is_negated())
    }

    /// It counts up from its floor, if that is not far below zero.
    fn constant(&mut self, position: u32, floor: Option<&Int>, bits: u32) -> Option<Number> {
        let (count, half) = (Int::from(1i64 << bits), Int::from(1i64 << (bits - 1)));
        let sort = self.terms.sorts.intern(SortKind::BitVector(bits));
        let word = self.terms.stand_in(position, sort);
        let Some(floor) = floor.filter(|&floor| *floor > -&half) else {
            return Some(Number { word, least: -&half, most: &half - &Int::ONE });
        };
        let floor = self.numeral(floor.clone());
        self.combine(
            BitVector::Add,
            &floor,
            &Number { word, least: Int::ZERO, most: &count - &Int::ONE },
        )
    }

    fn numeral(&mut self, value: Int) -> Number {
        Number {
            word: self.terms.word(&value, width(&value, &value)),
            least: value.clone(),
            most: value,
        }
    }

    /// Its arguments have been added.
    fn add(&mut self, term: Term) -> Option<()> {
        let (op, args) = (self.terms.op(term), self.terms.args(term).to_vec());
        if self.terms.sort(term) == Sort::BOOL {
            let image = self.translate_formula(term, op, &args)?;
            return self.formulas.insert(term, image).is_none().then_some(());
        }
        let numbers = Vec::from_iter(args.iter().filter_map(|it| self.numbers.get(it).cloned()));
        let number = match (op, self.terms.as_numeral(term).map(Rational::numerator)) {
            _ if self.terms.sort(term) != Sort::INT => return None,
            (_, Some(value)) => self.numeral(value),
            (Op::Add | Op::Multiply, _) => {
                let op = if op == Op::Add { BitVector::Add } else { BitVector::Multiply };
                numbers[1..]
                    .iter()
                    .try_fold(numbers[0].clone(), |all, next| self.combine(op, &all, next))?
            }
            (Op::Ite, _) => {
                let (least, most, [then, otherwise]) = self.align(&numbers[0], &numbers[1]);
                Number {
                    word: self.terms.app(Op::Ite, &[self.formula(args[0]), then, otherwise]),
                    least,
                    most,
                }
            }
            _ => return None,
        };
        self.numbers.insert(term, number).is_none().then_some(())
    }

    fn translate_formula(&mut self, term: Term, op: Op, args: &[Term]) -> Option<Term> {
        if args.iter().all(|&arg| self.terms.sort(arg) == Sort::BOOL) {
            let args = Vec::from_iter(args.iter().map(|&arg| self.formula(arg)));
            return Some(if args.is_empty() { term } else { self.terms.app(op, &args) });
        }
        let (Op::Equal | Op::LessEqual, [left, right]) = (op, args) else { return None };
        let (least, _, words) =
            self.align(&self.numbers[left].clone(), &self.numbers[right].clone());
        Some(match op {
            Op::Equal => self.terms.equal(words[0], words[1]),
            _ if least.is_negative() => self.terms.bit_vector(BitVector::SignedLessEqual, &words),
            _ => self.terms.bit_vector(BitVector::LessEqual, &words),
        })
    }

    /// The range of both, and their words at its width.
    fn align(&mut self, a: &Number, b: &Number) -> (Int, Int, [Term; 2]) {
        let (least, most) = ((&a.least).min(&b.least).clone(), (&a.most).max(&b.most).clone());
        let words = [a, b].map(|it| self.resize(it, width(&least, &most)));
        (least, most, words)
    }

    fn combine(&mut self, op: BitVector, a: &Number, b: &Number) -> Option<Number> {
        let pairs =
            [(&a.least, &b.least), (&a.least, &b.most), (&a.most, &b.least), (&a.most, &b.most)];
        let mut corners = pairs.map(|(x, y)| if op == BitVector::Add { x + y } else { x * y });
        corners.sort();
        let [least, _, _, most] = corners;
        let width = Some(width(&least, &most)).filter(|&it| it <= WIDEST_TERM)?;
        let words = [a, b].map(|it| self.resize(it, width));
        Some(Number { word: self.terms.bit_vector(op, &words), least, most })
    }

    /// The word of this width that is the number modulo its size.
    fn resize(&mut self, number: &Number, width: u32) -> Term {
        let own = self.terms.width(number.word);
        if width <= own {
            return self.terms.extract(number.word, width - 1, 0);
        }
        let sign = match number.least.is_negative() {
            true => self.terms.extract(number.word, own - 1, own - 1),
            false => self.terms.word(&Int::ZERO, 1),
        };
        let parts =
            Vec::from_iter(std::iter::repeat_n(sign, (width - own) as usize).chain([number.word]));
        self.terms.bit_vector(BitVector::Concat, &parts)
    }
}

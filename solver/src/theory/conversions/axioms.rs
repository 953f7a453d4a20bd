//! Instances of the axioms that tie words to integers. Here `|a|` is `(ubv_to_int a)`.

use crate::base::number::Rational;
use crate::proof::{Axiom, Context, Fact, Rule};
use crate::term::BitVector::*;
use crate::term::{Op, Sort, Term, Terms};

/// `0 <= |word| < 2^w`
pub(super) fn range(cx: &mut Context, word: Term) -> Fact {
    let terms = &mut *cx.terms;
    let (value, size) = (terms.natural(word), terms.power_of_two(terms.width(word)));
    let zero = terms.numeral(Rational::ZERO, Sort::INT);
    let bounds =
        [terms.app(Op::LessEqual, &[zero, value]), !terms.app(Op::LessEqual, &[size, value])];
    let formula = terms.and(&bounds);
    cx.fact(formula, &[], Rule::Axiom(Axiom::WordRange, &[word]))
}

/// Whether [`comparison`] takes the atom.
pub(super) fn compares_words(terms: &Terms, atom: Term) -> bool {
    matches!(terms.op(atom), Op::Equal | Op::BitVector(LessEqual | SignedLessEqual))
        && terms.is_word(terms.args(atom)[0])
}

/// A comparison of words is that of their values.
pub(super) fn comparison(cx: &mut Context, atom: Term) -> Fact {
    let terms = &mut *cx.terms;
    let (op, value): (Op, fn(&mut Terms, Term) -> Term) = match terms.op(atom) {
        Op::Equal => (Op::Equal, Terms::natural),
        Op::BitVector(LessEqual) => (Op::LessEqual, Terms::natural),
        _ => (Op::LessEqual, Terms::signed_value),
    };
    let values = terms.operands::<2>(atom).map(|word| value(terms, word));
    let image = terms.app(op, &values);
    let formula = terms.equal(atom, image);
    cx.fact(formula, &[], Rule::Axiom(Axiom::WordComparison, &[atom]))
}

/// Whether [`operation`] takes the word.
pub(super) fn is_operation(terms: &Terms, word: Term) -> bool {
    matches!(
        terms.op(word),
        Op::ToWord(_)
            | Op::Ite
            | Op::BitVector(Add | Subtract | Multiply | Not | Extract(..) | Concat)
    )
}

/// `|word|` in terms of the values of its arguments.
pub(super) fn operation(cx: &mut Context, word: Term) -> Fact {
    let (value, image) = (cx.terms.natural(word), image(cx.terms, word));
    let formula = cx.terms.equal(value, image);
    cx.fact(formula, &[], Rule::Axiom(Axiom::WordOperation, &[word]))
}

/// `|word|` in terms of the values of its two halves.
pub(super) fn halves(cx: &mut Context, word: Term) -> Fact {
    let (width, terms) = (cx.terms.width(word), &mut *cx.terms);
    let parts = [terms.extract(word, width - 1, width / 2), terms.extract(word, width / 2 - 1, 0)];
    let joined = terms.bit_vector(Concat, &parts);
    let same = cx.equation([joined, word], &[], Rule::Blast(&[word]));
    let sum = operation(cx, joined);
    let ([of_joined, image], value) = (cx.terms.operands(sum.formula), cx.terms.natural(word));
    let formula = cx.terms.equal(value, image);
    cx.fact(formula, &[same.id(), sum.id()], Rule::Congruence(&[value, of_joined]))
}

fn image(terms: &mut Terms, word: Term) -> Term {
    let (args, size) = (terms.args(word).to_vec(), terms.power_of_two(terms.width(word)));
    let convert = |&arg: &Term| if terms.is_word(arg) { terms.natural(arg) } else { arg };
    let mut values = Vec::from_iter(args.iter().map(convert));
    let exact = match terms.op(word) {
        Op::ToWord(_) => values[0],
        Op::BitVector(Add) => terms.app(Op::Add, &values),
        Op::BitVector(Subtract) => terms.app(Op::Subtract, &values),
        Op::BitVector(Multiply) => terms.app(Op::Multiply, &values),
        Op::BitVector(Extract(_, low)) => {
            let weight = terms.power_of_two(low.into());
            terms.app(Op::Div, &[values[0], weight])
        }
        Op::BitVector(Not) => {
            let one = terms.power_of_two(0);
            return terms.app(Op::Subtract, &[size, one, values[0]]);
        }
        Op::BitVector(Concat) => {
            let mut position = terms.width(word);
            for (summand, &part) in values.iter_mut().zip(&args) {
                position -= terms.width(part);
                let weight = terms.power_of_two(position);
                *summand = terms.app(Op::Multiply, &[weight, *summand]);
            }
            return terms.app(Op::Add, &values);
        }
        _ => return terms.app(Op::Ite, &values),
    };
    terms.app(Op::Mod, &[exact, size])
}

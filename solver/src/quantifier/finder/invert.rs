//! Solves an atom for a term in it. A solution is only a guess, which its user tests in a model.

use crate::base::number::{Int, Rational};
use crate::term::{BitVector, Op, Sort, Term, Terms};

/// An atom is taken apart in at most this many steps.
const MOST_STEPS: usize = 32;

/// The sides of an equation or of a comparison.
pub(super) fn sides(terms: &Terms, atom: Term) -> Option<[Term; 2]> {
    use BitVector::{LessEqual, SignedLessEqual};
    matches!(terms.op(atom), Op::Equal | Op::LessEqual | Op::BitVector(LessEqual | SignedLessEqual))
        .then(|| terms.operands(atom))
}

/// A number or a word, and the two beside it.
pub(super) fn neighbourhood(terms: &mut Terms, term: Term) -> Vec<Term> {
    let sort = terms.sort(term);
    let add = match sort {
        Sort::INT | Sort::REAL => Op::Add,
        _ if terms.is_word(term) => Op::BitVector(BitVector::Add),
        _ => return vec![term],
    };
    let beside = [1, -1].map(|step| {
        let step = terms.numeral(Rational::from(step), sort);
        terms.app(add, &[term, step])
    });
    [&[term], &beside[..]].concat()
}

/// The open terms in `side`, the outermost first, each with what it must be for `side` to equal `target`.
pub(super) fn solutions(terms: &mut Terms, side: Term, target: Term) -> Vec<(Term, Term)> {
    let mut found = Vec::from_iter(
        terms.is_open(side).then_some((side.positive(), target.negate_if(side.is_negated()))),
    );
    for next in 0..MOST_STEPS {
        let Some(&(term, target)) = found.get(next) else { break };
        let args = terms.args(term).to_vec();
        for (position, &arg) in args.iter().enumerate().take(MOST_STEPS) {
            if terms.is_open(arg) {
                found.extend(
                    inverse(terms, terms.op(term), &args, position, target).map(|it| (arg, it)),
                );
            }
        }
    }
    found
}

/// What the argument at `position` must be for the result to be `target`.
fn inverse(
    terms: &mut Terms,
    op: Op,
    args: &[Term],
    position: usize,
    target: Term,
) -> Option<Term> {
    use BitVector::*;
    let others = args.iter().enumerate().filter(|it| it.0 != position).map(|it| *it.1);
    let undo = |terms: &mut Terms, op: Op| {
        Some(others.clone().fold(target, |rest, other| terms.app(op, &[rest, other])))
    };
    match (op, position) {
        (Op::Add, _) => undo(terms, Op::Subtract),
        (Op::Subtract, 0) if args.len() > 1 => undo(terms, Op::Add),
        (Op::Subtract, 0) | (Op::BitVector(Not), _) => Some(terms.app(op, &[target])),
        (Op::Subtract | Op::BitVector(Subtract), 1) if args.len() == 2 => {
            Some(terms.app(op, &[args[0], target]))
        }
        (Op::Ite, 1..) if terms.sort(target) != Sort::BOOL => Some(target),
        (Op::Constructor(constructor), _) => {
            let field = terms.sorts.fields(constructor).nth(position)?;
            Some(terms.app(Op::Selector(field), &[target]))
        }
        (Op::Store, 2) => Some(terms.app(Op::Select, &[target, args[1]])),
        (Op::Store, 0) | (Op::BitVector(And | Or), _) | (Op::BitVector(Remainder), 0) => {
            Some(target)
        }
        (Op::BitVector(Add), _) => undo(terms, Op::BitVector(Subtract)),
        (Op::BitVector(Subtract), 0) => undo(terms, Op::BitVector(Add)),
        (Op::BitVector(Xor), _) => undo(terms, op),
        (Op::BitVector(Multiply), _) => undo(terms, Op::BitVector(Divide)),
        (Op::BitVector(Divide), 0) => undo(terms, Op::BitVector(Multiply)),
        (Op::BitVector(ShiftLeft), 0) => undo(terms, Op::BitVector(ShiftRight)),
        (Op::BitVector(ShiftRight | SignedShiftRight), 0) => undo(terms, Op::BitVector(ShiftLeft)),
        (Op::BitVector(Concat), _) => {
            let low = args[position + 1..].iter().map(|&it| terms.width(it)).sum::<u32>();
            Some(terms.extract(target, low + terms.width(args[position]) - 1, low))
        }
        (Op::BitVector(Extract(high, low)), _) => {
            let zeros = [terms.width(args[0]) - u32::from(high) - 1, u32::from(low)];
            let [above, below] =
                zeros.map(|width| (width > 0).then(|| terms.word(&Int::ZERO, width)));
            let parts = Vec::from_iter([above, Some(target), below].into_iter().flatten());
            Some(if parts.len() == 1 { target } else { terms.bit_vector(Concat, &parts) })
        }
        _ => None,
    }
}

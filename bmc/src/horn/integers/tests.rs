//! The translation must allow the value that folding gives, and no other where it claims to be exact.

use super::*;
use beleg_solver::{Answer, Options};

const OPS: [Op; 13] = [
    Op::BvAdd,
    Op::BvSub,
    Op::BvMul,
    Op::BvUdiv,
    Op::BvUrem,
    Op::BvSdiv,
    Op::BvSrem,
    Op::BvShl,
    Op::BvLshr,
    Op::BvAshr,
    Op::BvAnd,
    Op::BvOr,
    Op::BvXor,
];

struct Generator {
    state: u64,
    formula: Formula,
    /// Each unknown with its type and its value.
    unknowns: Vec<(Term, Integer, Term)>,
}

impl Generator {
    fn below(&mut self, bound: u64) -> u64 {
        self.state = self.state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.state >> 33) % bound
    }

    fn width(&mut self) -> u32 {
        [1, 8, 32, 64][self.below(4) as usize]
    }

    /// Near a power of two or its negative.
    fn constant(&mut self, width: u32) -> Term {
        let exponent = [0, 1, width - 1, self.below(width.into()) as u32][self.below(4) as usize];
        let near = (1i128 << exponent) + i128::from(self.below(3)) - 1;
        Term::word(width, if self.below(2) == 0 { near } else { -near })
    }

    fn word(&mut self, width: u32, depth: u32) -> Term {
        let is_signed = self.below(2) == 0 && width > 1;
        match if depth == 0 { self.below(2) } else { self.below(10) } {
            0 => self.constant(width),
            1 => {
                let (ty, value) = (Integer { bits: width, is_signed }, self.constant(width));
                let unknown = self.formula.unknown("x", ty);
                self.unknowns.push((unknown, ty, value));
                unknown
            }
            2 | 3 => {
                let other = self.width();
                let word = self.word(other, depth - 1);
                self.formula.resize(word, width, is_signed && other > 1)
            }
            4 => {
                let [a, b] = [(); 2].map(|()| self.word(width, depth - 1));
                let condition = self.truth(depth - 1);
                self.formula.ite(condition, a, b)
            }
            // C does no arithmetic on one bit.
            _ if width == 1 => self.word(width, depth - 1),
            _ => {
                let op = OPS[self.below(OPS.len() as u64) as usize];
                let [a, mut b] = [(); 2].map(|()| self.word(width, depth - 1));
                let is_division = matches!(op, Op::BvUdiv | Op::BvUrem | Op::BvSdiv | Op::BvSrem);
                if is_division && self.value(b).unsigned() == Some(0) {
                    b = Term::word(width, 6);
                }
                self.formula.binary(op, a, b)
            }
        }
    }

    fn truth(&mut self, depth: u32) -> Term {
        let width = self.width().max(8);
        let [a, b] = [(); 2].map(|()| self.word(width, depth));
        match self.below(8) as usize {
            choice @ 0..3 => self.formula.binary([Op::Equal, Op::BvUlt, Op::BvSlt][choice], a, b),
            3 => self.formula.is_zero(a),
            choice => self.formula.overflows(
                [Op::BvAdd, Op::BvSub, Op::BvMul, Op::BvSdiv][choice - 4],
                a,
                b,
            ),
        }
    }

    /// A conjunction of comparisons that holds.
    fn fact(&mut self) -> Term {
        let mut fact = Term::TRUE;
        for (unknown, ..) in self.unknowns.clone() {
            let (width, is_signed) = (unknown.width().max(self.width()), self.below(2) == 0);
            let word = self.formula.resize(unknown, width, is_signed && unknown.width() > 1);
            let mut sides = [word, self.word(width, 0)];
            sides.rotate_left(self.below(2) as usize);
            let op = [Op::Equal, Op::BvUlt, Op::BvSlt][self.below(3) as usize];
            let atom = self.formula.binary(op, sides[0], sides[1]);
            let literal =
                if self.value(atom) == Term::TRUE { atom } else { self.formula.not(atom) };
            fact = self.formula.and(fact, literal);
        }
        fact
    }

    fn value(&mut self, term: Term) -> Term {
        let images = self.unknowns.iter().map(|&(unknown, _, value)| (unknown, value)).collect();
        self.formula.substitute(&[term], images)[0]
    }
}

fn has_value(
    integers: &mut Integers,
    solver: &mut Solver,
    (term, ty, value): (Term, Integer, Term),
) -> smt::Term {
    let sides = [term, value].map(|it| integers.term(solver, it, ty).unwrap());
    solver.apply(Op::Equal, &sides).unwrap()
}

#[test]
fn integers_agree_with_words() {
    let mut exact = 0;
    for seed in 0..1500 {
        let mut generator =
            Generator { state: seed, formula: Formula::default(), unknowns: Vec::new() };
        let ty = Integer { bits: generator.width(), is_signed: false };
        let ty = Integer { is_signed: ty.bits > 1 && seed % 2 == 0, ..ty };
        let term = generator.word(ty.bits, 3);
        let value = generator.value(term);
        let condition = generator.fact();

        let (mut integers, mut solver) =
            (Integers::new(&generator.formula), Solver::new(Options::default()).unwrap());
        integers.begin(condition);
        let is_right = has_value(&mut integers, &mut solver, (term, ty, value));
        let [_, mut facts] = integers.scope(&mut solver, &[term]).unwrap();
        facts
            .extend(generator.unknowns.iter().map(|&it| has_value(&mut integers, &mut solver, it)));
        facts.iter().for_each(|&fact| solver.assert(fact).unwrap());
        assert_ne!(solver.check_assuming(&[is_right]).unwrap(), Answer::Unsat, "seed {seed}");
        if integers.is_exact() {
            let is_wrong = solver.apply(Op::Not, &[is_right]).unwrap();
            assert_eq!(solver.check_assuming(&[is_wrong]).unwrap(), Answer::Unsat, "seed {seed}");
            exact += 1;
        }
    }
    assert!(exact > 500);
}

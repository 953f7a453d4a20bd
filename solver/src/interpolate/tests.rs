//! Random sequences of formulas. Each answer is checked by ordinary searches.

use super::colouring::Colouring;
use super::cores::decide;
use super::{Outcome, cover, sequence};
use crate::base::limit::Limit;
use crate::base::random::Random;
use crate::proof::{Context, Proof};
use crate::search::{Engine, Verdict};
use crate::term::{Op, Signature, Sort, SortKind, Term, Terms};

const PARTS: usize = 3;

/// Each part has a window of the constants, which overlaps with the next.
struct Generator {
    terms: Terms,
    random: Random,
    sort: Sort,
    constants: Vec<Term>,
    functions: Vec<Op>,
}

impl Generator {
    fn new(seed: u64, sort: Option<Sort>, functions: usize) -> Generator {
        let mut terms = Terms::new();
        let sort = sort.unwrap_or_else(|| terms.sorts.intern(SortKind::Declared(0, [].into())));
        let mut declare = |arity: usize| {
            Op::Apply(
                terms.declare(Signature { parameters: vec![sort; arity].into(), result: sort }),
            )
        };
        let functions = (1..=functions).map(&mut declare).collect();
        let constants = Vec::from_iter((0..2 * PARTS + 2).map(|_| declare(0)));
        let constants = constants.into_iter().map(|op| terms.app(op, &[])).collect();
        Generator { terms, random: Random(seed << 32), sort, constants, functions }
    }

    fn below(&mut self, bound: usize) -> usize {
        self.random.below(bound)
    }

    fn numeral(&mut self, least: i64, count: usize) -> Term {
        let value = least + self.below(count) as i64;
        self.terms.numeral(value.into(), self.sort)
    }

    fn term(&mut self, part: usize, depth: usize) -> Term {
        let choice = if depth == 0 { usize::MAX } else { self.below(12) };
        let term = |this: &mut Self| this.term(part, depth - 1);
        let is_number = self.sort.is_arithmetic();
        let (op, args) = match choice {
            0 => (Op::Ite, vec![self.atom(part, 0), term(self), term(self)]),
            1 | 2 if is_number => (Op::Add, vec![term(self), term(self)]),
            3 if is_number => (Op::Add, vec![term(self), self.numeral(-2, 5)]),
            4 | 5 if is_number => (Op::Multiply, vec![self.numeral(-3, 8), term(self)]),
            6 if self.sort == Sort::INT => {
                ([Op::Div, Op::Mod][self.below(2)], vec![term(self), self.numeral(2, 3)])
            }
            7..=9 if !self.functions.is_empty() => {
                let position = self.below(3) / 2 % self.functions.len();
                (self.functions[position], (0..=position).map(|_| term(self)).collect())
            }
            _ => {
                let position = 2 * part + self.below(4);
                return self.constants[position];
            }
        };
        self.terms.app(op, &args)
    }

    fn atom(&mut self, part: usize, depth: usize) -> Term {
        let sides = [self.term(part, depth), self.term(part, depth)];
        let is_order = self.sort.is_arithmetic() && self.below(2) == 0;
        let atom = self.terms.app(if is_order { Op::LessEqual } else { Op::Equal }, &sides);
        atom.negate_if(self.below(4) == 0)
    }

    fn clause(&mut self, part: usize) -> Term {
        let length = 1 + self.below(3) / 2;
        let literals = Vec::from_iter((0..length).map(|_| self.atom(part, 2)));
        self.terms.or(&literals)
    }

    /// Satisfiable parts that contradict each other.
    fn parts(&mut self) -> Vec<Term> {
        loop {
            let mut parts = vec![Term::TRUE; PARTS];
            for part in (0..PARTS).cycle().take(12 * PARTS) {
                let clause = self.clause(part);
                let grown = self.terms.and(&[parts[part], clause]);
                if !is_refuted(&mut self.terms, &[grown]) {
                    parts[part] = grown;
                    if is_refuted(&mut self.terms, &parts) {
                        return parts;
                    }
                }
            }
        }
    }
}

fn is_refuted(terms: &mut Terms, formulas: &[Term]) -> bool {
    let cx = &mut Context { terms, proof: &mut Proof::default(), limit: &Limit::default() };
    matches!(decide(&mut Engine::new(), cx, formulas), Ok(Verdict::Unsat(..)))
}

fn assert_interpolate(terms: &mut Terms, parts: &[Term], interpolants: &[Term], seed: u64) {
    let mut colouring = Colouring::new(terms, Term::TRUE, parts);
    assert_eq!(interpolants.len(), parts.len() - 1);
    for (cut, &interpolant) in interpolants.iter().enumerate() {
        assert!(colouring.span(terms, interpolant).crosses(cut), "seed {seed}, cut {cut}");
    }
    let chain = [&[Term::TRUE], interpolants, &[Term::FALSE]].concat();
    for (link, &part) in chain.windows(2).zip(parts) {
        assert!(is_refuted(terms, &[link[0], part, !link[1]]), "seed {seed}");
    }
}

fn sequences_hold(sort: Option<Sort>, functions: usize) {
    for seed in 0..14 {
        let mut generator = Generator::new(seed, sort, functions);
        let (parts, terms) = (generator.parts(), &mut generator.terms);
        let limit = &Limit::default();
        let Outcome::Interpolants(interpolants) = sequence(terms, &parts, limit) else {
            panic!("seed {seed} has no interpolants");
        };
        assert_interpolate(terms, &parts, &interpolants, seed);
        assert!(matches!(sequence(terms, &parts[..1], limit), Outcome::Satisfiable(_)));
    }
}

#[test]
fn reals() {
    sequences_hold(Some(Sort::REAL), 0);
}

#[test]
fn integers() {
    sequences_hold(Some(Sort::INT), 0);
}

#[test]
fn functions() {
    sequences_hold(None, 2);
}

#[test]
fn functions_of_reals() {
    sequences_hold(Some(Sort::REAL), 2);
}

#[test]
fn functions_of_integers() {
    sequences_hold(Some(Sort::INT), 2);
}

#[test]
fn covers_alone_give_interpolants() {
    for (seed, sort) in (0..30).zip([Some(Sort::REAL), Some(Sort::INT), None].into_iter().cycle()) {
        let mut generator = Generator::new(seed, sort, usize::from(sort.is_none()));
        let (parts, terms) = (generator.parts(), &mut generator.terms);
        let colouring = Colouring::new(terms, Term::TRUE, &parts);
        let cx = &mut Context { terms, proof: &mut Proof::default(), limit: &Limit::default() };
        let interpolants = cover::sequence(cx, &parts, colouring).expect("it is complete");
        assert_interpolate(terms, &parts, &interpolants, seed);
    }
}

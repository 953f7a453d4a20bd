//! The one path through formulas that a model takes: literals that it satisfies, and that imply the formulas.
//!
//! The literals hold no `ite`, and no read of a `store`. Numbers that differ are put in their order.

use super::search::Point;
use crate::base::number::Rational;
use crate::term::{Images, LinearForm, Op, Sort, Term, Terms};
use rustc_hash::FxHashSet;

pub(super) struct Implicant<'a> {
    terms: &'a mut Terms,
    point: &'a mut Point,
    literals: Vec<Term>,
    /// Formulas whose values are still to be explained, and those that were.
    pending: Vec<Term>,
    seen: FxHashSet<Term>,
    images: Images,
}

impl<'a> Implicant<'a> {
    /// Each of `formulas` is taken with the value that it has.
    pub(super) fn of(terms: &'a mut Terms, point: &'a mut Point, formulas: &[Term]) -> Self {
        let (literals, seen, images) = Default::default();
        Implicant {
            terms,
            point,
            literals,
            pending: formulas.iter().rev().copied().collect(),
            seen,
            images,
        }
    }

    pub(super) fn into_literals(mut self) -> Vec<Term> {
        while let Some(formula) = self.pending.pop().map(Term::positive) {
            if self.seen.insert(formula) {
                self.explain(formula);
            }
        }
        self.literals
    }

    fn holds(&mut self, formula: Term) -> bool {
        self.point.satisfies(self.terms, formula)
    }

    fn explain(&mut self, formula: Term) {
        let args = self.terms.args(formula).to_vec();
        match self.terms.op(formula) {
            Op::True => {}
            Op::And if self.holds(formula) => self.pending.extend(args.iter().rev()),
            Op::And => {
                let falsified = Vec::from_iter(args.into_iter().filter(|&it| !self.holds(it)));
                let cost =
                    |&it: &Term| (!self.seen.contains(&it.positive()), !self.terms.is_constant(it));
                self.pending.extend(falsified.into_iter().min_by_key(cost));
            }
            Op::Ite => {
                let branch = if self.holds(args[0]) { args[1] } else { args[2] };
                self.pending.extend([branch, args[0]]);
            }
            Op::Equal if self.terms.sort(args[0]) == Sort::BOOL => self.pending.extend(args),
            Op::Distinct => {
                for (position, &arg) in args.iter().enumerate() {
                    self.pending
                        .extend(args[..position].iter().map(|&it| self.terms.equal(it, arg)));
                }
            }
            Op::Equal if self.terms.sort(args[0]).is_arithmetic() && !self.holds(formula) => {
                let orders = [[args[0], args[1]], [args[1], args[0]]]
                    .map(|it| self.terms.app(Op::LessEqual, &it));
                let denied = orders[usize::from(self.holds(orders[0]))];
                self.pending.push(denied);
            }
            Op::Select
                if self.terms.op(args[0]) != Op::Select && !self.terms.is_constant(args[0]) =>
            {
                let args = [args[0], args[1]].map(|it| self.resolve(it));
                let read = self.read(args[0], args[1]);
                self.pending.push(read);
            }
            op => {
                let args = Vec::from_iter(args.into_iter().map(|it| self.resolve(it)));
                let atom = if args.is_empty() { formula } else { self.terms.app(op, &args) };
                let literal = atom.negate_if(!self.holds(formula));
                self.literals.extend(self.terms.has_symbol(literal).then_some(literal));
            }
        }
    }

    /// A term that equals `root` on the path.
    pub(super) fn resolve(&mut self, root: Term) -> Term {
        let mut stack = vec![root];
        while let Some(&term) = stack.last() {
            let mut parts = self.terms.args(term).to_vec();
            if self.images.contains_key(&term) {
                stack.pop();
                continue;
            } else if self.terms.sort(term) == Sort::BOOL {
                self.pending.push(term);
                let truth = self.point.value(self.terms, term);
                self.images.insert(term, truth);
                continue;
            } else if self.terms.op(term) == Op::Ite {
                self.pending.push(parts[0]);
                parts = vec![if self.holds(parts[0]) { parts[1] } else { parts[2] }];
            }
            let height = stack.len();
            stack.extend(parts.iter().filter(|it| !self.images.contains_key(it)));
            if stack.len() == height {
                parts.iter_mut().for_each(|it| *it = self.images[it]);
                let image = self.rebuild(term, &parts);
                self.images.insert(term, image);
            }
        }
        self.images[&root]
    }

    fn rebuild(&mut self, term: Term, parts: &[Term]) -> Term {
        match self.terms.op(term) {
            Op::Ite => parts[0],
            Op::Select => self.read(parts[0], parts[1]),
            _ if parts == self.terms.args(term) => term,
            op if self.terms.is_linear_operation(term) => {
                // Sums that nest would be walked as trees.
                let sum = self.terms.app(op, parts);
                LinearForm::of(self.terms, sum).to_term(self.terms, self.terms.sort(term))
            }
            op => self.terms.app(op, parts),
        }
    }

    fn read(&mut self, mut array: Term, index: Term) -> Term {
        while self.terms.op(array) == Op::Store {
            let [inner, written, element] = self.terms.operands(array);
            let equation = self.terms.equal(index, written);
            self.pending.push(equation);
            if self.holds(equation) {
                return element;
            }
            array = inner;
        }
        match self.terms.op(array) {
            Op::ConstArray(_) => self.terms.args(array)[0],
            _ => self.terms.app(Op::Select, &[array, index]),
        }
    }
}

/// The number that a term has at a point.
pub(super) fn number(terms: &mut Terms, point: &mut Point, term: Term) -> Rational {
    let value = point.value(terms, term);
    terms.as_numeral(value).expect("a number has a numeral").clone()
}

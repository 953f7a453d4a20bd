//! Model-based projection for all theories: a cube over some variables that a model satisfies, and that implies that
//! formulas have a solution for the others.
//!
//! Arrays go first. One that is equated is replaced, and the reads of any other become variables, with the order of
//! their indices. A variable that arithmetic cannot take out is then replaced by a term that it equals, at worst by
//! its value. Arithmetic does the rest.

use super::implicant::{Implicant, number};
use super::search::Point;
use super::system::{Renaming, System, subterms};
use crate::base::limit::Stopped;
use crate::base::number::Rational;
use crate::proof::Context;
use crate::quantifier;
use crate::term::{LinearForm, Op, Sort, Term, Terms};
use rustc_hash::FxHashSet;

struct Projection<'a> {
    terms: &'a mut Terms,
    system: &'a System,
    point: &'a mut Point,
    kept: FxHashSet<Term>,
    literals: Vec<Term>,
    /// The terms in the literals that hold a variable that is to go, as a list and as a set.
    bound: Vec<Term>,
    is_bound: FxHashSet<Term>,
}

/// It stops if the point is no model of the formulas, as may be with products of variables.
pub(super) fn project(
    cx: &mut Context,
    system: &System,
    point: &mut Point,
    formulas: &[Term],
    kept: &[Term],
) -> Result<Vec<Term>, Stopped> {
    if !formulas.iter().all(|&formula| point.satisfies(cx.terms, formula)) {
        return Err(Stopped);
    }
    let (kept, literals, (bound, is_bound)) =
        (kept.iter().copied().collect(), formulas.to_vec(), Default::default());
    let mut projection =
        Projection { terms: cx.terms, system, point, kept, literals, bound, is_bound };
    loop {
        projection.survey();
        cx.limit.spend(projection.bound.len() + projection.literals.len())?;
        if !(projection.compare_arrays() || projection.name_reads() || projection.replace_stuck()) {
            break;
        }
    }
    let Projection { terms, point: Point { model, evaluator }, literals, is_bound, kept, .. } =
        projection;
    // The arithmetic makes quotients of its own.
    let is_bound_in = |terms: &Terms, term: Term| match terms.op(term) {
        Op::Div => is_bound.contains(&terms.args(term)[0]),
        _ => is_bound.contains(&term) && !kept.contains(&term),
    };
    quantifier::project_constants(
        terms,
        &literals,
        &is_bound_in,
        &mut quantifier::Point { model, evaluator },
        cx.limit,
    )
}

impl Projection<'_> {
    fn survey(&mut self) {
        self.literals = Implicant::of(self.terms, self.point, &self.literals).into_literals();
        self.is_bound.clear();
        self.bound = subterms(self.terms, self.literals.iter().copied());
        self.bound.retain(|&term| {
            let is_bound = self.terms.is_constant(term) && !self.kept.contains(&term)
                || self.terms.args(term).iter().any(|it| self.is_bound.contains(&it.positive()));
            is_bound && self.is_bound.insert(term)
        });
    }

    fn is_bound_variable(&self, term: Term) -> bool {
        self.terms.is_constant(term) && self.is_bound.contains(&term)
    }

    fn occurs(&self, variable: Term, term: Term) -> bool {
        self.is_bound.contains(&term.positive()) && subterms(self.terms, [term]).contains(&variable)
    }

    /// A new variable with the value of `term`.
    fn name(&mut self, term: Term) -> Term {
        let (variable, value) = (
            self.system.fresh(self.terms, self.terms.sort(term)),
            self.point.value(self.terms, term),
        );
        self.point.evaluator.preset(variable, value);
        variable
    }

    fn substitute(&mut self, old: &[Term], new: &[Term]) {
        self.literals = Renaming::new(old, new).apply_all(self.terms, &self.literals);
    }

    /// The array under a chain of `store`s, and the indices that they write.
    fn base(&self, mut array: Term) -> (Term, Vec<Term>) {
        let mut indices = Vec::new();
        while self.terms.op(array) == Op::Store {
            indices.push(self.terms.args(array)[1]);
            array = self.terms.args(array)[0];
        }
        (array, indices)
    }

    /// Takes out one comparison of an array that is to go, if there is any. Equations come first.
    fn compare_arrays(&mut self) -> bool {
        let comparisons = self.literals.iter().enumerate().filter_map(|(position, &literal)| {
            let &[left, right] = self.terms.args(literal) else { return None };
            let is_comparison = self.terms.op(literal) == Op::Equal && self.terms.is_array(left);
            let mut orders = [[left, right], [right, left]].into_iter().filter(|_| is_comparison);
            Some((position, orders.find(|sides| self.is_bound_variable(self.base(sides[0]).0))?))
        });
        let Some((position, sides)) = comparisons.min_by_key(|it| self.literals[it.0].is_negated())
        else {
            return false;
        };
        let is_denied = self.literals.swap_remove(position).is_negated();
        let [(left, mut indices), (right, more)] = sides.map(|side| self.base(side));
        if left == right {
            // They can differ only where they are written.
            indices.extend(more);
            for index in indices {
                let reads = sides.map(|side| self.terms.app(Op::Select, &[side, index]));
                self.literals.push(self.terms.equal(reads[0], reads[1]));
            }
        } else if !is_denied {
            self.solve_for_base(sides);
        } else if self
            .terms
            .sorts
            .array_parts(self.terms.sort(left))
            .is_some_and(|it| !it.0.is_arithmetic())
        {
            // With endless indices the array is free to differ at one that nothing reads. These may all be read.
            let difference = self.terms.app(Op::Diff, &sides);
            let index = self.name(difference);
            let reads = sides.map(|side| self.terms.app(Op::Select, &[side, index]));
            self.literals.push(self.terms.equal(reads[0], reads[1]));
        }
        true
    }

    /// `(store a i v)` equals `b` if `b` has `v` at `i`, and `a` is `b` with something at `i`.
    fn solve_for_base(&mut self, [mut side, mut other]: [Term; 2]) {
        let base = self.base(side).0;
        let reads = subterms(self.terms, [side, other]).into_iter();
        let reads = Vec::from_iter(
            reads.filter(|&it| self.terms.op(it) == Op::Select && self.terms.args(it)[0] == base),
        );
        let names = Vec::from_iter(reads.iter().map(|&read| self.name(read)));
        self.literals.extend(super::derive::equate(self.terms, &names, &reads));
        let mut renaming = Renaming::new(&reads, &names);
        [side, other] = [side, other].map(|it| renaming.apply(self.terms, it));
        while side != base {
            let [inner, index, element] = self.terms.operands(side);
            let [new, old] = [other, inner].map(|it| self.terms.app(Op::Select, &[it, index]));
            self.literals.push(self.terms.equal(new, element));
            let old = self.name(old);
            (side, other) = (inner, self.terms.app(Op::Store, &[other, index, old]));
        }
        if subterms(self.terms, [other]).contains(&base) {
            let value = self.point.value(self.terms, base);
            self.literals.push(self.terms.equal(other, base));
            other = value;
        }
        self.substitute(&[base], &[other]);
    }

    /// Makes variables of the reads of one array that is to go and is only read. Reads at equal indices get one.
    fn name_reads(&mut self) -> bool {
        let mut arrays = self
            .bound
            .iter()
            .copied()
            .filter(|&it| self.terms.is_array(it) && self.terms.is_constant(it));
        let users = |array: Term| {
            Vec::from_iter(
                self.bound.iter().copied().filter(|&it| self.terms.args(it).contains(&array)),
            )
        };
        let Some(reads) = arrays.find_map(|it| {
            Some(users(it)).filter(|all| all.iter().all(|&it| self.terms.op(it) == Op::Select))
        }) else {
            return false;
        };
        let mut places = Vec::new();
        for read in reads {
            let index = self.terms.args(read)[1];
            let value = self.point.value(self.terms, index);
            places.push((self.terms.as_numeral(value).cloned(), value, index, read));
        }
        places.sort();
        let (mut names, mut different) = (Vec::new(), Vec::<(Term, Term)>::new());
        for &(_, value, index, read) in &places {
            let is_ordered = self.terms.sort(index).is_arithmetic();
            let repeats = different.last().is_some_and(|last| last.0 == value);
            let compared =
                different.iter().rev().take(if is_ordered || repeats { 1 } else { usize::MAX });
            self.literals.extend(compared.map(|other| self.terms.equal(other.1, index)));
            names.push(if repeats { names[names.len() - 1] } else { self.name(read) });
            different.extend((!repeats).then_some((value, index)));
        }
        self.substitute(&Vec::from_iter(places.iter().map(|place| place.3)), &names);
        true
    }

    /// Replaces the variables that are to go and stand where arithmetic does not reach them.
    fn replace_stuck(&mut self) -> bool {
        let foreign = self.bound.iter().copied().filter(|&it| !is_linear(self.terms, it));
        let mut stuck = subterms(self.terms, foreign);
        stuck.retain(|&it| self.is_bound_variable(it));
        let solved = [false, true].into_iter().find_map(|takes_bounds| {
            stuck
                .iter()
                .find_map(|&variable| Some((variable, self.solution(variable, takes_bounds)?)))
        });
        match solved {
            Some((variable, solution)) => self.substitute(&[variable], &[solution]),
            None => {
                let values = self.point.values(self.terms, &stuck);
                self.substitute(&stuck, &values);
            }
        }
        !stuck.is_empty()
    }

    /// A term that an equation gives `variable`, or perhaps a bound that it lies on.
    fn solution(&mut self, variable: Term, takes_bounds: bool) -> Option<Term> {
        for literal in self.literals.clone() {
            let is_equation = self.terms.op(literal) == Op::Equal && !literal.is_negated();
            if !(is_equation || takes_bounds && self.terms.op(literal) == Op::LessEqual)
                || !self.is_bound.contains(&literal.positive())
            {
                continue;
            }
            let [left, right] = self.terms.operands(literal);
            let solution = match self.terms.sort(left) {
                sort if sort != self.terms.sort(variable) => None,
                Sort::INT | Sort::REAL => self.isolate(variable, literal),
                _ => [[left, right], [right, left]]
                    .into_iter()
                    .find(|it| it[0] == variable && !self.occurs(variable, it[1]))
                    .map(|it| it[1]),
            };
            if solution.is_some() {
                return solution;
            }
        }
        None
    }

    fn isolate(&mut self, variable: Term, literal: Term) -> Option<Term> {
        let (mut form, sort) = (LinearForm::of(self.terms, literal), self.terms.sort(variable));
        let coefficient = form
            .coefficient(variable)
            .filter(|it| sort == Sort::REAL || it.abs().is_one())?
            .clone();
        if literal.is_negated() && sort == Sort::INT {
            form.constant -= &Rational::ONE;
        }
        let rest =
            form.substituted(variable, &LinearForm::default()).scaled(&-&coefficient.inverse());
        if rest.monomials.iter().any(|it| self.occurs(variable, it.0)) {
            return None;
        }
        let solution = rest.to_term(self.terms, sort);
        (number(self.terms, self.point, solution) == number(self.terms, self.point, variable))
            .then_some(solution)
    }
}

/// Whether the operator at the top of `term` is one that the projection of arithmetic sees through.
fn is_linear(terms: &Terms, term: Term) -> bool {
    match terms.op(term) {
        Op::Equal | Op::LessEqual => terms.sort(terms.args(term)[0]).is_arithmetic(),
        Op::Div | Op::Mod => !terms.is_application(term),
        Op::ToInt => true,
        _ if terms.is_constant(term) => {
            terms.sort(term) == Sort::BOOL || terms.sort(term).is_arithmetic()
        }
        _ => terms.is_linear_operation(term),
    }
}

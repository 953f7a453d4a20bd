//! Model-based projection: takes the witnesses out of a conjunction that a model satisfies.
//!
//! The result is a cube over the parameters that the model satisfies too, and that implies that the
//! conjunction has a solution. The model only chooses among finitely many cases.
//!
//! Invariant: the model satisfies every row, and the definitions turn any solution of the rows into one of
//! the conjunction. Nothing here is trusted or logged: the result only suggests instances.

mod integers;
mod reals;
mod row;
mod solution;

use super::linear::Point;
use crate::base::limit::{Limit, Stopped};
use crate::base::number::Rational;
use crate::term::{Constraint, LinearForm, Op, Relation, Sort, Term, Terms};
use row::Row;
use rustc_hash::{FxHashMap, FxHashSet};
use solution::{Definition, Rounding};
use std::collections::BTreeMap;

/// What making or visiting a row counts toward the limits.
const ROW_WORK: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Method {
    /// Finds a term for each witness, at the price of a smaller cube.
    Terms,
    VirtualSubstitution,
    FourierMotzkin,
}

struct Projection<'a, 'b> {
    terms: &'a mut Terms,
    point: &'a mut Point<'b>,
    method: Method,
    /// Whether a term holds something that is to be taken out.
    is_bound_in: &'a dyn Fn(&Terms, Term) -> bool,
    limit: &'a Limit,
    rows: Vec<Row>,
    /// Literals of the result that are no rows.
    cube: Vec<Term>,
    /// The unknowns to take out, with their values: witnesses, and quotients of terms that hold any.
    bound: FxHashMap<Term, Rational>,
    /// Formulas whose values are still to be fixed, and quotients that have no rows yet.
    formulas: Vec<Term>,
    quotients: Vec<Term>,
    definitions: Vec<Definition>,
}

/// The cube, and for [`Method::Terms`] a term for each of `witnesses`. Quantified `literals` are passed over.
pub(super) fn project(
    terms: &mut Terms,
    literals: &[Term],
    witnesses: &[Term],
    point: &mut Point,
    method: Method,
    limit: &Limit,
) -> Result<(Vec<Term>, Vec<Term>), Stopped> {
    let is_bound_in = |terms: &Terms, term| terms.has_witness(term) || terms.is_quantified(term);
    let mut projection = Projection::of(terms, literals, &is_bound_in, point, method, limit)?;
    let values = projection.solve(witnesses);
    Ok((projection.into_cube(), values))
}

/// The cube that is left of `literals` without the constants for which `is_bound_in` holds. It must hold for
/// each term over one of them too, and no such term may be of another theory.
pub(crate) fn project_constants(
    terms: &mut Terms,
    literals: &[Term],
    is_bound_in: &dyn Fn(&Terms, Term) -> bool,
    point: &mut Point,
    limit: &Limit,
) -> Result<Vec<Term>, Stopped> {
    let method = Method::VirtualSubstitution;
    Ok(Projection::of(terms, literals, is_bound_in, point, method, limit)?.into_cube())
}

impl<'a, 'b> Projection<'a, 'b> {
    fn of(
        terms: &'a mut Terms,
        literals: &[Term],
        is_bound_in: &'a dyn Fn(&Terms, Term) -> bool,
        point: &'a mut Point<'b>,
        method: Method,
        limit: &'a Limit,
    ) -> Result<Self, Stopped> {
        let (rows, cube, bound, quotients, definitions) = Default::default();
        let (formulas, mut seen) =
            (Vec::from_iter(literals.iter().rev().copied()), FxHashSet::default());
        let mut projection = Projection {
            terms,
            point,
            method,
            is_bound_in,
            limit,
            rows,
            cube,
            bound,
            formulas,
            quotients,
            definitions,
        };
        loop {
            match projection.formulas.pop().map(Term::positive) {
                Some(formula) if seen.insert(formula) => projection.add_formula(formula),
                Some(_) => {}
                None => match projection.quotients.pop() {
                    Some(quotient) => projection.add_quotient(quotient),
                    None => break,
                },
            }
        }
        projection.eliminate_reals()?;
        projection.eliminate_integers()?;
        Ok(projection)
    }

    /// Adds what gives a formula the value that it has in the model.
    fn add_formula(&mut self, formula: Term) {
        let args = self.terms.args(formula).to_vec();
        let is_numeric = args.first().is_some_and(|&arg| self.terms.sort(arg).is_arithmetic());
        match self.terms.op(formula) {
            Op::True | Op::Forall(_) | Op::Witness(_) => {}
            Op::And => {
                let is_false = |&&arg: &&Term| self.point.value(self.terms, arg) == Term::FALSE;
                self.formulas
                    .extend(args.iter().find(is_false).map_or(&args[..], std::slice::from_ref));
            }
            Op::Ite | Op::Equal if self.terms.sort(args[1]) == Sort::BOOL => {
                self.formulas.extend(args)
            }
            Op::LessEqual => self.add_comparison([args[0], args[1]], Relation::LessEqual),
            Op::Equal if is_numeric => self.add_comparison([args[0], args[1]], Relation::Equal),
            Op::Distinct if is_numeric => {
                let mut sorted = Vec::from_iter(args.iter().map(|&arg| (self.number(arg), arg)));
                sorted.sort();
                let twins = sorted.windows(2).find(|pair| pair[0].0 == pair[1].0);
                let relation = if twins.is_some() { Relation::Equal } else { Relation::LessEqual };
                for pair in twins.unwrap_or(&sorted).windows(2) {
                    self.add_comparison([pair[1].1, pair[0].1], relation);
                }
            }
            _ if self.is_bound_in(formula) => {}
            _ => {
                let is_false = self.point.value(self.terms, formula) == Term::FALSE;
                self.cube.push(formula.negate_if(is_false));
            }
        }
    }

    /// Adds `a relation b` if the model satisfies it, and otherwise the strict order that it has.
    fn add_comparison(&mut self, [a, b]: [Term; 2], relation: Relation) {
        let form = self.linearize([(a, Rational::ONE), (b, -&Rational::ONE)]);
        let value = self.value(&form);
        let is_denied_equation = relation == Relation::Equal && !value.is_zero();
        if is_denied_equation && !form.monomials.iter().any(|it| self.bound.contains_key(&it.0)) {
            let equation = Constraint::new(self.terms, form, relation).ok();
            return self.cube.extend(equation.map(|it| !it.to_term(self.terms)));
        }
        self.add_row(match relation {
            _ if value.is_positive() => Row::new(form.scaled(&-&Rational::ONE), Relation::Less),
            _ if is_denied_equation => Row::new(form, Relation::Less),
            _ => Row::new(form, relation),
        });
    }

    /// Says that a quotient is the floor of what it divides.
    fn add_quotient(&mut self, quotient: Term) {
        let args = self.terms.args(quotient).to_vec();
        let divisor = args.get(1).map_or(Rational::ONE, |&divisor| self.number(divisor));
        let mut remainder = self.linearize([(args[0], Rational::ONE), (quotient, -&divisor)]);
        self.add_row(Row::new(remainder.scaled(&-&Rational::ONE), Relation::LessEqual));
        remainder.constant -= &divisor.abs();
        self.add_row(Row::new(remainder, Relation::Less));
    }

    /// A weighted sum, with each `ite` as the branch that the model takes. Newer terms are expanded
    /// first, so that a shared one is met once.
    fn linearize(&mut self, summands: [(Term, Rational); 2]) -> LinearForm {
        let (mut form, mut pending) = (LinearForm::default(), BTreeMap::<Term, Rational>::new());
        let mut summands = Vec::from(summands);
        loop {
            summands
                .drain(..)
                .for_each(|(term, weight)| *pending.entry(term).or_default() += &weight);
            let Some((term, weight)) = pending.pop_last() else { break };
            let args = self.terms.args(term).to_vec();
            let has_divisor =
                args.len() == 2 && self.terms.as_numeral(args[1]).is_some_and(|it| !it.is_zero());
            match self.terms.op(term) {
                _ if self.terms.is_linear_operation(term) || self.terms.is_value(term) => {
                    let inner = LinearForm::of(self.terms, term).scaled(&weight);
                    form.constant += &inner.constant;
                    summands.extend(inner.monomials);
                }
                Op::Ite => {
                    let holds = self.point.value(self.terms, args[0]) == Term::TRUE;
                    self.formulas.push(args[0]);
                    summands.push((if holds { args[1] } else { args[2] }, weight));
                }
                Op::Mod if has_divisor && self.is_bound_in(term) => {
                    let multiple = -&(self.number(args[1]) * &weight);
                    summands
                        .extend([(args[0], weight), (self.terms.app(Op::Div, &args), multiple)]);
                }
                op => {
                    if self.is_bound_in(term) && !self.bound.contains_key(&term) {
                        let value = self.number(term);
                        self.bound.insert(term, value);
                        let is_quotient = op == Op::ToInt || op == Op::Div && has_divisor;
                        self.quotients.extend(is_quotient.then_some(term));
                    }
                    form.monomials.push((term, weight));
                }
            }
        }
        form.normalize();
        form
    }

    fn is_bound_in(&self, term: Term) -> bool {
        (self.is_bound_in)(self.terms, term)
    }

    fn number(&mut self, term: Term) -> Rational {
        let value = self.point.value(self.terms, term);
        self.terms.as_numeral(value).expect("a number has a numeral").clone()
    }

    fn value(&mut self, form: &LinearForm) -> Rational {
        form.monomials.iter().fold(form.constant.clone(), |sum, (unknown, coefficient)| {
            sum + &(self.bound.get(unknown).cloned().unwrap_or_else(|| self.number(*unknown))
                * coefficient)
        })
    }

    fn has_bound_unknown(&self, form: &LinearForm) -> bool {
        form.monomials.iter().any(|monomial| self.bound.contains_key(&monomial.0))
    }

    fn add_row(&mut self, row: Row) {
        self.rows.extend(row.normalized(self.terms));
    }

    /// Removes and returns the rows that hold `unknown`.
    fn take_rows(&mut self, unknown: Term) -> Vec<Row> {
        row::keep_tightest(&mut self.rows);
        self.rows.extract_if(.., |row| row.form.coefficient(unknown).is_some()).collect()
    }

    /// Puts `form` in for `unknown` in `rows`, and adds them.
    fn substitute(&mut self, rows: Vec<Row>, unknown: Term, form: LinearForm, rounding: Rounding) {
        for row in rows {
            self.add_row(Row::new(row.form.substituted(unknown, &form), row.relation));
        }
        self.definitions.push(Definition { unknown, form, rounding });
    }

    /// For each bound unknown of `sort` that is left: in how many rows it is bounded from each side, or equated.
    fn occurrences(&self, sort: Sort) -> BTreeMap<Term, [usize; 3]> {
        let mut counts = BTreeMap::<Term, [usize; 3]>::new();
        for row in &self.rows {
            for (unknown, coefficient) in &row.form.monomials {
                if self.terms.sort(*unknown) == sort && self.bound.contains_key(unknown) {
                    let kind = if row.relation == Relation::Equal {
                        2
                    } else {
                        usize::from(coefficient.is_positive())
                    };
                    counts.entry(*unknown).or_default()[kind] += 1;
                }
            }
        }
        counts
    }

    fn into_cube(mut self) -> Vec<Term> {
        row::keep_tightest(&mut self.rows);
        for Row { form, relation } in self.rows {
            let constraint = Constraint::new(self.terms, form, relation).ok();
            self.cube.extend(constraint.map(|constraint| constraint.to_term(self.terms)));
        }
        let mut seen = FxHashSet::default();
        self.cube.retain(|&literal| seen.insert(literal));
        self.cube
    }
}

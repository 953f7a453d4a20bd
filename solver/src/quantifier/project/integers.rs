//! Takes out integer unknowns by the Omega test, along the one case that the model chooses.
//!
//! Equations go first, by Euclid's algorithm on their bound unknowns. For inequalities the unknown becomes
//! its tightest bound on one side, rounded inward. That fits if the dark shadow holds. If it does not, the
//! model names a splinter: an equation between the unknown and that bound plus a constant.

use super::row::{Bounds, LOWER, Row, UPPER, inward};
use super::solution::{Definition, Rounding};
use super::{Method, Projection, ROW_WORK};
use crate::base::limit::Stopped;
use crate::base::number::{Int, Rational};
use crate::term::{LinearForm, Op, Relation, Sort, Term};

impl Projection<'_, '_> {
    pub(super) fn eliminate_integers(&mut self) -> Result<(), Stopped> {
        loop {
            self.limit.spend(ROW_WORK * self.rows.len())?;
            if let Some((position, unknown)) = self.choose_equation() {
                let equation = self.rows[position].clone();
                self.reduce_equation(&equation, unknown);
            } else if let Some(unknown) = self.choose_unknown() {
                let rows = self.take_rows(unknown);
                match rows.iter().all(|row| row.is_integral(self.terms)) {
                    true => self.eliminate_integer(rows, unknown),
                    false => self.eliminate_among_reals(rows, unknown),
                }
            } else {
                return Ok(());
            }
        }
    }

    /// The least coefficient of a bound unknown in an integral equation. Each step of Euclid's algorithm
    /// lowers it, or leaves a row with one bound unknown, which wins a tie.
    fn choose_equation(&self) -> Option<(usize, Term)> {
        let is_equation = |(_, row): &(usize, &Row)| {
            row.relation == Relation::Equal && row.is_integral(self.terms)
        };
        let choices =
            self.rows.iter().enumerate().filter(is_equation).flat_map(|(position, row)| {
                let bound = row
                    .form
                    .monomials
                    .iter()
                    .filter(|monomial| self.bound.contains_key(&monomial.0));
                let count = bound.clone().count();
                bound.map(move |(unknown, coefficient)| {
                    ((coefficient.abs(), count), (position, *unknown))
                })
            });
        choices.min_by(|a, b| a.0.cmp(&b.0)).map(|choice| choice.1)
    }

    fn reduce_equation(&mut self, equation: &Row, unknown: Term) {
        let (solved, rows) = (equation.solved_for(unknown), self.take_rows(unknown));
        let scale = equation.form.coefficient(unknown).expect("it was chosen there").abs();
        if scale.is_one() {
            self.substitute(rows, unknown, solved, Rounding::None);
        } else if !self.has_bound_unknown(&solved) {
            self.demand_multiple(&solved.scaled(&scale), &scale.numerator());
            self.substitute(rows, unknown, solved, Rounding::Down);
        } else {
            // The unknown keeps its name, and gives up the whole multiples of the others.
            let others =
                solved.monomials.iter().filter(|monomial| self.bound.contains_key(&monomial.0));
            let multiples = others.map(|(other, coefficient)| (*other, coefficient.round().into()));
            let mut shift = LinearForm { monomials: multiples.collect(), constant: Rational::ZERO };
            shift.normalize();
            let value = &self.bound[&unknown].clone() - &self.value(&shift);
            self.bound.insert(unknown, value);
            self.substitute(
                rows,
                unknown,
                shift.plus(&LinearForm::unknown(unknown), &Rational::ONE),
                Rounding::None,
            );
        }
    }

    /// Adds to the cube that `form` is a multiple of `modulus`.
    fn demand_multiple(&mut self, form: &LinearForm, modulus: &Int) {
        let residue = |number: &Rational| Rational::from(number.numerator().div_mod(modulus).1);
        let monomials =
            form.monomials.iter().map(|(unknown, coefficient)| (*unknown, residue(coefficient)));
        let mut sum = LinearForm { monomials: monomials.collect(), constant: Rational::ZERO };
        sum.normalize();
        let numerals = [modulus.clone().into(), residue(&-&form.constant)];
        let [modulus, wanted] = numerals.map(|number| self.terms.numeral(number, Sort::INT));
        let sum = sum.to_term(self.terms, Sort::INT);
        let remainder = self.terms.app(Op::Mod, &[sum, modulus]);
        self.cube.push(self.terms.equal(remainder, wanted));
    }

    /// One whose shadow is exact, if there is any: all its coefficients on one side are 1.
    fn choose_unknown(&self) -> Option<Term> {
        let cost = |&(unknown, [lower, upper, _]): &(Term, [usize; 3])| {
            let coefficients = || self.rows.iter().filter_map(|row| row.form.coefficient(unknown));
            let largest = [false, true].map(|sign| {
                coefficients().filter(|it| it.is_positive() == sign).map(Rational::abs).max()
            });
            (largest.into_iter().min().flatten().unwrap_or(Rational::ONE), lower * upper)
        };
        self.occurrences(Sort::INT).into_iter().min_by_key(cost).map(|choice| choice.0)
    }

    fn eliminate_integer(&mut self, rows: Vec<Row>, unknown: Term) {
        let bounds = self.bounds(&rows, unknown);
        if self.method != Method::Terms && bounds.0.iter().any(Vec::is_empty) {
            return;
        }
        let cost = |&side: &usize| {
            let tightest = &bounds.0[side][0];
            let is_exact = bounds.0[1 - side].iter().all(|bound| bound.scale.is_one());
            (
                !tightest.scale.is_one(),
                !is_exact,
                self.has_bound_unknown(&tightest.form),
                bounds.0[side].len(),
            )
        };
        let sides = [LOWER, UPPER].into_iter().filter(|&side| !bounds.0[side].is_empty());
        let side = sides.min_by_key(cost).expect("the unknown has a row");
        let (tightest, rounding) = (&bounds.0[side][0], Rounding::inward(side));
        let (shadow, (is_scaled, is_inexact, is_bound, _)) =
            (dark_shadow(&bounds, side), cost(&side));
        if !is_scaled {
            self.substitute(rows, unknown, tightest.form.clone(), Rounding::None);
        } else if is_inexact && !is_bound {
            let rounded = rounding.apply(self.terms, &tightest.form);
            self.substitute(rows, unknown, rounded, Rounding::None);
        } else if shadow.iter().all(|row| !self.value(&row.form).is_positive()) {
            bounds.ranking(side).chain(shadow).for_each(|row| self.add_row(row));
            self.definitions.push(Definition { unknown, form: tightest.form.clone(), rounding });
        } else {
            let value = Rational::from(if side == LOWER {
                tightest.value.ceil()
            } else {
                tightest.value.floor()
            });
            let mut splinter = LinearForm::unknown(unknown).plus(&tightest.form, &-&Rational::ONE);
            splinter.constant -= &(&value - &tightest.value);
            self.bound.insert(unknown, value);
            self.rows.extend(rows);
            self.add_row(Row::new(splinter, Relation::Equal));
        }
    }

    /// Beside real parameters there is no shadow. The unknown becomes a rounded bound over parameters
    /// alone, or failing that its value. Values are no finite set of cases, so the search may not end.
    fn eliminate_among_reals(&mut self, rows: Vec<Row>, unknown: Term) {
        let halves = rows.iter().flat_map(|row| match row.relation {
            Relation::Equal => Vec::from(
                [1, -1].map(|sign| Row::new(row.form.scaled(&sign.into()), Relation::LessEqual)),
            ),
            _ => vec![row.clone()],
        });
        let Bounds(sides) = self.bounds(&Vec::from_iter(halves), unknown);
        let is_usable =
            |&side: &usize| sides[side].first().is_some_and(|it| !self.has_bound_unknown(&it.form));
        let form =
            match [LOWER, UPPER].into_iter().find(is_usable).map(|side| (side, &sides[side][0])) {
                Some((side, bound)) if bound.is_strict => {
                    let mut form = Rounding::inward(1 - side).apply(self.terms, &bound.form);
                    form.constant += &inward(side);
                    form
                }
                Some((side, bound)) => Rounding::inward(side).apply(self.terms, &bound.form),
                None => {
                    LinearForm { monomials: Vec::new(), constant: self.bound[&unknown].clone() }
                }
            };
        self.substitute(rows, unknown, form, Rounding::None);
    }
}

/// The rows that leave room for an integer between the tightest bound on `side` and each bound on the other.
fn dark_shadow(Bounds(sides): &Bounds, side: usize) -> Vec<Row> {
    let tightest = &sides[side][0];
    let slack = |scale: &Rational| &Rational::ONE - &scale.inverse();
    let rows = sides[1 - side].iter().map(|other| {
        let mut gap = tightest.form.plus(&other.form, &-&Rational::ONE).scaled(&inward(side));
        gap.constant += &(slack(&tightest.scale) * &slack(&other.scale));
        Row::new(gap, Relation::LessEqual)
    });
    rows.collect()
}

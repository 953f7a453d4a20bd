//! Puts asserted equations into monomials: from `x = y + 1` follows `x * z = y * z + z`.
//!
//! Gaussian elimination solves each equation for its greatest unknown. Those that are no factor are the
//! greatest, so the equations that are left relate factors and monomials only. These are in lexicographic
//! order, the younger term first. Each multiple of an equation trades a monomial for smaller ones, so this
//! ends, and linear arithmetic can then compare polynomials by what they reduce to.

use super::lemmas::Law;
use super::premises::Equation;
use super::{Round, monomial, tuning};
use crate::term::{LinearForm, Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

/// Equations in echelon form.
struct Echelon {
    factors: FxHashSet<Term>,
    /// By their greatest unknown, whose coefficient is 1.
    rows: FxHashMap<Term, Equation>,
    /// The greatest unknowns that are monomials, oldest row first.
    products: Vec<Term>,
}

impl Echelon {
    fn rank(&self, terms: &Terms, unknown: Term) -> (bool, Vec<Term>) {
        let mut factors = monomial::factors_or_self(terms, unknown);
        factors.reverse();
        (!self.factors.contains(&factors[0]), factors)
    }

    fn add(&mut self, terms: &Terms, mut equation: Equation) {
        while equation.form.monomials.len() <= tuning::LONGEST_EQUATION {
            let greatest = equation.form.monomials.iter().max_by_key(|it| self.rank(terms, it.0));
            let Some((unknown, coefficient)) = greatest.cloned() else { return };
            let Some(row) = self.rows.get(&unknown) else {
                equation.form = equation.form.scaled(&coefficient.inverse());
                self.rows.insert(unknown, equation);
                self.products.extend(monomial::factors(terms, unknown).map(|_| unknown));
                return;
            };
            equation.form = equation.form.plus(&row.form, &-&coefficient);
            equation.merges.extend(&row.merges);
            equation.merges.sort_unstable();
            equation.merges.dedup();
        }
    }

    /// The shortest row whose greatest unknown is a proper divisor, and the other factors.
    fn reducer(&self, terms: &Terms, factors: &[Term]) -> Option<(&Equation, Vec<Term>)> {
        let products = if factors.len() > 2 { &self.products[..] } else { &[] };
        let rows = factors.iter().chain(products).filter_map(|&divisor| {
            let rest = monomial::quotient(factors, &monomial::factors_or_self(terms, divisor))?;
            Some((self.rows.get(&divisor).filter(|_| !rest.is_empty())?, rest))
        });
        rows.min_by_key(|(row, _)| row.form.monomials.len())
    }
}

impl Round<'_, '_> {
    pub(super) fn multiply_equations(&mut self, monomials: &[Term]) {
        let terms = &*self.cx.terms;
        let factors = monomials.iter().flat_map(|&it| monomial::factors_or_self(terms, it));
        let mut echelon = Echelon {
            factors: factors.collect(),
            rows: FxHashMap::default(),
            products: Vec::new(),
        };
        let mut equations = std::mem::take(&mut self.premises.equations);
        equations.sort_by_key(|it| (it.form.monomials.len(), it.merges.len()));
        for equation in equations {
            if self.cx.limit.spend(tuning::LONGEST_EQUATION).is_err() {
                return;
            }
            echelon.add(terms, equation);
        }
        let mut seen = FxHashSet::from_iter(monomials.iter().copied());
        let mut stack = monomials.to_vec();
        while let Some(next) = stack.pop()
            && self.agenda.axioms.len() < tuning::MOST_MULTIPLES
            && self.cx.limit.spend(echelon.products.len() + 1).is_ok()
        {
            let Some(factors) = monomial::factors(self.cx.terms, next) else { continue };
            if let Some((row, rest)) = echelon.reducer(self.cx.terms, &factors) {
                let smaller = self.multiply_equation(row, rest);
                stack.extend(smaller.into_iter().filter(|&it| seen.insert(it)));
            }
        }
    }

    /// Returns the unknowns of the multiple.
    fn multiply_equation(&mut self, equation: &Equation, factors: Vec<Term>) -> Vec<Term> {
        let terms = &mut *self.cx.terms;
        let degrees = monomial::summands(terms, &equation.form).into_iter().map(|it| it.0.len());
        if degrees.max().unwrap_or(0) + factors.len() > tuning::HIGHEST_DEGREE {
            return Vec::new();
        }
        let multiplier = LinearForm::unknown(monomial::product(terms, factors));
        let multiple = monomial::multiply(terms, &equation.form, &multiplier);
        if self.add_lemma(Law::Zero, [&equation.form, &multiplier]) {
            self.merges.extend(&equation.merges);
        }
        multiple.monomials.into_iter().map(|monomial| monomial.0).collect()
    }
}

//! Takes out real unknowns. An equation is always solved and put in. For inequalities:
//!
//! - Fourier-Motzkin pairs every lower bound with every upper bound, which is exact;
//! - virtual substitution, after Loos and Weispfenning, puts in the one test point that the model chooses:
//!   minus infinity, the greatest lower bound, or that bound plus an infinitesimal;
//! - a term cannot be infinite or infinitesimal, so it is one past the tightest bound, or a midpoint.

use super::row::{Bounds, LOWER, Row, UPPER, inward};
use super::solution::{Definition, Rounding};
use super::{Method, Projection, ROW_WORK};
use crate::base::limit::Stopped;
use crate::base::number::Rational;
use crate::term::{Relation, Sort, Term};

impl Projection<'_, '_> {
    pub(super) fn eliminate_reals(&mut self) -> Result<(), Stopped> {
        let cost =
            |&(_, [lower, upper, equations]): &(Term, [usize; 3])| (equations == 0, lower * upper);
        while let Some((unknown, _)) = self.occurrences(Sort::REAL).into_iter().min_by_key(cost) {
            self.limit.spend(ROW_WORK * self.rows.len())?;
            let rows = self.take_rows(unknown);
            let equations = rows.iter().filter(|row| row.relation == Relation::Equal);
            match equations
                .min_by_key(|row| row.form.monomials.len())
                .map(|row| row.solved_for(unknown))
            {
                Some(form) => self.substitute(rows, unknown, form, Rounding::None),
                None => self.eliminate_real(rows, unknown)?,
            }
        }
        Ok(())
    }

    fn eliminate_real(&mut self, rows: Vec<Row>, unknown: Term) -> Result<(), Stopped> {
        let bounds = self.bounds(&rows, unknown);
        let Bounds([lower, upper]) = &bounds;
        let is_unbounded = lower.is_empty() || upper.is_empty();
        let is_closed =
            |&side: &usize| bounds.0[side].first().is_some_and(|bound| !bound.is_strict);
        match (self.method, [LOWER, UPPER].into_iter().find(is_closed)) {
            (Method::FourierMotzkin, _) => {
                for (low, high) in
                    lower.iter().flat_map(|low| upper.iter().map(move |high| (low, high)))
                {
                    self.limit.spend(ROW_WORK)?;
                    self.add_row(Row::ordering(
                        &low.form,
                        &high.form,
                        low.is_strict || high.is_strict,
                    ));
                }
            }
            (Method::VirtualSubstitution, _) if is_unbounded => {}
            (Method::Terms, Some(side)) | (_, Some(side @ LOWER)) => {
                self.substitute(rows, unknown, bounds.0[side][0].form.clone(), Rounding::None);
            }
            (Method::VirtualSubstitution, _) => {
                let room = upper.iter().map(|high| Row::ordering(&lower[0].form, &high.form, true));
                bounds.ranking(LOWER).chain(room).for_each(|row| self.add_row(row));
            }
            (Method::Terms, None) if is_unbounded => {
                let side = if lower.is_empty() { UPPER } else { LOWER };
                let mut form = bounds.0[side][0].form.clone();
                form.constant += &inward(side);
                self.substitute(rows, unknown, form, Rounding::None);
            }
            (Method::Terms, None) => {
                let room = Row::ordering(&lower[0].form, &upper[0].form, true);
                bounds
                    .ranking(LOWER)
                    .chain(bounds.ranking(UPPER))
                    .chain([room])
                    .for_each(|row| self.add_row(row));
                let form = lower[0]
                    .form
                    .plus(&upper[0].form, &Rational::ONE)
                    .scaled(&Rational::from(2).inverse());
                self.definitions.push(Definition { unknown, form, rounding: Rounding::None });
            }
        }
        Ok(())
    }
}

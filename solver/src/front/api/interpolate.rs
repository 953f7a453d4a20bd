//! Craig interpolants.

use super::{Solver, Term, usage};
use crate::front::interpolants::Partition;
use crate::front::session::{Error, Interpolation};

impl Solver {
    /// A sequence of interpolants for formulas that contradict each other: one for each place between two `parts`.
    /// Each follows from the one before and the part between them, and the last contradicts the last part. Each has
    /// no quantifier, and only symbols that occur both before and after its place. The proof shows all this.
    ///
    /// The parts need not be asserted. Every assertion that is no part, nor a conjunct of one, holds in all of them.
    /// The result is `None` if the parts are not refuted, if no interpolant is found, or if a limit is reached.
    ///
    /// ```
    /// # use beleg_solver::{Answer, Op, Options, Solver, Sort};
    /// # let mut solver = Solver::new(Options::default())?;
    /// let [a, x, y, b] = ["a", "x", "y", "b"].map(|it| solver.declare_const(it, Sort::REAL).unwrap());
    /// let parts = [solver.apply(Op::Less, &[x, a, y])?, solver.apply(Op::Less, &[y, b, x])?];
    /// let interpolants = solver.interpolants(&parts)?.unwrap();
    /// let is_ordered = solver.apply(Op::Less, &[x, y])?;
    /// let differ = solver.apply(Op::Distinct, &[interpolants[0], is_ordered])?;
    /// assert_eq!(solver.check_assuming(&[differ])?, Answer::Unsat);
    /// # Ok::<(), beleg_solver::Error>(())
    /// ```
    pub fn interpolants(&mut self, parts: &[Term]) -> Result<Option<Vec<Term>>, Error> {
        if parts.is_empty() {
            return Err(usage("interpolants need at least one part"));
        }
        let formulas = parts.iter().map(|&part| self.formula(part)).collect::<Result<_, _>>()?;
        let partition = Partition { parts: formulas, has_background: true };
        let command =
            format!("(get-interpolants {})\n", self.spell_terms(&self.numbers_of(parts)?));
        self.session.input.append(&command);
        let result = self.session.interpolate(&partition, self.session.input.text().len())?;
        self.session.ensure_not_rejected()?;
        let Interpolation::Found(interpolants) = result else { return Ok(None) };
        interpolants.into_iter().map(|it| self.adopt(it).map(Some)).collect()
    }
}

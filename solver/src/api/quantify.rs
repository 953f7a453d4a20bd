//! Quantifiers, and their elimination.
//!
//! The script has named each term with its constants free. Under a binder, those that depend on a bound
//! constant are spelt again in `let`s, which hide the old names.

use super::{Solver, Term, usage};
use crate::quantifier::Elimination;
use crate::run::Error;
use crate::script::Printer;
use rustc_hash::FxHashSet;

impl Solver {
    /// Says that `body` holds for all values of `variables`, which are declared constants. Outside the new
    /// term they keep their meaning.
    ///
    /// ```
    /// # use beleg_solver::{Answer, Op, Options, Solver, Sort};
    /// # let mut solver = Solver::new(Options::default())?;
    /// let (x, y) = (solver.declare_const("x", Sort::INT)?, solver.declare_const("y", Sort::INT)?);
    /// let is_below = solver.apply(Op::LessEqual, &[x, y])?;
    /// let is_least = solver.forall(&[y], is_below)?;
    /// assert_eq!(solver.check_assuming(&[is_least])?, Answer::Unsat);
    /// # Ok::<(), beleg_solver::Error>(())
    /// ```
    pub fn forall(&mut self, variables: &[Term], body: Term) -> Result<Term, Error> {
        self.quantify("forall", variables, body)
    }

    /// As [`Self::forall`], for some values.
    pub fn exists(&mut self, variables: &[Term], body: Term) -> Result<Term, Error> {
        self.quantify("exists", variables, body)
    }

    /// An equivalent of a formula of linear arithmetic that has no quantifier. The proof shows the
    /// equivalence. The result is `None` for another kind of formula, or if a limit is reached.
    ///
    /// ```
    /// # use beleg_solver::{Elimination, Op, Options, Solver, Sort};
    /// # let mut solver = Solver::new(Options::default())?;
    /// let [a, b, x] = ["a", "b", "x"].map(|name| solver.declare_const(name, Sort::REAL).unwrap());
    /// let is_between = solver.apply(Op::Less, &[a, x, b])?;
    /// let has_room = solver.exists(&[x], is_between)?;
    /// let result = solver.eliminate(has_room, Elimination::FourierMotzkin)?.unwrap();
    /// let is_ordered = solver.apply(Op::Less, &[a, b])?;
    /// let differ = solver.apply(Op::Distinct, &[result, is_ordered])?;
    /// assert_eq!(solver.check_assuming(&[differ])?, beleg_solver::Answer::Unsat);
    /// # Ok::<(), beleg_solver::Error>(())
    /// ```
    pub fn eliminate(&mut self, formula: Term, method: Elimination) -> Result<Option<Term>, Error> {
        let inner = self.formula(formula)?;
        self.session.input.append(&format!("(get-qe{})\n", self.spell(&[formula])?));
        let result = self.session.eliminate(inner, method, self.session.input.text().len())?;
        self.session.ensure_not_rejected()?;
        let (Ok(result), mut text) = (result, Vec::new()) else { return Ok(None) };
        let (context, terms) = (&self.context, &self.session.solver.terms);
        Printer { out: &mut text, context, terms, decimal_words: false }.formula(result);
        self.define(&String::from_utf8_lossy(&text), &[formula]).map(Some)
    }

    fn quantify(&mut self, binder: &str, variables: &[Term], body: Term) -> Result<Term, Error> {
        self.formula(body)?;
        let mut text = format!("({binder} (");
        for &variable in variables {
            let (name, sort) =
                (self.spell(&[variable])?, self.spell_sort(self.sort_of(variable)?)?);
            if !self.constants.contains_key(&variable.number) {
                return Err(usage("only a declared constant can be quantified"));
            }
            text += &format!("({} {sort})", name.trim_start());
        }
        text.push(')');
        let (mut reached, mut stack) = (FxHashSet::default(), vec![body.number]);
        while let Some(number) = stack.pop() {
            if reached.insert(number) {
                stack.extend(self.spellings[number as usize].parts.iter().map(|part| part.number));
            }
        }
        let mut reached = Vec::from_iter(reached);
        reached.sort_unstable();
        let (mut open, mut lets) = (FxHashSet::from_iter(variables.iter().map(|it| it.number)), 0);
        for number in reached {
            let spelling = &self.spellings[number as usize];
            if spelling.parts.iter().any(|part| open.contains(&part.number)) {
                let term =
                    String::from_utf8_lossy(&self.session.input.text()[spelling.text.clone()]);
                text += &format!(" (let ((t{number} {term}))");
                open.insert(number);
                lets += 1;
            }
        }
        text += &(self.spell(&[body])? + &")".repeat(lets + 1));
        self.define(&text, &[body])
    }
}

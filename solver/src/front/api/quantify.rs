//! Quantifiers over declared constants.
//!
//! The script has named each term with its constants free. Under a binder, those that depend on a bound
//! constant are made again from their recipes, and spelt in `let`s that hide the old names. A quantifier
//! among them gets new variables, numbered in the order of the text, as the checker will number them.

use super::handle::{Node, Quantifier, Recipe};
use super::{Solver, Term, refusal, usage};
use crate::front::session::Error;
use crate::term;
use rustc_hash::{FxHashMap, FxHashSet};

/// A quantifier whose body is being made again. Terms are given by their numbers.
struct Scope {
    exists: bool,
    variables: Vec<term::Term>,
    body: u32,
    /// What stands for each bound constant, and for each term that has been made again.
    images: FxHashMap<u32, term::Term>,
    /// The terms that are still to be made, youngest first.
    pending: Vec<u32>,
    lets: usize,
}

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
        self.quantify(false, variables, body)
    }

    /// As [`Self::forall`], for some values.
    pub fn exists(&mut self, variables: &[Term], body: Term) -> Result<Term, Error> {
        self.quantify(true, variables, body)
    }

    fn quantify(&mut self, exists: bool, variables: &[Term], body: Term) -> Result<Term, Error> {
        self.formula(body)?;
        let (variables, body) = (self.numbers_of(variables)?, self.number(body)?);
        let bound = FxHashSet::from_iter(variables.iter().copied());
        if variables.is_empty() {
            return Err(usage("a quantifier needs a variable"));
        } else if !variables.iter().all(|&variable| self.is_constant(variable)) {
            return Err(usage("only a declared constant can be quantified"));
        } else if bound.len() < variables.len() {
            return Err(usage("a constant is bound twice in one list"));
        }
        let mut free = self.layer(body);
        free.retain(|number| self.is_constant(*number) && !bound.contains(number));
        let quantifier = Quantifier { exists, variables, free, body };
        let (quantified, mut text) = (self.context.quantified, String::new());
        let term = self
            .bind(&quantifier, &mut text)
            .inspect_err(|_| self.context.quantified = quantified)?;
        Ok(self.define(Node { term, recipe: Recipe::Quantifier(quantifier.into()) }, &text))
    }

    /// Builds the formula and writes its text.
    fn bind(&mut self, quantifier: &Quantifier, text: &mut String) -> Result<term::Term, Error> {
        let mut scope = self.open(quantifier, &FxHashMap::default(), text);
        // The scopes around it, each with the term that it waits for.
        let mut outer: Vec<(Scope, u32)> = Vec::new();
        loop {
            let (number, image) = if let Some(number) = scope.pending.pop() {
                *text += &format!(" (let ((t{number} ");
                match &self.node(number).recipe {
                    &Recipe::Application(head, ref parts) => {
                        *text += &self.spell_application(head, parts);
                        let mut args =
                            Vec::from_iter(parts.iter().map(|&it| self.image(&scope, it)));
                        (number, self.builder().apply(head, &mut args).map_err(refusal)?)
                    }
                    Recipe::Quantifier(inner) => {
                        let inner = self.open(&inner.clone(), &scope.images, text);
                        outer.push((std::mem::replace(&mut scope, inner), number));
                        continue;
                    }
                    Recipe::Literal | Recipe::Constant(_) => unreachable!("it has no parts"),
                }
            } else {
                *text += &format!(" {}{}", self.spell_term(scope.body), ")".repeat(scope.lets + 1));
                let body = self.image(&scope, scope.body);
                let formula = self
                    .builder()
                    .quantify(scope.exists, &scope.variables, body)
                    .map_err(refusal)?;
                let Some((waiting, number)) = outer.pop() else { return Ok(formula) };
                scope = waiting;
                (number, formula)
            };
            *text += "))";
            scope.images.insert(number, image);
        }
    }

    /// Writes the start of a quantifier, around which constants may have images already.
    fn open(
        &mut self,
        quantifier: &Quantifier,
        around: &FxHashMap<u32, term::Term>,
        text: &mut String,
    ) -> Scope {
        let &Quantifier { exists, body, .. } = quantifier;
        let inherited = quantifier.free.iter().filter_map(|&it| Some((it, *around.get(&it)?)));
        let (mut images, mut variables) = (FxHashMap::from_iter(inherited), Vec::new());
        *text += if exists { "(exists (" } else { "(forall (" };
        for &constant in &quantifier.variables {
            let sort = self.session.solver.terms.sort(self.node(constant).term);
            *text += &format!("({} {})", self.spell_term(constant), self.spell_sort(sort));
            let variable = self.builder().variable(sort);
            variables.push(variable);
            images.insert(constant, variable);
        }
        *text += ")";
        let (mut open, mut pending) =
            (FxHashSet::from_iter(images.keys().copied()), self.layer(body));
        pending.retain(|&number| {
            self.parts(number).iter().any(|part| open.contains(part)) && open.insert(number)
        });
        pending.reverse();
        Scope { exists, variables, body, images, lets: pending.len(), pending }
    }

    /// The terms that `root` is made of, oldest first. Of a quantifier's, only the free constants count.
    fn layer(&self, root: u32) -> Vec<u32> {
        let (mut reached, mut stack) = (FxHashSet::default(), vec![root]);
        while let Some(number) = stack.pop() {
            if reached.insert(number) {
                stack.extend(self.parts(number));
            }
        }
        let mut layer = Vec::from_iter(reached);
        layer.sort_unstable();
        layer
    }

    fn parts(&self, number: u32) -> &[u32] {
        match &self.node(number).recipe {
            Recipe::Literal | Recipe::Constant(_) => &[],
            Recipe::Application(_, parts) => parts,
            Recipe::Quantifier(quantifier) => &quantifier.free,
        }
    }

    fn image(&self, scope: &Scope, number: u32) -> term::Term {
        scope.images.get(&number).copied().unwrap_or(self.node(number).term)
    }

    fn is_constant(&self, number: u32) -> bool {
        matches!(self.node(number).recipe, Recipe::Constant(_))
    }
}

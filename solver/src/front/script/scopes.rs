//! The assertion stack as the script sees it.
//!
//! All levels of one `push` but the last stay empty, so they share one scope of the solver.

use super::{Outcome, Response, Script};
use crate::front::input::smtlib::{Name, Quoted};
use crate::front::solver::Solver;

pub(super) struct Assertion {
    pub(super) formula: Quoted,
    pub(super) name: Option<Name>,
    /// Whether the solver tells if a refutation needs it.
    pub(super) is_tracked: bool,
}

struct Scope {
    /// The depth, the counts of assertions and global equations, and the mark of the names before it was opened.
    depth: u64,
    assertions: usize,
    lasting: usize,
    names: usize,
}

#[derive(Default)]
pub(super) struct Scopes {
    pub(super) assertions: Vec<Assertion>,
    pub(super) depth: u64,
    /// How many of the script's global equations are among the assertions.
    lasting: usize,
    open: Vec<Scope>,
}

impl Script {
    pub(super) fn assert(
        &mut self,
        solver: &mut Solver,
        formula: Quoted,
        name: Option<Name>,
    ) -> Response {
        let is_tracked = name.is_some() && self.settings.produce_unsat_cores();
        solver.assert(formula.term, is_tracked);
        self.scopes.assertions.push(Assertion { formula, name, is_tracked });
        self.changed()
    }

    /// Asserts the equations for as long as the names that they define.
    pub(super) fn define(&mut self, solver: &mut Solver, equations: Vec<Quoted>) -> Response {
        for equation in equations {
            if self.context.global_declarations {
                self.lasting.push(equation.term);
            } else {
                self.context.retires = false;
                self.assert(solver, equation, None);
            }
        }
        self.changed()
    }

    /// Whether a recursive definition that is not global is live. Its equation is an assertion with no text.
    pub(super) fn has_scoped_equation(&self) -> bool {
        let mut formulas = self.scopes.assertions.iter().map(|assertion| &assertion.formula);
        !self.context.retires
            && formulas.any(|it| it.text.is_empty() && !self.lasting.contains(&it.term))
    }

    /// For a check: asserts in its scope the global equations that are not live.
    pub(super) fn assert_lasting(&mut self, solver: &mut Solver) {
        while let Some(&term) = self.lasting.get(self.scopes.lasting) {
            self.assert(solver, Quoted { term, text: 0..0 }, None);
            self.scopes.lasting += 1;
        }
    }

    pub(super) fn push(&mut self, solver: &mut Solver, levels: u64) -> Response {
        match self.scopes.depth.checked_add(levels) {
            Some(depth) => self.deepen_to(solver, depth),
            None => Response::Failure("there would be too many scopes".to_owned()),
        }
    }

    pub(super) fn pop(&mut self, solver: &mut Solver, levels: u64) -> Response {
        let Some(depth) = self.scopes.depth.checked_sub(levels) else {
            let depth = self.scopes.depth;
            return Response::Failure(format!("cannot pop {levels} from a stack of depth {depth}"));
        };
        while self.scopes.depth > depth {
            let scope = self.scopes.open.pop().expect("every level belongs to a scope");
            solver.pop();
            (self.scopes.depth, self.scopes.lasting) = (scope.depth, scope.lasting);
            self.scopes.assertions.truncate(scope.assertions);
            self.context.forget_since(scope.names);
        }
        self.deepen_to(solver, depth)
    }

    pub(super) fn reset_assertions(&mut self, solver: &mut Solver) -> Response {
        solver.reset();
        self.scopes = Scopes::default();
        self.context.retire();
        self.changed()
    }

    fn deepen_to(&mut self, solver: &mut Solver, depth: u64) -> Response {
        let scopes = &mut self.scopes;
        if scopes.depth < depth {
            solver.push();
            let (assertions, names) = (scopes.assertions.len(), self.context.mark());
            scopes.open.push(Scope {
                depth: scopes.depth,
                assertions,
                lasting: scopes.lasting,
                names,
            });
            scopes.depth = depth;
        }
        self.changed()
    }

    fn changed(&mut self) -> Response {
        self.outcome = Outcome::None;
        Response::Success
    }
}

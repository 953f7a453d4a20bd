//! A linear program that stands apart from the search, and is solved once by a simplex of its own.

use super::Simplex;
use crate::base::limit::Limit;
use crate::base::number::{Int, Rational};
use crate::sat::Var;
use crate::term::Term;
use crate::theory::arithmetic::atoms::{Atoms, Bound, BoundId, Definition, Role, Sum, VarId};
use crate::theory::arithmetic::delta::Delta;
use crate::theory::arithmetic::side::Sides;

/// Its atoms have no terms, and the variable of a bound's literal is the label of its constraint.
#[derive(Default)]
pub(in crate::theory::arithmetic) struct Program {
    atoms: Atoms,
    asserted: Vec<BoundId>,
}

pub(in crate::theory::arithmetic) enum Solution {
    /// By unknown.
    Feasible(Vec<Rational>),
    /// The labels and Farkas weights of the limits that contradict each other.
    Infeasible(Vec<(VarId, Int)>),
}

impl Program {
    /// The unknowns are real, and start at zero.
    pub(in crate::theory::arithmetic) fn new(unknowns: usize) -> Program {
        let mut program = Program::default();
        for _ in 0..unknowns {
            program.atoms.add_variable(Definition::Unknown(Term::TRUE), false);
        }
        program
    }

    /// Bounds `sum` by the `limits` of each side.
    pub(in crate::theory::arithmetic) fn constrain(
        &mut self,
        label: VarId,
        sum: Sum,
        limits: Sides<Option<Delta>>,
    ) {
        let var: VarId = match sum[..] {
            [(only, Int::Small(1))] => only,
            _ => self.atoms.add_variable(Definition::Sum(sum), false),
        };
        self.atoms.variables[var].role = Role::Needed;
        let lit = Var(label.index() as u32).positive();
        let bound = |lit, limit: &Option<Delta>| {
            let value = limit.clone().unwrap_or_default();
            Bound { var, lit, term: Term::TRUE, value, role: Role::Needed }
        };
        let ids = self.atoms.add_bounds(Sides {
            lower: bound(!lit, &limits.lower),
            upper: bound(lit, &limits.upper),
        });
        let asserted = Sides {
            lower: limits.lower.map(|_| ids.lower),
            upper: limits.upper.map(|_| ids.upper),
        };
        self.asserted.extend(asserted.present());
    }

    /// Gives up when `pivots`, which it counts down, are spent, or at a limit.
    pub(in crate::theory::arithmetic) fn solve(
        &self,
        pivots: &mut u64,
        limit: &Limit,
    ) -> Option<Solution> {
        let mut simplex = Simplex::new(&self.atoms, limit);
        limit.spend(0).ok()?;
        let is_feasible = self.asserted.iter().all(|&bound| simplex.assert(&self.atoms, bound, 0))
            && simplex.repair(&self.atoms, *pivots, limit)?;
        *pivots = pivots.saturating_sub(simplex.pivots);
        if is_feasible {
            return Some(Solution::Feasible(simplex.model(&self.atoms)));
        }
        let labelled = |(bound, weight): (BoundId, &Int)| {
            (VarId::new(self.atoms[bound].lit.var().index()), weight.clone())
        };
        Some(Solution::Infeasible(simplex.conflict.bounds().map(labelled).collect()))
    }
}

//! A linear program that stands apart from the search, and is solved once by a simplex of its own.

use super::Simplex;
use crate::base::limit::Limit;
use crate::base::number::{Int, Rational};
use crate::sat::Var;
use crate::term::Term;
use crate::theory::arithmetic::atoms::{Atoms, Bound, BoundId, Definition, Role, Sum, VarId};
use crate::theory::arithmetic::delta::Delta;

/// Its atoms have no terms, and the variable of a bound's literal is the label of its constraint.
#[derive(Default)]
pub(in crate::theory::arithmetic) struct Program {
    atoms: Atoms,
    asserted: Vec<BoundId>,
}

pub(in crate::theory::arithmetic) enum Solution {
    /// By unknown.
    Feasible(Vec<Rational>),
    /// The labels, sides and Farkas weights of the limits that contradict each other.
    Infeasible(Vec<(u32, usize, Int)>),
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
        label: u32,
        sum: Sum,
        limits: [Option<Delta>; 2],
    ) {
        let var: VarId = match sum[..] {
            [(only, Int::Small(1))] => only,
            _ => self.atoms.add_variable(Definition::Sum(sum), false),
        };
        self.atoms.variables[var as usize].role = Role::Needed;
        for (side, limit) in limits.into_iter().enumerate() {
            self.asserted
                .extend(limit.is_some().then_some(BoundId(self.atoms.bounds.len() as u32)));
            let (lit, value) =
                (Var(label).positive().negate_if(side == 0), limit.unwrap_or_default());
            self.atoms.bounds.push(Bound { var, lit, term: Term::TRUE, value, role: Role::Needed });
        }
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
        let limits = simplex.conflict.literals();
        Some(Solution::Infeasible(
            limits
                .map(|(lit, weight)| (lit.var().0, usize::from(lit.is_negated()), weight.clone()))
                .collect(),
        ))
    }
}

//! The search for invariants, in turns with the bounded search.
//!
//! A turn is measured in the solver's effort and never by the clock, so a run can be repeated. The Horn clauses
//! are asserted in a scope that lasts for one turn.

use super::{Obstacle, Search, Verdict};
use crate::horn::{Clauses, Problem, Theory};
use crate::source::Result;
use beleg_solver::{Answer, Reason};

const FIRST_TURN: u64 = 1 << 20;
/// A search for invariants starts afresh in each turn, so it is the last turn that should take most of the time.
const GROWTH: u64 = 3;
/// While the integers stand a chance, the words get this fraction of a turn.
const SHARE_OF_WORDS: u64 = 3;

impl<'a> Search<'a> {
    /// With a fixed bound, the bounded search has one turn, which is the first and has no limit.
    pub(crate) fn prove(&mut self, is_bound_fixed: bool) -> Result<Verdict<'a>> {
        // What has ended the bounded search.
        let mut obstacle = None;
        if is_bound_fixed {
            match self.keep_bound()? {
                Verdict::Undecided(it) => obstacle = Some(it),
                verdict => return Ok(verdict),
            }
        }
        let problem = Problem::new(self.task).ok().filter(Problem::has_heads);
        let mut open = Vec::from_iter(problem.iter().flat_map(|it| {
            [Theory::Integers, Theory::Words].map(|theory| Attempt {
                problem: it,
                theory,
                clauses: None,
            })
        }));
        let mut effort = FIRST_TURN;
        while !open.is_empty() {
            if let Some(verdict) = self.look_for_invariants(&mut open, effort)? {
                return Ok(verdict);
            }
            self.allowance = Some(effort);
            match obstacle.is_none().then(|| self.take_turn()).transpose()?.flatten() {
                Some(Verdict::Undecided(it)) => obstacle = Some(it),
                Some(verdict) => return Ok(verdict),
                None => {}
            }
            effort = effort.saturating_mul(GROWTH);
        }
        obstacle.map_or_else(|| self.deepen(), |it| Ok(Verdict::Undecided(it)))
    }

    /// Gives each attempt its turn, and drops those that cannot succeed.
    fn look_for_invariants(
        &mut self,
        open: &mut Vec<Attempt>,
        effort: u64,
    ) -> Result<Option<Verdict<'a>>> {
        for mut attempt in std::mem::take(open) {
            let clauses = match attempt.clauses.take() {
                Some(clauses) => clauses,
                None => attempt.problem.clauses(&mut self.solver, attempt.theory)?,
            };
            self.allowance = Some(if open.is_empty() { effort } else { effort / SHARE_OF_WORDS });
            self.solver.push();
            clauses.assert(&mut self.solver)?;
            let answer = self.check(&[])?;
            if answer == Answer::Sat {
                return Ok(Some(Verdict::Proved(
                    attempt.problem.invariants(&mut self.solver, &clauses),
                )));
            }
            self.solver.pop()?;
            match answer {
                Answer::Unknown(Reason::Effort) => {
                    open.push(Attempt { clauses: Some(clauses), ..attempt })
                }
                Answer::Unknown(reason @ (Reason::Timeout | Reason::Interrupted)) => {
                    return Ok(Some(Verdict::Undecided(Obstacle::from(reason))));
                }
                Answer::Unsat if clauses.is_exact => {
                    self.progress.lacks_invariants = true;
                    open.clear();
                    break;
                }
                _ => {}
            }
        }
        Ok(None)
    }
}

struct Attempt<'p> {
    problem: &'p Problem,
    theory: Theory,
    /// They are made in its first turn.
    clauses: Option<Clauses>,
}

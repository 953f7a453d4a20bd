//! The search for invariants, in turns with the bounded search.
//!
//! A turn is measured in the solver's effort and never by the clock, so a run can be repeated. A turn that runs out
//! would be an `unknown` in a proof. So the turns write no files, and the question that decides is put again for them.

use super::bounded::Bounded;
use super::session::Session;
use super::{Files, Obstacle, Progress, Search, Verdict, check_bounded};
use crate::execute::Task;
use crate::horn::{Problem, Theory};
use crate::source::Result;
use beleg_solver::{Answer, Reason};

const FIRST_TURN: u64 = 1 << 18;
/// A search for invariants starts afresh in each turn, so it is the last turn that should take most of the time.
const GROWTH: u64 = 3;
/// While the integers stand a chance, the words get this fraction of a turn.
const SHARE_OF_WORDS: u64 = 3;
/// The bounded search keeps what it has learned, so this fraction of a turn does as much for it.
const SHARE_OF_BOUNDS: u64 = 2;

struct Prover<'a> {
    search: Search<'a>,
    problem: Problem,
    bounded: Bounded<'a>,
    /// What has ended the bounded search.
    obstacle: Option<Obstacle>,
    /// Those in which the clauses may yet be solved. After a success, the one that has had it.
    theories: Vec<Theory>,
}

/// How a turn on the Horn clauses has ended.
enum Attempt {
    Solved(Verdict<'static>),
    Open,
    Failed,
    /// No theory can do better.
    Refuted,
    Stopped(Obstacle),
}

pub(crate) fn prove(search: Search, files: Files) -> Result<(Verdict, Progress)> {
    let Some(problem) = Problem::new(search.task).ok().filter(Problem::has_heads) else {
        return check_bounded(search, files);
    };
    let (bounded, theories) =
        (Bounded::new(search, Files::default())?, vec![Theory::Integers, Theory::Words]);
    let mut prover = Prover { search, problem, bounded, obstacle: None, theories };
    let verdict = prover.take_turns()?;
    let mut progress = prover.bounded.progress;
    if let Verdict::Proved(_) = verdict {
        progress.answers = 1;
    }
    if files.are_wanted() {
        prover.record(verdict, progress, files)
    } else {
        Ok((verdict, progress))
    }
}

impl<'a> Prover<'a> {
    fn take_turns(&mut self) -> Result<Verdict<'a>> {
        let mut effort = FIRST_TURN;
        // A bound that the user has fixed is tried to its end.
        match self.unroll((!self.search.is_bound_fixed).then_some(effort))? {
            // Invariants say more, so they get their first turn all the same.
            Some(Verdict::Safe) if !self.search.is_bound_fixed => {
                let proved =
                    self.look_for_invariants(effort)?.filter(|it| matches!(it, Verdict::Proved(_)));
                return Ok(proved.unwrap_or(Verdict::Safe));
            }
            Some(verdict) => return Ok(verdict),
            None => {}
        }
        loop {
            if let Some(verdict) = self.look_for_invariants(effort)? {
                return Ok(verdict);
            }
            effort = effort.saturating_mul(GROWTH);
            let is_alone = self.theories.is_empty();
            let verdict = match self.obstacle {
                Some(obstacle) => is_alone.then_some(Verdict::Undecided(obstacle)),
                None => self.unroll((!is_alone).then_some(effort / SHARE_OF_BOUNDS))?,
            };
            if let Some(verdict) = verdict {
                return Ok(verdict);
            }
        }
    }

    fn unroll(&mut self, effort: Option<u64>) -> Result<Option<Verdict<'a>>> {
        Ok(match self.bounded.take_turn(effort)? {
            Some(Verdict::Undecided(obstacle)) => {
                self.obstacle = Some(obstacle);
                None
            }
            other => other,
        })
    }

    /// Gives each theory its turn, and drops those that cannot succeed.
    fn look_for_invariants(&mut self, effort: u64) -> Result<Option<Verdict<'a>>> {
        for theory in std::mem::take(&mut self.theories) {
            let share = if self.theories.is_empty() { effort } else { effort / SHARE_OF_WORDS };
            match self.attempt(theory, Some(share), Files::default())? {
                Attempt::Solved(verdict) => {
                    self.theories = vec![theory];
                    return Ok(Some(verdict));
                }
                Attempt::Stopped(obstacle) => return Ok(Some(Verdict::Undecided(obstacle))),
                Attempt::Open => self.theories.push(theory),
                Attempt::Failed => {}
                Attempt::Refuted => {
                    self.bounded.progress.lacks_invariants = true;
                    self.theories.clear();
                    break;
                }
            }
        }
        Ok(None)
    }

    fn attempt(&self, theory: Theory, effort: Option<u64>, files: Files) -> Result<Attempt> {
        let mut session = Session::new(self.search, files)?;
        let clauses = self.problem.assert(&mut session.solver, theory)?;
        let attempt = match session.check(&[], effort)? {
            Answer::Sat => Attempt::Solved(Verdict::Proved(
                self.problem.invariants(&mut session.solver, &clauses),
            )),
            Answer::Unsat if clauses.is_exact => Attempt::Refuted,
            Answer::Unknown(Reason::Effort) => Attempt::Open,
            Answer::Unknown(reason @ (Reason::Timeout | Reason::Interrupted)) => {
                Attempt::Stopped(reason.into())
            }
            _ => Attempt::Failed,
        };
        session.finish().map(|()| attempt)
    }

    /// Writes the files. With no verdict to show, they get the Horn clauses over the integers, unsolved.
    fn record(
        self,
        verdict: Verdict<'a>,
        progress: Progress,
        files: Files,
    ) -> Result<(Verdict<'a>, Progress)> {
        let verdict = match verdict {
            Verdict::Undecided(_) => {
                self.attempt(Theory::Integers, Some(0), files).map(|_| verdict)?
            }
            Verdict::Proved(_) => match self.attempt(self.theories[0], None, files)? {
                Attempt::Solved(verdict) => verdict,
                Attempt::Stopped(obstacle) => Verdict::Undecided(obstacle),
                _ => Verdict::Undecided(Obstacle::Unknown),
            },
            Verdict::Safe | Verdict::Violated(..) => {
                let task = Task { bound: progress.bound, ..self.search.task };
                let (verdict, last) =
                    check_bounded(Search { task, is_bound_fixed: true, ..self.search }, files)?;
                return Ok((verdict, Progress { answers: last.answers, ..progress }));
            }
        };
        Ok((verdict, progress))
    }
}

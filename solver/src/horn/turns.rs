//! The methods take turns, by the work that each has done. So a run is the same every time.

use super::analysis::Analysis;
use super::cegar::Cegar;
use super::method::{Method, Problem, Solution, Step};
use super::pdr::Pdr;
use super::tuning::{ANALYSIS_PACE, CEGAR_PACE, PDR_PACE, PHASES_PACE, Pace, UNROLLING_PACE};
use super::unroll::Unrolling;
use crate::base::limit::Stopped;
use crate::base::procedure::Horn;
use crate::proof::Context;

struct Runner<'a> {
    method: Box<dyn Method + 'a>,
    /// The one with the least is next.
    debt: u64,
    slowness: u64,
}

impl<'a> Runner<'a> {
    fn new(method: impl Method + 'a, pace: Pace) -> Self {
        Runner { method: Box::new(method), debt: pace.wait, slowness: pace.slowness }
    }
}

/// It stops once all methods have given up. `steps` counts the turns.
pub(super) fn take_turns(
    cx: &mut Context,
    problem: Problem,
    choice: Horn,
    steps: &mut u64,
) -> Result<Solution, Stopped> {
    let mut runners = runners(cx, problem, choice);
    while let Some(next) = (0..runners.len()).min_by_key(|&it| runners[it].debt) {
        let (runner, start) = (&mut runners[next], cx.limit.work());
        let step = runner.method.advance(cx);
        cx.limit.spend(1)?;
        runner.debt += (cx.limit.work() - start) * runner.slowness;
        *steps += 1;
        match step {
            Ok(Step::Taken) => {}
            Ok(Step::Solved(solution)) => return Ok(solution),
            Ok(Step::Hints(hints)) => {
                runners.remove(next);
                for (predicate, hint) in hints {
                    runners.iter_mut().for_each(|it| it.method.hear(cx, predicate, hint));
                }
            }
            Err(Stopped) => drop(runners.remove(next)),
        }
    }
    Err(Stopped)
}

fn runners<'a>(cx: &mut Context, problem: Problem<'a>, choice: Horn) -> Vec<Runner<'a>> {
    let is_chosen = |method: Horn| choice == Horn::All || choice == method;
    let runners = [
        is_chosen(Horn::Pdr).then(|| Runner::new(Pdr::new(cx, problem), PDR_PACE)),
        Unrolling::new(problem)
            .filter(|_| is_chosen(Horn::Unroll))
            .map(|it| Runner::new(it, UNROLLING_PACE)),
        is_chosen(Horn::All).then(|| Runner::new(Analysis::new(problem, false), ANALYSIS_PACE)),
        is_chosen(Horn::All).then(|| Runner::new(Analysis::new(problem, true), PHASES_PACE)),
        is_chosen(Horn::Cegar).then(|| Runner::new(Cegar::new(problem), CEGAR_PACE)),
    ];
    runners.into_iter().flatten().collect()
}

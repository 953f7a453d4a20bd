//! Checks under assumptions, with nothing logged, and their cores.

use super::tuning::LONGEST_MINIMIZED;
use crate::base::limit::Stopped;
use crate::proof::Context;
use crate::search::{Engine, Verdict};
use crate::term::Term;
use rustc_hash::FxHashSet;

/// One more check of an engine that has no scopes.
pub(super) fn decide(
    engine: &mut Engine,
    cx: &mut Context,
    assumptions: &[Term],
) -> Result<Verdict, Stopped> {
    engine.backtrack(cx, 0);
    let goal = engine.pose(cx, assumptions)?;
    Ok(engine.solve(cx, &goal))
}

/// Members of `literals` that contradict `given`. Nothing, if there is a model.
pub(super) fn core(
    engine: &mut Engine,
    cx: &mut Context,
    given: &[Term],
    literals: &[Term],
) -> Result<Option<Vec<Term>>, Stopped> {
    match decide(engine, cx, &[given, literals].concat())? {
        Verdict::Unsat(core, _) => {
            let core = FxHashSet::from_iter(core);
            Ok(Some(literals.iter().copied().filter(|it| core.contains(it)).collect()))
        }
        Verdict::Sat(_) => Ok(None),
        Verdict::Unknown => Err(Stopped),
    }
}

/// As [`core`], with no member to spare if they are few. The first are dropped first.
pub(super) fn minimal_core(
    engine: &mut Engine,
    cx: &mut Context,
    given: &[Term],
    literals: &[Term],
) -> Result<Option<Vec<Term>>, Stopped> {
    let Some(mut kept) = core(engine, cx, given, literals)? else { return Ok(None) };
    if kept.len() <= LONGEST_MINIMIZED {
        for member in kept.clone() {
            let rest = Vec::from_iter(kept.iter().copied().filter(|&it| it != member));
            if rest.len() < kept.len() {
                kept = core(engine, cx, given, &rest)?.unwrap_or(kept);
            }
        }
    }
    Ok(Some(kept))
}

//! The search whose proof is interpolated.
//!
//! A final check may make mixed atoms: a cut, an equation between two arguments, a read of an array. A resolution on
//! one has no interpolant. So a search can also leave its final checks to a second engine, which is handed the literals
//! of the assignment. Their core comes back as a lemma, and whatever that engine has made stays there.

use super::colouring::Colouring;
use super::tuning::LONGEST_MINIMIZED;
use crate::base::limit::Stopped;
use crate::model::{Evaluator, Model};
use crate::proof::{Context, Proof, Rule, Step};
use crate::quantifier::Implicant;
use crate::search::{Engine, Progress, Verdict};
use crate::term::{Term, Terms};
use rustc_hash::FxHashSet;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum FinalChecks {
    Own,
    Apart,
}

pub(super) enum Finding {
    Model(Box<(Model, Evaluator)>),
    /// The last step has the empty clause.
    Refutation(Vec<Step>),
    Nothing,
}

/// Decides `parts`, and gives their terms colours. It logs to a proof of its own.
pub(super) fn search(
    cx: &mut Context,
    parts: &[Term],
    colouring: &mut Colouring,
    final_checks: FinalChecks,
) -> Finding {
    let (mut engine, mut oracle, mut proof) = (Engine::new(), None, Proof::recording());
    let recorded = &mut Context { terms: cx.terms, proof: &mut proof, limit: cx.limit };
    let facts = Vec::from_iter(parts.iter().map(|&part| engine.assert_apart(recorded, part)));
    let Ok(goal) = engine.pose(recorded, &[]) else { return Finding::Nothing };
    colouring.note_occurrences(recorded.terms, &facts);
    let mut lemmas = FxHashSet::default();
    loop {
        let admits = |terms: &Terms, clause: &[Term]| !colouring.has_mixed(terms, clause);
        match engine.advance_admitting(recorded, &goal, admits) {
            Progress::Ended(Verdict::Unsat(_, refutation)) => {
                return Finding::Refutation(proof.into_steps(refutation.id()));
            }
            Progress::Ended(_) => return Finding::Nothing,
            Progress::Quiet => engine.encoder.sat.release(),
            Progress::Full if final_checks == FinalChecks::Own => {
                if let Some(mut valuation) = engine.final_check(recorded) {
                    let model = engine.model(recorded, &mut valuation);
                    return confirm(recorded.terms, parts, model);
                }
            }
            Progress::Full => {
                engine.encoder.sat.extend_model();
                let literals = Implicant::of(&engine, recorded.terms, &[]).literals;
                let unlogged =
                    &mut Context { terms: recorded.terms, proof: cx.proof, limit: cx.limit };
                let oracle = oracle.get_or_insert_with(Engine::new);
                let Ok(Some(core)) = minimal_core(oracle, unlogged, &[], &literals) else {
                    return Finding::Nothing;
                };
                let clause = Vec::from_iter(core.iter().map(|&literal| !literal));
                // No antecedent ends in a conflict, which marks the lemma as one with no proof.
                let derived = recorded.step(&clause, &[], Rule::Resolve);
                engine.encoder.add_valid(recorded, &clause, derived);
                if !lemmas.insert(clause) {
                    return Finding::Nothing;
                }
            }
        }
    }
}

/// The search knows nothing of quantifiers, and not all about products.
fn confirm(
    terms: &mut Terms,
    parts: &[Term],
    (model, mut evaluator): (Model, Evaluator),
) -> Finding {
    let holds = |&part: &Term| evaluator.sure_value(terms, &model, part) == Some(Term::TRUE);
    match parts.iter().all(holds) {
        true => Finding::Model(Box::new((model, evaluator))),
        false => Finding::Nothing,
    }
}

/// The members of `literals` that contradict `given`, with none to spare if they are few. Nothing, if there is a model.
pub(super) fn minimal_core(
    engine: &mut Engine,
    cx: &mut Context,
    given: &[Term],
    literals: &[Term],
) -> Result<Option<Vec<Term>>, Stopped> {
    let mut core_of = |literals: &[Term]| match decide(engine, cx, &[given, literals].concat())? {
        Verdict::Unsat(core, _) => {
            let core = FxHashSet::from_iter(core);
            Ok(Some(Vec::from_iter(literals.iter().copied().filter(|it| core.contains(it)))))
        }
        Verdict::Sat(_) => Ok(None),
        Verdict::Unknown => Err(Stopped),
    };
    let Some(mut core) = core_of(literals)? else { return Ok(None) };
    if core.len() <= LONGEST_MINIMIZED {
        for member in core.clone() {
            let rest = Vec::from_iter(core.iter().copied().filter(|&it| it != member));
            if rest.len() < core.len() {
                core = core_of(&rest)?.unwrap_or(core);
            }
        }
    }
    Ok(Some(core))
}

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

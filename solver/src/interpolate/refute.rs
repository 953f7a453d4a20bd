//! The search whose proof is interpolated.
//!
//! A resolution on a mixed atom has no interpolant. The search does without such cuts, branches and Ackermann lemmas. But a
//! final check may need an equation between two arguments, or a read of an array. A *strict* search drops those too. If that
//! leaves nothing, it hands the literals of the assignment to a second engine. Their core comes back as a lemma, and
//! whatever that engine has made stays there.

use super::colouring::Colouring;
use super::cores::{core, minimal_core};
use crate::encode::{Admission, Encoder};
use crate::model::{Evaluator, Model};
use crate::proof::{Context, Proof, Rule, Step};
use crate::quantifier::Implicant;
use crate::search::{Engine, Progress, Verdict};
use crate::term::{Term, Terms};
use rustc_hash::FxHashSet;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Lenient,
    Strict,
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
    mode: Mode,
) -> Finding {
    let (mut engine, mut oracle, mut proof) = (Engine::new(), None, Proof::recording());
    let mut spans = colouring.afresh();
    engine.encoder.admission = Admission::by(move |terms, it| !spans.span(terms, it).is_empty());
    let recorded = &mut Context { terms: cx.terms, proof: &mut proof, limit: cx.limit };
    let facts = Vec::from_iter(parts.iter().map(|&part| engine.assert_apart(recorded, part)));
    let Ok(goal) = engine.pose(recorded, &[]) else { return Finding::Nothing };
    colouring.note_occurrences(recorded.terms, &facts);
    loop {
        match engine.advance(recorded, &goal) {
            Progress::Ended(Verdict::Unsat(_, refutation)) => {
                return Finding::Refutation(proof.into_steps(refutation.id()));
            }
            Progress::Ended(_) => return Finding::Nothing,
            Progress::Quiet => engine.encoder.sat.release(),
            Progress::Full if mode == Mode::Lenient => {
                if let Some(mut valuation) = engine.final_check(recorded) {
                    let model = engine.model(recorded, &mut valuation);
                    return confirm(recorded.terms, parts, model);
                }
            }
            Progress::Full => {
                // A theory may take a lemma for made though it was dropped, and then accept the assignment.
                let is_accepted = engine.final_check(recorded).is_some();
                let Encoder { agenda, admission, .. } = &mut engine.encoder;
                if is_accepted || agenda.screen(recorded.terms, admission) && agenda.is_empty() {
                    let oracle = oracle.get_or_insert_with(Oracle::new);
                    if oracle.add_lemma(recorded, &mut engine).is_none() {
                        return Finding::Nothing;
                    }
                }
            }
        }
    }
}

/// The second engine of a strict search.
struct Oracle {
    engine: Engine,
    lemmas: FxHashSet<Vec<Term>>,
}

impl Oracle {
    fn new() -> Self {
        Oracle { engine: Engine::new(), lemmas: FxHashSet::default() }
    }

    /// Gives `search` a lemma that its full assignment breaks. Nothing, if there is no new one.
    fn add_lemma(&mut self, recorded: &mut Context, search: &mut Engine) -> Option<()> {
        search.encoder.sat.extend_model();
        let literals = Implicant::of(search, recorded.terms, &[]).literals;
        let (proof, limit) = (&mut Proof::default(), recorded.limit);
        let cx = &mut Context { terms: recorded.terms, proof, limit };
        let core = core(&mut self.engine, cx, &[], &literals).ok()??;
        // A new engine has none of the other atoms to decide.
        let core = minimal_core(&mut Engine::new(), cx, &[], &core).ok()??;
        let clause = Vec::from_iter(core.iter().map(|&literal| !literal));
        // No antecedent ends in a conflict, which marks the lemma as one with no proof.
        let derived = recorded.step(&clause, &[], Rule::Resolve);
        search.encoder.add_valid(recorded, &clause, derived);
        self.lemmas.insert(clause).then_some(())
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

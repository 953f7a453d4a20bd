//! How the Omega test came by its inequalities, and the proof of those that a refutation uses.
//!
//! The test changes its variables as it goes, but only by unimodular steps, which keep the gcd of every
//! form. So an inequality over the original unknowns has the same bound and is rounded in the same way;
//! its form is worked out from the derivation, and only if it is needed.

use crate::base::index::index;
use crate::base::number::Rational;
use crate::proof::{ClauseId, Context, Derived, Rule};
use crate::term::{Relation, Term};
use crate::theory::arithmetic::atoms::{Atoms, BoundId};
use crate::theory::arithmetic::delta::Delta;
use crate::theory::arithmetic::integer::form::Form;
use crate::theory::arithmetic::integer::split::whole_weights;
use crate::theory::arithmetic::side::Side;
use rustc_hash::{FxHashMap, FxHashSet};

index! {
    /// An inequality that was derived, given or supposed.
    pub(super) StepId
}

/// The reason for an inequality `form <= bound`, which is strict if the bound has an infinitesimal.
pub(super) enum Reason {
    Given(BoundId),
    /// The form is the weighted sum of those of two steps. If it is empty, the step is a contradiction.
    Sum([(StepId, Rational); 2]),
    /// A hypothesis about the form of the step `like`, or about its negation.
    Supposed {
        like: StepId,
        is_opposite: bool,
    },
    /// The step `denial` supposed the opposite, and that led to `contradiction`.
    Cases {
        like: StepId,
        denial: StepId,
        contradiction: StepId,
    },
}

#[derive(Default)]
pub(super) struct Derivation {
    pub(super) steps: Vec<(Reason, Delta)>,
}

/// An inequality over the original unknowns, with the clause by which its premises imply it.
struct Proved {
    form: Form,
    literal: Term,
    premises: Vec<StepId>,
    lemma: Option<Derived>,
}

type Proofs = FxHashMap<StepId, Proved>;

impl Derivation {
    pub(super) fn add(&mut self, reason: Reason, bound: Delta) -> StepId {
        self.steps.push((reason, bound));
        StepId::new(self.steps.len() - 1)
    }

    /// Every step that goes into `root`, hypotheses that were discharged included.
    pub(super) fn support(&self, root: StepId) -> Vec<StepId> {
        cone(root, |step| match self.steps[step].0 {
            Reason::Sum([(a, _), (b, _)]) => [Some(a), Some(b)].into_iter().flatten(),
            Reason::Cases { contradiction, .. } => {
                [Some(contradiction), None].into_iter().flatten()
            }
            Reason::Given(_) | Reason::Supposed { .. } => [None; 2].into_iter().flatten(),
        })
    }

    /// The bounds that `root` refutes, and the clause of their negations.
    pub(super) fn prove(
        &self,
        cx: &mut Context,
        atoms: &Atoms,
        root: StepId,
    ) -> (Vec<BoundId>, Derived) {
        let order = cone(root, |step| match self.steps[step].0 {
            Reason::Sum([(a, _), (b, _)]) => vec![a, b],
            Reason::Cases { like, contradiction, .. } => vec![contradiction, like],
            Reason::Supposed { like, .. } => vec![like],
            Reason::Given(_) => Vec::new(),
        });
        let mut proofs = Proofs::default();
        for &step in &order {
            let proved = self.prove_step(cx, atoms, step, &proofs);
            proofs.insert(step, proved);
        }
        let (premises, derived) = refute(cx, root, &proofs);

        let given = premises.into_iter().map(|step| match self.steps[step].0 {
            Reason::Given(bound) => bound,
            _ => unreachable!("every hypothesis was discharged"),
        });
        (given.collect(), derived)
    }

    fn prove_step(&self, cx: &mut Context, atoms: &Atoms, step: StepId, proofs: &Proofs) -> Proved {
        let (reason, bound) = &self.steps[step];
        let form = match reason {
            Reason::Given(given) => form_of(atoms, *given),
            Reason::Sum([(a, x), (b, y)]) => proofs[a].form.scaled(x).plus(y, &proofs[b].form),
            Reason::Supposed { like, is_opposite: true } => proofs[like].form.negated(),
            Reason::Supposed { like, .. } | Reason::Cases { like, .. } => proofs[like].form.clone(),
        };
        let relation = if bound.epsilon.is_zero() { Relation::LessEqual } else { Relation::Less };
        let literal = match reason {
            Reason::Given(given) => atoms[*given].term,
            _ if form.is_empty() => Term::FALSE,
            _ => form.literal(cx.terms, atoms, relation, &bound.real),
        };
        let (premises, lemma) = match reason {
            Reason::Sum([(a, x), (b, y)]) => {
                let clause = [!proofs[a].literal, !proofs[b].literal, literal];
                let weights = whole_weights(vec![x.clone(), y.clone(), Rational::ONE]);
                (vec![*a, *b], Some(cx.step(&clause, &[], Rule::Farkas(&weights))))
            }
            // The denial's literal is the negation of this one, so its refutation is the lemma.
            Reason::Cases { denial, contradiction, .. } => {
                let (mut premises, derived) = refute(cx, *contradiction, proofs);
                premises.retain(|premise| premise != denial);
                (premises, Some(derived))
            }
            Reason::Given(_) | Reason::Supposed { .. } => (Vec::new(), None),
        };
        Proved { form, literal, premises, lemma }
    }
}

/// The given and supposed steps that a contradiction rests on, and the clause of their negations.
fn refute(cx: &mut Context, contradiction: StepId, proofs: &Proofs) -> (Vec<StepId>, Derived) {
    let mut steps = cone(contradiction, |step| proofs[&step].premises.iter().copied());
    let antecedents: Vec<ClauseId> =
        steps.iter().filter_map(|step| proofs[step].lemma.as_ref().map(Derived::id)).collect();
    steps.retain(|step| proofs[step].lemma.is_none());
    let clause: Vec<Term> = steps.iter().map(|step| !proofs[step].literal).collect();
    (steps, cx.step(&clause, &antecedents, Rule::Resolve))
}

/// The steps that `root` reaches through `parts`, each after its own.
fn cone<I: IntoIterator<Item = StepId>>(root: StepId, parts: impl Fn(StepId) -> I) -> Vec<StepId> {
    let mut order = Vec::new();
    let mut seen = FxHashSet::default();
    let mut stack = vec![(root, false)];
    while let Some((step, is_done)) = stack.pop() {
        if is_done {
            order.push(step);
        } else if seen.insert(step) {
            stack.push((step, true));
            stack.extend(parts(step).into_iter().map(|part| (part, false)));
        }
    }
    order
}

/// The form that `bound` limits from above.
pub(super) fn form_of(atoms: &Atoms, bound: BoundId) -> Form {
    let form = Form::of(atoms, atoms[bound].var);
    if bound.side() == Side::Upper { form } else { form.negated() }
}

//! A proof that stays in memory, and is read back as steps over terms.

use super::batch::{Head, Inference};
use super::output::Output;
use super::{ClauseId, Proof};
use crate::base::number::Int;
use crate::term::Term;

/// A step of a recorded proof.
pub(crate) struct Step {
    /// Nothing, if a literal is no term of the solver, as the equations of rewriting are not.
    pub(crate) clause: Option<Vec<Term>>,
    /// The positions of earlier steps.
    pub(crate) antecedents: Vec<usize>,
    pub(crate) ground: Ground,
}

/// What is kept of a step's rule.
pub(crate) enum Ground {
    Assumption,
    Resolution,
    /// A weight for each fact. If there are none, all are 1.
    Farkas(Vec<Int>),
    /// The terms to merge, two by two.
    Congruence(Vec<Term>),
    Other,
}

impl Proof {
    /// A logger that writes to no file. It keeps every step, for [`Self::into_steps`].
    pub(crate) fn recording() -> Self {
        Proof { enabled: true, output: Output::kept(), ..Proof::default() }
    }

    /// The steps that `conclusion` needs, each after its antecedents.
    pub(crate) fn into_steps(mut self, conclusion: ClauseId) -> Vec<Step> {
        let mut terms = vec![None; self.terms_written as usize + 1];
        for (term, &reference) in self.term_refs.iter() {
            terms[reference as usize >> 1] = Some(term);
        }
        terms[0] = Some(Term::TRUE);
        let terms_of = |references: &[u32]| -> Option<Vec<Term>> {
            let term = |&it: &u32| Some(terms[it as usize >> 1]?.negate_if(it & 1 == 1));
            references.iter().map(term).collect()
        };

        let batch = &mut self.output.batch;
        batch.mark(conclusion.0, self.terms_written, self.ids.count());
        let (mut steps, mut positions) = (Vec::new(), vec![0; self.ids.count() as usize]);
        let (mut numbers, mut weight) = (&batch.numbers[..], batch.weight_reader());
        for item in &batch.items {
            let [clause, antecedents, details] =
                item.lengths.map(|length| numbers.split_off(..length as usize).unwrap_or_default());
            let Head::Step(id, inference) = item.head else { continue };
            let ground = match inference {
                Inference::Farkas => Ground::Farkas(details.iter().map(|&it| weight(it)).collect()),
                _ if item.is_dropped => continue,
                Inference::Assume => Ground::Assumption,
                Inference::Resolve | Inference::Exchange(..) => Ground::Resolution,
                Inference::NegativeCycle => Ground::Farkas(Vec::new()),
                Inference::Congruence => {
                    terms_of(details).map_or(Ground::Other, Ground::Congruence)
                }
                _ => Ground::Other,
            };
            if !item.is_dropped {
                let antecedents = antecedents.iter().map(|&id| positions[id as usize]).collect();
                positions[id as usize] = steps.len();
                steps.push(Step { clause: terms_of(clause), antecedents, ground });
            }
        }
        steps
    }
}

//! Which steps rest on which. A proof uses a clause's number again and again; here a step is its
//! position among all steps, so its premises always come before it.

use crate::Result;
use crate::files::Source;
use beleg_proof_format::{Answer, Record, Rule};
use rustc_hash::FxHashMap;

/// A step, or a clause of a DIMACS problem, in the bits of one number.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Premise(u32);

impl Premise {
    const INPUT: u32 = 1 << 31;

    pub(crate) fn step(self) -> Option<usize> {
        (self.0 < Self::INPUT).then_some(self.0 as usize)
    }

    pub(crate) fn input(self) -> Option<u32> {
        self.0.checked_sub(Self::INPUT)
    }
}

pub(crate) struct Derivation {
    /// The premises of each step: the source of a symmetry or a substitution, then the antecedents.
    premises: Vec<Premise>,
    starts: Vec<usize>,
    /// For each answer, the clauses that it cites.
    pub(crate) answers: Vec<Vec<Premise>>,
}

impl Derivation {
    pub(crate) fn read(source: &mut Source) -> Result<Derivation> {
        let (mut premises, mut starts, mut answers) = (Vec::new(), vec![0], Vec::new());
        let (mut holders, mut has_terms) = (FxHashMap::default(), false);
        let is_dimacs = source.first_gate()?.is_some();
        source.records(|record| {
            let holder = |id: u32| match holders.get(&id) {
                Some(&premise) => Ok(premise),
                None if !has_terms && id < Premise::INPUT => Ok(Premise(Premise::INPUT + id)),
                None => Err(format!("clause {id} is cited, but was never derived")),
            };
            match record {
                Record::Term(..) => has_terms = !is_dimacs,
                Record::Step(step) => {
                    let source = if let Rule::Symmetry(id, ..) | Rule::Substitute(id, _) = step.rule
                    {
                        Some(id)
                    } else {
                        None
                    };
                    for id in source.into_iter().chain(step.antecedents.iter()) {
                        premises.push(holder(id)?);
                    }
                    let position =
                        i32::try_from(starts.len() - 1).or(Err("there are too many steps"))?;
                    holders.insert(step.id, Premise(position as u32));
                    starts.push(premises.len());
                }
                Record::Answer(mut answer) => {
                    answers.push(
                        citations(&mut answer)
                            .iter()
                            .map(|&id| holder(id))
                            .collect::<std::result::Result<_, _>>()?,
                    );
                }
                _ => {}
            }
            Ok(())
        })?;
        Ok(Derivation { premises, starts, answers })
    }

    pub(crate) fn count(&self) -> usize {
        self.starts.len() - 1
    }

    pub(crate) fn premises(&self, step: usize) -> &[Premise] {
        &self.premises[self.starts[step]..self.starts[step + 1]]
    }

    /// For each step, how often the answers and the steps that they need cite it.
    pub(crate) fn uses(&self) -> Vec<u64> {
        let mut uses = vec![0; self.count()];
        self.answers.iter().flatten().filter_map(|it| it.step()).for_each(|step| uses[step] += 1);
        for step in (0..self.count()).rev() {
            if uses[step] > 0 {
                self.premises(step).iter().filter_map(|it| it.step()).for_each(|it| uses[it] += 1);
            }
        }
        uses
    }
}

/// The numbers of the clauses that an answer rests on.
pub(crate) fn citations<'a>(answer: &'a mut Answer) -> &'a mut [u32] {
    match answer {
        Answer::Unsat(id) | Answer::Qe(id) => std::slice::from_mut(id),
        Answer::Sat(model) => &mut model.lemmas,
        Answer::Interpolants(links) => links,
        _ => &mut [],
    }
}

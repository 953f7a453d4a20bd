//! Positive hyperresolution. A clause with negative literals, the *nucleus*, loses all of them in one step, each
//! to a clause with none, an *electron*. So only electrons are ever derived.
//!
//! The steps are chosen by a least model of the electrons. A nucleus that it falsifies has an electron for each
//! negative literal in which no other literal is true. Their hyperresolvent is false in the model, and so is new.

use super::{Clause, Outcome, Prover, sorted};

impl Prover<'_> {
    pub(super) fn hyper(&mut self, clauses: Vec<Clause>) -> Option<Outcome> {
        let (nuclei, mut electrons): (Vec<Clause>, Vec<Clause>) =
            clauses.into_iter().partition(|clause| clause.lits.iter().any(|lit| lit.is_negated()));
        loop {
            self.has_time()?;
            let (model, supports) = least_model(&mut electrons, self.numbers.len());
            let Some(nucleus) = nuclei.iter().find(|nucleus| !nucleus.holds(&model)) else {
                return Some(Outcome::Sat(model));
            };
            let negative = nucleus.lits.iter().filter(|lit| lit.is_negated());
            let parents = Vec::from_iter(
                negative.map(|lit| &electrons[supports[lit.var().index()]]).chain([nucleus]),
            );
            let lits = parents
                .iter()
                .flat_map(|parent| &parent.lits)
                .filter(|lit| !model[lit.var().index()]);
            let electron = self.derive("Hyperresolve", sorted(lits.copied().collect()), &parents);
            if electron.lits.is_empty() {
                return Some(Outcome::Unsat(electron.derived.clone()));
            }
            electrons.retain(|older| !electron.subsumes(&older.lits));
            electrons.push(electron);
        }
    }
}

/// From the least variable up, one is true only if an electron has no other way left. That electron is its support.
fn least_model(electrons: &mut [Clause], variables: usize) -> (Vec<bool>, Vec<usize>) {
    electrons.sort_by_key(|electron| (electron.lits.last().copied(), electron.lits.len()));
    let (mut model, mut supports) = (vec![false; variables], vec![0; variables]);
    for (position, electron) in electrons.iter().enumerate() {
        if let Some(greatest) = electron.lits.last().filter(|_| !electron.holds(&model)) {
            (model[greatest.var().index()], supports[greatest.var().index()]) = (true, position);
        }
    }
    (model, supports)
}

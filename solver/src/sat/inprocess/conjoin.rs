//! Variables of the core's own. In the proof each is a gate, so only a DIMACS problem may have them.

use crate::proof::{Proof, Rule};
use crate::sat::{Lit, Sat};

#[derive(Default)]
pub(super) struct Allowance {
    used: usize,
    pub(super) left: usize,
}

impl Sat {
    /// Lets the core add this many variables. The proof must be that of a DIMACS problem.
    pub(crate) fn allow_gates(&mut self, count: usize) {
        self.inprocessing.gates.left = count;
    }

    /// A new variable for the conjunction of `inputs`, with the clauses by which it implies each.
    pub(super) fn conjoin(&mut self, inputs: &[Lit], proof: &mut Proof) -> Lit {
        let Allowance { used, left } = &mut self.inprocessing.gates;
        (*used, *left) = (*used + 1, *left - 1);
        self.narrator.names.extend(self.narrator.trace.is_on().then(|| format!("g{used}")));
        let gate = self.new_var().positive();
        proof.define_gate(gate.var(), inputs);
        for (index, &input) in (0..).zip(inputs) {
            let derived = proof.lemma(&[!gate, input], &[], Rule::Added(gate, Some(index)));
            self.add_unwatched(&[!gate, input], derived);
        }
        gate
    }
}

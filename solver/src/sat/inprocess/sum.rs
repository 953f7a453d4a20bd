//! The proof that some parity constraints sum to `0 = 1`.
//!
//! A row is stated by a chain of gates, each the parity of one more of its variables, and a unit clause
//! for the last. Two chains are merged like sorted lists, and the rows are added as in a merge sort. So
//! `n` literals take about `n log n` steps.

use super::parity::Constraint;
use super::split::Splitter;
use crate::base::limit::Limit;
use crate::proof::{Derived, Proof, Rule};
use crate::sat::store::arena::ClauseRef;
use crate::sat::{Lit, Retention, Sat, Var, options};

/// A link takes an `and` for each way to differ, and one for neither.
const GATES_PER_LINK: usize = 3;

/// `output` is the parity of `var` and the output before it.
struct Link {
    var: Var,
    output: Lit,
    clauses: Vec<ClauseRef>,
}

struct Chain {
    links: Vec<Link>,
    is_odd: bool,
    /// The clause that gives the last output that value.
    unit: ClauseRef,
}

struct Adder<'a> {
    sat: &'a mut Sat,
    proof: &'a mut Proof,
    splitter: Splitter,
    /// The parity of no variables, and the unit clause that makes it false.
    zero: Lit,
    zero_unit: ClauseRef,
}

impl Sat {
    /// Derives the empty clause, unless that would take too many gates.
    pub(super) fn refute_sum(&mut self, summed: &[&Constraint], limit: &Limit, proof: &mut Proof) {
        let literals: usize = summed.iter().map(|constraint| constraint.row.vars.len()).sum();
        let most_gates = 1 + GATES_PER_LINK * literals * (2 + summed.len().ilog2() as usize);
        if most_gates > self.inprocessing.gates.left.min(options::MOST_PARITY_GATES) {
            return;
        }
        self.stats.parities += summed.len() as u64;
        if !proof.is_enabled() {
            self.contradiction = Some(Derived::default());
            return;
        }
        let splitter = Splitter::new(self.var_count() + most_gates);
        let truth = self.conjoin(&[], proof);
        let zero_unit = self.keep(&[truth], proof.lemma(&[truth], &[], Rule::Added(truth, None)));
        let mut adder = Adder { sat: self, proof, splitter, zero: !truth, zero_unit };
        if let Some(total) = adder.sum(summed, limit) {
            let units = [total.unit, zero_unit].map(|clause| self.arena.id(clause));
            self.contradiction = Some(proof.resolve(&[], &units));
        }
    }

    /// Stores a clause that only the proof will see.
    fn keep(&mut self, lits: &[Lit], derived: Derived) -> ClauseRef {
        self.arena.allocate(lits, derived, Retention::Permanent)
    }
}

impl Adder<'_> {
    /// The depth of the recursion is the logarithm of the number of constraints.
    fn sum(&mut self, constraints: &[&Constraint], limit: &Limit) -> Option<Chain> {
        if limit.is_reached() {
            return None;
        } else if let [only] = constraints {
            return Some(self.state(only));
        }
        let (left, right) = constraints.split_at(constraints.len() / 2);
        let chains = [self.sum(left, limit)?, self.sum(right, limit)?];
        Some(self.add(chains))
    }

    fn state(&mut self, constraint: &Constraint) -> Chain {
        let (mut links, mut last) = (Vec::new(), self.zero);
        let mut premises = [&constraint.clauses[..], &[self.zero_unit]].concat();
        for &var in &constraint.row.vars {
            let link = self.link(last, var);
            premises.extend(&link.clauses);
            last = link.output;
            links.push(link);
        }
        self.splitter.premises = premises;
        let is_odd = constraint.row.is_odd;
        Chain { links, is_odd, unit: self.derive(&[last.negate_if(!is_odd)]) }
    }

    /// Invariant: `relation` says that an even number of the three `outputs` are true. They are those of
    /// the two chains and of their sum, over the variables so far.
    fn add(&mut self, chains: [Chain; 2]) -> Chain {
        let (mut outputs, mut relation) = ([self.zero; 3], vec![self.zero_unit]);
        let mut rests = chains.each_ref().map(|chain| chain.links.iter().peekable());
        let mut links = Vec::new();
        while let Some(var) = rests.iter_mut().filter_map(|rest| Some(rest.peek()?.var)).min() {
            let steps = rests.each_mut().map(|rest| rest.next_if(|link| link.var == var));
            let own = steps.iter().any(Option::is_none).then(|| self.link(outputs[2], var));
            self.splitter.premises.clear();
            for (output, link) in outputs.iter_mut().zip([steps[0], steps[1], own.as_ref()]) {
                if let Some(link) = link {
                    *output = link.output;
                    self.splitter.premises.extend(&link.clauses);
                }
            }
            self.splitter.premises.extend(&relation);
            relation = self.derive_even(outputs);
            links.extend(own);
        }
        self.splitter.premises = [&[chains[0].unit, chains[1].unit], &relation[..]].concat();
        let is_odd = chains[0].is_odd != chains[1].is_odd;
        Chain { links, is_odd, unit: self.derive(&[outputs[2].negate_if(!is_odd)]) }
    }

    fn link(&mut self, last: Lit, var: Var) -> Link {
        self.splitter.premises.clear();
        let lit = var.positive();
        let ways = [self.and([last, !lit]), self.and([!last, lit])];
        let output = !self.and(ways.map(|way| !way));
        Link { var, output, clauses: self.derive_even([last, lit, output]) }
    }

    /// A new gate. Its clauses join the splitter's premises.
    fn and(&mut self, inputs: [Lit; 2]) -> Lit {
        let first = self.sat.clauses.len();
        let gate = self.sat.conjoin(&inputs, self.proof);
        let base = [gate, !inputs[0], !inputs[1]];
        self.sat.add_unwatched(&base, self.proof.lemma(&base, &[], Rule::Added(gate, None)));
        self.splitter.premises.extend(&self.sat.clauses[first..]);
        gate
    }

    /// The four clauses by which an even number of three literals are true.
    fn derive_even(&mut self, [a, b, c]: [Lit; 3]) -> Vec<ClauseRef> {
        [[!a, b, c], [a, !b, c], [a, b, !c], [!a, !b, !c]].map(|lits| self.derive(&lits)).into()
    }

    fn derive(&mut self, lits: &[Lit]) -> ClauseRef {
        let derived = self.splitter.prove(lits, &self.sat.arena, self.proof);
        self.sat.keep(lits, derived)
    }
}

//! Finding the AND, XOR and if-then-else gates that the clauses encode.
//!
//! AND gates come from a long clause and the binary implications of one of its literals. The others
//! come from short clauses over the same variables, which sorting brings together.

use crate::base::index::index;
use crate::base::random::mix;
use crate::sat::store::arena::ClauseRef;
use crate::sat::store::lists::Lists;
use crate::sat::{Lit, Sat, Var, options};
use std::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::sat) enum Kind {
    And,
    Xor,
    /// The inputs are the condition and the two branches.
    Ite,
}

impl Kind {
    /// Evaluates 64 cases at once, given the `value` of each input in them.
    #[inline]
    pub(in crate::sat) fn apply(self, inputs: &[Lit], value: impl Fn(Lit) -> u64) -> u64 {
        match self {
            Kind::And => inputs.iter().fold(!0, |all, &input| all & value(input)),
            Kind::Xor => inputs.iter().fold(0, |sum, &input| sum ^ value(input)),
            Kind::Ite => value(inputs[0]) & value(inputs[1]) | !value(inputs[0]) & value(inputs[2]),
        }
    }
}

index! {
    pub(in crate::sat) GateId
}

pub(in crate::sat) struct Gate {
    pub(in crate::sat) kind: Kind,
    pub(in crate::sat) output: Lit,
    inputs: Range<u32>,
    clauses: Range<u32>,
}

#[derive(Default)]
pub(in crate::sat) struct Gates {
    pub(in crate::sat) list: Vec<Gate>,
    inputs: Vec<Lit>,
    clauses: Vec<ClauseRef>,
}

impl Gates {
    pub(in crate::sat) fn ids(&self) -> impl Iterator<Item = GateId> + use<> {
        (0..self.list.len()).map(GateId::new)
    }

    pub(in crate::sat) fn inputs(&self, gate: &Gate) -> &[Lit] {
        &self.inputs[gate.inputs.start as usize..gate.inputs.end as usize]
    }

    /// The clauses that define `gate`.
    pub(in crate::sat) fn clauses(&self, gate: &Gate) -> &[ClauseRef] {
        &self.clauses[gate.clauses.start as usize..gate.clauses.end as usize]
    }

    fn add(
        &mut self,
        kind: Kind,
        output: Lit,
        inputs: impl IntoIterator<Item = Lit>,
        clauses: impl IntoIterator<Item = ClauseRef>,
    ) {
        let (first_input, first_clause) = (self.inputs.len() as u32, self.clauses.len() as u32);
        self.inputs.extend(inputs);
        self.clauses.extend(clauses);
        let inputs = first_input..self.inputs.len() as u32;
        self.list.push(Gate {
            kind,
            output,
            inputs,
            clauses: first_clause..self.clauses.len() as u32,
        });
    }
}

/// Two ternary clauses by which `output` equals `value` if `condition` holds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Branch {
    output: Var,
    condition: Lit,
    value: Lit,
    clauses: [ClauseRef; 2],
}

impl Sat {
    pub(in crate::sat) fn extract_gates(&mut self) -> Gates {
        self.stats.ticks += 3 * self.size();
        let is_long =
            |&clause: &ClauseRef| self.arena.len(clause) > 2 && !self.arena.is_learned(clause);
        let long: Vec<ClauseRef> = self.clauses.iter().copied().filter(is_long).collect();
        let mut gates = Gates::default();
        self.extract_ands(&long, &mut gates);

        let short =
            long.iter().filter(|&&clause| self.arena.len(clause) <= options::LONGEST_XOR_CLAUSE);
        let mut keyed: Vec<u64> =
            short.map(|&clause| self.variables_hash(clause) << 32 | u64::from(clause.0)).collect();
        keyed.sort_unstable();
        let mut branches = Vec::new();
        for group in keyed.chunk_by(|a, b| a >> 32 == b >> 32).filter(|group| group.len() > 1) {
            self.match_signs(
                group.iter().map(|&key| ClauseRef(key as u32)),
                &mut gates,
                &mut branches,
            );
        }
        pair_branches(branches, &mut gates);
        gates
    }

    fn extract_ands(&self, long: &[ClauseRef], gates: &mut Gates) {
        let literals = (0..2 * self.var_count() as u32).map(Lit);
        let degrees: Vec<u32> =
            literals.clone().map(|lit| self.watches.implications(lit).count() as u32).collect();
        let outputs = |&clause: &ClauseRef| {
            let (lits, degrees) = (self.arena.lits(clause), &degrees);
            lits.iter().copied().filter(move |lit| degrees[lit.index()] as usize + 1 >= lits.len())
        };
        let mut bases = Lists::with_room(self.var_count(), long.iter().flat_map(outputs));
        long.iter().for_each(|clause| outputs(clause).for_each(|lit| bases.push(lit, *clause)));

        // By literal: the last output that implied it, and the clause by which it did.
        let mut implied = vec![(Lit(u32::MAX), ClauseRef(0)); degrees.len()];
        for output in literals.filter(|&lit| !bases.of(lit).is_empty()) {
            for watch in self.watches.implications(output) {
                implied[watch.blocker.index()] = (output, watch.clause());
            }
            for &base in bases.of(output) {
                let inputs =
                    self.arena.lits(base).iter().filter(|&&lit| lit != output).map(|&lit| !lit);
                if inputs.clone().all(|input| implied[input.index()].0 == output) {
                    let binaries = inputs.clone().map(|input| implied[input.index()].1);
                    gates.add(Kind::And, output, inputs, binaries.chain([base]));
                }
            }
        }
    }

    /// 32 bits that do not depend on the order or the signs of the literals.
    pub(super) fn variables_hash(&self, clause: ClauseRef) -> u64 {
        let mixed = self.arena.lits(clause).iter().map(|lit| mix(lit.var().0.into()));
        mixed.fold(0, u64::wrapping_add) >> 32
    }

    /// Looks for a parity constraint or for branches among clauses with the variables of the first.
    fn match_signs(
        &self,
        group: impl Iterator<Item = ClauseRef> + Clone,
        gates: &mut Gates,
        branches: &mut Vec<Branch>,
    ) {
        let Some(first) = group.clone().next() else { return };
        let base = self.arena.lits(first);
        // By the set of positions at which a clause's signs differ from those of `base`.
        let mut by_signs = [None; 1 << options::LONGEST_XOR_CLAUSE];
        for clause in group.filter(|&clause| self.arena.len(clause) == base.len()) {
            let flips = self.arena.lits(clause).iter().try_fold(0, |flips, lit| {
                let at = base.iter().position(|other| other.var() == lit.var())?;
                Some(flips | usize::from(base[at] != *lit) << at)
            });
            flips.into_iter().for_each(|flips| by_signs[flips] = Some(clause));
        }
        for parity in [0, 1] {
            let class = (0..1usize << base.len()).filter(|flips| flips.count_ones() % 2 == parity);
            if class.clone().all(|flips| by_signs[flips].is_some()) {
                // The even class excludes just the assignments that make an even part of `base` true.
                for &lit in base {
                    let inputs = base.iter().copied().filter(|&other| other != lit);
                    let clauses = class.clone().filter_map(|flips| by_signs[flips]);
                    gates.add(Kind::Xor, lit.negate_if(parity == 0), inputs, clauses);
                }
                return;
            }
        }
        if base.len() > 3 {
            return;
        }
        for (flips, shared) in (0..8).flat_map(|flips| (0..3).map(move |shared| (flips, shared))) {
            let partner = flips ^ 7 ^ 1 << shared;
            if let (true, Some(one), Some(other)) =
                (flips < partner, by_signs[flips], by_signs[partner])
            {
                let lit = |at: usize| base[at % 3].negate_if(flips >> (at % 3) & 1 == 1);
                for (side, opposite) in
                    [(lit(shared + 1), lit(shared + 2)), (lit(shared + 2), lit(shared + 1))]
                {
                    let (condition, value) = (!lit(shared), opposite.negate_if(!side.is_negated()));
                    branches.push(Branch {
                        output: side.var(),
                        condition,
                        value,
                        clauses: [one, other],
                    });
                }
            }
        }
    }
}

fn pair_branches(mut branches: Vec<Branch>, gates: &mut Gates) {
    branches.sort_unstable();
    for group in
        branches.chunk_by(|a, b| (a.output, a.condition.var()) == (b.output, b.condition.var()))
    {
        let (thens, elses) =
            group.split_at(group.partition_point(|branch| !branch.condition.is_negated()));
        for then in thens.iter().take(options::MOST_ITE_BRANCHES) {
            for other in elses.iter().take(options::MOST_ITE_BRANCHES) {
                let inputs = [then.condition, then.value, other.value];
                gates.add(
                    Kind::Ite,
                    then.output.positive(),
                    inputs,
                    then.clauses.into_iter().chain(other.clauses),
                );
            }
        }
    }
}

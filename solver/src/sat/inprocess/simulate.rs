//! Random simulation of the gates, which suggests the equivalences worth proving.
//!
//! Gates may form cycles, and a parity constraint defines each of its variables. So a variable takes
//! the first gate whose inputs have values. Free inputs are the variables with no gate, then those
//! with only parity gates, then those at which a walk down the gates runs into a cycle.

use super::gates::{GateId, Gates, Kind};
use crate::base::random::{Random, mix};
use crate::sat::store::lists::Lists;
use crate::sat::{Lit, Var};
use std::array::from_fn;

type Patterns = [u64; 4];

pub(in crate::sat) struct Circuit {
    gates: Gates,
    /// By variable: the gate that gave it its value, and until then one that might.
    definitions: Vec<Option<GateId>>,
    values: Vec<Patterns>,
    has_value: Vec<bool>,
    /// Inputs before the outputs of their gates.
    pub(in crate::sat) order: Vec<Var>,
    /// By positive literal: the gates that have it as an input.
    users: Lists<GateId>,
    /// By gate: its inputs that have no value yet.
    missing: Vec<u32>,
}

impl Circuit {
    pub(in crate::sat) fn simulate(gates: Gates, var_count: usize, random: &mut Random) -> Circuit {
        let inputs = |gate| gates.inputs(gate).iter().map(|input| input.var().positive());
        let mut users = Lists::with_room(var_count, gates.list.iter().flat_map(inputs));
        let missing = gates.list.iter().map(|gate| inputs(gate).len() as u32).collect();
        let (mut definitions, mut is_output) = (vec![None; var_count], vec![false; var_count]);
        for (index, gate) in gates.ids().zip(&gates.list) {
            inputs(gate).for_each(|input| users.push(input, index));
            is_output[gate.output.var().index()] = true;
            if gate.kind != Kind::Xor {
                definitions[gate.output.var().index()] = Some(index);
            }
        }
        let mut goals: Vec<Var> = (0..var_count as u32).map(Var).collect();
        goals.retain(|var| !users.of(var.positive()).is_empty());
        goals.sort_by_key(|var| (is_output[var.index()], definitions[var.index()].is_some()));

        let (values, has_value) = (vec![[0; 4]; var_count], vec![false; var_count]);
        let mut circuit =
            Circuit { gates, definitions, values, has_value, order: Vec::new(), users, missing };
        let (mut path, mut was_entered) = (Vec::new(), vec![false; var_count]);
        for goal in goals {
            path.push(goal);
            while let Some(&var) = path.last() {
                was_entered[var.index()] = true;
                let mut inputs = circuit.inputs(var).iter().map(|input| input.var());
                match inputs.find(|input| !circuit.has_value[input.index()]) {
                    _ if circuit.has_value[var.index()] => _ = path.pop(),
                    Some(input) if !was_entered[input.index()] => path.push(input),
                    _ => circuit.add_input(var, random),
                }
            }
        }
        circuit
    }

    /// Gives `var` random values, and evaluates all gates that waited for no more.
    fn add_input(&mut self, var: Var, random: &mut Random) {
        let mut next = self.order.len();
        self.set(var, None, from_fn(|_| random.next()));
        while let Some(lit) = self.order.get(next).map(|var| var.positive()) {
            next += 1;
            for at in 0..self.users.of(lit).len() {
                let gate = self.users.of(lit)[at];
                self.missing[gate] -= 1;
                if self.missing[gate] == 0 {
                    self.evaluate(gate);
                }
            }
        }
    }

    fn evaluate(&mut self, index: GateId) {
        let gate = &self.gates.list[index];
        if !self.has_value[gate.output.var().index()] {
            let values = from_fn(|word| {
                let value = gate.kind.apply(self.gates.inputs(gate), |lit| self.value(lit, word));
                if gate.output.is_negated() { !value } else { value }
            });
            self.set(gate.output.var(), Some(index), values);
        }
    }

    fn set(&mut self, var: Var, definition: Option<GateId>, values: Patterns) {
        self.definitions[var.index()] = definition;
        self.values[var.index()] = values;
        self.has_value[var.index()] = true;
        self.order.push(var);
    }

    fn value(&self, lit: Lit, word: usize) -> u64 {
        self.values[lit.var().index()][word] ^ u64::from(lit.is_negated()).wrapping_neg()
    }

    /// The literal of `var` that is false in the first pattern, and a hash of its values. There is
    /// no hash if it was false in all.
    pub(in crate::sat) fn behaviour(&self, var: Var) -> (Lit, Option<u64>) {
        let lit = var.positive().negate_if(self.values[var.index()][0] & 1 == 1);
        let values: Patterns = from_fn(|word| self.value(lit, word));
        (lit, (values != [0; 4]).then(|| values.iter().fold(0, |hash, word| mix(hash ^ word))))
    }

    /// The inputs of the gate that defines `var`.
    pub(in crate::sat) fn inputs(&self, var: Var) -> &[Lit] {
        self.definitions[var.index()].map_or(&[], |gate| self.gates.inputs(&self.gates.list[gate]))
    }
}

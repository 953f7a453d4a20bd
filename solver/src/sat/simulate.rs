//! Random simulation of the gates, which suggests the equivalences and constants worth proving.
//!
//! Gates may form cycles, and a parity constraint defines each of its variables. So a variable takes
//! the first gate whose inputs have values, and where none has, some variable is made a free input.

use super::gates::{Gates, Kind};
use super::lists::Lists;
use super::random::{Random, mix};
use super::{Lit, Var};
use std::array::from_fn;

type Patterns = [u64; 4];

pub(super) struct Circuit {
    gates: Gates,
    /// By variable: the gate that was chosen for it.
    definitions: Vec<Option<u32>>,
    values: Vec<Patterns>,
    /// Inputs before the outputs of their gates.
    pub(super) order: Vec<Var>,
}

impl Circuit {
    pub(super) fn simulate(gates: Gates, var_count: usize, random: &mut Random) -> Circuit {
        let inputs = |gate| gates.inputs(gate).iter().map(|input| input.var().positive());
        let mut users = Lists::with_room(var_count, gates.list.iter().flat_map(inputs));
        let mut missing = Vec::with_capacity(gates.list.len());
        // Free inputs are taken first from the variables with no gate, last from those with an AND.
        let mut ranks = vec![0; var_count];
        for (index, gate) in (0u32..).zip(&gates.list) {
            inputs(gate).for_each(|input| users.push(input, index));
            missing.push(inputs(gate).len() as u32);
            let rank = &mut ranks[gate.output.var().index()];
            *rank = (*rank).max(if gate.kind == Kind::Xor { 1 } else { 2 });
        }
        let mut sources: Vec<Var> = (0..var_count as u32).map(Var).collect();
        sources.retain(|var| !users.of(var.positive()).is_empty());
        sources.sort_by_key(|var| ranks[var.index()]);

        let (definitions, values) = (vec![None; var_count], vec![[0; 4]; var_count]);
        let mut circuit = Circuit { gates, definitions, values, order: Vec::new() };
        let (mut has_value, mut next) = (vec![false; var_count], 0);
        for source in sources {
            if std::mem::replace(&mut has_value[source.index()], true) {
                continue;
            }
            circuit.values[source.index()] = from_fn(|_| random.next());
            circuit.order.push(source);
            while let Some(var) = circuit.order.get(next) {
                next += 1;
                for &gate in users.of(var.positive()) {
                    missing[gate as usize] -= 1;
                    let output = circuit.gates.list[gate as usize].output.var();
                    if missing[gate as usize] == 0
                        && !std::mem::replace(&mut has_value[output.index()], true)
                    {
                        circuit.evaluate(gate);
                    }
                }
            }
        }
        circuit
    }

    fn evaluate(&mut self, index: u32) {
        let gate = &self.gates.list[index as usize];
        let (var, inputs) = (gate.output.var(), self.gates.inputs(gate));
        self.values[var.index()] = from_fn(|word| {
            let value = gate.kind.apply(inputs, |lit| self.value(lit, word));
            if gate.output.is_negated() { !value } else { value }
        });
        self.definitions[var.index()] = Some(index);
        self.order.push(var);
    }

    fn value(&self, lit: Lit, word: usize) -> u64 {
        self.values[lit.var().index()][word] ^ u64::from(lit.is_negated()).wrapping_neg()
    }

    /// The literal of `var` that is false in the first pattern, and a hash of its values. There is
    /// no hash if it was false in all.
    pub(super) fn behaviour(&self, var: Var) -> (Lit, Option<u64>) {
        let lit = var.positive().negate_if(self.values[var.index()][0] & 1 == 1);
        let values: Patterns = from_fn(|word| self.value(lit, word));
        (lit, (values != [0; 4]).then(|| values.iter().fold(0, |hash, word| mix(hash ^ word))))
    }

    /// The inputs of the gate that defines `var`.
    pub(super) fn inputs(&self, var: Var) -> &[Lit] {
        self.definitions[var.index()]
            .map_or(&[], |gate| self.gates.inputs(&self.gates.list[gate as usize]))
    }
}

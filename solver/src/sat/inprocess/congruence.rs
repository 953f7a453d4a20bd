//! Congruence closure over gates: two gates that compute one function of equivalent inputs have
//! equivalent outputs. It finds the shared structure of miters and unrolled circuits with no search.
//!
//! Small gates are compared by truth table, which also shows when one collapses to a literal or a
//! constant. Invariant: each edge of the union-find is two binary clauses of the formula, and paths
//! are never compressed, so the premises of a merge can be read off. Substitution does the rest.

use super::gates::{GateId, Gates};
use super::split::Splitter;
use super::table;
use crate::base::index::index;
use crate::base::limit::Limit;
use crate::base::random::mix;
use crate::proof::Proof;
use crate::sat::store::arena::ClauseRef;
use crate::sat::{Lit, Sat, Var};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

index! {
    /// An entry in a list of the gates that use a class.
    UseId
}

const END: UseId = UseId::new(u32::MAX as usize);

#[derive(Clone, Copy)]
struct Node {
    /// What the variable's positive literal equals, and the two clauses that say so.
    parent: Option<(Lit, [ClauseRef; 2])>,
    /// The members of the class plus their uses. The lighter class goes under the heavier.
    weight: u32,
    /// The ends of the class's list in `uses`.
    first_use: UseId,
    last_use: UseId,
}

/// What a gate computes from the roots of its inputs.
#[derive(Default)]
struct Function {
    vars: Vec<Var>,
    /// The inputs of an AND that is too wide for a table.
    conjuncts: Vec<Lit>,
    /// Its first row is false.
    table: u64,
}

struct Closure {
    gates: Gates,
    nodes: Vec<Node>,
    /// A gate, and the next entry of the same list.
    uses: Vec<(GateId, UseId)>,
    queue: VecDeque<GateId>,
    is_queued: Vec<bool>,
    splitter: Splitter,
}

impl Closure {
    fn new(gates: Gates, var_count: usize) -> Closure {
        let node = Node { parent: None, weight: 1, first_use: END, last_use: END };
        let (mut nodes, mut uses) = (vec![node; var_count], Vec::new());
        for (index, gate) in gates.ids().zip(&gates.list) {
            for input in gates.inputs(gate) {
                let node = &mut nodes[input.var().index()];
                let entry = UseId::new(uses.len());
                uses.push((index, std::mem::replace(&mut node.first_use, entry)));
                node.last_use = node.last_use.min(entry);
                node.weight += 1;
            }
        }
        let queue = gates.ids().collect();
        let is_queued = vec![true; gates.list.len()];
        Closure { gates, nodes, uses, queue, is_queued, splitter: Splitter::new(var_count) }
    }

    fn root(&self, mut lit: Lit) -> Lit {
        while let Some((parent, _)) = self.nodes[lit.var().index()].parent {
            lit = parent.negate_if(lit.is_negated());
        }
        lit
    }

    /// Fills in `function`, and returns the root literal that equals it.
    fn evaluate(&self, index: GateId, function: &mut Function) -> Lit {
        let gate = &self.gates.list[index];
        let (output, inputs) = (self.root(gate.output), self.gates.inputs(gate));
        let Function { vars, conjuncts, table } = function;
        conjuncts.clear();
        conjuncts.extend(inputs.iter().map(|&input| self.root(input)));
        vars.clear();
        vars.extend(conjuncts.iter().map(|lit| lit.var()));
        vars.sort_unstable();
        vars.dedup();
        if vars.len() > table::MAX_VARS {
            conjuncts.sort_unstable();
            conjuncts.dedup();
            *table = 0;
            return output;
        }
        loop {
            // An input that turned out not to matter counts as false.
            let column =
                |lit: Lit| table::of(lit, vars).unwrap_or(if lit.is_negated() { !0 } else { 0 });
            *table = gate.kind.apply(conjuncts, column);
            match (0..vars.len()).find(|&at| !table::depends_on(*table, at)) {
                Some(at) => _ = vars.remove(at),
                None => break,
            }
        }
        conjuncts.clear();
        let negate = *table & 1 == 1;
        *table = if negate { !*table } else { *table };
        output.negate_if(negate)
    }

    fn link(&mut self, child: Lit, parent: Lit, clauses: [ClauseRef; 2]) {
        debug_assert!(self.root(child) == child && self.root(parent) == parent);
        let node = &mut self.nodes[child.var().index()];
        node.parent = Some((parent.negate_if(child.is_negated()), clauses));
        let Node { weight, first_use, last_use, .. } = *node;
        let mut entry = first_use;
        while let Some(&(gate, next)) = self.uses.get(entry.index()) {
            if !std::mem::replace(&mut self.is_queued[gate], true) {
                self.queue.push_back(gate);
            }
            entry = next;
        }
        let node = &mut self.nodes[parent.var().index()];
        node.weight += weight;
        if first_use != END {
            self.uses[last_use].1 = std::mem::replace(&mut node.first_use, first_use);
            node.last_use = if node.last_use == END { last_use } else { node.last_use };
        }
    }

    /// Makes the clauses of `gates`, and the edges above their literals, the splitter's premises.
    fn gather_premises(&mut self, gates: &[GateId], proof: &Proof) {
        self.splitter.premises.clear();
        for gate in gates.iter().filter(|_| proof.is_enabled()).map(|&at| &self.gates.list[at]) {
            self.splitter.premises.extend(self.gates.clauses(gate));
            for mut lit in self.gates.inputs(gate).iter().copied().chain([gate.output]) {
                while let Some((parent, clauses)) = self.nodes[lit.var().index()].parent {
                    self.splitter.premises.extend(clauses);
                    lit = parent;
                }
            }
        }
    }
}

impl Function {
    fn hash(&self) -> u64 {
        let words = self.vars.iter().map(|var| var.0).chain(self.conjuncts.iter().map(|lit| lit.0));
        words.fold(mix(self.table), |hash, word| mix(hash ^ u64::from(word)))
    }

    fn equals(&self, other: &Function) -> bool {
        (self.table, &self.vars, &self.conjuncts) == (other.table, &other.vars, &other.conjuncts)
    }
}

impl Sat {
    /// Returns how many equivalences and units it found.
    pub(in crate::sat) fn merge_congruent_gates(
        &mut self,
        proof: &mut Proof,
        limit: &Limit,
    ) -> usize {
        if self.contradiction.is_some() {
            return 0;
        }
        let before = self.stats.congruent;
        let mut closure = Closure::new(self.extract_gates(), self.var_count());
        // By the hash of a function: a gate that computed it when it was last looked at.
        let mut known =
            FxHashMap::with_capacity_and_hasher(closure.queue.len(), Default::default());
        let (mut function, mut other_function) = (Function::default(), Function::default());
        while let Some(gate) = closure
            .queue
            .pop_front()
            .filter(|_| self.contradiction.is_none() && limit.spend(1).is_ok())
        {
            closure.is_queued[gate] = false;
            let output = closure.evaluate(gate, &mut function);
            match function.vars[..] {
                [] if self.assignment.is_false(output) => {}
                [] => {
                    closure.gather_premises(&[gate], proof);
                    self.fix_output(!output, &mut closure, proof);
                }
                [input] => self.merge([output, input.positive()], &[gate], &mut closure, proof),
                _ => {
                    let other = *known.entry(function.hash()).or_insert(gate);
                    if other != gate {
                        let other_output = closure.evaluate(other, &mut other_function);
                        if function.equals(&other_function) {
                            self.merge([output, other_output], &[gate, other], &mut closure, proof);
                        }
                    }
                }
            }
        }
        self.clean_to_fixpoint(self.stats.congruent > before, proof);
        (self.stats.congruent - before) as usize
    }

    fn fix_output(&mut self, lit: Lit, closure: &mut Closure, proof: &mut Proof) {
        self.stats.congruent += 1;
        let derived = closure.splitter.prove(&[lit], &self.arena, proof);
        self.add_unit(lit, derived, proof);
    }

    /// Joins the classes of two roots that `gates` show to be equal.
    fn merge(
        &mut self,
        mut roots: [Lit; 2],
        gates: &[GateId],
        closure: &mut Closure,
        proof: &mut Proof,
    ) {
        if roots[0] == roots[1] {
            return;
        }
        closure.gather_premises(gates, proof);
        if roots[0] == !roots[1] {
            return roots.into_iter().for_each(|lit| self.fix_output(lit, closure, proof));
        }
        self.stats.congruent += 1;
        roots.sort_by_key(|lit| closure.nodes[lit.var().index()].weight);
        let [child, parent] = roots;
        let clauses = [[child, !parent], [!child, parent]].map(|lits| {
            let derived = closure.splitter.prove(&lits, &self.arena, proof);
            self.add_unwatched(&lits, derived)
        });
        closure.link(child, parent, clauses);
    }
}

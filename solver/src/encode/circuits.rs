//! The clauses of circuits, and the place of words among the theories.
//!
//! Only the gates that some clause depends on get variables. An equation between wide inputs is left to
//! congruence closure for as long as one side has no bits, since such a word can take any value. So is
//! one between payloads.

use super::{Clausifier, Premise};
use crate::proof::{Context, Rule, TheoryName};
use crate::sat::{Options, Var};
use crate::term::{Gate, Op, Term, Terms};
use crate::theory::bitvectors::blast::{Image, is_input, is_small_read};

/// From this width on, a sort has more values than there can be terms.
const ROOMY_WIDTH: u32 = 32;

impl Clausifier {
    pub(super) fn register_word_equation(&mut self, cx: &mut Context, equation: Term) {
        let sides: [Term; 2] = cx.terms.operands(equation);
        let has_payload = sides.into_iter().any(|side| self.payloads.contains(cx.terms, side));
        let is_shared = |side: Term| {
            cx.terms.is_application(side) || self.theories.equality.node(side).is_some()
        };
        let is_plain = |side: Term| is_shared(side) || cx.terms.args(side).is_empty();
        if has_payload || sides.into_iter().any(is_shared) && sides.into_iter().all(is_plain) {
            self.give_to_equality(cx, equation);
            self.place_word_equation(cx, equation);
        } else {
            self.hand_over(equation);
        }
    }

    /// Hands an equation to the circuits if both sides have bits, and else lets it wait for one.
    fn place_word_equation(&mut self, cx: &Context, equation: Term) {
        let is_free = |&side: &Term| self.is_free_word(cx, side);
        match cx.terms.operands::<2>(equation).into_iter().find(is_free) {
            Some(side) => self.waiting.entry(side).or_default().push(equation),
            None => self.hand_over(equation),
        }
    }

    fn is_free_word(&mut self, cx: &Context, word: Term) -> bool {
        let is_roomy = cx.terms.width(word) >= ROOMY_WIDTH
            && is_input(cx.terms, word)
            && !is_small_read(cx.terms, word);
        (is_roomy || self.payloads.contains(cx.terms, word))
            && self.blaster.bits(cx.terms, word).is_none()
    }

    /// Gives bits to the words of each sort that has more classes than values. Returns whether any had none.
    pub(super) fn crowd_words(&mut self, cx: &mut Context) -> bool {
        let (graph, mut classes) = (&self.theories.equality, [0u64; ROOMY_WIDTH as usize]);
        let width = |node| cx.terms.width(graph.term(node));
        let narrow = || graph.nodes().filter(|&node| (1..ROOMY_WIDTH).contains(&width(node)));
        narrow()
            .filter(|&node| graph.root(node) == node)
            .for_each(|root| classes[width(root) as usize] += 1);
        let crowded = narrow()
            .filter(|&node| classes[width(node) as usize] > 1 << width(node))
            .map(|it| graph.term(it));
        let free =
            Vec::from_iter(crowded.filter(|&word| self.blaster.bits(cx.terms, word).is_none()));
        free.iter().for_each(|&word| _ = self.blast(cx, word));
        !free.is_empty()
    }

    /// Gives bits to a node of the equality graph, unless it can do without.
    pub(super) fn tie_word(&mut self, cx: &mut Context, word: Term) {
        if self.is_free_word(cx, word) {
            self.reach(word);
        } else {
            self.blast(cx, word);
        }
    }

    /// Has the variables from `first` on decided oldest term first, which is from the inputs of a circuit
    /// to its outputs. Decisions in that order propagate through it and cause no conflict inside it.
    pub(super) fn order_gates(&mut self, first: usize) {
        if self.blaster.is_empty() {
            return;
        }
        let mut vars: Vec<Var> = (first as u32..self.var_terms.len() as u32).map(Var).collect();
        vars.sort_by_key(|var| self.var_terms[var.index()]);
        self.sat.rank(&vars);
    }

    fn blast(&mut self, cx: &mut Context, term: Term) -> Image {
        if self.blaster.is_empty() {
            self.sat.set_options(Options::for_circuits());
        }
        let known = self.blaster.inputs.len();
        let image = self.blaster.blast(cx, term);
        while let Some(condition) = self.blaster.conditions.pop() {
            self.require_both(cx, condition);
        }
        for position in known..self.blaster.inputs.len() {
            let input = self.blaster.inputs[position];
            self.reach(input);
            for equation in self.waiting.remove(&input).unwrap_or_default() {
                self.place_word_equation(cx, equation);
            }
        }
        image
    }

    /// Lets a literal over words imply the output of its circuit.
    pub(super) fn define_by_circuit(&mut self, cx: &mut Context, literal: Term) {
        if self.blaster.is_own_bit(cx.terms, literal.positive()) {
            return;
        }
        let is_tied = &mut self.statuses[literal].is_tied[usize::from(literal.is_negated())];
        if !std::mem::replace(is_tied, true) {
            let image = self.blast(cx, literal.positive());
            self.links.push((literal, image));
        }
    }

    /// Makes the links that wait, after the gates behind them. Those get their variables and clauses from
    /// the inputs on, so that propagation walks through memory in order. Returns whether any link waited.
    pub(super) fn encode_circuits(&mut self, cx: &mut Context) -> bool {
        let links = std::mem::take(&mut self.links);
        let (mut cone, mut stack) =
            (Vec::new(), Vec::from_iter(links.iter().map(|link| link.1.result)));
        while let Some(term) = stack.pop() {
            if !std::mem::replace(&mut self.statuses[term].is_in_cone, true) {
                match (cx.terms.op(term), cx.terms.args(term)) {
                    (Op::Gate(Gate::All), inputs @ [_, _, _, ..]) => {
                        inputs.iter().for_each(|input| {
                            stack.extend(as_comparison(cx.terms, *input).unwrap_or([*input; 2]));
                        })
                    }
                    (Op::Gate(_), inputs) => {
                        cone.push(term.positive());
                        stack.extend(inputs);
                    }
                    _ => {}
                }
            }
        }
        cone.sort_unstable();
        for gate in cone {
            let Op::Gate(kind) = cx.terms.op(gate) else { unreachable!("a cone holds gates") };
            let was_needed = std::mem::replace(&mut self.statuses[gate].is_needed, [true; 2]);
            for negated in
                [false, true].into_iter().filter(|&negated| !was_needed[usize::from(negated)])
            {
                self.define_gate(cx, gate.negate_if(negated), kind);
            }
        }
        links.iter().for_each(|&(literal, image)| self.link(cx, literal, image));
        !links.is_empty()
    }

    /// `image` is that of the literal's atom.
    fn link(&mut self, cx: &mut Context, literal: Term, image: Image) {
        let output = image.result.negate_if(literal.is_negated());
        let clause = match output {
            _ if output == literal => return,
            Term::TRUE => &[literal][..],
            Term::FALSE => &[!literal],
            _ => &[!literal, output],
        };
        let mut id = cx.step(clause, image.id.as_slice(), Rule::Congruence(&[]));
        if literal.is_negated() && self.statuses[literal].in_equality {
            id = cx.conclude(
                clause,
                &[id],
                Rule::Exchange(TheoryName::BitVectors, TheoryName::Equality),
            );
        }
        let mut lits = vec![self.literal(cx, clause[0])];
        lits.extend(clause.get(1).map(|&output| self.require(cx, output)));
        self.sat.add_clause(&lits, id, crate::sat::Retention::Permanent);
    }

    /// Only a conjunction of many, such as an equation, is defined one sign at a time.
    pub(super) fn define_gate(&mut self, cx: &mut Context, literal: Term, gate: Gate) {
        let negated = literal.is_negated();
        let signed = |input: Term| input.negate_if(negated);
        let is_wide = cx.terms.args(literal).len() > 2 && gate == Gate::All;
        if !is_wide {
            self.require(cx, !literal);
        }
        match (gate, cx.terms.args(literal)) {
            (Gate::All, &[a, b]) if negated => self.imply(cx, literal, [[!a, !b]]),
            (Gate::All, inputs) if negated => {
                let clause: Vec<Term> = inputs.iter().map(|&input| !input).collect();
                self.emit(cx, literal, Premise::Definition, &clause, Rule::Gate(literal, None));
            }
            (Gate::All, inputs) => {
                for position in 0..inputs.len() {
                    self.imply_input(cx, literal, position, is_wide);
                }
            }
            (Gate::Parity, &[a, b]) => self.imply(cx, literal, [[a, signed(b)], [!a, signed(!b)]]),
            (Gate::Parity, &[a, b, c]) => {
                let c = signed(c);
                self.imply(cx, literal, [[a, b, c], [a, !b, !c], [!a, b, !c], [!a, !b, c]]);
            }
            (Gate::Majority, &[a, b, c]) => {
                self.imply(cx, literal, [[a, b], [a, c], [b, c]].map(|pair| pair.map(signed)));
            }
            (Gate::Mux, &[c, a, b]) => {
                // The last clause follows from the others, but lets equal branches decide the gate.
                let [a, b] = [a, b].map(signed);
                self.imply(cx, literal, [[!c, a], [c, b], [a, b]]);
            }
            _ => unreachable!("a gate has the inputs of its kind"),
        }
    }

    fn imply<const N: usize, const M: usize>(
        &mut self,
        cx: &mut Context,
        literal: Term,
        clauses: [[Term; N]; M],
    ) {
        for clause in clauses {
            self.emit(cx, literal, Premise::Definition, &clause, Rule::Gate(literal, None));
        }
    }

    /// An equation that is only ever true needs no variables for its bits' agreements.
    fn imply_input(&mut self, cx: &mut Context, all: Term, position: usize, is_wide: bool) {
        let input = cx.terms.args(all)[position];
        let rule = Rule::Gate(input, None);
        let is_spared =
            is_wide && self.statuses[input].var.is_none() && !self.statuses[all].is_needed[1];
        match as_comparison(cx.terms, input).filter(|_| is_spared) {
            Some([a, b]) => {
                let b = b.negate_if(input.is_negated());
                self.emit(cx, all, Premise::Definition, &[a, b], rule);
                self.emit(cx, all, Premise::Definition, &[!a, !b], rule);
            }
            None => self.emit(cx, all, Premise::Definition, &[input], rule),
        }
    }
}

/// The inputs of a gate that says whether two bits differ.
fn as_comparison(terms: &Terms, gate: Term) -> Option<[Term; 2]> {
    terms.args(gate).try_into().ok().filter(|_| terms.op(gate) == Op::Gate(Gate::Parity))
}

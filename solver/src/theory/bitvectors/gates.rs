//! The clauses of circuits. Only the gates that some clause depends on get variables.

use super::blast::Image;
use crate::encode::Encoder;
use crate::proof::{Context, Rule, TheoryName};
use crate::sat::Retention;
use crate::term::{Gate, Op, Term, TermMap, Terms};

/// What the clauses of one gate count toward the limits.
const GATE_WORK: usize = 4;

/// Literals over words that are to imply the outputs of their circuits.
#[derive(Default)]
pub(super) struct Links {
    waiting: Vec<(Term, Image)>,
    /// For a gate: whether all that it depends on has clauses.
    is_in_cone: TermMap<bool>,
}

impl Links {
    /// `image` is that of the literal's atom.
    pub(super) fn add(&mut self, literal: Term, image: Image) {
        self.waiting.push((literal, image));
    }

    /// Makes the links that wait, after the gates behind them. Those get their variables and clauses from
    /// the inputs on, so that propagation walks through memory in order. Returns whether any link waited.
    pub(super) fn encode(&mut self, cx: &mut Context, encoder: &mut Encoder) -> bool {
        let links = std::mem::take(&mut self.waiting);
        for gate in
            self.new_cone(cx, &links).into_iter().take_while(|_| cx.limit.spend(GATE_WORK).is_ok())
        {
            let Op::Gate(kind) = cx.terms.op(gate) else { unreachable!("a cone holds gates") };
            // Defining one sign requires the other, so both are taken on first.
            let is_new = [gate, !gate].map(|literal| encoder.undertake(literal));
            for (literal, is_new) in [gate, !gate].into_iter().zip(is_new) {
                if is_new {
                    define(cx, encoder, literal, kind);
                }
            }
        }
        links.iter().for_each(|&(literal, image)| link(cx, encoder, literal, image));
        !links.is_empty()
    }

    /// The short gates that the outputs depend on and that were in no cone before, oldest first.
    fn new_cone(&mut self, cx: &Context, links: &[(Term, Image)]) -> Vec<Term> {
        let mut cone = Vec::new();
        let mut stack: Vec<Term> = links.iter().map(|(_, image)| image.result).collect();
        while let Some(term) = stack.pop() {
            if std::mem::replace(&mut self.is_in_cone[term], true) {
                continue;
            } else if cx.limit.spend(1).is_err() {
                return Vec::new();
            }
            match (cx.terms.op(term), cx.terms.args(term)) {
                (Op::Gate(Gate::All), inputs @ [_, _, _, ..]) => {
                    stack.extend(
                        inputs.iter().flat_map(|&input| {
                            as_comparison(cx.terms, input).unwrap_or([input; 2])
                        }),
                    );
                }
                (Op::Gate(_), inputs) => {
                    cone.push(term.positive());
                    stack.extend(inputs);
                }
                _ => {}
            }
        }
        cone.sort_unstable();
        cone
    }
}

fn link(cx: &mut Context, encoder: &mut Encoder, literal: Term, image: Image) {
    let output = image.result.negate_if(literal.is_negated());
    let clause = match output {
        _ if output == literal => return,
        Term::TRUE => &[literal][..],
        Term::FALSE => &[!literal],
        _ => &[!literal, output],
    };
    let mut derived = cx.step(clause, image.equation.as_slice(), Rule::Congruence(&[]));
    if literal.is_negated() && encoder.is_in_graph(literal) {
        derived = cx.conclude(
            clause,
            &[derived],
            Rule::Exchange(TheoryName::BitVectors, TheoryName::Equality),
        );
    }
    let mut lits = vec![encoder.literal(cx, clause[0])];
    lits.extend(clause.get(1).map(|&output| encoder.require(cx, output)));
    encoder.sat.add_clause(&lits, derived, Retention::Permanent);
}

/// Only a conjunction of many, such as an equation, is defined one sign at a time.
pub(super) fn define(cx: &mut Context, encoder: &mut Encoder, literal: Term, gate: Gate) {
    let negated = literal.is_negated();
    let signed = |input: Term| input.negate_if(negated);
    let is_wide = cx.terms.args(literal).len() > 2 && gate == Gate::All;
    if !is_wide {
        encoder.require(cx, !literal);
    }
    match (gate, cx.terms.args(literal)) {
        (Gate::All, &[a, b]) if negated => imply_each(cx, encoder, literal, [[!a, !b]]),
        (Gate::All, inputs) if negated => {
            let clause: Vec<Term> = inputs.iter().map(|&input| !input).collect();
            encoder.imply(cx, literal, &clause, Rule::Gate(literal, None));
        }
        (Gate::All, inputs) => {
            for position in 0..inputs.len() {
                imply_input(cx, encoder, literal, position, is_wide);
            }
        }
        (Gate::Parity, &[a, b]) => {
            imply_each(cx, encoder, literal, [[a, signed(b)], [!a, signed(!b)]])
        }
        (Gate::Parity, &[a, b, c]) => {
            let c = signed(c);
            imply_each(cx, encoder, literal, [[a, b, c], [a, !b, !c], [!a, b, !c], [!a, !b, c]]);
        }
        (Gate::Majority, &[a, b, c]) => {
            imply_each(cx, encoder, literal, [[a, b], [a, c], [b, c]].map(|pair| pair.map(signed)));
        }
        (Gate::Mux, &[c, a, b]) => {
            // The last clause follows from the others, but lets equal branches decide the gate.
            let [a, b] = [a, b].map(signed);
            imply_each(cx, encoder, literal, [[!c, a], [c, b], [a, b]]);
        }
        _ => unreachable!("a gate has the inputs of its kind"),
    }
}

fn imply_each<const N: usize, const M: usize>(
    cx: &mut Context,
    encoder: &mut Encoder,
    literal: Term,
    clauses: [[Term; N]; M],
) {
    for clause in clauses {
        encoder.imply(cx, literal, &clause, Rule::Gate(literal, None));
    }
}

/// An equation that is only ever true needs no variables for its bits' agreements.
fn imply_input(cx: &mut Context, encoder: &mut Encoder, all: Term, position: usize, is_wide: bool) {
    let input = cx.terms.args(all)[position];
    let rule = Rule::Gate(input, None);
    let is_spared =
        is_wide && encoder.existing_literal(input).is_none() && !encoder.is_needed(!all);
    match as_comparison(cx.terms, input).filter(|_| is_spared) {
        Some([a, b]) => {
            let b = b.negate_if(input.is_negated());
            encoder.imply(cx, all, &[a, b], rule);
            encoder.imply(cx, all, &[!a, !b], rule);
        }
        None => encoder.imply(cx, all, &[input], rule),
    }
}

/// The inputs of a gate that says whether two bits differ.
fn as_comparison(terms: &Terms, gate: Term) -> Option<[Term; 2]> {
    terms.args(gate).try_into().ok().filter(|_| terms.op(gate) == Op::Gate(Gate::Parity))
}

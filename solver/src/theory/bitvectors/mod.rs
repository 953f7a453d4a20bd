//! Bit-vectors, by circuits: the SAT core does the search, so this theory hears nothing of the trail.
//!
//! An equation between wide inputs is left to congruence closure for as long as one side has no bits, since
//! such a word can take any value. So is one between [`opaque`] words, or between [`pieces`].

mod abstraction;
mod blast;
mod gates;
mod laws;
mod local;
mod opaque;
mod pieces;
mod rewrite;
mod tuning;
mod values;

#[cfg(test)]
mod tests;

pub(crate) use local::LocalSearch;

use super::{Theory, Value};
use crate::base::limit::Stopped;
use crate::base::number::Rational;
use crate::egraph::{Egraph, NodeId};
use crate::encode::{Encoder, Task};
use crate::proof::{Context, Fact};
use crate::sat::{Options, Var};
use crate::term::{Op, ROOMY_WIDTH, Sort, Term, Terms};
use abstraction::{Abstraction, Reading};
use blast::{Blaster, is_input, is_small_read};
use gates::Links;
use opaque::Opaque;
use pieces::Pieces;
use rustc_hash::FxHashMap;
use values::WordReader;

#[derive(Default)]
pub(crate) struct BitVectors {
    blaster: Blaster,
    abstraction: Abstraction,
    opaque: Opaque,
    pieces: Pieces,
    links: Links,
    /// For a word that has no bits, the equations that the circuits will want with it.
    waiting: FxHashMap<Term, Vec<Term>>,
    /// The variables from here on are new to the order of decisions.
    ordered_vars: usize,
    /// After a final check that passed, by node: the number that its bits spell, if it has any.
    values: Vec<Option<Rational>>,
}

impl BitVectors {
    fn take_equation(&mut self, cx: &mut Context, encoder: &mut Encoder, equation: Term) {
        match self.pieces.cuts(cx, equation) {
            None => {}
            Some(cuts) if cuts.len() == 2 => return encoder.give_to_graph(cx, equation),
            Some(cuts) => {
                let lemmas = self.pieces.split(cx, equation, &cuts);
                return lemmas.into_iter().for_each(|lemma| encoder.add_lemma(cx, lemma));
            }
        }
        let sides: [Term; 2] = cx.terms.operands(equation);
        let is_opaque = sides.into_iter().any(|side| self.opaque.contains(cx.terms, side));
        let is_shared =
            |side: Term| cx.terms.is_application(side) || encoder.graph.node(side).is_some();
        let is_plain = |side: Term| is_shared(side) || cx.terms.args(side).is_empty();
        let is_wide_input = sides.map(|side| {
            cx.terms.width(side) >= tuning::NARROWEST_IN_GRAPH && is_input(cx.terms, side)
        });
        if is_wide_input == [true; 2] {
            encoder.give_to_graph(cx, equation);
        } else if is_opaque
            || is_wide_input.contains(&true)
            || sides.into_iter().any(is_shared) && sides.into_iter().all(is_plain)
        {
            encoder.give_to_graph(cx, equation);
            self.place_equation(cx.terms, encoder, equation);
        } else {
            encoder.give_to_theory(equation);
        }
    }

    /// Gives an equation to the circuits if both sides have bits, and else lets it wait for one.
    fn place_equation(&mut self, terms: &Terms, encoder: &mut Encoder, equation: Term) {
        match terms.operands::<2>(equation).into_iter().find(|&side| self.is_free(terms, side)) {
            Some(side) => self.waiting.entry(side).or_default().push(equation),
            None => encoder.give_to_theory(equation),
        }
    }

    /// Whether the word has no bits, and can do without.
    fn is_free(&mut self, terms: &Terms, word: Term) -> bool {
        let is_roomy = terms.width(word) >= ROOMY_WIDTH
            && is_input(terms, word)
            && !is_small_read(terms, word)
            && terms.as_bits_of(word).is_none();
        (is_roomy || self.opaque.contains(terms, word)) && self.blaster.bits(terms, word).is_none()
    }

    /// Lets a literal over words imply the output of its circuit.
    fn define(&mut self, cx: &mut Context, encoder: &mut Encoder, literal: Term) {
        if !self.blaster.is_own_bit(cx.terms, literal.positive())
            && encoder.tie(literal)
            && self.blast(cx, encoder, literal.positive()).is_ok()
        {
            self.links.add(literal, self.blaster.image(literal.positive()));
        }
    }

    fn blast(
        &mut self,
        cx: &mut Context,
        encoder: &mut Encoder,
        term: Term,
    ) -> Result<(), Stopped> {
        if self.blaster.is_empty() && !encoder.sat.is_guided() {
            encoder.sat.set_options(Options::for_circuits());
        }
        let known = self.blaster.inputs.len();
        self.blaster.blast(cx, term)?;
        while let Some(condition) = self.blaster.conditions.pop() {
            encoder.require_both(cx, condition);
        }
        for product in std::mem::take(&mut self.blaster.products) {
            self.abstraction.note_product(cx, &self.blaster, &mut encoder.agenda, product);
        }
        for position in known..self.blaster.inputs.len() {
            let input = self.blaster.inputs[position];
            encoder.reach(input);
            for equation in self.waiting.remove(&input).unwrap_or_default() {
                self.place_equation(cx.terms, encoder, equation);
            }
        }
        Ok(())
    }

    /// Gives bits to the words of each sort that has more classes than values. Returns whether any had none.
    fn blast_crowded(&mut self, cx: &mut Context, encoder: &mut Encoder) -> bool {
        let graph = &encoder.graph;
        let width = |node| cx.terms.width(graph.term(node));
        let narrow = || graph.nodes().filter(|&node| (1..ROOMY_WIDTH).contains(&width(node)));
        let mut classes = [0u64; ROOMY_WIDTH as usize];
        for root in narrow().filter(|&node| graph.root(node) == node) {
            classes[width(root) as usize] += 1;
        }
        let crowded = narrow()
            .filter(|&node| classes[width(node) as usize] > 1 << width(node))
            .map(|it| graph.term(it));
        let free =
            Vec::from_iter(crowded.filter(|&word| self.blaster.bits(cx.terms, word).is_none()));
        _ = free.iter().try_for_each(|&word| self.blast(cx, encoder, word));
        !free.is_empty()
    }
}

impl Theory for BitVectors {
    type Rules = rewrite::WordRules;

    fn interprets(terms: &Terms, sort: Sort) -> bool {
        terms.sorts.width(sort) > 0
    }

    #[inline]
    fn preview(&mut self, terms: &Terms, term: Term) {
        if terms.sorts.has_words() {
            self.opaque.add(terms, term);
            self.pieces.add(terms, term);
        }
    }

    fn note_fact(&mut self, cx: &mut Context, fact: &Fact) {
        self.blaster.note_fact(cx, fact);
    }

    fn take(&mut self, cx: &mut Context, encoder: &mut Encoder, task: Task) -> bool {
        let is_equation =
            |atom: Term| cx.terms.op(atom) == Op::Equal && cx.terms.is_word(cx.terms.args(atom)[0]);
        match task {
            Task::Atom(atom) if is_equation(atom) => self.take_equation(cx, encoder, atom),
            Task::Literal(literal) => match cx.terms.op(literal) {
                Op::Gate(gate) => gates::define(cx, encoder, literal, gate),
                Op::BitVector(_) => self.define(cx, encoder, literal),
                _ if is_equation(literal) && encoder.is_interpreted(literal) => {
                    self.define(cx, encoder, literal)
                }
                _ => return false,
            },
            Task::Node(node) => {
                let word = encoder.graph.term(node);
                if !cx.terms.is_word(word)
                    || cx.terms.is_value(word)
                    || self.is_free(cx.terms, word)
                {
                    return false;
                }
                _ = self.blast(cx, encoder, word);
            }
            _ => return false,
        }
        true
    }

    fn catch_up(&mut self, cx: &mut Context, encoder: &mut Encoder) -> bool {
        self.links.encode(cx, encoder)
    }

    /// Has the new variables decided oldest term first, which is from the inputs of a circuit to its outputs.
    /// Decisions in that order propagate through it and cause no conflict inside it.
    fn prepare(&mut self, _: &mut Context, encoder: &mut Encoder) -> bool {
        let first = std::mem::replace(&mut self.ordered_vars, encoder.var_terms().len());
        if !self.blaster.is_empty() {
            let mut vars = Vec::from_iter((first as u32..self.ordered_vars as u32).map(Var));
            vars.sort_by_key(|var| encoder.var_terms()[var.index()]);
            encoder.sat.rank(&vars);
        }
        true
    }

    /// Refines the postponed words that the assignment gets wrong.
    fn final_check(&mut self, cx: &mut Context, encoder: &mut Encoder) -> bool {
        if cx.terms.sorts.has_words() && self.blast_crowded(cx, encoder) {
            return false;
        } else if self.blaster.is_empty() {
            return true;
        }
        encoder.sat.extend_model();
        let mut reader = WordReader::new(encoder, &self.blaster);
        let read = |&word: &Term| {
            let Op::BitVector(op) = cx.terms.op(word) else { unreachable!("only operators wait") };
            let operands = cx.terms.operands(word).map(|arg| reader.numeral(cx.terms, arg));
            Reading { word, op, operands, value: reader.numeral(cx.terms, word) }
        };
        let readings = Vec::from_iter(self.blaster.postponed.iter().map(read));
        let mut needy = Vec::new();
        if self.abstraction.refine(cx, &self.blaster, &mut encoder.agenda, &readings, &mut needy) {
            let mut reader = WordReader::new(encoder, &self.blaster);
            let value = |node| reader.value(cx.terms, encoder.graph.term(node)).map(Into::into);
            self.values = encoder.graph.nodes().map(value).collect();
            return true;
        }
        for word in needy {
            for (bit, image) in self.blaster.complete(cx, word).unwrap_or_default() {
                [bit, !bit].into_iter().for_each(|literal| self.links.add(literal, image));
            }
        }
        false
    }

    fn value(&self, _: &Terms, _: &Egraph, node: NodeId) -> Option<Value> {
        self.values.get(node.index())?.clone().map(Value::Number)
    }

    fn constants(&self, terms: &mut Terms, encoder: &Encoder, values: &mut Vec<(Term, Term)>) {
        let mut reader = WordReader::new(encoder, &self.blaster);
        for &input in &self.blaster.inputs {
            if terms.is_constant(input) || terms.is_bits_of_constant(input) {
                let numeral = reader.numeral(terms, input);
                values.push(terms.assignment(input, numeral));
            }
        }
    }

    fn statistics(&self, counts: &mut Vec<(&'static str, u64)>) {
        counts.push(("word-lemmas", self.abstraction.lemmas));
        counts.push(("late-circuits", self.abstraction.circuits));
    }
}

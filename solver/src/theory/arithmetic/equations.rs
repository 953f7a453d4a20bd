//! Which terms and equations arithmetic takes on; this is where mixed terms are purified.
//!
//! Arithmetic sees an equation as two bounds. An equation between two plain terms is kept from it for
//! as long as neither side is one of its unknowns: programs often use numbers as mere names, and
//! congruence closure deals with those much faster. So is one with a function's value that arithmetic has
//! no other use for; should the two theories then disagree, their combination shares the equation.

use super::Arithmetic;
use crate::base::number::Int;
use crate::egraph::NodeId;
use crate::encode::Encoder;
use crate::proof::{Context, Rule, TheoryName};
use crate::sat::Retention;
use crate::term::{Constraint, LinearForm, Sort, Term, Terms};
use rustc_hash::FxHashMap;

/// The equations between plain terms.
#[derive(Default)]
pub(super) struct Placement {
    /// Those that the equality graph may yet get.
    unplaced: Vec<Term>,
    /// Those that only arithmetic has, for as long as no function involves numbers.
    arithmetic_only: Vec<Term>,
    has_functions: bool,
    /// For a term that is no unknown, the equations that arithmetic will want with it.
    waiting: FxHashMap<Term, Vec<Term>>,
}

impl Arithmetic {
    pub(super) fn take_comparison(&mut self, cx: &mut Context, encoder: &mut Encoder, atom: Term) {
        let constraint =
            Constraint::of(cx.terms, atom).expect("a normal comparison has an unknown");
        self.add_unknowns(cx.terms, encoder, &constraint);
        self.atoms.add_atom(atom, constraint, encoder.frozen_literal(cx, atom).var());
    }

    pub(super) fn take_equation(&mut self, terms: &Terms, encoder: &mut Encoder, equation: Term) {
        let sides: [Term; 2] = terms.operands(equation);
        if sides.iter().any(|&side| terms.is_linear_operation(side)) {
            return encoder.give_to_theory(equation);
        }
        self.placement.unplaced.push(equation);
        let is_unwatched_application =
            |&side: &Term| terms.is_application(side) && !self.has_unknown(side);
        if let Some(application) = sides.into_iter().rfind(is_unwatched_application) {
            return self.placement.waiting.entry(application).or_default().push(equation);
        }
        if sides.iter().any(|&side| self.has_unknown(side)) {
            return encoder.give_to_theory(equation);
        }
        for side in sides.into_iter().filter(|&side| terms.as_numeral(side).is_none()) {
            self.placement.waiting.entry(side).or_default().push(equation);
            encoder.reach(side);
        }
    }

    /// Returns whether the node is a sum, whose value arithmetic gives it.
    pub(super) fn take_node(&mut self, terms: &Terms, encoder: &mut Encoder, node: NodeId) -> bool {
        let (graph, term) = (&encoder.graph, encoder.graph.term(node));
        let is_number = |&node: &NodeId| terms.sort(graph.term(node)).is_arithmetic();
        let args = graph.args(node);
        self.placement.has_functions |=
            !args.is_empty() && args.iter().chain([&node]).any(is_number);
        let is_sum = terms.is_linear_operation(term);
        if is_sum {
            let form = LinearForm::of(terms, term);
            form.monomials
                .iter()
                .for_each(|&(unknown, _)| self.add_unknown(terms, encoder, unknown));
            self.forms.insert(term, form);
        }
        is_sum
    }

    /// A product of unknowns is held against its factors, so they all need values.
    pub(super) fn take_product(&mut self, terms: &Terms, encoder: &mut Encoder, product: Term) {
        let is_unknown = |&&it: &&Term| !terms.is_linear_operation(it) && !terms.is_value(it);
        for &unknown in terms.args(product).iter().chain([&product]).filter(is_unknown) {
            self.add_unknown(terms, encoder, unknown);
        }
    }

    /// The equality graph must see the equations between numbers if it holds some of them apart by itself.
    pub(super) fn take_distinct(&mut self, encoder: &Encoder, literal: Term) {
        let last = encoder.graph.distincts().last().map(|distinct| distinct.lit);
        self.placement.has_functions |= last == encoder.existing_literal(literal);
    }

    /// Gives the equality graph the plain equations that it needs. Returns whether any were open.
    pub(super) fn place_equations(&mut self, cx: &mut Context, encoder: &mut Encoder) -> bool {
        let Placement { unplaced, arithmetic_only, has_functions, .. } = &mut self.placement;
        if *has_functions {
            unplaced.append(arithmetic_only);
        }
        let had_any = !unplaced.is_empty();
        for equation in unplaced.drain(..).take_while(|_| cx.limit.spend(1).is_ok()) {
            if encoder.is_interpreted(equation) && !*has_functions {
                arithmetic_only.push(equation);
            } else {
                encoder.give_to_graph(cx, equation);
            }
        }
        had_any
    }

    pub(super) fn has_unknown(&self, term: Term) -> bool {
        self.atoms.unknown(term).is_some()
    }

    fn add_unknowns(&mut self, terms: &Terms, encoder: &mut Encoder, constraint: &Constraint) {
        for &(unknown, _) in &constraint.monomials {
            self.add_unknown(terms, encoder, unknown);
        }
    }

    fn add_unknown(&mut self, terms: &Terms, encoder: &mut Encoder, term: Term) {
        if !self.has_unknown(term) {
            self.atoms.add_unknown(term, terms.sort(term) == Sort::INT);
            self.domains.hear_of_unknown(term);
            encoder.reach(term);
            for equation in self.placement.waiting.remove(&term).unwrap_or_default() {
                encoder.give_to_theory(equation);
            }
        }
    }

    /// An equation holds exactly when both of its bounds do. One that is only ever denied waits for a model
    /// that satisfies it.
    pub(super) fn define_by_bounds(
        &mut self,
        cx: &mut Context,
        encoder: &mut Encoder,
        literal: Term,
    ) {
        let equation = literal.positive();
        if literal == equation && encoder.is_needed(!equation) {
            encoder.redefine(!equation);
        } else if !encoder.is_needed(equation)
            && let Ok(constraint) = Constraint::of(cx.terms, equation)
        {
            self.add_unknowns(cx.terms, encoder, &constraint);
            self.forms.insert(equation, LinearForm::of(cx.terms, equation));
            return self.deferred.push((equation, encoder.frozen_literal(cx, equation)));
        }
        if !encoder.tie(literal) {
            return;
        }
        let constraint = match Constraint::of(cx.terms, equation) {
            Ok(constraint) => constraint,
            Err(truth) => {
                let identity = cx.equation([equation, truth.into()], &[], Rule::Identity);
                let unit = [equation.negate_if(!truth)];
                let derived = cx.conclude(&unit, &[identity], Rule::Congruence(&[]));
                return encoder.add_valid(cx, &unit, derived);
            }
        };
        let [at_most, at_least] = constraint.halves(cx.terms);
        if literal == equation {
            let sign = if constraint.flipped { -1 } else { 1 };
            for (half, weight) in [(at_most, sign), (at_least, -sign)] {
                encoder.imply(cx, literal, &[half], Rule::Farkas(&[Int::Small(weight), Int::ONE]));
            }
            return;
        }
        let clause = [
            encoder.literal(cx, equation),
            encoder.require(cx, !at_most),
            encoder.require(cx, !at_least),
        ];
        let mut derived = cx.proof.lemma(&clause, &[], Rule::Trichotomy);
        if encoder.is_in_graph(equation) {
            let exchange = Rule::Exchange(TheoryName::Arithmetic, TheoryName::Equality);
            derived = cx.proof.lemma(&clause, &[derived.id()], exchange);
        }
        encoder.sat.add_clause(&clause, derived, Retention::Permanent);
    }
}

//! Hands atoms and their terms to the theories; this is where mixed terms are purified.
//!
//! Arithmetic sees an equation as two bounds. An equation between two plain terms is kept from it for
//! as long as neither side is one of its unknowns: programs often use numbers as mere names, and
//! congruence closure deals with those much faster. So is one with a function's value that arithmetic has
//! no other use for; should the two theories then disagree, their combination shares the equation.

use super::{Clausifier, Premise};
use crate::base::number::Int;
use crate::proof::{Context, Rule, TheoryName};
use crate::sat::{Lit, Retention, Var};
use crate::term::{Constraint, LinearForm, Op, Sort, Term};

impl Clausifier {
    pub(super) fn register_atom(&mut self, cx: &mut Context, atom: Term, var: Var) {
        match cx.terms.op(atom) {
            Op::LessEqual => {
                let constraint =
                    Constraint::of(cx.terms, atom).expect("a normal comparison has an unknown");
                constraint.monomials.iter().for_each(|&(unknown, _)| self.add_unknown(cx, unknown));
                self.sat.freeze(var);
                self.theories.arithmetic.add_atom(atom, constraint, var);
            }
            Op::Equal => self.register_equation(cx, atom),
            _ if cx.terms.is_application(atom) => self.reach(atom),
            _ => {}
        }
    }

    /// Adds the branch and the cuts of the agenda. They do not make any literal needed.
    pub(super) fn add_trials(&mut self, cx: &mut Context) {
        for (clause, id) in std::mem::take(&mut self.agenda.cuts) {
            let lits: Vec<Lit> = clause.iter().map(|&term| self.literal(cx, term)).collect();
            self.theories.arithmetic.put_on_trial(lits[lits.len() - 1]);
            self.sat.add_clause(&lits, id, Retention::Learned);
        }
        if let Some(branch) = self.agenda.branch.take() {
            let lit = self.literal(cx, branch);
            self.theories.arithmetic.put_on_trial(lit);
            self.sat.set_phase(lit);
            self.sat.prioritize(lit.var());
        }
    }

    fn register_equation(&mut self, cx: &mut Context, equation: Term) {
        let sides: [Term; 2] = cx.terms.operands(equation);
        match cx.terms.sort(sides[0]) {
            Sort::BOOL => {}
            _ if cx.terms.is_word(sides[0]) => self.register_word_equation(cx, equation),
            sort if !sort.is_arithmetic() => self.give_to_equality(cx, equation),
            _ if sides.iter().any(|&side| cx.terms.is_linear_operation(side)) => {
                self.hand_over(equation)
            }
            _ => {
                self.unplaced.push(equation);
                let is_unwatched_application = |&side: &Term| {
                    cx.terms.is_application(side)
                        && !cx.terms.args(side).is_empty()
                        && !self.theories.arithmetic.has_unknown(side)
                };
                if let Some(application) = sides.into_iter().rfind(is_unwatched_application) {
                    return self.waiting.entry(application).or_default().push(equation);
                }
                if sides.iter().any(|&side| self.theories.arithmetic.has_unknown(side)) {
                    return self.hand_over(equation);
                }
                for side in sides.into_iter().filter(|&side| cx.terms.as_numeral(side).is_none()) {
                    self.waiting.entry(side).or_default().push(equation);
                    self.reach(side);
                }
            }
        }
    }

    /// Gives congruence closure the plain equations that need it. Returns whether there were any.
    pub(super) fn place_equations(&mut self, cx: &mut Context) -> bool {
        if self.has_arithmetic_functions {
            self.unplaced.append(&mut self.arithmetic_only);
        }
        let unplaced = std::mem::take(&mut self.unplaced);
        for &equation in &unplaced {
            if self.statuses[equation].is_interpreted && !self.has_arithmetic_functions {
                self.arithmetic_only.push(equation);
            } else {
                self.give_to_equality(cx, equation);
            }
        }
        !unplaced.is_empty()
    }

    /// Makes an equation between shared terms an atom of every theory of its sort.
    pub(super) fn share_equation(&mut self, cx: &mut Context, equation: Term) {
        self.literal(cx, equation);
        self.give_to_equality(cx, equation);
        let side = cx.terms.args(equation)[0];
        if cx.terms.sort(side).is_arithmetic() || cx.terms.is_word(side) {
            self.hand_over(equation);
        }
    }

    pub(super) fn give_to_equality(&mut self, cx: &mut Context, equation: Term) {
        if std::mem::replace(&mut self.statuses[equation].in_equality, true) {
            return;
        }
        let sides =
            cx.terms.operands(equation).map(|side| self.theories.equality.add_term(cx, side));
        let lit = self.literal(cx, equation);
        self.sat.freeze(lit.var());
        self.theories.equality.add_equation(sides, lit, self.statuses[equation].is_interpreted);
    }

    /// Gives an equation to arithmetic or to the circuits.
    pub(super) fn hand_over(&mut self, equation: Term) {
        let status = &mut self.statuses[equation];
        if std::mem::replace(&mut status.is_interpreted, true) {
            return;
        }
        for negated in [false, true] {
            let literal = equation.negate_if(negated);
            if status.is_needed[usize::from(negated)] {
                self.undefined.push(literal);
            }
        }
        status.var.into_iter().for_each(|var| self.theories.equality.share(var.positive()));
    }

    fn add_unknown(&mut self, cx: &Context, term: Term) {
        if !self.theories.arithmetic.has_unknown(term) {
            self.theories.arithmetic.add_unknown(cx.terms, term);
            self.reach(term);
            for equation in self.waiting.remove(&term).unwrap_or_default() {
                self.hand_over(equation);
            }
        }
    }

    /// Queues a term that a theory treats as an unknown, in case it has a meaning of its own.
    pub(super) fn reach(&mut self, term: Term) {
        if !std::mem::replace(&mut self.statuses[term].is_explored, true) {
            self.unexplored.push(term);
        }
    }

    /// Ties a new node of the equality graph to the SAT core or to arithmetic. Returns false if none is new.
    pub(super) fn tie_next_node(&mut self, cx: &mut Context) -> bool {
        let (graph, node) = (&self.theories.equality, self.tied_nodes);
        if !graph.nodes().contains(&node) {
            return false;
        }
        self.tied_nodes += 1;
        let term = graph.term(node);
        let is_arithmetic = |&node: &u32| cx.terms.sort(graph.term(node)).is_arithmetic();
        let args = graph.args(node);
        self.has_arithmetic_functions |=
            !args.is_empty() && args.iter().chain([&node]).any(is_arithmetic);
        if cx.terms.is_value(term) {
            return true;
        }
        if cx.terms.sort(term) == Sort::BOOL {
            let lit = self.require_both(cx, term);
            self.sat.freeze(lit.var());
            self.theories.equality.mirror(node, lit);
        } else if cx.terms.is_word(term) {
            self.tie_word(cx, term);
        } else if cx.terms.is_linear_operation(term) {
            LinearForm::of(cx.terms, term)
                .monomials
                .iter()
                .for_each(|&(unknown, _)| self.add_unknown(cx, unknown));
        } else {
            self.reach(term);
        }
        true
    }

    /// An arithmetic equation holds exactly when both of its bounds do. One that is only ever denied
    /// waits for a model that satisfies it.
    pub(super) fn define_by_bounds(&mut self, cx: &mut Context, literal: Term) {
        let equation = literal.positive();
        let status = self.statuses[equation];
        if literal == equation && status.is_needed[1] {
            self.undefined.push(!equation);
        } else if !status.is_needed[0]
            && let Ok(constraint) = Constraint::of(cx.terms, equation)
        {
            constraint.monomials.iter().for_each(|&(unknown, _)| self.add_unknown(cx, unknown));
            let lit = self.literal(cx, equation);
            self.sat.freeze(lit.var());
            return self.theories.arithmetic.defer(equation, lit);
        }
        if std::mem::replace(
            &mut self.statuses[equation].is_tied[usize::from(literal.is_negated())],
            true,
        ) {
            return;
        }
        let constraint = match Constraint::of(cx.terms, equation) {
            Ok(constraint) => constraint,
            Err(truth) => {
                let identity = cx.equation([equation, truth.into()], &[], Rule::Identity);
                let unit = equation.negate_if(!truth);
                let id = cx.conclude(&[unit], &[identity], Rule::Congruence(&[]));
                return self.add_lemma(cx, &[unit], id);
            }
        };
        let [at_most, at_least] = constraint.halves(cx.terms);
        if literal == equation {
            let sign = if constraint.flipped { -1 } else { 1 };
            for (half, weight) in [(at_most, sign), (at_least, -sign)] {
                self.emit(
                    cx,
                    literal,
                    Premise::Definition,
                    &[half],
                    Rule::Farkas(&[Int::Small(weight), Int::ONE]),
                );
            }
            return;
        }
        let clause =
            [self.literal(cx, equation), self.require(cx, !at_most), self.require(cx, !at_least)];
        let mut id = cx.proof.lemma(&clause, &[], Rule::Trichotomy);
        if self.statuses[equation].in_equality {
            let exchange = Rule::Exchange(TheoryName::Arithmetic, TheoryName::Equality);
            let trichotomy = id;
            id = cx.proof.lemma(&clause, &[trichotomy], exchange);
            cx.proof.free(trichotomy);
        }
        self.sat.add_clause(&clause, id, Retention::Permanent);
    }
}

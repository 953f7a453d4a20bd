//! Linear arithmetic over the rationals and the integers.
//!
//! The atoms choose the procedure: while all are differences with word-sized constants, a graph
//! decides them; otherwise the simplex does. A change of procedure happens at the root of the search,
//! and the new one reads the trail from its start.

mod atoms;
mod axioms;
mod delta;
mod difference;
mod disequalities;
mod domains;
mod equations;
mod integer;
mod rewrite;
mod side;
mod simplex;
mod tuning;

#[cfg(test)]
mod tests;

use super::{Theory, Value};
use crate::base::limit::Limit;
use crate::base::number::Rational;
use crate::egraph::{Egraph, NodeId};
use crate::encode::{Agenda, Encoder, Task};
use crate::proof::{Context, Derived, Fact};
use crate::sat::{Assignment, Lit, Retention, Var};
use crate::term::{LinearForm, Op, Sort, Term, Terms};
use atoms::{Atoms, Definition, Role};
use difference::Difference;
use equations::Placement;
use integer::{Integers, Outcome};
use rustc_hash::FxHashMap;
use simplex::Simplex;

#[derive(Default)]
enum Procedure {
    #[default]
    None,
    Difference(Box<Difference>),
    Simplex(Box<Simplex>),
}

#[derive(Default)]
pub(crate) struct Arithmetic {
    atoms: Atoms,
    placement: Placement,
    domains: domains::Domains,
    procedure: Procedure,
    /// The literals of the trail before this position are asserted.
    head: usize,
    /// After a final check that passed, the value of each variable.
    model: Vec<Rational>,
    /// Whether the model is the simplex's own solution.
    is_movable: bool,
    /// Equations that are not tied to their bounds when they are false, each with its literal.
    deferred: Vec<(Term, Lit)>,
    /// The linear forms of those equations and of the sums that are nodes, which each final check evaluates.
    forms: FxHashMap<Term, LinearForm>,
    integers: Integers,
    reorderings: u32,
    /// Those of the simplexes that were given up.
    past_pivots: u64,
    /// The branches and cuts of the last final check, until their atoms are taken in.
    trials: Vec<Lit>,
    /// A conflict that the final check found, for the next propagation to report.
    conflict: Option<(Vec<Lit>, Derived)>,
}

impl Arithmetic {
    /// The atom has just been given a variable.
    fn take_atom(&mut self, cx: &mut Context, encoder: &mut Encoder, atom: Term) {
        match cx.terms.op(atom) {
            Op::LessEqual => self.take_comparison(cx, encoder, atom),
            Op::Equal => self.take_equation(cx.terms, encoder, atom),
            _ => {}
        }
    }

    /// The clauses have the atom with this sign, so a model must respect it.
    fn take_literal(&mut self, cx: &mut Context, encoder: &mut Encoder, literal: Term) {
        match cx.terms.op(literal) {
            Op::LessEqual => self.atoms.promote(encoder.literal(cx, literal), Role::Needed),
            Op::Distinct => self.take_distinct(encoder, literal),
            Op::Equal if encoder.is_interpreted(literal) => {
                self.define_by_bounds(cx, encoder, literal)
            }
            _ => {}
        }
    }

    /// No order of decisions suits all problems, so a long search changes between two. In one the atoms come first:
    /// each takes the sign that the values satisfy, and the Boolean structure follows. The other is the core's first.
    fn reorder(&mut self, encoder: &mut Encoder) {
        self.reorderings += 1;
        if encoder.sat.is_guided() {
            return;
        }
        let mut vars = Vec::from_iter((0..encoder.var_terms().len() as u32).rev().map(Var));
        if self.reorderings % 2 == 1 {
            let is_gate = |var: &Var| self.atoms.bound_of(var.positive()).is_none();
            vars.sort_by_key(|var| (is_gate(var), encoder.var_terms()[var.index()]));
        }
        encoder.sat.rank(&vars);
    }

    fn pivots(&self) -> u64 {
        self.past_pivots
            + if let Procedure::Simplex(simplex) = &self.procedure { simplex.pivots } else { 0 }
    }

    fn read_model(&mut self) {
        if let Procedure::Simplex(simplex) = &mut self.procedure {
            self.model = simplex.model(&self.atoms);
        }
    }

    /// A branch or a cut makes no literal needed, so a model need not respect it.
    fn add_trials(&mut self, cx: &mut Context, encoder: &mut Encoder, outcome: Outcome) {
        match outcome {
            Outcome::Cuts(cuts) => {
                for (clause, derived) in cuts {
                    let lits = Vec::from_iter(clause.iter().map(|&term| encoder.literal(cx, term)));
                    self.trials.extend(lits.last());
                    encoder.sat.add_clause(&lits, derived, Retention::Learned);
                }
            }
            Outcome::Branch(literal) => {
                let lit = encoder.literal(cx, literal);
                self.trials.push(lit);
                encoder.sat.set_phase(lit);
                encoder.sat.prioritize(lit.var());
            }
            Outcome::Conflict(clause, derived) => self.conflict = Some((clause, derived)),
            Outcome::Whole | Outcome::Model(_) => unreachable!("a model needs no trial"),
        }
    }
}

fn compares_numbers(terms: &Terms, atom: Term) -> bool {
    matches!(terms.op(atom), Op::LessEqual | Op::Equal | Op::Distinct)
        && terms.sort(terms.args(atom)[0]).is_arithmetic()
}

impl Theory for Arithmetic {
    type Rules = rewrite::ArithmeticRules;

    fn interprets(_: &Terms, sort: Sort) -> bool {
        sort.is_arithmetic()
    }

    fn note_fact(&mut self, cx: &mut Context, fact: &Fact) {
        self.domains.note(cx, fact, |term| self.atoms.unknown(term).is_some());
    }

    fn take(&mut self, cx: &mut Context, encoder: &mut Encoder, task: Task) -> bool {
        match task {
            Task::Node(node) => self.take_node(cx.terms, encoder, node),
            Task::Term(term) => {
                // The encoder still has to give the term its node or its cases.
                self.take_term(cx, encoder, term);
                false
            }
            Task::Atom(atom) if compares_numbers(cx.terms, atom) => {
                self.take_atom(cx, encoder, atom);
                true
            }
            Task::Literal(literal) if compares_numbers(cx.terms, literal) => {
                self.take_literal(cx, encoder, literal);
                true
            }
            Task::Atom(_) | Task::Literal(_) => false,
        }
    }

    fn catch_up(&mut self, cx: &mut Context, encoder: &mut Encoder) -> bool {
        for lit in self.trials.drain(..) {
            [lit, !lit].into_iter().for_each(|lit| self.atoms.promote(lit, Role::OnTrial));
        }
        self.domains.encode(cx, encoder) || self.place_equations(cx, encoder)
    }

    fn prepare(&mut self, cx: &mut Context, encoder: &mut Encoder) -> bool {
        self.atoms.order(cx.proof, |clause, derived| {
            encoder.sat.add_clause(&clause, derived, Retention::Permanent)
        });
        let revived = std::mem::take(&mut self.atoms.revived);
        if self.wants_pause(cx.limit) {
            self.reorder(encoder);
            // Each order comes in turn with the values that there are, and with a new simplex, in which all are zero.
            if self.reorderings % 4 >= 2 {
                return false;
            }
        }
        match &mut self.procedure {
            Procedure::None => self.atoms.variables.is_empty(),
            Procedure::Difference(graph) => graph.extend(&self.atoms),
            Procedure::Simplex(simplex) => {
                simplex.extend(&self.atoms, cx.limit);
                revived.iter().for_each(|&var| simplex.wake(var));
                let read = &encoder.sat.assignment().trail()[..self.head];
                if let Some(start) = self.atoms.first_bound_of(&revived, read) {
                    simplex.replay(&self.atoms, start, std::mem::replace(&mut self.head, start));
                }
                true
            }
        }
    }

    fn start_over(&mut self, limit: &Limit) {
        (self.head, self.past_pivots) = (0, self.pivots());
        self.procedure = match Difference::new(&self.atoms) {
            Some(graph) => Procedure::Difference(Box::new(graph)),
            None => Procedure::Simplex(Box::new(Simplex::new(&self.atoms, limit))),
        };
    }

    fn has_atoms(&self) -> bool {
        !self.atoms.bounds.is_empty()
    }

    /// The procedures tag their changes with trail positions, and need no levels.
    fn backtrack(&mut self, _level: u32, trail_len: usize) {
        self.head = self.head.min(trail_len);
        self.conflict = None;
        match &mut self.procedure {
            Procedure::None => {}
            Procedure::Difference(graph) => graph.backtrack(trail_len),
            Procedure::Simplex(simplex) => simplex.backtrack(&self.atoms, trail_len),
        }
    }

    #[inline]
    fn propagate(&mut self, assignment: &mut Assignment, limit: &Limit) -> bool {
        match &mut self.procedure {
            Procedure::None => true,
            Procedure::Difference(graph) => {
                graph.propagate(&self.atoms, &mut self.head, assignment, limit)
            }
            Procedure::Simplex(simplex) => {
                self.conflict.is_none()
                    && simplex.propagate(&self.atoms, &mut self.head, assignment, limit)
            }
        }
    }

    fn explain_conflict(&mut self, cx: &mut Context, clause: &mut Vec<Lit>) -> Derived {
        if let Some((lits, derived)) = self.conflict.take() {
            clause.extend(lits);
            return derived;
        }
        match &mut self.procedure {
            Procedure::None => unreachable!("without atoms there is no conflict"),
            Procedure::Difference(graph) => graph.explain_conflict(clause, cx.proof),
            Procedure::Simplex(simplex) => simplex.explain_conflict(&self.atoms, clause, cx.proof),
        }
    }

    fn explain(
        &mut self,
        cx: &mut Context,
        lit: Lit,
        token: u32,
        clause: &mut Vec<Lit>,
    ) -> Derived {
        match &mut self.procedure {
            Procedure::None => unreachable!("without atoms nothing is implied"),
            Procedure::Difference(graph) => {
                graph.explain(&self.atoms, lit, token, clause, cx.proof)
            }
            Procedure::Simplex(simplex) => simplex.explain(&self.atoms, token, clause, cx.proof),
        }
    }

    fn wants_pause(&self, limit: &Limit) -> bool {
        matches!(self.procedure, Procedure::Simplex(_))
            && limit.work() >> self.reorderings >= tuning::FIRST_REORDERING
    }

    /// The sign that the present solution satisfies, which costs nothing to assert.
    #[inline]
    fn phase(&self, var: Var) -> Option<bool> {
        let bound = self.atoms.bound_of(var.positive())?;
        match &self.procedure {
            Procedure::None => None,
            Procedure::Difference(graph) => graph.satisfies(bound),
            Procedure::Simplex(simplex) => simplex.satisfies(&self.atoms, bound),
        }
    }

    fn final_check(&mut self, cx: &mut Context, encoder: &mut Encoder) -> bool {
        let outcome = match &mut self.procedure {
            Procedure::None => return true,
            Procedure::Difference(graph) => Outcome::Model(graph.model()),
            Procedure::Simplex(simplex) => {
                self.integers.check(cx, &mut self.atoms, simplex, &mut encoder.admission)
            }
        };
        self.is_movable = matches!(outcome, Outcome::Whole);
        match outcome {
            Outcome::Whole => self.read_model(),
            Outcome::Model(model) => self.model = model,
            trials => {
                self.add_trials(cx, encoder, trials);
                return false;
            }
        }
        debug_assert!(self.atoms.is_valuation(&self.model));
        true
    }

    fn value(&self, terms: &Terms, graph: &Egraph, node: NodeId) -> Option<Value> {
        let number = match graph.term(node) {
            sum if terms.is_linear_operation(sum) => self.evaluate(self.forms.get(&sum)?)?,
            unknown => self.model[self.atoms.unknown(unknown)?].clone(),
        };
        Some(Value::Number(number))
    }

    fn check_disequalities(&self, assignment: &Assignment, agenda: &mut Agenda) {
        self.split_deferred(assignment, agenda);
    }

    fn separate(&mut self, terms: &Terms, agenda: &Agenda) -> bool {
        self.move_apart(terms, agenda.interface.iter().chain(&agenda.splits))
    }

    fn constants(&self, terms: &mut Terms, _: &Encoder, values: &mut Vec<(Term, Term)>) {
        for (variable, value) in self.atoms.variables.iter().zip(&self.model) {
            if let Definition::Unknown(term) = variable.definition
                && terms.is_constant(term)
            {
                values.push((term, terms.numeral(value.clone(), terms.sort(term))));
            }
        }
    }

    fn statistics(&self, counts: &mut Vec<(&'static str, u64)>) {
        counts.push(("pivots", self.pivots()));
    }
}

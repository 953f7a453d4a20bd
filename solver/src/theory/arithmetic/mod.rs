//! Linear arithmetic over the rationals and the integers.
//!
//! The atoms choose the procedure: while all are differences with word-sized constants, a graph
//! decides them; otherwise the simplex does. A change of procedure happens at the root of the search,
//! and the new one reads the trail from its start.

mod atoms;
mod delta;
mod difference;
mod disequalities;
mod integer;
mod simplex;

use super::{ARITHMETIC_TOKEN, Agenda};
use crate::base::number::Rational;
use crate::proof::{ClauseId, Context, Proof};
use crate::sat::{Assignment, Lit, Theory, Var};
use crate::term::{Constraint, LinearForm, Sort, Term, Terms};
use atoms::{Atoms, Definition, Role};
use difference::Difference;
use integer::{Integers, Outcome};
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
    procedure: Procedure,
    /// The literals of the trail before this position are asserted.
    head: usize,
    /// After a final check that passed, the value of each variable.
    model: Vec<Rational>,
    /// Whether the model is the simplex's own solution.
    is_movable: bool,
    /// Equations that are not tied to their bounds when they are false, each with its literal.
    deferred: Vec<(Term, Lit)>,
    integers: Integers,
    /// A conflict that the final check found, for the next propagation to report.
    conflict: Option<(Vec<Lit>, ClauseId)>,
}

impl Arithmetic {
    /// Whether `term` is an unknown of this theory.
    pub(crate) fn has_unknown(&self, term: Term) -> bool {
        self.atoms.unknown(term).is_some()
    }

    pub(crate) fn add_unknown(&mut self, terms: &Terms, term: Term) {
        self.atoms.add_unknown(term, terms.sort(term) == Sort::INT);
    }

    /// Adds the inequality of the new variable `var`. Its unknowns were added.
    pub(crate) fn add_atom(&mut self, atom: Term, constraint: Constraint, var: Var) {
        self.atoms.add_atom(atom, constraint, var);
    }

    /// Notes that a model must satisfy the comparison of `lit` whenever `lit` is true.
    pub(crate) fn need(&mut self, lit: Lit) {
        self.atoms.promote(lit, Role::Needed);
    }

    /// Notes that the atom of `lit` is a branch or a cut.
    pub(crate) fn put_on_trial(&mut self, lit: Lit) {
        self.atoms.promote(lit, Role::OnTrial);
        self.atoms.promote(!lit, Role::OnTrial);
    }

    /// Takes in what was added. If this returns false, the search must go back to its root and call
    /// [`Self::choose_procedure`].
    pub(crate) fn absorb(
        &mut self,
        proof: &mut Proof,
        add_clause: impl FnMut([Lit; 2], ClauseId),
    ) -> bool {
        self.atoms.order(proof, add_clause);
        let revived = std::mem::take(&mut self.atoms.revived);
        match &mut self.procedure {
            Procedure::None => self.atoms.variables.is_empty(),
            Procedure::Difference(graph) => graph.extend(&self.atoms),
            Procedure::Simplex(simplex) => {
                simplex.extend(&self.atoms);
                if !revived.is_empty() {
                    revived.into_iter().for_each(|var| simplex.wake(var));
                    simplex.retract(&self.atoms, 0);
                    self.head = 0;
                }
                true
            }
        }
    }

    pub(crate) fn choose_procedure(&mut self) {
        self.head = 0;
        self.procedure = match Difference::new(&self.atoms) {
            Some(graph) => Procedure::Difference(Box::new(graph)),
            None => Procedure::Simplex(Box::new(Simplex::new(&self.atoms))),
        };
    }

    /// Fixes a model of the asserted bounds. Else it returns false, with a conflict or more on `agenda`.
    pub(super) fn final_check(&mut self, cx: &mut Context, agenda: &mut Agenda) -> bool {
        let outcome = match &mut self.procedure {
            Procedure::None => return true,
            Procedure::Difference(graph) => Outcome::Model(graph.model()),
            Procedure::Simplex(simplex) => self.integers.check(cx, &mut self.atoms, simplex),
        };
        self.is_movable = matches!(outcome, Outcome::Whole);
        let has_model = matches!(outcome, Outcome::Whole | Outcome::Model(_));
        match outcome {
            Outcome::Whole => self.read_model(),
            Outcome::Model(model) => self.model = model,
            Outcome::Conflict(clause, id) => self.conflict = Some((clause, id)),
            Outcome::Cuts(cuts) => agenda.cuts = cuts,
            Outcome::Branch(literal) => agenda.branch = Some(literal),
        }
        has_model
    }

    fn read_model(&mut self) {
        if let Procedure::Simplex(simplex) = &mut self.procedure {
            self.model = simplex.model(&self.atoms);
        }
    }

    /// The unknowns with their values in the model.
    pub(crate) fn unknowns(&self) -> impl Iterator<Item = (Term, &Rational)> {
        self.atoms.variables.iter().zip(&self.model).filter_map(|(variable, value)| match variable
            .definition
        {
            Definition::Unknown(term) => Some((term, value)),
            Definition::Sum(_) => None,
        })
    }

    /// The value of a normal term in the model, if this theory gives it one.
    pub(crate) fn value(&self, terms: &Terms, term: Term) -> Option<Rational> {
        let of_unknown = |term: Term| Some(&self.model[self.atoms.unknown(term)? as usize]);
        if !terms.is_linear_operation(term) {
            return terms.as_numeral(term).or_else(|| of_unknown(term)).cloned();
        }
        self.evaluate(&LinearForm::of(terms, term))
    }

    pub(crate) fn pivots(&self) -> u64 {
        match &self.procedure {
            Procedure::Simplex(simplex) => simplex.pivots,
            _ => 0,
        }
    }
}

impl Theory for Arithmetic {
    /// The procedures tag their changes with trail positions, and need no levels.
    fn push_level(&mut self) {}

    fn backtrack(&mut self, _level: u32, trail_len: usize) {
        (self.head, self.conflict) = (self.head.min(trail_len), None);
        match &mut self.procedure {
            Procedure::None => {}
            Procedure::Difference(graph) => graph.backtrack(trail_len),
            Procedure::Simplex(simplex) => simplex.backtrack(&self.atoms, trail_len),
        }
    }

    fn propagate(&mut self, assignment: &mut Assignment) -> bool {
        match &mut self.procedure {
            Procedure::None => true,
            Procedure::Difference(graph) => {
                graph.propagate(&self.atoms, &mut self.head, assignment)
            }
            Procedure::Simplex(simplex) => {
                self.conflict.is_none()
                    && simplex.propagate(&self.atoms, &mut self.head, assignment)
            }
        }
    }

    fn explain_conflict(&mut self, clause: &mut Vec<Lit>, proof: &mut Proof) -> ClauseId {
        if let Some((lits, id)) = self.conflict.take() {
            clause.extend(lits);
            return id;
        }
        match &mut self.procedure {
            Procedure::None => unreachable!("without atoms there is no conflict"),
            Procedure::Difference(graph) => graph.explain_conflict(clause, proof),
            Procedure::Simplex(simplex) => simplex.explain_conflict(clause, proof),
        }
    }

    fn explain(
        &mut self,
        lit: Lit,
        token: u32,
        clause: &mut Vec<Lit>,
        proof: &mut Proof,
    ) -> ClauseId {
        let token = token & !ARITHMETIC_TOKEN;
        match &mut self.procedure {
            Procedure::None => unreachable!("without atoms nothing is implied"),
            Procedure::Difference(graph) => graph.explain(&self.atoms, lit, token, clause, proof),
            Procedure::Simplex(simplex) => simplex.explain(token, clause, proof),
        }
    }

    /// The sign that the present solution satisfies, which costs nothing to assert.
    fn phase(&self, var: Var) -> Option<bool> {
        let bound = self.atoms.bound_of(var.positive())?;
        match &self.procedure {
            Procedure::None => None,
            Procedure::Difference(graph) => graph.satisfies(bound),
            Procedure::Simplex(simplex) => simplex.satisfies(&self.atoms, bound),
        }
    }

    fn wants_pause(&self) -> bool {
        false
    }

    fn is_empty(&self) -> bool {
        self.atoms.bounds.is_empty()
    }
}

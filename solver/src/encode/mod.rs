//! Turns normal formulas into clauses for the SAT core and nodes for the equality graph.
//!
//! A variable stands for a term, so there is nothing fresh to justify. A literal is *defined* once
//! clauses ensure that its term holds whenever it is true; each sign is defined only if it is needed.
//! Definitions are valid, so they outlive every scope.
//!
//! The encoder knows logic and equality, and no theory. Whatever it meets goes on a work list, which takes
//! the place of recursion, and comes off it as a [`Task`] that each theory gets to see.

mod admission;
mod agenda;
mod assert;
mod connectives;
mod equations;
mod narrate;
mod switches;
mod tasks;

pub(crate) use admission::Admission;
pub(crate) use agenda::Agenda;
pub(crate) use tasks::Task;

use crate::base::procedure::Procedure;
use crate::egraph::Egraph;
use crate::proof::{ClauseId, Context, Derived, Lemma, Rule, Trace};
use crate::sat::{Lit, Options, Retention, Sat, Var};
use crate::term::{Occurrences, Term, TermMap};
use tasks::{Arrival, WorkLists};

#[derive(Clone, Copy, Default)]
struct Status {
    var: Option<Var>,
    /// By sign: whether the literal is defined, or is on the list to be.
    is_needed: [bool; 2],
    /// By sign: whether the theory of an atom has tied it to what it means.
    is_tied: [bool; 2],
    /// For an equation: whether the equality graph has it, and whether the theory of its sort does.
    is_in_graph: bool,
    is_interpreted: bool,
    /// For a term of another sort: whether it was a task, or is on the list to be.
    is_reached: bool,
}

/// Why the clauses of a literal hold.
#[derive(Clone, Copy)]
enum Premise {
    /// They include the literal's negation.
    Definition,
    /// The literal is asserted by this clause, in the scope with this selector.
    Asserted(ClauseId, Option<Lit>),
}

pub(crate) struct Encoder {
    pub(crate) sat: Sat,
    pub(crate) graph: Egraph,
    pub(crate) agenda: Agenda,
    pub(crate) admission: Admission,
    /// Whether some atom is a `forall`. Instances then wait for a final check, so no theory may hold that up for long.
    pub(crate) has_quantifiers: bool,
    /// Whether the operators on floats are plain functions for now, since instances may do without their meaning.
    pub(crate) defers_floats: bool,
    statuses: TermMap<Status>,
    /// The term of each variable; `true` for a selector.
    var_terms: Vec<Term>,
    occurrences: Occurrences,
    work: WorkLists,
    purification: narrate::Purification,
    clause: Vec<Term>,
    lits: Vec<Lit>,
}

impl Encoder {
    pub(crate) fn new(procedure: &Procedure, trace: &Trace) -> Self {
        let mut sat = Sat::new(Options::for_theories());
        sat.follow(procedure);
        sat.narrator.trace = trace.clone();
        Encoder {
            sat,
            graph: Egraph::default(),
            agenda: Agenda::default(),
            admission: Admission::default(),
            has_quantifiers: false,
            defers_floats: false,
            statuses: TermMap::default(),
            var_terms: Vec::new(),
            occurrences: Occurrences::default(),
            work: WorkLists::default(),
            purification: narrate::Purification::default(),
            clause: Vec::new(),
            lits: Vec::new(),
        }
    }

    /// The term of each variable, in order.
    pub(crate) fn var_terms(&self) -> &[Term] {
        &self.var_terms
    }

    #[inline]
    pub(crate) fn existing_literal(&self, term: Term) -> Option<Lit> {
        Some(self.statuses[term].var?.positive().negate_if(term.is_negated()))
    }

    /// Whether the last extended assignment makes the literal true.
    pub(crate) fn is_true(&self, literal: Term) -> bool {
        literal == Term::TRUE
            || self.existing_literal(literal).is_some_and(|lit| self.sat.model_value(lit))
    }

    #[inline]
    pub(crate) fn is_needed(&self, literal: Term) -> bool {
        self.statuses[literal].is_needed[sign(literal)]
    }

    /// Notes that the literal is needed. If it was not, this returns true, and the caller defines it.
    #[inline]
    pub(crate) fn undertake(&mut self, literal: Term) -> bool {
        !std::mem::replace(&mut self.statuses[literal].is_needed[sign(literal)], true)
    }

    /// Notes that a theory ties the literal to its meaning. Returns false if that was done before.
    pub(crate) fn tie(&mut self, literal: Term) -> bool {
        !std::mem::replace(&mut self.statuses[literal].is_tied[sign(literal)], true)
    }

    /// A variable that guards the clauses of a scope. The proof reads it as `true`.
    pub(crate) fn new_selector(&mut self, cx: &mut Context) -> Lit {
        let var = self.new_var(cx, Term::TRUE);
        self.sat.freeze(var);
        var.positive()
    }

    /// The literal of `term`. A clause that has it only so says nothing about the term.
    #[inline]
    pub(crate) fn literal(&mut self, cx: &mut Context, term: Term) -> Lit {
        self.existing_literal(term).unwrap_or_else(|| {
            let var = self.new_var(cx, term.positive());
            self.statuses[term].var = Some(var);
            self.has_quantifiers |= cx.terms.is_forall(term);
            self.work.arrive(cx.terms, term.positive());
            var.positive().negate_if(term.is_negated())
        })
    }

    /// The literal of an atom that a theory watches, which inprocessing must therefore leave alone.
    pub(crate) fn frozen_literal(&mut self, cx: &mut Context, term: Term) -> Lit {
        let lit = self.literal(cx, term);
        self.sat.freeze(lit.var());
        lit
    }

    /// The literal of `term`, which will be defined.
    #[inline]
    pub(crate) fn require(&mut self, cx: &mut Context, term: Term) -> Lit {
        let lit = self.literal(cx, term);
        if !self.is_needed(term) {
            self.work.arrivals.push_back(Arrival::Need(term));
        }
        lit
    }

    pub(crate) fn require_both(&mut self, cx: &mut Context, term: Term) -> Lit {
        self.require(cx, !term);
        self.require(cx, term)
    }

    fn new_var(&mut self, cx: &mut Context, term: Term) -> Var {
        let var = self.sat.new_var();
        debug_assert_eq!(var.index(), self.var_terms.len());
        cx.proof.bind(cx.terms, var, term);
        self.var_terms.push(term);
        let narrator = &mut self.sat.narrator;
        narrator.names.extend(narrator.trace.is_on().then(|| narrator.trace.show(cx.terms, term)));
        var
    }

    /// Derives by `rule`, and adds, the clause by which `literal` implies one of `implied`.
    #[inline]
    pub(crate) fn imply(&mut self, cx: &mut Context, literal: Term, implied: &[Term], rule: Rule) {
        self.emit(cx, literal, Premise::Definition, implied, rule);
    }

    fn emit(
        &mut self,
        cx: &mut Context,
        literal: Term,
        premise: Premise,
        implied: &[Term],
        rule: Rule,
    ) {
        let mut lits = std::mem::take(&mut self.lits);
        lits.clear();
        if let Premise::Definition = premise {
            lits.push(!self.literal(cx, literal));
        }
        lits.extend(implied.iter().map(|&term| self.require(cx, term)));
        let derived = match premise {
            Premise::Definition => match rule {
                Rule::Gate(gate, index) => cx.proof.definition(&lits, gate, index),
                _ => cx.proof.lemma(&lits, &[], rule),
            },
            Premise::Asserted(assertion, selector) => {
                cx.proof.introduce(cx.terms, literal);
                let derived = cx.proof.lemma(&lits, &[assertion], rule);
                lits.extend(selector.map(|selector| !selector));
                derived
            }
        };
        self.sat.add_clause(&lits, derived, Retention::Permanent);
        self.lits = lits;
    }

    pub(crate) fn add_lemma(&mut self, cx: &mut Context, Lemma { clause, derived }: Lemma) {
        self.add_valid(cx, &clause, derived);
    }

    /// Adds a valid clause over normal terms.
    pub(crate) fn add_valid(&mut self, cx: &mut Context, clause: &[Term], derived: Derived) {
        let lits = Vec::from_iter(clause.iter().map(|&term| self.require(cx, term)));
        self.sat.add_clause(&lits, derived, Retention::Permanent);
    }

    /// Has the search decide `literal` soon, and true first.
    pub(crate) fn split_on(&mut self, cx: &mut Context, literal: Term) {
        let lit = self.require_both(cx, literal);
        self.sat.set_phase(lit);
        self.sat.prioritize(lit.var());
    }
}

#[inline]
fn sign(literal: Term) -> usize {
    usize::from(literal.is_negated())
}

//! Turns normal formulas into clauses for the SAT core and atoms for the theories.
//!
//! A variable stands for a term, so there is nothing fresh to justify. A literal is *defined* once
//! clauses ensure that its term holds whenever it is true; each sign is defined only if it is needed.
//! Definitions are valid, so they outlive every scope. Work lists take the place of recursion.

mod atoms;
mod axioms;
mod circuits;
mod gates;
mod narrate;
mod payloads;
mod words;

pub(crate) use words::WordReader;

use crate::base::procedure::Procedure;
use crate::egraph::NodeId;
use crate::proof::{ClauseId, Context, Fact, Rule, Trace};
use crate::sat::{Lit, Options, Retention, Sat, Var};
use crate::term::{Occurrences, Op, Term, TermMap};
use crate::theory::bitvectors::blast::{Blaster, Image};
use crate::theory::{Agenda, Theories, arrays};
use payloads::Payloads;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Default)]
struct Status {
    var: Option<Var>,
    /// By sign: whether the literal is defined, or waits in `undefined`.
    is_needed: [bool; 2],
    /// For an equation: whether congruence closure has it, and whether the theory of its sort does.
    in_equality: bool,
    is_interpreted: bool,
    /// By sign: whether the atom is tied to its two bounds, or to its circuit.
    is_tied: [bool; 2],
    /// For a term of another sort: whether the lemmas that give it its meaning are made or queued.
    is_explored: bool,
    /// For a gate of a circuit: whether all that it depends on has clauses.
    is_in_cone: bool,
}

/// Why the clauses of a literal hold.
#[derive(Clone, Copy)]
enum Premise {
    /// They include the literal's negation.
    Definition,
    /// The literal is asserted by this clause, in the scope with this selector.
    Asserted(ClauseId, Option<Lit>),
}

pub(crate) struct Clausifier {
    pub(crate) sat: Sat,
    pub(crate) theories: Theories,
    pub(crate) agenda: Agenda,
    pub(crate) blaster: Blaster,
    statuses: TermMap<Status>,
    /// The term of each variable; `true` for a selector.
    var_terms: Vec<Term>,
    /// The variables from here on are new to the order of decisions.
    ordered_vars: usize,
    occurrences: Occurrences,
    payloads: Payloads,
    purification: narrate::Purification,

    undefined: Vec<Term>,
    unexplored: Vec<Term>,
    /// Literals over words that are to imply the outputs of their circuits.
    links: Vec<(Term, Image)>,
    /// The nodes of the equality graph from here on are not yet tied to the rest.
    tied_nodes: NodeId,
    /// Arithmetic equations between plain terms whose theory is not yet settled.
    unplaced: Vec<Term>,
    /// Such equations that only arithmetic has, for as long as no function involves numbers.
    arithmetic_only: Vec<Term>,
    has_arithmetic_functions: bool,
    /// For a term that the theory of its sort does not know, the equations that it will want with the term.
    waiting: FxHashMap<Term, Vec<Term>>,

    clause: Vec<Term>,
    lits: Vec<Lit>,
}

impl Clausifier {
    pub(crate) fn new(procedure: &Procedure, trace: &Trace) -> Self {
        let (mut sat, mut theories) = (Sat::new(Options::for_theories()), Theories::default());
        sat.follow(procedure);
        (sat.narrator.trace, theories.combination) = (trace.clone(), procedure.combination);
        Clausifier {
            sat,
            theories,
            purification: Default::default(),
            agenda: Agenda::default(),
            blaster: Blaster::default(),
            statuses: TermMap::default(),
            var_terms: Vec::new(),
            ordered_vars: 0,
            occurrences: Occurrences::default(),
            payloads: Payloads::default(),
            undefined: Vec::new(),
            unexplored: Vec::new(),
            links: Vec::new(),
            tied_nodes: 0,
            unplaced: Vec::new(),
            arithmetic_only: Vec::new(),
            has_arithmetic_functions: false,
            waiting: FxHashMap::default(),
            clause: Vec::new(),
            lits: Vec::new(),
        }
    }

    /// The term of each variable, in order.
    pub(crate) fn var_terms(&self) -> &[Term] {
        &self.var_terms
    }

    pub(crate) fn existing_literal(&self, term: Term) -> Option<Lit> {
        Some(self.statuses[term].var?.positive().negate_if(term.is_negated()))
    }

    /// Whether the last extended assignment makes the literal true.
    pub(crate) fn is_true(&self, literal: Term) -> bool {
        literal == Term::TRUE
            || self.existing_literal(literal).is_some_and(|lit| self.sat.model_value(lit))
    }

    /// A variable that guards the clauses of a scope. The proof reads it as `true`.
    pub(crate) fn new_selector(&mut self, cx: &mut Context) -> Lit {
        let var = self.new_var(cx, Term::TRUE);
        self.sat.freeze(var);
        var.positive()
    }

    /// Notes a formula that is about to be asserted, so that sharing among several is seen in time.
    pub(crate) fn announce(&mut self, cx: &Context, formula: Term) {
        match cx.terms.sorts.has_words() {
            true => {
                self.occurrences.add_with(cx.terms, formula, |it| self.payloads.add(cx.terms, it))
            }
            false => self.occurrences.add(cx.terms, formula),
        }
    }

    /// Adds clauses for an announced fact, under `selector` if there is one. Its clause stays the caller's.
    pub(crate) fn assert(&mut self, cx: &mut Context, fact: Fact, selector: Option<Lit>) {
        let mut conjuncts = Vec::new();
        self.assert_conjunct(cx, fact, selector, &mut conjuncts);
        while let Some(conjunct) = conjuncts.pop() {
            self.assert_conjunct(cx, conjunct, selector, &mut conjuncts);
            cx.proof.free(conjunct.id);
        }
    }

    /// A gate that occurs nowhere else needs no variable.
    fn assert_conjunct(
        &mut self,
        cx: &mut Context,
        Fact { formula, id }: Fact,
        selector: Option<Lit>,
        conjuncts: &mut Vec<Fact>,
    ) {
        let premise = Premise::Asserted(id, selector);
        if selector.is_none() {
            self.blaster.note_fact(cx, Fact { formula, id });
        }
        if !self.occurrences.is_single(formula) || !gates::is_gate(cx.terms, formula) {
            self.emit(cx, formula, premise, &[formula], Rule::Resolve);
        } else if cx.terms.op(formula) == Op::And && !formula.is_negated() {
            for position in (0..cx.terms.args(formula).len()).rev() {
                let conjunct = cx.terms.args(formula)[position];
                conjuncts.push(cx.fact(
                    conjunct,
                    &[id],
                    Rule::Gate(formula, Some(position as u32)),
                ));
            }
        } else {
            self.encode_gate(cx, formula, premise);
        }
    }

    /// The literal of `term`, which will be defined by the next [`Self::flush`].
    pub(crate) fn require(&mut self, cx: &mut Context, term: Term) -> Lit {
        let lit = self.literal(cx, term);
        if !std::mem::replace(
            &mut self.statuses[term].is_needed[usize::from(term.is_negated())],
            true,
        ) {
            self.undefined.push(term);
        }
        lit
    }

    fn require_both(&mut self, cx: &mut Context, term: Term) -> Lit {
        self.require(cx, !term);
        self.require(cx, term)
    }

    fn literal(&mut self, cx: &mut Context, term: Term) -> Lit {
        let var = self.statuses[term].var.unwrap_or_else(|| {
            let var = self.new_var(cx, term.positive());
            self.statuses[term].var = Some(var);
            self.register_atom(cx, term.positive(), var);
            var
        });
        var.positive().negate_if(term.is_negated())
    }

    fn new_var(&mut self, cx: &mut Context, term: Term) -> Var {
        let var = self.sat.new_var();
        cx.proof.bind(cx.terms, var, term);
        self.var_terms.push(term);
        let narrator = &mut self.sat.narrator;
        narrator.names.extend(narrator.trace.is_on().then(|| narrator.trace.show(cx.terms, term)));
        var
    }

    /// Derives and adds one clause that `literal` implies.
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
        let id = match premise {
            Premise::Definition => match rule {
                Rule::Gate(gate, index) => cx.proof.definition(&lits, gate, index),
                _ => cx.proof.lemma(&lits, &[], rule),
            },
            Premise::Asserted(assertion, selector) => {
                cx.proof.introduce(cx.terms, literal);
                let id = cx.proof.lemma(&lits, &[assertion], rule);
                lits.extend(selector.map(|selector| !selector));
                id
            }
        };
        self.sat.add_clause(&lits, id, Retention::Permanent);
        self.lits = lits;
    }

    /// Adds a valid clause that is derived already.
    fn add_lemma(&mut self, cx: &mut Context, clause: &[Term], id: ClauseId) {
        let lits: Vec<Lit> = clause.iter().map(|&term| self.require(cx, term)).collect();
        self.sat.add_clause(&lits, id, Retention::Permanent);
    }

    /// Works off everything but the agenda's axioms, which must first be rewritten.
    pub(crate) fn flush(&mut self, cx: &mut Context) {
        for (clause, id) in std::mem::take(&mut self.agenda.lemmas) {
            self.add_lemma(cx, &clause, id);
        }
        for equation in std::mem::take(&mut self.agenda.interface) {
            self.share_equation(cx, equation.positive());
            if self.sat.narrator.trace.is_on() {
                self.tell_sharing(cx.terms, equation);
            }
            self.agenda.splits.push(equation);
        }
        for split in std::mem::take(&mut self.agenda.splits) {
            let lit = self.require_both(cx, split);
            self.sat.set_phase(lit);
            self.sat.prioritize(lit.var());
        }
        self.add_trials(cx);
        loop {
            if let Some(literal) = self.undefined.pop() {
                self.define(cx, literal);
            } else if let Some(term) = self.unexplored.pop() {
                self.explore(cx, term);
            } else if !self.tie_next_node(cx)
                && !self.place_equations(cx)
                && !self.encode_circuits(cx)
            {
                break;
            }
        }
        let first = std::mem::replace(&mut self.ordered_vars, self.var_terms.len());
        self.order_gates(first);
        if self.sat.narrator.trace.is_on() {
            self.tell_parts(cx.terms);
        }
    }

    /// Readies the theories for the atoms that were added. Call it before the search goes on.
    pub(crate) fn settle(&mut self, cx: &mut Context) {
        let add_clause =
            |clause: [Lit; 2], id: ClauseId| self.sat.add_clause(&clause, id, Retention::Permanent);
        if !self.theories.arithmetic.absorb(cx.proof, add_clause) {
            self.sat.backtrack_to_root(&mut self.theories);
            self.theories.arithmetic.choose_procedure();
        }
    }

    fn define(&mut self, cx: &mut Context, literal: Term) {
        match cx.terms.op(literal) {
            Op::True if literal == Term::FALSE => {
                self.emit(cx, literal, Premise::Definition, &[], Rule::Resolve)
            }
            Op::LessEqual => {
                let lit = self.literal(cx, literal);
                self.theories.arithmetic.need(lit)
            }
            Op::Distinct => self.define_distinct(cx, literal),
            Op::Gate(gate) => self.define_gate(cx, literal, gate),
            Op::BitVector(_) => self.define_by_circuit(cx, literal),
            Op::Equal if self.statuses[literal].is_interpreted => {
                if cx.terms.is_word(cx.terms.args(literal)[0]) {
                    self.define_by_circuit(cx, literal)
                } else {
                    self.define_by_bounds(cx, literal)
                }
            }
            Op::Equal if literal.is_negated() && cx.terms.is_array(cx.terms.args(literal)[0]) => {
                let (clause, id) = arrays::axioms::extensionality(cx, !literal);
                self.add_lemma(cx, &clause, id);
            }
            _ if gates::is_gate(cx.terms, literal) => {
                self.encode_gate(cx, literal, Premise::Definition)
            }
            _ => {}
        }
    }
}

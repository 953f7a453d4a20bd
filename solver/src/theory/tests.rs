//! A harness that drives one theory through the trait, with an encoder and no other theory.
//!
//! Formulas are only assumed, so no preprocessing decides them. The harness holds each explanation to the
//! trait's contract, and in the end has the checker replay every step that was derived.

use super::{Arrangement, Theories, Theory};
use crate::base::limit::Limit;
use crate::base::number::Rational;
use crate::base::procedure::Procedure;
use crate::egraph::Egraph;
use crate::encode::Encoder;
use crate::front::input::smtlib::{self, Command, Reader};
use crate::proof::{Context, Derived, Proof, Trace};
use crate::sat::{Assignment, Lit, Outcome, Propagator, Var};
use crate::simplify::Rewriter;
use crate::term::{Term, Terms};
use beleg_tests::SharedBytes;
use rustc_hash::FxHashSet;

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Finding {
    Consistent,
    /// The positions of the assumptions that are needed, in order.
    Refuted(Vec<usize>),
    /// The final checks were used up.
    Open,
}

pub(super) struct Harness<T: Theory> {
    pub(super) theory: T,
    /// How many final checks one call of [`Self::assume`] may take, and how many the last one took.
    pub(super) patience: usize,
    pub(super) final_checks: usize,
    encoder: Encoder,
    rewriter: Rewriter<T::Rules>,
    /// The variables that the theory has implied, and not the graph.
    implied: FxHashSet<Var>,
    assumptions: usize,
    names: smtlib::Context,
    terms: Terms,
    proof: Proof,
    limit: Limit,
    written: SharedBytes,
}

macro_rules! cx {
    ($harness:expr) => {
        &mut Context {
            terms: &mut $harness.terms,
            proof: &mut $harness.proof,
            limit: &$harness.limit,
        }
    };
}

impl<T: Theory> Harness<T> {
    pub(super) fn new(declarations: &str) -> Self {
        let (mut names, mut terms) = (smtlib::Context::new(), Terms::new());
        let mut reader = Reader::new(declarations.as_bytes(), 0, &mut names, &mut terms);
        while reader.command().unwrap().is_some() {}
        let written = SharedBytes::default();
        let mut proof = Proof::new(Box::new(written.clone())).unwrap();
        proof.input(format!("{declarations} (check-sat)").as_bytes());
        Harness {
            theory: T::default(),
            patience: 1000,
            final_checks: 0,
            encoder: Encoder::new(&Procedure::default(), &Trace::default()),
            rewriter: Rewriter::default(),
            implied: FxHashSet::default(),
            assumptions: 0,
            names,
            terms,
            proof,
            limit: Limit::default(),
            written,
        }
    }

    fn read(&mut self, text: &str) -> Term {
        let query = format!("(get-value ({text}))");
        let mut reader = Reader::new(query.as_bytes(), 0, &mut self.names, &mut self.terms);
        let Some((Command::GetValue(terms, _), _)) = reader.command().unwrap() else { panic!() };
        terms[0].term
    }

    /// The normal form under the rules of logic and of this theory.
    pub(super) fn normal(&mut self, text: &str) -> Term {
        let term = self.read(text);
        self.rewriter.rewrite(cx!(self), term).0
    }

    #[track_caller]
    pub(super) fn assert_same_form(&mut self, left: &str, right: &str) {
        assert_eq!(self.normal(left), self.normal(right), "{left} and {right}");
    }

    /// Makes an atom known without assuming it.
    pub(super) fn mention(&mut self, atom: &str) {
        let lit = self.literal(atom);
        self.literal(&format!("(not {atom})"));
        self.encoder.sat.freeze(lit.var());
    }

    /// Whether the last assumptions made a [mentioned](Self::mention) literal true, with no decision.
    pub(super) fn is_propagated(&mut self, literal: &str) -> bool {
        let term = self.normal(literal);
        let lit = self.encoder.existing_literal(term).expect("it was mentioned");
        let assignment = self.encoder.sat.assignment();
        assignment.is_true(lit) && assignment.level(lit.var()) as usize <= self.assumptions
    }

    /// Takes back the last assumptions, and searches under these until the theory accepts or refutes them.
    pub(super) fn assume(&mut self, formulas: &[&str]) -> Finding {
        self.backtrack_to_root();
        let lits = Vec::from_iter(formulas.iter().map(|formula| self.literal(formula)));
        (self.assumptions, self.final_checks) = (lits.len(), 0);
        loop {
            self.encode();
            match self.search(&lits) {
                Outcome::Sat if self.final_checks == self.patience => return Finding::Open,
                Outcome::Sat if self.final_check() => return Finding::Consistent,
                Outcome::Unsat => {
                    let clause = self.encoder.sat.refutation().0;
                    let needed = (0..lits.len()).filter(|&it| clause.contains(&!lits[it]));
                    return Finding::Refuted(needed.collect());
                }
                Outcome::Paused => {
                    self.encoder.graph.make_lemmas(cx!(self), &mut self.encoder.agenda.lemmas)
                }
                Outcome::Sat | Outcome::Unknown | Outcome::Quiet => {}
            }
        }
    }

    /// The value that the theory gives a constant, after it has accepted the assumptions.
    pub(super) fn value(&mut self, constant: &str) -> Option<Term> {
        let (constant, mut values) = (self.read(constant), Vec::new());
        self.theory.constants(&mut self.terms, &self.encoder, &mut values);
        values.into_iter().find(|pair| pair.0 == constant).map(|pair| pair.1)
    }

    /// A constant that no atom has kept may have any value, and gets zero.
    pub(super) fn number(&mut self, constant: &str) -> Rational {
        let value = self.value(constant).and_then(|value| self.terms.as_numeral(value));
        value.cloned().unwrap_or(Rational::ZERO)
    }

    #[track_caller]
    pub(super) fn assert_value(&mut self, constant: &str, expected: &str) {
        assert_eq!(
            self.value(constant),
            Some(self.normal(expected)),
            "{constant} is not {expected}"
        );
    }

    pub(super) fn statistic(&self, name: &str) -> u64 {
        let mut counts = Vec::new();
        self.theory.statistics(&mut counts);
        counts.into_iter().find(|count| count.0 == name).expect("the theory counts that").1
    }

    fn literal(&mut self, formula: &str) -> Lit {
        let formula = self.normal(formula);
        self.announce(formula);
        self.encoder.require(cx!(self), formula)
    }

    fn announce(&mut self, formula: Term) {
        self.encoder.announce(&self.terms, formula, |term| self.theory.preview(&self.terms, term));
    }

    fn encode(&mut self) {
        loop {
            let agenda = std::mem::take(&mut self.encoder.agenda);
            for lemma in agenda.lemmas {
                self.encoder.add_lemma(cx!(self), lemma);
            }
            for literal in agenda.splits.into_iter().chain(agenda.interface) {
                self.encoder.split_on(cx!(self), literal);
            }
            for mut axiom in agenda.axioms {
                self.rewriter.rewrite_fact(cx!(self), &mut axiom);
                self.announce(axiom.formula);
                self.encoder.add_valid(cx!(self), &[axiom.formula], axiom.unit);
            }
            let cx = cx!(self);
            while let Some(task) = self.encoder.next_task(cx).unwrap() {
                if !self.theory.take(cx, &mut self.encoder, task) {
                    self.encoder.complete(cx, task);
                }
            }
            if !self.theory.catch_up(cx, &mut self.encoder) && self.encoder.agenda.is_empty() {
                break;
            }
        }
        if !self.theory.prepare(cx!(self), &mut self.encoder) {
            self.backtrack_to_root();
            self.theory.start_over(&self.limit);
        }
    }

    fn search(&mut self, assumptions: &[Lit]) -> Outcome {
        let Harness { theory, encoder, implied, terms, proof, limit, .. } = self;
        let mut sole = Sole::new(theory, &mut encoder.graph, implied, terms, limit);
        encoder.sat.solve(assumptions, &mut sole, proof, limit)
    }

    fn backtrack_to_root(&mut self) {
        let Harness { theory, encoder, implied, terms, limit, .. } = self;
        encoder.sat.backtrack_to_root(&mut Sole::new(
            theory,
            &mut encoder.graph,
            implied,
            terms,
            limit,
        ));
    }

    fn final_check(&mut self) -> bool {
        self.final_checks += 1;
        if !self.theory.final_check(cx!(self), &mut self.encoder) {
            return false;
        }
        let Encoder { sat, graph, agenda, .. } = &mut self.encoder;
        self.theory.check_disequalities(sat.assignment(), agenda);
        let nobody = Theories::default();
        let arrangement =
            Arrangement::find(&mut self.terms, graph, &nobody, sat.assignment(), agenda);
        self.theory.check_arrangement(cx!(self), &mut self.encoder, &arrangement, &mut Vec::new());
        self.encoder.agenda.is_empty()
    }
}

impl<T: Theory> Drop for Harness<T> {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            self.proof.answer_unknown();
            self.proof.finish().unwrap();
            beleg_tests::verify(&self.written.take()).expect("every step holds");
        }
    }
}

/// The equality graph and one theory, as the SAT core sees them.
struct Sole<'a, T> {
    theory: &'a mut T,
    graph: &'a mut Egraph,
    implied: &'a mut FxHashSet<Var>,
    terms: &'a mut Terms,
    limit: &'a Limit,
    /// The trail when the theory found a conflict, if it did.
    conflict: Option<Vec<Lit>>,
}

impl<'a, T> Sole<'a, T> {
    fn new(
        theory: &'a mut T,
        graph: &'a mut Egraph,
        implied: &'a mut FxHashSet<Var>,
        terms: &'a mut Terms,
        limit: &'a Limit,
    ) -> Self {
        Sole { theory, graph, implied, terms, limit, conflict: None }
    }
}

impl<T: Theory> Propagator for Sole<'_, T> {
    fn push_level(&mut self) {
        self.graph.push_level();
        self.theory.push_level();
    }

    fn backtrack(&mut self, level: u32, trail_len: usize) {
        self.graph.backtrack(level, trail_len);
        self.theory.backtrack(level, trail_len);
    }

    fn propagate(&mut self, assignment: &mut Assignment) -> bool {
        let (start, mut is_consistent) =
            (assignment.trail().len(), self.graph.propagate(assignment));
        while is_consistent && let Some(event) = self.graph.next_event() {
            self.theory.hear(self.terms, self.graph, event);
            is_consistent = self.graph.propagate(assignment);
        }
        self.conflict = None;
        if !is_consistent || assignment.trail().len() > start || !self.theory.has_atoms() {
            assignment.trail()[start..].iter().for_each(|lit| _ = self.implied.remove(&lit.var()));
            return is_consistent;
        }
        is_consistent = self.theory.propagate(assignment, self.limit);
        self.implied.extend(assignment.trail()[start..].iter().map(|lit| lit.var()));
        self.conflict = (!is_consistent).then(|| assignment.trail().to_vec());
        is_consistent
    }

    fn explain_conflict(&mut self, clause: &mut Vec<Lit>, proof: &mut Proof) -> Derived {
        let cx = &mut Context { terms: self.terms, proof, limit: self.limit };
        let Some(trail) = self.conflict.take() else {
            return self.graph.explain_conflict(cx, clause);
        };
        let derived = self.theory.explain_conflict(cx, clause);
        assert!(
            clause.iter().all(|&lit| trail.contains(&!lit)),
            "a conflict has only false literals"
        );
        derived
    }

    fn explain(
        &mut self,
        lit: Lit,
        token: u32,
        clause: &mut Vec<Lit>,
        proof: &mut Proof,
    ) -> Derived {
        let cx = &mut Context { terms: self.terms, proof, limit: self.limit };
        if !self.implied.contains(&lit.var()) {
            return self.graph.explain(cx, lit, token, clause);
        }
        let derived = self.theory.explain(cx, lit, token, clause);
        assert_eq!(clause[0], lit, "an explanation starts with its literal");
        derived
    }

    fn phase(&self, var: Var) -> Option<bool> {
        self.theory.phase(var)
    }

    fn wants_pause(&self) -> bool {
        self.graph.has_lemmas()
    }

    fn is_empty(&self) -> bool {
        false
    }
}

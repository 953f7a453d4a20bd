//! The proof logger: the only part of the solver that knows the file format.
//!
//! With proofs off every call returns at once, and callers may skip gathering antecedents. They may
//! skip nothing else: terms are made either way, so that the search is the same.
//!
//! Steps are written only during a check, since that is when the checker can place them.

mod batch;
mod context;
mod deferred;
mod ids;
mod model;
mod names;
mod output;
mod recording;
mod step;
mod trace;
mod trim;

pub(crate) use beleg_proof_format::{Axiom, Theory as TheoryName};
pub(crate) use context::{Context, Fact, Lemma};
pub(crate) use ids::{ClauseId, Custody, Derived};
pub(crate) use output::Sink;
pub(crate) use recording::{Ground, Step};
pub(crate) use step::{Reach, Rule};
pub(crate) use trace::Trace;

use crate::base::literal::{Lit, Var};
use crate::term::{Sort, Term, TermMap, Terms};
use beleg_proof_format::{Answer, Packed, Record, TermRef};
use deferred::Deferred;
use ids::Ids;
use output::Output;
use rustc_hash::FxHashMap;
use std::fs::File;
use std::io;

/// What each variable of one SAT core stands for.
pub(crate) type Bindings = Vec<TermRef>;

/// The default logger writes nothing.
#[derive(Default)]
pub(crate) struct Proof {
    enabled: bool,
    output: Output,
    ids: Ids,
    deferred: Deferred,
    /// Zero until the term is written.
    term_refs: TermMap<TermRef>,
    terms_written: u32,
    sort_refs: FxHashMap<Sort, u32>,
    var_refs: Bindings,
    /// Its negation.
    hypothesis: Option<(TermRef, Reach)>,

    /// If the pending answer is the only one: the file under the sink, and the input so far.
    sole_answer: Option<(File, Vec<u8>)>,

    // Scratch space, so that a step allocates nothing.
    clause: Vec<TermRef>,
    details: Vec<u32>,
    antecedents: Vec<u32>,
    term_stack: Vec<Term>,
}

impl Proof {
    pub(crate) fn new(sink: Sink) -> io::Result<Self> {
        Ok(Proof { enabled: true, output: Output::new(sink)?, ..Proof::default() })
    }

    #[inline]
    pub(crate) fn is_enabled(&self) -> bool {
        self.enabled
    }

    /// Stops deriving, for good: the checker verifies nothing after a failed command. The input is
    /// still carried, and every later answer is recorded as `unknown`.
    pub(crate) fn abandon(&mut self) {
        self.enabled = false;
    }

    /// Carries the next bytes of the problem.
    pub(crate) fn input(&mut self, bytes: &[u8]) {
        if self.output.is_open() {
            self.output.batch.push_input(bytes);
        }
    }

    /// Has the checker read up to the first check, if there is one, before any step arrives.
    pub(crate) fn start_reader(&mut self) {
        self.output.write(Record::Delete(Packed::default()), &[]);
    }

    /// Says that the next answer is the first and the last, and that the proof so far is `input`, in
    /// `file`. A model needs no steps, so if the answer is `sat` they are cut off again.
    pub(crate) fn expect_sole_answer(&mut self, file: File, input: &[u8]) {
        self.sole_answer = Some((file, input.to_vec()));
    }

    /// After [`Self::expect_sole_answer`] for a script: has a short refutation written with only the steps that it needs.
    pub(crate) fn hold_back(&mut self) {
        self.output.is_holding = self.sole_answer.is_some();
    }

    fn drop_needless_steps(&mut self) {
        if let Some((file, input)) = self.sole_answer.take() {
            self.output.restart(file, &input);
            (self.term_refs, self.terms_written, self.sort_refs) = Default::default();
        }
    }

    /// The number of the next clause of a DIMACS problem. Call it for all before the first step.
    pub(crate) fn input_clause(&mut self) -> Derived {
        if !self.enabled {
            return Derived::default();
        }
        let id = self.ids.allocate();
        self.ids.own(id)
    }

    /// Lets `var` stand for the DIMACS variable `number`.
    pub(crate) fn bind_dimacs(&mut self, var: Var, number: u32) {
        self.set_var_ref(var, number << 1);
    }

    /// Has the gates of a DIMACS proof numbered on from `greatest`, the greatest variable that occurs.
    pub(crate) fn number_gates_after(&mut self, greatest: u32) {
        self.terms_written = greatest;
    }

    /// Lets `var` stand for `term`.
    pub(crate) fn bind(&mut self, terms: &Terms, var: Var, term: Term) {
        if self.enabled {
            self.introduce(terms, term);
            self.set_var_ref(var, self.reference(term));
        }
    }

    /// Turns to another SAT core. A second call with the same list turns back.
    pub(crate) fn swap_bindings(&mut self, bindings: &mut Bindings) {
        std::mem::swap(&mut self.var_refs, bindings);
    }

    fn set_var_ref(&mut self, var: Var, reference: TermRef) {
        if self.var_refs.len() <= var.index() {
            self.var_refs.resize(var.index() + 1, 0);
        }
        self.var_refs[var.index()] = reference;
    }

    /// Frees the clauses whose owners were dropped.
    #[inline]
    fn reclaim(&mut self) {
        if let Some(idle) = self.ids.reclaim(|id| self.deferred.retract(id)) {
            self.output.write(Record::Delete(Packed::default()), idle);
        }
    }

    /// Gives up every clause at once, whoever owns it, and any hypothesis.
    pub(crate) fn free_all(&mut self) {
        (self.ids, self.deferred, self.hypothesis) = Default::default();
    }

    pub(crate) fn answer_unknown(&mut self) {
        self.answer(Answer::Unknown);
    }

    /// Every literal of the clause negates a live assertion or assumption.
    pub(crate) fn answer_unsat(&mut self, refutation: ClauseId) {
        let mut refutation = refutation.0;
        if self.enabled && self.output.is_holding {
            refutation = self.output.batch.trim(refutation, self.terms_written, self.ids.count());
        }
        self.answer(Answer::Unsat(refutation));
    }

    /// The valid unit clause equates the formula of a `get-qe` with the result.
    pub(crate) fn answer_qe(&mut self, equation: ClauseId) {
        self.answer(Answer::Qe(equation.0));
    }

    /// Each link is a valid clause: an interpolant, and the negations of what implies it.
    pub(crate) fn answer_interpolants(&mut self, links: &[Derived]) {
        self.answer(Answer::Interpolants(links.iter().map(|link| link.id().0).collect()));
    }

    /// The model of a DIMACS problem.
    pub(crate) fn answer_assignment(&mut self, true_literals: &[Lit]) {
        if !self.enabled {
            return self.answer_unknown();
        }
        self.drop_needless_steps();
        self.set_clause(true_literals);
        self.output.write(Record::Answer(Answer::Assignment(Packed::default())), &self.clause);
    }

    fn answer(&mut self, answer: Answer<'static>) {
        if self.output.is_open() {
            self.output
                .write(Record::Answer(if self.enabled { answer } else { Answer::Unknown }), &[]);
        }
    }

    /// Hands all records to the sink, and reports any failure so far. Call it before an answer is shown.
    pub(crate) fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }

    /// After a flush: the bytes that would end the file.
    pub(crate) fn ending(&self) -> io::Result<Vec<u8>> {
        self.output.ending()
    }

    /// Ends the file.
    pub(crate) fn finish(&mut self) -> io::Result<()> {
        self.enabled = false;
        self.output.finish()
    }
}

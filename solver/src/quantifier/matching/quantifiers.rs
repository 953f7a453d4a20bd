//! What is worked out once for a quantifier, and how it joins the matching when it becomes relevant.

use super::body::Body;
use super::code::{CodeTree, Source};
use super::enumerate::Domains;
use super::index::Symbols;

use super::program::{Program, Step};
use super::relevancy::Need;
use super::triggers::{Trigger, main_triggers};
use super::{Active, Matcher};
use crate::base::limit::Stopped;
use crate::proof::Context;
use crate::quantifier::tuning::{PROMPT_JOINS, WEIGHT};
use crate::search::Engine;
use crate::term::{Op, Sort, Term, Terms};
use rustc_hash::FxHashMap;

/// What holds for all checks.
#[derive(Default)]
pub(in crate::quantifier) struct Library {
    pub(super) symbols: Symbols,

    triggers: FxHashMap<Term, Vec<Trigger>>,
    /// By a false `forall`: the terms that only its patterns hold, for its witnesses.
    pointers: FxHashMap<Term, Vec<Term>>,
}

/// A quantifier in one check, whose closed terms are in that check's normal form.
pub(super) struct Quantifier {
    pub(super) weight: u32,
    /// How many matches its triggers of several terms have had.
    joins: u32,
    pub(super) programs: Vec<Program>,
    /// The first program of each trigger.
    starts: Vec<u32>,
    pub(super) spare: Option<Vec<Program>>,
    pub(super) body: Option<Body>,
    pub(super) domains: Option<Domains>,
}

impl Quantifier {
    /// How much later than its cost says a new match has its turn. A trigger of several terms matches each tuple of
    /// applications, and would crowd out all others. So it waits one more each time that its matches double.
    pub(super) fn delay(&mut self, program: u32) -> u32 {
        let steps = &self.programs[program as usize].steps;
        if !steps[1..].iter().any(|step| matches!(step, Step::Scan(_) | Step::Join { .. })) {
            return 0;
        }
        self.joins = self.joins.saturating_add(1);
        (self.joins / PROMPT_JOINS).checked_ilog2().map_or(0, |doublings| doublings + 1)
    }
}

impl Matcher<'_> {
    /// Returns whether that has added needs.
    pub(super) fn activate(
        &mut self,
        cx: &mut Context,
        engine: &mut Engine,
        forall: Term,
        generation: u32,
    ) -> Result<bool, Stopped> {
        if !self.quantifiers.contains_key(&forall) {
            let quantifier = self.prepare(cx, engine, forall);
            self.quantifiers.insert(forall, quantifier);
        }
        let (quantifier, known) = (Active::new(self.active.len()), &self.quantifiers[&forall]);
        self.active.push((forall, generation));
        let mut own = CodeTree::default();
        for (program, code) in (0..).zip(&known.programs) {
            self.code.insert(code, Source { quantifier, program });
            if known.starts.contains(&program)
                && matches!(code.steps[0], Step::Scan(symbol) if !self.index.applications(symbol).is_empty())
            {
                own.insert(code, Source { quantifier, program });
            }
        }
        let mut has_needs = self.wake_numbers(cx, engine, forall, generation);
        for &(_, formula, generation) in self.lasting.iter().filter(|lasting| lasting.0 == forall) {
            self.relevancy.add(Need::Hold(formula), generation);
            has_needs = true;
        }
        self.match_everywhere(cx, engine, &own).map(|()| has_needs)
    }

    /// A merge with a closed number of a trigger is noticed only if that is in the index. One that only arithmetic has
    /// used is not, since it had no node. Returns whether there was such a number.
    fn wake_numbers(
        &mut self,
        cx: &mut Context,
        engine: &mut Engine,
        forall: Term,
        generation: u32,
    ) -> bool {
        let (graph, before) = (&mut engine.encoder.graph, self.woken.len());
        for step in self.quantifiers[&forall].programs.iter().flat_map(|program| &program.steps) {
            if let &Step::Check(_, term) = step
                && (cx.terms.as_numeral(term).is_some()
                    || cx.terms.is_constant(term) && cx.terms.sort(term) == Sort::INT)
            {
                let node = graph.add_term(cx, term);
                self.index.cover(graph);
                self.woken.extend(self.index.symbol(node).is_none().then_some((node, generation)));
            }
        }
        self.woken.len() > before
    }

    /// Gives a false `forall` its witnesses. A term of a pattern that the body lacks becomes relevant for them too,
    /// which is how Boogie's users point a proof to a term.
    pub(super) fn refute(
        &mut self,
        cx: &mut Context,
        engine: &mut Engine,
        forall: Term,
        generation: u32,
    ) {
        let formula = self.lemmas.skolemize(engine, cx, forall);
        self.relevancy.add(Need::Hold(formula), generation);
        for &term in
            &*self.library.pointers.entry(forall).or_insert_with(|| pointers(cx.terms, forall))
        {
            let normal = engine.normalize(cx, term).positive();
            if !cx.terms.is_value(normal) && cx.limit.reason().is_none() {
                engine.encoder.graph.add_term(cx, normal);
                self.relevancy.add(Need::Use(normal), generation);
            }
        }
    }

    fn prepare(&mut self, cx: &mut Context, engine: &mut Engine, forall: Term) -> Quantifier {
        let Library { symbols, triggers, .. } = &mut *self.library;
        let triggers =
            triggers.entry(forall).or_insert_with(|| main_triggers(cx.terms, symbols, forall));
        let (mut programs, mut starts) = (Vec::new(), Vec::new());
        for trigger in triggers {
            let mark = self.paths.add(cx, engine, symbols, &trigger.terms);
            starts.push(programs.len() as u32);
            programs.extend(
                trigger.programs.iter().map(|program| normalized(cx, engine, program.marked(mark))),
            );
        }
        let weight = cx.terms.hints(forall).iter().find_map(|&hint| {
            if let Op::Weight(weight) = cx.terms.op(hint) { Some(weight) } else { None }
        });
        Quantifier {
            weight: weight.unwrap_or(WEIGHT).max(WEIGHT),
            joins: 0,
            programs,
            starts,
            spare: None,
            body: None,
            domains: None,
        }
    }
}

fn pointers(terms: &mut Terms, forall: Term) -> Vec<Term> {
    let patterns = terms.hints(forall).iter().filter(|&&hint| terms.op(hint) == Op::Pattern);
    let mut found =
        Vec::from_iter(patterns.flat_map(|&pattern| terms.args(pattern)).map(|it| it.positive()));
    if !found.is_empty() {
        let known = terms.open_subterms(&[terms.body(forall)], true);
        found.retain(|term| known.binary_search(term).is_err());
    }
    let (variables, witnesses) = (terms.variables(forall).to_vec(), terms.witnesses(forall));
    found.into_iter().map(|term| terms.replace(term, &variables, &witnesses)).collect()
}

pub(super) fn normalized(cx: &mut Context, engine: &mut Engine, mut program: Program) -> Program {
    for step in &mut program.steps {
        if let Step::Check(_, term) = step {
            *term = engine.normalize(cx, *term);
        }
    }
    program
}

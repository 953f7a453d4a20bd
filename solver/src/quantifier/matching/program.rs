//! A trigger, compiled to a join over the applications of the equality graph.

use super::snapshot::{Column, Snapshot};
use crate::egraph::{Egraph, NodeId};
use crate::proof::Context;
use crate::search::Engine;
use crate::term::{Op, Term, Terms};
use rustc_hash::FxHashSet;

/// One run tries at most this many applications. The rest wait for a later round.
const MOST_STEPS: usize = 20_000;

/// Registers hold nodes, and are filled in order.
enum Step {
    /// Loads the arguments of each application of an operator in turn.
    Scan(Op),
    /// The same, for the rows of a column under the class in a register.
    Join(Column, usize),
    /// Loads a closed term.
    Load(Term),
    /// Two registers hold members of one class.
    Compare(usize, usize),
}

pub(super) struct Program {
    steps: Vec<Step>,
    depth: u8,
    /// The variables and the open interpreted terms that a match gives values, with their registers.
    holes: Vec<Term>,
    registers: Vec<usize>,
    /// For each variable of the quantifier: a hole, or a term over holes.
    pub(super) values: Vec<Term>,
    last_round: Option<u64>,
    /// The applications that have matches which were not taken.
    postponed: FxHashSet<NodeId>,
}

/// The state of a run.
struct Run<'a, F> {
    program: &'a Program,
    terms: &'a mut Terms,
    graph: &'a Egraph,
    snapshot: &'a Snapshot,
    columns: Vec<&'a [(NodeId, NodeId)]>,
    /// The registers; and for a match, the terms in the holes and the values of the variables.
    nodes: Vec<NodeId>,
    matched: Vec<Term>,
    values: Vec<Term>,
    budget: usize,
    /// The first application of the match, and whether it is to be tried again.
    top: NodeId,
    is_open: bool,
    offer: F,
}

/// Whether matching looks inside a term.
pub(super) fn is_matchable(terms: &Terms, term: Term) -> bool {
    terms.is_application(term) && !matches!(terms.op(term), Op::Multiply | Op::Divide)
}

impl Program {
    /// `patterns` are small and matchable. The caller fills in the values.
    pub(super) fn new(engine: &mut Engine, cx: &mut Context, patterns: &[Term]) -> Program {
        let (steps, holes, registers, values, postponed) = Default::default();
        let mut program =
            Program { steps, depth: 0, holes, registers, values, last_round: None, postponed };
        let (mut next, mut patterns) = (0, patterns.to_vec());
        while !patterns.is_empty() {
            let key = |pattern: Term| {
                (0..)
                    .zip(cx.terms.args(pattern))
                    .find_map(|(at, &arg)| Some((at, program.register(arg)?)))
            };
            let pattern =
                patterns.remove(patterns.iter().position(|&it| key(it).is_some()).unwrap_or(0));
            let op = cx.terms.op(pattern);
            let step = key(pattern)
                .map_or(Step::Scan(op), |(at, register)| Step::Join((op, Some(at)), register));
            program.compile(engine, cx, step, pattern, &mut next, 1);
        }
        program
    }

    pub(super) fn holes(&self) -> &[Term] {
        &self.holes
    }

    fn register(&self, hole: Term) -> Option<usize> {
        Some(self.registers[self.holes.iter().position(|&it| it == hole)?])
    }

    /// `step` loads the arguments of `pattern`. Cheap tests go before further joins.
    fn compile(
        &mut self,
        engine: &mut Engine,
        cx: &mut Context,
        step: Step,
        pattern: Term,
        next: &mut usize,
        depth: u8,
    ) {
        self.depth = self.depth.max(depth);
        self.steps.push(step);
        let args: Vec<(usize, Term)> =
            (*next..).zip(cx.terms.args(pattern).iter().copied()).collect();
        *next += args.len();
        let mut nested = Vec::new();
        for (register, arg) in args {
            if !cx.terms.is_open(arg) {
                let normal = engine.normalize(cx, arg);
                // The graph may lack a closed application, yet have a congruent one.
                if is_matchable(cx.terms, normal)
                    && cx.terms.args(normal).iter().all(|&it| cx.terms.args(it).is_empty())
                {
                    nested.push((register, normal));
                    continue;
                }
                self.steps.extend([Step::Load(normal), Step::Compare(register, *next)]);
                *next += 1;
            } else if is_matchable(cx.terms, arg) {
                nested.push((register, arg));
            } else if let Some(earlier) = self.register(arg) {
                self.steps.push(Step::Compare(register, earlier));
            } else {
                self.holes.push(arg);
                self.registers.push(register);
            }
        }
        for (register, arg) in nested {
            self.compile(
                engine,
                cx,
                Step::Join((cx.terms.op(arg), None), register),
                arg,
                next,
                depth + 1,
            );
        }
    }

    pub(super) fn postpone(&mut self, application: NodeId) {
        self.postponed.insert(application);
    }

    /// Offers the values, the generation and the first application of each match that may be new. `offer`
    /// returns false if it will never want the match.
    pub(super) fn run(
        &mut self,
        terms: &mut Terms,
        graph: &Egraph,
        snapshot: &mut Snapshot,
        offer: impl FnMut(&Terms, &[Term], u32, NodeId) -> bool,
    ) {
        let is_behind = self.last_round.replace(snapshot.round) != Some(snapshot.round - 1);
        let postponed = std::mem::take(&mut self.postponed);
        let has_news = |op: Op| {
            snapshot.applications(op).iter().any(|&it| snapshot.is_touched(it, self.depth))
        };
        let Step::Scan(first) = self.steps[0] else {
            unreachable!("nothing is bound at the start")
        };
        let is_whole = is_behind || self.steps[1..].iter().any(|step| matches!(*step, Step::Scan(op) | Step::Join((op, Some(_)), _) if has_news(op)));
        let is_due = |&&node: &&NodeId| {
            is_whole || snapshot.is_touched(node, self.depth) || postponed.contains(&node)
        };
        let due = Vec::from_iter(snapshot.applications(first).iter().filter(is_due).copied());
        if due.is_empty() {
            return;
        }
        let column =
            |step: &Step| if let Step::Join(column, _) = *step { Some(column) } else { None };
        self.steps.iter().filter_map(column).for_each(|column| snapshot.prepare(graph, column));
        let snapshot = &*snapshot;
        let columns = self
            .steps
            .iter()
            .map(|step| column(step).map_or(&[][..], |it| snapshot.column(it)))
            .collect();
        let ((nodes, matched, values), budget) = (Default::default(), MOST_STEPS);
        let mut run = Run {
            program: self,
            terms,
            graph,
            snapshot,
            columns,
            nodes,
            matched,
            values,
            budget,
            top: NodeId::default(),
            is_open: false,
            offer,
        };
        let is_left_open = |&top: &NodeId| {
            (run.top, run.is_open) = (top, false);
            run.enter(top, 0, 0);
            run.is_open
        };
        self.postponed = due.into_iter().filter(is_left_open).collect();
    }
}

impl<F: FnMut(&Terms, &[Term], u32, NodeId) -> bool> Run<'_, F> {
    /// Lets the step at `position` load `application`, and goes on.
    fn enter(&mut self, application: NodeId, position: usize, generation: u32) {
        if self.budget == 0 {
            self.is_open = true;
            return;
        }
        self.budget -= 1;
        let height = self.nodes.len();
        self.nodes.extend_from_slice(self.graph.args(application));
        self.proceed(position + 1, generation.max(self.snapshot.generations[application]));
        self.nodes.truncate(height);
    }

    fn proceed(&mut self, start: usize, generation: u32) {
        let (graph, program) = (self.graph, self.program);
        for (position, step) in program.steps.iter().enumerate().skip(start) {
            match *step {
                Step::Compare(a, b) if graph.root(self.nodes[a]) == graph.root(self.nodes[b]) => {}
                Step::Load(term) if graph.node(term).is_some() => {
                    self.nodes.extend(graph.node(term))
                }
                Step::Compare(..) | Step::Load(_) => return,
                Step::Scan(op) => {
                    return self
                        .snapshot
                        .applications(op)
                        .iter()
                        .for_each(|&it| self.enter(it, position, generation));
                }
                Step::Join(_, register) => {
                    let (rows, root) = (self.columns[position], graph.root(self.nodes[register]));
                    let rows = rows[rows.partition_point(|row| row.0 < root)..]
                        .iter()
                        .take_while(|row| row.0 == root);
                    return rows.for_each(|row| self.enter(row.1, position, generation));
                }
            }
        }
        let (matched, values) = (&mut self.matched, &mut self.values);
        matched.clear();
        matched.extend(program.registers.iter().map(|&register| graph.term(self.nodes[register])));
        let sorts_fit = program
            .holes
            .iter()
            .zip(&*matched)
            .all(|(&a, &b)| self.terms.sort(a) == self.terms.sort(b));
        if sorts_fit {
            let value = |&value: &Term| match program.holes.iter().position(|&hole| hole == value) {
                Some(hole) => matched[hole],
                None => self.terms.replace(value, &program.holes, matched),
            };
            values.clear();
            values.extend(program.values.iter().map(value));
            self.is_open |= (self.offer)(self.terms, values, generation, self.top);
        }
    }
}

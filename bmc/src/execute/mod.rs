//! Symbolic execution: inlines calls, unrolls loops, and gives each value a term.
//!
//! The code is walked once in its order, for all paths together. A path that jumps waits at its label,
//! and is merged there with the others. Each fault that may happen is noted with its condition, and the
//! walk goes on as if it had not: what comes after the first fault of a path is of no account.
//!
//! The same walk replays a counterexample. Its unknowns are then constants, so one path is left.
//! And it makes Horn clauses, if it [cuts](cut) loops and recursion in place of unrolling them.

mod control;
mod fault;
mod floats;
mod graph;
mod guard;
mod heads;
mod heap;
mod integers;
mod memory;
mod objects;
mod parameters;
mod places;
mod pointers;
mod recursion;
mod table;
mod trace;
mod unknowns;

pub(crate) use fault::{Check, Fault, Violation};
pub(crate) use graph::{Call, Graph, Head, Point, cut};
pub(crate) use parameters::{Meaning, Parameter};
pub(crate) use trace::{Input, Recorder, Step, Trace};
pub(crate) use unknowns::Unknowns;

use crate::formula::{Formula, Term};
use crate::program::{Function, Program};
use crate::source::Span;
use fault::Culprit;
use graph::Histories;
use guard::{Guard, Guards};
use heads::Heads;
use memory::Memory;
use objects::Object;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;
use unknowns::Context;

#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub(crate) program: &'a Program,
    /// The checks that are turned off.
    pub(crate) waived: &'a [Check],
    /// How often the body of a loop may run, and a function may call itself.
    pub(crate) bound: u32,
    pub(crate) deadline: Option<Instant>,
    pub(crate) is_interrupted: &'a AtomicBool,
}

impl Task<'_> {
    /// Why the run must end now, if it must.
    pub(crate) fn stop(&self) -> Option<Stop> {
        if self.is_interrupted.load(Ordering::Relaxed) {
            return Some(Stop::Interrupted);
        }
        self.deadline.filter(|&deadline| Instant::now() >= deadline).map(|_| Stop::Timeout)
    }
}

/// What a walk has found.
#[derive(Default)]
pub(crate) struct Unrolling<'a> {
    /// In the order in which a path meets them.
    pub(crate) violations: Vec<Violation<'a>>,
    pub(crate) cuts: Vec<Cut>,
    /// Why the walk did not get to the end. The violations up to there are real all the same.
    pub(crate) stop: Option<Stop>,
    /// How many instructions were walked.
    pub(crate) steps: u64,
    /// Whether the type of a block came too late for this walk.
    is_void: bool,
}

/// A loop or a call at which paths exceed the bound.
#[derive(Clone, Copy)]
pub(crate) struct Cut {
    pub(crate) when: Term,
    pub(crate) span: Span,
    pub(crate) is_loop: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum Stop {
    /// Every path has a violation.
    Certain,
    Timeout,
    Interrupted,
    Size,
}

/// The paths that are at one point of the code.
#[derive(Clone)]
struct State {
    guard: Guard,
    memory: Memory,
    /// Empty unless loops are cut.
    histories: Histories,
}

/// A call under way.
struct Frame<'a> {
    function: &'a Function,
    /// The object that each local is at present.
    locals: Vec<Option<usize>>,
    context: Context,
    /// The call at which violations in here are reported, if there is one.
    culprit: Option<Culprit<'a>>,
}

struct Executor<'a, 'run> {
    task: Task<'a>,
    formula: &'run mut Formula,
    unknowns: &'run mut Unknowns,
    recorder: Option<&'run mut Recorder<'a>>,
    /// If loops are cut at their heads.
    heads: Option<&'run mut Heads>,
    /// The statics come first. An object that has ended keeps its number, which pointers may still hold.
    objects: Vec<Object<'a>>,
    /// Those of the objects that are on the heap, in the order of their making.
    blocks: Vec<usize>,
    guards: Guards,
    state: State,
    frame: Frame<'a>,
    /// The calls under way: of each function, and in all.
    activations: Vec<u32>,
    depth: u32,
    found: Unrolling<'a>,
}

/// With a recorder, this replays the values that the recorder holds.
pub(crate) fn execute<'a>(
    task: Task<'a>,
    formula: &mut Formula,
    unknowns: &mut Unknowns,
    mut recorder: Option<&mut Recorder<'a>>,
) -> Unrolling<'a> {
    loop {
        let recorder = recorder.as_deref_mut();
        let found = Executor { recorder, ..Executor::new(task, formula, unknowns) }.walk();
        if !found.is_void {
            return found;
        }
    }
}

impl<'a, 'run> Executor<'a, 'run> {
    fn new(task: Task<'a>, formula: &'run mut Formula, unknowns: &'run mut Unknowns) -> Self {
        let function = &task.program.startup;
        Executor {
            task,
            formula,
            unknowns,
            recorder: None,
            heads: None,
            objects: Vec::new(),
            blocks: Vec::new(),
            guards: Guards::new(),
            state: State {
                guard: Guard::ALWAYS,
                memory: Memory::new(),
                histories: Histories::default(),
            },
            frame: Frame { function, locals: Vec::new(), context: Context::ROOT, culprit: None },
            activations: vec![0; task.program.functions.len()],
            depth: 0,
            found: Unrolling::default(),
        }
    }

    fn walk(mut self) -> Unrolling<'a> {
        self.create_statics();
        let main = self.task.program.main;
        let outcome =
            self.run().and_then(|()| self.invoke(main, Vec::new(), Context::ROOT, None, None));
        if outcome.is_ok() {
            self.look_for_leaks(|_| true);
        }
        Unrolling { stop: outcome.err(), ..self.found }
    }
}

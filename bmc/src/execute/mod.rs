//! Symbolic execution: inlines calls, unrolls loops, and gives each value a term.
//!
//! The code is walked once in its order, for all paths together. A path that jumps waits at its label,
//! and is merged there with the others. Each fault that may happen is noted with its condition, and the
//! walk goes on as if it had not: what comes after the first fault of a path is of no account.
//!
//! The same walk replays a counterexample. Its unknowns are then constants, so one path is left.

mod control;
mod fault;
mod guard;
mod integers;
mod memory;
mod places;
mod pointers;
mod trace;
mod unknowns;

pub(crate) use fault::{Check, Fault, Violation};
pub(crate) use trace::{Input, Recorder, Step, Trace};
pub(crate) use unknowns::Unknowns;

use crate::formula::{Formula, Term};
use crate::program::{Function, Program};
use crate::source::Span;
use guard::{Guard, Guards};
use memory::{Memory, Object};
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
}

/// What a walk has found.
#[derive(Default)]
pub(crate) struct Unrolling<'a> {
    /// In the order in which a path meets them.
    pub(crate) violations: Vec<Violation<'a>>,
    pub(crate) cuts: Vec<Cut>,
    /// Why the walk did not get to the end. The violations up to there are real all the same.
    pub(crate) stop: Option<Stop>,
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
    Size,
}

/// The paths that are at one point of the code.
#[derive(Clone)]
struct State {
    guard: Guard,
    memory: Memory,
}

/// A call under way.
struct Frame<'a> {
    function: &'a Function,
    /// The object that each local is at present.
    locals: Vec<Option<usize>>,
    context: Context,
}

struct Executor<'a, 'run> {
    task: Task<'a>,
    formula: &'run mut Formula,
    unknowns: &'run mut Unknowns,
    recorder: Option<&'run mut Recorder<'a>>,
    /// The statics come first. An object that has ended keeps its number, which pointers may still hold.
    objects: Vec<Object<'a>>,
    guards: Guards,
    state: State,
    frame: Frame<'a>,
    /// The calls under way: of each function, and in all.
    activations: Vec<u32>,
    depth: u32,
    steps: u64,
    found: Unrolling<'a>,
}

/// With a recorder, this replays the values that the recorder holds.
pub(crate) fn execute<'a>(
    task: Task<'a>,
    formula: &mut Formula,
    unknowns: &mut Unknowns,
    recorder: Option<&mut Recorder<'a>>,
) -> Unrolling<'a> {
    let program = task.program;
    let mut executor = Executor {
        task,
        formula,
        unknowns,
        recorder,
        objects: program.statics.iter().map(|it| Object::new(it, Context::ROOT, 0)).collect(),
        guards: Guards::new(),
        state: State { guard: Guard::ALWAYS, memory: Memory::new() },
        frame: Frame { function: &program.startup, locals: Vec::new(), context: Context::ROOT },
        activations: vec![0; program.functions.len()],
        depth: 0,
        steps: 0,
        found: Unrolling::default(),
    };
    let outcome = executor
        .run()
        .and_then(|()| executor.invoke(program.main, Vec::new(), Context::ROOT, None));
    Unrolling { stop: outcome.err(), ..executor.found }
}

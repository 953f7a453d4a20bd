//! Cuts a recursive function at its entry and its exit.
//!
//! Its body is walked once, at the outermost call. Each call is an edge to the entry. The caller then goes on with
//! new unknowns for what the function may change, and with a token that says that the exit is reached with these.
//! The locals of a caller inside the recursion stay as they are, since pointers to them are lost track of.

use super::graph::Point;
use super::guard::Guard;
use super::heads::Terms;
use super::memory::Scalar;
use super::places::Site;
use super::{Executor, State};
use crate::formula::Term;
use crate::program::{Integer, Place};
use std::rc::Rc;

/// The outermost call of a recursive function.
#[derive(Clone)]
pub(super) struct Procedure {
    function: usize,
    pub(super) entry: usize,
    exit: usize,
    /// The result, then the parameters.
    objects: Vec<usize>,
    /// The caller's paths, and the position of their edge to the entry.
    caller: (State, usize),
}

pub(super) struct Return {
    pub(super) token: Term,
    /// The position of the edge of the call.
    pub(super) arrival: usize,
    pub(super) exit: usize,
    pub(super) terms: Terms,
}

impl<'a> Executor<'a, '_> {
    /// For the frame of a call that has its arguments. `objects` are the result and the parameters.
    pub(super) fn enter_procedure(&mut self, function: usize, objects: Vec<usize>) {
        let but = |this: &Self, left_out: &[usize]| {
            Rc::from_iter(this.living_objects().filter(|it| !left_out.contains(it)))
        };
        let (span, older) = (self.frame.function.span, but(self, &objects));
        let entry = self.head(Point::Entry, span, [but(self, &objects[..1]), older.clone()]);
        let (caller, at_exit) = (self.call_entry(entry), but(self, &objects[1..]));
        self.heads().walk.procedures.push(Procedure {
            function,
            entry,
            exit: entry,
            objects,
            caller,
        });
        let exit = self.head(Point::Exit, span, [at_exit, older]);
        self.heads().walk.procedures.last_mut().expect("this one").exit = exit;
        self.leave(entry);
    }

    pub(super) fn leave_procedure(&mut self) {
        let Procedure { exit, caller: (state, arrival), .. } =
            self.heads().walk.procedures.pop().expect("a call");
        self.end_round(exit);
        self.state = state;
        self.resume(arrival, exit);
    }

    /// A call of a function that is under way.
    pub(super) fn recurse(
        &mut self,
        function: usize,
        arguments: Vec<Vec<Scalar>>,
        result: Option<&'a Place>,
    ) {
        let known = self.heads().walk.procedures.iter().find(|it| it.function == function).cloned();
        let Some(Procedure { entry, exit, objects, .. }) = known else {
            self.heads().recursive.insert(function);
            self.void_summaries();
            self.state.guard = Guard::NEVER;
            return;
        };
        let (before, span) = (self.state.clone(), self.frame.function.span);
        for (&parameter, values) in objects[1..].iter().zip(arguments) {
            self.store(&Site::whole(parameter), &values, span);
        }
        let (_, arrival) = self.call_entry(entry);
        self.state = before;
        self.resume(arrival, exit);
        let values = result.map(|place| self.load(&Site::whole(objects[0]), &place.ty, place.span));
        self.state.memory.remove(&objects[0]);
        if let Some((place, values)) = result.zip(values) {
            let site = self.locate(place);
            self.store(&site, &values, place.span);
        }
    }

    /// Returns the paths that call, and the position of their edge.
    fn call_entry(&mut self, entry: usize) -> (State, usize) {
        let caller = (self.state.clone(), self.heads().walk.arrivals.len());
        self.arrive(entry);
        caller
    }

    /// Goes on after a call, unless no edge has come to the exit.
    fn resume(&mut self, arrival: usize, exit: usize) {
        let summary = &self.heads().summaries[exit];
        let (is_reached, mut terms, varying) =
            (summary.is_reached, summary.terms(), summary.varying());
        if !is_reached {
            self.state.guard = Guard::NEVER;
            return;
        }
        for (key, parameter) in varying {
            terms.insert(key, parameter.copy(self.formula, parameter.text.clone()).unknown);
        }
        let token = self.formula.unknown("call", Integer::TRUTH);
        self.narrow(token);
        let histories = self.state.histories.iter().map(|it| [&it[..], &[token]].concat());
        self.state.histories = Rc::new(histories.collect());
        self.restore(terms.clone());
        self.heads().walk.returns.push(Return { token, arrival, exit, terms });
    }
}

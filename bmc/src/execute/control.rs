//! The walk over the instructions of a function.

use super::fault::Culprit;
use super::guard::Guard;
use super::memory::Scalar;
use super::places::Site;
use super::unknowns::Context;
use super::{Cut, Executor, Fault, Frame, State, Stop};
use crate::formula::Term;
use crate::program::{Action, Expression, Instruction, Label, Place};
use crate::source::Span;
use rustc_hash::FxHashMap;
use std::mem;

/// For terms, for objects, and for calls and rounds together. It ends a deepening that never would.
const MOST_ITEMS: usize = 1 << 22;
/// Each call takes some of the real stack.
const MOST_NESTED_CALLS: u32 = 1 << 14;
/// Each makes a Horn clause.
const MOST_HISTORIES: usize = 1 << 10;
/// Where loops are cut, one of the library is unrolled at most so often.
const MOST_UNCUT_ROUNDS: u32 = 256;
const STEPS_BETWEEN_POLLS: u64 = 256;

/// A loop that the walk is in.
struct Loop {
    head: usize,
    span: Span,
    round: u32,
    outer: Context,
    /// The paths that entered it.
    entry: Guard,
    /// Whether the present round stands for all that are left.
    is_cut: bool,
}

impl<'a> Executor<'a, '_> {
    pub(super) fn reached(&self) -> Term {
        self.guards.term(self.state.guard)
    }

    pub(super) fn is_reached(&self) -> bool {
        self.state.guard != Guard::NEVER
    }

    pub(super) fn narrow(&mut self, condition: Term) {
        self.state.guard = self.guards.narrow(self.formula, self.state.guard, condition);
    }

    /// Walks the code of the present frame. Where no path is, only labels, loops and lifetimes count.
    pub(super) fn run(&mut self) -> Result<(), Stop> {
        let code = &self.frame.function.code;
        let mut waiting = FxHashMap::<Label, Vec<State>>::default();
        let (mut loops, mut position) = (Vec::<Loop>::new(), 0);
        while let Some(Instruction { action, span }) = code.get(position) {
            match action {
                &Action::Begin(local) => drop(self.begin(local)),
                &Action::End(local) => self.end(local),
                // The last to leave shares the most of its guard with the present paths.
                Action::Label(label) => {
                    waiting.remove(label).into_iter().flatten().rev().for_each(|it| self.merge(it));
                }
                Action::Loop => {
                    let (outer, entry) = (self.frame.context, self.state.guard);
                    let mut it =
                        Loop { head: position, span: *span, round: 0, outer, entry, is_cut: false };
                    self.start_round(&mut it);
                    loops.push(it);
                }
                Action::Repeat => {
                    let mut it = loops.pop().expect("a loop");
                    if it.is_cut {
                        self.return_to_head();
                    }
                    if self.is_reached() {
                        self.start_round(&mut it);
                        position = it.head;
                        loops.push(it);
                    } else {
                        self.frame.context = it.outer;
                    }
                }
                _ if !self.is_reached() => {}
                Action::Round if loops.last().is_some_and(|it| self.exceeds_bound(it)) => {
                    self.cut(*span, true);
                }
                Action::Round => self.record_break(),
                Action::Jump(condition, label) => {
                    if let Some(state) = self.depart(condition.as_ref(), *span) {
                        waiting.entry(*label).or_default().push(state);
                    }
                }
                _ => self.perform(action, position, *span)?,
            }
            position += 1;
            self.poll()?;
        }
        Ok(())
    }

    fn start_round(&mut self, it: &mut Loop) {
        it.round += 1;
        self.frame.context = self.unknowns.enter(it.outer, it.head, it.round);
        it.is_cut =
            self.heads.is_some() && !(self.is_foregone(it) && it.round <= MOST_UNCUT_ROUNDS);
        if it.is_cut {
            self.enter_head(it.span);
        }
    }

    fn exceeds_bound(&self, it: &Loop) -> bool {
        it.round > self.task.bound && !self.is_foregone(it) && self.heads.is_none()
    }

    /// Whether this is a loop of the library that no path has left yet. Such a one is unrolled freely, so a
    /// string literal needs neither a bound nor an invariant.
    fn is_foregone(&self, it: &Loop) -> bool {
        self.frame.function.is_library && self.state.guard == it.entry
    }

    /// Splits off the paths that take a jump.
    fn depart(&mut self, condition: Option<&'a Expression>, span: Span) -> Option<State> {
        let taken = condition.map_or(Term::TRUE, |condition| {
            self.record_visit(span);
            self.truth(condition)
        });
        let guard = self.guards.narrow(self.formula, self.state.guard, taken);
        let stays = self.formula.not(taken);
        self.narrow(stays);
        (guard != Guard::NEVER).then(|| {
            let memory = match self.is_reached() {
                true => self.state.memory.clone(),
                false => mem::take(&mut self.state.memory),
            };
            State { guard, memory, histories: self.state.histories.clone() }
        })
    }

    fn perform(&mut self, action: &'a Action, position: usize, span: Span) -> Result<(), Stop> {
        self.record_visit(span);
        match action {
            Action::Assign(place, value) => {
                let (site, values) = (self.locate(place), self.cells(value));
                self.store(&site, &values, span);
                self.record_store(&site, &values, span);
            }
            Action::Clear(place) => {
                let site = self.locate(place);
                self.fill(&site, &place.ty, Term::word(8, 0), span);
            }
            Action::Fill(place, byte) => {
                let (site, byte) = (self.locate(place), self.word(byte));
                self.fill(&site, &place.ty, byte, span);
            }
            Action::Allocate { result, bytes, is_zeroed } => {
                let bytes = self.word(bytes);
                let block = Scalar::Pointer(self.allocate(bytes, *is_zeroed, position, span));
                let site = self.locate(result);
                self.store(&site, &[block], span);
            }
            Action::ClearBlock(pointer) => {
                let pointer = self.pointer(pointer);
                self.clear_block(&pointer, span);
            }
            Action::Free(pointer) => {
                let pointer = self.pointer(pointer);
                self.free(&pointer, span);
            }
            Action::Evaluate(expression) => drop(self.cells(expression)),
            Action::Assume(condition) => {
                let holds = self.truth(condition);
                self.narrow(holds);
            }
            Action::Assert(condition, words) => {
                self.demand(condition, Fault::Assertion(words), span)
            }
            Action::Require(condition, it) => self.demand(condition, Fault::from(*it), span),
            Action::Call { function, arguments, result, blame } => {
                let arguments = arguments.iter().map(|it| self.cells(it)).collect();
                self.poll()?;
                if self.heads.is_some() && self.activations[*function] > 0 {
                    self.recurse(*function, arguments, result.as_ref());
                } else if self.activations[*function] > self.task.bound {
                    self.cut(span, false);
                } else {
                    let context = self.unknowns.enter(self.frame.context, position, 0);
                    let culprit = self.culprit(blame, span);
                    self.invoke(*function, arguments, context, result.as_ref(), culprit)?;
                }
            }
            _ => unreachable!("the walk deals with this itself"),
        }
        Ok(())
    }

    fn demand(&mut self, condition: &'a Expression, fault: Fault<'a>, span: Span) {
        let holds = self.truth(condition);
        let fails = self.formula.not(holds);
        self.trap(fault, span, fails);
    }

    /// A parameter with no argument holds any value, as `argc` does.
    pub(super) fn invoke(
        &mut self,
        index: usize,
        arguments: Vec<Vec<Scalar>>,
        context: Context,
        result: Option<&'a Place>,
        culprit: Option<Culprit<'a>>,
    ) -> Result<(), Stop> {
        let function = &self.task.program.functions[index];
        let frame = Frame { function, locals: vec![None; function.locals.len()], context, culprit };
        let caller = mem::replace(&mut self.frame, frame);
        (self.activations[index], self.depth) = (self.activations[index] + 1, self.depth + 1);
        let objects: Vec<_> = (0..=function.parameters).map(|it| self.begin(it)).collect();
        let returned = Site::whole(objects[0]);
        self.record_break();
        for (site, values) in objects[1..].iter().map(|&it| Site::whole(it)).zip(arguments) {
            self.store(&site, &values, function.span);
            self.record_store(&site, &values, function.span);
        }
        if self.heads.as_ref().is_some_and(|heads| heads.recursive.contains(&index)) {
            self.enter_procedure(index, objects);
            self.run()?;
            self.leave_procedure();
        } else {
            self.run()?;
        }

        let result = result.filter(|_| self.is_reached());
        let values = result.map(|place| self.load(&returned, &place.ty, place.span));
        (0..function.locals.len()).for_each(|local| self.end(local));
        (self.activations[index], self.depth) = (self.activations[index] - 1, self.depth - 1);
        self.record_break();
        self.frame = caller;
        if let Some((place, values)) = result.zip(values) {
            let site = self.locate(place);
            self.store(&site, &values, place.span);
        }
        Ok(())
    }

    fn cut(&mut self, span: Span, is_loop: bool) {
        let span = self.visible(span).0;
        self.found.cuts.push(Cut { when: self.reached(), span, is_loop });
        self.state.guard = Guard::NEVER;
    }

    /// A replay does no more than the walk that it follows, and is not stopped early.
    fn poll(&mut self) -> Result<(), Stop> {
        self.found.steps += 1;
        let size = self.formula.size().max(self.objects.len()).max(self.unknowns.size());
        let size = size.max(self.heads.as_ref().map_or(0, |heads| heads.walk.size));
        let is_deep = self.depth > MOST_NESTED_CALLS || self.state.histories.len() > MOST_HISTORIES;
        if self.has_failed() {
            Err(Stop::Certain)
        } else if self.recorder.is_some() {
            Ok(())
        } else if size > MOST_ITEMS || is_deep {
            Err(Stop::Size)
        } else if self.found.steps.is_multiple_of(STEPS_BETWEEN_POLLS) {
            self.task.stop().map_or(Ok(()), Err)
        } else {
            Ok(())
        }
    }
}

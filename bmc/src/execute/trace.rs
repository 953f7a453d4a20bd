//! What a replay writes down: the inputs in the order of their first use, and the path line by line.

use super::Executor;
use super::memory::Scalar;
use super::places::Site;
use super::pointers::{Array, Case, Region};
use crate::formula::Term;
use crate::program::{Role, Type};
use crate::source::{Line, Source, Span};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;

const MOST_STEPS: usize = 10_000;

#[derive(Default)]
pub(crate) struct Trace<'a> {
    pub(crate) inputs: Vec<Input<'a>>,
    /// The end of the path, and how many steps come before that.
    pub(crate) steps: VecDeque<Step<'a>>,
    pub(crate) omitted: usize,
}

pub(crate) struct Input<'a> {
    pub(crate) line: Line<'a>,
    pub(crate) name: String,
    pub(crate) value: String,
}

/// A stay on one line.
pub(crate) struct Step<'a> {
    pub(crate) line: Line<'a>,
    pub(crate) function: &'a str,
    /// Names and values.
    pub(crate) assignments: Vec<(String, String)>,
}

pub(crate) struct Recorder<'a> {
    source: &'a Source,
    model: FxHashMap<Term, Term>,
    /// The cells that are among the inputs.
    listed: FxHashSet<(usize, u32)>,
    /// Whether the last step goes on if the line stays the same.
    is_open: bool,
    pub(crate) trace: Trace<'a>,
}

impl<'a> Recorder<'a> {
    pub(crate) fn new(source: &'a Source, model: FxHashMap<Term, Term>) -> Self {
        let (listed, trace) = Default::default();
        Recorder { source, model, listed, is_open: false, trace }
    }

    /// The violation does not depend on an unknown that the solver has not seen.
    pub(super) fn value(&self, unknown: Term) -> Term {
        self.model.get(&unknown).copied().unwrap_or(Term::word(unknown.width(), 0))
    }

    fn step(&mut self, span: Span, function: &'a str) -> &mut Step<'a> {
        let (line, steps) = (self.source.line(span), &mut self.trace.steps);
        let was_open = std::mem::replace(&mut self.is_open, true);
        if !was_open || steps.back().is_none_or(|last| last.line != line) {
            if steps.len() == MOST_STEPS {
                steps.pop_front();
                self.trace.omitted += 1;
            }
            steps.push_back(Step { line, function, assignments: Vec::new() });
        }
        steps.back_mut().expect("a step")
    }
}

impl<'a> Executor<'a, '_> {
    /// The startup is not shown, and nor is what follows the fault.
    fn recording(&mut self) -> Option<&mut Recorder<'a>> {
        let is_shown = self.depth > 0 && !self.has_failed();
        self.recorder.as_deref_mut().filter(|_| is_shown)
    }

    pub(super) fn record_visit(&mut self, span: Span) {
        let function = self.frame.function;
        if let Some(recorder) = self.recording() {
            recorder.step(span, &function.name);
        }
    }

    /// A new round or another call is a new step, even on the same line.
    pub(super) fn record_break(&mut self) {
        if let Some(recorder) = self.recording() {
            recorder.is_open = false;
        }
    }

    pub(super) fn record_store(&mut self, site: &Site, values: &[Scalar], span: Span) {
        let (Some(_), [location]) = (self.recording(), &site.locations[..]) else { return };
        let (variable, function) = (self.objects[location.object].variable, self.frame.function);
        if variable.role == Role::Temporary {
            return;
        }
        let assignment = |(cell, value)| {
            (variable.name_at(cell, Type::is_scalar), self.show(variable.ty.scalar_at(cell), value))
        };
        let assignments: Vec<_> = (location.offset.cells..).zip(values).map(assignment).collect();
        if let Some(recorder) = self.recording() {
            recorder.step(span, &function.name).assignments.extend(assignments);
        }
    }

    pub(super) fn record_read(&mut self, span: Span, object: usize, cell: u32, value: &Scalar) {
        let variable = self.objects[object].variable;
        if self.recorder.is_some()
            && matches!(variable.role, Role::Automatic | Role::Input)
            && self.written(object, cell).is_none()
            && self.recording().is_some_and(|recorder| recorder.listed.insert((object, cell)))
        {
            let name = variable.name_at(cell, Type::is_scalar);
            self.record_input(span, &name, variable.ty.scalar_at(cell), value);
        }
    }

    pub(super) fn record_input(&mut self, span: Span, name: &str, ty: &Type, value: &Scalar) {
        let value = self.recorder.is_some().then(|| self.show(ty, value));
        if let Some((recorder, value)) = self.recording().zip(value) {
            let line = recorder.source.line(span);
            recorder.trace.inputs.push(Input { line, name: name.to_owned(), value });
        }
    }

    /// In a replay every term is a constant.
    fn show(&self, ty: &Type, value: &Scalar) -> String {
        match (value, ty.integer()) {
            (Scalar::Word(word), Some(ty)) => {
                ty.wrap(word.unsigned().expect("a constant").into()).to_string()
            }
            (value, _) => match value.clone().pointer().0[..] {
                [Case { region: Region::Null, .. }] => "NULL".to_owned(),
                [Case { region: Region::Array(array), index, .. }] => {
                    self.show_address(array, index.signed().expect("a constant"))
                }
                _ => "(invalid)".to_owned(),
            },
        }
    }

    fn show_address(&self, array: Array, index: i64) -> String {
        let nearest = index.clamp(0, i64::from(array.length) - 1);
        let cell = (array.start + array.element * nearest as u32).cells;
        let name =
            self.objects[array.object].variable.name_at(cell, |it| it.size() == array.element);
        match index - nearest {
            0 => format!("&{name}"),
            ahead @ 1.. => format!("&{name} + {ahead}"),
            behind => format!("&{name} - {}", behind.unsigned_abs()),
        }
    }
}

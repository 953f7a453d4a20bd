//! What a replay writes down: the inputs in the order of their first use, and the path line by line.

use super::Executor;
use super::memory::{Cell, Scalar};
use super::places::Site;
use super::pointers::{Array, Case, Region};
use crate::formula::Model;
use crate::program::{Role, Type};
use crate::source::{Line, Source, Span};
use rustc_hash::FxHashSet;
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
    /// The value, if it is a float.
    pub(crate) real: Option<f64>,
    /// Whether a call has got it from outside, so that a harness can supply it.
    pub(crate) is_external: bool,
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
    pub(super) model: Model,
    /// The cells that are among the inputs.
    listed: FxHashSet<(usize, u64)>,
    /// Whether the last step goes on if the line stays the same.
    is_open: bool,
    pub(crate) trace: Trace<'a>,
}

impl<'a> Recorder<'a> {
    pub(crate) fn new(source: &'a Source, model: Model) -> Self {
        let (listed, trace) = Default::default();
        Recorder { source, model, listed, is_open: false, trace }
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

/// The value of a constant float.
fn real(ty: &Type, value: &Scalar) -> Option<f64> {
    let Scalar::Word(word) = value else { return None };
    Some(ty.float()?.decode(word.unsigned()?))
}

impl<'a> Executor<'a, '_> {
    /// The startup is not shown, and nor is what follows the fault.
    fn recording(&mut self) -> Option<&mut Recorder<'a>> {
        let is_shown = self.depth > 0 && !self.has_failed();
        self.recorder.as_deref_mut().filter(|_| is_shown)
    }

    pub(super) fn record_visit(&mut self, span: Span) {
        let (span, function) = self.visible(span);
        if let Some(recorder) = self.recording() {
            recorder.step(span, function);
        }
    }

    /// A new round or another call is a new step, even on the same line.
    pub(super) fn record_break(&mut self) {
        if !self.frame.function.is_library
            && let Some(recorder) = self.recording()
        {
            recorder.is_open = false;
        }
    }

    pub(super) fn record_store(&mut self, site: &Site, values: &[Scalar], span: Span) {
        let (Some(_), [location]) = (self.recording(), &site.locations[..]) else { return };
        let (object, (span, function)) = (&self.objects[location.object], self.visible(span));
        if object.variable.role == Role::Temporary {
            return;
        }
        let assignment = |(cell, value)| {
            let cell = location.cell(cell);
            let name = self.name_at(cell.object, cell.position(), Type::is_scalar);
            (name, self.show(object.ty.scalar_at(cell.offset), value))
        };
        let assignments: Vec<_> = (0..).zip(values).map(assignment).collect();
        if let Some(recorder) = self.recording() {
            recorder.step(span, function).assignments.extend(assignments);
        }
    }

    /// For a cell that has not been written.
    pub(super) fn record_first_read(&mut self, span: Span, cell: Cell, value: &Scalar) {
        let (object, role) = (cell.object, self.objects[cell.object].variable.role);
        if matches!(role, Role::Automatic | Role::Input)
            && !self.objects[object].is_zeroed
            && self.recording().is_some_and(|it| it.listed.insert((object, cell.position())))
        {
            let name = self.name_at(object, cell.position(), Type::is_scalar);
            let ty = self.objects[object].ty.scalar_at(cell.offset).clone();
            self.record_input(span, &name, &ty, value, role == Role::Input);
        }
    }

    pub(super) fn record_input(
        &mut self,
        span: Span,
        name: &str,
        ty: &Type,
        value: &Scalar,
        is_external: bool,
    ) {
        let real = real(ty, value);
        let (value, span) =
            (self.recorder.is_some().then(|| self.show(ty, value)), self.visible(span).0);
        if let Some((recorder, value)) = self.recording().zip(value) {
            let line = recorder.source.line(span);
            recorder.trace.inputs.push(Input {
                line,
                name: name.to_owned(),
                value,
                real,
                is_external,
            });
        }
    }

    /// In a replay every term is a constant.
    fn show(&self, ty: &Type, value: &Scalar) -> String {
        if let Some(real) = real(ty, value) {
            // The digits of a `double` give this very value, whichever type they are read as.
            return format!("{real:?}").to_lowercase();
        }
        match (value, ty.integer()) {
            (Scalar::Word(word), Some(ty)) => {
                ty.wrap(word.unsigned().expect("a constant").into()).to_string()
            }
            (value, _) => match value.clone().pointer().0[..] {
                [Case { region: Region::Null, .. }] => "NULL".to_owned(),
                [case @ Case { region: Region::Array(array), .. }] => {
                    self.show_address(&case, array)
                }
                _ => "(invalid)".to_owned(),
            },
        }
    }

    fn show_address(&self, case: &Case, array: Array) -> String {
        let [_, index, first, length, shift, _] =
            case.terms().map(|it| i128::from(it.signed().expect("a constant")));
        if array.element.cells == 0 {
            return self.name(array.object);
        }
        let nearest = index.min(first + length - 1).max(first);
        let cell =
            shift + nearest * i128::from(array.element.cells) + i128::from(array.start.cells);
        let name = self.name_at(array.object, cell as u64, |it| it.size() == array.element);
        match index - nearest {
            0 => format!("&{name}"),
            ahead @ 1.. => format!("&{name} + {ahead}"),
            behind => format!("&{name} - {}", behind.unsigned_abs()),
        }
    }
}

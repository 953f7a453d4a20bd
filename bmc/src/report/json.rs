//! The verdict as one JSON object on one line. Values are strings, since 64 bits outgrow many readers.

use super::explain;
use crate::execute::{Check, Input, Step};
use crate::horn::Invariant;
use crate::search::{Obstacle, Progress, Verdict};
use crate::source::{Line, Source};
use serde_json::{Value, json};

pub(super) fn verdict(verdict: &Verdict, progress: Progress, source: &Source) -> String {
    let mut object = match verdict {
        Verdict::Safe => json!({ "verdict": "safe" }),
        Verdict::Proved(invariants) => {
            let invariant = |it: &Invariant| {
                placed(
                    json!({ "at": it.point.name(), "holds": it.text }),
                    Some(source.line(it.span)),
                )
            };
            json!({ "verdict": "safe", "invariants": invariants.iter().map(invariant).collect::<Value>() })
        }
        Verdict::Undecided(obstacle) => {
            let (reason, span) = match obstacle {
                Obstacle::Bound(cut) => ("bound", Some(cut.span)),
                Obstacle::Timeout => ("timeout", None),
                Obstacle::Interrupted => ("interrupted", None),
                Obstacle::Size => ("size", None),
                Obstacle::Unknown => ("unknown", None),
            };
            let message = explain(*obstacle, progress.bound, source);
            let object = json!({ "verdict": "undecided", "reason": reason, "message": message });
            placed(object, span.map(|span| source.line(span)))
        }
        Verdict::Violated(violation, trace) => {
            let object = json!({
                "verdict": "violated",
                "check": name(violation.fault.check()),
                "message": violation.fault.describe(&source.quote(violation.span)),
                "function": violation.function,
                "inputs": trace.inputs.iter().map(input).collect::<Value>(),
                "path": trace.steps.iter().map(step).collect::<Value>(),
                "omitted": trace.omitted,
            });
            placed(object, Some(source.line(violation.span)))
        }
    };
    object["bound"] = progress.bound.into();
    object["cleared"] = progress.cleared.into();
    object["certified"] = progress.answers.into();
    format!("{object}\n")
}

pub(super) fn error(message: &str, line: Option<Line>) -> String {
    format!("{}\n", placed(json!({ "verdict": "error", "message": message }), line))
}

fn name(check: Option<Check>) -> &'static str {
    match check {
        None => "assertion",
        Some(Check::Bounds) => "bounds",
        Some(Check::Pointer) => "pointer",
        Some(Check::Division) => "division",
        Some(Check::Shift) => "shift",
        Some(Check::Overflow) => "overflow",
        Some(Check::Conversion) => "conversion",
        Some(Check::Leak) => "leak",
    }
}

fn input(input: &Input) -> Value {
    placed(json!({ "name": input.name, "value": input.value }), Some(input.line))
}

fn step(step: &Step) -> Value {
    let assignment = |(name, value): &(String, String)| json!({ "name": name, "value": value });
    let assignments: Value = step.assignments.iter().map(assignment).collect();
    placed(json!({ "function": step.function, "assignments": assignments }), Some(step.line))
}

fn placed(mut object: Value, line: Option<Line>) -> Value {
    if let Some(Line { file, number }) = line {
        (object["file"], object["line"]) = (file.into(), number.into());
    }
    object
}

//! The verdict, for people and for programs.

mod harness;
mod json;
mod text;

pub(crate) use harness::{HARNESS_HEADING, harness};

use crate::search::{Obstacle, Progress, Verdict};
use crate::source::{Error, Source};

/// All that a run prints at its end.
pub(crate) struct Report {
    pub(crate) output: String,
    pub(crate) complaint: String,
    pub(crate) exit_code: u8,
}

#[derive(Clone, Copy)]
pub(crate) enum Format {
    Text,
    Json,
}

impl Format {
    pub(crate) fn verdict(self, verdict: &Verdict, progress: Progress, source: &Source) -> Report {
        let output = match self {
            Format::Text => text::verdict(verdict, progress, source),
            Format::Json => json::verdict(verdict, progress, source),
        };
        let exit_code = match verdict {
            Verdict::Safe | Verdict::Proved(_) => 0,
            Verdict::Undecided(_) => 3,
            Verdict::Violated(..) => 10,
        };
        Report { output, complaint: String::new(), exit_code }
    }

    pub(crate) fn error(self, error: &Error, source: &Source) -> Report {
        let line = error.span.map(|span| source.line(span));
        let output = match self {
            Format::Text => String::new(),
            Format::Json => json::error(&error.message, line),
        };
        let place = line.map(|line| format!("{line}: ")).unwrap_or_default();
        Report { output, complaint: format!("error: {place}{}\n", error.message), exit_code: 1 }
    }
}

fn explain(obstacle: Obstacle, bound: u32, source: &Source) -> String {
    match obstacle {
        Obstacle::Bound(cut) => {
            let what = if cut.is_loop { "loop" } else { "recursion" };
            format!("the {what} at {} needs more unwinding", source.line(cut.span))
        }
        Obstacle::Timeout => "the time ran out".to_owned(),
        Obstacle::Interrupted => "the run was interrupted".to_owned(),
        Obstacle::Size => format!("the program is too large at bound {bound}"),
        Obstacle::Unknown => format!("the solver gave up at bound {bound}"),
    }
}

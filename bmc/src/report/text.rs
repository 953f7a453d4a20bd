//! The verdict in words. Its first word is `safe`, `violated` or `undecided`.

use super::explain;
use crate::execute::{Input, Step, Trace};
use crate::search::{Progress, Verdict};
use crate::source::Source;

const MOST_ASSIGNMENTS: usize = 12;

pub(super) fn verdict(verdict: &Verdict, progress: Progress, source: &Source) -> String {
    let Progress { bound, cleared, answers } = progress;
    match verdict {
        Verdict::Safe => format!(
            "safe: no violation, and no path exceeds bound {bound} ({answers} certified answers)\n"
        ),
        Verdict::Undecided(obstacle) => {
            let reason = explain(*obstacle, bound, source);
            let known = match cleared {
                0 => String::new(),
                _ => format!("no violation up to bound {cleared}, but "),
            };
            format!("undecided: {known}{reason}\nThis is not a proof of safety.\n")
        }
        Verdict::Violated(violation, trace) => {
            let fault = violation.fault.describe(&source.quote(violation.span));
            format!("violated: {}: {fault}\n{}", source.line(violation.span), counterexample(trace))
        }
    }
}

fn counterexample(trace: &Trace) -> String {
    let input =
        |Input { line, name, value }: &Input| [line.to_string(), format!("{name} = {value}")];
    let step = |it: &Step| [it.line.to_string(), it.function.to_owned(), assignments(it)];
    let inputs = table(trace.inputs.iter().map(input).collect());
    let path = table(trace.steps.iter().map(step).collect());
    let none = if inputs.is_empty() { " none" } else { "" };
    let omitted = match trace.omitted {
        0 => String::new(),
        count => format!(", after {count} earlier steps"),
    };
    format!("\ninputs:{none}\n{inputs}\npath{omitted}:\n{path}")
}

fn assignments(step: &Step) -> String {
    let shown = step.assignments.iter().take(MOST_ASSIGNMENTS);
    let mut words: Vec<_> = shown.map(|(name, value)| format!("{name} = {value}")).collect();
    words.extend((step.assignments.len() > MOST_ASSIGNMENTS).then(|| "...".to_owned()));
    words.join(", ")
}

fn table<const COLUMNS: usize>(rows: Vec<[String; COLUMNS]>) -> String {
    let widest = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    let widths: [usize; COLUMNS] = std::array::from_fn(|column| widest(column).unwrap_or(0));
    let line = |row: &[String; COLUMNS]| {
        let padding = |(cell, width): (&String, usize)| " ".repeat(width - cell.chars().count());
        let cells = row.iter().zip(widths).map(|it| format!("  {}{}", it.0, padding(it)));
        cells.collect::<String>().trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}

//! The verdict in words. Its first word is `safe`, `violated` or `undecided`.

use super::explain;
use crate::execute::{Input, Step, Trace};
use crate::horn::Invariant;
use crate::search::{Progress, Verdict};
use crate::source::Source;

const MOST_ASSIGNMENTS: usize = 12;
const UNSPELT: &str = "(it has no short form in C)";
const NO_INVARIANTS: &str = " No invariants give one, so a violation may lie deeper.";

pub(super) fn verdict(verdict: &Verdict, progress: Progress, source: &Source) -> String {
    let Progress { bound, cleared, answers, lacks_invariants } = progress;
    match verdict {
        Verdict::Safe => format!(
            "safe: no violation, and no path exceeds bound {bound} ({answers} certified answers)\n"
        ),
        Verdict::Proved(invariants) => {
            let row = |it: &Invariant| {
                [
                    source.line(it.span).to_string(),
                    it.point.name().to_owned(),
                    it.text.clone().unwrap_or_else(|| UNSPELT.to_owned()),
                ]
            };
            let invariants = table(invariants.iter().map(row).collect());
            let none = if invariants.is_empty() { " none" } else { "" };
            let plural = if answers == 1 { "" } else { "s" };
            format!(
                "safe: no violation in any number of rounds ({answers} certified answer{plural})\n\ninvariants:{none}\n{invariants}"
            )
        }
        Verdict::Undecided(obstacle) => {
            let reason = explain(*obstacle, bound, source);
            let known = match cleared {
                0 => String::new(),
                _ => format!("no violation up to bound {cleared}, but "),
            };
            let hint = if lacks_invariants { NO_INVARIANTS } else { "" };
            format!("undecided: {known}{reason}\nThis is not a proof of safety.{hint}\n")
        }
        Verdict::Violated(violation, trace) => {
            let fault = violation.fault.describe(&source.quote(violation.span));
            format!("violated: {}: {fault}\n{}", source.line(violation.span), counterexample(trace))
        }
    }
}

fn counterexample(trace: &Trace) -> String {
    let input =
        |Input { line, name, value, .. }: &Input| [line.to_string(), format!("{name} = {value}")];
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

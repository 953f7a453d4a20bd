//! Whether ten times the size takes about ten times the time and memory, in both programs.

use crate::measure::{Certified, Outcome, Programs};
use crate::process::Run;
use crate::{problems, table};
use beleg_benches::{Family, easy};
use std::io;

/// The most that a tenfold problem may cost, over the first.
const BOUND: f64 = 13.0;
/// The fastest of so many runs counts, at both sizes: one run of either is too noisy for a ratio.
const REPEATS: usize = 5;

const HEAD: [&str; 7] =
    ["Family", "n", "solve, s", "solve, MB", "check, s", "check, MB", "Within 13x"];

/// Returns a table, and whether every ratio is within the bound.
pub(crate) fn run(programs: &Programs, scale: f64, pattern: &str) -> io::Result<(String, bool)> {
    let mut rows = Vec::new();
    for family in easy::ALL.iter().filter(|family| family.name.contains(pattern)) {
        let size = ((family.sizes[0] as f64 * scale) as usize).max(1);
        let mut row: [String; 7] = Default::default();
        (row[0], row[1]) = (family.name.to_owned(), size.to_string());
        row[6] = match (measure(programs, family, size)?, measure(programs, family, 10 * size)?) {
            (Outcome::Certified(small), Outcome::Certified(large)) => {
                let pairs = || figures(&small).into_iter().zip(figures(&large));
                for (cell, (small, large)) in row[2..].iter_mut().zip(pairs()) {
                    let digits = if small < 1.0 { 3 } else { 1 };
                    *cell = format!("{small:.digits$} to {large:.digits$} ({:.1}x)", large / small);
                }
                if pairs().all(|(small, large)| large <= BOUND * small) { "yes" } else { "no" }
                    .into()
            }
            (Outcome::Fault(reason), _) | (_, Outcome::Fault(reason)) => format!("no: {reason}"),
            (Outcome::Unsolved, _) => "no: n is unsolved".into(),
            (_, Outcome::Unsolved) => "no: 10n is unsolved".into(),
        };
        eprintln!("{}", row.join("\t"));
        rows.push(row);
    }
    if rows.is_empty() {
        return Err(io::Error::other("no family matches"));
    }
    let is_linear = rows.iter().all(|row| row[6] == "yes");
    Ok((table::markdown(HEAD, rows), is_linear))
}

fn figures(Certified { solve, check, .. }: &Certified) -> [f64; 4] {
    [solve.seconds, solve.megabytes, check.seconds, check.megabytes]
}

fn measure(programs: &Programs, family: &Family, size: usize) -> io::Result<Outcome> {
    let path = problems::write(family, size, &programs.scratch)?;
    let mut outcome = programs.solve_and_check(&path)?;
    for _ in 1..REPEATS {
        if let Outcome::Certified(best) = &mut outcome
            && let Outcome::Certified(again) = programs.solve_and_check(&path)?
        {
            let improve =
                |best: &mut Run, again: &Run| best.seconds = best.seconds.min(again.seconds);
            improve(&mut best.solve, &again.solve);
            improve(&mut best.check, &again.check);
        }
    }
    Ok(outcome)
}

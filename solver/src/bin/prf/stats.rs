//! `prf stats`: a row for each kind of record, and for each rule.

use crate::Result;
use crate::derivation::Derivation;
use crate::files::Source;
use beleg_proof_format::{Answer, Record, Rule};
use std::io::{self, Write};

#[derive(Default)]
struct Row {
    name: &'static str,
    count: u64,
    /// For a rule: how many of its steps the answers need, and the sizes of all of them.
    steps: Option<[u64; 3]>,
    bytes: u64,
}

pub(crate) fn stats(source: &mut Source, out: &mut dyn Write) -> Result {
    let mut uses = Derivation::read(source)?.uses().into_iter();
    let mut rows: Vec<Row> = Vec::new();
    source.records(|record| {
        let name = name(&record);
        if rows.iter().all(|row| row.name != name) {
            rows.push(Row { name, ..Row::default() });
        }
        let row = rows.iter_mut().find(|row| row.name == name).expect("it was just added");
        row.count += 1;
        row.bytes += bincode::serde::encode_into_std_write(
            &record,
            &mut io::sink(),
            bincode::config::standard(),
        )? as u64;
        if let Record::Step(step) = record {
            let [needed, literals, antecedents] = row.steps.get_or_insert_default();
            *needed += u64::from(uses.next() > Some(0));
            *literals += step.clause.iter().len() as u64;
            *antecedents += step.antecedents.iter().len() as u64;
        }
        Ok(())
    })?;
    rows.sort_by_key(|row| std::cmp::Reverse(row.bytes));
    let sum = |figure: &dyn Fn(&Row) -> u64| rows.iter().map(figure).sum();
    let steps =
        Some([0, 1, 2].map(|column| sum(&|row| row.steps.map_or(0, |steps| steps[column]))));
    let total =
        Row { name: "total", count: sum(&|row| row.count), steps, bytes: sum(&|row| row.bytes) };
    line(
        out,
        "",
        ["records", "needed", "literals", "antecedents", "bytes", "share"].map(str::to_owned),
    )?;
    for row in rows.iter().chain([&total]) {
        let [needed, literals, antecedents] =
            row.steps.map_or_else(Default::default, |it| it.map(|n| n.to_string()));
        let share = format!("{:.1} %", 100.0 * row.bytes as f64 / total.bytes.max(1) as f64);
        line(
            out,
            row.name,
            [row.count.to_string(), needed, literals, antecedents, row.bytes.to_string(), share],
        )?;
    }
    Ok(())
}

fn name(record: &Record) -> &'static str {
    match record {
        Record::Input(_) => "input",
        Record::Sort(_) => "sort",
        Record::Term(..) => "term",
        Record::Step(step) => Rule::NAMES[step.rule.position()],
        Record::Delete(_) => "delete",
        Record::Answer(Answer::Unknown) => "unknown",
        Record::Answer(Answer::Unsat(_)) => "unsat",
        Record::Answer(Answer::Qe(_)) => "qe",
        Record::Answer(Answer::Interpolants(_)) => "interpolants",
        Record::Answer(Answer::Sat(_) | Answer::Assignment(_)) => "sat",
        _ => "other",
    }
}

fn line(out: &mut dyn Write, name: &str, cells: [String; 6]) -> io::Result<()> {
    writeln!(out, "{name:<14}{}", cells.map(|cell| format!(" {cell:>11}")).concat())
}

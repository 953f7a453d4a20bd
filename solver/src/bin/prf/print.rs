//! `prf print`: a line for each record, in the text form that `docs/proof-format.md` describes.

use crate::Result;
use crate::files::Source;
use crate::notation::{Notation, decimal};
use beleg_proof_format::{Answer, Model, Packed, Record, Rule, Step};
use std::fmt::Debug;
use std::io::Write;

pub(crate) fn print(source: &mut Source, output: &mut dyn Write) -> Result {
    let version = source.version()?;
    let mut notation = Notation::read(source)?;
    writeln!(output, "beleg-proof {version}")?;
    source.records(|record| {
        let text = match record {
            Record::Input(bytes) => input(bytes),
            Record::Sort(sort) => notation.define_sort(&sort)?,
            Record::Term(op, arguments) => notation.define_term(&op, arguments.iter())?,
            Record::Step(record) => Some(step(&record, &notation)?),
            Record::Delete(ids) => Some(format!("delete{}", numbers(ids))),
            Record::Answer(record) => Some(answer(&record, &notation)?),
            _ => return Err("this kind of record cannot be printed".into()),
        };
        Ok(text.map_or(Ok(()), |text| writeln!(output, "{text}"))?)
    })?;
    Ok(writeln!(output, "end")?)
}

/// A line for each line of the problem. The escapes keep every byte.
fn input(bytes: &[u8]) -> Option<String> {
    let lines = bytes.split_inclusive(|&byte| byte == b'\n');
    let lines: Vec<_> = lines.map(|line| format!("input \"{}\"", line.escape_ascii())).collect();
    (!lines.is_empty()).then(|| lines.join("\n"))
}

fn step(step: &Step, notation: &Notation) -> Result<String> {
    let arguments = match &step.rule {
        Rule::Gate(term, None) | Rule::Witness(term) => notation.term(*term)?,
        Rule::Substitute(source, terms) => {
            format!("{source} {}", notation.terms(terms.iter())?).trim_end().to_owned()
        }
        Rule::Gate(gate, Some(index)) => format!("{} {index}", notation.term(*gate)?),
        Rule::Blast(terms)
        | Rule::Polynomial(terms)
        | Rule::Instantiate(terms)
        | Rule::Table(terms)
        | Rule::Congruence(terms) => notation.terms(terms.iter())?,
        Rule::Farkas(weights) => weights.iter().map(decimal).collect::<Vec<_>>().join(" "),
        Rule::Exchange(from, to) => format!("{} {}", hyphenated(from), hyphenated(to)),
        Rule::Axiom(schema, terms) => {
            format!("{} {}", hyphenated(schema), notation.terms(terms.iter())?)
        }
        Rule::Symmetry(source, a, b) => {
            format!("{source} {}", notation.terms([*a, *b].into_iter())?)
        }
        _ => String::new(),
    };
    let (clause, rule) = (notation.terms(step.clause.iter())?, Rule::NAMES[step.rule.position()]);
    let mut line = format!("step {} ({clause}) {rule}", step.id);
    if !arguments.is_empty() {
        line += &format!(" {arguments}");
    }
    if step.antecedents.iter().len() > 0 {
        line += &format!(" :from{}", numbers(step.antecedents));
    }
    Ok(line)
}

fn answer(answer: &Answer, notation: &Notation) -> Result<String> {
    Ok(match answer {
        Answer::Unknown => "unknown".to_owned(),
        Answer::Unsat(id) => format!("unsat {id}"),
        Answer::Qe(id) => format!("qe {id}"),
        Answer::Interpolants(links) => {
            links.iter().fold("interpolants".to_owned(), |line, id| format!("{line} {id}"))
        }
        Answer::Assignment(literals) => {
            format!("assignment ({})", notation.terms(literals.iter())?)
        }
        Answer::Sat(changes) => {
            let lemmas: String = changes.lemmas.iter().map(|id| format!(" {id}")).collect();
            model(changes, notation)? + "sat" + &lemmas
        }
        _ => return Err("this kind of answer cannot be printed".into()),
    })
}

fn model(model: &Model, notation: &Notation) -> Result<String> {
    let mut text = String::new();
    for &(sort, size) in &model.domains {
        text += &format!("domain {} {size}\n", notation.sort(sort)?);
    }
    for change in &model.changes {
        text +=
            &format!("value {} {}", notation.op(&change.function)?, notation.term(change.default)?);
        if !change.rows.is_empty() {
            text += &format!(" :except {}", notation.terms(change.rows.iter().copied())?);
        }
        text.push('\n');
    }
    Ok(text)
}

fn numbers(list: Packed) -> String {
    list.iter().map(|number| format!(" {number}")).collect()
}

/// The name of a variant as the specification writes it: `ReadOther` is `read-other`.
pub(crate) fn hyphenated(variant: &impl Debug) -> String {
    let mut name = String::new();
    for letter in format!("{variant:?}").chars() {
        if letter.is_uppercase() && !name.is_empty() {
            name.push('-');
        }
        name.push(letter.to_ascii_lowercase());
    }
    name
}

#[cfg(test)]
mod tests {
    use super::*;
    use beleg_proof_format::{Axiom, Op, Writer};

    #[test]
    fn names_are_told_apart_and_shared_terms_stay_short() {
        let problem = b"(declare-const p Bool) (declare-const abs Bool)\n(check-sat)";
        let mut writer = Writer::new(Vec::new()).unwrap();
        let mut write = |record: Record| writer.write(&record).unwrap();
        let [a, b, c] = &mut [vec![], vec![], vec![]];
        write(Record::Input(problem));
        write(Record::Term(Op::Apply(0), Packed::default()));
        write(Record::Term(Op::Apply(1), Packed::default()));
        let rule = Rule::Axiom(Axiom::ToInt, Packed::new(&[2], c));
        let (clause, antecedents) = (Packed::new(&[2, 5], a), Packed::new(&[0, 3], b));
        write(Record::Step(Step { id: 7, clause, antecedents, rule }));
        for number in 2..200 {
            write(Record::Term(Op::And, Packed::new(&[2 * number; 2], a)));
        }
        let (proof, mut output) = (writer.finish().unwrap(), Vec::new());
        print(&mut Source::Memory(proof), &mut output).unwrap();
        let text = String::from_utf8(output).unwrap();
        assert!(text.contains("Bool)\\n\"\ninput \"(check-sat)\"\n"), "{text}");
        assert!(text.contains("\nstep 7 (p (not abs#1)) axiom to-int p :from 0 3\n"), "{text}");
        assert!(text.len() < 10_000 && text.ends_with("\nend\n"), "{text}");
    }
}

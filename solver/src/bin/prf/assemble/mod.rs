//! `prf assemble`: the way back from the text that `prf print` writes.
//!
//! The text is read twice, since the names in a step mean what the whole problem declares.

mod terms;
mod words;

use crate::Result;
use crate::files::Source;
use beleg_proof_format::{
    Answer, Interpretation, Model, Packed, Record, Rule, Step, VERSION, Writer,
};
use beleg_solver::{Declarations, first_gate};
use std::io::{BufRead, Write};
use terms::{Terms, integer};
use words::{Words, unexpected};

/// The most bytes of the problem in one record.
const INPUT_CHUNK: usize = 1 << 20;

pub(crate) fn assemble(source: &mut Source, out: &mut dyn Write) -> Result {
    let (mut problem, mut version) = (Vec::new(), None);
    each_line(source, |mut words| {
        if version.is_none() {
            version = Some(header(&mut words)?);
        }
        if words.take("input") { unescape(&mut words, &mut problem) } else { Ok(()) }
    })?;
    let writer = Writer::with_version(out, version.unwrap_or(VERSION))?;
    let terms = Terms::new(writer, &Declarations::read(&problem));
    let mut assembler = Assembler {
        terms,
        stage: Stage::Header,
        next_gate: first_gate(&problem).map(u64::from),
        input: Vec::new(),
        model: Model::default(),
    };
    each_line(source, |mut words| assembler.line(&mut words).and_then(|()| words.expect("")))?;
    if assembler.stage != Stage::Ended {
        return Err("the text is cut short: its last line must be `end`".into());
    }
    Ok(assembler.terms.writer.finish().map(drop)?)
}

/// Reads the first line, and returns the format version.
fn header(words: &mut Words) -> Result<u32> {
    words.expect("beleg-proof")?;
    let word = words.next();
    match word.parse() {
        Ok(version @ 1..=VERSION) => Ok(version),
        _ => unexpected(&format!("a version from 1 to {VERSION}"), word),
    }
}

/// Passes over empty lines and comments, and puts the line's number in front of an error.
fn each_line(source: &mut Source, mut visit: impl FnMut(Words) -> Result) -> Result {
    for (number, line) in (1u64..).zip(source.bytes()?.split(b'\n')) {
        let line = String::from_utf8(line?)
            .map_err(|_| format!("line {number}: this is not UTF-8 text"))?;
        let words = Words(line.trim_start_matches('\u{feff}'));
        if !words.peek().is_empty() {
            visit(words).map_err(|error| format!("line {number}: {error}"))?;
        }
    }
    Ok(())
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Header,
    Records,
    Ended,
}

struct Assembler<'a> {
    terms: Terms<'a>,
    stage: Stage,
    /// In a DIMACS proof: the variable that the next `term` line must define.
    next_gate: Option<u64>,
    /// Parts of a record that wait for its last line.
    input: Vec<u8>,
    model: Model,
}

impl Assembler<'_> {
    fn line(&mut self, words: &mut Words) -> Result {
        match self.stage {
            Stage::Header => {
                self.stage = Stage::Records;
                header(words).map(drop)
            }
            Stage::Ended => Err("a line follows `end`".into()),
            Stage::Records if words.take("input") => unescape(words, &mut self.input),
            Stage::Records => {
                for chunk in std::mem::take(&mut self.input).chunks(INPUT_CHUNK) {
                    self.terms.writer.write(&Record::Input(chunk))?;
                }
                self.record(words)
            }
        }
    }

    fn record(&mut self, words: &mut Words) -> Result {
        let (terms, [a, b, c]) = (&mut self.terms, &mut [vec![], vec![], vec![]]);
        let record = match words.next() {
            "step" => {
                let (id, clause) = (words.number()?, Packed::new(&bracketed(terms, words)?, a));
                let rule = rule(terms, words, b)?;
                let cited =
                    if words.take(":from") { words.list(Words::number)? } else { Vec::new() };
                Record::Step(Step { id, clause, antecedents: Packed::new(&cited, c), rule })
            }
            "term" if self.next_gate.is_some() => {
                words.expect(&self.next_gate.unwrap_or_default().to_string())?;
                self.next_gate = self.next_gate.map(|gate| gate + 1);
                words.expect("(")?;
                let (op, inputs) = (terms.op(words)?, terms.list(words)?);
                words.expect(")")?;
                Record::Term(op, Packed::new(&inputs, a))
            }
            "delete" => Record::Delete(Packed::new(&words.list(Words::number)?, a)),
            "unknown" => Record::Answer(Answer::Unknown),
            "unsat" => Record::Answer(Answer::Unsat(words.number()?)),
            "assignment" => {
                Record::Answer(Answer::Assignment(Packed::new(&bracketed(terms, words)?, a)))
            }
            "qe" => Record::Answer(Answer::Qe(words.number()?)),
            "interpolants" => Record::Answer(Answer::Interpolants(words.list(Words::number)?)),
            "sat" => {
                self.model.lemmas = words.list(Words::number)?;
                Record::Answer(Answer::Sat(std::mem::take(&mut self.model)))
            }
            word => return self.note(word, words),
        };
        Ok(terms.writer.write(&record)?)
    }

    /// A line that is no record of its own.
    fn note(&mut self, kind: &str, words: &mut Words) -> Result {
        let terms = &mut self.terms;
        match kind {
            "sort" => {
                let (name, sort) = (words.next(), terms.sort(words)?);
                terms.sort_names.insert(name.to_owned(), sort);
            }
            "term" => {
                let (name, term) = (words.next(), terms.term(words)?);
                terms.term_names.insert(name.to_owned(), term);
            }
            "domain" => self.model.domains.push((terms.sort(words)?, words.number()?)),
            "value" => {
                let (function, default) = (terms.op(words)?, terms.term(words)?);
                let rows = if words.take(":except") { terms.list(words)? } else { Vec::new() };
                self.model.changes.push(Interpretation { function, rows, default });
            }
            "end" => self.stage = Stage::Ended,
            _ => return unexpected("a kind of record", kind),
        }
        Ok(())
    }
}

fn bracketed(terms: &mut Terms, words: &mut Words) -> Result<Vec<u32>> {
    words.expect("(")?;
    let list = terms.list(words)?;
    words.expect(")").map(|()| list)
}

fn rule<'a>(terms: &mut Terms, words: &mut Words, buffer: &'a mut Vec<u8>) -> Result<Rule<'a>> {
    Ok(match words.next() {
        "resolve" => Rule::Resolve,
        "assume" => Rule::Assume,
        "gate" => {
            Rule::Gate(terms.term(words)?, words.has_item().then(|| words.number()).transpose()?)
        }
        "table" => Rule::Table(Packed::new(&terms.list(words)?, buffer)),
        "evaluate" => Rule::Evaluate,
        "congruence" => Rule::Congruence(Packed::new(&terms.list(words)?, buffer)),
        "negative-cycle" => Rule::NegativeCycle,
        "farkas" => Rule::Farkas(words.list(|words| words.number().map(integer))?.into()),
        "trichotomy" => Rule::Trichotomy,
        "identity" => Rule::Identity,
        "exchange" => Rule::Exchange(words.variant("a theory")?, words.variant("a theory")?),
        "axiom" => {
            Rule::Axiom(words.variant("a schema")?, Packed::new(&terms.list(words)?, buffer))
        }
        "symmetry" => Rule::Symmetry(words.number()?, terms.term(words)?, terms.term(words)?),
        "blast" => Rule::Blast(Packed::new(&terms.list(words)?, buffer)),
        "polynomial" => Rule::Polynomial(Packed::new(&terms.list(words)?, buffer)),
        "instantiate" => Rule::Instantiate(Packed::new(&terms.list(words)?, buffer)),
        "witness" => Rule::Witness(terms.term(words)?),
        "substitute" => Rule::Substitute(words.number()?, Packed::new(&terms.list(words)?, buffer)),
        word => return unexpected("a rule", word),
    })
}

/// Reads the string that is the rest of the line.
fn unescape(words: &mut Words, out: &mut Vec<u8>) -> Result {
    let string = std::mem::take(&mut words.0).trim_ascii();
    let text = string.strip_prefix('"').and_then(|text| text.strip_suffix('"'));
    let mut bytes = text.ok_or("expected a string between double quotes")?.bytes();
    while let Some(byte) = bytes.next() {
        let digit = |escaped: &mut std::str::Bytes| char::from(escaped.next()?).to_digit(16);
        let unescaped = match (byte == b'\\').then(|| bytes.next()) {
            None => Some(byte),
            Some(Some(b'n')) => Some(b'\n'),
            Some(Some(b'r')) => Some(b'\r'),
            Some(Some(b't')) => Some(b'\t'),
            Some(Some(b'x')) => {
                digit(&mut bytes).zip(digit(&mut bytes)).map(|(a, b)| (16 * a + b) as u8)
            }
            Some(other) => other.filter(|other| b"\\'\"".contains(other)),
        };
        out.push(unescaped.ok_or("the string has an unknown escape")?);
    }
    Ok(())
}

//! The call that Lean makes to CaDiCaL: a DIMACS problem, and a file for its refutation in LRAT.

use crate::{Result, files};
use beleg_solver::{Input, Lrat, Options, Run};
use std::env;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::PathBuf;

const UNSATISFIABLE: u8 = 20;

/// The LRAT form is made from the whole proof, and the answer waits until it is written.
pub(crate) fn solve(
    input: Input,
    mut options: Options,
    kept: Option<(PathBuf, File)>,
    (form, lrat): (Lrat, File),
    out: &mut impl Write,
) -> Result<Run> {
    let is_kept = kept.is_some();
    let (path, file) = kept.map_or_else(|| files::reserve(&env::temp_dir()), Ok)?;
    let proof = File::open(&path)?;
    if !is_kept {
        fs::remove_file(path)?;
    }
    options.proof_file = Some(file);
    let mut answer = Held { text: Vec::new(), out };
    let run = Run::execute(input, options, &mut answer, &mut io::stderr())?;
    if !answer.text.starts_with(b"s ") {
        return Err("--lrat needs a DIMACS problem".into());
    } else if run.exit_code() == UNSATISFIABLE {
        form.export(proof, lrat)
            .map_err(|error| format!("cannot write the LRAT proof: {error}"))?;
    }
    if !answer.is_model() {
        answer.out.write_all(&answer.text)?;
    }
    answer.out.flush()?;
    Ok(run)
}

/// Holds back the output, unless it is a model. That waits for nothing, and may be far longer than the problem.
struct Held<W> {
    text: Vec<u8>,
    out: W,
}

impl<W> Held<W> {
    fn is_model(&self) -> bool {
        self.text.starts_with(b"s SATISFIABLE")
    }
}

impl<W: Write> Write for Held<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.is_model() {
            return self.out.write(bytes);
        }
        self.text.extend_from_slice(bytes);
        if self.is_model() {
            self.out.write_all(&self.text)?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

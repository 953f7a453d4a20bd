//! Fills `fuzz/corpus` with the first inputs of each target: the cases, generated scripts, and their proofs.

use beleg_proof_format::{MAGIC, Reader, Record, Writer};
use beleg_tests::{LOGICS, Transcript, generate};
use std::path::Path;
use std::{fs, io};

/// Short inputs run faster, and a change is likelier to matter.
const LENGTH_LIMIT: usize = 4096;

fn main() -> io::Result<()> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut problems = Vec::new();
    for folder in ["cases/edge", "cases/textbook"] {
        for entry in fs::read_dir(root.join(folder))? {
            problems.push(fs::read_to_string(entry?.path())?);
        }
    }
    for logic in &LOGICS {
        problems.extend((0..40).map(|seed| generate(logic, seed)));
    }
    let keep = |target: &str, name: String, bytes: &[u8]| {
        let folder = root.join("../fuzz/corpus").join(target);
        fs::create_dir_all(&folder)?;
        if bytes.len() > LENGTH_LIMIT { Ok(()) } else { fs::write(folder.join(name), bytes) }
    };
    for (number, problem) in problems.iter().enumerate().filter(|it| it.1.len() <= LENGTH_LIMIT) {
        let proof = Transcript::of(problem).proof;
        let target = if problem.starts_with(['(', ';']) { "smtlib" } else { "dimacs" };
        keep(target, format!("problem-{number}"), problem.as_bytes())?;
        keep(
            "proof",
            format!("records-{number}"),
            &[problem.as_bytes(), &[0], &records(&proof)?].concat(),
        )?;
        if target == "dimacs" {
            keep("proof", format!("whole-{number}"), &proof)?;
        }
    }
    Ok(())
}

/// The records between the input and the end, with no header and no frame.
fn records(proof: &[u8]) -> io::Result<Vec<u8>> {
    let (mut reader, mut bytes) = (Reader::new(proof).map_err(io::Error::other)?, Vec::new());
    let mut writer = Writer::new(&mut bytes)?;
    loop {
        match reader.read().map_err(io::Error::other)? {
            Record::End => break,
            Record::Input(_) => {}
            record => writer.write(&record)?,
        }
    }
    writer.flush()?;
    Ok(bytes.split_off(bytes.len().min(MAGIC.len() + 4 + 8)))
}

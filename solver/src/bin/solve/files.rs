//! Opens the files named on the command line. A proof never overwrites the problem, and an earlier
//! proof is never left where this run's is expected.

use beleg_proof_format::MAGIC;
use beleg_solver::Input;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// With no `problem`, the input is standard input.
pub(crate) fn open(
    problem: Option<&Path>,
    proof: Option<&Path>,
) -> Result<(Input, Option<File>), String> {
    let input = match problem {
        Some(path) => Input::file(path).map_err(|error| {
            // Only a proof is emptied: the two paths may have been swapped by mistake.
            if let Some(proof) = proof.filter(|proof| holds_proof(proof)) {
                File::create(proof).ok();
            }
            format!("cannot read {}: {error}", path.display())
        })?,
        None => Input::stream("<stdin>", io::stdin()),
    };
    let Some(proof) = proof else { return Ok((input, None)) };
    if is_same_file(problem.unwrap_or(Path::new("/dev/stdin")), proof).unwrap_or(false) {
        return Err(format!("the proof would overwrite the problem, {}", proof.display()));
    }
    match File::create(proof) {
        Ok(file) => Ok((input, Some(file))),
        Err(error) => Err(format!("cannot write {}: {error}", proof.display())),
    }
}

fn holds_proof(path: &Path) -> bool {
    let mut start = [0; MAGIC.len()];
    path.is_file()
        && File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && start == MAGIC
}

#[cfg(unix)]
fn is_same_file(a: &Path, b: &Path) -> io::Result<bool> {
    use std::os::unix::fs::MetadataExt;
    let (b, a) = (b.metadata()?, a.metadata()?);
    Ok(a.is_file() && (a.dev(), a.ino()) == (b.dev(), b.ino()))
}

#[cfg(not(unix))]
fn is_same_file(a: &Path, b: &Path) -> io::Result<bool> {
    Ok(a.canonicalize()? == b.canonicalize()?)
}

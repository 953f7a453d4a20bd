//! Opens the files named on the command line. A proof never overwrites the problem, and an earlier
//! proof is never left where this run's is expected.

use beleg_proof_format::MAGIC;
use beleg_solver::Input;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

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
    Ok((input, proof.map(|proof| create(proof, problem)).transpose()?))
}

/// An empty file for a proof of `problem`.
pub(crate) fn create(proof: &Path, problem: Option<&Path>) -> Result<File, String> {
    if is_same_file(problem.unwrap_or(Path::new("/dev/stdin")), proof).unwrap_or(false) {
        return Err(format!("the proof would overwrite the problem, {}", proof.display()));
    }
    let is_named_as_problem = proof.extension().is_some_and(|end| end == "smt2" || end == "cnf");
    let is_filled = || proof.metadata().is_ok_and(|file| file.is_file() && file.len() > 0);
    if is_filled()
        && (is_named_as_problem || problem.is_some_and(holds_proof))
        && !holds_proof(proof)
    {
        return Err(format!(
            "the proof would overwrite {}, which seems to be a problem",
            proof.display()
        ));
    }
    File::create(proof).map_err(|error| format!("cannot write {}: {error}", proof.display()))
}

/// Makes an empty file under a name that no other run takes, even on another machine. Names sort by time.
pub(crate) fn reserve(folder: &Path) -> Result<(PathBuf, File), String> {
    let complaint = |error| format!("cannot write a proof in {}: {error}", folder.display());
    std::fs::create_dir_all(folder).map_err(complaint)?;
    loop {
        let time = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_micros();
        let path = folder.join(format!("{time}-{}.prf", std::process::id()));
        match File::create_new(&path) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            outcome => return outcome.map(|file| (path, file)).map_err(complaint),
        }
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

//! Opens the files for the proof and the script. Neither overwrites C, nor the other.

use crate::arguments::Arguments;
use crate::source::{Error, Result};
use std::fs::File;
use std::path::Path;

/// They are emptied before the program is read, so an earlier proof is never taken for this run's.
pub(crate) fn create(arguments: &Arguments) -> Result<[Option<File>; 2]> {
    let (proof, script) = (arguments.proof.as_deref(), arguments.emit_smt2.as_deref());
    for output in proof.into_iter().chain(script) {
        let is_c = output.extension().is_some_and(|end| end == "c" || end == "h" || end == "i");
        if is_same_file(output, &arguments.program) || is_c && output.exists() {
            return Err(Error::general(format!("this would overwrite {}", output.display())));
        }
    }
    let open = |path: &Path| {
        File::create(path)
            .map_err(|it| Error::general(format!("cannot write {}: {it}", path.display())))
    };
    let files = [proof.map(open).transpose()?, script.map(open).transpose()?];
    if proof.zip(script).is_some_and(|(proof, script)| is_same_file(proof, script)) {
        return Err(Error::general("the proof and the script need two files"));
    }
    Ok(files)
}

#[cfg(unix)]
fn is_same_file(a: &Path, b: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    let identity =
        |path: &Path| path.metadata().ok().filter(|it| it.is_file()).map(|it| (it.dev(), it.ino()));
    identity(a).is_some_and(|it| identity(b) == Some(it))
}

#[cfg(not(unix))]
fn is_same_file(a: &Path, b: &Path) -> bool {
    a.canonicalize().is_ok_and(|it| b.canonicalize().ok() == Some(it))
}

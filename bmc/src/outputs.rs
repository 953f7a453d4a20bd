//! Opens the files for the proof, the script and the harness. None overwrites the user's C, nor another.

use crate::arguments::Arguments;
use crate::report::HARNESS_HEADING;
use crate::source::{Error, Result};
use std::fs::{self, File};
use std::path::Path;

/// They are emptied before the program is read, so an earlier proof is never taken for this run's.
pub(crate) fn create(arguments: &Arguments) -> Result<[Option<File>; 3]> {
    let paths =
        [&arguments.proof, &arguments.emit_smt2, &arguments.harness].map(|it| it.as_deref());
    let given = Vec::from_iter(paths.into_iter().flatten());
    for output in &given {
        if is_same_file(output, &arguments.program) || holds_own_c(output) {
            return Err(Error::general(format!("this would overwrite {}", output.display())));
        }
    }
    let open = |path: &Path| {
        File::create(path)
            .map_err(|it| Error::general(format!("cannot write {}: {it}", path.display())))
    };
    let [proof, script, harness] = paths.map(|path| path.map(open).transpose());
    let files = [proof?, script?, harness?];
    if (0..given.len()).any(|it| given[..it].iter().any(|other| is_same_file(given[it], other))) {
        return Err(Error::general(
            "the proof, the script and the harness each need a file of their own",
        ));
    }
    Ok(files)
}

/// An earlier harness does not count, and nor does an empty file.
fn holds_own_c(path: &Path) -> bool {
    let is_c = path.extension().is_some_and(|end| end == "c" || end == "h" || end == "i");
    let is_free =
        |bytes: Vec<u8>| bytes.is_empty() || bytes.starts_with(HARNESS_HEADING.as_bytes());
    is_c && path.exists() && !(path.is_file() && fs::read(path).is_ok_and(is_free))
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

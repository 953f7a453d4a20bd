//! Finds the problems in a folder, or writes the generated ones into it.

use beleg_benches::{Family, hard};
use std::error::Error;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::path::{Path, PathBuf};

pub(crate) struct Problem {
    pub(crate) path: PathBuf,
    /// The path inside the folder.
    pub(crate) name: String,
    /// The subfolder, or `.`.
    pub(crate) set: String,
    pub(crate) is_dimacs: bool,
    /// Whether it has scopes or several checks, which some solvers must be told.
    pub(crate) is_incremental: bool,
}

/// The `.smt2` and `.cnf` files under `folder`, set by set.
pub(crate) fn find(
    folder: &Path,
    sets: &[String],
    pattern: &str,
) -> Result<Vec<Problem>, Box<dyn Error>> {
    let mut paths = Vec::new();
    walk(folder, &mut paths)
        .map_err(|error| format!("cannot read {}: {error}", folder.display()))?;
    let mut problems = Vec::new();
    for path in paths {
        let name = path.strip_prefix(folder)?.display().to_string();
        let set = name.split_once('/').map_or(".", |(set, _)| set).to_owned();
        let is_dimacs = name.ends_with(".cnf");
        let is_chosen = name.contains(pattern) && (sets.is_empty() || sets.contains(&set));
        if is_chosen && (is_dimacs || name.ends_with(".smt2")) {
            let is_incremental = !is_dimacs && is_incremental(&path)?;
            problems.push(Problem { path, name, set, is_dimacs, is_incremental });
        }
    }
    problems.sort_by(|a, b| (&a.set, &a.name).cmp(&(&b.set, &b.name)));
    match sets.iter().find(|set| problems.iter().all(|problem| problem.set != **set)) {
        Some(set) => Err(format!("the set {set} has no problem that matches").into()),
        None if problems.is_empty() => Err("no .smt2 or .cnf file matches".into()),
        None => Ok(problems),
    }
}

fn walk(folder: &Path, paths: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        match entry?.path() {
            path if path.is_dir() => walk(&path, paths)?,
            path => paths.push(path),
        }
    }
    Ok(())
}

fn is_incremental(path: &Path) -> io::Result<bool> {
    let mut checks = 0;
    for piece in BufReader::new(File::open(path)?).split(b'(') {
        let piece = piece?;
        checks += usize::from(piece.starts_with(b"check-sat"));
        if checks > 1 || piece.starts_with(b"push") || piece.starts_with(b"check-sat-assuming") {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Writes a set for each family that needs search, and returns the folder of the sets.
pub(crate) fn generate(scratch: &Path) -> io::Result<PathBuf> {
    let root = scratch.join("families");
    for family in &hard::ALL {
        family.sizes.iter().try_for_each(|&size| write(family, size, &root).map(drop))?;
    }
    Ok(root)
}

pub(crate) fn write(family: &Family, size: usize, root: &Path) -> io::Result<PathBuf> {
    let folder = root.join(family.name);
    fs::create_dir_all(&folder)?;
    let path = folder.join(format!("{size:03}.{}", family.extension));
    let mut file = BufWriter::new(File::create(&path)?);
    (family.write)(&mut file, size)?;
    file.flush().map(|()| path)
}

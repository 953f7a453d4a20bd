//! The checker stays small, and its modules import each other in one direction.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// The most lines of code that every answer rests on, that one theory has, and that there are in all.
const KERNEL_BUDGET: usize = 4000;
const THEORY_BUDGET: usize = 1000;
const TOTAL_BUDGET: usize = 8000;

fn source(package: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(package).join("src")
}

/// The name of each file or folder in a folder, without `.rs`, and its path.
fn entries(folder: &Path) -> BTreeMap<String, PathBuf> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    paths.map(|path| (path.file_stem().unwrap().to_str().unwrap().to_owned(), path)).collect()
}

/// The lines of a file or folder that are neither blank nor comments, as `cloc` counts them.
fn code(path: &Path) -> Vec<String> {
    if path.is_dir() {
        return entries(path).values().flat_map(|path| code(path)).collect();
    }
    let text = std::fs::read_to_string(path).unwrap();
    let lines = text.lines().map(str::trim);
    lines.filter(|line| !line.is_empty() && !line.starts_with("//")).map(str::to_owned).collect()
}

/// `--nocapture` prints the counts.
#[test]
fn the_trusted_code_is_within_its_budgets() {
    let mut kernel = BTreeMap::new();
    for (name, path) in entries(&source("checker")) {
        kernel.insert(name, code(&path).len());
    }
    kernel.insert("proof-format".into(), code(&source("proof-format")).len());
    let total: usize = kernel.values().sum();
    let mut tables = kernel.remove("theory").unwrap();
    for (name, path) in entries(&source("checker").join("theory")) {
        if path.is_dir() {
            let lines = code(&path).len();
            println!("theory/{name}: {lines}");
            assert!(lines <= THEORY_BUDGET, "theory/{name} has {lines} lines");
            tables -= lines;
        }
    }
    let outside: usize = kernel.values().sum();
    println!("{kernel:#?}\nkernel: {outside}\ntables in theory/: {tables}\ntotal: {total}");
    assert!(outside <= KERNEL_BUDGET, "the kernel has {outside} lines");
    assert!(tables <= THEORY_BUDGET, "the tables of the theories have {tables} lines");
    assert!(total <= TOTAL_BUDGET, "there are {total} lines in all");
}

/// The top-level modules that a module names. Each path to another must start with `crate::NAME`.
fn imports(path: &Path) -> BTreeSet<String> {
    let text = code(path).concat();
    let root = if path.is_dir() { code(&path.join("mod.rs")).concat() } else { text.clone() };
    let is_hidden = root.contains("super::") || text.contains("super::super::");
    assert!(!is_hidden, "{path:?} reaches another module through `super`");
    let name =
        |rest: &str| rest.chars().take_while(|&it| it.is_alphabetic() || it == '_').collect();
    text.split("crate::").skip(1).map(name).collect()
}

#[test]
fn no_modules_import_each_other_in_a_circle() {
    let mut modules = entries(&source("checker"));
    modules.retain(|name, _| name != "lib" && name != "bin");
    let mut waiting: BTreeMap<&String, BTreeSet<String>> =
        modules.iter().map(|(name, path)| (name, imports(path))).collect();
    // A module is placed once all that it imports is.
    let mut placed = BTreeSet::new();
    while !waiting.is_empty() {
        let is_ready = |name: &String, imports: &BTreeSet<String>| {
            imports.iter().all(|import| import == name || placed.contains(import))
        };
        let Some((&next, _)) = waiting.iter().find(|(name, imports)| is_ready(name, imports))
        else {
            panic!("there is a circle, or an import that names no module, among {waiting:#?}");
        };
        waiting.remove(next);
        placed.insert(next.clone());
    }
    assert!(placed.contains("theory"));
}

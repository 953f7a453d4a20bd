//! Each layer of the solver imports only from those that `lib.rs` lists before it.

use std::fs;
use std::path::{Path, PathBuf};

fn sources(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] }).collect()
}

/// What the paths in `text` name at the root of the crate. The file lies `depth` modules below that.
fn imports(text: &str, depth: usize) -> Vec<String> {
    let code = text
        .split("#[cfg(test)]\nmod tests {")
        .next()
        .unwrap()
        .lines()
        .filter(|line| !line.trim_start().starts_with("//"));
    let roots = ["crate::".to_owned(), "super::".repeat(depth)];
    let paths =
        code.flat_map(|line| roots.iter().flat_map(move |root| line.split(root.as_str()).skip(1)));
    paths.map(|path| path.split([':', ';', ')', ' ']).next().unwrap().to_owned()).collect()
}

#[test]
fn imports_run_one_way() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../solver/src");
    let listing = fs::read_to_string(root.join("lib.rs")).unwrap();
    let layers = Vec::from_iter(
        listing.lines().filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';')),
    );
    assert_eq!((layers[0], layers[layers.len() - 1]), ("base", "front"));
    for (rank, layer) in layers.iter().enumerate() {
        for file in sources(&root.join(layer)) {
            let inside = file.strip_prefix(&root).unwrap();
            // Tests may use the public interface.
            if inside.iter().any(|part| part == "tests" || part == "tests.rs") {
                continue;
            }
            let depth = inside.iter().count() - usize::from(inside.ends_with("mod.rs"));
            for import in imports(&fs::read_to_string(&file).unwrap(), depth) {
                assert!(
                    layers[..=rank].contains(&import.as_str()),
                    "{} imports {import}",
                    inside.display()
                );
            }
        }
    }
}

#[test]
fn every_way_to_write_an_import_is_seen() {
    let text = "use crate::front::Run;\nuse super::super::model::Model;\nuse super::own;\nuse crate::{a, b};\n// crate::no";
    assert_eq!(imports(text, 2), ["front", "model", "{a,"]);
}

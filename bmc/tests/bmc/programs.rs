//! Whole programs: the examples, and those that assert what C means.

use crate::folder::Folder;
use beleg_checker::Answer::{Sat, Unsat};
use std::fs;
use std::path::Path;

fn files(folder: &str) -> Vec<String> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests").join(folder));
    let files: Vec<_> =
        entries.unwrap().map(|it| fs::read_to_string(it.unwrap().path()).unwrap()).collect();
    assert!(!files.is_empty());
    files
}

#[test]
fn examples_get_the_verdict_of_their_first_line() {
    let folder = Folder::new("examples");
    for file in files("examples") {
        let (heading, rest) = file.split_once('\n').unwrap();
        let words: Vec<_> = heading.split([' ', ':']).collect();
        let (verdict, bound, program) = (words[1], words[4], format!("\n{rest}"));
        let report = folder.report(&program, &format!("--unwind {bound} --proof proof"));
        assert_eq!(report["verdict"], verdict, "{heading}");
        let answers = match verdict {
            "safe" => vec![Unsat, Unsat],
            "undecided" => vec![Unsat, Sat],
            _ => vec![Sat],
        };
        assert_eq!(folder.answers(), answers, "{heading}");

        let report = folder.report(&program, "--proof proof");
        let (verdict, last) = if verdict == "safe" { ("safe", Unsat) } else { ("violated", Sat) };
        assert_eq!(report["verdict"], verdict, "{heading}");
        assert_eq!(folder.answers().last(), Some(&last), "{heading}");
        assert_eq!(report["certified"], folder.answers().len());
        // An uninitialised variable cannot be set from outside.
        if verdict == "violated" && report["inputs"][0]["name"] != "n" {
            folder.compile();
            folder.replay(&report);
        }
    }
}

#[test]
fn assertions_that_hold_when_compiled_are_safe_and_reached() {
    let folder = Folder::new("programs");
    for program in files("programs") {
        let report = folder.report(&program, "");
        assert_eq!(report["verdict"], "safe", "{report}");
        folder.compile();
        assert_eq!(folder.execute(&[]), (0, String::new(), String::new()));

        let (before, _) = program.rsplit_once("return").unwrap();
        let report = folder.report(&format!("{before} reach_error(); }}"), "");
        assert_eq!(report["message"], "`reach_error` is reached");
    }
}

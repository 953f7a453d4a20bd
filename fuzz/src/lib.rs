//! What the targets share: a run of both programs on one problem, and a proof around any bytes.

use beleg_checker::{Answer, Checker};
use beleg_proof_format::{Answer as Claim, MAGIC, Reader, Record, VERSION};
use beleg_solver::{Error, Input, Options};
use beleg_tests::Transcript;
use std::io::Cursor;
use std::time::Duration;

/// The encoding of an `unknown` answer, and of the end record.
pub const UNKNOWN: &[u8] = &[5, 0];
const END: &[u8] = &[6];

/// A proof of one block with the right checksum: `problem` as its input, then `records`.
pub fn frame(problem: &[u8], records: &[u8]) -> Vec<u8> {
    let (input, four_bytes_follow) = (0, 252);
    let length = (problem.len() as u32).to_le_bytes();
    let payload = [&[input, four_bytes_follow], &length[..], problem, records, END].concat();
    let words = [VERSION, payload.len() as u32, crc32fast::hash(&payload)];
    [&MAGIC[..], &words.map(u32::to_le_bytes).concat(), &payload].concat()
}

/// Whether `problem` holds `word`, in UTF-8 or UTF-16.
pub fn mentions(problem: &[u8], word: &str) -> bool {
    String::from_utf8_lossy(problem).replace('\0', "").contains(word)
}

/// The checker reads all that the solver reads, and verifies each of its answers. Unless `searches`,
/// the answers are `unknown`.
pub fn solve_and_check(problem: &[u8], searches: bool) {
    // With either channel's option a script writes to any file that it names.
    if mentions(problem, "output-channel") {
        return;
    }
    let mut options = Options::default();
    options.timeout = Some(Duration::from_millis(50));
    if !searches {
        options.interrupt.raise();
    }
    // A session reads piece by piece and goes on after errors.
    let input = match problem.len() % 2 {
        0 => Input::bytes("file", problem),
        _ => Input::stream("session", Cursor::new(problem.to_vec())),
    };
    match Transcript::with_proof(input, options) {
        Ok(run) => confirm(&run),
        Err(Error::Input(..) | Error::Problem(_)) => {
            beleg_tests::verify(&frame(problem, UNKNOWN)).ok();
        }
        Err(error) => panic!("{error}"),
    }
}

fn confirm(run: &Transcript) {
    if run.out.contains("a number has more than") {
        return;
    }
    let mut checker = Checker::new(&run.proof[..]).unwrap();
    for claim in claims(&run.proof) {
        let verdict = match checker.next_answer() {
            Err(error) if error.to_string().contains("too much work") => return,
            outcome => outcome.unwrap().unwrap().answer,
        };
        assert_eq!(verdict, claim, "{:?}", checker.failure());
    }
    // The checker may read on where the solver has stopped, and then miss an answer.
    let end = checker.next_answer();
    // An interrupted solver does not read DIMACS.
    if run.exit_code != 1 && run.out != "s UNKNOWN\n" {
        assert_eq!((end.unwrap(), checker.failure()), (None, None));
    }
}

fn claims(proof: &[u8]) -> Vec<Answer> {
    let (mut reader, mut claims) = (Reader::new(proof).unwrap(), Vec::new());
    loop {
        match reader.read().unwrap() {
            Record::End => return claims,
            Record::Answer(Claim::Unknown) => claims.push(Answer::Unknown),
            Record::Answer(Claim::Unsat(_)) => claims.push(Answer::Unsat),
            Record::Answer(_) => claims.push(Answer::Sat),
            _ => {}
        }
    }
}

//! A run as a whole: sessions, compressed input, certification, limits and failing sinks.

use beleg_checker::Answer::{Sat, Unknown, Unsat};
use beleg_solver::{Error, Input, Options, Run};
use beleg_tests::{Logic, Transcript, generate, verify};
use lzma_rust2::{XzOptions, XzWriter};
use std::io::{self, Cursor, Read, Write};
use std::time::Duration;

const SCRIPT: &str =
    "\u{feff}; a ( comment\n(declare-const |p)| Bool) (echo \"(\"\"\") (assert |p)|) (check-sat)
    (assert (not |p)|)) (check-sat) (exit) the rest";
const CNF: &str = "p cnf 2 3\n1 2 0\n-1 0\n-2 0\n";

/// A pipe that delivers one byte at a time.
struct Trickle(Cursor<Vec<u8>>);

impl Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        (&mut self.0).take(1).read(buffer)
    }
}

fn session(bytes: impl Into<Vec<u8>>) -> Input {
    Input::stream("test", Trickle(Cursor::new(bytes.into())))
}

fn certifying() -> Options {
    let mut options = Options::default();
    options.certify = true;
    options
}

/// A disk with room for so many bytes.
fn disk(room: usize) -> Cursor<Box<[u8]>> {
    Cursor::new(vec![0; room].into())
}

/// More pigeons than holes, which no resolution proof of a sane size refutes.
fn pigeons(holes: usize) -> String {
    let mut script = String::new();
    for pigeon in 0..=holes {
        let places: Vec<_> = (0..holes).map(|hole| format!("p{pigeon}_{hole}")).collect();
        script.extend(places.iter().map(|place| format!("(declare-const {place} Bool)")));
        script += &format!("(assert (or {}))", places.join(" "));
        for (other, hole) in (0..pigeon).flat_map(|other| (0..holes).map(move |hole| (other, hole)))
        {
            script += &format!("(assert (not (and p{pigeon}_{hole} p{other}_{hole})))");
        }
    }
    script
}

#[test]
fn a_pipe_gives_the_same_run_as_a_file() {
    for problem in [SCRIPT.trim_end_matches(" the rest"), CNF] {
        let piped = Transcript::with_proof(session(problem), Options::default()).unwrap();
        assert_eq!(piped, Transcript::of(problem));
    }
}

#[test]
fn compressed_input_gives_the_same_run_as_plain() {
    for problem in [SCRIPT, CNF] {
        let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        gzip.write_all(problem.as_bytes()).unwrap();
        let mut xz = XzWriter::new(Vec::new(), XzOptions::with_preset(0)).unwrap();
        xz.write_all(problem.as_bytes()).unwrap();
        let plain = Transcript::of(problem);
        assert_eq!(plain.certified(problem).last(), Some(&Unsat));
        let gzip = gzip.finish().unwrap();
        assert_eq!(Transcript::of([&gzip[..], &[0; 500]].concat()), plain);
        let trailed = Input::bytes("test", [&gzip[..], &[0, 0, 1]].concat());
        assert!(Transcript::with_options(trailed, Options::default()).is_err());
        for packed in [gzip, xz.finish().unwrap()] {
            assert_eq!(Transcript::of(&packed), plain);
            assert_eq!(
                Transcript::with_proof(session(&*packed), Options::default()).unwrap(),
                plain
            );
            let cut = Input::bytes("test", &packed[..packed.len() - 5]);
            assert!(matches!(
                Transcript::with_options(cut, Options::default()),
                Err(Error::Input(..))
            ));
        }
    }
}

#[test]
fn the_bytes_alone_decide_the_encoding() {
    let widen = |text: &[u8]| Vec::from_iter(text.iter().flat_map(|&byte| [byte, 0]));
    let both_ways = |bytes: &[u8]| {
        [Input::bytes("test", bytes), session(bytes)]
            .map(|input| Transcript::with_proof(input, Options::default()))
    };
    let twofold =
        [b";\0\n(assert false)(check-sat)(exit)", &widen(b"\n(check-sat)\n")[..]].concat();
    for run in both_ways(&twofold) {
        assert_eq!(run.unwrap().out, "sat\n");
    }
    for (bytes, cause) in [
        (widen(&twofold), "UTF-16 twice"),
        (twofold[..9].to_vec(), "starts like UTF-16"),
        ("\u{feff}\u{feff}(check-sat)".into(), "byte-order mark may stand only once"),
        (b"BZh91AY".to_vec(), "bzip2"),
    ] {
        for run in both_ways(&bytes) {
            assert!(run.unwrap_err().to_string().contains(cause), "{cause}");
        }
    }
}

#[test]
fn a_lone_carriage_return_in_a_comment_is_refused_once_a_line_feed_is_known() {
    for (script, answers_on_a_pipe) in [
        ("\n; note\r(assert false) (check-sat)", &[][..]),
        ("; note\r\r(assert false) (echo \"\n\") (check-sat)", &[]),
        ("(get-value (z ; note\r))\n(check-sat)", &[]),
        ("; note\r(assert false) (check-sat)\n", &[Unsat]),
        ("; note\r(check-sat) (exit)\n", &[Sat]),
    ] {
        let piped = Transcript::with_proof(session(script), Options::default()).unwrap();
        for (run, answers) in [(Transcript::of(script), &[][..]), (piped, answers_on_a_pipe)] {
            assert!(run.out.contains("lone carriage return"), "{script:?}: {}", run.out);
            assert_eq!((&*run.answers(), run.exit_code), (answers, 1), "{script:?}");
        }
    }
}

#[test]
fn a_session_goes_on_after_a_failure_but_nothing_later_is_verified() {
    let script = "(check-sat) (assert (and (! false :named n) z)) junk\n(declare-const n Bool) (assert n) (check-sat)";
    let run = Transcript::with_proof(session(script), Options::default()).unwrap();
    let errors = "(error \"test:1:45: unknown symbol `z`\")\n\
        (error \"test:1:49: expected `(` to start a command, found `junk`\")";
    assert_eq!((run.out, run.exit_code), (format!("sat\n{errors}\nsat\n"), 1));
    assert_eq!(verify(&run.proof).unwrap(), (vec![Sat, Unknown], script.into()));
    assert_eq!(
        Transcript::with_options(session(script), certifying()).unwrap().answers(),
        [Sat, Unknown]
    );
}

#[test]
fn certifying_changes_neither_the_responses_nor_the_proof() {
    for problem in [SCRIPT, CNF, &(pigeons(7) + "(check-sat)")] {
        let certified =
            Transcript::with_proof(Input::bytes("test", problem), certifying()).unwrap();
        assert!(certified == Transcript::of(problem));
    }
}

#[test]
fn proofs_are_the_same_byte_for_byte() {
    for seed in 0..20 {
        let script = generate(Logic::named("QF_UFLRA").unwrap(), seed);
        assert!(Transcript::of(&script) == Transcript::of(&script));
    }
}

#[test]
fn a_proof_does_not_change_the_search() {
    let script = pigeons(7) + "(check-sat)";
    let plain =
        Transcript::with_options(Input::bytes("test", &*script), Options::default()).unwrap();
    assert!(plain.statistics.iter().any(|&(name, count)| name == "conflicts" && count > 0));
    assert_eq!(plain.statistics, Transcript::of(&script).statistics);
}

#[test]
fn a_check_that_runs_out_of_time_is_unknown_and_the_run_goes_on() {
    let script = pigeons(30) + "(check-sat) (get-info :reason-unknown)";
    let mut options = certifying();
    options.timeout = Some(Duration::ZERO);
    let run = Transcript::with_proof(Input::bytes("test", script), options).unwrap();
    assert_eq!((&*run.out, run.exit_code), ("unknown\n(:reason-unknown timeout)\n", 0));
    assert_eq!(verify(&run.proof).unwrap().0, [Unknown]);
}

#[test]
fn no_answer_is_given_before_its_proof_is_written() {
    for problem in ["(assert false) (check-sat)", CNF] {
        // The last block holds only its frame and the end record.
        let (whole, last_block) = (Transcript::of(problem).proof.len(), 9);
        for (room, certify) in (0..whole).flat_map(|room| [(room, false), (room, true)]) {
            let (mut options, mut out) = (Options::default(), Vec::new());
            options.proof = Some(Box::new(disk(room)));
            options.certify = certify;
            let run =
                Run::execute(Input::bytes("test", problem), options, &mut out, &mut io::sink());
            assert!(matches!(run, Err(Error::Proof(_))));
            assert_eq!(out.is_empty(), room < whole - last_block);
        }
    }
}

#[test]
fn a_response_that_cannot_be_written_is_an_error() {
    for problem in [SCRIPT, CNF] {
        let run = Run::execute(
            Input::bytes("test", problem),
            Options::default(),
            &mut disk(2),
            &mut io::sink(),
        );
        assert!(matches!(run, Err(Error::Output(_))));
    }
}

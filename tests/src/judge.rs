//! Finds fault with a run, without knowing the right answers beforehand.
//!
//! Every answer must be certified, and the search must be the same without a proof. A core must be
//! unsatisfiable and reported values must be satisfiable, each in a certified run of its own. A query may
//! fail only if the last answer gives it nothing to report.

use crate::transcript::answers_in;
use crate::{LOGICS, Sexp, Transcript, verify};
use beleg_checker::Answer;
use beleg_solver::{Input, Options};
use std::io::Write;
use std::process::{Command, Stdio};
use std::time::Duration;

/// For each check of a script that need not be decided. Unlike a timeout, it ends every run at the same place.
const EFFORT: u64 = 200_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum FaultKind {
    /// A command or a query failed.
    Refused,
    Panic,
    Unknown,
    Uncertified,
    ProofChangesSearch,
    WrongCore,
    WrongValues,
    DiffersFromZ3,
}

#[derive(Debug)]
pub struct Fault {
    pub kind: FaultKind,
    pub detail: String,
}

fn fault<T>(kind: FaultKind, detail: impl ToString) -> Result<T, Fault> {
    Err(Fault { kind, detail: detail.to_string() })
}

pub struct Judge {
    /// For each check.
    pub timeout: Option<Duration>,
    /// Whether to compare the answers with those of `z3` on the `PATH`.
    pub asks_z3: bool,
}

impl Judge {
    /// The answers to a script in the style of [`crate::generate`], if nothing is wrong with them.
    pub fn judge(&self, script: &str) -> Result<Vec<Answer>, Fault> {
        std::panic::catch_unwind(|| self.examine(script)).unwrap_or_else(|payload| {
            let formatted = payload.downcast_ref::<String>().map(String::as_str);
            fault(FaultKind::Panic, formatted.or(payload.downcast_ref().copied()).unwrap_or(""))
        })
    }

    /// A small script with a fault of the same kind.
    pub fn shrink(&self, script: &str, kind: FaultKind) -> String {
        // Waiting out the whole limit for each candidate would take hours.
        let brief = Judge { timeout: Some(Duration::from_millis(250)), ..*self };
        let judge = if kind == FaultKind::Unknown { &brief } else { self };
        crate::shrink(script, |smaller| judge.judge(smaller).is_err_and(|fault| fault.kind == kind))
    }

    fn examine(&self, script: &str) -> Result<Vec<Answer>, Fault> {
        let proved = self.certify(script)?;
        let plain =
            Transcript::with_options(Input::bytes("script", script), self.options(script)).unwrap();
        if (&plain.out, &plain.statistics) != (&proved.out, &proved.statistics) {
            let detail = format!("{:?} without, {:?} with", plain.statistics, proved.statistics);
            return fault(FaultKind::ProofChangesSearch, detail);
        }
        let commands = Sexp::parse_all(script);
        self.examine_queries(&commands, Sexp::parse_all(&proved.out))?;
        if self.asks_z3 {
            compare_with_z3(&commands, &proved.answers())?;
        }
        Ok(proved.answers())
    }

    fn options(&self, script: &str) -> Options {
        let mut options = Options::default();
        options.timeout = self.timeout;
        options.effort = (!is_decided(script)).then_some(EFFORT);
        options
    }

    fn certify(&self, script: &str) -> Result<Transcript, Fault> {
        let run = Transcript::with_proof(Input::bytes("script", script), self.options(script));
        let run = run.or_else(|error| fault(FaultKind::Refused, error))?;
        let answers = run.answers();
        match verify(&run.proof) {
            _ if run.exit_code != 0 => fault(FaultKind::Refused, run.out),
            Err(error) => fault(FaultKind::Uncertified, error),
            Ok((verdicts, _)) if verdicts != answers => fault(
                FaultKind::Uncertified,
                format!("{answers:?} answered, {verdicts:?} verified"),
            ),
            _ if answers.contains(&Answer::Unknown) && is_decided(script) => {
                fault(FaultKind::Unknown, format!("{answers:?}"))
            }
            _ => Ok(run),
        }
    }

    fn examine_queries(&self, commands: &[Sexp], responses: Vec<Sexp>) -> Result<(), Fault> {
        let mut responses = responses.into_iter();
        let (mut problem, mut assumptions) = (Vec::new(), &[][..]);
        let mut answer = String::new();
        for command in commands {
            let head = command.head();
            if !head.starts_with("get-") && !head.starts_with("check-") {
                problem.push(command);
                continue;
            }
            let response = responses.next().expect("a response to every query");
            let items = response.items();
            let (kept, assumed, kind) = match head {
                "check-sat" | "check-sat-assuming" => {
                    assumptions = command.items().get(1).map_or(&[], Sexp::items);
                    answer = response.to_string();
                    continue;
                }
                _ if response.head() == "error" => {
                    if must_succeed(head, &answer, commands) {
                        return fault(FaultKind::Refused, format!("{command} gave {response}"));
                    }
                    continue;
                }
                "get-unsat-core" => {
                    let is_kept =
                        |command: &&Sexp| label(command).is_none_or(|name| items.contains(name));
                    let kept = Sexp::lines(problem.iter().copied().filter(is_kept));
                    (kept, Sexp::lines(assumptions), FaultKind::WrongCore)
                }
                "get-unsat-assumptions" => {
                    (Sexp::lines(problem.iter().copied()), Sexp::lines(items), FaultKind::WrongCore)
                }
                "get-value" => {
                    let equation = |pair: &Sexp| format!("(= {})", Sexp::lines(pair.items()));
                    let assumed =
                        Sexp::lines(assumptions) + &items.iter().map(equation).collect::<String>();
                    (Sexp::lines(problem.iter().copied()), assumed, FaultKind::WrongValues)
                }
                _ => continue,
            };
            let expected = if kind == FaultKind::WrongCore { Answer::Unsat } else { Answer::Sat };
            let answers =
                self.certify(&format!("{kept}(check-sat-assuming ({assumed}))"))?.answers();
            if answers != [expected] && answers != [Answer::Unknown] {
                return fault(kind, format!("{command} gave {response}"));
            }
        }
        Ok(())
    }
}

/// A quantified formula has a value only if the check needed it.
fn must_succeed(query: &str, answer: &str, commands: &[Sexp]) -> bool {
    let script = Sexp::lines(commands);
    match query {
        "get-value" => {
            answer == "sat" && !script.contains("(forall ") && !script.contains("(exists ")
        }
        "get-unsat-core" => answer == "unsat" && script.contains(":produce-unsat-cores true"),
        _ => answer == "unsat",
    }
}

fn is_decided(script: &str) -> bool {
    LOGICS.iter().all(|it| it.is_decided() || !script.contains(&format!("(set-logic {})", it.name)))
}

/// The name of a named assertion.
fn label(command: &Sexp) -> Option<&Sexp> {
    let formula = command.items().get(1).filter(|_| command.head() == "assert")?;
    formula.items().get(3).filter(|_| formula.head() == "!")
}

/// z3 finds `(_ is C)` ambiguous once the datatype has two instances, but not `is-C`.
fn with_older_testers(sexp: &Sexp) -> Sexp {
    match (sexp, sexp.items()) {
        (Sexp::Atom(_), _) => sexp.clone(),
        (_, [_, Sexp::Atom(is), constructor]) if sexp.head() == "_" && is == "is" => {
            Sexp::Atom(format!("is-{constructor}"))
        }
        (_, items) => Sexp::List(items.iter().map(with_older_testers).collect()),
    }
}

/// z3 gets no logic, since it would hold the script to it, and no queries.
fn compare_with_z3(commands: &[Sexp], ours: &[Answer]) -> Result<(), Fault> {
    let is_needed = |command: &&Sexp| {
        !command.head().starts_with("get-") && !command.head().starts_with("set-")
    };
    let mut command = Command::new("z3");
    command.args(["-in", "-T:2"]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut z3 = command.spawn().expect("z3 is on the PATH");
    let commands = commands.iter().filter(is_needed).map(with_older_testers);
    let script = Sexp::lines(&Vec::from_iter(commands));
    // If z3 runs out of time it stops reading, and the answers that it gave still count.
    z3.stdin.take().unwrap().write_all(script.as_bytes()).ok();
    let ending = z3.wait_with_output().unwrap();
    let output = String::from_utf8_lossy(&ending.stdout).into_owned();
    if output.contains("(error") {
        return fault(FaultKind::Refused, format!("by z3: {output}"));
    }
    let theirs = answers_in(&output);
    // They count too if it crashes, as it does on some scripts that mix floats with other sorts.
    let is_cut_short = output.contains("timeout") || ending.status.code().is_none();
    if theirs.len() < ours.len() && !is_cut_short {
        return fault(FaultKind::Refused, format!("by z3, which ended early: {output}"));
    }
    if ours.iter().zip(&theirs).any(|(a, b)| a != b && ![a, b].contains(&&Answer::Unknown)) {
        return fault(FaultKind::DiffersFromZ3, format!("{ours:?} against {theirs:?}"));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    const JUDGE: Judge = Judge { timeout: Some(crate::PATIENCE), asks_z3: false };

    #[test]
    fn wrong_responses_are_found_out() {
        use FaultKind::*;
        let script = Sexp::parse_all(
            "(set-option :produce-unsat-cores true) (declare-const x Int) (assert (! (< 0 x) :named a))
             (check-sat) (get-value (x)) (get-unsat-core)
             (assert (! (< x 5) :named b)) (check-sat-assuming ((< 7 x))) (get-unsat-core) (get-unsat-assumptions)",
        );
        let right = r#"sat ((x 1)) (error "no core") unsat (b) ((< 7 x))"#;
        let verdict = |responses: &str| {
            JUDGE.examine_queries(&script, Sexp::parse_all(responses)).err().map(|it| it.kind)
        };
        assert_eq!(verdict(right), None);
        for (part, wrong, kind) in [
            ("((x 1))", "((x 0))", WrongValues),
            ("((x 1))", r#"(error "no model")"#, Refused),
            ("(b)", "(a)", WrongCore),
            ("(b)", r#"(error "no core")"#, Refused),
            ("((< 7 x))", "()", WrongCore),
        ] {
            assert_eq!(verdict(&right.replace(part, wrong)), Some(kind), "{wrong}");
        }
    }

    #[test]
    fn a_failed_command_and_an_undecided_check_are_faults() {
        let kind = |script| JUDGE.judge(script).unwrap_err().kind;
        assert_eq!(kind("(assert p) (check-sat)"), FaultKind::Refused);
        let starved = "(set-option :rlimit 1) (declare-const x Int) (assert (< 0 x 2)) (check-sat)";
        assert_eq!(kind(starved), FaultKind::Unknown);
    }
}

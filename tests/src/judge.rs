//! Finds fault with a run, without knowing the right answers beforehand.
//!
//! Every answer must be certified, and the search must be the same without a proof. A core must be
//! unsatisfiable and reported values must be satisfiable, each in a certified run of its own.

use crate::transcript::answers_in;
use crate::{LOGICS, Sexp, Transcript, verify};
use beleg_checker::Answer;
use beleg_solver::{Input, Options};
use std::io::Write;
use std::process::{Command, Stdio};
use std::time::Duration;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum FaultKind {
    /// The solver could not read the script.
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
            Transcript::with_options(Input::bytes("script", script), self.options()).unwrap();
        let may_be_timed_out =
            [&plain, &proved].iter().any(|run| run.answers().contains(&Answer::Unknown));
        if !may_be_timed_out && (&plain.out, &plain.statistics) != (&proved.out, &proved.statistics)
        {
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

    fn options(&self) -> Options {
        let mut options = Options::default();
        options.timeout = self.timeout;
        options
    }

    fn certify(&self, script: &str) -> Result<Transcript, Fault> {
        let run = Transcript::with_proof(Input::bytes("script", script), self.options());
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
                    continue;
                }
                _ if response.head() == "error" => continue,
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

fn is_decided(script: &str) -> bool {
    LOGICS.iter().all(|it| it.is_decided() || !script.contains(&format!("(set-logic {})", it.name)))
}

/// The name of a named assertion.
fn label(command: &Sexp) -> Option<&Sexp> {
    let formula = command.items().get(1).filter(|_| command.head() == "assert")?;
    formula.items().get(3).filter(|_| formula.head() == "!")
}

/// z3 gets no logic, since it would hold the script to it, and no queries.
fn compare_with_z3(commands: &[Sexp], ours: &[Answer]) -> Result<(), Fault> {
    let is_needed = |command: &&Sexp| {
        !command.head().starts_with("get-") && !command.head().starts_with("set-")
    };
    let mut command = Command::new("z3");
    command.args(["-in", "-T:2"]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut z3 = command.spawn().expect("z3 is on the PATH");
    let script = Sexp::lines(commands.iter().filter(is_needed));
    // If z3 runs out of time it stops reading, and the answers that it gave still count.
    z3.stdin.take().unwrap().write_all(script.as_bytes()).ok();
    let output = String::from_utf8_lossy(&z3.wait_with_output().unwrap().stdout).into_owned();
    if output.contains("(error") {
        return fault(FaultKind::Refused, format!("by z3: {output}"));
    }
    let theirs = answers_in(&output);
    if ours.iter().zip(&theirs).any(|(a, b)| a != b && ![a, b].contains(&&Answer::Unknown)) {
        return fault(FaultKind::DiffersFromZ3, format!("{ours:?} against {theirs:?}"));
    }
    Ok(())
}

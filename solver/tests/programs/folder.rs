//! A fresh folder in which the programs run, and problems to give them.

use beleg_checker::Answer;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

pub(crate) const REFUTED: &str = "(assert false) (check-sat)";

/// The exit code, standard output and standard error.
pub(crate) type Outcome = (i32, String, String);

pub(crate) struct Folder(pub(crate) PathBuf);

impl Folder {
    /// It holds the file `problem`.
    pub(crate) fn new(name: &str, problem: impl AsRef<[u8]>) -> Folder {
        let folder =
            Folder(PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(format!("solve é {name}")));
        fs::remove_dir_all(&folder.0).ok();
        fs::create_dir_all(&folder.0).unwrap();
        folder.write("problem", problem);
        folder
    }

    pub(crate) fn command(&self, arguments: &str) -> Command {
        self.start(env!("CARGO_BIN_EXE_solve"), arguments)
    }

    pub(crate) fn start(&self, program: impl Into<PathBuf>, arguments: &str) -> Command {
        let mut command = Command::new(program.into());
        command.current_dir(&self.0).args(arguments.split_whitespace());
        command.env_remove("BELEG_CERTIFY").env_remove("BELEG_PROOF_DIR");
        command
    }

    /// Runs with the problem on standard input.
    pub(crate) fn run(&self, command: &mut Command) -> Outcome {
        let output =
            command.stdin(fs::File::open(self.0.join("problem")).unwrap()).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
    }

    pub(crate) fn solve(&self, arguments: &str) -> Outcome {
        self.run(&mut self.command(arguments))
    }

    pub(crate) fn prf(&self, arguments: &str) -> Outcome {
        self.run(&mut self.start(env!("CARGO_BIN_EXE_prf"), arguments))
    }

    pub(crate) fn read(&self, file: &str) -> Vec<u8> {
        fs::read(self.0.join(file)).unwrap()
    }

    pub(crate) fn write(&self, file: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.0.join(file), bytes).unwrap();
    }

    /// Of the file `proof`, which must be whole.
    pub(crate) fn verdicts(&self) -> Vec<Answer> {
        beleg_tests::verify(&self.read("proof")).unwrap().0
    }
}

/// One pigeon too many. With 30 holes no search ends.
pub(crate) fn pigeons(holes: i32) -> Vec<Vec<i32>> {
    let sits = |pigeon, hole| pigeon * holes + hole;
    let mut clauses = Vec::new();
    for pigeon in 0..=holes {
        clauses.push((1..=holes).map(|hole| sits(pigeon, hole)).collect());
        for hole in 1..=holes {
            clauses.extend((0..pigeon).map(|other| vec![-sits(pigeon, hole), -sits(other, hole)]));
        }
    }
    clauses
}

pub(crate) fn dimacs(clauses: &[Vec<i32>]) -> String {
    let variables = clauses.iter().flatten().map(|literal| literal.abs()).max().unwrap_or(0);
    let line =
        |clause: &Vec<i32>| clause.iter().map(|it| format!("{it} ")).collect::<String>() + "0\n";
    format!("p cnf {variables} {}\n{}", clauses.len(), clauses.iter().map(line).collect::<String>())
}

/// The declarations and assertions, with no check.
pub(crate) fn script(clauses: &[Vec<i32>]) -> String {
    let variables = 1..=clauses.iter().flatten().copied().max().unwrap_or(0);
    let literal = |&it: &i32| if it < 0 { format!(" (not p{})", -it) } else { format!(" p{it}") };
    let assertion = |clause: &Vec<i32>| {
        format!("(assert (or{}))\n", clause.iter().map(literal).collect::<String>())
    };
    variables
        .map(|it| format!("(declare-const p{it} Bool)\n"))
        .chain(clauses.iter().map(assertion))
        .collect()
}

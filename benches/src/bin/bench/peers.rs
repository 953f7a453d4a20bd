//! The other solvers, and how each is started.

use crate::problems::Problem;
use std::process::Command;

/// Stands for `--incremental` on a script that needs it, and for nothing on any other.
const INCREMENTAL: &str = "{incremental}";

/// The name, whether it reads DIMACS rather than SMT-LIB, and the words before the file.
const KNOWN: [(&str, bool, &str); 6] = [
    ("z3", false, "z3"),
    ("yices", false, "yices-smt2 {incremental}"),
    ("cvc5", false, "cvc5 {incremental}"),
    ("bitwuzla", false, "bitwuzla"),
    ("kissat", true, "kissat -q -n --relaxed"),
    ("cadical", true, "cadical -q -n -f"),
];

#[derive(Clone)]
pub(crate) struct Peer {
    pub(crate) name: String,
    /// `None` for a solver that is tried on both languages.
    reads_dimacs: Option<bool>,
    words: Vec<String>,
}

impl Peer {
    /// A known name, or `NAME=COMMAND`.
    pub(crate) fn parse(text: &str) -> Result<Peer, String> {
        let known = |name| KNOWN.iter().find(|known| known.0 == name);
        let (name, command) = match (text.split_once('='), known(text)) {
            (Some((name, command)), _) if !command.trim().is_empty() => (name, command),
            (_, Some(known)) => (text, known.2),
            _ => return Err(format!("expected NAME=COMMAND or one of {:?}", KNOWN.map(|k| k.0))),
        };
        let words = command.split_whitespace().map(str::to_owned).collect();
        Ok(Peer { name: name.to_owned(), reads_dimacs: known(name).map(|known| known.1), words })
    }

    /// The known solvers on `PATH`.
    pub(crate) fn installed() -> Vec<Peer> {
        let path = std::env::var_os("PATH").unwrap_or_default();
        let is_found = |peer: &Peer| {
            std::env::split_paths(&path).any(|folder| folder.join(&peer.words[0]).is_file())
        };
        KNOWN.iter().flat_map(|known| Peer::parse(known.0)).filter(is_found).collect()
    }

    /// `None` if it does not read the problem's language.
    pub(crate) fn command(&self, problem: &Problem) -> Option<Command> {
        let mut command = Command::new(&self.words[0]);
        command.args(self.words[1..].iter().filter_map(|word| match word.as_str() {
            INCREMENTAL => problem.is_incremental.then_some("--incremental"),
            word => Some(word),
        }));
        command.arg(&problem.path);
        self.reads_dimacs.is_none_or(|dimacs| dimacs == problem.is_dimacs).then_some(command)
    }
}

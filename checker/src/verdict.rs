//! What the checker says about one check.

/// An answer. All but `Unknown` are only ever handed out once they are verified.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Answer {
    Sat,
    Unsat,
    /// For `get-qe`: the result has no quantifier, and is equivalent to the formula.
    Qe,
    /// The proof claims nothing, or a command before the check failed.
    Unknown,
    /// For `get-interpolants`: the formulas are a sequence of interpolants for the parts.
    Interpolants,
}

/// An answer, and for `Unsat` what it rests on besides the assertions that have no name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verdict {
    pub answer: Answer,
    /// The live named assertions that the final clause negates or that any step has assumed.
    pub assertions: Vec<String>,
    /// The assumptions that the final clause negates, as the problem writes them.
    pub assumptions: Vec<String>,
    /// For `Interpolants`: the formulas, as the checker reads them.
    pub interpolants: Vec<String>,
}

impl From<Answer> for Verdict {
    fn from(answer: Answer) -> Self {
        Verdict { answer, assertions: vec![], assumptions: vec![], interpolants: vec![] }
    }
}

//! The choice among the classical procedures that `docs/procedures.md` walks through. The defaults are the
//! fast ones. All write proofs for the same checker.

/// Which procedures decide a problem.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Procedure {
    pub calculus: Calculus,
    /// With this or `branching`, CDCL runs as in a textbook: no inprocessing and no clause minimisation.
    pub learning: Option<Learning>,
    pub branching: Option<Branching>,
    pub combination: Combination,
    pub horn: Horn,
}

/// The propositional procedure. All but the first take only DIMACS.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Calculus {
    #[default]
    Cdcl,
    /// Unit propagation, pure literals and splitting.
    Dpll,
    /// Resolution in which each step uses the clause before it.
    Linear,
    /// Resolution on the greatest variable of both clauses.
    Ordered,
    /// Resolution that eliminates one variable after another.
    Bucket,
    /// Resolution of all negative literals of a clause at once, with positive clauses.
    Hyper,
}

/// Where CDCL cuts the implication graph of a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Learning {
    /// At the first unique implication point.
    FirstUip,
    /// At the decisions.
    Decision,
    /// As near the conflict as gives a new clause.
    FirstCut,
}

/// How CDCL chooses the variable of a decision.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Branching {
    /// The highest score. Conflicts raise scores, and time lowers them.
    Vsids,
    /// The last to take part in a conflict.
    Vmtf,
    /// The highest score in the last learned clause that is not satisfied.
    Berkmin,
}

/// How the theories come to agree on which shared terms are equal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Combination {
    /// Compare their models, and share only the equations whose truth they disagree on.
    #[default]
    Model,
    /// Search through all arrangements.
    Guess,
    /// Hand on each equation that one implies, and split where it implies only a disjunction.
    Propagate,
}

/// How Horn clauses are solved.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Horn {
    /// The others take turns.
    #[default]
    All,
    /// Property-directed reachability.
    Pdr,
    /// Predicate abstraction, refined with the interpolants of spurious counterexamples.
    Cegar,
    /// Bounded unrolling. It only refutes, and only clauses with at most one premise.
    Unroll,
}

//! The fitted numbers of the core. A row of the table gives an option's default for pure SAT, then the one
//! under theories. The constants below it are the same for every job.
//!
//! Intervals count conflicts. An effort is a share, in thousandths, of the ticks that the search
//! has spent; a tick is about one cache line touched.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Restarts {
    /// When recent glue exceeds the long-run average, at least this many conflicts apart.
    Glue(u64),
    /// By the Luby sequence, in units of this many conflicts.
    Reluctant(u64),
}

macro_rules! options {
    ($($(#[$doc:meta])* $name:ident: $kind:ty = $pure:expr, $theories:expr;)*) => {
        #[derive(Clone, Debug)]
        pub(crate) struct Options {
            $($(#[$doc])* pub(crate) $name: $kind,)*
        }

        impl Default for Options {
            fn default() -> Self {
                Options { $($name: $pure,)* }
            }
        }

        impl Options {
            pub(crate) fn for_theories() -> Self {
                Options { $($name: $theories,)* }
            }
        }
    };
}

impl Options {
    /// A guide loses its work in a restart, and needs every variable to stay.
    pub(crate) fn for_guide() -> Self {
        Options {
            focused_restarts: Restarts::Reluctant(200),
            stable_restarts: Restarts::Reluctant(200),
            reuse_trail: false,
            inprocess: false,
            lucky: false,
            ..Options::for_theories()
        }
    }

    /// For a search that is mostly over the gates of circuits.
    pub(crate) fn for_circuits() -> Self {
        Options {
            focused_restarts: Restarts::Glue(10),
            initial_phase: false,
            far_literals: 10_000,
            inprocess_patience: 50,
            conflict_ticks: u64::MAX,
            probe_interval: 1000,
            ..Options::default()
        }
    }
}

options! {
    /// The search alternates between a focused mode, which decides by VMTF, and a stable one, which decides by
    /// VSIDS. This is the length of the first focused phase.
    mode_interval: u64 = 1000, 1000;
    focused_restarts: Restarts = Restarts::Glue(1), Restarts::Glue(20);
    stable_restarts: Restarts = Restarts::Reluctant(1024), Restarts::Reluctant(100);
    /// A restart keeps the decisions that would be made again.
    reuse_trail: bool = true, true;
    /// What is left of a VSIDS score after a conflict.
    decay: f64 = 0.95, 0.95;
    /// Also bump the reasons of a learned clause's literals.
    bump_reasons: bool = true, true;

    initial_phase: bool = true, false;
    /// In stable mode, steer toward the longest trail that had no conflict.
    target_phases: bool = true, false;
    rephase: bool = true, false;
    rephase_interval: u64 = 1000, 1000;
    /// Local search and lucky phases run only when the theory is empty.
    walk_effort: u64 = 50, 50;
    lucky: bool = true, true;

    /// Replace the literals of one level in a learned clause by their unique implication point.
    shrink: bool = true, true;
    /// A jump over this many levels, and over more than this many literals, becomes a step of one level.
    far_levels: u32 = 20, 20;
    far_literals: usize = usize::MAX, usize::MAX;
    /// Theory lemmas of at most this many literals stay as learned clauses.
    kept_conflict_length: usize = 12, 12;
    kept_explanation_length: usize = 8, 8;
    reduce_interval: u64 = 500, 1000;

    inprocess: bool = true, true;
    /// Between rounds the search spends at least this many ticks per clause and variable.
    inprocess_patience: u64 = 10, 100;
    /// This many ticks bring a round as much nearer as a conflict does. Where conflicts are that dear, long
    /// chains of propagation are the cause, and simplification shortens them.
    conflict_ticks: u64 = 4000, u64::MAX;
    probe_interval: u64 = 300, 2000;
    substitute: bool = true, true;
    congruence: bool = true, true;
    sweep_effort: u64 = 100, 0;
    /// An attempt to prove an equivalence decides about this many variables, for so many conflicts.
    sweep_window: usize = 48, 48;
    sweep_conflicts: u32 = 40, 40;
    probe_effort: u64 = 20, 20;
    vivify_effort: u64 = 200, 100;
    /// Gaussian elimination and factoring run only where new variables are allowed. The first runs once, and
    /// this is enough for thousands of sparse constraints. The second seldom has work for more than one round.
    parity_ticks: u64 = 4_000_000, 0;
    factor_effort: u64 = 300, 300;
    eliminate_interval: u64 = 2000, 4000;
    subsume_effort: u64 = 100, 100;
    eliminate_effort: u64 = 100, 100;
    /// The first elimination counts this many more ticks per clause and variable as spent.
    eliminate_advance: u64 = 500, 200;
    /// The most clauses that eliminating a variable may ever add.
    eliminate_bound: usize = 16, 0;
}

// Learning.

/// Reasons are bumped only below this many decisions per conflict. Where conflicts are rare, it would
/// cost much and blur the order.
pub(super) const BUMP_REASONS_RATE: f64 = 10.0;
/// Nor are they if that would multiply the bumped variables by more than this.
pub(super) const MOST_BUMP_GROWTH: usize = 10;
/// Minimisation recurses, and seldom succeeds further down.
pub(super) const DEEPEST_MINIMIZATION: u32 = 200;

// Restarts.

/// Recent glue must exceed the long-run average by this factor, so that noise causes no restart.
pub(super) const GLUE_MARGIN: f64 = 1.1;
/// The conflicts that the two averages span: about one burst, and about a whole search.
pub(super) const FAST_WINDOW: f64 = 33.0;
pub(super) const SLOW_WINDOW: f64 = 1e5;

// Reduction.

/// The percentage of all uses in conflicts that the first tier holds, and the first two.
pub(super) const TIER_USE_PERCENTAGES: [u64; 2] = [50, 90];
/// The greatest glue of each tier, until there are uses to go by.
pub(super) const INITIAL_TIER_GLUES: [u32; 2] = [2, 6];
/// The share of the unprotected clauses that goes rises by this much, toward the final share: a long
/// search piles up more that are of no use.
pub(super) const REDUCED_SHARE_RISE: f64 = 0.4;
pub(super) const FINAL_REDUCED_SHARE: f64 = 0.9;
/// A clause of at most this glue is handed on to a new core even if it was not used of late.
pub(super) const INHERITED_GLUE: u32 = 2;

// Local search.

/// For an average clause length, the factor by which each clause that a flip would break makes it
/// less likely. These are the values that Balint and Schöning found for random formulas.
pub(super) const BREAK_PENALTIES: [(f64, f64); 5] =
    [(3.5, 2.5), (4.5, 2.85), (5.5, 3.7), (6.5, 5.1), (f64::MAX, 7.4)];
/// Every other walk takes this one, since few formulas are random.
pub(super) const MILD_BREAK_PENALTY: f64 = 2.0;

// Inprocessing.

/// Congruence closure and sweeping feed each other. They alternate up to this often, for as long as a
/// pass merges more than one in so many variables.
pub(super) const MERGING_PASSES: usize = 8;
pub(super) const VARS_PER_MERGE_TO_REPEAT: usize = 100;
/// Unless either merges more than one in this many, it sits out the next rounds. So does factoring,
/// unless it adds as many.
pub(super) const VARS_PER_USEFUL_MERGE: u64 = 200;
/// The units that a pass of substitution brings to light can close new cycles, but fewer each time.
pub(super) const SUBSTITUTION_PASSES: usize = 4;
/// A parity constraint doubles its clauses with each literal, so encoders cut longer ones.
pub(super) const LONGEST_XOR_CLAUSE: usize = 5;
/// One condition may make this many literals equal to an output. Beyond it the pairs are too many.
pub(super) const MOST_ITE_BRANCHES: usize = 8;
/// The ticks that a proved equivalence adds to the budget of sweeping, since it helps those above it.
pub(super) const SWEEP_REWARD: u64 = 2000;
/// Out of ten, vivification's shares for the three tiers of learned clauses and for the permanent ones.
/// The third tier is soon dropped anyway.
pub(super) const VIVIFY_SHARES: [u64; 4] = [3, 3, 1, 3];
/// No more candidates are sorted than could be tried at this cost each.
pub(super) const LEAST_TICKS_PER_VIVIFICATION: u64 = 50;
/// Gaussian elimination takes constraints of up to this many variables, which is 128 clauses.
pub(super) const LONGEST_PARITY: usize = 8;
/// The proof of a contradiction among them takes about a kilobyte of memory for each gate.
pub(super) const MOST_PARITY_GATES: usize = 1 << 20;
/// Longer clauses seldom differ in just one literal.
pub(super) const LONGEST_FACTORED: usize = 5;
/// The steps that factoring may take to break the ties of one product. They grow with the square of a
/// variable's clauses, and where there are many the ties are broken by the order of the variables.
pub(super) const AFFINITY_STEPS: usize = 10_000;
/// Subsumption and elimination pass over a variable in more clauses: both are quadratic in them.
pub(super) const MOST_OCCURRENCES: u32 = 1000;
/// A longer resolvent would propagate worse than the clauses that it replaces.
pub(super) const LONGEST_RESOLVENT: usize = 100;

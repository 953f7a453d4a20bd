//! The one table of options. A row gives the default for pure SAT, then the one under theories.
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
    /// For a search that is mostly over the gates of circuits.
    pub(crate) fn for_circuits() -> Self {
        Options {
            focused_restarts: Restarts::Glue(10),
            initial_phase: false,
            far_literals: 10_000,
            inprocess_patience: 50,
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
    probe_interval: u64 = 300, 2000;
    substitute: bool = true, true;
    congruence: bool = true, true;
    sweep_effort: u64 = 100, 0;
    /// An attempt to prove an equivalence decides about this many variables, for so many conflicts.
    sweep_window: usize = 48, 48;
    sweep_conflicts: u32 = 40, 40;
    probe_effort: u64 = 20, 20;
    vivify_effort: u64 = 200, 100;
    eliminate_interval: u64 = 2000, 4000;
    subsume_effort: u64 = 100, 100;
    eliminate_effort: u64 = 100, 100;
    /// The first elimination counts this many more ticks per clause and variable as spent.
    eliminate_advance: u64 = 500, 200;
    /// The most clauses that eliminating a variable may ever add.
    eliminate_bound: usize = 16, 0;
}

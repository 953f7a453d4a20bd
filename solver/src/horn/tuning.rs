//! The constants that were fitted to benchmarks. Work is in the units of a limit.

/// A formula that falls into more clauses than this is left to the methods for all quantifiers.
pub(super) const MOST_CASES: usize = 1 << 10;

/// A solved equation may simplify others, so solving is repeated up to so many times.
pub(super) const SOLVING_ROUNDS: usize = 8;
/// Inlining one predicate may copy so many terms, and make a body so long.
pub(super) const MOST_GROWTH: usize = 5000;
pub(super) const LONGEST_BODY: usize = 4;

/// What a question costs beside its search, and the most that it may take. Few come near a thousandth of that.
pub(super) const QUESTION_WORK: usize = 100;
pub(super) const LONGEST_QUESTION: u64 = 100_000_000;

/// So many outdated lemmas are not worth a new search.
pub(super) const STALE_LEMMAS: usize = 50;
/// The sums of a cube's inequalities are given up after so many paths, and one sum at so many rows.
pub(super) const MOST_PATHS: usize = 8;
pub(super) const MOST_FARKAS_ROWS: usize = 400;
/// So many lemmas of one shape lead to a conjecture, for which so many obligations may be examined.
pub(super) const LEAST_CLUSTER: usize = 3;
pub(super) const CONJECTURE_STEPS: usize = 20;

/// The first attempt at one length of unrolling.
pub(super) const UNROLLING_TURN: u64 = 20_000;

/// The first test of an abstract counterexample. Each that runs out doubles it.
pub(super) const FIRST_REFINEMENT: u64 = 50_000;

/// The analysis gives up at a question that takes more.
pub(super) const LONGEST_ANALYSIS: u64 = 300_000;
/// It guesses bounds for so many sums, and compares each two of a predicate's numbers if they are no more than so many.
pub(super) const MOST_GUESSES: usize = 200;
pub(super) const MOST_PAIRED: usize = 8;
/// It tells phases apart by so many conditions, and gives up at so many of them for one predicate.
pub(super) const MOST_CONDITIONS: usize = 24;
pub(super) const MOST_CELLS: usize = 64;

/// A method waits until reachability has done so much work, and then does one unit for so many.
pub(super) struct Pace {
    pub(super) wait: u64,
    pub(super) slowness: u64,
}

pub(super) const PDR_PACE: Pace = Pace { wait: 0, slowness: 1 };
pub(super) const UNROLLING_PACE: Pace = Pace { wait: 0, slowness: 3 };
pub(super) const ANALYSIS_PACE: Pace = Pace { wait: 10_000, slowness: 2 };
pub(super) const PHASES_PACE: Pace = Pace { wait: 100_000, slowness: 4 };
pub(super) const CEGAR_PACE: Pace = Pace { wait: 100_000, slowness: 5 };

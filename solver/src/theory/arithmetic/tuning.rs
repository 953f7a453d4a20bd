//! The fitted constants of arithmetic. They decide how fast an answer comes, but never which.

// Rewriting and encoding.

/// A constant is not replaced by a longer sum, which would make every constraint dense.
pub(super) const LONGEST_SOLVED_SUM: usize = 3;
/// The tables of switches may have this many edges, and so many more for each equation that they are asked
/// about. Else a chain whose every link is compared with one numeral would be quadratic.
pub(super) const FREE_TABLE_EDGES: usize = 100_000;
pub(super) const TABLE_EDGES_PER_CALL: usize = 32;
/// An `ite` with more leaves gets no range, since the proof of a range has a case for each.
pub(super) const MOST_RANGE_LEAVES: usize = 32;
/// A term with more values gets no gaps, since the proof of each has a case for every value.
pub(super) const LARGEST_DOMAIN: usize = 32;
/// A model that cannot be perturbed and satisfies more denied equations would go on to satisfy others.
pub(super) const MOST_ACCIDENTS: usize = 4;

// Difference logic.

/// Up to this many vertices, all shortest paths are cheap enough to keep whatever the atoms.
pub(super) const SMALL_MATRIX_VERTICES: usize = 128;
/// Up to this many they pay if there is an atom for every so many cells, since an edge costs up to a pass
/// over the matrix and gains only the atoms that it implies.
pub(super) const MOST_MATRIX_VERTICES: usize = 1000;
pub(super) const MOST_CELLS_PER_ATOM: usize = 100;
/// A sparse graph looks for implied atoms among this many vertices on each side of a new edge. Looking at
/// all would cost two full searches for each edge.
pub(super) const PROPAGATION_HORIZON: usize = 3;
/// It passes over a vertex with more arcs, such as the one that stands for zero.
pub(super) const WIDEST_VERTEX: usize = 64;

// The simplex.

/// The work of a check before the order of decisions first changes; it then doubles. Most easy problems end sooner.
pub(super) const FIRST_REORDERING: u64 = 300_000;
/// Longer rows seldom imply anything, and explain it badly.
pub(super) const LONGEST_PROPAGATING_ROW: usize = 32;
/// A repair makes quick pivots while it has patience. It gains 1 for each variable that it repairs, and
/// pays the penalty when it must repair one again; so the quick pivots come to an end.
pub(super) const PATIENCE: i64 = 80;
pub(super) const RELAPSE_PENALTY: i64 = 4;
/// After this many steps of length zero in a row, Bland's rule takes over. It is slow, but cannot cycle.
pub(super) const LONGEST_STALL: usize = 30;
/// A perturbation takes at most this many steps: enough that two seldom agree, and still small numbers.
pub(super) const LONGEST_PERTURBATION: i64 = 1 << 16;
/// A real variable's room is cut into at least this many steps. More would lengthen the denominators.
pub(super) const PERTURBATION_GRID: i64 = 64;

// Integers. A round is a final check that is left with a fraction.

/// When a technique gets its turns, in rounds.
#[derive(Clone, Copy)]
pub(super) struct Turns {
    pub(super) first_wait: u64,
    pub(super) shortest_wait: u64,
}

/// The dearer a technique, the longer it leaves the problem to plain branching, which decides most.
pub(super) const PATCHING_TURNS: Turns = Turns { first_wait: 1, shortest_wait: 1 };
pub(super) const DIVISIBILITY_TURNS: Turns = Turns { first_wait: 1, shortest_wait: 1 };
pub(super) const TIGHTENING_TURNS: Turns = Turns { first_wait: 2, shortest_wait: 2 };
pub(super) const CUBE_TURNS: Turns = Turns { first_wait: 2, shortest_wait: 2 };
pub(super) const GOMORY_TURNS: Turns = Turns { first_wait: 4, shortest_wait: 4 };
pub(super) const REDUCTION_TURNS: Turns = Turns { first_wait: 8, shortest_wait: 8 };
pub(super) const VERTEX_TURNS: Turns = Turns { first_wait: 16, shortest_wait: 16 };
pub(super) const OMEGA_TURNS: Turns = Turns { first_wait: 32, shortest_wait: 4 };

/// The work that a turn may do, roughly in words touched.
pub(super) struct Allowance {
    pub(super) base: u64,
    pub(super) per_round_waited: u64,
}

/// An allowance grows with the wait, so a technique that keeps failing keeps a fixed share of the work.
/// The Omega test tends to end at once or not at all, and a reduction is of use only if it gets far.
pub(super) const OMEGA_ALLOWANCE: Allowance = Allowance { base: 10_000, per_round_waited: 1000 };
pub(super) const REDUCTION_ALLOWANCE: Allowance =
    Allowance { base: 200_000, per_round_waited: 20_000 };
pub(super) const LATTICE_ALLOWANCE: Allowance = Allowance { base: 200_000, per_round_waited: 2000 };

/// Rows slow every pivot. So once in this many rounds, all but so many of the newest cuts and branch
/// forms leave the tableau.
pub(super) const TRIAL_ROUNDS: u64 = 16;
pub(super) const KEPT_TRIALS: usize = 16;
/// One branch in this many is on an unknown, in case the flat directions are poor.
pub(super) const PLAIN_BRANCH_PERIOD: u64 = 8;

/// The longest coefficients of a new form. Longer ones would spread through the tableau.
pub(super) const MOST_CUBE_BRANCH_BITS: u64 = 12;
pub(super) const MOST_GOMORY_BITS: u64 = 10;
pub(super) const MOST_VERTEX_BRANCH_BITS: u64 = 6;
/// Each cut is a new row, so a turn tries this many of the shortest rows, and keeps only the best cuts.
pub(super) const MOST_GOMORY_ROWS: usize = 8;
pub(super) const MOST_GOMORY_CUTS: usize = 2;
/// The Omega test takes in at least this many broken variables at a time. Few keep its shadows small.
pub(super) const OMEGA_BATCH: usize = 2;

/// Basis reduction is dense, so it sees only this many parameters, and the narrowest of their rows.
pub(super) const MOST_REDUCED_PARAMETERS: usize = 64;
pub(super) const MOST_REDUCED_ROWS: usize = 224;
/// A variable with one bound is taken to reach this many unit steps beyond its value, so that it has a weight.
pub(super) const OPEN_RANGE_STEPS: f64 = 16.0;
/// Ranges are clamped to these, so that their inverse squares are finite. A free unknown has the greater.
pub(super) const LEAST_RANGE: f64 = 1.0 / 64.0;
pub(super) const GREATEST_RANGE: f64 = 1e30;
/// The factor in Lovász's condition. Nearer to 1 it gives a shorter basis, for more swaps.
pub(super) const LOVASZ_FACTOR: f64 = 0.9;
/// A column is shortened if it overlaps an earlier one by more. At just a half, rounding errors could cycle.
pub(super) const GREATEST_OVERLAP: f64 = 0.51;

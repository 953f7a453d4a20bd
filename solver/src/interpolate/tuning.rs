//! The fitted constants of interpolation.

/// The members of a conjunction or disjunction are compared two by two, and it is flattened into its parent, only up to
/// this many. The first is quadratic, and the second undoes sharing.
pub(super) const LONGEST_SIMPLIFIED: usize = 12;

/// A cover is given up after this many cubes on each side. With functions, or with integers beside reals, it may have no end.
pub(super) const MOST_CUBES: usize = 400;

/// A core of at most this many literals is made minimal, at one search for each.
pub(super) const LONGEST_MINIMIZED: usize = 40;

/// The work that one interpolant gets for the search for a smaller equivalent. It is some milliseconds, and enough for one
/// that is a dozen cubes or clauses.
pub(super) const MINIMIZING_WORK: u64 = 100_000;

/// Only so many shared words and arrays are related two by two, at six literals for a pair.
pub(super) const MOST_RELATED: usize = 12;

/// Interpolants with more terms than this, on average, get a second search by covers. It has this part of the work so far,
/// and this much besides.
pub(super) const SMALL_SIZE: usize = 100;
pub(super) const COVER_SHARE: u64 = 4;
pub(super) const COVER_WORK: u64 = 300_000;

/// If substitution gives interpolants, a refutation gets only this much work to give better ones. That is under a second.
/// It gets so much more for each part, since each step has a formula for each cut.
pub(super) const OPTIONAL_WORK: u64 = 2_000_000;
pub(super) const PART_WORK: u64 = 100_000;

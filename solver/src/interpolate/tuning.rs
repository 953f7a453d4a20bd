//! The fitted constants of interpolation.

/// The members of a conjunction or disjunction are compared two by two, and it is flattened into its parent, only up to
/// this many. The first is quadratic, and the second undoes sharing.
pub(super) const LONGEST_SIMPLIFIED: usize = 12;

/// A cover is given up after this many cubes on each side. With functions, or with integers beside reals, it may have no end.
pub(super) const MOST_CUBES: usize = 400;

/// A core of at most this many literals is made minimal, at one search for each.
pub(super) const LONGEST_MINIMIZED: usize = 40;

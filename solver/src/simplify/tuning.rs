//! The fitted constants of simplification. Each bounds the cost of a rule that only helps the search.

/// Longer disjunctions and conjunctions are not examined for common equations, since that is quadratic.
pub(super) const LONGEST_EXAMINED_JUNCTION: usize = 16;

/// Lifting costs the size of an `ite` for each numeral that it is compared with. A larger one stays a
/// term, whose value congruence closure tells from all other numerals at once.
pub(super) const MOST_LIFTED_LEAVES: u16 = 32;

/// At most this many sets of constants are tested for symmetry, since each test walks all assertions.
pub(super) const MOST_SYMMETRY_TESTS: usize = 4;
/// No larger set is, since the choices and their proof are quadratic in its size.
pub(super) const MOST_SYMMETRIC_CONSTANTS: usize = 256;

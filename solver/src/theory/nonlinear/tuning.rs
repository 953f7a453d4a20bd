//! The fitted constants of products. They decide whether an answer comes, but never which.

/// A product is not multiplied out into more monomials, or more factors in one: both grow exponentially.
pub(super) const MOST_MONOMIALS: usize = 64;
pub(super) const MOST_FACTORS: usize = 16;

/// After this many final checks in a row that brought lemmas, a wrong model is let pass. With quantifiers
/// that comes soon, since what is missing is more often an instance.
pub(super) const PATIENCE: u32 = 600;
pub(super) const PATIENCE_WITH_QUANTIFIERS: u32 = 12;

/// A longer equation is not multiplied, and no lemma raises a monomial to a higher degree.
pub(super) const LONGEST_EQUATION: usize = 12;
pub(super) const HIGHEST_DEGREE: usize = 8;
/// One final check multiplies at most this many equations, and refines this many monomials.
pub(super) const MOST_MULTIPLES: usize = 128;
pub(super) const MOST_REFINED: usize = 32;
/// A monomial is put in order with at most this many others at a time.
pub(super) const MOST_COMPARISONS: usize = 8;
/// An integer factor whose bounds are no farther apart is split into its values.
pub(super) const WIDEST_RANGE: i64 = 4;
/// No longer inequality is multiplied, and only so many of those that hold one factor.
pub(super) const LONGEST_INEQUALITY: usize = 6;
pub(super) const MOST_INEQUALITIES: usize = 8;
/// The new monomials of such a multiple may have so many factors in all.
pub(super) const MOST_NEW_FACTORS: usize = 3;
/// No tangent is taken at a point with longer coordinates, since each round could double their length.
pub(super) const MOST_TANGENT_BITS: u64 = 128;

/// A search that has more lemmas is built anew when a scope ends. Dead products would be refined on and on.
pub(super) const MOST_KEPT_LEMMAS: usize = 100;

//! The fitted constants of the equality graph.

/// A new disequality is propagated to other atoms if one of its classes weighs at most this. The scan is linear in
/// the weight, and what it would imply is found as a conflict anyway.
pub(super) const SCAN_LIMIT: u32 = 256;
/// A congruence earns a lemma by turning up in so many conflicts. Fewer would add atoms that only distract.
pub(super) const LEMMA_THRESHOLD: u32 = 64;
/// The most such lemmas that are ever made, since there may be one for each pair of applications.
pub(super) const MOST_LEMMAS: usize = 1000;

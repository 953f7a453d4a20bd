//! The fitted constants of bit-vectors. They choose among equivalent forms and encodings.

// Rewriting.

/// A mask that would cut a word into more pieces is left to the circuit, where it costs no gate.
pub(super) const MOST_MASK_PIECES: usize = 16;
/// A polynomial is given up after this many terms and factors, since multiplying out is exponential.
pub(super) const EXPANSION_BUDGET: usize = 200;
/// A sum of at most this many monomials, beside its constant, is built anew. Doing so to a longer one
/// would lose the adders that it shares with others.
pub(super) const LONGEST_REBUILT_SUM: usize = 3;
/// Two sums are taken to differ if so many of their operators were opened and they still do. So matching
/// the prefixes of a long sum stays linear.
pub(super) const MOST_OPENED_OPERATORS: usize = 100;

// Encoding.

/// Narrower words are cheap as bits, and would soon run out of values if they were opaque.
pub(super) const NARROWEST_OPAQUE: u32 = 8;
/// From this width on, congruence closure has each equation of an input: to find a chain of them through the bits
/// takes a conflict for each bit. On machine words the circuits alone are faster.
pub(super) const NARROWEST_IN_GRAPH: u32 = 65;
/// A constant is not cut into more pieces. Borders that move round a cycle of equations soon make that many.
pub(super) const MOST_PIECES: usize = 64;
/// A memory of at most this many bits is read through multiplexers. Its few indices meet so often that
/// lemmas on demand would come to all cases anyway.
pub(super) const MOST_SMALL_MEMORY_BITS: u64 = 64;
/// A circuit with more full adders waits until an assignment gets it wrong, which often none does.
pub(super) const MOST_EAGER_ADDERS: usize = 200;

// Local search.

/// So many operations on narrow words take about as long as a propagation of the SAT core.
pub(super) const OPERATIONS_PER_WORK: usize = 4;
/// Going through an operator backwards takes about so many times as long as forwards.
pub(super) const OPERATIONS_PER_INVERSION: usize = 4;
/// One step in so many takes a consistent value though there may be an inverse one, which breaks cycles.
pub(super) const DETOUR_ODDS: usize = 100;
/// The odds against keeping a move, for each more formula that is false after it. Were all kept, most formulas
/// of a large problem would be false at any time.
pub(super) const ODDS_PER_HARM: usize = 4;
/// Three steps in so many through a slice also change the bits around it, which a product or sum may need.
pub(super) const SCRAMBLE_ODDS: usize = 16;
/// A product or quotient counts as at most so many rows of gates when the first turn is measured out.
pub(super) const MOST_COUNTED_ROWS: u64 = 16;
/// So many operands are drawn in search of a consistent value.
pub(super) const CONSISTENT_ATTEMPTS: usize = 6;
/// One step in so many turns an `ite` to a branch that does not have the wanted value yet.
pub(super) const BLIND_SWITCH_ODDS: usize = 10;

// Abstraction.

/// A lemma about values costs a few rows of a circuit and a final check. A word gets one for so many rows.
pub(super) const ROWS_PER_INSTANCE: usize = 12;
/// Below this width a divider is small, and propagates better than the laws of division do.
pub(super) const NARROWEST_DIVISION_BY_PRODUCT: u32 = 65;
/// A product is compared with so many earlier ones whose factors start alike.
pub(super) const MOST_RELATIVES: usize = 8;

//! The fitted constants of instantiation.
//!
//! The *generation* of a term counts the instances that it took to make it. The *cost* of an instance is the
//! greatest generation in its match plus the weight of its quantifier, and is the generation of its terms.

/// The weight of a quantifier that has no `:weight`, and the least that counts.
pub(super) const WEIGHT: u32 = 1;
/// Instances up to this cost come before any decision. Most are axioms that only propagate.
pub(super) const EAGER_COST: u32 = 2;
/// Up to this cost they come once all that is relevant is decided, and before a final check.
pub(super) const LAZY_COST: u32 = 3;
/// Dearer ones may go before it too, but only so many, so that a matching loop cannot starve the theories.
/// Each accepted assignment renews the allowance, and adds this part of it.
pub(super) const FIRST_ALLOWANCE: usize = 500;
pub(super) const ALLOWANCE_GROWTH: usize = 8;
/// So many steps of matching take as much of the allowance as an instance.
pub(super) const STEPS_PER_INSTANCE: usize = 100;
/// After so many matches of its triggers of several terms, the next ones of a quantifier wait. Anything from 4 to 32
/// does about as well on verification conditions.
pub(super) const PROMPT_JOINS: u32 = 8;
/// No instance is dearer. Boogie asks z3 for as much.
pub(super) const GREATEST_COST: u32 = 100;
/// So many instances are made before the search propagates, which may show that the rest are not needed.
pub(super) const BATCH: usize = 200;
/// A check gives up after so many instances, or with so many matches waiting.
pub(super) const MOST_INSTANCES: u64 = 200_000;
pub(super) const MOST_MATCHES: usize = 500_000;
/// When the triggers find nothing, a check tries at most so many equations between numbers that have one value.
pub(super) const MOST_COINCIDENCES: usize = 200;

/// Spare triggers and enumeration are tried when the triggers find nothing, and for fairness once in so many
/// final checks. Their terms are of this generation at most.
pub(super) const SPARE_PERIOD: u64 = 8;
pub(super) const SPARE_GENERATION: u32 = 8;
pub(super) const ENUMERATION_PERIOD: u64 = 16;
pub(super) const ENUMERATION_GENERATION: u32 = 5;
/// In a turn the spare triggers of a quantifier enter so many applications, and so many matches are looked at.
pub(super) const SPARE_FUEL: usize = 3_000;
pub(super) const MOST_SPARE_MATCHES: usize = 20_000;
/// For each quantifier, a turn of enumeration looks at this many tuples that it has not taken before, and takes a
/// few: at first this many, and later that part of all that were enumerated so far.
pub(super) const MOST_TRIED: usize = 2000;
pub(super) const FIRST_TAKEN: usize = 4;
pub(super) const TAKEN_GROWTH: usize = 16;
/// A turn of either takes at most this many instances, and a check enumerates at most that many.
pub(super) const MOST_IN_A_TURN: usize = 1_000;
pub(super) const MOST_ENUMERATED: usize = 5_000;

/// An oracle takes as much memory as so many terms.
pub(super) const ORACLE_WEIGHT: usize = 100;

/// The model finder gets this much work when the triggers first find nothing, and after that a share of what
/// matching has had, whenever that has grown by a factor. When matching is over, it gets the most.
pub(super) const FIRST_ATTEMPT: u64 = 20_000;
pub(super) const FINDER_SHARE: u64 = 8;
pub(super) const ATTEMPT_GROWTH: u64 = 4;
pub(super) const LAST_ATTEMPT: u64 = 40_000_000;
/// To compare arrays for a query it gets little, since no limit of a check holds then.
pub(super) const QUERY_WORK: u64 = 1_000_000;
/// One of its searches has at most so many rounds. They nest as deep as quantifiers alternate, and at most so deep.
pub(super) const MOST_ROUNDS: usize = 1_000;
pub(super) const DEEPEST_SEARCH: usize = 12;
/// To set up a search takes about this much work.
pub(super) const SEARCH_WORK: usize = 1_000;
/// A function has at most so many hints, each of at most so many terms.
pub(super) const MOST_HINTS: usize = 12;
pub(super) const LARGEST_HINT: usize = 5_000;
/// For so many rounds it looks for arrays that are constant outside finitely many indices, which are easier to read.
pub(super) const FINITE_ARRAY_ROUNDS: usize = 6;
/// A variable tries so many edges, unless the size of the body times the number of variables is above that.
pub(super) const MOST_EDGES: usize = 24;
pub(super) const MOST_EDGE_WORK: usize = 10_000;

/// For so many rounds of matching the operators on floats have no circuits, which would slow each round.
pub(super) const ROUNDS_WITHOUT_FLOATS: u64 = 16;

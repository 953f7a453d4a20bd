//! The Beleg solver.

//! The Beleg proof checker.

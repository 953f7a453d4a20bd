//! The ways in: readers, commands, the library interface, and runs.

pub(crate) mod solver;

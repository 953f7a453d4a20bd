//! `solve` and `prf` as processes. What the solver answers is tested through the library, in the
//! workspace's `tests`.

mod drop_in;
mod faults;
mod folder;
mod limits;
mod lrat;
mod prf;
mod solve;
mod verifiers;

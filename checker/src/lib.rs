//! The Beleg proof checker: one pass over a proof, with no search and no help from the solver.
//!
//! A [`Checker`] reads the problem that the proof carries, replays each step, and hands out a
//! [`Verdict`] for each answer. `docs/proof-format.md` states what it accepts and why that is sound.
//!
//! ```no_run
//! let mut checker = beleg_checker::Checker::new(std::fs::File::open("out.prf")?)?;
//! while let Some(verdict) = checker.next_answer()? {
//!     println!("{}", verdict.answer);
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![forbid(unsafe_code)]

mod assertions;
mod checker;
mod clauses;
mod dimacs;
mod error;
mod facts;
mod interner;
mod literal;
mod model;
mod number;
mod records;
mod rules;
mod smt;
mod smtlib;
mod terms;
mod text;
mod verdict;

pub use checker::Checker;
pub use error::Error;
pub use verdict::{Answer, Verdict};

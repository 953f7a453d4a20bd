//! The Beleg proof checker: one pass over a proof, with no search and no help from the solver.
//!
//! A [`Checker`] reads the problem that the proof carries, replays each step, and hands out a
//! [`Verdict`] for each answer. `docs/proof-format.md` states what it accepts and why that is sound.
//!
//! Imports point one way: `base`, `verdict`, `term`, `clause`, `script`, `records`, `theory`, `model`,
//! `rules`, `smt`, `checker`. The layers below `theory` reach it only through tables of functions.
//!
//! ```no_run
//! let mut checker = beleg_checker::Checker::new(std::fs::File::open("out.prf")?)?;
//! while let Some(verdict) = checker.next_answer()? {
//!     println!("{}", verdict.answer);
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![forbid(unsafe_code)]
#![deny(clippy::cast_possible_truncation, clippy::cast_possible_wrap, clippy::cast_sign_loss)]

mod base;
mod checker;
mod clause;
mod model;
mod records;
mod rules;
mod script;
mod smt;
mod term;
mod theory;
mod verdict;

pub use base::Error;
pub use checker::Checker;
/// For a writer of proofs, which must build the definitions of floating point term for term.
#[doc(hidden)]
pub use theory::schema::TEXTS as SCHEMAS;
pub use verdict::{Answer, Verdict};

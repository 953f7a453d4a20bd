//! Beleg: a SAT and SMT solver that gives a checkable certificate with every answer.
//!
//! Data flows one way: `input` → `term` → `preprocess` and `rewrite` → `clausify` → `sat` and `theory` → `model`,
//! with `proof` written beside it. `engine` drives one check and `solver` holds the scopes.
//! `script` interprets commands, and [`Run`] takes one input from its bytes to its responses.

#[macro_export]
macro_rules! tune {
    ($name:literal, $default:expr) => {{
        static VALUE: std::sync::OnceLock<i64> = std::sync::OnceLock::new();
        *VALUE.get_or_init(|| std::env::var($name).map_or($default, |v| v.parse().unwrap()))
    }};
}

mod blast;
mod clausify;
mod context;
mod dimacs;
mod engine;
mod input;
mod limit;
mod model;
mod number;
mod preprocess;
mod proof;
mod rewrite;
mod run;
mod sat;
mod script;
mod solver;
mod term;
mod theory;

pub use input::Input;
pub use run::{Error, Options, Run};

//! Families of generated problems, for the harness and the micro-benchmarks.
//!
//! A problem depends only on its family and its size, so figures can be compared between machines.

pub mod easy;
pub mod hard;

use std::io::{self, Write};

/// Problems of one shape and any size.
pub struct Family {
    pub name: &'static str,
    /// `cnf` or `smt2`.
    pub extension: &'static str,
    /// The sizes that the harness runs.
    pub sizes: &'static [usize],
    pub write: fn(&mut dyn Write, usize) -> io::Result<()>,
}

impl Family {
    /// The problem of one size.
    pub fn text(&self, size: usize) -> Vec<u8> {
        let mut text = Vec::new();
        (self.write)(&mut text, size).expect("a vector takes any bytes");
        text
    }
}

/// Declares `{prefix}0` to `{prefix}{count - 1}`.
fn declare(out: &mut dyn Write, prefix: &str, count: usize, sort: &str) -> io::Result<()> {
    (0..count).try_for_each(|i| writeln!(out, "(declare-const {prefix}{i} {sort})"))
}

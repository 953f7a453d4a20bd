//! Truth tables over at most six variables, one bit of a word for each row.

use crate::sat::{Lit, Var};

pub(in crate::sat) const MAX_VARS: usize = 6;

const COLUMNS: [u64; MAX_VARS] = [
    0xAAAA_AAAA_AAAA_AAAA,
    0xCCCC_CCCC_CCCC_CCCC,
    0xF0F0_F0F0_F0F0_F0F0,
    0xFF00_FF00_FF00_FF00,
    0xFFFF_0000_FFFF_0000,
    0xFFFF_FFFF_0000_0000,
];

/// The rows in which `lit` is true, if its variable is among `vars`.
#[inline]
pub(in crate::sat) fn of(lit: Lit, vars: &[Var]) -> Option<u64> {
    let column = COLUMNS[vars.iter().position(|&var| var == lit.var())?];
    Some(if lit.is_negated() { !column } else { column })
}

#[inline]
pub(in crate::sat) fn depends_on(table: u64, position: usize) -> bool {
    (table ^ table >> (1 << position)) & !COLUMNS[position] != 0
}

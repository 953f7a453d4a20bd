//! The model as `:model.v2` asks for it: one string, with a table for each function. Boogie reads it.
//!
//! ```text
//! "x -> (- 2)
//! f -> {
//!   1 U!val!0 -> 4
//!   else -> 0
//! }"
//! ```

use super::print::Printer;
use crate::term::{Symbol, Table};
use rustc_hash::FxHashMap;

impl Printer<'_> {
    /// Every row is written, even one that the default covers: a client shows the rows alone.
    pub(super) fn table(
        &mut self,
        symbol: Symbol,
        names: &FxHashMap<Symbol, &[u8]>,
        table: &Table,
    ) {
        match names.get(&symbol) {
            Some(name) if is_one_word(name) => self.out.extend_from_slice(name),
            _ => self.symbol(symbol, names),
        }
        self.text(" -> ");
        let mut rows = Vec::from_iter(&table.rows);
        if self.terms.signatures()[symbol.0 as usize].parameters.is_empty() {
            self.value(rows.first().map_or(table.default, |row| *row.1));
            return self.text("\n");
        }
        rows.sort_unstable();
        self.text("{\n");
        for (args, &result) in rows {
            self.text("  ");
            for &arg in args.iter() {
                self.value(arg);
                self.text(" ");
            }
            self.text("-> ");
            self.value(result);
            self.text("\n");
        }
        self.text("  else -> ");
        if self.terms.has_parameter(table.default) {
            self.text("#unspecified");
        } else {
            self.value(table.default);
        }
        self.text("\n}\n");
    }
}

/// The string literal that holds the tables.
pub(super) fn quote(tables: &[u8]) -> Vec<u8> {
    let pieces = Vec::from_iter(tables.trim_ascii_end().split(|&byte| byte == b'"'));
    [&b"\""[..], &pieces.join(&b"\"\""[..]), b"\""].concat()
}

/// Such a name needs no bars in a table, even if it does in a script.
fn is_one_word(name: &[u8]) -> bool {
    !name.is_empty() && name.iter().all(|byte| byte.is_ascii_graphic() && !b"()\"".contains(byte))
}

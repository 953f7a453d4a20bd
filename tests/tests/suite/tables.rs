//! Arrays and functions that are known at many indices.

use crate::techniques::{conflicts, count, each, run};
use beleg_checker::Answer::{Sat, Unsat};

const ENTRIES: usize = 400;

/// Asks for an entry of 0, and then for the only entry of 1.
fn look_up(table: &str, read: &str) {
    let problem = format!(
        "(declare-const i Int) {table} (assert (< (- 1) i {ENTRIES}))
         (check-sat-assuming ((= {read} 0))) (check-sat-assuming ((= {read} 1)))"
    );
    assert!(count(&run(&problem, &[Unsat, Sat]), "final-checks") < ENTRIES as u64 / 2);
}

#[test]
fn a_table_of_writes_is_read_at_once() {
    let writes = each(ENTRIES, |n| format!("{n} {})", ENTRIES - n));
    // The first write is hidden by a later one.
    let table = format!("{} (store blank 7 0) {writes}", "(store ".repeat(ENTRIES));
    look_up("(declare-const blank (Array Int Int))", &format!("(select {table} i)"));
}

#[test]
fn a_table_of_applications_is_read_at_once() {
    let entries = each(ENTRIES, |n| format!("(assert (= (f {n}) {}))", ENTRIES - n));
    look_up(&format!("(declare-fun f (Int) Int) {entries}"), "(f i)");
}

#[test]
fn too_few_writes_cannot_change_a_constant_array() {
    for (sort, writes, answer) in
        [("(_ BitVec 4)", 15, Unsat), ("Int", 20, Unsat), ("(_ BitVec 3)", 8, Sat)]
    {
        let constant = |element| format!("((as const (Array {sort} Int)) {element})");
        let problem = format!(
            "{} (assert (= {} {} {} {})) (check-sat)",
            each(writes, |n| format!("(declare-const w{n} {sort})")),
            "(store ".repeat(writes),
            constant(0),
            each(writes, |n| format!("w{n} 1)")),
            constant(1),
        );
        assert!(conflicts(&run(&problem, &[answer])) < 1000);
    }
}

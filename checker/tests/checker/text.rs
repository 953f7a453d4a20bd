//! A file has one reading: text that readers could take in two ways is refused, in each version.

use crate::notation::{accepts, assemble, in_version_1, outcome_of};

/// The answers are `start`, and then a command fails for the `cause`.
#[track_caller]
fn fails(problem: &str, proof: &str, start: &str, cause: &str) {
    let proof = assemble(problem, proof);
    for outcome in [outcome_of(&proof), outcome_of(&in_version_1(proof))] {
        let is_right = outcome.starts_with(&format!("{start} failed")) && outcome.contains(cause);
        assert!(is_right, "{problem:?}: {outcome}");
    }
}

#[test]
fn a_lone_return_ends_a_comment_only_in_a_text_with_no_line_feed() {
    for problem in [
        "; note\r(assert false)\n(check-sat)",
        "\n; note\r(assert false)(check-sat)",
        "; note\r\r(echo \"\n\")(check-sat)",
        "(set-info :a ; note\r b)(declare-const |\n| Bool)(check-sat)",
        "; note\rand more\n(check-sat)",
        "c note\r-1 0\n1 0",
        "1 0\nc note\r-1 0",
        "p cnf 1 2 c note\r-1 0\n1 0",
    ] {
        fails(problem, "(unknown)", "unknown", "a lone CR");
    }
    for problem in
        ["; note\r(check-sat)\n", "; note\r(check-sat)(exit)\n", "(check-sat)\n; note\r; more"]
    {
        fails(problem, "(sat)", "sat", "a lone CR");
    }
    fails("; note\r(check-sat)✂\n(check-sat)", "(sat) (input) (sat)", "sat unknown", "1:7: ");
    for problem in ["; a\r(check-sat)\r; b\r", "\n(check-sat); a\r\r", "(push)\r(check-sat)\n"] {
        accepts(problem, "(sat)", "sat");
    }
    accepts("c note\r\r\np cnf 1 1\r1 0\nc note\r", "(assignment 1)", "sat");
}

#[test]
fn a_quoted_symbol_does_not_end_in_a_backslash() {
    for command in [
        r"(declare-const |a\| Bool)",
        r"(set-info :source |a\\|)",
        r"(get-value ((f |\|)))",
        r"(assert (! true :pattern (|a\|)))",
    ] {
        fails(&format!("{command}(check-sat)"), "(sat)", "unknown", "backslash");
    }
    accepts(r#"(declare-const |a\b| Bool) (echo "|\|") (check-sat) ; |\|"#, "(sat)", "sat");
}

#[test]
fn text_that_would_count_as_utf16_is_refused() {
    fails(";\0\n(assert false)(check-sat)", "(unknown)", "unknown", "UTF-16");
    fails("c\0\n1 0", "(assignment 1)", "unknown", "UTF-16");
    fails(";✂\0\n(check-sat)", "(delete) (input) (sat)", "unknown", "UTF-16");
    accepts("; \0\n(check-sat)", "(sat)", "sat");
}

#[test]
fn a_stray_byte_order_mark_is_named() {
    fails("\u{feff}\u{feff}(check-sat)", "(sat)", "unknown", "two byte-order marks");
    fails("(check-sat)\n\u{feff}(check-sat)", "(sat)", "sat", "<byte-order mark>");
    fails("1 0\n\u{feff}2 0", "(unknown)", "unknown", "<byte-order mark>");
}

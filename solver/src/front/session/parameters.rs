//! The options of other solvers that Beleg does not have, and must not pass over.

/// Each with the one value under which it changes nothing, and what any other would change.
const DEPARTURES: [(&str, &str, &str); 7] = [
    ("hi_div0", "true", DIVISION),
    ("rewriter.hi_div0", "true", DIVISION),
    ("bv_div_zero_const", "true", DIVISION),
    ("numeral_as_real", "false", "the logic decides the sort of a numeral"),
    ("global_negate", "false", "the assertions are never negated"),
    ("global_decls", "false", GLOBAL),
    ("global_declarations", "false", GLOBAL),
];
const DIVISION: &str = "division of bit-vectors by zero always has the standard's value";
const GLOBAL: &str = "the option is spelt :global-declarations";

/// z3 ignores letter case in a name, and takes `-` for `_`.
pub(crate) fn is_same_name(a: &[u8], b: &[u8]) -> bool {
    let fold = |&byte: &u8| if byte == b'-' { b'_' } else { byte.to_ascii_lowercase() };
    a.iter().map(fold).eq(b.iter().map(fold))
}

/// Why the option `name` cannot have `value`, if that would change what a script means.
pub(crate) fn objection(name: &[u8], value: &[u8]) -> Option<&'static str> {
    let (_, neutral, reason) = DEPARTURES.iter().find(|it| is_same_name(it.0.as_bytes(), name))?;
    (value != neutral.as_bytes()).then_some(reason)
}

//! What the reader forgives, what it refuses and where, and how answers are written.

use super::{Values, solve};
use crate::base::limit::Limit;
use crate::front::input::{Input, LONE_RETURN, STRAY_MARK};
use crate::proof::Proof;

fn answer(input: &str) -> (String, Vec<String>, u8) {
    let solution =
        solve(input.as_bytes(), &mut Proof::default(), &Limit::default(), &Default::default())
            .unwrap();
    let mut text = Vec::new();
    solution.write(&mut text, Values::Known).unwrap();
    (String::from_utf8(text).unwrap(), solution.warnings.clone(), solution.exit_code())
}

#[test]
fn layouts_in_the_wild_are_read() {
    for input in [
        "p cnf 2 2\n1 0\n-1 -2 0\n",
        "c first\np cnf 2 2 c why\n1 0 c 2 0\n-1\nc inside\n -2",
        "\u{feff}p cnf 2 2\r1 0\rc x\r-1 -2 0\r",
        "p cnf 2 2\r\r\nc x\r\r\n1 0\r-1 -2 0\nc last\r",
        "p cnf 2 2\n1 0\n-1 -2\n% end\nc note\n0\n%\n\n",
        "p  cnf\t2 2\r\n1 0 -1 -2 0\r\n%\r\n0\r\n",
    ] {
        assert_eq!(answer(input), ("s SATISFIABLE\nv 1 -2 0\n".into(), vec![], 10), "{input:?}");
    }
    assert_eq!(answer("p cnf 0 0\n"), ("s SATISFIABLE\nv 0\n".into(), vec![], 10));
    assert_eq!(answer("p cnf 0 1\n0\n"), ("s UNSATISFIABLE\n".into(), vec![], 20));
}

#[test]
fn counts_that_are_off_get_warnings() {
    assert_eq!(answer("1 0").1, ["the `p cnf` header is missing"]);
    assert_eq!(answer("p cnf 1\n1 0").1, ["a count in the header is missing"]);
    let expected = [
        "the header declares 1 variables, but variable 2 occurs",
        "the header declares 3 clauses, but there are 1",
    ];
    assert_eq!(answer("p cnf 1 3\n2 0").1, expected);
}

#[test]
fn huge_numbers_take_no_room() {
    assert_eq!(
        answer("p cnf 2147483647 2\n-2147483647 0 7 0").0,
        "s SATISFIABLE\nv 7 -2147483647 0\n"
    );
    assert_eq!(answer("p cnf 99999999999999999999999 1\n1 0").0, "s SATISFIABLE\nv 1 0\n");
}

#[test]
fn long_models_are_wrapped() {
    let text = answer("p cnf 500 0\n").0;
    assert!(text.lines().skip(1).all(|line| line.starts_with("v ") && line.len() <= 78));
    assert_eq!(text.split_whitespace().filter(|word| word.parse::<i32>().is_ok()).count(), 501);
}

#[test]
fn errors_give_the_place_and_the_cause() {
    let after_percent = "`%` has ended the clauses, but more follows; a comment starts with `c`";
    let tptp = "this is TPTP (first-order logic), which is not supported";
    for (input, expected) in [
        ("p cnf 1 1\n1 x 0", "2:3: expected a literal, found `x`"),
        ("p cnf 1 1\r\n1 2\x1b 0", "2:3: expected a literal, found `2\\x1b`"),
        ("p cnf 1 1\r-0", "2:1: expected a literal, found `-0`"),
        ("1 -", "1:3: expected a literal, found `-`"),
        ("-2147483648 0", "1:1: the variable of `-2147483648` exceeds 2147483647"),
        ("p cnf -1 1", "1:1: expected `p cnf` and two counts, found `p cnf -1 1`"),
        ("p cnf 1 1\np cnf 1 1", "2:1: a second header"),
        ("1 0\np cnf 1 1", "2:1: the header must come before the clauses"),
        ("p wcnf 1 1 9\n9 1 0", "1:1: this is WCNF (weighted MaxSAT), which is not supported"),
        ("p cnf 2 5\n1 0\n-1 2 0\n-2", "4:1: the file is cut short: it ends inside clause 3 of 5"),
        ("p cnf 2 2\n1 0\n-1\n%\n1", &format!("5:1: {after_percent}")),
        ("p cnf 2 2\n1 0\n% note\n-1 0", &format!("4:1: {after_percent}")),
        ("p cnf 2 1\n1 0\n%\n0\n0", &format!("5:1: {after_percent}")),
        ("p cnf 2 1\n1 2\n-1", "2:1: no clause is closed; each must end in `0`"),
        ("% note\n1 0", "1:1: `%` ends the clauses, and none has come; a comment starts with `c`"),
        ("% note\n cnf(a, axiom, p).", &format!("1:1: {tptp}")),
        ("cnf(a, axiom, p).", &format!("1:1: {tptp}")),
        ("fof(a, axiom, p).", &format!("1:1: {tptp}")),
        ("p cnf 1 1\nc note\r-1 0", &format!("2:7: {LONE_RETURN}")),
        ("c note\r\r-1 0\r1 0\n", &format!("1:7: {LONE_RETURN}")),
        ("p cnf 1 1 c note\r-1 0\n", &format!("1:17: {LONE_RETURN}")),
        ("\u{feff}\u{feff}p cnf 1 1", &format!("1:1: {STRAY_MARK}")),
        ("h 1 0", "1:1: this is WCNF (weighted MaxSAT), which is not supported"),
        ("p cnf 1 1\ne 1 0", "2:1: this is QDIMACS (a quantified formula), which is not supported"),
    ] {
        let error =
            solve(input.as_bytes(), &mut Proof::default(), &Limit::default(), &Default::default())
                .err()
                .unwrap();
        let position = Input::bytes("", input).position(error.offset);
        assert_eq!(format!("{}: {}", &position[1..], error.message), expected);
    }
}

//! LRAT, as judged by a checker that is not ours. That knows no RAT steps, which `.ci/lean` gives to Lean.

use crate::folder::{Folder, REFUTED, dimacs, pigeons};
use std::collections::{BTreeMap, HashSet};

/// The text form of a binary proof. The number in front of a deletion means nothing.
fn decode(binary: &[u8]) -> String {
    let (mut bytes, mut text) = (binary.iter().copied(), String::new());
    while let Some(kind) = bytes.next() {
        text += if kind == b'd' { "\n1 d" } else { "\n" };
        let mut lists = if kind == b'd' { 1 } else { 2 };
        while lists > 0 {
            let (mut code, mut shift) = (0, 0);
            for byte in &mut bytes {
                (code, shift) = (code | i64::from(byte & 0x7f) << shift, shift + 7);
                if byte < 0x80 {
                    break;
                }
            }
            lists -= i32::from(code == 0);
            text += &format!(" {}", code / 2 * if code % 2 == 1 { -1 } else { 1 });
        }
    }
    text
}

#[test]
fn an_outside_checker_accepts_both_forms() {
    let odd = vec![vec![1, -1], vec![2, 2], vec![-2, 90_000, -2], vec![-90_000, -2]];
    for clauses in [pigeons(7), pigeons(1), odd, vec![vec![1], vec![], vec![-1]]] {
        let folder = Folder::new("lrat", dimacs(&clauses));
        let lean = "problem lean --lrat --binary=true --quiet --shrink=0 --unsat";
        assert_eq!(folder.solve(lean), (20, "s UNSATISFIABLE\n".into(), String::new()));
        folder.solve("problem text --lrat --binary=false --default --proof proof");
        folder.prf("trim proof -o trimmed");
        folder.prf("export --lrat --binary trimmed -o binary");
        let text = String::from_utf8(folder.read("text")).unwrap();
        assert_eq!(folder.prf("export --lrat proof").1, text);
        for lrat in [text, decode(&folder.read("lean")), decode(&folder.read("binary"))] {
            ordeal_lrat::check(&clauses, &lrat).unwrap();
        }
    }
}

/// Follows unit hints to a conflict, or to the end if there is none.
fn is_refuted(facts: &mut HashSet<i32>, hints: &[i32], live: &BTreeMap<i32, Vec<i32>>) -> bool {
    for hint in hints {
        match Vec::from_iter(live[hint].iter().filter(|&it| !facts.contains(&-it)))[..] {
            [] => return true,
            [&unit] => assert!(facts.insert(unit), "hint {hint} is satisfied"),
            _ => panic!("hint {hint} is not unit"),
        }
    }
    false
}

/// Checks a refutation in which each RAT step has one partner. Returns their count, and the greatest variable.
fn check_with_rat(clauses: &[Vec<i32>], lrat: &str) -> (usize, i32) {
    let mut live = BTreeMap::from_iter((1..).zip(clauses.iter().cloned()));
    let (mut rat_steps, mut greatest) = (0, 0);
    for line in lrat.lines().filter(|line| !line.is_empty()) {
        let numbers = Vec::from_iter(line.split_whitespace().filter_map(|it| it.parse().ok()));
        let lists = Vec::from_iter(numbers[1..].split(|&number: &i32| number == 0));
        if line.contains('d') {
            lists[0].iter().for_each(|number| assert!(live.remove(number).is_some()));
            continue;
        }
        let (clause, mut hints) = (lists[0], lists[1]);
        let mut facts = HashSet::from_iter(clause.iter().map(|literal| -literal));
        if hints[0] < 0 {
            let partners = live.iter().filter(|other| other.1.contains(&-clause[0]));
            assert!(partners.map(|other| -other.0).eq([hints[0]]), "{line}");
            facts.extend(live[&-hints[0]].iter().filter(|&&it| it != -clause[0]).map(|it| -it));
            (hints, rat_steps) = (&hints[1..], rat_steps + 1);
        }
        let is_tautology = facts.iter().any(|fact| facts.contains(&-fact));
        assert!(is_tautology || is_refuted(&mut facts, hints, &live), "{line}");
        greatest = clause.iter().fold(greatest, |greatest, literal| literal.abs().max(greatest));
        live.insert(numbers[0], clause.to_vec());
    }
    assert!(live.values().any(Vec::is_empty));
    (rat_steps, greatest)
}

/// The edges of a torus, of which an odd number is to be true at just one vertex.
fn odd_torus(side: i32) -> Vec<Vec<i32>> {
    let edge = |kind, x, y| 1 + (kind * side + x % side) * side + y % side;
    let mut clauses = Vec::new();
    for (x, y) in (0..side * side).map(|vertex| (vertex / side, vertex % side)) {
        let edges = [edge(0, x, y), edge(0, x + 1, y), edge(1, x, y), edge(1, x, y + 1)];
        for signs in (0..16u32).filter(|signs| (signs.count_ones() % 2 == 0) == (x + y == 0)) {
            clauses.push((0..4).map(|at| edges[at] * [1, -1][signs as usize >> at & 1]).collect());
        }
    }
    clauses
}

#[test]
fn gates_become_rat_steps() {
    // Each has 72 variables.
    for clauses in [pigeons(8), odd_torus(6)] {
        let folder = Folder::new("rat", dimacs(&clauses));
        folder.solve("problem --proof proof");
        folder.prf("trim proof -o trimmed");
        folder.prf("export --lrat --binary trimmed -o binary");
        for lrat in [folder.prf("export --lrat proof").1, decode(&folder.read("binary"))] {
            let (rat_steps, greatest) = check_with_rat(&clauses, &lrat);
            assert!(rat_steps > 0 && greatest > 72);
        }
    }
}

#[test]
fn lean_gets_no_variable_above_those_of_the_problem() {
    let mut clauses = pigeons(8);
    clauses.push(vec![1, 80]);
    let folder = Folder::new("rat in range", dimacs(&clauses));
    folder.solve("problem lrat --lrat --binary=true");
    let (rat_steps, greatest) = check_with_rat(&clauses, &decode(&folder.read("lrat")));
    assert!(rat_steps > 0 && greatest <= 80);
}

#[test]
fn only_a_dimacs_refutation_is_exported() {
    let folder = Folder::new("no lrat", "p cnf 1 1\n1 0\n");
    assert_eq!(folder.solve("problem lrat --lrat --sat --proof proof").1, "s SATISFIABLE\nv 1 0\n");
    assert!(
        folder.read("lrat").is_empty() && folder.prf("export --lrat proof").2.contains("`unsat`")
    );
    folder.write("problem", REFUTED);
    assert_eq!(folder.solve("problem lrat --lrat --proof proof").0, 1);
    assert!(folder.prf("export --lrat proof").2.contains("DIMACS"));
    assert_eq!(
        (folder.solve("problem problem --lrat").0, folder.read("problem")),
        (1, REFUTED.into())
    );
}

#[test]
fn lean_gets_a_value_for_every_variable() {
    let folder = Folder::new("sparse", "p cnf 70000 1\n69999 0\n");
    let (code, out, _) = folder.solve("problem lrat --lrat=true --quiet");
    let values = Vec::from_iter(out.split_whitespace().filter_map(|word| word.parse::<i32>().ok()));
    assert!(code == 10 && out.starts_with("s SATISFIABLE\nv ") && values.contains(&69_999));
    assert!(values.iter().map(|value| value.abs()).eq((1..=70_000).chain([0])));
    assert_eq!(folder.solve("-n problem").1, "s SATISFIABLE\n");
}

//! The axioms of datatypes, and `evaluate` on their terms.

use super::oracle::{Value, World};
use super::probe;
use super::random::Random;
use super::tree::{not, signed};
use crate::notation::CONSTRUCTORS;

/// `L` is a list, `C` a color and `P` a pair.
const TERMS: &str = "L: l1 | l2 | nil; (cons $B $L) | (skip $L) | (tail $L) | (rest $L).
    B: p | (not q) | true; (head $L) | (not (second $P)) | (is-nil $L).
    C: c1 | c2 | red | blue; (first $P).
    P: w1 | w2; (pair $C $B).";

/// `A` is an array from colors to Booleans, and `V` from pairs.
const CLOSED_TERMS: &str = "B: true | false;
        (= $L $L) | (= $P $P) | (distinct $C $C $C) | (is-cons $L) | (is-skip $L) | (is-red $C)
        | (head $L) | (second $P) | (not $B) | (= $A $A) | (select $V $P) | (= $V $V).
    L: nil | (cons true nil) | (skip nil); (cons $B $L) | (skip $L) | (tail $L) | (rest $L) | (ite $B $L $L).
    C: red | green | blue; (first $P).
    P: (pair $C $B); .
    A: (const Color $B) | (store (store (const Color false) $C true) $C true); (store $A $C $B).
    V: (store (store (store (const Pair false) (pair red $B) true) (pair green $B) true) (pair blue $B) true)
        | (store (store (store (const Pair true) (pair red $B) false) (pair green $B) false) (pair blue $B) false);
        (store $V $P $B).";

fn term(sort: &str, random: &mut Random) -> String {
    random.expand(TERMS, &format!("${}", &sort[..1]), 1)
}

/// An application of the constructor, and its arguments.
fn construction(constructor: &str, random: &mut Random) -> (String, Vec<String>) {
    let sorts: &[&str] = match constructor {
        "cons" => &["Bool", "List"],
        "skip" => &["List"],
        "pair" => &["Color", "Bool"],
        _ => &[],
    };
    let arguments: Vec<String> = sorts.iter().map(|sort| term(sort, random)).collect();
    (application(constructor, &arguments), arguments)
}

fn application(head: &str, arguments: &[String]) -> String {
    if arguments.is_empty() { head.to_owned() } else { format!("({head} {})", arguments.join(" ")) }
}

fn constructors_of(sort: &str) -> Vec<&'static str> {
    CONSTRUCTORS.iter().filter(|it| it.0 == sort).map(|it| it.2).collect()
}

#[test]
fn selector() {
    probe("selector", |random| {
        let with_fields = Vec::from_iter(CONSTRUCTORS.into_iter().filter(|it| !it.3.is_empty()));
        let (_, _, constructor, selectors) = random.pick(&with_fields);
        let (built, arguments) = construction(constructor, random);
        let field = random.below(selectors.len());
        let selected = format!("({} {built})", selectors[field]);
        format!("(selector ((= {selected} {})) {selected})", arguments[field])
    });
}

#[test]
fn tester() {
    probe("tester", |random| {
        let (sort, _, tested, _) = random.pick(&CONSTRUCTORS);
        let constructor = random.pick(&constructors_of(sort));
        let test = format!("(is-{tested} {})", construction(constructor, random).0);
        format!("(tester ({}) {test})", signed(&test, tested == constructor))
    });
}

#[test]
fn exhaustive() {
    probe("exhaustive", |random| {
        let sort = random.alternative("List | Color | Pair");
        let subject = term(sort, random);
        let denials =
            constructors_of(sort).into_iter().map(|it| format!("(not (is-{it} {subject}))"));
        let none = match Vec::from_iter(denials).as_slice() {
            [only] => only.clone(),
            all => application("and", all),
        };
        format!("(exhaustive ({}) {subject})", not(&none))
    });
}

#[test]
fn reconstruct() {
    probe("reconstruct", |random| {
        let (sort, _, constructor, selectors) = random.pick(&CONSTRUCTORS);
        let subject = term(sort, random);
        let fields = Vec::from_iter(selectors.iter().map(|it| format!("({it} {subject})")));
        let test = format!("(is-{constructor} {subject})");
        let equation = format!("(= {subject} {})", application(constructor, &fields));
        format!("(reconstruct ((not (and {test} (not {equation})))) {test})")
    });
}

#[test]
fn acyclic() {
    probe("acyclic", |random| {
        let mut path = vec![term("List", random)];
        for _ in 0..=random.below(3) {
            let wrapper = random.alternative("skip | cons p | cons (not q)");
            path.insert(0, format!("({wrapper} {})", path[0]));
        }
        format!("(acyclic ((not (= {} {}))) {})", path[0], path[path.len() - 1], path.join(" "))
    });
}

#[test]
fn evaluate() {
    probe("evaluate, on datatypes", |random| {
        loop {
            let formula = random.expand(CLOSED_TERMS, "$B", 3);
            if let Some(Value::Bool(value)) = World::default().value_of(&formula) {
                return format!("(evaluate ({}))", signed(&formula, value));
            }
        }
    });
}

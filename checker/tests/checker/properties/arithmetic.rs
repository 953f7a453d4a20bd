//! `farkas`, `negative-cycle`, `trichotomy` and `identity`.
//!
//! Every constraint is tight at one point of the oracle's domains. So a step that is wrong by the least
//! amount has a counterexample there.

use super::random::Random;
use super::tree::{not, signed};
use super::{boolean, denying, probe};
use num_integer::gcd;
use num_rational::Ratio;

/// A coefficient for each unknown.
type Row = [i128; 3];

struct Space {
    unknowns: [&'static str; 3],
    /// Whether the terms are Real.
    is_real: bool,
    point: [Ratio<i128>; 3],
}

impl Space {
    fn new(random: &mut Random) -> Self {
        let unknowns = random.pick(&[
            ["i", "j", "k"],
            ["x", "y", "z"],
            ["(to_real i)", "(to_real j)", "x"],
            ["(to_real i)", "(to_real j)", "(* x x)"],
        ]);
        let point = unknowns.map(|unknown| match unknown {
            "x" | "y" | "z" => Ratio::new(random.between(-2, 2), 2),
            _ => random.between(0, 1).into(),
        });
        Space { unknowns, is_real: unknowns[0] != "i", point }
    }

    fn numeral(&self, value: Ratio<i128>) -> String {
        if self.is_real {
            format!("{}/{}", value.numer(), value.denom())
        } else {
            value.to_string()
        }
    }

    /// `row` plus `constant`, in one of many spellings.
    fn sum(&self, row: Row, constant: Ratio<i128>, random: &mut Random) -> String {
        let mut summands = vec![self.numeral(constant)];
        for (&times, unknown) in row.iter().zip(self.unknowns).filter(|it| *it.0 != 0) {
            let factor = |n: i128| self.numeral(n.into());
            summands.push(match random.below(6) {
                0 => format!("(- (* {unknown} {}))", factor(-times)),
                1 => format!("(- (* {} {unknown}) {unknown} {unknown})", factor(times + 2)),
                2 => format!("(* {} {unknown} {})", factor(-1), factor(-times)),
                3 if self.is_real => {
                    format!("(/ {unknown} {})", self.numeral(Ratio::new(1, times)))
                }
                _ if times == 1 => unknown.to_owned(),
                _ => format!("(* {} {unknown})", factor(times)),
            });
        }
        random.shuffle(&mut summands);
        format!("(+ {})", summands.join(" "))
    }

    /// A literal that compares `row` with its value at the point. A bound on integers may need rounding.
    fn constraint(&self, row: Row, relation: &str, random: &mut Random) -> String {
        let mut unknowns = row.iter().zip(self.unknowns);
        let is_whole = unknowns.all(|it| *it.0 == 0 || it.1.contains(['i', 'j', 'k']));
        let scale = random.between(1, 3);
        let row = row.map(|times| times * scale);
        let mut bound: Ratio<i128> =
            row.iter().zip(self.point).map(|(&times, at)| at * times).sum();
        let mut relation = relation;
        if is_whole && relation == "<=" && content(row) > 0 {
            let slack = random.between(0, content(row));
            (bound, relation) = (bound + slack, if slack == content(row) { "<" } else { "<=" });
        }
        let moved = row.map(|times| if random.one_in(3) { -times } else { 0 });
        let shift = Ratio::from(random.between(-1, 1));
        let left = self.sum([0, 1, 2].map(|n| row[n] + moved[n]), shift, random);
        let right = self.sum(moved, bound + shift, random);
        match relation {
            "<" => format!("(not (<= {right} {left}))"),
            _ => format!("({relation} {left} {right})"),
        }
    }
}

fn content(row: Row) -> i128 {
    row.into_iter().fold(0, gcd)
}

fn any_row(random: &mut Random) -> Row {
    [random.between(-2, 2), random.pick(&[-1, 0, 0, 3]), random.pick(&[-1, 0, 0, 0, 0, 2])]
}

#[test]
fn polynomial() {
    const GRAMMAR: &str = "R: x | y | (to_real i) | 1/2 | -3/1 ; (+ $R $R) | (* $R $R) | (to_real (* i j)) | (abs $R) .";
    probe("polynomial on numbers", |random| {
        let [a, b, c] = [(); 3].map(|()| random.expand(GRAMMAR, "$R", 2));
        match random.below(3) {
            0 => format!("(polynomial ((= (* {a} (+ {b} {c})) (+ (* {c} {a}) (* {a} {b})))))"),
            1 => format!("(polynomial ((= (* {a} {b} {c}) (* (* {c} {a}) {b}))))"),
            _ => format!("(polynomial ((= (= (+ {a} {b}) {c}) (= (+ {c} (* -1/1 {a})) {b}))))"),
        }
    });
}

#[test]
fn farkas() {
    probe("farkas", |random| {
        let (space, mut rest, mut facts) = (Space::new(random), [0; 3], Vec::new());
        for _ in 0..1 + random.below(3) {
            let (row, relation) = (any_row(random), random.pick(&["=", "<=", "<=", "<"]));
            let weight = random.between(if relation == "=" { -2 } else { 0 }, 2);
            rest = [0, 1, 2].map(|n| rest[n] - weight * row[n]);
            facts.push((space.constraint(row, relation, random), weight * content(row)));
        }
        facts.push((space.constraint(rest, "<", random), content(rest).max(1)));
        random.shuffle(&mut facts);
        let (facts, weights): (Vec<_>, Vec<_>) =
            facts.into_iter().map(|(fact, weight)| (fact, weight.to_string())).unzip();
        format!("(farkas {} {})", denying(&facts), weights.join(" "))
    });
}

#[test]
fn negative_cycle() {
    probe("negative-cycle", |random| {
        // The last node is zero.
        let (space, mut nodes) = (Space::new(random), [0, 1, 2, 3]);
        random.shuffle(&mut nodes);
        let length = 2 + random.below(3);
        let edge = |place: usize| {
            let (from, to) = (nodes[place], nodes[(place + 1) % length]);
            let row = [0, 1, 2].map(|n| i128::from(n == from) - i128::from(n == to));
            let relation = if place == 0 { "<" } else { random.pick(&["<=", "<=", "="]) };
            space.constraint(row, relation, random)
        };
        format!("(negative-cycle {})", denying(&Vec::from_iter((0..length).map(edge))))
    });
}

#[test]
fn trichotomy() {
    probe("trichotomy", |random| {
        let (space, row) = (Space::new(random), any_row(random));
        let mut facts = [("=", 1), ("<=", 1), ("<=", -1)]
            .map(|(relation, sign)| space.constraint(row.map(|it| sign * it), relation, random));
        facts[0] = not(&facts[0]);
        random.shuffle(&mut facts[1..]);
        format!("(trichotomy {})", denying(&facts))
    });
}

#[test]
fn identity() {
    probe("identity", |random| {
        let (space, row, sign) = (Space::new(random), any_row(random), random.one_in(2));
        let (left, right) = match random.pick(&["sum", "and", "=", "<=", "<"]) {
            "sum" => {
                let [left, right] = [(); 2].map(|()| space.sum(row, space.point[0], random));
                return format!("(identity ((= {left} {right})))");
            }
            "and" => boolean::same_conjuncts(random),
            relation => {
                let is_turned = relation == "=" && random.one_in(2);
                let other = row.map(|times| if is_turned { -times } else { times });
                let right = match content(row) {
                    0 => (relation != "<").to_string(),
                    _ => space.constraint(other, relation, random),
                };
                (space.constraint(row, relation, random), right)
            }
        };
        format!("(identity ((= {} {})))", signed(&left, sign), signed(&right, sign))
    });
}

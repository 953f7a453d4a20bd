//! `congruence` and `axiom`.

use super::random::Random;
use super::tree::{not, signed};
use super::{denying, probe};

/// Two terms of sort `U`, and the facts and merges that show them equal.
struct Equals {
    left: String,
    right: String,
    facts: Vec<String>,
    pairs: Vec<String>,
}

impl Equals {
    /// Puts each side for the `_` of its context.
    fn wrap(&mut self, left: &str, right: &str) {
        (self.left, self.right) = (left.replace('_', &self.left), right.replace('_', &self.right));
        self.pairs.push(format!("{} {}", self.left, self.right));
    }

    /// Makes the sides Boolean.
    fn test(&mut self, random: &mut Random) {
        let (left, right) = random.pick(&[("(e _)", "(e _)"), ("(= _ c)", "(= c _)")]);
        let sign = random.one_in(2);
        self.wrap(&signed(left, sign), &signed(right, sign));
        if random.one_in(3) {
            self.choose(random, "q", "r");
        }
    }

    /// Hides the left side in the branch of an `ite` that is taken.
    fn choose(&mut self, random: &mut Random, condition: &str, other: &str) {
        let is_true = random.one_in(2);
        self.facts.push(signed(condition, is_true));
        let is_negated = other == "r" && random.one_in(2);
        let taken = signed(&self.left, !is_negated);
        let (a, b) = if is_true { (&*taken, other) } else { (other, &*taken) };
        self.left = signed(&format!("(ite {condition} {a} {b})"), !is_negated);
        self.wrap("_", "_");
    }
}

#[test]
fn congruence() {
    probe("congruence", |random| {
        let chain = random.alternative("(= a b) | (= b a) | (= a c),(= b c) | (= c b),(= c a)");
        let facts = chain.split(',').map(str::to_owned).collect();
        let mut equals = Equals { left: "a".into(), right: "b".into(), facts, pairs: Vec::new() };
        for _ in 0..random.below(3) {
            match random.pick(&["(f _)", "(g _ c)", "(g a _)", "(d _)", "ite"]) {
                "ite" => equals.choose(random, "p", "c"),
                "(d _)" => {
                    equals.test(random);
                    equals.wrap("(d _)", "(d _)");
                }
                context => equals.wrap(context, context),
            }
        }
        let ending = random.below(4);
        if ending > 1 {
            equals.test(random);
        }
        if ending == 3 {
            equals.wrap("(ite _ 1 i)", "(ite _ 1 i)");
        }
        let Equals { left, right, mut facts, pairs } = equals;
        facts.extend(match ending {
            0 => vec![format!("(not (= {left} {right}))")],
            1 => vec![format!("(distinct {right} (h c) {left})")],
            2 => vec![left, not(&right)],
            _ => vec![format!("(= {left} 0)"), format!("(= 1 {right})")],
        });
        format!("(congruence {} {})", denying(&facts), pairs.join(" "))
    });
}

const TERMS: &str = "I: i | j | -2 | 0 | 3; (- $I) | (+ $I 1).
    R: x | y | -3/2 | 0/1 | 2/1; (to_real $I) | (* $R 1/2).
    U: a | b | c; (f a).
    B: p | true | false; (select m a).
    M: m | n; (store $M a $B) | (const U $B).";

/// The sorts of the terms, the name and the formula of each schema.
const SCHEMAS: &str = "II div-mod (not (and (not (= #1 0)) (not (and
        (= #0 (+ (* #1 (div #0 #1)) (mod #0 #1))) (<= 0 (mod #0 #1)) (not (<= (abs #1) (mod #0 #1)))))))
    | RR divide (not (and (not (= #1 0/1)) (not (= #0 (* #1 (/ #0 #1))))))
    | I abs (= (abs #0) (ite (<= (- #0) #0) #0 (- #0)))
    | R abs (= (abs #0) (ite (<= (- #0) #0) #0 (- #0)))
    | R to-int (and (<= (to_real (to_int #0)) #0) (not (<= (+ (to_real (to_int #0)) 1/1) #0)))
    | R is-int (= (is_int #0) (= (to_real (to_int #0)) #0))
    | MUB read-written (= (select (store #0 #1 #2) #1) #2)
    | MUBU read-other (not (and (not (= #1 #3)) (not (= (select (store #0 #1 #2) #3) (select #0 #3)))))
    | IU read-constant (= (select (const U #0) #1) #0)
    | MM extensionality (not (and (not (= #0 #1)) (= (select #0 (diff #0 #1)) (select #1 (diff #0 #1)))))";

#[test]
fn axiom() {
    probe("axiom", |random| {
        let (sorts, schema) = random.alternative(SCHEMAS).split_once(' ').unwrap();
        let (name, formula) = schema.split_once(' ').unwrap();
        let mut step = format!("({name} ({formula})");
        for (place, sort) in sorts.chars().enumerate() {
            let depth = random.below(2) as u32;
            let term = random.expand(TERMS, &format!("${sort}"), depth);
            step = format!("{} {term}", step.replace(&format!("#{place}"), &term));
        }
        step + ")"
    });
}

#[test]
fn read_past() {
    probe("read-past", |random| {
        let base = random.alternative("(const Int a) | (store (const Int a) i b)");
        let (index, others) = random.pick(&[(-1, [0, 1]), (0, [-1, 1]), (1, [-1, 0])]);
        let mut array = base.to_owned();
        for _ in 0..=random.below(3) {
            array =
                format!("(store {array} {} {})", random.pick(&others), random.pick(&["b", "c"]));
        }
        let formula = format!("(= (select {array} {index}) (select {base} {index}))");
        format!("(read-past ({formula}) {array} {base} {index})")
    });
}

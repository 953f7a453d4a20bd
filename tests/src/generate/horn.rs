//! Random Horn clauses over one sort of numbers, with Booleans and perhaps an array beside it.

use super::Random;

/// The sorts of numbers.
pub const HORN_SORTS: [&str; 3] = ["Int", "Real", "(_ BitVec 4)"];

struct Clauses {
    random: Random,
    sort: &'static str,
    has_arrays: bool,
    /// For each predicate: whether it has a Boolean after its two numbers. An array comes last.
    has_flag: Vec<bool>,
}

/// A script with one check.
pub fn generate_horn(sort: &'static str, seed: u64) -> String {
    let mut random = Random::new(seed);
    let has_flag = Vec::from_iter((0..random.between(1, 4)).map(|_| random.percent(30)));
    let (count, has_arrays) = (has_flag.len(), random.percent(30));
    let mut clauses = Clauses { random, sort, has_arrays, has_flag };
    let mut script = "(set-logic HORN)\n".to_owned();
    script.extend((0..count).map(|predicate| clauses.declaration(predicate)));
    script += &clauses.clause(Some(0), &[]);
    script.extend((1..count).map(|predicate| clauses.clause(Some(predicate), &[predicate - 1])));
    for _ in 0..clauses.random.between(1, 3) {
        let length = clauses.random.pick(&[1, 1, 1, 2]);
        let [head, first, second] = [(); 3].map(|()| clauses.random.below(count));
        script += &clauses.clause(Some(head), &[first, second][..length]);
    }
    script + &clauses.clause(None, &[count - 1]) + "(check-sat)\n"
}

impl Clauses {
    fn array_sort(&self) -> String {
        format!("(Array {0} {0})", self.sort)
    }

    fn declaration(&self, predicate: usize) -> String {
        let flag = if self.has_flag[predicate] { " Bool" } else { "" };
        let array = if self.has_arrays { self.array_sort() } else { String::new() };
        format!("(declare-fun p{predicate} ({0} {0}{flag} {array}) Bool)\n", self.sort)
    }

    fn clause(&mut self, head: Option<usize>, body: &[usize]) -> String {
        let mut premises = Vec::new();
        for (&predicate, numbers) in body.iter().zip(["x y", "z w"]) {
            premises.push(self.atom(predicate, numbers, "f", "a"));
        }
        premises.extend(
            (0..self.random.between(usize::from(head.is_none()), 2)).map(|_| self.formula(1)),
        );
        let head = head.map_or("false".to_owned(), |predicate| {
            let mut number = || if body.is_empty() { self.numeral() } else { self.number(1) };
            let numbers = format!("{} {}", number(), number());
            let (flag, store) =
                (self.formula(0), format!("(store a {} {})", self.number(0), self.number(0)));
            let array = self.random.pick(&["a", "b", &store]);
            self.atom(predicate, &numbers, &flag, array)
        });
        let (sort, array) = (self.sort, self.array_sort());
        format!(
            "(assert (forall ((x {sort}) (y {sort}) (z {sort}) (w {sort}) (f Bool) (a {array}) (b {array}))\n  \
            (=> (and true {}) {head})))\n",
            premises.join(" ")
        )
    }

    fn atom(&self, predicate: usize, numbers: &str, flag: &str, array: &str) -> String {
        let flag = if self.has_flag[predicate] { flag } else { "" };
        format!("(p{predicate} {numbers} {flag} {})", if self.has_arrays { array } else { "" })
    }

    /// The first of two names for numbers, and the second for words.
    fn operator(&mut self, choices: &[[&'static str; 2]]) -> &'static str {
        self.random.pick(choices)[usize::from(self.sort.contains("BitVec"))]
    }

    fn numeral(&mut self) -> String {
        let value = self.random.below(6);
        match self.sort {
            "Int" => value.to_string(),
            "Real" => format!("{value}.0"),
            _ => format!("#x{value}"),
        }
    }

    fn number(&mut self, depth: usize) -> String {
        match self.random.below(if depth == 0 { 4 } else { 11 }) {
            0 => self.numeral(),
            1..=3 => self.random.pick(&["x", "x", "x", "y", "y", "y", "z", "w"]).to_owned(),
            4 => format!("(ite {} {} {})", self.formula(0), self.number(0), self.number(depth - 1)),
            5 | 6 if self.has_arrays => format!("(select a {})", self.number(0)),
            7 if self.sort == "Int" => {
                format!(
                    "({} {} {})",
                    self.random.pick(&["div", "mod", "*"]),
                    self.number(0),
                    self.random.between(2, 3)
                )
            }
            _ => {
                let operator = self.operator(&[["+", "bvadd"], ["-", "bvsub"]]);
                format!("({operator} {} {})", self.number(depth - 1), self.number(0))
            }
        }
    }

    fn formula(&mut self, depth: usize) -> String {
        match self.random.below(if depth == 0 { 6 } else { 9 }) {
            0 => self.random.pick(&["f", "(not f)"]).to_owned(),
            6 => format!("(or {} {})", self.formula(0), self.formula(0)),
            7 if self.has_arrays => {
                format!("(= b (store a {} {}))", self.number(0), self.number(1))
            }
            _ => {
                let relation = self.operator(&[
                    ["<", "bvult"],
                    ["<=", "bvsle"],
                    ["=", "="],
                    ["distinct", "distinct"],
                ]);
                format!("({relation} {} {})", self.number(depth), self.number(0))
            }
        }
    }
}

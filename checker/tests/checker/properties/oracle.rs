//! What terms mean, written from the definitions of SMT-LIB and sharing nothing with the checker.
//!
//! A world fixes the value of a symbol at a point only when a term asks for it, so that all models over
//! small domains can be gone through, functions and division by zero included.

use super::tree::Tree;
use crate::notation::{CONSTRUCTORS, DATATYPES};
use num_rational::Ratio;
use num_traits::{Signed, Zero};

/// Names, the sorts of their parameters, and their sort.
const SYMBOLS: [(&str, &str, &str); 16] = [
    ("p q r s t o", "", "Bool"),
    ("i j k", "", "Int"),
    ("x y z", "", "Real"),
    ("a b c", "", "U"),
    ("f h", "U", "U"),
    ("g", "U U", "U"),
    ("e", "U", "Bool"),
    ("d", "Bool", "U"),
    ("m n", "", "(Array U Bool)"),
    ("u1 v1", "", "(_ BitVec 1)"),
    ("u2 v2", "", "(_ BitVec 2)"),
    ("u3 v3", "", "(_ BitVec 3)"),
    ("u4 v4", "", "(_ BitVec 4)"),
    ("l1 l2", "", "List"),
    ("c1 c2", "", "Color"),
    ("w1 w2", "", "Pair"),
];

/// The commands that declare the symbols of `text`.
pub fn declarations(text: &str) -> String {
    let words = Vec::from_iter(text.split([' ', '(', ')']).filter(|word| word.len() < 3));
    let mut commands = format!("(declare-sort U 0) {DATATYPES}");
    for (names, parameters, sort) in SYMBOLS {
        for name in names.split(' ').filter(|name| words.contains(name)) {
            commands += &format!("(declare-fun {name} ({parameters}) {sort})");
        }
    }
    commands
}

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Bool(bool),
    Number(Ratio<i128>),
    Element(u32),
    /// The value and the width.
    Word(i128, u32),
    /// Every index, with its element.
    Array(Vec<(Value, Value)>),
    /// A constructor and its fields.
    Data(&'static str, Vec<Value>),
}

use Value::{Array, Bool, Data, Element, Number, Word};

/// All values of a finite sort, three for `U`, the short lists, and some numbers around zero.
fn domain(sort: &Tree) -> Vec<Value> {
    match (sort.head(), sort.arguments()) {
        ("Bool", _) => vec![Bool(false), Bool(true)],
        ("Int", _) => (-3..=3).map(|n| Number(n.into())).collect(),
        ("Real", _) => (-4..=4).map(|n| Number(Ratio::new(n, 2))).collect(),
        ("U", _) => elements(),
        ("List", _) => lists(2),
        ("Color", _) => ["red", "green", "blue"].map(|name| Data(name, Vec::new())).into(),
        ("Pair", _) => {
            let pairs =
                |color: Value| [false, true].map(|it| Data("pair", vec![color.clone(), Bool(it)]));
            domain(&Tree::parse("Color")).into_iter().flat_map(pairs).collect()
        }
        ("_", [_, width]) => (0..1 << index(width)).map(|n| Word(n, index(width))).collect(),
        (_, sorts) => {
            let mut arrays = vec![Vec::new()];
            for point in domain(&sorts[0]) {
                let entries = domain(&sorts[1]).into_iter().map(|it| [(point.clone(), it)]);
                let extend =
                    |entry: [_; 1]| arrays.iter().map(move |it| [&it[..], &entry].concat());
                arrays = entries.flat_map(extend).collect();
            }
            arrays.into_iter().map(Array).collect()
        }
    }
}

fn lists(depth: u32) -> Vec<Value> {
    let mut all = vec![Data("nil", Vec::new())];
    for tail in if depth > 0 { lists(depth - 1) } else { Vec::new() } {
        all.extend([false, true].map(|head| Data("cons", vec![Bool(head), tail.clone()])));
        all.push(Data("skip", vec![tail]));
    }
    all
}

fn elements() -> Vec<Value> {
    (0..3).map(Element).collect()
}

fn index(tree: &Tree) -> u32 {
    tree.head().parse().unwrap()
}

/// A symbol and its arguments.
type Point = (String, Vec<Value>);

/// A point that has no value yet, and the values that it could have.
pub struct Open(Point, Vec<Value>);

#[derive(Clone, Debug, Default)]
pub struct World(Vec<(Point, Value)>);

impl World {
    pub fn set(&mut self, name: &str, arguments: &[Value], value: Value) {
        self.0.push(((name.to_owned(), arguments.to_vec()), value));
    }

    /// `None` if the world does not decide it.
    pub fn value_of(&self, term: &str) -> Option<Value> {
        self.value(&Tree::parse(term)).ok()
    }

    pub fn satisfies(&self, formula: &str) -> bool {
        self.value_of(formula).unwrap() == Bool(true)
    }

    pub fn assert_valid(clause: &[Tree], culprit: &impl std::fmt::Display) {
        let mut world = World::default();
        assert!(!world.can_falsify(clause), "{culprit}\nis accepted, but fails in {world:?}");
    }

    fn can_falsify(&mut self, clause: &[Tree]) -> bool {
        let Some((first, rest)) = clause.split_first() else { return true };
        match self.value(first) {
            Ok(value) => value == Bool(false) && self.can_falsify(rest),
            Err(Open(point, choices)) => choices.into_iter().any(|choice| {
                self.0.push((point.clone(), choice));
                self.can_falsify(clause) || self.0.pop().is_none()
            }),
        }
    }

    /// For a `forall` with one variable, of the sort `U`.
    fn counterexamples(&self, forall: &Tree) -> Result<Vec<Value>, Open> {
        let mut found = Vec::new();
        for element in elements() {
            let mut inside = self.clone();
            inside.set(forall.arguments()[0].head(), &[], element.clone());
            found.extend((inside.value(&forall.arguments()[1])? == Bool(false)).then_some(element));
        }
        Ok(found)
    }

    fn value(&self, term: &Tree) -> Result<Value, Open> {
        let head = term.head();
        match (head, term.arguments()) {
            ("forall", _) => return Ok(Bool(self.counterexamples(term)?.is_empty())),
            ("lambda", [variable, body]) => {
                let entry = |index: Value| {
                    let mut inside = self.clone();
                    inside.set(variable.head(), &[], index.clone());
                    Ok((index, inside.value(body)?))
                };
                return elements().into_iter().map(entry).collect::<Result<_, _>>().map(Array);
            }
            ("counter", [_, forall]) => {
                let point = (forall.to_string(), Vec::new());
                let known =
                    self.0.iter().find(|entry| entry.0 == point).map(|entry| entry.1.clone());
                let choices = Some(self.counterexamples(forall)?).filter(|all| !all.is_empty());
                return known.ok_or_else(|| Open(point, choices.unwrap_or_else(elements)));
            }
            _ => {}
        }
        let skipped = match head {
            "word" | "extract" => 2,
            "bit" | "const" | "int_to_bv" => 1,
            _ => 0,
        };
        let (indices, arguments) = term.arguments().split_at(skipped);
        let values = arguments.iter().map(|it| self.value(it)).collect::<Result<Vec<_>, _>>()?;
        let look_up = |choices: &dyn Fn() -> Vec<Value>| {
            let known = self.0.iter().rfind(|((name, at), _)| name == head && *at == values);
            let open = || Open((head.to_owned(), values.clone()), choices());
            known.map(|it| it.1.clone()).ok_or_else(open)
        };
        let free = |sort| look_up(&|| domain(&Tree::parse(sort)));
        for (_, _, constructor, selectors) in CONSTRUCTORS {
            let field = selectors.iter().position(|&selector| selector == head);
            return Ok(match (field, &values[..]) {
                _ if head == constructor => Data(constructor, values.clone()),
                (_, [Data(name, _)]) if head.strip_prefix("is-") == Some(constructor) => {
                    Bool(*name == constructor)
                }
                (Some(field), [Data(name, fields)]) if *name == constructor => {
                    fields[field].clone()
                }
                (Some(_), _) => free(if head == "head" { "Bool" } else { "List" })?,
                _ => continue,
            });
        }
        Ok(match (head, indices, &values[..]) {
            ("true" | "false", ..) => Bool(head == "true"),
            ("word", [value, width], _) => word(value.head().parse().unwrap(), index(width)),
            ("extract", [high, low], [Word(a, _)]) => {
                word(a >> index(low), index(high) - index(low) + 1)
            }
            ("bit", [position], [Word(a, _)]) => Bool(a >> index(position) & 1 == 1),
            ("int_to_bv", [width], [Number(n)]) => word(n.to_integer(), index(width)),
            ("ubv_to_int", _, &[Word(a, _)]) => Number(a.into()),
            ("const", [sort], [v]) => {
                Array(domain(sort).into_iter().map(|i| (i, v.clone())).collect())
            }
            ("/", _, [_, Number(zero)]) if zero.is_zero() => free("Real")?,
            ("div" | "mod", _, [_, Number(zero)]) if zero.is_zero() => free("Int")?,
            ("diff", _, [Array(one), Array(other)]) => look_up(&|| {
                let fitting = one.iter().filter(|entry| one == other || !other.contains(entry));
                fitting.map(|entry| entry.0.clone()).collect()
            })?,
            _ if head.starts_with(['?', '!']) => free("U")?,
            _ if head.len() < 3 && head.starts_with(char::is_alphabetic) => {
                free(SYMBOLS.iter().find(|it| it.0.contains(head)).unwrap().2)?
            }
            _ => apply(head, &values),
        })
    }
}

fn apply(op: &str, values: &[Value]) -> Value {
    let true_ones = values.iter().filter(|value| **value == Bool(true)).count();
    match (op, values) {
        ("not", [Bool(a)]) => Bool(!a),
        ("and" | "all", _) => Bool(true_ones == values.len()),
        ("parity", _) => Bool(true_ones % 2 == 1),
        ("majority", [_, _, _]) => Bool(true_ones >= 2),
        ("ite" | "mux", [Bool(condition), a, b]) => if *condition { a } else { b }.clone(),
        ("=", [a, b]) => Bool(a == b),
        ("distinct", _) => Bool((0..values.len()).all(|n| !values[..n].contains(&values[n]))),
        ("select", [Array(entries), i]) => entries.iter().find(|it| it.0 == *i).unwrap().1.clone(),
        ("store", [Array(entries), i, v]) => {
            let write =
                |(j, old): &(Value, Value)| (j.clone(), if j == i { v } else { old }.clone());
            Array(entries.iter().map(write).collect())
        }
        ("bits", _) => {
            let value = values.iter().rfold(0, |n, bit| 2 * n + i128::from(*bit == Bool(true)));
            Word(value, values.len() as u32)
        }
        ("concat", [only]) => only.clone(),
        ("concat", [Word(high, above), rest @ ..]) => {
            let Word(low, below) = apply(op, rest) else { unreachable!() };
            Word(high << below | low, above + below)
        }
        (_, [Word(a, width), .., Word(b, _)]) => on_words(op, *a, *b, *width),
        (_, [Word(a, width)]) => on_words(op, *a, 0, *width),
        (_, []) => Number(op.parse().unwrap()),
        _ => {
            let number =
                |it: &Value| if let Number(n) = it { *n } else { panic!("{op} of {it:?}") };
            on_numbers(op, &Vec::from_iter(values.iter().map(number)))
        }
    }
}

fn on_numbers(op: &str, numbers: &[Ratio<i128>]) -> Value {
    Number(match (op, numbers) {
        ("<=", [a, b]) => return Bool(a <= b),
        ("is_int", [a]) => return Bool(a.is_integer()),
        ("+", _) => numbers.iter().sum(),
        ("*", _) => numbers.iter().product(),
        ("-", [a]) => -a,
        ("-", [a, rest @ ..]) => a - rest.iter().sum::<Ratio<_>>(),
        ("/", [a, b]) => a / b,
        ("div", [a, b]) => a.numer().div_euclid(*b.numer()).into(),
        ("mod", [a, b]) => a.numer().rem_euclid(*b.numer()).into(),
        ("abs", [a]) => a.abs(),
        ("to_real", [a]) => *a,
        ("to_int", [a]) => a.floor(),
        _ => panic!("{op} of {numbers:?}"),
    })
}

fn word(value: i128, width: u32) -> Value {
    Word(value.rem_euclid(1 << width), width)
}

/// The operators that a problem can write, basic or not. A unary one passes over `b`.
fn on_words(op: &str, a: i128, b: i128, width: u32) -> Value {
    let size = 1 << width;
    let [s, t] = [a, b].map(|n| if 2 * n < size { n } else { n - size });
    let overflows = |exact: i128| Bool(!(-size..size).contains(&(2 * exact)));
    let value = match op {
        "bvule" => return Bool(a <= b),
        "bvult" | "bvusubo" => return Bool(a < b),
        "bvuge" => return Bool(a >= b),
        "bvugt" => return Bool(a > b),
        "bvsle" => return Bool(s <= t),
        "bvslt" => return Bool(s < t),
        "bvsge" => return Bool(s >= t),
        "bvsgt" => return Bool(s > t),
        "bvuaddo" => return Bool(a + b >= size),
        "bvumulo" => return Bool(a * b >= size),
        "bvnego" => return overflows(-s),
        "bvsaddo" => return overflows(s + t),
        "bvssubo" => return overflows(s - t),
        "bvsmulo" => return overflows(s * t),
        "bvsdivo" => return overflows(s.checked_div(t).unwrap_or(0)),
        "bvcomp" => return Word((a == b).into(), 1),
        "bvnot" => !a,
        "bvneg" => -a,
        "bvand" => a & b,
        "bvor" => a | b,
        "bvxor" => a ^ b,
        "bvnand" => !(a & b),
        "bvnor" => !(a | b),
        "bvxnor" => !(a ^ b),
        "bvadd" => a + b,
        "bvsub" => a - b,
        "bvmul" => a * b,
        "bvudiv" => a.checked_div(b).unwrap_or(-1),
        "bvurem" => a.checked_rem(b).unwrap_or(a),
        "bvsdiv" => s.checked_div(t).unwrap_or(if s < 0 { 1 } else { -1 }),
        "bvsrem" => s.checked_rem(t).unwrap_or(s),
        "bvsmod" => s.checked_rem(t).map_or(s, |rest| (rest + t) % t),
        "bvshl" => a << b.min(width.into()),
        "bvlshr" => a >> b.min(width.into()),
        "bvashr" => s >> b.min(width.into()),
        _ => panic!("{op} of words"),
    };
    word(value, width)
}

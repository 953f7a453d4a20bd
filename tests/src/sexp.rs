//! S-expressions as trees, for taking apart generated scripts and the responses to them.
//! They are shallow, and have no comments and no quoted symbols.

use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Sexp {
    Atom(String),
    List(Vec<Sexp>),
}

impl Sexp {
    pub fn parse_all(text: &str) -> Vec<Sexp> {
        let mut open = vec![Vec::new()];
        let mut rest = text.trim_start();
        while let Some(first) = rest.chars().next() {
            let length = match first {
                '(' | ')' => 1,
                '"' => rest[1..].find('"').expect("a closed string") + 2,
                _ => rest.find(['(', ')', ' ', '\n']).unwrap_or(rest.len()),
            };
            if first == '(' {
                open.push(Vec::new());
            } else {
                let item = match first {
                    ')' => Sexp::List(open.pop().unwrap()),
                    _ => Sexp::Atom(rest[..length].to_owned()),
                };
                open.last_mut().expect("balanced parentheses").push(item);
            }
            rest = rest[length..].trim_start();
        }
        open.swap_remove(0)
    }

    /// One expression on each line.
    pub fn lines<'a>(all: impl IntoIterator<Item = &'a Sexp>) -> String {
        all.into_iter().map(|sexp| format!("{sexp}\n")).collect()
    }

    /// An atom has none.
    pub fn items(&self) -> &[Sexp] {
        match self {
            Sexp::Atom(_) => &[],
            Sexp::List(items) => items,
        }
    }

    /// The atom that a list starts with, or nothing.
    pub fn head(&self) -> &str {
        match self.items() {
            [Sexp::Atom(head), ..] => head,
            _ => "",
        }
    }
}

impl fmt::Display for Sexp {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Sexp::Atom(text) => f.write_str(text),
            Sexp::List(items) => {
                write!(f, "({})", items.iter().map(Sexp::to_string).collect::<Vec<_>>().join(" "))
            }
        }
    }
}

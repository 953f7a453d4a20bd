//! S-expressions that can be changed.

use std::fmt;

#[derive(Clone, PartialEq)]
pub enum Tree {
    Word(String),
    List(Vec<Tree>),
}

impl Tree {
    pub fn parse(text: &str) -> Tree {
        let mut open = vec![Vec::new()];
        for word in text.replace('(', " ( ").replace(')', " ) ").split_whitespace() {
            let item = match word {
                "(" => {
                    open.push(Vec::new());
                    continue;
                }
                ")" => Tree::List(open.pop().unwrap()),
                _ => Tree::Word(word.to_owned()),
            };
            open.last_mut().unwrap().push(item);
        }
        open.remove(0).remove(0)
    }

    /// A word is its own only item.
    pub fn items(&self) -> &[Tree] {
        match self {
            Tree::Word(_) => std::slice::from_ref(self),
            Tree::List(items) => items,
        }
    }

    pub fn head(&self) -> &str {
        match self.items().first() {
            Some(Tree::Word(word)) => word,
            _ => "",
        }
    }

    pub fn arguments(&self) -> &[Tree] {
        &self.items()[1..]
    }

    /// Replaces each outermost subtree for which `image` has a replacement.
    pub fn map(&self, image: &impl Fn(&Tree) -> Option<Tree>) -> Tree {
        image(self).unwrap_or_else(|| match self {
            Tree::Word(_) => self.clone(),
            Tree::List(items) => Tree::List(items.iter().map(|item| item.map(image)).collect()),
        })
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Tree::Word(word) => f.write_str(word),
            Tree::List(items) => {
                write!(f, "({})", Vec::from_iter(items.iter().map(Tree::to_string)).join(" "))
            }
        }
    }
}

pub fn not(literal: &str) -> String {
    match literal.strip_prefix("(not ") {
        Some(rest) => rest[..rest.len() - 1].to_owned(),
        None => format!("(not {literal})"),
    }
}

/// The literal that says that `formula` has this value.
pub fn signed(formula: &str, value: bool) -> String {
    if value { formula.to_owned() } else { not(formula) }
}

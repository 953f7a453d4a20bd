//! The names behind the positions by which a proof refers to declarations.
//!
//! Positions never restart, so finding the names takes no terms and no scopes.

use super::lexer::{Lexer, Token};
use crate::front::input::BYTE_ORDER_MARK;

/// The declared names of a problem, as it writes them, for tools that show proofs.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Declarations {
    /// A DIMACS problem declares nothing.
    pub is_dimacs: bool,
    /// The name in each `declare-fun`, `declare-const` and recursive definition.
    pub functions: Vec<String>,
    /// The name in each `declare-sort`.
    pub sorts: Vec<String>,
    /// Each datatype of each `declare-datatype` and `declare-datatypes`.
    pub datatypes: Vec<Declared>,
}

/// A datatype, a constructor or a selector.
#[derive(Debug)]
#[non_exhaustive]
pub struct Declared {
    pub name: String,
    /// The constructors of a datatype, or the selectors of a constructor.
    pub members: Vec<Declared>,
}

impl Declarations {
    /// Reads the input that a proof carries, as far as its parentheses match.
    pub fn read(input: &[u8]) -> Self {
        let text = input.strip_prefix(BYTE_ORDER_MARK).unwrap_or(input);
        if !matches!(text.trim_ascii_start(), [] | [b'(' | b';', ..]) {
            return Declarations { is_dimacs: true, ..Self::default() };
        }
        let (mut found, mut commands) = (Self::default(), Lexer::new(text, 0));
        while let Ok(command) = commands.skip_expression() {
            let (command, mut words) = (&text[command.clone()], Lexer::new(&text[command], 1));
            words.next();
            let keyword = &command[words.span()];
            if keyword == b"exit" {
                break;
            } else if !keyword.starts_with(b"declare-") && !keyword.ends_with(b"-rec") {
                continue;
            }
            match (keyword, &items(command)[..]) {
                (b"declare-fun" | b"declare-const" | b"define-fun-rec", [_, name, ..]) => {
                    found.functions.push(spelling(name));
                }
                (b"define-funs-rec", [_, heads, ..]) => {
                    found
                        .functions
                        .extend(items(heads).into_iter().map(|it| declared(it, Vec::new()).name));
                }
                (b"declare-sort", [_, name, ..]) => found.sorts.push(spelling(name)),
                (b"declare-datatype", [_, name, body]) => {
                    found.datatypes.push(datatype(name, &constructors(body)));
                }
                (b"declare-datatypes", [_, heads, bodies]) => found.add_group(heads, bodies),
                _ => {}
            }
        }
        found
    }

    fn add_group(&mut self, heads: &[u8], bodies: &[u8]) {
        let (heads, bodies) = (items(heads), items(bodies));
        if heads.first().is_some_and(|head| head.starts_with(b"(")) {
            let pairs = heads.into_iter().zip(bodies);
            self.datatypes.extend(pairs.map(|(head, body)| datatype(head, &constructors(body))));
        } else {
            // The older form has the name in front of the constructors.
            let older = |body| datatype(body, items(body).get(1..).unwrap_or_default());
            self.datatypes.extend(bodies.into_iter().map(older));
        }
    }
}

fn constructors(body: &[u8]) -> Vec<&[u8]> {
    match items(body)[..] {
        [b"par", _, constructors] => items(constructors),
        ref constructors => constructors.to_vec(),
    }
}

fn datatype(head: &[u8], constructors: &[&[u8]]) -> Declared {
    let selector = |field| declared(field, Vec::new());
    let constructor =
        |&text| declared(text, items(text).into_iter().skip(1).map(selector).collect());
    declared(head, constructors.iter().map(constructor).collect())
}

/// `text` is the name, or a list that starts with it.
fn declared(text: &[u8], members: Vec<Declared>) -> Declared {
    Declared { name: spelling(items(text).first().unwrap_or(&text)), members }
}

/// The items of a list. Anything else has none.
fn items(list: &[u8]) -> Vec<&[u8]> {
    let mut lexer = Lexer::new(list, 0);
    if lexer.next() != Token::Open {
        return Vec::new();
    }
    std::iter::from_fn(|| Some(&list[lexer.skip_expression().ok()?])).collect()
}

fn spelling(name: &[u8]) -> String {
    String::from_utf8_lossy(name).into_owned()
}

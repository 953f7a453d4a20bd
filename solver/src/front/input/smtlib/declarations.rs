//! The names behind the positions by which a proof refers to declarations.
//!
//! Positions never restart, so finding the names takes no terms and no scopes.

use super::lexer::Lexer;
use crate::front::input::BYTE_ORDER_MARK;

/// The declared names of a problem, as it writes them, for tools that show proofs.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Declarations {
    /// A DIMACS problem declares nothing.
    pub is_dimacs: bool,
    /// The name in each `declare-fun` and `declare-const`.
    pub functions: Vec<String>,
    /// The name in each `declare-sort`.
    pub sorts: Vec<String>,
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
            let mut words = Lexer::new(&text[..command.end], command.start + 1);
            let mut word = || {
                words.next();
                &text[words.span()]
            };
            let names = match word() {
                b"declare-fun" | b"declare-const" => &mut found.functions,
                b"declare-sort" => &mut found.sorts,
                b"exit" => break,
                _ => continue,
            };
            names.push(String::from_utf8_lossy(word()).into_owned());
        }
        found
    }
}

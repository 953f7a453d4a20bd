//! Parsing, by the crate `lang-c`.
//!
//! The parser and the stages after it recurse on the syntax tree. So one pass over the tokens comes
//! first, and refuses a program whose tree might be too deep for the stack.

use super::tokens::{disguise, tokens};
use super::{Error, Result, Source, Span};
use lang_c::ast::TranslationUnit;
use lang_c::driver::{Config, parse_preprocessed};

/// Each token of an unfinished statement may add a level to the tree.
const MOST_LEVELS: usize = 20_000;
const LEVELS_OF_A_BRACKET: usize = 40;

pub(crate) fn parse(source: &Source) -> Result<TranslationUnit> {
    limit_depth(&source.text)?;
    let text = disguise(&source.text);
    let parsed =
        parse_preprocessed(&Config::with_clang(), text).map_err(|error| {
            match tokens(&source.text).find(|(start, token)| start + token.len() > error.offset) {
                Some((start, token)) => match wide_name(&source.text, start) {
                    Some(name) => Error::at(
                        point(start),
                        format!("the name `{name}` is not supported, since it is not in ASCII"),
                    ),
                    None => Error::at(point(start), format!("syntax error at `{token}`")),
                },
                None => Error::at(
                    point(source.text.trim_end().len()),
                    "syntax error at the end of the program",
                ),
            }
        })?;
    Ok(parsed.unit)
}

/// The name around `offset`, if it has a character outside ASCII. The preprocessor may have written
/// that as `\U` and eight digits.
fn wide_name(text: &str, offset: usize) -> Option<String> {
    let is_part = |c: char| c.is_alphanumeric() || matches!(c, '_' | '\\') || !c.is_ascii();
    let start = text[..offset].trim_end_matches(is_part).len();
    let end = text.len() - text[offset..].trim_start_matches(is_part).len();
    let mut pieces = text[start..end].split('\\');
    let mut name = pieces.next()?.to_owned();
    for piece in pieces {
        let digits = if piece.starts_with('U') { 8 } else { 4 };
        let (code, rest) = piece.strip_prefix(['U', 'u'])?.split_at_checked(digits)?;
        name.push(char::from_u32(u32::from_str_radix(code, 16).ok()?)?);
        name += rest;
    }
    (!name.is_ascii()).then_some(name)
}

fn point(offset: usize) -> Span {
    Span { start: offset as u32, end: offset as u32 }
}

/// Bounds on the depth of the tree, inside one pair of brackets.
#[derive(Clone, Copy, Default)]
struct Depth {
    /// At the last token.
    now: usize,
    /// What a comma falls back to.
    statement: usize,
    /// What the end of a statement falls back to. An `else` or a `while` may continue the statement.
    block: usize,
}

fn limit_depth(text: &str) -> Result<()> {
    let (mut depth, mut outer) = (Depth::default(), Vec::new());
    let mut tokens = tokens(text).peekable();
    while let Some((start, token)) = tokens.next() {
        depth.now += 1;
        match token {
            "(" | "[" | "{" => {
                let base = depth.now + LEVELS_OF_A_BRACKET;
                outer.push(depth);
                depth = Depth { now: base, statement: base, block: base };
            }
            ")" | "]" | "}" => depth = outer.pop().unwrap_or(depth),
            "?" | "else" | "do" => depth.statement = depth.now,
            "," => depth.now = depth.statement,
            _ => {}
        }
        let next = tokens.peek().map_or("", |next| next.1);
        let ends_statement = token == ";" || token == "}" && next.starts_with(char::is_alphabetic);
        if ends_statement && next != "else" && next != "while" {
            (depth.now, depth.statement) = (depth.block, depth.block);
        }
        if depth.now > MOST_LEVELS {
            return Err(Error::at(point(start), "the program is nested too deeply"));
        }
    }
    Ok(())
}

//! From a C file to its syntax tree, and from a place in that tree back to a file and a line.
//!
//! Every later stage knows a place only as a [`Span`] of the preprocessed text.

mod parse;
mod preprocess;
mod tokens;

pub(crate) use parse::parse;
pub(crate) use preprocess::preprocess;

use std::fmt;

/// A range of bytes in the preprocessed text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Span {
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl From<lang_c::span::Span> for Span {
    fn from(span: lang_c::span::Span) -> Span {
        Span { start: span.start as u32, end: span.end as u32 }
    }
}

/// Why a program is not taken.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Error {
    pub(crate) span: Option<Span>,
    pub(crate) message: String,
}

impl Error {
    pub(crate) fn at(span: impl Into<Span>, message: impl Into<String>) -> Error {
        Error { span: Some(span.into()), message: message.into() }
    }

    /// For C that may well be valid.
    pub(crate) fn unsupported(span: impl Into<Span>, construct: impl fmt::Display) -> Error {
        Error::at(span, format!("{construct} is not supported"))
    }

    pub(crate) fn general(message: impl fmt::Display) -> Error {
        Error { span: None, message: message.to_string() }
    }
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// A line of a file as the user wrote it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Line<'a> {
    pub(crate) file: &'a str,
    pub(crate) number: u32,
}

impl fmt::Display for Line<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.number)
    }
}

/// The model of the standard library, and then the output of the preprocessor.
#[derive(Default)]
pub(crate) struct Source {
    /// Directives are blanked.
    text: String,
    files: Vec<String>,
    /// For each line of the text: its offset, the index of its file, and its number there.
    lines: Vec<(u32, usize, u32)>,
    /// The first `#pragma pack`, from which on the layout of a struct is not known.
    pub(crate) packing: Option<Span>,
}

impl Source {
    fn new(output: &str) -> Source {
        let library =
            LIBRARY.lines().map(|line| if line.trim_start().starts_with("//") { "" } else { line });
        let (text, files) = (String::with_capacity(output.len()), vec![String::new()]);
        let mut source = Source { text, files, lines: vec![(0, 0, 1)], packing: None };
        let mut number = 1u32;
        for line in ["# 1 \"<library>\""].into_iter().chain(library).chain(output.lines()) {
            let start = source.text.len() as u32;
            source.lines.push((start, source.files.len() - 1, number));
            number = number.saturating_add(1);
            match line.strip_prefix('#') {
                None => source.text.push_str(line),
                Some(directive) => {
                    if let Some((next, file)) = line_marker(directive) {
                        number = next;
                        source.files.push(file);
                    } else if directive.split_whitespace().collect::<String>().starts_with(PACK) {
                        source.packing.get_or_insert(Span { start, end: start });
                    }
                }
            }
            source.text.push('\n');
        }
        source
    }

    pub(crate) fn line(&self, span: Span) -> Line<'_> {
        let (_, file, number) =
            self.lines[self.lines.partition_point(|line| line.0 <= span.start) - 1];
        Line { file: &self.files[file], number }
    }

    /// The words in the attributes right after the keyword that starts `span`, which the tree lacks.
    pub(crate) fn tag_attributes(&self, span: Span) -> Vec<&str> {
        let specifier = &self.text[span.start as usize..span.end as usize];
        tokens::attributes(specifier.trim_start_matches(char::is_alphabetic)).0
    }

    /// The text of `span` on one line, cut off if it is long.
    pub(crate) fn quote(&self, span: Span) -> String {
        const MOST_CHARACTERS: usize = 100;
        let text = self.text.get(span.start as usize..span.end as usize).unwrap_or_default();
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        match text.char_indices().nth(MOST_CHARACTERS) {
            Some((end, _)) => format!("{} ...", &text[..end]),
            None => text,
        }
    }
}

const LIBRARY: &str = include_str!("library.c");

/// `#pragma pack(`, without its white space.
const PACK: &str = "pragmapack(";

/// Reads ` 12 "file.c" 3`.
fn line_marker(directive: &str) -> Option<(u32, String)> {
    let (number, rest) = directive.trim_start().split_once(" \"")?;
    let (mut file, mut characters) = (String::new(), rest.chars());
    loop {
        match characters.next()? {
            '"' => return Some((number.parse().ok()?, file)),
            '\\' => file.push(characters.next().map(|it| if it == 'n' { '\n' } else { it })?),
            plain => file.push(plain),
        }
    }
}

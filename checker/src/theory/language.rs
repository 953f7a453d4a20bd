//! Which theory reads what.

use super::{arithmetic, arrays, bitvectors, quantifiers};
use crate::base::error::reject;
use crate::script::{Language, Token};

pub(crate) static LANGUAGE: Language = Language {
    function: |name| {
        arithmetic::reading::function(name)
            .or_else(|| arrays::reading::function(name))
            .or_else(|| bitvectors::reading::function(name))
    },
    sort: |name| arithmetic::reading::sort(name).or_else(|| arrays::reading::sort(name)),
    indexed_function: |parser, name| match name {
        b"divisible" => arithmetic::reading::divisible(parser).map(Some),
        _ => bitvectors::reading::indexed_function(parser, name),
    },
    indexed_constant: bitvectors::reading::indexed_constant,
    indexed_sort: bitvectors::reading::indexed_sort,
    literal: |parser, token| match token {
        Token::Numeral | Token::Decimal => arithmetic::reading::numeral(parser, token),
        Token::BitVector => bitvectors::reading::literal(parser),
        _ => parser.lexer.unexpected("a term"),
    },
    form: |parser, word| match word {
        b"match" => reject!("datatypes are not supported"),
        _ => quantifiers::reading::quantifier(parser, word == b"exists"),
    },
};

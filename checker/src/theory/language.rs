//! Which theory reads what.

use super::bitvectors::conversions;
use super::{arithmetic, arrays, bitvectors, datatypes, opaque, quantifiers};
use crate::script::{Language, Meaning, Token};
use crate::term::Op;

pub(crate) static LANGUAGE: Language = Language {
    function: |name| {
        arithmetic::reading::function(name)
            .or_else(|| arrays::reading::function(name))
            .or_else(|| bitvectors::reading::function(name))
    },
    sort: |name| arithmetic::reading::sort(name).or_else(|| arrays::reading::sort(name)),
    undeclared: |_, name| {
        Ok(conversions::function(name).or_else(|| datatypes::reading::short_tester(name)))
    },
    undeclared_sort: opaque::sorts::named,
    indexed_function: |parser, name| match name {
        b"divisible" => arithmetic::reading::divisible(parser).map(Some),
        b"int_to_bv" | b"int2bv" | b"nat2bv" if parser.script.version >= 2 => {
            Ok(Some(Meaning::Operator(Op::ToWord(parser.index()?))))
        }
        b"bv2int" if parser.script.version >= 2 => {
            parser.index::<u32>().map(|_| conversions::function(name))
        }
        b"map" if parser.script.version >= 2 => arrays::reading::map(parser).map(Some),
        b"is" => Ok(Some(datatypes::reading::tester(parser.name()?))),
        _ => bitvectors::reading::indexed_function(parser, name),
    },
    indexed_constant: bitvectors::reading::indexed_constant,
    indexed_sort: |parser, name| match name {
        b"FloatingPoint" if parser.script.version >= 2 => {
            opaque::sorts::float(parser.index()?, parser.index()?, parser.terms).map(Some)
        }
        _ => bitvectors::reading::indexed_sort(parser, name),
    },
    literal: |parser, token| match token {
        Token::Numeral | Token::Decimal => arithmetic::reading::numeral(parser, token),
        Token::BitVector => bitvectors::reading::literal(parser),
        _ => parser.lexer.unexpected("a term"),
    },
    form: |parser, word| match word {
        b"match" => Ok(Box::new(datatypes::matching::Match::default())),
        _ => quantifiers::reading::binder(parser, word),
    },
    command: |parser, name| match name {
        b"declare-datatype" => datatypes::declaration::declare_datatype(parser).map(Some),
        b"declare-datatypes" => datatypes::declaration::declare_datatypes(parser).map(Some),
        _ => Ok(None),
    },
};

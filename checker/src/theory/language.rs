//! Which theory reads what.

use super::bitvectors::conversions;
use super::{
    arithmetic, arrays, bitvectors, datatypes, dialect, interpolants, opaque, quantifiers,
};
use crate::script::{Language, Meaning, Token};
use crate::term::Op;

pub(crate) static LANGUAGE: Language = Language {
    function: |name| {
        arithmetic::reading::function(name)
            .or_else(|| arrays::reading::function(name))
            .or_else(|| bitvectors::reading::function(name))
    },
    sort: |name| arithmetic::reading::sort(name).or_else(|| arrays::reading::sort(name)),
    undeclared: |parser, name| match name {
        b"fp" => Ok(Some(Meaning::Builtin(opaque::symbols::from_fields))),
        [b'-', ..] => dialect::operators::negative(parser),
        _ => Ok(datatypes::reading::short_tester(name)
            .or_else(|| conversions::function(name))
            .or_else(|| dialect::operators::function(name))
            .or_else(|| opaque::symbols::plain(name))),
    },
    overload: dialect::overloading::overload,
    choose: dialect::overloading::choose,
    undeclared_sort: opaque::sort,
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
        b"at-most" | b"at-least" | b"pble" | b"pbge" | b"pbeq" if parser.script.version >= 2 => {
            dialect::operators::weighted(parser, name).map(Some)
        }
        _ => match bitvectors::reading::indexed_function(parser, name)? {
            None => opaque::symbols::indexed(parser, name),
            meaning => Ok(meaning),
        },
    },
    indexed_constant: |parser, name| match name.strip_prefix(b"bv") {
        Some(digits) => bitvectors::reading::indexed_constant(parser, digits).map(Some),
        None => opaque::symbols::indexed_constant(parser, name),
    },
    indexed_sort: |parser, name| match name {
        b"FloatingPoint" if parser.script.version >= 2 => {
            opaque::float(parser.index()?, parser.index()?, parser.terms).map(Some)
        }
        b"BitVec" => bitvectors::reading::indexed_sort(parser).map(Some),
        _ => Ok(None),
    },
    literal: |parser, token| match token {
        Token::Numeral | Token::Decimal => arithmetic::reading::numeral(parser, token),
        Token::BitVector => bitvectors::reading::literal(parser),
        Token::String if parser.script.version >= 2 => opaque::symbols::string(parser),
        _ => parser.lexer.unexpected("a term"),
    },
    form: |parser, word| match word {
        b"match" => Ok(Box::new(datatypes::matching::Match::default())),
        _ => quantifiers::reading::binder(parser, word),
    },
    command: |parser, name| match name {
        b"set-logic" => arithmetic::reading::set_logic(parser).map(Some),
        _ if parser.script.version < 2 => Ok(None),
        b"get-interpolants" => interpolants::read_sequence(parser).map(Some),
        b"get-interpolant" => interpolants::read_pair(parser).map(Some),
        b"define-fun-rec" => dialect::recursion::define_one(parser).map(Some),
        b"define-funs-rec" => dialect::recursion::define_group(parser).map(Some),
        b"declare-datatype" => datatypes::declaration::declare_datatype(parser).map(Some),
        b"declare-datatypes" => datatypes::declaration::declare_datatypes(parser).map(Some),
        _ => Ok(None),
    },
};

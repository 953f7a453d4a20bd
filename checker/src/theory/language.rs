//! Which theory reads what.

use super::bitvectors::conversions;
use super::{
    arithmetic, arrays, bitvectors, datatypes, dialect, floats, interpolants, opaque, quantifiers,
};
use crate::base::Result;
use crate::script::{Language, Meaning, Meaning::Operator, Parser, Token};
use crate::term::Op;

pub(crate) static LANGUAGE: Language = Language {
    function: |name| {
        arithmetic::reading::function(name)
            .or_else(|| arrays::reading::function(name))
            .or_else(|| bitvectors::reading::function(name))
    },
    sort: |name| arithmetic::reading::sort(name).or_else(|| arrays::reading::sort(name)),
    undeclared: |parser, name| match name {
        [b'-', ..] => dialect::operators::negative(parser),
        _ => Ok(datatypes::reading::short_tester(name)
            .or_else(|| conversions::function(name))
            .or_else(|| dialect::operators::function(name))
            .or_else(|| floats::reading::function(name))
            .or_else(|| opaque::symbols::plain(name))),
    },
    overload: dialect::overloading::overload,
    choose: dialect::overloading::choose,
    undeclared_sort: |parser, name| {
        Ok(floats::reading::sort(name, parser.terms)?.or(opaque::sort(name, parser.terms)?))
    },
    indexed,
    indexed_sort: |parser, name| match name {
        b"BitVec" => bitvectors::reading::indexed_sort(parser).map(Some),
        _ if parser.script.version < 2 || name != b"FloatingPoint" => Ok(None),
        _ => floats::reading::indexed_sort(parser).map(Some),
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

fn indexed(parser: &mut Parser, name: &[u8]) -> Result<Option<Meaning>> {
    if let Some(meaning) = bitvectors::reading::indexed_function(parser, name)? {
        return Ok(Some(meaning));
    }
    Ok(Some(match name {
        b"divisible" => arithmetic::reading::divisible(parser)?,
        b"is" => datatypes::reading::tester(parser.name()?, String::new()),
        b"bv2int" if parser.script.version >= 2 => {
            parser.index::<u32>().map(|_| Operator(Op::ToNatural))?
        }
        [b'b', b'v', digits @ ..] => bitvectors::reading::indexed_constant(parser, digits)?,
        _ if parser.script.version < 2 => return Ok(None),
        b"int_to_bv" | b"int2bv" | b"nat2bv" => Operator(Op::ToWord(parser.index()?)),
        b"map" => arrays::reading::map(parser)?,
        b"at-most" | b"at-least" | b"pble" | b"pbge" | b"pbeq" => {
            dialect::operators::weighted(parser, name)?
        }
        b"to_fp" | b"to_fp_unsigned" | b"fp.to_ubv" | b"fp.to_sbv" => {
            floats::reading::conversion(parser, name)?
        }
        b"+zero" | b"-zero" | b"+oo" | b"-oo" | b"NaN" => floats::reading::special(parser, name)?,
        _ => return opaque::symbols::indexed(parser, name),
    }))
}

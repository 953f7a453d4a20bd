//! Sorts, and their declarations and definitions.
//!
//! A sort is read into postfix form with its definitions expanded. That form is bounded in length,
//! so the rest of the solver may recurse over a sort and print it.

use super::lexer::Token;
use super::names::{Name, SortMeaning};
use super::{Context, Reader, Result, excerpt, fail};
use crate::term::Sort;
use std::ops::Range;

/// The most names that a sort may have when it is written out. The checker reads all such sorts.
const SIZE_LIMIT: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Part {
    Builtin(Sort),
    Array,
    Declared(u32),
    Datatype(u32),
    Parameter(usize),
}

enum Head {
    Part(Part),
    Definition(usize),
}

pub(super) struct SortDeclaration {
    pub(super) name: Name,
    pub(super) arity: usize,
}

pub(super) struct SortDefinition {
    arity: usize,
    body: Vec<Part>,
}

impl Reader<'_> {
    pub(super) fn sort(&mut self) -> Result<Sort> {
        if self.lexer.next() == Token::Symbol {
            let name = self.name();
            if let SortMeaning::Builtin(sort) = self.context.names[name].sort {
                return Ok(sort);
            }
        }
        let offset = self.lexer.start();
        self.lexer.back_up();
        let parts = self.sort_parts(&[], 0..0, 0)?;
        self.builder().build_sort(&parts, &[], offset)
    }

    pub(super) fn declare_sort(&mut self) -> Result {
        let name = self.new_sort_name()?;
        let mut arity = 0;
        if !self.lexer.closes() {
            arity = self.expect_count()?;
            self.lexer.expect(Token::Close)?;
        }
        self.builder().declare_sort(name, arity);
        Ok(())
    }

    pub(super) fn define_sort(&mut self) -> Result {
        let name = self.new_sort_name()?;
        self.lexer.expect(Token::Open)?;
        let parameters = self.sort_parameters()?;
        let body = self.sort_parts(&parameters, 0..0, 0)?;
        self.lexer.expect(Token::Close)?;
        let index = self.context.defined_sorts.len() as u32;
        self.context.defined_sorts.push(SortDefinition { arity: parameters.len(), body });
        self.context.bind_sort(name, SortMeaning::Defined(index));
        Ok(())
    }

    /// Reads names up to the `)` after them.
    pub(super) fn sort_parameters(&mut self) -> Result<Vec<Name>> {
        let mut parameters = Vec::new();
        while !self.lexer.closes() {
            let parameter = self.expect_name()?;
            if parameters.contains(&parameter) {
                let parameter = self.context.show(parameter);
                return fail(self.lexer.start(), format!("{parameter} is bound twice in one list"));
            }
            parameters.push(parameter);
            ensure_small(parameters.len(), self.lexer.start())?;
        }
        Ok(parameters)
    }

    pub(super) fn new_sort_name(&mut self) -> Result<Name> {
        let name = self.expect_name()?;
        self.context.ensure_sort_free(name, self.lexer.start())?;
        Ok(name)
    }

    /// A datatype of the group `implicit` that has no arguments takes the parameters.
    pub(super) fn sort_parts(
        &mut self,
        parameters: &[Name],
        implicit: Range<u32>,
        depth: usize,
    ) -> Result<Vec<Part>> {
        let token = self.lexer.next();
        let offset = self.lexer.start();
        ensure_small(depth, offset)?;
        let name = match token {
            Token::Symbol | Token::QuotedSymbol => self.name(),
            Token::Open => self.expect_name()?,
            _ => return self.lexer.unexpected("a sort"),
        };
        let mut ahead = self.lexer.clone();
        ahead.next();
        if token == Token::Open && self.lexer.content() == b"_" && ahead.content() == b"BitVec" {
            self.lexer = ahead;
            return Ok(vec![Part::Builtin(self.bit_vector_sort()?)]);
        }
        if token == Token::Open
            && self.lexer.content() == b"_"
            && ahead.content() == b"FloatingPoint"
        {
            self.lexer = ahead;
            let sort = self.float_sort()?;
            return self.lexer.expect(Token::Close).map(|_| vec![Part::Builtin(sort)]);
        }
        let (name_offset, mut meaning) = (self.lexer.start(), self.context.resolve_sort(name));
        if meaning == SortMeaning::None && !parameters.contains(&name) {
            if token == Token::Open && self.lexer.content() == b"RegEx" {
                return self.regex_sort(parameters, depth);
            }
            meaning =
                self.named_float_sort()?.map_or_else(|| self.opaque_sort(), SortMeaning::Builtin);
        }
        let of_part = |part: Part| (self.context.arity(part), Head::Part(part));
        let (arity, head) = match (parameters.iter().position(|&p| p == name), meaning) {
            (Some(position), _) => of_part(Part::Parameter(position)),
            (_, SortMeaning::Datatype(position))
                if token != Token::Open && implicit.contains(&position) =>
            {
                return Ok((0..parameters.len())
                    .map(Part::Parameter)
                    .chain([Part::Datatype(position)])
                    .collect());
            }
            (_, SortMeaning::Builtin(sort)) => of_part(Part::Builtin(sort)),
            (_, SortMeaning::Array) => of_part(Part::Array),
            (_, SortMeaning::Declared(position)) => of_part(Part::Declared(position)),
            (_, SortMeaning::Datatype(position)) => of_part(Part::Datatype(position)),
            (_, SortMeaning::Defined(index)) => {
                (self.context.defined_sorts[index as usize].arity, Head::Definition(index as usize))
            }
            (_, SortMeaning::None) => return self.unknown_sort(name_offset),
        };
        let mut args = Vec::new();
        while token == Token::Open && !self.lexer.closes() {
            args.push(self.sort_parts(parameters, implicit.clone(), depth + 1)?);
            ensure_small(args.iter().map(Vec::len).sum(), offset)?;
        }
        if args.len() != arity {
            let (name, found) = (self.context.show(name), args.len());
            return fail(offset, format!("the sort {name} has arity {arity}, not {found}"));
        }
        let parts = match head {
            Head::Part(constructor) => args.into_iter().flatten().chain([constructor]).collect(),
            Head::Definition(definition) => {
                instantiate(&self.context.defined_sorts[definition].body, &args)
            }
        };
        ensure_small(parts.len(), offset)?;
        Ok(parts)
    }

    /// The last token names the sort, or is the `_` in front of its name.
    fn unknown_sort<T>(&mut self, offset: usize) -> Result<T> {
        if self.lexer.content() == b"_" {
            self.lexer.next();
        }
        fail(offset, format!("unknown sort `{}`", excerpt(self.lexer.content())))
    }
}

impl Context {
    pub(super) fn arity(&self, part: Part) -> usize {
        match part {
            Part::Builtin(_) | Part::Parameter(_) => 0,
            Part::Array => 2,
            Part::Declared(position) => self.declared_sorts[position as usize].arity,
            Part::Datatype(position) => self.datatypes[position as usize].arity,
        }
    }
}

fn instantiate(body: &[Part], args: &[Vec<Part>]) -> Vec<Part> {
    let pieces = body.iter().map(|part| match *part {
        Part::Parameter(position) => &args[position][..],
        _ => std::slice::from_ref(part),
    });
    pieces.flatten().copied().collect()
}

pub(super) fn ensure_small(size: usize, offset: usize) -> Result {
    if size > SIZE_LIMIT {
        return fail(
            offset,
            format!("a sort may have at most {SIZE_LIMIT} parts when written out"),
        );
    }
    Ok(())
}

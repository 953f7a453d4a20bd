//! Sorts, and their declarations and definitions.
//!
//! A sort is read into postfix form with its definitions expanded. That form is bounded in length,
//! so the rest of the solver may recurse over a sort and print it.

use super::builtin::missing_feature;
use super::lexer::Token;
use super::names::{Name, SortMeaning};
use super::{Reader, Result, excerpt, fail, unsupported};
use crate::term::{Sort, SortKind};

/// The most names that a sort may have when it is written out. The checker reads all such sorts.
const SIZE_LIMIT: usize = 200;

#[derive(Clone, Copy)]
enum Part {
    Builtin(Sort),
    Array,
    Declared(u32),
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
        self.lexer.back_up();
        let mut stack = Vec::new();
        for part in self.sort_parts(&[], 0)? {
            let kind = match part {
                Part::Builtin(sort) => self.terms.sorts.kind(sort).clone(),
                Part::Array => {
                    let args = stack.split_off(stack.len() - 2);
                    SortKind::Array { index: args[0], element: args[1] }
                }
                Part::Declared(position) => {
                    let arity = self.context.declared_sorts[position as usize].arity;
                    SortKind::Declared(position, stack.split_off(stack.len() - arity).into())
                }
                Part::Parameter(_) => unreachable!("no parameter is in scope"),
            };
            stack.push(self.terms.sorts.intern(kind));
        }
        Ok(stack[0])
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
        let body = self.sort_parts(&parameters, 0)?;
        self.lexer.expect(Token::Close)?;
        let index = self.context.defined_sorts.len() as u32;
        self.context.defined_sorts.push(SortDefinition { arity: parameters.len(), body });
        self.context.bind_sort(name, SortMeaning::Defined(index));
        Ok(())
    }

    fn new_sort_name(&mut self) -> Result<Name> {
        let name = self.expect_name()?;
        self.context.ensure_sort_free(name, self.lexer.start())?;
        Ok(name)
    }

    fn sort_parts(&mut self, parameters: &[Name], depth: usize) -> Result<Vec<Part>> {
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
        let (name_offset, meaning) = (self.lexer.start(), self.context.resolve_sort(name));
        let (arity, head) = match (parameters.iter().position(|&p| p == name), meaning) {
            (Some(position), _) => (0, Head::Part(Part::Parameter(position))),
            (_, SortMeaning::Builtin(sort)) => (0, Head::Part(Part::Builtin(sort))),
            (_, SortMeaning::Array) => (2, Head::Part(Part::Array)),
            (_, SortMeaning::Declared(position)) => (
                self.context.declared_sorts[position as usize].arity,
                Head::Part(Part::Declared(position)),
            ),
            (_, SortMeaning::Defined(index)) => {
                (self.context.defined_sorts[index as usize].arity, Head::Definition(index as usize))
            }
            (_, SortMeaning::None) => return self.unknown_sort(name_offset),
        };
        let mut args = Vec::new();
        while token == Token::Open && !self.lexer.closes() {
            args.push(self.sort_parts(parameters, depth + 1)?);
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
        match missing_feature(self.lexer.content()) {
            Some(feature) => unsupported(offset, feature),
            None => fail(offset, format!("unknown sort `{}`", excerpt(self.lexer.content()))),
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

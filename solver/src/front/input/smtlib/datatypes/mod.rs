//! Datatype declarations, in the standard's form and in z3's older one.

mod instances;
mod library;
mod terms;

pub(super) use terms::Match;

use super::lexer::Token;
use super::names::{Meaning, Name, SortMeaning};
use super::sort::{Part, ensure_small};
use super::{Builder, Reader, Result, fail};
use crate::term::Sort;
use rustc_hash::FxHashMap;
use std::ops::Range;

pub(super) struct Datatype {
    pub(super) name: Name,
    pub(super) arity: usize,
    pub(super) constructors: Vec<Variant>,
    /// By name: the position of each constructor; and for each selector, of its constructor and its field.
    positions: FxHashMap<Name, usize>,
    selectors: FxHashMap<Name, (usize, usize)>,
}

/// A constructor as it is declared.
pub(super) struct Variant {
    pub(super) name: Name,
    /// The name of each selector, and its sort over the parameters.
    pub(super) fields: Vec<(Name, Vec<Part>)>,
}

impl Reader<'_> {
    /// `(declare-datatype D BODY)`
    pub(super) fn declare_datatype(&mut self) -> Result {
        let (name, offset) = (self.new_sort_name()?, self.lexer.start());
        let parameters = self.body_parameters()?;
        let position = self.builder().open_datatype(name, parameters.as_ref().map_or(0, Vec::len));
        self.body(position, parameters, position..position + 1)?;
        self.close_group(position..position + 1, offset)
    }

    pub(super) fn declare_datatypes(&mut self) -> Result {
        self.lexer.expect(Token::Open)?;
        let (first, offset) = (self.context.datatypes.len() as u32, self.lexer.start());
        if self.lexer.clone().next() != Token::Open {
            return self.older_datatypes(first, offset);
        }
        while self.opens_item()? {
            let (name, arity) = (self.new_sort_name()?, self.expect_count()?);
            self.lexer.expect(Token::Close)?;
            self.builder().open_datatype(name, arity);
        }
        let group = first..self.context.datatypes.len() as u32;
        self.lexer.expect(Token::Open)?;
        for position in group.clone() {
            let parameters = self.body_parameters()?;
            self.body(position, parameters, group.clone())?;
        }
        self.lexer.expect(Token::Close)?;
        self.close_group(group, offset)
    }

    /// `(T ...) ((D CONSTRUCTOR ...) ...)`. The names are found first, since a field may mention a later one.
    fn older_datatypes(&mut self, first: u32, offset: usize) -> Result {
        let parameters = self.sort_parameters()?;
        self.lexer.expect(Token::Open)?;
        let start = self.lexer.clone();
        while self.opens_item()? {
            let name = self.new_sort_name()?;
            self.builder().open_datatype(name, parameters.len());
            while !self.lexer.closes() {
                self.lexer.skip_expression()?;
            }
        }
        let group = first..self.context.datatypes.len() as u32;
        self.lexer = start;
        for position in group.clone() {
            self.lexer.expect(Token::Open)?;
            self.expect_name()?;
            self.constructors(position, &parameters, group.clone(), true)?;
        }
        self.lexer.expect(Token::Close)?;
        self.close_group(group, offset)
    }

    /// Reads a body up to its first constructor. Returns the parameters if it has a `par`.
    fn body_parameters(&mut self) -> Result<Option<Vec<Name>>> {
        self.lexer.expect(Token::Open)?;
        let mut ahead = self.lexer.clone();
        if (ahead.next(), ahead.content()) != (Token::Symbol, b"par") {
            return Ok(None);
        }
        self.lexer = ahead;
        self.lexer.expect(Token::Open)?;
        let parameters = self.sort_parameters()?;
        self.lexer.expect(Token::Open).map(|()| Some(parameters))
    }

    fn body(&mut self, position: u32, parameters: Option<Vec<Name>>, group: Range<u32>) -> Result {
        let (datatype, names) =
            (&self.context.datatypes[position as usize], parameters.as_deref().unwrap_or_default());
        if datatype.arity != names.len() {
            let (name, arity) = (self.context.show(datatype.name), datatype.arity);
            return fail(
                self.lexer.start(),
                format!("the datatype {name} has arity {arity}, not {}", names.len()),
            );
        }
        self.constructors(position, names, group, false)?;
        parameters.map_or(Ok(()), |_| self.lexer.expect(Token::Close))
    }

    /// Reads constructors up to the `)` after them. In the older form a name of the group needs no arguments.
    fn constructors(
        &mut self,
        position: u32,
        parameters: &[Name],
        group: Range<u32>,
        is_older: bool,
    ) -> Result {
        while !self.lexer.closes() {
            let has_list = self.lexer.next() == Token::Open;
            if !has_list {
                self.lexer.back_up();
            }
            let (name, offset) = (self.expect_name()?, self.lexer.start());
            self.builder().add_constructor(position, name, offset)?;
            while has_list && self.opens_item()? {
                let (name, offset) = (self.expect_name()?, self.lexer.start());
                let parts =
                    self.sort_parts(parameters, if is_older { group.clone() } else { 0..0 }, 0)?;
                self.lexer.expect(Token::Close)?;
                self.builder().add_field(position, name, parts, offset)?;
            }
        }
        Ok(())
    }

    fn close_group(&mut self, group: Range<u32>, offset: usize) -> Result {
        self.lexer.expect(Token::Close)?;
        self.builder().close_datatypes(group, offset)
    }
}

impl Builder<'_> {
    /// Starts a declaration, and returns its position. `name` is free.
    pub(super) fn open_datatype(&mut self, name: Name, arity: usize) -> u32 {
        let position = self.context.datatypes.len() as u32;
        self.context.datatypes.push(Datatype {
            name,
            arity,
            constructors: Vec::new(),
            positions: FxHashMap::default(),
            selectors: FxHashMap::default(),
        });
        self.context.bind_sort(name, SortMeaning::Datatype(position));
        position
    }

    pub(super) fn add_constructor(&mut self, position: u32, name: Name, offset: usize) -> Result {
        let datatype = &mut self.context.datatypes[position as usize];
        let is_new = datatype.positions.insert(name, datatype.constructors.len()).is_none();
        datatype.constructors.push(Variant { name, fields: Vec::new() });
        self.add_member(name, Meaning::Constructor(position), is_new, offset)
    }

    /// Adds to the last constructor.
    pub(super) fn add_field(
        &mut self,
        position: u32,
        name: Name,
        parts: Vec<Part>,
        offset: usize,
    ) -> Result {
        let datatype = &mut self.context.datatypes[position as usize];
        let last = datatype.constructors.len() - 1;
        let fields = &mut datatype.constructors[last].fields;
        let is_new = datatype.selectors.insert(name, (last, fields.len())).is_none();
        fields.push((name, parts));
        self.add_member(name, Meaning::Selector, is_new, offset)
    }

    /// `is_new` tells whether it is the first of its kind with this name in its datatype.
    fn add_member(&mut self, name: Name, meaning: Meaning, is_new: bool, offset: usize) -> Result {
        if !is_new {
            return fail(offset, format!("{} is already declared", self.context.show(name)));
        }
        self.add_meaning(name, meaning, offset)
    }

    /// Ends the declaration of datatypes that may mention each other. Whether they have values does not depend
    /// on their arguments, so one instance of each tells.
    pub(super) fn close_datatypes(&mut self, group: Range<u32>, offset: usize) -> Result {
        for datatype in &self.context.datatypes[group.start as usize..] {
            ensure_small(datatype.arity, offset)?;
            let mut fields =
                datatype.constructors.iter().flat_map(|constructor| &constructor.fields);
            if let Some((selector, _)) =
                fields.find(|(_, parts)| self.grows_arguments(parts, &group))
            {
                let selector = self.context.show(*selector);
                return fail(
                    offset,
                    format!(
                        "in the sort of {selector}, an argument of the datatype holds a parameter but is not one"
                    ),
                );
            }
        }
        for position in group {
            let arguments = vec![Sort::BOOL; self.context.datatypes[position as usize].arity];
            self.datatype_sort(position, &arguments, offset)?;
        }
        Ok(())
    }

    /// Whether a field would lead to ever larger instances of the group.
    fn grows_arguments(&self, parts: &[Part], group: &Range<u32>) -> bool {
        // For each finished sort: whether it holds a parameter, and whether it is one.
        let mut stack: Vec<(bool, bool)> = Vec::new();
        parts.iter().any(|&part| {
            let arguments = stack.split_off(stack.len() - self.context.arity(part));
            let is_parameter = matches!(part, Part::Parameter(_));
            stack.push((is_parameter || arguments.iter().any(|argument| argument.0), is_parameter));
            matches!(part, Part::Datatype(position) if group.contains(&position))
                && arguments.contains(&(true, false))
        })
    }
}

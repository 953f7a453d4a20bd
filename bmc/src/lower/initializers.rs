//! Initialisers, with designators and with braces left out. They become assignments.

use super::Lowering;
use super::conversions::convert;
use super::literals::Text;
use super::tags::member_path;
use crate::program::{Action, Layout, Place, Type};
use crate::source::{Error, Result, Span};
use lang_c::ast::{self, Designator, Initializer, InitializerListItem};
use lang_c::span::Node;

#[derive(Clone, Copy)]
pub(super) enum Initial<'a> {
    Expression(&'a Node<ast::Expression>),
    List(&'a [Node<InitializerListItem>], Span),
}

impl<'a> From<&'a Node<Initializer>> for Initial<'a> {
    fn from(initializer: &'a Node<Initializer>) -> Self {
        match &initializer.node {
            Initializer::Expression(expression) => Initial::Expression(expression),
            Initializer::List(items) => Initial::List(items, initializer.span.into()),
        }
    }
}

impl<'a> Initial<'a> {
    pub(super) fn span(self) -> Span {
        match self {
            Initial::Expression(expression) => expression.span.into(),
            Initial::List(_, span) => span,
        }
    }

    /// The string literal that this is, if it is one.
    fn text(self) -> Result<Option<Text>> {
        match self {
            Initial::Expression(Node { node: ast::Expression::StringLiteral(it), .. }) => {
                Text::read(it).map(Some)
            }
            _ => Ok(None),
        }
    }
}

/// The way to the next part to initialise: each aggregate with a position in it.
struct Cursor(Vec<(Place, u64)>);

impl Cursor {
    fn part(&self, span: Span) -> Result<Place> {
        let excess = || Error::at(span, "this initialiser lies outside the object");
        let (whole, position) = self.0.last().ok_or_else(excess)?;
        let (offset, ty) = match &whole.ty {
            _ if *position >= count(&whole.ty) => return Err(excess()),
            Type::Array(element, _) => {
                let size = element.layout(span)?.size;
                Layout::limit((position + 1).saturating_mul(size.cells.into()), span)?;
                (size * *position as u32, (**element).clone())
            }
            ty => {
                let member = &ty.members()[*position as usize];
                (member.offset, member.ty.clone())
            }
        };
        Ok(whole.clone().part(offset, ty))
    }

    fn advance(&mut self) {
        while let Some((whole, position)) = self.0.last_mut() {
            *position += 1;
            if *position < count(&whole.ty) {
                break;
            }
            self.0.pop();
        }
    }
}

fn count(ty: &Type) -> u64 {
    match ty {
        Type::Array(_, length) => length.unwrap_or(u64::MAX),
        _ => ty.members().len() as u64,
    }
}

impl<'a> Lowering<'a> {
    /// Returns the type of the place, with the length of an array filled in.
    pub(super) fn initialize(&mut self, mut place: Place, initial: Initial<'a>) -> Result<Type> {
        let span = initial.span();
        if !matches!(place.ty, Type::Array(_, None)) {
            place.ty.layout(place.span)?;
        }
        let sole = match initial {
            Initial::List([item], _) if item.node.designation.is_empty() => {
                Initial::from(&*item.node.initializer)
            }
            _ => initial,
        };
        let (length, code) = match (sole.text()?.filter(|text| text.fits(&place.ty)), initial) {
            (Some(text), _) => self.aside(|this| this.spell(&place, &text, span))?,
            (_, Initial::Expression(expression)) => {
                let value = convert(self.value(expression)?, &place.ty)?;
                self.emit(Action::Assign(place.clone(), value), span);
                return Ok(place.ty);
            }
            (_, Initial::List([item], _))
                if place.ty.is_scalar() && item.node.designation.is_empty() =>
            {
                return self.initialize(place, sole);
            }
            (_, Initial::List(items, _)) => self.aside(|this| this.fill(&place, items))?,
        };
        if let Type::Array(_, open @ None) = &mut place.ty {
            *open = Some(length);
            place.ty.layout(span)?;
        }
        self.emit(Action::Clear(place.clone()), span);
        self.body.code.extend(code);
        Ok(place.ty)
    }

    /// Returns the length of the text with its final zero, which may be cut off.
    pub(super) fn spell(&mut self, array: &Place, text: &Text, span: Span) -> Result<u64> {
        let mut cursor = Cursor(vec![(array.clone(), 0)]);
        for character in text.characters(span) {
            let part = cursor.part(span)?;
            let character = convert(character, &part.ty)?;
            self.emit(Action::Assign(part, character), span);
            cursor.advance();
        }
        Ok(text.length())
    }

    /// Returns how many parts of the whole are reached.
    fn fill(&mut self, whole: &Place, items: &'a [Node<InitializerListItem>]) -> Result<u64> {
        let (mut cursor, mut length) = (Cursor(vec![(whole.clone(), 0)]), 0);
        for item in items {
            let initial = Initial::from(&*item.node.initializer);
            if !item.node.designation.is_empty() {
                cursor = self.designate(whole, &item.node.designation)?;
            }
            let (span, text) = (initial.span(), initial.text()?);
            let mut part = cursor.part(span)?;
            length = length.max(cursor.0[0].1 + 1);
            let value = match initial {
                Initial::Expression(it) if text.is_none() => Some(self.value(it)?),
                _ => None,
            };
            let takes = |ty: &Type| match (&text, &value) {
                (Some(text), _) => text.fits(ty),
                (_, Some(value)) => value.ty.is_like(ty),
                _ => true,
            };
            while !part.ty.is_scalar() && !takes(&part.ty) {
                cursor.0.push((part, 0));
                part = cursor.part(span)?;
            }
            match value {
                Some(value) => {
                    let value = convert(value, &part.ty)?;
                    self.emit(Action::Assign(part, value), span);
                }
                None => self.initialize(part, initial).map(drop)?,
            }
            cursor.advance();
        }
        Ok(length)
    }

    fn designate(&mut self, whole: &Place, designators: &'a [Node<Designator>]) -> Result<Cursor> {
        let (mut cursor, mut part) = (Cursor(Vec::new()), whole.clone());
        for Node { node, span } in designators {
            let path = match (node, &part.ty) {
                (Designator::Member(name), ty) => {
                    member_path(ty, name)?.into_iter().map(|position| position as u64).collect()
                }
                (Designator::Index(index), Type::Array(..)) => {
                    vec![u64::try_from(self.constant(index)?).unwrap_or(u64::MAX)]
                }
                (Designator::Index(_), ty) => {
                    return Err(Error::at(*span, format!("`{ty}` is not an array")));
                }
                (Designator::Range(_), _) => {
                    return Err(Error::unsupported(*span, "a range of designators"));
                }
            };
            for position in path {
                cursor.0.push((part, position));
                part = cursor.part((*span).into())?;
            }
        }
        Ok(cursor)
    }
}

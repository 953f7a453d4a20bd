//! Structs, laid out as the System V ABI does, and enums, typed as gcc does.

use super::Lowering;
use super::declarators;
use super::scope::{Symbol, redefinition};
use crate::program::{DataModel, Integer, Layout, Member, Size, Struct, Type};
use crate::source::{Error, Result, Span};
use lang_c::ast::{
    EnumType, Identifier, SpecifierQualifier, StructDeclaration, StructField, StructKind,
    StructType, TypeSpecifier,
};
use lang_c::span::Node;
use std::cell::OnceCell;
use std::rc::Rc;

/// A member before it has an offset.
type Field = (String, Type, Span);

impl<'a> Lowering<'a> {
    /// `refusal` comes from the specifiers around it.
    pub(super) fn struct_type(
        &mut self,
        specifier: &'a Node<StructType>,
        refusal: Option<Error>,
    ) -> Result<Type> {
        let StructType { kind, identifier, declarations } = &specifier.node;
        let tag = identifier.as_ref().map(|it| it.node.name.as_str());
        let known = match declarations {
            Some(_) => tag.and_then(|tag| self.scope().tags.get(tag)),
            None => tag.and_then(|tag| self.tag(tag)),
        };
        let ty = known.cloned().unwrap_or_else(|| match kind.node {
            StructKind::Union => Type::refused(Error::unsupported(kind.span, "a union")),
            StructKind::Struct => {
                let name = format!("struct {}", tag.unwrap_or("<anonymous>"));
                Type::Struct(Rc::new(Struct { name, body: OnceCell::new() }))
            }
        });
        if let Some(tag) = tag.filter(|tag| declarations.is_some() || self.tag(tag).is_none()) {
            self.scope().tags.insert(tag, ty.clone());
        }
        let Some(declarations) = declarations else { return Ok(ty) };

        // Even the members of a union are read, for the tags and enumerators that they declare.
        let mut fields = Vec::new();
        for declaration in declarations {
            match &declaration.node {
                StructDeclaration::Field(field) => self.fields(field, &mut fields)?,
                StructDeclaration::StaticAssert(it) => self.static_assertion(it)?,
            }
        }
        let span = Span::from(specifier.span);
        let body = match (refusal, self.source.packing.filter(|it| it.start < span.end)) {
            (Some(refusal), _) => Err(refusal),
            (_, Some(pragma)) => Err(Error::unsupported(pragma, "`#pragma pack`")),
            _ => lay_out(fields, self.model(), span),
        };
        match (&ty, identifier) {
            (Type::Struct(it), _) if it.body.set(body).is_ok() => Ok(ty),
            (Type::Refused(_), _) | (_, None) => Ok(ty),
            (_, Some(name)) => Err(redefinition(name)),
        }
    }

    fn fields(&mut self, field: &'a Node<StructField>, fields: &mut Vec<Field>) -> Result<()> {
        let base = self.type_specifiers(&field.node.specifiers)?;
        let is_untagged_struct = |specifier: &Node<SpecifierQualifier>| {
            matches!(&specifier.node, SpecifierQualifier::TypeSpecifier(Node {
                node: TypeSpecifier::Struct(it), ..
            }) if it.node.identifier.is_none())
        };
        if field.node.declarators.is_empty() && field.node.specifiers.iter().any(is_untagged_struct)
        {
            fields.push((String::new(), base.clone(), field.span.into()));
        }
        for Node { node, span } in &field.node.declarators {
            let ty = match (&node.declarator, &node.bit_width) {
                (Some(declarator), None) => match self.declared_type(base.clone(), declarator)? {
                    Type::Array(_, None) => {
                        Type::refused(Error::unsupported(*span, "a flexible array member"))
                    }
                    ty => ty,
                },
                _ => Type::refused(Error::unsupported(*span, "a bit-field")),
            };
            let name = node.declarator.as_ref().and_then(declarators::name);
            let name = name.map(|it| it.node.name.clone()).unwrap_or_default();
            fields.push((name, ty, (*span).into()));
        }
        Ok(())
    }

    pub(super) fn enum_type(
        &mut self,
        specifier: &'a Node<EnumType>,
        refusal: Option<Error>,
    ) -> Result<Type> {
        let tag = specifier.node.identifier.as_ref().map(|it| it.node.name.as_str());
        if specifier.node.enumerators.is_empty() {
            let unknown = || Type::refused(Error::at(specifier.span, "this enum is not defined"));
            return Ok(tag.and_then(|tag| self.tag(tag)).cloned().unwrap_or_else(unknown));
        }
        let mut values: Vec<Result<i128>> = Vec::new();
        for Node { node, .. } in &specifier.node.enumerators {
            let value = match &node.expression {
                Some(expression) => self.constant(expression),
                None => values.last().cloned().unwrap_or(Ok(-1)).map(|last| last + 1),
            };
            let symbol = match &value {
                Ok(value) => enumerator(*value, underlying(*value, *value)),
                Err(error) => Symbol::Refused(error.message.clone()),
            };
            self.bind(&node.identifier, symbol)?;
            values.push(value);
        }
        let ty = match values.into_iter().collect::<Result<Vec<_>>>() {
            Ok(values) => {
                let (low, high) = values.iter().fold((0, 0), |(l, h), &it| (it.min(l), it.max(h)));
                let ty = underlying(low, high);
                for (Node { node, .. }, value) in specifier.node.enumerators.iter().zip(values) {
                    self.scope().symbols.insert(&node.identifier.node.name, enumerator(value, ty));
                }
                refusal.map_or(Type::Integer(ty), Type::refused)
            }
            Err(error) => self.deferred(error)?,
        };
        if let Some(tag) = tag {
            self.scope().tags.insert(tag, ty.clone());
        }
        Ok(ty)
    }
}

/// The type of an enum whose values lie between these.
fn underlying(low: i128, high: i128) -> Integer {
    let narrow = Integer { bits: 32, is_signed: low < 0 };
    if narrow.holds(low) && narrow.holds(high) { narrow } else { Integer { bits: 64, ..narrow } }
}

fn enumerator(value: i128, of_enum: Integer) -> Symbol {
    Symbol::Enumerator(value, if Integer::INT.holds(value) { Integer::INT } else { of_enum })
}

fn lay_out(fields: Vec<Field>, model: DataModel, span: Span) -> Result<(Layout, Vec<Member>)> {
    let (mut end, mut alignment, mut members) = (Size::default(), 1, Vec::new());
    for (name, ty, span) in fields {
        let mut layout = ty.layout(span)?;
        layout.alignment = layout.alignment.min(model.word_bytes());
        let offset = Size { bytes: end.bytes.next_multiple_of(layout.alignment), ..end };
        (end, alignment) = (offset + layout.size, alignment.max(layout.alignment));
        Layout::limit(end.cells.into(), span)?;
        members.push(Member { name, ty, offset });
    }
    Layout::limit(end.cells.into(), span)?;
    let size = Size { bytes: end.bytes.next_multiple_of(alignment), ..end };
    Ok((Layout { size, alignment }, members))
}

/// The positions of the members that lead to `name`, through anonymous structs.
pub(super) fn member_path(ty: &Type, name: &Node<Identifier>) -> Result<Vec<usize>> {
    fn search(ty: &Type, name: &str) -> Option<Vec<usize>> {
        ty.members().iter().enumerate().find_map(|(position, member)| {
            let rest = match member.name.as_str() {
                "" => search(&member.ty, name)?,
                other => (other == name).then(Vec::new)?,
            };
            Some([vec![position], rest].concat())
        })
    }
    ty.layout(name.span.into())?;
    search(ty, &name.node.name)
        .ok_or_else(|| Error::at(name.span, format!("`{ty}` has no member `{}`", name.node.name)))
}

/// The offset and the type of a member.
pub(super) fn member(ty: &Type, name: &Node<Identifier>) -> Result<(Size, Type)> {
    let (offset, ty) =
        member_path(ty, name)?.iter().fold((Size::default(), ty), |(at, ty), &next| {
            let member = &ty.members()[next];
            (at + member.offset, &member.ty)
        });
    Ok((offset, ty.clone()))
}

//! The first half of a declaration: its storage class and its base type.

use super::Lowering;
use super::scope::Symbol;
use crate::program::{Float, Integer, Type};
use crate::source::{Error, Result, Span};
use lang_c::ast::{
    DeclarationSpecifier, Extension, SpecifierQualifier, StorageClassSpecifier, TypeName, TypeOf,
    TypeQualifier, TypeSpecifier,
};
use lang_c::span::Node;

/// Attributes that change a layout or a meaning. Others are hints.
const REFUSED_ATTRIBUTES: [&str; 10] = [
    "packed",
    "aligned",
    "mode",
    "vector_size",
    "ext_vector_type",
    "scalar_storage_order",
    "cleanup",
    "alias",
    "weakref",
    "ifunc",
];

/// Attributes that have code run with no call.
const STARTUP_ATTRIBUTES: [&str; 2] = ["constructor", "destructor"];

#[derive(Default)]
struct Specifiers<'a> {
    types: Vec<&'a Node<TypeSpecifier>>,
    refusal: Option<Error>,
}

impl<'a> Specifiers<'a> {
    fn qualify(&mut self, qualifier: &Node<TypeQualifier>) {
        if qualifier.node == TypeQualifier::Atomic {
            self.refusal = Some(Error::unsupported(qualifier.span, "`_Atomic`"));
        }
    }

    fn extend(&mut self, extensions: &[Node<Extension>]) -> Result<()> {
        self.refusal = refused_attribute(extensions)?.or(self.refusal.take());
        Ok(())
    }
}

/// An attribute that spoils the type it is on. One that spoils the whole program is an error.
pub(super) fn refused_attribute(extensions: &[Node<Extension>]) -> Result<Option<Error>> {
    let mut refusal = None;
    for extension in extensions {
        let Extension::Attribute(attribute) = &extension.node else { continue };
        let name = attribute.name.node.trim_matches('_');
        let error = || Error::unsupported(extension.span, format!("the attribute `{name}`"));
        if STARTUP_ATTRIBUTES.contains(&name) {
            return Err(error());
        } else if REFUSED_ATTRIBUTES.contains(&name) {
            refusal = Some(error());
        }
    }
    Ok(refusal)
}

impl<'a> Lowering<'a> {
    pub(super) fn declaration_specifiers(
        &mut self,
        list: &'a [Node<DeclarationSpecifier>],
    ) -> Result<(Type, Option<&'a StorageClassSpecifier>)> {
        let (mut specifiers, mut storage) = (Specifiers::default(), None);
        for item in list {
            match &item.node {
                // There is one thread.
                DeclarationSpecifier::StorageClass(it)
                    if it.node == StorageClassSpecifier::ThreadLocal => {}
                DeclarationSpecifier::StorageClass(it) => storage = Some(&it.node),
                DeclarationSpecifier::TypeSpecifier(it) => specifiers.types.push(it),
                DeclarationSpecifier::TypeQualifier(it) => specifiers.qualify(it),
                DeclarationSpecifier::Extension(it) => specifiers.extend(it)?,
                DeclarationSpecifier::Alignment(it) => {
                    specifiers.refusal = Some(Error::unsupported(it.span, "`_Alignas`"));
                }
                DeclarationSpecifier::Function(_) => {}
            }
        }
        Ok((self.base_type(specifiers)?, storage))
    }

    pub(super) fn type_specifiers(&mut self, list: &'a [Node<SpecifierQualifier>]) -> Result<Type> {
        let mut specifiers = Specifiers::default();
        for item in list {
            match &item.node {
                SpecifierQualifier::TypeSpecifier(it) => specifiers.types.push(it),
                SpecifierQualifier::TypeQualifier(it) => specifiers.qualify(it),
                SpecifierQualifier::Extension(it) => specifiers.extend(it)?,
            }
        }
        self.base_type(specifiers)
    }

    pub(super) fn type_name(&mut self, name: &'a Node<TypeName>) -> Result<Type> {
        let base = self.type_specifiers(&name.node.specifiers)?;
        match &name.node.declarator {
            Some(declarator) => self.declared_type(base, declarator),
            None => Ok(base),
        }
    }

    fn base_type(&mut self, Specifiers { types, refusal }: Specifiers<'a>) -> Result<Type> {
        let ty = match types[..] {
            [Node { node: TypeSpecifier::Void, .. }] => Type::Void,
            [Node { node: TypeSpecifier::Bool, .. }] => Type::Integer(Integer::BOOL),
            [Node { node: TypeSpecifier::Float, .. }] => Type::Float(Float::Single),
            [Node { node: TypeSpecifier::Double, .. }] => Type::Float(Float::Double),
            [Node { node: TypeSpecifier::Struct(it), .. }] => {
                self.struct_type(it, self.refused_tag(it.span.into()).or(refusal.clone()))?
            }
            [Node { node: TypeSpecifier::Enum(it), .. }] => {
                self.enum_type(it, self.refused_tag(it.span.into()).or(refusal.clone()))?
            }
            [Node { node: TypeSpecifier::TypeOf(it), .. }] => {
                let ty = match &it.node {
                    TypeOf::Type(name) => self.type_name(name),
                    TypeOf::Expression(operand) => self.type_of(operand),
                };
                ty.or_else(|error| self.deferred(error))?
            }
            [Node { node: TypeSpecifier::TypedefName(name), span }] => {
                match self.symbol(&name.node.name) {
                    Some(Symbol::Type(ty)) => ty.clone(),
                    _ => self.unsupported_type((*span).into()),
                }
            }
            _ => self.arithmetic_type(&types)?,
        };
        Ok(refusal.map_or(ty, Type::refused))
    }

    fn arithmetic_type(&self, words: &[&Node<TypeSpecifier>]) -> Result<Type> {
        use TypeSpecifier::{Char, Double, Int, Long, Short, Signed, Unsigned};
        let has = |wanted| words.iter().any(|word| word.node == wanted);
        if has(Long) && has(Double) {
            return Ok(Type::refused(Error::unsupported(words[0].span, "the type `long double`")));
        }
        let is_floating = |word: &Node<_>| matches!(word.node, TypeSpecifier::Float | Double);
        let mut counts = [0; 6];
        for word in words {
            match [Char, Short, Int, Long, Signed, Unsigned].iter().position(|it| *it == word.node)
            {
                Some(index) => counts[index] += 1,
                None if is_floating(word) => {}
                None => return Ok(self.unsupported_type(word.span.into())),
            }
        }
        let [sizes @ .., signed, unsigned] = counts;
        let no_type = || Error::at(words[0].span, "these specifiers make no type");
        let bits = match (sizes, signed + unsigned) {
            _ if words.iter().any(|word| is_floating(word)) => return Err(no_type()),
            ([1, 0, 0, 0], 0 | 1) => 8,
            ([0, 1, 0 | 1, 0], 0 | 1) => 16,
            ([0, 0, 0 | 1, 0], 0 | 1) => 32,
            ([0, 0, 0 | 1, 1], 0 | 1) => self.model().long().bits,
            ([0, 0, 0 | 1, 2], 0 | 1) => 64,
            _ => return Err(no_type()),
        };
        Ok(Type::Integer(Integer { bits, is_signed: unsigned == 0 }))
    }

    fn refused_tag(&self, span: Span) -> Option<Error> {
        let mut names = self.source.tag_attributes(span).into_iter();
        let name = names.find(|name| REFUSED_ATTRIBUTES.contains(name))?;
        Some(Error::unsupported(span, format!("the attribute `{name}`")))
    }

    fn unsupported_type(&self, span: Span) -> Type {
        Type::refused(Error::unsupported(span, format!("the type `{}`", self.source.quote(span))))
    }

    /// Outside functions, what is wrong with a type waits for a use of it.
    pub(super) fn deferred(&self, error: Error) -> Result<Type> {
        if self.body.name.is_empty() { Ok(Type::refused(error)) } else { Err(error) }
    }
}

//! Types and their layout. Qualifiers are dropped, and an enum is its integer type.
//!
//! An object is a row of cells, one for each number or pointer in it. Bytes are counted beside the
//! cells, for `sizeof` and for comparing pointers.

use super::{DataModel, Float, Integer};
use crate::source::{Error, Result, Span};
use std::cell::OnceCell;
use std::fmt;
use std::ops::{Add, Mul};
use std::rc::Rc;

const MOST_CELLS: u64 = 1 << 20;

#[derive(Clone)]
pub(crate) enum Type {
    Void,
    Integer(Integer),
    Float(Float),
    Pointer(Rc<Type>, DataModel),
    /// The length may be left open.
    Array(Rc<Type>, Option<u64>),
    /// A variable-length array, with the local that holds its length. In a prototype there is none.
    Variable(Rc<Type>, Option<usize>),
    Struct(Rc<Struct>),
    Function(Rc<Signature>),
    /// It may be declared, and is refused for this reason where it is used.
    Refused(Rc<Error>),
}

pub(crate) struct Struct {
    pub(crate) name: String,
    /// Empty while the struct is incomplete.
    pub(crate) body: OnceCell<Result<(Layout, Vec<Member>)>>,
}

pub(crate) struct Member {
    /// Empty for an anonymous struct.
    pub(crate) name: String,
    pub(crate) ty: Type,
    pub(crate) offset: Size,
}

pub(crate) struct Signature {
    pub(crate) result: Type,
    /// None without a prototype.
    pub(crate) parameters: Option<Vec<Type>>,
    pub(crate) is_variadic: bool,
}

/// A size or an offset.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Size {
    pub(crate) cells: u32,
    pub(crate) bytes: u32,
}

impl Add for Size {
    type Output = Size;
    fn add(self, other: Size) -> Size {
        Size { cells: self.cells + other.cells, bytes: self.bytes + other.bytes }
    }
}

impl Mul<u32> for Size {
    type Output = Size;
    fn mul(self, count: u32) -> Size {
        Size { cells: self.cells * count, bytes: self.bytes * count }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Layout {
    pub(crate) size: Size,
    pub(crate) alignment: u32,
}

impl Layout {
    pub(crate) fn limit(cells: u64, span: Span) -> Result<()> {
        match cells {
            0 => Err(Error::unsupported(span, "an empty array or struct")),
            1..=MOST_CELLS => Ok(()),
            _ => Err(Error::unsupported(span, format!("an object of over {MOST_CELLS} scalars"))),
        }
    }
}

impl Type {
    pub(crate) const INT: Type = Type::Integer(Integer::INT);

    pub(crate) fn refused(error: Error) -> Type {
        Type::Refused(Rc::new(error))
    }

    pub(crate) fn pointer(self, model: DataModel) -> Type {
        Type::Pointer(Rc::new(self), model)
    }

    pub(crate) fn integer(&self) -> Option<Integer> {
        if let Type::Integer(integer) = self { Some(*integer) } else { None }
    }

    pub(crate) fn float(&self) -> Option<Float> {
        if let Type::Float(float) = self { Some(*float) } else { None }
    }

    /// How a cell holds a number of this type. None unless the type is arithmetic.
    pub(crate) fn word(&self) -> Option<Integer> {
        self.integer().or(self.float().map(Float::word))
    }

    pub(crate) fn is_scalar(&self) -> bool {
        matches!(self, Type::Integer(_) | Type::Float(_) | Type::Pointer(..))
    }

    /// Fails if there can be no object of this type at `span`.
    pub(crate) fn layout(&self, span: Span) -> Result<Layout> {
        let scalar = |bytes| Ok(Layout { size: Size { cells: 1, bytes }, alignment: bytes });
        let incomplete = || Error::at(span, format!("the type `{self}` is incomplete"));
        match self {
            Type::Integer(integer) => scalar(integer.bits.div_ceil(8)),
            Type::Float(float) => scalar(float.word().bits / 8),
            Type::Pointer(_, model) => scalar(model.word_bytes()),
            Type::Array(element, Some(length)) => {
                let Layout { size, alignment } = element.layout(span)?;
                Layout::limit(length.saturating_mul(size.cells.into()), span)?;
                Ok(Layout { size: size * *length as u32, alignment })
            }
            Type::Struct(it) => match it.body.get().ok_or_else(incomplete)? {
                Ok((layout, _)) => Ok(*layout),
                Err(error) => Err(error.clone()),
            },
            Type::Void | Type::Array(_, None) => Err(incomplete()),
            Type::Variable(..) => {
                Err(Error::unsupported(span, "this use of a variable-length array"))
            }
            Type::Function(_) => Err(Error::unsupported(span, "a function pointer")),
            Type::Refused(error) => Err(Error::at(span, &error.message)),
        }
    }

    /// Of a type that is known to have a layout.
    pub(crate) fn size(&self) -> Size {
        self.layout(Span::default()).expect("a type with a layout").size
    }

    /// The elements of a variable-length array that have a fixed size. Any other type stays.
    pub(crate) fn fixed_part(&self) -> &Type {
        if let Type::Variable(element, _) = self { element.fixed_part() } else { self }
    }

    /// Empty unless this is a struct with a layout.
    pub(crate) fn members(&self) -> &[Member] {
        let Type::Struct(it) = self else { return &[] };
        if let Some(Ok((_, members))) = it.body.get() { members } else { &[] }
    }

    /// Whether objects of one type may be used as the other: they differ at most in signs.
    pub(crate) fn is_like(&self, other: &Type) -> bool {
        match (self, other) {
            (Type::Void, Type::Void) | (Type::Function(_), Type::Function(_)) => true,
            (Type::Integer(a), Type::Integer(b)) => a.bits == b.bits,
            (Type::Float(a), Type::Float(b)) => a == b,
            (Type::Pointer(a, _), Type::Pointer(b, _))
            | (Type::Variable(a, _), Type::Variable(b, _)) => a.is_like(b),
            (Type::Array(a, m), Type::Array(b, n)) => m == n && a.is_like(b),
            (Type::Struct(a), Type::Struct(b)) => Rc::ptr_eq(a, b),
            (Type::Refused(a), Type::Refused(b)) => a.message == b.message,
            _ => false,
        }
    }

    /// The ever smaller parts that hold a cell, from the whole object down to a scalar.
    pub(crate) fn parts_at(&self, cell: u64) -> impl Iterator<Item = Part<'_>> {
        let whole = Part { ty: self, cell, designator: Designator::Member("") };
        std::iter::successors(Some(whole), |&Part { ty, cell, .. }| {
            if let Type::Array(ty, _) = ty {
                let stride = u64::from(ty.size().cells);
                let designator = Designator::Index(cell / stride);
                return Some(Part { ty, cell: cell % stride, designator });
            }
            let members = ty.members();
            let start = |member: &Member| u64::from(member.offset.cells);
            let member = members[..members.partition_point(|it| start(it) <= cell)].last()?;
            let designator = Designator::Member(&member.name);
            Some(Part { ty: &member.ty, cell: cell - start(member), designator })
        })
    }

    pub(crate) fn scalar_at(&self, cell: u32) -> &Type {
        self.parts_at(cell.into()).last().map_or(self, |part| part.ty)
    }

    /// A column is the cells that differ only in indices, such as all `a[i].b[j]`. It goes by its first cell.
    pub(crate) fn columns(&self) -> Vec<u32> {
        if let Type::Array(element, _) = self {
            return element.columns();
        } else if self.is_scalar() {
            return vec![0];
        }
        let mut columns = Vec::new();
        for Member { ty, offset, .. } in self.members() {
            columns.extend(ty.columns().into_iter().map(|first| offset.cells + first));
        }
        columns
    }

    pub(crate) fn column_of(&self, cell: u32) -> u32 {
        let skipped = self.parts_at(cell.into()).map(|part| match part.designator {
            Designator::Index(index) => index as u32 * part.ty.size().cells,
            Designator::Member(_) => 0,
        });
        cell - skipped.sum::<u32>()
    }

    pub(crate) fn is_in_array(&self, cell: u32) -> bool {
        self.parts_at(cell.into()).any(|part| matches!(part.designator, Designator::Index(_)))
    }
}

pub(crate) struct Part<'a> {
    pub(crate) ty: &'a Type,
    /// Counted from the start of this part.
    pub(crate) cell: u64,
    /// The way here from the part before.
    pub(crate) designator: Designator<'a>,
}

pub(crate) enum Designator<'a> {
    Index(u64),
    Member(&'a str),
}

impl fmt::Display for Designator<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Designator::Index(index) => write!(f, "[{index}]"),
            Designator::Member("") => Ok(()),
            Designator::Member(name) => write!(f, ".{name}"),
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Type::Void => f.write_str("void"),
            Type::Integer(integer) => f.write_str(&integer.name()),
            Type::Float(float) => f.write_str(float.name()),
            Type::Pointer(target, _) => write!(f, "{target} *"),
            Type::Array(element, Some(length)) => write!(f, "{element}[{length}]"),
            Type::Array(element, None) => write!(f, "{element}[]"),
            Type::Variable(element, _) => write!(f, "{element}[*]"),
            Type::Struct(it) => f.write_str(&it.name),
            Type::Function(signature) => write!(f, "{} ()", signature.result),
            Type::Refused(_) => f.write_str("<unsupported>"),
        }
    }
}

//! Sorts, symbols and terms from their parts, with all checks and no text.
//!
//! The reader and the library both build here. So a term that the library makes is the one that the
//! checker reads from the library's script.

use super::apply::{Call, Callee};
use super::bitvector::{Indexed, ensure_width, extract};
use super::float::FloatCallee;
use super::names::{Meaning, Name, SortMeaning};
use super::sort::{SortDeclaration, ensure_small};
use super::{Context, Reader, Result, fail};
use crate::term::{Op, Signature, Sort, SortKind, Symbol, Term, Terms};

/// The most that the text between two checks may grow by in reading, and what each byte of the script adds
/// to that. The checker's budget covers as much.
const GROWTH_LIMIT: usize = 1 << 25;
const GROWTH_PER_BYTE: usize = 1 << 7;
/// A term or an argument counts once when it is gone through or copied, and this much if it is new.
pub(super) const NEW_GROWTH: usize = 8;

/// The offset in the errors of a builder that has no text.
const NOWHERE: usize = 0;

pub(crate) struct Builder<'a> {
    pub(super) context: &'a mut Context,
    pub(super) terms: &'a mut Terms,
    /// How much of the script has been read.
    length: usize,
}

/// What is applied, as SMT-LIB names it.
#[derive(Clone, Copy)]
pub(crate) enum Head {
    Builtin(&'static str),
    Indexed(&'static str, u32),
    Extract {
        high: u32,
        low: u32,
    },
    /// A conversion to the format with these widths.
    ToFloat(&'static str, (u32, u32)),
    ConstArray(Sort),
    Function(Symbol, Name),
    Constructor(Sort, Name),
    Selector(Name),
    /// For the constructor of this name.
    Tester(Name),
}

impl Reader<'_> {
    #[inline]
    pub(super) fn builder(&mut self) -> Builder<'_> {
        Builder { length: self.offset(), context: self.context, terms: self.terms }
    }
}

impl<'a> Builder<'a> {
    /// For one call of the library.
    pub(crate) fn new(context: &'a mut Context, terms: &'a mut Terms) -> Self {
        context.growth = 0;
        Builder { context, terms, length: 0 }
    }

    pub(crate) fn bit_vector_sort(&mut self, width: u32) -> Result<Sort> {
        let width = ensure_width(width.into(), NOWHERE)?;
        Ok(self.terms.sorts.intern(SortKind::BitVector(width)))
    }

    pub(crate) fn array_sort(&mut self, index: Sort, element: Sort) -> Result<Sort> {
        ensure_small(1 + self.size(index) + self.size(element), NOWHERE)?;
        Ok(self.terms.sorts.intern(SortKind::Array { index, element }))
    }

    /// The count of names in `sort`, written out.
    pub(super) fn size(&self, sort: Sort) -> usize {
        1 + match self.terms.sorts.kind(sort) {
            &SortKind::Array { index, element } => self.size(index) + self.size(element),
            SortKind::Declared(_, args) | SortKind::Datatype(_, args) => {
                args.iter().map(|&arg| self.size(arg)).sum()
            }
            _ => 0,
        }
    }

    pub(crate) fn name(&mut self, spelling: &str) -> Name {
        self.context.names.intern(spelling.as_bytes())
    }

    /// `name` is free. Returns the position of the declaration.
    pub(crate) fn declare_sort(&mut self, name: Name, arity: usize) -> u32 {
        let position = self.context.declared_sorts.len() as u32;
        self.context.declared_sorts.push(SortDeclaration { name, arity });
        self.context.bind_sort(name, SortMeaning::Declared(position));
        position
    }

    /// `name` is free.
    pub(crate) fn declare(&mut self, name: Name, signature: Signature) -> Symbol {
        let is_constant = signature.parameters.is_empty();
        let symbol = self.terms.declare(signature);
        let meaning = if is_constant {
            Meaning::Constant(self.terms.app(Op::Apply(symbol), &[]))
        } else {
            Meaning::Function(symbol)
        };
        self.context.bind(name, meaning);
        symbol
    }

    /// Overwrites `args`.
    pub(crate) fn apply(&mut self, head: Head, args: &mut [Term]) -> Result<Term> {
        let (name, callee) = match head {
            Head::Builtin(word) => {
                let name = self.name(word);
                let callee = self.context.resolve(name).callee();
                (
                    name,
                    callee
                        .or_else(|| FloatCallee::named(word.as_bytes()))
                        .expect("it names a builtin"),
                )
            }
            Head::Indexed(word @ ("fp.to_ubv" | "fp.to_sbv"), width) => {
                let result = self.converted_word_sort(width, NOWHERE)?;
                (self.name(word), FloatCallee::conversion(word, result))
            }
            Head::ToFloat(word, widths) => {
                let result = self.float_sort(widths, NOWHERE)?;
                (self.name(word), FloatCallee::conversion(word, result))
            }
            Head::Indexed(word, index) => {
                let op = Indexed::named(word.as_bytes()).expect("it names an indexed operator");
                (self.name(word), Callee::Indexed(op, index))
            }
            Head::Extract { high, low } => match (high.try_into(), low.try_into()) {
                (Ok(high), Ok(low)) => (self.name("extract"), extract(high, low)),
                _ => return fail(NOWHERE, format!("no word has bits {high} down to {low}")),
            },
            Head::ConstArray(sort) => (self.name("const"), self.const_array(sort, NOWHERE)?),
            Head::Function(symbol, name) => (name, Callee::Function(symbol)),
            Head::Constructor(_, name) => (name, Callee::Constructor(None)),
            Head::Selector(name) => (name, Callee::Selector),
            Head::Tester(name) => (name, Callee::Tester(name)),
        };
        let result = if let Head::Constructor(sort, _) = head { Some(sort) } else { None };
        self.build(&Call { callee, name, offset: NOWHERE, result }, args)
    }

    pub(super) fn const_array(&self, sort: Sort, offset: usize) -> Result<Callee> {
        match self.terms.sorts.array_parts(sort) {
            Some((index, element)) => Ok(Callee::ConstArray { index, element }),
            None => fail(offset, "`const` needs an array sort"),
        }
    }

    /// The next variable that the script binds.
    pub(crate) fn variable(&mut self, sort: Sort) -> Term {
        self.context.quantified += 1;
        self.terms.variable(self.context.quantified - 1, sort)
    }

    pub(crate) fn quantify(
        &mut self,
        exists: bool,
        variables: &[Term],
        body: Term,
    ) -> Result<Term> {
        self.quantify_with(exists, variables, body, &[], NOWHERE)
    }

    /// `body` is a formula.
    pub(super) fn quantify_with(
        &mut self,
        exists: bool,
        variables: &[Term],
        body: Term,
        patterns: &[Term],
        offset: usize,
    ) -> Result<Term> {
        let visits = self.terms.binder_visits();
        let forall = self.terms.forall(variables, body.negate_if(exists), patterns);
        self.grow(NEW_GROWTH * (self.terms.binder_visits() - visits), offset)?;
        Ok(forall.negate_if(exists))
    }

    /// Fails if the text has grown too much. Definitions can expand exponentially.
    pub(super) fn grow(&mut self, growth: usize, offset: usize) -> Result {
        self.context.growth += growth;
        if self.context.growth > GROWTH_LIMIT + GROWTH_PER_BYTE * self.length {
            return fail(offset, "the script expands too far for its length");
        }
        Ok(())
    }
}

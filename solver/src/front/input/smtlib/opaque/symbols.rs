//! Applications of the opaque symbols. Each is declared once for each list of sorts that it is used with.

use super::signatures::{self, Shape, Slot};
use crate::front::input::smtlib::apply::{Call, Callee};
use crate::front::input::smtlib::lexer::Token;
use crate::front::input::smtlib::{Builder, Name, Reader, Result, excerpt, fail};
use crate::term::{Op, Signature, Sort, SortKind, Term};

/// An opaque symbol that waits for its arguments.
#[derive(Clone, Copy)]
pub(in crate::front::input::smtlib) enum OpaqueCallee {
    Plain,
    /// Its name in a proof, which holds the indices.
    Indexed(Name),
}

impl OpaqueCallee {
    pub(in crate::front::input::smtlib) fn named(word: &[u8]) -> Option<Callee> {
        signatures::plain(word).map(|_| Callee::Opaque(OpaqueCallee::Plain))
    }
}

impl Reader<'_> {
    /// Reads the indices, if the last token names an indexed opaque symbol.
    pub(in crate::front::input::smtlib) fn opaque_indices(&mut self) -> Result<Option<Callee>> {
        let word = self.lexer.content();
        if signatures::indexed(word).is_none() {
            return Ok(None);
        }
        let mut spelling = word.to_vec();
        match word {
            b"re.^" | b"re.loop" => {
                for _ in 0..1 + usize::from(word == b"re.loop") {
                    spelling.extend(format!("_{}", self.expect_count::<u32>()?).bytes());
                }
            }
            _ => {
                if self.lexer.next() != Token::Bits {
                    return self.lexer.unexpected("a code point");
                }
                self.word_literal()?;
                spelling.extend([b"_", self.lexer.content()].concat());
            }
        }
        Ok(Some(Callee::Opaque(OpaqueCallee::Indexed(self.context.names.intern(&spelling)))))
    }

    /// The constant for the last token, which is a string. Its text is its name.
    pub(in crate::front::input::smtlib) fn string_literal(&mut self) -> Term {
        let name = self.name();
        let sort = self.builder().plain_opaque("String");
        self.builder().opaque_application(name, &[], sort)
    }
}

/// The sorts of one application: those of the arguments, and any that an `as` tells.
struct Use<'a> {
    call: &'a Call,
    sorts: &'a [Sort],
    given: Option<Sort>,
}

impl Builder<'_> {
    pub(in crate::front::input::smtlib) fn apply_opaque(
        &mut self,
        call: &Call,
        callee: OpaqueCallee,
        args: &[Term],
    ) -> Result<Term> {
        let word = self.context.spelling(call.name);
        let (found, name) = match callee {
            OpaqueCallee::Plain => (signatures::plain(word), call.name),
            OpaqueCallee::Indexed(name) => (signatures::indexed(word).map(|it| (it, false)), name),
        };
        let (shapes, repeats) = found.expect("the name was looked up before");
        let sorts = Vec::from_iter(args.iter().map(|&arg| self.terms.sort(arg)));
        for shape in shapes {
            if let Some(result) =
                self.fit(shape, repeats, &Use { call, sorts: &sorts, given: call.result })?
            {
                return Ok(self.opaque_application(name, args, result));
            }
        }
        let shown =
            Vec::from_iter(sorts.iter().take(8).map(|&sort| self.show_sort(sort))).join(" ");
        let name = self.context.show(call.name);
        fail(
            call.offset,
            format!("{name} cannot take arguments of the sorts ({})", excerpt(shown.as_bytes())),
        )
    }

    /// The sort of the result, if the arguments have the shape.
    fn fit(&mut self, shape: Shape, repeats: bool, usage: &Use) -> Result<Option<Sort>> {
        let (&result, slots) = shape.split_last().expect("a shape has a result");
        if usage.sorts.len() < slots.len() || usage.sorts.len() > slots.len() && !repeats {
            return Ok(None);
        }
        for (position, &sort) in usage.sorts.iter().enumerate() {
            let fits = match slots[position.min(slots.len() - 1)] {
                Slot::Any => true,
                slot => self.slot_sort(slot, usage)? == Some(sort),
            };
            if !fits {
                return Ok(None);
            }
        }
        self.slot_sort(result, usage)
    }

    fn slot_sort(&mut self, slot: Slot, &Use { call, sorts, given }: &Use) -> Result<Option<Sort>> {
        let is_general = self.context.spelling(call.name).starts_with(b"seq.");
        let sequence = sorts.first().copied().or(given).filter(|_| is_general);
        let element = sequence.and_then(|sort| self.element_sort(sort));
        Ok(match slot {
            Slot::Bool => Some(Sort::BOOL),
            Slot::Int => Some(Sort::INT),
            Slot::Regex => Some(self.plain_opaque("RegLan")),
            Slot::Sequence if element.is_some() => sequence,
            Slot::Text | Slot::Sequence => Some(self.plain_opaque("String")),
            Slot::Element => element,
            Slot::Unit => Some(self.sequence_sort(sorts[0], call.offset)?),
            Slot::Any => None,
        })
    }

    fn element_sort(&self, sequence: Sort) -> Option<Sort> {
        let SortKind::Declared(number, args) = self.terms.sorts.kind(sequence) else { return None };
        (self.context.opaque.sorts.get("Seq") == Some(number)).then(|| args[0])
    }

    fn opaque_application(&mut self, name: Name, args: &[Term], result: Sort) -> Term {
        let sorts = Vec::from_iter(args.iter().map(|&arg| self.terms.sort(arg)).chain([result]));
        let entry = self.context.opaque.symbols.entry((name, sorts));
        let symbol = *entry.or_insert_with_key(|(_, sorts)| {
            let signature = Signature { parameters: sorts[..args.len()].into(), result };
            self.terms.declare_opaque(self.context.names.spelling(name), signature)
        });
        self.terms.app(Op::Apply(symbol), args)
    }
}

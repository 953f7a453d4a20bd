//! Names with several meanings, of which the sorts of a use choose one.

use super::apply::Call;
use super::names::{Meaning, Name};
use super::{Builder, Result, fail};
use crate::term::{Sort, Term};

/// Each use tries them all.
const MEANINGS_LIMIT: usize = 1000;
/// What trying one counts for, beside its arguments.
const TRIAL_GROWTH: usize = 16;

impl Builder<'_> {
    /// Gives `name` a meaning, beside any that it was declared with.
    pub(super) fn add_meaning(&mut self, name: Name, meaning: Meaning, offset: usize) -> Result {
        self.ensure_addable(name, self.signature(meaning), offset)?;
        self.context.bind(name, meaning);
        Ok(())
    }

    /// Fails unless `name` may get a meaning with these parameters and this result.
    pub(super) fn ensure_addable(
        &self,
        name: Name,
        signature: Option<(&[Sort], Sort)>,
        offset: usize,
    ) -> Result {
        let earlier = match self.context.names[name].meaning {
            Meaning::None | Meaning::Theory(_) => return Ok(()),
            meaning => self.context.meanings(meaning),
        };
        let is_core = matches!(earlier[0], Meaning::Core(_))
            || matches!(self.context.spelling(name), b"true" | b"false");
        let is_repeated =
            signature.is_some() && earlier.iter().any(|&it| self.signature(it) == signature);
        let shown = self.context.show(name);
        if is_core || is_repeated || !self.context.may_share(name) {
            return fail(offset, format!("{shown} is already declared"));
        }
        if earlier.len() >= MEANINGS_LIMIT {
            return fail(offset, format!("{shown} may have at most {MEANINGS_LIMIT} meanings"));
        }
        Ok(())
    }

    /// Constructors and selectors have none.
    fn signature(&self, meaning: Meaning) -> Option<(&[Sort], Sort)> {
        match meaning {
            Meaning::Function(symbol) => {
                let signature = &self.terms.signatures()[symbol.0 as usize];
                Some((&signature.parameters, signature.result))
            }
            Meaning::Macro(index) => {
                let definition = &self.context.macros[index as usize];
                Some((&definition.parameters, self.terms.sort(definition.body)))
            }
            _ => meaning.term().map(|term| (&[][..], self.terms.sort(term))),
        }
    }

    /// The one term that a meaning makes of the arguments as they are; if there is none, with conversions.
    pub(super) fn choose(&mut self, call: &Call, overloaded: u32, args: &[Term]) -> Result<Term> {
        let (mut exact, mut converted) = (Vec::new(), Vec::new());
        for meaning in self.context.meanings(Meaning::Overloaded(overloaded)) {
            let mut own = args.to_vec();
            let term = match meaning.callee() {
                Some(callee) => self.build(&Call { callee, ..*call }, &mut own).ok(),
                None => meaning.term().filter(|_| args.is_empty()),
            };
            self.grow(TRIAL_GROWTH + args.len(), call.offset)?;
            let term =
                term.filter(|&it| call.result.is_none_or(|sort| sort == self.terms.sort(it)));
            if own == args { &mut exact } else { &mut converted }.extend(term);
        }
        let (fitting, name) =
            (if exact.is_empty() { converted } else { exact }, self.context.show(call.name));
        match fitting[..] {
            [] => fail(call.offset, format!("no declaration of {name} fits these sorts")),
            [term, ref others @ ..] if others.iter().all(|&other| other == term) => Ok(term),
            _ => fail(call.offset, format!("the sort of {name} is ambiguous; give it with `as`")),
        }
    }
}

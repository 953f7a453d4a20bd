//! Conversions between integers and words, in all their spellings.

use super::apply::Call;
use super::{Builder, Result};
use crate::term::{Op, Sort, Term};

#[derive(Clone, Copy)]
pub(super) enum Conversion {
    Unsigned,
    Signed,
    ToWord(u32),
}

impl Conversion {
    /// For a name that has no other meaning.
    pub(super) fn named(name: &[u8]) -> Option<Conversion> {
        match name {
            b"ubv_to_int" | b"bv2nat" | b"bv2int" => Some(Conversion::Unsigned),
            b"sbv_to_int" => Some(Conversion::Signed),
            _ => None,
        }
    }
}

impl Builder<'_> {
    pub(super) fn apply_conversion(
        &mut self,
        call: &Call,
        conversion: Conversion,
        args: &mut [Term],
    ) -> Result<Term> {
        self.check_count(call, args, (1, 1))?;
        match conversion {
            Conversion::ToWord(_) => self.check_argument(call, args, 0, Sort::INT)?,
            _ => self.check_words(call, args, (1, 1))?,
        }
        Ok(match conversion {
            Conversion::ToWord(width) => self.terms.app(Op::ToWord(width), args),
            Conversion::Unsigned => self.terms.natural(args[0]),
            Conversion::Signed => {
                self.grow(self.terms.width(args[0]) as usize / 8, call.offset)?;
                self.terms.signed_value(args[0])
            }
        })
    }
}

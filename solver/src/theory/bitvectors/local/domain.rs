//! Constant bits: those that a word has in every model.

use super::word::Word;
use crate::base::random::Random;

/// The words that have all bits of `least`, and only bits of `most`.
#[derive(Clone)]
pub(super) struct Domain {
    pub(super) least: Word,
    pub(super) most: Word,
}

impl Domain {
    /// The words whose bits from `length` on are clear.
    pub(super) fn up_to(width: u32, length: u32) -> Domain {
        Domain { least: Word::new(width, 0), most: Word::mask(width, length) }
    }

    pub(super) fn only(value: Word) -> Domain {
        Domain { least: value.clone(), most: value }
    }

    #[inline]
    pub(super) fn is_fixed(&self) -> bool {
        self.least == self.most
    }

    /// The value with the constant bits put right.
    #[inline]
    pub(super) fn fit(&self, value: &Word) -> Word {
        &(value & &self.most) | &self.least
    }

    #[inline]
    pub(super) fn admits(&self, value: &Word) -> bool {
        self.fit(value) == *value
    }

    /// Applies an operation that only moves bits about.
    pub(super) fn map(&self, operation: impl Fn(&Word) -> Word) -> Domain {
        Domain { least: operation(&self.least), most: operation(&self.most) }
    }

    pub(super) fn invert(&self) -> Domain {
        Domain { least: !&self.most, most: !&self.least }
    }

    pub(super) fn flip_sign(&self) -> Domain {
        let Domain { least, most } = self.map(Word::flip_sign);
        Domain { least: &least & &most, most: &least | &most }
    }

    /// Takes on the constant bits of `other`. Nothing, if they contradict its own.
    pub(super) fn narrow(&mut self, other: &Domain) -> Option<()> {
        (self.least, self.most) = (&self.least | &other.least, &self.most & &other.most);
        (&self.least & &self.most == self.least).then_some(())
    }

    /// A random member from `low` to `high`. It is most often near one of them, where the solutions of arithmetic
    /// tend to be.
    pub(super) fn pick(&self, low: &Word, high: &Word, random: &mut Random) -> Option<Word> {
        let (low, high) = (low.max(&self.least), high.min(&self.most));
        if low > high {
            return None;
        }
        let (width, span) = (low.width(), high - low);
        let length = match random.below(4) {
            0 => 0,
            1 => span.length(),
            _ => random.below(span.length() as usize + 1) as u32,
        };
        let offset = Word::random(width, random).shift_right(width - length);
        let offset = if offset > span { offset.shift_right(1) } else { offset };
        let start = if random.below(2) == 0 { low + &offset } else { high - &offset };
        let first_from = |start: &Word| self.first_from(start).filter(|member| member <= high);
        first_from(&start).or_else(|| first_from(low))
    }

    pub(super) fn any(&self, random: &mut Random) -> Option<Word> {
        self.pick(&self.least, &self.most, random)
    }

    /// A formula's, given whether it must be true and whether it may be.
    pub(super) fn of_truth(must: bool, may: bool) -> Domain {
        Domain { least: must.into(), most: may.into() }
    }

    /// The least member that is not below `start`.
    fn first_from(&self, start: &Word) -> Option<Word> {
        let width = start.width();
        let Some(highest_wrong) = (&self.fit(start) ^ start).length().checked_sub(1) else {
            return Some(start.clone());
        };
        // It agrees with `start` down to a bit that only it has.
        let raisable = (&self.most & &!start).shift_right(highest_wrong);
        let raised = highest_wrong + raisable.trailing_zeros();
        (!raisable.is_zero()).then(|| {
            &start.blend(&self.least, &Word::mask(width, raised))
                | &Word::power_of_two(width, raised)
        })
    }
}

//! The integer types of LP64. `long` and `long long` behave alike, and so do `char` and `signed char`.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Integer {
    /// 1 for `_Bool`.
    pub(crate) bits: u32,
    pub(crate) is_signed: bool,
}

impl Integer {
    pub(crate) const BOOL: Integer = Integer::unsigned(1);
    pub(crate) const CHAR: Integer = Integer::signed(8);
    pub(crate) const INT: Integer = Integer::signed(32);
    pub(crate) const LONG: Integer = Integer::signed(64);
    pub(crate) const SIZE: Integer = Integer::unsigned(64);

    pub(crate) const fn signed(bits: u32) -> Integer {
        Integer { bits, is_signed: true }
    }

    pub(crate) const fn unsigned(bits: u32) -> Integer {
        Integer { bits, is_signed: false }
    }

    /// The value of this type that has the low bits of `value`.
    pub(crate) fn wrap(self, value: i128) -> i128 {
        let unused = i128::BITS - self.bits;
        let high = value << unused;
        if self.is_signed { high >> unused } else { (high as u128 >> unused) as i128 }
    }

    pub(crate) fn holds(self, value: i128) -> bool {
        self.wrap(value) == value
    }

    pub(crate) fn promoted(self) -> Integer {
        if self.bits < Integer::INT.bits { Integer::INT } else { self }
    }

    /// The usual arithmetic conversions: the wider type wins, and then the unsigned one.
    pub(crate) fn common(self, other: Integer) -> Integer {
        std::cmp::max_by_key(self.promoted(), other.promoted(), |it| (it.bits, !it.is_signed))
    }

    pub(crate) fn name(self) -> String {
        let base = match self.bits {
            1 => return "_Bool".to_owned(),
            8 => "char",
            16 => "short",
            32 => "int",
            _ => "long",
        };
        format!("{}{base}", if self.is_signed { "" } else { "unsigned " })
    }
}

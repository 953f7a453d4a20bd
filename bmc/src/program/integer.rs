//! The integer types. Those of one width and sign behave alike, as `char` and `signed char` do.

/// The widths that C leaves to the platform.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
#[value(rename_all = "UPPER")]
pub(crate) enum DataModel {
    /// `long` and pointers have 64 bits, as on x86-64
    Lp64,
    /// `long` and pointers have 32 bits, as on i386
    Ilp32,
}

impl DataModel {
    /// Also `ptrdiff_t`.
    pub(crate) fn long(self) -> Integer {
        Integer::signed(if self == DataModel::Lp64 { 64 } else { 32 })
    }

    /// `size_t`
    pub(crate) fn size(self) -> Integer {
        Integer::unsigned(self.long().bits)
    }

    /// The size of a pointer, and the greatest alignment.
    pub(crate) fn word_bytes(self) -> u32 {
        self.long().bits / 8
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Integer {
    /// 1 for `_Bool`.
    pub(crate) bits: u32,
    pub(crate) is_signed: bool,
}

impl Integer {
    /// No type of C, but that of a truth value in a formula.
    pub(crate) const TRUTH: Integer = Integer::unsigned(0);
    pub(crate) const BOOL: Integer = Integer::unsigned(1);
    pub(crate) const CHAR: Integer = Integer::signed(8);
    pub(crate) const INT: Integer = Integer::signed(32);
    pub(crate) const LONG_LONG: Integer = Integer::signed(64);
    /// A count of elements, in either data model.
    pub(crate) const COUNT: Integer = Integer::unsigned(64);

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

    pub(crate) fn least(self) -> i128 {
        if self.is_signed { -1 << (self.bits - 1) } else { 0 }
    }

    pub(crate) fn greatest(self) -> i128 {
        self.least() + (1 << self.bits) - 1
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

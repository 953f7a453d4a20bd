//! What a script of each logic may hold.

use std::fmt;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sort {
    Bool,
    Int,
    Real,
    Word(usize),
    Float(usize, usize),
    Mode,
    Declared(&'static str),
    Array(&'static Sort, &'static Sort),
    Datatype(&'static str, &'static [Sort]),
}

use Sort::{Array, Bool, Datatype, Declared, Float, Int, Mode, Real, Word};

impl Sort {
    /// What the names of its constants start with.
    pub(super) fn letter(self) -> char {
        match self {
            Bool => 'p',
            Int | Real => 'x',
            Word(_) => 'w',
            Float(..) => 'y',
            Mode => 'm',
            Declared(_) => 'u',
            Array(..) => 'a',
            Datatype(..) => 't',
        }
    }
}

impl fmt::Display for Sort {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Bool => f.write_str("Bool"),
            Int => f.write_str("Int"),
            Real => f.write_str("Real"),
            Word(width) => write!(f, "(_ BitVec {width})"),
            Float(exponent, precision) => write!(f, "(_ FloatingPoint {exponent} {precision})"),
            Mode => f.write_str("RoundingMode"),
            Declared(name) | Datatype(name, []) => f.write_str(name),
            Datatype(name, arguments) => {
                write!(f, "({name}")?;
                arguments.iter().try_for_each(|argument| write!(f, " {argument}"))?;
                f.write_str(")")
            }
            Array(index, element) => write!(f, "(Array {index} {element})"),
        }
    }
}

pub struct Logic {
    pub name: &'static str,
    /// The sorts of every script besides Bool, and those that only some have.
    pub(super) sorts: &'static [Sort],
    pub(super) rare_sorts: &'static [Sort],
    /// Each script has one or two of these, with all that they are made of.
    pub(super) datatypes: &'static [Sort],
    pub(super) has_functions: bool,
    /// Whether arithmetic is only bounds on constants and their differences.
    pub(super) has_only_differences: bool,
    pub(super) has_quantifiers: bool,
    /// Whether words are only chosen, stored and compared for equality.
    pub(super) has_only_payloads: bool,
    /// The least number of constants of each sort in a hard script. It also caps the clauses.
    pub(super) hard_constants: usize,
}

impl Logic {
    const fn new(name: &'static str, sorts: &'static [Sort], rare_sorts: &'static [Sort]) -> Self {
        Logic {
            name,
            sorts,
            rare_sorts,
            datatypes: &[],
            has_functions: false,
            has_only_differences: false,
            has_quantifiers: false,
            has_only_payloads: false,
            hard_constants: 3,
        }
    }

    const fn with_datatypes(self, datatypes: &'static [Sort]) -> Self {
        Logic { datatypes, ..self }
    }

    const fn with_functions(self) -> Self {
        Logic { has_functions: true, ..self }
    }

    const fn with_only_differences(self) -> Self {
        Logic { has_only_differences: true, hard_constants: 12, ..self }
    }

    const fn with_quantifiers(self) -> Self {
        Logic { has_quantifiers: true, ..self }
    }

    const fn with_only_payloads(self) -> Self {
        Logic { has_only_payloads: true, ..self }
    }

    const fn with_hard_constants(self, hard_constants: usize) -> Self {
        Logic { hard_constants, ..self }
    }

    /// Whether every check must be answered `sat` or `unsat`.
    pub fn is_decided(&self) -> bool {
        !(self.has_quantifiers && self.has_functions)
    }

    pub fn named(name: &str) -> Option<&'static Logic> {
        LOGICS.iter().find(|logic| logic.name == name)
    }
}

const U: Sort = Declared("U");
const V: Sort = Declared("V");
const MAP: Sort = Array(&U, &V);
const BITS: Sort = Array(&Word(1), &Word(1));
const TINY: Sort = Float(2, 3);
const MEMORY: Sort = Array(&Int, &Int);

pub(super) const DRAWN: Sort = Datatype("Drawn", &[]);
pub(super) const ROSE: Sort = Datatype("Rose", &[]);
const UNIT: Sort = Datatype("Unit", &[]);
const COLOUR: Sort = Datatype("Colour", &[]);
const NAT: Sort = Datatype("Nat", &[]);
const FLAG: Sort = Datatype("Maybe", &[Bool]);
const NUMBERS: Sort = Datatype("Lst", &[Int]);

/// With no leaf of an infinite sort.
const PURE: &[Sort] = &[
    DRAWN,
    DRAWN,
    COLOUR,
    NAT,
    ROSE,
    FLAG,
    Datatype("Lst", &[Bool]),
    Datatype("Tree", &[UNIT]),
    Datatype("Pair", &[COLOUR, FLAG]),
    Datatype("Either", &[NAT, COLOUR]),
];
const OVER_ELEMENTS: &[Sort] = &[
    DRAWN,
    COLOUR,
    NAT,
    Datatype("Lst", &[U]),
    Datatype("Pair", &[U, Bool]),
    Datatype("Tree", &[Datatype("Maybe", &[U])]),
];
const OVER_NUMBERS: &[Sort] = &[
    DRAWN,
    DRAWN,
    NUMBERS,
    Datatype("Lst", &[NUMBERS]),
    Datatype("Tree", &[Int]),
    Datatype("Pair", &[Int, Real]),
    Datatype("Either", &[Int, COLOUR]),
];
const OVER_WORDS: &[Sort] = &[
    DRAWN,
    Datatype("Lst", &[Word(2)]),
    Datatype("Maybe", &[Word(1)]),
    Datatype("Pair", &[Word(1), Word(2)]),
    Datatype("Either", &[Word(32), Word(2)]),
    Datatype("Maybe", &[BITS]),
    Array(&Datatype("Maybe", &[Word(1)]), &Word(1)),
];
const WITH_ARRAYS: &[Sort] = &[
    DRAWN,
    Array(&DRAWN, &DRAWN),
    Array(&Int, &NUMBERS),
    Array(&NAT, &Bool),
    Array(&COLOUR, &FLAG),
    Array(&UNIT, &COLOUR),
    Array(&Int, &UNIT),
    Array(&Datatype("Maybe", &[U]), &Bool),
    Array(&Datatype("Lst", &[U]), &U),
    Array(&Datatype("Pair", &[U, COLOUR]), &FLAG),
    Array(&Datatype("Maybe", &[Array(&Bool, &Bool)]), &Int),
    Datatype("Pair", &[MEMORY, Int]),
    Datatype("Lst", &[Array(&COLOUR, &Bool)]),
    Datatype("Maybe", &[Array(&U, &NAT)]),
];

pub static LOGICS: [Logic; 27] = [
    Logic::new("QF_UF", &[U], &[V]).with_functions().with_hard_constants(8),
    Logic::new("QF_IDL", &[Int], &[]).with_only_differences(),
    Logic::new("QF_RDL", &[Real], &[]).with_only_differences(),
    Logic::new("QF_LRA", &[Real], &[]),
    Logic::new("QF_UFLRA", &[Real], &[U]).with_functions(),
    Logic::new("QF_LIA", &[Int], &[]),
    Logic::new("QF_LIRA", &[Int, Real], &[]),
    Logic::new("QF_UFLIA", &[Int], &[U]).with_functions(),
    Logic::new("QF_AX", &[U, V, MAP], &[Array(&U, &MAP), Array(&U, &Bool), Array(&Bool, &Bool)]),
    Logic::new(
        "QF_AUFLIA",
        &[Int, MEMORY],
        &[Array(&Int, &MEMORY), Array(&Bool, &Int), Array(&MEMORY, &Int)],
    )
    .with_functions(),
    Logic::new("QF_BV", &[Word(1), Word(4)], &[Word(2), Word(5), Word(8), Word(65)]),
    Logic::new("QF_UFBV", &[Word(2), Word(32)], &[Word(1), U]).with_functions(),
    Logic::new(
        "QF_ABV",
        &[Word(2), Word(32), Array(&Word(32), &Word(32))],
        &[Array(&Word(2), &Word(2)), Array(&Word(2), &Word(32)), Array(&Word(32), &Word(2))],
    ),
    Logic::new(
        "ALL",
        &[Word(1), Word(3), Int, BITS],
        &[Array(&Word(3), &Int), Array(&BITS, &Word(3))],
    )
    .with_functions(),
    Logic::new("QF_AUFBV", &[Word(8), Array(&Word(2), &Word(8)), Word(2)], &[U])
        .with_functions()
        .with_only_payloads()
        .with_hard_constants(2),
    Logic::new("QF_DT", &[], &[]).with_datatypes(PURE),
    Logic::new("QF_UFDT", &[U], &[]).with_datatypes(OVER_ELEMENTS).with_functions(),
    Logic::new("QF_UFDTLIRA", &[Int], &[]).with_datatypes(OVER_NUMBERS).with_functions(),
    Logic::new("QF_AUFBVDT", &[Word(2)], &[]).with_datatypes(OVER_WORDS).with_functions(),
    Logic::new("QF_AUFDTLIA", &[], &[MEMORY, Array(&Bool, &Bool), Array(&U, &Bool)])
        .with_datatypes(WITH_ARRAYS)
        .with_functions(),
    Logic::new("QF_BVFP", &[TINY, Mode, Word(5)], &[Float(3, 2), Float(3, 4), Word(2)])
        .with_hard_constants(2),
    Logic::new("QF_AUFBVFPDT", &[TINY, Mode, Word(2)], &[Array(&TINY, &TINY), Array(&Mode, &Bool)])
        .with_datatypes(&[
            DRAWN,
            Datatype("Maybe", &[Mode]),
            Datatype("Lst", &[TINY]),
            Array(&Mode, &TINY),
        ])
        .with_functions()
        .with_hard_constants(2),
    Logic::new("UFFP", &[TINY, Mode], &[]).with_functions().with_quantifiers(),
    Logic::new("LRA", &[Real], &[]).with_quantifiers(),
    Logic::new("LIA", &[Int], &[]).with_quantifiers(),
    Logic::new("AUFLIA", &[Int, U], &[MEMORY]).with_functions().with_quantifiers(),
    Logic::new("UFDTLIA", &[Int], &[U])
        .with_datatypes(&[DRAWN, COLOUR, NAT, NUMBERS, FLAG])
        .with_functions()
        .with_quantifiers(),
];

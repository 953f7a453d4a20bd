//! The words that stand for the problem's declarations. No two mean the same, and none is the notation's own.

use beleg_proof_format::{BitVector, Op};
use beleg_solver::Declarations;
use rustc_hash::{FxHashMap, FxHashSet};

/// The operators that are one word, apart from those of bit-vectors and circuits.
pub(crate) const OPERATORS: [(&str, Op); 21] = [
    ("and", Op::And),
    ("=", Op::Equal),
    ("distinct", Op::Distinct),
    ("ite", Op::Ite),
    ("<=", Op::LessEqual),
    ("+", Op::Add),
    ("-", Op::Subtract),
    ("*", Op::Multiply),
    ("/", Op::Divide),
    ("div", Op::Div),
    ("mod", Op::Mod),
    ("abs", Op::Abs),
    ("to_real", Op::ToReal),
    ("to_int", Op::ToInt),
    ("is_int", Op::IsInt),
    ("select", Op::Select),
    ("store", Op::Store),
    ("diff", Op::Diff),
    ("forall", Op::Forall),
    ("lambda", Op::Lambda),
    ("ubv_to_int", Op::ToNatural),
];

/// The other words that the notation uses itself.
const RESERVED: &str = "true false not as _ Bool Int Real Array bits all parity majority mux";

/// A constructor, or with `field` one of its selectors, by position.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Member {
    pub(crate) datatype: u32,
    pub(crate) constructor: u32,
    pub(crate) field: Option<u32>,
}

pub(crate) struct Names {
    pub(crate) functions: Vec<String>,
    pub(crate) sorts: Vec<String>,
    pub(crate) datatypes: Vec<String>,
    pub(crate) members: FxHashMap<Member, String>,
}

impl Names {
    pub(crate) fn new(declarations: &Declarations) -> Self {
        let Declarations { functions, sorts, datatypes, .. } = declarations;
        let (mut members, mut member_names) = (Vec::new(), Vec::new());
        for (datatype, declared) in (0..).zip(datatypes) {
            for (constructor, declared) in (0..).zip(&declared.members) {
                members.push(Member { datatype, constructor, field: None });
                member_names.push(declared.name.clone());
                for (field, declared) in (0..).zip(&declared.members) {
                    members.push(Member { datatype, constructor, field: Some(field) });
                    member_names.push(declared.name.clone());
                }
            }
        }
        let datatypes = Vec::from_iter(datatypes.iter().map(|it| it.name.clone()));
        Names {
            functions: distinguish(functions, &[], "#", &['@']),
            sorts: distinguish(sorts, &[], "#", &['@']),
            datatypes: distinguish(&datatypes, sorts, "#d", &[]),
            members: members
                .into_iter()
                .zip(distinguish(&member_names, functions, "#d", &LEAVES))
                .collect(),
        }
    }
}

/// What the word after `as` starts with in an element, a variable and a placeholder.
pub(crate) const LEAVES: [char; 4] = ['@', '?', '$', '!'];

/// A name gets `mark` and its position if it could mean something else, and gives way to them if it would
/// break the line. No SMT-LIB symbol has a `#` outside bars.
fn distinguish(names: &[String], rivals: &[String], mark: &str, initials: &[char]) -> Vec<String> {
    let operators = OPERATORS.map(|op| op.0).into_iter().chain(BitVector::NAMED.map(|op| op.0));
    let rivals = rivals.iter().map(|name| name.trim_matches('|'));
    let mut seen = FxHashSet::from_iter(RESERVED.split(' ').chain(operators).chain(rivals));
    let bare = names.iter().map(|name| name.trim_matches('|'));
    let contested = FxHashSet::from_iter(bare.filter(|&name| !seen.insert(name)));
    let distinguished = names.iter().enumerate().map(|(position, name)| {
        let is_contested = contested.contains(name.trim_matches('|'));
        if name.contains(char::is_control) {
            format!("{mark}{position}")
        } else if is_contested || name.contains('#') || name.starts_with(initials) {
            format!("{name}{mark}{position}")
        } else {
            name.clone()
        }
    });
    distinguished.collect()
}

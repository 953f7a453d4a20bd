//! Reads sorts and terms, and writes the record for each when it first occurs.

use super::words::{Words, unexpected, variant};
use crate::names::{LEAVES, Member, Names, OPERATORS};
use crate::{Result, opaque};
use beleg_proof_format::{BitVector, Integer, Op, Packed, Record, Sort, TermRef, Writer};
use beleg_solver::Declarations;
use num_bigint::BigInt;
use rustc_hash::FxHashMap;
use std::io::Write;

/// Sorts are read by recursion. No problem has a deeper one.
const SORT_DEPTH: usize = 256;

pub(super) struct Terms<'a> {
    pub(super) writer: Writer<&'a mut dyn Write>,
    is_dimacs: bool,
    operators: FxHashMap<String, Op>,
    declared_sorts: FxHashMap<String, u32>,
    datatypes: FxHashMap<String, u32>,
    members: FxHashMap<String, Member>,
    /// What `sort` and `term` lines have named.
    pub(super) sort_names: FxHashMap<String, u32>,
    pub(super) term_names: FxHashMap<String, TermRef>,
    sorts: FxHashMap<Sort, u32>,
    terms: FxHashMap<(Op, Vec<TermRef>), TermRef>,
}

impl<'a> Terms<'a> {
    pub(super) fn new(writer: Writer<&'a mut dyn Write>, declarations: &Declarations) -> Self {
        let words = BitVector::NAMED.into_iter().chain([("bits", BitVector::Bits)]);
        let builtins =
            OPERATORS.into_iter().chain(words.map(|(name, op)| (name, Op::BitVector(op))));
        let names = Names::new(declarations);
        let declared = names.functions.into_iter().zip((0..).map(Op::Apply));
        Terms {
            writer,
            is_dimacs: declarations.is_dimacs,
            operators: builtins.map(|(name, op)| (name.to_owned(), op)).chain(declared).collect(),
            declared_sorts: names.sorts.into_iter().zip(0..).collect(),
            datatypes: names.datatypes.into_iter().zip(0..).collect(),
            members: names.members.into_iter().map(|(member, name)| (name, member)).collect(),
            sort_names: FxHashMap::default(),
            term_names: [("true".to_owned(), 0), ("false".to_owned(), 1)].into_iter().collect(),
            sorts: FxHashMap::default(),
            terms: FxHashMap::default(),
        }
    }

    pub(super) fn sort(&mut self, words: &mut Words) -> Result<u32> {
        self.sort_within(words, SORT_DEPTH)
    }

    fn sort_within(&mut self, words: &mut Words, depth: usize) -> Result<u32> {
        let depth = depth.checked_sub(1).ok_or("this sort is nested too deeply")?;
        let (is_applied, head) = (words.take("("), words.next());
        let sort = if is_applied && head == "_" {
            match words.next() {
                "BitVec" => Sort::BitVector(words.number()?),
                "FloatingPoint" => Sort::Float(words.number()?, words.number()?),
                "RoundingMode" => Sort::RoundingMode,
                word => return unexpected("`BitVec`, `FloatingPoint` or `RoundingMode`", word),
            }
        } else {
            let parts =
                if is_applied { words.list(|it| self.sort_within(it, depth))? } else { Vec::new() };
            match (head, &parts[..], self.sort_names.get(head)) {
                (_, _, Some(&sort)) if !is_applied => return Ok(sort),
                ("Bool", [], _) => Sort::Bool,
                ("Int", [], _) => Sort::Int,
                ("Real", [], _) => Sort::Real,
                ("Array", &[index, element], _) => Sort::Array(index, element),
                _ => self.declared_sort(head, parts)?,
            }
        };
        if is_applied {
            words.expect(")")?;
        }
        self.intern(sort)
    }

    fn declared_sort(&self, name: &str, arguments: Vec<u32>) -> Result<Sort> {
        let datatype = || name.rsplit_once("#d")?.1.parse().ok();
        if let Some(name) = opaque::name(name) {
            Ok(Sort::Opaque(name, arguments))
        } else if let Some(position) =
            self.declared_sorts.get(name).copied().or_else(|| position(name))
        {
            Ok(Sort::Declared(position, arguments))
        } else if let Some(position) = self.datatypes.get(name).copied().or_else(datatype) {
            Ok(Sort::Datatype(position, arguments))
        } else {
            unexpected("a sort", name)
        }
    }

    fn intern(&mut self, sort: Sort) -> Result<u32> {
        if !self.sorts.contains_key(&sort) {
            self.writer.write(&Record::Sort(sort.clone()))?;
        }
        let next = self.sorts.len() as u32;
        Ok(*self.sorts.entry(sort).or_insert(next))
    }

    pub(super) fn list(&mut self, words: &mut Words) -> Result<Vec<TermRef>> {
        words.list(|words| self.term(words))
    }

    pub(super) fn term(&mut self, words: &mut Words) -> Result<TermRef> {
        if self.is_dimacs {
            let constant = self.term_names.get(words.peek()).inspect(|_| _ = words.next());
            let variable = |number: i32| number.unsigned_abs() << 1 | u32::from(number < 0);
            return constant.map_or_else(|| words.number().map(variable), |&term| Ok(term));
        }
        // The applications that are open, with `None` for `not`, and the arguments that they have so far.
        let mut open: Vec<(Option<Op>, Vec<TermRef>)> = Vec::new();
        loop {
            let term = match words.next() {
                "(" if matches!(words.peek(), "_" | "as") => {
                    let op = self.qualified(words)?;
                    self.apply(op, Vec::new())?
                }
                "(" => {
                    open.push((
                        if words.take("not") { None } else { Some(self.op(words)?) },
                        Vec::new(),
                    ));
                    continue;
                }
                ")" => match open.pop() {
                    Some((Some(op), arguments)) => self.apply(op, arguments)?,
                    Some((None, arguments)) if arguments.len() == 1 => arguments[0] ^ 1,
                    Some(_) => return Err("`not` takes one argument".into()),
                    None => return unexpected("a term", ")"),
                },
                word => match self.term_names.get(word) {
                    Some(&term) => term,
                    None => {
                        let op = self.named(word)?;
                        self.apply(op, Vec::new())?
                    }
                },
            };
            match open.last_mut() {
                Some((_, arguments)) => arguments.push(term),
                None => return Ok(term),
            }
        }
    }

    pub(super) fn op(&mut self, words: &mut Words) -> Result<Op> {
        if words.take("(") { self.qualified(words) } else { self.named(words.next()) }
    }

    fn named(&mut self, word: &str) -> Result<Op> {
        if self.members.contains_key(word) {
            return self.member(word, &mut Words(""));
        }
        let digits =
            |text: &str| text.parse::<BigInt>().ok().filter(|_| !text.starts_with(['-', '+']));
        let numeral = || match word.split_once('.') {
            None => digits(word).map(|value| Op::Int(integer(value))),
            Some((whole, fraction)) => {
                let fraction = fraction.trim_end_matches('0');
                let scale = BigInt::from(10).pow(fraction.len().try_into().ok()?);
                Some(Op::Real(integer(digits(&format!("{whole}{fraction}"))?), integer(scale)))
            }
        };
        let op = self.operators.get(word).cloned().or_else(|| position(word).map(Op::Apply));
        op.or_else(numeral)
            .or_else(|| variant(word).map(Op::Gate))
            .map_or_else(|| unexpected("a term", word), Ok)
    }

    /// What follows the `(` of `(as @0 U)` or of an indexed operator.
    fn qualified(&mut self, words: &mut Words) -> Result<Op> {
        let op = match (words.next(), words.next()) {
            ("_", "const") => Op::ConstArray(self.sort(words)?),
            ("_", "extract") => Op::BitVector(BitVector::Extract(words.number()?, words.number()?)),
            ("_", "int_to_bv") => Op::ToWord(words.number()?),
            ("_", "witness") => Op::Witness(words.number()?),
            ("_", "bit") => Op::BitVector(BitVector::Bit(words.number()?)),
            ("_", word) if word.starts_with("bv") => {
                Op::Word(words.number()?, integer(Words(&word[2..]).number()?))
            }
            ("_", "encoded") => {
                let bits = integer(words.number()?);
                Op::Encoded(self.sort(words)?, bits)
            }
            ("_", kind @ ("float" | "unspecified")) => {
                let word = words.next();
                let name =
                    opaque::name(word).map_or_else(|| unexpected("a name after `#:`", word), Ok)?;
                let sorts = words.list(|words| self.sort(words))?;
                if kind == "float" { Op::Float(name, sorts) } else { Op::Unspecified(name, sorts) }
            }
            ("_", "field") => self.member(words.next(), words)?,
            ("_", "is") => match self.member(words.next(), words)? {
                Op::Constructor(sort, position) => Op::Tester(sort, position),
                _ => return Err("a tester needs a constructor".into()),
            },
            ("as", word) if opaque::name(word).is_some() => {
                Op::Opaque(opaque::name(word).unwrap_or_default(), self.sort(words)?)
            }
            ("as", word) if self.members.contains_key(word) || !word.starts_with(LEAVES) => {
                self.member(word, words)?
            }
            ("as", word) => {
                let leaf = match &word[..1] {
                    "@" => Op::Element,
                    "?" => Op::Variable,
                    "$" => Op::Parameter,
                    _ => Op::Placeholder,
                };
                leaf(self.sort(words)?, Words(&word[1..]).number()?)
            }
            (_, word) => return unexpected("an indexed operator or an element", word),
        };
        words.expect(")").map(|()| op)
    }

    /// The constructor or selector `name`, of the sort that comes next if one does. `#1` and `#1.0` give positions.
    fn member(&mut self, name: &str, words: &mut Words) -> Result<Op> {
        let member = self.members.get(name).copied();
        let sort = match member {
            Some(Member { datatype, .. }) if !words.has_item() => {
                self.intern(Sort::Datatype(datatype, Vec::new()))?
            }
            _ => self.sort(words)?,
        };
        match member.map(|it| (it.constructor, it.field)).or_else(|| positions(name)) {
            Some((constructor, None)) => Ok(Op::Constructor(sort, constructor)),
            Some((constructor, Some(field))) => Ok(Op::Selector(sort, constructor, field)),
            None => unexpected("a constructor or a selector", name),
        }
    }

    fn apply(&mut self, op: Op, arguments: Vec<TermRef>) -> Result<TermRef> {
        let key = (op, arguments);
        if let Some(&term) = self.terms.get(&key) {
            return Ok(term);
        }
        self.writer.write(&Record::Term(key.0.clone(), Packed::new(&key.1, &mut Vec::new())))?;
        let term = TermRef::try_from(2 * (self.terms.len() + 1))?;
        self.terms.insert(key, term);
        Ok(term)
    }
}

/// `#4` and `x#4` mean the declaration at position 4.
fn position(word: &str) -> Option<u32> {
    word.rsplit_once('#')?.1.parse().ok()
}

fn positions(word: &str) -> Option<(u32, Option<u32>)> {
    let digits = word.strip_prefix('#')?;
    match digits.split_once('.') {
        None => Some((digits.parse().ok()?, None)),
        Some((constructor, field)) => Some((constructor.parse().ok()?, Some(field.parse().ok()?))),
    }
}

pub(super) fn integer(value: BigInt) -> Integer {
    i64::try_from(&value).map_or_else(|_| Integer::Big(value.to_signed_bytes_le()), Integer::Small)
}

//! The text for each sort and term of a proof.
//!
//! Invariant: the text that stands for a sort or term is short, because a long one is given a name.
//! So the output grows linearly with the proof, however much its terms share.

use crate::files::Source;
use crate::names::{Member, Names, OPERATORS};
use crate::{Result, opaque};
use beleg_proof_format::{Integer, Op, Sort, TermRef};
use num_bigint::BigInt;
use rustc_hash::FxHashMap;

/// A text longer than this is named.
const INLINE_LIMIT: usize = 72;

pub(crate) struct Notation {
    is_dimacs: bool,
    /// In a DIMACS proof: the variable that the next term record defines.
    next_gate: Option<u64>,
    names: Names,
    sorts: Vec<String>,
    /// For each sort that is a datatype: the position of its declaration, and whether it has arguments.
    datatypes: FxHashMap<u32, (u32, bool)>,
    terms: Vec<String>,
}

impl Notation {
    pub(crate) fn read(source: &mut Source) -> Result<Self> {
        let declarations = source.declarations();
        Ok(Notation {
            is_dimacs: declarations.is_dimacs,
            next_gate: source.first_gate()?.map(u64::from),
            names: Names::new(&declarations),
            sorts: Vec::new(),
            datatypes: FxHashMap::default(),
            terms: vec!["true".to_owned()],
        })
    }

    /// Takes in a sort record. Returns the line that names the sort, if it needs one.
    pub(crate) fn define_sort(&mut self, sort: &Sort) -> Result<Option<String>> {
        let (head, arguments) = match sort {
            Sort::Bool => ("Bool".to_owned(), Vec::new()),
            Sort::Int => ("Int".to_owned(), Vec::new()),
            Sort::Real => ("Real".to_owned(), Vec::new()),
            Sort::BitVector(width) => (format!("(_ BitVec {width})"), Vec::new()),
            Sort::Declared(n, arguments) => (declared(&self.names.sorts, *n), arguments.clone()),
            Sort::Array(index, element) => ("Array".to_owned(), vec![*index, *element]),
            Sort::Datatype(n, arguments) => {
                self.datatypes.insert(self.sorts.len() as u32, (*n, !arguments.is_empty()));
                let name = self.names.datatypes.get(*n as usize);
                (name.cloned().unwrap_or_else(|| format!("#d{n}")), arguments.clone())
            }
            Sort::Opaque(name, arguments) => (opaque::spell(name), arguments.clone()),
            Sort::Float(exponent, precision) => {
                (format!("(_ FloatingPoint {exponent} {precision})"), Vec::new())
            }
            Sort::RoundingMode => ("(_ RoundingMode)".to_owned(), Vec::new()),
            _ => return Err("this kind of sort cannot be printed".into()),
        };
        let arguments = arguments.into_iter().map(|argument| self.sort(argument));
        let text = application(head, &arguments.collect::<Result<Vec<_>>>()?.join(" "));
        Ok(abbreviate(&mut self.sorts, "sort", text))
    }

    /// Takes in a term record. Returns the line that names the term, if it needs one.
    pub(crate) fn define_term(
        &mut self,
        op: &Op,
        arguments: impl Iterator<Item = TermRef>,
    ) -> Result<Option<String>> {
        let text = match (self.terms(arguments)?, op) {
            (arguments, Op::And) if arguments.is_empty() => "(and)".to_owned(),
            (arguments, _) => application(self.op(op)?, &arguments),
        };
        if let Some(gate) = &mut self.next_gate {
            *gate += 1;
            return Ok(Some(format!("term {} {text}", *gate - 1)));
        }
        Ok(abbreviate(&mut self.terms, "term", text))
    }

    pub(crate) fn sort(&self, number: u32) -> Result<&str> {
        Ok(self
            .sorts
            .get(number as usize)
            .ok_or_else(|| format!("sort {number} is not defined"))?)
    }

    pub(crate) fn term(&self, reference: TermRef) -> Result<String> {
        let (number, negated) = (reference / 2, reference % 2 == 1);
        Ok(match self.terms.get(number as usize) {
            _ if reference == 1 => "false".to_owned(),
            Some(text) if negated => format!("(not {text})"),
            Some(text) => text.clone(),
            None if self.is_dimacs => format!("{}{number}", if negated { "-" } else { "" }),
            None => return Err(format!("term {number} is not defined").into()),
        })
    }

    pub(crate) fn terms(&self, references: impl Iterator<Item = TermRef>) -> Result<String> {
        Ok(references.map(|each| self.term(each)).collect::<Result<Vec<_>>>()?.join(" "))
    }

    fn on_floats(&self, kind: &str, name: &[u8], sorts: &[u32]) -> Result<String> {
        let sorts = sorts.iter().map(|&sort| self.sort(sort)).collect::<Result<Vec<_>>>()?;
        Ok(format!("(_ {kind} {} {})", opaque::spell(name), sorts.join(" ")))
    }

    pub(crate) fn op(&self, op: &Op) -> Result<String> {
        Ok(match op {
            Op::Apply(n) => declared(&self.names.functions, *n),
            Op::Element(sort, n) => format!("(as @{n} {})", self.sort(*sort)?),
            Op::ConstArray(index) => format!("(_ const {})", self.sort(*index)?),
            Op::Variable(sort, n) => format!("(as ?{n} {})", self.sort(*sort)?),
            Op::Placeholder(sort, n) => format!("(as !{n} {})", self.sort(*sort)?),
            Op::Parameter(sort, n) => format!("(as ${n} {})", self.sort(*sort)?),
            Op::ToWord(width) => format!("(_ int_to_bv {width})"),
            Op::Opaque(name, sort) => format!("(as {} {})", opaque::spell(name), self.sort(*sort)?),
            Op::Encoded(sort, bits) => {
                format!("(_ encoded {} {})", decimal(bits), self.sort(*sort)?)
            }
            Op::Float(name, sorts) => self.on_floats("float", name, sorts)?,
            Op::Unspecified(name, sorts) => self.on_floats("unspecified", name, sorts)?,
            Op::Witness(position) => format!("(_ witness {position})"),
            Op::Int(value) => numeral(value, ""),
            Op::Real(value, Integer::Small(1)) => numeral(value, ".0"),
            Op::Real(a, b) => format!("(/ {} {})", numeral(a, ".0"), numeral(b, ".0")),
            Op::Word(width, value) => format!("(_ bv{} {width})", decimal(value)),
            Op::BitVector(op) => op.to_string(),
            Op::Gate(gate) => format!("{gate:?}").to_lowercase(),
            &Op::Constructor(sort, position) => match self.member(sort, position, None)? {
                (name, None) => name,
                (name, Some(sort)) => format!("(as {name} {sort})"),
            },
            &Op::Tester(sort, position) => match self.member(sort, position, None)? {
                (name, None) => format!("(_ is {name})"),
                (name, Some(sort)) => format!("(_ is {name} {sort})"),
            },
            &Op::Selector(sort, position, field) => {
                match self.member(sort, position, Some(field))? {
                    (name, None) => name,
                    (name, Some(sort)) => format!("(_ field {name} {sort})"),
                }
            }
            _ => {
                let entry = OPERATORS.into_iter().find(|entry| entry.1 == *op);
                entry.ok_or("this operator cannot be printed")?.0.to_owned()
            }
        })
    }

    /// The name of a constructor or selector, and its datatype unless the name tells that.
    fn member(
        &self,
        sort: u32,
        constructor: u32,
        field: Option<u32>,
    ) -> Result<(String, Option<&str>)> {
        let text = self.sort(sort)?;
        if let Some(&(datatype, has_arguments)) = self.datatypes.get(&sort)
            && let Some(name) = self.names.members.get(&Member { datatype, constructor, field })
        {
            return Ok((name.clone(), has_arguments.then_some(text)));
        }
        let field = field.map_or(String::new(), |field| format!(".{field}"));
        Ok((format!("#{constructor}{field}"), Some(text)))
    }
}

pub(crate) fn decimal(integer: &Integer) -> String {
    match integer {
        Integer::Small(value) => value.to_string(),
        Integer::Big(bytes) => BigInt::from_signed_bytes_le(bytes).to_string(),
    }
}

fn numeral(integer: &Integer, suffix: &str) -> String {
    let text = decimal(integer) + suffix;
    text.strip_prefix('-').map(|magnitude| format!("(- {magnitude})")).unwrap_or(text)
}

fn application(head: String, arguments: &str) -> String {
    if arguments.is_empty() { head } else { format!("({head} {arguments})") }
}

/// Appends `text` to `texts`, or else a name for it, whose definition is returned.
fn abbreviate(texts: &mut Vec<String>, kind: &str, text: String) -> Option<String> {
    if text.len() <= INLINE_LIMIT {
        texts.push(text);
        return None;
    }
    let name = format!("#{}{}", &kind[..1], texts.len());
    let line = format!("{kind} {name} {text}");
    texts.push(name);
    Some(line)
}

fn declared(names: &[String], position: u32) -> String {
    names.get(position as usize).cloned().unwrap_or_else(|| format!("#{position}"))
}

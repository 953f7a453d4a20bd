//! Sorts, functions and terms. Each is spelt out and given to the reader, which checks its sorts.

use super::{Op, Solver, usage};
use crate::input::smtlib::Reader;
use crate::run::Error;
use crate::term;
use num_bigint::{BigInt, Sign};

/// The owner of the sorts that every solver has.
const ANYONE: u32 = 0;

/// A sort. Two sorts of one solver are the same just if they are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sort {
    owner: u32,
    inner: term::Sort,
}

impl Sort {
    pub const BOOL: Sort = Sort { owner: ANYONE, inner: term::Sort::BOOL };
    pub const INT: Sort = Sort { owner: ANYONE, inner: term::Sort::INT };
    pub const REAL: Sort = Sort { owner: ANYONE, inner: term::Sort::REAL };
}

/// An uninterpreted function, for [`Op::Call`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Function {
    owner: u32,
    number: u32,
}

/// A term. Building the same term again gives an equal handle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Term {
    owner: u32,
    pub(super) number: u32,
}

/// Where the script defines a term, and the terms that it is made of.
#[derive(Default)]
pub(super) struct Spelling {
    pub(super) text: std::ops::Range<usize>,
    pub(super) parts: Box<[Term]>,
}

impl Solver {
    /// The sort of words of 1 to 65,536 bits.
    pub fn bit_vec_sort(&mut self, width: u32) -> Result<Sort, Error> {
        self.read_sort(&format!("(_ BitVec {width})"))
    }

    /// The sort of arrays from `index` to `element`.
    pub fn array_sort(&mut self, index: Sort, element: Sort) -> Result<Sort, Error> {
        self.read_sort(&format!(
            "(Array {} {})",
            self.spell_sort(index)?,
            self.spell_sort(element)?
        ))
    }

    /// A new uninterpreted sort. Here and below, a name is only a label in the proof, and may repeat.
    pub fn declare_sort(&mut self, name: &str) -> Result<Sort, Error> {
        let symbol = symbol(name, self.sorts_declared);
        self.declare(&format!("(declare-sort {symbol} 0)\n"))?;
        self.sorts_declared += 1;
        self.read_sort(&symbol)
    }

    /// A new uninterpreted function.
    ///
    /// ```
    /// # use beleg_solver::{Answer, Op, Options, Solver, Sort};
    /// # let mut solver = Solver::new(Options::default())?;
    /// let person = solver.declare_sort("Person")?;
    /// let age = solver.declare_fun("age", &[person], Sort::INT)?;
    /// let (a, b) = (solver.declare_const("a", person)?, solver.declare_const("b", person)?);
    /// let ages = [solver.apply(Op::Call(age), &[a])?, solver.apply(Op::Call(age), &[b])?];
    /// let claims = [solver.apply(Op::Equal, &[a, b])?, solver.apply(Op::Less, &ages)?];
    /// assert_eq!(solver.check_assuming(&claims)?, Answer::Unsat);
    /// # Ok::<(), beleg_solver::Error>(())
    /// ```
    pub fn declare_fun(
        &mut self,
        name: &str,
        parameters: &[Sort],
        result: Sort,
    ) -> Result<Function, Error> {
        let parameters = parameters.iter().map(|&sort| self.spell_sort(sort));
        let parameters = parameters.collect::<Result<Vec<_>, _>>()?.join(" ");
        let (number, result) = (self.functions.len(), self.spell_sort(result)?);
        let symbol = symbol(name, number);
        self.declare(&format!("(declare-fun {symbol} ({parameters}) {result})\n"))?;
        self.functions.push(symbol);
        Ok(Function { owner: self.owner, number: number as u32 })
    }

    /// A new unknown.
    pub fn declare_const(&mut self, name: &str, sort: Sort) -> Result<Term, Error> {
        let function = self.declare_fun(name, &[], sort)?;
        let symbol = self.spell_function(function)?.to_owned();
        let inner = self.read_term(&symbol)?;
        let term = self.number(inner, Spelling::default());
        self.constants.insert(term.number, symbol);
        Ok(term)
    }

    /// `true` or `false`.
    pub fn bool(&mut self, value: bool) -> Result<Term, Error> {
        self.define(&value.to_string(), &[])
    }

    /// A numeral of the sort Int. Where a Real is expected, any Int term may stand.
    pub fn int(&mut self, value: impl Into<BigInt>) -> Result<Term, Error> {
        self.define(&numeral(&value.into(), ""), &[])
    }

    /// A fraction, of the sort Real.
    pub fn real(
        &mut self,
        numerator: impl Into<BigInt>,
        denominator: impl Into<BigInt>,
    ) -> Result<Term, Error> {
        let (above, below) = (numerator.into(), denominator.into());
        if below.sign() == Sign::NoSign {
            return Err(usage("the denominator is zero"));
        }
        self.define(&format!("(/ {} {})", numeral(&above, ".0"), numeral(&below, ".0")), &[])
    }

    /// The word for `value` modulo two to the power of `width`. So -1 has all bits set.
    pub fn bit_vec(&mut self, width: u32, value: impl Into<BigInt>) -> Result<Term, Error> {
        self.bit_vec_sort(width)?;
        let residue = value.into() & ((BigInt::from(1) << width) - 1);
        self.define(&format!("(_ bv{residue} {width})"), &[])
    }

    /// An operator applied to arguments, with the meaning and the counts of arguments of SMT-LIB.
    pub fn apply(&mut self, op: Op, arguments: &[Term]) -> Result<Term, Error> {
        let head = op.spell(self)?;
        match (op, self.spell(arguments)?) {
            (Op::Call(_), names) if names.is_empty() => self.define(&head, &[]),
            (_, names) => self.define(&format!("({head}{names})"), arguments),
        }
    }

    /// The sort of a term.
    pub fn sort_of(&self, term: Term) -> Result<Sort, Error> {
        Ok(self.handle(self.session.solver.terms.sort(self.inner(term)?)))
    }

    pub(super) fn inner(&self, term: Term) -> Result<term::Term, Error> {
        self.ensure_own(term.owner).map(|()| self.terms[term.number as usize])
    }

    /// The names of the terms in the script, each after a space.
    pub(super) fn spell(&self, terms: &[Term]) -> Result<String, Error> {
        let name = |&Term { owner, number }| {
            self.ensure_own(owner)?;
            Ok(self
                .constants
                .get(&number)
                .map_or_else(|| format!(" t{number}"), |it| format!(" {it}")))
        };
        terms.iter().map(name).collect()
    }

    pub(super) fn spell_function(&self, function: Function) -> Result<&str, Error> {
        self.ensure_own(function.owner).map(|()| &*self.functions[function.number as usize])
    }

    pub(super) fn spell_sort(&self, sort: Sort) -> Result<String, Error> {
        self.ensure_own(sort.owner)?;
        let mut text = Vec::new();
        self.context.write_sort(&mut text, &self.session.solver.terms.sorts, sort.inner);
        Ok(String::from_utf8_lossy(&text).into_owned())
    }

    fn ensure_own(&self, owner: u32) -> Result<(), Error> {
        let is_own = owner == self.owner || owner == ANYONE;
        if is_own {
            Ok(())
        } else {
            Err(usage("a sort, function or term belongs to another solver"))
        }
    }

    /// The term for `text`, which the script names unless it has a name already.
    pub(super) fn define(&mut self, text: &str, parts: &[Term]) -> Result<Term, Error> {
        let (inner, mut spelling) = (self.read_term(text)?, Spelling::default());
        if !self.numbers.contains_key(&inner) {
            let sort = self.spell_sort(self.handle(self.session.solver.terms.sort(inner)))?;
            self.declare(&format!("(define-fun t{} () {sort} {text})\n", self.terms.len()))?;
            let end = self.session.input.text().len() - ")\n".len();
            spelling = Spelling { text: end - text.len()..end, parts: parts.into() };
        }
        Ok(self.number(inner, spelling))
    }

    fn number(&mut self, inner: term::Term, spelling: Spelling) -> Term {
        let number = *self.numbers.entry(inner).or_insert_with(|| {
            self.terms.push(inner);
            self.spellings.push(spelling);
            self.terms.len() as u32 - 1
        });
        Term { owner: self.owner, number }
    }

    fn handle(&self, inner: term::Sort) -> Sort {
        let common =
            [Sort::BOOL, Sort::INT, Sort::REAL].into_iter().find(|sort| sort.inner == inner);
        common.unwrap_or(Sort { owner: self.owner, inner })
    }

    fn declare(&mut self, command: &str) -> Result<(), Error> {
        self.reader(command).command().map_err(|error| usage(error.message))?;
        self.session.input.append(command);
        Ok(())
    }

    fn read_term(&mut self, text: &str) -> Result<term::Term, Error> {
        self.reader(text).lone_term().map_err(|error| usage(error.message))
    }

    fn read_sort(&mut self, text: &str) -> Result<Sort, Error> {
        let inner = self.reader(text).lone_sort().map_err(|error| usage(error.message))?;
        Ok(self.handle(inner))
    }

    fn reader<'a>(&'a mut self, text: &'a str) -> Reader<'a> {
        Reader::new(text.as_bytes(), 0, &mut self.context, &mut self.session.solver.terms)
    }
}

/// The number keeps a symbol apart from other declarations, from builtins and from the names of terms.
fn symbol(name: &str, number: usize) -> String {
    let name = name.replace(|c: char| c == '|' || c == '\\' || c.is_control(), "?");
    format!("|{name}.{number}|")
}

fn numeral(value: &BigInt, point: &str) -> String {
    let digits = format!("{}{point}", value.magnitude());
    if value.sign() == Sign::Minus { format!("(- {digits})") } else { digits }
}

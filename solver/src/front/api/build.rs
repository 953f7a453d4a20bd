//! Sorts, functions and terms. The reader's builder makes each and checks its sorts, and the script
//! gets a line for each that is new.

use super::handle::{Node, Recipe};
use super::spell::{spell_numeral, unique_name};
use super::{Function, Op, Solver, Sort, Term, refusal, usage};
use crate::base::number::{Int, Rational};
use crate::front::input::smtlib::{Builder, Head, Name};
use crate::front::session::Error;
use crate::term::{self, Signature, SortKind};
use num_bigint::{BigInt, Sign};

impl Solver {
    /// The sort of words of 1 to 65,536 bits.
    pub fn bit_vec_sort(&mut self, width: u32) -> Result<Sort, Error> {
        let sort = self.builder().bit_vector_sort(width).map_err(refusal)?;
        Ok(self.sort_handle(sort))
    }

    /// The sort of arrays from `index` to `element`.
    pub fn array_sort(&mut self, index: Sort, element: Sort) -> Result<Sort, Error> {
        let (index, element) = (self.inner_sort(index)?, self.inner_sort(element)?);
        let sort = self.builder().array_sort(index, element).map_err(refusal)?;
        Ok(self.sort_handle(sort))
    }

    /// A new uninterpreted sort. Here and below, a name is only a label in the proof, and may repeat.
    pub fn declare_sort(&mut self, name: &str) -> Result<Sort, Error> {
        let name = unique_name(name, self.sorts_declared);
        let name = self.builder().name(&name);
        let position = self.builder().declare_sort(name, 0);
        self.context.commit();
        self.sorts_declared += 1;
        self.session.input.append(&format!("(declare-sort {} 0)\n", self.spell_name(name)));
        let sort =
            self.session.solver.terms.sorts.intern(SortKind::Declared(position, Box::default()));
        Ok(self.sort_handle(sort))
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
        let symbol = self.declare(name, parameters, result)?;
        Ok(self.function_handle(term::Op::Apply(symbol)))
    }

    /// A new unknown.
    pub fn declare_const(&mut self, name: &str, sort: Sort) -> Result<Term, Error> {
        let symbol = self.declare(name, &[], sort)?;
        let term = self.session.solver.terms.app(term::Op::Apply(symbol), &[]);
        Ok(self.add(Node { term, recipe: Recipe::Constant(symbol.0) }))
    }

    /// `true` or `false`.
    pub fn bool(&mut self, value: bool) -> Result<Term, Error> {
        Ok(self.literal(value.into(), value.to_string()))
    }

    /// A numeral of the sort Int. Where a Real is expected, any Int term may stand.
    pub fn int(&mut self, value: impl Into<BigInt>) -> Result<Term, Error> {
        let value = value.into();
        let text = spell_numeral(&value, "")?;
        let term = self.session.solver.terms.numeral(Int::from(value).into(), term::Sort::INT);
        Ok(self.literal(term, text))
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
        let text = format!("(/ {} {})", spell_numeral(&above, ".0")?, spell_numeral(&below, ".0")?);
        let [above, below] = [above, below].map(|part| Rational::from(Int::from(part)));
        let term = self.session.solver.terms.numeral(&above / &below, term::Sort::REAL);
        Ok(self.literal(term, text))
    }

    /// The word for `value` modulo two to the power of `width`. So -1 has all bits set.
    pub fn bit_vec(&mut self, width: u32, value: impl Into<BigInt>) -> Result<Term, Error> {
        self.bit_vec_sort(width)?;
        let residue = Int::from(value.into()).wrap(width);
        let term = self.session.solver.terms.word(&residue, width);
        Ok(self.literal(term, format!("(_ bv{residue} {width})")))
    }

    /// An operator applied to arguments, with the meaning and the counts of arguments of SMT-LIB.
    pub fn apply(&mut self, op: Op, arguments: &[Term]) -> Result<Term, Error> {
        self.apply_head(op.head(self)?, arguments)
    }

    pub(super) fn apply_head(&mut self, head: Head, arguments: &[Term]) -> Result<Term, Error> {
        let parts = self.numbers_of(arguments)?;
        let mut args = Vec::from_iter(parts.iter().map(|&part| self.node(part).term));
        let term = self.builder().apply(head, &mut args).map_err(refusal)?;
        Ok(self.known(term).unwrap_or_else(|| {
            let text = self.spell_application(head, &parts);
            self.define(Node { term, recipe: Recipe::Application(head, parts.into()) }, &text)
        }))
    }

    pub(super) fn known(&self, term: term::Term) -> Option<Term> {
        self.numbers.get(&term).map(|&number| self.term_handle(number))
    }

    /// Lets the script name a new term, which it writes as `text`.
    pub(super) fn define(&mut self, node: Node, text: &str) -> Term {
        let (number, sort) = (self.nodes.len(), self.session.solver.terms.sort(node.term));
        let sort = self.spell_sort(sort);
        self.session.input.append(&format!("(define-fun t{number} () {sort} {text})\n"));
        self.add(node)
    }

    pub(super) fn builder(&mut self) -> Builder<'_> {
        Builder::new(&mut self.context, &mut self.session.solver.terms)
    }

    /// For the next function, constructor or selector.
    pub(super) fn new_function_name(&mut self, label: &str) -> Name {
        let name = unique_name(label, self.functions.len() + self.members.count());
        self.builder().name(&name)
    }

    pub(super) fn literal(&mut self, term: term::Term, text: String) -> Term {
        let node = Node { term, recipe: Recipe::Literal };
        self.known(term).unwrap_or_else(|| self.define(node, &text))
    }

    fn add(&mut self, node: Node) -> Term {
        let number = self.nodes.len() as u32;
        self.numbers.insert(node.term, number);
        self.nodes.push(node);
        self.term_handle(number)
    }

    fn declare(
        &mut self,
        name: &str,
        parameters: &[Sort],
        result: Sort,
    ) -> Result<term::Symbol, Error> {
        let parameters = parameters.iter().map(|&sort| self.inner_sort(sort));
        let parameters: Box<[_]> = parameters.collect::<Result<_, _>>()?;
        let (result, name) = (self.inner_sort(result)?, self.new_function_name(name));
        let list = Vec::from_iter(parameters.iter().map(|&sort| self.spell_sort(sort))).join(" ");
        let (spelling, sort) = (self.spell_name(name), self.spell_sort(result));
        self.session.input.append(&format!("(declare-fun {spelling} ({list}) {sort})\n"));
        let symbol = self.builder().declare(name, Signature { parameters, result });
        self.context.commit();
        self.functions.push(name);
        Ok(symbol)
    }
}

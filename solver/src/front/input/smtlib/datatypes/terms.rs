//! Constructors, selectors and testers in terms, and `match`.

use crate::front::input::smtlib::apply::{Call, Callee};
use crate::front::input::smtlib::builtin::Builtin;
use crate::front::input::smtlib::lexer::Token;
use crate::front::input::smtlib::names::Name;
use crate::front::input::smtlib::sort::Part;
use crate::front::input::smtlib::{Builder, Reader, Result, excerpt, fail};
use crate::term::{Constructor, Op, Sort, SortKind, Term};
use rustc_hash::FxHashSet;

/// A `match` whose subject has been read. Its cases so far are the operands from `first` on: a test, which is
/// `true` for a catch-all, and then a body.
#[derive(Clone, Copy)]
pub(in crate::front::input::smtlib) struct Match {
    subject: Term,
    first: usize,
    /// How many variables there are outside it.
    outer: usize,
    offset: usize,
}

impl Builder<'_> {
    /// `datatype` is the position of the one that has the constructor. It is needed unless the call gives a sort.
    pub(in crate::front::input::smtlib) fn construct(
        &mut self,
        call: &Call,
        datatype: Option<u32>,
        args: &mut [Term],
    ) -> Result<Term> {
        let sort = match (call.result, datatype) {
            (Some(sort), _) => sort,
            (None, Some(position)) => self.infer_sort(call, position, args)?,
            (None, None) => return self.needs_sort(call),
        };
        let constructor = self.constructor_named(sort, call.name, call.offset)?;
        let fields = self.terms.sorts.fields(constructor);
        self.check_count(call, args, (fields.len(), fields.len()))?;
        for (position, field) in fields.enumerate() {
            self.check_argument(call, args, position, self.terms.sorts.field_sort(field))?;
        }
        Ok(self.terms.app(Op::Constructor(constructor), args))
    }

    pub(in crate::front::input::smtlib) fn select_field(
        &mut self,
        call: &Call,
        args: &[Term],
    ) -> Result<Term> {
        self.check_count(call, args, (1, 1))?;
        match self.context.field_named(&self.terms.sorts, self.terms.sort(args[0]), call.name) {
            Some(field) => Ok(self.terms.app(Op::Selector(field), args)),
            _ => self
                .wrong_argument(call, args, 0, "a datatype with that selector")
                .map(|()| Term::TRUE),
        }
    }

    pub(in crate::front::input::smtlib) fn test(
        &mut self,
        call: &Call,
        constructor: Name,
        args: &[Term],
    ) -> Result<Term> {
        self.check_count(call, args, (1, 1))?;
        let constructor =
            self.constructor_named(self.terms.sort(args[0]), constructor, call.offset)?;
        Ok(self.terms.app(Op::Tester(constructor), args))
    }

    fn constructor_named(&self, sort: Sort, name: Name, offset: usize) -> Result<Constructor> {
        match self.context.constructor_named(&self.terms.sorts, sort, name) {
            Some(constructor) => Ok(constructor),
            _ => fail(
                offset,
                format!(
                    "the sort {} has no constructor {}",
                    self.show_sort(sort),
                    self.context.show(name)
                ),
            ),
        }
    }

    fn needs_sort<T>(&self, call: &Call) -> Result<T> {
        let name = self.context.show(call.name);
        fail(call.offset, format!("the sort of {name} is ambiguous; give it with `as`"))
    }

    /// An Int that meets a bare parameter goes last, since it may yet become a Real.
    fn infer_sort(&mut self, call: &Call, position: u32, args: &[Term]) -> Result<Sort> {
        let datatype = &self.context.datatypes[position as usize];
        let fields = &datatype.constructors[datatype.positions[&call.name]].fields;
        self.check_count(call, args, (fields.len(), fields.len()))?;
        let mut arguments = vec![None; datatype.arity];
        for is_last in [false, true] {
            for ((_, parts), &arg) in fields.iter().zip(args) {
                let sort = self.terms.sort(arg);
                if is_last == (sort == Sort::INT && matches!(parts[..], [Part::Parameter(_)])) {
                    self.match_sort(parts, sort, &mut arguments);
                }
            }
        }
        match arguments.into_iter().collect::<Option<Vec<Sort>>>() {
            Some(arguments) => self.datatype_sort(position, &arguments, call.offset),
            None => self.needs_sort(call),
        }
    }

    /// Gives each parameter that has no sort yet the leftmost that stands in its place. Where the shapes differ,
    /// the check of the argument fails later.
    fn match_sort(&self, parts: &[Part], sort: Sort, arguments: &mut [Option<Sort>]) {
        let (mut wanted, mut found) = (vec![sort], Vec::new());
        for &part in parts.iter().rev() {
            let Some(sort) = wanted.pop() else { break };
            match (part, self.terms.sorts.kind(sort)) {
                (Part::Parameter(position), _) => found.push((position, sort)),
                (Part::Array, &SortKind::Array { index, element }) => {
                    wanted.extend([index, element])
                }
                (Part::Declared(a), SortKind::Declared(b, own))
                | (Part::Datatype(a), SortKind::Datatype(b, own))
                    if a == *b =>
                {
                    wanted.extend(own)
                }
                _ => wanted.extend(std::iter::repeat_n(sort, self.context.arity(part))),
            }
        }
        found
            .into_iter()
            .rev()
            .for_each(|(position, sort)| _ = arguments[position].get_or_insert(sort));
    }
}

impl Reader<'_> {
    /// The tester that the last token spells as `is-C`.
    pub(in crate::front::input::smtlib) fn older_tester(&mut self) -> Option<Callee> {
        Some(Callee::Tester(self.context.names.intern(self.lexer.content().strip_prefix(b"is-")?)))
    }

    /// Reads on from the subject of a `match` to the body of the first case.
    pub(in crate::front::input::smtlib) fn open_match(
        &mut self,
        subject: Term,
        offset: usize,
    ) -> Result<Match> {
        if !self.terms.sorts.is_datatype(self.terms.sort(subject)) {
            return fail(offset, "`match` needs a term of a datatype");
        }
        let cases = Match {
            subject,
            first: self.context.stacks.operands.len(),
            outer: self.context.variable_count(),
            offset,
        };
        self.lexer.expect(Token::Open)?;
        self.lexer.expect(Token::Open)?;
        self.case_pattern(cases).map(|()| cases)
    }

    /// Reads on from the body of a case to the next body, or else returns the whole term.
    pub(in crate::front::input::smtlib) fn continue_match(
        &mut self,
        cases: Match,
        body: Term,
    ) -> Result<Option<Term>> {
        self.lexer.expect(Token::Close)?;
        self.context.unbind_variables(cases.outer);
        self.context.stacks.operands.push(body);
        if self.opens_item()? {
            return self.case_pattern(cases).map(|()| None);
        }
        self.lexer.expect(Token::Close)?;
        let operands = self.context.stacks.operands.split_off(cases.first);
        let mut pairs = operands.as_chunks::<2>().0;
        match pairs.iter().position(|&[test, _]| test == Term::TRUE) {
            Some(catch_all) => pairs = &pairs[..=catch_all],
            None => self.ensure_exhaustive(cases, pairs)?,
        }
        let call = Call {
            callee: Callee::Builtin(Builtin::Ite),
            name: self.context.names.intern(b"match"),
            offset: cases.offset,
            result: None,
        };
        let (&[_, last], earlier) = pairs.split_last().expect("a case was read");
        earlier
            .iter()
            .rev()
            .try_fold(last, |rest, &[test, body]| {
                self.builder().build(&call, &mut [test, body, rest])
            })
            .map(Some)
    }

    fn ensure_exhaustive(&self, cases: Match, pairs: &[[Term; 2]]) -> Result {
        let tested = FxHashSet::from_iter(pairs.iter().map(|&[test, _]| self.terms.op(test)));
        let mut constructors = self.terms.sorts.constructors(self.terms.sort(cases.subject));
        constructors.find(|&it| !tested.contains(&Op::Tester(it))).map_or(Ok(()), |missing| {
            let name = excerpt(self.context.constructor_name(&self.terms.sorts, missing));
            fail(cases.offset, format!("`match` has no case for `{name}`"))
        })
    }

    /// Binds the variables of a pattern, and notes its test.
    fn case_pattern(&mut self, cases: Match) -> Result {
        let has_list = self.lexer.next() == Token::Open;
        if !has_list {
            self.lexer.back_up();
        }
        let (name, offset, sort) =
            (self.expect_name()?, self.lexer.start(), self.terms.sort(cases.subject));
        let constructor = match self.context.constructor_named(&self.terms.sorts, sort, name) {
            _ if has_list => self.builder().constructor_named(sort, name, offset)?,
            Some(constructor) if self.terms.sorts.fields(constructor).len() == 0 => constructor,
            _ => {
                self.context.stacks.operands.push(Term::TRUE);
                return self.bind_pattern_variable(name, cases.subject, cases);
            }
        };
        for field in self.terms.sorts.fields(constructor) {
            let (name, value) =
                (self.expect_name()?, self.terms.app(Op::Selector(field), &[cases.subject]));
            self.bind_pattern_variable(name, value, cases)?;
        }
        self.context
            .stacks
            .operands
            .push(self.terms.app(Op::Tester(constructor), &[cases.subject]));
        if has_list { self.lexer.expect(Token::Close) } else { Ok(()) }
    }

    fn bind_pattern_variable(&mut self, name: Name, value: Term, cases: Match) -> Result {
        match self.context.spelling(name) {
            b"_" => Ok(()),
            _ => self.context.bind_variable(name, value, cases.outer, self.lexer.start()),
        }
    }
}

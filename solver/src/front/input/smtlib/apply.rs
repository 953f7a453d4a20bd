//! Applications: checks the sorts of the arguments, converts Int to Real where that is allowed, and
//! spells each derived operator with the few that terms have.

use super::bitvector::Indexed;
use super::builtin::Builtin;
use super::conversion::Conversion;
use super::dialect::Dialect;
use super::float::FloatCallee;
use super::names::{Meaning, Name};
use super::opaque::OpaqueCallee;
use super::{Builder, Reader, Result, fail};
use crate::base::number::Rational;
use crate::term::{Op, Sort, Symbol, Term, Terms};

#[derive(Clone, Copy)]
pub(super) enum Callee {
    Builtin(Builtin),
    Function(Symbol),
    Macro(u32),
    ConstArray {
        index: Sort,
        element: Sort,
    },
    Divisible(Term),
    Indexed(Indexed, u32),
    Conversion(Conversion),
    Constructor(Option<u32>),
    Selector,
    /// For the constructor of this name.
    Tester(Name),
    Overloaded(u32),
    Dialect(Dialect),
    Float(FloatCallee),
    Opaque(OpaqueCallee),
}

impl Meaning {
    /// If the name takes arguments.
    #[inline]
    pub(super) fn callee(self) -> Option<Callee> {
        match self {
            Meaning::Core(builtin) | Meaning::Theory(builtin) => Some(Callee::Builtin(builtin)),
            Meaning::Function(symbol) => Some(Callee::Function(symbol)),
            Meaning::Macro(index) => Some(Callee::Macro(index)),
            Meaning::Constructor(datatype) => Some(Callee::Constructor(Some(datatype))),
            Meaning::Overloaded(index) => Some(Callee::Overloaded(index)),
            Meaning::Selector => Some(Callee::Selector),
            Meaning::None | Meaning::Constant(_) | Meaning::Alias(_) | Meaning::Label(_) => None,
        }
    }
}

/// The head of an application.
#[derive(Clone, Copy)]
pub(super) struct Call {
    pub(super) callee: Callee,
    pub(super) name: Name,
    pub(super) offset: usize,
    /// The sort that `as` promises.
    pub(super) result: Option<Sort>,
}

impl Reader<'_> {
    /// Takes the operands from `first` on as the arguments.
    pub(super) fn apply(&mut self, call: Call, first: usize) -> Result<Term> {
        let mut operands = std::mem::take(&mut self.context.stacks.operands);
        let term = self.builder().build(&call, &mut operands[first..])?;
        operands.truncate(first);
        self.context.stacks.operands = operands;
        call.result.map_or(Ok(term), |sort| self.ascribe(term, sort, call.offset))
    }
}

impl Builder<'_> {
    /// `term` as a term of sort `sort`, if it can serve as one.
    #[inline]
    pub(super) fn convert(&mut self, term: Term, sort: Sort) -> Option<Term> {
        match self.terms.sort(term) {
            own if own == sort => Some(term),
            Sort::INT if sort == Sort::REAL => Some(self.terms.app(Op::ToReal, &[term])),
            _ => None,
        }
    }

    pub(super) fn build(&mut self, call: &Call, args: &mut [Term]) -> Result<Term> {
        Ok(match call.callee {
            Callee::Builtin(Builtin::Word(op)) => self.apply_word_op(call, op, args)?,
            Callee::Indexed(op, index) => self.apply_indexed(call, op, index, args)?,
            Callee::Conversion(conversion) => self.apply_conversion(call, conversion, args)?,
            Callee::Builtin(builtin) => {
                self.check_builtin(call, builtin, args)?;
                build_builtin(self.terms, builtin, args)
            }
            Callee::Function(symbol) => {
                let position = symbol.0 as usize;
                self.check_signature(call, args, |this| {
                    &this.terms.signatures()[position].parameters
                })?;
                self.terms.app(Op::Apply(symbol), args)
            }
            Callee::Macro(index) => {
                let index = index as usize;
                self.check_signature(call, args, |this| &this.context.macros[index].parameters)?;
                let body = self.context.macros[index].body;
                let image = self.context.expander.expand(self.terms, body, args);
                self.grow(self.context.expander.growth, call.offset)?;
                image
            }
            Callee::Constructor(datatype) => self.construct(call, datatype, args)?,
            Callee::Overloaded(index) => self.choose(call, index, args)?,
            Callee::Dialect(op) => self.apply_dialect(call, op, args)?,
            Callee::Float(callee) => self.apply_float(call, callee, args)?,
            Callee::Opaque(callee) => self.apply_opaque(call, callee, args)?,
            Callee::Selector => self.select_field(call, args)?,
            Callee::Tester(constructor) => self.test(call, constructor, args)?,
            Callee::ConstArray { index, element } => {
                self.check_count(call, args, (1, 1))?;
                self.check_argument(call, args, 0, element)?;
                self.terms.app(Op::ConstArray(index), args)
            }
            Callee::Divisible(divisor) => {
                self.check_count(call, args, (1, 1))?;
                self.check_argument(call, args, 0, Sort::INT)?;
                let remainder = self.terms.app(Op::Mod, &[args[0], divisor]);
                let zero = self.terms.numeral(Rational::ZERO, Sort::INT);
                self.terms.equal(remainder, zero)
            }
        })
    }

    fn check_signature(
        &mut self,
        call: &Call,
        args: &mut [Term],
        parameters: impl Fn(&Self) -> &[Sort],
    ) -> Result {
        let arity = parameters(self).len();
        self.check_count(call, args, (arity, arity))?;
        (0..arity)
            .try_for_each(|index| self.check_argument(call, args, index, parameters(self)[index]))
    }

    fn check_builtin(&mut self, call: &Call, builtin: Builtin, args: &mut [Term]) -> Result {
        use Builtin::*;
        self.check_count(call, args, builtin.arity())?;
        let (first, sort) = match builtin {
            Not | And | Or | Implies | Xor => (0, Sort::BOOL),
            Equal | Distinct => (0, self.common_sort(args)),
            Ite => {
                self.check_argument(call, args, 0, Sort::BOOL)?;
                (1, self.common_sort(&args[1..]))
            }
            Divide | ToInt | IsInt => (0, Sort::REAL),
            Div | Mod => (0, Sort::INT),
            LessEqual | Less | GreaterEqual | Greater | Add | Subtract | Multiply | Abs
            | ToReal => {
                if !self.terms.sort(args[0]).is_arithmetic() {
                    return self.wrong_argument(call, args, 0, "Int or Real");
                }
                (0, self.common_sort(args))
            }
            Word(_) => unreachable!("words have checks of their own"),
            Select | Store => {
                let Some((index, element)) = self.terms.sorts.array_parts(self.terms.sort(args[0]))
                else {
                    return self.wrong_argument(call, args, 0, "an array");
                };
                self.check_argument(call, args, 1, index)?;
                (2, element)
            }
        };
        (first..args.len()).try_for_each(|index| self.check_argument(call, args, index, sort))
    }

    /// The sort of the first argument, or Real if that is Int and another is Real.
    fn common_sort(&self, args: &[Term]) -> Sort {
        match self.terms.sort(args[0]) {
            Sort::INT if args[1..].iter().any(|&arg| self.terms.sort(arg) == Sort::REAL) => {
                Sort::REAL
            }
            sort => sort,
        }
    }

    #[inline]
    pub(super) fn check_argument(
        &mut self,
        call: &Call,
        args: &mut [Term],
        index: usize,
        sort: Sort,
    ) -> Result {
        match self.convert(args[index], sort) {
            Some(converted) => args[index] = converted,
            None => return self.wrong_argument(call, args, index, &self.show_sort(sort)),
        }
        Ok(())
    }

    #[inline]
    pub(super) fn check_count(
        &self,
        call: &Call,
        args: &[Term],
        (least, most): (usize, usize),
    ) -> Result {
        if (least..=most).contains(&args.len()) {
            return Ok(());
        }
        let (name, found) = (self.context.show(call.name), args.len());
        let bound = if least == most { "" } else { "at least " };
        let plural = if least == 1 { "" } else { "s" };
        fail(call.offset, format!("{name} takes {bound}{least} argument{plural}, not {found}"))
    }

    #[cold]
    pub(super) fn wrong_argument(
        &self,
        call: &Call,
        args: &[Term],
        index: usize,
        expected: &str,
    ) -> Result {
        let (name, found) =
            (self.context.show(call.name), self.show_sort(self.terms.sort(args[index])));
        fail(
            call.offset,
            format!("argument {} of {name} must be {expected}, not {found}", index + 1),
        )
    }

    pub(super) fn show_sort(&self, sort: Sort) -> String {
        self.context.show_sort(&self.terms.sorts, sort)
    }
}

/// The arguments fit, and are overwritten.
fn build_builtin(terms: &mut Terms, builtin: Builtin, args: &mut [Term]) -> Term {
    use Builtin::*;
    let at_most = |terms: &mut Terms, a, b| terms.app(Op::LessEqual, &[a, b]);
    match builtin {
        Not => !args[0],
        And => terms.and(args),
        Or => {
            args.iter_mut().for_each(|arg| *arg = !*arg);
            !terms.and(args)
        }
        Implies => {
            args[args.len() - 1] = !args[args.len() - 1];
            !terms.and(args)
        }
        Xor => nest_left(args, |a, b| !terms.equal(a, b)),
        Equal => chain(terms, args, Terms::equal),
        Distinct if args.len() == 1 => Term::TRUE,
        Distinct if args.len() == 2 => !terms.equal(args[0], args[1]),
        Distinct => terms.app(Op::Distinct, args),
        Ite => terms.app(Op::Ite, args),
        LessEqual => chain(terms, args, at_most),
        Less => chain(terms, args, |terms, a, b| !at_most(terms, b, a)),
        GreaterEqual => chain(terms, args, |terms, a, b| at_most(terms, b, a)),
        Greater => chain(terms, args, |terms, a, b| !at_most(terms, a, b)),
        Add | Multiply if args.len() == 1 => args[0],
        Add => terms.app(Op::Add, args),
        Subtract => terms.app(Op::Subtract, args),
        Multiply => terms.app(Op::Multiply, args),
        Divide => nest_left(args, |a, b| terms.app(Op::Divide, &[a, b])),
        Div => nest_left(args, |a, b| terms.app(Op::Div, &[a, b])),
        Mod => terms.app(Op::Mod, args),
        Abs => terms.app(Op::Abs, args),
        ToReal if terms.sort(args[0]) == Sort::REAL => args[0],
        ToReal => terms.app(Op::ToReal, args),
        ToInt => terms.app(Op::ToInt, args),
        IsInt => terms.app(Op::IsInt, args),
        Select => terms.app(Op::Select, args),
        Store => terms.app(Op::Store, args),
        Word(_) => unreachable!("words are built apart"),
    }
}

fn nest_left(args: &[Term], combine: impl FnMut(Term, Term) -> Term) -> Term {
    args[1..].iter().copied().fold(args[0], combine)
}

/// The conjunction of `link` on each argument and the next.
fn chain(
    terms: &mut Terms,
    args: &mut [Term],
    link: impl Fn(&mut Terms, Term, Term) -> Term,
) -> Term {
    let links = args.len() - 1;
    for index in 0..links {
        args[index] = link(terms, args[index], args[index + 1]);
    }
    terms.and(&args[..links])
}

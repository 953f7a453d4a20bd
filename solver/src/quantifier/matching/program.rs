//! A trigger, compiled to steps over registers that hold nodes.

use super::index::{Symbol, Symbols};
use crate::term::{Op, Term, Terms};

/// A step that enters an application puts its arguments in the next free registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Step {
    /// Enters each application of a symbol.
    Scan(Symbol),
    /// Enters each application of a symbol in the class of a register.
    Bind { symbol: Symbol, register: u32 },
    /// Enters each application of a symbol whose argument at `position` is in the class of a register.
    Join { symbol: Symbol, position: u32, register: u32 },
    /// Two registers hold members of one class.
    Compare(u32, u32),
    /// A register holds a member of the class of a closed term.
    Check(u32, Term),
}

/// A superset of some triggers: each stands for one bit, which it shares.
pub(super) type Marks = u64;

/// One way to match a trigger. A trigger of several terms has one that starts at each.
#[derive(Clone, Default)]
pub(super) struct Program {
    /// The first is a scan.
    pub(super) steps: Vec<Step>,
    /// The variables and the open interpreted terms that a match gives values, and their registers.
    pub(super) holes: Vec<Term>,
    pub(super) registers: Vec<u32>,
    /// For each variable of the quantifier: a hole, or a term over holes.
    pub(super) values: Vec<Term>,
    pub(super) mark: Marks,
    register_count: u32,
}

/// Whether matching looks inside a term.
pub(super) fn is_matchable(terms: &Terms, term: Term) -> bool {
    terms.is_application(term) && !matches!(terms.op(term), Op::Multiply | Op::Divide)
}

impl Program {
    /// The terms of `trigger` are small and matchable. The caller fills in the values.
    pub(super) fn new(
        terms: &Terms,
        symbols: &mut Symbols,
        trigger: &[Term],
        first: usize,
    ) -> Program {
        let (mut program, mut rest) =
            (Program { mark: Marks::MAX, ..Program::default() }, trigger.to_vec());
        rest.swap(0, first);
        while !rest.is_empty() {
            let key = |pattern: Term| {
                (0..)
                    .zip(terms.args(pattern))
                    .find_map(|(position, &arg)| Some((position, program.register(arg)?)))
            };
            let pattern = rest.remove(rest.iter().position(|&it| key(it).is_some()).unwrap_or(0));
            let symbol = symbols.of(terms, pattern);
            let step = key(pattern).map_or(Step::Scan(symbol), |(position, register)| Step::Join {
                symbol,
                position,
                register,
            });
            program.compile(terms, symbols, step, pattern);
        }
        program
    }

    pub(super) fn marked(&self, mark: Marks) -> Program {
        Program { mark, ..self.clone() }
    }

    fn register(&self, hole: Term) -> Option<u32> {
        Some(self.registers[self.holes.iter().position(|&it| it == hole)?])
    }

    /// `step` enters `pattern`. Cheap tests go before further steps that enter.
    fn compile(&mut self, terms: &Terms, symbols: &mut Symbols, step: Step, pattern: Term) {
        self.steps.push(step);
        let args = (self.register_count..).zip(terms.args(pattern).iter().copied());
        self.register_count += terms.args(pattern).len() as u32;
        for (register, arg) in args.clone().filter(|&(_, arg)| !is_matchable(terms, arg)) {
            if !terms.is_open(arg) {
                self.steps.push(Step::Check(register, arg));
            } else if let Some(earlier) = self.register(arg) {
                self.steps.push(Step::Compare(register, earlier));
            } else {
                self.holes.push(arg);
                self.registers.push(register);
            }
        }
        for (register, arg) in args.filter(|&(_, arg)| is_matchable(terms, arg)) {
            let symbol = symbols.of(terms, arg);
            self.compile(terms, symbols, Step::Bind { symbol, register }, arg);
        }
    }
}

//! The checker's own reader of SMT-LIB 2.6. It advances one check at a time, and keeps the state
//! that commands build up: names, scopes and assertions.

mod bitvector;
mod builtins;
mod commands;
mod expressions;
mod lexer;
mod names;

use crate::assertions::Assertions;
use crate::clauses::{Clauses, Scope};
use crate::error::{Result, locate};
use crate::number::Number;
use crate::terms::{Expander, Sort, Term, Terms};
use expressions::Frame;
use lexer::Lexer;
use names::{Names, Symbol};

/// Where reading stopped.
#[derive(PartialEq, Eq)]
pub(crate) enum Stop {
    Check,
    /// At `exit`, or at the end of the input so far.
    End,
}

/// The scopes that one `push` opened. Only the innermost of them can hold anything.
struct Level {
    count: Number,
    scope: Scope,
    /// How much there was of each before this level.
    assertions: usize,
    functions: usize,
    sorts: usize,
}

pub(crate) struct Script {
    pub assertions: Assertions,
    position: usize,
    functions: Names,
    sorts: Names,
    /// The sorts of the parameters, and the body.
    definitions: Vec<(Vec<Sort>, Term)>,
    expander: Expander,
    /// The innermost level, and those around it.
    level: Level,
    outer: Vec<Level>,
    real_numerals: bool,
    global: bool,
    exited: bool,
}

/// A script while it is being read.
struct Parser<'a> {
    lexer: Lexer<'a>,
    script: &'a mut Script,
    terms: &'a mut Terms,
    clauses: &'a mut Clauses,
    frames: Vec<Frame>,
    /// The arguments of the open applications.
    stack: Vec<Term>,
    /// The bindings of each `let` whose body has not begun.
    bindings: Vec<(Symbol, Term)>,
    last_named: Option<(Symbol, Term)>,
}

impl Script {
    /// A script whose text starts at `position` of the input.
    pub fn new(position: usize, clauses: &mut Clauses) -> Result<Self> {
        let scope = clauses.open_scope()?;
        Ok(Script {
            assertions: Assertions::default(),
            position,
            functions: Names::new(builtins::function),
            sorts: Names::new(builtins::sort),
            definitions: Vec::new(),
            expander: Expander::default(),
            level: Level { count: Number::ZERO, scope, assertions: 0, functions: 0, sorts: 0 },
            outer: Vec::new(),
            real_numerals: false,
            global: false,
            exited: false,
        })
    }

    /// Carries out commands through the next check. After a failure the script is of no use.
    pub fn read(&mut self, text: &[u8], terms: &mut Terms, clauses: &mut Clauses) -> Result<Stop> {
        let lexer = Lexer { input: text, start: self.position, end: self.position };
        let (frames, stack, bindings, last_named) = Default::default();
        let mut parser =
            Parser { lexer, script: self, terms, clauses, frames, stack, bindings, last_named };
        loop {
            let outcome = parser.command();
            parser.script.position = parser.lexer.end;
            if let Some(stop) = outcome.map_err(|why| locate(text, parser.lexer.start, &why))? {
                return Ok(stop);
            }
        }
    }

    fn push(&mut self, count: Number, clauses: &mut Clauses) -> Result {
        if !count.is_zero() {
            let level = Level {
                count,
                scope: clauses.open_scope()?,
                assertions: self.assertions.count(),
                functions: self.functions.mark(),
                sorts: self.sorts.mark(),
            };
            self.outer.push(std::mem::replace(&mut self.level, level));
        }
        Ok(())
    }

    fn pop(&mut self, mut count: Number, clauses: &mut Clauses) -> Result {
        while count > Number::ZERO {
            count = &count - &self.level.count;
            self.clear_level(clauses);
            self.level = self.outer.pop().ok_or("`pop` ends more scopes than are open")?;
        }
        // The last level may have stood for more scopes than were to end.
        self.push(-&count, clauses)
    }

    fn reset_assertions(&mut self, clauses: &mut Clauses) -> Result {
        self.clear_level(clauses);
        while let Some(level) = self.outer.pop() {
            self.level = level;
            self.clear_level(clauses);
        }
        self.level.scope = clauses.open_scope()?;
        Ok(())
    }

    fn reset(&mut self, clauses: &mut Clauses) -> Result {
        self.reset_assertions(clauses)?;
        *self = Script::new(self.position, clauses)?;
        Ok(())
    }

    fn clear_level(&mut self, clauses: &mut Clauses) {
        clauses.end_scope(self.level.scope);
        self.assertions.truncate(self.level.assertions);
        self.functions.forget_since(self.level.functions);
        self.sorts.forget_since(self.level.sorts);
    }
}

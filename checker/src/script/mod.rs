//! The checker's own reader of SMT-LIB 2.6. It advances one check at a time, and keeps the state
//! that commands build up: names, scopes and assertions.

mod commands;
pub(crate) mod conversion;
mod core;
mod declarations;
mod expressions;
mod language;
mod lexer;
mod names;
mod parser;

pub(crate) use self::core::{chain, nest_left};
pub(crate) use language::{Call, Form, Language, Meaning, Use};
pub(crate) use lexer::Token;
pub(crate) use names::{LocalsMark, Symbol};
pub(crate) use parser::Parser;

use crate::base::text::LineEnds;
use crate::base::{Arena, Result};
use crate::clause::{Assertions, Clauses, Scope};
use crate::term::{Expander, Term};
use language::Definition;
use names::Names;

/// The scopes that one `push` opened. Only the innermost of them can hold anything.
#[derive(Default)]
struct Level {
    /// How many scopes are open, with these.
    depth: u64,
    scope: Scope,
    /// How much there was of each before this level.
    assertions: usize,
    functions: usize,
    sorts: usize,
}

/// What interpolants are asked for.
pub(crate) struct Partition {
    pub parts: Vec<Term>,
    /// The formulas that hold in every part.
    pub background: Vec<Term>,
}

#[derive(Default)]
pub(crate) struct Script {
    pub assertions: Assertions,
    /// The formula, if the pending check is a `get-qe`.
    pub to_eliminate: Option<Term>,
    /// Likewise, if it asks for interpolants.
    pub partition: Option<Partition>,
    pub functions: Names,
    pub sorts: Names,
    /// How many variables its quantifiers have bound.
    pub variables: usize,
    /// Whether the logic makes a numeral with no point Real.
    pub real_numerals: bool,
    /// The format version of the proof, which decides what the language has.
    pub version: u32,
    position: usize,
    line_ends: LineEnds,
    pub definitions: Arena<Definition>,
    /// The equations of global recursive definitions. Each check asserts them.
    lasting: Vec<Term>,
    /// Of the other such equations the oldest that is live, or else one that has ended. No name of a
    /// recursive function may outlive its equation.
    scoped_equation: Option<Term>,
    expander: Expander,
    /// The innermost level, and those around it.
    level: Level,
    outer: Vec<Level>,
    global_declarations: bool,
    exited: bool,
}

impl Script {
    /// A script whose text starts at `position` of the input, and whose outermost scope is `scope`.
    pub fn new(version: u32, position: usize, scope: Scope) -> Self {
        Script { version, position, level: Level { scope, ..Level::default() }, ..Self::default() }
    }

    pub fn hidden_builtins(&self) -> impl Iterator<Item = &str> {
        self.functions.hidden_builtins.union(&self.sorts.hidden_builtins).map(String::as_str)
    }

    /// Asserts a formula for as long as a name lives that is declared now.
    pub fn assert_definition(&mut self, formula: Term) {
        if self.global_declarations {
            return self.lasting.push(formula);
        }
        self.scoped_equation = self.live_equation().or(Some(formula));
        self.assertions.add(formula, None, self.level.scope);
    }

    fn live_equation(&self) -> Option<Term> {
        self.scoped_equation.filter(|&equation| self.assertions.contains(equation))
    }

    fn push(&mut self, count: u64, clauses: &mut Clauses) -> Result {
        if count > 0 {
            let level = Level {
                depth: self.level.depth.checked_add(count).ok_or("there are too many scopes")?,
                scope: clauses.open_scope()?,
                assertions: self.assertions.count(),
                functions: self.functions.scoped_count(),
                sorts: self.sorts.scoped_count(),
            };
            self.outer.push(std::mem::replace(&mut self.level, level));
        }
        Ok(())
    }

    fn pop(&mut self, count: u64, clauses: &mut Clauses) -> Result {
        let depth = self.level.depth.checked_sub(count);
        let depth = depth.ok_or("`pop` ends more scopes than are open")?;
        while let Some(outer) = self.outer.pop_if(|_| self.level.depth > depth) {
            self.clear_level(clauses);
            self.level = outer;
        }
        // The last level may have stood for more scopes than were to end.
        self.push(depth - self.level.depth, clauses)
    }

    fn reset_assertions(&mut self, clauses: &mut Clauses) -> Result {
        if self.version >= 2 && self.scoped_equation.is_none() {
            self.functions.retire_all();
            self.sorts.retire_all();
        }
        self.pop(self.level.depth, clauses)?;
        self.clear_level(clauses);
        self.level.scope = clauses.open_scope()?;
        Ok(())
    }

    fn reset(&mut self, clauses: &mut Clauses) -> Result {
        self.reset_assertions(clauses)?;
        self.functions.reset();
        self.sorts.reset();
        self.definitions = Arena::default();
        self.expander = Expander::default();
        (self.lasting, self.scoped_equation) = (Vec::new(), None);
        (self.real_numerals, self.global_declarations) = (false, false);
        Ok(())
    }

    fn clear_level(&mut self, clauses: &mut Clauses) {
        clauses.end_scope(self.level.scope);
        self.assertions.truncate(self.level.assertions);
        self.functions.truncate(self.level.functions);
        self.sorts.truncate(self.level.sorts);
    }
}

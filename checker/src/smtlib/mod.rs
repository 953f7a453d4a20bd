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
use crate::terms::{Expander, Sort, Term, Terms};
use crate::text::LineEnds;
use commands::Progress;
use expressions::Frame;
use lexer::Lexer;
use names::{Names, Symbol};
use std::collections::BTreeSet;

/// The scopes that one `push` opened. Only the innermost of them can hold anything.
struct Level {
    /// How many scopes are open, with these.
    depth: u64,
    scope: Scope,
    /// How much there was of each before this level.
    assertions: usize,
    functions: usize,
    sorts: usize,
}

pub(crate) struct Script {
    pub assertions: Assertions,
    /// The formula, if the pending check is a `get-qe`.
    pub to_eliminate: Option<Term>,
    /// The builtins that a declaration has hidden at some time.
    pub hidden_builtins: BTreeSet<String>,
    /// The format version of the proof, which decides the language.
    version: u32,
    position: usize,
    line_ends: LineEnds,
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
    pub fn new(position: usize, version: u32, clauses: &mut Clauses) -> Result<Self> {
        let scope = clauses.open_scope()?;
        Ok(Script {
            assertions: Assertions::default(),
            to_eliminate: None,
            hidden_builtins: BTreeSet::new(),
            version,
            position,
            line_ends: LineEnds::default(),
            functions: Names::new(builtins::function),
            sorts: Names::new(builtins::sort),
            definitions: Vec::new(),
            expander: Expander::default(),
            level: Level { depth: 0, scope, assertions: 0, functions: 0, sorts: 0 },
            outer: Vec::new(),
            real_numerals: false,
            global: false,
            exited: false,
        })
    }

    /// Carries out commands through the next check, and tells whether there is one before `exit` or
    /// the end of the text. After a failure the script is of no use.
    pub fn read(&mut self, text: &[u8], terms: &mut Terms, clauses: &mut Clauses) -> Result<bool> {
        let lexer = Lexer::new(text, self.position);
        let (frames, stack, bindings, last_named) = Default::default();
        let mut parser =
            Parser { lexer, script: self, terms, clauses, frames, stack, bindings, last_named };
        loop {
            let progress = parser.advance();
            let Parser { lexer, script, .. } = &mut parser;
            script.position = lexer.end;
            if let Some(position) = lexer.lone_return {
                script.line_ends.note_lone_return(position);
            }
            // An LF further on matters only once the reader gets there, or gets no further.
            let goes_on = matches!(progress, Ok(Progress::Command | Progress::Check));
            script.line_ends.check(text, if goes_on { lexer.end } else { text.len() })?;
            match progress.map_err(|why| locate(text, lexer.start, &why))? {
                Progress::Command => {}
                Progress::Check => return Ok(true),
                Progress::End => return Ok(false),
            }
        }
    }

    fn push(&mut self, count: u64, clauses: &mut Clauses) -> Result {
        if count > 0 {
            let level = Level {
                depth: self.level.depth.checked_add(count).ok_or("there are too many scopes")?,
                scope: clauses.open_scope()?,
                assertions: self.assertions.count(),
                functions: self.functions.mark(),
                sorts: self.sorts.mark(),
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
        if self.version >= 2 {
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
        self.functions = Names::new(builtins::function);
        self.sorts = Names::new(builtins::sort);
        self.definitions.clear();
        self.expander = Expander::default();
        self.real_numerals = false;
        self.global = false;
        Ok(())
    }

    fn clear_level(&mut self, clauses: &mut Clauses) {
        clauses.end_scope(self.level.scope);
        self.assertions.truncate(self.level.assertions);
        self.functions.forget_since(self.level.functions);
        self.sorts.forget_since(self.level.sorts);
    }
}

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

use crate::base::arena::Arena;
use crate::base::error::{Result, locate};
use crate::base::text::LineEnds;
use crate::clause::{Assertions, Clauses, Scope};
use crate::term::{Expander, Term, Terms};
use commands::Progress;
use language::Definition;
use lexer::Lexer;
use names::Names;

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

/// What interpolants are asked for.
pub(crate) struct Partition {
    pub parts: Vec<Term>,
    /// The formulas that hold in every part.
    pub background: Vec<Term>,
}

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
    pub language: &'static Language,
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
    pub fn new(language: &'static Language, version: u32, position: usize, scope: Scope) -> Self {
        Script {
            assertions: Assertions::default(),
            to_eliminate: None,
            partition: None,
            functions: Names::new(core::function, language.function),
            sorts: Names::new(core::sort, language.sort),
            variables: 0,
            real_numerals: false,
            version,
            language,
            position,
            line_ends: LineEnds::default(),
            definitions: Arena::default(),
            lasting: Vec::new(),
            scoped_equation: None,
            expander: Expander::default(),
            level: Level { depth: 0, scope, assertions: 0, functions: 0, sorts: 0 },
            outer: Vec::new(),
            global_declarations: false,
            exited: false,
        }
    }

    /// Carries out commands through the next check, and tells whether there is one before `exit` or
    /// the end of the text. After a failure the script is of no use.
    pub fn read(&mut self, text: &[u8], terms: &mut Terms, clauses: &mut Clauses) -> Result<bool> {
        let (lexer, script, last_named) = (Lexer::new(text, self.position), self, None);
        let (frames, arguments, bindings) = Default::default();
        let mut parser =
            Parser { lexer, script, terms, clauses, frames, arguments, bindings, last_named };
        loop {
            let progress = parser.advance();
            let Parser { lexer, script, .. } = &mut parser;
            script.position = lexer.end;
            if let Some(position) = lexer.lone_return {
                script.line_ends.note_lone_return(position.get());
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

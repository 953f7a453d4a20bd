//! What names mean. Functions and sorts each have one of these tables.
//!
//! A local (bound by `let`, or a parameter) hides a declaration, and a declaration hides a builtin.
//! A name with none of these meanings may have a *retired* one, which `reset-assertions` ended.

use super::builtins::Builtin;
use super::lexer::Lexer;
use crate::error::{Result, ensure, excerpt};
use crate::interner::spread;
use crate::terms::{Op, Term};
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;
use std::ops::Range;

/// A name, by its place in the table.
pub(super) type Symbol = usize;

#[derive(Clone, Copy)]
pub(super) enum Meaning {
    /// It takes no arguments and stands for this term or sort.
    Constant(Term),
    /// It applies this operator.
    Operator(Op),
    /// The definition with this number, which has parameters.
    Defined(usize),
    Builtin(Builtin),
}

/// Where a meaning comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Origin {
    Retired,
    /// A builtin that a declaration may hide.
    Builtin,
    /// A declaration that ends with its scope.
    Scoped,
    /// A global declaration, or a builtin that cannot be hidden.
    Permanent,
}

struct Entry {
    name: Range<usize>,
    /// A place in `locals`.
    local: Option<usize>,
    meaning: Option<(Meaning, Origin)>,
}

struct Local {
    symbol: Symbol,
    value: Term,
    hidden: Option<usize>,
}

pub(super) struct Names {
    /// For a name: its meaning, and whether a script may declare it all the same.
    builtin: fn(&[u8]) -> Option<(Meaning, bool)>,
    table: HashTable<(u32, u32)>,
    entries: Vec<Entry>,
    locals: Vec<Local>,
    /// The live declarations that end with their scope, oldest first, and the meaning that each hides.
    scoped: Vec<(Symbol, Option<(Meaning, Origin)>)>,
}

impl Names {
    pub fn new(builtin: fn(&[u8]) -> Option<(Meaning, bool)>) -> Self {
        let (entries, locals, scoped) = Default::default();
        Names { builtin, table: HashTable::new(), entries, locals, scoped }
    }

    /// The symbol that the lexer has just read.
    pub fn intern(&mut self, lexer: &Lexer) -> Symbol {
        let name = &lexer.input[lexer.name()];
        let hash = FxBuildHasher.hash_one(name) as u32;
        let is_same = |&(other_hash, other): &(u32, u32)| {
            other_hash == hash && lexer.input[self.entries[other as usize].name.clone()] == *name
        };
        if let Some(&(_, symbol)) = self.table.find(spread(hash), is_same) {
            return symbol as Symbol;
        }
        let meaning = (self.builtin)(name).map(|(meaning, may_hide)| {
            (meaning, if may_hide { Origin::Builtin } else { Origin::Permanent })
        });
        self.table
            .insert_unique(spread(hash), (hash, self.entries.len() as u32), |it| spread(it.0));
        self.entries.push(Entry { name: lexer.name(), local: None, meaning });
        self.entries.len() - 1
    }

    pub fn text<'a>(&self, symbol: Symbol, lexer: &Lexer<'a>) -> &'a [u8] {
        &lexer.input[self.entries[symbol].name.clone()]
    }

    /// The meaning of the symbol that the lexer has just read.
    pub fn resolve(&mut self, lexer: &Lexer) -> Result<Meaning> {
        let symbol = self.intern(lexer);
        let entry = &self.entries[symbol];
        let local = entry.local.map(|place| Meaning::Constant(self.locals[place].value));
        let meaning = local.or(entry.meaning.map(|(meaning, _)| meaning));
        meaning.ok_or_else(|| format!("`{}` is not declared", excerpt(lexer.text())))
    }

    /// Returns whether the declaration hides a builtin.
    pub fn declare(
        &mut self,
        name: Symbol,
        meaning: Meaning,
        global: bool,
        at: &Lexer,
    ) -> Result<bool> {
        let origin = if global { Origin::Permanent } else { Origin::Scoped };
        let earlier = self.entries[name].meaning.replace((meaning, origin));
        let hidden = earlier.filter(|&(_, origin)| origin != Origin::Retired);
        let is_free = hidden.is_none_or(|(_, origin)| origin == Origin::Builtin);
        ensure!(is_free, "`{}` is declared already", excerpt(self.text(name, at)));
        if !global {
            self.scoped.push((name, hidden));
        }
        Ok(hidden.is_some())
    }

    /// A mark for [`Self::forget_since`].
    pub fn mark(&self) -> usize {
        self.scoped.len()
    }

    pub fn forget_since(&mut self, mark: usize) {
        for (symbol, hidden) in self.scoped.drain(mark.min(self.scoped.len())..) {
            self.entries[symbol].meaning = hidden;
        }
    }

    /// Ends the declarations of all scopes. A name that is left with no meaning keeps its last one.
    pub fn retire_all(&mut self) {
        for (symbol, hidden) in self.scoped.drain(..) {
            let meaning = &mut self.entries[symbol].meaning;
            *meaning = hidden.or(meaning.map(|(last, _)| (last, Origin::Retired)));
        }
    }

    /// Binds all the symbols at once, and returns a mark for [`Self::unbind_since`].
    pub fn bind(&mut self, bindings: &[(Symbol, Term)], at: &Lexer) -> Result<usize> {
        let mark = self.locals.len();
        for &(symbol, value) in bindings {
            let hidden = self.entries[symbol].local.replace(self.locals.len());
            ensure!(hidden < Some(mark), "`{}` is bound twice", excerpt(self.text(symbol, at)));
            self.locals.push(Local { symbol, value, hidden });
        }
        Ok(mark)
    }

    pub fn unbind_since(&mut self, mark: usize) {
        for local in self.locals.drain(mark..) {
            self.entries[local.symbol].local = local.hidden;
        }
    }
}

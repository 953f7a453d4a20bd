//! What names mean. Functions and sorts each have one of these tables.
//!
//! A local (bound by `let`, or a parameter) hides a declaration, and a declaration hides a builtin.
//! A name with none of these meanings may have a *retired* one, which `reset-assertions` ended.

use super::language::Meaning;
use super::lexer::Lexer;
use crate::base::{Arena, Id, Result, ensure, excerpt, narrow, reject, short_hash, spread};
use crate::term::Term;
use hashbrown::HashTable;
use std::collections::BTreeSet;
use std::ops::Range;

/// A name, by its place in the table.
pub(crate) type Symbol = Id<Entry>;

/// Where a meaning comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Origin {
    Retired,
    /// A builtin that a declaration may hide.
    Builtin,
    /// A declaration that ends with its scope.
    Scoped,
    Global,
    /// A builtin that cannot be hidden.
    Core,
}

pub(crate) struct Entry {
    /// Where it first stands in the input.
    name: Range<usize>,
    /// A place in `locals`.
    local: Option<u32>,
    meaning: Option<(Meaning, Origin)>,
}

/// A live declaration that ends with its scope.
struct Scoped {
    symbol: Symbol,
    hidden: Option<Box<(Meaning, Origin)>>,
}

struct Local {
    symbol: Symbol,
    value: Term,
    hidden: Option<u32>,
}

/// How many locals were bound, before some more were.
#[derive(Clone, Copy)]
pub(crate) struct LocalsMark(u32);

/// The builtin with a name, and whether a declaration may hide it.
pub(super) type Builtin = Option<(Meaning, bool)>;

#[derive(Default)]
pub(crate) struct Names {
    /// The builtins that a declaration has hidden at some time.
    pub(super) hidden_builtins: BTreeSet<String>,
    table: HashTable<(u32, Symbol)>,
    entries: Arena<Entry>,
    locals: Vec<Local>,
    /// Oldest first.
    scoped: Vec<Scoped>,
}

impl Names {
    /// Ends all meanings but the builtin ones.
    pub(super) fn reset(&mut self) {
        self.hidden_builtins = std::mem::take(self).hidden_builtins;
    }

    /// The symbol that the lexer has just read.
    #[inline]
    pub(super) fn intern(
        &mut self,
        lexer: &Lexer,
        builtin: impl Fn() -> Builtin,
    ) -> Result<Symbol> {
        let name = lexer.name();
        let hash = short_hash(name);
        let is_same = |it: &(u32, Symbol)| it.0 == hash && self.text(it.1, lexer) == name;
        if let Some(&(_, symbol)) = self.table.find(spread(hash), is_same) {
            return Ok(symbol);
        }
        let origin = |may_hide| if may_hide { Origin::Builtin } else { Origin::Core };
        let meaning = builtin().map(|(meaning, may_hide)| (meaning, origin(may_hide)));
        let symbol = self.entries.push(Entry { name: lexer.name_range(), local: None, meaning })?;
        self.table.insert_unique(spread(hash), (hash, symbol), |it| spread(it.0));
        Ok(symbol)
    }

    pub fn text<'a>(&self, symbol: Symbol, lexer: &Lexer<'a>) -> &'a [u8] {
        &lexer.input[self.entries[symbol].name.clone()]
    }

    #[inline]
    pub(super) fn meaning(&self, symbol: Symbol) -> Option<Meaning> {
        let entry = &self.entries[symbol];
        match entry.local {
            Some(place) => Some(Meaning::Constant(self.locals[place as usize].value)),
            None => entry.meaning.as_ref().map(|(meaning, _)| meaning.clone()),
        }
    }

    pub fn declare(&mut self, name: Symbol, meaning: Meaning, global: bool, at: &Lexer) -> Result {
        let origin = if global { Origin::Global } else { Origin::Scoped };
        let earlier = self.entries[name].meaning.take();
        let hidden = earlier.filter(|(_, origin)| *origin != Origin::Retired);
        match (&hidden, &meaning) {
            (None, _) | (_, Meaning::Overloaded(_)) => {}
            (Some((_, Origin::Builtin)), _) => {
                _ = self.hidden_builtins.insert(excerpt(self.text(name, at)))
            }
            _ => reject!("`{}` is declared already", excerpt(self.text(name, at))),
        }
        self.entries[name].meaning = Some((meaning, origin));
        if !global {
            self.scoped.push(Scoped { symbol: name, hidden: hidden.map(Box::new) });
        }
        Ok(())
    }

    /// The declared meaning of the name, if a new declaration would not outlive it.
    pub(super) fn shareable(&self, symbol: Symbol, global: bool) -> Option<Meaning> {
        let (meaning, origin) = self.entries[symbol].meaning.as_ref()?;
        (*origin == Origin::Global || *origin == Origin::Scoped && !global).then(|| meaning.clone())
    }

    /// How many live declarations end with their scope.
    pub(super) fn scoped_count(&self) -> usize {
        self.scoped.len()
    }

    /// Ends all of those but the first `count`.
    pub(super) fn truncate(&mut self, count: usize) {
        for Scoped { symbol, hidden } in self.scoped.drain(count.min(self.scoped.len())..).rev() {
            self.entries[symbol].meaning = hidden.map(|hidden| *hidden);
        }
    }

    /// Ends the declarations of all scopes. A name that is left with no meaning keeps its last one.
    pub(super) fn retire_all(&mut self) {
        let last = |&Scoped { symbol, .. }: &Scoped| Some((symbol, self.meaning(symbol)?));
        let ended: Vec<(Symbol, Meaning)> = self.scoped.iter().filter_map(last).collect();
        self.truncate(0);
        for (symbol, meaning) in ended {
            self.entries[symbol].meaning.get_or_insert((meaning, Origin::Retired));
        }
    }

    /// Binds all the symbols at once.
    pub fn bind(&mut self, bindings: &[(Symbol, Term)], at: &Lexer) -> Result<LocalsMark> {
        let mark = narrow(self.locals.len())?;
        for &(symbol, value) in bindings {
            let hidden = self.entries[symbol].local.replace(narrow(self.locals.len())?);
            let is_first = hidden.is_none_or(|place| place < mark);
            ensure!(is_first, "`{}` is bound twice", excerpt(self.text(symbol, at)));
            self.locals.push(Local { symbol, value, hidden });
        }
        Ok(LocalsMark(mark))
    }

    /// Undoes the last [`Self::bind`] that is not undone yet.
    pub fn unbind(&mut self, mark: LocalsMark) {
        for local in self.locals.drain(mark.0 as usize..) {
            self.entries[local.symbol].local = local.hidden;
        }
    }
}

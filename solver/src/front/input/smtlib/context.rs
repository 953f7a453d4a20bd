//! What the commands so far have declared, and how to take it back.
//!
//! Invariant: between commands no variable is bound and `pending` is empty. A binding is pending
//! until its command has been read to the end, so a command that fails leaves no name behind.
//!
//! A name that `reset-assertions` has ended is *retired*: it keeps its meaning, behind all others, until
//! it is declared again. z3's clients rely on that.

use super::datatypes::Datatype;
use super::expand::{Expander, Macro};
use super::names::{Meaning, NO_VARIABLE, Name, Names, SortMeaning};
use super::opaque::Opaque;
use super::sort::{SortDeclaration, SortDefinition};
use super::term::Stacks;
use super::{Result, excerpt, fail};
use crate::term::{Op, Sort, Symbol, Term, Terms};
use rustc_hash::FxHashMap;

/// What a command has made, for as long as its scope.
#[derive(Clone, Copy)]
enum Binding {
    /// A name, what it meant before, and the meaning that it was given.
    Function(Name, Meaning, Meaning),
    /// A name, and what it meant before.
    Sort(Name, SortMeaning),
    /// Given by `:lblpos` or `:lblneg`, for when this literal is true. It is no name of a term.
    Tag(Name, Term),
}

#[derive(Default)]
struct Retired {
    functions: FxHashMap<Name, Meaning>,
    sorts: FxHashMap<Name, SortMeaning>,
}

/// A variable of a `let` or a quantifier, or a parameter.
struct Variable {
    name: Name,
    value: Term,
    hidden: u32,
}

pub(crate) struct Context {
    /// Whether new names outlive their scope.
    pub(crate) global_declarations: bool,
    pub(super) numeral_sort: Sort,
    pub(super) names: Names,
    pub(super) macros: Vec<Macro>,
    pub(super) declared_sorts: Vec<SortDeclaration>,
    pub(super) defined_sorts: Vec<SortDefinition>,
    pub(super) datatypes: Vec<Datatype>,
    pub(super) opaque: Opaque,
    pub(super) expander: Expander,
    /// How much the text since the last check has grown in reading.
    pub(super) growth: usize,
    pub(super) stacks: Stacks,
    /// How many variables the quantifiers of the script have bound. Those in queries do not count.
    pub(crate) quantified: u32,
    /// For each overloaded meaning: the earlier one, which may be overloaded too, and the last.
    overloads: Vec<[Meaning; 2]>,
    /// Whether `reset-assertions` retires names. A recursive function must not outlive its equation.
    pub(crate) retires: bool,
    variables: Vec<Variable>,
    pending: Vec<Binding>,
    scoped: Vec<Binding>,
    global: Vec<Binding>,
    /// From the first `reset-assertions` on.
    retired: Option<Retired>,
}

impl Context {
    pub(crate) fn new() -> Self {
        Context {
            global_declarations: false,
            numeral_sort: Sort::INT,
            names: Names::new(),
            macros: Vec::new(),
            declared_sorts: Vec::new(),
            defined_sorts: Vec::new(),
            datatypes: Vec::new(),
            opaque: Opaque::default(),
            expander: Expander::default(),
            growth: 0,
            stacks: Stacks::default(),
            quantified: 0,
            overloads: Vec::new(),
            retires: true,
            variables: Vec::new(),
            pending: Vec::new(),
            scoped: Vec::new(),
            global: Vec::new(),
            retired: None,
        }
    }

    /// A point that [`Self::forget_since`] can return to.
    pub(crate) fn mark(&self) -> usize {
        self.scoped.len()
    }

    /// Drops the names that were made after `mark` and are not global.
    pub(crate) fn forget_since(&mut self, mark: usize) {
        unbind(&mut self.names, self.scoped.drain(mark..));
    }

    /// Retires the names that are not global. One that hid a builtin just ends.
    pub(crate) fn retire(&mut self) {
        let retired = self.retired.get_or_insert_default();
        for &binding in self.scoped.iter().filter(|_| self.retires) {
            match binding {
                Binding::Function(name, Meaning::None, _) => {
                    retired.functions.insert(name, self.names[name].meaning);
                }
                Binding::Sort(name, SortMeaning::None) => {
                    retired.sorts.insert(name, self.names[name].sort);
                }
                _ => {}
            }
        }
        self.forget_since(0);
    }

    pub(crate) fn has_retired(&self) -> bool {
        self.retired.is_some()
    }

    /// Returns to the start, except that positions of declarations do not restart.
    pub(crate) fn reset(&mut self) {
        self.forget_since(0);
        unbind(&mut self.names, self.global.drain(..));
        (self.retired, self.retires) = (None, true);
        (self.global_declarations, self.numeral_sort) = (false, Sort::INT);
    }

    /// The live functions, constants and labels of the script.
    pub(crate) fn live(&self) -> impl Iterator<Item = (Name, Meaning)> {
        self.functions(&self.global).chain(self.functions(&self.scoped))
    }

    /// The live declared functions and constants.
    pub(crate) fn symbols<'a>(
        &'a self,
        terms: &'a Terms,
    ) -> impl Iterator<Item = (Name, Symbol)> + 'a {
        self.live().filter_map(|(name, meaning)| Some((name, declared_symbol(terms, meaning)?)))
    }

    /// The name of each declared function and constant that has one, live or retired.
    pub(crate) fn symbol_names(&self, terms: &Terms) -> FxHashMap<Symbol, &[u8]> {
        let retired = self.retired.iter().flat_map(|retired| &retired.functions);
        let each = |(&name, &meaning)| self.meanings(meaning).into_iter().map(move |it| (name, it));
        let meanings = self.live().chain(retired.flat_map(each));
        let named = |(name, meaning)| Some((declared_symbol(terms, meaning)?, self.spelling(name)));
        meanings.filter_map(named).collect()
    }

    /// The last label that the present command has put on `term`.
    pub(super) fn new_label(&self, term: Term) -> Option<Name> {
        let bound = self.functions(&self.pending);
        bound.filter_map(|(name, meaning)| (meaning == Meaning::Label(term)).then_some(name)).last()
    }

    fn functions(&self, bindings: &[Binding]) -> impl Iterator<Item = (Name, Meaning)> {
        bindings.iter().filter_map(|&binding| match binding {
            Binding::Function(name, _, meaning) => Some((name, meaning)),
            Binding::Sort(..) | Binding::Tag(..) => None,
        })
    }

    /// The live names of `:lblpos` and `:lblneg`, each with the literal that it reports.
    pub(crate) fn tags(&self) -> impl Iterator<Item = (Name, Term)> {
        self.global.iter().chain(&self.scoped).filter_map(|&binding| match binding {
            Binding::Tag(name, literal) => Some((name, literal)),
            _ => None,
        })
    }

    pub(super) fn tag(&mut self, name: Name, literal: Term) {
        self.pending.push(Binding::Tag(name, literal));
    }

    /// Those that an overloaded meaning stands for, or else just that meaning.
    pub(super) fn meanings(&self, mut meaning: Meaning) -> Vec<Meaning> {
        let mut all = Vec::new();
        while let Meaning::Overloaded(index) = meaning {
            let [earlier, last] = self.overloads[index as usize];
            all.push(last);
            meaning = earlier;
        }
        all.push(meaning);
        all
    }

    pub(crate) fn spelling(&self, name: Name) -> &[u8] {
        self.names.spelling(name)
    }

    /// The name, fit for a message.
    pub(super) fn show(&self, name: Name) -> String {
        format!("`{}`", excerpt(self.spelling(name)))
    }

    /// Whether a live name may be bound once more. The later binding must not outlive the earlier.
    pub(super) fn may_share(&self, name: Name) -> bool {
        !self.global_declarations || self.functions(&self.scoped).all(|(scoped, _)| scoped != name)
    }

    /// Hides a builtin, and overloads any other meaning.
    pub(super) fn bind(&mut self, name: Name, meaning: Meaning) {
        let earlier = std::mem::replace(&mut self.names[name].meaning, meaning);
        if !matches!(earlier, Meaning::None | Meaning::Theory(_)) {
            self.names[name].meaning = Meaning::Overloaded(self.overloads.len() as u32);
            self.overloads.push([earlier, meaning]);
        }
        self.pending.push(Binding::Function(name, earlier, meaning));
    }

    /// Fails unless [`Self::bind_sort`] may give `name` a meaning.
    pub(super) fn ensure_sort_free(&self, name: Name, offset: usize) -> Result {
        match self.names[name].sort {
            SortMeaning::Builtin(Sort::BOOL)
            | SortMeaning::Declared(_)
            | SortMeaning::Defined(_)
            | SortMeaning::Datatype(_) => {
                fail(offset, format!("the sort {} is already declared", self.show(name)))
            }
            _ => Ok(()),
        }
    }

    pub(super) fn bind_sort(&mut self, name: Name, meaning: SortMeaning) {
        let hidden = std::mem::replace(&mut self.names[name].sort, meaning);
        self.pending.push(Binding::Sort(name, hidden));
    }

    /// Ends a command that was read well.
    pub(crate) fn commit(&mut self) {
        if let Some(retired) = &mut self.retired {
            for binding in &self.pending {
                match binding {
                    Binding::Function(name, ..) => _ = retired.functions.remove(name),
                    Binding::Tag(..) => {}
                    Binding::Sort(name, _) => _ = retired.sorts.remove(name),
                }
            }
        }
        let list = if self.global_declarations { &mut self.global } else { &mut self.scoped };
        list.append(&mut self.pending);
    }

    /// Ends a command that failed.
    pub(super) fn roll_back(&mut self) {
        unbind(&mut self.names, self.pending.drain(..));
        self.unbind_variables(0);
        self.stacks = Stacks::default();
    }

    /// What `name` means at this point of a term.
    #[inline]
    pub(super) fn resolve(&self, name: Name) -> Meaning {
        match self.resolve_live(name) {
            Meaning::None => self.resolve_retired(name),
            meaning => meaning,
        }
    }

    #[cold]
    fn resolve_retired(&self, name: Name) -> Meaning {
        let meaning = self.retired.as_ref().and_then(|retired| retired.functions.get(&name));
        meaning.copied().unwrap_or(Meaning::None)
    }

    pub(super) fn resolve_sort(&self, name: Name) -> SortMeaning {
        match (self.names[name].sort, &self.retired) {
            (SortMeaning::None, Some(retired)) => {
                retired.sorts.get(&name).copied().unwrap_or(SortMeaning::None)
            }
            (meaning, _) => meaning,
        }
    }

    #[inline]
    pub(super) fn resolve_live(&self, name: Name) -> Meaning {
        let entry = &self.names[name];
        let variable = self.variables.get(entry.variable as usize);
        variable.map_or(entry.meaning, |variable| Meaning::Alias(variable.value))
    }

    pub(super) fn variable_count(&self) -> usize {
        self.variables.len()
    }

    /// Binds a variable of the binder that started when there were `outer` variables.
    #[inline]
    pub(super) fn bind_variable(
        &mut self,
        name: Name,
        value: Term,
        outer: usize,
        offset: usize,
    ) -> Result {
        let hidden = self.names[name].variable;
        if hidden != NO_VARIABLE && hidden as usize >= outer {
            return fail(offset, format!("{} is bound twice in one list", self.show(name)));
        }
        self.names[name].variable = self.variables.len() as u32;
        self.variables.push(Variable { name, value, hidden });
        Ok(())
    }

    #[inline]
    pub(super) fn unbind_variables(&mut self, outer: usize) {
        for variable in self.variables.drain(outer..).rev() {
            self.names[variable.name].variable = variable.hidden;
        }
    }
}

fn declared_symbol(terms: &Terms, meaning: Meaning) -> Option<Symbol> {
    match meaning {
        Meaning::Function(symbol) => Some(symbol),
        Meaning::Constant(term) => match terms.op(term) {
            Op::Apply(symbol) => Some(symbol),
            _ => None,
        },
        _ => None,
    }
}

fn unbind(names: &mut Names, bindings: impl DoubleEndedIterator<Item = Binding>) {
    for binding in bindings.rev() {
        match binding {
            Binding::Function(name, hidden, _) => names[name].meaning = hidden,
            Binding::Tag(..) => {}
            Binding::Sort(name, hidden) => names[name].sort = hidden,
        }
    }
}

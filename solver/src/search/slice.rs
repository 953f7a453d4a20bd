//! The part of the assertions that a small change bears on.
//!
//! The last model satisfies all assertions but the newest. These share symbols with some of the older ones, and those
//! with others; all of them together are the *slice*. A model of the slice and the last model of the rest make a model
//! of the whole. So a check in a large context need cost no more than its slice.

use crate::term::{Op, Sort, Term, TermMap, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

/// In a smaller context a whole check costs no more than a new engine does.
const FEWEST_ASSERTIONS: usize = 64;
/// The engine that has the whole context is faster than a new one for more than this part of it.
const LARGEST_SHARE: usize = 16;

/// What terms have in common: a subterm, or a function that a model gives a table.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Term(Term),
    Function(Op),
}

#[derive(Clone, Copy)]
enum User {
    Term(Term),
    Assertion(u32),
}

struct Link {
    key: Key,
    user: User,
    /// The key's link before this one.
    previous: Option<u32>,
}

struct Assertion {
    formula: Term,
    is_tracked: bool,
    /// Where its links start, once it has them.
    first_link: usize,
}

#[derive(Default)]
pub(crate) struct Slicer {
    /// The live ones, oldest first.
    assertions: Vec<Assertion>,
    /// So many of them have links, and so many hold in the last model.
    linked: usize,
    satisfied: usize,
    links: Vec<Link>,
    last_of_term: TermMap<Option<u32>>,
    last_of_function: FxHashMap<Op, Option<u32>>,
}

#[derive(Default)]
pub(crate) struct Slice {
    pub(crate) assertions: Vec<Term>,
    /// The tracked assertions, then the assumptions.
    pub(crate) assumptions: Vec<Term>,
    /// Its constants and functions.
    pub(crate) functions: Vec<Op>,
    /// The size of the whole context.
    pub(crate) context: usize,
}

impl Slicer {
    pub(crate) fn len(&self) -> usize {
        self.assertions.len()
    }

    pub(crate) fn assert(&mut self, formula: Term, is_tracked: bool) {
        self.assertions.push(Assertion { formula, is_tracked, first_link: 0 });
    }

    /// Keeps the first `count` assertions.
    pub(crate) fn truncate(&mut self, count: usize) {
        if count < self.linked {
            let kept = self.assertions[count].first_link;
            while self.links.len() > kept
                && let Some(link) = self.links.pop()
            {
                *self.last(link.key) = link.previous;
            }
        }
        (self.linked, self.satisfied) = (self.linked.min(count), self.satisfied.min(count));
        self.assertions.truncate(count);
    }

    /// Notes whether there is now a model of all assertions that can be patched.
    pub(crate) fn set_satisfied(&mut self, is_satisfied: bool) {
        self.satisfied = if is_satisfied { self.len() } else { 0 };
    }

    /// Nothing, unless it is small and can have a model by itself.
    pub(crate) fn slice(&mut self, terms: &Terms, assumptions: &[Term]) -> Option<Slice> {
        if self.satisfied < FEWEST_ASSERTIONS {
            return None;
        }
        while self.linked < self.len() {
            self.link_next(terms);
        }
        let newest = self.assertions[self.satisfied..].iter().map(|it| it.formula);
        let mut stack = Vec::from_iter(newest.chain(assumptions.iter().copied()).map(key));
        let mut slice = Slice { context: self.links.len(), ..Slice::default() };
        let (mut seen, mut members) = (FxHashSet::default(), Vec::new());
        let mut steps = 0..self.links.len() / LARGEST_SHARE;
        while let Some(next) = stack.pop() {
            steps.next()?;
            if !seen.insert(next) {
                continue;
            }
            match next {
                Key::Function(op) => slice.functions.push(op),
                Key::Term(term) if matches!(terms.op(term), Op::Float(..)) => return None,
                Key::Term(term) if is_plain(terms, terms.sort(term)) && !terms.is_binder(term) => {
                    stack.extend(parts(terms, term))
                }
                Key::Term(_) => return None,
            }
            let mut link = *self.last(next);
            while let Some(Link { user, previous, .. }) = link.map(|it| &self.links[it as usize]) {
                steps.next()?;
                match *user {
                    User::Term(term) => stack.push(key(term)),
                    User::Assertion(position) => members.push(position),
                }
                link = *previous;
            }
        }
        members.sort_unstable();
        for member in members.into_iter().map(|position| &self.assertions[position as usize]) {
            if member.is_tracked { &mut slice.assumptions } else { &mut slice.assertions }
                .push(member.formula);
        }
        slice.assumptions.extend(assumptions);
        Some(slice)
    }

    fn link_next(&mut self, terms: &Terms) {
        let assertion = &mut self.assertions[self.linked];
        assertion.first_link = self.links.len();
        let mut stack = vec![(key(assertion.formula), User::Assertion(self.linked as u32))];
        while let Some((key, user)) = stack.pop() {
            let link = self.links.len() as u32;
            let previous = self.last(key).replace(link);
            self.links.push(Link { key, user, previous });
            if let (Key::Term(term), None) = (key, previous) {
                stack.extend(parts(terms, term).map(|part| (part, User::Term(term))));
            }
        }
        self.linked += 1;
    }

    fn last(&mut self, key: Key) -> &mut Option<u32> {
        match key {
            Key::Term(term) => &mut self.last_of_term[term],
            Key::Function(op) => self.last_of_function.entry(op).or_default(),
        }
    }
}

fn key(term: Term) -> Key {
    Key::Term(term.positive())
}

/// What the value of a term depends on, and may have in common with another's.
fn parts(terms: &Terms, term: Term) -> impl Iterator<Item = Key> {
    let op = terms.op(term);
    let has_table = match op {
        Op::Divide | Op::Div | Op::Mod => terms.is_application(term),
        _ => matches!(op, Op::Apply(_) | Op::Selector(_)),
    };
    let args = terms.args(term).iter().filter(|&&arg| !terms.is_value(arg));
    args.map(|&arg| key(arg)).chain(has_table.then_some(Key::Function(op)))
}

/// Whether the values of a sort are the same in all models. Those of a declared sort depend on its size.
fn is_plain(terms: &Terms, sort: Sort) -> bool {
    let is_simple =
        |sort: Sort| sort == Sort::BOOL || sort.is_arithmetic() || terms.sorts.width(sort) > 0;
    is_simple(sort)
        || terms
            .sorts
            .array_parts(sort)
            .is_some_and(|(index, element)| is_simple(index) && is_simple(element))
}

//! Cuts each loop at its head. A loop has a head for each chain of calls that leads to it.
//!
//! The paths that come to a head end there, in an edge that carries all of memory. New paths start from it, with a
//! parameter for each term that the edges do not agree on. Their guard is the head's token. The token of just one
//! head holds, so paths from different heads merge like any others.

use super::graph::{Head, Histories, Point};
use super::guard::Guard;
use super::memory::Scalar;
use super::pointers::{Case, Pointer, Region};
use super::recursion::{Procedure, Return};
use super::table::Table;
use super::unknowns::{Context, Origin};
use super::{Executor, Parameter};
use crate::formula::Term;
use crate::program::Integer;
use crate::source::Span;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;
use std::rc::Rc;

/// One of the terms in memory.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Key {
    pub(super) object: usize,
    pub(super) slot: usize,
    pub(super) field: Field,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Field {
    Word,
    /// A position in [`Case::terms`].
    Case(Region, usize),
    /// Whether a table has been written.
    Table,
}

impl Field {
    /// What an edge that lacks this means by that, if anything.
    pub(super) fn absent(self) -> Option<Term> {
        matches!(self, Field::Case(_, 0)).then_some(Term::FALSE)
    }
}

pub(super) type Terms = BTreeMap<Key, Term>;

enum Shape {
    /// At an exit: the word is what it was at the entry.
    Kept,
    Fixed(Term),
    Varying(Parameter),
}

/// What all edges to a head have shown of it.
pub(super) struct Summary {
    pub(super) head: Head,
    pub(super) is_reached: bool,
    /// The objects that its edges carry, in order.
    pub(super) objects: Rc<[usize]>,
    /// Those among them that are the same on both sides of an edge. A pointer to any other is lost track of.
    pub(super) targets: Rc<[usize]>,
    shapes: BTreeMap<Key, Shape>,
}

impl Summary {
    pub(super) fn varying(&self) -> Vec<(Key, Parameter)> {
        let shapes = self.shapes.iter().filter(|it| it.0.field != Field::Table);
        Vec::from_iter(shapes.filter_map(|(&key, shape)| match shape {
            Shape::Varying(parameter) => Some((key, parameter.clone())),
            _ => None,
        }))
    }

    pub(super) fn terms(&self) -> Terms {
        Terms::from_iter(self.shapes.iter().filter_map(|(&key, shape)| match shape {
            Shape::Kept => None,
            Shape::Fixed(term) => Some((key, *term)),
            Shape::Varying(parameter) => Some((key, parameter.unknown)),
        }))
    }
}

#[derive(Default)]
pub(super) struct Heads {
    pub(super) numbers: FxHashMap<(Context, Origin), usize>,
    /// By the context of the body.
    pub(super) positions: FxHashMap<(Context, Point), usize>,
    pub(super) summaries: Vec<Summary>,
    /// The functions that have been seen to call themselves.
    pub(super) recursive: FxHashSet<usize>,
    pub(super) walk: Walk,
}

/// What the present walk has found.
#[derive(Default)]
pub(super) struct Walk {
    pub(super) arrivals: Vec<Arrival>,
    pub(super) returns: Vec<Return>,
    /// The calls of recursive functions that are under way.
    pub(super) procedures: Vec<Procedure>,
    /// Of the paths that may have a violation.
    pub(super) failing: Histories,
    /// How many terms the edges carry.
    pub(super) size: usize,
    pub(super) has_changed: bool,
    /// Whether the layout of a block or the set of recursive functions has changed, so that no summary holds.
    pub(super) is_void: bool,
}

pub(super) struct Arrival {
    pub(super) when: Term,
    pub(super) histories: Histories,
    pub(super) head: usize,
    pub(super) terms: Terms,
}

impl Heads {
    pub(super) fn number(&mut self, key: (Context, Origin)) -> usize {
        let fresh = self.numbers.len();
        *self.numbers.entry(key).or_insert(fresh)
    }
}

impl Executor<'_, '_> {
    pub(super) fn heads(&mut self) -> &mut Heads {
        self.heads.as_mut().expect("loops are cut")
    }

    pub(super) fn void_summaries(&mut self) {
        if let Some(heads) = &mut self.heads {
            heads.walk.is_void = true;
        }
    }

    pub(super) fn enter_head(&mut self, span: Span) {
        let objects = Rc::from_iter(self.living_objects());
        let head = self.head(Point::Loop, span, [objects.clone(), objects]);
        self.arrive(head);
        self.leave(head);
    }

    pub(super) fn return_to_head(&mut self) {
        let context = self.frame.context;
        let head = self.heads().positions[&(context, Point::Loop)];
        self.end_round(head);
    }

    /// The blocks that are younger than the head cannot be freed after this.
    pub(super) fn end_round(&mut self, head: usize) {
        let older = self.heads().summaries[head].targets.clone();
        self.look_for_leaks(|block| older.binary_search(&block).is_err());
        self.arrive(head);
    }

    pub(super) fn living_objects(&self) -> impl Iterator<Item = usize> {
        (0..self.objects.len()).filter(|&it| self.objects[it].is_alive)
    }

    /// The position of a head in the present context.
    pub(super) fn head(
        &mut self,
        point: Point,
        span: Span,
        [objects, targets]: [Rc<[usize]>; 2],
    ) -> usize {
        let (context, fresh) = (self.frame.context, self.heads().summaries.len());
        let position = *self.heads().positions.entry((context, point)).or_insert(fresh);
        if position == fresh {
            let head = Head {
                point,
                span,
                is_in_library: self.frame.function.is_library,
                token: self.formula.unknown("head", Integer::TRUTH),
                entry: self
                    .heads()
                    .walk
                    .procedures
                    .last()
                    .map(|it| it.entry)
                    .filter(|_| point != Point::Entry),
                parameters: Vec::new(),
                ghosts: Vec::new(),
            };
            let (objects, targets, shapes) = Default::default();
            self.heads().summaries.push(Summary {
                head,
                is_reached: false,
                objects,
                targets,
                shapes,
            });
        }
        let summary = &mut self.heads().summaries[position];
        (summary.objects, summary.targets) = (objects, targets);
        position
    }

    /// Ends the present paths at a head.
    pub(super) fn arrive(&mut self, head: usize) {
        if self.is_reached() {
            let Summary { objects, targets, .. } = &self.heads().summaries[head];
            let (objects, targets) = (objects.clone(), targets.clone());
            let terms = self.terms_of(&objects, &targets);
            let has_changed = self.widen(head, &terms);
            let (when, histories, heads) =
                (self.reached(), self.state.histories.clone(), self.heads());
            let was_reached = std::mem::replace(&mut heads.summaries[head].is_reached, true);
            heads.walk.has_changed |= has_changed || !was_reached;
            heads.walk.size += terms.len();
            heads.walk.arrivals.push(Arrival { when, histories, head, terms });
        }
        self.state.guard = Guard::NEVER;
    }

    fn terms_of(&mut self, objects: &[usize], targets: &[usize]) -> Terms {
        let track = |case: &Case| match case.region {
            Region::Array(array) if targets.binary_search(&array.object).is_err() => {
                Case::start(case.when, Region::Untracked)
            }
            _ => *case,
        };
        let mut terms = Vec::new();
        for &object in objects {
            for slot in 0..self.objects[object].slots() {
                let mut add = |field, term| terms.push((Key { object, slot, field }, term));
                match self.slot(object, slot) {
                    Scalar::Word(word) => add(Field::Word, word),
                    Scalar::Table(table) => add(Field::Table, Term::word(0, !table.is_blank())),
                    Scalar::Pointer(pointer) => {
                        for case in Pointer::of(self.formula, pointer.0.iter().map(track)).0.iter()
                        {
                            for (position, term) in case.terms().into_iter().enumerate() {
                                add(Field::Case(case.region, position), term);
                            }
                        }
                    }
                }
            }
        }
        Terms::from_iter(terms)
    }

    /// Makes the shapes of a head take in the terms of an edge, and tells whether they had to change.
    fn widen(&mut self, head: usize, terms: &Terms) -> bool {
        let summaries = &mut self.heads().summaries;
        let entry =
            summaries[head].head.entry.filter(|_| summaries[head].head.point == Point::Exit);
        let at_entry = entry.map(|entry| summaries[entry].terms()).unwrap_or_default();
        let mut shapes = std::mem::take(&mut summaries[head].shapes);
        let lacking = shapes.keys().filter(|key| !terms.contains_key(key));
        let lacking = Vec::from_iter(lacking.filter_map(|&key| Some((key, key.field.absent()?))));
        let mut has_changed = false;
        for (key, term) in terms.iter().map(|(&key, &term)| (key, term)).chain(lacking) {
            let is_kept = key.field == Field::Word && at_entry.get(&key) == Some(&term);
            let shape = match shapes.get(&key) {
                Some(Shape::Kept) if is_kept => continue,
                Some(&Shape::Fixed(known)) if known == term => continue,
                Some(Shape::Varying(_)) => continue,
                None if is_kept => Shape::Kept,
                None if self.formula.is_known(term) => Shape::Fixed(term),
                _ => Shape::Varying(self.parameter(key)),
            };
            shapes.insert(key, shape);
            has_changed = true;
        }
        self.heads().summaries[head].shapes = shapes;
        has_changed
    }

    /// Starts the paths from a head, unless no edge has come to it.
    pub(super) fn leave(&mut self, head: usize) {
        let summary = &self.heads().summaries[head];
        let (terms, token) =
            (summary.terms(), if summary.is_reached { summary.head.token } else { Term::FALSE });
        self.start_from(token);
        self.restore(terms);
    }

    pub(super) fn start_from(&mut self, token: Term) {
        self.state.guard = self.guards.narrow(self.formula, Guard::ALWAYS, token);
        self.state.histories = Rc::new([vec![token]].into());
        self.state.memory.clear();
    }

    /// Writes the slots that these are the terms of.
    pub(super) fn restore(&mut self, terms: Terms) {
        if self.heads().walk.is_void {
            return;
        }
        let terms = Vec::from_iter(terms);
        for fields in terms.chunk_by(|(a, _), (b, _)| (a.object, a.slot) == (b.object, b.slot)) {
            let (Key { object, slot, field }, term) = fields[0];
            let content = match field {
                _ if self.objects.get(object).is_none_or(|it| !it.is_alive) => continue,
                Field::Word => Scalar::Word(term),
                Field::Table if term == Term::FALSE => continue,
                Field::Table => Scalar::Table(Table::filled(Pointer::to(Region::Untracked))),
                Field::Case(..) => {
                    let exists = |case: &Case| !matches!(case.region, Region::Array(it) if it.object >= self.objects.len());
                    Scalar::Pointer(Pointer::of(self.formula, cases(fields).filter(exists)))
                }
            };
            self.set_slot(object, slot, content);
        }
    }
}

/// The cases whose terms these are.
fn cases(fields: &[(Key, Term)]) -> impl Iterator<Item = Case> {
    fields.as_chunks::<6>().0.iter().map(|terms| {
        let Field::Case(region, _) = terms[0].0.field else { unreachable!("a case") };
        Case::from_terms(region, terms.map(|it| it.1))
    })
}

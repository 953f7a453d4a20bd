//! A new value for a class that has no constructor.
//!
//! It must differ from the value of every other class, also of those that are built on top of it. If a new
//! number or element fits into it, that sees to it. Otherwise it is a *tower*, so much higher than the one
//! before that no constructors of the graph bridge the gap.

use crate::egraph::{Egraph, NodeId};
use crate::term::{Constructor, Elements, Op, Room, Term, Terms, first_value};
use crate::theory::Supply;

#[derive(Default)]
pub(super) struct Towers {
    gap: usize,
    last_height: usize,
}

/// A constructor with room for a new value, that the class is not tested for. Its selectors are then not
/// applied to the class either.
pub(super) fn free_constructor(
    terms: &Terms,
    graph: &Egraph,
    root: NodeId,
    elements: Elements,
) -> Option<Constructor> {
    let constructors = terms.sorts.constructors(terms.sort(graph.term(root)));
    let free = constructors.filter(|&it| {
        terms.sorts.room(it, elements).is_some()
            && graph.application(Op::Tester(it), &[root]).is_none()
    });
    free.min_by_key(|&it| matches!(terms.sorts.room(it, elements), Some(Room::Height(_))))
}

impl Towers {
    /// At most `height` constructors of the graph lie inside each other.
    pub(super) fn above(terms: &Terms, height: usize) -> Towers {
        Towers { gap: height + terms.sorts.tallest_first_value() + 1, last_height: 0 }
    }

    pub(super) fn fresh(
        &mut self,
        terms: &mut Terms,
        mut constructor: Constructor,
        elements: Elements,
        supply: &mut Supply,
    ) -> Term {
        if let Some(Room::Height(_)) = terms.sorts.room(constructor, elements) {
            self.last_height += self.gap;
        }
        let mut way = Vec::new();
        let mut value = loop {
            let room @ (Room::Leaf(field) | Room::Height(field)) =
                terms.sorts.room(constructor, elements).expect("it was chosen for its room");
            way.push(field);
            let sort = terms.sorts.field_sort(field);
            match room {
                Room::Leaf(_) if !terms.sorts.is_datatype(sort) => break supply.fresh(terms, sort),
                Room::Height(_) if way.len() >= self.last_height => break first_value(terms, sort),
                _ => {
                    constructor = terms
                        .sorts
                        .roomy_constructor(sort, elements)
                        .expect("the field leads to room")
                }
            }
        };
        for &hole in way.iter().rev() {
            let constructor = terms.sorts.owner(hole).0;
            let fields = terms.sorts.fields(constructor);
            let argument = |field| {
                if field == hole {
                    value
                } else {
                    first_value(terms, terms.sorts.field_sort(field))
                }
            };
            let args = Vec::from_iter(fields.map(argument));
            value = terms.app(Op::Constructor(constructor), &args);
        }
        value
    }
}

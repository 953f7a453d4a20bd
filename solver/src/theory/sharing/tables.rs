//! Functions that are given as tables.
//!
//! If `f` is known at thousands of numerals, each model may put `x` of `(f x)` on another of them, and costs a final
//! check to learn of that one. So a term that keeps meeting numerals is compared with all of the table at once.

use crate::egraph::{Egraph, NodeId};
use crate::encode::Agenda;
use crate::term::{Op, Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

/// By then the final checks have cost about as much as the atoms of a whole table would.
pub(in crate::theory) const ROUNDS_BEFORE_TABLE: u32 = 32;

#[derive(Default)]
pub(in crate::theory) struct Tables {
    /// How many numerals each term has met.
    meetings: FxHashMap<Term, u32>,
}

impl Tables {
    /// Adds to the equations that are to be shared.
    pub(super) fn widen(&mut self, terms: &mut Terms, graph: &Egraph, agenda: &mut Agenda) {
        let with_numerals = agenda.interface.iter().map(|&equation| terms.operands::<2>(equation));
        let mut keys =
            Vec::from_iter(with_numerals.filter(|it| terms.is_value(it[1])).map(|it| it[0]));
        keys.sort_unstable();
        keys.dedup();
        for key in keys {
            let count = self.meetings.entry(key).or_default();
            *count += 1;
            if *count == ROUNDS_BEFORE_TABLE
                && let Some(node) = graph.node(key)
            {
                let numerals = entries(terms, graph, graph.root(node));
                agenda
                    .interface
                    .extend(numerals.into_iter().map(|it| terms.oriented_equal(key, it)));
            }
        }
    }
}

/// The values that some function takes in a place where it also takes the class `root`.
fn entries(terms: &Terms, graph: &Egraph, root: NodeId) -> Vec<Term> {
    let arguments = || {
        graph.applications().flat_map(|node| {
            let op = terms.op(graph.term(node));
            let table = (op == Op::Select).then(|| graph.root(graph.args(node)[0]));
            graph
                .args(node)
                .iter()
                .enumerate()
                .map(move |(position, &arg)| ((op, table, position), arg))
        })
    };
    let sort = terms.sort(graph.term(root));
    let places =
        FxHashSet::from_iter(arguments().filter(|it| graph.root(it.1) == root).map(|it| it.0));
    let beside = arguments().filter(|it| places.contains(&it.0)).map(|it| graph.term(it.1));
    let mut values =
        Vec::from_iter(beside.filter(|&it| terms.is_value(it) && terms.sort(it) == sort));
    values.sort_unstable();
    values.dedup();
    values
}

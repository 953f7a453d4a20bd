//! A value for each class of the equality graph, worked out on demand.
//!
//! A class that no theory constrains gets a value that no other class has. Arrays alone can come out
//! equal by chance, and where that matters their equation is put to the search.

use super::Agenda;
use super::arrays::ArrayGraph;
use super::combination::Arrangement;
use crate::base::number::{Int, Rational};
use crate::egraph::{Egraph, NodeId};
use crate::model::{Model, array_value, count_values, first_value};
use crate::term::{Op, Sort, SortKind, Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) struct Valuation {
    arrangement: Arrangement,
    arrays: ArrayGraph,
    /// Has the finite domains, and no tables yet.
    pub(crate) model: Model,
    /// By root.
    values: Vec<Option<Term>>,
    /// By component of the array graph.
    defaults: FxHashMap<usize, Term>,
    /// No class has a greater number.
    last_number: Int,
    /// The values that classes of words have. No sort of words has more classes than values.
    words: FxHashSet<(Sort, Rational)>,
    /// How many elements of each declared sort, or words of each width, are given out.
    elements: FxHashMap<Sort, u32>,
}

impl Valuation {
    /// The sorts in `finite` get one element for each of their classes.
    pub(super) fn new(
        graph: &Egraph,
        terms: &Terms,
        arrangement: Arrangement,
        arrays: ArrayGraph,
        finite: &[Sort],
    ) -> Self {
        let mut model = Model::default();
        for &sort in finite {
            let classes = graph
                .nodes()
                .filter(|&node| graph.root(node) == node && terms.sort(graph.term(node)) == sort);
            model.domains.insert(sort, classes.count().max(1) as u32);
        }
        let taken = graph.nodes().filter_map(|node| arrangement.value(node));
        let words = graph.nodes().filter(|&node| terms.is_word(graph.term(node)));
        Valuation {
            words: words
                .filter_map(|it| Some((terms.sort(graph.term(it)), arrangement.value(it)?.clone())))
                .collect(),
            last_number: taken.max().map_or(Int::ZERO, Rational::floor),
            arrangement,
            arrays,
            model,
            values: vec![None; graph.nodes().len()],
            defaults: FxHashMap::default(),
            elements: FxHashMap::default(),
        }
    }

    /// Recurses only from an array to the smaller sorts of its indices and elements.
    pub(crate) fn value(&mut self, graph: &Egraph, terms: &mut Terms, node: NodeId) -> Term {
        let root = graph.root(node);
        if let Some(value) = self.values[root as usize] {
            return value;
        }
        let sort = terms.sort(graph.term(root));
        let value = match self.arrangement.value(root) {
            Some(number) => terms.numeral(number.clone(), sort),
            None if sort == Sort::BOOL => graph.term(root),
            None => self.array(graph, terms, root).unwrap_or_else(|| self.fresh(terms, sort)),
        };
        *self.values[root as usize].insert(value)
    }

    fn array(&mut self, graph: &Egraph, terms: &mut Terms, node: NodeId) -> Option<Term> {
        let (mut class, sort) = (self.arrays.class_of(graph, node)?, terms.sort(graph.term(node)));
        let mut known: Vec<[NodeId; 2]> = Vec::new();
        while self.arrays.classes[class].is_derived {
            let store = self.arrays.classes[class].stores[0];
            known.push([store.index, graph.args(store.node)[2]]);
            class = store.below;
        }
        known.extend(
            self.arrays.classes[class].reads.iter().map(|&read| [graph.args(read)[1], read]),
        );
        let entry = |pair: &[NodeId; 2]| pair.map(|node| self.value(graph, terms, node)).into();
        let mut entries: Vec<(Term, Term)> = known.iter().rev().map(entry).collect();

        let component = self.arrays.classes[class].component;
        let default = match (self.arrays.classes[component].default, self.defaults.get(&component))
        {
            (Some(constant), _) => self.value(graph, terms, graph.args(constant)[0]),
            (None, Some(&default)) => default,
            (None, None) => self.fresh_default(terms, sort),
        };
        self.defaults.insert(component, default);
        Some(array_value(terms, &self.model, sort, default, &mut entries))
    }

    /// A value that is new, as far as the sort has room.
    fn fresh(&mut self, terms: &mut Terms, sort: Sort) -> Term {
        match terms.sorts.kind(sort) {
            SortKind::Int | SortKind::Real => {
                self.last_number += &Int::ONE;
                terms.numeral(self.last_number.clone().into(), sort)
            }
            &SortKind::BitVector(width) => {
                let count = self.elements.entry(sort).or_default();
                while self.words.contains(&(sort, i64::from(*count).into())) {
                    *count += 1;
                }
                *count += 1;
                terms.word(&i64::from(*count - 1).into(), width)
            }
            SortKind::Declared(..) => {
                let count = self.elements.entry(sort).or_default();
                *count += 1;
                terms.element(*count - 1, sort)
            }
            SortKind::Array { .. } => {
                let default = self.fresh_default(terms, sort);
                array_value(terms, &self.model, sort, default, &mut Vec::new())
            }
            SortKind::Bool => Term::FALSE,
        }
    }

    fn fresh_default(&mut self, terms: &mut Terms, array_sort: Sort) -> Term {
        let (_, element) = terms.sorts.array_parts(array_sort).expect("an array sort");
        if count_values(terms, &self.model, element) <= u32::MAX.into() {
            first_value(terms, element)
        } else {
            self.fresh(terms, element)
        }
    }

    /// Finds arrays with one value that a function, an index or a `distinct` tells apart.
    pub(super) fn dispute_arrays(
        &mut self,
        graph: &Egraph,
        terms: &mut Terms,
        agenda: &mut Agenda,
    ) {
        let told_apart = |node: NodeId| match terms.op(graph.term(node)) {
            Op::Apply(_) => graph.args(node),
            Op::Select | Op::Store => &graph.args(node)[1..2],
            _ => &[],
        };
        let members = graph.distincts().iter().flat_map(|distinct| &distinct.members);
        let is_array = |&node: &NodeId| terms.is_array(graph.term(node));
        let arrays: Vec<NodeId> = graph
            .applications()
            .flat_map(told_apart)
            .chain(members)
            .copied()
            .filter(is_array)
            .collect();
        let mut first_with = FxHashMap::default();
        for array in arrays {
            let twin = *first_with.entry(self.value(graph, terms, array)).or_insert(array);
            if graph.root(twin) != graph.root(array) {
                agenda.interface.push(terms.oriented_equal(graph.term(twin), graph.term(array)));
            }
        }
    }
}

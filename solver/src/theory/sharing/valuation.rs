//! A value for each class of the equality graph, worked out on demand.
//!
//! A class that no theory constrains gets a value that no other class has. Arrays alone can come out
//! equal by chance, and where that matters their equation is put to the search.

use super::{Arrangement, Supply, Value};
use crate::egraph::{Egraph, NodeId};
use crate::encode::Encoder;
use crate::term::{Domains, Op, Sort, Term, Terms};
use crate::theory::list::each;
use crate::theory::{Theories, Theory};
use rustc_hash::FxHashMap;

pub(crate) struct Valuation {
    arrangement: Arrangement,
    supply: Supply,
    /// By root.
    values: Vec<Option<Term>>,
}

impl Valuation {
    pub(super) fn new(
        terms: &Terms,
        graph: &Egraph,
        arrangement: Arrangement,
        finite: &[Sort],
    ) -> Self {
        let supply = Supply::new(terms, graph, &arrangement, finite);
        Valuation { arrangement, supply, values: vec![None; graph.nodes().len()] }
    }

    pub(crate) fn domains(&self) -> &Domains {
        &self.supply.domains
    }

    /// Equal for two nodes exactly when the theories give them one value.
    pub(crate) fn leader(&self, graph: &Egraph, node: NodeId) -> NodeId {
        self.arrangement.leader(graph, node)
    }

    /// If two classes differ and their values do not: the members that have those values.
    pub(crate) fn collision(&self, graph: &Egraph, a: NodeId, b: NodeId) -> Option<[NodeId; 2]> {
        self.arrangement.collision(graph, a, b)
    }

    pub(crate) fn value(
        &mut self,
        terms: &mut Terms,
        graph: &Egraph,
        theories: &mut Theories,
        node: NodeId,
    ) -> Term {
        if let Some(value) = self.known(graph, node) {
            return value;
        }
        let (mut stack, mut parts) = (vec![node], Vec::new());
        while let Some(root) = stack.last().map(|&node| graph.root(node)) {
            let height = stack.len();
            if self.known(graph, root).is_none() {
                parts.clear();
                each!(&theories, |theory| theory.parts(terms, graph, root, &mut parts));
                stack.extend(parts.iter().rev().filter(|&&part| self.known(graph, part).is_none()));
                if stack.len() > height {
                    continue;
                }
                let parts =
                    Vec::from_iter(parts.iter().filter_map(|&part| self.known(graph, part)));
                self.values[root] = Some(self.compose(terms, graph, theories, root, &parts));
            }
            stack.pop();
        }
        self.known(graph, node).expect("the loop ends with the node")
    }

    fn known(&self, graph: &Egraph, node: NodeId) -> Option<Term> {
        self.values[graph.root(node)]
    }

    fn compose(
        &mut self,
        terms: &mut Terms,
        graph: &Egraph,
        theories: &mut Theories,
        root: NodeId,
        parts: &[Term],
    ) -> Term {
        let sort = terms.sort(graph.term(root));
        let mut value = self.arrangement.value(root).map(|value| match value {
            Value::Number(number) => terms.numeral(number.clone(), sort),
            Value::Term(term) => *term,
        });
        each!(&mut theories, |theory| value =
            value.or_else(|| theory.compose(terms, graph, root, parts, &mut self.supply)));
        value.unwrap_or_else(|| self.supply.fresh(terms, sort))
    }

    /// Shares the equation of two arrays that have one value, yet are told apart as arguments or by a `distinct`.
    pub(super) fn share_coincidences(
        &mut self,
        terms: &mut Terms,
        encoder: &mut Encoder,
        theories: &mut Theories,
    ) {
        let graph = &encoder.graph;
        let told_apart = |node: NodeId| match terms.op(graph.term(node)) {
            Op::Select | Op::Store => &graph.args(node)[1..2],
            Op::ConstArray(_) => &[],
            _ => graph.args(node),
        };
        let members = graph.distincts().iter().flat_map(|distinct| &distinct.members);
        let is_array = |&node: &NodeId| terms.is_array(graph.term(node));
        let arrays = Vec::from_iter(
            graph.applications().flat_map(told_apart).chain(members).copied().filter(is_array),
        );
        let mut first_with = FxHashMap::default();
        for array in arrays {
            let twin =
                *first_with.entry(self.value(terms, graph, theories, array)).or_insert(array);
            if graph.root(twin) != graph.root(array) {
                encoder
                    .agenda
                    .interface
                    .push(terms.oriented_equal(graph.term(twin), graph.term(array)));
            }
        }
    }
}

//! The two classical ways of Nelson-Oppen, which `--combination` asks for. Each puts equations between
//! shared terms to the search before the models are compared, and so leaves that little to find.
//!
//! *Guessing* makes an atom of every such equation, so an assignment is an arrangement.
//!
//! *Propagation* hands arithmetic each equation that congruence closure has. Arithmetic can imply only
//! equations that hold in its model, and each of those is tried false first. If that fails the equation is
//! implied, and goes to congruence closure. If several fail only together, the clause that is learned is
//! their disjunction, and the search splits on it.

use crate::base::procedure::Combination;
use crate::egraph::NodeId;
use crate::encode::Encoder;
use crate::proof::Context;
use crate::theory::Theories;
use rustc_hash::FxHashSet;

impl Theories {
    /// Returns whether it added to the agenda.
    pub(super) fn exchange_classically(&self, cx: &mut Context, encoder: &mut Encoder) -> bool {
        let (terms, graph, agenda) = (&mut *cx.terms, &encoder.graph, &mut encoder.agenda);
        let shared = Vec::from_iter(
            graph.nodes().filter_map(|node| Some((node, self.value(terms, graph, node)?))),
        );
        let known = graph
            .equations()
            .iter()
            .filter(|equation| equation.is_shared)
            .map(|equation| equation.sides);
        let known: FxHashSet<[NodeId; 2]> = known.flat_map(|[a, b]| [[a, b], [b, a]]).collect();
        for (position, (b, value)) in shared.iter().enumerate() {
            if cx.limit.spend(position).is_err() {
                return true;
            }
            for (a, other) in &shared[..position] {
                let [left, right] = [*a, *b].map(|node| graph.term(node));
                let is_merged = graph.root(*a) == graph.root(*b);
                let is_open = terms.sort(left) == terms.sort(right)
                    && !(terms.is_value(left) && terms.is_value(right))
                    && !known.contains(&[*a, *b]);
                if is_open
                    && (self.combination == Combination::Guess || is_merged || value == other)
                {
                    let is_tested = self.combination == Combination::Propagate && !is_merged;
                    agenda.interface.push(terms.oriented_equal(left, right).negate_if(is_tested));
                }
            }
        }
        !agenda.interface.is_empty()
    }
}

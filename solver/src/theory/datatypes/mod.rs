//! Algebraic datatypes, on top of the equality graph.
//!
//! Constructors, selectors and testers are plain functions to congruence closure. The theory watches the
//! classes of datatype sorts and infers what their [constructors](classes) demand. A term is split into
//! cases only as far as a selector or tester asks, or its sort is too small to give it a new value. The final
//! check looks for [`cycles`].

mod axioms;
mod classes;
mod cycles;
mod rewrite;
mod values;

#[cfg(test)]
mod tests;

use super::{Arrangement, Supply, Theory};
use crate::egraph::{Egraph, Event, NodeId};
use crate::encode::{Encoder, Task};
use crate::proof::Context;
use crate::term::{Constructor, Elements, Op, Sort, Term, TermMap, Terms};
use classes::Classes;
use rustc_hash::FxHashSet;
use values::Towers;

/// A term of an enumeration is split at once if it has at most this many cases, and a tested term of any
/// other datatype if it has at most that many. The rest wait for a final check.
const MOST_EAGER_VALUES: usize = 256;
const MOST_EAGER_CONSTRUCTORS: usize = 4;

#[derive(Default)]
pub(crate) struct Datatypes {
    classes: Classes,
    /// The nodes of datatype sorts.
    nodes: Vec<NodeId>,
    /// The terms that have the clause of all their cases, and the cases that have theirs.
    is_split: TermMap<bool>,
    expanded: FxHashSet<(Term, Constructor)>,
    towers: Towers,
    /// Scarce from the first final check on that needs a declared sort to be finite.
    elements: Elements,
    lemmas: u64,
}

impl Datatypes {
    fn take_node(&mut self, cx: &mut Context, encoder: &mut Encoder, node: NodeId) {
        let term = encoder.graph.term(node);
        let (sorts, sort) = (&cx.terms.sorts, cx.terms.sort(term));
        if sorts.is_datatype(sort) {
            self.nodes.push(node);
            encoder.graph.watch(node);
            let mut cases = sorts.constructors(sort);
            if cases.len() <= MOST_EAGER_VALUES
                && cases.all(|it| sorts.fields(it).len() == 0)
                && cx.terms.op(term) != Op::Ite
            {
                self.split(cx, encoder, term);
            }
        }
        let constructor = match cx.terms.op(term) {
            _ if term.is_negated() => return,
            Op::Selector(field) => cx.terms.sorts.owner(field).0,
            Op::Tester(constructor) => {
                self.classes.note_tester(cx.terms, constructor);
                constructor
            }
            _ => return,
        };
        encoder.graph.watch(node);
        let [subject] = cx.terms.operands(term);
        self.expand(cx, encoder, subject, constructor);
        if cx.terms.sorts.constructors(cx.terms.sort(subject)).len() <= MOST_EAGER_CONSTRUCTORS {
            self.split(cx, encoder, subject);
        }
    }

    /// Says that if `subject` is made by `constructor`, it is made from what the selectors give.
    fn expand(
        &mut self,
        cx: &mut Context,
        encoder: &mut Encoder,
        subject: Term,
        constructor: Constructor,
    ) {
        if !is_constructed(cx.terms, subject)
            && !cx.terms.sorts.is_sole(constructor)
            && self.expanded.insert((subject, constructor))
        {
            self.lemmas += 1;
            let lemma = axioms::reconstruction(cx, subject, constructor);
            encoder.add_lemma(cx, lemma);
        }
    }

    /// Says that some constructor makes `subject`.
    fn split(&mut self, cx: &mut Context, encoder: &mut Encoder, subject: Term) {
        if !is_constructed(cx.terms, subject)
            && !std::mem::replace(&mut self.is_split[subject], true)
        {
            self.lemmas += 1;
            let lemma = axioms::cases(cx, subject);
            encoder.add_lemma(cx, lemma);
        }
    }

    fn roots(&self, graph: &Egraph) -> Vec<NodeId> {
        self.nodes.iter().copied().filter(|&node| graph.root(node) == node).collect()
    }

    /// Asks for a split on each class that has neither a constructor nor room for a new value. Returns whether
    /// there is none.
    fn split_cramped(&mut self, cx: &mut Context, encoder: &mut Encoder) -> bool {
        let (graph, mut cramped) = (&encoder.graph, self.roots(&encoder.graph));
        cramped.retain(|&root| {
            self.classes.constructor(root).is_none()
                && values::free_constructor(cx.terms, graph, root, self.elements).is_none()
        });
        for &root in cramped.iter().take_while(|_| cx.limit.spend(1).is_ok()) {
            let subject = graph.term(root);
            debug_assert!(!self.is_split[subject]);
            self.is_split[subject] = true;
            self.lemmas += 1;
            encoder.agenda.lemmas.push(axioms::cases(cx, subject));
        }
        cramped.is_empty()
    }
}

impl Theory for Datatypes {
    type Rules = rewrite::DatatypeRules;

    #[inline]
    fn take(&mut self, cx: &mut Context, encoder: &mut Encoder, task: Task) -> bool {
        if let Task::Node(node) = task
            && cx.terms.sorts.has_datatypes()
        {
            self.take_node(cx, encoder, node);
        }
        false
    }

    fn push_level(&mut self) {
        self.classes.push_level();
    }

    fn backtrack(&mut self, level: u32, _trail_len: usize) {
        self.classes.backtrack(level);
    }

    fn hear(&mut self, terms: &Terms, graph: &mut Egraph, event: Event) {
        self.classes.hear(terms, graph, event);
    }

    fn final_check(&mut self, cx: &mut Context, encoder: &mut Encoder) -> bool {
        let roots = self.roots(&encoder.graph);
        let Some(height) = cycles::refute_or_measure(cx, encoder, &self.classes, &roots) else {
            self.lemmas += 1;
            return false;
        };
        self.towers = Towers::above(cx.terms, height);
        self.split_cramped(cx, encoder)
    }

    /// Arrays come earlier in the list, and have said which sorts they need finite.
    fn check_arrangement(
        &mut self,
        cx: &mut Context,
        encoder: &mut Encoder,
        _: &Arrangement,
        finite: &mut Vec<Sort>,
    ) {
        if !finite.is_empty() && self.elements == Elements::Plenty {
            self.elements = Elements::Scarce;
            self.split_cramped(cx, encoder);
        }
    }

    fn parts(&self, _: &Terms, graph: &Egraph, root: NodeId, parts: &mut Vec<NodeId>) {
        parts.extend(self.classes.constructor(root).map_or(&[][..], |node| graph.args(node)));
    }

    fn compose(
        &mut self,
        terms: &mut Terms,
        graph: &Egraph,
        root: NodeId,
        parts: &[Term],
        supply: &mut Supply,
    ) -> Option<Term> {
        if let Some(node) = self.classes.constructor(root) {
            return Some(terms.app(terms.op(graph.term(node)), parts));
        }
        let is_ours = terms.sorts.is_datatype(terms.sort(graph.term(root)));
        let constructor =
            is_ours.then(|| values::free_constructor(terms, graph, root, self.elements))??;
        Some(self.towers.fresh(terms, constructor, self.elements, supply))
    }

    fn statistics(&self, counts: &mut Vec<(&'static str, u64)>) {
        counts.push(("datatype-lemmas", self.lemmas));
    }
}

fn is_constructed(terms: &Terms, term: Term) -> bool {
    matches!(terms.op(term), Op::Constructor(_))
}

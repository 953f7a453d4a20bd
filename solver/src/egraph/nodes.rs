//! Adding terms and atoms to the graph.

use super::explain::Edge;
use super::{
    Arrival, Distinct, Egraph, Equation, Incidence, Meaning, Node, NodeId, Origin, Separation,
    VALUE,
};
use crate::proof::Context;
use crate::sat::Lit;
use crate::term::{Term, Terms};

impl Egraph {
    pub(crate) fn node(&self, term: Term) -> Option<NodeId> {
        self.node_of[term][usize::from(term.is_negated())]
    }

    /// The node of `root`. New nodes are numbered from the end of [`Self::nodes`].
    pub(crate) fn add_term(&mut self, cx: &mut Context, root: Term) -> NodeId {
        if let Some(node) = self.node(root) {
            return node;
        }
        cx.proof.introduce(cx.terms, root);
        let mut stack = vec![root, Term::FALSE, Term::TRUE];
        while let Some(&term) = stack.last() {
            if self.node(term).is_none() {
                let args = if cx.terms.is_application(term) { cx.terms.args(term) } else { &[] };
                let height = stack.len();
                stack.extend(args.iter().rev().filter(|&&arg| self.node(arg).is_none()));
                if stack.len() > height {
                    continue;
                }
                self.add_node(cx.terms, term, args);
            }
            stack.pop();
        }
        self.node(root).expect("it was just added")
    }

    fn add_node(&mut self, terms: &Terms, term: Term, args: &[Term]) {
        let (node, start) = (NodeId::new(self.nodes.len()), self.arguments.len() as u32);
        let mut function = 0;
        for &arg in args {
            let arg = self.node(arg).expect("arguments come first");
            self.arguments.push(arg);
            if self.nodes[arg].parents.last() != Some(&node) {
                self.nodes[arg].parents.push(node);
                self.add_weight(arg);
            }
        }
        if !args.is_empty() {
            let count = self.functions.len() as u32;
            function = *self.functions.entry(terms.op(term)).or_insert(count);
            self.arrivals.push(Arrival::Application(node));
        }
        self.nodes.push(Node {
            term,
            function,
            args: start..self.arguments.len() as u32,
            parents: Vec::new(),
            equations: Vec::new(),
            lit: None,
            cover: None,
            is_watched: false,
        });
        self.node_of[term][usize::from(term.is_negated())] = Some(node);
        self.roots.push(node);
        self.next.push(node);
        self.weights.push(1);
        self.groups.push(if terms.is_value(term) { VALUE } else { 0 });
        self.edges.push(Edge::none(node));
    }

    /// Weights only steer merges, so it does no harm that a later split leaves this one with the root.
    fn add_weight(&mut self, node: NodeId) {
        let root = self.root(node);
        self.weights[root] += 1;
    }

    fn meaning(&mut self, lit: Lit) -> &mut Meaning {
        if self.meanings.len() <= lit.var().index() {
            self.meanings.resize(lit.var().index() + 1, Meaning::default());
            self.is_atom.resize(lit.var().index() + 1, false);
        }
        self.is_atom[lit.var().index()] = true;
        &mut self.meanings[lit.var().index()]
    }

    /// Ties a Boolean node to its literal.
    pub(crate) fn mirror(&mut self, node: NodeId, lit: Lit) {
        self.nodes[node].lit = Some(lit);
        self.meaning(lit).nodes[usize::from(lit.is_negated())] = Some(node);
        self.arrivals.push(Arrival::Literal(lit));
    }

    /// Lets the positive literal `lit` say that the sides are equal.
    pub(crate) fn add_equation(&mut self, sides: [NodeId; 2], lit: Lit, is_shared: bool) {
        let equation = self.equations.len() as u32;
        self.equations.push(Equation { sides, lit, is_shared, separation: Separation::Group(0) });
        self.origins.push(Origin::Outside);
        for (side, other) in [(sides[0], sides[1]), (sides[1], sides[0])] {
            self.nodes[side].equations.push(Incidence { other, lit, equation });
            self.add_weight(side);
        }
        self.meaning(lit).equation = Some(equation);
        self.arrivals.extend([Arrival::Equation(equation), Arrival::Literal(lit)]);
    }

    /// Notes that arithmetic has the equation of `lit` too.
    pub(crate) fn share(&mut self, lit: Lit) {
        if let Some(equation) =
            self.meanings.get(lit.var().index()).and_then(|meaning| meaning.equation)
        {
            self.equations[equation as usize].is_shared = true;
        }
    }

    /// Whether a bit of `groups` is left for another `distinct`.
    pub(crate) fn has_room_for_distinct(&self) -> bool {
        self.distincts.len() + 1 < u64::BITS as usize
    }

    /// Lets the positive literal `lit` imply that the members differ.
    pub(crate) fn add_distinct(&mut self, members: Box<[NodeId]>, lit: Lit) {
        self.meaning(lit).distinct = Some(self.distincts.len() as u32);
        self.distincts.push(Distinct { members, lit });
        self.arrivals.push(Arrival::Literal(lit));
    }
}

//! The formulas as a graph of words, each with a value and its constant bits.
//!
//! Invariant: a node comes after its arguments, and its value is that of its operator on theirs.

use super::domain::Domain;
use super::operators::Binary;
use super::word::Word;
use crate::base::limit::Limit;
use crate::term::{BitVector, Op, Sort, Term, TermMap, Terms};
use std::ops::Range;

pub(super) type NodeId = usize;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// A constant or a numeral.
    Leaf,
    Not,
    All,
    Ite,
    Concat,
    /// From this bit on.
    Slice(u32),
    Binary(Binary),
}

pub(super) struct Node {
    pub(super) kind: Kind,
    args: Range<usize>,
    pub(super) value: Word,
    pub(super) domain: Domain,
}

#[derive(Default)]
pub(super) struct Graph {
    pub(super) nodes: Vec<Node>,
    args: Vec<NodeId>,
    /// The nodes that are to be true.
    pub(super) roots: Vec<NodeId>,
    pub(super) constants: Vec<(Term, NodeId)>,
    /// By sign.
    of_term: TermMap<[Option<u32>; 2]>,
}

impl Graph {
    /// Nothing, if a term is neither a word nor a formula over words, or the constant bits allow no model.
    pub(super) fn new(terms: &Terms, formulas: &[Term], limit: &Limit) -> Option<Graph> {
        let mut graph = Graph::default();
        let mut conjuncts = formulas.to_vec();
        let mut is_asserted = TermMap::<[bool; 2]>::default();
        while let Some(formula) = conjuncts.pop() {
            if std::mem::replace(&mut is_asserted[formula][usize::from(formula.is_negated())], true)
            {
                continue;
            } else if terms.op(formula) == Op::And && !formula.is_negated() {
                conjuncts.extend(terms.args(formula));
            } else {
                let root = graph.add_all(terms, formula, limit)?;
                graph.nodes[root].domain.narrow(&Domain::only(true.into()))?;
                graph.roots.push(root);
            }
        }
        for node in (0..graph.nodes.len()).rev() {
            graph.narrow_arguments(node)?;
        }
        for node in 0..graph.nodes.len() {
            limit.spend(graph.cost(node)).ok()?;
            let domain = graph.implied_domain(node);
            graph.nodes[node].domain.narrow(&domain)?;
            graph.nodes[node].value = match graph.nodes[node].kind {
                Kind::Leaf => graph.nodes[node].domain.least.clone(),
                _ => graph.evaluate(node),
            };
        }
        Some(graph)
    }

    #[inline]
    pub(super) fn args(&self, node: NodeId) -> &[NodeId] {
        &self.args[self.nodes[node].args.clone()]
    }

    #[inline]
    pub(super) fn value(&self, node: NodeId) -> &Word {
        &self.nodes[node].value
    }

    #[inline]
    pub(super) fn width(&self, node: NodeId) -> u32 {
        self.value(node).width()
    }

    /// The parts of a concatenation, each with the position of its lowest bit.
    pub(super) fn parts(&self, concat: NodeId) -> impl Iterator<Item = (NodeId, u32)> {
        self.args(concat).iter().scan(self.width(concat), |low, &part| {
            *low -= self.width(part);
            Some((part, *low))
        })
    }

    /// About how many operations on narrow words it takes to evaluate the node.
    #[inline]
    pub(super) fn cost(&self, node: NodeId) -> usize {
        let args = self.args(node);
        let width = args.last().map_or(0, |&arg| self.width(arg)).max(self.width(node)) as usize;
        match self.nodes[node].kind {
            Kind::Slice(_) if self.width(node) == 1 => 1,
            _ if width <= 64 => 1 + args.len() / 4,
            Kind::Binary(op) if op.is_quadratic() => 8 + (width / 128).pow(2),
            _ => (4 + width / 512) * args.len().max(1),
        }
    }

    #[inline]
    pub(super) fn evaluate(&self, node: NodeId) -> Word {
        let (args, width) = (self.args(node), self.width(node));
        let arg = |position: usize| self.value(args[position]);
        match self.nodes[node].kind {
            Kind::Leaf => self.value(node).clone(),
            Kind::Not => !arg(0),
            Kind::All => args.iter().all(|&conjunct| !self.value(conjunct).is_zero()).into(),
            Kind::Ite => arg(if arg(0).is_zero() { 2 } else { 1 }).clone(),
            Kind::Concat => self.join(node, |part| &part.value),
            Kind::Slice(low) => arg(0).slice(low, width),
            Kind::Binary(op) => op.apply(arg(0), arg(1)),
        }
    }

    fn join(&self, concat: NodeId, bits: impl Fn(&Node) -> &Word) -> Word {
        let width = self.width(concat);
        self.parts(concat).fold(Word::new(width, 0), |whole, (part, low)| {
            &whole | &bits(&self.nodes[part]).place(low, width)
        })
    }

    /// The constant bits that follow from those of the arguments.
    fn implied_domain(&self, node: NodeId) -> Domain {
        let (args, width) = (self.args(node), self.width(node));
        let arg = |position: usize| &self.nodes[args[position]].domain;
        match self.nodes[node].kind {
            Kind::Leaf => Domain::up_to(width, width),
            Kind::All => Domain::of_truth(
                (0..args.len()).all(|position| arg(position).least.bit(0)),
                (0..args.len()).all(|position| arg(position).most.bit(0)),
            ),
            Kind::Not => arg(0).invert(),
            Kind::Ite if arg(0).is_fixed() => {
                arg(if arg(0).most.is_zero() { 2 } else { 1 }).clone()
            }
            Kind::Ite => {
                Domain { least: &arg(1).least & &arg(2).least, most: &arg(1).most | &arg(2).most }
            }
            Kind::Concat => Domain {
                least: self.join(node, |part| &part.domain.least),
                most: self.join(node, |part| &part.domain.most),
            },
            Kind::Slice(low) => arg(0).map(|bits| bits.slice(low, width)),
            Kind::Binary(op) => op.domain(arg(0), arg(1), width),
        }
    }

    /// Passes the constant bits of a node on to its arguments.
    fn narrow_arguments(&mut self, node: NodeId) -> Option<()> {
        let (domain, args) = (&self.nodes[node].domain, self.args(node));
        let of = |arg: NodeId| self.nodes[arg].domain.clone();
        let narrowed =
            match self.nodes[node].kind {
                _ if domain.least.is_zero() && (!&domain.most).is_zero() => return Some(()),
                Kind::Not => vec![(args[0], domain.invert())],
                Kind::Concat => Vec::from_iter(self.parts(node).map(|(part, low)| {
                    (part, domain.map(|bits| bits.slice(low, self.width(part))))
                })),
                Kind::Slice(low) => {
                    let place = |bits: &Word| bits.place(low, self.width(args[0]));
                    vec![(
                        args[0],
                        Domain { least: place(&domain.least), most: !&place(&!&domain.most) },
                    )]
                }
                Kind::Binary(Binary::Equal) if !domain.least.is_zero() => {
                    vec![(args[0], of(args[1])), (args[1], of(args[0]))]
                }
                _ => return Some(()),
            };
        narrowed.iter().try_for_each(|(arg, domain)| self.nodes[*arg].domain.narrow(domain))
    }

    /// Gives a node to `root` and all below it.
    fn add_all(&mut self, terms: &Terms, root: Term, limit: &Limit) -> Option<NodeId> {
        let (mut stack, mut args) = (vec![root], Vec::new());
        while let Some(&term) = stack.last() {
            limit.spend(1).ok()?;
            if self.node_of(term).is_none() {
                let (kind, positive) = (kind_of(terms, term)?, [term.positive()]);
                let parts = match kind {
                    Kind::Leaf => &[][..],
                    _ if term.is_negated() => &positive,
                    _ => terms.args(term),
                };
                args.clear();
                for &part in parts {
                    match self.node_of(part) {
                        Some(node) => args.push(node),
                        None => stack.push(part),
                    }
                }
                if args.len() < parts.len() {
                    continue;
                }
                let node = self.add(terms, term, kind, &args);
                self.of_term[term][usize::from(term.is_negated())] = Some(node as u32);
            }
            stack.pop();
        }
        self.node_of(root)
    }

    fn node_of(&self, term: Term) -> Option<NodeId> {
        self.of_term[term][usize::from(term.is_negated())].map(|node| node as NodeId)
    }

    fn add(&mut self, terms: &Terms, term: Term, kind: Kind, args: &[NodeId]) -> NodeId {
        let (node, width) = (self.nodes.len(), terms.width(term).max(1));
        let domain = match terms.as_word(term) {
            Some(value) => Domain::only(Word::from_int(width, &value)),
            None if term == Term::TRUE => Domain::only(true.into()),
            None if is_unspecified(terms, term) => Domain::only(Word::new(width, 0)),
            None => {
                self.constants.extend((kind == Kind::Leaf).then_some((term, node)));
                Domain::up_to(width, width)
            }
        };
        let start = self.args.len();
        self.args.extend(args);
        let (args, value) = (start..self.args.len(), Word::new(width, 0));
        self.nodes.push(Node { kind, args, value, domain });
        node
    }
}

/// Whether the word is left to the model by an operator on floats. With no table it is zero.
fn is_unspecified(terms: &Terms, word: Term) -> bool {
    matches!(terms.op(terms.as_bits_of(word).unwrap_or(word)), Op::Unspecified(_))
}

fn kind_of(terms: &Terms, term: Term) -> Option<Kind> {
    Some(match terms.op(term) {
        _ if term.is_negated() => Kind::Not,
        _ if terms.sort(term) != Sort::BOOL && !terms.is_word(term) => return None,
        Op::True | Op::Numeral(_) => Kind::Leaf,
        Op::Apply(_) if terms.args(term).is_empty() => Kind::Leaf,
        _ if terms.is_bits_of_constant(term) || is_unspecified(terms, term) => Kind::Leaf,
        Op::And => Kind::All,
        Op::Ite => Kind::Ite,
        Op::Equal => Kind::Binary(Binary::Equal),
        Op::BitVector(BitVector::Not) => Kind::Not,
        Op::BitVector(BitVector::Concat) => Kind::Concat,
        Op::BitVector(BitVector::Extract(_, low) | BitVector::Bit(low)) => Kind::Slice(low.into()),
        Op::BitVector(op) => Kind::Binary(Binary::Basic(op)),
        _ => return None,
    })
}

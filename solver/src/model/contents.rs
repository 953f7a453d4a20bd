//! Reads from chains of `store`s in logarithmic time.
//!
//! Each chain gets a persistent search tree that shares all but one path with the tree of the chain
//! inside it. So reading every prefix of a long chain is not quadratic.

use crate::term::{Term, Terms};
use rustc_hash::FxHashMap;

/// A node of a digital search tree: at depth `d`, bit `d` of an index's number chooses the child.
#[derive(Clone, Copy)]
struct Node {
    index: Term,
    element: Term,
    children: [u32; 2],
}

const EMPTY: u32 = u32::MAX;

#[derive(Default)]
pub(super) struct Contents {
    nodes: Vec<Node>,
    /// The base and the root of each chain that was read, and of those inside it.
    trees: FxHashMap<Term, (Term, u32)>,
    pending: Vec<Term>,
}

impl Contents {
    /// `array` is a chain of `store`s of values, over a constant array or a `lambda`. The element of a `lambda`
    /// comes as its body with `index` put in.
    pub(super) fn select(&mut self, terms: &mut Terms, array: Term, index: Term) -> Term {
        let (base, mut next) = self.tree(terms, array);
        let mut bits = index.index();
        while let Some(node) = self.nodes.get(next as usize) {
            if node.index == index {
                return node.element;
            }
            next = node.children[bits & 1];
            bits >>= 1;
        }
        if terms.is_binder(base) { terms.instance(base, &[index]) } else { terms.args(base)[0] }
    }

    fn tree(&mut self, terms: &Terms, mut array: Term) -> (Term, u32) {
        let (base, mut root) = loop {
            match (self.trees.get(&array), terms.args(array)) {
                (Some(&tree), _) => break tree,
                (None, &[inner, _, _]) => self.pending.push(std::mem::replace(&mut array, inner)),
                (None, _) => break (array, EMPTY),
            }
        };
        while let Some(store) = self.pending.pop() {
            let [_, index, element] = terms.operands(store);
            root = self.insert(root, index, element);
            self.trees.insert(store, (base, root));
        }
        (base, root)
    }

    /// Copies the path to `index`, and returns the new root.
    fn insert(&mut self, mut next: u32, index: Term, element: Term) -> u32 {
        let root = self.nodes.len() as u32;
        let (mut bits, mut children) = (index.index(), [EMPTY; 2]);
        while let Some(&(mut node)) = self.nodes.get(next as usize) {
            if node.index == index {
                children = node.children;
                break;
            }
            next = std::mem::replace(&mut node.children[bits & 1], self.nodes.len() as u32 + 1);
            self.nodes.push(node);
            bits >>= 1;
        }
        self.nodes.push(Node { index, element, children });
        root
    }
}

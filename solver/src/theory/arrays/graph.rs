//! The classes of arrays, joined by `store`s: the graph of weak equivalence.
//!
//! A class that holds one `store`, with no class above it that holds more, is *derived*: its value can
//! be taken to be that `store` over the value of its base, whatever that is. So reads need only travel
//! down from it. In all other classes they travel both ways, and together make up the value.

use crate::base::index::index;
use crate::egraph::{Egraph, NodeId};
use crate::term::{Op, Terms};
use rustc_hash::FxHashMap;

index! {
    /// A class of arrays that are read or written.
    pub(super) ClassId
}

#[derive(Clone, Copy)]
pub(super) struct Store {
    pub(super) node: NodeId,
    pub(super) above: ClassId,
    pub(super) below: ClassId,
    pub(super) index: NodeId,
}

#[derive(Default)]
pub(super) struct Class {
    /// The `store`s that are members, and those whose base is one.
    pub(super) stores: Vec<Store>,
    pub(super) parents: Vec<Store>,
    pub(super) constants: Vec<NodeId>,
    has_lambda: bool,
    pub(super) is_derived: bool,
    /// Unless the class is derived: one `select` for each index at which its element is known.
    pub(super) reads: Vec<NodeId>,
    /// Unless the class is derived: the first class that `store`s join it to. They share a default.
    pub(super) component: ClassId,
    /// For the first class of a component: a constant array in the component.
    pub(super) default: Option<NodeId>,
}

#[derive(Default)]
pub(super) struct ArrayGraph {
    pub(super) classes: Vec<Class>,
    by_root: FxHashMap<NodeId, ClassId>,
    pub(super) selects: Vec<NodeId>,
}

impl ArrayGraph {
    pub(super) fn new(
        graph: &Egraph,
        terms: &Terms,
        lambdas: impl Iterator<Item = NodeId>,
    ) -> ArrayGraph {
        let mut arrays = ArrayGraph::default();
        for node in graph.applications() {
            match (terms.op(graph.term(node)), graph.args(node)) {
                (Op::Select, &[array, _]) => {
                    arrays.add_class(graph, array);
                    arrays.selects.push(node);
                }
                (Op::Store, &[base, index, _]) => {
                    let store = Store {
                        node,
                        above: arrays.add_class(graph, node),
                        below: arrays.add_class(graph, base),
                        index,
                    };
                    arrays.classes[store.above].stores.push(store);
                    arrays.classes[store.below].parents.push(store);
                }
                (Op::ConstArray(_), _) => {
                    let class = arrays.add_class(graph, node);
                    arrays.classes[class].constants.push(node);
                }
                _ => {}
            }
        }
        for lambda in lambdas {
            let class = arrays.add_class(graph, lambda);
            arrays.classes[class].has_lambda = true;
        }
        arrays.mark_derived();
        arrays.find_components();
        debug_assert!(arrays.ids().all(|class| arrays.is_valid(class)));
        arrays
    }

    /// Nothing, if the array is neither read nor written.
    pub(super) fn class_of(&self, graph: &Egraph, array: NodeId) -> Option<ClassId> {
        self.by_root.get(&graph.root(array)).copied()
    }

    fn ids(&self) -> impl Iterator<Item = ClassId> + use<> {
        (0..self.classes.len()).map(ClassId::new)
    }

    /// Above a derived class all are derived. Below another class none is, and all are in its component.
    fn is_valid(&self, class: ClassId) -> bool {
        let class = &self.classes[class];
        if class.is_derived {
            let mut above = class.parents.iter().map(|store| &self.classes[store.above]);
            class.stores.len() == 1
                && class.constants.is_empty()
                && above.all(|above| above.is_derived)
        } else {
            let mut below = class.stores.iter().map(|store| &self.classes[store.below]);
            below.all(|below| !below.is_derived && below.component == class.component)
        }
    }

    fn add_class(&mut self, graph: &Egraph, array: NodeId) -> ClassId {
        *self.by_root.entry(graph.root(array)).or_insert_with(|| {
            self.classes.push(Class::default());
            ClassId::new(self.classes.len() - 1)
        })
    }

    /// Peels classes off from the top, so that none on a cycle is derived.
    fn mark_derived(&mut self) {
        let mut parents_left: Vec<usize> =
            self.classes.iter().map(|class| class.parents.len()).collect();
        let mut ready: Vec<ClassId> =
            self.ids().filter(|&class| parents_left[class] == 0).collect();
        while let Some(class) = ready.pop() {
            let class = &mut self.classes[class];
            if let ([store], [], false) =
                (&class.stores[..], &class.constants[..], class.has_lambda)
            {
                class.is_derived = true;
                parents_left[store.below] -= 1;
                if parents_left[store.below] == 0 {
                    ready.push(store.below);
                }
            }
        }
    }

    fn find_components(&mut self) {
        let mut is_placed: Vec<bool> = self.classes.iter().map(|class| class.is_derived).collect();
        let mut stack = Vec::new();
        for first in self.ids() {
            stack.push(first);
            while let Some(id) = stack.pop() {
                if !std::mem::replace(&mut is_placed[id], true) {
                    let class = &mut self.classes[id];
                    class.component = first;
                    stack.extend(class.stores.iter().map(|store| store.below));
                    stack.extend(class.parents.iter().map(|store| store.above));
                    let constant = class.constants.first().copied();
                    self.classes[first].default = self.classes[first].default.or(constant);
                }
            }
        }
    }
}

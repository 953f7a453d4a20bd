//! Merging classes, holding them apart, and drawing the consequences for atoms.

use super::explain::{Reason, equation_token, node_token};
use super::table::mix;
use super::tuning::SCAN_LIMIT;
use super::{
    Egraph, Event, FALSE, Incidence, Members, NodeId, Origin, Separation, TRUE, Undo, Union, VALUE,
};
use crate::sat::{Assignment, Lit};
use crate::term::Op;

#[inline]
fn fold(hash: u32, node: NodeId) -> u32 {
    mix(hash, node.index() as u32)
}

#[inline]
fn pair_hash(a: NodeId, b: NodeId) -> u32 {
    fold(a.min(b).index() as u32, a.max(b))
}

impl Egraph {
    pub(super) fn merge(
        &mut self,
        mut a: NodeId,
        mut b: NodeId,
        reason: Reason,
        assignment: &mut Assignment,
    ) {
        let (mut absorbed, mut root) = (self.root(a), self.root(b));
        if absorbed == root || self.conflict.is_some() {
            return;
        }
        let rank = |root: NodeId| (self.groups[root] & VALUE, self.weights[root]);
        if rank(absorbed) > rank(root) {
            (a, b, absorbed, root) = (b, a, root, absorbed);
        }
        debug_assert!(
            self.root(absorbed) == absorbed && self.root(root) == root,
            "a root is its own root"
        );
        self.merges += 1;
        self.link(a, b, reason);
        let (brought, groups) = (self.groups[absorbed], self.groups[root]);
        if brought & groups != 0 {
            let (members, premise) =
                self.group_members((brought & groups).trailing_zeros(), [absorbed, root]);
            self.conflict = Some((members, premise));
            return;
        }

        self.record(Undo::Union { absorbed, groups });
        if self.nodes[absorbed].is_watched {
            self.events.push(Event::Merge(absorbed));
        }
        if self.lists_unions {
            self.unions.push(Union {
                absorbed: Members { first: self.next[absorbed], last: absorbed },
                host: Members { first: self.next[root], last: root },
            });
        }
        self.relabel(absorbed, root);
        self.next.swap(absorbed.index(), root.index());
        self.weights[root] += self.weights[absorbed];
        self.groups[root] |= brought;

        // The ring now runs from the root through the absorbed class, and on through the rest.
        let mut member = root;
        while member != absorbed && self.conflict.is_none() {
            member = self.next[member];
            self.revisit(member, root, assignment);
        }
        if brought != 0 {
            self.examine_class(root, assignment);
        }
    }

    pub(super) fn split(&mut self, absorbed: NodeId, groups: u64) {
        let root = self.root(absorbed);
        debug_assert!(
            root != absorbed && self.weights[root] >= self.weights[absorbed],
            "the last union is undone first"
        );
        self.next.swap(absorbed.index(), root.index());
        self.relabel(absorbed, absorbed);
        self.weights[root] -= self.weights[absorbed];
        self.groups[root] = groups;
    }

    fn relabel(&mut self, ring: NodeId, root: NodeId) {
        let mut member = ring;
        loop {
            self.roots[member] = root;
            member = self.next[member];
            if member == ring {
                return;
            }
        }
    }

    /// Looks at everything that mentions a node whose root has changed.
    fn revisit(&mut self, member: NodeId, root: NodeId, assignment: &mut Assignment) {
        for position in 0..self.nodes[member].parents.len() {
            self.insert_signature(self.nodes[member].parents[position]);
        }
        self.examine_node(member, assignment);
        if let (TRUE | FALSE, Some(lit)) = (root, self.nodes[member].lit)
            && assignment.value(lit).is_none()
        {
            assignment.imply(lit.negate_if(root == FALSE), node_token(member));
        }
    }

    pub(super) fn insert_signature(&mut self, node: NodeId) {
        let function = self.nodes[node].function;
        if self.nodes[node].cover.is_some() {
            return;
        }
        let args = self.args(node);
        let hash = args.iter().fold(function, |hash, &arg| fold(hash, self.root(arg)));
        let is_congruent = |other: NodeId| {
            let other_args = self.args(other);
            self.nodes[other].function == function
                && self.nodes[other].cover.is_none()
                && args.len() == other_args.len()
                && args.iter().zip(other_args).all(|(&a, &b)| self.root(a) == self.root(b))
        };
        match self.signatures.find(hash, is_congruent) {
            None => self.signatures.push(hash, node),
            Some(other) if other == node => {}
            Some(other) => {
                debug_assert!(
                    self.nodes[other].cover.is_none(),
                    "only an uncovered node is in the table"
                );
                self.nodes[node].cover = Some(other);
                self.record(Undo::Cover(node));
                if self.root(node) != self.root(other) {
                    self.pending.push((node, other, Reason::Congruence));
                }
            }
        }
    }

    /// The application of `op` to members of the classes with these roots, if there is one.
    pub(crate) fn application(&self, op: Op, roots: &[NodeId]) -> Option<NodeId> {
        let function = *self.functions.get(&op)?;
        self.signatures.find(roots.iter().fold(function, |hash, &root| fold(hash, root)), |node| {
            self.nodes[node].function == function
                && self.args(node).iter().map(|&arg| self.root(arg)).eq(roots.iter().copied())
        })
    }

    pub(crate) fn are_apart(&self, roots: [NodeId; 2]) -> bool {
        roots[0] != roots[1] && self.separation(roots).is_some()
    }

    fn examine_node(&mut self, node: NodeId, assignment: &mut Assignment) {
        for position in 0..self.nodes[node].equations.len() {
            self.examine(node, self.nodes[node].equations[position], assignment);
        }
    }

    fn examine_class(&mut self, root: NodeId, assignment: &mut Assignment) {
        let mut member = root;
        while self.conflict.is_none() {
            self.examine_node(member, assignment);
            member = self.next[member];
            if member == root {
                return;
            }
        }
    }

    /// Brings an equation and the classes of its sides into agreement.
    #[inline(always)]
    pub(super) fn examine(
        &mut self,
        side: NodeId,
        incidence: Incidence,
        assignment: &mut Assignment,
    ) {
        let Incidence { other, lit, equation } = incidence;
        let roots = [self.root(side), self.root(other)];
        match (assignment.value(lit), roots[0] == roots[1]) {
            (Some(true), _) => {}
            (None, true) => assignment.imply(lit, equation_token(equation)),
            (Some(false), true) => self.check_apart([side, other], lit),
            (None, false) => {
                if let Some(separation) = self.separation(roots) {
                    self.deny(side, incidence, separation, assignment);
                }
            }
            (Some(false), false) => {
                if self.origins[equation as usize] == Origin::Outside
                    && self.separation(roots).is_none()
                {
                    self.disequalities.push(pair_hash(roots[0], roots[1]), equation);
                    self.spread_disequality(side, incidence, assignment);
                }
            }
        }
    }

    /// Notes a conflict if the sides of the false equation `lit` are merged.
    #[inline]
    pub(super) fn check_apart(&mut self, sides: [NodeId; 2], lit: Lit) {
        if self.root(sides[0]) == self.root(sides[1]) && self.conflict.is_none() {
            self.conflict = Some((sides, Some(lit)));
        }
    }

    #[inline]
    fn separation(&self, [a, b]: [NodeId; 2]) -> Option<Separation> {
        let common = self.groups[a] & self.groups[b];
        if common != 0 {
            return Some(Separation::Group(common.trailing_zeros()));
        }
        let separates = |equation: u32| {
            let [left, right] = self.equations[equation as usize].sides;
            let roots = [self.root(left), self.root(right)];
            roots == [a, b] || roots == [b, a]
        };
        let equation =
            &self.equations[self.disequalities.find(pair_hash(a, b), separates)? as usize];
        let [left, right] = equation.sides;
        Some(Separation::Denied(
            equation.lit,
            if self.root(left) == a { [left, right] } else { [right, left] },
        ))
    }

    /// Implies that an equation is false. `separation` is ordered as `side` and the other side are.
    fn deny(
        &mut self,
        side: NodeId,
        incidence: Incidence,
        separation: Separation,
        assignment: &mut Assignment,
    ) {
        let equation = &mut self.equations[incidence.equation as usize];
        equation.separation = match separation {
            Separation::Denied(lit, [a, b]) if equation.sides[0] != side => {
                Separation::Denied(lit, [b, a])
            }
            _ => separation,
        };
        self.origins[incidence.equation as usize] = Origin::JustDenied;
        assignment.imply(!incidence.lit, equation_token(incidence.equation));
    }

    /// Denies the other equations between two classes that a false one has just set apart.
    fn spread_disequality(&mut self, side: NodeId, denied: Incidence, assignment: &mut Assignment) {
        let weight = |node: NodeId| self.weights[self.root(node)];
        let (near, far) = if weight(side) <= weight(denied.other) {
            (side, denied.other)
        } else {
            (denied.other, side)
        };
        let is_alone = |node: NodeId| self.next[node] == node;
        if weight(near) > SCAN_LIMIT || is_alone(near) && is_alone(far) {
            return;
        }
        let (mut member, far_root) = (near, self.root(far));
        loop {
            for position in 0..self.nodes[member].equations.len() {
                let incidence = self.nodes[member].equations[position];
                if self.root(incidence.other) == far_root
                    && assignment.value(incidence.lit).is_none()
                {
                    self.deny(
                        member,
                        incidence,
                        Separation::Denied(denied.lit, [near, far]),
                        assignment,
                    );
                }
            }
            member = self.next[member];
            if member == near {
                return;
            }
        }
    }

    pub(super) fn assert_distinct(&mut self, index: u32, assignment: &mut Assignment) {
        let bit = 2 << index;
        let members = std::mem::take(&mut self.distincts[index as usize].members);
        // A literal may be taken in twice; the first time leaves its bit on all members.
        if self.groups[self.root(members[0])] & bit == 0 {
            for (position, &member) in members.iter().enumerate() {
                let root = self.root(member);
                let groups = self.groups[root];
                if groups & bit != 0 {
                    let twin = members[..position].iter().find(|&&twin| self.root(twin) == root);
                    let premise = Some(!self.distincts[index as usize].lit);
                    self.conflict = twin.map(|&twin| ([twin, member], premise));
                    break;
                }
                self.record(Undo::Groups(root, groups));
                self.groups[root] |= bit;
            }
            members.iter().for_each(|&member| self.examine_class(self.root(member), assignment));
        }
        self.distincts[index as usize].members = members;
    }
}

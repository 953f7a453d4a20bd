//! Equivalent literals: each strongly connected component of the binary implications is replaced
//! by one of its literals. Frozen variables stay, and are preferred as representatives.
//!
//! A search from the representative proves, in one step each, that it implies the other members.
//! These implications rewrite the clauses, and then become the members' frames.

use crate::proof::{ClauseId, Derived, Proof};
use crate::sat::store::arena::ClauseRef;
use crate::sat::store::watch::Watches;
use crate::sat::{Lit, Sat, options};

const DONE: u32 = u32::MAX;

/// The components with more than one literal, by the path-based algorithm.
fn components(watches: &Watches) -> Vec<Vec<Lit>> {
    let mut components = Vec::new();
    // By literal: its height on `stack` plus one, zero before its visit, `DONE` after its component.
    let mut heights = vec![0; watches.spans.len()];
    let (mut stack, mut boundaries, mut path) = (Vec::new(), Vec::new(), Vec::new());
    for root in (0..heights.len() as u32).map(Lit) {
        let mut entering = (heights[root.index()] == 0).then_some(root);
        loop {
            if let Some(lit) = entering.take() {
                stack.push(lit);
                heights[lit.index()] = stack.len() as u32;
                boundaries.push(stack.len() as u32);
                path.push((lit, watches.implications(lit)));
            }
            let Some((lit, successors)) = path.last_mut() else { break };
            if let Some(watch) = successors.next() {
                match heights[watch.blocker.index()] {
                    0 => entering = Some(watch.blocker),
                    height => while boundaries.pop_if(|boundary| *boundary > height).is_some() {},
                }
                continue;
            }
            let height = heights[lit.index()];
            path.pop();
            if boundaries.pop_if(|boundary| *boundary == height).is_some() {
                let members = &stack[height as usize - 1..];
                members.iter().for_each(|member| heights[member.index()] = DONE);
                if members.len() > 1 {
                    components.push(members.to_vec());
                }
                stack.truncate(height as usize - 1);
            }
        }
    }
    components
}

/// By literal: its representative, and the clause by which that implies it.
type Images = Vec<Option<(Lit, Derived)>>;

impl Sat {
    pub(in crate::sat) fn substitute(&mut self, proof: &mut Proof) {
        for _ in 0..options::SUBSTITUTION_PASSES {
            let before = self.stats.substituted;
            if self.options.substitute && self.contradiction.is_none() {
                self.substitute_components(proof);
            }
            if self.stats.substituted == before {
                break;
            }
            let units = self.stats.units;
            self.deduplicate(proof);
            if self.stats.units == units {
                break;
            }
        }
    }

    fn substitute_components(&mut self, proof: &mut Proof) {
        self.stats.ticks += self.size();
        let mut components = components(&self.watches);
        components.retain(|members| members.iter().any(|lit| !self.frozen[lit.var().index()]));
        if components.is_empty() {
            return;
        }
        let mut images: Images = (0..2 * self.var_count()).map(|_| None).collect();
        for members in &components {
            self.prove_component(members, &mut images, proof);
            if self.contradiction.is_some() {
                return;
            }
        }
        let mut antecedents = Vec::new();
        for at in 0..self.clauses.len() {
            self.substitute_in(self.clauses[at], &images, &mut antecedents, proof);
        }
        for lit in self.vars().map(|var| var.positive()) {
            if let (Some((image, to)), Some((_, from))) =
                (images[lit.index()].take(), images[(!lit).index()].take())
            {
                self.stats.substituted += 1;
                self.open_frame(lit.var());
                self.extension.save(lit, &[!image], to);
                self.extension.save(!lit, &[image], from);
            }
        }
        self.clean_to_fixpoint(true, proof);
    }

    fn prove_component(&mut self, members: &[Lit], images: &mut Images, proof: &mut Proof) {
        let best = members.iter().min_by_key(|lit| (!self.frozen[lit.var().index()], lit.var()));
        let representative = *best.expect("two members");
        // A mark says that the member is yet to be reached.
        members.iter().for_each(|&lit| self.marked[lit.index()] = lit != representative);
        let is_contradictory = self.marked[(!representative).index()];
        let mut reached: Vec<(Lit, Option<Derived>)> = vec![(representative, None)];
        let mut next = 0;
        while let Some((lit, path)) = reached.get(next) {
            let (lit, path) = (*lit, path.as_ref().map(Derived::id));
            next += 1;
            for watch in self.watches.implications(lit) {
                if std::mem::take(&mut self.marked[watch.blocker.index()]) {
                    let edge = self.arena.id(watch.clause());
                    let clause = [!representative, watch.blocker];
                    let derived = match path {
                        Some(path) => proof.resolve(&clause, &[path, edge]),
                        None => proof.resolve(&clause, &[edge]),
                    };
                    reached.push((watch.blocker, Some(derived)));
                }
            }
        }
        for (lit, derived) in reached.into_iter().filter_map(|(lit, derived)| Some((lit, derived?)))
        {
            if is_contradictory && lit == !representative {
                // The unit propagates round the cycle to a conflict.
                self.assign_unit(lit, proof.resolve(&[lit], &[derived.id()]));
                self.propagate_root(proof);
            }
            if !is_contradictory && !self.frozen[lit.var().index()] {
                images[lit.index()] = Some((representative, derived));
            }
        }
    }

    fn substitute_in(
        &mut self,
        clause: ClauseRef,
        images: &Images,
        antecedents: &mut Vec<ClauseId>,
        proof: &mut Proof,
    ) {
        if self.arena.lits(clause).iter().all(|lit| images[lit.index()].is_none()) {
            return;
        }
        let mut lits = std::mem::take(&mut self.scratch);
        lits.clear();
        antecedents.clear();
        let mut is_tautology = false;
        for &lit in self.arena.lits(clause) {
            let image = images[(!lit).index()].as_ref().map_or(lit, |(negated, implication)| {
                antecedents.push(implication.id());
                !*negated
            });
            is_tautology |= self.marked[(!image).index()];
            if !std::mem::replace(&mut self.marked[image.index()], true) {
                lits.push(image);
            }
        }
        lits.iter().for_each(|lit| self.marked[lit.index()] = false);
        if is_tautology {
            self.arena.discard(clause);
        } else {
            antecedents.push(self.arena.id(clause));
            self.replace(clause, &lits, proof.resolve(&lits, antecedents), proof);
        }
        self.scratch = lits;
    }
}

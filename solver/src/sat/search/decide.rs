//! The choice of the next decision.
//!
//! Only the structure of the current mode is kept up to date; a switch refills the other.

use super::heap::Heap;
use super::queue::Queue;
use crate::base::procedure::Branching;
use crate::sat::{Lit, Propagator, Sat, Var};

#[derive(Default)]
pub(in crate::sat) struct Order {
    pub(in crate::sat) is_stable: bool,
    /// May also hold variables that are assigned or no longer active.
    pub(in crate::sat) heap: Heap,
    pub(in crate::sat) queue: Queue,
}

impl Order {
    pub(in crate::sat) fn add_var(&mut self, var: Var) {
        self.heap.add_var(var);
        self.queue.add_var(var);
    }

    pub(in crate::sat) fn prefers(&self, var: Var, other: Var) -> bool {
        match self.is_stable {
            true => self.heap.score(var) > self.heap.score(other),
            false => self.queue.stamp(var) > self.queue.stamp(other),
        }
    }
}

impl Sat {
    /// The next decision on the variable of `lit` makes it true, unless the theory has a phase.
    pub(crate) fn set_phase(&mut self, lit: Lit) {
        self.phases.set(lit);
    }

    /// Has `var` decided soon.
    pub(crate) fn prioritize(&mut self, var: Var) {
        if self.is_active(var) {
            self.order.heap.move_to_top(var);
            self.order.queue.remove(var);
            self.order.queue.insert(var);
        }
    }

    /// At the root. A seed other than the last one, at first 0, shuffles the order of decisions.
    pub(crate) fn reseed(&mut self, seed: u64) {
        if std::mem::replace(&mut self.seed, seed) != seed {
            self.random.0 = crate::base::random::mix(seed) >> 1;
            let mut vars: Vec<Var> = self.vars().collect();
            while !vars.is_empty() {
                let place = self.random.below(vars.len());
                self.prioritize(vars.swap_remove(place));
            }
        }
    }

    /// Has variables that are new decided in this order, until conflicts tell otherwise.
    pub(crate) fn rank(&mut self, vars: &[Var]) {
        for &var in vars.iter().rev() {
            if self.is_active(var) {
                self.order.queue.remove(var);
                self.order.queue.insert(var);
            }
        }
        for (position, &var) in vars.iter().enumerate() {
            self.order.heap.break_tie(var, position);
        }
    }

    #[inline]
    pub(in crate::sat) fn is_full(&self) -> bool {
        self.assignment.trail.len() + self.extension.eliminated() == self.var_count()
    }

    /// The best unassigned variable, or `None` if the assignment is full.
    pub(in crate::sat) fn next_var(&mut self) -> Option<Var> {
        if self.is_full() {
            return None;
        }
        if !self.order.is_stable {
            return self.order.queue.first_unassigned(&self.assignment);
        }
        if self.branching == Some(Branching::Berkmin)
            && let Some(var) = self.best_of_last_open_clause()
        {
            return Some(var);
        }
        loop {
            let var = self.order.heap.top()?;
            if !self.assignment.is_assigned(var) && self.is_active(var) {
                return Some(var);
            }
            self.order.heap.pop();
        }
    }

    pub(in crate::sat) fn decide<T: Propagator>(&mut self, var: Var, theory: &mut T) {
        debug_assert!(
            self.is_active(var) && self.assignment.propagated == self.assignment.trail.len()
        );
        let phase =
            theory.phase(var).unwrap_or_else(|| self.phases.choose(var, self.follows_target()));
        self.stats.decisions += 1;
        theory.push_level();
        self.assignment.decide(var.positive().negate_if(!phase));
    }

    pub(in crate::sat) fn set_mode(&mut self, is_stable: bool) {
        debug_assert!(self.order.heap.is_valid() && self.order.queue.is_valid());
        self.order.is_stable = is_stable;
        if !is_stable {
            return self.order.queue.rewind();
        }
        for var in self.vars() {
            if self.is_active(var) {
                self.order.heap.insert(var);
            }
        }
    }
}

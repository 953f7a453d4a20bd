//! VMTF: the active variables in a linked list, most recently bumped first.
//!
//! Invariant: stamps fall from the front to the back, and every variable before `cursor` is assigned.

use crate::sat::{Assignment, Var};

/// Stands beyond both ends of the list.
const END: Var = Var(u32::MAX);

#[derive(Clone, Copy)]
struct Link {
    older: Var,
    newer: Var,
    stamp: u32,
}

pub(in crate::sat) struct Queue {
    links: Vec<Link>,
    front: Var,
    cursor: Var,
    /// Zero at the end of the list.
    cursor_stamp: u32,
    clock: u32,
    sorted: Vec<u64>,
}

impl Default for Queue {
    fn default() -> Self {
        Queue {
            links: Vec::new(),
            front: END,
            cursor: END,
            cursor_stamp: 0,
            clock: 0,
            sorted: Vec::new(),
        }
    }
}

impl Queue {
    pub(in crate::sat) fn add_var(&mut self, var: Var) {
        self.links.push(Link { older: END, newer: END, stamp: 0 });
        self.insert(var);
    }

    #[inline]
    pub(in crate::sat) fn stamp(&self, var: Var) -> u32 {
        self.links[var.index()].stamp
    }

    /// Puts a variable that is not in the list at its front.
    pub(in crate::sat) fn insert(&mut self, var: Var) {
        self.link_front(var);
        self.rewind();
    }

    #[inline]
    pub(in crate::sat) fn remove(&mut self, var: Var) {
        debug_assert!(self.contains(var));
        let Link { older, newer, .. } = self.links[var.index()];
        if older != END {
            self.links[older.index()].newer = newer;
        }
        match newer {
            END => self.front = older,
            _ => self.links[newer.index()].older = older,
        }
        if self.cursor == var {
            self.set_cursor(older);
        }
    }

    /// Moves assigned variables to the front, and keeps their order among themselves.
    pub(in crate::sat) fn bump(&mut self, vars: &[Var]) {
        let mut sorted = std::mem::take(&mut self.sorted);
        sorted.extend(vars.iter().map(|&var| u64::from(self.stamp(var)) << 32 | u64::from(var.0)));
        sorted.sort_unstable();
        for key in sorted.drain(..) {
            self.remove(Var(key as u32));
            self.link_front(Var(key as u32));
        }
        self.sorted = sorted;
    }

    #[inline]
    pub(in crate::sat) fn on_unassign(&mut self, var: Var) {
        if self.stamp(var) > self.cursor_stamp {
            self.set_cursor(var);
        }
    }

    pub(in crate::sat) fn rewind(&mut self) {
        self.set_cursor(self.front);
    }

    #[inline]
    pub(in crate::sat) fn first_unassigned(&mut self, assignment: &Assignment) -> Option<Var> {
        let mut at = self.cursor;
        debug_assert!(
            self.links
                .get(at.index())
                .is_none_or(|link| link.newer == END || assignment.is_assigned(link.newer))
        );
        while at != END && assignment.is_assigned(at) {
            at = self.links[at.index()].older;
        }
        self.set_cursor(at);
        (at != END).then_some(at)
    }

    fn contains(&self, var: Var) -> bool {
        match self.links[var.index()].newer {
            END => self.front == var,
            newer => self.links[newer.index()].older == var,
        }
    }

    /// Whether the links agree in both directions, and the stamps fall.
    pub(in crate::sat) fn is_valid(&self) -> bool {
        let (mut newer, mut at) = (END, self.front);
        while at != END {
            let link = self.links[at.index()];
            if link.newer != newer || newer != END && self.stamp(newer) <= link.stamp {
                return false;
            }
            (newer, at) = (at, link.older);
        }
        true
    }

    #[inline]
    fn set_cursor(&mut self, at: Var) {
        self.cursor = at;
        self.cursor_stamp = self.links.get(at.index()).map_or(0, |link| link.stamp);
    }

    #[inline]
    fn link_front(&mut self, var: Var) {
        if self.clock == u32::MAX {
            self.restamp();
        }
        self.clock += 1;
        self.links[var.index()] = Link { older: self.front, newer: END, stamp: self.clock };
        if self.front != END {
            self.links[self.front.index()].newer = var;
        }
        self.front = var;
    }

    #[cold]
    fn restamp(&mut self) {
        self.clock = self.links.len() as u32;
        let (mut at, mut stamp) = (self.front, self.clock);
        while at != END {
            self.links[at.index()].stamp = stamp;
            (at, stamp) = (self.links[at.index()].older, stamp - 1);
        }
        self.rewind();
    }
}

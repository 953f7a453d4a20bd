//! VSIDS: a binary max-heap of variables by exponentially decaying scores.
//!
//! Invariant: no variable has a higher score than its parent, and `positions` is the inverse of `heap`.

use crate::sat::Var;

const ABSENT: u32 = u32::MAX;
const RESCALE_ABOVE: f64 = 1e150;

pub(in crate::sat) struct Heap {
    heap: Vec<Var>,
    positions: Vec<u32>,
    scores: Vec<f64>,
    /// Grows instead of all scores shrinking.
    increment: f64,
}

impl Default for Heap {
    fn default() -> Self {
        Heap { heap: Vec::new(), positions: Vec::new(), scores: Vec::new(), increment: 1.0 }
    }
}

impl Heap {
    pub(in crate::sat) fn add_var(&mut self, var: Var) {
        self.positions.push(ABSENT);
        self.scores.push(0.0);
        self.insert(var);
    }

    #[inline]
    pub(in crate::sat) fn score(&self, var: Var) -> f64 {
        self.scores[var.index()]
    }

    #[inline]
    pub(in crate::sat) fn top(&self) -> Option<Var> {
        self.heap.first().copied()
    }

    #[inline]
    pub(in crate::sat) fn insert(&mut self, var: Var) {
        if self.positions[var.index()] == ABSENT {
            self.heap.push(var);
            self.sift_up(var, self.heap.len() - 1);
        }
    }

    pub(in crate::sat) fn pop(&mut self) {
        let top = self.heap.swap_remove(0);
        debug_assert_eq!(self.positions[top.index()], 0);
        self.positions[top.index()] = ABSENT;
        let Some(var) = self.top() else { return };
        debug_assert!(self.score(var) <= self.score(top));
        let score = self.score(var);
        let mut at = 0;
        while let Some(&left) = self.heap.get(2 * at + 1) {
            let right = self.heap.get(2 * at + 2).copied().unwrap_or(left);
            let child = 2 * at + 1 + usize::from(self.score(right) > self.score(left));
            if self.score(self.heap[child]) <= score {
                break;
            }
            self.place(self.heap[child], at);
            at = child;
        }
        self.place(var, at);
    }

    #[inline]
    pub(in crate::sat) fn bump(&mut self, var: Var) {
        self.raise(var, self.score(var) + self.increment);
    }

    /// Gives a score far below that of any bump, and the lower the later the `position`.
    pub(in crate::sat) fn break_tie(&mut self, var: Var, position: usize) {
        self.raise(var, self.score(var).max(1e-100 / (position + 1) as f64));
    }

    pub(in crate::sat) fn move_to_top(&mut self, var: Var) {
        let top = self.top().map_or(0.0, |top| self.score(top));
        self.raise(var, top.max(self.score(var)) + self.increment);
    }

    pub(in crate::sat) fn decay(&mut self, factor: f64) {
        self.increment /= factor;
        if self.increment > RESCALE_ABOVE {
            self.scores.iter_mut().for_each(|score| *score /= RESCALE_ABOVE);
            self.increment /= RESCALE_ABOVE;
            debug_assert!(self.is_valid());
        }
    }

    pub(in crate::sat) fn is_valid(&self) -> bool {
        self.heap.iter().enumerate().all(|(at, &var)| {
            let parent = self.heap[at.saturating_sub(1) / 2];
            self.positions[var.index()] as usize == at && self.score(var) <= self.score(parent)
        })
    }

    #[inline]
    fn raise(&mut self, var: Var, score: f64) {
        debug_assert!(score >= self.score(var));
        self.scores[var.index()] = score;
        let at = self.positions[var.index()];
        if at != ABSENT {
            self.sift_up(var, at as usize);
        }
    }

    #[inline]
    fn sift_up(&mut self, var: Var, mut at: usize) {
        let score = self.score(var);
        while at > 0 {
            let parent = self.heap[(at - 1) / 2];
            if self.score(parent) >= score {
                break;
            }
            self.place(parent, at);
            at = (at - 1) / 2;
        }
        self.place(var, at);
    }

    #[inline]
    fn place(&mut self, var: Var, at: usize) {
        self.heap[at] = var;
        self.positions[var.index()] = at as u32;
    }
}

//! The extension stack: the clauses of eliminated and substituted variables.
//!
//! A frame holds all permanent clauses that had its variable when it went. Their other variables
//! were active then, so walking the frames from the last extends a model, and putting one frame back
//! needs only later frames. The clauses keep their numbers, so restoring them needs no proof.

use crate::base::index::index;
use crate::proof::Derived;
use crate::sat::{Lit, Retention, Sat, Status, Var};
use std::ops::Range;

index! {
    FrameId
}

struct Saved {
    /// The first literal is that of the frame's variable.
    lits: Range<u32>,
    derived: Derived,
}

#[derive(Default)]
pub(in crate::sat) struct Extension {
    /// Each frame's part of `clauses`. It is emptied when the variable is restored.
    frames: Vec<Range<u32>>,
    clauses: Vec<Saved>,
    lits: Vec<Lit>,
    /// By variable, for those that are eliminated.
    frame_of: Vec<FrameId>,
    eliminated: usize,
    /// By variable.
    model: Vec<bool>,
}

impl Extension {
    pub(in crate::sat) fn eliminated(&self) -> usize {
        self.eliminated
    }

    /// Adds a clause to the last frame. `witness` is its literal of the frame's variable.
    pub(in crate::sat) fn save(&mut self, witness: Lit, lits: &[Lit], derived: Derived) {
        let start = self.lits.len() as u32;
        self.lits.push(witness);
        self.lits.extend(lits.iter().filter(|&&lit| lit != witness));
        self.clauses.push(Saved { lits: start..self.lits.len() as u32, derived });
        self.frames.last_mut().expect("an open frame").end += 1;
    }
}

fn part<'a, T>(items: &'a [T], range: &Range<u32>) -> &'a [T] {
    &items[range.start as usize..range.end as usize]
}

impl Sat {
    /// After `Sat`: gives the eliminated variables their values too.
    pub(crate) fn extend_model(&mut self) {
        let vars = self.vars();
        let Extension { frames, clauses, lits, model, .. } = &mut self.extension;
        model.clear();
        model.extend(vars.map(|var| self.assignment.is_true(var.positive())));
        for saved in frames.iter().rev().flat_map(|frame| part(clauses, frame)) {
            let lits = part(lits, &saved.lits);
            if lits.iter().all(|lit| model[lit.var().index()] == lit.is_negated()) {
                model[lits[0].var().index()] = !lits[0].is_negated();
            }
        }
        debug_assert!(!self.is_full() || !self.pending.is_empty() || self.satisfies_frames());
    }

    fn satisfies_frames(&self) -> bool {
        let Extension { frames, clauses, lits, .. } = &self.extension;
        let mut saved = frames.iter().flat_map(|frame| part(clauses, frame));
        saved.all(|saved| part(lits, &saved.lits).iter().any(|&lit| self.model_value(lit)))
    }

    /// The value of `lit` as of the last [`Self::extend_model`].
    pub(crate) fn model_value(&self, lit: Lit) -> bool {
        self.extension.model[lit.var().index()] != lit.is_negated()
    }

    /// Takes `var` out of the search and opens the frame for its clauses.
    pub(in crate::sat) fn open_frame(&mut self, var: Var) {
        debug_assert!(self.is_active(var) && !self.frozen[var.index()]);
        self.status[var.index()] = Status::Eliminated;
        self.order.queue.remove(var);
        let extension = &mut self.extension;
        extension.frame_of.resize(self.status.len(), FrameId::default());
        extension.frame_of[var.index()] = FrameId::new(extension.frames.len());
        extension.frames.push(extension.clauses.len() as u32..extension.clauses.len() as u32);
        extension.eliminated += 1;
    }

    /// If `var` is eliminated, queues its clauses again, and those of the variables in them.
    #[inline]
    pub(in crate::sat) fn restore(&mut self, var: Var) {
        if self.status[var.index()] == Status::Eliminated {
            self.restore_frames(var);
        }
    }

    fn restore_frames(&mut self, var: Var) {
        let extension = &mut self.extension;
        let mut stack = vec![var];
        while let Some(var) = stack.pop() {
            if self.status[var.index()] != Status::Eliminated {
                continue;
            }
            self.status[var.index()] = Status::Active;
            self.order.queue.insert(var);
            self.order.heap.insert(var);
            self.stats.restored += 1;
            extension.eliminated -= 1;
            let frame = std::mem::take(&mut extension.frames[extension.frame_of[var.index()]]);
            for saved in &mut extension.clauses[frame.start as usize..frame.end as usize] {
                let derived = std::mem::take(&mut saved.derived);
                let lits = part(&extension.lits, &saved.lits);
                debug_assert_eq!(lits[0].var(), var);
                if lits.iter().any(|&lit| self.assignment.root_value(lit) == Some(true)) {
                    continue;
                }
                stack.extend(lits[1..].iter().map(|lit| lit.var()));
                self.pending.push(self.arena.allocate(lits, derived, Retention::Permanent));
            }
        }
    }
}

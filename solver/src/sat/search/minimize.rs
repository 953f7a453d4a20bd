//! Shortening a learned clause, one decision level at a time and the lowest first.
//!
//! Shrinking replaces the literals of a level by a single one that implies them all. Where that
//! fails, minimisation drops each literal that the others imply. Neither changes the set of levels.
//! Neither asks the theory for a new explanation, which costs more than the shorter clause saves.

use super::analyze::{IMPLIED, OPEN, POISON, SEEN};
use crate::sat::{Lit, Sat, options};

impl Sat {
    /// Afterwards the literals behind the implication point are in falling trail order.
    pub(in crate::sat) fn minimize(&mut self) {
        let mut clause = std::mem::take(&mut self.analysis.clause);
        self.assignment.sort_latest_first(&mut clause[1..]);
        // The result grows downward from the end, behind the blocks that are still to be read.
        let (mut end, mut kept) = (clause.len(), clause.len());
        while end > 1 {
            let level = self.assignment.level(clause[end - 1].var());
            let on_level = |lit: &&Lit| self.assignment.level(lit.var()) == level;
            let start = end - clause[1..end].iter().rev().take_while(on_level).count();
            let block = &clause[start..end];
            if self.options.shrink
                && block.len() > 1
                && let Some(point) = self.shrink(block, level)
            {
                self.analysis.dropped.extend_from_slice(block);
                kept -= 1;
                clause[kept] = point;
            } else {
                for at in (start..end).rev() {
                    let lit = clause[at];
                    if at + 1 < end && self.follows_from_reason(lit, 0) {
                        self.analysis.dropped.push(lit);
                    } else {
                        kept -= 1;
                        clause[kept] = lit;
                    }
                }
            }
            end = start;
        }
        clause.drain(1..kept);
        self.analysis.clause = clause;
    }

    /// Whether the false `lit` is false whenever the learned clause's literals are.
    #[inline]
    fn is_implied(&mut self, lit: Lit, depth: u32) -> bool {
        let var = lit.var();
        let mark = self.analysis.marks[var.index()];
        if mark & (IMPLIED | POISON) != 0 {
            return mark & IMPLIED != 0;
        }
        let origin = self.assignment.origins[var.index()];
        if origin.level == 0 {
            return true;
        }
        // It takes an earlier literal of the same level to imply this one.
        if origin.position <= self.analysis.earliest[origin.level as usize]
            || depth > options::DEEPEST_MINIMIZATION
        {
            return false;
        }
        let is_implied = self.follows_from_reason(lit, depth);
        self.analysis.marks[var.index()] |= if is_implied { IMPLIED } else { POISON };
        self.analysis.visited.push(var);
        is_implied
    }

    fn follows_from_reason(&mut self, lit: Lit, depth: u32) -> bool {
        let Some(reason) = self.assignment.reason(lit.var()).clause() else { return false };
        (0..self.arena.len(reason)).all(|at| {
            let other = self.arena.lit(reason, at);
            other == !lit || self.is_implied(other, depth + 1)
        })
    }

    /// A false literal of `level` that can stand for all of `block`, which starts with its latest.
    fn shrink(&mut self, block: &[Lit], level: u32) -> Option<Lit> {
        let first = self.analysis.visited.len();
        for lit in block {
            self.analysis.marks[lit.var().index()] |= OPEN;
            self.analysis.visited.push(lit.var());
        }
        let point = self.resolve_block(block, level);
        let analysis = &mut self.analysis;
        for var in &analysis.visited[first..] {
            let mark = &mut analysis.marks[var.index()];
            if *mark & OPEN != 0 {
                *mark = *mark & !OPEN | if point.is_some() { IMPLIED } else { 0 };
            }
        }
        let var = point?.var();
        analysis.earliest[level as usize] = self.assignment.position(var);
        if analysis.marks[var.index()] & SEEN == 0 {
            analysis.marks[var.index()] |= SEEN;
            analysis.seen.push(var);
        }
        point
    }

    fn resolve_block(&mut self, block: &[Lit], level: u32) -> Option<Lit> {
        let mut open = block.len();
        let mut position = self.assignment.position(block[0].var()) as usize + 1;
        loop {
            let (trail, marks) = (&self.assignment.trail, &self.analysis.marks);
            position =
                trail[..position].iter().rposition(|lit| marks[lit.var().index()] & OPEN != 0)?;
            let lit = trail[position];
            open -= 1;
            if open == 0 {
                return Some(!lit);
            }
            let reason = self.assignment.reason(lit.var()).clause()?;
            for at in 0..self.arena.len(reason) {
                let other = self.arena.lit(reason, at);
                let var = other.var();
                if self.assignment.level(var) < level {
                    if !self.is_implied(other, 1) {
                        return None;
                    }
                } else if self.analysis.marks[var.index()] & OPEN == 0 {
                    self.analysis.marks[var.index()] |= OPEN;
                    self.analysis.visited.push(var);
                    open += 1;
                }
            }
        }
    }
}

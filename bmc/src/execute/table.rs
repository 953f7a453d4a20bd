//! A column of pointers. No term stands for a pointer, so it is kept as the list of its writes.

use super::pointers::Pointer;
use crate::formula::{Formula, Term};
use std::rc::Rc;

/// A later write hides an earlier one.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Table(Rc<Vec<Write>>);

#[derive(Clone, PartialEq)]
struct Write {
    when: Term,
    /// None for all cells.
    index: Option<Term>,
    value: Pointer,
}

impl Table {
    pub(super) fn filled(value: Pointer) -> Table {
        Table(Rc::new(vec![Write { when: Term::TRUE, index: None, value }]))
    }

    pub(super) fn is_blank(&self) -> bool {
        self.0.is_empty()
    }

    /// What the writes make of the `initial` pointer at `index`, and whether none of them can hit it.
    pub(super) fn read(
        &self,
        formula: &mut Formula,
        index: Term,
        initial: Pointer,
    ) -> (Pointer, bool) {
        let (mut pointer, mut is_initial) = (initial, true);
        for write in self.0.iter() {
            let is_here = formula.equal(index, write.index.unwrap_or(index));
            let hits = formula.and(write.when, is_here);
            if hits != Term::FALSE {
                (pointer, is_initial) = (write.value.select(formula, hits, &pointer), false);
            }
        }
        (pointer, is_initial)
    }

    pub(super) fn write(&mut self, when: Term, index: Term, value: Pointer) {
        Rc::make_mut(&mut self.0).push(Write { when, index: Some(index), value });
    }

    pub(super) fn select(&self, formula: &mut Formula, condition: Term, other: &Table) -> Table {
        let shared = self.0.iter().zip(other.0.iter()).take_while(|(a, b)| a == b).count();
        let mut writes = self.0[..shared].to_vec();
        for (side, table) in [(condition, self), (formula.not(condition), other)] {
            for write in &table.0[shared..] {
                writes.push(Write { when: formula.and(side, write.when), ..write.clone() });
            }
        }
        Table(Rc::new(writes))
    }
}

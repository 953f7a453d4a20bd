//! Taking back the newest terms, to free the memory of a check that met a limit.

use super::{Terms, hash, spread};
use hashbrown::HashTable;

/// The size of the table at some time.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    nodes: usize,
    numerals: usize,
    witnesses: usize,
}

impl Terms {
    pub(crate) fn mark(&self) -> Mark {
        Mark {
            nodes: self.nodes.len(),
            numerals: self.numerals.len(),
            witnesses: self.binders.witness_count(),
        }
    }

    /// Drops the terms since `mark`. That takes time in those that stay, so it returns false and drops none
    /// unless they are the greater part.
    pub(crate) fn truncate(&mut self, mark: Mark) -> bool {
        if self.nodes.len() < 2 * mark.nodes {
            return false;
        }
        self.arguments.truncate(self.nodes[mark.nodes].start as usize);
        self.nodes.truncate(mark.nodes);
        self.nodes
            .iter_mut()
            .filter(|node| node.first_parent as usize >= mark.nodes)
            .for_each(|node| node.first_parent = 0);
        let mut table = HashTable::new();
        for term in self.since(0) {
            let (index, args) = (term.index() as u32, self.args(term));
            if args
                .iter()
                .max()
                .is_none_or(|youngest| self.nodes[youngest.index()].first_parent != index)
            {
                let hash = hash(self.op(term), self.sort(term), args);
                table.insert_unique(spread(hash), (hash, index), |it: &(u32, u32)| spread(it.0));
            }
        }
        self.table = table;
        self.numerals.truncate(mark.numerals);
        self.numeral_indices = self.numerals.iter().cloned().zip(0..).collect();
        self.binders.truncate(mark.nodes, mark.witnesses);
        self.nodes.shrink_to_fit();
        self.arguments.shrink_to_fit();
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::term::{Op, Sort, Term};

    #[test]
    fn old_terms_are_found_again_and_new_ones_made_anew() {
        let mut terms = Terms::new();
        let build = |terms: &mut Terms, count: i64| -> Vec<Term> {
            let one = terms.numeral(1.into(), Sort::INT);
            let numerals = Vec::from_iter((0..count).map(|it| terms.numeral(it.into(), Sort::INT)));
            let pairs = numerals.iter().flat_map(|&it| [[it, one], [one, it], [it, it]]);
            pairs.map(|pair| terms.app(Op::Add, &pair)).collect()
        };
        let old = build(&mut terms, 5);
        let (mark, count) = (terms.mark(), terms.count());
        let all = build(&mut terms, 50);
        assert!(terms.truncate(mark));
        assert_eq!((build(&mut terms, 5), terms.count()), (old, count));
        assert_eq!(build(&mut terms, 50), all);
    }
}

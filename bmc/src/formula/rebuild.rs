//! Terms made again, and so folded again, under what is known of some truth values.

use super::{Application, Formula, Term, View};
use beleg_solver::Op;
use rustc_hash::{FxHashMap, FxHashSet};

impl Formula {
    /// `roots` with each term that has an image replaced by it.
    pub(crate) fn substitute(
        &mut self,
        roots: &[Term],
        images: FxHashMap<Term, Term>,
    ) -> Vec<Term> {
        self.rebuild(roots, images, &FxHashMap::default())
    }

    /// `roots` with each `ite` resolved whose condition is a conjunct of `fact`, or the negation of one.
    /// Where `fact` holds they keep their values, and `fact` itself keeps its value everywhere.
    pub(crate) fn resolve(&mut self, roots: &[Term], fact: Term) -> Vec<Term> {
        let truths =
            self.conjuncts(fact).into_iter().map(|(term, holds)| (term, Term::word(0, holds)));
        self.rebuild(roots, FxHashMap::default(), &truths.collect())
    }

    /// The truth values that `fact` settles by `and` and `not` alone.
    pub(crate) fn conjuncts(&self, fact: Term) -> Vec<(Term, bool)> {
        let (mut conjuncts, mut reached, mut stack) =
            (Vec::new(), FxHashSet::default(), vec![(fact, true)]);
        while let Some((term, holds)) = stack.pop() {
            if !reached.insert(term) {
                continue;
            }
            conjuncts.push((term, holds));
            match self.view(term) {
                View::Apply(Application(Op::And, [a, b, _])) if holds => {
                    stack.extend([(a, true), (b, true)])
                }
                View::Apply(Application(Op::Not, [a, ..])) => stack.push((a, !holds)),
                _ => {}
            }
        }
        conjuncts
    }

    fn rebuild(
        &mut self,
        roots: &[Term],
        mut images: FxHashMap<Term, Term>,
        truths: &FxHashMap<Term, Term>,
    ) -> Vec<Term> {
        let image_of = |images: &FxHashMap<_, _>, term| *images.get(&term).unwrap_or(&term);
        for term in self.cone(roots.iter().copied()) {
            let (is_overflow, Application(op, old)) = match self.view(term) {
                _ if images.contains_key(&term) => continue,
                View::Apply(it) => (false, it),
                View::Overflows(it) => (true, it),
                _ => continue,
            };
            let mut new = old.map(|part| image_of(&images, part));
            if op == Op::Ite {
                new[0] = *truths.get(&old[0]).unwrap_or(&new[0]);
            }
            let image = match is_overflow {
                _ if new == old => continue,
                true => self.overflows(op, new[0], new[1]),
                false => self.apply(op, new, term.width()),
            };
            images.insert(term, image);
        }
        roots.iter().map(|&root| image_of(&images, root)).collect()
    }

    fn apply(&mut self, op: Op, [a, b, c]: [Term; 3], width: u32) -> Term {
        match op {
            Op::Not => self.not(a),
            Op::And => self.and(a, b),
            Op::Ite => self.ite(a, b, c),
            Op::Select => self.select(a, b),
            Op::Store => self.store(a, b, c),
            Op::SignExtend(_) => self.resize(a, width, true),
            Op::ZeroExtend(_) | Op::Extract { low: 0, .. } => self.resize(a, width, false),
            Op::Extract { low, .. } => match a.unsigned() {
                Some(bits) => Term::word(width, bits >> low),
                None => self.node(op, width, &[a]),
            },
            Op::Add | Op::Subtract | Op::Multiply => {
                self.fitting(super::overflow::on_words(op), a, b)
            }
            _ => self.binary(op, a, b),
        }
    }
}

//! The interpolants of a lemma of equality, from a coloured congruence graph, after Fuchs, Goel, Grundy, Krstić and Tinelli.
//!
//! Invariant: each link has a colour that lies in the spans of both its ends. A congruence whose ends have no part in
//! common is split, at applications to the terms where the paths of its arguments cross each cut.
//!
//! At a cut, each run of early links that the late side needs is summed up by an equation between its ends. That holds
//! under the runs of late links that it needs in turn.

use super::colouring::Colouring;
use super::{Sequence, junction};
use crate::proof::Context;
use crate::term::{Op, Sort, Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;
use std::ops::Range;

/// An equation that follows in one part from its premises.
#[derive(Clone)]
struct Link {
    ends: [Term; 2],
    colour: usize,
    /// Positions of paths.
    premises: Range<usize>,
}

/// Each link starts where the one before ends.
type Path = Vec<Link>;

struct Graph<'a, 'b> {
    cx: &'a mut Context<'b>,
    colouring: &'a mut Colouring,
    /// The links from each term. A link between Booleans is there with its negation.
    links: FxHashMap<Term, Vec<Link>>,
    paths: Vec<Path>,
}

/// `facts` come with their colours, and `merges` are those of the `congruence` step. Nothing, if it merges a mixed term.
pub(super) fn interpolate(
    cx: &mut Context,
    facts: &[(Term, usize)],
    merges: &[Term],
    colouring: &mut Colouring,
) -> Option<Sequence> {
    if colouring.has_mixed(cx.terms, merges) {
        return None;
    }
    let mut graph = Graph { cx, colouring, links: FxHashMap::default(), paths: Vec::new() };
    for &(fact, colour) in facts {
        graph.link([fact, Term::TRUE], colour, []);
        if graph.cx.terms.op(fact) == Op::Equal && !fact.is_negated() {
            graph.link(graph.cx.terms.operands(fact), colour, []);
        }
    }
    for pair in merges.chunks_exact(2) {
        graph.merge([pair[0], pair[1]])?;
    }
    let (path, colour) = graph.contradiction(facts)?;
    graph.paths.push(path);
    graph.colouring.cuts().map(|cut| graph.summarize(colour, cut)).collect()
}

impl Graph<'_, '_> {
    fn link(&mut self, ends: [Term; 2], colour: usize, premises: impl IntoIterator<Item = Path>) {
        let start = self.paths.len();
        self.paths.extend(premises);
        let is_boolean = self.cx.terms.sort(ends[0]) == Sort::BOOL;
        for [a, b] in [ends].into_iter().chain(is_boolean.then(|| ends.map(|end| !end))) {
            for ends in [[a, b], [b, a]] {
                let link = Link { ends, colour, premises: start..self.paths.len() };
                self.links.entry(ends[0]).or_default().push(link);
            }
        }
    }

    /// A shortest path from `from` to a term that is wanted.
    fn search(&self, from: Term, is_wanted: impl Fn(Term) -> bool) -> Option<Path> {
        let mut arrivals = FxHashMap::<Term, Option<&Link>>::from_iter([(from, None)]);
        let mut queue = VecDeque::from([from]);
        loop {
            self.cx.limit.spend(1).ok()?;
            let term = queue.pop_front()?;
            if is_wanted(term) {
                let back = std::iter::successors(arrivals[&term], |link| arrivals[&link.ends[0]]);
                let mut path = Vec::from_iter(back.cloned());
                path.reverse();
                return Some(path);
            }
            for link in self.links.get(&term).into_iter().flatten() {
                arrivals.entry(link.ends[1]).or_insert_with(|| {
                    queue.push_back(link.ends[1]);
                    Some(link)
                });
            }
        }
    }

    fn path(&self, from: Term, to: Term) -> Option<Path> {
        self.search(from, |term| term == to)
    }

    fn merge(&mut self, mut pair: [Term; 2]) -> Option<()> {
        if self.path(pair[0], pair[1]).is_some() {
            return Some(());
        }
        if self.cx.terms.op(pair[0]) == Op::Ite && self.choose_branch(pair) {
            return Some(());
        }
        pair.sort_by_key(|&term| self.colouring.span(self.cx.terms, term).last);
        let [left, right] = pair.map(|term| self.cx.terms.args(term));
        let paths = |right: &mut dyn Iterator<Item = &Term>| -> Option<Vec<Path>> {
            left.iter().zip(right).map(|(&from, &to)| self.path(from, to)).collect()
        };
        let is_symmetric = self.cx.terms.op(pair[0]) == Op::Equal;
        let crosswise = || is_symmetric.then(|| paths(&mut right.iter().rev())).flatten();
        let arguments = paths(&mut right.iter()).or_else(crosswise)?;
        self.add_congruence(pair.map(Term::positive), arguments);
        Some(())
    }

    /// Links an `ite` to the branch that its condition chooses, if that leads to `target`.
    fn choose_branch(&mut self, [ite, target]: [Term; 2]) -> bool {
        let [condition, then, otherwise] = self.cx.terms.operands(ite);
        for (case, branch) in [(condition, then), (!condition, otherwise)] {
            let branch = branch.negate_if(ite.is_negated());
            if let (Some(choice), Some(_)) =
                (self.path(case, Term::TRUE), self.path(branch, target))
            {
                let colour = self.colouring.colour(self.cx.terms, ite);
                self.link([ite, branch], colour, [choice]);
                return true;
            }
        }
        false
    }

    /// The span of `left` ends no later than that of `right`.
    fn add_congruence(&mut self, [mut left, right]: [Term; 2], mut arguments: Vec<Path>) {
        let [early, late] = [left, right].map(|term| self.colouring.span(self.cx.terms, term));
        let mut args = self.cx.terms.args(left).to_vec();
        for cut in early.last..late.first {
            let mut premises = Vec::new();
            for (arg, path) in args.iter_mut().zip(&mut arguments) {
                let mut ends_early =
                    |link: &&Link| self.colouring.span(self.cx.terms, link.ends[0]).last <= cut;
                let length = path.iter().take_while(|link| ends_early(link)).count();
                let premise = Vec::from_iter(path.drain(..length));
                *arg = premise.last().map_or(*arg, |link| link.ends[1]);
                premises.push(premise);
            }
            let between = self.cx.terms.app(self.cx.terms.op(right), &args);
            self.link([left, between], cut, premises);
            left = between;
        }
        let common = self.colouring.common_span(self.cx.terms, &[left, right]);
        let latest = arguments.iter().flatten().map(|link| link.colour).max();
        self.link([left, right], common.nearest(latest.unwrap_or(common.last)), arguments);
    }

    /// A path between two terms that differ, and the part that knows so.
    fn contradiction(&mut self, facts: &[(Term, usize)]) -> Option<(Path, usize)> {
        let terms = &*self.cx.terms;
        for &(fact, colour) in facts {
            let args = match (terms.op(fact), fact.is_negated()) {
                (Op::Equal, true) | (Op::Distinct, false) => terms.args(fact),
                _ => continue,
            };
            for (position, &arg) in args.iter().enumerate() {
                if let Some(path) = self.search(arg, |term| args[position + 1..].contains(&term)) {
                    return Some((path, colour));
                }
            }
        }
        let mut nodes = Vec::from_iter(self.links.keys().copied());
        nodes.sort_unstable_by_key(|&node| (!terms.is_value(node), node));
        let (node, path) = nodes.into_iter().find_map(|node| {
            let path = match terms.is_value(node) {
                true => self.search(node, |term| term != node && terms.is_value(term)),
                false if terms.sort(node) == Sort::BOOL => self.path(node, !node),
                false => None,
            };
            Some((node, path?))
        })?;
        let colour = self.colouring.span(terms, node).nearest(path.last()?.colour);
        Some((path, colour))
    }

    /// The interpolant at `cut`, where the last path is denied in the part `denial`.
    fn summarize(&mut self, denial: usize, cut: usize) -> Option<Term> {
        let root = self.paths.len() - 1;
        // The paths that the late side needs, and what the early side has to prove, each with its premises.
        let (mut wanted, mut claims) = (Vec::new(), Vec::new());
        match denial <= cut {
            true => claims.push((Term::FALSE, vec![root])),
            false => wanted.push(root),
        }
        let (mut conjuncts, mut seen) = (Vec::new(), FxHashSet::default());
        loop {
            self.cx.limit.spend(1).ok()?;
            if let Some((claim, mut premises)) = claims.pop() {
                let (mut clause, mut visited) = (vec![claim], FxHashSet::default());
                while let Some(path) = premises.pop() {
                    for run in runs(&self.paths[path], cut).filter(|_| !visited.contains(&path)) {
                        if run[0].colour <= cut {
                            premises.extend(premises_of(run));
                        } else {
                            clause.push(!equation(self.cx.terms, run));
                            wanted.extend(premises_of(run));
                        }
                    }
                    visited.insert(path);
                }
                conjuncts.push(junction::or(self.cx.terms, &clause));
            } else if let Some(path) = wanted.pop() {
                for run in runs(&self.paths[path], cut).filter(|_| !seen.contains(&path)) {
                    if run[0].colour <= cut {
                        claims.push((equation(self.cx.terms, run), premises_of(run).collect()));
                    } else {
                        wanted.extend(premises_of(run));
                    }
                }
                seen.insert(path);
            } else {
                return Some(junction::and(self.cx.terms, &conjuncts));
            }
        }
    }
}

/// The longest stretches of a path that lie on one side of the cut.
fn runs(path: &[Link], cut: usize) -> impl Iterator<Item = &[Link]> {
    path.chunk_by(move |a, b| (a.colour <= cut) == (b.colour <= cut))
}

fn premises_of(run: &[Link]) -> impl Iterator<Item = usize> {
    run.iter().flat_map(|link| link.premises.clone())
}

fn equation(terms: &mut Terms, run: &[Link]) -> Term {
    junction::equal(terms, run[0].ends[0], run[run.len() - 1].ends[1])
}

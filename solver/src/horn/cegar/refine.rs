//! Tests an abstract counterexample, which is a tree of clauses.
//!
//! If it is spurious, each node gets an interpolant: its clause and those of its children imply it, and that of the root
//! is `false`. They are found path by path. The subtrees beside a path count as parts of their parents, until their own
//! turn comes.

use crate::base::limit::Stopped;
use crate::horn::derive::equate;
use crate::horn::search::Point;
use crate::horn::system::{Atom, ClauseId, Instance, Predicate, QUERY, Renaming, System};
use crate::interpolate::{self, Outcome};
use crate::proof::Context;
use crate::term::{Term, Terms};

pub(super) enum Test {
    Real(Vec<Instance>),
    /// For each node, a formula over the parameters of its predicate.
    Spurious(Vec<(Predicate, Term)>),
}

struct Node {
    /// Its arguments are the only variables that it shares with its parent.
    atom: Atom,
    instance: Instance,
    formula: Term,
    parent: Option<usize>,
    children: Vec<usize>,
    /// What is known of its atom: the formulas of its subtree, and later its interpolant.
    summary: Term,
    is_interpolated: bool,
}

/// Each node comes before its children.
pub(super) struct Tree<'a> {
    system: &'a System,
    nodes: Vec<Node>,
}

impl<'a> Tree<'a> {
    /// `unfold` gives the clause of a state, and the states of its premises. `hints` are invariants, by predicate.
    pub(super) fn new<'b>(
        cx: &mut Context,
        system: &'a System,
        hints: &[Vec<Term>],
        root: usize,
        unfold: impl Fn(usize) -> (ClauseId, &'b [usize]),
    ) -> Result<Self, Stopped> {
        let mut nodes: Vec<Node> = Vec::new();
        let mut pending = vec![(root, Atom { predicate: QUERY, args: Vec::new() }, None::<usize>)];
        while let Some((state, atom, parent)) = pending.pop() {
            let ((id, premises), own) = (unfold(state), nodes.len());
            let clause = &system.clauses[id];
            cx.limit.spend(clause.size)?;
            let values = system.fresh_like(cx.terms, &clause.variables);
            let mut renaming = Renaming::new(&clause.variables, &values);
            let head = renaming.apply_all(cx.terms, &clause.head.args);
            let mut conjuncts = equate(cx.terms, &atom.args, &head);
            conjuncts.push(renaming.apply(cx.terms, clause.constraint));
            for (premise, &state) in clause.body.iter().zip(premises) {
                let premise = renaming.atom(cx.terms, premise);
                conjuncts.extend(
                    system.renaming(&premise).apply_all(cx.terms, &hints[premise.predicate]),
                );
                pending.push((state, premise, Some(own)));
            }
            parent.into_iter().for_each(|parent| nodes[parent].children.push(own));
            let (instance, formula) = (Instance { clause: id, values }, cx.terms.and(&conjuncts));
            nodes.push(Node {
                atom,
                instance,
                formula,
                parent,
                children: Vec::new(),
                summary: formula,
                is_interpolated: false,
            });
        }
        let mut tree = Tree { system, nodes };
        for node in (0..tree.nodes.len()).rev() {
            tree.nodes[node].summary = tree.part(cx.terms, node, None);
        }
        Ok(tree)
    }

    /// The formula of a node, with the summaries of its children but one.
    fn part(&self, terms: &mut Terms, node: usize, child: Option<usize>) -> Term {
        let others = self.nodes[node].children.iter().filter(|&&it| Some(it) != child);
        terms.and(&Vec::from_iter(
            others.map(|&it| self.nodes[it].summary).chain([self.nodes[node].formula]),
        ))
    }

    pub(super) fn test(mut self, cx: &mut Context) -> Result<Test, Stopped> {
        for top in 0..self.nodes.len() {
            if self.nodes[top].is_interpolated {
                continue;
            }
            let first_child = |&node: &usize| self.nodes[node].children.first().copied();
            let path = Vec::from_iter(std::iter::successors(Some(top), first_child));
            let mut parts = Vec::from_iter(
                path.iter().rev().map(|node| self.part(cx.terms, *node, first_child(node))),
            );
            parts.push(self.nodes[top].parent.map_or(Term::TRUE, |parent| {
                let rest = self.part(cx.terms, parent, Some(top));
                cx.terms.and(&[rest, !self.nodes[parent].summary])
            }));
            match interpolate::sequence(cx.terms, &parts, cx.limit) {
                Outcome::Interpolants(interpolants) => {
                    for (&node, interpolant) in path.iter().rev().zip(interpolants) {
                        let interpolant =
                            interpolate::plain(cx.terms, interpolant).ok_or(Stopped)?;
                        (self.nodes[node].summary, self.nodes[node].is_interpolated) =
                            (interpolant, true);
                    }
                }
                Outcome::Satisfiable(found) if top == 0 => {
                    let mut point = Point { model: found.0, evaluator: found.1 };
                    let step = |node: Node| Instance {
                        values: point.values(cx.terms, &node.instance.values),
                        ..node.instance
                    };
                    return Ok(Test::Real(self.nodes.into_iter().map(step).collect()));
                }
                _ => return Err(Stopped),
            }
        }
        let restate = |Node { atom, summary, .. }: &Node| {
            (
                atom.predicate,
                Renaming::new(&atom.args, self.system.parameters(atom.predicate))
                    .apply(cx.terms, *summary),
            )
        };
        Ok(Test::Spurious(self.nodes.iter().map(restate).collect()))
    }
}

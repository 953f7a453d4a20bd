//! Code trees, after de Moura and Bjørner: programs that start alike share those steps, and run together.
//!
//! A program is in the tree while its quantifier is relevant. They leave in the reverse order of their coming.

use super::index::{Index, Symbol};
use super::program::{Marks, Program, Step};
use crate::base::index::index;
use crate::base::limit::{Limit, Stopped};
use crate::egraph::{Egraph, NodeId};

index! {
    Branch
}

/// What a match is a match of.
#[derive(Clone, Copy)]
pub(super) struct Source {
    pub(super) quantifier: super::Active,
    pub(super) program: u32,
}

enum Code {
    /// A step, and what follows wherever it succeeds.
    Step(Step, Vec<Branch>),
    Yield(Source),
}

#[derive(Default)]
pub(super) struct CodeTree {
    codes: Vec<Code>,
    /// By code: the step that it follows.
    parents: Vec<Option<Branch>>,
    /// By code: the triggers that have gone through it.
    marks: Vec<Marks>,
    /// By symbol: its scan.
    roots: Vec<Option<Branch>>,
}

/// The state of a run.
pub(super) struct Machine<'a, F> {
    pub(super) graph: &'a Egraph,
    pub(super) index: &'a Index,
    pub(super) limit: &'a Limit,
    pub(super) registers: &'a mut Vec<NodeId>,
    /// The triggers that this run is for.
    pub(super) marks: Marks,
    /// How many applications may yet be entered.
    pub(super) fuel: usize,
    /// Is given the registers of each match, and its generation.
    pub(super) found: F,
}

impl CodeTree {
    pub(super) fn len(&self) -> usize {
        self.codes.len()
    }

    pub(super) fn starts_with(&self, symbol: Symbol) -> bool {
        matches!(self.roots.get(symbol.index()), Some(Some(_)))
    }

    pub(super) fn insert(&mut self, Program { steps, mark, .. }: &Program, source: Source) {
        let Step::Scan(symbol) = steps[0] else { unreachable!("nothing is bound at the start") };
        self.roots.resize(self.roots.len().max(symbol.index() + 1), None);
        let mut last =
            self.roots[symbol].unwrap_or_else(|| self.push(None, Code::Step(steps[0], Vec::new())));
        self.roots[symbol] = Some(last);
        for &step in &steps[1..] {
            self.marks[last] |= mark;
            let shared = self
                .next(last)
                .iter()
                .copied()
                .find(|&it| matches!(self.codes[it], Code::Step(other, _) if other == step));
            last = shared.unwrap_or_else(|| self.push(Some(last), Code::Step(step, Vec::new())));
        }
        let end = self.push(Some(last), Code::Yield(source));
        [last, end].into_iter().for_each(|it| self.marks[it] |= mark);
    }

    /// Takes out the programs that came when the tree was longer.
    pub(super) fn truncate(&mut self, length: usize) {
        self.marks.truncate(length);
        for parent in self.parents.drain(length..).rev() {
            match (self.codes.pop(), parent.map(|parent| &mut self.codes[parent])) {
                (_, Some(Code::Step(_, next))) => _ = next.pop(),
                (Some(Code::Step(Step::Scan(symbol), _)), _) => self.roots[symbol] = None,
                _ => unreachable!("a code follows a step or is a root"),
            }
        }
    }

    fn push(&mut self, parent: Option<Branch>, code: Code) -> Branch {
        let branch = Branch::new(self.codes.len());
        if let Some(Code::Step(_, next)) = parent.map(|parent| &mut self.codes[parent]) {
            next.push(branch);
        }
        self.codes.push(code);
        self.marks.push(0);
        self.parents.push(parent);
        branch
    }

    fn next(&self, branch: Branch) -> &[Branch] {
        if let Code::Step(_, next) = &self.codes[branch] { next } else { &[] }
    }
}

impl<F: FnMut(Source, &[NodeId], u32)> Machine<'_, F> {
    /// Finds the matches that start at a relevant application.
    pub(super) fn run_at(&mut self, tree: &CodeTree, application: NodeId) -> Result<(), Stopped> {
        let root =
            self.index.symbol(application).and_then(|symbol| *tree.roots.get(symbol.index())?);
        root.map_or(Ok(()), |root| self.enter(tree, application, tree.next(root), 0))
    }

    /// Finds all matches.
    pub(super) fn run_everywhere(&mut self, tree: &CodeTree) -> Result<(), Stopped> {
        let roots = (0..).zip(&tree.parents).filter(|(_, parent)| parent.is_none());
        roots.into_iter().try_for_each(|(root, _)| self.follow(tree, Branch::new(root), 0))
    }

    #[inline]
    fn enter(
        &mut self,
        tree: &CodeTree,
        application: NodeId,
        next: &[Branch],
        generation: u32,
    ) -> Result<(), Stopped> {
        self.limit.spend(1)?;
        self.fuel = self.fuel.checked_sub(1).ok_or(Stopped)?;
        let (height, generation) =
            (self.registers.len(), generation.max(self.index.generation(application)));
        self.registers.extend_from_slice(self.graph.args(application));
        next.iter().try_for_each(|&branch| self.follow(tree, branch, generation))?;
        self.registers.truncate(height);
        Ok(())
    }

    /// Recurses as deep as a program is long, which is bounded.
    fn follow(&mut self, tree: &CodeTree, branch: Branch, generation: u32) -> Result<(), Stopped> {
        if tree.marks[branch] & self.marks == 0 {
            return Ok(());
        }
        let (graph, index) = (self.graph, self.index);
        let (step, next) = match &tree.codes[branch] {
            Code::Step(step, next) => (*step, next),
            &Code::Yield(source) => {
                (self.found)(source, self.registers, generation);
                return Ok(());
            }
        };
        let root = |register: u32| graph.root(self.registers[register as usize]);
        match step {
            Step::Compare(a, b) if root(a) != root(b) => Ok(()),
            Step::Check(register, term)
                if graph.node(term).is_none_or(|node| graph.root(node) != root(register)) =>
            {
                Ok(())
            }
            Step::Compare(..) | Step::Check(..) => {
                next.iter().try_for_each(|&branch| self.follow(tree, branch, generation))
            }
            Step::Scan(symbol) => {
                let mut all =
                    index.applications(symbol).iter().filter(|&&it| !index.has_stand_in(graph, it));
                all.try_for_each(|&it| self.enter(tree, it, next, generation))
            }
            Step::Bind { symbol, register }
                if index.class(root(register)).members & symbol.label() != 0 =>
            {
                let mut members = graph.members(graph.class(root(register))).filter(|&it| {
                    index.symbol(it) == Some(symbol) && !index.has_stand_in(graph, it)
                });
                members.try_for_each(|it| self.enter(tree, it, next, generation))
            }
            Step::Join { symbol, position, register }
                if index.class(root(register)).parents & symbol.label() != 0 =>
            {
                let places = index.places(graph, graph.class(root(register)));
                let mut fitting = places.filter(|&(_, place)| place == (symbol, position));
                fitting.try_for_each(|(it, _)| self.enter(tree, it, next, generation))
            }
            Step::Bind { .. } | Step::Join { .. } => Ok(()),
        }
    }
}

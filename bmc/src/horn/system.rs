//! From the graph of a program to clauses, over only those parameters that a failure depends on.

use crate::execute::{Call, Graph, Head, Point, Stop, Task};
use crate::formula::{Formula, Term};
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) struct System {
    pub(super) heads: Vec<Head>,
    /// For each head, whether a failure may follow it. No clause speaks of the others.
    pub(super) needed: Vec<bool>,
    pub(super) clauses: Vec<Clause>,
}

/// All paths with one history, from a head to the next.
pub(super) struct Clause {
    /// The head, unless they come from the start of the program, and then the calls.
    pub(super) premises: Vec<Atom>,
    pub(super) condition: Term,
    /// None for a failure.
    pub(super) conclusion: Option<Atom>,
}

/// Says that a head is reached with these arguments.
pub(super) struct Atom {
    pub(super) head: usize,
    pub(super) arguments: Vec<Term>,
}

impl Clause {
    pub(super) fn atoms(&self) -> impl Iterator<Item = &Atom> {
        self.premises.iter().chain(&self.conclusion)
    }

    fn atoms_mut(&mut self) -> impl Iterator<Item = &mut Atom> {
        self.premises.iter_mut().chain(&mut self.conclusion)
    }

    /// The condition, and then the arguments.
    pub(super) fn terms(&self) -> Vec<Term> {
        let arguments = self.atoms().flat_map(|atom| atom.arguments.iter().copied());
        [self.condition].into_iter().chain(arguments).collect()
    }

    fn substitute(&mut self, formula: &mut Formula, images: FxHashMap<Term, Term>) {
        let terms = formula.substitute(&self.terms(), images);
        let terms = formula.resolve(&terms, terms[0]);
        self.condition = terms[0];
        let arguments = self.atoms_mut().flat_map(|atom| &mut atom.arguments);
        arguments.zip(&terms[1..]).for_each(|(old, &new)| *old = new);
    }
}

impl System {
    pub(super) fn new(graph: Graph, formula: &mut Formula, task: Task) -> Result<System, Stop> {
        let Graph { start, heads, edges, calls } = graph;
        let sources = FxHashMap::from_iter(
            heads.iter().enumerate().map(|(position, it)| (it.token, position)),
        );
        let tokens = Vec::from_iter(sources.keys().chain(calls.keys()).copied().chain([start]));
        let mut clauses = Vec::new();
        for (edge, history) in
            edges.iter().flat_map(|edge| edge.histories.iter().map(move |it| (edge, it)))
        {
            task.stop().map_or(Ok(()), Err)?;
            let source = sources.get(&history[0]).copied();
            let own = |head: usize| Atom {
                head,
                arguments: heads[head].parameters.iter().map(|it| it.unknown).collect(),
            };
            let returned = |Call { exit, arguments }| Atom { head: exit, arguments };
            let returns = history[1..].iter().map(|token| returned(calls[token].clone()));
            let mut clause = Clause {
                premises: source.map(own).into_iter().chain(returns).collect(),
                condition: edge.when,
                conclusion: edge.head.map(|head| Atom { head, arguments: edge.arguments.clone() }),
            };
            let truths = tokens.iter().map(|&it| (it, Term::word(0, history.contains(&it))));
            let ghosts = source.iter().flat_map(|&head| heads[head].ghosts.iter().copied());
            clause.substitute(formula, truths.chain(ghosts).collect());
            clauses.extend((clause.condition != Term::FALSE).then_some(clause));
        }
        let mut system = System { needed: vec![false; heads.len()], heads, clauses };
        let relevant = system.relevant(formula, task)?;
        system.slice(&relevant);
        Ok(system)
    }

    /// Works back from the failures. Marks the heads that are needed, and returns the parameters that are.
    fn relevant(&mut self, formula: &Formula, task: Task) -> Result<FxHashSet<Term>, Stop> {
        let (mut relevant, mut has_grown) = (FxHashSet::default(), true);
        while std::mem::take(&mut has_grown) {
            task.stop().map_or(Ok(()), Err)?;
            for clause in self.clauses.iter().rev() {
                if clause.conclusion.as_ref().is_some_and(|atom| !self.needed[atom.head]) {
                    continue;
                }
                let passed = clause.atoms().flat_map(|atom| self.bindings(atom));
                let roots = passed.filter(|it| relevant.contains(&it.0)).map(|it| it.1);
                let read =
                    FxHashSet::from_iter(formula.unknowns_in(roots.chain([clause.condition])));
                for atom in &clause.premises {
                    has_grown |= !std::mem::replace(&mut self.needed[atom.head], true);
                    // A call does not get to know its own arguments from the exit.
                    let head = &self.heads[atom.head];
                    let entry = head.entry.filter(|_| head.point == Point::Exit);
                    let given =
                        head.parameters.len() - entry.map_or(0, |it| self.heads[it].ghosts.len());
                    for (parameter, _) in
                        self.bindings(atom).take(given).filter(|it| read.contains(&it.1))
                    {
                        has_grown |= relevant.insert(parameter);
                    }
                }
            }
            // What an exit says may depend on all that counts of the entry.
            for &(ghost, own) in self.heads.iter().flat_map(|head| &head.ghosts) {
                has_grown |= relevant.contains(&own) && relevant.insert(ghost);
            }
        }
        Ok(relevant)
    }

    /// Each parameter with its argument.
    fn bindings(&self, atom: &Atom) -> impl Iterator<Item = (Term, Term)> {
        self.heads[atom.head]
            .parameters
            .iter()
            .map(|it| it.unknown)
            .zip(atom.arguments.iter().copied())
    }

    fn slice(&mut self, relevant: &FxHashSet<Term>) {
        self.clauses
            .retain(|clause| clause.conclusion.as_ref().is_none_or(|atom| self.needed[atom.head]));
        for atom in self.clauses.iter_mut().flat_map(Clause::atoms_mut) {
            let mut parameters = self.heads[atom.head].parameters.iter();
            atom.arguments
                .retain(|_| parameters.next().is_some_and(|it| relevant.contains(&it.unknown)));
        }
        for head in &mut self.heads {
            head.parameters.retain(|parameter| relevant.contains(&parameter.unknown));
        }
    }
}

//! Takes out the predicates that need no invariant of their own: those that cannot be derived, those that the query
//! does not depend on, and those that can be inlined.

use super::system::{ClauseId, Predicate, QUERY, System};
use super::tuning::{LONGEST_BODY, MOST_GROWTH};
use crate::base::limit::Stopped;
use crate::proof::Context;
use rustc_hash::FxHashMap;

/// The clauses that can be used in some derivation of the query.
pub(super) fn slice(system: &System, clauses: &[ClauseId]) -> Vec<ClauseId> {
    let is_derivable = derivable(system, clauses);
    let mut definitions: Vec<Vec<ClauseId>> = system.table();
    for &id in clauses {
        if system.clauses[id].body.iter().all(|atom| is_derivable[atom.predicate]) {
            definitions[system.clauses[id].head.predicate].push(id);
        }
    }
    let (mut needed, mut stack) = (Vec::new(), vec![QUERY]);
    while let Some(predicate) = stack.pop() {
        for id in std::mem::take(&mut definitions[predicate]) {
            needed.push(id);
            stack.extend(system.clauses[id].body.iter().map(|atom| atom.predicate));
        }
    }
    needed.sort_unstable();
    needed
}

/// By predicate: whether it has a derivation, if all constraints are taken to hold.
pub(super) fn derivable(system: &System, clauses: &[ClauseId]) -> Vec<bool> {
    closure(system, clauses, |_| 1)
}

/// Whether no predicate depends on itself.
pub(super) fn is_acyclic(system: &System, clauses: &[ClauseId]) -> bool {
    let mut counts: Vec<usize> = system.table();
    clauses.iter().for_each(|&id| counts[system.clauses[id].head.predicate] += 1);
    closure(system, clauses, |predicate| counts[predicate])[QUERY]
}

/// By predicate: whether it is reached. That takes a `quorum` of clauses whose bodies are reached.
fn closure(
    system: &System,
    clauses: &[ClauseId],
    quorum: impl Fn(Predicate) -> usize,
) -> Vec<bool> {
    let (mut users, mut votes): (Vec<Vec<usize>>, Vec<usize>) = (system.table(), system.table());
    let clause = |position: usize| &system.clauses[clauses[position]];
    let mut missing = Vec::from_iter((0..clauses.len()).map(|it| clause(it).body.len()));
    for position in 0..clauses.len() {
        clause(position).body.iter().for_each(|atom| users[atom.predicate].push(position));
    }
    let mut is_reached: Vec<bool> = system.table();
    let mut ready = Vec::from_iter((0..clauses.len()).filter(|&it| missing[it] == 0));
    while let Some(head) = ready.pop().map(|it| clause(it).head.predicate) {
        votes[head] += 1;
        if votes[head] == quorum(head) {
            is_reached[head] = true;
            for &user in &users[head] {
                missing[user] -= 1;
                ready.extend((missing[user] == 0).then_some(user));
            }
        }
    }
    is_reached
}

/// Clauses with fewer predicates, from which the query has a derivation exactly if it has one from `clauses`.
pub(super) fn reduce(
    cx: &mut Context,
    system: &mut System,
    clauses: &[ClauseId],
) -> Result<Vec<ClauseId>, Stopped> {
    let mut inliner = Inliner { definitions: system.table(), users: system.table(), system };
    slice(inliner.system, clauses).into_iter().for_each(|id| inliner.insert(id));
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for predicate in inliner.system.predicates().filter(|&it| it != QUERY) {
            cx.limit.spend(1)?;
            has_changed |= inliner.eliminate(cx, predicate)?;
        }
    }
    Ok(slice(inliner.system, &inliner.definitions.concat()))
}

struct Inliner<'a> {
    system: &'a mut System,
    /// By predicate: the clauses that have it as their head, and a clause for each time that a body has it.
    definitions: Vec<Vec<ClauseId>>,
    users: Vec<Vec<ClauseId>>,
}

impl Inliner<'_> {
    fn insert(&mut self, id: ClauseId) {
        let clause = &self.system.clauses[id];
        self.definitions[clause.head.predicate].push(id);
        clause.body.iter().for_each(|atom| self.users[atom.predicate].push(id));
    }

    fn remove(&mut self, id: ClauseId) {
        let clause = &self.system.clauses[id];
        self.definitions[clause.head.predicate].retain(|&it| it != id);
        clause.body.iter().for_each(|atom| self.users[atom.predicate].retain(|&it| it != id));
    }

    /// Inlines a predicate if that pays, and returns whether it did.
    fn eliminate(&mut self, cx: &mut Context, predicate: Predicate) -> Result<bool, Stopped> {
        let groups = self.parallel_definitions(predicate);
        if !self.is_worth_inlining(predicate, &groups) {
            return Ok(false);
        }
        groups.concat().into_iter().for_each(|id| self.remove(id));
        let definitions = Vec::from_iter(groups.into_iter().filter_map(|group| {
            group.into_iter().reduce(|all, next| self.system.merge(cx.terms, [all, next]))
        }));
        while let Some(&user) = self.users[predicate].last() {
            self.remove(user);
            let mut body = self.system.clauses[user].body.iter();
            let position = body.position(|it| it.predicate == predicate).expect("it is a user");
            for &definition in &definitions {
                let resolvent = self.system.resolve(cx, user, position, definition);
                cx.limit.spend(1)?;
                resolvent.into_iter().for_each(|id| self.insert(id));
            }
        }
        Ok(true)
    }

    /// The clauses of a predicate, in groups that have the same predicates in their bodies.
    fn parallel_definitions(&self, predicate: Predicate) -> Vec<Vec<ClauseId>> {
        let (mut groups, mut places) = (Vec::<Vec<ClauseId>>::new(), FxHashMap::default());
        for &id in &self.definitions[predicate] {
            let body = Vec::from_iter(self.system.clauses[id].body.iter().map(|it| it.predicate));
            let place = *places.entry(body).or_insert(groups.len());
            groups.resize(groups.len().max(place + 1), Vec::new());
            groups[place].push(id);
        }
        groups
    }

    /// The clauses must not become more, and not much larger.
    fn is_worth_inlining(&self, predicate: Predicate, groups: &[Vec<ClauseId>]) -> bool {
        let (clauses, definitions, users) =
            (&self.system.clauses, &self.definitions[predicate], &self.users[predicate]);
        if users.is_empty()
            || groups.len() > 1 && users.len() > 1
            || users.iter().any(|it| definitions.contains(it))
        {
            return false;
        }
        let size = |list: &[ClauseId]| list.iter().map(|&id| clauses[id].size).sum::<usize>();
        let growth =
            (users.len() - 1) * size(definitions) + groups.len().saturating_sub(1) * size(users);
        let longest = definitions.iter().map(|&id| clauses[id].body.len()).max().unwrap_or(0);
        let stays_short = |&id: &ClauseId| {
            let body = &clauses[id].body;
            let count = body.iter().filter(|it| it.predicate == predicate).count();
            longest <= 1 || body.len() + count * (longest - 1) <= LONGEST_BODY.max(longest)
        };
        growth <= MOST_GROWTH && users.iter().all(stays_short)
    }
}

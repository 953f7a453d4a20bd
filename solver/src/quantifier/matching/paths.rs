//! The inverted path index: where a merge may have made a new match.
//!
//! A merge matters to a trigger at an argument that is a term of its own, if the other class has that term's
//! symbol; and at a variable that occurs again, if the other class has a parent like that of the other
//! occurrence. From each such argument a path leads up to the top of the trigger. The paths form a trie, so
//! climbing it once serves all triggers. Nothing is ever taken out, which costs only a needless run.

use super::index::{Class, Index, Labels, Symbol, Symbols};
use super::program::{Marks, is_matchable};
use crate::base::index::index;
use crate::egraph::{Egraph, Members, NodeId, Union};
use crate::proof::Context;
use crate::search::Engine;
use crate::term::Term;
use rustc_hash::FxHashSet;

index! {
    Path
}

/// An argument: the symbol that takes it, and the position.
type Place = (Symbol, u32);

/// A step of some paths.
struct Entry {
    place: Place,
    /// The triggers that end here.
    triggers: Marks,
    above: Vec<Path>,
}

#[derive(Default)]
pub(super) struct Paths {
    entries: Vec<Entry>,
    /// By the symbol of an argument that is a term: the lowest steps.
    by_argument: Vec<Vec<Path>>,
    /// By the symbol that takes an argument: the lowest steps, each with what the other class must have.
    by_parent: Vec<Vec<(Path, Class)>>,
    triggers: u32,
}

/// The applications that may start new matches, each for some triggers.
#[derive(Default)]
pub(super) struct Candidates {
    pub(super) list: Vec<(NodeId, Marks)>,
    /// The classes that were climbed from, each with the step that has led there.
    climbed: FxHashSet<(Path, NodeId)>,
    symbols: Vec<Symbol>,
}

/// One look at the graph.
pub(super) struct Climber<'a> {
    pub(super) paths: &'a Paths,
    pub(super) graph: &'a Egraph,
    pub(super) index: &'a Index,
    pub(super) candidates: &'a mut Candidates,
}

impl Paths {
    /// Returns the mark of the trigger.
    pub(super) fn add(
        &mut self,
        cx: &mut Context,
        engine: &mut Engine,
        symbols: &mut Symbols,
        trigger: &[Term],
    ) -> Marks {
        let (terms, mark) = (&*cx.terms, Marks::rotate_left(1, self.triggers));
        self.triggers += 1;
        // Each argument in the trigger, with the places from the top down to it.
        let mut arguments: Vec<(Term, Vec<Place>)> = Vec::new();
        let mut open = Vec::from_iter(trigger.iter().map(|&term| (term, Vec::new())));
        while let Some((term, places)) = open.pop() {
            for (position, &arg) in (0..).zip(terms.args(term)) {
                let places = [&places[..], &[(symbols.of(terms, term), position)]].concat();
                open.extend(is_matchable(terms, arg).then(|| (arg, places.clone())));
                arguments.push((arg, places));
            }
        }
        for (own, (arg, places)) in arguments.iter().enumerate() {
            let (&place, higher) = places.split_last().expect("an argument has a place");
            let is_entered = is_matchable(cx.terms, *arg);
            if is_entered || !cx.terms.is_open(*arg) {
                let term = if is_entered { *arg } else { engine.normalize(cx, *arg) };
                let symbol = symbols.of(cx.terms, term);
                let lowest = grown(&mut self.by_argument, symbol);
                let path = step(&mut self.entries, lowest, place);
                self.insert(path, higher, mark);
                let wanted = Class { members: symbol.label(), parents: 0 };
                let lowest = grown(&mut self.by_parent, place.0);
                lowest.extend((!lowest.contains(&(path, wanted))).then_some((path, wanted)));
                continue;
            }
            let twins =
                arguments.iter().enumerate().filter(|&(other, it)| other != own && it.0 == *arg);
            for twin in twins.filter_map(|(_, it)| it.1.last()) {
                let (lowest, wanted) = (
                    grown(&mut self.by_parent, place.0),
                    Class { members: 0, parents: twin.0.label() },
                );
                let mut known =
                    Vec::from_iter(lowest.iter().filter(|it| it.1 == wanted).map(|it| it.0));
                let path = step(&mut self.entries, &mut known, place);
                lowest.extend((!lowest.contains(&(path, wanted))).then_some((path, wanted)));
                self.insert(path, higher, mark);
            }
        }
        mark
    }

    /// For each trigger that looks into an argument at `place`: what another class must have for a merge to matter.
    pub(super) fn wanted_at(&self, place: Place) -> impl Iterator<Item = Class> {
        let lowest = self.by_parent.get(place.0.index()).into_iter().flatten();
        lowest.filter(move |it| self.entries[it.0].place == place).map(|it| it.1)
    }

    fn insert(&mut self, mut path: Path, higher: &[Place], mark: Marks) {
        for &place in higher.iter().rev() {
            let mut above = std::mem::take(&mut self.entries[path].above);
            let next = step(&mut self.entries, &mut above, place);
            self.entries[std::mem::replace(&mut path, next)].above = above;
        }
        self.entries[path].triggers |= mark;
    }
}

fn grown<T>(lists: &mut Vec<Vec<T>>, symbol: Symbol) -> &mut Vec<T> {
    lists.resize_with(lists.len().max(symbol.index() + 1), Vec::new);
    &mut lists[symbol]
}

/// The one of `choices` that is at `place`. It is added if there is none.
fn step(entries: &mut Vec<Entry>, choices: &mut Vec<Path>, place: Place) -> Path {
    choices.iter().copied().find(|&it| entries[it].place == place).unwrap_or_else(|| {
        choices.push(Path::new(entries.len()));
        entries.push(Entry { place, triggers: 0, above: Vec::new() });
        Path::new(entries.len() - 1)
    })
}

impl Candidates {
    /// Before the graph or the index changes.
    pub(super) fn forget_climbs(&mut self) {
        self.climbed.clear();
    }

    /// Leaves each application once.
    pub(super) fn settle(&mut self) {
        self.forget_climbs();
        self.list.sort_unstable_by_key(|candidate| candidate.0);
        self.list.dedup_by(|next, kept| {
            kept.1 |= if next.0 == kept.0 { next.1 } else { 0 };
            next.0 == kept.0
        });
    }
}

impl Climber<'_> {
    /// The two classes had these labels before their union.
    pub(super) fn after_union(&mut self, union: Union, absorbed: Class, host: Class) {
        let (paths, graph, index) = (self.paths, self.graph, self.index);
        if absorbed.members != 0 && host.parents != 0 {
            self.after_gain(union.host, host.parents, union.absorbed);
        }
        // The host may be large, so its labels stand in for it. A match at a repeated variable has a parent on
        // each side, and is found from this one.
        if absorbed.parents != 0 {
            for (parent, place) in index.places(graph, union.absorbed) {
                for &(path, wanted) in paths.by_parent.get(place.0.index()).into_iter().flatten() {
                    if paths.entries[path].place == place && wanted.meets(host) {
                        self.climb(path, parent);
                    }
                }
            }
        }
    }

    /// `members`, whose parents have the labels `parents`, are now in one class with `gained`.
    fn after_gain(&mut self, members: Members, parents: Labels, gained: Members) {
        let mut symbols = std::mem::take(&mut self.candidates.symbols);
        for symbol in self.graph.members(gained).filter_map(|it| self.index.symbol(it)) {
            if !symbols.contains(&symbol) {
                symbols.push(symbol);
                self.after_symbol(members, parents, symbol);
            }
        }
        symbols.clear();
        self.candidates.symbols = symbols;
    }

    /// `members`, whose parents have the labels `parents`, are now in one class with an application of `symbol`.
    pub(super) fn after_symbol(&mut self, members: Members, parents: Labels, symbol: Symbol) {
        let paths = self.paths;
        self.follow(
            members,
            parents,
            paths.by_argument.get(symbol.index()).map_or(&[], Vec::as_slice),
        );
    }

    /// Takes each of `steps` that leads from `members` to a parent.
    fn follow(&mut self, members: Members, parents: Labels, steps: &[Path]) {
        let entries = &self.paths.entries;
        if steps.iter().any(|&it| parents & entries[it].place.0.label() != 0) {
            for (parent, place) in self.index.places(self.graph, members) {
                if let Some(&path) = steps.iter().find(|&&it| entries[it].place == place) {
                    self.climb(path, parent);
                }
            }
        }
    }

    /// Recurses as deep as a trigger is, which is bounded.
    fn climb(&mut self, path: Path, node: NodeId) {
        let (paths, root) = (self.paths, self.graph.root(node));
        let Entry { triggers, above, .. } = &paths.entries[path];
        self.candidates.list.extend((*triggers != 0).then_some((node, *triggers)));
        if !above.is_empty() && self.candidates.climbed.insert((path, root)) {
            self.follow(self.graph.class(root), self.index.class(root).parents, above);
        }
    }
}

//! The search of one clause, with the frames of its premises.
//!
//! Each level of each premise has a switch, which guards the lemmas of that level. A question assumes the switches from
//! its level up, and the lowest one in its core tells how high its answer holds.

use super::frames::{FOREVER, Frames};
use crate::base::limit::Stopped;
use crate::horn::search::{Reply, Search, Transition};
use crate::horn::system::{ClauseId, System};
use crate::horn::tuning::STALE_LEMMAS;
use crate::proof::Context;
use crate::term::{Sort, Term, Terms};
use std::collections::BTreeMap;

#[derive(Clone, Default)]
struct Premise {
    switches: BTreeMap<u32, Term>,
    /// How much of the predicate's log the search has.
    heard: usize,
}

pub(super) struct Rule<'a> {
    system: &'a System,
    pub(super) transition: Transition<'a>,
    premises: Vec<Premise>,
    /// How many lemmas the search was given.
    given: usize,
}

/// Whether a clause can derive a point of `cube`.
#[derive(Clone, Copy)]
pub(super) struct Question<'a> {
    pub(super) cube: &'a [Term],
    /// The premises are in the frames one below this.
    pub(super) level: u32,
    /// But so many of them, from the first on, are in cubes that were reached.
    pub(super) reached: usize,
    /// Whether the premises of the head's own predicate are outside the cube.
    pub(super) is_inductive: bool,
}

/// Why a cube cannot be derived: this part of it cannot, up to this level.
pub(super) struct Blocked {
    pub(super) cube: Vec<Term>,
    pub(super) level: u32,
}

impl<'a> Rule<'a> {
    pub(super) fn new(system: &'a System, id: ClauseId) -> Self {
        let premises = vec![Premise::default(); system.clauses[id].body.len()];
        Rule { system, transition: Transition::new(system, id), premises, given: 0 }
    }

    /// Nothing, if it can. The search then has a point.
    pub(super) fn ask(
        &mut self,
        cx: &mut Context,
        frames: &[Frames],
        question: Question,
    ) -> Result<Option<Blocked>, Stopped> {
        self.catch_up(cx.terms, frames);
        let Transition { clause, search, head, body, .. } = &mut self.transition;
        let open = self.premises[question.reached..].iter();
        let mut switches =
            Vec::from_iter(open.flat_map(|it| it.switches.range(question.level - 1..)));
        switches.sort_by_key(|switch| std::cmp::Reverse(switch.0));
        let mut assumptions = Vec::from_iter(switches.iter().map(|switch| *switch.1));
        for (position, atom) in clause.body.iter().enumerate() {
            if position < question.reached {
                let cubes = frames[atom.predicate].reached.iter();
                let cubes =
                    Vec::from_iter(cubes.map(|it| body[position].apply(cx.terms, it.formula)));
                assumptions.push(cx.terms.or(&cubes));
            } else if question.is_inductive && atom.predicate == clause.head.predicate {
                let cube = body[position].apply_all(cx.terms, question.cube);
                assumptions.push(!cx.terms.and(&cube));
            }
        }
        let images = head.apply_all(cx.terms, question.cube);
        assumptions.extend(&images);
        let Reply::Unsat(core) = search.check(cx, &assumptions)? else { return Ok(None) };
        let lowest = switches.iter().rev().find(|switch| core.contains(switch.1));
        let needed = question.cube.iter().zip(images).filter(|pair| core.contains(&pair.1));
        Ok(Some(Blocked {
            cube: needed.map(|pair| *pair.0).collect(),
            level: lowest.map_or(FOREVER, |switch| switch.0 + 1),
        }))
    }

    /// The constraint, and the frames one below `level` of the premises from `first` on.
    pub(super) fn context(
        &mut self,
        terms: &mut Terms,
        frames: &[Frames],
        level: u32,
        first: usize,
    ) -> Vec<Term> {
        let Transition { clause, body, .. } = &mut self.transition;
        let mut formulas = vec![clause.constraint];
        for (atom, renaming) in clause.body.iter().zip(body).skip(first) {
            formulas.extend(
                frames[atom.predicate].frame(level - 1).map(|it| renaming.apply(terms, it)),
            );
        }
        formulas
    }

    /// Gives the search the new lemmas. One that holds mostly outdated ones is replaced.
    fn catch_up(&mut self, terms: &mut Terms, frames: &[Frames]) {
        let Transition { clause, search, body, .. } = &mut self.transition;
        let live: usize = clause.body.iter().map(|atom| frames[atom.predicate].lemmas.len()).sum();
        if self.given > 3 * live + STALE_LEMMAS + clause.size / 4 {
            (*search, self.given) = (Search::new(vec![clause.constraint]), 0);
            self.premises.fill(Premise::default());
        }
        for ((premise, atom), renaming) in self.premises.iter_mut().zip(&clause.body).zip(body) {
            let Frames { lemmas, log, .. } = &frames[atom.predicate];
            let news = match std::mem::replace(&mut premise.heard, log.len()) {
                0 => lemmas.iter().map(|lemma| (lemma.formula, lemma.level)).collect(),
                heard => log[heard..].to_vec(),
            };
            self.given += news.len();
            for (lemma, level) in news {
                let mut formula = renaming.apply(terms, lemma);
                if level != FOREVER {
                    let switch = premise.switches.entry(level);
                    let switch = *switch.or_insert_with(|| self.system.fresh(terms, Sort::BOOL));
                    formula = terms.or(&[!switch, formula]);
                }
                search.assert(formula);
            }
        }
    }
}

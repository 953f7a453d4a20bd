//! Relevancy: the part of the problem that the present assignment relies on.
//!
//! A true disjunction makes one true disjunct relevant, an `ite` its condition and the branch that is taken, and
//! an atom its terms. Only relevant terms are matched, and only a relevant formula that is not yet justified
//! asks for a decision. The marks follow the trail, and are undone with it.

use crate::egraph::NodeId;
use crate::encode::Encoder;
use crate::sat::Lit;
use crate::term::{Op, Sort, Term, TermMap, Terms};

#[derive(Clone, Copy)]
pub(super) enum Need {
    /// The formula is true, and must be justified.
    Hold(Term),
    /// The value of the term matters.
    Use(Term),
}

/// What has become relevant.
#[derive(Clone, Copy)]
pub(super) enum News {
    Node(NodeId),
    /// A `forall`, with the sign that is true.
    Quantifier(Term),
}

/// The needs of a term that were met with, and those that are fulfilled.
#[derive(Clone, Copy, Default)]
struct Marks {
    seen: u8,
    done: u8,
}

impl Need {
    fn term(self) -> Term {
        let (Need::Hold(term) | Need::Use(term)) = self;
        term
    }

    fn bit(self) -> u8 {
        1 << (2 * u8::from(matches!(self, Need::Use(_))) + u8::from(self.term().is_negated()))
    }
}

/// A need that is looked at again when `lit` becomes true.
struct Wait {
    lit: Lit,
    need: Need,
    generation: u32,
    previous: Option<u32>,
}

/// The needs that wait for a decision. All before `head` are fulfilled.
#[derive(Default)]
struct Open {
    needs: Vec<Need>,
    head: usize,
}

/// A state to go back to.
#[derive(Clone, Copy)]
pub(super) struct Checkpoint {
    marks: usize,
    waits: usize,
    trail: usize,
    open: [(usize, usize); 2],
}

#[derive(Default)]
pub(super) struct Relevancy {
    marks: TermMap<Marks>,
    /// Each change of marks, with what they were before.
    changes: Vec<(Term, Marks)>,
    /// Each need has the generation of the instance that it comes from.
    queue: Vec<(Need, u32)>,
    waits: Vec<Wait>,
    /// By literal.
    last_waits: Vec<Option<u32>>,
    /// The trail before this position has woken its waits.
    trail: usize,
    /// For the problem, and for instances.
    open: [Open; 2],

    pub(super) news: Vec<(News, u32)>,
}

impl Relevancy {
    pub(super) fn add(&mut self, need: Need, generation: u32) {
        if self.marks[need.term()].seen & need.bit() == 0 {
            self.queue.push((need, generation));
        }
    }

    pub(super) fn contains(&self, term: Term) -> bool {
        self.marks[term].seen != 0
    }

    pub(super) fn checkpoint(&self) -> Checkpoint {
        debug_assert!(self.news.is_empty(), "news belong to the level on which they arose");
        let open = self.open.each_ref().map(|open| (open.needs.len(), open.head));
        Checkpoint { marks: self.changes.len(), waits: self.waits.len(), trail: self.trail, open }
    }

    pub(super) fn restore(&mut self, checkpoint: Checkpoint) {
        self.changes
            .drain(checkpoint.marks..)
            .rev()
            .for_each(|(term, marks)| self.marks[term] = marks);
        self.waits
            .drain(checkpoint.waits..)
            .rev()
            .for_each(|wait| self.last_waits[wait.lit.index()] = wait.previous);
        for (open, (length, head)) in self.open.iter_mut().zip(checkpoint.open) {
            open.needs.truncate(length);
            open.head = head;
        }
        self.trail = checkpoint.trail;
        self.queue.clear();
        self.news.clear();
    }

    /// Follows the trail and the needs that were added. Returns how many needs it has looked at.
    pub(super) fn propagate(&mut self, terms: &Terms, encoder: &Encoder) -> usize {
        let trail = encoder.sat.assignment().trail();
        self.last_waits.resize(2 * encoder.var_terms().len(), None);
        for lit in &trail[std::mem::replace(&mut self.trail, trail.len())..] {
            let waits = std::iter::successors(self.last_waits[lit.index()], |&wait| {
                self.waits[wait as usize].previous
            });
            self.queue.extend(waits.map(|wait| {
                (self.waits[wait as usize].need, self.waits[wait as usize].generation)
            }));
        }
        // Older generations go first, so that a term gets the least that it can have.
        self.queue.sort_by_key(|&(_, generation)| generation);
        self.queue.reverse();
        let mut work = 0;
        while let Some((need, generation)) = self.queue.pop() {
            work += 1;
            let marks = self.marks[need.term()];
            if marks.done & need.bit() == 0 {
                let is_new = marks.seen & need.bit() == 0;
                let is_done = self.fulfil(terms, encoder, need, generation, is_new);
                self.changes.push((need.term(), marks));
                self.marks[need.term()] = Marks {
                    seen: marks.seen | need.bit(),
                    done: marks.done | if is_done { need.bit() } else { 0 },
                };
            }
        }
        work
    }

    /// Passes a need on to the parts of its term. Returns false if that must wait for the assignment.
    fn fulfil(
        &mut self,
        terms: &Terms,
        encoder: &Encoder,
        need: Need,
        generation: u32,
        is_new: bool,
    ) -> bool {
        let term = need.term();
        if is_new {
            let node =
                encoder.graph.node(if let Need::Use(_) = need { term } else { term.positive() });
            self.news.extend(node.map(|node| (News::Node(node), generation)));
        }
        let value =
            |formula: Term| encoder.sat.assignment().value(encoder.existing_literal(formula)?);
        let mut awaited = None;
        match (need, terms.op(term), terms.args(term)) {
            (Need::Use(_), op, _) if terms.sort(term) == Sort::BOOL && op != Op::True => {
                match value(term) {
                    Some(is_true) => self.add(Need::Hold(term.negate_if(!is_true)), generation),
                    None => awaited = Some(term),
                }
            }
            (_, Op::And, conjuncts) if !term.is_negated() => {
                conjuncts.iter().rev().for_each(|&it| self.add(Need::Hold(it), generation))
            }
            (_, Op::And, conjuncts) => {
                let true_disjuncts =
                    conjuncts.iter().map(|&it| !it).filter(|&it| value(it) == Some(true));
                match true_disjuncts.min_by_key(|&it| (!self.contains(it), terms.is_quantified(it)))
                {
                    Some(disjunct) => self.add(Need::Hold(disjunct), generation),
                    None if is_new => {
                        conjuncts
                            .iter()
                            .filter(|&&it| value(it).is_none())
                            .for_each(|&it| self.wait(encoder, !it, need, generation));
                        self.open[usize::from(generation > 0)].needs.push(need);
                        return false;
                    }
                    None => return false,
                }
            }
            (_, Op::Ite, &[condition, then, otherwise]) => {
                match value(condition).map(|holds| if holds { then } else { otherwise }) {
                    Some(branch) if terms.sort(term) == Sort::BOOL => {
                        self.add(Need::Hold(branch.negate_if(term.is_negated())), generation)
                    }
                    Some(branch) => self.add(Need::Use(branch), generation),
                    None => awaited = Some(condition),
                }
                self.add(Need::Use(condition), generation);
            }
            (_, Op::Forall(_), _) => self.news.push((News::Quantifier(term), generation)),
            (_, Op::Lambda, _) => {}
            (_, _, args) => args.iter().for_each(|&arg| self.add(Need::Use(arg), generation)),
        }
        if let Some(formula) = awaited.filter(|_| is_new) {
            [formula, !formula]
                .into_iter()
                .for_each(|literal| self.wait(encoder, literal, need, generation));
            self.open[usize::from(generation > 0)].needs.extend((formula == term).then_some(need));
        }
        awaited.is_none()
    }

    fn wait(&mut self, encoder: &Encoder, literal: Term, need: Need, generation: u32) {
        if let Some(lit) = encoder.existing_literal(literal) {
            let previous = self.last_waits[lit.index()].replace(self.waits.len() as u32);
            self.waits.push(Wait { lit, need, generation, previous });
        }
    }

    /// A decision that justifies the oldest open need of the problem, or else of an instance.
    pub(super) fn decision(&mut self, terms: &Terms, encoder: &Encoder) -> Option<Lit> {
        let sat = &encoder.sat;
        let open_literal = |literal: Term| {
            encoder.existing_literal(literal).filter(|&lit| sat.assignment().value(lit).is_none())
        };
        for open in &mut self.open {
            while let Some(&need) = open.needs.get(open.head) {
                let lit = match need {
                    _ if self.marks[need.term()].done & need.bit() != 0 => None,
                    Need::Use(formula) => open_literal(formula).map(|lit| sat.saved_literal(lit)),
                    Need::Hold(disjunction) => {
                        let mut disjuncts =
                            terms.args(disjunction).iter().filter_map(|&it| open_literal(!it));
                        disjuncts.next()
                    }
                };
                if lit.is_some() {
                    return lit;
                }
                open.head += 1;
            }
        }
        None
    }
}

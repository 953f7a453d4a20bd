//! Instances by enumeration, oldest terms first.
//!
//! A variable that is an argument ranges over the terms that stand in that place, and over the closed terms
//! that the body compares it with. For an index, the indices of writes and their neighbours count too. That
//! is the index set of the array property fragment, and what a local axiom needs. A variable that is equated
//! with an open term, or is nobody's argument, ranges over all terms of its sort.

use super::Harvest;
use super::body::Body;
use super::snapshot::Snapshot;
use crate::base::number::Rational;
use crate::proof::Context;
use crate::search::Engine;
use crate::term::{LinearForm, Op, Sort, Term, Terms, first_value};
use rustc_hash::FxHashSet;

/// For each quantifier, a round looks at this many tuples that it has not taken before, and takes a few: at
/// first this many, and later a share of all that were enumerated so far.
const MOST_TRIED: usize = 2000;
const FIRST_TAKEN: usize = 4;
const GROWTH: usize = 16;

struct Domain {
    sort: Sort,
    /// The operators that take the variable, each with the position.
    places: Vec<(Op, usize)>,
    is_unconfined: bool,
    /// Normal terms that are always tried.
    limits: Vec<Term>,
}

pub(super) struct Domains(Vec<Domain>);

impl Domains {
    pub(super) fn new(engine: &mut Engine, cx: &mut Context, forall: Term) -> Domains {
        let (variables, terms) = (cx.terms.variables(forall).to_vec(), &mut *cx.terms);
        let domain = |&it: &Term| Domain {
            sort: terms.sort(it),
            places: Vec::new(),
            is_unconfined: false,
            limits: Vec::new(),
        };
        let mut domains = Vec::from_iter(variables.iter().map(domain));
        for term in terms.open_subterms(&[terms.body(forall)], true) {
            let (op, args) = (terms.op(term), terms.args(term).to_vec());
            for (position, arg) in args.iter().enumerate() {
                let Some(domain) =
                    variables.iter().position(|it| it == arg).map(|it| &mut domains[it])
                else {
                    continue;
                };
                match op {
                    Op::Apply(_) | Op::Select | Op::Store => domain.places.push((op, position)),
                    Op::Equal | Op::LessEqual if !terms.is_open(args[1 - position]) => {
                        domain.limits.extend(neighbours(terms, args[1 - position]));
                        domain.is_unconfined |= op == Op::Equal && !domain.sort.is_arithmetic();
                    }
                    Op::LessEqual | Op::Forall(_) => {}
                    _ => domain.is_unconfined = true,
                }
            }
        }
        for domain in &mut domains {
            domain.places.sort_unstable();
            domain.places.dedup();
            domain.limits.extend(if domain.sort == Sort::BOOL {
                &[Term::TRUE, Term::FALSE][..]
            } else {
                &[]
            });
            domain.limits.iter_mut().for_each(|limit| *limit = engine.normalize(cx, *limit));
        }
        Domains(domains)
    }

    /// Goes through the tuples by their greatest position in the ranges, so that no variable runs ahead.
    pub(super) fn enumerate(
        &self,
        terms: &mut Terms,
        snapshot: &Snapshot,
        body: &mut Body,
        harvest: &mut Harvest,
        so_far: usize,
    ) {
        let ranges =
            Vec::from_iter(self.0.iter().map(|domain| domain.range(terms, snapshot, harvest)));
        let (mut tried, enough) = (0, harvest.candidates.len() + FIRST_TAKEN + so_far / GROWTH);
        for stage in 0..ranges.iter().map(Vec::len).max().unwrap_or(0) {
            // The first variable that is at the stage. Those before it stay below.
            for leader in
                (0..ranges.len()).filter(|&it| stage < ranges[it].len() && (stage > 0 || it == 0))
            {
                let start = |it: usize| if it == leader { stage } else { 0 };
                let end = |it: usize| ranges[it].len().min(stage + usize::from(it >= leader));
                let mut positions = Vec::from_iter((0..ranges.len()).map(start));
                loop {
                    let picks =
                        ranges.iter().zip(&positions).map(|(range, &position)| range[position]);
                    let (generations, values): (Vec<u32>, Vec<Term>) = picks.unzip();
                    let generation = generations.into_iter().max().unwrap_or(0);
                    tried += usize::from(harvest.offer(terms, body, &values, generation, None));
                    if tried == MOST_TRIED || harvest.candidates.len() == enough {
                        return;
                    }
                    let Some(carry) = (0..ranges.len()).rfind(|&it| positions[it] + 1 < end(it))
                    else {
                        break;
                    };
                    positions[carry] += 1;
                    (carry + 1..ranges.len()).for_each(|it| positions[it] = start(it));
                }
            }
        }
    }
}

impl Domain {
    /// A normal term for each class, with its generation, oldest first. There is at least one.
    fn range(&self, terms: &mut Terms, snapshot: &Snapshot, harvest: &Harvest) -> Vec<(u32, Term)> {
        let graph = &harvest.engine.encoder.graph;
        let dated =
            |term: Term| (harvest.generations.get(term.index()).copied().unwrap_or(0), term);
        let arguments = |op: Op, position: usize| {
            snapshot.applications(op).iter().map(move |&it| graph.term(graph.args(it)[position]))
        };
        let mut range =
            Vec::from_iter(self.places.iter().flat_map(|&(op, at)| arguments(op, at)).map(dated));
        if self.places.contains(&(Op::Select, 1)) {
            for (generation, index) in arguments(Op::Store, 1).map(dated) {
                range.extend(neighbours(terms, index).into_iter().map(|it| (generation, it)));
            }
        }
        range.extend(self.limits.iter().copied().map(dated));
        range.retain(|entry| terms.sort(entry.1) == self.sort);
        if self.is_unconfined || self.places.is_empty() || range.is_empty() {
            range.extend(snapshot.representatives(self.sort).iter().copied().map(dated));
        }
        if range.is_empty() {
            range.push((0, first_value(terms, self.sort)));
        }
        range.sort_by_key(|entry| entry.0);
        let mut classes = FxHashSet::default();
        range.retain(|&(_, term)| {
            classes.insert(graph.node(term).map_or(term, |it| graph.term(graph.root(it))))
        });
        range
    }
}

/// A term, and if it is an integer the two beside it. They are normal if it is.
fn neighbours(terms: &mut Terms, term: Term) -> Vec<Term> {
    let form = (terms.sort(term) == Sort::INT).then(|| LinearForm::if_cheap(terms, term)).flatten();
    let shifted = form.iter().flat_map(|form| {
        [1, -1].map(|step| LinearForm {
            constant: &form.constant + &Rational::from(step),
            ..form.clone()
        })
    });
    [term].into_iter().chain(shifted.map(|form| form.to_term(terms, Sort::INT))).collect()
}

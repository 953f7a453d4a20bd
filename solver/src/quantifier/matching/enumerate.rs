//! Instances by enumeration, oldest terms first.
//!
//! A variable that is an argument ranges over the terms that stand in that place, and over the closed terms
//! that the body compares it with. For an index, the indices of writes and their neighbours count too. That
//! is the index set of the array property fragment, and what a local axiom needs. A variable that is equated
//! with an open term, or is nobody's argument, ranges over all terms of its sort.

use super::index::Index;
use crate::base::number::Rational;
use crate::egraph::Egraph;
use crate::proof::Context;
use crate::search::Engine;
use crate::term::{LinearForm, Op, Sort, Term, Terms, first_value};
use rustc_hash::{FxHashMap, FxHashSet};

/// The relevant terms of one assignment, each with its generation, oldest first.
pub(super) struct Ground {
    /// By an operator and a position.
    arguments: FxHashMap<(Op, usize), Vec<(u32, Term)>>,
    by_sort: FxHashMap<Sort, Vec<(u32, Term)>>,
}

impl Ground {
    pub(super) fn new(terms: &Terms, graph: &Egraph, index: &Index) -> Ground {
        let (mut ground, mut nodes) = (
            Ground { arguments: FxHashMap::default(), by_sort: FxHashMap::default() },
            index.nodes.clone(),
        );
        nodes.sort_by_key(|&node| (index.generation(node), node));
        let dated = |node| (index.generation(node), graph.term(node));
        let (mut classes, mut places) = (FxHashSet::default(), FxHashSet::default());
        for node in nodes {
            let term = graph.term(node);
            if classes.insert(graph.root(node)) {
                ground.by_sort.entry(terms.sort(term)).or_default().push(dated(node));
            }
            for (position, &arg) in graph.args(node).iter().enumerate() {
                if places.insert((terms.op(term), position, graph.root(arg))) {
                    ground
                        .arguments
                        .entry((terms.op(term), position))
                        .or_default()
                        .push(dated(arg));
                }
            }
        }
        ground
    }
}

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

    pub(super) fn ranges(
        &self,
        terms: &mut Terms,
        graph: &Egraph,
        ground: &Ground,
    ) -> Vec<Vec<(u32, Term)>> {
        self.0.iter().map(|domain| domain.range(terms, graph, ground)).collect()
    }
}

/// Shows `visit` tuples and their generations until it returns false. They go by their greatest position in the
/// ranges, so that no variable runs ahead.
pub(super) fn tuples(ranges: &[Vec<(u32, Term)>], mut visit: impl FnMut(&[Term], u32) -> bool) {
    for stage in 0..ranges.iter().map(Vec::len).max().unwrap_or(0) {
        // The first variable that is at the stage. Those before it stay below.
        for leader in
            (0..ranges.len()).filter(|&it| stage < ranges[it].len() && (stage > 0 || it == 0))
        {
            let start = |it: usize| if it == leader { stage } else { 0 };
            let end = |it: usize| ranges[it].len().min(stage + usize::from(it >= leader));
            let mut positions = Vec::from_iter((0..ranges.len()).map(start));
            loop {
                let picks = ranges.iter().zip(&positions).map(|(range, &position)| range[position]);
                let (generations, values): (Vec<u32>, Vec<Term>) = picks.unzip();
                if !visit(&values, generations.into_iter().max().unwrap_or(0)) {
                    return;
                }
                let Some(carry) = (0..ranges.len()).rfind(|&it| positions[it] + 1 < end(it)) else {
                    break;
                };
                positions[carry] += 1;
                (carry + 1..ranges.len()).for_each(|it| positions[it] = start(it));
            }
        }
    }
}

impl Domain {
    /// A normal term for each class, with its generation, oldest first. There is at least one.
    fn range(&self, terms: &mut Terms, graph: &Egraph, ground: &Ground) -> Vec<(u32, Term)> {
        let arguments =
            |place: &(Op, usize)| ground.arguments.get(place).into_iter().flatten().copied();
        let mut range = Vec::from_iter(self.places.iter().flat_map(arguments));
        if self.places.contains(&(Op::Select, 1)) {
            for (generation, index) in arguments(&(Op::Store, 1)) {
                range.extend(neighbours(terms, index).into_iter().map(|it| (generation, it)));
            }
        }
        range.extend(self.limits.iter().map(|&limit| (0, limit)));
        range.retain(|entry| terms.sort(entry.1) == self.sort);
        if self.is_unconfined || self.places.is_empty() || range.is_empty() {
            range.extend(ground.by_sort.get(&self.sort).into_iter().flatten());
        }
        if range.is_empty() {
            let value = first_value(terms, self.sort);
            range.push((
                0,
                if terms.is_value(value) { value } else { terms.stand_in(0, self.sort) },
            ));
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

//! Chooses the triggers of a quantifier: its patterns if it has any, and else terms of its body.
//!
//! The best trigger is a smallest application that holds all variables. One that the body holds a larger
//! instance of would match what it makes, so it is only a spare. If no application holds all variables,
//! several are joined. A variable that is under none may still be solved for in an argument such as
//! `x + 1`, or in an equation of the body.

use super::index::Symbols;
use super::program::{Program, is_matchable};
use crate::base::number::Rational;
use crate::term::{LinearForm, Op, Sort, Term, Terms};
use rustc_hash::FxHashMap;

/// The most operators and leaves in one term of a trigger.
const LARGEST: u32 = 40;
/// The same for a pattern, and the most terms in one.
const LARGEST_GIVEN: u32 = 200;
const LONGEST: usize = 16;
/// A body with more applications than this has its triggers chosen from the oldest.
const MOST_APPLICATIONS: usize = 100;
const MOST_JOINS: usize = 3;

#[derive(Clone, Copy, Default)]
struct Shape {
    /// The variables in it, and those among them that only applications lead to.
    variables: u128,
    matched: u128,
    /// Whether it holds open arithmetic, or a variable of an inner quantifier.
    is_loose: bool,
    size: u32,
}

struct Inference {
    forall: Term,
    all: u128,
    shapes: FxHashMap<Term, Shape>,
    /// The open subterms of the body, each after its arguments.
    subterms: Vec<Term>,
}

/// A trigger, and a program for each of its terms to start at.
pub(super) struct Trigger {
    pub(super) terms: Vec<Term>,
    pub(super) programs: Vec<Program>,
}

/// The patterns that can be used, or else the best terms of the body.
pub(super) fn main_triggers(
    terms: &mut Terms,
    symbols: &mut Symbols,
    forall: Term,
) -> Vec<Trigger> {
    let Some(inference) = Inference::new(terms, forall) else { return Vec::new() };
    let given = inference.given(terms, symbols);
    if given.is_empty() {
        inference.ranks(terms, symbols).next().unwrap_or_default()
    } else {
        given
    }
}

/// The terms of the body that are no main triggers.
pub(super) fn spare_triggers(
    terms: &mut Terms,
    symbols: &mut Symbols,
    forall: Term,
) -> Vec<Trigger> {
    let Some(inference) = Inference::new(terms, forall) else { return Vec::new() };
    let is_first_used = inference.given(terms, symbols).is_empty();
    inference.ranks(terms, symbols).skip(usize::from(is_first_used)).flatten().collect()
}

/// The operators and leaves that matching would look at, as far as they are few enough for a trigger.
fn size(terms: &Terms, root: Term) -> u32 {
    let (mut size, mut stack) = (0, vec![root]);
    while let Some(term) = stack.pop().filter(|_| size <= LARGEST_GIVEN) {
        size += 1;
        stack.extend(if is_matchable(terms, term) { terms.args(term) } else { &[] });
    }
    size
}

impl Inference {
    fn new(terms: &Terms, forall: Term) -> Option<Inference> {
        let variables = terms.variables(forall);
        let all = u128::MAX >> u128::BITS.checked_sub(variables.len() as u32)?;
        let mut inference =
            Inference { forall, all, shapes: FxHashMap::default(), subterms: Vec::new() };
        for term in terms.open_subterms(&terms.args(forall)[variables.len()..], true) {
            let position = variables.iter().position(|&variable| variable == term);
            let own = position.map_or(0, |position| 1 << position);
            let mut shape = Shape { variables: own, matched: own, is_loose: false, size: 1 };
            for part in terms.args(term).iter().map(|&arg| inference.shape(arg)) {
                shape.variables |= part.variables;
                shape.matched |= part.matched;
                shape.is_loose |= part.is_loose;
                shape.size = shape.size.saturating_add(part.size);
            }
            if position.is_none() && !is_matchable(terms, term) {
                (shape.matched, shape.is_loose) = (0, true);
            }
            inference.shapes.insert(term, shape);
        }
        inference.subterms = terms.open_subterms(&[terms.body(forall)], true);
        Some(inference)
    }

    fn shape(&self, term: Term) -> Shape {
        self.shapes.get(&term.positive()).copied().unwrap_or(Shape { size: 1, ..Shape::default() })
    }

    /// Triggers in two ranks. Loose terms are considered only if that is asked for.
    fn infer(&self, terms: &Terms, is_loose: bool) -> [Vec<Vec<Term>>; 2] {
        let reach = |term: Term| {
            if is_loose { self.shape(term).variables } else { self.shape(term).matched }
        };
        let is_usable = |&term: &Term| {
            let shape = self.shape(term);
            is_matchable(terms, term)
                && size(terms, term) <= LARGEST
                && !terms
                    .hints(self.forall)
                    .iter()
                    .any(|&it| terms.op(it) == Op::NoPattern && terms.args(it) == [term])
                && reach(term) != 0
                && (is_loose || !shape.is_loose)
        };
        let usable =
            Vec::from_iter(self.subterms.iter().copied().filter(is_usable).take(MOST_APPLICATIONS));
        let loops =
            |&term: &Term| usable.iter().any(|&other| self.is_outgrown_by(terms, term, other));
        let (looping, steady): (Vec<Term>, Vec<Term>) = usable.iter().copied().partition(loops);
        let smallest = |pool: &[Term]| {
            let is_whole = |term: &Term| pool.contains(term) && reach(*term) == self.all;
            let has_whole_part =
                |&term: &Term| terms.open_subterms(terms.args(term), false).iter().any(is_whole);
            Vec::from_iter(
                pool.iter().filter(|it| is_whole(it) && !has_whole_part(it)).map(|&it| vec![it]),
            )
        };
        let (singles, spare_singles) = (smallest(&steady), smallest(&looping));
        let parts = Vec::from_iter(usable.iter().copied().filter(|&it| reach(it) != self.all));
        let mut joins: Vec<Vec<Term>> = Vec::new();
        for &first in &parts {
            let (mut join, mut covered) = (vec![first], reach(first));
            let gain = |term: Term, covered: u128| {
                (
                    (reach(term) & !covered).count_ones(),
                    !looping.contains(&term),
                    reach(term) & covered != 0,
                    !self.shape(term).size,
                )
            };
            while let Some(&next) = parts
                .iter()
                .rev()
                .filter(|&&it| reach(it) & !covered != 0)
                .max_by_key(|&&it| gain(it, covered))
            {
                join.retain(|&earlier| reach(earlier) & !reach(next) != 0);
                join.push(next);
                covered |= reach(next);
            }
            join.sort_unstable();
            if !joins.contains(&join) && (covered == self.all || is_loose) {
                joins.push(join);
            }
        }
        joins.sort_by_key(|join| (join.iter().any(|it| looping.contains(it)), join.len()));
        joins.truncate(MOST_JOINS);
        let main_joins =
            usize::from(singles.is_empty() && spare_singles.is_empty()).min(joins.len());
        let spare_joins = joins.split_off(main_joins);
        match singles.is_empty() {
            true => [[spare_singles, joins].concat(), spare_joins],
            false => [singles, [spare_singles, spare_joins].concat()],
        }
    }

    /// Whether `other` is `term` with larger open terms in the place of some variables.
    fn is_outgrown_by(&self, terms: &Terms, term: Term, other: Term) -> bool {
        let (mut pairs, mut images, mut grows) = (vec![(term, other)], FxHashMap::default(), false);
        while let Some((ours, theirs)) = pairs.pop() {
            if matches!(terms.op(ours), Op::Variable(_)) {
                grows |= terms.is_open(theirs) && !terms.args(theirs).is_empty();
                if *images.entry(ours).or_insert(theirs) != theirs {
                    return false;
                }
            } else if terms.is_open(ours)
                && terms.op(ours) == terms.op(theirs)
                && terms.sort(ours) == terms.sort(theirs)
            {
                pairs.extend(
                    terms.args(ours).iter().copied().zip(terms.args(theirs).iter().copied()),
                );
            } else if ours != theirs {
                return false;
            }
        }
        grows
    }

    fn given(&self, terms: &mut Terms, symbols: &mut Symbols) -> Vec<Trigger> {
        let patterns =
            terms.hints(self.forall).iter().filter(|&&hint| terms.op(hint) == Op::Pattern);
        let patterns =
            patterns.map(|&it| Vec::from_iter(terms.args(it).iter().map(|it| it.positive())));
        let is_usable = |pattern: &Vec<Term>| {
            pattern.len() <= LONGEST
                && pattern
                    .iter()
                    .all(|&it| is_matchable(terms, it) && size(terms, it) <= LARGEST_GIVEN)
        };
        let usable = Vec::from_iter(patterns.filter(is_usable));
        usable.into_iter().filter_map(|pattern| self.compile(terms, symbols, pattern)).collect()
    }

    /// The inferred triggers in ranks, none of which is empty.
    fn ranks(
        &self,
        terms: &mut Terms,
        symbols: &mut Symbols,
    ) -> impl Iterator<Item = Vec<Trigger>> + use<> {
        let mut ranks: Vec<Vec<Trigger>> = Vec::new();
        for is_loose in [false, true] {
            if ranks.is_empty() {
                for rank in self.infer(terms, is_loose) {
                    ranks.push(
                        rank.into_iter()
                            .filter_map(|trigger| self.compile(terms, symbols, trigger))
                            .collect(),
                    );
                }
                ranks.retain(|rank| !rank.is_empty());
            }
        }
        ranks.into_iter()
    }

    /// Nothing, if some variable gets no value.
    fn compile(
        &self,
        terms: &mut Terms,
        symbols: &mut Symbols,
        trigger: Vec<Term>,
    ) -> Option<Trigger> {
        let variables = terms.variables(self.forall).to_vec();
        let program = |first: usize| {
            let mut program = Program::new(terms, symbols, &trigger, first);
            let is_hole = |(_, variable): &(u32, &Term)| program.holes.contains(variable);
            let bound = (0..)
                .zip(&variables)
                .filter(is_hole)
                .fold(0, |all, (position, _)| all | 1 << position);
            let value = |variable: Term| match program.holes.contains(&variable) {
                true => Some(variable),
                false => self.define(terms, variable, &program.holes, bound),
            };
            program.values = variables.iter().copied().map(value).collect::<Option<_>>()?;
            Some(program)
        };
        let programs = (0..trigger.len()).map(program).collect::<Option<_>>()?;
        Some(Trigger { terms: trigger, programs })
    }

    /// A term over `holes` for a variable that is none of them. `bound` are the variables that are.
    fn define(
        &self,
        terms: &mut Terms,
        variable: Term,
        holes: &[Term],
        bound: u128,
    ) -> Option<Term> {
        let is_known = |terms: &Terms, term: Term| {
            let is_bound =
                |it: &Term| !matches!(terms.op(*it), Op::Variable(_)) || holes.contains(it);
            self.shape(term).variables & !bound == 0
                && terms.open_subterms(&[term], true).iter().all(is_bound)
        };
        for &hole in holes.iter().filter(|&&hole| terms.is_linear_operation(hole)) {
            let Some(form) = LinearForm::if_cheap(terms, hole) else { continue };
            let is_solvable =
                |it: &&Rational| it.abs().is_one() || terms.sort(variable) == Sort::REAL;
            if let Some(coefficient) = form.coefficient(variable).filter(is_solvable)
                && terms.sort(hole) == terms.sort(variable)
                && form.monomials.iter().all(|it| it.0 == variable || is_known(terms, it.0))
            {
                let rest = form.substituted(variable, &LinearForm::default());
                let solved = LinearForm::unknown(hole)
                    .plus(&rest, &-&Rational::ONE)
                    .scaled(&coefficient.inverse());
                return Some(solved.to_term(terms, terms.sort(variable)));
            }
        }
        let equations = self.subterms.iter().filter(|&&term| terms.op(term) == Op::Equal);
        let sides = equations
            .flat_map(|&it| [[0, 1], [1, 0]].map(|order| order.map(|side| terms.args(it)[side])));
        sides
            .filter(|&[left, right]| left == variable && is_known(terms, right))
            .map(|sides| sides[1])
            .next()
    }
}

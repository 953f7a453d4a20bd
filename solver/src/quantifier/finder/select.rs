//! From the values of a counterexample to the terms of an instance.
//!
//! Any terms will do for which the model falsifies the body. Values exclude the least, so a variable takes, by
//! preference: the solution of an equation that the counterexample relies on; a member of the
//! [index set](IndexSet); a term at the edge of an atom; or a ground term that has its value.

use super::index_set::IndexSet;
use super::invert::{neighbourhood, sides, solutions};
use super::prefix;
use super::universe::Universe;
use crate::base::limit::Stopped;
use crate::model::{Evaluator, Model};
use crate::proof::Context;
use crate::quantifier::linear::Point;
use crate::quantifier::support::Support;
use crate::quantifier::tuning::{FINITE_ARRAY_ROUNDS, MOST_EDGE_WORK, MOST_EDGES};
use crate::term::{Images, Op, Sort, SortKind, Term, Terms};
use rustc_hash::FxHashSet;
use std::collections::{BTreeSet, VecDeque};

/// For one model.
pub(super) struct Selection {
    /// By value: the oldest relevant term that has it.
    ground: Images,
    /// The relevant reads and writes, oldest first.
    accesses: Vec<Term>,
    indices: IndexSet,
}

/// A body that the model falsifies, while its variables get their terms.
struct Counterexample<'a> {
    model: &'a Model,
    body: Term,
    values: Images,
    /// These may hold other variables, but none leads back to itself.
    definitions: Images,
}

impl Selection {
    pub(super) fn new(
        terms: &mut Terms,
        support: &Support,
        universe: &Universe,
        point: &mut Point,
    ) -> Self {
        let (mut ground, mut oldest) = (Images::default(), support.terms.clone());
        oldest.sort_unstable();
        let mut accesses = [&oldest[..], &support.literals].concat();
        accesses.retain(|&it| matches!(terms.op(it), Op::Select | Op::Store));
        accesses.sort_unstable();
        let mut indices = IndexSet::default();
        indices.add_indices(terms, point, &accesses);
        for &diff in BTreeSet::from_iter(point.model.searched.keys()) {
            indices.add(terms, point, diff);
        }
        for term in universe.representatives().map(|it| it.0).chain(oldest) {
            if terms.has_symbol(term) && !terms.is_quantified(term) {
                ground.entry(point.value(terms, term)).or_insert(term);
            }
        }
        Selection { ground, accesses, indices }
    }

    /// Every other round passes over the edges, since for some formulas they never end.
    pub(super) fn terms(
        &self,
        cx: &mut Context,
        model: &Model,
        forall: Term,
        values: &[Term],
        round: usize,
    ) -> Result<Vec<Term>, Stopped> {
        let (variables, body) = matrix(cx.terms, forall);
        let values = variables.iter().copied().zip(values.iter().copied()).collect();
        let mut example = Counterexample { model, body, values, definitions: Images::default() };
        example.solve_equations(cx)?;
        let parts = cx.terms.subterms(body);
        if round >= FINITE_ARRAY_ROUNDS && reads_at_variable(cx.terms, &parts) {
            cx.limit.spend(parts.len() + self.accesses.len())?;
            self.project(cx.terms, &mut example, &variables, &parts);
        }
        let free = Vec::from_iter(
            variables.iter().copied().filter(|it| !example.definitions.contains_key(it)),
        );
        let tries_edges = round.is_multiple_of(2)
            && !cx.terms.is_quantified(body)
            && parts.len() * free.len() <= MOST_EDGE_WORK;
        for variable in free {
            let edge = if tries_edges { example.edge(cx, variable)? } else { None };
            let term = edge.unwrap_or_else(|| self.name(cx.terms, example.values[&variable]));
            example.definitions.insert(variable, term);
        }
        let images = &mut Images::default();
        Ok(variables.into_iter().map(|it| example.resolve(cx.terms, images, it)).collect())
    }

    /// The counterexamples that differ from `found` in one index, which is read already. An array property may need
    /// an instance for each tuple of those, and a round for each would be too many.
    pub(super) fn variants(
        &self,
        cx: &mut Context,
        point: &mut Point,
        forall: Term,
        found: &[Term],
    ) -> Result<Vec<Vec<Term>>, Stopped> {
        let ((variables, body), mut variants) = (matrix(cx.terms, forall), Vec::new());
        let parts = cx.terms.open_subterms(&[body], false);
        if cx.terms.is_quantified(body) || !reads_at_variable(cx.terms, &parts) {
            return Ok(variants);
        }
        for (position, &variable) in variables.iter().enumerate() {
            for index in self.indices.members(cx.terms.sort(variable)) {
                cx.limit.spend(parts.len())?;
                let mut variant = found.to_vec();
                variant[position] = index;
                let instance = cx.terms.replace(body, &variables, &variant);
                variants
                    .extend((point.value(cx.terms, instance) == Term::FALSE).then_some(variant));
            }
        }
        Ok(variants)
    }

    /// The indices that are read already make the fewest new terms, so they go first.
    fn project(
        &self,
        terms: &mut Terms,
        example: &mut Counterexample,
        variables: &[Term],
        parts: &[Term],
    ) {
        let point = &mut Point { model: example.model, evaluator: &mut Evaluator::new() };
        let mut indices = self.indices.clone();
        indices.add_indices(terms, point, parts);
        if !example.project(terms, point, variables, &indices) {
            indices.add_edges(terms, point, &[parts, &self.accesses].concat());
            example.project(terms, point, variables, &indices);
        }
    }

    /// A term that has a value. A search knows no elements.
    fn name(&self, terms: &mut Terms, value: Term) -> Term {
        self.ground.get(&value).copied().unwrap_or_else(|| {
            terms.rebuild(value, &mut Images::default(), |terms, part, _| match terms.op(part) {
                Op::Element(position) => Some(
                    self.ground
                        .get(&part)
                        .copied()
                        .unwrap_or_else(|| terms.stand_in(position, terms.sort(part))),
                ),
                _ => None,
            })
        })
    }
}

/// The variables of the prefix of `forall`, and the body inside it.
fn matrix(terms: &Terms, forall: Term) -> (Vec<Term>, Term) {
    let prefix = prefix(terms, forall);
    let variables = prefix.iter().flat_map(|&it| terms.variables(it)).copied().collect();
    (variables, terms.body(prefix[prefix.len() - 1]))
}

fn reads_at_variable(terms: &Terms, parts: &[Term]) -> bool {
    parts.iter().any(|&it| terms.op(it) == Op::Select && terms.is_open(terms.args(it)[1]))
}

impl Counterexample<'_> {
    fn evaluator(&self) -> Evaluator {
        let mut evaluator = Evaluator::new();
        self.values.iter().for_each(|(&variable, &value)| evaluator.preset(variable, value));
        evaluator
    }

    /// Moves all undefined variables to `indices` at once, if the body stays false. Returns whether it does.
    fn project(
        &mut self,
        terms: &mut Terms,
        point: &mut Point,
        variables: &[Term],
        indices: &IndexSet,
    ) -> bool {
        let undefined = variables.iter().filter(|&&it| self.is_undefined(it));
        let moves = Vec::from_iter(
            undefined.filter_map(|&it| Some((it, indices.project(terms, self.values[&it])?))),
        );
        let values = Vec::from_iter(moves.iter().map(|it| (it.0, point.value(terms, it.1))));
        let (body, mut evaluator) =
            (self.resolve(terms, &mut Images::default(), self.body), self.evaluator());
        values.iter().for_each(|&(variable, value)| evaluator.preset(variable, value));
        let stays_false = evaluator.sure_value(terms, self.model, body) == Some(Term::FALSE);
        if stays_false {
            self.values.extend(values);
            self.definitions.extend(moves);
        }
        stays_false
    }

    /// Follows the reasons for which the body is false, the nearest first.
    fn solve_equations(&mut self, cx: &mut Context) -> Result<(), Stopped> {
        let point = &mut Point { model: self.model, evaluator: &mut self.evaluator() };
        let (mut reasons, mut seen) = (VecDeque::from([!self.body]), FxHashSet::default());
        while let Some(reason) = reasons.pop_front() {
            cx.limit.spend(1)?;
            if !cx.terms.is_open(reason) || cx.terms.is_binder(reason) || !seen.insert(reason) {
                continue;
            }
            let (op, args) = (cx.terms.op(reason), cx.terms.args(reason).to_vec());
            let mut as_true =
                |terms: &mut Terms, it: Term| it.negate_if(point.value(terms, it) == Term::FALSE);
            match (op, &args[..]) {
                (Op::And, _) if !reason.is_negated() => reasons.extend(args),
                (Op::And, _) => {
                    let mut disjuncts = args.iter().map(|&it| !it);
                    reasons.extend(
                        disjuncts
                            .find(|&it| cx.terms.is_quantified(it) || as_true(cx.terms, it) == it),
                    );
                }
                (Op::Ite, &[condition, then, otherwise]) => {
                    let taken = as_true(cx.terms, condition);
                    reasons.extend([
                        if taken == condition { then } else { otherwise }
                            .negate_if(reason.is_negated()),
                        taken,
                    ]);
                }
                (Op::Equal, &[left, right]) if cx.terms.sort(left) == Sort::BOOL => {
                    reasons.extend([left, right].map(|it| as_true(cx.terms, it)));
                    self.solve(cx, point, [left, right.negate_if(reason.is_negated())])?;
                }
                (Op::Equal, &[left, right]) if !reason.is_negated() => {
                    self.solve(cx, point, [left, right])?
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Defines one variable by an equation that holds, if it can; or one for each field of a constructor.
    fn solve(
        &mut self,
        cx: &mut Context,
        point: &mut Point,
        [left, right]: [Term; 2],
    ) -> Result<(), Stopped> {
        if cx.terms.is_quantified(left) || cx.terms.is_quantified(right) {
            return Ok(());
        }
        let [plain, other] = if self.values.contains_key(&right.positive())
            && !self.is_free(cx.terms, left.positive())
        {
            [right, left]
        } else {
            [left, right]
        };
        for (variable, term) in
            [solutions(cx.terms, plain, other), solutions(cx.terms, other, plain)].concat()
        {
            // A field is no new term, since the theory of datatypes may make it anyway.
            let is_field =
                matches!(cx.terms.op(term), Op::Selector(_)) && self.is_undefined(variable);
            if (is_field || self.is_free(cx.terms, variable))
                && point.value(cx.terms, term) == self.values[&variable]
                && !self.leads_to(cx, term, variable)?
            {
                self.definitions.insert(variable, term);
                if !is_field {
                    break;
                }
            }
        }
        Ok(())
    }

    fn is_undefined(&self, term: Term) -> bool {
        self.values.contains_key(&term) && !self.definitions.contains_key(&term)
    }

    /// Whether `term` is a variable that may be given a new term. An element keeps to its representative.
    fn is_free(&self, terms: &Terms, term: Term) -> bool {
        self.is_undefined(term)
            && !matches!(terms.sorts.kind(terms.sort(term)), SortKind::Declared(..))
    }

    fn leads_to(&self, cx: &Context, root: Term, variable: Term) -> Result<bool, Stopped> {
        let (mut stack, mut seen) = (vec![root], FxHashSet::default());
        while let Some(term) = stack.pop().map(Term::positive) {
            if cx.terms.is_open(term) && seen.insert(term) {
                stack.extend(cx.terms.args(term).iter().chain(self.definitions.get(&term)));
            }
        }
        cx.limit.spend(seen.len()).map(|()| seen.contains(&variable))
    }

    /// A term with a symbol for which an atom just holds or just fails, and the body stays false.
    fn edge(&mut self, cx: &mut Context, variable: Term) -> Result<Option<Term>, Stopped> {
        let (body, mut edges) =
            (self.resolve(cx.terms, &mut Images::default(), self.body), Vec::new());
        if !self.is_free(cx.terms, variable) || cx.terms.sort(variable) == Sort::BOOL {
            return Ok(None);
        }
        let parts = cx.terms.open_subterms(&[body], false);
        for [left, right] in Vec::from_iter(parts.iter().filter_map(|&it| sides(cx.terms, it))) {
            for (side, other) in [(left, right), (right, left)] {
                if cx.terms.sort(side) != Sort::BOOL
                    && self.leads_to(cx, side, variable)?
                    && !self.leads_to(cx, other, variable)?
                {
                    for target in neighbourhood(cx.terms, other) {
                        edges.extend(
                            solutions(cx.terms, side, target)
                                .into_iter()
                                .filter(|it| it.0 == variable)
                                .map(|it| it.1),
                        );
                    }
                }
            }
        }
        let old = self.values[&variable];
        for edge in edges.into_iter().take(MOST_EDGES) {
            cx.limit.spend(parts.len())?;
            if !self.leads_to(cx, edge, variable)? {
                let value = self.evaluator().value(cx.terms, self.model, edge);
                self.values.insert(variable, value);
                if self.evaluator().value(cx.terms, self.model, body) == Term::FALSE {
                    return Ok(Some(edge));
                }
                self.values.insert(variable, old);
            }
        }
        Ok(None)
    }

    /// `root` with the definitions put in, all the way down.
    fn resolve(&self, terms: &mut Terms, images: &mut Images, root: Term) -> Term {
        let mut stack = vec![(None, root)];
        while let Some(&(variable, term)) = stack.last() {
            let waiting = terms
                .open_subterms(&[term], false)
                .into_iter()
                .filter(|it| !images.contains_key(it));
            let waiting = Vec::from_iter(
                waiting.filter_map(|it| Some((Some(it), *self.definitions.get(&it)?))),
            );
            if waiting.is_empty() {
                let image = terms
                    .rebuild(term, images, |terms, part, _| (!terms.is_open(part)).then_some(part));
                let Some(variable) = variable else { return image };
                images.insert(variable, image);
                stack.pop();
            }
            stack.extend(waiting);
        }
        unreachable!("the root is resolved last")
    }
}

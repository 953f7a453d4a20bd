//! The finite domains of a search. Each element is named by a term, its *representative*.
//!
//! The outermost search *assumes* that each other term equals a representative. When such bounds are refuted, the
//! oldest term in them becomes one. A search for a counterexample has its domains given: it gets a stand-in
//! constant for each element, and the *closure*, a `forall` which says that there are no more.

use crate::quantifier::linear::Point;
use crate::quantifier::support::Support;
use crate::term::{Domains, Images, Op, Sort, SortKind, Term, Terms};
use std::collections::BTreeMap;

#[derive(Default)]
struct Domain {
    /// Each with the element that it names.
    representatives: Vec<(Term, Term)>,
    is_finite: bool,
    closure: Option<Term>,
    bounded: Vec<Term>,
}

#[derive(Default)]
pub(super) struct Universe(BTreeMap<Sort, Domain>);

/// The declared sorts of the variables of the `forall`s in `formulas`, in order.
pub(super) fn quantified_sorts(terms: &Terms, formulas: &[Term]) -> Vec<Sort> {
    let parts = terms.outermost_quantifiers(formulas).into_iter().flat_map(|it| terms.subterms(it));
    let variables = parts.filter(|&it| terms.is_forall(it)).flat_map(|it| terms.variables(it));
    let mut sorts = Vec::from_iter(variables.map(|&it| terms.sort(it)));
    sorts.retain(|&sort| matches!(terms.sorts.kind(sort), SortKind::Declared(..)));
    sorts.sort_unstable();
    sorts.dedup();
    sorts
}

impl Domain {
    /// That `term` equals a representative. The checker knows a closure by this form.
    fn bound(&self, terms: &mut Terms, term: Term) -> Term {
        let mut cases =
            Vec::from_iter(self.representatives.iter().map(|it| terms.equal(term, it.0)));
        cases.resize(cases.len().max(2), cases[0]);
        terms.or(&cases)
    }

    fn add(&mut self, terms: &mut Terms, term: Term) {
        let element = terms.element(self.representatives.len() as u32, terms.sort(term));
        self.representatives.push((term, element));
    }
}

impl Universe {
    pub(super) fn growing(terms: &mut Terms, formulas: &[Term]) -> Universe {
        let mut universe = Universe::default();
        for sort in quantified_sorts(terms, formulas) {
            let (mut domain, first) =
                (Domain { is_finite: true, ..Domain::default() }, terms.stand_in(0, sort));
            domain.add(terms, first);
            universe.0.insert(sort, domain);
        }
        universe
    }

    /// With `formula` over stand-ins, and after it what the search must know of them.
    pub(super) fn fixed(
        terms: &mut Terms,
        formula: Term,
        domains: &Domains,
    ) -> (Universe, Vec<Term>) {
        let (mut universe, mut formulas) = (Universe::default(), vec![formula]);
        for sort in quantified_sorts(terms, &[formula]) {
            let mut domain = Domain { is_finite: true, ..Domain::default() };
            for position in 0..domains[&sort] {
                let stand_in = terms.stand_in(position, sort);
                domain.add(terms, stand_in);
            }
            let variable = terms.variable(0, sort);
            let body = domain.bound(terms, variable);
            domain.closure = Some(terms.forall(&[variable], body, &[]));
            universe.0.insert(sort, domain);
        }
        formulas[0] = terms.rebuild(formula, &mut Images::default(), |terms, term, _| {
            let Op::Element(position) = terms.op(term) else { return None };
            let (domain, stand_in) = (
                universe.0.entry(terms.sort(term)).or_default(),
                terms.stand_in(position, terms.sort(term)),
            );
            domain.representatives.extend((!domain.is_finite).then_some((stand_in, term)));
            Some(stand_in)
        });
        for domain in universe.0.values() {
            let stand_ins = Vec::from_iter(domain.representatives.iter().map(|it| it.0));
            formulas.extend((stand_ins.len() > 1).then(|| terms.app(Op::Distinct, &stand_ins)));
            formulas.extend(domain.closure);
        }
        (universe, formulas)
    }

    /// Each with the element that it names.
    pub(super) fn representatives(&self) -> impl Iterator<Item = (Term, Term)> {
        self.0.values().flat_map(|domain| domain.representatives.iter().copied())
    }

    pub(super) fn pairs(&self) -> Vec<Term> {
        self.representatives().flat_map(<[Term; 2]>::from).collect()
    }

    pub(super) fn elements(&self) -> Images {
        self.representatives().collect()
    }

    pub(super) fn is_closure(&self, forall: Term) -> bool {
        self.0.values().any(|domain| domain.closure == Some(forall))
    }

    /// The finite domains at `point`, and the element of them that each of its representatives' values becomes.
    pub(super) fn domains(&self, terms: &mut Terms, point: &mut Point) -> (Domains, Images) {
        let (mut domains, mut renaming) = (Domains::default(), Images::default());
        for (&sort, domain) in &self.0 {
            for &(representative, element) in &domain.representatives {
                renaming.entry(point.value(terms, representative)).or_insert_with(|| {
                    if !domain.is_finite {
                        return element;
                    }
                    let size = domains.entry(sort).or_default();
                    *size += 1;
                    terms.element(*size - 1, sort)
                });
            }
        }
        (domains, renaming)
    }

    /// The relevant terms that lie outside their domains.
    pub(super) fn strays(
        &self,
        terms: &mut Terms,
        support: &Support,
        point: &mut Point,
    ) -> Vec<Term> {
        let (domains, renaming) = self.domains(terms, point);
        let is_stray = |&term: &Term| {
            domains.contains_key(&terms.sort(term))
                && !renaming.contains_key(&point.value(terms, term))
        };
        support.terms.iter().copied().filter(is_stray).collect()
    }

    /// Bounds `strays`, or returns the instances of closures that do.
    pub(super) fn confine(&mut self, terms: &Terms, strays: &[Term]) -> Vec<[Term; 2]> {
        let mut instances = Vec::new();
        for &stray in strays {
            let domain = self.0.get_mut(&terms.sort(stray)).expect("it has strayed from a domain");
            match domain.closure {
                Some(closure) => instances.push([closure, stray]),
                None => domain.bounded.push(stray),
            }
        }
        instances
    }

    /// What is assumed of the terms that were confined.
    pub(super) fn bounds(&self, terms: &mut Terms) -> Vec<Term> {
        let bounded = self
            .0
            .values()
            .flat_map(|domain| domain.bounded.iter().map(move |&term| (domain, term)));
        bounded.map(|(domain, term)| domain.bound(terms, term)).collect()
    }

    /// Makes room, if `core` has a bound. Returns whether it has.
    pub(super) fn grow(&mut self, terms: &mut Terms, core: &[Term]) -> bool {
        let bounded = self
            .0
            .values()
            .flat_map(|domain| domain.bounded.iter().map(move |&term| (domain, term)));
        let blamed = bounded.filter(|&(domain, term)| core.contains(&domain.bound(terms, term)));
        let Some(oldest) = blamed.map(|(_, term)| term).min() else { return false };
        let domain = self.0.get_mut(&terms.sort(oldest)).expect("it is bounded");
        domain.bounded.retain(|&term| term != oldest);
        domain.add(terms, oldest);
        true
    }
}

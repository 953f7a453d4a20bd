//! Predicates, and the clauses over them.
//!
//! Variables are constants that the problem does not have. Each predicate has rows of them: its *parameters*,
//! over which all that is said about it is stated, and one row for each time that it occurs in one body.

use crate::base::index::index;
use crate::term::{Images, Op, Sort, Term, Terms};
use rustc_hash::FxHashSet;
use std::cell::Cell;

index!(pub(super) Predicate);
index!(pub(super) ClauseId);

/// The head of the clauses that end in `false`.
pub(super) const QUERY: Predicate = Predicate::new(0);

#[derive(Clone)]
pub(super) struct Atom {
    pub(super) predicate: Predicate,
    pub(super) args: Vec<Term>,
}

/// The body and the constraint imply the head.
pub(super) struct Clause {
    pub(super) head: Atom,
    /// Unless the clause is as it was asserted, the arguments are rows of variables.
    pub(super) body: Vec<Atom>,
    pub(super) constraint: Term,
    /// All that occur in the three.
    pub(super) variables: Vec<Term>,
    /// How many different terms the three have.
    pub(super) size: usize,
    pub(super) origin: Origin,
}

pub(super) enum Origin {
    /// The `forall`s that were opened, outermost first: each, and then the variables that were put in.
    Asserted(Vec<Vec<Term>>),
    Derived(Vec<Instance>),
}

/// A clause, and a term for each of its variables.
pub(super) struct Instance {
    pub(super) clause: ClauseId,
    pub(super) values: Vec<Term>,
}

/// By predicate: a formula over its parameters.
pub(super) type Interpretation = Vec<Term>;

struct Relation {
    /// `true` for the query.
    symbol: Op,
    /// The first has the parameters.
    rows: Vec<Vec<Term>>,
}

pub(super) struct System {
    relations: Vec<Relation>,
    /// Those that were asserted, and all that were derived since.
    pub(super) clauses: Vec<Clause>,
    variable_count: Cell<u32>,
}

impl System {
    pub(super) fn new() -> System {
        let query = Relation { symbol: Op::True, rows: vec![Vec::new()] };
        System { relations: vec![query], clauses: Vec::new(), variable_count: Cell::new(0) }
    }

    pub(super) fn declare(&mut self, terms: &mut Terms, application: Term) -> Predicate {
        let args = terms.args(application).to_vec();
        let rows = vec![self.fresh_like(terms, &args)];
        self.relations.push(Relation { symbol: terms.op(application), rows });
        Predicate::new(self.relations.len() - 1)
    }

    pub(super) fn predicates(&self) -> impl ExactSizeIterator<Item = Predicate> + use<> {
        (0..self.relations.len()).map(Predicate::new)
    }

    /// A table by predicate.
    pub(super) fn table<T: Default>(&self) -> Vec<T> {
        self.predicates().map(|_| T::default()).collect()
    }

    pub(super) fn symbol(&self, predicate: Predicate) -> Op {
        self.relations[predicate].symbol
    }

    pub(super) fn parameters(&self, predicate: Predicate) -> &[Term] {
        &self.relations[predicate].rows[0]
    }

    /// The variables for an occurrence of `predicate` in a body that has so many before it.
    pub(super) fn row(
        &mut self,
        terms: &mut Terms,
        predicate: Predicate,
        earlier: usize,
    ) -> Vec<Term> {
        while self.relations[predicate].rows.len() < earlier + 2 {
            let row = self.fresh_like(terms, self.parameters(predicate));
            self.relations[predicate].rows.push(row);
        }
        self.relations[predicate].rows[earlier + 1].clone()
    }

    pub(super) fn fresh(&self, terms: &mut Terms, sort: Sort) -> Term {
        terms.stand_in(self.variable_count.replace(self.variable_count.get() + 1), sort)
    }

    /// A new variable of the sort of each of `others`.
    pub(super) fn fresh_like(&self, terms: &mut Terms, others: &[Term]) -> Vec<Term> {
        others.iter().map(|&other| self.fresh(terms, terms.sort(other))).collect()
    }

    /// Turns what is said of a predicate into what is said of `atom`.
    pub(super) fn renaming(&self, atom: &Atom) -> Renaming {
        Renaming::new(self.parameters(atom.predicate), &atom.args)
    }

    pub(super) fn add(
        &mut self,
        terms: &Terms,
        head: Atom,
        body: Vec<Atom>,
        constraint: Term,
        origin: Origin,
    ) -> ClauseId {
        let args = body.iter().chain([&head]).flat_map(|atom| &atom.args);
        let mut variables = subterms(terms, args.copied().chain([constraint]));
        let size = variables.len();
        variables.retain(|&term| terms.is_constant(term));
        self.clauses.push(Clause { head, body, constraint, variables, size, origin });
        ClauseId::new(self.clauses.len() - 1)
    }
}

/// The different terms in `roots` without their signs, each after its arguments.
pub(super) fn subterms(terms: &Terms, roots: impl IntoIterator<Item = Term>) -> Vec<Term> {
    let (mut found, mut seen, mut stack) =
        (Vec::new(), FxHashSet::default(), Vec::from_iter(roots));
    while let Some(term) = stack.pop().map(Term::positive) {
        if seen.insert(term) {
            found.push(term);
            stack.extend(terms.args(term));
        }
    }
    found.sort_unstable();
    found
}

/// A simultaneous substitution for variables, which remembers its results.
pub(super) struct Renaming(Images);

impl Renaming {
    pub(super) fn new(variables: &[Term], values: &[Term]) -> Renaming {
        Renaming(variables.iter().copied().zip(values.iter().copied()).collect())
    }

    pub(super) fn apply(&mut self, terms: &mut Terms, term: Term) -> Term {
        match self.0.get(&term.positive()) {
            Some(image) => image.negate_if(term.is_negated()),
            None => terms.rebuild(term, &mut self.0, |_, _, _| None),
        }
    }

    pub(super) fn apply_all(&mut self, terms: &mut Terms, list: &[Term]) -> Vec<Term> {
        list.iter().map(|&term| self.apply(terms, term)).collect()
    }

    pub(super) fn atom(&mut self, terms: &mut Terms, atom: &Atom) -> Atom {
        Atom { predicate: atom.predicate, args: self.apply_all(terms, &atom.args) }
    }
}

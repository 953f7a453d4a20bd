//! Quantified formulas: their parts, their free variables, their witnesses, and substitution.
//!
//! Each quantifier of the text has variables of its own, so expanding `let` and definitions captures
//! nothing. A definition that is applied to its own result does nest a quantifier in itself, and the
//! inner one then hides the variables of the outer. A `lambda` binds in the same way, and counts as a quantifier.

use super::{Op, Sort, Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

/// What occurs in a term.
#[derive(Clone, Copy)]
pub(super) struct Marks(u8);

impl Marks {
    const FREE_VARIABLE: u8 = 1;
    const QUANTIFIER: u8 = 2;
    const WITNESS: u8 = 4;
    const SYMBOL: u8 = 8;
    const PARAMETER: u8 = 16;

    #[inline]
    pub(super) fn of(op: Op) -> Marks {
        Marks(match op {
            Op::Apply(_) | Op::Placeholder(_) | Op::Selector(_) => Marks::SYMBOL,
            Op::Variable(_) => Marks::SYMBOL | Marks::FREE_VARIABLE,
            Op::Witness(_) => Marks::SYMBOL | Marks::WITNESS,
            Op::Forall(_) | Op::Lambda => Marks::QUANTIFIER,
            Op::Parameter(_) => Marks::PARAMETER,
            _ => 0,
        })
    }

    #[inline]
    pub(super) fn with(self, other: Marks) -> Marks {
        Marks(self.0 | other.0)
    }
}

/// A formula of the input, and the terms that were put in for its free variables.
#[derive(Clone)]
pub(crate) struct Origin {
    pub(crate) template: Term,
    pub(crate) arguments: Vec<Term>,
}

#[derive(Default)]
pub(super) struct Binders {
    /// For each `forall`, in order.
    free_variables: FxHashMap<Term, Box<[Term]>>,
    /// For each `forall` that a substitution made.
    origins: FxHashMap<Term, Origin>,
    /// The formula and the position of each witness. Those of one formula are in a row.
    witnesses: Vec<(Term, u32)>,
    first_witnesses: FxHashMap<Term, u32>,
    /// How many terms the search for free variables has visited. Deep nesting makes that quadratic.
    visits: usize,
    /// What `:qid` has called quantifiers.
    names: Vec<String>,
    /// The number of each as a placeholder. A model has one table for a number, so no two sorts share one.
    stand_ins: FxHashMap<(u32, Sort), u32>,
}

impl Binders {
    /// Forgets the formulas from the term with this index on, and the witnesses from the one with that.
    pub(super) fn truncate(&mut self, terms: usize, witnesses: usize) {
        self.free_variables.retain(|forall, _| forall.index() < terms);
        self.origins.retain(|forall, origin| {
            origin.arguments.iter().chain([forall, &origin.template]).all(|it| it.index() < terms)
        });
        self.witnesses.truncate(witnesses);
        self.first_witnesses.retain(|_, first| (*first as usize) < witnesses);
    }

    pub(super) fn witness_count(&self) -> usize {
        self.witnesses.len()
    }
}

impl Terms {
    pub(crate) fn binder_visits(&self) -> usize {
        self.binders.visits
    }

    pub(crate) fn is_open(&self, term: Term) -> bool {
        self.is_marked(term, Marks::FREE_VARIABLE)
    }

    #[inline]
    pub(crate) fn is_quantified(&self, term: Term) -> bool {
        self.is_marked(term, Marks::QUANTIFIER)
    }

    /// Whether any binder has been made.
    pub(crate) fn has_binders(&self) -> bool {
        !self.binders.free_variables.is_empty()
    }

    pub(crate) fn has_witness(&self, term: Term) -> bool {
        self.is_marked(term, Marks::WITNESS)
    }

    pub(crate) fn has_parameter(&self, term: Term) -> bool {
        self.is_marked(term, Marks::PARAMETER)
    }

    /// Whether the term holds more than numerals and operators.
    pub(crate) fn has_symbol(&self, term: Term) -> bool {
        self.is_marked(term, Marks::SYMBOL)
    }

    pub(crate) fn is_forall(&self, term: Term) -> bool {
        matches!(self.op(term), Op::Forall(_))
    }

    #[inline]
    pub(crate) fn is_binder(&self, term: Term) -> bool {
        self.op(term).bound_variables().is_some()
    }

    #[inline]
    fn is_marked(&self, term: Term, mark: u8) -> bool {
        self.nodes[term.index()].marks.0 & mark != 0
    }

    pub(crate) fn variable(&mut self, number: u32, sort: Sort) -> Term {
        self.intern(Op::Variable(number), sort, &[])
    }

    pub(crate) fn forall(&mut self, variables: &[Term], body: Term, hints: &[Term]) -> Term {
        self.app(Op::Forall(variables.len() as u32), &[variables, &[body], hints].concat())
    }

    pub(crate) fn variables(&self, binder: Term) -> &[Term] {
        &self.args(binder)[..self.op(binder).bound_variables().expect("it is a binder")]
    }

    pub(crate) fn body(&self, forall: Term) -> Term {
        self.args(forall)[self.variables(forall).len()]
    }

    pub(crate) fn hints(&self, forall: Term) -> &[Term] {
        &self.args(forall)[self.variables(forall).len() + 1..]
    }

    /// Such a formula is unfolded only where its function is applied. So one that does not end elsewhere, and is
    /// contradictory there, does not refute every problem.
    pub(crate) fn is_recursive_definition(&self, term: Term) -> bool {
        self.is_universal(term) && self.hints(term).iter().any(|&it| self.op(it) == Op::Recursive)
    }

    /// The hint that names a quantifier.
    pub(crate) fn qid(&mut self, name: String) -> Term {
        self.binders.names.push(name);
        self.app(Op::Qid(self.binders.names.len() as u32 - 1), &[])
    }

    /// Its `:qid`, or else `#` and how many variables the script binds before it.
    pub(crate) fn quantifier_name(&self, forall: Term) -> String {
        let names = self.hints(forall).iter().chain(&self.variables(forall)[..1]);
        let name = |&term: &Term| match self.op(term) {
            Op::Qid(index) => Some(self.binders.names[index as usize].clone()),
            Op::Variable(number) => Some(format!("#{number}")),
            _ => None,
        };
        names.into_iter().find_map(name).unwrap_or_default()
    }

    pub(crate) fn free_variables(&self, forall: Term) -> &[Term] {
        &self.binders.free_variables[&forall]
    }

    /// The formula of the input that `forall` is, or was made from.
    pub(crate) fn template(&self, forall: Term) -> Term {
        self.binders.origins.get(&forall).map_or(forall, |origin| origin.template)
    }

    pub(crate) fn origin(&self, forall: Term) -> Origin {
        let own = || Origin { template: forall, arguments: self.free_variables(forall).to_vec() };
        self.binders.origins.get(&forall).cloned().unwrap_or_else(own)
    }

    /// One constant for each free variable of a `forall`.
    pub(crate) fn placeholders(&mut self, forall: Term) -> Vec<Term> {
        let variables = self.free_variables(forall).to_vec();
        let placeholder = |variable: Term| {
            let Op::Variable(number) = self.op(variable) else { unreachable!("it is free") };
            self.intern(Op::Placeholder(number), self.sort(variable), &[])
        };
        variables.into_iter().map(placeholder).collect()
    }

    /// One for each variable of a closed `forall`.
    pub(crate) fn witnesses(&mut self, forall: Term) -> Vec<Term> {
        let variables = self.variables(forall).to_vec();
        let Binders { witnesses, first_witnesses, .. } = &mut self.binders;
        let first = *first_witnesses.entry(forall).or_insert_with(|| {
            witnesses.extend((0..variables.len() as u32).map(|position| (forall, position)));
            (witnesses.len() - variables.len()) as u32
        });
        let witness = |(index, variable)| self.intern(Op::Witness(index), self.sort(variable), &[]);
        (first..).zip(variables).map(witness).collect()
    }

    /// The formula of a witness, and the position of its variable.
    pub(crate) fn witnessed(&self, index: u32) -> (Term, u32) {
        self.binders.witnesses[index as usize]
    }

    /// The n-th constant of a sort that neither the problem nor a template mentions.
    pub(crate) fn stand_in(&mut self, position: u32, sort: Sort) -> Term {
        let next = u32::MAX - self.binders.stand_ins.len() as u32;
        let number = *self.binders.stand_ins.entry((position, sort)).or_insert(next);
        self.intern(Op::Placeholder(number), sort, &[])
    }

    /// Whether `term` is a `forall`, and not the negation of one.
    pub(crate) fn is_universal(&self, term: Term) -> bool {
        self.is_forall(term) && !term.is_negated()
    }

    /// The body of a closed `forall`, with `values` for its variables.
    pub(crate) fn instance(&mut self, forall: Term, values: &[Term]) -> Term {
        let variables = self.variables(forall).to_vec();
        self.replace(self.body(forall), &variables, values)
    }

    /// Puts `values` in for the free occurrences of `leaves`, which are all variables or all constants.
    pub(crate) fn replace(&mut self, root: Term, leaves: &[Term], values: &[Term]) -> Term {
        let are_variables = leaves.iter().all(|&leaf| self.is_open(leaf));
        let mut images: FxHashMap<Term, Term> =
            leaves.iter().copied().zip(values.iter().copied()).collect();
        let image = |terms: &Terms, images: &FxHashMap<Term, Term>, term: Term| {
            let is_fixed =
                || if are_variables { !terms.is_open(term) } else { !terms.has_symbol(term) };
            let image = images.get(&term.positive()).map(|it| it.negate_if(term.is_negated()));
            image.or_else(|| (terms.args(term).is_empty() || is_fixed()).then_some(term))
        };
        let (mut stack, mut args) = (vec![root], Vec::new());
        while let Some(term) = stack.last().map(|term| term.positive()) {
            if image(self, &images, term).is_some() {
                stack.pop();
            } else if self.is_binder(term)
                && self.variables(term).iter().any(|it| images.contains_key(it))
            {
                // This goes no deeper than there are leaves.
                let is_visible = |pair: &(&Term, &Term)| !self.variables(term).contains(pair.0);
                let (leaves, values): (Vec<Term>, Vec<Term>) =
                    leaves.iter().zip(values).filter(is_visible).unzip();
                images.insert(term, self.replace(term, &leaves, &values));
            } else {
                args.clear();
                for &arg in self.args(term) {
                    image(self, &images, arg).map_or_else(|| stack.push(arg), |it| args.push(it));
                }
                if args.len() == self.args(term).len() {
                    let rebuilt = self.app(self.op(term), &args);
                    if self.is_forall(term) && are_variables && rebuilt != term {
                        let mut origin = self.origin(term);
                        origin
                            .arguments
                            .iter_mut()
                            .for_each(|it| *it = *images.get(it).unwrap_or(it));
                        self.binders.origins.entry(rebuilt).or_insert(origin);
                    }
                    images.insert(term, rebuilt);
                }
            }
        }
        image(self, &images, root).expect("the loop ends with the root")
    }

    /// Finds the free variables of a new `forall`, and returns its marks.
    pub(super) fn bind(&mut self, forall: Term, parts: (&[Term], &[Term]), marks: Marks) -> Marks {
        let (mut free, mut stack) = (Vec::new(), parts.1.to_vec());
        let mut seen: FxHashSet<Term> = parts.0.iter().copied().collect();
        while let Some(term) = stack.pop().map(Term::positive) {
            self.binders.visits += 1;
            match self.op(term) {
                _ if !self.is_open(term) || !seen.insert(term) => {}
                Op::Variable(_) => free.push(term),
                Op::Forall(_) | Op::Lambda => stack.extend(self.free_variables(term)),
                _ => stack.extend(self.args(term)),
            }
        }
        free.sort_unstable();
        let closed = if free.is_empty() { Marks::FREE_VARIABLE } else { 0 };
        self.binders.free_variables.insert(forall, free.into());
        Marks(marks.0 & !closed)
    }
}

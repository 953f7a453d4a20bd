//! Finds the Horn clauses in formulas, however their connectives are written.
//!
//! The negation of a formula is taken apart into cases, each a conjunction. A case is a clause if it has at most one
//! denied predicate, which is the head.

use super::system::{Atom, ClauseId, Origin, Predicate, QUERY, System};
use super::tuning::MOST_CASES;
use crate::base::limit::Limit;
use crate::term::{Op, Sort, SortKind, Sorts, Term, TermMap, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Default)]
struct Case {
    pending: Vec<Term>,
    seen: FxHashSet<Term>,
    head: Option<Atom>,
    body: Vec<Atom>,
    constraints: Vec<Term>,
    opened: Vec<Vec<Term>>,
}

struct Reader<'a> {
    terms: &'a mut Terms,
    limit: &'a Limit,
    system: System,
    predicates: FxHashMap<Op, Predicate>,
    /// Whether a term holds neither a predicate nor a quantifier, once that is known.
    is_pure: TermMap<Option<bool>>,
    cases: Vec<Case>,
}

/// Nothing, unless all formulas are Horn clauses, and some predicate has an argument.
pub(super) fn read(
    terms: &mut Terms,
    formulas: &[Term],
    limit: &Limit,
) -> Option<(System, Vec<ClauseId>)> {
    if !has_vocabulary_of_clauses(terms, formulas) {
        return None;
    }
    let (predicates, is_pure, cases) = Default::default();
    let mut reader = Reader { terms, limit, system: System::new(), predicates, is_pure, cases };
    let mut clauses = Vec::new();
    for &formula in formulas {
        reader.cases.push(Case { pending: vec![!formula], ..Case::default() });
        let most = clauses.len() + MOST_CASES;
        while let Some(case) = reader.cases.pop() {
            (clauses.len() < most).then_some(())?;
            clauses.push(reader.clause(case)?);
        }
    }
    Some((reader.system, clauses))
}

/// Whether the only declared symbols are predicates over sorts that have a meaning, and nobody has asked for triggers.
fn has_vocabulary_of_clauses(terms: &Terms, formulas: &[Term]) -> bool {
    let (mut stack, mut is_seen, mut has_relation) =
        (formulas.to_vec(), TermMap::<bool>::default(), false);
    while let Some(term) = stack.pop() {
        if std::mem::replace(&mut is_seen[term], true) {
            continue;
        }
        let is_allowed = match terms.op(term) {
            Op::Apply(_) => terms.sort(term) == Sort::BOOL,
            Op::Variable(_) => is_interpreted(&terms.sorts, terms.sort(term)),
            op => !matches!(op, Op::Pattern | Op::Recursive | Op::Lambda),
        };
        if !is_allowed {
            return false;
        }
        has_relation |= matches!(terms.op(term), Op::Apply(_)) && !terms.args(term).is_empty();
        stack.extend(terms.args(term));
    }
    has_relation && !terms.have_opaque_symbol(formulas) && !terms.have_floats(formulas)
}

fn is_interpreted(sorts: &Sorts, sort: Sort) -> bool {
    match *sorts.kind(sort) {
        SortKind::Array { index, element } => {
            is_interpreted(sorts, index) && is_interpreted(sorts, element)
        }
        SortKind::Declared(..) => false,
        _ => true,
    }
}

impl Reader<'_> {
    /// Follows the first case of each disjunction, and lists the others.
    fn clause(&mut self, mut case: Case) -> Option<ClauseId> {
        while let Some(formula) = case.pending.pop() {
            self.limit.spend(1).ok()?;
            if case.seen.insert(formula) {
                self.take_apart(&mut case, formula)?;
            }
        }
        let head = case.head.unwrap_or(Atom { predicate: QUERY, args: Vec::new() });
        let constraint = self.terms.and(&case.constraints);
        Some(self.system.add(
            self.terms,
            head,
            case.body,
            constraint,
            Origin::Asserted(case.opened),
        ))
    }

    fn take_apart(&mut self, case: &mut Case, formula: Term) -> Option<()> {
        let (args, is_denied) = (self.terms.args(formula).to_vec(), formula.is_negated());
        match self.terms.op(formula) {
            _ if self.is_pure(formula) => case.constraints.push(formula),
            Op::Apply(_) if !is_denied => case.body.push(self.atom(formula)?),
            Op::Apply(_) if case.head.is_none() => case.head = Some(self.atom(formula)?),
            Op::Forall(_) if is_denied => {
                let bound = self.terms.variables(formula).to_vec();
                let variables = self.system.fresh_like(self.terms, &bound);
                case.pending.push(!self.terms.instance(!formula, &variables));
                case.opened.push([&[!formula], &variables[..]].concat());
            }
            Op::And if !is_denied => case.pending.extend(args.iter().rev()),
            Op::And => {
                let (pure, others): (Vec<Term>, Vec<Term>) =
                    args.iter().partition(|&&it| self.is_pure(it));
                let rest = (!pure.is_empty()).then(|| self.terms.and(&pure));
                self.split(case, others.into_iter().chain(rest).map(|it| vec![!it]).collect());
            }
            Op::Ite => {
                let [then, otherwise] = [args[1], args[2]].map(|it| it.negate_if(is_denied));
                self.split(case, vec![vec![args[0], then], vec![!args[0], otherwise]]);
            }
            Op::Equal if args.iter().any(|it| it.positive() == Term::TRUE) => {
                let [truth, other] = [args[0].min(args[1]), args[0].max(args[1])];
                case.pending.push(other.negate_if(is_denied != (truth == Term::FALSE)));
            }
            _ => return None,
        }
        Some(())
    }

    fn split(&mut self, case: &mut Case, alternatives: Vec<Vec<Term>>) {
        for alternative in alternatives[1..].iter().rev() {
            let mut other = case.clone();
            other.pending.extend(alternative);
            self.cases.push(other);
        }
        case.pending.extend(&alternatives[0]);
    }

    fn atom(&mut self, application: Term) -> Option<Atom> {
        let args = self.terms.args(application).to_vec();
        args.iter().all(|&arg| self.is_pure(arg)).then_some(())?;
        let entry = self.predicates.entry(self.terms.op(application));
        let predicate = *entry.or_insert_with(|| self.system.declare(self.terms, application));
        Some(Atom { predicate, args })
    }

    fn is_pure(&mut self, root: Term) -> bool {
        let mut stack = vec![root];
        while let Some(&term) = stack.last() {
            let (args, height) = (self.terms.args(term), stack.len());
            if matches!(self.terms.op(term), Op::Apply(_) | Op::Forall(_)) {
                self.is_pure[term] = Some(false);
            } else if self.is_pure[term].is_none() {
                stack.extend(args.iter().filter(|&&arg| self.is_pure[arg].is_none()));
                if stack.len() > height {
                    continue;
                }
                self.is_pure[term] = Some(args.iter().all(|&arg| self.is_pure[arg] == Some(true)));
            }
            stack.pop();
        }
        self.is_pure[root] == Some(true)
    }
}

//! Takes the symbols of one side out of an implicant, along a model.
//!
//! A *local* term holds such a symbol. A local application is taken as an unknown, once it is said how its
//! arguments compare with those of the other applications of its function. Numbers are then projected, a Boolean gets
//! its value, and a term of another sort becomes a shared one of the same value, or else stands for a new element.
//!
//! That forgets what a shared function gives for local arguments. So each such application is also returned with
//! shared terms for its arguments, for a later projection to speak of.

use super::colouring::Colouring;
use super::junction;
use crate::model::{Evaluator, Model};
use crate::proof::Context;
use crate::quantifier::{Implicant, project_unknowns};
use crate::term::{Images, Op, Sort, Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) struct Projection {
    /// Literals over shared symbols, which the model satisfies.
    pub(super) cube: Vec<Term>,
    pub(super) applications: Vec<Term>,
}

struct Abstraction<'a> {
    model: &'a Model,
    evaluator: Evaluator,
    /// It has two parts.
    colouring: &'a mut Colouring,
    /// By value: a shared term that is no number or formula.
    names: FxHashMap<Term, Term>,
    /// The constants that stand for local numbers, with their values.
    unknowns: Vec<(Term, Term)>,
}

impl Projection {
    /// The `known` applications are shared.
    pub(super) fn of(
        cx: &mut Context,
        Implicant { mut literals, terms: mut relevant }: Implicant,
        known: &[Term],
        model: &Model,
        colouring: &mut Colouring,
    ) -> Option<Projection> {
        let (evaluator, names, unknowns) = Default::default();
        let mut abstraction = Abstraction { model, evaluator, colouring, names, unknowns };
        relevant.extend(literals.iter().map(|literal| literal.positive()));
        relevant.extend(known.iter().flat_map(|&it| cx.terms.args(it)).chain(known));
        abstraction.read_through_stores(cx, &mut literals, &mut relevant)?;
        relevant.sort_unstable();
        relevant.dedup();
        abstraction.name_values(cx.terms, &relevant);
        relevant.retain(|&term| cx.terms.is_application(term));
        for (position, &a) in relevant.iter().enumerate() {
            cx.limit.spend(position).ok()?;
            for &b in &relevant[..position] {
                literals.extend(abstraction.compare(cx.terms, [a, b]));
            }
        }

        let mut images = Images::default();
        let mut image = |terms: &mut Terms, abstraction: &mut Abstraction, root: Term| {
            terms.rebuild(root, &mut images, |terms, it, args| abstraction.image(terms, it, args))
        };
        literals.iter_mut().for_each(|it| *it = image(cx.terms, &mut abstraction, *it));
        relevant.retain(|&it| {
            abstraction.is_local(cx.terms, it)
                && abstraction.colouring.symbol_span(cx.terms.op(it)).crosses(0)
        });
        for application in &mut relevant {
            let mut args = cx.terms.args(*application).to_vec();
            args.iter_mut().for_each(|arg| *arg = image(cx.terms, &mut abstraction, *arg));
            *application = cx.terms.app(cx.terms.op(*application), &args);
        }

        let unknowns = &abstraction.unknowns;
        let (mut cube, values) =
            project_unknowns(cx, &literals, unknowns, model, !relevant.is_empty()).ok()?;
        let constants = Vec::from_iter(unknowns.iter().map(|unknown| unknown.0));
        relevant.iter_mut().for_each(|it| *it = cx.terms.replace(*it, &constants, &values));
        for list in [&mut cube, &mut relevant] {
            list.retain(|&it| !abstraction.is_local(cx.terms, it) && !cx.terms.has_witness(it));
        }
        Some(Projection { cube, applications: relevant })
    }
}

impl Abstraction<'_> {
    fn is_local(&mut self, terms: &Terms, term: Term) -> bool {
        !self.colouring.span(terms, term).crosses(0)
    }

    fn value(&mut self, terms: &mut Terms, term: Term) -> Term {
        self.evaluator.value(terms, self.model, term)
    }

    /// Adds what the `store`s among the relevant terms mean for the indices that are read or written, since they are
    /// else taken as free functions.
    fn read_through_stores(
        &mut self,
        cx: &mut Context,
        literals: &mut Vec<Term>,
        relevant: &mut Vec<Term>,
    ) -> Option<()> {
        let terms = &mut *cx.terms;
        let [stores, mut reads] = [Op::Store, Op::Select]
            .map(|op| Vec::from_iter(relevant.iter().copied().filter(|&it| terms.op(it) == op)));
        for &store in &stores {
            let [_, index, element] = terms.operands(store);
            let read = terms.app(Op::Select, &[store, index]);
            literals.push(junction::equal(terms, read, element));
            reads.push(read);
        }
        let mut seen = FxHashSet::default();
        while let Some(read) = reads.pop() {
            relevant.push(read);
            let [array, index] = terms.operands(read);
            let array = self.value(terms, array);
            for &store in &stores {
                cx.limit.spend(1).ok()?;
                let [base, written, _] = terms.operands(store);
                let is_met = [store, base].into_iter().any(|it| self.value(terms, it) == array);
                if is_met
                    && self.value(terms, index) != self.value(terms, written)
                    && seen.insert((store, index))
                {
                    let [a, b] = [store, base].map(|it| terms.app(Op::Select, &[it, index]));
                    literals.push(!junction::equal(terms, index, written));
                    literals.push(junction::equal(terms, a, b));
                    reads.extend([a, b]);
                }
            }
        }
        Some(())
    }

    fn name_values(&mut self, terms: &mut Terms, candidates: &[Term]) {
        for &term in candidates {
            if !is_plain(terms.sort(term)) && !self.is_local(terms, term) {
                let value = self.value(terms, term);
                self.names.entry(value).or_insert(term);
            }
        }
    }

    /// True literals that keep two applications from breaking congruence, if one is local.
    fn compare(&mut self, terms: &mut Terms, [a, b]: [Term; 2]) -> Vec<Term> {
        let sorts = |term: Term| terms.args(term).iter().map(|&arg| terms.sort(arg));
        let is_one_function = terms.op(a) == terms.op(b) && sorts(a).eq(sorts(b));
        if !is_one_function || !self.is_local(terms, a) && !self.is_local(terms, b) {
            return Vec::new();
        }
        let args = terms.args(a).iter().copied().zip(terms.args(b).iter().copied());
        let pairs = Vec::from_iter(args);
        let mut differing = pairs.clone();
        differing.retain(|&(x, y)| self.value(terms, x) != self.value(terms, y));
        match differing.into_iter().min_by_key(|&(x, _)| terms.sort(x).is_arithmetic()) {
            Some((x, y)) => vec![!junction::equal(terms, x, y)],
            None => {
                let pairs = pairs.into_iter().chain([(a, b)]);
                pairs.map(|(x, y)| junction::equal(terms, x, y)).collect()
            }
        }
    }

    /// What takes the place of `term`, whose arguments have become `args`. Nothing, if it keeps its operator.
    fn image(&mut self, terms: &mut Terms, term: Term, args: &[Term]) -> Option<Term> {
        if !self.is_local(terms, term) {
            return Some(term);
        }
        let (op, sort, value) = (terms.op(term), terms.sort(term), self.value(terms, term));
        if !is_plain(sort) {
            return Some(self.names.get(&value).copied().unwrap_or(term));
        }
        let is_interpreted = !args.is_empty() && !terms.is_application(term);
        let is_named = |arg: &Term| is_plain(terms.sort(*arg)) || !self.is_local(terms, *arg);
        let named = Vec::from_iter(args.iter().copied().filter(is_named));
        if is_interpreted && named.len() == args.len() {
            None
        } else if op == Op::Distinct && value == Term::TRUE && named.len() > 1 {
            Some(terms.app(op, &named))
        } else if sort == Sort::BOOL {
            Some(value)
        } else {
            let unknown = terms.stand_in(self.unknowns.len() as u32, sort);
            self.unknowns.push((unknown, value));
            Some(unknown)
        }
    }
}

fn is_plain(sort: Sort) -> bool {
    sort == Sort::BOOL || sort.is_arithmetic()
}

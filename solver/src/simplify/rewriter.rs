//! Rewrites terms to a normal form, with a proof of each step.
//!
//! The traversal applies rules until none is left, and chains their equations by congruence. It keeps its own
//! stack, so terms may nest without limit. The rules of logic are here; those of the theories are `R`.

use super::forms::{Entry, Forms};
use super::solve::Solved;
use super::{Rewrite, Rules, boolean, ite};
use crate::base::number::Rational;
use crate::proof::{ClauseId, Context, Fact, Rule};
use crate::term::{Op, SortKind, Term};

pub(super) enum Task {
    Enter(Term),
    /// The condition of this `ite` is normal.
    Choose(Term),
    /// The arguments of this term are normal.
    Rebuild(Term),
    /// The term equals the entry's result, which now has a normal form.
    Forward(Term, Entry),
    /// The definition of this constant now has a normal form.
    Substitute(Term),
}

#[derive(Default)]
pub(crate) struct Rewriter<R> {
    /// Whether equations are solved for placeholders too, and not only for declared constants.
    pub(super) solves_placeholders: bool,
    pub(super) forms: Forms,
    pub(super) solved: Solved,
    rules: R,
    conjunctions: boolean::Conjunctions,
    pub(super) tasks: Vec<Task>,
    args: Vec<Term>,
    antecedents: Vec<ClauseId>,
}

impl<R: Rules> Rewriter<R> {
    pub(crate) fn for_placeholders() -> Self {
        Rewriter { solves_placeholders: true, ..Rewriter::default() }
    }

    /// The normal form of `term`, and if that differs, a clause that lets congruence merge the two. At a
    /// limit the term stays as it is, and the rewriter is of no further use.
    pub(crate) fn rewrite(&mut self, cx: &mut Context, term: Term) -> (Term, Option<ClauseId>) {
        debug_assert!(self.tasks.is_empty());
        self.tasks.push(Task::Enter(term.positive()));
        while let Some(task) = self.tasks.pop() {
            if cx.limit.spend(1).is_err() {
                self.tasks.clear();
                return (term, None);
            }
            match task {
                Task::Enter(term) => self.enter(cx, term),
                Task::Choose(term) => self.choose(cx, term),
                Task::Rebuild(term) => self.rebuild(cx, term),
                Task::Forward(term, step) => self.forward(cx, term, step),
                Task::Substitute(constant) => self.substitute(cx, constant),
            }
        }
        let normal = self.forms.of(term);
        (normal.result, (normal.result != term).then_some(normal.equation))
    }

    /// Trades a fact for its normal form.
    pub(crate) fn rewrite_fact(&mut self, cx: &mut Context, fact: &mut Fact) {
        if let (formula, Some(equation)) = self.rewrite(cx, fact.formula) {
            *fact = cx.fact(formula, &[fact.id(), equation], Rule::Congruence(&[]));
        }
    }

    /// The deepest scope whose solved equations were used in rewriting `term`.
    pub(crate) fn depth_of(&self, term: Term) -> usize {
        if self.forms.is_known(term) { self.forms.of(term).depth as usize } else { 0 }
    }

    /// Forgets what rests on the equations of scopes deeper than `depth`.
    pub(crate) fn backtrack(&mut self, depth: u32) {
        self.forms.backtrack(depth);
        self.solved.backtrack(depth);
    }

    pub(super) fn visit(&mut self, term: Term) {
        if !self.forms.is_known(term) {
            self.tasks.push(Task::Enter(term.positive()));
        }
    }

    fn visit_args(&mut self, cx: &Context, term: Term) {
        self.tasks.push(Task::Rebuild(term));
        cx.terms.args(term).iter().rev().for_each(|&arg| self.visit(arg));
    }

    fn redirect(&mut self, term: Term, rewrite: Rewrite, depth: u32) {
        let result = rewrite.result;
        self.tasks.push(Task::Forward(term, Entry { rewrite, depth }));
        self.visit(result);
    }

    fn enter(&mut self, cx: &mut Context, term: Term) {
        if self.forms.is_known(term) {
            return;
        }
        if cx.terms.args(term).is_empty() || cx.terms.is_binder(term) {
            return self.enter_leaf(cx, term);
        }
        let flattened = match cx.terms.op(term) {
            Op::Ite => {
                self.tasks.push(Task::Choose(term));
                return self.visit(cx.terms.args(term)[0]);
            }
            Op::And => self.conjunctions.flatten(cx, &self.forms, term),
            _ => self.rules.flatten(cx, &self.forms, term),
        };
        match flattened {
            Some(rewrite) => self.redirect(term, rewrite, 0),
            None => self.visit_args(cx, term),
        }
    }

    /// A branch that the condition rules out is never visited.
    fn choose(&mut self, cx: &mut Context, term: Term) {
        let [condition, then, otherwise] = cx.terms.operands(term);
        let normal = self.forms.of(condition);
        if normal.result.positive() != Term::TRUE {
            return self.visit_args(cx, term);
        }
        let result = if normal.result == Term::TRUE { then } else { otherwise };
        let antecedents = if normal.result == condition { &[][..] } else { &[normal.equation] };
        let equation = cx.equation([term, result], antecedents, Rule::Congruence(&[term, result]));
        self.redirect(term, Rewrite { result, equation }, normal.depth);
    }

    fn rebuild(&mut self, cx: &mut Context, term: Term) {
        // A cyclic definition can lead back into a term that is still open.
        if self.forms.is_known(term) {
            return;
        }
        let mut depth = 0;
        self.args.clear();
        self.antecedents.clear();
        for &arg in cx.terms.args(term) {
            let normal = self.forms.of(arg);
            self.args.push(normal.result);
            if normal.result != arg {
                self.antecedents.push(normal.equation);
                depth = depth.max(normal.depth);
            }
        }
        if self.antecedents.is_empty() {
            return match self.simplify(cx, term) {
                Some(rewrite) => self.redirect(term, rewrite, 0),
                None => self.forms.mark_normal(cx.terms, term),
            };
        }
        let op = cx.terms.op(term);
        let mut result = cx.terms.app(op, &self.args);
        // Congruence cannot follow where the term table folds numerals.
        let padded = (cx.terms.op(result) != op).then(|| pad_numeral(cx, self.args[0]));
        if let Some(padded) = &padded {
            self.args[0] = padded.result;
            self.antecedents.push(padded.equation.id());
            result = cx.terms.app(op, &self.args);
        }
        let equation =
            cx.equation([term, result], &self.antecedents, Rule::Congruence(&[term, result]));
        self.tasks
            .push(Task::Forward(term, Entry { rewrite: Rewrite { result, equation }, depth }));
        match padded {
            None if op != Op::And => self.tasks.push(Task::Rebuild(result)),
            _ => self.visit(result),
        }
    }

    pub(super) fn forward(&mut self, cx: &mut Context, term: Term, step: Entry) {
        if self.forms.is_known(term) {
            return;
        }
        debug_assert_eq!(cx.terms.sort(step.rewrite.result), cx.terms.sort(term));
        let rest = self.forms.of(step.rewrite.result);
        if rest.result == step.rewrite.result {
            return self.forms.store(term, step);
        }
        if rest.result == term {
            return self.forms.mark_normal(cx.terms, term);
        }
        let links = [step.rewrite.equation.id(), rest.equation];
        let equation = cx.equation([term, rest.result], &links, Rule::Congruence(&[]));
        let rewrite = Rewrite { result: rest.result, equation };
        self.forms.store(term, Entry { rewrite, depth: step.depth.max(rest.depth) });
    }

    /// Applies one rule to a term whose arguments are normal.
    fn simplify(&mut self, cx: &mut Context, term: Term) -> Option<Rewrite> {
        let first_sort = cx.terms.sort(cx.terms.args(term)[0]);
        let of_logic = match (cx.terms.op(term), cx.terms.sorts.kind(first_sort)) {
            (Op::And, _) => return self.conjunctions.simplify(cx, term),
            (Op::Equal, SortKind::Bool) => return boolean::simplify_equivalence(cx, term),
            (Op::Equal, SortKind::Declared(..)) => return boolean::orient_equation(cx, term),
            (Op::Ite, _) => ite::simplify(cx, term),
            _ => None,
        };
        of_logic.or_else(|| self.rules.simplify::<R>(cx, &mut self.forms, term))
    }
}

/// Rewrites a numeral to `(+ numeral 0)`, which the term table does not fold.
fn pad_numeral(cx: &mut Context, numeral: Term) -> Rewrite {
    let zero = cx.terms.numeral(Rational::ZERO, cx.terms.sort(numeral));
    let result = cx.terms.app(Op::Add, &[numeral, zero]);
    Rewrite { result, equation: cx.equation([numeral, result], &[], Rule::Identity) }
}

//! Rewrites terms to a normal form, with a proof of each step.
//!
//! A rule looks at one node and returns an equal term with the proof of the equation. The traversal
//! applies rules until none is left, and chains their equations by congruence. It keeps its own stack,
//! so terms may nest without limit.
//!
//! Invariant: every normal form is cached as its own normal form, and holds no solved constant.

mod arithmetic;
mod arrays;
mod bitvector;
mod boolean;
mod ite;
mod products;
mod solve;

use crate::proof::{ClauseId, Context, Fact, Rule};
use crate::term::{BitVector, Op, Sort, Term, TermMap};
use rustc_hash::FxHashMap;
use solve::Definition;

/// The outcome of a rule. `id` is a unit clause from which congruence merges the term with `result`:
/// their equation, or the literal itself where `result` is `true` or `false`.
#[derive(Clone, Copy)]
struct Rewrite {
    result: Term,
    id: ClauseId,
}

impl Rewrite {
    fn by(cx: &mut Context, term: Term, result: Term, rule: Rule) -> Option<Rewrite> {
        (result != term).then(|| Rewrite { result, id: cx.equation([term, result], &[], rule) })
    }
}

/// A cached normal form. If it is the term itself, `id` means nothing.
#[derive(Clone, Copy)]
struct Entry {
    result: Term,
    id: ClauseId,
    /// The deepest scope whose solved equations were used.
    depth: u32,
}

enum Task {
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

/// What ends with a scope.
#[derive(Default)]
struct Scope {
    cached: Vec<Term>,
    solved: Vec<Term>,
}

#[derive(Default)]
pub(crate) struct Rewriter {
    cache: TermMap<Option<Entry>>,
    /// Equations that were proposed and are not yet applied.
    definitions: FxHashMap<Term, Definition>,
    /// By depth; the outermost scope lists no cached terms, since it never ends.
    scopes: Vec<Scope>,
    /// For a normal term that is a tree of `ite`s over numerals, the number of its leaves; else zero.
    constant_leaves: TermMap<u16>,
    sums: bitvector::Sums,

    tasks: Vec<Task>,
    args: Vec<Term>,
    antecedents: Vec<ClauseId>,
    /// Which signs of a term the conjunction at hand holds.
    signs: TermMap<u8>,
}

impl Rewriter {
    /// The normal form of `term`, and if that differs, a clause that lets congruence merge the two.
    /// The clause stays the rewriter's.
    pub(crate) fn rewrite(&mut self, cx: &mut Context, term: Term) -> (Term, Option<ClauseId>) {
        self.tasks.push(Task::Enter(term.positive()));
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Enter(term) => self.enter(cx, term),
                Task::Choose(term) => self.choose(cx, term),
                Task::Rebuild(term) => self.rebuild(cx, term),
                Task::Forward(term, step) => self.forward(cx, term, step),
                Task::Substitute(constant) => self.substitute(cx, constant),
            }
        }
        let entry = self.entry(term);
        (entry.result, (entry.result != term).then_some(entry.id))
    }

    /// Trades a fact for its normal form.
    pub(crate) fn rewrite_fact(&mut self, cx: &mut Context, fact: Fact) -> Fact {
        let (formula, Some(equation)) = self.rewrite(cx, fact.formula) else { return fact };
        let rewritten = cx.fact(formula, &[fact.id, equation], Rule::Congruence(&[]));
        cx.proof.free(fact.id);
        rewritten
    }

    /// Forgets what rests on the equations of scopes deeper than `depth`.
    pub(crate) fn backtrack(&mut self, cx: &mut Context, depth: u32) {
        let kept = self.scopes.len().min(depth as usize + 1);
        for term in self.scopes.drain(kept..).flat_map(|scope| scope.cached) {
            if let Some(entry) = self.cache[term].take() {
                cx.proof.free(entry.id);
            }
        }
    }

    /// The entry of a rewritten term, with the term's sign applied.
    fn entry(&self, term: Term) -> Entry {
        let entry = self.cache[term].expect("the term was rewritten");
        Entry { result: entry.result.negate_if(term.is_negated()), ..entry }
    }

    fn scope(&mut self, depth: u32) -> &mut Scope {
        if self.scopes.len() <= depth as usize {
            self.scopes.resize_with(depth as usize + 1, Scope::default);
        }
        &mut self.scopes[depth as usize]
    }

    fn store(&mut self, term: Term, entry: Entry) {
        self.cache[term] = Some(entry);
        if entry.depth > 0 {
            self.scope(entry.depth).cached.push(term);
        }
    }

    fn mark_normal(&mut self, cx: &Context, term: Term) {
        self.cache[term] = Some(Entry { result: term, id: ClauseId::default(), depth: 0 });
        self.note_constant_leaves(cx.terms, term);
    }

    fn visit(&mut self, term: Term) {
        if self.cache[term].is_none() {
            self.tasks.push(Task::Enter(term.positive()));
        }
    }

    fn visit_args(&mut self, cx: &Context, term: Term) {
        self.tasks.push(Task::Rebuild(term));
        cx.terms.args(term).iter().rev().for_each(|&arg| self.visit(arg));
    }

    fn redirect(&mut self, term: Term, Rewrite { result, id }: Rewrite, depth: u32) {
        self.tasks.push(Task::Forward(term, Entry { result, id, depth }));
        self.visit(result);
    }

    fn enter(&mut self, cx: &mut Context, term: Term) {
        if self.cache[term].is_some() {
            return;
        }
        if cx.terms.args(term).is_empty() || cx.terms.is_forall(term) {
            return self.enter_leaf(cx, term);
        }
        // Nested sums and conjunctions are flattened from the top, since from below it is quadratic.
        let flattened = match cx.terms.op(term) {
            Op::Ite => {
                self.tasks.push(Task::Choose(term));
                return self.visit(cx.terms.args(term)[0]);
            }
            Op::And => self.flatten_conjunction(cx, term),
            Op::BitVector(BitVector::Concat) => self.flatten_concatenation(cx, term),
            _ => arithmetic::flatten(cx, term),
        };
        match flattened {
            Some(rewrite) => self.redirect(term, rewrite, 0),
            None => self.visit_args(cx, term),
        }
    }

    /// A branch that the condition rules out is never visited.
    fn choose(&mut self, cx: &mut Context, term: Term) {
        let [condition, then, otherwise] = cx.terms.operands(term);
        let entry = self.entry(condition);
        if entry.result.positive() != Term::TRUE {
            return self.visit_args(cx, term);
        }
        let result = if entry.result == Term::TRUE { then } else { otherwise };
        let antecedents = if entry.result == condition { &[][..] } else { &[entry.id] };
        let id = cx.equation([term, result], antecedents, Rule::Congruence(&[term, result]));
        self.redirect(term, Rewrite { result, id }, entry.depth);
    }

    fn rebuild(&mut self, cx: &mut Context, term: Term) {
        // A cyclic definition can lead back into a term that is still open.
        if self.cache[term].is_some() {
            return;
        }
        let mut depth = 0;
        self.args.clear();
        self.antecedents.clear();
        for &arg in cx.terms.args(term) {
            let entry = self.entry(arg);
            self.args.push(entry.result);
            if entry.result != arg {
                self.antecedents.push(entry.id);
                depth = depth.max(entry.depth);
            }
        }
        if self.antecedents.is_empty() {
            return match self.simplify(cx, term) {
                Some(rewrite) => self.redirect(term, rewrite, 0),
                None => self.mark_normal(cx, term),
            };
        }
        let op = cx.terms.op(term);
        let mut result = cx.terms.app(op, &self.args);
        let mut padding = None;
        if cx.terms.op(result) != op {
            // The term table folded the numerals, which congruence cannot follow.
            let padded = arithmetic::pad_numeral(cx, self.args[0]);
            self.args[0] = padded.result;
            self.antecedents.push(padded.id);
            (result, padding) = (cx.terms.app(op, &self.args), Some(padded.id));
        }
        let id = cx.equation([term, result], &self.antecedents, Rule::Congruence(&[term, result]));
        padding.into_iter().for_each(|id| cx.proof.free(id));
        self.tasks.push(Task::Forward(term, Entry { result, id, depth }));
        match padding {
            None if op != Op::And => self.tasks.push(Task::Rebuild(result)),
            _ => self.visit(result),
        }
    }

    fn forward(&mut self, cx: &mut Context, term: Term, step: Entry) {
        if self.cache[term].is_some() {
            return cx.proof.free(step.id);
        }
        let rest = self.entry(step.result);
        if rest.result == step.result {
            return self.store(term, step);
        }
        if rest.result == term {
            cx.proof.free(step.id);
            return self.mark_normal(cx, term);
        }
        let id = cx.equation([term, rest.result], &[step.id, rest.id], Rule::Congruence(&[]));
        cx.proof.free(step.id);
        self.store(term, Entry { result: rest.result, id, depth: step.depth.max(rest.depth) });
    }

    /// Applies one rule to a term whose arguments are normal.
    fn simplify(&mut self, cx: &mut Context, term: Term) -> Option<Rewrite> {
        let first_sort = cx.terms.sort(cx.terms.args(term)[0]);
        match cx.terms.op(term) {
            Op::And => self.simplify_conjunction(cx, term),
            Op::Ite => ite::simplify(cx, term).or_else(|| bitvector::simplify_ite(cx, term)),
            Op::BitVector(_) => self.simplify_word(cx, term),
            Op::Equal if cx.terms.sorts.width(first_sort) > 0 => self.simplify_word(cx, term),
            Op::Select => arrays::simplify_select(cx, term),
            Op::Equal if first_sort == Sort::BOOL => boolean::simplify_equivalence(cx, term),
            Op::Equal if !first_sort.is_arithmetic() => boolean::orient_equation(cx, term),
            Op::Equal | Op::LessEqual => {
                arithmetic::normalize(cx, term).or_else(|| self.lift_constant_ite(cx, term))
            }
            _ => arithmetic::simplify(cx, term),
        }
    }
}

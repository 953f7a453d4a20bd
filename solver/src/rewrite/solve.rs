//! Solved equations: an asserted `x = t` replaces the constant `x` everywhere.
//!
//! Only a constant that no normal form holds yet can be solved for. Equations are first proposed,
//! all at once, so that their order does not matter; one whose right side leads back to its own
//! constant is withdrawn and stays an ordinary assertion.

use super::{Entry, Rewriter, Task};
use crate::proof::{ClauseId, Context, Fact, Rule};
use crate::term::{LinearForm, Op, Sort, Term, Terms};

/// Putting in longer sums than this would make every constraint dense.
const LONGEST_SUM: usize = 3;

pub(super) struct Definition {
    value: Term,
    /// A clause that lets congruence merge the constant with `value`.
    id: ClauseId,
    depth: u32,
    /// Whether `value` is being rewritten.
    is_open: bool,
}

impl Rewriter {
    /// Solves what equations it can among the `facts` of scope `depth`, and removes them.
    pub(crate) fn solve_equations(&mut self, cx: &mut Context, facts: &mut Vec<Fact>, depth: u32) {
        let proposed: Vec<Option<Term>> =
            facts.iter().map(|&fact| self.propose(cx, fact, depth)).collect();
        let mut proposed = proposed.into_iter();
        facts.retain(|fact| {
            let constant = proposed.next().flatten();
            let is_solved = constant.is_some_and(|constant| self.rewrite(cx, constant).1.is_some());
            if is_solved {
                cx.proof.free(fact.id);
            }
            !is_solved
        });
    }

    /// Each solved constant of a live scope, with a normal term that it equals.
    pub(crate) fn solved(&self) -> impl Iterator<Item = (Term, Term)> {
        let constants = self.scopes.iter().flat_map(|scope| &scope.solved);
        constants.map(|&constant| (constant, self.entry(constant).result))
    }

    fn is_solvable(&self, terms: &Terms, term: Term) -> bool {
        matches!(terms.op(term), Op::Apply(_))
            && terms.args(term).is_empty()
            && self.cache[term].is_none()
            && !self.definitions.contains_key(&term.positive())
    }

    fn propose(&mut self, cx: &mut Context, fact: Fact, depth: u32) -> Option<Term> {
        let Fact { formula, id } = fact;
        let (literal, value, id) = if self.is_solvable(cx.terms, formula) {
            (formula, Term::TRUE, cx.step(&[formula], &[id], Rule::Resolve))
        } else if cx.terms.op(formula) == Op::Equal && !formula.is_negated() {
            let [left, right] = cx.terms.operands(formula);
            match [(left, right), (right, left)]
                .into_iter()
                .find(|side| self.is_solvable(cx.terms, side.0))
            {
                Some((constant, value)) => {
                    (constant, value, cx.step(&[formula], &[id], Rule::Resolve))
                }
                None => self.isolate(cx, fact).or_else(|| self.isolate_word(cx, fact))?,
            }
        } else {
            self.isolate_word(cx, fact)?
        };
        let value = value.negate_if(literal.is_negated());
        self.definitions
            .insert(literal.positive(), Definition { value, id, depth, is_open: false });
        Some(literal.positive())
    }

    fn isolate_word(&self, cx: &mut Context, fact: Fact) -> Option<(Term, Term, ClauseId)> {
        super::bitvector::isolate(cx, fact, |terms, term| self.is_solvable(terms, term))
    }

    /// Solves a linear equation for one of its unknowns.
    fn isolate(&self, cx: &mut Context, equation: Fact) -> Option<(Term, Term, ClauseId)> {
        let terms = &mut *cx.terms;
        let sort = terms.sort(terms.args(equation.formula)[0]);
        let mut form =
            sort.is_arithmetic().then(|| LinearForm::if_cheap(terms, equation.formula))??;
        if form.monomials.len() > LONGEST_SUM + 1 {
            return None;
        }
        let position = form.monomials.iter().rposition(|(unknown, coefficient)| {
            terms.sort(*unknown) == sort
                && (sort == Sort::REAL || coefficient.abs().is_one())
                && self.is_solvable(terms, *unknown)
        })?;
        let (constant, coefficient) = form.monomials.remove(position);
        let scale = -&coefficient.inverse();
        form.monomials.iter_mut().for_each(|monomial| monomial.1 *= &scale);
        form.constant *= &scale;
        let value = form.to_term(terms, sort);
        let solved = terms.equal(constant, value);
        let same = cx.equation([equation.formula, solved], &[], Rule::Identity);
        let id = cx.step(&[solved], &[equation.id, same], Rule::Congruence(&[]));
        cx.proof.free(same);
        Some((constant, value, id))
    }

    pub(super) fn enter_leaf(&mut self, cx: &mut Context, leaf: Term) {
        match self.definitions.get_mut(&leaf) {
            Some(definition) if !definition.is_open => {
                definition.is_open = true;
                let value = definition.value;
                self.tasks.push(Task::Substitute(leaf));
                self.visit(value);
            }
            _ => self.mark_normal(cx, leaf),
        }
    }

    pub(super) fn substitute(&mut self, cx: &mut Context, constant: Term) {
        let Definition { value, id, depth, .. } =
            self.definitions.remove(&constant).expect("it is open");
        let result = self.entry(value).result;
        let is_dense =
            cx.terms.op(result) == Op::Add && cx.terms.args(result).len() > LONGEST_SUM + 1;
        if self.cache[constant].is_some() || is_dense {
            cx.proof.free(id);
            return self.mark_normal(cx, constant);
        }
        self.forward(cx, constant, Entry { result: value, id, depth });
        self.scope(depth).solved.push(constant);
    }
}

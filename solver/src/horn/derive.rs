//! New clauses from old ones. Each is simplified, and knows the instances of its parents that it stands for.
//!
//! A derived clause has rows of variables for the arguments of its body. Any other variable that an equation defines
//! is gone, so the arguments of its head are terms. An argument that no lemma mentions thus costs a search nothing.

use super::system::{Atom, ClauseId, Instance, Origin, Renaming, System};
use super::tuning::SOLVING_ROUNDS;
use crate::proof::Context;
use crate::simplify::{Rewriter, assume};
use crate::term::{Op, Sort, Term, Terms};
use crate::theory::Rewriting;

/// A clause on its way.
pub(super) struct Draft {
    pub(super) head: Atom,
    pub(super) body: Vec<Atom>,
    pub(super) conjuncts: Vec<Term>,
    parents: Vec<Instance>,
}

impl System {
    /// A copy of a clause with variables of its own.
    pub(super) fn draft(&self, terms: &mut Terms, id: ClauseId) -> Draft {
        let values = self.fresh_like(terms, &self.clauses[id].variables);
        let clause = &self.clauses[id];
        let mut renaming = Renaming::new(&clause.variables, &values);
        Draft {
            head: renaming.atom(terms, &clause.head),
            body: clause.body.iter().map(|atom| renaming.atom(terms, atom)).collect(),
            conjuncts: vec![renaming.apply(terms, clause.constraint)],
            parents: vec![Instance { clause: id, values }],
        }
    }

    /// A draft that shares its variables with the clause.
    pub(super) fn sole_draft(&self, id: ClauseId) -> Draft {
        let clause = &self.clauses[id];
        Draft {
            head: clause.head.clone(),
            body: clause.body.clone(),
            conjuncts: vec![clause.constraint],
            parents: vec![Instance { clause: id, values: clause.variables.clone() }],
        }
    }

    /// Nothing, if the constraint is plainly false. A row of variables that the body will have is in its place already, or nowhere.
    pub(super) fn derive(&mut self, cx: &mut Context, mut draft: Draft) -> Option<ClauseId> {
        draft.body.sort_by_key(|atom| atom.predicate);
        let mut equations = Vec::new();
        for position in 0..draft.body.len() {
            let predicate = draft.body[position].predicate;
            let earlier =
                draft.body[..position].iter().filter(|it| it.predicate == predicate).count();
            let row = self.row(cx.terms, predicate, earlier);
            equations.extend(equate(cx.terms, &draft.body[position].args, &row));
            draft.body[position].args = row;
        }
        draft.conjuncts.splice(..0, equations);
        for _ in 0..SOLVING_ROUNDS {
            if !draft.solve_equations(cx) {
                break;
            }
        }
        let Draft { head, body, conjuncts, parents } = draft;
        let constraint = (!conjuncts.contains(&Term::FALSE)).then(|| cx.terms.and(&conjuncts))?;
        Some(self.add(cx.terms, head, body, constraint, Origin::Derived(parents)))
    }

    /// `user`, with the body of `definition` in the place of the atom at `position`.
    pub(super) fn resolve(
        &mut self,
        cx: &mut Context,
        user: ClauseId,
        position: usize,
        definition: ClauseId,
    ) -> Option<ClauseId> {
        let [mut user, definition] = [user, definition].map(|id| self.draft(cx.terms, id));
        let atom = user.body.remove(position);
        user.conjuncts.extend(equate(cx.terms, &atom.args, &definition.head.args));
        user.conjuncts.extend(definition.conjuncts);
        user.body.extend(definition.body);
        user.parents.extend(definition.parents);
        self.derive(cx, user)
    }

    /// One clause for two that have the same predicates in the same places. A new variable chooses between them.
    pub(super) fn merge(&mut self, terms: &mut Terms, pair: [ClauseId; 2]) -> ClauseId {
        let choice = self.fresh(terms, Sort::BOOL);
        let mut choose =
            |a: Term, b: Term| if a == b { a } else { terms.app(Op::Ite, &[choice, a, b]) };
        let [first, second] = pair.map(|id| self.sole_draft(id));
        let args =
            first.head.args.iter().zip(second.head.args).map(|(&a, b)| choose(a, b)).collect();
        let constraint = choose(first.conjuncts[0], second.conjuncts[0]);
        let parents = first.parents.into_iter().chain(second.parents).collect();
        self.add(
            terms,
            Atom { args, ..first.head },
            first.body,
            constraint,
            Origin::Derived(parents),
        )
    }
}

impl Draft {
    /// Puts all in normal form, and returns whether a variable was solved for.
    fn solve_equations(&mut self, cx: &mut Context) -> bool {
        let mut rewriter = Rewriter::<Rewriting>::for_placeholders();
        // What has a normal form is not solved for.
        self.body.iter().flat_map(|atom| &atom.args).for_each(|&it| _ = rewriter.rewrite(cx, it));
        let facts = assume(cx, &self.conjuncts);
        let facts = rewriter.prepare(cx, facts, 0);
        self.conjuncts = facts.iter().map(|it| it.formula).filter(|&it| it != Term::TRUE).collect();
        let values = self.parents.iter_mut().flat_map(|parent| &mut parent.values);
        self.head.args.iter_mut().chain(values).for_each(|it| *it = rewriter.rewrite(cx, *it).0);
        rewriter.solved().next().is_some()
    }
}

pub(super) fn equate(terms: &mut Terms, left: &[Term], right: &[Term]) -> Vec<Term> {
    left.iter().zip(right).map(|(&a, &b)| terms.equal(a, b)).collect()
}

//! Puts arguments into the body of a definition.
//!
//! Only the part of a body that holds a parameter is walked. Calls in a row with the same arguments
//! share their results, as when a model checker applies many definitions to one state.

use super::builder::NEW_GROWTH;
use crate::term::{Op, Sort, Term, TermMap, Terms};

/// A defined function with parameters. Its body holds no call of another: those are expanded.
pub(super) struct Macro {
    pub(super) parameters: Box<[Sort]>,
    pub(super) body: Term,
}

#[derive(Default)]
pub(super) struct Expander {
    /// What the last expansion counts for.
    pub(super) growth: usize,

    /// The image of each open term under `substitution`, and the terms that have one.
    images: TermMap<Option<Term>>,
    mapped: Vec<Term>,
    substitution: Vec<Term>,
    stack: Vec<Term>,
    args: Vec<Term>,
}

impl Expander {
    /// `arguments` have the sorts of the parameters.
    pub(super) fn expand(&mut self, terms: &mut Terms, body: Term, arguments: &[Term]) -> Term {
        self.growth = 0;
        let is_own_parameter = |(&arg, position): (&Term, u32)| {
            !arg.is_negated() && terms.op(arg) == Op::Parameter(position)
        };
        if arguments.iter().zip(0..).all(is_own_parameter) || !terms.has_parameter(body) {
            return body;
        }
        if self.substitution != arguments {
            self.mapped.drain(..).for_each(|term| self.images[term] = None);
            arguments.clone_into(&mut self.substitution);
        }
        self.stack.push(body);
        while let Some(&term) = self.stack.last() {
            if self.images[term].is_none() {
                self.args.clear();
                for &arg in terms.args(term) {
                    match self.image(terms, arg) {
                        Some(image) => self.args.push(image),
                        None => self.stack.push(arg),
                    }
                }
                if self.args.len() < terms.args(term).len() {
                    continue;
                }
                let (count, visits) = (terms.count(), terms.binder_visits());
                self.images[term] = Some(match terms.op(term) {
                    Op::Parameter(position) => arguments[position as usize],
                    op => terms.app(op, &self.args),
                });
                self.mapped.push(term);
                self.growth += (1 + self.args.len() + terms.binder_visits() - visits)
                    * if terms.count() > count { NEW_GROWTH } else { 1 };
            }
            self.stack.pop();
        }
        self.image(terms, body).expect("the loop ends with the root")
    }

    fn image(&self, terms: &Terms, term: Term) -> Option<Term> {
        match terms.has_parameter(term) {
            true => self.images[term].map(|image| image.negate_if(term.is_negated())),
            false => Some(term),
        }
    }
}

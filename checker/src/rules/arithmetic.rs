//! The rules of linear arithmetic: `farkas`, `negative-cycle`, `trichotomy` and `identity`.

use super::denied_equation;
use super::linear::{Constraint, Linearizer, Relation};
use crate::error::{Result, ensure, reject};
use crate::number::Number;
use crate::terms::{INT, Op, REAL, Term, Terms};
use beleg_proof_format::Integer;

#[derive(Default)]
pub(super) struct Arithmetic {
    constraints: Constraints,
    /// By term: its coefficient in the sum being built. All are zero between steps.
    totals: Vec<Number>,
    touched: Vec<Term>,
}

#[derive(Default)]
struct Constraints {
    linearizer: Linearizer,
    /// By literal, so each sign of an atom has its own entry.
    known: Vec<Option<Box<Constraint>>>,
}

impl Constraints {
    fn of(&mut self, literal: Term, terms: &Terms) -> Result<&Constraint> {
        if self.known.len() <= literal.code() {
            self.known.resize(literal.code() + 1, None);
        }
        Ok(match &mut self.known[literal.code()] {
            Some(constraint) => constraint,
            slot => slot.insert(Box::new(self.linearizer.constraint(literal, terms)?)),
        })
    }
}

impl Arithmetic {
    /// Equations times any weight, and inequalities times weights that are not negative, add up to
    /// a true comparison. This one has no unknown left and is false.
    pub fn farkas(&mut self, facts: &[Term], weights: &[Integer], terms: &Terms) -> Result {
        let (count, given) = (facts.len(), weights.len());
        ensure!(count == given, "there are {count} facts and {given} weights");
        self.refute_sum(facts.iter().copied().zip(weights.iter().map(Number::from)), terms)
    }

    /// `farkas` with every weight 1, on edges. Their unknowns cancel just if they close cycles.
    pub fn negative_cycle(&mut self, facts: &[Term], terms: &Terms) -> Result {
        for &fact in facts {
            if let Constraint::Linear(sum, ..) = self.constraints.of(fact, terms)? {
                let is_edge = matches!(&sum[..], [_]) || matches!(&sum[..], [a, b] if a.1 == -&b.1);
                ensure!(is_edge, "{} does not bound a term or a difference", terms.show(fact));
            }
        }
        self.refute_sum(facts.iter().map(|&fact| (fact, Number::ONE)), terms)
    }

    fn refute_sum(&mut self, rows: impl Iterator<Item = (Term, Number)>, terms: &Terms) -> Result {
        self.totals.resize(terms.count(), Number::ZERO);
        let (mut total_relation, mut total_bound) = (Relation::Equal, Number::ZERO);
        let mut has_false_fact = false;
        for (fact, weight) in rows.filter(|(_, weight)| !weight.is_zero()) {
            let (sum, relation, bound) = match self.constraints.of(fact, terms)? {
                Constraint::Linear(sum, relation, bound) => (sum, *relation, bound),
                Constraint::Decided(holds) => {
                    has_false_fact |= !holds;
                    continue;
                }
            };
            let keeps_direction = relation == Relation::Equal || !weight.is_negative();
            ensure!(keeps_direction, "{} has the negative weight {weight}", terms.show(fact));
            for (unknown, coefficient) in sum {
                let total = &mut self.totals[unknown.number()];
                *total = terms.budget.afford(&*total + &(coefficient * &weight))?;
                self.touched.push(*unknown);
            }
            total_relation = total_relation.max(relation);
            total_bound = terms.budget.afford(&total_bound + &(bound * &weight))?;
        }
        for unknown in self.touched.drain(..) {
            let left = std::mem::replace(&mut self.totals[unknown.number()], Number::ZERO);
            let is_gone = has_false_fact || left.is_zero();
            ensure!(is_gone, "the sum keeps (* {left} {})", terms.show(unknown));
        }
        let sign = ["=", "<=", "<"][total_relation as usize];
        let is_false = has_false_fact || !total_relation.admits_zero(&total_bound);
        ensure!(is_false, "the sum is ({sign} 0 {total_bound}), which is true");
        Ok(())
    }

    /// The facts say that `a` is not `b`, yet at most and at least `b`.
    pub fn trichotomy(&mut self, facts: &[Term], terms: &mut Terms) -> Result {
        let &[denial, first, second, ..] = facts else { reject!("there are not three facts") };
        let (a, b) = denied_equation(denial, terms)?;
        let at_most = terms.apply(Op::LessEqual, &[a, b])?;
        let at_least = terms.apply(Op::LessEqual, &[b, a])?;
        let mut same =
            |x: Term, y: Term| Ok::<_, String>(x == y || self.same_constraint(x, y, terms)?);
        let bounded = same(first, at_most)? && same(second, at_least)?
            || same(first, at_least)? && same(second, at_most)?;
        let wanted = [at_most, at_least];
        ensure!(bounded, "the next two facts do not amount to {}", terms.show_all(&wanted));
        Ok(())
    }

    /// Two terms whose difference has the linear form 0 are equal.
    pub fn same_sum(&mut self, left: Term, right: Term, terms: &Terms) -> Result<bool> {
        ensure!(matches!(terms.sort(left), INT | REAL), "{} has no normal form", terms.show(left));
        let (sum, constant) = self.constraints.linearizer.difference(left, right, terms)?;
        Ok(sum.is_empty() && constant.is_zero())
    }

    /// Two literals with one constraint are equivalent.
    pub fn same_constraint(&mut self, left: Term, right: Term, terms: &Terms) -> Result<bool> {
        Ok(self.normal_form(left, terms)? == self.normal_form(right, terms)?)
    }

    /// A constraint and whether it is denied. An equation starts with a positive coefficient.
    fn normal_form(&mut self, literal: Term, terms: &Terms) -> Result<(Constraint, bool)> {
        let denied = terms.as_equation(!literal).is_some();
        Ok(match self.constraints.of(literal.negated_if(denied), terms)? {
            Constraint::Decided(holds) => (Constraint::Decided(*holds != denied), false),
            Constraint::Linear(sum, Relation::Equal, bound) if sum[0].1.is_negative() => {
                let opposite = sum.iter().map(|(unknown, coefficient)| (*unknown, -coefficient));
                (Constraint::Linear(opposite.collect(), Relation::Equal, -bound), denied)
            }
            constraint => (constraint.clone(), denied),
        })
    }
}

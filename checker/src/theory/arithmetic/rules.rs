//! The rules of linear arithmetic: `farkas`, `negative-cycle`, `trichotomy` and `identity`.

use super::linear::{Constraint, Linearizer, Relation};
use super::reading::at_most;
use super::sorts::is_numeric;
use crate::base::{Number, Result, ensure, reject};
use crate::term::{BOOL, Term, TermMap, Terms};
use beleg_proof_format::Integer;

#[derive(Default)]
pub(crate) struct Arithmetic {
    constraints: Constraints,
    /// The coefficient of each unknown in the sum being built.
    totals: TermMap<Number>,
}

#[derive(Default)]
struct Constraints {
    linearizer: Linearizer,
    /// For an atom: its own constraint, and that of its negation.
    known: TermMap<[Option<Box<Constraint>>; 2]>,
}

impl Constraints {
    fn of(&mut self, literal: Term, terms: &Terms) -> Result<&Constraint> {
        let both = self.known.entry(literal);
        Ok(match &mut both[usize::from(literal.is_negated())] {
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
        self.totals.clear();
        let mut total_relation = Relation::Equal;
        let mut total_bound = Number::ZERO;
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
                let total = self.totals.entry(*unknown);
                *total = terms.budget.afford(&*total + &(coefficient * &weight))?;
            }
            total_relation = total_relation.max(relation);
            total_bound = terms.budget.afford(&total_bound + &(bound * &weight))?;
        }
        if has_false_fact {
            return Ok(());
        }
        for (unknown, left) in self.totals.iter() {
            ensure!(left.is_zero(), "the sum keeps (* {left} {})", terms.show(unknown));
        }
        let is_false = !total_relation.admits_zero(&total_bound);
        ensure!(is_false, "the sum is ({total_relation} 0 {total_bound}), which is true");
        Ok(())
    }

    /// The facts say that `a` is not `b`, yet at most and at least `b`.
    pub fn trichotomy(&mut self, facts: &[Term], terms: &mut Terms) -> Result {
        let &[denial, first, second, ..] = facts else { reject!("there are not three facts") };
        let (a, b) = terms.denied_equation(denial)?;
        let wanted @ [upper, lower] = [at_most(terms, a, b)?, at_most(terms, b, a)?];
        let mut same =
            |x: Term, y: Term| -> Result<bool> { Ok(x == y || self.same_constraint(x, y, terms)?) };
        let bounded = same(first, upper)? && same(second, lower)?
            || same(first, lower)? && same(second, upper)?;
        ensure!(bounded, "the next two facts do not amount to {}", terms.show_all(&wanted));
        Ok(())
    }

    /// Two terms whose difference has the linear form 0 are equal. So are two literals with one constraint.
    pub fn same_normal_form(&mut self, left: Term, right: Term, terms: &Terms) -> Result<bool> {
        if terms.sort(left) == BOOL {
            return self.same_constraint(left, right, terms);
        }
        ensure!(is_numeric(terms.sort(left)), "{} has no normal form", terms.show(left));
        let (sum, constant) = self.constraints.linearizer.difference(left, right, terms)?;
        Ok(sum.is_empty() && constant.is_zero())
    }

    fn same_constraint(&mut self, left: Term, right: Term, terms: &Terms) -> Result<bool> {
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

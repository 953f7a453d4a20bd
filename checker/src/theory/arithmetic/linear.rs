//! Linear forms of terms, and the constraints of literals.
//!
//! Invariant: a literal and its constraint are true in the same models.

use super::sorts::is_numeric;
use crate::base::{Number, Result, reject};
use crate::term::{INT, Op, Term, Terms, Walk};

/// Unknowns in order, each with a coefficient that is not zero.
pub(super) type Sum = Vec<(Term, Number)>;

/// In the order in which they prevail when constraints are added.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, strum::Display)]
pub(super) enum Relation {
    #[strum(to_string = "=")]
    Equal,
    #[strum(to_string = "<=")]
    AtMost,
    #[strum(to_string = "<")]
    Below,
}

impl Relation {
    /// Whether zero stands in this relation to `bound`.
    pub fn admits_zero(self, bound: &Number) -> bool {
        match self {
            Self::Equal => bound.is_zero(),
            Self::AtMost => Number::ZERO <= *bound,
            Self::Below => Number::ZERO < *bound,
        }
    }
}

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Constraint {
    Decided(bool),
    /// The sum is not empty, and its coefficients are coprime integers.
    Linear(Sum, Relation, Number),
}

#[derive(Default)]
pub(super) struct Linearizer {
    walk: Walk,
    /// For each term of the walk: its coefficient in the whole.
    weights: Vec<Number>,
}

impl Linearizer {
    /// `a - b` as a sum and a constant. Coefficients flow from the top down, so a shared term is
    /// visited once.
    pub fn difference(&mut self, a: Term, b: Term, terms: &Terms) -> Result<(Sum, Number)> {
        self.walk.run(terms, &[a, b], |term| is_linear(term, terms))?;
        self.weights.clear();
        self.weights.resize(self.walk.order().len(), Number::ZERO);
        self.add_weight(&[a], &Number::ONE, terms)?;
        self.add_weight(&[b], &Number::MINUS_ONE, terms)?;
        let mut sum = Sum::new();
        let mut constant = Number::ZERO;
        while let Some(weight) = self.weights.pop() {
            let term = self.walk.order()[self.weights.len()];
            if let Some(value) = terms.as_numeral(term) {
                constant = terms.budget.afford(&constant + &(&weight * value))?;
            } else if is_linear(term, terms) {
                self.distribute(term, weight, terms)?;
            } else if !weight.is_zero() {
                sum.push((term, weight));
            }
        }
        sum.sort_unstable_by_key(|&(unknown, _)| unknown);
        Ok((sum, constant))
    }

    fn distribute(&mut self, term: Term, mut weight: Number, terms: &Terms) -> Result {
        match terms.view(term) {
            (Op::Subtract, only @ [_]) => self.add_weight(only, &-&weight, terms),
            (Op::Subtract, [first, rest @ ..]) => {
                self.add_weight(&[*first], &weight, terms)?;
                self.add_weight(rest, &-&weight, terms)
            }
            (Op::Multiply, factors) => {
                let kept = factors.iter().position(|&f| terms.as_numeral(f).is_none()).unwrap_or(0);
                let others = factors[..kept].iter().chain(&factors[kept + 1..]);
                for value in others.filter_map(|&factor| terms.as_numeral(factor)) {
                    weight = terms.budget.afford(&weight * value)?;
                }
                self.add_weight(&[factors[kept]], &weight, terms)
            }
            (Op::Divide, &[dividend, divisor]) => {
                let scale = terms.as_numeral(divisor).and_then(Number::reciprocal);
                self.add_weight(&[dividend], &(&weight * &scale.ok_or("division by zero")?), terms)
            }
            (_, summands) => self.add_weight(summands, &weight, terms),
        }
    }

    fn add_weight(&mut self, summands: &[Term], amount: &Number, terms: &Terms) -> Result {
        for &summand in summands {
            let place = self.walk.place(summand).ok_or("a summand was not visited")?;
            let weight = &mut self.weights[place];
            *weight = terms.budget.afford(&*weight + amount)?;
        }
        Ok(())
    }

    pub fn constraint(&mut self, literal: Term, terms: &Terms) -> Result<Constraint> {
        let (a, b, relation) = match (terms.view(literal), literal.is_negated()) {
            ((Op::True, _), negated) => return Ok(Constraint::Decided(!negated)),
            ((Op::LessEqual, &[a, b]), false) => (a, b, Relation::AtMost),
            ((Op::LessEqual, &[a, b]), true) => (b, a, Relation::Below),
            ((Op::Equal, &[a, b]), false) if is_numeric(terms.sort(a)) => (a, b, Relation::Equal),
            _ => reject!("{} is not a linear constraint", terms.show(literal)),
        };
        let (mut sum, constant) = self.difference(a, b, terms)?;
        let afford = |number| terms.budget.afford(number);
        let content = sum.iter().try_fold(Number::ZERO, |all, it| afford(all.gcd(&it.1)))?;
        let Some(scale) = content.reciprocal() else {
            return Ok(Constraint::Decided(relation.admits_zero(&-&constant)));
        };
        for (_, coefficient) in &mut sum {
            *coefficient = afford(&*coefficient * &scale)?;
        }
        // The constraint is cached.
        terms.budget.spend(32 * sum.len())?;
        let bound = -&(&constant * &scale);
        if sum.iter().any(|&(unknown, _)| terms.sort(unknown) != INT) {
            return Ok(Constraint::Linear(sum, relation, bound));
        }
        // Integer unknowns with integer coefficients add up to an integer.
        Ok(match (relation, bound.is_integer()) {
            (Relation::Equal, false) => Constraint::Decided(false),
            (Relation::Equal, true) => Constraint::Linear(sum, relation, bound),
            (Relation::Below, true) => {
                Constraint::Linear(sum, Relation::AtMost, &bound - &Number::ONE)
            }
            _ => Constraint::Linear(sum, Relation::AtMost, bound.floor()),
        })
    }
}

/// Whether a linear form looks through this term.
fn is_linear(term: Term, terms: &Terms) -> bool {
    match terms.view(term) {
        (Op::Add | Op::Subtract | Op::ToReal, _) => true,
        (Op::Multiply, factors) => {
            factors.iter().filter(|&&factor| terms.as_numeral(factor).is_none()).count() <= 1
        }
        (Op::Divide, &[_, divisor]) => terms.as_numeral(divisor).is_some_and(|d| !d.is_zero()),
        _ => false,
    }
}

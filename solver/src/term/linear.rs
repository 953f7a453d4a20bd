//! Linear forms and constraints, normalised as the checker normalises them.

use super::{Op, Sort, Term, Terms};
use crate::base::number::{Int, Rational};

/// A sum of unknowns with coefficients, and a constant.
#[derive(Clone, Debug, Default)]
pub(crate) struct LinearForm {
    /// Sorted by term; no coefficient is zero.
    pub(crate) monomials: Vec<(Term, Rational)>,
    pub(crate) constant: Rational,
}

/// A bounded walk may visit this many nodes below shared subterms, and four more for each other node.
const SHARED_BUDGET: usize = 64;

impl Terms {
    /// Whether a linear form looks through `term`, rather than taking it as an unknown or a constant.
    pub(crate) fn is_linear_operation(&self, term: Term) -> bool {
        let args = self.args(term);
        match self.op(term) {
            Op::Add | Op::Subtract | Op::ToReal => true,
            Op::Multiply => args.iter().filter(|&&arg| self.as_numeral(arg).is_none()).count() <= 1,
            Op::Divide => self.as_numeral(args[1]).is_some_and(|divisor| !divisor.is_zero()),
            _ => false,
        }
    }
}

impl LinearForm {
    /// The form of an arithmetic term, or of `a - b` for a comparison of `a` and `b`. It walks the
    /// term as a tree, so the arguments should be normal.
    pub(crate) fn of(terms: &Terms, term: Term) -> LinearForm {
        Self::walk(terms, term, usize::MAX / 2).expect("the budget has no end")
    }

    /// As [`Self::of`] for any term, but gives up where sharing would make the walk repeat much work.
    pub(crate) fn if_cheap(terms: &Terms, term: Term) -> Option<LinearForm> {
        Self::walk(terms, term, SHARED_BUDGET)
    }

    fn walk(terms: &Terms, root: Term, mut budget: usize) -> Option<LinearForm> {
        let mut form = LinearForm::default();
        let mut stack = Vec::with_capacity(8);
        if terms.sort(root) == Sort::BOOL {
            let [left, right] = terms.operands(root);
            stack.extend([(left, Rational::ONE, false), (right, -&Rational::ONE, false)]);
        } else {
            stack.push((root, Rational::ONE, false));
        }
        while let Some((term, mut factor, below_shared)) = stack.pop() {
            budget = if below_shared { budget.checked_sub(1)? } else { budget + 4 };
            if let Some(value) = terms.as_numeral(term) {
                form.constant += &(value * &factor);
                continue;
            }
            if !terms.is_linear_operation(term) {
                form.monomials.push((term, factor));
                continue;
            }
            let shared = below_shared || term != root && terms.is_shared(term);
            match (terms.op(term), terms.args(term)) {
                (Op::Subtract, &[only]) => stack.push((only, -&factor, shared)),
                (Op::Subtract, [first, rest @ ..]) => {
                    stack.extend(rest.iter().map(|&arg| (arg, -&factor, shared)));
                    stack.push((*first, factor, shared));
                }
                (Op::Multiply, args) => {
                    let unknown = args.iter().find(|&&arg| terms.as_numeral(arg).is_none());
                    args.iter().filter_map(|&arg| terms.as_numeral(arg)).for_each(|n| factor *= n);
                    match unknown {
                        Some(&unknown) => stack.push((unknown, factor, shared)),
                        None => form.constant += &factor,
                    }
                }
                (Op::Divide, &[dividend, divisor]) => {
                    stack.push((dividend, factor / terms.as_numeral(divisor)?, shared));
                }
                (_, args) => stack.extend(args.iter().map(|&arg| (arg, factor.clone(), shared))),
            }
        }
        form.normalize();
        Some(form)
    }

    pub(crate) fn unknown(term: Term) -> LinearForm {
        LinearForm { monomials: vec![(term, Rational::ONE)], constant: Rational::ZERO }
    }

    pub(crate) fn coefficient(&self, unknown: Term) -> Option<&Rational> {
        let position = self.monomials.binary_search_by_key(&unknown, |monomial| monomial.0).ok()?;
        Some(&self.monomials[position].1)
    }

    pub(crate) fn scaled(&self, factor: &Rational) -> LinearForm {
        LinearForm::default().plus(self, factor)
    }

    /// This form plus `factor` times `other`.
    pub(crate) fn plus(&self, other: &LinearForm, factor: &Rational) -> LinearForm {
        let mut sum = self.clone();
        sum.monomials.extend(other.monomials.iter().map(|(unknown, it)| (*unknown, it * factor)));
        sum.constant += &(&other.constant * factor);
        sum.normalize();
        sum
    }

    /// This form with `value` in the place of `unknown`.
    pub(crate) fn substituted(&self, unknown: Term, value: &LinearForm) -> LinearForm {
        let change = value.plus(&LinearForm::unknown(unknown), &-&Rational::ONE);
        self.plus(&change, self.coefficient(unknown).unwrap_or(&Rational::ZERO))
    }

    /// Restores the invariant of `monomials`.
    pub(crate) fn normalize(&mut self) {
        self.monomials.sort_unstable_by_key(|monomial| monomial.0);
        self.monomials.dedup_by(|later, earlier| {
            let is_like = later.0 == earlier.0;
            if is_like {
                earlier.1 += &later.1;
            }
            is_like
        });
        self.monomials.retain(|monomial| !monomial.1.is_zero());
    }

    /// The normal term of sort `sort` that has this form.
    pub(crate) fn to_term(&self, terms: &mut Terms, sort: Sort) -> Term {
        sum(terms, self.monomials.iter().cloned(), &self.constant, sort)
    }
}

fn sum(
    terms: &mut Terms,
    monomials: impl Iterator<Item = (Term, Rational)>,
    constant: &Rational,
    sort: Sort,
) -> Term {
    let summand = |(mut unknown, coefficient): (Term, Rational)| {
        if terms.sort(unknown) != sort {
            unknown = terms.app(Op::ToReal, &[unknown]);
        }
        if coefficient.is_one() {
            return unknown;
        }
        let coefficient = terms.numeral(coefficient, sort);
        terms.app(Op::Multiply, &[coefficient, unknown])
    };
    let mut summands: Vec<Term> = monomials.map(summand).collect();
    if summands.is_empty() || !constant.is_zero() {
        summands.push(terms.numeral(constant.clone(), sort));
    }
    if let [only] = summands[..] { only } else { terms.app(Op::Add, &summands) }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    LessEqual,
    Less,
    Equal,
}

/// `monomials relation bound`, or its negation.
#[derive(Clone, Debug)]
pub(crate) struct Constraint {
    /// Sorted by term and not empty. The coefficients are coprime, and the first is positive.
    pub(crate) monomials: Vec<(Term, Int)>,
    /// Never `Less` if the constraint is integral.
    pub(crate) relation: Relation,
    pub(crate) bound: Rational,
    /// Whether the form was multiplied by a negative number. This negates an inequality.
    pub(crate) flipped: bool,
    /// Whether all unknowns are integers; then so is the bound.
    pub(crate) integral: bool,
}

impl Constraint {
    /// The constraint of a comparison or an equation whose sides are normal, leaving its sign aside.
    pub(crate) fn of(terms: &Terms, atom: Term) -> Result<Constraint, bool> {
        Self::new(terms, LinearForm::of(terms, atom), Relation::of(terms, atom))
    }

    /// Normalises `form relation 0`, or gives its truth value if that depends on no unknown.
    pub(crate) fn new(
        terms: &Terms,
        form: LinearForm,
        relation: Relation,
    ) -> Result<Constraint, bool> {
        let Some((_, leading)) = form.monomials.first() else {
            return Err(match relation {
                Relation::LessEqual => !form.constant.is_positive(),
                Relation::Less => form.constant.is_negative(),
                Relation::Equal => form.constant.is_zero(),
            });
        };
        let flipped = leading.is_negative();
        let (mut multiple, mut divisor) = (Int::ONE, Int::ZERO);
        for (_, coefficient) in &form.monomials {
            if !coefficient.is_integer() {
                multiple = multiple.lcm(&coefficient.denominator());
            }
            divisor = divisor.gcd(&coefficient.numerator());
        }
        let scale = Rational::new(&multiple, &if flipped { -&divisor } else { divisor });
        let integral = form.monomials.iter().all(|&(unknown, _)| terms.sort(unknown) == Sort::INT);
        let monomials =
            form.monomials.into_iter().map(|(x, a)| (x, (a * &scale).numerator())).collect();
        let bound = -&(form.constant * &scale);
        let relation = match relation {
            Relation::LessEqual if flipped => Relation::Less,
            Relation::Less if flipped => Relation::LessEqual,
            _ => relation,
        };
        let (relation, bound) = match relation {
            _ if !integral => (relation, bound),
            Relation::LessEqual => (relation, bound.floor().into()),
            Relation::Less => (Relation::LessEqual, (bound.ceil() - &Int::ONE).into()),
            Relation::Equal if bound.is_integer() => (relation, bound),
            Relation::Equal => return Err(false),
        };
        Ok(Constraint { monomials, relation, bound, flipped, integral })
    }

    /// The normal literal that has this constraint.
    pub(crate) fn to_term(&self, terms: &mut Terms) -> Term {
        if let (Relation::Equal, [(x, a), (y, b)]) = (self.relation, &self.monomials[..])
            && (a + b).is_zero()
            && self.bound.is_zero()
            && terms.sort(*x) == terms.sort(*y)
        {
            return terms.equal(*x, *y);
        }
        let [sum, bound] = self.sides(terms);
        match self.relation {
            Relation::Equal => terms.equal(sum, bound),
            Relation::LessEqual => terms.app(Op::LessEqual, &[sum, bound]).negate_if(self.flipped),
            Relation::Less => terms.app(Op::LessEqual, &[bound, sum]).negate_if(!self.flipped),
        }
    }

    /// The normal literals that say that the sum is at most the bound, and at least the bound.
    pub(crate) fn halves(&self, terms: &mut Terms) -> [Term; 2] {
        let [sum, bound] = self.sides(terms);
        let at_least = if self.integral {
            let below = terms.numeral(&self.bound - &Rational::ONE, Sort::INT);
            !terms.app(Op::LessEqual, &[sum, below])
        } else {
            terms.app(Op::LessEqual, &[bound, sum])
        };
        [terms.app(Op::LessEqual, &[sum, bound]), at_least]
    }

    fn sides(&self, terms: &mut Terms) -> [Term; 2] {
        let sort = if self.integral { Sort::INT } else { Sort::REAL };
        let monomials = self.monomials.iter().map(|(x, a)| (*x, a.clone().into()));
        [sum(terms, monomials, &Rational::ZERO, sort), terms.numeral(self.bound.clone(), sort)]
    }
}

impl Relation {
    pub(crate) fn of(terms: &Terms, atom: Term) -> Relation {
        if terms.op(atom) == Op::Equal { Relation::Equal } else { Relation::LessEqual }
    }
}

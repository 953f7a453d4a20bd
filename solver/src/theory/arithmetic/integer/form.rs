//! Sparse linear forms with rational coefficients, and the literals that bound them.

use crate::base::number::Rational;
use crate::term::{Constraint, LinearForm, Relation, Term, Terms};
use crate::theory::arithmetic::atoms::{Atoms, Definition, VarId};
use std::cmp::Ordering;

/// Sorted by variable; no coefficient is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Form(Vec<(VarId, Rational)>);

impl FromIterator<(VarId, Rational)> for Form {
    fn from_iter<I: IntoIterator<Item = (VarId, Rational)>>(monomials: I) -> Form {
        let mut monomials: Vec<_> = monomials.into_iter().collect();
        monomials.sort_by_key(|monomial| monomial.0);
        monomials.dedup_by(|later, earlier| {
            let is_like = later.0 == earlier.0;
            if is_like {
                earlier.1 += &later.1;
            }
            is_like
        });
        monomials.retain(|monomial| !monomial.1.is_zero());
        Form(monomials)
    }
}

impl std::ops::Deref for Form {
    type Target = [(VarId, Rational)];

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl Form {
    pub(super) fn unit(var: VarId) -> Form {
        Form(vec![(var, Rational::ONE)])
    }

    /// What `var` stands for, over the unknowns.
    pub(super) fn of(atoms: &Atoms, var: VarId) -> Form {
        atoms.expansion(var).map(|(unknown, factor)| (unknown, factor.into())).collect()
    }

    /// The same form over the unknowns.
    pub(super) fn expanded(&self, atoms: &Atoms) -> Form {
        self.iter()
            .flat_map(|(var, outer)| {
                atoms.expansion(*var).map(move |(unknown, inner)| (unknown, outer * &inner.into()))
            })
            .collect()
    }

    pub(super) fn coefficient(&self, var: VarId) -> Option<&Rational> {
        Some(&self[self.binary_search_by_key(&var, |monomial| monomial.0).ok()?].1)
    }

    /// The monomials of the variables that pass `test`.
    pub(super) fn part(&self, test: impl Fn(VarId) -> bool) -> Form {
        Form(self.iter().filter(|monomial| test(monomial.0)).cloned().collect())
    }

    /// `factor` is not zero.
    pub(super) fn scaled(&self, factor: &Rational) -> Form {
        Form(self.iter().map(|(var, coefficient)| (*var, coefficient * factor)).collect())
    }

    pub(super) fn negated(&self) -> Form {
        Form(self.iter().map(|(var, coefficient)| (*var, -coefficient)).collect())
    }

    /// `self + factor * other`, where `factor` is not zero.
    pub(super) fn plus(&self, factor: &Rational, other: &Form) -> Form {
        let mut sum = Vec::with_capacity(self.len() + other.len());
        let (mut i, mut j) = (0, 0);
        while let (Some((x, a)), Some((y, b))) = (self.get(i), other.get(j)) {
            match x.cmp(y) {
                Ordering::Less => sum.push((*x, a.clone())),
                Ordering::Greater => sum.push((*y, factor * b)),
                Ordering::Equal => {
                    sum.extend(Some((*x, factor * b + a)).filter(|both| !both.1.is_zero()))
                }
            }
            (i, j) = (i + usize::from(x <= y), j + usize::from(y <= x));
        }
        sum.extend_from_slice(&self[i..]);
        sum.extend(other[j..].iter().map(|(y, b)| (*y, factor * b)));
        Form(sum)
    }

    /// The greatest number of which all coefficients are integer multiples; zero if there are none.
    pub(super) fn content(&self) -> Rational {
        self.iter().fold(Rational::ZERO, |gcd, (_, coefficient)| gcd.gcd(coefficient))
    }

    /// The size of the largest coefficient.
    pub(super) fn bits(&self) -> u64 {
        self.iter().map(|monomial| monomial.1.bits()).max().unwrap_or(0)
    }

    pub(super) fn value(&self, values: &[Rational]) -> Rational {
        self.iter().fold(Rational::ZERO, |sum, (var, factor)| sum + &(factor * &values[*var]))
    }

    /// The literal that compares this form over unknowns, which is not empty, with `bound`. Its
    /// constraint is the comparison divided by [`Self::content`], and rounded if it can be.
    pub(super) fn literal(
        &self,
        terms: &mut Terms,
        atoms: &Atoms,
        relation: Relation,
        bound: &Rational,
    ) -> Term {
        let monomial = |(var, factor): &(VarId, Rational)| match atoms.variables[*var].definition {
            Definition::Unknown(term) => (term, factor.clone()),
            Definition::Sum(_) => unreachable!("the form is over unknowns"),
        };
        let mut form =
            LinearForm { monomials: self.iter().map(monomial).collect(), constant: -bound };
        form.normalize();
        Constraint::new(terms, form, relation)
            .expect("an inequality with an unknown")
            .to_term(terms)
    }
}

//! The equations and congruences that some points have in common.
//!
//! The linear equations are those of the affine hull, after Karr. Each that a point breaks becomes a congruence, and so
//! a sum that wraps around keeps its invariant. Variables of other sorts are in classes of equal ones.

use crate::base::number::Rational;
use crate::horn::implicant::number;
use crate::horn::inequality::congruence;
use crate::horn::search::Point;
use crate::term::{Constraint, LinearForm, Relation, Sort, Term, Terms};

pub(super) struct Hull {
    /// Each is zero.
    equations: Vec<LinearForm>,
    /// Each form is a multiple of the number beside it.
    congruences: Vec<(LinearForm, Rational)>,
    /// A class may hold a value.
    classes: Vec<Vec<Term>>,
}

impl Hull {
    /// That of one point.
    pub(super) fn new(terms: &Terms, variables: &[Term], values: &[Term]) -> Hull {
        let (mut equations, mut classes) = (Vec::new(), Vec::<Vec<Term>>::new());
        for (&variable, &value) in variables.iter().zip(values) {
            if let Some(number) =
                terms.as_numeral(value).filter(|_| terms.sort(value).is_arithmetic())
            {
                equations.push(LinearForm { constant: -number, ..LinearForm::unknown(variable) });
            } else if let Some(class) = classes.iter_mut().find(|class| class[0] == value) {
                class.push(variable);
            } else {
                classes.push(vec![value, variable]);
            }
        }
        Hull { equations, congruences: Vec::new(), classes }
    }

    pub(super) fn include(&mut self, terms: &mut Terms, point: &mut Point) {
        let mut residue = |form: &LinearForm| {
            form.monomials
                .iter()
                .fold(form.constant.clone(), |sum, it| sum + &(number(terms, point, it.0) * &it.1))
        };
        self.congruences
            .iter_mut()
            .for_each(|(form, modulus)| *modulus = modulus.gcd(&residue(form).abs()));
        let mut residues = Vec::from_iter(self.equations.iter().map(residue));
        let broken = (0..residues.len()).filter(|&it| !residues[it].is_zero());
        if let Some(pivot) =
            broken.min_by_key(|&it| (self.equations[it].monomials.len(), residues[it].abs()))
        {
            let (lost, step) = (self.equations.remove(pivot), residues.remove(pivot));
            for (equation, residue) in self.equations.iter_mut().zip(&residues) {
                *equation = whole(equation.plus(&lost, &-&(residue / &step)));
            }
            let is_integral = lost.monomials.iter().all(|it| terms.sort(it.0) == Sort::INT);
            self.congruences.extend(is_integral.then(|| (lost, step.abs())));
        }
        self.congruences.retain(|congruence| !congruence.1.is_one());
        for mut class in std::mem::take(&mut self.classes) {
            while let Some(value) = class.first().map(|&it| point.value(terms, it)) {
                let part =
                    Vec::from_iter(class.extract_if(.., |it| point.value(terms, *it) == value));
                self.classes.extend((part.len() > 1).then_some(part));
            }
        }
    }

    pub(super) fn conjuncts(&self, terms: &mut Terms) -> Vec<Term> {
        let mut conjuncts = Vec::new();
        for form in &self.equations {
            conjuncts.extend(
                Constraint::new(terms, form.clone(), Relation::Equal).map(|it| it.to_term(terms)),
            );
        }
        conjuncts.extend(
            self.congruences.iter().map(|(form, modulus)| congruence(terms, form, modulus)),
        );
        for class in &self.classes {
            conjuncts.extend(class[1..].iter().map(|&member| terms.equal(member, class[0])));
        }
        conjuncts
    }
}

/// The multiple of a form whose coefficients are whole and coprime.
fn whole(form: LinearForm) -> LinearForm {
    let divisor = form.monomials.iter().map(|it| it.1.abs()).reduce(|a, b| a.gcd(&b));
    form.scaled(&divisor.map_or(Rational::ONE, |it| it.inverse()))
}

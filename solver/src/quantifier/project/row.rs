//! Linear constraints, and the bounds that they put on one unknown.

use super::Projection;
use crate::base::number::Rational;
use crate::term::{LinearForm, Relation, Sort, Term, Terms};

/// `form relation 0`
#[derive(Clone)]
pub(super) struct Row {
    pub(super) form: LinearForm,
    pub(super) relation: Relation,
}

impl Row {
    pub(super) fn new(form: LinearForm, relation: Relation) -> Row {
        Row { form, relation }
    }

    /// Says that `low` is at most `high`, or below it.
    pub(super) fn ordering(low: &LinearForm, high: &LinearForm, is_strict: bool) -> Row {
        Row::new(
            low.plus(high, &-&Rational::ONE),
            if is_strict { Relation::Less } else { Relation::LessEqual },
        )
    }

    pub(super) fn is_integral(&self, terms: &Terms) -> bool {
        self.form.monomials.iter().all(|monomial| terms.sort(monomial.0) == Sort::INT)
    }

    /// With coprime whole coefficients, and rounded if it is integral. Nothing, if it has no unknown.
    pub(super) fn normalized(mut self, terms: &Terms) -> Option<Row> {
        let coefficients = self.form.monomials.iter().map(|monomial| monomial.1.abs());
        self.form = self.form.scaled(&coefficients.reduce(|a, b| a.gcd(&b))?.inverse());
        if self.is_integral(terms) && self.relation != Relation::Equal {
            let (constant, is_strict) = (&self.form.constant, self.relation == Relation::Less);
            self.form.constant = if is_strict {
                Rational::from(constant.floor()) + &Rational::ONE
            } else {
                constant.ceil().into()
            };
            self.relation = Relation::LessEqual;
        }
        Some(self)
    }

    /// The form that `unknown` is compared with.
    pub(super) fn solved_for(&self, unknown: Term) -> LinearForm {
        let coefficient = self.form.coefficient(unknown).expect("the row holds the unknown");
        self.form.substituted(unknown, &LinearForm::default()).scaled(&-&coefficient.inverse())
    }
}

/// Of the rows that differ only in their constants, keeps one that implies the others.
pub(super) fn keep_tightest(rows: &mut Vec<Row>) {
    let strength = |row: &Row| {
        (row.relation == Relation::Equal, row.form.constant.clone(), row.relation == Relation::Less)
    };
    rows.sort_by(|a, b| {
        a.form.monomials.cmp(&b.form.monomials).then_with(|| strength(b).cmp(&strength(a)))
    });
    rows.dedup_by(|later, earlier| later.form.monomials == earlier.form.monomials);
}

/// One side of an inequality that is solved for an unknown.
pub(super) struct Bound {
    pub(super) form: LinearForm,
    pub(super) value: Rational,
    pub(super) is_strict: bool,
    /// The size of the unknown's coefficient in the row.
    pub(super) scale: Rational,
}

/// The lower and the upper bounds of an unknown. In each list the one that is tightest in the model is first.
pub(super) struct Bounds(pub(super) [Vec<Bound>; 2]);

pub(super) const LOWER: usize = 0;
pub(super) const UPPER: usize = 1;

/// The direction from a bound on this side into the room that it leaves.
pub(super) fn inward(side: usize) -> Rational {
    Rational::from(if side == LOWER { 1 } else { -1 })
}

impl Bounds {
    /// The rows that say that no bound on `side` is tighter than the first.
    pub(super) fn ranking(&self, side: usize) -> impl Iterator<Item = Row> {
        let bounds = &self.0[side];
        bounds.iter().skip(1).map(move |other| match side {
            LOWER => Row::ordering(&other.form, &bounds[0].form, false),
            _ => Row::ordering(&bounds[0].form, &other.form, false),
        })
    }
}

impl Projection<'_, '_> {
    /// `rows` are inequalities that hold `unknown`.
    pub(super) fn bounds(&mut self, rows: &[Row], unknown: Term) -> Bounds {
        let mut sides = [Vec::new(), Vec::new()];
        for row in rows {
            let (form, coefficient) =
                (row.solved_for(unknown), row.form.coefficient(unknown).expect("it is held"));
            let (value, is_strict) = (self.value(&form), row.relation == Relation::Less);
            sides[usize::from(coefficient.is_positive())].push(Bound {
                form,
                value,
                is_strict,
                scale: coefficient.abs(),
            });
        }
        for side in [LOWER, UPPER] {
            sides[side].sort_by_cached_key(|it| {
                (-&(&it.value * &inward(side)), !it.is_strict, it.scale.clone())
            });
        }
        Bounds(sides)
    }
}

//! The share that a cube has in a contradiction of linear inequalities.
//!
//! By Farkas's lemma the contradiction is a weighted sum. Its part from the cube is one inequality, which is weaker
//! than the cube and still contradicts the rest: `x <= 0` and `y >= 1` against `x = y` give `x < y`.
//! The weights come from Fourier-Motzkin elimination, since the systems are small and mostly equations.

use crate::base::limit::{Limit, Stopped};
use crate::base::number::Rational;
use crate::horn::inequality::Inequality;
use crate::horn::tuning::MOST_FARKAS_ROWS;
use crate::term::{LinearForm, Op, Term, Terms};
use std::collections::BTreeMap;

struct Row {
    inequality: Inequality,
    /// Its part from the cube, in the cube's own terms.
    share: Inequality,
}

/// `path` has literals. Each of `cube` is an inequality as it is on the path, and as it is in the cube.
pub(super) fn share(
    terms: &Terms,
    path: &[Term],
    cube: Vec<[Inequality; 2]>,
    limit: &Limit,
) -> Result<Option<Inequality>, Stopped> {
    let mut rows =
        Vec::from_iter(cube.into_iter().map(|[inequality, share]| Row { inequality, share }));
    let is_equation = |&it: &Term| {
        terms.op(it) == Op::Equal
            && !it.is_negated()
            && terms.sort(terms.args(it)[0]).is_arithmetic()
    };
    let mut equations = Vec::from_iter(
        path.iter().copied().filter(is_equation).map(|it| LinearForm::of(terms, it)),
    );
    let inequalities = path.iter().filter_map(|&literal| Inequality::of(terms, literal));
    rows.extend(inequalities.map(|inequality| Row { inequality, share: Inequality::default() }));
    while let Some(equation) = equations.pop() {
        limit.spend(rows.len() + equations.len())?;
        let Some((unknown, pivot)) = equation.monomials.last() else { continue };
        for form in equations.iter_mut().chain(rows.iter_mut().map(|row| &mut row.inequality.form))
        {
            if let Some(coefficient) = form.coefficient(*unknown) {
                *form = form.plus(&equation, &-&(coefficient / pivot));
            }
        }
    }
    loop {
        limit.spend(4 * rows.len())?;
        if let Some(row) = rows.iter().find(|row| is_contradiction(&row.inequality)) {
            return Ok(Some(row.share.clone()));
        }
        rows.retain(|row| !row.inequality.form.monomials.is_empty());
        if rows.iter().all(|row| row.share.form.monomials.is_empty())
            || !eliminate_cheapest(&mut rows)
        {
            return Ok(None);
        }
    }
}

fn is_contradiction(Inequality { form, is_strict }: &Inequality) -> bool {
    form.monomials.is_empty()
        && (form.constant.is_positive() || *is_strict && form.constant.is_zero())
}

/// Returns false if that would make too many rows.
fn eliminate_cheapest(rows: &mut Vec<Row>) -> bool {
    let mut counts = BTreeMap::<Term, [usize; 2]>::new();
    for (unknown, coefficient) in rows.iter().flat_map(|row| &row.inequality.form.monomials) {
        counts.entry(*unknown).or_default()[usize::from(coefficient.is_positive())] += 1;
    }
    let count = rows.len();
    rows.retain(|row| row.inequality.form.monomials.iter().all(|it| !counts[&it.0].contains(&0)));
    if rows.len() < count {
        return true;
    }
    let costs = counts.into_iter().map(|(unknown, [lower, upper])| (lower * upper, unknown));
    let Some((_, unknown)) = costs.min().filter(|it| count + it.0 <= MOST_FARKAS_ROWS) else {
        return false;
    };
    let coefficient =
        |row: &Row| row.inequality.form.coefficient(unknown).cloned().unwrap_or(Rational::ZERO);
    let (upper, lower): (Vec<Row>, Vec<Row>) = rows
        .extract_if(.., |row| !coefficient(row).is_zero())
        .partition(|row| coefficient(row).is_positive());
    for (high, low) in upper.iter().flat_map(|high| lower.iter().map(move |low| (high, low))) {
        let factor = -&(coefficient(high) / &coefficient(low));
        rows.push(Row {
            inequality: high.inequality.plus(&low.inequality, &factor),
            share: high.share.plus(&low.share, &factor),
        });
    }
    true
}

//! Connectives that simplify as they are made. Each looks two levels deep, and only at short lists.

use super::tuning::LONGEST_SIMPLIFIED;
use crate::base::number::{Int, Rational};
use crate::term::{Constraint, Images, LinearForm, Op, Relation, Term, Terms};

pub(super) fn equal(terms: &mut Terms, a: Term, b: Term) -> Term {
    if a.positive() == b.positive() || terms.is_value(a) && terms.is_value(b) {
        return Term::from(a == b);
    }
    match [(a, b), (b, a)].into_iter().find(|sides| sides.0.positive() == Term::TRUE) {
        Some((truth, other)) => other.negate_if(truth == Term::FALSE),
        None => terms.oriented_equal(a, b),
    }
}

/// Says that a bit of a word is 1.
pub(super) fn is_set(terms: &mut Terms, word: Term, position: u32) -> Term {
    let (bit, one) = (terms.extract(word, position, position), terms.word(&Int::ONE, 1));
    terms.equal(bit, one)
}

pub(super) fn or(terms: &mut Terms, disjuncts: &[Term]) -> Term {
    !and(terms, &Vec::from_iter(disjuncts.iter().map(|&it| !it)))
}

/// A conjunction in which no member repeats what another says.
pub(super) fn and(terms: &mut Terms, conjuncts: &[Term]) -> Term {
    let mut members = conjuncts.to_vec();
    loop {
        members = flatten(terms, &members);
        if members.len() <= 1 || members.len() > LONGEST_SIMPLIFIED {
            return terms.and(&members);
        }
        let mut has_changed = false;
        for position in 0..members.len() {
            let member = std::mem::replace(&mut members[position], Term::TRUE);
            members[position] = under(terms, member, &members);
            has_changed |= members[position] != member;
        }
        if !has_changed {
            return factor(terms, &members);
        }
    }
}

/// A conjunction that is only flattened.
pub(super) fn plain_and(terms: &mut Terms, conjuncts: &[Term]) -> Term {
    let members = flatten(terms, conjuncts);
    terms.and(&members)
}

/// `formula`, with an equation for each two bounds that meet in a conjunction.
pub(super) fn with_equations(terms: &mut Terms, formula: Term) -> Term {
    terms.rebuild(formula, &mut Images::default(), join_bounds)
}

fn join_bounds(terms: &mut Terms, term: Term, args: &[Term]) -> Option<Term> {
    if terms.op(term) != Op::And {
        return None;
    }
    let mut members = args.to_vec();
    for &member in args {
        if terms.op(member) == Op::LessEqual
            && let Some(form) = LinearForm::if_cheap(terms, member.positive())
            && let Ok(equation) = Constraint::new(terms, form, Relation::Equal)
            && let [at_most, at_least] = equation.halves(terms)
            && member == at_most
            && members.contains(&at_least)
        {
            members.retain(|&it| it != at_most && it != at_least);
            members.push(equation.to_term(terms));
        }
    }
    Some(terms.and(&members))
}

/// The different conjuncts, in order. If they plainly contradict each other, just `false`.
fn flatten(terms: &Terms, formulas: &[Term]) -> Vec<Term> {
    let mut members = Vec::from_iter(formulas.iter().flat_map(|it| conjuncts(terms, it)).copied());
    members.retain(|&member| member != Term::TRUE);
    members.sort_unstable();
    members.dedup();
    if members.first() == Some(&Term::FALSE) || members.windows(2).any(|it| it[0] == !it[1]) {
        return vec![Term::FALSE];
    }
    members
}

/// The members of a short conjunction. Any other formula is its only conjunct.
fn conjuncts<'a>(terms: &'a Terms, formula: &'a Term) -> &'a [Term] {
    let is_conjunction = !formula.is_negated() && matches!(terms.op(*formula), Op::And);
    match terms.args(*formula) {
        members if is_conjunction && members.len() <= LONGEST_SIMPLIFIED => members,
        _ => std::slice::from_ref(formula),
    }
}

/// `formula`, or something smaller that means the same where all of `context` holds.
fn under(terms: &mut Terms, formula: Term, context: &[Term]) -> Term {
    if context.iter().any(|&fact| excludes(terms, fact, !formula)) {
        return Term::TRUE;
    }
    let is_implied = |terms: &Terms, it: Term| clashes(terms, !it, context);
    let mut denials = conjuncts(terms, &!formula).to_vec();
    let mut has_changed = false;
    for denial in &mut denials {
        let disjunct = !*denial;
        let mut members = conjuncts(terms, &disjunct).to_vec();
        let count = members.len();
        members.retain(|&member| !is_implied(terms, member));
        if is_implied(terms, *denial) {
            *denial = Term::TRUE;
        } else if members.len() < count {
            *denial = !terms.and(&members);
        }
        has_changed |= *denial != !disjunct;
    }
    if has_changed { !plain_and(terms, &denials) } else { formula }
}

/// Whether it is plain that `a` and `b` do not both hold.
fn excludes(terms: &Terms, a: Term, b: Term) -> bool {
    let is_refuted = |a: Term, b: Term| {
        let others = conjuncts(terms, &b);
        a == !b || conjuncts(terms, &a).iter().any(|&member| clashes(terms, member, others))
    };
    let each_case_is_refuted = |a: Term, b: Term| {
        let denial = !a;
        let denials = conjuncts(terms, &denial);
        denials.len() > 1 && denials.iter().all(|&denial| is_refuted(!denial, b))
    };
    is_refuted(a, b) || each_case_is_refuted(a, b) || each_case_is_refuted(b, a)
}

/// Moves out what all members have as a disjunct.
fn factor(terms: &mut Terms, members: &[Term]) -> Term {
    let denials = Vec::from_iter(members.iter().map(|&it| conjuncts(terms, &!it).to_vec()));
    let mut common = denials[0].clone();
    common.retain(|it| denials.iter().all(|others| others.contains(it)));
    if common.is_empty() {
        return terms.and(members);
    }
    let rests = Vec::from_iter(denials.into_iter().map(|mut own| {
        own.retain(|it| !common.contains(it));
        !terms.and(&own)
    }));
    common.push(!plain_and(terms, &rests));
    !plain_and(terms, &common)
}

/// Whether one of `others` is the opposite of `literal`, or leaves with it no value for a sum.
fn clashes(terms: &Terms, literal: Term, others: &[Term]) -> bool {
    let is_apart = |own: Interval| {
        let on_sum = others.iter().filter(|&&other| terms.args(other).contains(&own.sum));
        let mut intervals = on_sum.filter_map(|&other| Interval::of(terms, other));
        intervals.any(|it| it.sum == own.sum && (it.lies_below(&own) || own.lies_below(&it)))
    };
    others.contains(&!literal) || Interval::of(terms, literal).is_some_and(is_apart)
}

/// What a comparison with a numeral says.
struct Interval<'a> {
    sum: Term,
    bound: &'a Rational,
    is_lower: bool,
    is_upper: bool,
    is_strict: bool,
}

impl Interval<'_> {
    fn of(terms: &Terms, literal: Term) -> Option<Interval<'_>> {
        let is_strict = literal.is_negated();
        let is_equation = match terms.op(literal) {
            Op::Equal if !is_strict => true,
            Op::LessEqual => false,
            _ => return None,
        };
        let [left, right] = terms.operands(literal);
        let (sum, bound, is_upper) = match terms.as_numeral(right) {
            Some(bound) => (left, bound, !is_strict),
            None => (right, terms.as_numeral(left)?, is_strict),
        };
        let (is_lower, is_upper) = (is_equation || !is_upper, is_equation || is_upper);
        Some(Interval { sum, bound, is_lower, is_upper, is_strict })
    }

    fn lies_below(&self, other: &Interval) -> bool {
        let is_open = self.is_strict || other.is_strict;
        self.is_upper
            && other.is_lower
            && (self.bound < other.bound || self.bound == other.bound && is_open)
    }
}

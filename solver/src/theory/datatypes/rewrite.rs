//! Rules for datatypes. In a normal term no selector or tester can be decided from its argument, no equation
//! has constructors on both sides, and a tester has a constructor with fields and with rivals.

use super::{axioms, is_constructed};
use crate::proof::{Context, Derived, Rule};
use crate::simplify::{Forms, Rewrite, Rules, ite, orient_equation};
use crate::term::{Constructor, Op, Term};

#[derive(Default)]
pub(crate) struct DatatypeRules;

impl Rules for DatatypeRules {
    fn simplify<All: Rules>(
        &mut self,
        cx: &mut Context,
        _: &mut Forms,
        term: Term,
    ) -> Option<Rewrite> {
        let first = cx.terms.args(term)[0];
        match cx.terms.op(term) {
            Op::Selector(_) => axioms::reduce(cx, term).or_else(|| lift(cx, term)),
            Op::Tester(constructor) => axioms::reduce(cx, term)
                .or_else(|| simplify_tester(cx, term, constructor))
                .or_else(|| lift(cx, term)),
            Op::Equal if cx.terms.sorts.is_datatype(cx.terms.sort(first)) => {
                unify(cx, term).or_else(|| orient_equation(cx, term))
            }
            _ => None,
        }
    }
}

/// Takes a selector or tester into an `ite` that has a constructor term for a branch.
fn lift(cx: &mut Context, application: Term) -> Option<Rewrite> {
    let [subject] = cx.terms.operands(application);
    let pays = cx.terms.op(subject) == Op::Ite
        && cx.terms.args(subject)[1..].iter().any(|&it| is_constructed(cx.terms, it));
    pays.then(|| ite::lift(cx, application, 0))
}

fn simplify_tester(cx: &mut Context, test: Term, constructor: Constructor) -> Option<Rewrite> {
    let [subject] = cx.terms.operands(test);
    if cx.terms.sorts.is_sole(constructor) {
        return Some(Rewrite {
            result: Term::TRUE,
            equation: axioms::testers(cx, subject).derived,
        });
    } else if cx.terms.sorts.fields(constructor).len() > 0 {
        return None;
    }
    let forward = axioms::reconstruction(cx, subject, constructor);
    let (equation, value) = (forward.clause[1], cx.terms.app(Op::Constructor(constructor), &[]));
    let own_test = cx.terms.app(Op::Tester(constructor), &[value]);
    let holds = axioms::reduce(cx, own_test)?.equation;
    let backward = cx.conclude(&[test, !equation], &[holds], Rule::Congruence(&[test, own_test]));
    Some(equivalence(cx, [test, equation], &forward.derived, &backward))
}

/// An equation between constructor terms is false, or is that of their arguments.
fn unify(cx: &mut Context, equation: Term) -> Option<Rewrite> {
    let sides @ [left, right] = cx.terms.operands(equation);
    let [Op::Constructor(constructor), Op::Constructor(other)] =
        sides.map(|side| cx.terms.op(side))
    else {
        return None;
    };
    if constructor != other {
        let (tests, pair) = axioms::reduce_both(cx, Op::Tester(constructor), sides);
        return Some(Rewrite {
            result: Term::FALSE,
            equation: cx.conclude(&[!equation], &tests, Rule::Congruence(&pair)),
        });
    } else if left == right {
        return None;
    }
    let (mut parts, mut implications) = (Vec::new(), Vec::new());
    for (position, field) in cx.terms.sorts.fields(constructor).enumerate() {
        let [a, b] = sides.map(|side| cx.terms.args(side)[position]);
        if a != b {
            let (part, (selections, pair)) =
                (cx.terms.equal(a, b), axioms::reduce_both(cx, Op::Selector(field), sides));
            implications.push(cx.conclude(
                &[!equation, part],
                &selections,
                Rule::Congruence(&pair),
            ));
            parts.push(part);
        }
    }
    let all = cx.terms.and(&parts);
    let (rule, positions) = if parts.len() == 1 {
        (Rule::Resolve, 0..0)
    } else {
        (Rule::Gate(all, None), 0..parts.len())
    };
    let forward = cx.conclude(&[!equation, all], &implications, rule);
    let conjuncts = Vec::from_iter(
        positions.map(|at| cx.step(&[!all, parts[at]], &[], Rule::Gate(all, Some(at as u32)))),
    );
    let backward = cx.conclude(&[equation, !all], &conjuncts, Rule::Congruence(&sides));
    Some(equivalence(cx, [equation, all], &forward, &backward))
}

/// From the clauses by which each of two formulas implies the other.
fn equivalence(
    cx: &mut Context,
    [formula, result]: [Term; 2],
    forward: &Derived,
    backward: &Derived,
) -> Rewrite {
    let same = cx.terms.equal(formula, result);
    let if_true = cx.step(&[same, !formula], &[forward.id()], Rule::Congruence(&[]));
    Rewrite {
        result,
        equation: cx.step(&[same], &[if_true.id(), backward.id()], Rule::Congruence(&[])),
    }
}

//! Instances of the datatype axioms.

use crate::proof::{Axiom, Context, Derived, Lemma, Rule};
use crate::simplify::Rewrite;
use crate::term::{Constructor, Op, Term};

/// What a selector or tester comes to if its argument is a constructor term, unless that is unspecified.
pub(super) fn reduce(cx: &mut Context, application: Term) -> Option<Rewrite> {
    let [subject] = cx.terms.operands(application);
    match (cx.terms.op(application), cx.terms.op(subject)) {
        (Op::Selector(field), _) => {
            let argument = cx.terms.field_of(subject, field)?;
            Rewrite::by(cx, application, argument, Rule::Axiom(Axiom::Selector, &[application]))
        }
        (Op::Tester(tested), Op::Constructor(made)) => {
            let literal = application.negate_if(tested != made);
            let equation = cx.step(&[literal], &[], Rule::Axiom(Axiom::Tester, &[application]));
            Some(Rewrite { result: Term::from(tested == made), equation })
        }
        _ => None,
    }
}

/// The unit clauses that say what `op` gives for two constructor terms, and the two applications.
pub(super) fn reduce_both(
    cx: &mut Context,
    op: Op,
    subjects: [Term; 2],
) -> ([Derived; 2], [Term; 2]) {
    let applications = subjects.map(|subject| cx.terms.app(op, &[subject]));
    (
        applications.map(|it| reduce(cx, it).expect("the operator fits the constructor").equation),
        applications,
    )
}

/// If its tester holds, `subject` equals the constructor of its selectors.
pub(super) fn reconstruction(cx: &mut Context, subject: Term, constructor: Constructor) -> Lemma {
    let terms = &mut *cx.terms;
    let selected = Vec::from_iter(
        terms.sorts.fields(constructor).map(|field| terms.app(Op::Selector(field), &[subject])),
    );
    let (rebuilt, test) = (
        terms.app(Op::Constructor(constructor), &selected),
        terms.app(Op::Tester(constructor), &[subject]),
    );
    let (equation, oriented) =
        (terms.equal(subject, rebuilt), terms.oriented_equal(subject, rebuilt));
    let mut derived = cx.disjuncts(&[!test, equation], Rule::Axiom(Axiom::Reconstruct, &[test]));
    if oriented != equation {
        derived = cx.conclude(&[!test, oriented], &[derived], Rule::Congruence(&[]));
    }
    Lemma { clause: vec![!test, oriented], derived }
}

/// The clause of all testers of `subject`, in the order of the constructors.
pub(super) fn testers(cx: &mut Context, subject: Term) -> Lemma {
    let constructors = cx.terms.sorts.constructors(cx.terms.sort(subject));
    let clause = Vec::from_iter(constructors.map(|it| cx.terms.app(Op::Tester(it), &[subject])));
    Lemma { derived: cx.disjuncts(&clause, Rule::Axiom(Axiom::Exhaustive, &[subject])), clause }
}

/// The same in normal form: a constructor that has no fields, or no rival, gives its equation.
pub(super) fn cases(cx: &mut Context, subject: Term) -> Lemma {
    let Lemma { mut clause, derived } = testers(cx, subject);
    let mut premises = Vec::new();
    for (case, constructor) in
        clause.iter_mut().zip(cx.terms.sorts.constructors(cx.terms.sort(subject)))
    {
        if cx.terms.sorts.fields(constructor).len() == 0 || cx.terms.sorts.is_sole(constructor) {
            let lemma = reconstruction(cx, subject, constructor);
            *case = lemma.clause[1];
            premises.push(lemma.derived);
        }
    }
    premises.push(derived);
    Lemma { derived: cx.conclude(&clause, &premises, Rule::Resolve), clause }
}

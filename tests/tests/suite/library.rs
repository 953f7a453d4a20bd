//! The Rust interface. Every answer here is certified from the script that the calls leave behind.

use beleg_solver::{
    Answer, BigInt, Elimination, Error, Op, Options, Reason, Solver, Sort, Term, Value,
};
use std::time::Duration;

pub(crate) type Result<T = ()> = std::result::Result<T, Error>;

const _: () = {
    const fn is_send<T: Send>() {}
    is_send::<Solver>();
};

pub(crate) fn certifying() -> Solver {
    let mut options = Options::default();
    options.certify = true;
    Solver::new(options).unwrap()
}

fn word(width: u32, value: i32) -> Value {
    Value::BitVec { width, value: value.into() }
}

#[test]
fn operators_have_their_meanings() -> Result {
    use Op::*;
    let mut solver = certifying();
    let (words, ints) =
        ([solver.bit_vec(8, -7)?, solver.bit_vec(8, 2)?], [solver.int(-7)?, solver.int(2)?]);
    let (flags, half) = ([solver.bool(true)?, solver.bool(false)?], [solver.real(7, -2)?]);
    let mut cases: Vec<(Op, &[Term], Value)> = vec![
        (Divide, &ints, Value::Real { numerator: (-7).into(), denominator: 2.into() }),
        (ToInt, &half, Value::Int((-4).into())),
        (Concat, &words, word(16, 0xf902)),
        (BvComp, &words, word(1, 0)),
        (Extract { high: 4, low: 1 }, &words[..1], word(4, 12)),
        (SignExtend(4), &words[..1], word(12, 0xff9)),
        (ZeroExtend(4), &words[..1], word(12, 0xf9)),
        (Repeat(2), &words[1..], word(16, 0x202)),
        (RotateLeft(4), &words[1..], word(8, 0x20)),
        (RotateRight(2), &words[1..], word(8, 0x80)),
    ];
    for (op, value) in [(Add, -5), (Subtract, -9), (Multiply, -14), (Div, -4), (Mod, 1)] {
        cases.push((op, &ints, Value::Int(value.into())));
    }
    let ops = [
        BvAnd, BvOr, BvXor, BvNand, BvNor, BvXnor, BvAdd, BvSub, BvMul, BvUdiv, BvUrem, BvSdiv,
        BvSrem, BvSmod, BvShl, BvLshr, BvAshr,
    ];
    let values = [0, 251, 251, 255, 4, 4, 251, 247, 242, 124, 1, 253, 255, 1, 228, 62, 254];
    cases.extend(ops.into_iter().zip(values).map(|(op, value)| (op, &words[..], word(8, value))));
    for (arguments, holding, failing) in [
        (&flags, &[Or, Xor, Distinct][..], &[And, Implies, Equal][..]),
        (&ints, &[Less, LessEqual], &[Greater, GreaterEqual]),
        (&words, &[BvUgt, BvUge, BvSlt, BvSle], &[BvUlt, BvUle, BvSgt, BvSge]),
    ] {
        let truth = |&op| (op, &arguments[..], Value::Bool(holding.contains(&op)));
        cases.extend(holding.iter().chain(failing).map(truth));
    }
    for (op, arguments, expected) in cases {
        let term = solver.apply(op, arguments)?;
        let result = solver.declare_const("result", solver.sort_of(term)?)?;
        let equation = solver.apply(Equal, &[result, term])?;
        assert_eq!(solver.check_assuming(&[equation])?, Answer::Sat);
        assert_eq!(solver.value(result)?, expected, "{op:?}");
    }
    solver.finish()
}

#[test]
fn handles_outlive_scopes_and_names_are_only_labels() -> Result {
    let mut solver = certifying();
    solver.push();
    let sort = solver.declare_sort("Int")?;
    let names = ["t0", "and", "x", "x", "|) (assert false) \\\n", ""];
    let constants = names.map(|name| solver.declare_const(name, sort).unwrap());
    let apart = solver.apply(Op::Distinct, &constants)?;
    solver.pop()?;
    assert_eq!(solver.apply(Op::Distinct, &constants)?, apart);
    solver.assert(apart)?;
    assert_eq!(solver.check()?, Answer::Sat);
    assert_ne!(solver.value(constants[2])?, solver.value(constants[3])?);
    let late = solver.declare_const("late", sort)?;
    assert!(matches!(solver.value(late)?, Value::Element(_)));
    let same = solver.apply(Op::Equal, &constants[..2])?;
    assert_eq!(solver.check_assuming(&[same])?, Answer::Unsat);
    assert_eq!(solver.core()?, [same]);
    Ok(())
}

#[test]
fn arrays_and_large_numbers_come_back() -> Result {
    let mut solver = certifying();
    let (large, sort) = (BigInt::from(-3).pow(99), solver.array_sort(Sort::INT, Sort::INT)?);
    let (index, zero) = (solver.int(large.clone())?, solver.int(0)?);
    let zeros = solver.apply(Op::ConstArray(sort), &[zero])?;
    let array = solver.apply(Op::Store, &[zeros, index, index])?;
    assert_eq!(solver.check()?, Answer::Sat);
    let entries = vec![(Value::Int(large.clone()), Value::Int(large))];
    assert_eq!(
        solver.value(array)?,
        Value::Array { entries, default: Box::new(Value::Int(0.into())) }
    );
    Ok(())
}

#[test]
fn a_call_that_fails_changes_nothing() -> Result {
    let (mut solver, foreign) = (certifying(), certifying().bool(true)?);
    let (p, one) = (solver.declare_const("p", Sort::BOOL)?, solver.int(1)?);
    for outcome in [
        solver.apply(Op::And, &[p, one]).map(drop),
        solver.apply(Op::Not, &[]).map(drop),
        solver.apply(Op::ConstArray(Sort::INT), &[one]).map(drop),
        solver.apply(Op::Not, &[foreign]).map(drop),
        solver.assert(one),
        solver.check_assuming(&[p, one]).map(drop),
        solver.bit_vec(0, 1).map(drop),
        solver.bit_vec(u32::MAX, 1).map(drop),
        solver.real(1, 0).map(drop),
        solver.int(BigInt::from(10).pow(100_000)).map(drop),
        (0..100).try_fold(Sort::INT, |sort, _| solver.array_sort(Sort::INT, sort)).map(drop),
        solver.apply(Op::Extract { high: 1 << 16, low: 0 }, &[one]).map(drop),
        solver.forall(&[], p).map(drop),
        solver.forall(&[p, p], p).map(drop),
        solver.exists(&[one], p).map(drop),
        solver.value(p).map(drop),
        solver.core().map(drop),
        solver.pop(),
    ] {
        assert!(matches!(outcome, Err(Error::Usage(_))), "{outcome:?}");
    }
    solver.assert(p)?;
    assert_eq!((solver.check()?, solver.value(p)?), (Answer::Sat, Value::Bool(true)));
    Ok(())
}

#[test]
fn a_search_can_be_stopped_and_the_solver_goes_on() -> Result {
    let mut solver = certifying();
    let interrupt = solver.interrupt_handle();
    let sort = solver.bit_vec_sort(5)?;
    let words: Vec<Term> =
        (0..33).map(|_| solver.declare_const("w", sort)).collect::<Result<_>>()?;
    let apart = [solver.apply(Op::Distinct, &words)?];
    solver.set_timeout(Some(Duration::from_millis(10)));
    assert_eq!(solver.check_assuming(&apart)?, Answer::Unknown(Reason::Timeout));
    solver.set_timeout(None);
    let search = std::thread::spawn(move || (solver.check_assuming(&apart), solver));
    interrupt.raise();
    let (answer, mut solver) = search.join().unwrap();
    assert_eq!(answer?, Answer::Unknown(Reason::Interrupted));
    interrupt.clear();
    assert_eq!(solver.check()?, Answer::Sat);
    Ok(())
}

#[test]
fn a_bound_on_effort_ends_a_check() -> Result {
    let mut solver = certifying();
    let word = solver.bit_vec_sort(16)?;
    let [x, y] = ["x", "y"].map(|name| solver.declare_const(name, word).unwrap());
    let sum = solver.apply(Op::BvAdd, &[x, y])?;
    let wraps = solver.apply(Op::BvUlt, &[sum, x])?;
    solver.set_effort(Some(10));
    assert_eq!(solver.check_assuming(&[wraps])?, Answer::Unknown(Reason::Effort));
    solver.set_effort(None);
    assert_eq!(solver.check_assuming(&[wraps])?, Answer::Sat);
    Ok(())
}

#[test]
fn nested_quantifiers_are_those_that_the_checker_reads() -> Result {
    let mut solver = certifying();
    let [x, y, z] = ["x", "y", "z"].map(|name| solver.declare_const(name, Sort::REAL).unwrap());
    let is_between = solver.apply(Op::Less, &[x, y, z])?;
    let has_room = solver.exists(&[y], is_between)?;
    let is_ordered = solver.apply(Op::Less, &[x, z])?;
    let is_dense = solver.apply(Op::Equal, &[is_ordered, has_room])?;
    // The inner binder of `x` hides the outer, and `has_room` stands under both.
    let inner = solver.forall(&[x], is_dense)?;
    let both = solver.apply(Op::And, &[inner, is_dense])?;
    let always = solver.forall(&[x, z], both)?;
    let fails = solver.apply(Op::Not, &[always])?;
    assert_eq!(solver.check_assuming(&[fails])?, Answer::Unsat);

    let plain = solver.eliminate(has_room, Elimination::FourierMotzkin)?.unwrap();
    let everywhere = solver.forall(&[x], plain)?;
    assert_eq!(solver.check_assuming(&[plain])?, Answer::Sat);
    assert_eq!(solver.check_assuming(&[everywhere])?, Answer::Unsat);
    Ok(())
}

#[test]
fn an_array_that_a_formula_defines_gives_its_elements() -> Result {
    let mut solver = certifying();
    let sort = solver.array_sort(Sort::INT, Sort::INT)?;
    let (array, index) = (solver.declare_const("a", sort)?, solver.declare_const("i", Sort::INT)?);
    let read = solver.apply(Op::Select, &[array, index])?;
    let is_index = solver.apply(Op::Equal, &[read, index])?;
    let is_identity = solver.forall(&[index], is_index)?;
    assert_eq!(solver.check_assuming(&[is_identity])?, Answer::Sat);
    assert!(matches!(solver.value(array), Err(Error::Usage(_))));
    let far = solver.int(1000)?;
    let element = solver.apply(Op::Select, &[array, far])?;
    assert_eq!(solver.value(element)?, Value::Int(1000.into()));
    Ok(())
}

#[test]
fn deeply_nested_quantifiers_keep_the_script_short() -> Result {
    let mut solver = certifying();
    let flags: Vec<Term> =
        (0..40).map(|_| solver.declare_const("p", Sort::BOOL)).collect::<Result<_>>()?;
    let all = solver.apply(Op::And, &flags)?;
    let formula = flags.iter().try_fold(all, |body, &flag| solver.exists(&[flag], body))?;
    assert_eq!(solver.check_assuming(&[formula])?, Answer::Sat);
    assert!(solver.script().len() < 100_000);
    Ok(())
}

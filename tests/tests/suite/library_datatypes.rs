//! Datatypes in the Rust interface. Every answer is certified from the script that the calls leave behind.

use crate::library::{Result, certifying};
use beleg_solver::FieldSort::Group;
use beleg_solver::{Answer, Datatype, Elimination, Error, Op, Solver, Sort, Term, Value};
use std::collections::HashSet;

fn list_of(item: Sort) -> Datatype {
    let fields = [("head", item.into()), ("tail", Group(0))];
    Datatype::new("List").constructor("nil", &[]).constructor("cons", &fields)
}

fn make(solver: &mut Solver, sort: Sort, name: &str, arguments: &[Term]) -> Result<Term> {
    solver.apply(Op::Call(solver.constructor(sort, name)?), arguments)
}

fn select(solver: &mut Solver, name: &str, subject: Term) -> Result<Term> {
    solver.apply(Op::Call(solver.selector(solver.sort_of(subject)?, name)?), &[subject])
}

#[test]
fn enumerations_and_records_have_their_values() -> Result {
    let mut solver = certifying();
    let names = ["red", "a |b|", "and"];
    let colours = names.iter().fold(Datatype::new("Colour"), |it, name| it.constructor(name, &[]));
    let colour = solver.declare_datatype(colours)?;
    let fields = [("colour", colour.into()), ("size", Sort::REAL.into())];
    let dot = solver.declare_datatype(Datatype::new("Colour").constructor("red", &fields))?;
    let (c, d) = (solver.declare_const("red", colour)?, solver.declare_const("d", dot)?);
    let [red, odd, and] = names.map(|name| make(&mut solver, colour, name, &[]).unwrap());
    let is_fourth = solver.apply(Op::Distinct, &[c, red, odd, and])?;
    assert_eq!(solver.check_assuming(&[is_fourth])?, Answer::Unsat);

    let (is_odd, two) = (solver.apply(Op::Distinct, &[c, red, and])?, solver.int(2)?);
    let made = make(&mut solver, dot, "red", &[c, two])?;
    let is_made = solver.apply(Op::Equal, &[d, made])?;
    assert_eq!(solver.check_assuming(&[is_odd, is_made])?, Answer::Sat);
    let Value::Constructed(value) = solver.value(d)? else { panic!() };
    let size = Value::Real { numerator: 2.into(), denominator: 1.into() };
    assert_eq!((value.name(), value.fields()), ("red", &[solver.value(odd)?, size][..]));
    assert_eq!(format!("{value:?}"), "red(a |b|, Real { numerator: 2, denominator: 1 })");
    assert_ne!(solver.value(odd)?, solver.value(red)?);
    Ok(())
}

#[test]
fn a_group_may_hold_each_other_but_no_cycle() -> Result {
    let mut solver = certifying();
    let tree = Datatype::new("Tree").constructor("node", &[("below", Group(1))]);
    let forest = Datatype::new("Forest")
        .constructor("bare", &[])
        .constructor("grove", &[("first", Group(0)), ("rest", Group(1))]);
    let [tree, forest] = solver.declare_datatypes(&[tree, forest])?[..] else { panic!() };
    let t = solver.declare_const("t", tree)?;
    let below = select(&mut solver, "below", t)?;
    let first = select(&mut solver, "first", below)?;
    let is_own_child = solver.apply(Op::Equal, &[t, first])?;
    let has_child = solver.apply(Op::Call(solver.tester(forest, "grove")?), &[below])?;
    assert_eq!(solver.check_assuming(&[is_own_child])?, Answer::Sat);
    assert_eq!(format!("{:?}", solver.value(t)?), "Constructed(node(bare))");
    assert_eq!(solver.check_assuming(&[is_own_child, has_child])?, Answer::Unsat);
    Ok(())
}

#[test]
fn datatypes_stand_under_quantifiers() -> Result {
    let mut solver = certifying();
    let list = solver.declare_datatype(list_of(Sort::INT))?;
    let length = Op::Call(solver.declare_fun("length", &[list], Sort::INT)?);
    let (h, t) = (solver.declare_const("h", Sort::INT)?, solver.declare_const("t", list)?);
    let (longer, tail) =
        (make(&mut solver, list, "cons", &[h, t])?, select(&mut solver, "tail", t)?);
    let [of_tail, of_t, of_longer] =
        [tail, t, longer].map(|it| solver.apply(length, &[it]).unwrap());
    let grows = solver.apply(Op::Less, &[of_t, of_longer])?;
    let axiom = solver.forall(&[h, t], grows)?;
    let has_tail = solver.apply(Op::Call(solver.tester(list, "cons")?), &[t])?;
    let rebuilt = make(&mut solver, list, "cons", &[h, tail])?;
    let is_rebuilt = solver.apply(Op::Equal, &[t, rebuilt])?;
    let stays = solver.apply(Op::Equal, &[of_tail, of_t])?;
    assert_eq!(solver.check_assuming(&[axiom, is_rebuilt, stays])?, Answer::Unsat);

    let (head, zero) = (select(&mut solver, "head", longer)?, solver.int(0)?);
    let (k, second) = (solver.declare_const("k", Sort::INT)?, select(&mut solver, "head", t)?);
    let between = solver.apply(Op::Less, &[zero, head, k, second])?;
    let body = solver.apply(Op::And, &[has_tail, between])?;
    let has_room = solver.exists(&[k], body)?;
    let plain = solver.eliminate(has_room, Elimination::FourierMotzkin)?.unwrap();
    let differ = solver.apply(Op::Distinct, &[plain, has_room])?;
    assert_eq!(solver.check_assuming(&[differ])?, Answer::Unsat);
    Ok(())
}

#[test]
fn a_refused_call_leaves_no_trace() -> Result {
    let mut solver = certifying();
    let stream = Datatype::new("Stream").constructor("more", &[("next", Group(1))]);
    let foreign = certifying().declare_sort("U")?;
    let before = solver.script().len();
    for (group, expected) in [
        (vec![list_of(Sort::INT), stream.clone()], "`Stream` has no finite value"),
        (vec![stream], "no datatype at position 1"),
        (vec![Datatype::new("Void")], "`Void` has no finite value"),
        (vec![list_of(Sort::INT).constructor("head", &[])], "has `head` twice"),
        (vec![list_of(foreign)], "another solver"),
    ] {
        let refusal = solver.declare_datatypes(&group);
        assert!(matches!(&refusal, Err(Error::Usage(it)) if it.contains(expected)), "{refusal:?}");
    }
    assert_eq!(solver.script().len(), before);

    let [flags, numbers] =
        [Sort::BOOL, Sort::INT].map(|it| solver.declare_datatype(list_of(it)).unwrap());
    let (x, one) = (solver.declare_const("x", flags)?, solver.int(1)?);
    assert!(solver.constructor(flags, "head").is_err() && solver.selector(flags, "nil").is_err());
    assert!(solver.tester(Sort::INT, "nil").is_err());
    for function in [solver.selector(numbers, "head")?, solver.tester(numbers, "nil")?] {
        assert!(solver.apply(Op::Call(function), &[x]).is_err());
    }
    assert!(make(&mut solver, flags, "cons", &[one, x]).is_err());
    assert!(make(&mut solver, flags, "cons", &[]).is_err());
    let head = select(&mut solver, "head", x)?;
    assert_eq!(solver.check_assuming(&[head])?, Answer::Sat);
    Ok(())
}

#[test]
fn a_value_may_be_deep_and_may_share_its_parts() -> Result {
    let mut solver = certifying();
    let list = solver.declare_datatype(list_of(Sort::BOOL))?;
    let (x, p) = (solver.declare_const("x", list)?, solver.declare_const("p", Sort::BOOL)?);
    let mut lists = vec![make(&mut solver, list, "nil", &[])?];
    for length in 0..100_000 {
        lists.push(make(&mut solver, list, "cons", &[p, lists[length]])?);
    }
    let is_long = solver.apply(Op::Equal, &[x, lists[100_000]])?;
    assert_eq!(solver.check_assuming(&[is_long, p])?, Answer::Sat);
    let values = [solver.value(x)?, solver.value(x)?, solver.value(lists[99_999])?];
    assert!(values[0] == values[1] && values[0] != values[2]);
    assert_eq!(format!("{:?}", values[0]).matches("cons(Bool(true), ").count(), 100_000);
    assert_eq!(HashSet::from(values.clone()).len(), 2);

    let fields = [("left", Group(0)), ("right", Group(0))];
    let tree = solver.declare_datatype(
        Datatype::new("Tree").constructor("leaf", &[]).constructor("fork", &fields),
    )?;
    let leaf = make(&mut solver, tree, "leaf", &[])?;
    let full = (0..100).try_fold(leaf, |it, _| make(&mut solver, tree, "fork", &[it, it]))?;
    assert_eq!(solver.check()?, Answer::Sat);
    assert!(solver.value(full)? == solver.value(full)?);
    Ok(())
}

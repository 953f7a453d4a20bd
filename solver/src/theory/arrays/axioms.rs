//! Instances of the array axioms, as clauses over the equations that the encoder shares.

use crate::proof::{Axiom, Context, Derived, Fact, Lemma, Rule};
use crate::term::{Op, Term};
use rustc_hash::FxHashSet;

/// The checker walks a table from its top for each entry, which takes quadratic time.
const LONGEST_TABLE: usize = 1 << 14;

/// The read of a `store` at its own index, and that it gives the stored element.
pub(crate) fn read_written(cx: &mut Context, store: Term) -> Fact {
    let args @ [_, index, element] = cx.terms.operands(store);
    let read = cx.terms.app(Op::Select, &[store, index]);
    let equation = cx.terms.equal(read, element);
    cx.fact(equation, &[], Rule::Axiom(Axiom::ReadWritten, &args))
}

/// A constant array has its element at `index`.
pub(crate) fn read_constant(cx: &mut Context, array: Term, index: Term) -> Fact {
    let [element] = cx.terms.operands(array);
    let read = cx.terms.app(Op::Select, &[array, index]);
    let equation = cx.terms.equal(read, element);
    cx.fact(equation, &[], Rule::Axiom(Axiom::ReadConstant, &[element, index]))
}

/// A closed `lambda` has its body at `index`.
pub(super) fn read_lambda(cx: &mut Context, lambda: Term, index: Term) -> Fact {
    let read = cx.terms.app(Op::Select, &[lambda, index]);
    let element = cx.terms.instance(lambda, &[index]);
    let equation = cx.terms.equal(read, element);
    cx.fact(equation, &[], Rule::Axiom(Axiom::ReadLambda, &[lambda, index]))
}

/// `array` agrees at the numeral `index` with `base`, from which it differs by writes at other numerals.
pub(crate) fn read_past(cx: &mut Context, array: Term, base: Term, index: Term) -> Fact {
    let [above, below] = [array, base].map(|array| cx.terms.app(Op::Select, &[array, index]));
    let equation = cx.terms.equal(above, below);
    cx.fact(equation, &[], Rule::Axiom(Axiom::ReadPast, &[array, base, index]))
}

/// The clause "the indices are equal, or the `store` and its base agree at `index`", and its two literals.
pub(crate) fn read_other(cx: &mut Context, store: Term, index: Term) -> ([Term; 2], Derived) {
    let [base, written, element] = cx.terms.operands(store);
    let [above, below] = [store, base].map(|array| cx.terms.app(Op::Select, &[array, index]));
    let clause = [cx.terms.equal(written, index), cx.terms.equal(above, below)];
    (clause, cx.disjuncts(&clause, Rule::Axiom(Axiom::ReadOther, &[base, written, element, index])))
}

/// The lemma of a proved equation.
pub(crate) fn unit(cx: &mut Context, equation: Fact) -> Lemma {
    let [left, right] = cx.terms.operands(equation.formula);
    let clause = vec![cx.terms.oriented_equal(left, right)];
    Lemma { derived: cx.step(&clause, &[equation.id()], Rule::Congruence(&[])), clause }
}

/// The ends of a run of `store`s, each the base of the one before, agree at `index` unless one writes there.
pub(super) fn read_through(cx: &mut Context, stores: &[Term], index: Term) -> Lemma {
    debug_assert!(stores.windows(2).all(|pair| cx.terms.args(pair[0])[0] == pair[1]));
    let (mut clause, mut antecedents) = (Vec::new(), Vec::new());
    for &store in stores {
        let ([is_written, _], instance) = read_other(cx, store, index);
        let written = cx.terms.args(store)[1];
        if cx.terms.is_value(written) && cx.terms.is_value(index) {
            antecedents.push(cx.tell_apart([written, index]));
        } else {
            let oriented = cx.terms.oriented_equal(written, index);
            if oriented != is_written {
                antecedents.push(cx.step(&[!is_written, oriented], &[], Rule::Congruence(&[])));
            }
            clause.push(oriented);
        }
        antecedents.push(instance);
    }
    let ends = [stores[0], cx.terms.args(stores[stores.len() - 1])[0]];
    let [top, bottom] = ends.map(|array| cx.terms.app(Op::Select, &[array, index]));
    clause.push(cx.terms.oriented_equal(top, bottom));
    Lemma { derived: cx.conclude(&clause, &antecedents, Rule::Congruence(&[])), clause }
}

/// For each of the writes at numerals that `read` is made from: if its index is that numeral, it is that element.
pub(super) fn read_table(cx: &mut Context, read: Term) -> Vec<Lemma> {
    let [table, index] = cx.terms.operands(read);
    let (mut array, mut lemmas, mut written) = (table, Vec::new(), FxHashSet::default());
    while let (Op::Store, &[base, key, element]) = (cx.terms.op(array), cx.terms.args(array))
        && cx.terms.as_numeral(key).is_some()
        && cx.terms.as_numeral(index).is_none()
        && written.len() < LONGEST_TABLE
        && cx.limit.spend(1).is_ok()
    {
        if written.insert(key) {
            let premises = [read_past(cx, table, array, key).unit, read_written(cx, array).unit];
            let clause =
                vec![!cx.terms.oriented_equal(index, key), cx.terms.oriented_equal(read, element)];
            let merges = [read, cx.terms.app(Op::Select, &[table, key])];
            lemmas.push(Lemma {
                derived: cx.conclude(&clause, &premises, Rule::Congruence(&merges)),
                clause,
            });
        }
        array = base;
    }
    lemmas
}

/// The arrays of `equation` are equal, or they differ at their `diff`.
pub(crate) fn extensionality(cx: &mut Context, equation: Term) -> Lemma {
    let arrays: [Term; 2] = cx.terms.operands(equation);
    let witness = cx.terms.app(Op::Diff, &arrays);
    let [left, right] = arrays.map(|array| cx.terms.app(Op::Select, &[array, witness]));
    let clause = [equation, !cx.terms.equal(left, right)];
    Lemma {
        clause: clause.to_vec(),
        derived: cx.disjuncts(&clause, Rule::Axiom(Axiom::Extensionality, &arrays)),
    }
}

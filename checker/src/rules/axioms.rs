//! The `axiom` rule. Each schema is built for the given terms, which checks their sorts too.

use crate::error::{Result, ensure, reject};
use crate::number::Number;
use crate::terms::{INT, Op, REAL, Term, Terms};
use beleg_proof_format::Axiom;

/// Builds a term from an s-expression, with `not`, `or` and `Less` spelled as the reader does.
macro_rules! build {
    ($terms:ident, $variable:ident) => { $variable };
    ($terms:ident, (not $argument:tt)) => { !build!($terms, $argument) };
    ($terms:ident, (or $a:tt $b:tt)) => { build!($terms, (not (And (not $a) (not $b)))) };
    ($terms:ident, (Less $a:tt $b:tt)) => { build!($terms, (not (LessEqual $b $a))) };
    ($terms:ident, ($op:ident $($argument:tt)+)) => {{
        let arguments = [$(build!($terms, $argument)),+];
        $terms.apply(Op::$op, &arguments)?
    }};
}

/// The fact negates a formula that holds in every model.
pub(super) fn axiom(fact: Term, schema: Axiom, instance: &[Term], terms: &mut Terms) -> Result {
    let formula = instantiate(schema, instance, terms)?;
    ensure!(fact == !formula, "the instance of the schema is {}", terms.show(formula));
    Ok(())
}

/// The definitions in SMT-LIB's theories. None speaks of division by zero. Any model extends to
/// `diff`: let it pick an index where two arrays differ.
fn instantiate(schema: Axiom, instance: &[Term], terms: &mut Terms) -> Result<Term> {
    Ok(match (schema, instance) {
        (Axiom::DivMod, &[a, b]) => {
            let (zero, rest) = (terms.numeral(Number::ZERO, INT)?, build!(terms, (Mod a b)));
            let splits = build!(terms, (Equal a (Add (Multiply b (Div a b)) rest)));
            build!(terms, (or (Equal b zero) (And splits (LessEqual zero rest) (Less rest (Abs b)))))
        }
        (Axiom::Divide, &[a, b]) => {
            let zero = terms.numeral(Number::ZERO, REAL)?;
            build!(terms, (or (Equal b zero) (Equal a (Multiply b (Divide a b)))))
        }
        (Axiom::Abs, &[a]) => {
            build!(terms, (Equal (Abs a) (Ite (LessEqual (Subtract a) a) a (Subtract a))))
        }
        (Axiom::ToInt, &[a]) => {
            let (one, floor) =
                (terms.numeral(Number::ONE, REAL)?, build!(terms, (ToReal (ToInt a))));
            build!(terms, (And (LessEqual floor a) (Less a (Add floor one))))
        }
        (Axiom::IsInt, &[a]) => build!(terms, (Equal (IsInt a) (Equal (ToReal (ToInt a)) a))),
        (Axiom::ReadWritten, &[a, i, v]) => build!(terms, (Equal (Select (Store a i v) i) v)),
        (Axiom::ReadOther, &[a, i, v, j]) => {
            build!(terms, (or (Equal i j) (Equal (Select (Store a i v) j) (Select a j))))
        }
        (Axiom::ReadPast, &[a, b, j]) => {
            pass_stores(a, b, j, terms)?;
            build!(terms, (Equal (Select a j) (Select b j)))
        }
        (Axiom::ReadConstant, &[v, j]) => {
            let constant = terms.apply(Op::ConstArray(terms.sort(j)), &[v])?;
            build!(terms, (Equal (Select constant j) v))
        }
        (Axiom::Extensionality, &[a, b]) => {
            let index = build!(terms, (Diff a b));
            build!(terms, (or (Equal a b) (not (Equal (Select a index) (Select b index)))))
        }
        _ => reject!("{schema:?} does not take {} terms", instance.len()),
    })
}

/// `array` is `base` under `store`s at numerals, none of which is the numeral `index`. Numerals of one
/// sort that differ have different values, so this is `ReadOther` for each `store`.
fn pass_stores(mut array: Term, base: Term, index: Term, terms: &Terms) -> Result {
    let is_numeral = |term: Term| terms.as_numeral(term).is_some();
    while array != base {
        terms.budget.spend(1)?;
        array = match terms.view(array) {
            (Op::Store, &[below, at, _]) if at != index && is_numeral(at) && is_numeral(index) => {
                below
            }
            _ => reject!("a read at {} does not pass {}", terms.show(index), terms.show(array)),
        };
    }
    Ok(())
}

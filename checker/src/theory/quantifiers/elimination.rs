//! The answer to `get-qe`.

use crate::base::{Result, ensure, reject};
use crate::term::{Op, Term, Terms, Walk};
use beleg_proof_format::BitVector::{Bit, Bits};

/// The `valid` clause equates `formula` with one that has no quantifier, and that a problem could hold.
pub(crate) fn check(formula: Term, valid: &[Term], terms: &Terms) -> Result {
    let sides = if let &[literal] = valid { terms.as_equation(literal) } else { None };
    let Some((_, result)) = sides.filter(|&(left, _)| left == formula) else {
        reject!("the clause is not an equation for {}", terms.show(formula));
    };
    plain_subterms(result, terms).map(drop)
}

/// The subterms of a result, which must have no quantifier, nothing that only a proof can hold, and no operator
/// whose name a proof gives.
pub(crate) fn plain_subterms(result: Term, terms: &Terms) -> Result<Walk> {
    let walk = Walk::all(result, terms)?;
    for &term in walk.order() {
        // A quantifier or a witness has a variable below it.
        let op = terms.op(term);
        let is_foreign = op.is_variable()
            || matches!(op, Op::Placeholder(_) | Op::Element(_) | Op::Diff | Op::Unspecified(_))
            || matches!(
                op,
                Op::Opaque(_) | Op::Float(_) | Op::Gate(_) | Op::BitVector(Bit(_) | Bits)
            );
        ensure!(!is_foreign, "the result holds {}", terms.show(term));
    }
    Ok(walk)
}

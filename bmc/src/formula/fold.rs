//! The constructors of terms. Each means what its operator means in SMT-LIB.

use super::{Application, Formula, Term};
use beleg_solver::Op;

impl Formula {
    pub(crate) fn not(&mut self, term: Term) -> Term {
        match (term.unsigned(), self.application(term)) {
            (Some(bit), _) => Term::word(0, bit ^ 1),
            (_, Some(Application(Op::Not, [inner, ..]))) if !self.overflows.contains_key(&term) => {
                inner
            }
            _ => self.node(Op::Not, 0, &[term]),
        }
    }

    pub(crate) fn are_opposite(&self, a: Term, b: Term) -> bool {
        let negates =
            |a, b| matches!(self.application(a), Some(Application(Op::Not, [it, ..])) if it == b);
        negates(a, b) || negates(b, a)
    }

    pub(crate) fn and(&mut self, a: Term, b: Term) -> Term {
        match (a.min(b), a.max(b)) {
            (Term::FALSE, _) => Term::FALSE,
            (Term::TRUE, other) => other,
            _ if a == b => a,
            _ if self.are_opposite(a, b) => Term::FALSE,
            (first, second) => self.node(Op::And, 0, &[first, second]),
        }
    }

    pub(crate) fn or(&mut self, a: Term, b: Term) -> Term {
        let (not_a, not_b) = (self.not(a), self.not(b));
        let neither = self.and(not_a, not_b);
        self.not(neither)
    }

    pub(crate) fn and_not(&mut self, a: Term, b: Term) -> Term {
        let not_b = self.not(b);
        self.and(a, not_b)
    }

    pub(crate) fn any(&mut self, terms: impl IntoIterator<Item = Term>) -> Term {
        terms.into_iter().fold(Term::FALSE, |some, term| self.or(some, term))
    }

    pub(crate) fn ite(&mut self, condition: Term, then: Term, otherwise: Term) -> Term {
        if let Some(Application(Op::Not, [inner, ..])) = self.application(condition) {
            return self.ite(inner, otherwise, then);
        }
        match (condition, then, otherwise) {
            (Term::TRUE, ..) => then,
            (Term::FALSE, ..) => otherwise,
            _ if then == otherwise => then,
            (_, Term::TRUE, _) => self.or(condition, otherwise),
            (_, Term::FALSE, _) => self.and_not(otherwise, condition),
            (_, _, Term::FALSE) => self.and(condition, then),
            (_, _, Term::TRUE) => {
                let unless = self.not(condition);
                self.or(unless, then)
            }
            _ => self.node_like(then, Op::Ite, &[condition, then, otherwise]),
        }
    }

    /// The parts of an `ite` of two constants, such as the value of a comparison in C.
    fn choice_of_constants(&self, term: Term) -> Option<[Term; 3]> {
        match self.application(term)? {
            Application(Op::Ite, parts @ [_, Term::Constant { .. }, Term::Constant { .. }]) => {
                Some(parts)
            }
            _ => None,
        }
    }

    pub(crate) fn equal(&mut self, a: Term, b: Term) -> Term {
        self.binary(Op::Equal, a, b)
    }

    pub(crate) fn is_zero(&mut self, word: Term) -> Term {
        self.equal(word, Term::word(word.width(), 0))
    }

    /// Of two words of one width.
    pub(crate) fn binary(&mut self, op: Op, a: Term, b: Term) -> Term {
        let is_predicate = matches!(op, Op::Equal | Op::BvUlt | Op::BvSlt);
        let width = if is_predicate { 0 } else { a.width() };
        if let Some(value) = evaluate(op, a, b) {
            return Term::word(width, value);
        } else if is_predicate && a == b {
            return Term::word(0, op == Op::Equal);
        } else if op == Op::BvUlt && (a.signed() == Some(-1) || b.unsigned() == Some(0)) {
            return Term::FALSE;
        }
        let is_commutative =
            matches!(op, Op::Equal | Op::BvAdd | Op::BvMul | Op::BvAnd | Op::BvOr | Op::BvXor);
        let (a, b) = if is_commutative { (a.max(b), a.min(b)) } else { (a, b) };
        match (op, b.unsigned(), self.choice_of_constants(a)) {
            (Op::BvAdd | Op::BvSub | Op::BvOr | Op::BvXor, Some(0), _)
            | (Op::BvMul | Op::BvUdiv, Some(1), _) => a,
            (Op::BvMul | Op::BvAnd, Some(0), _) => b,
            (_, Some(_), Some([condition, then, otherwise])) => {
                let (then, otherwise) = (self.binary(op, then, b), self.binary(op, otherwise, b));
                self.ite(condition, then, otherwise)
            }
            _ => self.node(op, width, &[a, b]),
        }
    }

    /// Truncates a word, or extends it by its sign or by zeros.
    pub(crate) fn resize(&mut self, word: Term, width: u32, is_signed: bool) -> Term {
        let value = if is_signed { word.signed() } else { word.unsigned().map(u64::cast_signed) };
        if let Some(value) = value {
            return Term::word(width, value);
        } else if let Some([condition, then, otherwise]) = self.choice_of_constants(word) {
            let [then, otherwise] = [then, otherwise].map(|it| self.resize(it, width, is_signed));
            return self.ite(condition, then, otherwise);
        }
        let op = match width.checked_sub(word.width()) {
            None => Op::Extract { high: width - 1, low: 0 },
            Some(0) => return word,
            Some(more) if is_signed => Op::SignExtend(more),
            Some(more) => Op::ZeroExtend(more),
        };
        self.node(op, width, &[word])
    }

    pub(super) fn bit(&mut self, word: Term, position: u32) -> Term {
        if let Some(bits) = word.unsigned() {
            return Term::word(0, bits >> position);
        }
        let bit = self.node(Op::Extract { high: position, low: position }, 1, &[word]);
        self.equal(bit, Term::word(1, 1))
    }
}

/// None unless both are constants. Only the low bits of the result count.
fn evaluate(op: Op, a: Term, b: Term) -> Option<i128> {
    let (x, y) = (i128::from(a.unsigned()?), i128::from(b.unsigned()?));
    let (signed_x, signed_y) = (i128::from(a.signed()?), i128::from(b.signed()?));
    let count = y.min(64);
    Some(match op {
        Op::Equal => (x == y).into(),
        Op::BvUlt => (x < y).into(),
        Op::BvSlt => (signed_x < signed_y).into(),
        Op::BvAdd => x + y,
        Op::BvSub => x - y,
        Op::BvMul => signed_x * signed_y,
        Op::BvUdiv => x.checked_div(y).unwrap_or(-1),
        Op::BvUrem => x.checked_rem(y).unwrap_or(x),
        Op::BvSdiv => signed_x.checked_div(signed_y).unwrap_or(if signed_x < 0 { 1 } else { -1 }),
        Op::BvSrem => signed_x.checked_rem(signed_y).unwrap_or(x),
        Op::BvShl => x << count,
        Op::BvLshr => x >> count,
        Op::BvAshr => signed_x >> count,
        Op::BvAnd => x & y,
        Op::BvOr => x | y,
        Op::BvXor => x ^ y,
        other => unreachable!("{other:?} is no binary operator of C"),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formula::Encoder;
    use beleg_solver::{Answer, Options, Solver};

    #[test]
    fn folding_agrees_with_the_solver() {
        use Op::*;
        let mut formula = Formula::default();
        let mut solver = Solver::new(Options::default()).unwrap();
        let mut differences = Vec::new();
        for width in [8, 64] {
            let words = [0, 1, 7, -1, -7, 64, 1i128 << (width - 1)].map(|it| Term::word(width, it));
            for op in [
                Equal, BvUlt, BvSlt, BvAdd, BvSub, BvMul, BvUdiv, BvUrem, BvSdiv, BvSrem, BvShl,
                BvLshr, BvAshr, BvAnd, BvOr, BvXor,
            ] {
                for (a, b) in words.into_iter().flat_map(|a| words.map(|b| (a, b))) {
                    let folded = formula.binary(op, a, b);
                    let plain = formula.node(op, folded.width(), &[a, b]);
                    let same = formula.node(Equal, 0, &[folded, plain]);
                    differences.push(formula.not(same));
                }
            }
        }
        let differs = formula.any(differences);
        let differs = Encoder::default().encode(&mut solver, &formula, differs).unwrap();
        assert_eq!(solver.check_assuming(&[differs]).unwrap(), Answer::Unsat);
    }
}

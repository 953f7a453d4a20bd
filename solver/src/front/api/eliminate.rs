//! Quantifier elimination, and handles for the terms that it makes.

use super::{Op, Solver, Term};
use crate::front::input::smtlib::Head;
use crate::front::session::Error;
use crate::quantifier::Elimination;
use crate::term::{self, BitVector};
use rustc_hash::FxHashMap;

impl Solver {
    /// An equivalent of a formula of linear arithmetic that has no quantifier. The proof shows the
    /// equivalence. The result is `None` for another kind of formula, or if a limit is reached.
    ///
    /// ```
    /// # use beleg_solver::{Elimination, Op, Options, Solver, Sort};
    /// # let mut solver = Solver::new(Options::default())?;
    /// let [a, b, x] = ["a", "b", "x"].map(|name| solver.declare_const(name, Sort::REAL).unwrap());
    /// let is_between = solver.apply(Op::Less, &[a, x, b])?;
    /// let has_room = solver.exists(&[x], is_between)?;
    /// let result = solver.eliminate(has_room, Elimination::FourierMotzkin)?.unwrap();
    /// let is_ordered = solver.apply(Op::Less, &[a, b])?;
    /// let differ = solver.apply(Op::Distinct, &[result, is_ordered])?;
    /// assert_eq!(solver.check_assuming(&[differ])?, beleg_solver::Answer::Unsat);
    /// # Ok::<(), beleg_solver::Error>(())
    /// ```
    pub fn eliminate(&mut self, formula: Term, method: Elimination) -> Result<Option<Term>, Error> {
        let inner = self.formula(formula)?;
        let command = format!("(get-qe {})\n", self.spell_term(self.number(formula)?));
        self.session.input.append(&command);
        let result = self.session.eliminate(inner, method, self.session.input.text().len())?;
        self.session.ensure_not_rejected()?;
        result.ok().map(|result| self.adopt(result)).transpose()
    }

    /// Builds a term with no quantifier as a caller would, so that the script names it.
    pub(super) fn adopt(&mut self, root: term::Term) -> Result<Term, Error> {
        let mut handles = FxHashMap::default();
        for term in self.session.solver.terms.subterms(root) {
            let handle = match self.known(term) {
                Some(handle) => handle,
                None => {
                    let args = self.session.solver.terms.args(term).to_vec();
                    let args = args.iter().map(|&arg| self.signed(handles[&arg.positive()], arg));
                    let args = args.collect::<Result<Vec<_>, _>>()?;
                    self.rebuild(term, &args)?
                }
            };
            handles.insert(term, handle);
        }
        self.signed(handles[&root.positive()], root)
    }

    /// `handle` with the sign of `term`.
    fn signed(&mut self, handle: Term, term: term::Term) -> Result<Term, Error> {
        if term.is_negated() { self.apply(Op::Not, &[handle]) } else { Ok(handle) }
    }

    fn rebuild(&mut self, term: term::Term, arguments: &[Term]) -> Result<Term, Error> {
        let terms = &self.session.solver.terms;
        if let Some(value) = terms.as_numeral(term) {
            let [above, below] =
                [value.numerator(), value.denominator()].map(|it| it.big().into_owned());
            return match terms.sort(term) {
                term::Sort::INT => self.int(above),
                term::Sort::REAL => self.real(above, below),
                _ => self.bit_vec(terms.width(term), above),
            };
        }
        let head = match terms.op(term) {
            term::Op::True => return self.bool(true),
            op @ (term::Op::Apply(_)
            | term::Op::Constructor(_)
            | term::Op::Selector(_)
            | term::Op::Tester(_)) => self.head_of(self.function_handle(op))?,
            term::Op::ConstArray(_) => Head::ConstArray(terms.sort(term)),
            term::Op::BitVector(BitVector::Extract(high, low)) => {
                Head::Extract { high: high.into(), low: low.into() }
            }
            term::Op::BitVector(op) => {
                let named = BitVector::NAMED.iter().find(|named| named.1 == op);
                Head::Builtin(named.expect("a result has no circuit").0)
            }
            op => Head::Builtin(op.spelling().expect("a result has no other operator")),
        };
        self.apply_head(head, arguments)
    }
}

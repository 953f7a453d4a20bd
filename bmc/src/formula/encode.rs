//! Hands terms to the solver: each once, and only those that a question depends on.

use super::overflow::on_words;
use super::{Application, Formula, INDEX_BITS, Node, Term};
use crate::program::Float;
use beleg_solver::{self as smt, Error, Op, RoundingMode, Solver, Sort, Value};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(crate) struct Encoder {
    handles: FxHashMap<Term, smt::Term>,
    /// The floats that words encode.
    floats: FxHashMap<Term, smt::Term>,
    unknowns: Vec<Term>,
}

/// The values of the unknowns that some question depended on. The others may as well be zero.
#[derive(Default)]
pub(crate) struct Model {
    /// Of each word, and of the elements of each array that are not listed.
    words: FxHashMap<Term, u64>,
    elements: FxHashMap<(Term, Term), u64>,
}

impl Model {
    /// The value of a constant, of an unknown, or of an unknown array at a known index.
    pub(crate) fn value(&self, formula: &Formula, term: Term) -> Term {
        let bits = match formula.application(term) {
            Some(Application(Op::Select, [array, index, _])) => {
                self.elements.get(&(array, index)).or(self.words.get(&array))
            }
            _ => self.words.get(&term),
        };
        Term::word(term.width(), term.unsigned().or(bits.copied()).unwrap_or(0))
    }
}

impl Encoder {
    /// After `Sat`.
    pub(crate) fn model(&self, solver: &mut Solver) -> Result<Model, Error> {
        let bits = |value: &Value| match value {
            Value::BitVec { value, .. } => value.iter_u64_digits().next().unwrap_or(0),
            other => unreachable!("{other:?} is not a word"),
        };
        let mut model = Model::default();
        for &unknown in &self.unknowns {
            let mut value = solver.value(self.handles[&unknown])?;
            if let Value::Array { entries, default } = value {
                for (index, element) in &entries {
                    model.elements.insert((unknown, Term::index(bits(index))), bits(element));
                }
                value = *default;
            }
            model.words.insert(unknown, bits(&value));
        }
        Ok(model)
    }

    pub(crate) fn encode(
        &mut self,
        solver: &mut Solver,
        formula: &Formula,
        root: Term,
    ) -> Result<smt::Term, Error> {
        let mut stack = vec![root];
        while let Some(&term) = stack.last() {
            if self.handles.contains_key(&term) {
                stack.pop();
                continue;
            }
            let handle = match term {
                Term::Constant { width: 0, bits } => solver.bool(bits == 1)?,
                Term::Constant { width, bits } => solver.bit_vec(width, bits)?,
                Term::Node { index, .. } | Term::Array { index, .. } => {
                    match &formula.nodes[index as usize] {
                        Node::Unknown(name, _) => {
                            self.unknowns.push(term);
                            let sort = sort(solver, term)?;
                            solver.declare_const(name, sort)?
                        }
                        Node::Zeros => {
                            let (sort, zero) =
                                (sort(solver, term)?, solver.bit_vec(term.width(), 0)?);
                            solver.apply(Op::ConstArray(sort), &[zero])?
                        }
                        Node::Apply(application) => {
                            let arguments = application.arguments();
                            let handles = arguments.iter().map(|it| self.handles.get(it).copied());
                            let Some(handles) = handles.collect::<Option<Vec<_>>>() else {
                                stack.extend(arguments.iter().rev());
                                continue;
                            };
                            self.apply(solver, term, application, handles)?
                        }
                    }
                }
            };
            self.handles.insert(term, handle);
        }
        Ok(self.handles[&root])
    }

    /// `handles` are those of the arguments.
    fn apply(
        &mut self,
        solver: &mut Solver,
        term: Term,
        application: &Application,
        handles: Vec<smt::Term>,
    ) -> Result<smt::Term, Error> {
        use Op::*;
        let op = application.0;
        let (mode, gives_float) = match op {
            FpEq | FpLt | FpLeq => (None, false),
            FpNeg | FpAbs => (None, true),
            FpToSbv(_) | FpToUbv(_) => (Some(RoundingMode::TowardZero), false),
            FpAdd | FpSub | FpMul | FpDiv | FpSqrt | ToFp { .. } | ToFpUnsigned { .. } => {
                (Some(RoundingMode::NearestTiesToEven), true)
            }
            _ => return solver.apply(on_words(op), &handles),
        };
        let mut operands = Vec::from_iter(mode.map(|it| solver.rounding_mode(it)).transpose()?);
        for (&word, handle) in application.arguments().iter().zip(handles) {
            let is_integer = matches!(op, ToFpUnsigned { .. });
            operands.push(if is_integer { handle } else { self.float(solver, word)? });
        }
        let result = solver.apply(op, &operands)?;
        if !gives_float {
            return Ok(result);
        }
        self.floats.insert(term, result);
        solver.apply(FpToIeeeBv, &[result])
    }

    /// Of a word that has a handle.
    fn float(&self, solver: &mut Solver, word: Term) -> Result<smt::Term, Error> {
        let (exponent, significand) = Float::of_width(word.width()).widths();
        match self.floats.get(&word) {
            Some(&known) => Ok(known),
            None => solver.apply(Op::ToFp { exponent, significand }, &[self.handles[&word]]),
        }
    }
}

fn sort(solver: &mut Solver, term: Term) -> Result<Sort, Error> {
    if term.width() == 0 {
        return Ok(Sort::BOOL);
    }
    let word = solver.bit_vec_sort(term.width())?;
    let Term::Array { .. } = term else { return Ok(word) };
    let index = solver.bit_vec_sort(INDEX_BITS)?;
    solver.array_sort(index, word)
}

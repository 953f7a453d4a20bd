//! What a model makes of a function, as plain data.

use super::{Function, Op, Outcome, Solver, Value, usage};
use crate::front::input::smtlib::Head;
use crate::front::session::Error;
use crate::term::{self, BitVector, Term, first_value};
use rustc_hash::FxHashMap;

/// The body of a function, as a list of [`Part`]s. Each comes after its arguments, and the last is the whole.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Definition(Vec<Part>);

/// A term in a [`Definition`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Part {
    /// The parameter at this position.
    Parameter(usize),
    /// A truth value, a numeral, or an element of an uninterpreted sort.
    Value(Value),
    /// With the positions of its arguments among the parts.
    Apply(Op, Vec<usize>),
}

impl Definition {
    pub fn parts(&self) -> &[Part] {
        &self.0
    }

    fn push(&mut self, part: Part) -> usize {
        self.0.push(part);
        self.0.len() - 1
    }

    fn apply(&mut self, op: Op, arguments: impl Into<Vec<usize>>) -> usize {
        self.push(Part::Apply(op, arguments.into()))
    }

    fn bit(&mut self, is_set: bool) -> usize {
        self.push(Part::Value(Value::BitVec { width: 1, value: u8::from(is_set).into() }))
    }
}

impl Solver {
    /// After `Sat`: what the model makes of a declared function, such as the invariant for a predicate of Horn
    /// clauses. Fails if that takes a quantifier, or an operator that [`Op`] lacks.
    ///
    /// ```
    /// # use beleg_solver::{Answer, Op, Options, Part, Solver, Sort, Value};
    /// # let mut solver = Solver::new(Options::default())?;
    /// let f = solver.declare_fun("f", &[Sort::INT], Sort::INT)?;
    /// let [one, seven] = [solver.int(1)?, solver.int(7)?];
    /// let image = solver.apply(Op::Call(f), &[one])?;
    /// let claim = solver.apply(Op::Equal, &[image, seven])?;
    /// assert_eq!(solver.check_assuming(&[claim])?, Answer::Sat);
    /// assert!(solver.definition(f)?.parts().contains(&Part::Value(Value::Int(7.into()))));
    /// # Ok::<(), beleg_solver::Error>(())
    /// ```
    pub fn definition(&mut self, function: Function) -> Result<Definition, Error> {
        let (body, mut definition) = (self.body(function)?, Definition(Vec::new()));
        let mut positions = FxHashMap::default();
        let signed =
            |definition: &mut Definition, positions: &mut FxHashMap<Term, usize>, term: Term| {
                let positive = positions[&term.positive()];
                *positions.entry(term).or_insert_with(|| definition.apply(Op::Not, [positive]))
            };
        for term in self.session.solver.terms.subterms(body) {
            let args = self.session.solver.terms.args(term).iter();
            let args = args.map(|&arg| signed(&mut definition, &mut positions, arg)).collect();
            positions.insert(term, self.add_part(&mut definition, term, args)?);
        }
        signed(&mut definition, &mut positions, body);
        Ok(definition)
    }

    /// A term over the parameters, with an `ite` for each row of the function's table.
    fn body(&mut self, function: Function) -> Result<Term, Error> {
        let (Outcome::Sat(_), Head::Function(symbol, _)) = (&self.outcome, self.head_of(function)?)
        else {
            return Err(usage("only a declared function has a definition, and only after `sat`"));
        };
        let solver = &mut self.session.solver;
        let terms = &mut solver.terms;
        let Some(table) = solver.model.tables.get(&term::Op::Apply(symbol)) else {
            return Ok(first_value(terms, terms.signatures()[symbol.0 as usize].result));
        };
        let mut rows = Vec::from_iter(&table.rows);
        rows.sort_unstable();
        Ok(rows.into_iter().fold(table.default, |otherwise, (arguments, &value)| {
            let tests = Vec::from_iter((0..).zip(arguments).map(|(position, &argument)| {
                let parameter = terms.parameter(position, terms.sort(argument));
                terms.equal(parameter, argument)
            }));
            let is_row = terms.and(&tests);
            terms.app(term::Op::Ite, &[is_row, value, otherwise])
        }))
    }

    fn add_part(
        &self,
        definition: &mut Definition,
        term: Term,
        args: Vec<usize>,
    ) -> Result<usize, Error> {
        let terms = &self.session.solver.terms;
        let op = match terms.op(term) {
            term::Op::Parameter(position) => {
                return Ok(definition.push(Part::Parameter(position as usize)));
            }
            term::Op::True | term::Op::Numeral(_) | term::Op::Element(_) => {
                return Ok(definition.push(Part::Value(Value::of(term, terms, &self.members))));
            }
            term::Op::BitVector(BitVector::Bit(position)) => {
                let bit = definition
                    .apply(Op::Extract { high: position.into(), low: position.into() }, args);
                let set = definition.bit(true);
                return Ok(definition.apply(Op::Equal, [bit, set]));
            }
            term::Op::BitVector(BitVector::Extract(high, low)) => {
                Some(Op::Extract { high: high.into(), low: low.into() })
            }
            term::Op::BitVector(op) => {
                BitVector::NAMED.iter().find(|it| it.1 == op).and_then(|it| Op::named(it.0))
            }
            term::Op::ConstArray(_) => Some(Op::ConstArray(self.sort_handle(terms.sort(term)))),
            op @ (term::Op::Constructor(_) | term::Op::Selector(_) | term::Op::Tester(_)) => {
                Some(Op::Call(self.function_handle(op)))
            }
            op => op.spelling().and_then(Op::named),
        };
        let op = op.ok_or_else(|| {
            usage("the definition has a binder, or an operator that the library lacks")
        })?;
        Ok(definition.apply(op, args))
    }
}

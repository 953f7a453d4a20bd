//! Hands terms to the solver: each once, and only those that a question depends on.

use super::{Application, Formula, Node, Term};
use beleg_solver::{self as smt, Answer, Error, Op, Solver, Value};
use rustc_hash::FxHashMap;

pub(crate) struct Encoder {
    pub(crate) solver: Solver,
    handles: FxHashMap<Term, smt::Term>,
    unknowns: Vec<Term>,
}

impl Encoder {
    pub(crate) fn new(solver: Solver) -> Encoder {
        Encoder { solver, handles: FxHashMap::default(), unknowns: Vec::new() }
    }

    /// Whether some values of the unknowns make `question` true.
    pub(crate) fn check(&mut self, formula: &Formula, question: Term) -> Result<Answer, Error> {
        let question = self.encode(formula, question)?;
        self.solver.check_assuming(&[question])
    }

    /// After `Sat`: the constants for the unknowns that some question depended on.
    pub(crate) fn model(&mut self) -> Result<FxHashMap<Term, Term>, Error> {
        let mut model = FxHashMap::default();
        for unknown in &self.unknowns {
            if let Value::BitVec { width, value } = self.solver.value(self.handles[unknown])? {
                let bits = value.iter_u64_digits().next().unwrap_or(0);
                model.insert(*unknown, Term::word(width, bits));
            }
        }
        Ok(model)
    }

    fn encode(&mut self, formula: &Formula, root: Term) -> Result<smt::Term, Error> {
        let mut stack = vec![root];
        while let Some(&term) = stack.last() {
            if self.handles.contains_key(&term) {
                stack.pop();
                continue;
            }
            let handle = match term {
                Term::Constant { width: 0, bits } => self.solver.bool(bits == 1)?,
                Term::Constant { width, bits } => self.solver.bit_vec(width, bits)?,
                Term::Node { width, index } => match &formula.nodes[index as usize] {
                    Node::Unknown(name) => {
                        self.unknowns.push(term);
                        let sort = self.solver.bit_vec_sort(width)?;
                        self.solver.declare_const(name, sort)?
                    }
                    Node::Apply(Application(op, arguments)) => {
                        let arguments = &arguments[..arity(*op)];
                        let handles = arguments.iter().map(|it| self.handles.get(it).copied());
                        let Some(handles) = handles.collect::<Option<Vec<_>>>() else {
                            stack.extend(arguments.iter().rev());
                            continue;
                        };
                        self.solver.apply(*op, &handles)?
                    }
                },
            };
            self.handles.insert(term, handle);
        }
        Ok(self.handles[&root])
    }
}

fn arity(op: Op) -> usize {
    match op {
        Op::Not | Op::Extract { .. } | Op::SignExtend(_) | Op::ZeroExtend(_) => 1,
        Op::Ite => 3,
        _ => 2,
    }
}

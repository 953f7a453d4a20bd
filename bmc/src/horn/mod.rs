//! The program as Horn clauses, whose solution is an invariant for each loop, and a contract for each
//! recursive function.
//!
//! Every run of the program is a derivation, so a solution shows that none fails. The converse need not hold:
//! only the bounded search finds violations.

mod conjuncts;
mod integers;
mod interval;
mod invariant;
mod linear;
mod number;
mod system;
mod text;

use crate::execute::{Parameter, Point, Stop, Task, cut};
use crate::formula::{Encoder, Formula, Term};
use crate::program::Integer;
use crate::source::Span;
use beleg_solver::{self as smt, Error, Function, Op, Solver};
use integers::Integers;
use system::{Atom, Clause, System};

pub(crate) struct Invariant {
    pub(crate) point: Point,
    /// Of its loop or function.
    pub(crate) span: Span,
    /// None if C cannot say it.
    pub(crate) text: Option<String>,
}

/// What stands for the words of the program.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Theory {
    Integers,
    Words,
}

pub(crate) struct Problem {
    formula: Formula,
    system: System,
}

/// A problem in the solver's terms.
pub(crate) struct Clauses {
    theory: Theory,
    /// Whether they say all that the problem does.
    pub(crate) is_exact: bool,
    /// For each head that a failure may follow.
    predicates: Vec<Option<Function>>,
}

trait Translation {
    /// Whether all terms so far were said exactly.
    fn is_exact(&self) -> bool {
        true
    }

    /// Starts a clause with this condition.
    fn begin(&mut self, _: Term) {}

    /// A word, or the elements of an array, are read as `ty`.
    fn term(&mut self, solver: &mut Solver, term: Term, ty: Integer) -> Result<smt::Term, Error>;

    fn parameters(
        &mut self,
        solver: &mut Solver,
        list: &[Parameter],
    ) -> Result<Vec<smt::Term>, Error> {
        list.iter().map(|it| self.term(solver, it.unknown, it.ty)).collect()
    }

    /// The variables of a clause with these terms, and what holds of them in any case.
    fn scope(&mut self, solver: &mut Solver, terms: &[Term]) -> Result<[Vec<smt::Term>; 2], Error>;
}

struct Words<'a>(&'a Formula, Encoder);

impl Translation for Words<'_> {
    fn term(&mut self, solver: &mut Solver, term: Term, _: Integer) -> Result<smt::Term, Error> {
        self.1.encode(solver, self.0, term)
    }

    fn scope(&mut self, solver: &mut Solver, terms: &[Term]) -> Result<[Vec<smt::Term>; 2], Error> {
        let unknowns = self.0.unknowns_in(terms.iter().copied()).into_iter();
        let variables = unknowns.map(|it| self.1.encode(solver, self.0, it));
        Ok([variables.collect::<Result<_, _>>()?, Vec::new()])
    }
}

impl Problem {
    pub(crate) fn new(task: Task) -> Result<Problem, Stop> {
        let mut formula = Formula::default();
        let graph = cut(task, &mut formula)?;
        let system = System::new(graph, &mut formula, task)?;
        Ok(Problem { formula, system })
    }

    pub(crate) fn has_heads(&self) -> bool {
        !self.system.heads.is_empty()
    }

    fn translation(&self, theory: Theory) -> Box<dyn Translation + '_> {
        match theory {
            Theory::Integers => Box::new(Integers::new(&self.formula)),
            Theory::Words => Box::new(Words(&self.formula, Encoder::default())),
        }
    }

    pub(crate) fn assert(&self, solver: &mut Solver, theory: Theory) -> Result<Clauses, Error> {
        let (mut translation, mut predicates) = (self.translation(theory), Vec::new());
        for (head, &is_needed) in self.system.heads.iter().zip(&self.system.needed) {
            let parameters = translation.parameters(solver, &head.parameters)?;
            let sorts = parameters
                .into_iter()
                .map(|it| solver.sort_of(it))
                .collect::<Result<Vec<_>, _>>()?;
            let predicate =
                is_needed.then(|| solver.declare_fun(head.point.name(), &sorts, smt::Sort::BOOL));
            predicates.push(predicate.transpose()?);
        }
        for clause in &self.system.clauses {
            let formula = self.clause(solver, &mut *translation, &predicates, clause)?;
            solver.assert(formula)?;
        }
        Ok(Clauses { theory, is_exact: translation.is_exact(), predicates })
    }

    fn clause(
        &self,
        solver: &mut Solver,
        translation: &mut dyn Translation,
        predicates: &[Option<Function>],
        clause: &Clause,
    ) -> Result<smt::Term, Error> {
        translation.begin(clause.condition);
        let mut atoms = Vec::new();
        for Atom { head, arguments } in clause.atoms() {
            let typed = arguments.iter().zip(&self.system.heads[*head].parameters);
            let arguments = typed.map(|(&term, it)| translation.term(solver, term, it.ty));
            let arguments = arguments.collect::<Result<Vec<_>, _>>()?;
            atoms.push(
                solver.apply(Op::Call(predicates[*head].expect("it is needed")), &arguments)?,
            );
        }
        let conclusion =
            atoms.split_off(clause.premises.len()).pop().unwrap_or(solver.bool(false)?);
        let condition = translation.term(solver, clause.condition, Integer::TRUTH)?;
        let [variables, facts] = translation.scope(solver, &clause.terms())?;
        let body = [atoms, facts, vec![condition]].concat();
        let body = if let [only] = body[..] { only } else { solver.apply(Op::And, &body)? };
        let formula = solver.apply(Op::Implies, &[body, conclusion])?;
        if variables.is_empty() { Ok(formula) } else { solver.forall(&variables, formula) }
    }

    /// After `Sat`. Those of the library's loops are left out.
    pub(crate) fn invariants(&self, solver: &mut Solver, clauses: &Clauses) -> Vec<Invariant> {
        let loops = self.system.heads.iter().zip(&clauses.predicates);
        let invariants = loops.filter(|(head, _)| !head.is_in_library).map(|(head, predicate)| {
            let text = predicate.map_or(Some("1".to_owned()), |predicate| {
                let (definition, theory) = (solver.definition(predicate).ok()?, clauses.theory);
                let conjuncts = conjuncts::essential(
                    &definition,
                    &head.parameters,
                    &mut *self.translation(theory),
                );
                invariant::spell(&definition, &conjuncts, &head.parameters, theory)
            });
            Invariant { point: head.point, span: head.span, text }
        });
        invariants.collect()
    }
}

//! The solver as a Rust library.
//!
//! Invariant: every call that succeeds is written down as an SMT-LIB command, and each term is what
//! a reader would make of that text. So the proof carries a script like any other. A call that fails
//! writes nothing. Declarations are global, so that a handle outlives the scope it was made in.

mod build;
mod constructed;
mod datatype;
mod definition;
mod eliminate;
mod float;
mod handle;
mod interpolate;
mod op;
mod quantify;
mod spell;
mod value;

pub use constructed::Constructed;
pub use datatype::{Datatype, FieldSort};
pub use definition::{Definition, Part};
pub use float::RoundingMode;
pub use handle::{Function, Sort, Term};
pub use op::Op;
pub use value::Value;

use crate::base::limit::Interrupt;
use crate::front::input::Input;
use crate::front::input::smtlib::{self, Context, Name};
use crate::front::session::{Error, Options, Session};
use crate::front::solver::Answer;
use crate::model::Evaluator;
use crate::quantifier;
use crate::term;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::Duration;

/// Builds formulas and decides them.
///
/// ```
/// use beleg_solver::{Answer, Op, Options, Solver, Sort, Value};
///
/// let mut options = Options::default();
/// options.certify = true;
/// let mut solver = Solver::new(options)?;
/// let x = solver.declare_const("x", Sort::INT)?;
/// let (two, four) = (solver.int(2)?, solver.int(4)?);
/// let between = solver.apply(Op::Less, &[two, x, four])?;
/// solver.assert(between)?;
/// assert_eq!(solver.check()?, Answer::Sat);
/// assert_eq!(solver.value(x)?, Value::Int(3.into()));
/// # Ok::<(), beleg_solver::Error>(())
/// ```
///
/// A proof carries the calls as an SMT-LIB script, so it can be checked elsewhere and later:
///
/// ```
/// use beleg_solver::{Answer, Op, Options, Solver};
/// use std::fs::File;
///
/// # let path = std::env::temp_dir().join(format!("beleg-example-{}.prf", std::process::id()));
/// let mut options = Options::default();
/// options.proof_file = Some(File::create(&path)?);
/// let mut solver = Solver::new(options)?;
/// let byte = solver.bit_vec_sort(8)?;
/// let (x, one) = (solver.declare_const("x", byte)?, solver.bit_vec(8, 1)?);
/// let double = solver.apply(Op::BvAdd, &[x, x])?;
/// let is_one = solver.apply(Op::Equal, &[double, one])?;
/// assert_eq!(solver.check_assuming(&[is_one])?, Answer::Unsat);
/// solver.finish()?;
///
/// let mut checker = beleg_checker::Checker::new(File::open(&path)?)?;
/// assert_eq!(checker.next_answer()?.unwrap().answer, beleg_checker::Answer::Unsat);
/// assert!(checker.next_answer()?.is_none());
/// # std::fs::remove_file(path)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// Sorts, functions and terms belong to the solver that made them, and last as long as it does. A
/// call that gets another solver's, or arguments of the wrong sorts, fails with [`Error::Usage`].
/// A solver can move to another thread, and any thread can [stop its check](Self::interrupt_handle).
pub struct Solver {
    /// What this solver's handles carry.
    owner: u32,
    session: Session,
    context: Context,
    functions: Vec<Name>,
    members: datatype::Members,
    sorts_declared: usize,
    /// The terms that the script has named, and the number of each.
    nodes: Vec<handle::Node>,
    numbers: FxHashMap<term::Term, u32>,
    depth: usize,
    outcome: Outcome,
}

/// The last check, as long as the assertions are those it saw.
enum Outcome {
    None,
    Sat(Box<Evaluator>),
    Unsat { core: Vec<Term> },
}

impl Solver {
    /// Fails if the proof cannot be started, or the procedure takes only DIMACS.
    pub fn new(options: Options) -> Result<Solver, Error> {
        static NEXT_OWNER: AtomicU32 = AtomicU32::new(1);
        let mut solver = Solver {
            owner: NEXT_OWNER.fetch_add(1, Ordering::Relaxed),
            session: Session::new(Input::transcript(), options)?,
            context: Context::new(),
            functions: Vec::new(),
            members: datatype::Members::default(),
            sorts_declared: 0,
            nodes: Vec::new(),
            numbers: FxHashMap::default(),
            depth: 0,
            outcome: Outcome::None,
        };
        solver.session.ensure_cdcl()?;
        solver.session.input.append("(set-option :global-declarations true)\n(set-logic ALL)\n");
        Ok(solver)
    }

    /// Adds a formula to the innermost scope.
    pub fn assert(&mut self, formula: Term) -> Result<(), Error> {
        let inner = self.formula(formula)?;
        self.session.solver.assert(inner, false);
        self.change(&format!("(assert {})\n", self.spell_term(self.number(formula)?)));
        Ok(())
    }

    /// Opens a scope.
    ///
    /// ```
    /// # use beleg_solver::{Answer, Options, Solver};
    /// # let mut solver = Solver::new(Options::default())?;
    /// let never = solver.bool(false)?;
    /// solver.push();
    /// solver.assert(never)?;
    /// assert_eq!(solver.check()?, Answer::Unsat);
    /// solver.pop()?;
    /// assert_eq!(solver.check()?, Answer::Sat);
    /// # Ok::<(), beleg_solver::Error>(())
    /// ```
    pub fn push(&mut self) {
        self.depth += 1;
        self.session.solver.push();
        self.change("(push 1)\n");
    }

    /// Ends the innermost scope, and takes back its assertions.
    pub fn pop(&mut self) -> Result<(), Error> {
        self.depth = self.depth.checked_sub(1).ok_or_else(|| usage("no scope is open"))?;
        self.session.solver.pop();
        self.change("(pop 1)\n");
        Ok(())
    }

    /// Decides whether the assertions have a model.
    pub fn check(&mut self) -> Result<Answer, Error> {
        self.check_assuming(&[])
    }

    /// Decides the assertions together with formulas that hold for this check only.
    ///
    /// ```
    /// # use beleg_solver::{Answer, Op, Options, Solver, Sort};
    /// # let mut solver = Solver::new(Options::default())?;
    /// let p = solver.declare_const("p", Sort::BOOL)?;
    /// let q = solver.declare_const("q", Sort::BOOL)?;
    /// let not_p = solver.apply(Op::Not, &[p])?;
    /// assert_eq!(solver.check_assuming(&[p, q, not_p])?, Answer::Unsat);
    /// assert_eq!(solver.core()?, [p, not_p]);
    /// # Ok::<(), beleg_solver::Error>(())
    /// ```
    pub fn check_assuming(&mut self, assumptions: &[Term]) -> Result<Answer, Error> {
        let formulas = assumptions.iter().map(|&assumption| self.formula(assumption));
        let formulas = formulas.collect::<Result<Vec<_>, _>>()?;
        self.change(&match &self.numbers_of(assumptions)?[..] {
            [] => "(check-sat)\n".to_owned(),
            numbers => format!("(check-sat-assuming ({}))\n", self.spell_terms(numbers)),
        });
        let answer = self.session.check(&formulas, self.session.input.text().len())?;
        self.session.ensure_not_rejected()?;
        if answer == Answer::Sat {
            self.outcome = Outcome::Sat(Box::new(Evaluator::new()));
        } else if answer == Answer::Unsat {
            let mut needed: FxHashSet<_> = self.session.solver.core.iter().collect();
            let core = assumptions.iter().zip(&formulas).filter(|pair| needed.remove(pair.1));
            self.outcome = Outcome::Unsat { core: core.map(|pair| *pair.0).collect() };
        }
        Ok(answer)
    }

    /// After `Unsat`: assumptions that suffice for it, in their order. They need not all be necessary.
    pub fn core(&self) -> Result<&[Term], Error> {
        match &self.outcome {
            Outcome::Unsat { core } => Ok(core),
            _ => Err(usage("there is a core only after `unsat`, until the assertions change")),
        }
    }

    /// After `Sat`: the value of any term in the model, even of one that is made after the check.
    ///
    /// Under quantifiers a model may define an array by a formula. No [`Value`] describes that, so ask for its elements.
    pub fn value(&mut self, term: Term) -> Result<Value, Error> {
        let (term, solver) = (self.inner(term)?, &mut self.session.solver);
        let Outcome::Sat(evaluator) = &mut self.outcome else {
            return Err(usage("there is a model only after `sat`, until the assertions change"));
        };
        let value = quantifier::value(&mut solver.terms, &mut solver.model, evaluator, term)
            .map_err(usage)?;
        if solver.terms.is_quantified(value) {
            return Err(usage("the model defines an array by a formula; ask for its elements"));
        }
        match solver.terms.overflow() {
            Some(complaint) => Err(Error::Limit(complaint)),
            None => Ok(Value::of(value, &solver.terms, &self.members)),
        }
    }

    /// A switch that stops checks from any thread. It is a clone of [`Options::interrupt`].
    ///
    /// ```
    /// # use beleg_solver::{Answer, Options, Reason, Solver};
    /// let mut solver = Solver::new(Options::default())?;
    /// let interrupt = solver.interrupt_handle();
    /// interrupt.raise();
    /// assert_eq!(solver.check()?, Answer::Unknown(Reason::Interrupted));
    /// interrupt.clear();
    /// assert_eq!(solver.check()?, Answer::Sat);
    /// # Ok::<(), beleg_solver::Error>(())
    /// ```
    pub fn interrupt_handle(&self) -> Interrupt {
        self.session.limit.interrupt.clone()
    }

    /// Sets the time for each later check.
    pub fn set_timeout(&mut self, timeout: Option<Duration>) {
        self.session.limit.timeout = timeout;
    }

    /// Sets the [work](Options::effort) for each later check.
    pub fn set_effort(&mut self, effort: Option<u64>) {
        self.session.limit.effort = effort;
    }

    /// The work that the last check took, in the units of [`Options::effort`].
    pub fn effort_spent(&self) -> u64 {
        self.session.limit.work()
    }

    /// The calls so far as an SMT-LIB script: the problem that the proof carries. It only grows.
    ///
    /// ```
    /// # use beleg_solver::{Options, Solver};
    /// let mut solver = Solver::new(Options::default())?;
    /// solver.push();
    /// solver.check()?;
    /// assert!(solver.script().ends_with(b"(push 1)\n(check-sat)\n"));
    /// # Ok::<(), beleg_solver::Error>(())
    /// ```
    pub fn script(&self) -> &[u8] {
        self.session.input.text()
    }

    /// Ends the proof. Dropping the solver does so too, but cannot report a failure.
    pub fn finish(mut self) -> Result<(), Error> {
        self.session.finish()
    }

    fn change(&mut self, command: &str) {
        self.session.input.append(command);
        self.outcome = Outcome::None;
    }

    fn formula(&self, term: Term) -> Result<term::Term, Error> {
        match self.sort_of(term)? {
            Sort::BOOL => self.inner(term),
            _ => Err(usage("a formula must have the sort Bool")),
        }
    }
}

impl Drop for Solver {
    fn drop(&mut self) {
        self.session.finish().ok();
    }
}

fn usage(message: impl Into<String>) -> Error {
    Error::Usage(message.into())
}

#[expect(clippy::boxed_local, reason = "the builder boxes its errors")]
fn refusal(error: Box<smtlib::Error>) -> Error {
    usage(error.message)
}

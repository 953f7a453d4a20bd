//! DPLL and four kinds of resolution, for DIMACS. They are written to be read beside a textbook, and are
//! far slower than the CDCL core, with which they share only the proof.

mod bucket;
mod dpll;
mod hyper;
mod linear;
pub(super) mod narrate;
mod ordered;
mod schemes;

use crate::base::limit::Limit;
use crate::base::procedure::Calculus;
use crate::proof::{Derived, Proof, Trace};
use crate::sat::Lit;
use std::rc::Rc;

pub(crate) enum Outcome {
    /// The value of each variable.
    Sat(Vec<bool>),
    /// The empty clause.
    Unsat(Rc<Derived>),
}

/// Its literals are sorted by variable, and none is there twice.
#[derive(Clone)]
struct Clause {
    lits: Vec<Lit>,
    derived: Rc<Derived>,
}

impl Clause {
    fn subsumes(&self, lits: &[Lit]) -> bool {
        self.lits.iter().all(|lit| lits.contains(lit))
    }

    fn holds(&self, model: &[bool]) -> bool {
        self.lits.iter().any(|lit| model[lit.var().index()] != lit.is_negated())
    }
}

/// What every procedure works with.
pub(crate) struct Prover<'a> {
    /// By variable: its number in the input.
    pub(crate) numbers: &'a [u32],
    pub(crate) proof: &'a mut Proof,
    pub(crate) limit: &'a Limit,
    pub(crate) trace: &'a Trace,
    /// How many clauses were derived.
    pub(crate) derived: u64,
}

impl Prover<'_> {
    /// Nothing, if a limit is reached.
    pub(crate) fn decide<'c>(
        &mut self,
        calculus: Calculus,
        input: impl Iterator<Item = &'c [Lit]>,
    ) -> Option<Outcome> {
        let clauses = input.map(|lits| Clause {
            lits: sorted(lits.to_vec()),
            derived: Rc::new(self.proof.input_clause()),
        });
        let clauses = Vec::from_iter(clauses.filter(|clause| !is_tautology(&clause.lits)));
        if let Some(empty) = clauses.iter().find(|clause| clause.lits.is_empty()) {
            return Some(Outcome::Unsat(empty.derived.clone()));
        }
        match calculus {
            Calculus::Cdcl => unreachable!("the SAT core does that"),
            Calculus::Dpll => self.dpll(&clauses),
            Calculus::Linear => self.linear(&clauses),
            Calculus::Ordered => self.ordered(clauses),
            Calculus::Bucket => self.bucket(clauses),
            Calculus::Hyper => self.hyper(clauses),
        }
    }

    /// Logs a clause whose negation makes all `parents` unit in turn, and the last one false.
    fn derive(&mut self, rule: &str, lits: Vec<Lit>, parents: &[&Clause]) -> Clause {
        let shown =
            || Vec::from_iter(parents.iter().map(|parent| self.show(&parent.lits))).join(" ");
        self.trace.step(rule, || format!("{}  from {}", self.show(&lits), shown()));
        self.derived += 1;
        let derived = self
            .proof
            .resolve(&lits, &Vec::from_iter(parents.iter().map(|parent| parent.derived.id())));
        Clause { lits, derived: Rc::new(derived) }
    }

    fn name(&self, lit: Lit) -> String {
        format!("{}{}", if lit.is_negated() { "-" } else { "" }, self.numbers[lit.var().index()])
    }

    fn show(&self, lits: &[Lit]) -> String {
        format!("[{}]", Vec::from_iter(lits.iter().map(|&lit| self.name(lit))).join(" "))
    }

    fn has_time(&self) -> Option<()> {
        (self.limit.spend(1).is_ok() && !self.limit.is_reached()).then_some(())
    }
}

/// `pivot` is in `first`, and its negation in `second`.
fn resolvent(first: &Clause, second: &Clause, pivot: Lit) -> Vec<Lit> {
    let ours = first.lits.iter().filter(|&&lit| lit != pivot);
    sorted(ours.chain(second.lits.iter().filter(|&&lit| lit != !pivot)).copied().collect())
}

fn sorted(mut lits: Vec<Lit>) -> Vec<Lit> {
    lits.sort_unstable();
    lits.dedup();
    lits
}

fn is_tautology(sorted: &[Lit]) -> bool {
    sorted.windows(2).any(|pair| pair[0] == !pair[1])
}

//! The procedure of Davis, Putnam, Logemann and Loveland, as rules on a trail.
//!
//! The refutation is the search tree. At each leaf, and at each node once both its branches have failed, the
//! decisions on the way to it are refuted. That clause is the reason for the other branch.

use super::{Clause, Outcome, Prover};
use crate::proof::{ClauseId, Derived};
use crate::sat::Lit;

enum Reason {
    Decision,
    /// No open clause holds its negation, so no conflict ever rests on it.
    Pure,
    Input(ClauseId),
    OtherBranch(Derived),
}

struct Trail {
    entries: Vec<(Lit, Reason)>,
    /// By literal.
    is_true: Vec<bool>,
}

impl Trail {
    fn unassigned<'a>(&'a self, clause: &'a Clause) -> impl Iterator<Item = Lit> + 'a {
        clause.lits.iter().copied().filter(|&lit| !self.is_true[(!lit).index()])
    }
}

impl Prover<'_> {
    pub(super) fn dpll(&mut self, clauses: &[Clause]) -> Option<Outcome> {
        let mut trail = Trail { entries: Vec::new(), is_true: vec![false; 2 * self.numbers.len()] };
        loop {
            self.has_time()?;
            let is_open =
                |clause: &&Clause| !clause.lits.iter().any(|lit| trail.is_true[lit.index()]);
            let open = Vec::from_iter(clauses.iter().filter(is_open));
            let Some(&shortest) =
                open.iter().min_by_key(|clause| trail.unassigned(clause).take(2).count())
            else {
                return Some(Outcome::Sat(trail.is_true.iter().step_by(2).copied().collect()));
            };
            let (rule, entry) = match Vec::from_iter(trail.unassigned(shortest))[..] {
                [] => match self.backtrack(&mut trail, shortest) {
                    (Some(decision), derived) => {
                        ("Backtrack", (!decision, Reason::OtherBranch(derived)))
                    }
                    (None, derived) => {
                        self.trace.step("Fail", || format!("by {}", self.show(&shortest.lits)));
                        return Some(Outcome::Unsat(derived.into()));
                    }
                },
                [unit] => ("UnitPropagate", (unit, Reason::Input(shortest.derived.id()))),
                [first, ..] => match pure_literal(&open, &trail) {
                    Some(pure) => ("PureLiteral", (pure, Reason::Pure)),
                    None => ("Decide", (first, Reason::Decision)),
                },
            };
            trail.is_true[entry.0.index()] = true;
            let has_clause = !matches!(entry.1, Reason::Decision | Reason::Pure);
            trail.entries.push(entry);
            self.trace.step(rule, || {
                let mark = |(lit, reason): &(Lit, Reason)| {
                    self.name(*lit) + if matches!(reason, Reason::Decision) { "*" } else { "" }
                };
                let cause = if has_clause {
                    format!("by {}", self.show(&shortest.lits))
                } else {
                    String::new()
                };
                format!("{:<24}  {cause}", Vec::from_iter(trail.entries.iter().map(mark)).join(" "))
            });
        }
    }

    /// Derives that the decisions fail, and undoes the last one. Returns that, and the clause.
    fn backtrack(&mut self, trail: &mut Trail, conflict: &Clause) -> (Option<Lit>, Derived) {
        let decisions = trail.entries.iter().filter(|entry| matches!(entry.1, Reason::Decision));
        let reasons = trail.entries.iter().filter_map(|entry| match &entry.1 {
            Reason::Input(id) => Some(*id),
            Reason::OtherBranch(derived) => Some(derived.id()),
            Reason::Decision | Reason::Pure => None,
        });
        let clause = Vec::from_iter(decisions.map(|entry| !entry.0));
        let derived =
            self.proof.resolve(&clause, &Vec::from_iter(reasons.chain([conflict.derived.id()])));
        self.derived += 1;
        while let Some((lit, reason)) = trail.entries.pop() {
            trail.is_true[lit.index()] = false;
            if let Reason::Decision = reason {
                return (Some(lit), derived);
            }
        }
        (None, derived)
    }
}

fn pure_literal(open: &[&Clause], trail: &Trail) -> Option<Lit> {
    let lits = || open.iter().flat_map(|clause| trail.unassigned(clause));
    let mut occurs = vec![false; trail.is_true.len()];
    lits().for_each(|lit| occurs[lit.index()] = true);
    lits().find(|&lit| !occurs[(!lit).index()])
}

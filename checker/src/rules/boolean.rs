//! The rules about connectives: `gate`, `table`, and `identity` on conjunctions.

use crate::base::{Result, ensure, reject};
use crate::clause::Facts;
use crate::term::{BOOL, Op, Term, Terms, Walk};
use rustc_hash::FxHashSet;

/// The columns of a truth table with 64 rows, one for each bit.
const COLUMNS: [u64; 6] = [
    0xAAAA_AAAA_AAAA_AAAA,
    0xCCCC_CCCC_CCCC_CCCC,
    0xF0F0_F0F0_F0F0_F0F0,
    0xFF00_FF00_FF00_FF00,
    0xFFFF_0000_FFFF_0000,
    0xFFFF_FFFF_0000_0000,
];

/// The facts break the definition of an `and` or a `distinct`.
pub(super) fn gate(facts: &Facts, gate: Term, index: Option<u32>, terms: &mut Terms) -> Result {
    let gate = gate.positive();
    match (terms.view(gate), index) {
        ((Op::And, arguments), _) if facts.break_and(gate, arguments, index) => Ok(()),
        ((Op::And, _), _) => reject!("the facts do not break {}", terms.show(gate)),
        ((Op::Distinct, arguments), None) => {
            facts.demand(!gate, terms)?;
            let arguments = arguments.to_vec();
            for (place, &a) in arguments.iter().enumerate() {
                for &b in &arguments[place + 1..] {
                    facts.demand(!terms.equal(a, b)?, terms)?;
                }
            }
            Ok(())
        }
        _ => reject!("{} is not a gate with such a clause", terms.show(gate)),
    }
}

#[derive(Default)]
pub(super) struct Table {
    walk: Walk,
    /// For each term of the walk: the rows in which it is true, if the named terms decide that.
    rows: Vec<Option<u64>>,
}

impl Table {
    /// No row makes all facts true. Every model gives the named terms the values of some row, and
    /// the connectives above them the values computed here.
    pub fn refute(&mut self, facts: &[Term], named: &[Term], terms: &Terms) -> Result {
        ensure!(named.len() <= COLUMNS.len(), "a table has at most six columns");
        let column = |term: Term| named.iter().position(|each| each.positive() == term);
        let is_connective = |term: Term| match terms.view(term) {
            (Op::Equal | Op::Ite, &[.., last]) => terms.sort(last) == BOOL,
            (op, _) => op == Op::And,
        };
        self.walk.run(terms, facts, |term| column(term).is_none() && is_connective(term))?;
        self.rows.clear();
        for &term in self.walk.order() {
            let rows = match column(term) {
                _ if term == Term::TRUE => Some(u64::MAX),
                Some(column) => Some(COLUMNS[column]),
                None if is_connective(term) => self.connect(terms.view(term)),
                None => None,
            };
            self.rows.push(rows);
        }
        let open = facts.iter().filter_map(|&fact| self.rows_of(fact)).fold(u64::MAX, |a, b| a & b);
        ensure!(open == 0, "no fact is false in the row: {}", show_row(named, open, terms));
        Ok(())
    }

    fn connect(&self, connective: (Op, &[Term])) -> Option<u64> {
        let rows = |term| self.rows_of(term);
        match connective {
            (Op::Equal, &[a, b]) => Some(!(rows(a)? ^ rows(b)?)),
            (Op::Ite, &[c, a, b]) => Some(rows(c)? & rows(a)? | !rows(c)? & rows(b)?),
            (_, conjuncts) => conjuncts.iter().try_fold(u64::MAX, |all, &a| Some(all & rows(a)?)),
        }
    }

    fn rows_of(&self, literal: Term) -> Option<u64> {
        let rows = self.rows[self.walk.place(literal)?]?;
        Some(if literal.is_negated() { !rows } else { rows })
    }
}

/// The literals that hold in the first of the `rows`.
fn show_row(named: &[Term], rows: u64, terms: &Terms) -> String {
    let row = rows.trailing_zeros();
    let literal = |(term, column): (&Term, u64)| term.positive().negated_if(column >> row & 1 == 0);
    terms.show_all(&Vec::from_iter(named.iter().zip(COLUMNS).map(literal)))
}

/// `and` is associative, commutative and idempotent with the unit `true`, so `left` is the
/// conjunction of what flattening stops at; and it implies all that flattening meets.
pub(super) fn same_conjuncts(left: Term, right: Term, terms: &Terms) -> bool {
    let is_and = |term: Term| terms.op(term) == Op::And && !term.is_negated();
    let members = if is_and(right) { terms.arguments(right) } else { &[right] };
    let members: FxHashSet<Term> = members.iter().copied().chain([Term::TRUE]).collect();
    let mut met = FxHashSet::from_iter([Term::TRUE]);
    let mut pending = vec![left];
    let mut stops_at_members = true;
    while let Some(term) = pending.pop() {
        if !met.insert(term) || members.contains(&term) {
            continue;
        }
        if is_and(term) {
            pending.extend(terms.arguments(term));
        } else {
            stops_at_members = false;
        }
    }
    match right {
        Term::FALSE => met.iter().any(|&term| met.contains(&!term)),
        _ => stops_at_members && members.is_subset(&met),
    }
}

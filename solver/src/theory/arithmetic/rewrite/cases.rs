//! Equations between a large `ite` over numerals and a numeral, as Boolean structure of linear size.
//!
//! A program counter is such a *switch*, and is compared with each of its hundreds of values. To lift each
//! equation by itself would copy the switch for each. Instead it gets one table, which has for each value the
//! *guard* under which the switch takes it. The guards share the formulas for the ways down from the root.
//! The walk stops at a switch that has a table, so a counter costs only what one step of the program adds.
//!
//! That a value implies its guard follows from the other guards all being false. To keep that from being
//! quadratic, the values are halved again and again by bounds on the switch.

use crate::base::number::{Int, Rational};
use crate::proof::{ClauseId, Context, Derived, Rule};
use crate::simplify::Rewrite;
use crate::term::{Op, Term, Terms};
use crate::theory::arithmetic::tuning;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::ops::Range;

/// A formula under which the switch equals `value`.
struct Case {
    value: Term,
    guard: Term,
    /// The clause that says so.
    implication: Derived,
}

struct Table {
    /// By rising value.
    cases: Vec<Case>,
    /// The clause of all guards.
    cover: Derived,
    /// For each case: its guard holds if the switch is above the value before, and at most its own.
    brackets: Vec<Derived>,
}

#[derive(Default)]
pub(super) struct Tables {
    tables: FxHashMap<Term, Table>,
    /// The edges of all walks so far, and the calls that have paid for them.
    edges: usize,
    calls: usize,
}

impl Tables {
    /// Rewrites the equation of a normal `ite` over numerals with a numeral.
    pub(super) fn lift(&mut self, cx: &mut Context, equation: Term) -> Option<Rewrite> {
        let [switch, value] = cx.terms.operands(equation);
        self.calls += 1;
        if !self.tables.contains_key(&switch) {
            if self.edges > tuning::FREE_TABLE_EDGES + tuning::TABLE_EDGES_PER_CALL * self.calls {
                return None;
            }
            let table = self.tabulate(cx, switch)?;
            self.tables.insert(switch, table);
        }
        Some(self.tables[&switch].look_up(cx, switch, value))
    }

    /// Nothing, at a limit.
    fn tabulate(&mut self, cx: &mut Context, switch: Term) -> Option<Table> {
        let mut walk = Walk::new(switch);
        let mut next =
            Some(Case { value: switch, guard: Term::TRUE, implication: Derived::default() });
        while let Some(way) = next {
            let edges = match self.tables.get(&way.value) {
                Some(table) => walk.pass_table(cx, &way, table),
                None => walk.pass_ite(cx, &way),
            };
            self.edges += edges;
            cx.limit.spend(edges).ok()?;
            // A parent is younger than its branches, so all ways to the youngest are known.
            next = walk.inner.pop_last().map(|(_, edges)| walk.join(cx, edges));
        }
        let leaves = std::mem::take(&mut walk.leaves);
        let mut cases = Vec::from_iter(leaves.into_values().map(|edges| walk.join(cx, edges)));
        cases.sort_by_key(|case| number(cx.terms, case.value).clone());
        walk.covers.reverse();
        let guards = Vec::from_iter(cases.iter().map(|case| case.guard));
        let cover = cx.conclude(&guards, &walk.covers, Rule::Resolve);
        let brackets = Bisection::new(cx, switch, &cases).brackets(cx, &cover);
        Some(Table { cases, cover, brackets })
    }
}

impl Table {
    fn look_up(&self, cx: &mut Context, switch: Term, value: Term) -> Rewrite {
        let equation = cx.terms.equal(switch, value);
        let is_below = |case: &Case| number(cx.terms, case.value) < number(cx.terms, value);
        let position = self.cases.partition_point(is_below).min(self.cases.len() - 1);
        let case = &self.cases[position];
        let bounds = bracket(cx.terms, switch, &self.cases, position..position + 1);
        let premises = Vec::from_iter(bounds.map(|bound| entail(cx, equation, bound)));
        let cited = ids(&premises).chain([self.brackets[position].id()]);
        let guarded = cx.step(&[!equation, case.guard], &Vec::from_iter(cited), Rule::Resolve);
        if case.value != value {
            let cited = [guarded.id(), case.implication.id()];
            let denial = cx.step(&[!equation], &cited, Rule::Congruence(&[]));
            return Rewrite { result: Term::FALSE, equation: denial };
        }
        let same = cx.terms.equal(equation, case.guard);
        let if_equal = cx.step(&[same, !equation], &[guarded.id()], Rule::Congruence(&[]));
        let cited = [if_equal.id(), case.implication.id()];
        Rewrite { result: case.guard, equation: cx.step(&[same], &cited, Rule::Congruence(&[])) }
    }
}

/// From the root of a switch down to its leaves.
struct Walk {
    switch: Term,
    /// For each `ite` and each numeral that was met but not yet passed, the edges to it.
    inner: BTreeMap<Term, Vec<Case>>,
    leaves: BTreeMap<Term, Vec<Case>>,
    /// From the top down, clauses by which a guard implies one of those below it.
    covers: Vec<Derived>,
}

impl Walk {
    fn new(switch: Term) -> Self {
        Walk { switch, inner: BTreeMap::new(), leaves: BTreeMap::new(), covers: Vec::new() }
    }

    /// Returns the count of edges.
    fn pass_ite(&mut self, cx: &mut Context, way: &Case) -> usize {
        let [condition, then, otherwise] = cx.terms.operands(way.value);
        let edges = [(condition, then), (!condition, otherwise)]
            .map(|(guard, branch)| self.descend(cx, way, guard, branch, None));
        if way.guard != Term::TRUE {
            let columns = [way.guard.positive(), condition.positive()];
            let columns = &columns[..1 + usize::from(columns[0] != columns[1])];
            self.covers.push(cx.step(&[!way.guard, edges[0], edges[1]], &[], Rule::Table(columns)));
        }
        edges.len()
    }

    fn pass_table(&mut self, cx: &mut Context, way: &Case, table: &Table) -> usize {
        let (mut clause, mut premises) = (vec![!way.guard], Vec::new());
        for case in &table.cases {
            let edge = self.descend(cx, way, case.guard, case.value, Some(case.implication.id()));
            premises.push(cx.step(&[edge, !way.guard, !case.guard], &[], Rule::Gate(edge, None)));
            clause.push(edge);
        }
        let cited = Vec::from_iter(ids(&premises).chain([table.cover.id()]));
        self.covers.push(cx.step(&clause, &cited, Rule::Resolve));
        table.cases.len()
    }

    /// Notes that under `guard` the term at the end of `way` is `value`, by `implication` or as its branch.
    /// Returns the guard of the longer way.
    fn descend(
        &mut self,
        cx: &mut Context,
        way: &Case,
        guard: Term,
        value: Term,
        implication: Option<ClauseId>,
    ) -> Term {
        let is_root = way.guard == Term::TRUE;
        let edge = if is_root { guard } else { cx.terms.and(&[way.guard, guard]) };
        let conjuncts = (0..).zip([way.guard, guard]).filter(|_| !is_root);
        let premises = Vec::from_iter(conjuncts.map(|(position, conjunct)| {
            cx.step(&[!edge, conjunct], &[], Rule::Gate(edge, Some(position)))
        }));
        let cited =
            ids(&premises).chain((!is_root).then(|| way.implication.id())).chain(implication);
        let clause = [!edge, cx.terms.equal(self.switch, value)];
        let implication =
            cx.step(&clause, &Vec::from_iter(cited), Rule::Congruence(&[way.value, value]));
        let waiting =
            if cx.terms.op(value) == Op::Ite { &mut self.inner } else { &mut self.leaves };
        waiting.entry(value).or_default().push(Case { value, guard: edge, implication });
        edge
    }

    /// One case for all the edges to a term.
    fn join(&mut self, cx: &mut Context, mut edges: Vec<Case>) -> Case {
        if edges.len() == 1 {
            return edges.remove(0);
        }
        let value = edges[0].value;
        let guard = cx.terms.or(&Vec::from_iter(edges.iter().map(|edge| edge.guard)));
        self.covers.extend((0..).zip(&edges).map(|(position, edge)| {
            cx.step(&[guard, !edge.guard], &[], Rule::Gate(!guard, Some(position)))
        }));
        let cited = Vec::from_iter(edges.iter().map(|edge| edge.implication.id()));
        let clause = [!guard, cx.terms.equal(self.switch, value)];
        Case { value, guard, implication: cx.step(&clause, &cited, Rule::Gate(!guard, None)) }
    }
}

/// Confines the clause of all guards to ever fewer, between bounds on the switch.
struct Bisection<'a> {
    switch: Term,
    cases: &'a [Case],
    /// For the bound between each case and the next: that the former's guard implies it, that the latter's
    /// implies its negation, and that the bound before implies it.
    borders: Vec<[Derived; 3]>,
}

impl<'a> Bisection<'a> {
    fn new(cx: &mut Context, switch: Term, cases: &'a [Case]) -> Self {
        let mut before = None;
        let borders = Vec::from_iter(cases.windows(2).map(|pair| {
            let bound = cx.terms.app(Op::LessEqual, &[switch, pair[0].value]);
            let [below, above] =
                [(&pair[0], bound, 1), (&pair[1], !bound, -1)].map(|(case, bound, sign)| {
                    let weights = [Int::ZERO, Int::ONE, Int::Small(sign)];
                    cx.step(&[!case.guard, bound], &[case.implication.id()], Rule::Farkas(&weights))
                });
            let order = before.replace(bound).map(|tighter| {
                cx.step(&[!tighter, bound], &[], Rule::Farkas(&[Int::ONE, Int::ONE]))
            });
            [below, above, order.unwrap_or_default()]
        }));
        Bisection { switch, cases, borders }
    }

    fn brackets(&self, cx: &mut Context, cover: &Derived) -> Vec<Derived> {
        let mut brackets = Vec::new();
        let mut stack =
            vec![(0..self.cases.len(), self.confine(cx, 0..self.cases.len(), &[cover.id()]))];
        while let Some((range, clause)) = stack.pop() {
            if range.len() == 1 {
                brackets.push(clause);
                continue;
            }
            let middle = range.start + range.len() / 2;
            let (mut lower, mut upper) = (Vec::new(), Vec::new());
            // Each bound refutes the guard beside it, and implies the next bound outwards.
            for position in middle..range.end {
                lower.push(self.borders[position - 1][1].id());
                lower.extend(self.borders.get(position).map(|border| border[2].id()));
            }
            for position in (range.start..middle).rev() {
                upper.push(self.borders[position][0].id());
                upper.extend((position > 0).then(|| self.borders[position][2].id()));
            }
            for (half, mut cited) in [(middle..range.end, upper), (range.start..middle, lower)] {
                cited.push(clause.id());
                stack.push((half.clone(), self.confine(cx, half, &cited)));
            }
        }
        brackets
    }

    /// The clause by which the bounds around a range of cases imply one of their guards.
    fn confine(&self, cx: &mut Context, range: Range<usize>, cited: &[ClauseId]) -> Derived {
        let mut clause = Vec::from_iter(self.cases[range.clone()].iter().map(|case| case.guard));
        clause.extend(bracket(cx.terms, self.switch, self.cases, range).map(|bound| !bound));
        cx.step(&clause, cited, Rule::Resolve)
    }
}

/// That the switch is above the values before a range of cases, and below those after it.
fn bracket(
    terms: &mut Terms,
    switch: Term,
    cases: &[Case],
    range: Range<usize>,
) -> impl Iterator<Item = Term> + use<> {
    let mut at_most = |position: usize| terms.app(Op::LessEqual, &[switch, cases[position].value]);
    let lower = (range.start > 0).then(|| !at_most(range.start - 1));
    lower.into_iter().chain((range.end < cases.len()).then(|| at_most(range.end - 1)))
}

/// The clause by which the equation of a term with a numeral implies a bound on that term.
fn entail(cx: &mut Context, equation: Term, bound: Term) -> Derived {
    let weights = [Int::ONE.negated_if(bound.is_negated()), Int::ONE];
    cx.step(&[!equation, bound], &[], Rule::Farkas(&weights))
}

fn number(terms: &Terms, numeral: Term) -> &Rational {
    terms.as_numeral(numeral).expect("the leaves are numerals")
}

fn ids(clauses: &[Derived]) -> impl Iterator<Item = ClauseId> {
    clauses.iter().map(Derived::id)
}

//! Local search over the rationals, by jumps between cells.
//!
//! With all other constants fixed, each atom is a polynomial in one. Its roots cut that constant's line into cells, in
//! which no atom changes its truth. A step takes a constant of a false formula to the cell where the false formulas weigh least.
//! If that gains nothing, their weights rise.

use super::Seeker;
use super::roots::{self, Polynomial};
use crate::base::limit::Stopped;
use crate::base::number::Rational;
use crate::base::random::Random;
use crate::model::Model;
use crate::proof::Context;
use crate::term::{Op, Sort, Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

/// A step tries so many values at most, none of more than so many bits.
const MOST_CANDIDATES: usize = 12;
const LONGEST_VALUE: u64 = 96;
const HIGHEST_DEGREE: usize = 40;
/// The first start lasts so many steps for each constant, and each later one so many more.
const STEPS_PER_CONSTANT: usize = 4;

/// A node, and whether it is negated.
type Edge = (usize, bool);

struct Node {
    term: Term,
    op: Op,
    sort: Sort,
    args: Vec<Edge>,
    parents: Vec<usize>,
    /// Truth is 1.
    value: Rational,
}

pub(super) struct Walk {
    /// Each comes after its arguments.
    nodes: Vec<Node>,
    constants: Vec<usize>,
    /// The formulas, with their weights.
    roots: Vec<(Edge, u64)>,
    random: Random,
    starts: usize,
    steps_left: usize,
    work: usize,
}

impl Walk {
    /// Nothing, unless the normal `formulas` have only logic, sums and products.
    pub(super) fn new(terms: &mut Terms, formulas: &[Term], seed: u64) -> Option<Walk> {
        let whole = terms.and(formulas);
        let (subterms, mut nodes) = (terms.subterms(whole), Vec::<Node>::new());
        let edge =
            |term: Term| Some((subterms.binary_search(&term.positive()).ok()?, term.is_negated()));
        for &term in &subterms {
            let (op, sort) = (terms.op(term), terms.sort(term));
            let is_known = matches!(
                op,
                Op::True
                    | Op::And
                    | Op::Ite
                    | Op::Equal
                    | Op::LessEqual
                    | Op::Numeral(_)
                    | Op::Add
                    | Op::Multiply
                    | Op::ToReal
            );
            ((is_known || terms.is_constant(term)) && (sort == Sort::BOOL || sort.is_arithmetic()))
                .then_some(())?;
            let (args, own): (Vec<Edge>, _) =
                (terms.args(term).iter().map(|&it| edge(it)).collect::<Option<_>>()?, nodes.len());
            args.iter().for_each(|arg| nodes[arg.0].parents.push(own));
            let value = terms.as_numeral(term).cloned().unwrap_or(Rational::ONE);
            nodes.push(Node { term, op, sort, args, parents: Vec::new(), value });
        }
        let constants = (0..nodes.len()).filter(|&it| terms.is_constant(nodes[it].term)).collect();
        let roots = formulas.iter().map(|&it| Some((edge(it)?, 1))).collect::<Option<_>>()?;
        Some(Walk {
            nodes,
            constants,
            roots,
            random: Random(seed),
            starts: 0,
            steps_left: 0,
            work: 0,
        })
    }

    fn holds(&self, (node, is_negated): Edge) -> bool {
        self.nodes[node].value.is_zero() == is_negated
    }

    fn truth(holds: bool) -> Rational {
        Rational::from(i64::from(holds))
    }

    fn update(&mut self, node: usize) {
        let Node { op, args, .. } = &self.nodes[node];
        let value = |edge: Edge| {
            if edge.1 { Walk::truth(self.holds(edge)) } else { self.nodes[edge.0].value.clone() }
        };
        let numbers = args.iter().map(|arg| &self.nodes[arg.0].value);
        let result = match op {
            Op::And => Walk::truth(args.iter().all(|&arg| self.holds(arg))),
            Op::Ite => value(args[if self.holds(args[0]) { 1 } else { 2 }]),
            Op::Equal => Walk::truth(value(args[0]) == value(args[1])),
            Op::LessEqual => Walk::truth(value(args[0]) <= value(args[1])),
            Op::Add | Op::ToReal => numbers.fold(Rational::ZERO, |sum, it| sum + it),
            Op::Multiply => numbers.fold(Rational::ONE, |product, it| product * it),
            _ => return,
        };
        self.work += args.len() * (1 + result.bits() as usize / 8);
        self.nodes[node].value = result;
    }

    fn start_over(&mut self) {
        self.starts += 1;
        self.steps_left = STEPS_PER_CONSTANT * self.starts * self.constants.len().max(1);
        let reach = 1 + self.starts % 4;
        for &constant in &self.constants {
            let (node, offset) = (&mut self.nodes[constant], self.random.below(2 * reach + 1));
            let number = Rational::from(offset as i64 - reach as i64);
            node.value =
                if node.sort == Sort::BOOL { Walk::truth(offset % 2 == 0) } else { number };
        }
        (0..self.nodes.len()).for_each(|node| self.update(node));
        self.roots.iter_mut().for_each(|root| root.1 = 1);
    }

    /// A constant on which a false formula depends, by a random way down that keeps to false parts.
    fn choose_constant(&mut self, mut edge: Edge) -> Option<usize> {
        loop {
            let Node { op, args, .. } = &self.nodes[edge.0];
            if args.is_empty() {
                return self.constants.binary_search(&edge.0).is_ok().then_some(edge.0);
            }
            let is_culprit = |&&arg: &&Edge| match op {
                Op::And => self.holds((edge.0, false)) || !self.holds(arg),
                _ => !matches!(self.nodes[arg.0].op, Op::Numeral(_)),
            };
            let culprits = Vec::from_iter(args.iter().filter(is_culprit));
            edge = **culprits.get(self.random.below(culprits.len().max(1)))?;
        }
    }

    /// The nodes that depend on a constant, in order.
    fn cone(&self, constant: usize) -> Vec<usize> {
        let (mut seen, mut stack) = (FxHashSet::default(), vec![constant]);
        while let Some(node) = stack.pop() {
            stack.extend(self.nodes[node].parents.iter().filter(|&&parent| seen.insert(parent)));
        }
        let mut cone = Vec::from_iter(seen);
        cone.sort_unstable();
        cone
    }

    /// For each comparison in the cone, the difference of its sides. An `ite` keeps its branch.
    fn differences(&mut self, constant: usize, cone: &[usize]) -> Vec<Polynomial> {
        let (mut known, mut differences) =
            (FxHashMap::from_iter([(constant, vec![Rational::ZERO, Rational::ONE])]), Vec::new());
        for &node in cone {
            let Node { op, args, .. } = &self.nodes[node];
            let of = |arg: &Edge| {
                known.get(&arg.0).cloned().unwrap_or_else(|| vec![self.nodes[arg.0].value.clone()])
            };
            let polynomial = match op {
                _ if self.nodes[args[args.len() - 1].0].sort == Sort::BOOL => continue,
                Op::Ite => of(&args[if self.holds(args[0]) { 1 } else { 2 }]),
                Op::Multiply => {
                    args.iter().fold(vec![Rational::ONE], |all, it| roots::multiply(&all, &of(it)))
                }
                Op::Add | Op::ToReal => {
                    args.iter().fold(Vec::new(), |all, it| roots::add(all, &of(it)))
                }
                _ => {
                    differences.push(roots::add(
                        roots::multiply(&of(&args[1]), &[-&Rational::ONE]),
                        &of(&args[0]),
                    ));
                    continue;
                }
            };
            self.work += 2 * args.len() * polynomial.len();
            known.extend((polynomial.len() <= HIGHEST_DEGREE).then_some((node, polynomial)));
        }
        differences
    }

    /// A value from each cell, and the roots that are easy to write.
    fn candidates(&mut self, constant: usize, cone: &[usize]) -> Vec<Rational> {
        let (value, sort) = (self.nodes[constant].value.clone(), self.nodes[constant].sort);
        if sort == Sort::BOOL {
            return vec![Walk::truth(value.is_zero())];
        }
        let (mut candidates, mut cuts) = (Vec::new(), vec![f64::NEG_INFINITY, f64::INFINITY]);
        for difference in self.differences(constant, cone) {
            let found = roots::roots(&difference);
            self.work += 4 * difference.len() * found.len();
            match &difference[..] {
                [constant, slope] => candidates.push(-&(constant / slope)),
                _ => candidates.extend(
                    found
                        .iter()
                        .filter_map(|&it| roots::between(it - 1e-9, it + 1e-9, it, false))
                        .filter(|it| it.bits() < 16),
                ),
            }
            cuts.extend(found);
        }
        cuts.sort_by(f64::total_cmp);
        for cell in cuts.windows(2) {
            let target = value.to_f64().clamp(cell[0], cell[1]) + self.random.below(5) as f64 - 2.0;
            candidates.extend(roots::between(cell[0], cell[1], target, sort == Sort::INT));
        }
        candidates.retain(|it| {
            *it != value && it.bits() <= LONGEST_VALUE && (sort == Sort::REAL || it.is_integer())
        });
        candidates.sort();
        candidates.dedup();
        while candidates.len() > MOST_CANDIDATES {
            candidates.swap_remove(self.random.below(candidates.len()));
        }
        candidates
    }

    /// Returns the weight of the false formulas.
    fn assign(&mut self, constant: usize, cone: &[usize], value: Rational) -> u64 {
        self.nodes[constant].value = value;
        cone.iter().for_each(|&node| self.update(node));
        self.work += self.roots.len() / 4;
        self.roots.iter().filter(|root| !self.holds(root.0)).map(|root| root.1).sum()
    }

    fn step(&mut self, broken: &[usize]) {
        let (root, cost) = (
            broken[self.random.below(broken.len())],
            broken.iter().map(|&it| self.roots[it].1).sum(),
        );
        let Some(constant) = self.choose_constant(self.roots[root].0) else { return };
        let cone = self.cone(constant);
        // A tie goes to a new value.
        let mut best = (cost, usize::MAX, self.nodes[constant].value.clone());
        for value in self.candidates(constant, &cone) {
            best = best.min((
                self.assign(constant, &cone, value.clone()),
                self.random.below(64),
                value,
            ));
        }
        if self.assign(constant, &cone, best.2) == cost {
            self.roots[root].1 += 1;
        }
    }

    fn model(&self, terms: &mut Terms) -> Model {
        let values = Vec::from_iter(self.constants.iter().map(|&constant| {
            let Node { term, sort, value, .. } = &self.nodes[constant];
            (
                *term,
                if *sort == Sort::BOOL {
                    Term::from(!value.is_zero())
                } else {
                    terms.numeral(value.clone(), *sort)
                },
            )
        }));
        Model::of_constants(terms, &values)
    }
}

impl Seeker for Walk {
    fn seek(&mut self, cx: &mut Context, work: u64) -> Result<Option<Model>, Stopped> {
        let end = cx.limit.work() + work;
        while cx.limit.work() < end {
            if self.steps_left == 0 {
                self.start_over();
            }
            let broken =
                Vec::from_iter((0..self.roots.len()).filter(|&it| !self.holds(self.roots[it].0)));
            if broken.is_empty() {
                return Ok(Some(self.model(cx.terms)));
            }
            self.step(&broken);
            self.steps_left -= 1;
            cx.limit.spend(1 + std::mem::take(&mut self.work) / 8)?;
        }
        Ok(None)
    }
}

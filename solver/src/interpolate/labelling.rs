//! Partial interpolants for the steps of a refutation, after McMillan and Pudlák.
//!
//! Invariant: the partial interpolant of a clause at cut `k` follows from that at the cut before, part `k`, and the
//! negations of the clause's literals of colour `k`. For the empty clause, these are the interpolants.
//!
//! A clause that one part implies and can state is a leaf, however it was derived. That covers rewriting,
//! the clauses of gates and circuits, and most axioms, so only steps that reach over a cut are looked into.

use super::colouring::{Colouring, Span};
use super::{Sequence, congruence, farkas, junction};
use crate::proof::{Context, Ground, Step};
use crate::term::{Term, Terms};
use rustc_hash::FxHashSet;

/// Interpolates a lemma, given as the conjunction of its facts of each colour.
pub(super) type HardLemma = fn(&mut Context, &[Term], Colouring) -> Option<Sequence>;

/// How a step gets its partial interpolants.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Plan {
    /// As a clause of this part.
    Leaf(usize),
    /// From those of its antecedents, and of the lemma that its rule proves.
    Replay,
    /// As a valid clause, with no use of its proof.
    Lemma,
    Impossible,
}

#[derive(Clone, Copy)]
struct Node {
    plan: Plan,
    /// The parts that imply the clause. It is valid if that is all.
    sources: Span,
    /// Whether its proof has a lemma of arithmetic or equality with literals of several colours. Such a lemma
    /// says more about why the parts disagree than the clause does.
    straddles: bool,
}

struct Labelling<'a, 'b> {
    cx: &'a mut Context<'b>,
    colouring: &'a mut Colouring,
    hard_lemma: HardLemma,
    steps: &'a [Step],
    /// By step.
    partial: Vec<Sequence>,
}

/// The interpolants of a refutation of `parts`. Nothing, if it resolves on mixed literals outside of lemmas.
pub(super) fn interpolate(
    cx: &mut Context,
    steps: &[Step],
    parts: &[Term],
    colouring: &mut Colouring,
    hard_lemma: HardLemma,
) -> Option<Sequence> {
    let mut nodes: Vec<Node> = Vec::with_capacity(steps.len());
    for step in steps {
        cx.limit.spend(1 + step.antecedents.len()).ok()?;
        nodes.push(plan(cx.terms, step, &nodes, parts, colouring));
    }
    let mut is_needed = vec![false; steps.len()];
    *is_needed.last_mut()? = true;
    for position in (0..steps.len()).rev() {
        if is_needed[position] && nodes[position].plan == Plan::Replay {
            steps[position].antecedents.iter().for_each(|&cited| is_needed[cited] = true);
        }
    }
    let mut labelling = Labelling { cx, colouring, hard_lemma, steps, partial: Vec::new() };
    for ((step, node), is_needed) in steps.iter().zip(nodes).zip(is_needed) {
        let sequence = if is_needed { labelling.label(step, node.plan)? } else { Vec::new() };
        labelling.partial.push(sequence);
    }
    labelling.partial.pop()
}

fn plan(
    terms: &Terms,
    step: &Step,
    nodes: &[Node],
    parts: &[Term],
    colouring: &mut Colouring,
) -> Node {
    let cited = || step.antecedents.iter().map(|&position| nodes[position]);
    let sources = match (&step.ground, step.clause.as_deref()) {
        (Ground::Assumption, Some([formula])) => {
            Span::only(parts.iter().position(|part| part == formula).expect("it was asserted"))
        }
        _ => cited().fold(colouring.whole(), |span, node| span.meet(node.sources)),
    };
    let mut straddles = cited().any(|node| node.straddles);
    let Some(clause) = step.clause.as_deref().filter(|it| !colouring.has_mixed(terms, it)) else {
        return Node { plan: Plan::Impossible, sources, straddles };
    };
    let can_replay = cited().all(|node| node.plan != Plan::Impossible);
    let mut colours = clause.iter().map(|&literal| colouring.colour(terms, literal));
    let first_colour = colours.next().unwrap_or(0);
    let is_lemma = match step.ground {
        Ground::Farkas(_) | Ground::Congruence(_) => true,
        Ground::Resolution => step.antecedents.is_empty(),
        Ground::Assumption | Ground::Other => false,
    };
    straddles |= can_replay && is_lemma && colours.any(|colour| colour != first_colour);
    let homes = sources.meet(colouring.common_span(terms, clause));
    let plan = if can_replay && (straddles || homes.is_empty()) {
        Plan::Replay
    } else if !homes.is_empty() {
        Plan::Leaf(homes.nearest(first_colour))
    } else if sources == colouring.whole() {
        Plan::Lemma
    } else {
        Plan::Impossible
    };
    Node { plan, sources, straddles }
}

/// The unit propagation of a step, as the checker does it.
struct Propagation {
    /// The negated literals of the clause, and then those that are implied.
    facts: Vec<Term>,
    /// The implied facts, each with its antecedent.
    implied: Vec<(Term, usize)>,
    /// The antecedent that is falsified. With none, the facts contradict each other.
    conflict: Option<usize>,
}

impl Labelling<'_, '_> {
    fn label(&mut self, step: &Step, plan: Plan) -> Option<Sequence> {
        let clause = step.clause.as_deref()?;
        let work = (clause.len() + step.antecedents.len()) * self.colouring.cuts().len();
        self.cx.limit.spend(work).ok()?;
        match plan {
            Plan::Leaf(part) => Some(self.leaf(clause, part)),
            Plan::Replay => self.replay(step, clause),
            Plan::Lemma => self.lemma(&negated(clause), &Ground::Other),
            Plan::Impossible => None,
        }
    }

    /// From its part on, a clause passes on its literals of later colours. Before, it asks that those so far be false.
    fn leaf(&mut self, clause: &[Term], part: usize) -> Sequence {
        let coloured = self.coloured(&negated(clause));
        let interpolant = |cut: usize| {
            let is_passed = part <= cut;
            let others = coloured.iter().filter(|&&(_, colour)| (colour <= cut) != is_passed);
            let facts = Vec::from_iter(others.map(|&(fact, _)| fact));
            junction::and(self.cx.terms, &facts).negate_if(is_passed)
        };
        self.colouring.cuts().map(interpolant).collect()
    }

    fn coloured(&mut self, facts: &[Term]) -> Vec<(Term, usize)> {
        facts.iter().map(|&fact| (fact, self.colouring.colour(self.cx.terms, fact))).collect()
    }

    /// The partial interpolants of the valid clause that denies `facts`.
    fn lemma(&mut self, facts: &[Term], ground: &Ground) -> Option<Sequence> {
        let coloured = self.coloured(facts);
        let direct = match ground {
            Ground::Farkas(weights) => {
                farkas::interpolate(self.cx.terms, &coloured, weights, self.colouring.cuts())
            }
            Ground::Congruence(merges) => {
                congruence::interpolate(self.cx, &coloured, merges, self.colouring)
            }
            _ => None,
        };
        if direct.is_some() {
            return direct;
        }
        let homes = self.colouring.common_span(self.cx.terms, facts);
        if !homes.is_empty() {
            return Some(self.leaf(&negated(facts), homes.last));
        }
        let mut parts = vec![Vec::new(); self.colouring.whole().last + 1];
        coloured.into_iter().for_each(|(fact, colour)| parts[colour].push(fact));
        let parts = Vec::from_iter(parts.iter().map(|facts| self.cx.terms.and(facts)));
        let colouring = Colouring::new(self.cx.terms, Term::TRUE, &parts);
        (self.hard_lemma)(self.cx, &parts, colouring)
    }

    /// Resolves the conflict with the antecedents, last to first. A pivot before the cut joins two partial
    /// interpolants by `or`, and one after it by `and`.
    fn replay(&mut self, step: &Step, clause: &[Term]) -> Option<Sequence> {
        let Propagation { facts, implied, conflict } = self.propagate(step, clause);
        let (start, mut needed) = match conflict {
            Some(cited) => {
                (self.partial[cited].clone(), FxHashSet::from_iter(negated(self.clause(cited))))
            }
            None => (self.lemma(&facts, &step.ground)?, FxHashSet::from_iter(facts)),
        };
        let mut chain = Vec::new();
        for &(pivot, cited) in implied.iter().rev() {
            if needed.contains(&pivot) {
                needed.extend(self.clause(cited).iter().map(|&literal| !literal));
                chain.push((self.colouring.colour(self.cx.terms, pivot), cited));
            }
        }
        let interpolant = |(cut, start): (usize, Term)| {
            let runs = chain.chunk_by(|a, b| (a.0 <= cut) == (b.0 <= cut));
            runs.fold(start, |so_far, run| {
                let is_or = run[0].0 <= cut;
                let members =
                    run.iter().map(|&(_, cited)| self.partial[cited][cut]).chain([so_far]);
                let members = Vec::from_iter(members.map(|it| it.negate_if(is_or)));
                junction::and(self.cx.terms, &members).negate_if(is_or)
            })
        };
        Some(start.into_iter().enumerate().map(interpolant).collect())
    }

    fn propagate(&self, step: &Step, clause: &[Term]) -> Propagation {
        let (mut facts, mut implied) = (negated(clause), Vec::new());
        let mut holding = FxHashSet::from_iter(facts.iter().copied().chain([Term::TRUE]));
        if let Some(&fact) = facts.iter().find(|&&fact| holding.contains(&!fact)) {
            return Propagation { facts: vec![fact, !fact], implied, conflict: None };
        }
        for &cited in &step.antecedents {
            match self.clause(cited).iter().find(|&&literal| !holding.contains(&!literal)) {
                None => return Propagation { facts, implied, conflict: Some(cited) },
                Some(&fact) if holding.insert(fact) => {
                    facts.push(fact);
                    implied.push((fact, cited));
                }
                Some(_) => {}
            }
        }
        Propagation { facts, implied, conflict: None }
    }

    fn clause(&self, position: usize) -> &[Term] {
        self.steps[position].clause.as_deref().expect("a step that is replayed cites only terms")
    }
}

fn negated(literals: &[Term]) -> Vec<Term> {
    literals.iter().map(|&literal| !literal).collect()
}

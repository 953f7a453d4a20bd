//! Symmetry breaking for constants of a declared sort, after Déharbe, Fontaine, Merz and Paleo.
//!
//! Let the assertions be unchanged by every permutation of some constants, and say that a term `t`
//! equals one of them. If `t` and the choices so far mention only the constants in `used`, then the
//! others are interchangeable, and `t` may be taken to be in `used` or to be the first of the others.
//!
//! Such a choice is no consequence of the assertions. So the search runs with the choices as a
//! hypothesis, and a refutation is freed of them afterwards, last to first: `symmetry` steps carry the
//! case of the first constant over to each of the others.

use super::conjuncts::{self, flatten, is_conjunction};
use super::shape::Shapes;
use super::tuning;
use crate::base::limit::{Limit, Stopped};
use crate::proof::{ClauseId, Context, Derived, Rule};
use crate::term::{Op, SortKind, Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

/// A top-level disjunction that says that `subject` equals one of some constants.
#[derive(Clone)]
struct Membership {
    formula: Term,
    subject: Term,
    /// Each constant, in order, with its equation.
    cases: Vec<(Term, Term)>,
}

struct Choice {
    membership: Membership,
    /// The constants that the subject may equal. The last stands for all that are not listed.
    allowed: Vec<Term>,
    formula: Term,
}

pub(crate) struct Breaker {
    choices: Vec<Choice>,
    /// The conjunction of the choices.
    pub(crate) hypothesis: Term,
}

impl Breaker {
    /// Looks for a symmetry of all live `assertions`.
    pub(crate) fn find(terms: &mut Terms, assertions: &[Term], limit: &Limit) -> Option<Breaker> {
        let conjuncts = flatten(terms, assertions);
        let mut memberships: Vec<Membership> =
            conjuncts.iter().filter_map(|&formula| Membership::read(terms, formula)).collect();
        let constants = |membership: &Membership| {
            membership.cases.iter().map(|case| case.0).collect::<Vec<Term>>()
        };
        memberships.sort_by_cached_key(constants);
        let mut groups: Vec<&[Membership]> =
            memberships.chunk_by(|a, b| constants(a) == constants(b)).collect();
        groups.sort_by_key(|group| std::cmp::Reverse(group.len() * group[0].cases.len()));
        let mut shapes = Shapes::default();
        let group = groups
            .into_iter()
            .take(tuning::MOST_SYMMETRY_TESTS)
            .take_while(|_| !limit.is_reached())
            .find(|group| shapes.is_symmetric(terms, &conjuncts, &constants(&group[0])))?;

        let choices = choose(terms, &conjuncts, group, constants(&group[0]), limit);
        let hypothesis =
            terms.and(&choices.iter().map(|choice| choice.formula).collect::<Vec<Term>>());
        (!choices.is_empty()).then_some(Breaker { choices, hypothesis })
    }

    /// Trades a clause that denies the hypothesis for the empty clause.
    pub(crate) fn discharge(
        &self,
        cx: &mut Context,
        assertions: &[Term],
        mut refutation: Derived,
    ) -> Result<Derived, Stopped> {
        let mut denials: Vec<Term> = self.choices.iter().map(|choice| !choice.formula).collect();
        if denials.len() > 1 {
            refutation = cx.conclude(&denials, &[refutation], Rule::Gate(self.hypothesis, None));
        }
        let mut facts = super::assume(cx, assertions);
        conjuncts::split(cx, &mut facts);
        cx.limit.spend(0)?;
        let units: FxHashMap<Term, ClauseId> =
            facts.iter().map(|fact| (fact.formula, fact.id())).collect();
        for choice in self.choices.iter().rev() {
            denials.pop();
            refutation =
                choice.discharge(cx, &denials, refutation.id(), units[&choice.membership.formula]);
        }
        Ok(refutation)
    }
}

impl Choice {
    /// From the clause that denies the earlier choices or this one, derives the clause of `denials` alone.
    fn discharge(
        &self,
        cx: &mut Context,
        denials: &[Term],
        refutation: ClauseId,
        membership: ClauseId,
    ) -> Derived {
        let Membership { formula, subject, ref cases } = self.membership;
        let denying = |literal: Term| [denials, &[!literal]].concat();
        let mut lemmas = Vec::new();
        for (position, &constant) in self.allowed.iter().enumerate() {
            let rule = if self.allowed.len() == 1 {
                Rule::Resolve
            } else {
                Rule::Gate(!self.formula, Some(position as u32))
            };
            let clause = denying(cx.terms.equal(subject, constant));
            lemmas.push(cx.step(&clause, &[refutation], rule));
        }
        let (&stand_in, stand_in_lemma) =
            (self.allowed.last().expect("a constant"), lemmas.last().expect("its lemma").id());

        let mut antecedents = Vec::new();
        for &(constant, equation) in cases {
            let lemma = match self.allowed.iter().position(|&allowed| allowed == constant) {
                Some(position) => lemmas[position].id(),
                None => {
                    let clause = denying(cx.terms.equal(subject, constant));
                    lemmas.push(cx.step(
                        &clause,
                        &[],
                        Rule::Symmetry(stand_in_lemma, &[stand_in, constant]),
                    ));
                    lemmas[lemmas.len() - 1].id()
                }
            };
            antecedents.push(cx.step(&denying(equation), &[lemma], Rule::Congruence(&[])));
        }
        // The disjunction may be nested; its gates go from the inside out.
        let mut gates = vec![!formula];
        for position in 0.. {
            let Some(&gate) = gates.get(position) else { break };
            gates.extend(cx.terms.args(gate).iter().filter(|&&arg| is_conjunction(cx.terms, arg)));
        }
        for &gate in gates.iter().rev() {
            let clause: Vec<Term> =
                cx.terms.args(gate).iter().map(|&arg| !arg).chain([gate]).collect();
            antecedents.push(cx.step(&clause, &[], Rule::Gate(gate, None)));
        }
        let cited = antecedents.iter().map(Derived::id).chain([membership]);
        cx.step(denials, &Vec::from_iter(cited), Rule::Resolve)
    }
}

impl Membership {
    fn read(terms: &Terms, formula: Term) -> Option<Membership> {
        if !is_conjunction(terms, !formula) {
            return None;
        }
        // A tree of disjunctions and equations; sharing inside it would repeat a constant.
        let (mut stack, mut equations) = (vec![!formula], Vec::new());
        while let Some(negated) = stack.pop() {
            match terms.op(negated) {
                Op::And if !negated.is_negated() => stack.extend(terms.args(negated)),
                Op::Equal
                    if negated.is_negated()
                        && !equations.contains(&!negated)
                        && equations.len() < tuning::MOST_SYMMETRIC_CONSTANTS =>
                {
                    equations.push(!negated)
                }
                _ => return None,
            }
        }
        let subject = *terms
            .args(equations[0])
            .iter()
            .find(|side| terms.args(equations[1]).contains(side))?;
        let case = |&equation: &Term| {
            let [left, right] = terms.operands(equation);
            let constant =
                if left == subject { right } else { (right == subject).then_some(left)? };
            (matches!(terms.op(constant), op @ Op::Apply(_) if !terms.is_opaque(op))
                && terms.args(constant).is_empty())
            .then_some((constant, equation))
        };
        let mut cases: Vec<(Term, Term)> = equations.iter().map(case).collect::<Option<_>>()?;
        cases.sort_unstable();
        let is_declared = matches!(terms.sorts.kind(terms.sort(subject)), SortKind::Declared(..));
        (is_declared && cases.windows(2).all(|pair| pair[0].0 != pair[1].0)).then_some(Membership {
            formula,
            subject,
            cases,
        })
    }
}

/// Prefers subjects that use up the fewest constants, then that mention the fewest, then the most frequent.
fn choose(
    terms: &mut Terms,
    conjuncts: &[Term],
    group: &[Membership],
    mut unused: Vec<Term>,
    limit: &Limit,
) -> Vec<Choice> {
    let mut frequencies: FxHashMap<Term, usize> = FxHashMap::default();
    for term in subterms(terms, conjuncts) {
        terms.args(term).iter().for_each(|&arg| *frequencies.entry(arg).or_default() += 1);
    }
    let mentioned = |subject: Term| {
        let parts = subterms(terms, &[subject]);
        limit.spend(parts.len()).ok()?;
        Some(parts.into_iter().filter(|term| unused.contains(term)).collect())
    };
    let mut candidates: Vec<(&Membership, Vec<Term>)> =
        group.iter().map_while(|member| Some((member, mentioned(member.subject)?))).collect();
    let (mut used, mut choices) = (Vec::new(), Vec::new());
    loop {
        let cost = |(member, mentioned): &(&Membership, Vec<Term>)| {
            let frequency = frequencies[&member.subject];
            (
                mentioned.iter().filter(|constant| unused.contains(constant)).count(),
                mentioned.len(),
                std::cmp::Reverse(frequency),
            )
        };
        let Some(best) = (0..candidates.len()).min_by_key(|&position| cost(&candidates[position]))
        else {
            return choices;
        };
        let (membership, mentioned) = candidates.remove(best);
        used.extend(unused.extract_if(.., |constant| mentioned.contains(constant)));
        if unused.len() < 2 || limit.spend(candidates.len()).is_err() {
            return choices;
        }
        used.push(unused.remove(0));
        let equations: Vec<Term> =
            used.iter().map(|&constant| terms.equal(membership.subject, constant)).collect();
        choices.push(Choice {
            membership: membership.clone(),
            allowed: used.clone(),
            formula: terms.or(&equations),
        });
    }
}

fn subterms(terms: &Terms, roots: &[Term]) -> Vec<Term> {
    let mut seen = FxHashSet::default();
    let mut found: Vec<Term> =
        roots.iter().map(|root| root.positive()).filter(|&root| seen.insert(root)).collect();
    for position in 0.. {
        let Some(&term) = found.get(position) else { break };
        found.extend(
            terms.args(term).iter().map(|arg| arg.positive()).filter(|&arg| seen.insert(arg)),
        );
    }
    found
}

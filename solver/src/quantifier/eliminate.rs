//! Quantifier elimination for linear arithmetic, from the innermost quantifier outward.
//!
//! The counterexamples of one `forall` are covered by cubes: find one that no cube holds yet, and project
//! it. Then each cube is widened as far as the cover allows, and those that the others hold are dropped.
//! None of this is logged. The caller proves the result equivalent, as it would any other formula.

use super::level::Level;
use super::linear::{Point, Template};
use super::project::{Method, project};
use crate::base::limit::Limit;
use crate::proof::{Context, Proof};
use crate::search::{Engine, Verdict};
use crate::term::{Occurrences, Op, Sort, Term, Terms};
use rustc_hash::FxHashMap;

/// How real variables are eliminated. Integer variables always go by the Omega test.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Elimination {
    /// The method of Loos and Weispfenning: put in test points.
    #[default]
    VirtualSubstitution,
    /// Pair each lower bound with each upper bound.
    FourierMotzkin,
}

/// The whole result is covered anew only if that takes at most this many cubes.
const MOST_FINAL_CUBES: usize = 32;

/// An equivalent of `formula` with no quantifier. Nothing, if it is not linear arithmetic or time is up.
pub(crate) fn eliminate(
    terms: &mut Terms,
    formula: Term,
    elimination: Elimination,
    limit: &Limit,
) -> Option<Term> {
    let method = match elimination {
        Elimination::VirtualSubstitution => Method::VirtualSubstitution,
        Elimination::FourierMotzkin => Method::FourierMotzkin,
    };
    let subterms = terms.subterms(formula);
    if subterms.iter().any(|&term| terms.is_word(term) || terms.op(term) == Op::Lambda) {
        return None;
    }
    let cx = &mut Context { terms, proof: &mut Proof::default(), limit };
    let mut images: FxHashMap<Term, Term> = FxHashMap::default();
    let image = |images: &FxHashMap<Term, Term>, term: Term| {
        images.get(&term.positive()).map_or(term, |image| image.negate_if(term.is_negated()))
    };
    for term in subterms {
        if cx.terms.is_forall(term) {
            let (variables, body) =
                (cx.terms.variables(term).to_vec(), image(&images, cx.terms.body(term)));
            let forall = cx.terms.forall(&variables, body, &[]);
            let Template { formula, placeholders, .. } = Template::of(cx.terms, forall)?;
            let counterexamples = cover(cx, !formula, method, usize::MAX)?;
            let free = cx.terms.free_variables(forall).to_vec();
            images.insert(term, !cx.terms.replace(counterexamples, &placeholders, &free));
        } else if cx.terms.is_quantified(term) {
            let args = Vec::from_iter(cx.terms.args(term).iter().map(|&arg| image(&images, arg)));
            images.insert(term, rebuild(cx.terms, term, args));
        }
    }
    let result = image(&images, formula);
    let covers = [false, true].map(|is_negated| {
        Some(
            cover(cx, result.negate_if(is_negated), method, MOST_FINAL_CUBES)?
                .negate_if(is_negated),
        )
    });
    covers.into_iter().flatten().chain([result]).min_by_key(|&candidate| {
        let mut occurrences = Occurrences::default();
        occurrences.add(cx.terms, candidate);
        occurrences.distinct()
    })
}

/// `term` with other arguments, and without the truth values among them.
fn rebuild(terms: &mut Terms, term: Term, mut args: Vec<Term>) -> Term {
    match (terms.op(term), &args[..]) {
        (Op::And, _) if args.contains(&Term::FALSE) => Term::FALSE,
        (Op::And, _) => {
            args.retain(|&arg| arg != Term::TRUE);
            terms.and(&args)
        }
        (Op::Ite, &[Term::TRUE, branch, _] | &[Term::FALSE, _, branch]) => branch,
        (Op::Equal, &[truth, other] | &[other, truth]) if truth.positive() == Term::TRUE => {
            debug_assert_eq!(terms.sort(other), Sort::BOOL);
            other.negate_if(truth == Term::FALSE)
        }
        (op, _) => terms.app(op, &args),
    }
}

/// A disjunction of at most `most` cubes that is equivalent to `formula`, which has no quantifier or denies
/// one `forall`.
fn cover(cx: &mut Context, formula: Term, method: Method, most: usize) -> Option<Term> {
    let (mut engine, mut level) = (Engine::new(), Level::default());
    let (mut cubes, mut assumptions) = (Vec::new(), vec![formula]);
    loop {
        engine.backtrack(cx, 0);
        let goal = engine.pose(cx, &assumptions).ok()?;
        let (model, evaluator) = &mut match level.solve(&mut engine, cx, &goal) {
            Verdict::Sat(mut valuation) if cubes.len() < most => engine.model(cx, &mut valuation),
            Verdict::Unsat(..) => return simplify(cx, cubes),
            _ => return None,
        };
        let literals = level.support_under(&engine, cx.terms, &goal.formulas[..1], &[]).literals;
        let cube =
            project(cx.terms, &literals, &[], &mut Point { model, evaluator }, method, cx.limit)
                .ok()?
                .0;
        let excluded = !cx.terms.and(&cube);
        // A model that is wrong about a product may give one cube again and again.
        (!assumptions[1..].contains(&excluded)).then(|| assumptions.push(excluded))?;
        cubes.push(cube);
    }
}

/// The disjunction of `cubes`, with no literal and no cube to spare.
fn simplify(cx: &mut Context, mut cubes: Vec<Vec<Term>>) -> Option<Term> {
    let mut engine = Engine::new();
    // The part of `cube` that is enough to imply one of `cover`.
    let mut core = |cx: &mut Context, cube: &[Term], cover: &[Vec<Term>]| {
        let denials = Vec::from_iter(cover.iter().map(|other| !cx.terms.and(other)));
        engine.backtrack(cx, 0);
        let goal = engine.pose(cx, &[cube, &denials].concat()).ok()?;
        let Verdict::Unsat(core, _) = engine.solve(cx, &goal) else { return None };
        Some(Vec::from_iter(cube.iter().copied().filter(|literal| core.contains(literal))))
    };
    let mut widened: Vec<Vec<Term>> = Vec::new();
    for cube in &cubes {
        if core(cx, cube, &widened).is_none() {
            let mut kept = cube.clone();
            for literal in cube {
                let rest = Vec::from_iter(kept.iter().copied().filter(|other| other != literal));
                kept = (rest.len() < kept.len())
                    .then(|| core(cx, &rest, &cubes))
                    .flatten()
                    .unwrap_or(kept);
            }
            widened.push(kept);
        }
    }
    cubes = widened;
    for position in (0..cubes.len()).rev() {
        let cube = cubes.remove(position);
        if core(cx, &cube, &cubes).is_none() {
            cubes.insert(position, cube);
        }
    }
    let disjuncts = Vec::from_iter(cubes.iter().map(|cube| cx.terms.and(cube)));
    (!cx.limit.is_reached()).then(|| cx.terms.or(&disjuncts))
}

//! Interpolants with no proof: one side of a cut is covered by cubes over the shared symbols.
//!
//! Find a model of the side that no cube holds yet, and [project](super::projection) it. The other side refutes the
//! projection, and the core of that is the next cube. For linear arithmetic there are finitely many projections. One side
//! often needs far fewer than the other, so both are covered in turns.

use super::colouring::Colouring;
use super::cores::{decide, minimal_core};
use super::guesses::Guesses;
use super::projection::Projection;
use super::tuning::MOST_CUBES;
use super::{Sequence, junction};
use crate::proof::Context;
use crate::quantifier::Implicant;
use crate::search::{Engine, Verdict};
use crate::term::{Op, Term, Terms};

/// Each interpolant is that of the one before and its part, against all later parts.
pub(super) fn sequence(cx: &mut Context, parts: &[Term], colouring: Colouring) -> Option<Sequence> {
    if parts.iter().any(|&part| cx.terms.is_quantified(part)) {
        return None;
    }
    let (mut interpolant, mut sequence) = (Term::TRUE, Vec::new());
    for cut in colouring.cuts() {
        if parts[cut] != Term::TRUE && interpolant != Term::FALSE {
            let early = junction::plain_and(cx.terms, &[interpolant, parts[cut]]);
            let late = junction::plain_and(cx.terms, &parts[cut + 1..]);
            let sides = [early, late].map(|side| junction::with_equations(cx.terms, side));
            interpolant = binary(cx, sides)?;
        }
        sequence.push(interpolant);
    }
    Some(sequence)
}

/// What both covers of one cut work with.
struct Cut {
    engine: Engine,
    /// It has two parts.
    colouring: Colouring,
    /// The subterms of the two sides that have only shared symbols.
    shared: Vec<Term>,
    /// Those that are indices of arrays.
    indices: Vec<Term>,
}

struct Cover {
    /// The formula to cover, and the one that refutes each cube.
    sides: [Term; 2],
    cubes: Vec<Term>,
    /// Applications over shared symbols, which the cubes should speak of.
    applications: Vec<Term>,
}

enum Turn {
    Complete,
    Grown,
}

fn binary(cx: &mut Context, [early, late]: [Term; 2]) -> Option<Term> {
    let mut cut = Cut::new(cx.terms, [early, late]);
    if let Some(whole) = [early, !late].into_iter().find(|&it| cut.is_shared(cx.terms, it)) {
        return Some(whole);
    }
    let mut covers = Vec::from([[early, late], [late, early]].map(|sides| {
        let mut applications = cx.terms.subterms(sides[1]);
        applications.retain(|&it| cx.terms.is_application(it) && cut.is_shared(cx.terms, it));
        Cover { sides, cubes: Vec::new(), applications }
    }));
    for turn in 0..2 * MOST_CUBES {
        let position = turn.checked_rem(covers.len())?;
        let cover = &mut covers[position];
        match cover.grow(cx, &mut cut) {
            Some(Turn::Complete) => {
                return Some(
                    junction::or(cx.terms, &cover.cubes).negate_if(cover.sides[0] == late),
                );
            }
            Some(Turn::Grown) => {}
            None if cx.limit.reason().is_some() => return None,
            None => drop(covers.remove(position)),
        }
    }
    None
}

impl Cut {
    fn new(terms: &mut Terms, sides: [Term; 2]) -> Cut {
        let mut colouring = Colouring::new(terms, Term::TRUE, &sides);
        let both = terms.and(&sides);
        let mut shared = terms.subterms(both);
        let accesses = shared.iter().filter(|&&it| matches!(terms.op(it), Op::Select | Op::Store));
        let mut indices = Vec::from_iter(accesses.map(|&access| terms.args(access)[1]));
        for list in [&mut shared, &mut indices] {
            list.retain(|&term| colouring.span(terms, term).crosses(0));
        }
        Cut { engine: Engine::new(), colouring, shared, indices }
    }

    fn is_shared(&mut self, terms: &Terms, term: Term) -> bool {
        self.colouring.span(terms, term).crosses(0)
    }
}

impl Cover {
    /// Adds a cube, or else applications that the last projection lacked. Nothing, if it is stuck.
    fn grow(&mut self, cx: &mut Context, cut: &mut Cut) -> Option<Turn> {
        let Cut { engine, colouring, shared, indices } = cut;
        let [own, other] = self.sides;
        let uncovered = Vec::from_iter(self.cubes.iter().map(|&cube| !cube).chain([own]));
        let mut valuation = match decide(engine, cx, &uncovered).ok()? {
            Verdict::Sat(valuation) => valuation,
            Verdict::Unsat(..) => return Some(Turn::Complete),
            Verdict::Unknown => return None,
        };
        let (model, _) = engine.model(cx, &mut valuation);
        let normal = engine.normalize(cx, own);
        let implicant = Implicant::of(engine, cx.terms, &[normal]);
        let Projection { mut cube, applications } =
            Projection::of(cx, implicant, &self.applications, &model, colouring)?;
        let mut guesses = Guesses::new(&model, shared);
        let mut core = minimal_core(engine, cx, &[other], &cube).ok()?;
        if core.is_none() && guesses.has_subject(cx.terms) {
            cube.extend(guesses.relations(cx.terms, indices));
            core = minimal_core(engine, cx, &[other], &cube).ok()?;
            if core.is_none() {
                cube.splice(..0, guesses.bits(cx.terms));
                core = minimal_core(engine, cx, &[other], &cube).ok()?;
            }
        }
        match core {
            // A model that is wrong about a product may give one cube again and again.
            Some(core) => add_new(&mut self.cubes, vec![junction::and(cx.terms, &core)]),
            None => add_new(&mut self.applications, applications),
        }
    }
}

/// Nothing, if none of `terms` is new.
fn add_new(list: &mut Vec<Term>, terms: Vec<Term>) -> Option<Turn> {
    let count = list.len();
    for term in terms {
        if !list.contains(&term) {
            list.push(term);
        }
    }
    (list.len() > count).then_some(Turn::Grown)
}

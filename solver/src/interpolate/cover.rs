//! Interpolants with no proof: one side of a cut is covered by cubes over the shared symbols.
//!
//! Find a model of the side that no cube holds yet, and [project](super::projection) it. The other side refutes the
//! projection, and the core of that is the next cube. For linear arithmetic there are finitely many projections. One side
//! often needs far fewer than the other, so both are covered in turns.

use super::colouring::{Colouring, Span};
use super::projection::Projection;
use super::refute::{decide, minimal_core};
use super::tuning::MOST_CUBES;
use super::{Sequence, junction};
use crate::proof::Context;
use crate::quantifier::Implicant;
use crate::search::{Engine, Verdict};
use crate::term::Term;

/// Each interpolant is that of the one before and its part, against all later parts.
pub(super) fn sequence(cx: &mut Context, parts: &[Term], colouring: Colouring) -> Option<Sequence> {
    let (mut interpolant, mut sequence) = (Term::TRUE, Vec::new());
    for cut in colouring.cuts() {
        if parts[cut] != Term::TRUE && interpolant != Term::FALSE {
            let early = junction::plain_and(cx.terms, &[interpolant, parts[cut]]);
            let late = junction::plain_and(cx.terms, &parts[cut + 1..]);
            interpolant = binary(cx, [early, late])?;
        }
        sequence.push(interpolant);
    }
    Some(sequence)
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
    let mut colouring = Colouring::new(cx.terms, Term::TRUE, &[early, late]);
    if colouring.span(cx.terms, early) == (Span { first: 0, last: 1 }) {
        return Some(early);
    }
    let mut engine = Engine::new();
    let mut covers = Vec::from([[early, late], [late, early]].map(|sides| {
        let mut applications = cx.terms.subterms(sides[1]);
        applications
            .retain(|&it| cx.terms.is_application(it) && colouring.span(cx.terms, it).crosses(0));
        Cover { sides, cubes: Vec::new(), applications }
    }));
    for turn in 0..2 * MOST_CUBES {
        let position = turn.checked_rem(covers.len())?;
        let cover = &mut covers[position];
        match cover.grow(cx, &mut engine, &mut colouring) {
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

impl Cover {
    /// Adds a cube, or else applications that the last projection lacked. Nothing, if it is stuck.
    fn grow(
        &mut self,
        cx: &mut Context,
        engine: &mut Engine,
        colouring: &mut Colouring,
    ) -> Option<Turn> {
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
        let projection = Projection::of(cx, implicant, &self.applications, &model, colouring)?;
        if let Some(core) = minimal_core(engine, cx, &[other], &projection.cube).ok()? {
            let cube = junction::and(cx.terms, &core);
            // A model that is wrong about a product may give one cube again and again.
            (!self.cubes.contains(&cube)).then(|| self.cubes.push(cube))?;
        } else {
            let count = self.applications.len();
            for application in projection.applications {
                if !self.applications.contains(&application) {
                    self.applications.push(application);
                }
            }
            (self.applications.len() > count).then_some(())?;
        }
        Some(Turn::Grown)
    }
}

//! The response to `get-interpolants` and `get-interpolant`.

use super::{Outcome, Response, Script};
use crate::front::interpolants::Partition;
use crate::front::session::{Error, Interpolation, Session};

const NOT_REFUTED: &str = "the parts were not refuted, so there are no interpolants";

impl Script {
    /// `get-interpolant`, which has no background, gets its one formula with no list around it.
    pub(super) fn interpolate(
        &mut self,
        session: &mut Session,
        partition: &Partition,
    ) -> Result<Response, Error> {
        self.settings.apply(session);
        let interpolants = match session.interpolate(partition, self.cursor.offset)? {
            Interpolation::Found(interpolants) => interpolants,
            Interpolation::NotRefuted => return Ok(Response::Refusal(NOT_REFUTED.to_owned())),
            Interpolation::Unknown(reason) => {
                self.outcome = Outcome::Unknown(reason);
                return Ok(Response::Text(b"unknown".into()));
            }
        };
        let text = |interpolant| {
            let mut out = Vec::new();
            self.settings
                .printer(&mut out, &self.context, &session.solver.terms)
                .formula(interpolant);
            out
        };
        let lines = Vec::from_iter(interpolants.into_iter().map(text)).join(&b"\n "[..]);
        Ok(Response::Text(match partition.has_background {
            true => [&b"("[..], &lines, b")"].concat(),
            false => lines,
        }))
    }
}

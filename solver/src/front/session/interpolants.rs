//! `get-interpolants`, in step with the proof.

use super::{Claim, Error, Session};
use crate::base::limit::Reason;
use crate::front::interpolants::{Lack, Partition};
use crate::term::Term;

pub(crate) enum Interpolation {
    Found(Vec<Term>),
    NotRefuted,
    Unknown(Reason),
}

impl Session {
    /// Answers the request whose command ends at the offset `end`.
    pub(crate) fn interpolate(
        &mut self,
        partition: &Partition,
        end: usize,
    ) -> Result<Interpolation, Error> {
        self.begin_check(end)?;
        let result = if self.declines_checks || self.limit.is_reached() {
            self.solver.proof.answer_unknown();
            Err(Lack::Unknown)
        } else {
            self.solver.interpolate(partition, &self.limit)
        };
        let reason = self.limit.stop().unwrap_or(Reason::Incomplete);
        if let Some(complaint) = self.solver.terms.overflow() {
            return Err(Error::Limit(complaint));
        }
        let claim = if result.is_ok() { Claim::Interpolants } else { Claim::Unknown };
        Ok(match (result, self.confirm(claim)?) {
            (Ok(interpolants), true) => Interpolation::Found(interpolants),
            (Err(Lack::NotRefuted), _) => Interpolation::NotRefuted,
            _ => Interpolation::Unknown(reason),
        })
    }
}

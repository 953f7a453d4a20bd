//! The next command of the input: waits for it, and refuses text that has more than one reading.

use super::{Response, Script};
use crate::front::input::smtlib::{Command, Extent, Reader};
use crate::front::input::{Input, LONE_RETURN, LineEnds};
use crate::front::session::{Error, Session};

const ESCAPED_BAR: &str =
    "a quoted symbol cannot end in a backslash, since solvers disagree on where it stops";

/// How far the input has been read.
#[derive(Default)]
pub(super) struct Cursor {
    /// Where the next command starts.
    pub(super) offset: usize,
    /// Whether the input is whole and has nothing for an [`Extent`] to find.
    is_plain: bool,
    line_ends: LineEnds,
}

impl Cursor {
    pub(super) fn new(input: &Input) -> Cursor {
        let is_plain = input.is_whole() && !Extent::may_find_fault(input.text());
        Cursor { offset: input.start(), is_plain, line_ends: LineEnds::default() }
    }

    /// Reads until the input holds a whole command or ends, and tells what is wrong with its text.
    fn screen(&mut self, input: &mut Input) -> Result<Option<Next>, Error> {
        let mut extent = Extent::from(self.offset);
        let end = loop {
            match extent.end(input.text()) {
                Some(end) => break end,
                None if input.read_more().map_err(|error| Error::input(input, error))? => {}
                None => break input.text().len(),
            }
        };
        if let Some(offset) = extent.lone_return {
            self.line_ends.end_comment(input.text(), offset);
        }
        // What a pipe has brought beyond the command is a matter of chance.
        let known = if input.is_whole() { input.text() } else { &input.text()[..end] };
        if let Some(offset) = self.line_ends.conflict(known) {
            return Ok(Some(Next::Bad(Response::Fatal(LONE_RETURN.into()), offset)));
        }
        let Some(offset) = extent.escaped_bar else { return Ok(None) };
        self.offset = end;
        Ok(Some(Next::Bad(Response::Failure(ESCAPED_BAR.into()), offset)))
    }

    /// After `exit`: what is wrong with the script, now that the rest of it is known.
    pub(super) fn screen_remainder(&mut self, input: &mut Input) -> Option<(Response, usize)> {
        if self.line_ends.has_lone_return() {
            input.read_remainder();
        }
        let offset = self.line_ends.conflict(input.text())?;
        Some((Response::Fatal(LONE_RETURN.into()), offset))
    }
}

/// Each with the offset that an error would name.
pub(super) enum Next {
    Command(Command, usize),
    Bad(Response, usize),
    End,
}

impl Script {
    pub(super) fn next_command(&mut self, session: &mut Session) -> Result<Next, Error> {
        let cursor = &mut self.cursor;
        if !cursor.is_plain
            && let Some(bad) = cursor.screen(&mut session.input)?
        {
            return Ok(bad);
        }
        let text = session.input.text();
        let mut reader =
            Reader::new(text, cursor.offset, &mut self.context, &mut session.solver.terms);
        Ok(match reader.command() {
            Ok(None) => Next::End,
            Ok(Some((command, offset))) => {
                cursor.offset = reader.offset();
                Next::Command(command, offset)
            }
            Err(error) => {
                let end = Extent::from(cursor.offset).end(text);
                cursor.offset = end.unwrap_or(text.len());
                let is_harmless = reader.was_query() && end.is_some();
                let respond = if is_harmless { Response::Refusal } else { Response::Failure };
                Next::Bad(respond(error.message), error.offset)
            }
        })
    }
}

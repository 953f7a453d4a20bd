//! The interpreter of SMT-LIB scripts: one command in, one response out.
//!
//! Invariant: a command that fails changes nothing. If it could have changed the problem, the proof
//! is abandoned, and on a file the run ends, so no answer is certified for a problem that was cut down.

mod formula;
mod options;
mod print;
mod queries;
mod scopes;

use crate::base::limit::Reason;
use crate::front::solver::Answer;
use crate::input::Input;
use crate::input::smtlib::{Command, Context, Extent, Quoted, Reader};
use crate::model::Evaluator;
use crate::run::{Error, Options, Session};
use crate::term::Term;
use options::{Channel, Settings};
pub(crate) use print::Printer;
use scopes::Scopes;
use std::io::Write;

enum Response {
    Success,
    Unsupported,
    Text(Vec<u8>),
    /// A query that cannot be answered. The run goes on.
    Refusal(String),
    /// A command that should have changed the problem and did not.
    Failure(String),
}

/// The last check, as long as the assertions are those it saw.
enum Outcome {
    None,
    Sat(Box<Evaluator>),
    Unsat { assumptions: Vec<Quoted> },
    Unknown(Reason),
}

pub(crate) struct Script {
    context: Context,
    settings: Settings,
    scopes: Scopes,
    outcome: Outcome,
    /// Where the next command starts.
    offset: usize,
    has_failed: bool,
}

impl Script {
    pub(crate) fn new(options: &Options) -> Self {
        Script {
            context: Context::new(),
            settings: Settings::new(options),
            scopes: Scopes::default(),
            outcome: Outcome::None,
            offset: 0,
            has_failed: false,
        }
    }

    /// Runs the commands of the session's input, and tells whether all went well.
    pub(crate) fn run<'a>(
        &mut self,
        session: &mut Session,
        out: &'a mut dyn Write,
        err: &'a mut dyn Write,
    ) -> Result<bool, Error> {
        session.ensure_cdcl()?;
        self.offset = session.input.start();
        let mut goes_on = true;
        while goes_on && (session.input.is_session() || !self.has_failed) {
            self.await_command(&mut session.input)?;
            let text = session.input.text();
            let mut reader =
                Reader::new(text, self.offset, &mut self.context, &mut session.solver.terms);
            let mut is_urgent = session.input.is_session() || !session.input.is_whole();
            let (mut response, offset) = match reader.command() {
                Ok(None) => break,
                Ok(Some((command, offset))) => {
                    self.offset = reader.offset();
                    goes_on = !matches!(command, Command::Exit);
                    is_urgent |= matches!(command, Command::Check(_) | Command::Eliminate(_));
                    match self.execute(command, session) {
                        Err(Error::Limit(complaint)) => (Response::Failure(complaint), offset),
                        outcome => (outcome?, offset),
                    }
                }
                Err(error) => {
                    let end = Extent::from(self.offset).end(text);
                    self.offset = end.unwrap_or(text.len());
                    let is_harmless = reader.was_query() && end.is_some();
                    let respond = if is_harmless { Response::Refusal } else { Response::Failure };
                    (respond(error.message), error.offset)
                }
            };
            if let Some(complaint) = session.solver.terms.overflow() {
                (response, goes_on) = (Response::Failure(complaint), false);
            }
            let is_failure = matches!(response, Response::Failure(_));
            // A client reads standard error as replies, or never. But nobody waits on a file that has failed.
            let is_shown = match session.limit.terminal {
                Some(_) => is_failure || matches!(response, Response::Refusal(_)),
                None => is_failure && !session.input.is_session(),
            };
            if is_failure {
                self.has_failed = true;
                session.solver.proof.abandon();
            }
            if let Some(mut line) = self.render(response, &session.input, offset) {
                line.push(b'\n');
                let channel: &mut dyn Write = match &mut self.settings.channel {
                    Channel::Out => out,
                    Channel::Err => err,
                    Channel::File(file) => file,
                };
                channel.write_all(&line).map_err(Error::Output)?;
                if is_urgent || is_shown {
                    channel.flush().map_err(Error::Output)?;
                }
            }
            if is_shown {
                writeln!(err, "{}", session.input.snippet(offset)).ok();
            }
            session.ensure_not_rejected()?;
        }
        Ok(!self.has_failed)
    }

    /// Reads until the input holds a whole command or ends.
    fn await_command(&self, input: &mut Input) -> Result<(), Error> {
        let mut extent = Extent::from(self.offset);
        while !input.is_whole() && extent.end(input.text()).is_none() {
            input.read_more().map_err(|error| Error::input(input, error))?;
        }
        Ok(())
    }

    fn execute(&mut self, command: Command, session: &mut Session) -> Result<Response, Error> {
        let Session { input, solver, .. } = session;
        let text = input.text();
        Ok(match command {
            Command::Done | Command::Exit => Response::Success,
            Command::Assert(formula, name) => self.assert(solver, formula, name),
            Command::Check(assumptions) => self.check(session, assumptions)?,
            Command::Eliminate(formula) => self.eliminate(session, formula)?,
            Command::Push(levels) => self.push(solver, levels),
            Command::Pop(levels) => self.pop(solver, levels),
            Command::ResetAssertions => self.reset_assertions(solver),
            Command::Reset => {
                // A client that had asked for replies waits for this one too.
                let replies = self.settings.print_success();
                let response = self.reset_assertions(solver);
                self.context.reset();
                self.settings.reset();
                if replies { Response::Text(b"success".into()) } else { response }
            }
            Command::Echo(string) => Response::Text(self.settings.echo(&text[string])),
            Command::SetOption(keyword, value) => self.set_option(&text[keyword], &text[value]),
            Command::GetOption(keyword) => self.get_option(&text[keyword]),
            Command::GetInfo(keyword) => self.get_info(session, &session.input.text()[keyword]),
            Command::GetValue(terms) => self.get_value(solver, text, &terms),
            Command::GetModel => self.get_model(solver),
            Command::GetAssignment => self.get_assignment(solver),
            Command::GetAssertions => self.get_assertions(text),
            Command::GetUnsatCore => self.get_unsat_core(solver),
            Command::GetUnsatAssumptions => self.get_unsat_assumptions(solver, text),
            Command::GetProof => Response::Unsupported,
        })
    }

    fn check(
        &mut self,
        session: &mut Session,
        assumptions: Vec<Quoted>,
    ) -> Result<Response, Error> {
        self.settings.apply(session);
        if session.trace.is_on() {
            for (name, symbol) in self.context.symbols(&session.solver.terms) {
                session.trace.name_symbol(symbol.0 as usize, self.context.spelling(name));
            }
        }
        let formulas: Vec<Term> = assumptions.iter().map(|assumption| assumption.term).collect();
        let (word, outcome) = match session.check(&formulas, self.offset)? {
            Answer::Sat => ("sat", Outcome::Sat(Box::new(Evaluator::new()))),
            Answer::Unsat => ("unsat", Outcome::Unsat { assumptions }),
            Answer::Unknown(reason) => ("unknown", Outcome::Unknown(reason)),
        };
        self.outcome = outcome;
        Ok(Response::Text(word.into()))
    }

    fn eliminate(&mut self, session: &mut Session, formula: Term) -> Result<Response, Error> {
        self.settings.apply(session);
        let mut out = Vec::new();
        match session.eliminate(formula, self.settings.elimination(), self.offset)? {
            Ok(result) => {
                Printer { out: &mut out, context: &self.context, terms: &session.solver.terms }
                    .formula(result)
            }
            Err(reason) => (self.outcome, out) = (Outcome::Unknown(reason), b"unknown".into()),
        }
        Ok(Response::Text(out))
    }

    /// `offset` is the place that an error names.
    fn render(&self, response: Response, input: &Input, offset: usize) -> Option<Vec<u8>> {
        match response {
            Response::Success => self.settings.print_success().then(|| b"success".into()),
            Response::Unsupported => Some(b"unsupported".into()),
            Response::Text(text) => Some(text),
            Response::Refusal(message) | Response::Failure(message) => {
                let message = format!("{}: {message}", input.position(offset));
                let escaped = message.replace('"', "\"\"").replace(char::is_control, "?");
                Some(format!("(error \"{escaped}\")").into())
            }
        }
    }
}

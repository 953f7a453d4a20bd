//! The interpreter of SMT-LIB scripts: one command in, one response out.
//!
//! Invariant: a command that fails changes nothing. If it could have changed the problem, the proof
//! is abandoned, and a file gets no further answer, so none is certified for a problem that was cut down.

mod channel;
mod commands;
mod formula;
mod interpolants;
mod labels;
mod options;
mod print;
mod queries;
mod scopes;
mod tables;

use crate::base::limit::Reason;
use crate::front::input::Input;
use crate::front::input::smtlib::{Command, Context, Quoted};
use crate::front::interpolants::Partition;
use crate::front::session::{Error, Options, Session};
use crate::front::solver::Answer;
use crate::model::Evaluator;
use crate::term::Term;
use channel::Channel;
use commands::{Cursor, Next};
use options::Settings;
use print::Printer;
use scopes::Scopes;
use std::io::{self, Write};

enum Response {
    Success,
    Unsupported,
    Text(Vec<u8>),
    /// A query that cannot be answered. The run goes on.
    Refusal(String),
    /// A command that should have changed the problem and did not.
    Failure(String),
    /// A failure after which nothing more can be read or answered.
    Fatal(String),
}

/// The last check, as long as the assertions are those it saw.
enum Outcome {
    None,
    /// Or else `unknown`, with a guess.
    Sat {
        evaluator: Box<Evaluator>,
        assumptions: Vec<Term>,
        doubt: Option<Reason>,
    },
    Unsat {
        assumptions: Vec<Quoted>,
    },
    Unknown(Reason),
}

pub(crate) struct Script {
    context: Context,
    settings: Settings,
    scopes: Scopes,
    /// The equations of global recursive definitions, which no scope ends.
    lasting: Vec<Term>,
    outcome: Outcome,
    cursor: Cursor,
    /// Whether the run goes on after a failure: in a session, or once the script has been told so.
    outlives_failures: bool,
    has_failed: bool,
}

impl Script {
    pub(crate) fn new(options: &Options) -> Self {
        Script {
            context: Context::new(),
            settings: Settings::new(options),
            scopes: Scopes::default(),
            lasting: Vec::new(),
            outcome: Outcome::None,
            cursor: Cursor::default(),
            outlives_failures: false,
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
        self.cursor = Cursor::new(&session.input);
        self.outlives_failures = session.input.is_session();
        let mut goes_on = true;
        while goes_on {
            let next = self.next_command(session)?;
            let mut is_urgent = session.input.is_session() || !session.input.is_whole();
            let (mut response, offset) = match next {
                Next::End => break,
                Next::Bad(response, offset) => (response, offset),
                Next::Command(Command::Exit, offset) => {
                    goes_on = false;
                    let fault = self.cursor.screen_remainder(&mut session.input);
                    fault.unwrap_or((Response::Success, offset))
                }
                Next::Command(command, offset) => {
                    is_urgent |= command.is_answered();
                    match self.execute(command, session) {
                        Err(Error::Limit(complaint)) => (Response::Failure(complaint), offset),
                        outcome => (outcome?, offset),
                    }
                }
            };
            if let Some(complaint) = session.solver.terms.overflow() {
                response = Response::Fatal(complaint);
            }
            let is_failure = matches!(response, Response::Failure(_) | Response::Fatal(_));
            if is_failure {
                self.has_failed = true;
                session.solver.proof.abandon();
                session.declines_checks = !session.input.is_session();
                goes_on &= self.outlives_failures && !matches!(response, Response::Fatal(_));
            }
            // A client reads diagnostics as replies, or never. But nobody waits on a file that has failed.
            let is_read = match self.settings.diagnostics {
                Channel::Out => false,
                Channel::Err => session.limit.terminal.is_some(),
                Channel::File(_) => true,
            };
            let is_shown = is_failure && !session.input.is_session()
                || is_read && (is_failure || matches!(response, Response::Refusal(_)));
            self.respond(response, (&session.input, offset), is_urgent || is_shown, out, err)?;
            if is_shown {
                self.diagnose(&session.input.snippet(offset), out, err).ok();
            }
            session.ensure_not_rejected()?;
        }
        if self.settings.manners.model_at_end
            && matches!(self.outcome, Outcome::Sat { doubt: None, .. })
        {
            let model = self.get_model(&mut session.solver);
            self.respond(model, (&session.input, self.cursor.offset), true, out, err)?;
        }
        Ok(!self.has_failed)
    }

    /// Writes lines to the diagnostic channel. Among the responses they are comments.
    pub(crate) fn diagnose<'a>(
        &mut self,
        text: &str,
        out: &'a mut dyn Write,
        err: &'a mut dyn Write,
    ) -> io::Result<()> {
        let prefix = if matches!(self.settings.diagnostics, Channel::Out) { "; " } else { "" };
        let lines: String = text.lines().flat_map(|line| [prefix, line, "\n"]).collect();
        let channel = self.settings.diagnostics.select(out, err);
        channel.write_all(lines.as_bytes()).and_then(|()| channel.flush())
    }

    fn respond<'a>(
        &mut self,
        response: Response,
        (input, offset): (&Input, usize),
        is_urgent: bool,
        out: &mut (dyn Write + 'a),
        err: &mut (dyn Write + 'a),
    ) -> Result<(), Error> {
        let Some(mut line) = self.render(response, input, offset) else { return Ok(()) };
        line.push(b'\n');
        let channel = self.settings.responses.select(out, err);
        channel.write_all(&line).map_err(Error::Output)?;
        if is_urgent { channel.flush().map_err(Error::Output) } else { Ok(()) }
    }

    fn execute(&mut self, command: Command, session: &mut Session) -> Result<Response, Error> {
        let Session { input, solver, .. } = session;
        let text = input.text();
        Ok(match command {
            Command::Done | Command::Exit => Response::Success,
            Command::Assert(formula, name) => self.assert(solver, formula, name),
            Command::Define(equations) => self.define(solver, equations),
            Command::Check(assumptions) => self.check(session, assumptions)?,
            Command::Eliminate(formula) => self.eliminate(session, formula)?,
            Command::Interpolate { parts, has_background } => {
                self.interpolate(session, &Partition { parts, has_background })?
            }
            Command::Push(levels) => self.push(solver, levels),
            Command::Pop(levels) => self.pop(solver, levels),
            Command::ResetAssertions => self.reset_assertions(solver),
            Command::Reset => {
                // A client that had asked for replies waits for this one too.
                let replies = self.settings.print_success();
                let response = self.reset_assertions(solver);
                self.context.reset();
                self.lasting.clear();
                self.settings.reset();
                if replies { Response::Text(b"success".into()) } else { response }
            }
            Command::Echo(string) => Response::Text(self.settings.echo(&text[string])),
            Command::SetOption(keyword, value) => self.set_option(&text[keyword], &text[value]),
            Command::GetOption(keyword) => self.get_option(&text[keyword]),
            Command::GetInfo(keyword) => self.get_info(session, &session.input.text()[keyword]),
            Command::GetValue(terms, elements) => self.get_value(solver, text, &terms, &elements),
            Command::Evaluate(term, elements) => self.evaluate(solver, term, &elements),
            Command::Labels => self.labels(solver),
            Command::GetModel => self.get_model(solver),
            Command::GetAssignment => self.get_assignment(solver),
            Command::GetAssertions => self.get_assertions(text),
            Command::GetUnsatCore => self.get_unsat_core(solver, text),
            Command::GetUnsatAssumptions => self.get_unsat_assumptions(solver, text),
            Command::GetProof => self.get_proof(solver),
        })
    }

    fn check(
        &mut self,
        session: &mut Session,
        assumptions: Vec<Quoted>,
    ) -> Result<Response, Error> {
        self.settings.apply(session);
        self.assert_lasting(&mut session.solver);
        if session.trace.is_on() {
            for (symbol, name) in self.context.symbol_names(&session.solver.terms) {
                session.trace.name_symbol(symbol.0 as usize, name);
            }
        }
        let formulas: Vec<Term> = assumptions.iter().map(|assumption| assumption.term).collect();
        let model =
            |assumptions, doubt| Outcome::Sat { evaluator: Box::default(), assumptions, doubt };
        let (word, outcome) = match session.check(&formulas, self.cursor.offset)? {
            Answer::Sat => ("sat", model(formulas, None)),
            Answer::Unknown(reason) if session.solver.has_guess => {
                ("unknown", model(formulas, Some(reason)))
            }
            Answer::Unsat => ("unsat", Outcome::Unsat { assumptions }),
            Answer::Unknown(reason) => ("unknown", Outcome::Unknown(reason)),
        };
        self.outcome = outcome;
        if self.settings.dump_models()
            && word == "sat"
            && let Response::Text(model) = self.get_model(&mut session.solver)
        {
            return Ok(Response::Text([word.as_bytes(), b"\n", &model].concat()));
        }
        Ok(Response::Text(word.into()))
    }

    fn eliminate(&mut self, session: &mut Session, formula: Term) -> Result<Response, Error> {
        self.settings.apply(session);
        let mut out = Vec::new();
        match session.eliminate(formula, self.settings.elimination(), self.cursor.offset)? {
            Ok(result) => self
                .settings
                .printer(&mut out, &self.context, &session.solver.terms)
                .formula(result),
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
            Response::Refusal(message) | Response::Failure(message) | Response::Fatal(message) => {
                let message = format!("{}: {message}", input.position(offset));
                let escaped = message.replace('"', "\"\"").replace(char::is_control, "?");
                Some(format!("(error \"{escaped}\")").into())
            }
        }
    }
}

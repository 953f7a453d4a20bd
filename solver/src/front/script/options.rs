//! `set-option` and `get-option`, from one table.

use super::channel::Channel;
use super::{Printer, Response, Script};
use crate::front::input::smtlib::{Context, excerpt};
use crate::front::session::{Manners, Options, Session, is_same_name, objection};
use crate::quantifier::Elimination;
use crate::term::Terms;
use std::time::Duration;

#[derive(Clone, Copy)]
enum Kind {
    Boolean,
    Numeral,
    String,
    Elimination,
}

const PRINT_SUCCESS: usize = 0;
const PRODUCE_UNSAT_CORES: usize = 1;
const GLOBAL_DECLARATIONS: usize = 2;
const REGULAR_OUTPUT_CHANNEL: usize = 3;
const RANDOM_SEED: usize = 4;
const RESOURCE_LIMIT: usize = 5;
const TIMEOUT: usize = 6;
const COMPLIANT: usize = 7;
const QE_METHOD: usize = 8;
const DIAGNOSTIC_OUTPUT_CHANNEL: usize = 9;
const DUMP_MODELS: usize = 10;
const BINARY_WORDS: usize = 11;
const EFFORT: usize = 12;
const MBQI: usize = 13;
const MINIMAL_CORES: usize = 14;
const MODEL_TABLES: usize = 15;
const COMPACT_MODEL: usize = 16;

/// Other solvers' names for options in the table.
const ALIASES: [(&str, usize); 12] = [
    (":smt.core.minimize", MINIMAL_CORES),
    (":sat.core.minimize", MINIMAL_CORES),
    (":core.minimize", MINIMAL_CORES),
    (":model_compress", COMPACT_MODEL),
    (":seed", RANDOM_SEED),
    (":smt.random_seed", RANDOM_SEED),
    (":smt.random-seed", RANDOM_SEED),
    (":sat.random_seed", RANDOM_SEED),
    (":sat-random-seed", RANDOM_SEED),
    (":solver.timeout", TIMEOUT),
    (":tlimit-per", TIMEOUT),
    (":unsat_core", PRODUCE_UNSAT_CORES),
];

/// Keywords, kinds and defaults. Only those named above change anything: the other queries are always
/// answered.
const OPTIONS: [(&str, Kind, &str); 26] = [
    (":print-success", Kind::Boolean, "false"),
    (":produce-unsat-cores", Kind::Boolean, "false"),
    (":global-declarations", Kind::Boolean, "false"),
    (":regular-output-channel", Kind::String, "\"stdout\""),
    (":random-seed", Kind::Numeral, "0"),
    (":reproducible-resource-limit", Kind::Numeral, "0"),
    (":timeout", Kind::Numeral, "0"),
    (":smtlib2_compliant", Kind::Boolean, "false"),
    (":qe-method", Kind::Elimination, "virtual-substitution"),
    (":diagnostic-output-channel", Kind::String, "\"stderr\""),
    (":dump-models", Kind::Boolean, "false"),
    (":pp.bv_literals", Kind::Boolean, "true"),
    (":rlimit", Kind::Numeral, "0"),
    (":smt.mbqi", Kind::Boolean, "true"),
    (":minimal-unsat-cores", Kind::Boolean, "false"),
    (":model.v2", Kind::Boolean, "false"),
    (":model.compact", Kind::Boolean, "true"),
    (":incremental", Kind::Boolean, "true"),
    (":interactive-mode", Kind::Boolean, "false"),
    (":produce-assertions", Kind::Boolean, "false"),
    (":produce-assignments", Kind::Boolean, "false"),
    (":produce-interpolants", Kind::Boolean, "false"),
    (":produce-models", Kind::Boolean, "false"),
    (":produce-proofs", Kind::Boolean, "false"),
    (":produce-unsat-assumptions", Kind::Boolean, "false"),
    (":verbosity", Kind::Numeral, "0"),
];

pub(super) struct Settings {
    /// The text of each value that was set.
    values: [Option<Box<[u8]>>; OPTIONS.len()],
    pub(super) responses: Channel,
    pub(super) diagnostics: Channel,
    // What was chosen from outside, and holds again after `reset`.
    pub(super) manners: Manners,
    seed: u64,
    timeout: Option<Duration>,
    effort: Option<u64>,
}

impl Settings {
    pub(super) fn new(options: &Options) -> Self {
        let &Options { manners, seed, timeout, effort, .. } = options;
        let (values, responses, diagnostics) = (Default::default(), Channel::Out, Channel::Err);
        let mut settings =
            Settings { values, responses, diagnostics, manners, seed, timeout, effort };
        settings.restore_defaults();
        settings
    }

    pub(super) fn reset(&mut self) {
        if self.manners.keep_options {
            self.values[GLOBAL_DECLARATIONS] = None;
        } else {
            self.restore_defaults();
        }
    }

    fn restore_defaults(&mut self) {
        self.values = Default::default();
        (self.responses, self.diagnostics) = (Channel::Out, Channel::Err);
        let mut set =
            |option: usize, value: String| self.values[option] = Some(value.as_bytes().into());
        set(PRINT_SUCCESS, self.manners.print_success.to_string());
        set(PRODUCE_UNSAT_CORES, self.manners.produce_unsat_cores.to_string());
        set(DUMP_MODELS, self.manners.dump_models.to_string());
        set(BINARY_WORDS, (!self.manners.decimal_words).to_string());
        set(MBQI, (!self.manners.triggers_only).to_string());
        set(MINIMAL_CORES, self.manners.minimal_cores.to_string());
        set(COMPACT_MODEL, (!self.manners.z3_elements).to_string());
        set(RANDOM_SEED, self.seed.to_string());
    }

    /// Readies the session for a check. A script can lower the time and effort that it was given, but not raise them.
    pub(super) fn apply(&self, session: &mut Session) {
        let bound = |option| Some(self.number(option)).filter(|&bound| bound > 0);
        let timeouts = [self.timeout, bound(TIMEOUT).map(Duration::from_millis)];
        session.limit.timeout = timeouts.into_iter().flatten().min();
        session.limit.conflicts = bound(RESOURCE_LIMIT);
        session.limit.effort = [self.effort, bound(EFFORT)].into_iter().flatten().min();
        session.solver.goals.has_triggers_only = self.value(MBQI) == b"false";
        session.solver.goals.minimizes_cores = self.value(MINIMAL_CORES) == b"true";
        session.seed = self.number(RANDOM_SEED);
    }

    /// The reply to `echo` of a string literal.
    pub(super) fn echo(&self, string: &[u8]) -> Vec<u8> {
        let is_bare = self.manners.bare_echo && self.value(COMPLIANT) == b"false";
        if is_bare { unquote(string).into() } else { string.into() }
    }

    pub(super) fn print_success(&self) -> bool {
        self.value(PRINT_SUCCESS) == b"true"
    }

    pub(super) fn produce_unsat_cores(&self) -> bool {
        self.value(PRODUCE_UNSAT_CORES) == b"true"
    }

    pub(super) fn dump_models(&self) -> bool {
        self.value(DUMP_MODELS) == b"true"
    }

    pub(super) fn has_model_tables(&self) -> bool {
        self.value(MODEL_TABLES) == b"true"
    }

    pub(super) fn printer<'a>(
        &self,
        out: &'a mut Vec<u8>,
        context: &'a Context,
        terms: &'a Terms,
    ) -> Printer<'a> {
        let decimal_words = self.value(BINARY_WORDS) == b"false";
        let z3_elements = self.has_model_tables() || self.value(COMPACT_MODEL) == b"false";
        Printer { out, context, terms, decimal_words, z3_elements }
    }

    /// A client of another solver may spell a name as z3 does. The checker knows one spelling of
    /// `:global-declarations`, so no other is taken.
    fn find(&self, keyword: &[u8]) -> Option<usize> {
        let is_loose = |option| {
            self.manners.accept_any_option && option != GLOBAL_DECLARATIONS || option == MBQI
        };
        let is_named = |&(name, option): &(&str, usize)| {
            name.as_bytes() == keyword || is_loose(option) && is_same_name(name.as_bytes(), keyword)
        };
        let own = OPTIONS.iter().map(|option| option.0).zip(0..);
        own.chain(ALIASES).find(is_named).map(|(_, option)| option)
    }

    /// The reply to setting an option that Beleg does not have.
    fn pass_over(&self, keyword: &[u8], value: &[u8]) -> Response {
        if !self.manners.accept_any_option
            || matches!(keyword, b":global-decls" | b":error-behavior")
        {
            return Response::Unsupported;
        }
        objection(&keyword[1..], value).map_or(Response::Success, |reason| {
            Response::Refusal(format!("{} is not supported: {reason}", excerpt(keyword)))
        })
    }

    pub(super) fn elimination(&self) -> Elimination {
        elimination(self.value(QE_METHOD)).unwrap_or_default()
    }

    fn number(&self, option: usize) -> u64 {
        let digits = self.value(option).iter().map(|digit| u64::from(digit - b'0'));
        digits.fold(0, |number, digit| number.saturating_mul(10).saturating_add(digit))
    }

    fn value(&self, option: usize) -> &[u8] {
        self.values[option].as_deref().unwrap_or(OPTIONS[option].2.as_bytes())
    }
}

impl Script {
    pub(super) fn set_option(&mut self, keyword: &[u8], value: &[u8]) -> Response {
        let Some(option) = self.settings.find(keyword) else {
            return self.settings.pass_over(keyword, value);
        };
        let (is_valid, expected) = match OPTIONS[option].1 {
            Kind::Boolean => (matches!(value, b"true" | b"false"), "`true` or `false`"),
            Kind::Numeral => (value.iter().all(u8::is_ascii_digit), "a numeral"),
            Kind::String => (value.starts_with(b"\""), "a string"),
            Kind::Elimination => {
                (elimination(value).is_some(), "`virtual-substitution` or `fourier-motzkin`")
            }
        };
        if !is_valid {
            return Response::Refusal(format!("{} takes {expected}", OPTIONS[option].0));
        }
        match option {
            // A global definition could carry the function past the end of its equation.
            GLOBAL_DECLARATIONS if value == b"true" && self.has_scoped_equation() => {
                return Response::Failure(
                    ":global-declarations must come before a recursive definition".to_owned(),
                );
            }
            GLOBAL_DECLARATIONS => self.context.global_declarations = value == b"true",
            COMPLIANT if value == b"true" && self.settings.manners.bare_echo => {
                self.settings.values[PRINT_SUCCESS] = Some(value.into());
            }
            REGULAR_OUTPUT_CHANNEL | DIAGNOSTIC_OUTPUT_CHANNEL => {
                match Channel::open(&unquote(value)) {
                    Ok(channel) if option == REGULAR_OUTPUT_CHANNEL => {
                        self.settings.responses = channel
                    }
                    Ok(channel) => self.settings.diagnostics = channel,
                    Err(error) => {
                        return Response::Refusal(format!(
                            "cannot open {}: {error}",
                            excerpt(value)
                        ));
                    }
                }
            }
            _ => {}
        }
        self.settings.values[option] = Some(value.into());
        Response::Success
    }

    pub(super) fn get_option(&self, keyword: &[u8]) -> Response {
        self.settings.find(keyword).map_or(Response::Unsupported, |option| {
            Response::Text(self.settings.value(option).into())
        })
    }
}

fn elimination(value: &[u8]) -> Option<Elimination> {
    match value {
        b"virtual-substitution" => Some(Elimination::VirtualSubstitution),
        b"fourier-motzkin" => Some(Elimination::FourierMotzkin),
        _ => None,
    }
}

fn unquote(string: &[u8]) -> String {
    String::from_utf8_lossy(&string[1..string.len() - 1]).replace("\"\"", "\"")
}

//! `set-option` and `get-option`, from one table.

use super::{Response, Script};
use crate::input::smtlib::excerpt;
use crate::quantifier::Elimination;
use crate::run::{Manners, Options, Session};
use std::fs::File;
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

/// Other solvers' names for options in the table.
const ALIASES: [(&str, usize); 5] = [
    (":seed", RANDOM_SEED),
    (":smt.random_seed", RANDOM_SEED),
    (":smt.random-seed", RANDOM_SEED),
    (":tlimit-per", TIMEOUT),
    (":unsat_core", PRODUCE_UNSAT_CORES),
];

/// Keywords, kinds and defaults. Only those named above change anything: the other queries are always
/// answered, and a script writes no diagnostics.
const OPTIONS: [(&str, Kind, &str); 18] = [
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
    (":incremental", Kind::Boolean, "true"),
    (":interactive-mode", Kind::Boolean, "false"),
    (":produce-assertions", Kind::Boolean, "false"),
    (":produce-assignments", Kind::Boolean, "false"),
    (":produce-models", Kind::Boolean, "false"),
    (":produce-proofs", Kind::Boolean, "false"),
    (":produce-unsat-assumptions", Kind::Boolean, "false"),
    (":verbosity", Kind::Numeral, "0"),
];

/// Where responses go.
#[derive(Default)]
pub(super) enum Channel {
    #[default]
    Out,
    Err,
    File(File),
}

#[derive(Default)]
pub(super) struct Settings {
    /// The text of each value that was set.
    values: [Option<Box<[u8]>>; OPTIONS.len()],
    pub(super) channel: Channel,
    // What was chosen from outside, and holds again after `reset`.
    manners: Manners,
    seed: u64,
    timeout: Option<Duration>,
}

impl Settings {
    pub(super) fn new(options: &Options) -> Self {
        let &Options { manners, seed, timeout, .. } = options;
        let mut settings = Settings { manners, seed, timeout, ..Settings::default() };
        settings.reset();
        settings
    }

    pub(super) fn reset(&mut self) {
        (self.values, self.channel) = Default::default();
        let mut set =
            |option: usize, value: String| self.values[option] = Some(value.as_bytes().into());
        set(PRINT_SUCCESS, self.manners.print_success.to_string());
        set(PRODUCE_UNSAT_CORES, self.manners.produce_unsat_cores.to_string());
        set(RANDOM_SEED, self.seed.to_string());
    }

    /// Readies the session for a check. A script can shorten the time that it was given, but not extend it.
    pub(super) fn apply(&self, session: &mut Session) {
        let bound = |option| Some(self.number(option)).filter(|&bound| bound > 0);
        let timeouts = [self.timeout, bound(TIMEOUT).map(Duration::from_millis)];
        session.limit.timeout = timeouts.into_iter().flatten().min();
        session.limit.conflicts = bound(RESOURCE_LIMIT);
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
        let Some(option) = find(keyword) else {
            // To pass over z3's word for global declarations would change what the script means.
            let is_accepted =
                self.settings.manners.accept_any_option && keyword != b":global-decls";
            return if is_accepted { Response::Success } else { Response::Unsupported };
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
            GLOBAL_DECLARATIONS => self.context.global_declarations = value == b"true",
            REGULAR_OUTPUT_CHANNEL => match open_channel(&unquote(value)) {
                Ok(channel) => self.settings.channel = channel,
                Err(error) => {
                    return Response::Refusal(format!("cannot open {}: {error}", excerpt(value)));
                }
            },
            _ => {}
        }
        self.settings.values[option] = Some(value.into());
        Response::Success
    }

    pub(super) fn get_option(&self, keyword: &[u8]) -> Response {
        find(keyword).map_or(Response::Unsupported, |option| {
            Response::Text(self.settings.value(option).into())
        })
    }
}

fn find(keyword: &[u8]) -> Option<usize> {
    let alias = ALIASES.iter().find(|alias| alias.0.as_bytes() == keyword).map(|alias| alias.1);
    alias.or_else(|| OPTIONS.iter().position(|option| option.0.as_bytes() == keyword))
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

fn open_channel(name: &str) -> std::io::Result<Channel> {
    match name {
        "stdout" => Ok(Channel::Out),
        "stderr" => Ok(Channel::Err),
        path => File::options().append(true).create(true).open(path).map(Channel::File),
    }
}

//! `set-option` and `get-option`, from one table.

use super::{Response, Script};
use crate::input::smtlib::excerpt;
use std::fs::File;

#[derive(Clone, Copy)]
enum Kind {
    Boolean,
    Numeral,
    String,
}

const PRINT_SUCCESS: usize = 0;
const PRODUCE_UNSAT_CORES: usize = 1;
const GLOBAL_DECLARATIONS: usize = 2;
const REGULAR_OUTPUT_CHANNEL: usize = 3;

/// Keywords, kinds and defaults. Only the first four change anything: the other queries are always
/// answered, a script writes no diagnostics, and the search draws on no seed from outside.
const OPTIONS: [(&str, Kind, &str); 14] = [
    (":print-success", Kind::Boolean, "false"),
    (":produce-unsat-cores", Kind::Boolean, "false"),
    (":global-declarations", Kind::Boolean, "false"),
    (":regular-output-channel", Kind::String, "\"stdout\""),
    (":diagnostic-output-channel", Kind::String, "\"stderr\""),
    (":incremental", Kind::Boolean, "true"),
    (":interactive-mode", Kind::Boolean, "false"),
    (":produce-assertions", Kind::Boolean, "false"),
    (":produce-assignments", Kind::Boolean, "false"),
    (":produce-models", Kind::Boolean, "false"),
    (":produce-proofs", Kind::Boolean, "false"),
    (":produce-unsat-assumptions", Kind::Boolean, "false"),
    (":random-seed", Kind::Numeral, "0"),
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
}

impl Settings {
    pub(super) fn print_success(&self) -> bool {
        self.value(PRINT_SUCCESS) == b"true"
    }

    pub(super) fn produce_unsat_cores(&self) -> bool {
        self.value(PRODUCE_UNSAT_CORES) == b"true"
    }

    fn value(&self, option: usize) -> &[u8] {
        self.values[option].as_deref().unwrap_or(OPTIONS[option].2.as_bytes())
    }
}

impl Script {
    pub(super) fn set_option(&mut self, keyword: &[u8], value: &[u8]) -> Response {
        let Some(option) = find(keyword) else { return Response::Unsupported };
        let (is_valid, expected) = match OPTIONS[option].1 {
            Kind::Boolean => (matches!(value, b"true" | b"false"), "`true` or `false`"),
            Kind::Numeral => (value.iter().all(u8::is_ascii_digit), "a numeral"),
            Kind::String => (value.starts_with(b"\""), "a string"),
        };
        if !is_valid {
            return Response::Refusal(format!("{} takes {expected}", OPTIONS[option].0));
        }
        match option {
            GLOBAL_DECLARATIONS => self.context.global_declarations = value == b"true",
            REGULAR_OUTPUT_CHANNEL => match open_channel(&value[1..value.len() - 1]) {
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
    OPTIONS.iter().position(|option| option.0.as_bytes() == keyword)
}

fn open_channel(name: &[u8]) -> std::io::Result<Channel> {
    match &*String::from_utf8_lossy(name).replace("\"\"", "\"") {
        "stdout" => Ok(Channel::Out),
        "stderr" => Ok(Channel::Err),
        path => File::options().append(true).create(true).open(path).map(Channel::File),
    }
}

//! Why a proof is not accepted.

use beleg_proof_format::ReadError;

/// Why checking stopped. No answer after it is verified.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
#[non_exhaustive]
pub enum Error {
    /// The bytes cannot be read, or are not a whole proof.
    Read(ReadError),
    /// A record does not hold. The text names it and says what is wrong.
    Rejected(String),
}

/// Inside the checker a failure is a sentence for the user, since nothing recovers from one.
pub(crate) type Result<T = ()> = std::result::Result<T, String>;

/// Fails with a formatted reason.
macro_rules! reject {
    ($($reason:tt)+) => { return Err(format!($($reason)+)) };
}

/// Fails with a formatted reason unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $($reason:tt)+) => {
        if !$condition {
            return Err(format!($($reason)+));
        }
    };
}

pub(crate) use {ensure, reject};

/// Puts the line and column of `offset` in front of a reason.
pub(crate) fn locate(input: &[u8], offset: usize, reason: &str) -> String {
    let before = String::from_utf8_lossy(&input[..offset]).replace("\r\n", "\n");
    let lines = before.split(['\n', '\r']);
    let column = lines.clone().next_back().map_or(0, |line| line.chars().count()) + 1;
    format!("{}:{column}: {reason}", lines.count())
}

/// The start of some text of the user's, fit for a message.
pub(crate) fn excerpt(text: &[u8]) -> String {
    let start = String::from_utf8_lossy(&text[..text.len().min(80)]);
    let visible = start.replace(char::is_control, "?").replace('\u{feff}', "<byte-order mark>");
    visible + if text.len() > 80 { "..." } else { "" }
}

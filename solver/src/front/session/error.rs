//! What ends a run before its input does, or makes a call fail.

use crate::front::input::Input;
use std::{fmt, io};

/// Why a run could not go on, or a call failed. The answers that were given before stand.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// The input of this name cannot be read or unpacked.
    Input(String, io::Error),
    /// A DIMACS problem is malformed. The text says where and how.
    Problem(String),
    /// A call of a [`Solver`](crate::Solver) does not fit its sorts or its state, and changed nothing.
    Usage(String),
    /// The problem leads to something that is past a limit. Nothing more can be answered.
    Limit(String),
    /// A response cannot be written.
    Output(io::Error),
    /// The proof cannot be written.
    Proof(io::Error),
    /// The checker did not accept an answer, for this reason. That is a fault in Beleg.
    Rejected(String),
}

impl Error {
    pub(crate) fn input(input: &Input, error: io::Error) -> Error {
        Error::Input(input.name().to_owned(), error)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Error::Input(name, error) => write!(f, "cannot read {name}: {error}"),
            Error::Problem(message) | Error::Usage(message) | Error::Limit(message) => {
                f.write_str(message)
            }
            Error::Output(error) => write!(f, "cannot write the output: {error}"),
            Error::Proof(error) => write!(f, "cannot write the proof: {error}"),
            Error::Rejected(reason) => write!(f, "the checker rejected the proof: {reason}"),
        }
    }
}

impl std::error::Error for Error {}

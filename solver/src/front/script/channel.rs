//! Where responses and diagnostics go.

use std::fs::File;
use std::io::{self, Write};

pub(super) enum Channel {
    Out,
    Err,
    File(File),
}

impl Channel {
    pub(super) fn open(name: &str) -> io::Result<Channel> {
        match name {
            "stdout" => Ok(Channel::Out),
            "stderr" => Ok(Channel::Err),
            path => File::options().append(true).create(true).open(path).map(Channel::File),
        }
    }

    pub(super) fn select<'a, 'b>(
        &'a mut self,
        out: &'a mut (dyn Write + 'b),
        err: &'a mut (dyn Write + 'b),
    ) -> &'a mut (dyn Write + 'b) {
        match self {
            Channel::Out => out,
            Channel::Err => err,
            Channel::File(file) => file,
        }
    }
}

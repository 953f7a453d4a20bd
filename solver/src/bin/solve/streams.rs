//! Whether the program was started with a standard stream closed.
//!
//! Before `main`, Rust's runtime opens `/dev/null` in the place of such a stream, and from then on it
//! cannot be told from one that the caller has silenced. So the loader asks earlier still.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};

#[derive(Clone, Copy)]
pub(crate) enum Stream {
    Input,
    Output,
}

static IS_CLOSED: [AtomicBool; 2] = [const { AtomicBool::new(false) }; 2];

#[cfg(target_os = "linux")]
#[used]
// SAFETY: the function takes no arguments, and needs nothing that the runtime sets up.
#[unsafe(link_section = ".init_array")]
static AT_LOAD: extern "C" fn() = {
    extern "C" fn look() {
        for (descriptor, is_closed) in (0..).zip(&IS_CLOSED) {
            // SAFETY: this only reads the flags of a descriptor, or fails.
            let flags = unsafe { libc::fcntl(descriptor, libc::F_GETFD) };
            is_closed.store(flags == -1, Ordering::Relaxed);
        }
    }
    look
};

impl Stream {
    pub(crate) fn ensure_open(self) -> io::Result<()> {
        if !IS_CLOSED[self as usize].load(Ordering::Relaxed) {
            return Ok(());
        }
        Err(io::Error::other(match self {
            Stream::Input => "standard input is closed",
            Stream::Output => "standard output is closed",
        }))
    }
}

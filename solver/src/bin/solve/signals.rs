//! Ctrl-C and a request to terminate end the run in good order: `unknown`, and a whole proof.
//! A limit on the size of files is an error like a full disk.

use beleg_solver::Interrupt;
use std::io;

#[cfg(unix)]
pub(crate) fn forward_to(interrupt: &Interrupt) -> io::Result<()> {
    use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};

    // Once the signal is handled, the write that caused it fails.
    signal_hook::flag::register(SIGXFSZ, Default::default())?;
    for signal in [SIGINT, SIGTERM] {
        let interrupt = interrupt.clone();
        let action = move || {
            interrupt.raise();
            wind_down();
        };
        // SAFETY: the action neither locks, allocates nor panics.
        unsafe { signal_hook::low_level::register(signal, action) }?;
    }
    Ok(())
}

/// Ends standard input, also for a read that already waits on it, and bounds the time that is left.
#[cfg(unix)]
fn wind_down() {
    /// After this many seconds the process dies, even if it is blocked on its output.
    const GRACE: u32 = 3;
    // SAFETY: all three calls may be made in a handler, and the path is a C string.
    unsafe {
        libc::dup2(libc::open(c"/dev/null".as_ptr(), libc::O_RDONLY), libc::STDIN_FILENO);
        if let sooner @ 1.. = libc::alarm(GRACE) {
            libc::alarm(sooner);
        }
    }
}

#[cfg(not(unix))]
pub(crate) fn forward_to(_: &Interrupt) -> io::Result<()> {
    Ok(())
}

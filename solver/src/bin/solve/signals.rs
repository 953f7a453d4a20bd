//! Ctrl-C and a request to terminate end the run in good order: `unknown`, and a whole proof.
//! A limit on the size of files is an error like a full disk.

use beleg_solver::Interrupt;

#[cfg(unix)]
pub(crate) fn forward_to(interrupt: &Interrupt) {
    use std::sync::OnceLock;

    /// Not every part of the solver polls. After this many seconds the process dies after all.
    const GRACE: u32 = 3;
    static INTERRUPT: OnceLock<Interrupt> = OnceLock::new();

    extern "C" fn handle(_: libc::c_int) {
        INTERRUPT.get().into_iter().for_each(Interrupt::raise);
        // SAFETY: all three calls may be made in a handler, and the path is a C string.
        unsafe {
            // A read that waits for the next command, or is about to, now finds the end of the input.
            libc::dup2(libc::open(c"/dev/null".as_ptr(), libc::O_RDONLY), libc::STDIN_FILENO);
            if let sooner @ 1.. = libc::alarm(GRACE) {
                libc::alarm(sooner);
            }
        }
    }

    // SAFETY: no handler is set.
    unsafe { libc::signal(libc::SIGXFSZ, libc::SIG_IGN) };
    INTERRUPT.get_or_init(|| interrupt.clone());
    for signal in [libc::SIGINT, libc::SIGTERM] {
        // SAFETY: the handler has the right type, and neither locks nor allocates.
        unsafe { libc::signal(signal, handle as extern "C" fn(_) as libc::sighandler_t) };
    }
}

#[cfg(not(unix))]
pub(crate) fn forward_to(_: &Interrupt) {}

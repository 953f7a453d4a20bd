//! Runs the work on a thread of its own, shows its progress, keeps the time, and hears Ctrl-C.

use crate::report::{Format, Report};
use crate::search::{Obstacle, Progress, Verdict};
use crate::source::{Error, Source};
use beleg_solver::Interrupt;
use signal_hook::consts::{SIGINT, SIGTERM};
use std::io::{self, IsTerminal, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

/// The parser, the lowering and the walk recurse, each to a limited depth. Only what they use is mapped in.
const STACK_BYTES: usize = 1 << 29;
/// Not every stage looks at the clock. This long after the deadline or a signal, the run is given up.
const GRACE: Duration = Duration::from_secs(2);
const POLL: Duration = Duration::from_millis(100);
/// Off a terminal, progress gets a line after this time, and again whenever the time has doubled.
const FIRST_LINE: Duration = Duration::from_secs(10);
const ERASE_LINE: &str = "\r\x1b[K";

/// What tells the work to end.
#[derive(Clone)]
pub(crate) struct Limits {
    pub(crate) deadline: Option<Instant>,
    pub(crate) is_interrupted: Arc<AtomicBool>,
    pub(crate) interrupt: Interrupt,
}

enum News {
    Progress(Progress),
    End(Report),
}

/// `work` gets a function to tell its progress to.
pub(crate) fn watch(
    timeout: Option<Duration>,
    format: Format,
    work: impl FnOnce(&Limits, &dyn Fn(Progress)) -> Report + Send + 'static,
) -> Report {
    let deadline = timeout.and_then(|time| Instant::now().checked_add(time));
    let limits =
        Limits { deadline, is_interrupted: Arc::default(), interrupt: Interrupt::default() };
    for signal in [SIGINT, SIGTERM] {
        // Without the handler the signal ends the process, as it should.
        signal_hook::flag::register(signal, limits.is_interrupted.clone()).ok();
    }
    let ((sender, news), shared) = (mpsc::channel(), limits.clone());
    let worker = thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
        let report = work(&shared, &|progress| drop(sender.send(News::Progress(progress))));
        sender.send(News::End(report)).ok();
    });
    let failure = |message| format.error(&Error::general(message), &Source::default());
    if let Err(error) = worker {
        return failure(format!("cannot start a thread: {error}"));
    }
    let (mut progress, mut display) = (Progress::default(), Display::new());
    let mut end = deadline.map(|it| (it, Obstacle::Timeout));
    let report = loop {
        match news.recv_timeout(POLL) {
            Ok(News::Progress(latest)) => progress = latest,
            Ok(News::End(report)) => break report,
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => break failure("a fault in bmc".to_owned()),
        }
        if limits.is_interrupted.load(Ordering::Relaxed)
            && end.is_none_or(|it| it.0 > Instant::now())
        {
            limits.interrupt.raise();
            end = Some((Instant::now(), Obstacle::Interrupted));
        }
        if let Some((_, obstacle)) = end.filter(|it| it.0.elapsed() > GRACE) {
            break format.verdict(&Verdict::Undecided(obstacle), progress, &Source::default());
        }
        display.show(progress);
    };
    display.erase();
    report
}

/// Progress on standard error.
struct Display {
    is_terminal: bool,
    start: Instant,
    /// Counted from the start.
    due: Duration,
}

impl Display {
    fn new() -> Display {
        let is_terminal = io::stderr().is_terminal();
        Display {
            is_terminal,
            start: Instant::now(),
            due: if is_terminal { POLL } else { FIRST_LINE },
        }
    }

    fn show(&mut self, Progress { bound, cleared, .. }: Progress) {
        let now = self.start.elapsed();
        if now < self.due {
            return;
        }
        let line = format!(
            "{} s: at bound {}, no violation up to bound {cleared}",
            now.as_secs(),
            bound.max(1)
        );
        self.due = now + if self.is_terminal { POLL } else { now };
        let (before, after) = if self.is_terminal { (ERASE_LINE, "") } else { ("", "\n") };
        write!(io::stderr(), "{before}{line}{after}").ok();
    }

    fn erase(&self) {
        if self.is_terminal {
            write!(io::stderr(), "{ERASE_LINE}").ok();
        }
    }
}

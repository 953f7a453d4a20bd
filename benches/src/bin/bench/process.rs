//! Runs one program under a time limit, and measures it.
//!
//! Linux counts the parent's peak memory into a child's, so the harness never holds a whole problem
//! or output in memory.

use std::fs::File;
use std::io::{self, BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Answer {
    Sat,
    Unsat,
    Unknown,
}

#[derive(Default)]
pub(crate) struct Run {
    pub(crate) seconds: f64,
    pub(crate) megabytes: f64,
    /// `None` after a signal.
    pub(crate) status: Option<i32>,
    pub(crate) is_late: bool,
    pub(crate) answers: Vec<Answer>,
    /// The lines of `--stats` that count decisions and conflicts.
    pub(crate) search: Vec<String>,
    /// The first line that speaks of an error.
    pub(crate) complaint: Option<String>,
}

impl Run {
    /// Both output streams go to the file `log`.
    pub(crate) fn of(command: &mut Command, limit: f64, log: &Path) -> io::Result<Run> {
        let output = File::create(log)?;
        command.stdin(Stdio::null()).stdout(output.try_clone()?).stderr(output);
        let start = Instant::now();
        let child = command.spawn().map_err(|error| {
            io::Error::other(format!("cannot start {}: {error}", command.get_program().display()))
        })?;
        let (status, usage) = wait(child.id() as libc::pid_t, Duration::from_secs_f64(limit))?;
        let seconds = start.elapsed().as_secs_f64();
        let unit = if cfg!(target_os = "macos") { 1e6 } else { 1e6 / 1024.0 };
        let mut run = Run {
            seconds,
            megabytes: usage.ru_maxrss as f64 / unit,
            status: libc::WIFEXITED(status).then(|| libc::WEXITSTATUS(status)),
            is_late: seconds >= limit,
            ..Run::default()
        };
        for line in BufReader::new(File::open(log)?).split(b'\n') {
            run.note(String::from_utf8_lossy(&line?).trim());
        }
        Ok(run)
    }

    /// Whether the program ended well and in time, and decided every check.
    pub(crate) fn is_solved(&self) -> bool {
        let is_decided = !self.answers.is_empty() && !self.answers.contains(&Answer::Unknown);
        is_decided && !self.is_late && self.status.is_some()
    }

    fn note(&mut self, line: &str) {
        match line.strip_prefix("verified ").unwrap_or(line) {
            "sat" | "s SATISFIABLE" => self.answers.push(Answer::Sat),
            "unsat" | "s UNSATISFIABLE" => self.answers.push(Answer::Unsat),
            "unknown" | "s UNKNOWN" => self.answers.push(Answer::Unknown),
            _ if line.starts_with("decisions") || line.starts_with("conflicts") => {
                self.search.push(line.to_owned());
            }
            _ if ["error", "panic", "rejected"].iter().any(|word| line.contains(word)) => {
                self.complaint.get_or_insert_with(|| line.chars().take(110).collect());
            }
            _ => {}
        }
    }
}

/// Waits for a child, and kills it at the limit.
fn wait(child: libc::pid_t, limit: Duration) -> io::Result<(i32, libc::rusage)> {
    let (running, ended) = mpsc::channel::<()>();
    std::thread::spawn(move || {
        if ended.recv_timeout(limit) == Err(RecvTimeoutError::Timeout) {
            // SAFETY: the call takes only numbers.
            unsafe { libc::kill(child, libc::SIGKILL) };
        }
    });
    // SAFETY: `rusage` holds only numbers, so zero is a value of it.
    let (mut status, mut usage) = (0, unsafe { std::mem::zeroed() });
    // SAFETY: both pointers are to live values of the right types.
    let outcome = unsafe { libc::wait4(child, &mut status, 0, &mut usage) };
    drop(running);
    if outcome < 0 { Err(io::Error::last_os_error()) } else { Ok((status, usage)) }
}

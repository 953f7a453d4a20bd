//! However a search is stopped, its answer is `unknown` and the proof is whole.

use crate::folder::{Folder, dimacs, pigeons, script};
use beleg_checker::Answer::{Sat, Unknown, Unsat};
use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

#[test]
fn each_bound_gives_its_reason() {
    for (arguments, option, reason) in [
        ("--timeout 0.01", "", "timeout"),
        ("", "(set-option :timeout 10)", "timeout"),
        ("--timeout 0.01", "(set-option :timeout 0)", "timeout"),
        ("--total-timeout 0.01", "", "interrupted"),
        ("", "(set-option :reproducible-resource-limit 100)", "resourceout"),
        ("--rlimit 10000", "", "resourceout"),
        ("rlimit=10000", "(set-option :rlimit 0)", "resourceout"),
        ("--rlimit-per=999999999999", "(set-option :rlimit 10000)", "resourceout"),
        #[cfg(target_os = "linux")]
        ("--memory 1", "", "memout"),
    ] {
        let problem =
            format!("{option}{}(check-sat) (get-info :reason-unknown)", script(&pigeons(30)));
        let folder = Folder::new("bounds", problem);
        let (code, out, _) = folder.solve(&format!("{arguments} --proof proof problem"));
        assert_eq!((code, out), (0, format!("unknown\n(:reason-unknown {reason})\n")));
        assert_eq!(folder.verdicts(), [Unknown]);
    }
    let folder = Folder::new("bounds", dimacs(&pigeons(30)));
    for bound in ["--total-timeout 0.05", "--rlimit 10000", "--rlimit 1000 --engine dpll"] {
        assert_eq!(folder.solve(&format!("{bound} --proof proof")).1, "s UNKNOWN\n");
        assert_eq!(folder.verdicts(), [Unknown]);
    }
}

#[test]
#[cfg(unix)]
fn a_signal_ends_a_search_or_a_wait() {
    let endless = format!("{}(check-sat) (check-sat)", script(&pigeons(13)));
    for signal in [libc::SIGINT, libc::SIGTERM] {
        for (source, rest, expected) in
            [("problem", &*endless, &[Sat, Unknown, Unknown][..]), ("-", "", &[Sat])]
        {
            let folder = Folder::new("signal", format!("(check-sat) {rest}"));
            let mut command = folder.command(&format!("--certify --proof proof {source}"));
            let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
            let mut commands = child.stdin.take().unwrap();
            commands.write_all(b"(check-sat)").unwrap();
            let mut replies =
                BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
            assert_eq!(replies.next().unwrap(), "sat");
            // SAFETY: the call takes only numbers.
            unsafe { libc::kill(child.id() as libc::pid_t, signal) };
            assert_eq!(replies.collect::<Vec<_>>(), vec!["unknown"; expected.len() - 1]);
            assert!(child.wait().unwrap().success());
            assert_eq!(folder.verdicts(), expected);
        }
    }
}

#[test]
fn a_seed_picks_the_search() {
    for problem in [dimacs(&pigeons(5)), script(&pigeons(5)) + "(check-sat)"] {
        let folder = Folder::new("seed", problem);
        let proof = |seed| {
            folder.solve(&format!("--seed {seed} --proof proof problem"));
            assert_eq!(folder.verdicts(), [Unsat]);
            folder.read("proof")
        };
        assert!(proof(7) == proof(7) && proof(7) != proof(8) && proof(7) != proof(0));
    }
}

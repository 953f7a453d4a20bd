//! The flags that tools pass to z3, cvc5, Yices and CaDiCaL, put into the words of `solve`.
//!
//! Most are taken under any name; where two solvers clash, the name of the program decides. A flag that
//! is not listed is left for the parser to refuse, since passing over it could change what the caller
//! asked for.

use crate::arguments::Arguments;
use beleg_solver::Manners;
use std::ffi::OsString;
use std::iter::Peekable;
use std::path::Path;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Name {
    Z3,
    Cvc5,
    Yices,
}

/// The names under which `solve` stands in, and the start of the line that tells their version.
const NAMES: [(&str, Name, &str); 3] = [
    ("z3", Name::Z3, "Z3 version 4.13.0 - 64 bit"),
    ("cvc5", Name::Cvc5, "This is cvc5 version 1.2.0"),
    ("yices-smt2", Name::Yices, "Yices 2.6.5"),
];

/// Flags for what Beleg always does, or for another solver's inner workings.
const IDLE: &str = "-nw -dimacs --incremental -i --smt2-model-format --quiet -q --verbose \
    --produce-models -m --produce-assignments --produce-assertions --produce-unsat-assumptions \
    --no-interactive --no-interactive-prompt --strings-exp --no-strict-parsing \
    --no-condense-function-values --unsat --sat --default";

#[derive(Clone, Copy)]
enum Meaning {
    Idle,
    Language,
    /// Our flag, and the exponent that turns the value into its unit. Zero stands for no limit.
    Bound(&'static str, &'static str),
    Seed,
    File,
    /// Our flag, if the value is true.
    Flag(&'static str),
    Binary,
    Switch(fn(&mut Manners, bool)),
}

use Meaning::*;

/// A flag that ends in `:` or `=` has its value attached. Any other has it after `=` or as the next word.
const VALUED: [(&str, Meaning); 22] = [
    ("-T:", Bound("--total-timeout", "")),
    ("-t:", Bound("--timeout", "e-3")),
    ("-memory:", Bound("--memory", "")),
    ("-file:", File),
    ("-v:", Idle),
    ("-v=", Idle),
    ("-t", Bound("--timeout", "")),
    ("--verbosity", Idle),
    ("--tlimit", Bound("--total-timeout", "e-3")),
    ("--tlimit-per", Bound("--timeout", "e-3")),
    ("--rlimit-per", Bound("--rlimit", "")),
    ("--reproducible-resource-limit", Bound("--rlimit", "")),
    ("--lang", Language),
    ("-L", Language),
    ("--output-lang", Language),
    ("--random-seed", Seed),
    ("--sat-random-seed", Seed),
    ("--shrink=", Idle),
    ("--quiet=", Idle),
    ("--lrat=", Flag("--lrat")),
    ("--binary=", Binary),
    ("--witness=", Switch(|manners, is_on| manners.no_witness = !is_on)),
];

/// z3's `name=value`. It ignores letter case in a name, and takes `-` for `_`.
const PARAMETERS: [(&str, Meaning); 16] = [
    ("timeout", Bound("--timeout", "e-3")),
    ("solver.timeout", Bound("--timeout", "e-3")),
    ("rlimit", Bound("--rlimit", "")),
    ("memory_max_size", Bound("--memory", "")),
    ("smt.random_seed", Seed),
    ("sat.random_seed", Seed),
    ("stats", Flag("--stats")),
    ("unsat_core", Switch(|manners, is_on| manners.produce_unsat_cores = is_on)),
    ("dump_models", Switch(|manners, is_on| manners.dump_models = is_on)),
    ("pp.bv_literals", Switch(|manners, is_on| manners.decimal_words = !is_on)),
    ("smtlib2_compliant", Switch(comply)),
    ("smt.mbqi", Switch(|manners, is_on| manners.triggers_only = !is_on)),
    ("smt.core.minimize", Switch(|manners, is_on| manners.minimal_cores = is_on)),
    ("sat.core.minimize", Switch(|manners, is_on| manners.minimal_cores = is_on)),
    ("model.compact", Switch(|manners, is_on| manners.z3_elements = !is_on)),
    ("model_compress", Switch(|manners, is_on| manners.z3_elements = !is_on)),
];

/// Our flags whose value is the next word, which is then not a flag.
const OWN_VALUED: [&str; 7] = [
    "--proof",
    "--timeout",
    "--total-timeout",
    "--rlimit",
    "--memory",
    "--seed",
    "--conflict-graph",
];

pub(crate) struct Call {
    pub(crate) words: Vec<OsString>,
    /// If the caller only asks for the version of the solver that it takes us for.
    pub(crate) version: Option<String>,
    name: Option<Name>,
    manners: Manners,
    /// Yices's `--interactive`.
    is_interactive: bool,
}

pub(crate) fn translate(given: impl Iterator<Item = OsString>) -> Result<Call, String> {
    let mut given = given.peekable();
    let program = given.next().unwrap_or_default();
    let link = NAMES.iter().find(|link| Path::new(&program).file_stem() == Some(link.0.as_ref()));
    let (name, mut manners) = (link.map(|link| link.1), Manners::default());
    manners.accept_any_option = name.is_some();
    if name == Some(Name::Z3) {
        (manners.bare_echo, manners.keep_options, manners.assumptions_in_core) = (true, true, true);
        manners.z3_words = true;
    }
    let mut call =
        Call { words: vec![program], version: None, name, manners, is_interactive: false };
    while let Some(word) = given.next() {
        match (word.to_str().unwrap_or_default(), link) {
            ("--", _) => call.words.extend([word].into_iter().chain(&mut given)),
            (flag, _) if OWN_VALUED.contains(&flag) => {
                call.words.extend([word].into_iter().chain(given.next()));
            }
            ("--version" | "-version" | "-V", Some((.., version))) => {
                let ours = env!("CARGO_PKG_VERSION");
                call.version = Some(format!("{version}\nBeleg {ours} stands in for it."));
            }
            (flag, _) if call.take(flag, &mut given)? => {}
            _ => call.words.push(word),
        }
    }
    Ok(call)
}

impl Call {
    /// Completes the meaning of the flags that depend on others.
    pub(crate) fn manners(&self, arguments: &mut Arguments) -> Manners {
        let mut manners = self.manners;
        manners.print_success |= self.is_interactive
            && arguments.file.as_ref().is_none_or(|file| file == Path::new("-"));
        // Lean finds a value by its position, and has room only for the variables of the problem.
        (manners.total_witness, manners.variables_in_range) = (arguments.lrat, arguments.lrat);
        // To Yices, `--timeout=0` is no limit.
        if manners.accept_any_option {
            arguments.timeout.take_if(|timeout| timeout.is_zero());
        }
        manners
    }

    /// Tells whether `flag` is another solver's.
    fn take(
        &mut self,
        flag: &str,
        rest: &mut Peekable<impl Iterator<Item = OsString>>,
    ) -> Result<bool, String> {
        let manners = &mut self.manners;
        match (flag, self.name) {
            // These ask cvc5 for a trace, and Yices for threads.
            ("-t", Some(Name::Cvc5)) | ("-n", Some(Name::Yices)) => return Ok(false),
            ("-s", Some(Name::Cvc5)) => self.restate(flag, Seed, &value_after(flag, rest)?)?,
            ("-v" | "--interactive", Some(Name::Cvc5)) => {}
            // Yices wants a level after `-v`, and CaDiCaL does not.
            ("-v" | "--shrink", _) => _ = rest.next_if(is_numeral),
            ("-st" | "-s" | "--stats-internal", _) => self.words.push("--stats".into()),
            ("--no-binary", _) => self.words.push("--binary=false".into()),
            ("-n" | "--no-witness", _) => manners.no_witness = true,
            ("--interactive", _) => self.is_interactive = true,
            ("--print-success", _) => manners.print_success = true,
            ("--produce-unsat-cores", _) => manners.produce_unsat_cores = true,
            ("--minimal-unsat-cores", _) => {
                (manners.produce_unsat_cores, manners.minimal_cores) = (true, true);
            }
            ("--dump-models", _) => manners.dump_models = true,
            ("--bvconst-in-decimal" | "--bv-print-consts-as-indexed-symbols", _) => {
                manners.decimal_words = true;
            }
            // Whoever passes the following expects to reach another solver, and may set its options too.
            ("-model", _) => (manners.accept_any_option, manners.model_at_end) = (true, true),
            ("-smt2" | "-in", _) => {
                (manners.accept_any_option, manners.assumptions_in_core) = (true, true);
            }
            _ if IDLE.split(' ').any(|idle| idle == flag) => manners.accept_any_option = true,
            _ if flag.starts_with('-') => {
                let Some((meaning, value)) = valued(flag, rest)? else { return Ok(false) };
                self.restate(flag, meaning, &value)?;
            }
            _ => return self.take_parameter(flag),
        }
        Ok(true)
    }

    fn take_parameter(&mut self, word: &str) -> Result<bool, String> {
        let Some((name, value)) = word.split_once('=') else { return Ok(false) };
        let name = name.to_ascii_lowercase().replace('-', "_");
        if let Some(&(_, meaning)) = PARAMETERS.iter().find(|parameter| parameter.0 == name) {
            return self.restate(word, meaning, value).map(|()| true);
        }
        match Manners::objection(&name, value) {
            Some(reason) => Err(format!("{word} is not supported: {reason}")),
            None => Ok(self.name == Some(Name::Z3) && !Path::new(word).exists()),
        }
    }

    fn restate(&mut self, flag: &str, meaning: Meaning, value: &str) -> Result<(), String> {
        let truth = || match value {
            "true" | "1" => Ok(true),
            "false" | "0" => Ok(false),
            _ => Err(format!("expected `true` or `false` in {flag}")),
        };
        let ours = match meaning {
            Language if !is_smtlib(value) => {
                return Err(format!("the language `{value}` is not read; SMT-LIB 2 is"));
            }
            Idle | Language => None,
            Bound(..) if value.parse() == Ok(0.0) => None,
            Bound(ours, exponent) => Some(format!("{ours}={value}{exponent}")),
            Seed => Some(format!("--seed={value}")),
            File => Some(value.to_owned()),
            Flag(ours) => truth()?.then(|| ours.to_owned()),
            Binary => Some(format!("--binary={}", truth()?)),
            Switch(set) => {
                set(&mut self.manners, truth()?);
                None
            }
        };
        self.words.extend(ours.map(OsString::from));
        Ok(())
    }
}

fn comply(manners: &mut Manners, is_on: bool) {
    manners.print_success |= is_on;
    manners.bare_echo &= !is_on;
}

fn valued(
    word: &str,
    rest: &mut impl Iterator<Item = OsString>,
) -> Result<Option<(Meaning, String)>, String> {
    for (flag, meaning) in VALUED {
        let value = match word.strip_prefix(flag) {
            Some(value) if flag.ends_with([':', '=']) => value.to_owned(),
            Some("") => value_after(flag, rest)?,
            Some(value) if value.starts_with('=') => value[1..].to_owned(),
            _ => continue,
        };
        return Ok(Some((meaning, value)));
    }
    Ok(None)
}

fn value_after(flag: &str, rest: &mut impl Iterator<Item = OsString>) -> Result<String, String> {
    Ok(rest.next().ok_or_else(|| format!("{flag} needs a value"))?.display().to_string())
}

fn is_numeral(word: &OsString) -> bool {
    word.to_str().is_some_and(|word| word.parse::<u64>().is_ok())
}

fn is_smtlib(language: &str) -> bool {
    matches!(language, "smt" | "smtlib")
        || ["smt2", "smtlib2", "auto", "LANG_SMTLIB_V2"].iter().any(|it| language.starts_with(it))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn flags_are_put_into_our_words() {
        for (theirs, ours) in [
            ("yices-smt2 --incremental -t 7 -v 2 -s --smt2-model-format", "--timeout=7 --stats"),
            ("/bin/z3 -smt2 -in -T:7 -v:0 -memory:0 model.compact=false", "--total-timeout=7"),
            ("solve -t:500 -st smt.random_seed=3 a=b", "--timeout=500e-3 --stats --seed=3 a=b"),
            ("z3 TIMEOUT=5 SMT.Random-Seed=3 rewriter.hi_div0=true", "--timeout=5e-3 --seed=3"),
            ("cvc5 --lang smt2 --tlimit=20 --tlimit-per 9", "--total-timeout=20e-3 --timeout=9e-3"),
            ("cvc5 --stats-internal --strings-exp --no-strict-parsing", "--stats"),
            ("z3 rlimit=500 RLIMIT=0", "--rlimit=500"),
            ("cvc5 --rlimit-per 7 --rlimit=8 --rlimit 9", "--rlimit=7 --rlimit=8 --rlimit 9"),
            ("cvc5 -v 1 -s 4 --lang smtlib -t arith", "1 --seed=4 -t arith"),
            ("solve -v a --shrink b --lrat=true --binary=0 -n", "a b --lrat --binary=false"),
            (
                "solve a b --lrat --binary=true --quiet --shrink=0 --unsat",
                "a b --lrat --binary=true",
            ),
            ("z3 --proof -in --odd -- -st", "--proof -in --odd -- -st"),
        ] {
            let call = translate(theirs.split(' ').map(OsString::from)).unwrap();
            assert_eq!(call.words[1..].join(" ".as_ref()), ours);
        }
        for bad in [
            "cvc5 --lang sygus2",
            "solve -t",
            "z3 hi_div0=false",
            "z3 Rewriter.HI-DIV0=false",
            "z3 unsat_core=yes",
        ] {
            assert!(translate(bad.split(' ').map(OsString::from)).is_err(), "{bad}");
        }
    }
}

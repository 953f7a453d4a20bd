//! The flags that tools pass to z3, cvc5, Yices and CaDiCaL, put into the words of `solve`.
//!
//! They do not clash, so all are taken under any name. A flag that is not listed is left for the
//! parser to refuse, since passing over it could change what the caller asked for.

use beleg_solver::Manners;
use std::ffi::OsString;
use std::path::Path;

/// The names under which `solve` stands in, and the start of the line that tells their version.
const NAMES: [(&str, &str); 3] = [
    ("z3", "Z3 version 4.13.0 - 64 bit"),
    ("cvc5", "This is cvc5 version 1.2.0"),
    ("yices-smt2", "Yices 2.6.5"),
];

/// Flags for what Beleg always does, or for another solver's inner workings.
const IDLE: &str = "-smt2 -in -nw -dimacs -model --incremental -i --smt2-model-format --quiet -q \
    --produce-models -m --produce-assignments --produce-assertions --produce-unsat-assumptions \
    --no-interactive --no-interactive-prompt --unsat --sat --default";

#[derive(Clone, Copy)]
enum Meaning {
    Idle,
    Language,
    /// Our flag, and the exponent that turns the value into seconds. Zero stands for no limit.
    Bound(&'static str, &'static str),
    Seed,
    File,
}

use Meaning::*;

/// A flag that ends in `:` or `=` has its value attached. Any other has it after `=` or as the next word.
const VALUED: [(&str, Meaning); 18] = [
    ("-T:", Bound("--total-timeout", "")),
    ("-t:", Bound("--timeout", "e-3")),
    ("timeout=", Bound("--timeout", "e-3")),
    ("-memory:", Bound("--memory", "")),
    ("smt.random_seed=", Seed),
    ("sat.random_seed=", Seed),
    ("-file:", File),
    ("-v:", Idle),
    ("-t", Bound("--timeout", "")),
    ("-v", Idle),
    ("--verbosity", Idle),
    ("--tlimit", Bound("--total-timeout", "e-3")),
    ("--tlimit-per", Bound("--timeout", "e-3")),
    ("--lang", Language),
    ("-L", Language),
    ("--output-lang", Language),
    ("--random-seed", Seed),
    ("--shrink", Idle),
];

/// Our flags whose value is the next word, which is then not a flag.
const OWN_VALUED: [&str; 5] = ["--proof", "--timeout", "--total-timeout", "--memory", "--seed"];

pub(crate) struct Call {
    pub(crate) words: Vec<OsString>,
    pub(crate) manners: Manners,
    /// If the caller only asks for the version of the solver that it takes us for.
    pub(crate) version: Option<String>,
}

pub(crate) fn translate(mut given: impl Iterator<Item = OsString>) -> Result<Call, String> {
    let program = given.next().unwrap_or_default();
    let name = NAMES.iter().find(|name| Path::new(&program).file_stem() == Some(name.0.as_ref()));
    let is = |wanted| name.is_some_and(|name| name.0 == wanted);
    let mut call = Call { words: vec![program], manners: Manners::default(), version: None };
    let Call { words, manners, version } = &mut call;
    (manners.accept_any_option, manners.bare_echo) = (name.is_some(), is("z3"));
    while let Some(word) = given.next() {
        let text = word.to_str().unwrap_or_default();
        match text {
            "--" => words.extend([word].into_iter().chain(&mut given)),
            _ if OWN_VALUED.contains(&text) => words.extend([word].into_iter().chain(given.next())),
            "--version" | "-version" | "-V" if name.is_some() => {
                let ours = env!("CARGO_PKG_VERSION");
                *version = name.map(|name| format!("{}\nBeleg {ours} stands in for it.", name.1));
            }
            "-st" | "-s" => words.push("--stats".into()),
            "--no-binary" => words.push("--binary=false".into()),
            "--interactive" => manners.print_success |= !is("cvc5"),
            "--print-success" => manners.print_success = true,
            "smtlib2_compliant=true" => (manners.print_success, manners.bare_echo) = (true, false),
            "--produce-unsat-cores" | "unsat_core=true" => manners.produce_unsat_cores = true,
            // Whoever passes these expects to reach another solver, and may set its options too.
            _ if IDLE.split(' ').any(|flag| flag == text) => manners.accept_any_option = true,
            _ => match valued(text, &mut given)? {
                Some((meaning, value)) => words.extend(restate(meaning, &value)?),
                None if is("z3") && is_parameter(text) => {}
                None => words.push(word),
            },
        }
    }
    Ok(call)
}

fn valued(
    word: &str,
    rest: &mut impl Iterator<Item = OsString>,
) -> Result<Option<(Meaning, String)>, String> {
    for (flag, meaning) in VALUED {
        let value = match word.strip_prefix(flag) {
            Some(value) if flag.ends_with([':', '=']) => value.to_owned(),
            Some("") => {
                rest.next().ok_or_else(|| format!("{flag} needs a value"))?.display().to_string()
            }
            Some(value) if value.starts_with('=') => value[1..].to_owned(),
            _ => continue,
        };
        return Ok(Some((meaning, value)));
    }
    Ok(None)
}

fn restate(meaning: Meaning, value: &str) -> Result<Option<OsString>, String> {
    Ok(match meaning {
        Language
            if !["smt2", "smtlib2", "auto"].iter().any(|name| value.starts_with(name))
                && value != "smt" =>
        {
            return Err(format!("the language `{value}` is not read; SMT-LIB 2 is"));
        }
        Idle | Language => None,
        Bound(..) if value == "0" => None,
        Bound(flag, exponent) => Some(format!("{flag}={value}{exponent}").into()),
        Seed => Some(format!("--seed={value}").into()),
        File => Some(value.into()),
    })
}

/// z3 takes `module.name=value` for each of its inner settings.
fn is_parameter(word: &str) -> bool {
    word.contains('=') && !word.starts_with('-') && !Path::new(word).exists()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn flags_are_put_into_our_words() {
        for (theirs, ours) in [
            ("yices-smt2 --incremental -t 7 --smt2-model-format", "--timeout=7"),
            ("/bin/z3 -smt2 -in -T:7 -v:0 -memory:0 model.compact=false", "--total-timeout=7"),
            ("solve -t:500 -st smt.random_seed=3 a=b", "--timeout=500e-3 --stats --seed=3 a=b"),
            ("cvc5 --lang smt2 --tlimit=20 --tlimit-per 9", "--total-timeout=20e-3 --timeout=9e-3"),
            (
                "solve a b --lrat --binary=true --quiet --shrink=0 --unsat",
                "a b --lrat --binary=true",
            ),
            ("z3 --proof -in --odd -- -st", "--proof -in --odd -- -st"),
        ] {
            let call = translate(theirs.split(' ').map(OsString::from)).unwrap();
            assert_eq!(call.words[1..].join(" ".as_ref()), ours);
        }
        for bad in ["cvc5 --lang sygus2", "solve -t"] {
            assert!(translate(bad.split(' ').map(OsString::from)).is_err());
        }
    }
}

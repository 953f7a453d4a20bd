//! Cuts a generated script into parts, and asks for their interpolants.

use crate::generate::random::Random;
use crate::sexp::Sexp;
use crate::transcript::Transcript;
use beleg_checker::Answer;
use beleg_solver::{Input, Options};

/// What takes more work than this counts as not refuted, which keeps the tests quick.
const EFFORT: u64 = 200_000;

/// A script with some assertions of `script` that contradict each other, as named parts and a little
/// background. It has a `check-sat` and then a `get-interpolants`. Nothing, if those live at the end are not refuted.
///
/// Nearly every constant is in every part, which leaves little to do. So after a part many constants hand on their
/// value to a new one, and the old one is local.
pub fn cut(script: &str, seed: u64) -> Option<String> {
    let (declarations, assertions) = live_commands(script);
    let (mut random, mut text) = (Random::new(seed), Sexp::lines(&declarations));
    let assertions = contradiction(&text, assertions)?;
    let is_constant = |it: &&Sexp| it.head() == "declare-fun" && it.items()[2].items().is_empty();
    // Each constant, its sort, and the one that has its value by now.
    let mut constants = Vec::from_iter(declarations.iter().filter(is_constant).map(|it| {
        let name = it.items()[1].to_string();
        (name.clone(), it.items()[3].to_string(), name)
    }));
    let (count, share) = (random.between(2, 5), random.pick(&[0, 30, 100]));
    let mut parts = vec![Vec::new(); count];
    for (position, assertion) in assertions.iter().enumerate() {
        match random.percent(3) {
            true => text += &format!("{assertion}\n"),
            false => parts[position * count / assertions.len()].push(&assertion.items()[1]),
        }
    }
    let mut groups = String::new();
    for (part, formulas) in parts.into_iter().enumerate() {
        let bindings = String::from_iter(constants.iter().map(|it| format!("({} {})", it.0, it.2)));
        let mut handovers = String::new();
        for (name, sort, holder) in constants.iter_mut().filter(|_| random.percent(share)) {
            let old = std::mem::replace(holder, format!("{name}.{part}"));
            text += &format!("(declare-fun {holder} () {sort})\n");
            handovers += &format!(" (= {holder} {old})");
        }
        let formulas = Sexp::lines(formulas);
        text += &format!("(assert (! (let ({bindings}) (and {formulas})) :named part{part}))\n");
        text += &format!("(assert (! (and{handovers}) :named handover{part}))\n");
        groups += &format!(" (and part{part} handover{part})");
    }
    Some(text + &format!("(check-sat)\n(get-interpolants{groups})\n"))
}

/// The shortest refuted prefix, less each assertion that would end one whose second half is refuted alone.
fn contradiction(declarations: &str, mut assertions: Vec<Sexp>) -> Option<Vec<Sexp>> {
    loop {
        let prefixes = Vec::from_iter((1..=assertions.len()).map(|count| &assertions[..count]));
        let prefix = *prefixes.get(prefixes.partition_point(|it| !is_refuted(declarations, it)))?;
        if !is_refuted(declarations, &prefix[prefix.len() / 2..]) {
            return Some(prefix.to_vec());
        }
        assertions.remove(prefix.len() - 1);
    }
}

fn is_refuted(declarations: &str, assertions: &[Sexp]) -> bool {
    let script = format!("{declarations}{}(check-sat)", Sexp::lines(assertions));
    let mut options = Options::default();
    options.effort = Some(EFFORT);
    let run = Transcript::with_options(Input::bytes("test", script), options).unwrap();
    run.answers() == [Answer::Unsat]
}

/// The declarations and the assertions of the scopes that are open at the end.
fn live_commands(script: &str) -> (Vec<Sexp>, Vec<Sexp>) {
    let (mut live, mut scopes) = (Vec::new(), Vec::new());
    for command in Sexp::parse_all(script) {
        let levels = || command.items()[1].to_string().parse::<usize>().unwrap();
        match command.head() {
            "push" => scopes.extend(vec![live.len(); levels()]),
            "pop" => live.truncate(scopes.split_off(scopes.len() - levels())[0]),
            head if head.starts_with("check-") || head.starts_with("get-") => {}
            _ => live.push(command),
        }
    }
    live.into_iter().partition(|command| command.head() != "assert")
}

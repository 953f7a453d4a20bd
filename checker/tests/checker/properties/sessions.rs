//! `assume`, `resolve`, `exchange`, `symmetry` and the answers, in scripts with scopes and assumptions.
//!
//! Steps and answers cite whatever was once asserted or derived, live or not. What the checker accepts
//! must follow from the assertions that are live.

use super::oracle::{self, Value, World};
use super::random::Random;
use super::tree::{Tree, not, signed};
use super::{ROUNDS, Tally, denying, is_tautology, slips};
use crate::notation::outcome;
use std::collections::BTreeMap;

const ATOMS: &str = "p | q | r | p | q | (e a) | (e b) | (e c) | (= a c) | (distinct a b c)";

struct Session<'a> {
    random: Random,
    tallies: &'a mut BTreeMap<&'static str, Tally>,
    script: String,
    /// The records that were accepted.
    proof: String,
    scopes: Vec<Vec<String>>,
    /// All that was ever asserted or assumed.
    formulas: Vec<String>,
    /// By number, live or not.
    clauses: Vec<Vec<String>>,
    /// Most assertions come with their image under this swap.
    swap: [&'static str; 2],
    model: Option<World>,
}

impl Session<'_> {
    fn change_scopes(&mut self) {
        let count = self.random.below(3);
        match self.random.below(9) {
            0..4 => {
                self.script += &format!("(push {count})");
                self.scopes.resize(self.scopes.len() + count, Vec::new());
            }
            4..8 if count < self.scopes.len() => {
                self.script += &format!("(pop {count})");
                self.scopes.truncate(self.scopes.len() - count);
            }
            8 => {
                self.script += "(reset-assertions)";
                self.scopes = vec![Vec::new()];
            }
            _ => {}
        }
    }

    fn assert(&mut self) {
        let template = self.random.alternative("$L | (not (and $L $L)) | (not (and $L $L $L))");
        let grammar = format!("L: $A | (not $A); . A: {ATOMS}; .");
        let formula = self.random.expand(&grammar, template, 0);
        let image = image(&formula, self.swap);
        for formula in [formula, image].into_iter().take(if self.random.one_in(10) { 1 } else { 2 })
        {
            self.script += &format!("(assert {formula})");
            self.scopes.last_mut().unwrap().push(formula.clone());
            self.formulas.push(formula);
        }
    }

    /// Adds `record` to the proof if the checker accepts it, and then demands that `clause` follows.
    fn offer(&mut self, name: &'static str, record: &str, clause: Option<&[Tree]>) -> bool {
        let is_answer = matches!(name, "sat" | "unsat");
        let proof = format!("{} {record} {}", self.proof, if is_answer { "" } else { "(unknown)" });
        let is_accepted = !outcome(&self.script, &proof).starts_with("rejected");
        if !clause.is_some_and(is_tautology) {
            self.tallies.entry(name).or_default().count(is_accepted);
        }
        if is_accepted {
            self.proof += &format!(" {record}");
            if let Some(clause) = clause {
                let denied = self.scopes.iter().flatten().map(|it| Tree::parse(&not(it)));
                let implication = Vec::from_iter(clause.iter().cloned().chain(denied));
                World::assert_valid(&implication, &format!("{}\n{proof}", self.script));
            }
        }
        is_accepted
    }

    /// Returns the number of the clause, if the step is accepted.
    fn derive(&mut self, rule: &'static str, rest: String) -> Option<usize> {
        let mut step = Tree::parse(&format!("({rule} {rest})"));
        if self.random.one_in(4) {
            step = slips::slip(&step, &mut self.random);
        }
        let count = self.clauses.len();
        let id = if self.random.one_in(8) { self.random.below(count + 1) } else { count };
        let record = Tree::List([step.items(), &[Tree::parse(&format!("(id {id})"))]].concat());
        let clause = step.items()[1].items();
        self.offer(rule, &record.to_string(), Some(clause)).then(|| {
            self.clauses.resize(count.max(id + 1), Vec::new());
            self.clauses[id] = clause.iter().map(Tree::to_string).collect();
            id
        })
    }

    /// Mostly one of the last few.
    fn recent(&mut self, count: usize) -> usize {
        let reach = if self.random.one_in(3) { count } else { count.min(3) };
        count - 1 - self.random.below(reach)
    }

    fn assume(&mut self) {
        let place = self.recent(self.formulas.len());
        let formula = self.formulas[place].clone();
        let (id, gate) =
            (self.derive("assume", format!("({formula})")), Tree::parse(&not(&formula)));
        if let (Some(id), "and") = (id, gate.head()) {
            let facts = Vec::from_iter(gate.arguments().iter().map(Tree::to_string));
            self.derive("gate", format!("{} {gate} (from {id})", denying(&facts)));
        }
    }

    fn resolve(&mut self, rule: &'static str) {
        let first = self.recent(self.clauses.len());
        let (mut resolvent, mut antecedents) = (self.clauses[first].clone(), first.to_string());
        for (id, clause) in self.clauses.iter().enumerate().rev() {
            let mut pivots = clause.iter().filter(|&literal| resolvent.contains(&not(literal)));
            if let (Some(pivot), None, false) =
                (pivots.next(), pivots.next(), self.random.one_in(3))
            {
                resolvent.retain(|literal| *literal != not(pivot));
                resolvent.extend(clause.iter().filter(|&literal| literal != pivot).cloned());
                antecedents = format!("{id} {antecedents}");
            }
        }
        self.derive(rule, format!("({}) (from {antecedents})", resolvent.join(" ")));
    }

    fn permute(&mut self) {
        let (id, other) =
            (self.recent(self.clauses.len()), self.random.pick(&[["b", "c"], ["q", "r"]]));
        let swap = if self.random.one_in(6) { other } else { self.swap };
        let clause = image(&format!("({})", self.clauses[id].join(" ")), swap);
        self.derive("symmetry", format!("{clause} {id} {}", swap.join(" ")));
    }

    /// The entries of a model, and the world that they make of the last one.
    fn changes(&mut self) -> (String, World) {
        let mut world = self.model.clone().unwrap_or_default();
        let mut text = String::from(if self.random.one_in(6) { "(size U 3)" } else { "" });
        for name in ["p", "q", "r", "a", "b", "c", "e"] {
            let (element, truths) = (self.random.below(3), [(); 3].map(|()| self.random.one_in(2)));
            match name {
                _ if self.model.is_some() && !self.random.one_in(3) => {}
                "e" => {
                    for (point, truth) in (0..).zip(truths) {
                        world.set(name, &[Value::Element(point)], Value::Bool(truth));
                    }
                    text +=
                        &format!(" (e (@ U 0) {} (@ U 1) {} {})", truths[0], truths[1], truths[2]);
                }
                "p" | "q" | "r" => {
                    world.set(name, &[], Value::Bool(truths[0]));
                    text += &format!(" ({name} {})", truths[0]);
                }
                _ => {
                    world.set(name, &[], Value::Element(element as u32));
                    text += &format!(" ({name} (@ U {element}))");
                }
            }
        }
        (text, world)
    }

    fn check(&mut self) {
        let cited = (!self.clauses.is_empty()).then(|| self.recent(self.clauses.len()));
        let mut assumptions = vec![signed(self.random.alternative(ATOMS), self.random.one_in(2))];
        if let (Some(id), true) = (cited, self.random.one_in(2)) {
            assumptions = self.clauses[id].iter().map(|literal| not(literal)).collect();
        }
        self.script += &format!("(check-sat-assuming ({}))", assumptions.join(" "));
        self.formulas.splice(..0, assumptions.iter().cloned());
        (0..2).for_each(|_| self.assume());
        if !self.clauses.is_empty() {
            self.resolve("resolve");
            self.resolve("exchange");
            self.permute();
        }
        let denial = Tree::parse(&denying(&assumptions));
        if cited
            .is_some_and(|id| self.offer("unsat", &format!("(unsat {id})"), Some(denial.items())))
        {
            return;
        }
        for _ in 0..3 {
            let (changes, world) = self.changes();
            let holds =
                self.scopes.iter().flatten().chain(&assumptions).all(|it| world.satisfies(it));
            let is_accepted = self.offer("sat", &format!("(sat {changes})"), None);
            assert_eq!(is_accepted, holds, "{}\n{} (sat {changes})", self.script, self.proof);
            if is_accepted {
                return self.model = Some(world);
            }
        }
        self.proof += " (unknown)";
    }
}

fn image(text: &str, swap: [&str; 2]) -> String {
    let [a, b] = swap.map(Tree::parse);
    let partner =
        |tree: &Tree| [(&a, &b), (&b, &a)].iter().find(|it| it.0 == tree).map(|it| it.1.clone());
    Tree::parse(text).map(&partner).to_string()
}

#[test]
fn what_is_accepted_follows_from_the_live_assertions() {
    let mut tallies = BTreeMap::new();
    for seed in 0..ROUNDS / 5 {
        let mut random = Random::new(seed);
        let mut session = Session {
            swap: random.pick(&[["a", "b"], ["p", "q"]]),
            random,
            tallies: &mut tallies,
            script: "(set-option :global-declarations true)".to_owned()
                + &oracle::declarations(ATOMS),
            proof: String::new(),
            scopes: vec![Vec::new()],
            formulas: Vec::new(),
            clauses: Vec::new(),
            model: None,
        };
        for round in 0..5 {
            session.change_scopes();
            if round == 0 || !session.random.one_in(3) {
                session.assert();
            }
            session.check();
        }
    }
    tallies.remove("gate");
    assert_eq!(tallies.len(), 6);
    tallies.iter().for_each(|(name, tally)| tally.assert_balanced(name));
}

//! Random well-sorted scripts. A logic and a seed fix the script, on every platform.
//!
//! A script asserts clauses in batches, with a check after each, so it tends to pass from `sat` to
//! `unsat`, where problems are hardest. Few constants and much reuse of terms make atoms interact.
//! Each script draws its own sizes and leaves out some features, so that the rest get more work.

mod bitvector;
mod datatype;
mod float;
mod horn;
mod logic;
pub(crate) mod random;
mod term;

pub use horn::{HORN_SORTS, generate_horn};
pub use logic::{LOGICS, Logic};

use logic::Sort;
use random::Random;

struct Function {
    name: String,
    parameters: Vec<Sort>,
    result: Sort,
}

struct Generator {
    logic: &'static Logic,
    random: Random,
    sorts: Vec<Sort>,
    /// The constructors of the datatypes that have a random shape.
    drawn: [Vec<datatype::Constructor>; 2],
    declared_datatypes: Vec<&'static str>,
    /// Those that are in scope, constants too.
    functions: Vec<Function>,
    /// Terms that were made in a live scope, to be used again.
    made: Vec<(Sort, String)>,
    /// For each open scope, the counts of functions and of terms outside it.
    scopes: Vec<(usize, usize)>,
    depth: usize,
    /// A hard script has more constants and only clauses of three literals, so it needs search.
    is_hard: bool,
    has_ite: bool,
    has_division: bool,
    has_constant_arrays: bool,
    bounds_sorts: bool,
    has_big_numbers: bool,
    labels: usize,
    script: String,
}

pub fn generate(logic: &'static Logic, seed: u64) -> String {
    let mut random = Random::new(seed);
    let mut sorts = logic.sorts.to_vec();
    sorts.extend(logic.rare_sorts.iter().filter(|_| random.percent(25)));
    let is_hard = random.percent(35) && !logic.has_quantifiers;
    let mut generator = Generator {
        logic,
        sorts: Vec::new(),
        drawn: Default::default(),
        declared_datatypes: Vec::new(),
        functions: Vec::new(),
        made: Vec::new(),
        scopes: Vec::new(),
        depth: random.between(1, if is_hard || logic.has_quantifiers { 2 } else { 3 }),
        is_hard,
        has_ite: random.percent(60),
        has_division: random.percent(40),
        has_constant_arrays: random.percent(40),
        has_big_numbers: random.percent(8) && !logic.has_quantifiers,
        bounds_sorts: !logic.datatypes.is_empty() && random.percent(40),
        labels: 0,
        script: String::new(),
        random,
    };
    if !logic.datatypes.is_empty() {
        let count = generator.random.between(1, 2);
        sorts.extend((0..count).map(|_| generator.random.pick(logic.datatypes)));
    }
    sorts.into_iter().for_each(|sort| generator.include(sort));
    generator.preamble();
    generator.body();
    generator.script
}

impl Generator {
    fn emit(&mut self, command: impl AsRef<str>) {
        self.script += command.as_ref();
        self.script.push('\n');
    }

    fn preamble(&mut self) {
        self.emit("(set-option :produce-unsat-cores true)");
        self.emit(format!("(set-logic {})", self.logic.name));
        let scale = if self.is_hard { self.logic.hard_constants } else { 2 };
        let most_constants =
            scale + self.random.below(if self.logic.has_quantifiers { 3 } else { 7 });
        for sort in self.sorts.clone() {
            if let Sort::Declared(name) = sort {
                self.emit(format!("(declare-sort {name} 0)"));
            }
            self.declare_datatype(sort);
            for _ in 0..self.random.between(scale, most_constants) {
                self.declare(Vec::new(), sort);
            }
        }
        for _ in 0..self.random.between(1, 4) {
            self.declare(Vec::new(), Sort::Bool);
        }
        for _ in 0..if self.logic.has_functions { self.random.between(1, 4) } else { 0 } {
            let arity = self.random.pick(&[1, 1, 1, 2, 2, 3]);
            let (parameters, result) =
                ((0..arity).map(|_| self.any_sort()).collect(), self.any_sort());
            self.declare(parameters, result);
        }
        if self.random.percent(30) {
            self.define();
        }
    }

    fn any_sort(&mut self) -> Sort {
        if self.random.percent(15) { Sort::Bool } else { self.random.pick(&self.sorts) }
    }

    /// A name that went out of scope is soon declared again, perhaps with another sort.
    fn declare(&mut self, parameters: Vec<Sort>, result: Sort) {
        let letter = if parameters.is_empty() { result.letter() } else { 'f' };
        let name = format!("{letter}{}", self.functions.len());
        let list: Vec<_> = parameters.iter().map(Sort::to_string).collect();
        self.emit(format!("(declare-fun {name} ({}) {result})", list.join(" ")));
        self.functions.push(Function { name, parameters, result });
    }

    /// Defines a predicate whose parameter hides a constant.
    fn define(&mut self) {
        let sort = self.any_sort();
        let (parameter, body) = (self.constant(sort), self.formula(2));
        let name = format!("d{}", self.functions.len());
        self.emit(format!("(define-fun {name} (({parameter} {sort})) Bool {body})"));
        self.functions.push(Function { name, parameters: vec![sort], result: Sort::Bool });
    }

    fn body(&mut self) {
        let checks = if self.random.percent(30) { 1 } else { self.random.between(2, 7) };
        let density =
            if self.is_hard { self.random.between(6, 16) } else { self.random.between(1, 6) };
        let clauses = (self.functions.len() * density).min(25 * self.logic.hard_constants);
        let clauses = if self.logic.has_quantifiers { checks + density } else { clauses };
        let (has_scopes, has_labels) = (self.random.percent(60), self.random.percent(35));
        for _ in 0..checks {
            if has_scopes {
                self.change_scopes();
            }
            for _ in 0..clauses.div_ceil(checks) {
                self.assert(has_labels);
            }
            self.check(has_labels);
        }
    }

    fn change_scopes(&mut self) {
        if !self.scopes.is_empty() && self.random.percent(50) {
            let levels = self.random.between(1, self.scopes.len());
            let (functions, made) = self.scopes.split_off(self.scopes.len() - levels)[0];
            self.functions.truncate(functions);
            self.made.truncate(made);
            self.emit(format!("(pop {levels})"));
        }
        if self.random.percent(65) {
            let levels = self.random.pick(&[1, 1, 1, 2]);
            self.scopes.extend(vec![(self.functions.len(), self.made.len()); levels]);
            self.emit(format!("(push {levels})"));
        }
        if self.random.percent(30) {
            let sort = self.any_sort();
            self.declare(Vec::new(), sort);
        }
    }

    fn assert(&mut self, has_labels: bool) {
        let mut formula = match self.random.below(20) {
            _ if self.is_hard => self.application("or", 3, Self::literal),
            _ if self.logic.has_quantifiers => self.formula(3),
            0..2 => self.literal(),
            2..5 => self.formula(2),
            width => self.application("or", 2 + width % 2, Self::literal),
        };
        if has_labels && self.random.percent(60) {
            self.labels += 1;
            formula = format!("(! {formula} :named n{})", self.labels);
        }
        self.emit(format!("(assert {formula})"));
    }

    fn check(&mut self, has_labels: bool) {
        if self.random.percent(30) {
            let assumptions: Vec<_> = (0..self.random.below(6)).map(|_| self.literal()).collect();
            self.emit(format!("(check-sat-assuming ({}))", assumptions.join(" ")));
            self.emit("(get-unsat-assumptions)");
        } else {
            self.emit("(check-sat)");
        }
        if has_labels {
            self.emit("(get-unsat-core)");
        }
        if self.random.percent(15) {
            let constants = self
                .functions
                .iter()
                .filter(|f| f.parameters.is_empty() && self.has_literals(f.result));
            let names: Vec<_> = constants.map(|constant| constant.name.clone()).collect();
            let formula = self.formula(1);
            self.emit(format!("(get-value ({} {formula}))", names.join(" ")));
        }
    }
}

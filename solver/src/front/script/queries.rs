//! The `get-` commands. None of them changes the problem, so none can fail a run.

use super::{Outcome, Response, Script, tables};
use crate::base::limit::Reason;
use crate::front::input::smtlib::{Meaning, Quoted, write_symbol, write_text};
use crate::front::session::Session;
use crate::front::solver::Solver;
use crate::quantifier;
use crate::term::{Op, Sort, Symbol, Table, Term, Terms, first_value};
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

impl Script {
    pub(super) fn get_value(
        &mut self,
        solver: &mut Solver,
        text: &[u8],
        asked: &[Quoted],
        elements: &[Term],
    ) -> Response {
        let terms = Vec::from_iter(asked.iter().map(|quoted| quoted.term));
        let values = match self.values(solver, &terms, elements) {
            Ok(values) => values,
            Err(refusal) => return refusal,
        };
        list(asked.iter().zip(values), "\n ", |out, (quoted, value)| {
            out.push(b'(');
            write_text(out, &text[quoted.text.clone()]);
            out.push(b' ');
            self.settings.printer(out, &self.context, &solver.terms).value(value);
            out.push(b')');
        })
    }

    /// z3's `eval`.
    pub(super) fn evaluate(
        &mut self,
        solver: &mut Solver,
        term: Term,
        elements: &[Term],
    ) -> Response {
        match self.values(solver, &[term], elements) {
            Ok(values) => Response::Text(written(|out| {
                self.settings.printer(out, &self.context, &solver.terms).value(values[0]);
            })),
            Err(refusal) => refusal,
        }
    }

    /// The terms name these `elements` of the model.
    fn values(
        &mut self,
        solver: &mut Solver,
        asked: &[Term],
        elements: &[Term],
    ) -> Result<Vec<Term>, Response> {
        let Outcome::Sat { evaluator, .. } = &mut self.outcome else {
            return Err(self.no_model());
        };
        let refuse = |message: &str| Err(Response::Refusal(message.to_owned()));
        let is_outside = |&element: &Term| {
            let size = solver.model.domains.get(&solver.terms.sort(element));
            matches!((solver.terms.op(element), size), (Op::Element(at), Some(&size)) if at >= size)
        };
        if elements.iter().any(is_outside) {
            return refuse("the model has no such element");
        }
        if solver.terms.have_opaque_symbol(asked) {
            return refuse("the symbols of strings and sequences have no value");
        }
        let value =
            |&term: &Term| quantifier::value(&mut solver.terms, &mut solver.model, evaluator, term);
        asked.iter().map(value).collect::<Result<_, _>>().or_else(refuse)
    }

    /// Only a refutation of Horn clauses has a proof that is meant to be read.
    pub(super) fn get_proof(&self, solver: &mut Solver) -> Response {
        let is_unsat = matches!(self.outcome, Outcome::Unsat { .. });
        let Some(lines) = solver.horn.derivation(&mut solver.terms).filter(|_| is_unsat) else {
            return Response::Unsupported;
        };
        list(lines.iter().enumerate(), "\n ", |out, (position, line)| {
            out.extend(format!("({} ", position + 1).bytes());
            self.settings.printer(out, &self.context, &solver.terms).formula(line.fact);
            line.premises
                .iter()
                .for_each(|premise| out.extend(format!(" {}", premise + 1).bytes()));
            out.push(b')');
        })
    }

    pub(super) fn get_model(&self, solver: &mut Solver) -> Response {
        let Outcome::Sat { assumptions, .. } = &self.outcome else {
            return self.no_model();
        };
        let terms = &mut solver.terms;
        let mut symbols = Vec::from_iter(self.context.symbols(terms).map(|(_, symbol)| symbol));
        if self.context.has_retired() {
            let assertions = self.scopes.assertions.iter().map(|assertion| assertion.formula.term);
            let mut used = symbols_in(terms, assertions.chain(assumptions.iter().copied()));
            symbols.iter().for_each(|symbol| _ = used.remove(symbol));
            symbols.splice(..0, used);
        }
        let names = self.context.symbol_names(terms);
        if self.settings.has_model_tables() {
            let mut out = Vec::new();
            let mut printer = self.settings.printer(&mut out, &self.context, terms);
            for symbol in symbols {
                if let Some(table) = solver.model.tables.get(&Op::Apply(symbol)) {
                    printer.table(symbol, &names, table);
                }
            }
            return Response::Text(tables::quote(&out));
        }
        let mut out = b"(\n".to_vec();
        let mut domains = Vec::from_iter(&solver.model.domains);
        domains.sort_unstable();
        for (&sort, &size) in domains {
            self.settings.printer(&mut out, &self.context, terms).domain(sort, size);
        }
        for symbol in symbols {
            let (op, position) = (Op::Apply(symbol), symbol.0 as usize);
            let table = match solver.model.tables.get(&op) {
                Some(table) => table,
                None => {
                    let default = first_value(terms, terms.signatures()[position].result);
                    &Table { rows: Default::default(), default }
                }
            };
            self.settings.printer(&mut out, &self.context, terms).definition(symbol, &names, table);
        }
        out.push(b')');
        Response::Text(out)
    }

    pub(super) fn get_assignment(&mut self, solver: &mut Solver) -> Response {
        let Outcome::Sat { evaluator, .. } = &mut self.outcome else {
            return self.no_model();
        };
        let labels = self.context.live().filter_map(|(name, meaning)| match meaning {
            Meaning::Label(term)
                if solver.terms.sort(term) == Sort::BOOL
                    && !solver.terms.have_opaque_symbol(&[term]) =>
            {
                let value =
                    quantifier::value(&mut solver.terms, &mut solver.model, evaluator, term);
                Some((name, value.ok()?))
            }
            _ => None,
        });
        list(labels, " ", |out, (name, value)| {
            out.push(b'(');
            write_symbol(out, self.context.spelling(name));
            out.extend(if value == Term::TRUE { " true)" } else { " false)" }.bytes());
        })
    }

    pub(super) fn get_assertions(&self, text: &[u8]) -> Response {
        let formulas = self.scopes.assertions.iter().map(|assertion| &assertion.formula);
        let written = formulas.filter(|formula| !formula.text.is_empty());
        list(written, "\n ", |out, formula| write_text(out, &text[formula.text.clone()]))
    }

    pub(super) fn get_unsat_core(&self, solver: &Solver, text: &[u8]) -> Response {
        let Outcome::Unsat { assumptions } = &self.outcome else { return self.no_core() };
        if !self.settings.produce_unsat_cores() {
            return Response::Refusal(
                "set :produce-unsat-cores to true before asserting".to_owned(),
            );
        }
        let mut core: FxHashSet<Term> = solver.core.iter().copied().collect();
        // What was asserted before the option was set may be needed, for all that is known.
        let needed = (self.scopes.assertions.iter())
            .filter(|assertion| !assertion.is_tracked || core.remove(&assertion.formula.term));
        let mut items = Vec::new();
        for name in needed.filter_map(|assertion| assertion.name) {
            items.push(written(|out| write_symbol(out, self.context.spelling(name))));
        }
        if self.settings.manners.assumptions_in_core {
            for assumption in assumptions.iter().filter(|it| core.remove(&it.term)) {
                items.push(written(|out| write_text(out, &text[assumption.text.clone()])));
            }
        }
        list(items, " ", |out, item| out.extend(item))
    }

    pub(super) fn get_unsat_assumptions(&self, solver: &Solver, text: &[u8]) -> Response {
        let Outcome::Unsat { assumptions } = &self.outcome else { return self.no_core() };
        let mut core: FxHashSet<Term> = solver.core.iter().copied().collect();
        let needed = assumptions.iter().filter(|assumption| core.remove(&assumption.term));
        list(needed, " ", |out, assumption| write_text(out, &text[assumption.text.clone()]))
    }

    pub(super) fn get_info(&mut self, session: &Session, keyword: &[u8]) -> Response {
        let value = match keyword {
            b":name" => "\"Beleg\"".to_owned(),
            b":version" => format!("\"{}\"", env!("CARGO_PKG_VERSION")),
            b":authors" => "\"The Beleg contributors\"".to_owned(),
            // A failed query never ends a run, so this is the one reply that can be kept to.
            b":error-behavior" => {
                self.outlives_failures = true;
                "continued-execution".to_owned()
            }
            b":assertion-stack-levels" => self.scopes.depth.to_string(),
            b":reason-unknown" => match self.reason_unknown() {
                Some(reason) => reason.to_owned(),
                None => return Response::Refusal(only_after("a reason", "unknown")),
            },
            b":rlimit" => session.limit.work().to_string(),
            b":all-statistics" => {
                let mut counts = session.solver.statistics();
                if self.settings.manners.z3_words {
                    counts.push(("rlimit count", session.limit.work()));
                }
                return list(counts, "\n ", |out, (name, count)| {
                    out.extend(format!(":{} {count}", name.replace(' ', "-")).bytes());
                });
            }
            _ => return Response::Unsupported,
        };
        Response::Text([b"(", keyword, b" ", value.as_bytes(), b")"].concat())
    }

    fn reason_unknown(&self) -> Option<&'static str> {
        let z3_words = self.settings.manners.z3_words;
        let reason = match self.outcome {
            Outcome::Unknown(reason) => reason,
            Outcome::Sat { doubt: Some(reason), .. } => reason,
            _ => return z3_words.then_some("\"\""),
        };
        Some(match reason {
            Reason::Timeout => "timeout",
            Reason::Memory => "memout",
            Reason::Conflicts | Reason::Effort if z3_words => "\"max. resource limit exceeded\"",
            Reason::Conflicts | Reason::Effort => "resourceout",
            Reason::Interrupted if z3_words => "canceled",
            Reason::Interrupted => "interrupted",
            Reason::Incomplete => "incomplete",
            Reason::Irrational => "irrational",
        })
    }

    fn no_model(&self) -> Response {
        self.refuse(only_after("a model", "sat"), "model is not available")
    }

    fn no_core(&self) -> Response {
        self.refuse(only_after("a core", "unsat"), "unsat core is not available")
    }

    /// A client of z3 may ask whatever the answer was, and passes over a refusal that has z3's words.
    fn refuse(&self, complaint: String, as_z3: &str) -> Response {
        let z3_words = self.settings.manners.z3_words;
        Response::Refusal(if z3_words { format!("{complaint}: {as_z3}") } else { complaint })
    }
}

/// The declared functions and constants in the formulas, oldest first.
fn symbols_in(terms: &Terms, formulas: impl Iterator<Item = Term>) -> BTreeSet<Symbol> {
    let (mut stack, mut seen, mut symbols) =
        (Vec::from_iter(formulas), FxHashSet::default(), BTreeSet::new());
    while let Some(term) = stack.pop() {
        if seen.insert(term.positive()) {
            stack.extend(terms.args(term));
            if let Op::Apply(symbol) = terms.op(term) {
                symbols.insert(symbol);
            }
        }
    }
    symbols
}

fn written(write: impl FnOnce(&mut Vec<u8>)) -> Vec<u8> {
    let mut out = Vec::new();
    write(&mut out);
    out
}

fn only_after(thing: &str, answer: &str) -> String {
    format!("there is {thing} only after `{answer}`, until the assertions change")
}

fn list<T>(
    items: impl IntoIterator<Item = T>,
    separator: &str,
    mut write: impl FnMut(&mut Vec<u8>, T),
) -> Response {
    let mut out = vec![b'('];
    for item in items {
        if out.len() > 1 {
            out.extend(separator.bytes());
        }
        write(&mut out, item);
    }
    out.push(b')');
    Response::Text(out)
}

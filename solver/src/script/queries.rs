//! The `get-` commands. None of them changes the problem, so none can fail a run.

use super::print::Printer;
use super::{Outcome, Response, Script};
use crate::base::limit::Reason;
use crate::front::solver::Solver;
use crate::input::smtlib::{Meaning, Quoted, write_symbol, write_text};
use crate::model::{Table, first_value};
use crate::run::Session;
use crate::term::{Op, Sort, Term};
use rustc_hash::FxHashSet;

impl Script {
    pub(super) fn get_value(
        &mut self,
        solver: &mut Solver,
        text: &[u8],
        asked: &[Quoted],
    ) -> Response {
        let Outcome::Sat(evaluator) = &mut self.outcome else { return needs("a model", "sat") };
        if !asked.iter().all(|quoted| solver.model.determines(&solver.terms, quoted.term)) {
            return Response::Refusal(
                "a quantified formula has a value only if the check needed it".to_owned(),
            );
        }
        list(asked, "\n ", |out, quoted| {
            let value = evaluator.value(&mut solver.terms, &solver.model, quoted.term);
            out.push(b'(');
            write_text(out, &text[quoted.text.clone()]);
            out.push(b' ');
            Printer { out, context: &self.context, terms: &solver.terms }.value(value);
            out.push(b')');
        })
    }

    pub(super) fn get_model(&self, solver: &mut Solver) -> Response {
        let Outcome::Sat(_) = self.outcome else { return needs("a model", "sat") };
        let terms = &mut solver.terms;
        let mut out = b"(\n".to_vec();
        for (name, symbol) in Vec::from_iter(self.context.symbols(terms)) {
            let (op, position) = (Op::Apply(symbol), symbol.0 as usize);
            let table = match solver.model.tables.get(&op) {
                Some(table) => table,
                None => {
                    let default = first_value(terms, terms.signatures()[position].result);
                    &Table { rows: Default::default(), default }
                }
            };
            let mut printer = Printer { out: &mut out, context: &self.context, terms };
            printer.definition(name, &terms.signatures()[position], table);
        }
        out.push(b')');
        Response::Text(out)
    }

    pub(super) fn get_assignment(&mut self, solver: &mut Solver) -> Response {
        let Outcome::Sat(evaluator) = &mut self.outcome else { return needs("a model", "sat") };
        let labels = self.context.live().filter_map(|(name, meaning)| match meaning {
            Meaning::Label(term)
                if solver.terms.sort(term) == Sort::BOOL
                    && solver.model.determines(&solver.terms, term) =>
            {
                Some((name, evaluator.value(&mut solver.terms, &solver.model, term)))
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
        list(formulas, "\n ", |out, formula| write_text(out, &text[formula.text.clone()]))
    }

    pub(super) fn get_unsat_core(&self, solver: &Solver) -> Response {
        let Outcome::Unsat { .. } = self.outcome else { return needs("a core", "unsat") };
        if !self.settings.produce_unsat_cores() {
            return Response::Refusal(
                "set :produce-unsat-cores to true before asserting".to_owned(),
            );
        }
        let mut core: FxHashSet<Term> = solver.core.iter().copied().collect();
        // What was asserted before the option was set may be needed, for all that is known.
        let needed = (self.scopes.assertions.iter())
            .filter(|assertion| !assertion.is_tracked || core.remove(&assertion.formula.term));
        let names = needed.filter_map(|assertion| assertion.name);
        list(names, " ", |out, name| write_symbol(out, self.context.spelling(name)))
    }

    pub(super) fn get_unsat_assumptions(&self, solver: &Solver, text: &[u8]) -> Response {
        let Outcome::Unsat { assumptions } = &self.outcome else { return needs("a core", "unsat") };
        let mut core: FxHashSet<Term> = solver.core.iter().copied().collect();
        let needed = assumptions.iter().filter(|assumption| core.remove(&assumption.term));
        list(needed, " ", |out, assumption| write_text(out, &text[assumption.text.clone()]))
    }

    pub(super) fn get_info(&self, session: &Session, keyword: &[u8]) -> Response {
        let value = match keyword {
            b":name" => "\"Beleg\"".to_owned(),
            b":version" => format!("\"{}\"", env!("CARGO_PKG_VERSION")),
            b":authors" => "\"The Beleg contributors\"".to_owned(),
            b":error-behavior" if session.input.is_session() => "continued-execution".to_owned(),
            b":error-behavior" => "immediate-exit".to_owned(),
            b":assertion-stack-levels" => self.scopes.depth.to_string(),
            b":reason-unknown" => match self.outcome {
                Outcome::Unknown(Reason::Timeout) => "timeout".to_owned(),
                Outcome::Unknown(Reason::Memory) => "memout".to_owned(),
                Outcome::Unknown(Reason::Conflicts) => "resourceout".to_owned(),
                Outcome::Unknown(Reason::Interrupted) => "interrupted".to_owned(),
                Outcome::Unknown(Reason::Incomplete) => "incomplete".to_owned(),
                _ => return needs("a reason", "unknown"),
            },
            b":all-statistics" => {
                return list(session.solver.statistics(), "\n ", |out, (name, count)| {
                    out.extend(format!(":{} {count}", name.replace(' ', "-")).bytes());
                });
            }
            _ => return Response::Unsupported,
        };
        Response::Text([b"(", keyword, b" ", value.as_bytes(), b")"].concat())
    }
}

fn needs(thing: &str, answer: &str) -> Response {
    Response::Refusal(format!(
        "there is {thing} only after `{answer}`, until the assertions change"
    ))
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

//! The readable account of a run that `--trace` and `--conflict-graph` ask for. It never changes the search.

use crate::term::{Op, Term, Terms};
use std::fmt::Display;
use std::io::{self, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// Past this many bytes, the arguments of a term are left out.
const LONGEST_TERM: usize = 200;

type Stream = Box<dyn Write + Send>;

/// Its clones write to the same streams. The default writes nothing.
#[derive(Clone, Default)]
pub(crate) struct Trace(Option<Arc<Mutex<Streams>>>);

struct Streams {
    steps: Option<Stream>,
    /// Until the graph of a conflict has been written.
    graph: Option<Stream>,
    /// By position.
    symbols: Vec<String>,
    failure: Option<io::Error>,
}

impl Trace {
    pub(crate) fn new(steps: Option<Stream>, graph: Option<Stream>) -> Trace {
        let is_on = steps.is_some() || graph.is_some();
        let streams = Streams { steps, graph, symbols: Vec::new(), failure: None };
        Trace(is_on.then(|| Arc::new(Mutex::new(streams))))
    }

    #[inline]
    pub(crate) fn is_on(&self) -> bool {
        self.0.is_some()
    }

    /// Writes one step: the name of a rule, and what it did.
    pub(crate) fn step<T: Display>(&self, rule: &str, text: impl FnOnce() -> T) {
        if self.streams().is_some_and(|streams| streams.steps.is_some()) {
            let line = format!("{rule:<15} {}", text());
            self.write(|streams| {
                streams.steps.as_mut().map_or(Ok(()), |out| writeln!(out, "{}", line.trim_end()))
            });
        }
    }

    /// Writes a graph in DOT, if that is the first.
    pub(crate) fn graph(&self, text: impl FnOnce() -> String) {
        if let Some(mut out) = self.streams().and_then(|mut streams| streams.graph.take()) {
            let text = text();
            self.write(|_| out.write_all(text.as_bytes()).and_then(|()| out.flush()));
        }
    }

    /// Reports the first write that failed.
    pub(crate) fn finish(&self) -> io::Result<()> {
        self.graph(|| {
            "digraph conflict {\n  label=\"the search met no conflict\";\n}\n".to_owned()
        });
        self.write(|streams| streams.steps.as_mut().map_or(Ok(()), Write::flush));
        self.streams().and_then(|mut streams| streams.failure.take()).map_or(Ok(()), Err)
    }

    #[inline]
    fn streams(&self) -> Option<MutexGuard<'_, Streams>> {
        Some(self.0.as_ref()?.lock().unwrap_or_else(PoisonError::into_inner))
    }

    fn write(&self, action: impl FnOnce(&mut Streams) -> io::Result<()>) {
        if let Some(mut streams) = self.streams()
            && let Err(error) = action(&mut streams)
        {
            streams.failure.get_or_insert(error);
        }
    }

    pub(crate) fn name_symbol(&self, position: usize, name: &[u8]) {
        if let Some(mut streams) = self.streams() {
            let count = streams.symbols.len().max(position + 1);
            streams.symbols.resize(count, String::new());
            streams.symbols[position] =
                String::from_utf8_lossy(name).replace(char::is_control, "?");
        }
    }

    pub(crate) fn show(&self, terms: &Terms, term: Term) -> String {
        self.show_with(terms, term, &mut |_| None)
    }

    /// `alias` may give a name to any argument.
    pub(crate) fn show_with(
        &self,
        terms: &Terms,
        term: Term,
        alias: &mut dyn FnMut(Term) -> Option<String>,
    ) -> String {
        let mut text = String::new();
        self.spell(terms, term, alias, &mut text);
        text
    }

    /// Each level of recursion writes something, so the limit on the text bounds the depth too.
    fn spell(
        &self,
        terms: &Terms,
        term: Term,
        alias: &mut dyn FnMut(Term) -> Option<String>,
        text: &mut String,
    ) {
        let symbol = |position: u32| self.streams()?.symbols.get(position as usize).cloned();
        let (head, args) = match (terms.op(term), terms.as_numeral(term)) {
            _ if term.is_negated() => ("not".to_owned(), &[!term][..]),
            (_, Some(value)) => (value.to_string(), &[][..]),
            (Op::Apply(it), _) => {
                (symbol(it.0).unwrap_or_else(|| format!("#{}", it.0)), terms.args(term))
            }
            (Op::Float(op, _), _) => (op.spelling().to_owned(), terms.args(term)),
            (Op::BitVector(op), _) => (op.to_string(), terms.args(term)),
            (op, _) => (
                op.spelling().map_or_else(|| format!("{op:?}").to_lowercase(), str::to_owned),
                terms.args(term),
            ),
        };
        *text += if args.is_empty() { "" } else { "(" };
        *text += &head;
        for &arg in args {
            text.push(' ');
            match alias(arg) {
                _ if text.len() > LONGEST_TERM => return *text += "...)",
                Some(name) => *text += &name,
                None => self.spell(terms, arg, alias, text),
            }
        }
        *text += if args.is_empty() { "" } else { ")" };
    }
}

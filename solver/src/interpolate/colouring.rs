//! Which parts a term may belong to, and which one it does.
//!
//! The *span* of a symbol runs from the first part that has it to the last. That of a term is what the spans of its
//! symbols have in common, and the term is *mixed* if that is nothing. Every other literal has one *colour*, a part
//! in its span. Any choice is sound. The part that a literal occurs in gives the sums that generalise.

use crate::term::{Constraint, Op, Symbol, Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// Parts, both ends included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Span {
    pub(super) first: usize,
    pub(super) last: usize,
}

impl Span {
    pub(super) fn only(part: usize) -> Span {
        Span { first: part, last: part }
    }

    pub(super) fn meet(self, other: Span) -> Span {
        Span { first: self.first.max(other.first), last: self.last.min(other.last) }
    }

    pub(super) fn is_empty(self) -> bool {
        self.first > self.last
    }

    /// Whether it reaches over the cut after this part.
    pub(super) fn crosses(self, cut: usize) -> bool {
        self.first <= cut && cut < self.last
    }

    pub(super) fn nearest(self, part: usize) -> usize {
        part.max(self.first).min(self.last)
    }
}

pub(super) struct Colouring {
    whole: Span,
    symbols: Arc<FxHashMap<Symbol, Span>>,
    /// The last part that a term occurs in.
    occurrences: FxHashMap<Term, usize>,
    /// The span and the colour of each term that was asked for.
    known: FxHashMap<Term, (Span, usize)>,
}

impl Colouring {
    pub(super) fn new(terms: &Terms, background: Term, parts: &[Term]) -> Colouring {
        let whole = Span { first: 0, last: parts.len() - 1 };
        let mut symbols = FxHashMap::default();
        let mut note = |seen: &mut FxHashSet<Term>, formula: Term, part: usize| {
            walk(terms, &[formula], |term| {
                if let Op::Apply(symbol) = terms.op(term) {
                    let span = symbols.entry(symbol).or_insert(Span::only(part));
                    *span = Span { first: span.first.min(part), last: span.last.max(part) };
                }
                seen.insert(term)
            })
        };
        let (mut before, mut after) = Default::default();
        note(&mut before, background, whole.first);
        note(&mut after, background, whole.last);
        for part in 0..parts.len() {
            note(&mut before, parts[part], part);
            note(&mut after, parts[whole.last - part], whole.last - part);
        }
        let (occurrences, known) = Default::default();
        Colouring { whole, symbols: Arc::new(symbols), occurrences, known }
    }

    /// The same spans, and no colours yet.
    pub(super) fn afresh(&self) -> Colouring {
        let (occurrences, known) = Default::default();
        Colouring { whole: self.whole, symbols: self.symbols.clone(), occurrences, known }
    }

    pub(super) fn whole(&self) -> Span {
        self.whole
    }

    pub(super) fn cuts(&self) -> std::ops::Range<usize> {
        0..self.whole.last
    }

    /// Takes note of the normal facts of each part. The bounds of an equation count as occurring with it.
    pub(super) fn note_occurrences(&mut self, terms: &mut Terms, facts: &[Vec<Term>]) {
        for (part, facts) in facts.iter().enumerate().rev() {
            let mut equations = Vec::new();
            walk(terms, facts, |term| {
                let is_new = !self.occurrences.contains_key(&term);
                if is_new {
                    self.occurrences.insert(term, part);
                    equations.extend(is_numeric_equation(terms, term).then_some(term));
                }
                is_new
            });
            for equation in equations {
                let halves = Constraint::of(terms, equation).map(|it| it.halves(terms));
                for half in halves.into_iter().flatten() {
                    self.occurrences.entry(half.positive()).or_insert(part);
                }
            }
        }
    }

    pub(super) fn symbol_span(&self, op: Op) -> Span {
        match op {
            Op::Apply(symbol) => self.symbols.get(&symbol).copied().unwrap_or(self.whole),
            _ => self.whole,
        }
    }

    pub(super) fn span(&mut self, terms: &Terms, term: Term) -> Span {
        self.look_up(terms, term).0
    }

    /// The parts that can have all of `literals`.
    pub(super) fn common_span(&mut self, terms: &Terms, literals: &[Term]) -> Span {
        literals.iter().fold(self.whole, |span, &it| span.meet(self.span(terms, it)))
    }

    pub(super) fn has_mixed(&mut self, terms: &Terms, literals: &[Term]) -> bool {
        literals.iter().any(|&literal| self.span(terms, literal).is_empty())
    }

    /// A term that occurs in no part takes the earliest colour of its arguments.
    pub(super) fn colour(&mut self, terms: &Terms, term: Term) -> usize {
        self.look_up(terms, term).1
    }

    fn look_up(&mut self, terms: &Terms, root: Term) -> (Span, usize) {
        if let Some(&known) = self.known.get(&root.positive()) {
            return known;
        }
        let mut stack = vec![root.positive()];
        while let Some(&term) = stack.last() {
            let (mut span, mut colour) = (self.symbol_span(terms.op(term)), self.whole.last);
            let height = stack.len();
            for arg in operands(terms, term).iter().map(|arg| arg.positive()) {
                match self.known.get(&arg) {
                    _ if terms.is_value(arg) => {}
                    Some(&(own, part)) => (span, colour) = (span.meet(own), colour.min(part)),
                    None => stack.push(arg),
                }
            }
            if stack.len() == height {
                let colour = self.occurrences.get(&term).copied().unwrap_or(colour);
                // No script can write `diff`, so it is kept to one part.
                if terms.op(term) == Op::Diff {
                    span = span.meet(Span::only(span.last));
                }
                self.known.insert(term, (span, span.nearest(colour)));
                stack.pop();
            }
        }
        self.known[&root.positive()]
    }
}

fn is_numeric_equation(terms: &Terms, term: Term) -> bool {
    terms.op(term) == Op::Equal
        && terms.sort(terms.args(term)[0]).is_arithmetic()
        && !terms.is_open(term)
}

/// Shows `enters` the subterms of `roots` without their signs, and goes below those that it says.
fn walk(terms: &Terms, roots: &[Term], mut enters: impl FnMut(Term) -> bool) {
    let mut stack = roots.to_vec();
    while let Some(term) = stack.pop().map(Term::positive) {
        if enters(term) {
            stack.extend(operands(terms, term));
        }
    }
}

/// The arguments of `term`, but of a binder only its body.
fn operands(terms: &Terms, term: Term) -> &[Term] {
    match terms.op(term).bound_variables() {
        Some(count) => &terms.args(term)[count..=count],
        None => terms.args(term),
    }
}

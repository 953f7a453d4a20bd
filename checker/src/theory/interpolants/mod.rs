//! `get-interpolants` and z3's `get-interpolant`, and the answer to them.

use super::names::spell;
use super::quantifiers::elimination::plain_subterms;
use crate::base::{Result, ensure, reject};
use crate::script::{Parser, Partition, Token};
use crate::term::{BOOL, Op, Term, Terms, Walk};
use crate::theory::rules::Context;
use crate::verdict::{Answer, Verdict};
use rustc_hash::{FxHashMap, FxHashSet};

/// A longer text is written once, in a `let`.
const LONGEST_REPEATED: usize = 200;

/// Reads one or more parts. The background is the live assertions that are no part, nor a conjunct of one.
pub(super) fn read_sequence(parser: &mut Parser) -> Result {
    let mut parts = vec![parser.term_of(BOOL)?];
    while parser.lexer.peek()? != Token::Close {
        parts.push(parser.term_of(BOOL)?);
    }
    let (mut listed, mut stack) = (FxHashSet::default(), parts.clone());
    while let Some(formula) = stack.pop() {
        if listed.insert(formula) && parser.terms.op(formula) == Op::And && !formula.is_negated() {
            stack.extend(parser.terms.arguments(formula));
        }
    }
    parser.terms.budget.spend(8 * (listed.len() + parser.script.assertions.count()))?;
    let background = parser.script.assertions.formulas().filter(|it| !listed.contains(it));
    parser.script.partition = Some(Partition { parts, background: background.collect() });
    Ok(())
}

/// Reads two parts, which have no background.
pub(super) fn read_pair(parser: &mut Parser) -> Result {
    let parts = vec![parser.term_of(BOOL)?, parser.term_of(BOOL)?];
    parser.script.partition = Some(Partition { parts, background: Vec::new() });
    Ok(())
}

/// Each part has a *link*: a valid clause that starts with the interpolant after the part. Each other literal
/// negates the interpolant before it, the part, or a formula of the background. So those imply the interpolant.
/// `true` stands before the first part, and `false` must stand after the last.
pub(crate) fn check(partition: &Partition, links: &[u32], context: Context) -> Result<Verdict> {
    let Context { clauses, terms, .. } = context;
    let Partition { parts, background } = partition;
    ensure!(links.len() == parts.len(), "there must be one link for each part");
    let (given, mut interpolants) = (FxHashSet::from_iter(background), Vec::new());
    for (&link, &part) in links.iter().zip(parts) {
        let [after, denials @ ..] = clauses.valid(link)? else { reject!("clause {link} is empty") };
        let before = interpolants.last().copied().unwrap_or(Term::TRUE);
        terms.budget.spend(denials.len())?;
        for premise in denials.iter().map(|&denial| !denial) {
            let is_given = premise == before || premise == part || given.contains(&premise);
            ensure!(is_given, "{} is no premise of its link", terms.show(premise));
        }
        interpolants.push(*after);
    }
    ensure!(interpolants.pop() == Some(Term::FALSE), "the last link does not end in `false`");
    demand_shared(&interpolants, partition, terms)?;
    let interpolants = interpolants.iter().map(|&it| show(it, terms)).collect::<Result<_>>()?;
    Ok(Verdict { interpolants, ..Answer::Interpolants.into() })
}

/// Each declared symbol of an interpolant is in the background or a part before it, and likewise after it.
fn demand_shared(interpolants: &[Term], partition: &Partition, terms: &Terms) -> Result {
    let (mut spans, mut walk) = (FxHashMap::default(), Walk::default());
    let parts = partition.parts.chunks(1).enumerate();
    let [first, last] = [0, interpolants.len()].map(|place| (place, &partition.background[..]));
    for (place, formulas) in [first].into_iter().chain(parts).chain([last]) {
        walk.run(terms, formulas, |_| true)?;
        for &term in walk.order() {
            spans.entry(terms.op(term)).or_insert(place..place).end = place;
        }
    }
    for (cut, &interpolant) in interpolants.iter().enumerate() {
        for &term in plain_subterms(interpolant, terms)?.order() {
            let op = terms.op(term);
            let is_shared = spans.get(&op).is_some_and(|span| span.contains(&cut));
            let is_declared = matches!(op, Op::Apply(_));
            ensure!(is_shared || !is_declared, "{} is not shared", terms.show_op(op));
        }
    }
    Ok(())
}

/// The whole of a formula. The names of its `let`s start with more `@`s than any name in it.
fn show(formula: Term, terms: &Terms) -> Result<String> {
    let head = |term: Term| match terms.op(term) {
        Op::Numeral(_) => terms.show(term),
        Op::ConstArray(_) => format!("(as const {})", terms.show(terms.sort(term))),
        op => spell(terms, op, symbol),
    };
    let (walk, mut texts, mut lets) = (Walk::all(formula, terms)?, FxHashMap::default(), vec![]);
    let marks = walk.order().iter().map(|&it| head(it).bytes().take_while(|&b| b == b'@').count());
    let prefix = "@".repeat(1 + marks.max().unwrap_or(0));
    for &term in walk.order() {
        let arguments =
            Vec::from_iter(terms.arguments(term).iter().map(|it| &texts[it]).map(String::as_str));
        let mut text = match &arguments[..] {
            [] => head(term),
            _ => format!("({} {})", head(term), arguments.join(" ")),
        };
        terms.budget.spend(4 * text.len())?;
        if text.len() > LONGEST_REPEATED && term != formula.positive() {
            lets.push(format!("(let (({prefix}{} {text})) ", lets.len()));
            text = format!("{prefix}{}", lets.len() - 1);
        }
        texts.extend([(!term, format!("(not {text})")), (term, text)]);
    }
    Ok(lets.concat() + &texts[&formula] + &")".repeat(lets.len()))
}

/// A name, between bars unless it is a simple symbol.  Bytes that are no UTF-8 are escaped.
fn symbol(name: &[u8]) -> String {
    let is_simple = name.first().is_some_and(|first| !first.is_ascii_digit())
        && name.iter().all(|it| it.is_ascii_alphanumeric() || b"~!@$%^&*_-+=<>.?/".contains(it));
    let text = String::from_utf8(name.into()).unwrap_or_else(|_| name.escape_ascii().to_string());
    if is_simple { text } else { format!("|{text}|") }
}

//! `prf graph`: one refutation in DOT.
//!
//! The steps nearest the answer are drawn. Every other step that it needs is counted in exactly one
//! fold, a box that hangs on a drawn step and is striped by the theories inside.

use crate::Result;
use crate::derivation::{Derivation, Premise};
use crate::files::Source;
use crate::notation::Notation;
use crate::print::hyphenated;
use beleg_proof_format::{Axiom, Record, Rule, Theory};
use rustc_hash::FxHashMap;
use std::io::Write;

const LABEL_LENGTH: usize = 64;

#[derive(Clone, Copy)]
enum Kind {
    Input,
    Boolean,
    Rewriting,
    Equality,
    Arithmetic,
    Arrays,
    BitVectors,
    Datatypes,
    Quantifiers,
    Exchange,
}

/// In the order of [`Kind`].
const KINDS: [(&str, &str); 10] = [
    ("input", "#d9d9d9"),
    ("Boolean", "#ffffff"),
    ("rewriting", "#ffffb3"),
    ("equality", "#80b1d3"),
    ("arithmetic", "#fdb462"),
    ("arrays", "#b3de69"),
    ("bit-vectors", "#bebada"),
    ("datatypes", "#fccde5"),
    ("quantifiers", "#8dd3c7"),
    ("exchange", "#fb8072"),
];

/// A clause that is drawn, and the counts by kind of those folded under it.
struct Node {
    premise: Premise,
    attributes: String,
    folded: [u64; KINDS.len()],
}

pub(crate) fn graph(
    source: &mut Source,
    answer: Option<usize>,
    limit: usize,
    out: &mut dyn Write,
) -> Result {
    let derivation = Derivation::read(source)?;
    let root = match answer {
        Some(number) => {
            derivation.answers.get(number.wrapping_sub(1)).and_then(|cited| cited.last().copied())
        }
        None => derivation.answers.iter().find_map(|cited| cited.last().copied()),
    };
    let (mut nodes, owners) =
        choose(&derivation, root.ok_or("there is no such answer that cites a clause")?, limit);
    describe(source, &mut nodes, &owners)?;

    writeln!(
        out,
        "digraph refutation {{\n  node [shape=box, style=filled, fontname=\"monospace\"];"
    )?;
    for (index, node) in nodes.iter().enumerate() {
        writeln!(out, "  n{index} [{}];", node.attributes)?;
        let premises = node.premise.step().map_or(&[][..], |step| derivation.premises(step));
        let mut sources: Vec<_> = (premises.iter())
            .map(|premise| (nodes[owners[premise]].premise == *premise, owners[premise]))
            .collect();
        sources.sort_unstable();
        sources.dedup();
        for (is_drawn, owner) in sources {
            writeln!(out, "  {}{owner} -> n{index};", if is_drawn { "n" } else { "fold" })?;
        }
        if node.folded.iter().any(|&count| count > 0) {
            writeln!(out, "  fold{index} [{}];", fold(&node.folded))?;
        }
    }
    let cells =
        KINDS.map(|(name, colour)| format!("<td bgcolor=\"{colour}\">{name}</td>")).concat();
    Ok(writeln!(
        out,
        "  label=<<table border=\"0\" cellborder=\"1\"><tr>{cells}</tr></table>>;\n}}"
    )?)
}

/// Searches breadth first. Returns the nodes, and for each clause the node that is it or folds it.
fn choose(
    derivation: &Derivation,
    root: Premise,
    limit: usize,
) -> (Vec<Node>, FxHashMap<Premise, usize>) {
    let (mut order, mut owners) = (vec![root], FxHashMap::from_iter([(root, 0)]));
    let mut next = 0;
    while let Some(&clause) = order.get(next) {
        let owner = owners[&clause];
        for &premise in clause.step().map_or(&[][..], |step| derivation.premises(step)) {
            owners.entry(premise).or_insert_with(|| {
                order.push(premise);
                if order.len() <= limit { order.len() - 1 } else { owner }
            });
        }
        next += 1;
    }
    let node = |&premise| Node { premise, attributes: String::new(), folded: Default::default() };
    (order.iter().take(limit.max(1)).map(node).collect(), owners)
}

fn describe(source: &mut Source, nodes: &mut [Node], owners: &FxHashMap<Premise, usize>) -> Result {
    let mut steps = FxHashMap::default();
    for (premise, &owner) in owners {
        match (premise.input(), &mut nodes[owner]) {
            (None, _) => _ = steps.insert(premise.step(), owner),
            (Some(id), node) if node.premise == *premise => {
                node.attributes =
                    format!("label=\"clause {id}\", fillcolor=\"{}\"", colour(Kind::Input));
            }
            (_, node) => node.folded[Kind::Input as usize] += 1,
        }
    }
    let (mut notation, mut positions) = (Notation::read(source)?, 0..);
    source.records(|record| {
        match record {
            Record::Sort(sort) => _ = notation.define_sort(&sort)?,
            Record::Term(op, arguments) => _ = notation.define_term(&op, arguments.iter())?,
            Record::Step(step) => {
                let position = positions.next();
                match steps.get(&position).map(|&owner| &mut nodes[owner]) {
                    Some(node) if node.premise.step() == position => {
                        let clause = notation.terms(step.clause.iter().take(LABEL_LENGTH))?;
                        node.attributes = attributes(&step.rule, &clause);
                    }
                    Some(node) => node.folded[kind(&step.rule) as usize] += 1,
                    None => {}
                }
            }
            _ => {}
        }
        Ok(())
    })
}

fn attributes(rule: &Rule, clause: &str) -> String {
    let (mut title, mut fill) =
        (Rule::NAMES[rule.position()].to_owned(), colour(kind(rule)).to_owned());
    if let Rule::Exchange(from, to) = rule {
        title += &format!(": {} to {}", hyphenated(from), hyphenated(to));
        fill = format!(
            "{}:{}\", penwidth=3, color=\"{fill}",
            colour(theory(from)),
            colour(theory(to))
        );
    }
    let start: String = clause.chars().take(LABEL_LENGTH).collect();
    let dots = if start.len() < clause.len() { "..." } else { "" };
    let text = start.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("label=\"{title}\\n({text}{dots})\", fillcolor=\"{fill}\"")
}

fn fold(counts: &[u64; KINDS.len()]) -> String {
    let total: u64 = counts.iter().sum();
    let parts = || KINDS.iter().zip(counts).filter(|part| *part.1 > 0);
    let lines: String = parts().map(|((name, _), count)| format!("\\n{count} {name}")).collect();
    // Shares are rounded down, since Graphviz refuses a sum above one.
    let stripe = |((_, colour), count): (&(_, &str), _)| {
        format!("{colour};{}", (1000 * count / total) as f64 / 1000.0)
    };
    let stripes = parts().map(stripe).collect::<Vec<_>>().join(":");
    format!("label=\"{total} folded{lines}\", style=\"striped,dashed\", fillcolor=\"{stripes}\"")
}

fn colour(kind: Kind) -> &'static str {
    KINDS[kind as usize].1
}

fn kind(rule: &Rule) -> Kind {
    use Axiom::*;
    match rule {
        Rule::Assume => Kind::Input,
        Rule::Resolve | Rule::Gate(..) | Rule::Table(_) => Kind::Boolean,
        Rule::Congruence(_) => Kind::Equality,
        Rule::Axiom(
            ReadWritten | ReadOther | ReadPast | ReadConstant | ReadLambda | Extensionality,
            _,
        ) => Kind::Arrays,
        Rule::Axiom(Selector | Tester | Exhaustive | Reconstruct | Acyclic, _) => Kind::Datatypes,
        Rule::Axiom(WordRange | WordComparison | WordOperation, _) => Kind::BitVectors,
        Rule::Axiom(WordDivision | WordShift | TwoShifts, _) => Kind::BitVectors,
        Rule::Axiom(..) | Rule::NegativeCycle | Rule::Farkas(_) | Rule::Trichotomy => {
            Kind::Arithmetic
        }
        Rule::Blast(_) | Rule::Polynomial(_) => Kind::BitVectors,
        Rule::Instantiate(_) | Rule::Witness(_) | Rule::Substitute(..) => Kind::Quantifiers,
        Rule::Exchange(..) => Kind::Exchange,
        _ => Kind::Rewriting,
    }
}

fn theory(theory: &Theory) -> Kind {
    match theory {
        Theory::Arithmetic => Kind::Arithmetic,
        Theory::Arrays => Kind::Arrays,
        Theory::BitVectors => Kind::BitVectors,
        Theory::Datatypes => Kind::Datatypes,
        _ => Kind::Equality,
    }
}

//! Tells the search to a [`Trace`], in the rules of abstract DPLL modulo theories.

use crate::proof::Trace;
use crate::sat::store::arena::ClauseRef;
use crate::sat::{Lit, Sat, Var};
use rustc_hash::FxHashSet;

#[derive(Default)]
pub(crate) struct Narrator {
    pub(crate) trace: Trace,
    /// By variable, if the trace is on.
    pub(crate) names: Vec<String>,
    /// The equations that theory combination has made.
    pub(crate) shared: FxHashSet<Var>,
    /// The trail as it was told, with the levels.
    told: Vec<(Lit, u32)>,
}

impl Narrator {
    fn literal(&self, lit: Lit) -> String {
        match &self.names[lit.var().index()] {
            name if !lit.is_negated() => name.clone(),
            number if number.parse::<u32>().is_ok() => format!("-{number}"),
            term => format!("(not {term})"),
        }
    }

    fn clause(&self, lits: &[Lit]) -> String {
        format!("[{}]", Vec::from_iter(lits.iter().map(|&lit| self.literal(lit))).join(" "))
    }
}

impl Sat {
    /// Tells what has happened to the trail since the last call.
    #[cold]
    pub(in crate::sat) fn tell_trail(&mut self) {
        let Sat { narrator, assignment, arena, .. } = self;
        let trail =
            Vec::from_iter(assignment.trail.iter().map(|&lit| (lit, assignment.level(lit.var()))));
        let kept = narrator.told.iter().zip(&trail).take_while(|(old, new)| old == new).count();
        if kept < narrator.told.len() {
            narrator.trace.step("Backjump", || {
                format!("to level {}", trail[..kept].last().map_or(0, |it| it.1))
            });
        }
        for &(lit, level) in &trail[kept..] {
            let (reason, literal) = (assignment.reason(lit.var()), narrator.literal(lit));
            let is_exchanged = narrator.shared.contains(&lit.var()) && !lit.is_negated();
            let (rule, remark) = match (reason.clause(), reason.token()) {
                (None, None) if level > 0 => ("Decide", format!("at level {level}")),
                (_, Some(_)) if is_exchanged => ("Exchange", "from equality".to_owned()),
                _ if is_exchanged => ("Exchange", "to equality".to_owned()),
                (_, Some(_)) => ("TheoryPropagate", String::new()),
                (clause, _) => (
                    "UnitPropagate",
                    format!("by {}", narrator.clause(clause.map_or(&[lit], |it| arena.lits(it)))),
                ),
            };
            narrator.trace.step(rule, || format!("{literal}  {remark}"));
        }
        narrator.told = trail;
    }

    /// `learned` is false, and cuts every path from a decision to the `falsified` clause.
    pub(in crate::sat) fn tell_conflict(&self, falsified: ClauseRef, learned: &[Lit]) {
        let narrator = &self.narrator;
        narrator.trace.step("Conflict", || narrator.clause(self.arena.lits(falsified)));
        narrator
            .trace
            .step(if learned.is_empty() { "Fail" } else { "Learn" }, || narrator.clause(learned));
        narrator.trace.graph(|| self.draw(falsified, learned));
    }

    /// The literals that lead to the conflict. Those past the cut are boxed in, and the edges that cross it are red.
    fn draw(&self, falsified: ClauseRef, learned: &[Lit]) -> String {
        let quote =
            |text: String| text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
        let (mut nodes, mut edges, mut inside) =
            (String::new(), String::new(), "conflict;".to_owned());
        let mut seen = FxHashSet::default();
        // Clauses whose false literals are still to be drawn, the near side of the cut first.
        let mut queue = std::collections::VecDeque::from([(falsified, None::<Var>, true)]);
        while let Some((clause, implied, is_inside)) = queue.pop_front() {
            let target = implied.map_or("conflict".to_owned(), |var| format!("v{}", var.0));
            for &lit in self.arena.lits(clause).iter().filter(|lit| Some(lit.var()) != implied) {
                let (var, is_cut) = (lit.var(), learned.contains(&lit));
                let style = if is_inside && is_cut { " [color=red, penwidth=2]" } else { "" };
                edges += &format!("  v{} -> {target}{style};\n", var.0);
                if seen.insert(var) {
                    let (level, reason) = (self.assignment.level(var), self.assignment.reason(var));
                    let shape =
                        if level > 0 && reason == crate::sat::store::assignment::Reason::NONE {
                            "box"
                        } else {
                            "ellipse"
                        };
                    nodes += &format!(
                        "  v{} [label=\"{} @{level}\", shape={shape}];\n",
                        var.0,
                        quote(self.narrator.literal(!lit))
                    );
                    match reason.clause() {
                        Some(reason) if is_inside && !is_cut => {
                            inside += &format!(" v{};", var.0);
                            queue.push_front((reason, Some(var), true));
                        }
                        reason => queue.extend(reason.map(|reason| (reason, Some(var), false))),
                    }
                }
            }
        }
        let label = quote(self.narrator.clause(learned));
        format!(
            "digraph conflict {{\n  rankdir=LR;\n  conflict [shape=doubleoctagon];\n{nodes}  \
             subgraph cluster_cut {{ label=\"learned {label}\"; style=dashed; color=red; {inside} }}\n{edges}}}\n"
        )
    }
}

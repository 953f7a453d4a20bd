//! A program with its loops and its recursion cut: a graph of pieces that have neither.
//!
//! What the edges to a head agree on is found by walking again until nothing changes. So a constant that no loop
//! writes stays a constant, and a pointer has only the regions that it may come to.

use super::heads::{Heads, Key, Terms};
use super::{Executor, Parameter, Stop, Task, Unknowns};
use crate::formula::{Formula, Term};
use crate::program::Integer;
use crate::source::Span;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::rc::Rc;

/// For each path, the token of the head that it starts from, and then those of the calls that have returned on it.
/// On that path these tokens are true, and all others false.
pub(crate) type Histories = Rc<BTreeSet<Vec<Term>>>;

pub(crate) struct Graph {
    /// The token of the paths from the start of the program.
    pub(crate) start: Term,
    pub(crate) heads: Vec<Head>,
    /// The last is that of the failures: violations, and what the graph cannot follow.
    pub(crate) edges: Vec<Edge>,
    /// By their tokens.
    pub(crate) calls: FxHashMap<Term, Call>,
}

pub(crate) struct Head {
    pub(crate) point: Point,
    pub(crate) span: Span,
    pub(crate) is_in_library: bool,
    pub(crate) token: Term,
    /// The entry of the recursive function that it lies in. Its last parameters are then the ghosts of that.
    pub(crate) entry: Option<usize>,
    pub(crate) parameters: Vec<Parameter>,
    /// For an entry: the unknown that recalls each of its parameters at the heads inside.
    pub(crate) ghosts: Vec<(Term, Term)>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Point {
    Loop,
    /// Of a recursive function.
    Entry,
    Exit,
}

impl Point {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Point::Loop => "loop",
            Point::Entry => "entry",
            Point::Exit => "exit",
        }
    }
}

pub(crate) struct Edge {
    pub(crate) when: Term,
    pub(crate) histories: Histories,
    /// None for a failure.
    pub(crate) head: Option<usize>,
    pub(crate) arguments: Vec<Term>,
}

/// A return from a recursive function: its exit is reached with these arguments.
#[derive(Clone)]
pub(crate) struct Call {
    pub(crate) exit: usize,
    pub(crate) arguments: Vec<Term>,
}

pub(crate) fn cut(task: Task, formula: &mut Formula) -> Result<Graph, Stop> {
    let (mut heads, mut unknowns) = (Heads::default(), Unknowns::default());
    let start = formula.unknown("start", Integer::TRUTH);
    loop {
        let mut executor =
            Executor { heads: Some(&mut heads), ..Executor::new(task, formula, &mut unknowns) };
        executor.start_from(start);
        let found = executor.walk();
        if let Some(stop) = found.stop.or(task.stop()) {
            return Err(stop);
        } else if heads.walk.is_void {
            heads = Heads { recursive: heads.recursive, ..Heads::default() };
        } else if heads.walk.has_changed {
            heads.walk = Default::default();
        } else {
            let failure = formula.any(found.violations.iter().map(|it| it.when));
            return Ok(graph(heads, formula, start, failure));
        }
    }
}

fn graph(
    Heads { summaries, walk, .. }: Heads,
    formula: &mut Formula,
    start: Term,
    failure: Term,
) -> Graph {
    let varying = Vec::from_iter(summaries.iter().map(|it| it.varying()));
    let mut heads = Vec::from_iter(summaries.into_iter().map(|it| it.head));
    let mut ghosts = vec![Vec::new(); heads.len()];
    for (position, head) in heads.iter_mut().enumerate() {
        head.parameters = varying[position].iter().map(|it| it.1.clone()).collect();
        if head.point == Point::Entry {
            let ghost = |it: &Parameter| it.copy(formula, format!("__old({})", it.text));
            ghosts[position] = head.parameters.iter().map(ghost).collect();
            let pairs = ghosts[position].iter().zip(&head.parameters);
            head.ghosts = pairs.map(|(ghost, own)| (ghost.unknown, own.unknown)).collect();
        }
        head.parameters.extend(head.entry.iter().flat_map(|&entry| ghosts[entry].clone()));
    }
    let arguments = |head: usize, terms: &Terms| {
        let argument = |(key, parameter): &(Key, Parameter)| {
            terms.get(key).copied().or(key.field.absent()).unwrap_or(parameter.unknown)
        };
        Vec::from_iter(varying[head].iter().map(argument))
    };
    let mut edges = Vec::new();
    for it in &walk.arrivals {
        let mut arguments = arguments(it.head, &it.terms);
        arguments
            .extend(heads[it.head].parameters[arguments.len()..].iter().map(|ghost| ghost.unknown));
        edges.push(Edge {
            when: it.when,
            histories: it.histories.clone(),
            head: Some(it.head),
            arguments,
        });
    }
    let calls = walk.returns.iter().map(|it| {
        let arguments =
            [arguments(it.exit, &it.terms), edges[it.arrival].arguments.clone()].concat();
        (it.token, Call { exit: it.exit, arguments })
    });
    let calls = calls.collect();
    edges.push(Edge { when: failure, histories: walk.failing, head: None, arguments: Vec::new() });
    Graph { start, heads, edges, calls }
}

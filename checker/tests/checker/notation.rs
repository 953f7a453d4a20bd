//! Proofs written as s-expressions. Terms are spelled as their records are, with no sugar.
//!
//! | Text | Record |
//! |---|---|
//! | `(RULE (LITERAL ...) ARGUMENT ... [(from ID ...)] [(id ID)])` | a step; numbers count up |
//! | `(input)`, `(delete ID ...)`, `(unsat ID)`, `(qe ID)`, `(interpolants ID ...)`, `(unknown)`, `(assignment LITERAL ...)` | as named |
//! | `(sat (size SORT N) (lemmas ID ...) (FUNCTION CELL ... DEFAULT) ...)` | a model |
//! | `-5`, `1/2`, `(@ SORT N)`, `(const INDEX-SORT VALUE)`, `#N` | Int, Real, element, array, n-th function |
//! | `?0`, `?i0`, `?p0`, `!0`, `$0`, `(counter N FORALL)` | variables of the sorts `U`, Int and Bool; a placeholder; a parameter; a witness |
//! | `(word VALUE WIDTH)`, `(extract HIGH LOW WORD)`, `(bit POSITION WORD)`, `(int_to_bv WIDTH INT)` | as named |
//! | `(data N SORT ...)` | the n-th datatype |
//! | `(make SORT C ARGUMENT ...)`, `(test SORT C X)`, `(get SORT C FIELD X)` | constructor, tester, selector |
//! | `($NAME SORT ...)`, `($NAME RESULT-SORT ARGUMENT ...)` | an opaque sort, an opaque term |
//! | `Tiny`, `Mode`; `(encoded SORT BITS)` | `(_ FloatingPoint 2 3)`, RoundingMode; a numeral |
//! | `NAME@SORT,...`, `open:NAME@SORT,...` | an operator on floats, and its unspecified cases. A number is a sort of words |
//! | `List`, `cons`, `is-cons`, `head` and so on | those of [`DATATYPES`] |

use beleg_checker::{Checker, Verdict};
use beleg_proof_format::*;
use num_bigint::BigInt;

#[derive(Clone, Copy)]
struct Tree<'a>(&'a str);

impl<'a> Tree<'a> {
    fn split(text: &'a str) -> Vec<Self> {
        let mut depth = 0;
        let at_top = |c: char| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            depth == 0 && c.is_whitespace()
        };
        text.split(at_top).filter(|item| !item.is_empty()).map(Tree).collect()
    }

    fn items(self) -> Vec<Self> {
        self.0.strip_prefix('(').map_or(vec![self], |rest| Self::split(&rest[..rest.len() - 1]))
    }

    fn parts(self) -> (&'a str, Vec<Self>) {
        let mut items = self.items();
        (items.remove(0).0, items)
    }

    fn number(self) -> u32 {
        self.0.parse().unwrap()
    }
}

fn integer(text: &str) -> Integer {
    let big = || Integer::Big(text.parse::<BigInt>().unwrap().to_signed_bytes_le());
    text.parse().map_or_else(|_| big(), Integer::Small)
}

fn packed(numbers: impl IntoIterator<Item = u32>) -> Packed<'static> {
    Packed::new(&Vec::from_iter(numbers), Box::leak(Box::default()))
}

/// What a problem declares, by position.
struct Declarations {
    is_dimacs: bool,
    functions: Vec<String>,
    sorts: Vec<String>,
}

impl Declarations {
    fn read(problem: &str) -> Self {
        let names = |kinds: &[&str]| {
            let heads = problem.split("(declare-").skip(1).map(|rest| rest.split([' ', ')']));
            let name = |mut head: std::str::Split<_>| {
                head.next().filter(|kind| kinds.contains(kind)).and(head.next()).map(str::to_owned)
            };
            heads.filter_map(name).collect()
        };
        let is_dimacs = !problem.contains('(');
        Declarations { is_dimacs, functions: names(&["fun", "const"]), sorts: names(&["sort"]) }
    }
}

struct Assembler {
    writer: Writer<Vec<u8>>,
    names: Declarations,
    sorts: u32,
    terms: u32,
    next_id: u32,
}

impl Assembler {
    fn sort(&mut self, tree: Tree) -> u32 {
        let (head, rest) = tree.parts();
        let arguments = rest.iter().filter(|_| head != "_").skip(usize::from(head == "data"));
        let arguments: Vec<u32> = arguments.map(|&each| self.sort(each)).collect();
        let sort = match (self.names.sorts.iter().position(|name| name == head), head) {
            (Some(position), _) => Sort::Declared(position as u32, arguments),
            _ if head.starts_with('$') => Sort::Opaque(head[1..].into(), arguments),
            (_, "Bool") => Sort::Bool,
            (_, "Int") => Sort::Int,
            (_, "Real") => Sort::Real,
            (_, "_") => Sort::BitVector(rest[1].number()),
            (_, "Tiny") => Sort::Float(2, 3),
            (_, "Half") => Sort::Float(5, 11),
            (_, "Mode") => Sort::RoundingMode,
            _ if head.starts_with(char::is_numeric) => Sort::BitVector(tree.number()),
            (_, "data") => Sort::Datatype(rest[0].number(), arguments),
            (_, "List") => Sort::Datatype(0, arguments),
            (_, "Color") => Sort::Datatype(1, arguments),
            (_, "Pair") => Sort::Datatype(2, arguments),
            _ => Sort::Array(arguments[0], arguments[1]),
        };
        self.writer.write(&Record::Sort(sort)).unwrap();
        self.sorts += 1;
        self.sorts - 1
    }

    fn op(&mut self, name: &str) -> Op {
        for (sort, position, constructor, selectors) in CONSTRUCTORS {
            if name == constructor {
                return Op::Constructor(self.sort(Tree(sort)), position);
            } else if name.strip_prefix("is-") == Some(constructor) {
                return Op::Tester(self.sort(Tree(sort)), position);
            } else if let Some(field) = selectors.iter().position(|&selector| selector == name) {
                return Op::Selector(self.sort(Tree(sort)), position, field as u32);
            }
        }
        if let Some(position) = self.names.functions.iter().position(|each| each == name) {
            return Op::Apply(position as u32);
        }
        if let Some(&(_, op)) = BitVector::NAMED.iter().find(|op| op.0 == name) {
            return Op::BitVector(op);
        }
        if let Some((name, sorts)) = name.split_once('@') {
            let sorts = sorts.split(',').map(|sort| self.sort(Tree(sort))).collect();
            return match name.strip_prefix("open:") {
                Some(name) => Op::Unspecified(name.into(), sorts),
                None => Op::Float(name.into(), sorts),
            };
        }
        match name {
            "bits" => Op::BitVector(BitVector::Bits),
            "all" => Op::Gate(Gate::All),
            "parity" => Op::Gate(Gate::Parity),
            "majority" => Op::Gate(Gate::Majority),
            "mux" => Op::Gate(Gate::Mux),
            "and" => Op::And,
            "=" => Op::Equal,
            "distinct" => Op::Distinct,
            "ite" => Op::Ite,
            "<=" => Op::LessEqual,
            "+" => Op::Add,
            "-" => Op::Subtract,
            "*" => Op::Multiply,
            "/" => Op::Divide,
            "div" => Op::Div,
            "mod" => Op::Mod,
            "abs" => Op::Abs,
            "to_real" => Op::ToReal,
            "to_int" => Op::ToInt,
            "is_int" => Op::IsInt,
            "select" => Op::Select,
            "store" => Op::Store,
            "diff" => Op::Diff,
            "forall" => Op::Forall,
            "lambda" => Op::Lambda,
            "ubv_to_int" => Op::ToNatural,
            _ if name.starts_with('#') => Op::Apply(name[1..].parse().unwrap()),
            _ => match name.split_once('/') {
                Some((above, below)) => Op::Real(integer(above), integer(below)),
                None => Op::Int(integer(name)),
            },
        }
    }

    fn term(&mut self, tree: Tree) -> TermRef {
        if self.names.is_dimacs {
            let literal: i64 = tree.0.parse().unwrap();
            return 2 * literal.unsigned_abs() as u32 + u32::from(literal < 0);
        }
        let (op, arguments) = match tree.parts() {
            ("true", _) => return 0,
            ("false", _) => return 1,
            ("not", rest) => return self.term(rest[0]) ^ 1,
            ("@", rest) => (Op::Element(self.sort(rest[0]), rest[1].number()), packed([])),
            ("word", rest) => (Op::Word(rest[1].number(), integer(rest[0].0)), packed([])),
            ("encoded", rest) => (Op::Encoded(self.sort(rest[0]), integer(rest[1].0)), packed([])),
            ("extract", rest) => {
                let op = BitVector::Extract(rest[0].number() as u16, rest[1].number() as u16);
                (Op::BitVector(op), self.terms(&rest[2..]))
            }
            ("bit", rest) => {
                (Op::BitVector(BitVector::Bit(rest[0].number() as u16)), self.terms(&rest[1..]))
            }
            ("make", rest) => {
                (Op::Constructor(self.sort(rest[0]), rest[1].number()), self.terms(&rest[2..]))
            }
            ("test", rest) => {
                (Op::Tester(self.sort(rest[0]), rest[1].number()), self.terms(&rest[2..]))
            }
            ("get", rest) => {
                let op = Op::Selector(self.sort(rest[0]), rest[1].number(), rest[2].number());
                (op, self.terms(&rest[3..]))
            }
            ("int_to_bv", rest) => (Op::ToWord(rest[0].number()), self.terms(&rest[1..])),
            (name, rest) if name.starts_with('$') && !rest.is_empty() => {
                (Op::Opaque(name[1..].into(), self.sort(rest[0])), self.terms(&rest[1..]))
            }
            ("counter", rest) => (Op::Witness(rest[0].number()), self.terms(&rest[1..])),
            (name, _) if name.starts_with(['?', '!', '$']) => {
                let sort = [("i", "Int"), ("p", "Bool")].into_iter().find(|it| name.contains(it.0));
                let sort = self.sort(Tree(sort.map_or("U", |it| it.1)));
                let leaf = match &name[..1] {
                    "?" => Op::Variable,
                    "$" => Op::Parameter,
                    _ => Op::Placeholder,
                };
                (leaf(sort, name[name.len() - 1..].parse().unwrap()), packed([]))
            }
            ("const", rest) => (Op::ConstArray(self.sort(rest[0])), self.terms(&rest[1..])),
            (name, rest) => (self.op(name), self.terms(&rest)),
        };
        self.writer.write(&Record::Term(op, arguments)).unwrap();
        self.terms += 1;
        2 * self.terms
    }

    fn terms(&mut self, trees: &[Tree]) -> Packed<'static> {
        packed(trees.iter().map(|&tree| self.term(tree)))
    }

    fn rule(&mut self, name: &str, rest: &[Tree]) -> Rule<'static> {
        let schema = match name {
            "resolve" => return Rule::Resolve,
            "exchange" => return Rule::Exchange(Theory::Equality, Theory::Arithmetic),
            "assume" => return Rule::Assume,
            "gate" => return Rule::Gate(self.term(rest[0]), rest.get(1).map(|it| it.number())),
            "table" => return Rule::Table(self.terms(rest)),
            "blast" => return Rule::Blast(self.terms(rest)),
            "polynomial" => return Rule::Polynomial(self.terms(rest)),
            "evaluate" => return Rule::Evaluate,
            "congruence" => return Rule::Congruence(self.terms(rest)),
            "negative-cycle" => return Rule::NegativeCycle,
            "farkas" => return Rule::Farkas(rest.iter().map(|it| integer(it.0)).collect()),
            "trichotomy" => return Rule::Trichotomy,
            "identity" => return Rule::Identity,
            "symmetry" => {
                return Rule::Symmetry(rest[0].number(), self.term(rest[1]), self.term(rest[2]));
            }
            "instantiate" => return Rule::Instantiate(self.terms(rest)),
            "witness" => return Rule::Witness(self.term(rest[0])),
            "substitute" => return Rule::Substitute(rest[0].number(), self.terms(&rest[1..])),
            "div-mod" => Axiom::DivMod,
            "divide" => Axiom::Divide,
            "abs" => Axiom::Abs,
            "to-int" => Axiom::ToInt,
            "is-int" => Axiom::IsInt,
            "read-written" => Axiom::ReadWritten,
            "read-other" => Axiom::ReadOther,
            "read-past" => Axiom::ReadPast,
            "read-constant" => Axiom::ReadConstant,
            "extensionality" => Axiom::Extensionality,
            "selector" => Axiom::Selector,
            "tester" => Axiom::Tester,
            "exhaustive" => Axiom::Exhaustive,
            "reconstruct" => Axiom::Reconstruct,
            "product-sign" => Axiom::ProductSign,
            "word-range" => Axiom::WordRange,
            "word-comparison" => Axiom::WordComparison,
            "word-operation" => Axiom::WordOperation,
            "word-division" => Axiom::WordDivision,
            "word-shift" => Axiom::WordShift,
            "two-shifts" => Axiom::TwoShifts,
            "read-lambda" => Axiom::ReadLambda,
            "float" => Axiom::Float,
            "acyclic" => Axiom::Acyclic,
            _ => panic!("no rule {name}"),
        };
        Rule::Axiom(schema, self.terms(rest))
    }

    fn step(&mut self, name: &str, mut rest: Vec<Tree>) -> Step<'static> {
        let mut option = |key| {
            let found = rest.pop_if(|last| last.0.starts_with(key));
            found.map_or(vec![], |tree| tree.parts().1.into_iter().map(Tree::number).collect())
        };
        let id = option("(id ").pop().unwrap_or(self.next_id);
        let antecedents = packed(option("(from"));
        self.next_id = self.next_id.max(id + 1);
        let clause = self.terms(&rest[0].items());
        Step { id, clause, antecedents, rule: self.rule(name, &rest[1..]) }
    }

    fn model(&mut self, entries: Vec<Tree>) -> Model {
        let mut model = Model::default();
        for (head, rest) in entries.into_iter().map(Tree::parts) {
            if head == "size" {
                model.domains.push((self.sort(rest[0]), rest[1].number()));
            } else if head == "lemmas" {
                model.lemmas.extend(rest.into_iter().map(Tree::number));
            } else {
                let mut rows: Vec<_> = self.terms(&rest).iter().collect();
                let default = rows.pop().unwrap();
                model.changes.push(Interpretation { function: self.op(head), rows, default });
            }
        }
        model
    }
}

/// Ends a piece of the problem. The first piece opens the proof, and each `(input)` brings the next.
const CUT: char = '✂';

/// The bytes of a proof file.
pub fn assemble(problem: &str, proof: &str) -> Vec<u8> {
    let (writer, names) = (Writer::new(Vec::new()).unwrap(), Declarations::read(problem));
    let mut out = Assembler { writer, names, sorts: 0, terms: 0, next_id: 0 };
    let mut pieces = problem.split(CUT).map(|piece| Record::Input(piece.as_bytes()));
    out.writer.write(&pieces.next().unwrap()).unwrap();
    for (head, rest) in Tree::split(proof).into_iter().map(Tree::parts) {
        let record = match head {
            "input" => pieces.next().unwrap(),
            "term" => Record::Term(out.op(rest[0].0), out.terms(&rest[1..])),
            "delete" => Record::Delete(packed(rest.into_iter().map(Tree::number))),
            "unsat" => Record::Answer(Answer::Unsat(rest[0].number())),
            "qe" => Record::Answer(Answer::Qe(rest[0].number())),
            "interpolants" => {
                Record::Answer(Answer::Interpolants(rest.into_iter().map(Tree::number).collect()))
            }
            "unknown" => Record::Answer(Answer::Unknown),
            "assignment" => Record::Answer(Answer::Assignment(out.terms(&rest))),
            "sat" => Record::Answer(Answer::Sat(out.model(rest))),
            _ => Record::Step(out.step(head, rest)),
        };
        out.writer.write(&record).unwrap();
    }
    out.writer.finish().unwrap()
}

/// The same proof, with the header of version 1. No checksum covers the header.
pub fn in_version_1(mut proof: Vec<u8>) -> Vec<u8> {
    proof[MAGIC.len()] = 1;
    proof
}

/// The verdicts, and why a command failed if one did.
pub fn check(bytes: &[u8]) -> Result<(Vec<Verdict>, Option<String>), beleg_checker::Error> {
    let mut checker = Checker::new(bytes)?;
    let verdicts = std::iter::from_fn(|| checker.next_answer().transpose());
    Ok((verdicts.collect::<Result<_, _>>()?, checker.failure().map(str::to_owned)))
}

/// The answers, then `failed: ...` if a command did; or `rejected: ...`.
pub fn outcome(problem: &str, proof: &str) -> String {
    outcome_of(&assemble(problem, proof))
}

pub fn outcome_of(bytes: &[u8]) -> String {
    match check(bytes) {
        Ok((verdicts, failure)) => {
            let answers = verdicts.iter().map(|verdict| verdict.answer.to_string());
            Vec::from_iter(answers.chain(failure.map(|why| format!("failed: {why}")))).join(" ")
        }
        Err(error) => format!("rejected: {error}"),
    }
}

#[track_caller]
pub fn accepts(problem: &str, proof: &str, answers: &str) {
    assert_eq!(outcome(problem, proof), answers, "{problem:.300}\n{proof:.300}");
}

#[track_caller]
pub fn rejects(problem: &str, proof: &str, reason: &str) {
    let outcome = outcome(problem, proof);
    assert!(outcome.starts_with("rejected") && outcome.contains(reason), "{proof}\n{outcome}");
}

pub const DECLARATIONS: &str = "(declare-sort U 0)
    (declare-const p Bool) (declare-const q Bool) (declare-const r Bool)
    (declare-const i Int) (declare-const j Int) (declare-const k Int)
    (declare-const x Real) (declare-const y Real) (declare-const z Real)
    (declare-const a U) (declare-const b U) (declare-const c U)
    (declare-fun f (U) U) (declare-fun g (U U) U) (declare-fun h (U) U) (declare-fun w (Bool) U)
    (declare-fun P (U) Bool) (declare-fun F (Real) Real)
    (declare-const A (Array Int Int)) (declare-const B (Array Int Int))
    (declare-const R (Array Real Real))";

pub const DATATYPES: &str = "(declare-datatypes ((List 0) (Color 0) (Pair 0)) (
    ((nil) (cons (head Bool) (tail List)) (skip (rest List)))
    ((red) (green) (blue))
    ((pair (first Color) (second Bool)))))";

/// Each constructor of those: its sort, its position, its name and its selectors.
pub const CONSTRUCTORS: [(&str, u32, &str, &[&str]); 7] = [
    ("List", 0, "nil", &[]),
    ("List", 1, "cons", &["head", "tail"]),
    ("List", 2, "skip", &["rest"]),
    ("Color", 0, "red", &[]),
    ("Color", 1, "green", &[]),
    ("Color", 2, "blue", &[]),
    ("Pair", 0, "pair", &["first", "second"]),
];

/// The rows of a table: each line that is not blank, split at ` => `.
pub fn rows(table: &str) -> impl Iterator<Item = (&str, &str)> {
    let lines = table.lines().map(str::trim).filter(|line| !line.is_empty());
    lines.map(|line| line.rsplit_once(" => ").unwrap())
}

//! Small problems against brute force, and proofs against problems that they were not made for.

use beleg_checker::{Answer, Checker};
use beleg_proof_format::{Reader, Record, Writer};
use beleg_tests::Transcript;
use quickcheck::{Arbitrary, Gen, QuickCheck, Testable};
use std::fmt::Debug;

const ATOMS: usize = 6;

/// Clauses over numbered atoms. A literal is an atom and the value that it asks for.
#[derive(Clone, Debug)]
struct Clauses(Vec<Vec<(usize, bool)>>);

fn below(g: &mut Gen, bound: usize) -> usize {
    *g.choose(&(0..bound).collect::<Vec<_>>()).unwrap()
}

impl Arbitrary for Clauses {
    fn arbitrary(g: &mut Gen) -> Self {
        let literal = |g: &mut Gen| (below(g, ATOMS), bool::arbitrary(g));
        let clause = |g: &mut Gen| {
            (0..*g.choose(&[1, 2, 2, 3, 3, 3]).unwrap()).map(|_| literal(g)).collect()
        };
        Clauses((0..below(g, 24)).map(|_| clause(g)).collect())
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        Box::new(self.0.shrink().map(Clauses))
    }
}

/// What the atoms say, in a theory whose interpretations are few enough to list.
trait Atoms: Arbitrary + Debug {
    const INTERPRETATIONS: usize;

    /// The values of the atoms, unless this number stands for no interpretation.
    fn values(&self, interpretation: usize) -> Option<[bool; ATOMS]>;

    fn problem(&self, clauses: &Clauses) -> String;

    fn brute_force(&self, clauses: &Clauses) -> Answer {
        let satisfies = |values: [bool; ATOMS]| {
            clauses.0.iter().all(|clause| clause.iter().any(|&(atom, value)| values[atom] == value))
        };
        let is_sat = (0..Self::INTERPRETATIONS).filter_map(|n| self.values(n)).any(satisfies);
        if is_sat { Answer::Sat } else { Answer::Unsat }
    }
}

fn digits<const N: usize>(number: usize, base: usize) -> [usize; N] {
    std::array::from_fn(|place| number / base.pow(place as u32) % base)
}

fn script(preamble: &str, atoms: [String; ATOMS], clauses: &Clauses) -> String {
    let literal = |&(atom, value): &(usize, bool)| match value {
        true => format!(" {}", atoms[atom]),
        false => format!(" (not {})", atoms[atom]),
    };
    let assertion = |clause: &Vec<_>| {
        format!("(assert (or{}))\n", clause.iter().map(literal).collect::<String>())
    };
    format!("{preamble}\n{}(check-sat)", clauses.0.iter().map(assertion).collect::<String>())
}

#[derive(Clone, Debug)]
struct Dimacs;

impl Arbitrary for Dimacs {
    fn arbitrary(_: &mut Gen) -> Self {
        Dimacs
    }
}

impl Atoms for Dimacs {
    const INTERPRETATIONS: usize = 1 << ATOMS;

    fn values(&self, interpretation: usize) -> Option<[bool; ATOMS]> {
        Some(digits(interpretation, 2).map(|digit| digit == 1))
    }

    fn problem(&self, clauses: &Clauses) -> String {
        let literal = |&(atom, value): &(usize, bool)| {
            format!("{}{} ", if value { "" } else { "-" }, atom + 1)
        };
        let lines =
            clauses.0.iter().map(|clause| clause.iter().map(literal).collect::<String>() + "0\n");
        format!("p cnf {ATOMS} {}\n{}", clauses.0.len(), lines.collect::<String>())
    }
}

/// Equations between [`Equations::TERMS`].
#[derive(Clone, Debug)]
struct Equations([[usize; 2]; ATOMS]);

impl Equations {
    const TERMS: [&str; 5] = ["a", "b", "(f a)", "(f b)", "(f (f a))"];
    /// The places of an argument and of the application of `f` to it.
    const APPLICATIONS: [(usize, usize); 3] = [(0, 2), (1, 3), (2, 4)];
}

impl Arbitrary for Equations {
    fn arbitrary(g: &mut Gen) -> Self {
        Equations([(); ATOMS].map(|()| [below(g, 5), below(g, 5)]))
    }
}

impl Atoms for Equations {
    const INTERPRETATIONS: usize = 5usize.pow(5);

    fn values(&self, interpretation: usize) -> Option<[bool; ATOMS]> {
        let value: [usize; 5] = digits(interpretation, 5);
        let is_function = Self::APPLICATIONS.iter().all(|&(x, fx)| {
            Self::APPLICATIONS.iter().all(|&(y, fy)| value[x] != value[y] || value[fx] == value[fy])
        });
        is_function.then(|| self.0.map(|[left, right]| value[left] == value[right]))
    }

    fn problem(&self, clauses: &Clauses) -> String {
        let preamble =
            "(declare-sort U 0) (declare-const a U) (declare-const b U) (declare-fun f (U) U)";
        script(
            preamble,
            self.0.map(|[l, r]| format!("(= {} {})", Self::TERMS[l], Self::TERMS[r])),
            clauses,
        )
    }
}

/// Atoms `c + a * x <= b * y` over three integers from 0 to 4, where `a` and `b` are at most `SCALE`.
#[derive(Clone, Debug)]
struct Bounds<const SCALE: usize>([[usize; 5]; ATOMS]);

impl<const SCALE: usize> Arbitrary for Bounds<SCALE> {
    fn arbitrary(g: &mut Gen) -> Self {
        Bounds([(); ATOMS].map(|()| {
            [below(g, 4), 1 + below(g, SCALE), below(g, 3), 1 + below(g, SCALE), below(g, 3)]
        }))
    }
}

impl<const SCALE: usize> Atoms for Bounds<SCALE> {
    const INTERPRETATIONS: usize = 5usize.pow(3);

    fn values(&self, interpretation: usize) -> Option<[bool; ATOMS]> {
        let value: [usize; 3] = digits(interpretation, 5);
        Some(self.0.map(|[c, a, x, b, y]| c + a * value[x] <= b * value[y]))
    }

    fn problem(&self, clauses: &Clauses) -> String {
        let preamble =
            [0, 1, 2].map(|n| format!("(declare-const x{n} Int) (assert (<= 0 x{n} 4))")).concat();
        let atoms = self.0.map(|[c, a, x, b, y]| format!("(<= (+ {c} (* {a} x{x})) (* {b} x{y}))"));
        script(&preamble, atoms, clauses)
    }
}

fn agrees_with_brute_force<A: Atoms>(atoms: A, clauses: Clauses) {
    let problem = atoms.problem(&clauses);
    assert_eq!(Transcript::of(&problem).certified(&problem), [atoms.brute_force(&clauses)]);
}

/// Tries a refutation on each satisfiable problem that differs from its own in one sign, or in its atoms.
fn refutes_no_other_problem<A: Atoms>(atoms: A, other_atoms: A, clauses: Clauses) {
    if atoms.brute_force(&clauses) == Answer::Sat {
        return;
    }
    let proof = Transcript::of(atoms.problem(&clauses)).proof;
    assert!(shows_unsat(&proof, &atoms.problem(&clauses)));
    let mut neighbours = vec![(&other_atoms, clauses.clone())];
    for index in (0..clauses.0.len()).filter(|&index| !clauses.0[index].is_empty()) {
        let mut changed = clauses.clone();
        changed.0[index][0].1 ^= true;
        neighbours.push((&atoms, changed));
    }
    for (atoms, clauses) in neighbours {
        assert!(
            atoms.brute_force(&clauses) == Answer::Unsat
                || !shows_unsat(&proof, &atoms.problem(&clauses))
        );
    }
}

/// Whether `proof` verifies `unsat` once it carries `problem` in place of its own.
fn shows_unsat(proof: &[u8], problem: &str) -> bool {
    let (mut reader, mut writer) = (Reader::new(proof).unwrap(), Writer::new(Vec::new()).unwrap());
    writer.write(&Record::Input(problem.as_bytes())).unwrap();
    loop {
        match reader.read().unwrap() {
            Record::End => break,
            Record::Input(_) => {}
            record => writer.write(&record).unwrap(),
        }
    }
    let forged = writer.finish().unwrap();
    let verdict = Checker::new(&forged[..]).unwrap().next_answer();
    matches!(verdict, Ok(Some(verdict)) if verdict.answer == Answer::Unsat)
}

fn holds(property: impl Testable) {
    QuickCheck::new().rng(Gen::from_size_and_seed(16, 1)).tests(300).quickcheck(property);
}

fn both_hold<A: Atoms>() {
    holds(agrees_with_brute_force as fn(A, Clauses));
    holds(refutes_no_other_problem as fn(A, A, Clauses));
}

#[test]
fn propositional_logic() {
    both_hold::<Dimacs>();
}

#[test]
fn equality() {
    both_hold::<Equations>();
}

#[test]
fn difference_logic() {
    both_hold::<Bounds<1>>();
}

#[test]
fn integer_arithmetic() {
    both_hold::<Bounds<3>>();
}

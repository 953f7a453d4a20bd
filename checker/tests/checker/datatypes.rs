//! Datatypes: their declarations, their terms, their axioms and their models.

use crate::notation::{
    DATATYPES, DECLARATIONS, accepts, assemble, in_version_1, outcome, outcome_of, rejects, rows,
};
use beleg_proof_format::{Answer, Interpretation, Model, Op, Packed, Record, Sort, Writer};

/// After it, the next datatype is number 5.
fn script(commands: &str) -> String {
    format!(
        "{DECLARATIONS} {DATATYPES}
        (declare-datatype Seq (par (T) (empty (add (front T) (back (Seq T))))))
        (declare-datatype Two (par (T) ((two (one T) (other T)))))
        (declare-const l List) (declare-const m List) (declare-const d Color) (declare-const e Pair)
        (declare-const s (Seq Real)) {commands} (check-sat)"
    )
}

#[test]
fn text_becomes_terms() {
    let table = "(assert (= l (cons (not p) (tail nil)))) => (= l (cons (not p) (tail nil)))
        (assert (= (nil) (as nil List) ((as skip List) l))) => (and (= nil nil) (= nil (skip l)))
        (assert (and ((_ is cons) l) (is-red d) (|is-nil| l))) => (and (is-cons l) (is-red d) (is-nil l))
        (assert (let ((cons p)) ((_ is cons) l))) => (is-cons l)
        (define-fun is-nil ((v List)) Bool p) (assert (is-nil l)) => p
        (assert (= s (add 1 (as empty (Seq Real))))) => (= s (make (data 3 Real) 1 1/1 (make (data 3 Real) 0)))
        (assert (= (one (two i j)) i)) => (= (get (data 4 Int) 0 0 (make (data 4 Int) 0 i j)) i)
        (assert (is-two (two 1 x))) => (test (data 4 Real) 0 (make (data 4 Real) 0 1/1 x))
        (assert (is-two ((as two (Two Real)) 1 2))) => (test (data 4 Real) 0 (make (data 4 Real) 0 1/1 2/1))
        (declare-datatype V (par (I X) ((v (table (Array I X)))))) (assert (is-v (v A))) => (test (data 5 Int Int) 0 (make (data 5 Int Int) 0 A))
        (declare-datatype V (par (U) ((v (it U))))) (assert (it (v p))) => (get (data 5 Bool) 0 0 (make (data 5 Bool) 0 p))
        (define-sort S (X) (Seq X)) (declare-datatype V (par (T) ((v (it (S T)))))) (assert (is-v (v s))) => (test (data 5 Real) 0 (make (data 5 Real) 0 s))
        (define-fun n ((v List)) Bool (head (skip v))) (assert (n l)) => (head (skip l))
        (push) (declare-datatype V (v)) (pop) (declare-datatype V (v)) (assert (is-v v)) => (test (data 6) 0 (make (data 6) 0))
        (declare-datatypes (T) ((V (v (it T) (more W))) (W z0 (z1) (z2 (vs (V T)))))) (declare-const t (W Int)) (assert (= (more (vs t)) t)) => (= (get (data 5 Int) 0 1 (get (data 6 Int) 2 0 t)) t)
        (declare-datatypes () ()) (declare-datatypes () ((V v0 v1))) (assert (= v1 v0)) => (= (make (data 5) 1) (make (data 5) 0))
        (declare-datatype V (nil (v (head Int)))) (assert (= (head l) (= i (head (as nil V))))) => (= (head l) (= i (get (data 5) 1 0 (make (data 5) 0))))
        (push) (declare-datatype V (nil)) (pop) (assert (= l nil)) => (= l nil)
        (declare-datatype V (v)) (declare-datatype W ((v (v Bool)))) (assert (v (v p))) => (get (data 6) 0 0 (make (data 6) 0 p))
        (reset-assertions) (assert (= (tail l) (as nil List))) => (= (tail l) nil)
        (reset-assertions) (declare-datatype V (nil)) (assert (is-nil nil)) => (test (data 5) 0 (make (data 5) 0))
        (assert (match l ((nil p) ((skip v) (head v)) ((cons v _) v)))) => (ite (is-nil l) p (ite (is-skip l) (head (rest l)) (head l)))
        (assert (match l (((nil) p) (v (head v)) (nil 1)))) => (ite (is-nil l) p (head l))
        (assert (match l (((cons _ _) p) ((cons l v) l) (cons (head cons))))) => (ite (is-cons l) p (ite (is-cons l) (head l) (head l)))
        (assert (and (match e (((pair v p) p))) p)) => (and (second e) p)
        (assert (match d ((nil (match nil ((red p) (_ q))))))) => (ite (is-red d) p q)
        (assert (= x (match d ((red y) (green i) (blue j))))) => (= x (ite (is-red d) y (to_real (ite (is-green d) i j))))
        (assert (match d ((_ p) (red (forall ((v U)) p))))) (assert (forall ((v U)) (P v))) => (forall ?1 (P ?1))";
    for (commands, term) in rows(table) {
        accepts(&script(commands), &format!("(assume ({term})) (unknown)"), "unknown");
    }
}

#[test]
fn declarations_that_have_a_model_are_read() {
    for commands in [
        "(declare-datatype V ((v (children (Seq V)))))",
        "(declare-datatypes ((V 0) (W 0)) (((v (it W))) ((u (vs V)) (none))))",
        "(declare-datatypes ((V 0) (W 0)) (((v (it (Array W W)))) ((none) (u (ws W)))))",
        "(declare-datatype V (par (X Y) ((v (it X)) (u (swapped (V Y X)) (fixed (V Int (V Int Int)))))))",
        "(declare-datatype Tag (par (T) (tag))) (declare-datatype V ((v (it (Array Int (Tag V))))))",
        "(declare-sort Opaque 1) (declare-datatype V ((v (it (Opaque V)))))",
        "(declare-datatype V ((abs (select Int)) |par|))",
    ] {
        accepts(&script(commands), "(sat)", "sat");
    }
}

#[test]
fn flawed_declarations_and_terms_fail() {
    let table = "(declare-datatype V ()) => V has no finite value
        (declare-datatype V ((v (it V)))) => no finite value
        (declare-datatype V (par (T) ((v (at T) (it (V T)))))) => no finite value
        (declare-datatype V ((v (it (Two V))))) => no finite value
        (declare-datatypes ((V 0) (W 0) (X 0)) ((v) ((u (xs X))) ((t (ws W) (vs V))))) => W has no finite value
        (declare-datatype V (none (v (it (Array Int V))))) => recursive through (Array Int V)
        (declare-datatype V (none (v (it (Array V Bool))))) => recursive through
        (declare-datatype V (none (v (it (Seq (Array Int (Seq V))))))) => recursive through
        (declare-datatypes ((V 0) (W 0)) ((none (v (it (Array Int W)))) ((u (vs V))))) => recursive through
        (declare-datatype Box (par (T) ((box (all (Array Int T)))))) (declare-datatype V (none (v (it (Box V))))) => recursive through
        (declare-datatype V (par (T) (none (v (it (Array Int (V (V Int)))))))) => recursive through
        (declare-datatype V (par (T) (none (v (it (V (Seq T))))))) => not regular
        (declare-datatype V (par (T) (none (v (it (Seq (V (V T)))))))) => not regular
        (declare-datatype V (par (T) (none (v (it V))))) => cannot take 0
        (declare-datatypes (T) ((V none))) (declare-const v V) => cannot take 0
        (declare-datatypes ((V 1)) ((none))) => arity 1 has 0 parameters
        (declare-datatypes ((V 0) (W 0)) ((none))) => expected `(`
        (declare-datatypes ((V 0)) ((v) (u))) => expected `)`
        (declare-datatype V (par (T T) (none))) => bound twice
        (declare-datatype V (par (T) (none))) (declare-const v T) => not declared
        (declare-datatype V (v v)) => twice
        (declare-datatype V ((v (it Int)) (u (it Int)))) => twice
        (declare-datatype List (v)) => declared already
        (declare-datatype V (p)) (assert p) => 2 meanings
        (declare-datatype V (not)) => declared already
        (set-option :global-declarations true) (declare-datatype V (nil)) => declared already
        (push) (declare-datatype V (v)) (pop) (assert (= v v)) => not declared
        (declare-datatype V (nil)) (assert (= l nil)) => 2 meanings
        (assert (= s empty)) => needs `as`
        (assert (= l (as nil Color))) => Color has no constructor `nil`
        (assert (= l (as nil Int))) => not a datatype
        (assert (= l cons)) => takes 2 arguments
        (assert (= l (as cons List))) => cannot take
        (assert (= l ((as skip List) l l))) => cannot take
        (assert (= l (cons i l))) => cannot take
        (assert (is-two (two p i))) => cannot take
        (assert (head d)) => Color has no selector `head`
        (assert head) => cannot take 0
        (assert ((_ is head) l)) => no constructor `head`
        (assert (is-red l)) => `is-red` is not declared
        (assert (match i ((v p)))) => not a datatype
        (assert (match d ())) => not exhaustive
        (assert (match d ((red p) (red p) (green p)))) => not exhaustive
        (assert (match l (((cons v v) p) (_ p)))) => bound twice
        (assert (match l (((cons v) p) (_ p)))) => expected a name
        (assert (match l (((skip v u) p) (_ p)))) => expected `)`
        (assert (match l (((red) p) (_ p)))) => no constructor `red`
        (assert (match l (((skip v) p) (_ (head v))))) => not declared
        (assert (match l ((nil p) (_ i)))) => cannot take";
    for (commands, reason) in rows(table) {
        let outcome = outcome(&script(commands), "(sat)");
        let is_right = outcome.starts_with("unknown failed") && outcome.contains(reason);
        assert!(is_right, "{commands}\n{outcome}");
    }
}

#[test]
fn version_1_has_no_datatypes() {
    for command in ["(declare-datatype V (v))", "(declare-datatypes () ())"] {
        let proof = in_version_1(assemble(&format!("{command} (check-sat)"), "(sat)"));
        assert!(outcome_of(&proof).ends_with("is not a command of this version"));
    }
}

#[track_caller]
fn steps(table: &str) {
    for (steps, expected) in rows(table) {
        let proof = format!("{steps} (unknown)");
        match expected {
            "ok" => accepts(&script(""), &proof, "unknown"),
            reason => rejects(&script(""), &proof, reason),
        }
    }
}

#[test]
fn records() {
    steps(
        "(resolve ((test (data 9) 0 l))) => `undeclared#9` cannot take
        (resolve ((test (data 3) 0 s))) => `Seq` cannot take 0
        (resolve ((test U 0 a))) => U is not a datatype
        (resolve ((test List 3 l))) => List has no constructor 3
        (resolve ((get List 1 2 l))) => `cons` has no field 2
        (resolve ((test (data 3 Int) 0 s))) => cannot take
        (resolve ((head d))) => cannot take
        (resolve ((is-nil l l))) => cannot take
        (resolve ((= l (cons p)))) => cannot take
        (resolve ((= l (cons l p)))) => cannot take
        (resolve ((= s (make (data 3 Real) 1 i s)))) => cannot take
        (resolve ((= l (@ List 0)))) => not a declared sort",
    );
}

#[test]
fn selector() {
    steps(
        "(selector ((= (tail (cons p l)) l)) (tail (cons p l))) => ok
        (selector ((= (head (cons (not p) l)) (not p))) (head (cons (not p) l))) => ok
        (selector ((= (head (cons (not p) l)) p)) (head (cons (not p) l))) => the instance
        (selector ((= (not (head (cons p l))) p)) (not (head (cons p l)))) => does not apply a selector
        (selector ((= (get (data 4 U) 0 1 (make (data 4 U) 0 a b)) a)) (get (data 4 U) 0 1 (make (data 4 U) 0 a b))) => the instance
        (selector ((= (rest (cons p l)) l)) (rest (cons p l))) => another constructor
        (selector ((= (tail nil) l)) (tail nil)) => another constructor
        (selector ((= (rest (tail l)) l)) (rest (tail l))) => does not apply a constructor
        (selector ((= (skip (skip l)) l)) (skip (skip l))) => does not apply a selector
        (selector (p)) => does not take 0",
    );
}

#[test]
fn tester() {
    steps(
        "(tester ((is-cons (cons p l))) (is-cons (cons p l))) => ok
        (tester ((not (is-red green))) (is-red green)) => ok
        (tester ((is-red green)) (is-red green)) => the instance
        (tester ((not (is-red red))) (is-red red)) => the instance
        (tester ((not (is-red red))) (not (is-red red))) => does not apply a tester
        (tester ((not (is-red d))) (is-red d)) => does not apply a constructor
        (tester ((head (cons p l))) (head (cons p l))) => does not apply a tester",
    );
}

#[test]
fn exhaustive() {
    steps(
        "(exhaustive ((not (and (not (is-red d)) (not (is-green d)) (not (is-blue d))))) d) => ok
        (exhaustive ((is-pair e)) e) => ok
        (exhaustive ((not (and (not (is-red d)) (not (is-green d))))) d) => the instance
        (exhaustive ((is-red d)) d) => the instance
        (exhaustive (false) a) => U is not a datatype
        (exhaustive () d) => there is no fact",
    );
}

#[test]
fn reconstruct() {
    steps(
        "(reconstruct ((not (and (is-cons l) (not (= l (cons (head l) (tail l))))))) (is-cons l)) => ok
        (reconstruct ((not (and (is-nil l) (not (= l nil))))) (is-nil l)) => ok
        (reconstruct ((= l nil)) (is-nil l)) => the instance
        (reconstruct ((not (and (is-skip l) (not (= l (skip (tail l))))))) (is-skip l)) => the instance
        (reconstruct ((not (and (not (is-nil l)) (not (= l nil))))) (not (is-nil l))) => does not apply a tester
        (reconstruct ((= l nil)) l) => does not apply a tester",
    );
}

#[test]
fn acyclic() {
    steps(
        "(acyclic ((not (= (skip l) l))) (skip l) l) => ok
        (acyclic ((not (= (skip (cons p l)) l))) (skip (cons p l)) (cons p l) l) => ok
        (acyclic ((not (= (skip (cons p l)) l))) (skip (cons p l)) l) => is no argument
        (acyclic ((not (= (skip l) m))) (skip l) m) => is no argument
        (acyclic ((not (= l l))) l) => at least two
        (acyclic (false)) => at least two
        (acyclic ((not (= (tail l) l))) (tail l) l) => does not apply a constructor
        (acyclic ((not (= (skip (rest l)) l))) (skip (rest l)) (rest l) l) => does not apply a constructor
        (acyclic ((not (= (cons (head l) m) l))) (cons (head l) m) (head l) l) => does not apply a constructor
        (acyclic ((not (= (skip (ite p l m)) l))) (skip (ite p l m)) (ite p l m) l) => does not apply a constructor
        (acyclic (false) (cons p l) p) => cannot take
        (acyclic ((= (skip l) l)) (skip l) l) => the instance",
    );
}

#[test]
fn the_general_rules() {
    steps(
        "(evaluate ((not (= (skip nil) (cons true nil))))) => ok
        (evaluate ((not (head (cons (= 1 2) nil))))) => ok
        (evaluate ((is-skip (tail (cons true (skip nil)))))) => ok
        (evaluate ((distinct red green red))) => is true
        (evaluate ((= (tail nil) nil))) => (tail nil) has no value
        (evaluate ((is-cons (cons p nil)))) => p has no value
        (congruence ((not (= l m)) (= (tail l) (tail m))) (tail l) (tail m)) => ok
        (congruence ((= (tail l) (rest l))) (tail l) (rest l)) => nothing shows
        (congruence ((= red green)) red green) => nothing shows
        (symmetry ((not (= d red))) 0 red green) => was never derived
        (resolve (true)) (symmetry (p) 0 red green) => only declared constants
        (tester ((is-red red)) (is-red red)) (substitute ((is-red green)) 0 red green) => only constants
        (exhaustive ((is-pair e)) e) (substitute ((is-pair (pair d p))) 0 e (pair d p)) => ok",
    );
}

#[test]
fn models() {
    let table = "(and (is-cons l) (not (head l))) | (l (cons false nil)) => ok
        (head l) | (l (cons (not true) nil)) => falsifies
        (= l m) | (l (skip nil)) (m (skip (skip nil))) => falsifies
        (= l m) | (l nil) (m (skip l)) => not a value
        (= l m) | (l nil) (m (rest (skip nil))) => not a value
        (= l m) | (l red) => not a value of sort List
        (head l) | (l nil) => gives (head nil) no value
        (head l) | (l nil) (head true) => ok
        (distinct (head l) (head m)) | (l nil) (m (skip nil)) (head nil true false) => ok
        (distinct (head l) (head m)) | (l nil) (m nil) (head nil true false) => falsifies
        (head l) | (l (cons false nil)) (head (cons false nil) true true) => falsifies
        (= (tail l) (rest l)) | (l nil) (tail nil) => gives (rest nil) no value
        (head l) | (l nil) (head nil) => not a value of sort Bool
        (is-red d) | (d green) (is-red true) => meaning is fixed
        (= red green) | (red green) => meaning is fixed
        (distinct (two a a) (two b a)) | (size U 1) (a (@ U 0)) (b (@ U 0)) => falsifies
        (= (two A A) (two A B)) | (A (const Int 0)) (B (store (const Int 0) 1 0)) => ok
        true | (size Color 2) => not a declared sort";
    for (case, expected) in rows(table) {
        let (formula, model) = case.split_once(" | ").unwrap();
        let problem = script(&format!("(assert {formula})"));
        match expected {
            "ok" => accepts(&problem, &format!("(sat {model})"), "sat"),
            reason => rejects(&problem, &format!("(sat {model})"), reason),
        }
    }
    let twice = script("(assert (head l)) (check-sat)");
    accepts(&twice, "(sat (l nil) (head true)) (sat (head nil true false))", "sat sat");
    rejects(&twice, "(sat (l nil) (head true)) (sat (head false))", "answer 2");
}

/// An array that is true at all the `values` equals the constant one just if the sort has no others.
#[test]
fn finite_datatypes_count_when_arrays_are_compared() {
    let table = "Color | red, green, blue | => all
        Color | red, blue | => some
        Pair | (pair red p), (pair green p), (pair blue p), (pair red q), (pair green q), (pair blue q) | => all
        Pair | (pair red p), (pair green p), (pair blue p), (pair red q), (pair green q) | => some
        List | nil, (skip nil), (cons p nil), (cons q nil) | => some
        (Seq Unit) | (as empty (Seq Unit)), (add unit (as empty (Seq Unit))) | => some
        (Two Unit) | (two unit unit) | => all
        (Maybe U) | (as nothing (Maybe U)), (just a) | (size U 1) => all
        (Maybe U) | (as nothing (Maybe U)), (just a) | (size U 2) => some
        (Maybe U) | (as nothing (Maybe U)), (just a) | => some
        (Two (Array List Unit)) | (two ((as const (Array List Unit)) unit) ((as const (Array List Unit)) unit)) | => all
        (Maybe (Array Unit Bool)) | (as nothing (Maybe (Array Unit Bool))), (just (store ((as const (Array Unit Bool)) p) unit q)), (just ((as const (Array Unit Bool)) p)) | => all";
    for (case, expected) in rows(table) {
        let [sort, values, sizes] = Vec::from_iter(case.split('|'))[..] else { panic!("{case}") };
        let constant = |value| format!("((as const (Array {sort} Bool)) {value})");
        let filled = values.split(',').fold(constant("q"), |it, at| format!("(store {it} {at} p)"));
        let problem = script(&format!(
            "(declare-datatype Unit (unit)) (declare-datatype Maybe (par (T) (nothing (just (it T)))))
            (assert (= (= {filled} {}) {}))",
            constant("p"),
            expected == "all"
        ));
        accepts(&problem, &format!("(sat (p true) (q false) (a (@ U 0)) {sizes})"), "sat");
    }
}

#[test]
fn a_value_may_be_deep() {
    let depth = 100_000;
    let term = "(s ".repeat(depth) + "z" + &")".repeat(depth);
    let problem = format!(
        "(declare-datatype N (z (s (p N)))) (declare-const x N) (assert (= x {term})) (check-sat)"
    );
    for (levels, expected) in [(depth, "sat"), (depth - 1, "rejected")] {
        let mut writer = Writer::new(Vec::new()).unwrap();
        let mut write = |record: Record| writer.write(&record).unwrap();
        write(Record::Input(problem.as_bytes()));
        write(Record::Sort(Sort::Datatype(0, Vec::new())));
        write(Record::Term(Op::Constructor(0, 0), Packed::default()));
        for level in 1..=levels as u32 {
            write(Record::Term(Op::Constructor(0, 1), Packed::new(&[2 * level], &mut Vec::new())));
        }
        let default = 2 * (levels as u32 + 1);
        let changes = vec![Interpretation { function: Op::Apply(0), rows: Vec::new(), default }];
        write(Record::Answer(Answer::Sat(Model { changes, ..Model::default() })));
        assert!(outcome_of(&writer.finish().unwrap()).starts_with(expected));
    }
}

#[test]
fn datatypes_and_matches_may_nest_deeply() {
    let depth = 20_000;
    let wrap = |n: usize| {
        format!(
            "(declare-datatype D{} ((c{n} (s{n} D{n})))) (define-const v{} D{} (c{n} v{n}))",
            n + 1,
            n + 1,
            n + 1
        )
    };
    let chain: String = (0..depth).map(wrap).collect();
    let constant = |value| format!("((as const (Array D{depth} Bool)) {value})");
    let (no, yes) = (constant(false), constant(true));
    let problem = format!(
        "(declare-datatype D0 (v0)) {chain} (assert (= (store {no} v{depth} true) {yes})) (check-sat)"
    );
    accepts(&problem, "(sat)", "sat");
    let matches = "(match l (((skip l) ".repeat(depth) + "p" + &") (_ q)))".repeat(depth);
    accepts(&script(&format!("(assert {matches})")), "(sat (l nil) (q true))", "sat");
}

/// Permuting twelve parameters leads to 12! instances.
#[test]
fn instances_are_paid_for() {
    let parameters = "A B C D E F G H I J K L";
    let fields = "(swapped (V B A C D E F G H I J K L)) (rotated (V B C D E F G H I J K L A))";
    let outcome =
        outcome(&format!("(declare-datatype V (par ({parameters}) (none (v {fields}))))"), "");
    assert!(outcome.contains("too much work"), "{outcome}");
}

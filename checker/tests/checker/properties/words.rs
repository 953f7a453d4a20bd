//! `blast` and `polynomial`, and the operators that the reader spells with others.

use super::oracle::{Value, World};
use super::random::Random;
use super::tree::{not, signed};
use super::{complaint, probe};
use crate::notation::accepts;

/// The width stands for `%`, and one literal for each bit for `#`.
const CIRCUITS: &str = "L: true | false | true | false | p | (not p); .
    W: (bits #) | (bits #) | u% | (word 1 %) | (word 6 %);
        (bvnot $W) | (bvand $W $W) | (bvor $W $W) | (bvxor $W $W) | (bvadd $W $W) | (bvsub $W $W)
        | (bvmul $W $W) | (bvudiv $W $W) | (bvurem $W $W) | (bvshl $W $W) | (bvlshr $W $W)
        | (bvashr $W $W) | (ite $B $W $W) | (extract % 1 (concat $W $W)).
    B: $L; (bvule $W $W) | (bvsle $W $W) | (= $W $W) | (bit 0 $W) | (and $B $B) | (not $B).";

/// All bits depend on `p` alone, so every gate folds and the oracle can tell what comes out.
fn folded_circuit(random: &mut Random) -> String {
    let width = 1 + random.below(4);
    let grammar = CIRCUITS.replace('%', &width.to_string()).replace('#', &"$L ".repeat(width));
    let given = random.expand(&grammar, &format!("(bits {})", "$L ".repeat(width)), 0);
    let template = random.alternative("$W | $W | $W | (bvule $W $W) | (bvsle $W $W) | (= $W $W)");
    let depth = random.below(2) as u32 + u32::from(template == "$W");
    let (term, name) = (random.expand(&grammar, template, depth), format!("u{width}"));
    let worlds = [false, true].map(|value| {
        let mut world = World::default();
        world.set("p", &[], Value::Bool(value));
        world.set(&name, &[], world.value_of(&given).unwrap());
        world
    });
    let literal = |formula: &str| match worlds.each_ref().map(|world| world.satisfies(formula)) {
        [low, high] if low == high => low.to_string(),
        [_, high] => signed("p", high),
    };
    let bits = || Vec::from_iter((0..width).map(|n| literal(&format!("(bit {n} {term})"))));
    let result =
        if template == "$W" { format!("(bits {})", bits().join(" ")) } else { literal(&term) };
    format!("(blast ((= {term} {result}) (not (= {name} {given}))))")
}

/// Terms whose circuit is one gate with any inputs.
const ONE_GATE: &str = "(ite $L $L $L) | (ite $L $L $L) | (= $L $L) | (and $L $L $L)
    | (bvule (bits $L $L) (bits false $L)) | (bit 1 (bvadd (bits $L $L) (bits true $L)))";

/// The values of a formula over `p`, `q` and `r`.
fn truth_table(formula: &str) -> [bool; 8] {
    std::array::from_fn(|row| {
        let mut world = World::default();
        for (place, name) in ["p", "q", "r"].into_iter().enumerate() {
            world.set(name, &[], Value::Bool(row >> place & 1 == 1));
        }
        world.satisfies(formula)
    })
}

/// Every literal and gate over `p`, `q` and `r`, with its values.
fn gates() -> Vec<(String, [bool; 8])> {
    let mut gates = ["true", "p", "q", "r"].map(str::to_owned).to_vec();
    for order in ["pqr", "prq", "qpr", "qrp", "rpq", "rqp"] {
        for signs in 0..8 {
            let [a, b, c] = [0, 1, 2].map(|n| signed(&order[n..=n], signs >> n & 1 == 0));
            gates.extend(["all", "parity"].map(|name| format!("({name} {a} {b})")));
            gates.extend(
                ["all", "parity", "majority", "mux"].map(|it| format!("({it} {a} {b} {c})")),
            );
        }
    }
    let both_signs = gates.iter().flat_map(|gate| [gate.clone(), not(gate)]);
    both_signs.map(|gate| (gate.clone(), truth_table(&gate))).collect()
}

#[test]
fn blast() {
    let gates = gates();
    probe("blast", |random| match random.below(8) {
        0 => {
            let (low, span) = (random.below(3), random.below(3));
            let bits = ["0 (bvmul u2 v2)", "1 (bvmul u2 v2)", "0 u3", "1 u3", "2 u3"];
            let bits =
                Vec::from_iter(bits[low..=low + span].iter().map(|it| format!("(bit {it})")));
            let slice = format!("(extract {} {low} (concat u3 (bvmul u2 v2)))", low + span);
            format!("(blast ((= {slice} (bits {}))) (bvmul u2 v2))", bits.join(" "))
        }
        1..4 => {
            let template = random.alternative(ONE_GATE);
            let inputs = "L: true | false | p | q | r | (not p) | (not q) | (not r); .";
            let term = random.expand(inputs, template, 0);
            let values = truth_table(&term);
            let equals = gates.iter().filter(|gate| gate.1 == values);
            let mut steps = equals.map(|gate| format!("(blast ((= {term} {})))", gate.0));
            steps.find(|step| complaint(step).is_none()).expect(&term)
        }
        _ => folded_circuit(random),
    });
}

const RING: &str = "W: u% | v% | (word 1 %) | (word 2 %) | (word 3 %);
    (bvadd $W $W) | (bvsub $W $W) | (bvmul $W $W) | (bvnot $W) | (bvand u% v%).";

/// Over any words `A`, `B` and `C`, where `H` has only its top bit set.
const LAWS: &str = "(= (bvadd A (bvadd B C)) (bvadd (bvadd C A) B))
    | (= (bvmul A (bvmul B C)) (bvmul (bvmul C A) B))
    | (= (bvmul A (bvsub B C)) (bvsub (bvmul B A) (bvmul A C)))
    | (= (bvsub A (bvnot B)) (bvadd (bvadd B (word 1 %)) A))
    | (= (bvmul (bvadd A A) H) (word 0 %))
    | (= (= (bvadd A B) C) (= A (bvsub C B)))
    | (= (= (bvnot A) (bvadd B C)) (= (bvnot (bvadd C B)) A))
    | (= (= (bvsub A B) C) (= (bvadd B C) A))
    | (= (= (bvadd A H) A) false)
    | (= (= (bvadd A H) (bvsub A H)) true)";

#[test]
fn polynomial() {
    probe("polynomial on words", |random| {
        let width = 1 + random.below(3);
        let mut law =
            random.alternative(LAWS).replace('H', &format!("(word {} %)", 1 << (width - 1)));
        let terms = ["A", "B", "C"].map(|letter| {
            let term = random.expand(RING, "$W", 1);
            law = law.replace(letter, &term);
            term
        });
        // No law looks inside a product that it only adds.
        let is_named = !law.contains("(= (bvmul") && terms[0].starts_with("(bvmul");
        let named = if is_named { &terms[0] } else { "" };
        format!("(polynomial ({law}) {named})").replace('%', &width.to_string())
    });
}

#[test]
fn every_operator_is_read_as_the_standard_defines_it() {
    let binary = "bvand bvor bvxor bvnand bvnor bvxnor bvcomp bvadd bvsub bvmul bvudiv bvurem bvsdiv \
        bvsrem bvsmod bvshl bvlshr bvashr bvule bvult bvuge bvugt bvsle bvslt bvsge bvsgt bvuaddo bvsaddo \
        bvusubo bvssubo bvumulo bvsmulo bvsdivo concat";
    for width in [1, 3] {
        let mut script = String::new();
        let mut claim = |op: &str, arguments: &[usize]| {
            let list =
                |spell: &dyn Fn(&usize) -> String| String::from_iter(arguments.iter().map(spell));
            let term = format!("({op}{})", list(&|n| format!(" (word {n} {width})")));
            let value = match World::default().value_of(&term).unwrap() {
                Value::Word(value, width) => format!("(_ bv{value} {width})"),
                truth => (truth == Value::Bool(true)).to_string(),
            };
            script +=
                &format!("(assert (= ({op}{}) {value}))", list(&|n| format!(" #b{n:0width$b}")));
        };
        for a in 0..1 << width {
            ["bvnot", "bvneg", "bvnego"].iter().for_each(|op| claim(op, &[a]));
            (0..1 << width).for_each(|b| binary.split(' ').for_each(|op| claim(op, &[a, b])));
        }
        accepts(&(script + "(check-sat)"), "(sat)", "sat");
    }
}

#[test]
fn indexed_operators_move_bits_as_the_standard_says() {
    for (bits, n) in
        ["1", "100", "0110", "11010"].into_iter().flat_map(|it| (0..7).map(move |n| (it, n)))
    {
        let rotated = |by: usize| format!("{}{}", &bits[by..], &bits[..by]);
        let (left, right) = (n % bits.len(), bits.len() - n % bits.len());
        let results = [
            ("rotate_left", n, rotated(left)),
            ("rotate_right", n, rotated(right)),
            ("zero_extend", n, "0".repeat(n) + bits),
            ("sign_extend", n, bits[..1].repeat(n) + bits),
            ("repeat", n + 1, bits.repeat(n + 1)),
        ];
        for (op, index, result) in results {
            let script = format!("(assert (= ((_ {op} {index}) #b{bits}) #b{result})) (check-sat)");
            accepts(&script, "(sat)", "sat");
        }
    }
}

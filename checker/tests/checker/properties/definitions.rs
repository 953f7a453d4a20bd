//! A model that defines functions or arrays is accepted just if it satisfies the assertion, and a closure only if it is true.

use super::{ROUNDS, Random, Tally};
use crate::notation::{DECLARATIONS, outcome};

const SIZE: usize = 3;

/// A term over two leaves, and its value for each two values of them.
struct Sample(String, [[usize; SIZE]; SIZE]);

fn sample(text: String, value: impl Fn(usize, usize) -> usize) -> Sample {
    Sample(text, std::array::from_fn(|x| std::array::from_fn(|y| value(x, y))))
}

/// It may apply `g` if that is given, and else it may hold elements.
fn term(random: &mut Random, leaves: [&str; 2], g: Option<&Sample>, depth: u32) -> Sample {
    let choice = random.below(if depth == 0 { 2 } else { 5 });
    let element = random.below(SIZE);
    let mut part = || term(random, leaves, g, depth - 1);
    match (choice, g) {
        (0, _) => sample(leaves[0].to_owned(), |x, _| x),
        (1, _) => sample(leaves[1].to_owned(), |_, y| y),
        (2, None) => sample(format!("(@ U {element})"), |_, _| element),
        (2 | 3, Some(g)) => {
            let (left, right) = (part(), part());
            sample(format!("(g {} {})", left.0, right.0), |x, y| g.1[left.1[x][y]][right.1[x][y]])
        }
        _ => {
            let [left, right, then, otherwise] = [(); 4].map(|()| part());
            let text = format!("(ite (= {} {}) {} {})", left.0, right.0, then.0, otherwise.0);
            sample(text, |x, y| {
                if left.1[x][y] == right.1[x][y] { then.1[x][y] } else { otherwise.1[x][y] }
            })
        }
    }
}

#[test]
fn definitions() {
    let mut tally = Tally::default();
    for seed in 0..ROUNDS {
        let random = &mut Random::new(seed);
        let g = term(random, ["$0", "$1"], None, 2);
        let (applied, [a, b, c]) =
            (term(random, ["a", "b"], Some(&g), 3), [(); 3].map(|()| random.below(SIZE)));
        let problem = format!("{DECLARATIONS} (assert (= c {})) (check-sat)", applied.0);
        let model = format!("(sat (a (@ U {a})) (b (@ U {b})) (c (@ U {c})) (g {}))", g.0);
        let is_accepted = outcome(&problem, &model) == "sat";
        assert_eq!(is_accepted, applied.1[a][b] == c, "{} under {model}", applied.0);
        tally.count(is_accepted);
    }
    tally.assert_balanced("definitions");
}

/// The lemma is right about one `lambda`, which need not be that of the model.
#[test]
fn arrays() {
    let mut tally = Tally::default();
    for seed in 0..ROUNDS {
        let random = &mut Random::new(seed);
        let defined = term(random, ["?0", "(@ U 0)"], None, 2);
        let other = random.one_in(4).then(|| term(random, ["?0", "(@ U 0)"], None, 2));
        let cited = other.as_ref().unwrap_or(&defined);
        let [a, b] = [(); 2].map(|()| random.below(SIZE));
        let (lambda, index) = (format!("(lambda ?0 {})", cited.0), format!("(@ U {a})"));
        let (read, element) = (format!("(select {lambda} {index})"), cited.0.replace("?0", &index));
        let proof = format!(
            "(read-lambda ((= {read} {element})) {lambda} {index})
            (congruence ((= {read} (@ U {b})) (not (= {element} (@ U {b})))) (from 0))
            (sat (size U {SIZE}) (a {index}) (b (@ U {b})) (M (lambda ?0 {})) (lemmas 1))",
            defined.0
        );
        let problem = "(declare-const M (Array U U)) (assert (= (select M a) b)) (check-sat)";
        let is_accepted = outcome(&format!("{DECLARATIONS} {problem}"), &proof) == "sat";
        assert_eq!(is_accepted, cited.0 == defined.0 && defined.1[a][0] == b, "{proof}");
        tally.count(is_accepted);
    }
    tally.assert_balanced("arrays");
}

#[test]
fn closures() {
    let mut tally = Tally::default();
    for seed in 0..ROUNDS {
        let random = &mut Random::new(seed);
        let (size, count) = (1 + random.below(SIZE), 2 + random.below(2));
        // Each case says that the variable is an element, or else that it is not.
        let cases = (0..count)
            .map(|it| (if random.one_in(6) { random.below(SIZE) } else { it }, !random.one_in(8)));
        let cases = Vec::from_iter(cases);
        let denial = |&(element, is): &(usize, bool)| {
            if is {
                format!("(not (= ?0 (@ U {element})))")
            } else {
                format!("(= ?0 (@ U {element}))")
            }
        };
        let closure = format!(
            "(forall ?0 (not (and {})))",
            Vec::from_iter(cases.iter().map(denial)).join(" ")
        );
        let proof =
            format!("(resolve ({closure} (not {closure}))) (sat (size U {size}) (lemmas 0))");
        let is_accepted = outcome(&format!("{DECLARATIONS} (check-sat)"), &proof) == "sat";
        let holds =
            (0..size).all(|value| cases.iter().any(|&(element, is)| (value == element) == is));
        assert!(holds || !is_accepted, "{proof}");
        tally.count(is_accepted);
    }
    tally.assert_balanced("closures");
}

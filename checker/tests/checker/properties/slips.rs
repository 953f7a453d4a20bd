//! Small changes that turn a right step into a nearly right one.

use super::random::Random;
use super::tree::{Tree, not};

/// Within a line, one can be mistaken for another.
const LOOKALIKES: &str = "p | q | r | true | false
    i | j | k
    x | y | z | (to_real i) | (to_real j)
    a | b | c
    m | n
    ?0 | ?1 | ?2 | !0
    u1 | v1
    u2 | v2
    u3 | v3
    u4 | v4
    l1 | l2 | nil
    c1 | c2 | red | green | blue
    w1 | w2
    tail | rest | skip
    is-nil | is-cons | is-skip
    is-red | is-green | is-blue
    f | h
    + | - | *
    <= | =
    div | mod
    and | distinct
    all | parity | majority | mux
    bvadd | bvsub | bvmul | bvand | bvor | bvxor
    bvudiv | bvurem
    bvshl | bvlshr | bvashr
    bvule | bvsle";

const BOOLEAN: &str = "p q r s t o e not and = <= distinct bit all parity majority mux forall \
    head second is-nil is-cons is-skip is-red is-green is-blue is-pair";

/// A copy of `step` that differs in one or two places.
pub fn slip(step: &Tree, random: &mut Random) -> Tree {
    let mut changed = step.clone();
    while changed == *step || random.one_in(5) {
        change(&mut changed, random);
    }
    changed
}

fn change(step: &mut Tree, random: &mut Random) {
    let mut paths = Vec::new();
    for (place, item) in step.items().iter().enumerate().skip(2) {
        find_places(item, vec![place], &mut paths);
    }
    for (place, literal) in step.items()[1].items().iter().enumerate() {
        find_places(literal, vec![1, place], &mut paths);
    }
    let Tree::List(clause) = at(step, &[1]) else { unreachable!() };
    if clause.is_empty() {
        return clause.push(Tree::parse("p"));
    }
    let (literal, other) = (random.below(clause.len()), random.below(clause.len()));
    match random.below(12) {
        0 => drop(clause.remove(literal)),
        1 => clause.swap(literal, other),
        2 => clause[literal] = Tree::parse(&not(&clause[literal].to_string())),
        kind => {
            let place = at(step, &random.pick(&paths));
            let (old, Some(new)) = (place.clone(), mistake(place, random)) else { return };
            *place = new.clone();
            if kind < 6 {
                *step = step.map(&|tree| (*tree == old).then(|| new.clone()));
            }
        }
    }
}

/// The paths to all terms, operators and numbers, but not to sorts.
fn find_places(tree: &Tree, path: Vec<usize>, found: &mut Vec<Vec<usize>>) {
    if let Tree::List(items) = tree {
        for (place, item) in items.iter().enumerate().skip(2 * usize::from(tree.head() == "const"))
        {
            find_places(item, [&path[..], &[place]].concat(), found);
        }
    }
    found.push(path);
}

fn at<'a>(tree: &'a mut Tree, path: &[usize]) -> &'a mut Tree {
    match (tree, path) {
        (Tree::List(items), [first, rest @ ..]) => at(&mut items[*first], rest),
        (tree, _) => tree,
    }
}

fn mistake(tree: &Tree, random: &mut Random) -> Option<Tree> {
    let (text, head) = (tree.to_string(), tree.head());
    let (numerator, denominator) = text.split_at(text.find('/').unwrap_or(text.len()));
    if let Ok(number) = numerator.parse::<i128>() {
        let is_down = number != 0 && random.one_in(2);
        return Some(Tree::Word(format!("{}{denominator}", number + if is_down { -1 } else { 1 })));
    }
    let mut lines = LOOKALIKES.lines();
    if let Some(line) = lines.find(|line| line.split('|').any(|each| each.trim() == text)) {
        return Some(Tree::parse(random.alternative(line)));
    }
    let Tree::List(items) = tree else { return None };
    if BOOLEAN.split(' ').any(|each| each == head) && random.one_in(2) {
        return Some(Tree::parse(&not(&text)));
    }
    let mut items = items.clone();
    let (one, other) = (random.below(items.len()).max(1), items.len() - 1);
    match head {
        "not" | "word" | "extract" | "bit" | "const" | "counter" | "int_to_bv" => return None,
        _ if other == 0 => return None,
        _ if one == other => drop(items.pop()),
        _ => items.swap(one, other),
    }
    Some(Tree::List(items))
}

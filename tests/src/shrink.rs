//! Makes a script small while it keeps a property.
//!
//! The edits know nothing of sorts or scopes. One that breaks the script changes the kind of its
//! fault, and so is not kept.

use crate::Sexp;

/// Drops commands and arguments and replaces terms by their parts, until no such edit `keeps` the property.
pub fn shrink(script: &str, keeps: impl Fn(&str) -> bool) -> String {
    let keeps = |commands: &Sexp| keeps(&Sexp::lines(commands.items()));
    let mut commands = Sexp::List(Sexp::parse_all(script));
    loop {
        let before = commands.clone();
        shrink_at(&mut commands, &mut Vec::new(), &keeps);
        if commands == before {
            return Sexp::lines(commands.items());
        }
    }
}

/// Shrinks the list that `path` leads to.
fn shrink_at(root: &mut Sexp, path: &mut Vec<usize>, keeps: &impl Fn(&Sexp) -> bool) {
    let attempt = |root: &mut Sexp, replacement: Sexp| {
        let original = std::mem::replace(node(root, path), replacement);
        let is_kept = keeps(root);
        if !is_kept {
            *node(root, path) = original;
        }
        is_kept
    };
    let is_term = path.len() >= 2;
    if is_term {
        let mut is_smaller = true;
        while is_smaller && let Sexp::List(items) = node(root, path).clone() {
            let leaves = ["true", "false", "0"].map(|leaf| Sexp::Atom(leaf.to_owned()));
            is_smaller =
                leaves.into_iter().chain(items.into_iter().skip(1)).any(|part| attempt(root, part));
        }
    }
    for index in (0..node(root, path).items().len()).rev() {
        let mut items = node(root, path).items().to_vec();
        items.remove(index);
        attempt(root, Sexp::List(items));
    }
    for index in 0..node(root, path).items().len() {
        path.push(index);
        shrink_at(root, path, keeps);
        path.pop();
    }
}

fn node<'a>(root: &'a mut Sexp, path: &[usize]) -> &'a mut Sexp {
    path.iter().fold(root, |sexp, &index| match sexp {
        Sexp::List(items) => &mut items[index],
        Sexp::Atom(_) => unreachable!("a path leads through lists"),
    })
}

#[test]
fn keeps_only_what_the_property_needs() {
    let script = "(push 1) (assert (or p (and q (not r)))) (check-sat)";
    let keeps = |text: &str| text.contains("(assert ") && text.contains("(not r)");
    assert_eq!(shrink(script, keeps), "(assert (not r))\n");
}

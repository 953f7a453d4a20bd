//! Rebuilds a term from the bottom up, with some of its parts replaced.

use super::{Op, Term, Terms};
use rustc_hash::FxHashMap;

/// By a term with no sign.
pub(crate) type Images = FxHashMap<Term, Term>;

impl Terms {
    /// The image of `root`. A part that is not in `images` is shown to `image` with the images of its arguments,
    /// and keeps its operator if that gives nothing. Quantifiers are entered and lose their hints, so the caller
    /// must see to it that no variable is captured.
    pub(crate) fn rebuild(
        &mut self,
        root: Term,
        images: &mut Images,
        mut image: impl FnMut(&mut Terms, Term, &[Term]) -> Option<Term>,
    ) -> Term {
        let known = |images: &Images, term: Term| {
            Some(images.get(&term.positive())?.negate_if(term.is_negated()))
        };
        let (mut stack, mut args) = (vec![root], Vec::new());
        while let Some(term) = stack.last().map(|term| term.positive()) {
            if images.contains_key(&term) {
                stack.pop();
                continue;
            }
            let parts = match self.op(term) {
                Op::Forall(count) => &self.args(term)[..=count as usize],
                _ => self.args(term),
            };
            args.clear();
            parts.iter().for_each(|&part| {
                known(images, part).map_or_else(|| stack.push(part), |it| args.push(it))
            });
            if args.len() == parts.len() {
                let is_same = args == self.args(term);
                let rebuilt = image(self, term, &args)
                    .unwrap_or_else(|| if is_same { term } else { self.app(self.op(term), &args) });
                images.insert(term, rebuilt);
            }
        }
        known(images, root).expect("the loop ends with the root")
    }

    /// `body` with the n-th of `args` for the n-th parameter.
    pub(crate) fn expand(&mut self, body: Term, args: &[Term]) -> Term {
        self.rebuild(body, &mut Images::default(), |terms, term, _| match terms.op(term) {
            Op::Parameter(position) => Some(args[position as usize]),
            _ => None,
        })
    }
}

//! Words that are only moved about and compared for equality, such as the data in a queue or a cache.
//!
//! Their bits would all behave alike, and the search would have to learn each fact once for each bit. So
//! they get none, and are left to congruence closure. Words that flow into each other are joined in one
//! group, and a group is *opaque* until an operator looks inside one of its members. This only steers
//! the encoding: a word may get its bits at any later time.

use super::tuning;
use crate::term::{Op, Sort, Term, TermMap, Terms};
use rustc_hash::FxHashMap;

/// What many words flow through.
#[derive(PartialEq, Eq, Hash)]
enum Channel {
    Results(Op),
    Elements(Sort),
}

#[derive(Default)]
pub(super) struct Opaque {
    parents: TermMap<Option<Term>>,
    /// By the root of a group.
    is_inspected: TermMap<bool>,
    /// One member for each.
    channels: FxHashMap<Channel, Term>,
}

impl Opaque {
    /// Takes in a term of the problem.
    #[inline]
    pub(super) fn add(&mut self, terms: &Terms, term: Term) {
        let is_wide =
            |term: Term| terms.width(term) >= tuning::NARROWEST_OPAQUE && !terms.is_value(term);
        let args = terms.args(term);
        if !is_wide(term) && !args.iter().any(|&arg| is_wide(arg)) {
            return;
        }
        let (members, channel) = match terms.op(term) {
            Op::Ite => (&[term, args[1], args[2]][..], None),
            Op::Equal | Op::Distinct => (args, None),
            op @ Op::Apply(_) => (&[term][..], Some(Channel::Results(op))),
            Op::Select => (&[term][..], Some(Channel::Elements(terms.sort(args[0])))),
            Op::Store | Op::ConstArray(_) => {
                (&args[args.len() - 1..], Some(Channel::Elements(terms.sort(term))))
            }
            _ => {
                for &word in args.iter().chain([&term]).filter(|&&word| is_wide(word)) {
                    self.inspect(word);
                }
                return;
            }
        };
        if matches!(terms.op(term), Op::Select | Op::Store) {
            self.inspect(args[1]);
        }
        let mut members = members.iter().copied().filter(|&member| is_wide(member));
        let Some(first) = members.next() else { return };
        let known = channel.map(|channel| *self.channels.entry(channel).or_insert(first));
        for member in members.chain(known) {
            let (child, parent) = (self.root(first), self.root(member));
            if child != parent {
                self.parents[child] = Some(parent);
                self.is_inspected[parent] |= self.is_inspected[child];
            }
        }
    }

    /// A read that the theory of arrays has made was never taken in, but its array's elements were.
    pub(super) fn contains(&mut self, terms: &Terms, word: Term) -> bool {
        let member = match (terms.op(word), terms.args(word)) {
            (Op::Select, &[array, _]) => {
                self.channels.get(&Channel::Elements(terms.sort(array))).copied()
            }
            (Op::Apply(_) | Op::Ite, _) => Some(word),
            _ => None,
        };
        terms.width(word) >= tuning::NARROWEST_OPAQUE
            && member.is_some_and(|member| {
                let root = self.root(member);
                !self.is_inspected[root]
            })
    }

    fn inspect(&mut self, word: Term) {
        let root = self.root(word);
        self.is_inspected[root] = true;
    }

    /// Halves the path on the way.
    fn root(&mut self, mut word: Term) -> Term {
        while let Some(parent) = self.parents[word] {
            let grandparent = self.parents[parent].unwrap_or(parent);
            self.parents[word] = Some(grandparent);
            word = grandparent;
        }
        word
    }
}

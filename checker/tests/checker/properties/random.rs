//! Seeded choices, and random terms from a grammar.

use std::hash::{DefaultHasher, Hash, Hasher};

/// The hashes of all prefixes of a stream that starts with the seed.
pub struct Random(DefaultHasher);

impl Random {
    pub fn new(seed: u64) -> Self {
        let mut state = DefaultHasher::new();
        seed.hash(&mut state);
        Random(state)
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.0.write_u8(0);
        (self.0.finish() % bound as u64) as usize
    }

    /// Both ends are included.
    pub fn between(&mut self, low: i128, high: i128) -> i128 {
        low + self.below((high - low + 1) as usize) as i128
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    /// One of the alternatives between bars.
    pub fn alternative<'a>(&mut self, alternatives: &'a str) -> &'a str {
        self.pick(&Vec::from_iter(alternatives.split('|'))).trim()
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).for_each(|place| items.swap(place, self.below(place + 1)));
    }

    /// Fills each `$X` of `template` with a term of its own. `grammar` has a sentence
    /// `X: LEAF | ... ; NODE | ... .` for each letter.
    pub fn expand(&mut self, grammar: &str, template: &str, depth: u32) -> String {
        let mut pieces = template.split('$');
        let mut text = pieces.next().unwrap().to_owned();
        for piece in pieces {
            let (letter, rest) = piece.split_at(1);
            let sentence = grammar.split('.').find_map(|it| it.trim().strip_prefix(letter));
            let (leaves, nodes) = sentence.unwrap()[1..].split_once(';').unwrap();
            let is_leaf = depth == 0 || nodes.trim().is_empty() || self.one_in(4);
            let production = self.alternative(if is_leaf { leaves } else { nodes });
            text += &(self.expand(grammar, production, depth.saturating_sub(1)) + rest);
        }
        text
    }
}

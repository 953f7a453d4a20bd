//! The table of the opaque symbols.

/// What an argument or a result must be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Slot {
    Bool,
    Int,
    Text,
    Regex,
    /// One sequence sort throughout, or else `String`.
    Sequence,
    /// What that sequence holds.
    Element,
    Any,
    /// The sequence of the first argument's sort.
    Unit,
}

use Slot::*;

/// The arguments and then the result.
pub(super) type Shape = &'static [Slot];

/// The shapes of a name with no indices, and whether it takes its last argument any number of times.
pub(super) fn plain(word: &[u8]) -> Option<(&'static [Shape], bool)> {
    let repeated: &[Shape] = match word {
        b"str.<" | b"str.<=" => &[&[Text, Text, Bool]],
        b"str.++" | b"seq.++" => &[&[Sequence, Sequence]],
        b"re.++" | b"re.union" | b"re.inter" | b"re.diff" => &[&[Regex, Regex]],
        _ => return text(word).or_else(|| sequence(word)).map(|it| (it, false)),
    };
    Some((repeated, true))
}

fn text(word: &[u8]) -> Option<&'static [Shape]> {
    Some(match word {
        b"str.is_digit" => &[&[Text, Bool]],
        b"str.to_int" | b"str.to.int" | b"str.to_code" => &[&[Text, Int]],
        b"str.from_int" | b"int.to.str" | b"str.from_code" => &[&[Int, Text]],
        b"str.to_re" | b"str.to.re" => &[&[Text, Regex]],
        b"str.in_re" | b"str.in.re" => &[&[Text, Regex, Bool]],
        b"str.replace_re" | b"str.replace_re_all" => &[&[Text, Regex, Text, Text]],
        b"re.none" | b"re.nostr" | b"re.all" | b"re.allchar" => &[&[Regex]],
        b"re.range" => &[&[Text, Text, Regex]],
        b"re.*" | b"re.+" | b"re.opt" | b"re.comp" | b"re.complement" => &[&[Regex, Regex]],
        _ => return None,
    })
}

fn sequence(word: &[u8]) -> Option<&'static [Shape]> {
    Some(match word.split_at_checked(4)? {
        (b"seq.", b"empty") => &[&[Sequence]],
        (b"seq.", b"unit") => &[&[Any, Unit]],
        (b"seq.", b"nth") => &[&[Sequence, Int, Element]],
        (b"seq.", b"extract") | (b"str.", b"substr") => &[&[Sequence, Int, Int, Sequence]],
        (b"seq." | b"str.", shared) => match shared {
            b"len" => &[&[Sequence, Int]],
            b"at" => &[&[Sequence, Int, Sequence]],
            b"rev" => &[&[Sequence, Sequence]],
            b"update" => &[&[Sequence, Int, Sequence, Sequence]],
            b"indexof" => &[&[Sequence, Sequence, Int, Int], &[Sequence, Sequence, Int]],
            b"prefixof" | b"suffixof" | b"contains" => &[&[Sequence, Sequence, Bool]],
            b"replace" | b"replace_all" => &[&[Sequence, Sequence, Sequence, Sequence]],
            _ => return None,
        },
        _ => return None,
    })
}

pub(super) fn indexed(word: &[u8]) -> Option<&'static [Shape]> {
    Some(match word {
        b"re.loop" | b"re.^" => &[&[Regex, Regex]],
        b"char" => &[&[Text]],
        _ => return None,
    })
}

//! The word for an opaque sort or symbol, or an operator on floats: `#:` and its name, with `%` and two digits for each awkward byte.

const PREFIX: &str = "#:";

pub(crate) fn spell(name: &[u8]) -> String {
    let mut word = PREFIX.to_owned();
    for &byte in name {
        if byte.is_ascii_alphanumeric() || b"._+-*/^<=\"".contains(&byte) {
            word.push(byte.into());
        } else {
            word += &format!("%{byte:02X}");
        }
    }
    word
}

pub(crate) fn name(word: &str) -> Option<Vec<u8>> {
    let mut pieces = word.strip_prefix(PREFIX)?.split('%');
    let mut name = Vec::from(pieces.next()?);
    for piece in pieces {
        let (digits, rest) = piece.split_at_checked(2)?;
        name.push(u8::from_str_radix(digits, 16).ok()?);
        name.extend(rest.bytes());
    }
    Some(name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_name_is_one_word_that_reads_back() {
        let all = Vec::from_iter(0..=u8::MAX);
        let word = spell(&all);
        assert!(!word.contains([' ', '\n', '(', ')', ';', '|']));
        assert_eq!(name(&word), Some(all));
        assert_eq!(name("#:a%4"), None);
    }
}

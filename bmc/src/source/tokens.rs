//! A rough look at the tokens, for what the parser cannot do: a few GNU forms are hidden from it, with
//! every offset kept.

/// Words, quoted literals and single other characters, each with its offset.
pub(super) fn tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let mut characters = text.char_indices().peekable();
    std::iter::from_fn(move || {
        let (start, first) = characters.find(|(_, c)| !c.is_whitespace())?;
        if is_word(first) {
            while characters.next_if(|&(_, c)| is_word(c)).is_some() {}
        } else if first == '"' || first == '\'' {
            while let Some((_, c)) = characters.next_if(|&(_, c)| c != '\n')
                && c != first
            {
                characters.next_if(|_| c == '\\');
            }
        }
        Some((start, &text[start..characters.peek().map_or(text.len(), |next| next.0)]))
    })
}

/// The words in the attributes with which `text` starts, and the offset at which these end.
pub(super) fn attributes(text: &str) -> (Vec<&str>, usize) {
    let (mut words, mut end, mut open) = (Vec::new(), 0, 0);
    for (start, token) in tokens(text) {
        match (token, open) {
            ("__attribute__" | "__attribute", 0) => {}
            ("(", _) => open += 1,
            (_, 0) => break,
            (")", _) => (open, end) = (open - 1, start + 1),
            (word, _) => words.push(word.trim_matches('_')),
        }
    }
    (words, end)
}

/// The text as the parser can take it.
pub(super) fn disguise(text: &str) -> String {
    let (mut disguised, mut previous) = (text.to_owned(), "");
    for (start, token) in tokens(text) {
        if token == "__int128" {
            // Another specifier that is refused, so that a header may mention it. The refusal quotes
            // the real text.
            disguised.replace_range(start..start + token.len(), "_Complex");
        } else if token.starts_with("__attribute") {
            // Those of a tag are looked up in the real text.
            let (words, length) = attributes(&text[start..]);
            if matches!(previous, "struct" | "union" | "enum") || words == ["fallthrough"] {
                disguised.replace_range(start..start + length, &" ".repeat(length));
            }
        }
        previous = token;
    }
    disguised
}

//! The extent of a value inside other text, where brackets and blanks within strings do not count.

/// Each character with its offset, and whether it is part of a string. A string that opens with a curly quote may
/// close with either kind, as in a specification.
fn scan(text: &str) -> impl Iterator<Item = (usize, char, bool)> + '_ {
    let mut opener = None;
    let mut escaped = false;
    text.char_indices().map(move |(at, character)| {
        let inside = opener.is_some();
        match (opener, character) {
            _ if std::mem::take(&mut escaped) => {}
            (None, '"' | '“' | '”') => opener = Some(character),
            (Some(_), '\\') => escaped = true,
            (Some(_), '"') | (Some('“' | '”'), '“' | '”') => opener = None,
            _ => {}
        }
        (at, character, inside || opener.is_some())
    })
}

/// Each character that is not part of a string, with its offset.
pub fn unquoted(text: &str) -> impl Iterator<Item = (usize, char)> + '_ {
    scan(text).filter(|&(_, _, quoted)| !quoted).map(|(at, character, _)| (at, character))
}

/// The offset of the bracket that closes the one with which a text starts.
pub fn closing_bracket(text: &str) -> Option<usize> {
    let mut depth = 0usize;
    for (at, character) in unquoted(text) {
        match character {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' if depth <= 1 => return Some(at),
            ')' | ']' | '}' => depth -= 1,
            _ => {}
        }
    }
    None
}

/// A text with no blanks but those in its strings.
pub fn without_blanks(text: &str) -> String {
    let kept = scan(text).filter(|&(_, character, quoted)| quoted || !character.is_whitespace());
    kept.map(|(_, character, _)| character).collect()
}

#[cfg(test)]
mod tests {
    use super::{closing_bracket, without_blanks};

    #[test]
    fn strings_hide_brackets_and_keep_blanks() {
        assert_eq!(closing_bracket(r#"([1, ")\""]))"#), Some(11));
        assert_eq!(closing_bracket("(\"“)\")"), Some(7));
        assert_eq!(closing_bracket("(()"), None);
        assert_eq!(without_blanks("a ( 1, “x y” )"), "a(1,“x y”)");
    }
}

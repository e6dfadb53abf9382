//! Names as slides and PDFs give them, and the plain names that were meant.

use std::borrow::Cow;

use unicode_normalization::char::{decompose_canonical, decompose_compatible};

const COMBINING_MACRON: char = '\u{304}';

/// A word with its apostrophes, dashes, ligatures, subscripts and mathematical letters made plain.
pub fn straighten(word: &str) -> Cow<'_, str> {
    if word.is_ascii() {
        return Cow::Borrowed(word);
    }
    let mut plain = String::new();
    for character in word.chars() {
        match character {
            '‘' | '’' | '′' | '´' | 'ʼ' => plain.push('\''),
            '″' => plain.push_str("''"),
            '‴' => plain.push_str("'''"),
            '‐' | '‑' | '–' | '−' => plain.push('-'),
            // A soft hyphen, and the invisible operators of typeset mathematics.
            '\u{ad}' | '\u{2060}'..='\u{2063}' => {}
            'ﬀ'..='ﬆ' | '₀'..='₉' | 'ₐ'..='ₜ' | 'ᵢ'..='ᵥ' | 'ⱼ' | 'ℎ' | '\u{1d400}'..='\u{1d7ff}' =>
            {
                decompose_compatible(character, |part| plain.push(part));
            }
            other => plain.push(other),
        }
    }
    Cow::Owned(plain)
}

/// The word without its overline, if it has one. That marks an output.
///
/// A PDF may give the line before, after or in the middle of the word, and as one letter with the letter under it.
pub fn unbar(word: &str) -> Option<String> {
    if word.is_ascii() {
        return None;
    }
    let mut plain = String::new();
    for character in word.chars() {
        let mut parts = Vec::new();
        decompose_canonical(character, |part| parts.push(part));
        match parts[..] {
            [COMBINING_MACRON | '\u{305}' | '¯' | '‾' | 'ˉ'] => {}
            [letter, COMBINING_MACRON] => plain.push(letter),
            _ => plain.push(character),
        }
    }
    (plain != word).then_some(plain)
}

#[cfg(test)]
mod tests {
    use super::{straighten, unbar};

    #[test]
    fn typeset_letters_become_plain_and_accents_stay() {
        assert_eq!(straighten("Buﬀer₁ᵢ″"), "Buffer1i''");
        assert_eq!(straighten("𝑐𝑜𝑖𝑛"), "coin");
        assert_eq!(straighten("𝜏"), "τ");
        assert_eq!(straighten("café"), "café");
    }

    #[test]
    fn an_overline_is_found_wherever_it_lies() {
        for barred in ["ōut", "o\u{305}u\u{305}t\u{305}", "oūt", "¯out", "out‾"] {
            assert_eq!(unbar(barred).as_deref(), Some("out"), "{barred}");
        }
        assert_eq!(unbar("café"), None);
    }
}

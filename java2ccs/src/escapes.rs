//! Unicode escapes, which Java translates before it looks for tokens and comments (JLS 3.3).

/// A text with its escapes translated, and the way back to the offsets of the original.
pub(crate) struct Unescaped {
    pub(crate) text: String,
    /// The end of each character that was an escape, here and in the original.
    ends: Vec<(usize, usize)>,
}

impl Unescaped {
    /// The escapes of half a surrogate pair and of NUL stay. They can only be in a literal or a comment.
    pub(crate) fn new(original: &str) -> Self {
        let mut unescaped = Unescaped { text: String::new(), ends: Vec::new() };
        let mut rest = original;
        while let Some(start) = rest.find('\\') {
            unescaped.text += &rest[..start];
            rest = &rest[start..];
            if let Some((character, after)) = character(rest) {
                unescaped.text.push(if character == '\r' { '\n' } else { character });
                unescaped.ends.push((unescaped.text.len(), original.len() - after.len()));
                rest = after;
            } else {
                // The second of two backslashes starts no escape.
                let (plain, after) = rest.split_at(if rest.starts_with("\\\\") { 2 } else { 1 });
                unescaped.text += plain;
                rest = after;
            }
        }
        unescaped.text += rest;
        unescaped
    }

    /// Where the character at an offset was written.
    pub(crate) fn original(&self, offset: usize) -> usize {
        let before = &self.ends[..self.ends.partition_point(|&(end, _)| end <= offset)];
        before.last().map_or(offset, |&(end, original)| original + offset - end)
    }
}

/// The UTF-16 unit that a text starts with an escape of, and the rest.
fn unit(text: &str) -> Option<(u16, &str)> {
    let (digits, rest) = text.strip_prefix("\\u")?.trim_start_matches('u').split_at_checked(4)?;
    let is_hex = digits.bytes().all(|digit| digit.is_ascii_hexdigit());
    Some((u16::from_str_radix(digits, 16).ok().filter(|_| is_hex)?, rest))
}

fn character(text: &str) -> Option<(char, &str)> {
    let (first, rest) = unit(text)?;
    match char::from_u32(first.into()) {
        Some('\0') => None,
        Some(character) => Some((character, rest)),
        None => {
            let (second, rest) = unit(rest)?;
            Some((char::decode_utf16([first, second]).next()?.ok()?, rest))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Unescaped;

    #[test]
    fn escapes_are_translated_and_offsets_lead_back() {
        let original = r"\uu0061b \\u0061 \ud83d\ude00 \ud83d \u00g1 z";
        let unescaped = Unescaped::new(original);
        assert_eq!(unescaped.text, r"ab \\u0061 😀 \ud83d \u00g1 z");
        for letter in ['b', 'z'] {
            assert_eq!(unescaped.original(unescaped.text.find(letter).unwrap()), original.find(letter).unwrap());
        }
    }
}

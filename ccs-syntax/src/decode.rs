//! From the bytes of a saved file to text.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The text of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decoded {
    /// The characters, with `\n` for every kind of line end.
    pub text: String,
    /// Whether the bytes were not Unicode, so that Windows-1252 was a guess.
    pub guessed: bool,
}

/// Decodes UTF-8, UTF-16 or UTF-32 (by its byte-order mark; UTF-16 also by its zero bytes), or else Windows-1252.
pub fn decode(bytes: Vec<u8>) -> Decoded {
    let mut guessed = false;
    let mut text = if let Some(text) = decode_utf32(&bytes) {
        text
    } else if let Some((encoding, mark)) = Encoding::for_bom(&bytes).or_else(|| unmarked_utf16(&bytes)) {
        encoding.decode_without_bom_handling(&bytes[mark..]).0.into_owned()
    } else {
        String::from_utf8(bytes).unwrap_or_else(|error| {
            guessed = true;
            WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned()
        })
    };
    if text.contains('\r') {
        // A file converted twice ends its lines with CR CR LF.
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    // DOS editors end a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\u{1a}').len());
    Decoded { text, guessed }
}

fn decode_utf32(bytes: &[u8]) -> Option<String> {
    let read = match bytes.first_chunk::<4>()? {
        [0xff, 0xfe, 0, 0] => u32::from_le_bytes,
        [0, 0, 0xfe, 0xff] => u32::from_be_bytes,
        _ => return None,
    };
    let units = bytes[4..].as_chunks::<4>().0.iter();
    Some(units.map(|&unit| char::from_u32(read(unit)).unwrap_or(char::REPLACEMENT_CHARACTER)).collect())
}

/// Mostly-ASCII text in UTF-16 has a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    let pairs = bytes[..bytes.len().min(512)].as_chunks::<2>().0;
    if is_mostly_zero_at(pairs, 1) {
        Some((UTF_16LE, 0))
    } else if is_mostly_zero_at(pairs, 0) {
        Some((UTF_16BE, 0))
    } else {
        None
    }
}

/// Whether most pairs have a zero at one position and not at the other.
fn is_mostly_zero_at(pairs: &[[u8; 2]], zero: usize) -> bool {
    2 * pairs.iter().filter(|pair| pair[zero] == 0 && pair[1 - zero] != 0).count() > pairs.len()
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn utf16_is_known_without_its_mark() {
        assert_eq!(decode(b"a\0.\0P\0".to_vec()).text, "a.P");
        assert_eq!(decode(b"\0a\0.\0P".to_vec()).text, "a.P");
    }

    #[test]
    fn other_bytes_are_a_guess_and_line_ends_become_one_kind() {
        let decoded = decode(b"caf\xe9\r\nb\rc\x1a".to_vec());
        assert_eq!(decoded.text, "café\nb\nc");
        assert!(decoded.guessed);
    }
}

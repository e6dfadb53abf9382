//! What a parser found and what it wanted, in the words of the language.

use std::fmt;

use lalrpop_util::ParseError;

use crate::{Located, Span, Text};

/// Text that the grammar does not allow.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SyntaxError {
    /// The offending text, or nothing at the end of the input.
    pub found: Option<String>,
    /// What could have stood there.
    pub expected: Vec<String>,
    /// A likely cause.
    pub hint: Option<String>,
}

impl SyntaxError {
    /// An error at `span`, where one of `expected` should have stood.
    pub fn at(text: Text<'_>, span: Span, expected: &[&str]) -> Located<Self> {
        let found = Some(text.slice(span)).filter(|found| !found.is_empty());
        let found = found.map(|found| found.chars().take(40).collect());
        Located::new(Self { found, expected: expected.iter().map(|&word| word.to_owned()).collect(), hint: None }, span)
    }

    /// Rewords a generated parser's error. A terminal whose name holds a space, like `"a name"`, describes a
    /// class of tokens; any other is the token's own spelling.
    pub fn from_parser<T, E: From<Self>>(text: Text<'_>, error: ParseError<usize, T, Located<E>>) -> Located<E> {
        let (span, expected) = match error {
            ParseError::User { error } => return error,
            ParseError::InvalidToken { location } => (Span::new(location, location), Vec::new()),
            ParseError::ExtraToken { token: (start, _, end) } => (Span::new(start, end), Vec::new()),
            ParseError::UnrecognizedToken { token: (start, _, end), expected } => (Span::new(start, end), expected),
            ParseError::UnrecognizedEof { location, expected } => {
                let location = location.max(text.base);
                (Span::new(location, location), expected)
            }
        };
        let mut error = Self::at(text, span, &[]);
        for terminal in expected {
            let word = terminal.trim_matches('"').replace("\\\\", "\\");
            error.what.expected.push(if word.contains(' ') { word } else { format!("`{word}`") });
        }
        error.map(E::from)
    }
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.found {
            Some(found) if found.contains(char::is_control) => write!(f, "unexpected `{}`", found.escape_debug())?,
            Some(found) => write!(f, "unexpected `{found}`")?,
            None => write!(f, "the text ends too soon")?,
        }
        match self.expected.split_last() {
            Some((last, [])) => write!(f, "\nexpected {last}")?,
            Some((last, others)) => write!(f, "\nexpected {} or {last}", others.join(", "))?,
            None => {}
        }
        if let Some(hint) = &self.hint {
            write!(f, "\n{hint}")?;
        }
        Ok(())
    }
}

impl std::error::Error for SyntaxError {}

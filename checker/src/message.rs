//! Errors, warnings and notes.

use std::fmt::Display;

use ccs_syntax::{Located, Sources, Span};

/// How much a message matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// The command cannot go on.
    Error,
    /// The result may not mean what the user thinks.
    Warning,
    /// Something was chosen for the user.
    Note,
}

/// Something to tell the user. The first line of its text is the message; further lines are hints.
#[derive(Clone, Debug, PartialEq)]
pub struct Message {
    /// How much it matters.
    pub severity: Severity,
    /// What it says, and of which place.
    pub text: Located<String>,
}

/// Why a command cannot finish.
#[derive(Clone, Debug)]
pub enum Failure {
    /// Bad input or usage.
    Input(Located<String>),
    /// A limit was reached.
    Unknown(Located<String>),
}

impl Failure {
    /// Bad input, at no place in particular.
    pub fn input(text: impl Into<String>) -> Self {
        Failure::Input(Located::new(text.into(), Span::NONE))
    }
}

impl<E: Display> From<Located<E>> for Failure {
    fn from(error: Located<E>) -> Self {
        Failure::Input(error.map(|what| what.to_string()))
    }
}

impl From<lts::Limit> for Failure {
    fn from(limit: lts::Limit) -> Self {
        Failure::Unknown(Located::new(limit.to_string(), Span::NONE))
    }
}

/// The texts that have been read, and what there is to say about them.
#[derive(Debug, Default)]
pub struct Context {
    /// The texts.
    pub sources: Sources,
    /// What has been said so far.
    pub messages: Vec<Message>,
    /// Whether to say what is sliced away.
    pub explain: bool,
}

impl Context {
    /// Adds a message, unless it has just been said.
    pub fn say(&mut self, severity: Severity, text: Located<impl Display>) {
        let message = Message { severity, text: text.map(|what| what.to_string()) };
        // The same error at another place is worth saying, and the same warning is not.
        let is_repeated = self.messages.iter().rev().take(100).any(|earlier| match severity {
            Severity::Error => *earlier == message,
            Severity::Warning | Severity::Note => earlier.text.what == message.text.what,
        });
        if !is_repeated {
            self.messages.push(message);
        }
    }

    /// Adds a warning.
    pub fn warn(&mut self, text: Located<impl Display>) {
        self.say(Severity::Warning, text);
    }

    /// Adds a note about no place in particular.
    pub fn note(&mut self, text: impl Display) {
        self.say(Severity::Note, Located::new(text, Span::NONE));
    }

    /// The text under a span, on one line.
    pub fn quote(&self, span: Span) -> String {
        let Some((file, range)) = self.sources.locate(span) else { return String::new() };
        let text = self.sources.text(file).text.get(range).unwrap_or("");
        text.lines().map(str::trim).collect::<Vec<_>>().join(" ")
    }

    /// The file, line and column at which a span starts.
    pub fn place(&self, span: Span) -> Option<(&str, usize, usize)> {
        let (file, range) = self.sources.locate(span)?;
        let before = self.sources.text(file).text.get(..range.start)?;
        let line = 1 + before.bytes().filter(|&byte| byte == b'\n').count();
        let column = 1 + before.rsplit('\n').next().unwrap_or("").chars().count();
        Some((self.sources.name(file), line, column))
    }

    /// Reports all the errors but the last, which is the failure.
    pub fn refuse(&mut self, mut errors: Vec<Located<impl Display>>) -> Failure {
        let last = errors.pop().expect("something is refused for a reason");
        for error in errors {
            self.say(Severity::Error, error);
        }
        last.into()
    }
}

/// A message about no place in particular.
pub fn nowhere<T>(what: T) -> Located<T> {
    Located::new(what, Span::NONE)
}

/// The line that says how to raise a limit, with a line break before it.
pub fn advice(limit: &lts::Limit) -> &'static str {
    match limit {
        lts::Limit::States(_) => "\n--max-states raises the limit",
        lts::Limit::Memory(_) => "\n--max-memory raises the limit",
        lts::Limit::Time(_) => "\n--timeout raises the limit",
        _ => "",
    }
}

#[cfg(test)]
mod tests {
    use ccs_syntax::{Located, Span};

    use super::{Context, Severity};

    #[test]
    fn a_warning_is_said_once_and_an_error_once_for_each_place() {
        let mut context = Context::default();
        for start in [1, 2, 2] {
            context.warn(Located::new("odd", Span::new(start, 3)));
            context.say(Severity::Error, Located::new("wrong", Span::new(start, 3)));
        }
        assert_eq!(
            Vec::from_iter(context.messages.iter().map(|message| &message.text.what)),
            ["odd", "wrong", "wrong"]
        );
    }

    #[test]
    fn a_column_counts_characters() {
        let mut context = Context::default();
        context.sources.add("first", "x".to_owned());
        let file = context.sources.add("second", "a\nτ.b\n  c".to_owned());
        let span = context.sources.text(file).span(5..10);
        assert_eq!(context.place(span), Some(("second", 2, 3)));
        assert_eq!(context.quote(span), "b c");
    }
}

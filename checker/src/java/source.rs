//! The lines of a program's files.

use std::fmt;

use ccs_syntax::{Lines, Sources, Span};
use java2ccs::LINES_PER_FILE;

use super::Java;

#[derive(Clone)]
pub(super) struct SourceFile {
    /// Its number among the sources.
    pub(super) number: usize,
    name: String,
    text: String,
    span: Span,
    lines: Lines,
}

impl SourceFile {
    pub(super) fn new(sources: &Sources, number: usize) -> Self {
        let source = sources.text(number);
        SourceFile {
            number,
            name: sources.name(number).to_owned(),
            text: source.text.to_owned(),
            span: source.span(0..source.text.len()),
            lines: Lines::of(source.text),
        }
    }
}

/// A line of the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Line<'a> {
    pub(super) file: &'a str,
    pub(super) number: usize,
    pub(super) text: &'a str,
}

impl fmt::Display for Line<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file.rsplit(['/', '\\']).next().unwrap_or(self.file), self.number)
    }
}

impl Line<'_> {
    /// Its place and its text.
    pub(super) fn quoted(self) -> String {
        format!("{self}  {}", self.text)
    }
}

impl Java {
    /// The line that a number in the intermediate form stands for; `None` for one of the library.
    pub(super) fn line(&self, number: usize) -> Option<Line<'_>> {
        let file = self.files.get(number / LINES_PER_FILE)?;
        let number = number % LINES_PER_FILE;
        let text = file.text[file.lines.start_of(number)?..].lines().next().unwrap_or("").trim();
        Some(Line { file: &file.name, number, text })
    }

    pub(super) fn line_at(&self, span: Span) -> Option<Line<'_>> {
        let within = |file: &SourceFile| span != Span::NONE && (file.span.start..=file.span.end).contains(&span.start);
        let at = self.files.iter().position(within)?;
        let offset = span.start - self.files[at].span.start;
        self.line(at * LINES_PER_FILE + self.files[at].lines.line_at(offset))
    }

    /// The file and the line at which a span starts.
    pub fn place(&self, span: Span) -> String {
        self.line_at(span).map(|line| line.to_string()).unwrap_or_default()
    }

    /// ` at File.java:3`, or nothing for a line of the library.
    pub(super) fn at(&self, number: usize) -> String {
        self.line(number).map(|line| format!(" at {line}")).unwrap_or_default()
    }
}

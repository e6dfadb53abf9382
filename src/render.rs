//! Shows a message with its source.

use std::collections::BTreeMap;

use ccs_syntax::{Located, Span};
use checker::{Context, Message, Severity};
use codespan_reporting::diagnostic::{Diagnostic, Label, LabelStyle};
use codespan_reporting::files::SimpleFiles;
use codespan_reporting::term::{self, Chars, Config, termcolor::Buffer};

/// A line longer than this is shown only around the place meant.
const LONGEST_LINE: usize = 240;

/// Whether a message has escape codes for its colours.
#[derive(Clone, Copy)]
pub(crate) enum Colour {
    None,
    Ansi,
}

pub(crate) fn render(context: &Context, message: &Message, colour: Colour) -> String {
    let Located { what, span, related } = &message.text;
    let text = printable(what);
    let (title, hints) = text.split_once('\n').unwrap_or((&text, ""));
    let diagnostic = match message.severity {
        Severity::Error => Diagnostic::error(),
        Severity::Warning => Diagnostic::warning(),
        Severity::Note => Diagnostic::note(),
    };
    let mut frame =
        Frame { context, diagnostic: diagnostic.with_message(title), files: SimpleFiles::new(), ids: BTreeMap::new() };
    frame.mark(*span, "", LabelStyle::Primary);
    for (span, caption) in related {
        frame.mark(*span, caption, LabelStyle::Secondary);
    }
    // The frame names only the first place, and an editor should be able to jump to the second as well.
    if let Some((caption, (name, line, _))) =
        related.iter().find_map(|(span, caption)| Some((caption, context.place(*span)?)))
    {
        frame.diagnostic.notes.push(printable(&format!("{caption}: {name}:{line}")));
    }
    frame.diagnostic.notes.extend(hints.lines().map(str::to_owned));
    frame.draw(colour).unwrap_or(text) + "\n"
}

/// A message with the lines of source that it points at.
struct Frame<'a> {
    context: &'a Context,
    diagnostic: Diagnostic<usize>,
    files: SimpleFiles<String, String>,
    /// For each file of the context that has a mark, its number among `files`.
    ids: BTreeMap<usize, usize>,
}

impl Frame<'_> {
    fn mark(&mut self, span: Span, caption: &str, style: LabelStyle) {
        let sources = &self.context.sources;
        let Some((file, range)) = sources.locate(span) else { return };
        let source = sources.text(file).text;
        let line_start = source[..range.start].rfind('\n').map_or(0, |at| at + 1);
        let line_end = source[range.start..].find('\n').map_or(source.len(), |at| range.start + at);
        if line_end - line_start > LONGEST_LINE {
            let (name, line, column) = self.context.place(span).unwrap_or_default();
            let near: String = source[range.start..line_end].chars().take(LONGEST_LINE / 4).collect();
            self.diagnostic.notes.push(printable(format!("at {name}:{line}:{column}: {near}  {caption}").trim_end()));
            return;
        }
        let id =
            *self.ids.entry(file).or_insert_with(|| self.files.add(printable(sources.name(file)), printable(source)));
        // Only the first line of a long stretch is marked.
        let marked = range.start..range.end.min(line_end);
        self.diagnostic.labels.push(Label::new(style, id, marked).with_message(printable(caption)));
    }

    fn draw(&self, colour: Colour) -> Option<String> {
        let mut buffer = match colour {
            Colour::Ansi => Buffer::ansi(),
            Colour::None => Buffer::no_color(),
        };
        let config = Config { chars: Chars::ascii(), ..Config::default() };
        term::emit_to_write_style(&mut buffer, &config, &self.files, &self.diagnostic).ok()?;
        Some(String::from_utf8_lossy(buffer.as_slice()).trim_end().to_owned())
    }
}

/// Text that cannot steer a terminal. Every byte stays where it was.
pub(crate) fn printable(text: &str) -> String {
    text.chars().map(tame).collect()
}

fn tame(character: char) -> char {
    match character {
        '\n' | '\t' => character,
        '\0'..='\u{1f}' | '\u{7f}' => '?',
        '\u{80}'..='\u{9f}' => '¿',
        _ => character,
    }
}

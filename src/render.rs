//! Shows a message with its source.

use ccs_syntax::Located;
use checker::{Context, Message, Severity};
use codespan_reporting::diagnostic::{Diagnostic, Label};
use codespan_reporting::files::SimpleFiles;
use codespan_reporting::term::{self, Chars, Config, termcolor::Buffer};

/// A line longer than this is shown only around the place meant.
const LONGEST_LINE: usize = 240;

pub(crate) fn render(context: &Context, message: &Message, colour: bool) -> String {
    let Located { what, span, related } = &message.text;
    let text = printable(what);
    let (title, hints) = text.split_once('\n').unwrap_or((&text, ""));
    let mut diagnostic = match message.severity {
        Severity::Error => Diagnostic::error(),
        Severity::Warning => Diagnostic::warning(),
        Severity::Note => Diagnostic::note(),
    }
    .with_message(title);
    let (mut files, mut ids) = (SimpleFiles::new(), std::collections::BTreeMap::new());
    for (position, (span, caption)) in [&(*span, String::new())].into_iter().chain(related).enumerate() {
        let Some((file, mut range)) = context.sources.locate(*span) else { continue };
        let source = context.sources.text(file).text;
        // Only the first line of a long stretch is marked.
        let (start, end) = (
            source[..range.start].rfind('\n').map_or(0, |at| at + 1),
            source[range.start..].find('\n').map_or(source.len(), |at| range.start + at),
        );
        range.end = range.end.min(end);
        if end - start > LONGEST_LINE {
            let (name, line, column) = context.place(*span).unwrap_or_default();
            let near: String = source[range.start..end].chars().take(LONGEST_LINE / 4).collect();
            diagnostic.notes.push(printable(format!("at {name}:{line}:{column}: {near}  {caption}").trim_end()));
            continue;
        }
        let id =
            *ids.entry(file).or_insert_with(|| files.add(printable(context.sources.name(file)), printable(source)));
        let label = if position == 0 { Label::primary(id, range) } else { Label::secondary(id, range) };
        diagnostic.labels.push(label.with_message(printable(caption)));
    }
    // The frame names only the first place, and an editor should be able to jump to the second as well.
    diagnostic.notes.extend(
        related
            .iter()
            .filter_map(|(span, caption)| {
                context.place(*span).map(|(name, line, _)| printable(&format!("{caption}: {name}:{line}")))
            })
            .take(1),
    );
    diagnostic.notes.extend(hints.lines().map(str::to_owned));
    let mut buffer = if colour { Buffer::ansi() } else { Buffer::no_color() };
    match term::emit_to_write_style(
        &mut buffer,
        &Config { chars: Chars::ascii(), ..Config::default() },
        &files,
        &diagnostic,
    ) {
        Ok(()) => String::from_utf8_lossy(buffer.as_slice()).trim_end().to_owned() + "\n",
        Err(_) => text + "\n",
    }
}

/// Text that cannot steer a terminal. Every byte stays where it was.
pub(crate) fn printable(text: &str) -> String {
    let tame = |character: char| match character {
        '\n' | '\t' => character,
        '\0'..='\u{1f}' | '\u{7f}' => '?',
        '\u{80}'..='\u{9f}' => '¿',
        _ => character,
    };
    text.chars().map(tame).collect()
}

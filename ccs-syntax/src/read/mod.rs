//! From text to a [`Spec`](crate::Spec): finding the dialect, parsing, and resolving names.

mod agents;
mod cwb_nc;
mod document;
mod error;
mod guardedness;
mod lower;
mod lower_values;
mod pseuco;
mod pseuco_expr;
pub(crate) mod token;
mod tree;
mod unused;

pub use document::Document;
pub use error::{ReadError, ReadWarning};
use token::{Spanned, Token, tokens};
use tree::{Parsed, Tree};

use crate::{Dialect, Located, Sources, Span, Text, Value};

/// Finds the file that an Edinburgh `input` names. Given the name of the file that holds the command and the
/// path as written, it returns the name and the text; nothing if that file has been read already; or why it cannot be.
pub type Input<'a, 'b> = &'a mut (dyn FnMut(&str, &str) -> Result<Option<(String, String)>, String> + 'b);

/// How to read.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The dialect, if it is not to be told from the text.
    pub dialect: Option<Dialect>,
    /// Constants to override, each with an expression.
    pub set: Vec<(String, String)>,
    /// Whether the file is read only for its sets and properties, and so need not define a process.
    pub without_processes: bool,
}

/// Reads one of the `sources`.
pub fn read(sources: &mut Sources, file: usize, options: &Options, input: Input<'_, '_>) -> Parsed<Document> {
    refuse_endless_brackets(sources.text(file))?;
    let candidates = options.dialect.map_or_else(|| likely_dialects(sources.text(file)), |dialect| vec![dialect]);
    let mut failures: Vec<(Dialect, Located<ReadError>)> = Vec::new();
    for &dialect in &candidates {
        match parse(sources, file, dialect, options, input)
            .and_then(|tree| Document::new(tree, dialect, sources.text(file)))
        {
            Ok(mut document) => {
                let redefined = document.warnings.iter().find(|w| matches!(w.what, ReadWarning::Duplicate { .. }));
                if let Some(span) = redefined.map(|warning| warning.span)
                    && (options.dialect, dialect) == (None, Dialect::Edinburgh)
                    && agents::parse_caal(sources.text(file)).is_ok()
                {
                    document.warnings.push(Located::new(ReadWarning::Ambiguous, span));
                }
                document.set_constants(&options.set, sources)?;
                return Ok(document);
            }
            Err(error) if matches!(error.what, ReadError::Syntax(_) | ReadError::Foreign { .. } | ReadError::Empty) => {
                failures.push((dialect, error));
            }
            Err(error) => return Err(error),
        }
    }
    // The reading that came furthest is the likeliest; of equals, the first.
    let (dialect, error) = failures.into_iter().rev().max_by_key(|(_, error)| error.span.start).expect("a candidate");
    if options.dialect.is_some() || error.what == ReadError::Empty {
        return Err(error);
    }
    Err(error.map(|error| ReadError::InLikeliest { error: Box::new(error), dialect }))
}

/// A parser keeps much for each open bracket, and finds that operators nest too deep only when they close.
fn refuse_endless_brackets(text: Text<'_>) -> Parsed<()> {
    const MOST_OPEN: usize = 1_000_000;
    let mut open = 0usize;
    for (at, byte) in text.text.bytes().enumerate() {
        match byte {
            b'(' if open == MOST_OPEN => return Err(Located::new(ReadError::TooDeep, text.span(at..at + 1))),
            b'(' => open += 1,
            b')' => open = open.saturating_sub(1),
            _ => {}
        }
    }
    Ok(())
}

/// The value of a text that is one expression without variables.
pub fn read_value(text: &str) -> Option<Value> {
    let mut parser = pseuco::Parser::new(Text::new(text), Tree::default());
    let expr = parser.expression().ok()?;
    if parser.peek(0).is_some() {
        return None;
    }
    parser.tree.terms.evaluate(expr, &[]).ok()
}

fn parse(
    sources: &mut Sources,
    file: usize,
    dialect: Dialect,
    options: &Options,
    input: Input<'_, '_>,
) -> Parsed<Tree> {
    let tree = match dialect {
        Dialect::CwbNc => cwb_nc::parse(sources.text(file)),
        Dialect::Caal => agents::parse_caal(sources.text(file)),
        Dialect::Edinburgh => agents::Script::parse(sources, file, input),
        Dialect::Pseuco => pseuco::parse(sources.text(file)),
    }?;
    if tree.processes.is_empty() && tree.main.is_none() && !options.without_processes {
        let start = sources.text(file).base;
        return Err(Located::new(ReadError::Empty, Span::new(start, start)));
    }
    Ok(tree)
}

/// The dialects worth trying, the likeliest first, going by how the first definition is written.
fn likely_dialects(text: Text<'_>) -> Vec<Dialect> {
    let opening = text.text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
    if ["#", "//", "(*"].iter().any(|comment| opening.starts_with(comment)) {
        return vec![Dialect::Pseuco];
    }
    let mut before = [Token::Stray; 2];
    for Spanned { token, span } in tokens(text, Dialect::Edinburgh) {
        match (before, token) {
            (_, Token::Mark(":=")) => return vec![Dialect::Pseuco],
            // `≝` is every dialect's. CAAL would take pseuCo's `a!` and `a?` for two names that never meet.
            ([first, Token::Upper(_)], Token::Mark("="))
                if text.slice(span) != "="
                    && !matches!(first, Token::Lower("proc" | "agent" | "set" | "relabel" | "prop")) =>
            {
                let directed = tokens(text, Dialect::Caal)
                    .any(|spanned| matches!(spanned.token, Token::Lower(word) if word.contains(['!', '?'])));
                return match directed {
                    true => vec![Dialect::Pseuco, Dialect::Caal],
                    false => vec![Dialect::Caal, Dialect::Pseuco, Dialect::CwbNc],
                };
            }
            ([Token::Lower("proc"), _], Token::Mark("=")) => return vec![Dialect::CwbNc],
            ([_, Token::Mark(":")], Token::Mark("=")) => return vec![Dialect::Pseuco],
            ([_, Token::Lower("agent")], Token::Upper(_)) | ([_, Token::Lower("input")], Token::Quoted(_)) => {
                return vec![Dialect::Edinburgh, Dialect::Caal];
            }
            ([Token::Lower("set" | "relabel" | "prop"), _], Token::Mark("=")) => {}
            ([_, Token::Upper(_)], Token::Mark("=")) => return vec![Dialect::Caal, Dialect::Edinburgh, Dialect::CwbNc],
            _ => {}
        }
        before = [before[1], token];
    }
    if opening.is_empty() || opening.starts_with(['*']) || opening.starts_with("proc") || opening.starts_with("set ") {
        vec![Dialect::CwbNc, Dialect::Pseuco]
    } else {
        vec![Dialect::Pseuco, Dialect::CwbNc]
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::spec;
    use crate::{Dialect, print};

    #[test]
    fn the_dialect_is_told_from_the_text() {
        assert_eq!(spec("proc P = a.nil").dialect, Dialect::CwbNc);
        assert_eq!(spec("agent P = a.0;").dialect, Dialect::Edinburgh);
        assert_eq!(spec("P = a.0;").dialect, Dialect::Caal);
        assert_eq!(spec("P := a!.0\nP").dialect, Dialect::Pseuco);
    }

    #[test]
    fn a_textbook_needs_no_semicolons() {
        assert_eq!(print(&spec("P ≝ ā.Q\nQ ≝ b.nil")), print(&spec("P = 'a.Q;\nQ = b.0;")));
    }

    #[test]
    fn an_edinburgh_agent_gets_a_definition_for_each_use() {
        let spec = spec("agent B(x) = x.B(x); agent S = B(a) | B(b) | B(a);");
        let names: Vec<&str> = spec.reachable_definitions().into_iter().map(|id| spec.name_of(id)).collect();
        assert_eq!(names, ["S", "B_a", "B_b"]);
    }
}

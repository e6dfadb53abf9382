//! How an action is spelled in an `.aut` file, so that reading it gives the same action again.
//!
//! An action is written as it is displayed: `a`, `'a(2)`, `put!"hi"`. The format has no escapes, and most readers end a
//! label at the first quote. So `\u00` and two hex digits stand for a quote or a control character, and for any
//! character of a name that would otherwise read as structure. `\u00{3c4}` is the same for a higher code.

use std::fmt::Write;

use ccs_syntax::{Action, Kind, Value, closing_bracket, read_value};
use rustc_hash::FxHashSet;

use crate::{Label, Labels};

/// Whose way of writing labels to follow.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Convention {
    /// The internal action is `tau`, and the text is UTF-8.
    #[default]
    Mcrl2,
    /// The internal action is `i`, and the text is ASCII.
    Cadp,
}

impl Convention {
    pub(super) fn internal(self) -> &'static str {
        match self {
            Convention::Mcrl2 => "tau",
            Convention::Cadp => "i",
        }
    }
}

const ESCAPE: &str = "\\u00";
/// Ends pseuCo's bare `a` in a graph that has the input `a?` too. Nothing else escapes a full stop.
const BARE: &str = "\\u002e";
const OUTPUT_MARKS: [char; 3] = ['\'', '’', '‘'];
const STRUCTURE: [char; 3] = ['(', '!', '?'];

/// The text of each label.
pub(super) fn spell_all(labels: &Labels, convention: Convention) -> Vec<String> {
    let inputs: FxHashSet<&Action> = labels.iter().filter(|action| action.kind == Kind::Input).collect();
    let mut texts = vec![convention.internal().to_owned()];
    for action in labels.iter().skip(1) {
        let as_input = Action { kind: Kind::Input, ..action.clone() };
        texts.push(match action.kind {
            Kind::Plain | Kind::Exit if inputs.contains(&as_input) => spell(&as_input, convention) + BARE,
            Kind::Plain | Kind::Exit => spell(&as_input, convention),
            _ => spell(action, convention),
        });
    }
    texts
}

fn spell(action: &Action, convention: Convention) -> String {
    let shown = action.to_string();
    let usual = escape(&shown, convention, |_, _| false);
    if ["tau", "i", "τ"].contains(&shown.as_str()) {
        return escape(&shown, convention, |at, _| at == 0);
    } else if read(&usual) == *action {
        return usual;
    }
    let start = usize::from(action.kind == Kind::Output && action.value.is_none());
    let name = start..start + action.name.len();
    escape(&shown, convention, |at, character| name.contains(&at) && reads_as_structure(character))
}

fn reads_as_structure(character: char) -> bool {
    " |".contains(character) || STRUCTURE.contains(&character) || OUTPUT_MARKS.contains(&character)
}

/// `also` is asked about each character, with its offset.
fn escape(text: &str, convention: Convention, also: impl Fn(usize, char) -> bool) -> String {
    let mut escaped = String::new();
    for (at, character) in text.char_indices() {
        let unwritable =
            character == '"' || character.is_control() || convention == Convention::Cadp && !character.is_ascii();
        // Writing to a string cannot fail.
        let _ = match u32::from(character) {
            _ if !unwritable && !text[at..].starts_with(ESCAPE) && !also(at, character) => {
                escaped.write_char(character)
            }
            code @ ..=0xff => write!(escaped, "{ESCAPE}{code:02x}"),
            code => write!(escaped, "{ESCAPE}{{{code:x}}}"),
        };
    }
    escaped
}

fn unescape(text: &str) -> String {
    let mut pieces = text.split(ESCAPE);
    let mut plain = pieces.next().unwrap_or("").to_owned();
    for piece in pieces {
        let split = match piece.strip_prefix('{') {
            Some(braced) => braced.split_once('}'),
            None => piece.split_at_checked(2),
        };
        match split.and_then(|(hex, rest)| Some((char::from_u32(u32::from_str_radix(hex, 16).ok()?)?, rest))) {
            Some((character, rest)) => {
                plain.push(character);
                plain.push_str(rest);
            }
            None => plain += &format!("{ESCAPE}{piece}"),
        }
    }
    plain
}

/// The label of each text, and whose convention they follow. `i` is internal unless `tau` occurs.
pub(super) fn read_all(texts: &[&str]) -> (Labels, Vec<Label>, Convention) {
    let cadp = texts.contains(&"i") && !texts.contains(&"tau");
    let convention = if cadp { Convention::Cadp } else { Convention::Mcrl2 };
    let mut labels = Labels::default();
    let mut numbers = Vec::new();
    for &text in texts {
        numbers.push(if text == convention.internal() || text == "τ" { Label::TAU } else { labels.add(read(text)) });
    }
    (labels, numbers, convention)
}

/// A text that is not exactly how some action with values is displayed is a name as a whole.
fn read(text: &str) -> Action {
    if let Some(input) = text.strip_suffix(BARE) {
        return Action { kind: Kind::Plain, ..read_directed(input) };
    }
    read_directed(text)
}

fn read_directed(text: &str) -> Action {
    let (text, kind) = text.strip_prefix(OUTPUT_MARKS).map_or((text, Kind::Input), |rest| (rest, Kind::Output));
    let whole = Action::pure(&unescape(text), kind);
    // After a blank, these are another tool's offers; after a bar, the data of the last part of a multi-action.
    let is_own = |&end: &usize| !text[..end].ends_with(' ') && !text[..end].contains('|');
    let Some(end) = text.find(STRUCTURE).filter(is_own) else { return whole };
    let valued = with_values(Action::pure(&unescape(&text[..end]), kind), &unescape(&text[end..]));
    valued.filter(|valued| valued.to_string() == whole.to_string()).unwrap_or(whole)
}

/// An action with the index and the value that follow its name.
fn with_values(mut action: Action, mut rest: &str) -> Option<Action> {
    if rest.starts_with('(') {
        let close = closing_bracket(rest)?;
        action.index = Some(literal(&rest[1..close])?);
        rest = &rest[close + 1..];
    }
    if let Some(value) = rest.strip_prefix(['!', '?']) {
        action.kind = if rest.starts_with('!') { Kind::Output } else { Kind::Input };
        action.value = Some(literal(value)?);
    }
    Some(action)
}

/// Most values are numbers, and a graph may have millions of them.
fn literal(text: &str) -> Option<Value> {
    text.parse().map(Value::Int).ok().or_else(|| read_value(text))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn trip(actions: &[Action], convention: Convention) -> Vec<Action> {
        let mut labels = Labels::default();
        for action in actions {
            labels.add(action.clone());
        }
        let texts = spell_all(&labels, convention);
        assert!(texts.iter().all(|text| !text.contains(['"', '\n'])), "{texts:?}");
        assert!(convention == Convention::Mcrl2 || texts.iter().all(|text| text.is_ascii()), "{texts:?}");
        let (read, numbers, _) = read_all(&texts.iter().map(String::as_str).collect::<Vec<_>>());
        numbers[1..].iter().map(|&label| read[label].clone()).collect()
    }

    #[test]
    fn every_short_name_comes_back_with_every_kind_of_value() {
        let pieces =
            ["", "a", "i", "tau", "τ", "'", "(1)", "!2", "?", "\"", "\\u00", "2e", "{3c4}", " ", ".", "|", "é\n", "😀"];
        let tuple = Value::Tuple([Value::Int(-1), "), \"“".into(), Value::Tuple([].into())].into());
        let values = [None, Some(Value::Int(i64::MIN)), Some(Value::Bool(true)), Some("\\u0041!".into()), Some(tuple)];
        for name in pieces.iter().flat_map(|first| pieces.iter().map(move |second| format!("{first}{second}"))) {
            for (index, value) in values.iter().flat_map(|index| values.iter().map(move |value| (index, value))) {
                let action = |kind| Action { index: index.clone(), value: value.clone(), ..Action::pure(&name, kind) };
                let mut actions = vec![action(Kind::Input), action(Kind::Output)];
                if value.is_none() {
                    actions.push(action(Kind::Plain));
                }
                assert_eq!(trip(&actions, Convention::Mcrl2), actions);
                assert_eq!(trip(&actions, Convention::Cadp), actions);
            }
        }
    }

    #[test]
    fn an_offer_is_not_taken_for_a_value() {
        assert_eq!(read("PUT !1"), Action::pure("PUT !1", Kind::Input));
    }

    #[test]
    fn another_tools_label_is_written_as_it_was_read() {
        for text in ["error(d1, true)", "PUT !1", "PUT !1 !TRUE", "r1(17)", "a(1)|b(2)", "get( 1 )"] {
            assert_eq!(spell(&read(text), Convention::Mcrl2), text);
        }
    }
}

//! Finds the definitions in a property file that its own grammar lacks.

use std::ops::Range;

use ccs_syntax::{Lines, Text};
use mucalc::Pattern;

/// A definition in a property file that is `ltl NAME = ...` or `prop NAME = PATTERN`.
pub(crate) struct Linear<'a> {
    pub(crate) name: &'a str,
    /// Where all of it is, and where its body is.
    pub(crate) whole: Range<usize>,
    pub(crate) body: Range<usize>,
}

/// Finds those definitions. Each starts a line, and runs up to the next definition or comment that does.
pub(crate) fn definitions(text: &str) -> Vec<Linear<'_>> {
    let mut bounds: Vec<usize> =
        Lines::of(text).starts().iter().copied().filter(|&start| starts_item(&text[start..])).collect();
    bounds.push(text.len());
    bounds.windows(2).filter_map(|pair| definition(text, pair[0]..pair[1])).collect()
}

/// Whether a text starts with a definition or a comment.
fn starts_item(text: &str) -> bool {
    let text = text.trim_start_matches([' ', '\t']);
    ["ltl ", "prop ", "*", "%"].iter().any(|word| text.starts_with(word))
}

fn definition(text: &str, item: Range<usize>) -> Option<Linear<'_>> {
    let (head, body) = text[item.clone()].split_once('=')?;
    let [keyword, name] = head.split_whitespace().collect::<Vec<_>>()[..] else { return None };
    let is_linear = keyword == "ltl" || keyword == "prop" && Pattern::find(Text::new(body)).is_some();
    let end = item.start + head.len() + 1 + body.trim_end().len();
    is_linear.then(|| Linear { name, whole: item.start..end, body: end - body.trim().len()..end })
}

/// A text with blanks for some of its definitions. Every other byte, and every line break, stays where it was.
pub(crate) fn blanked(text: &str, definitions: &[Linear<'_>]) -> String {
    let mut rest = text.to_owned();
    for Linear { whole, .. } in definitions {
        let blank: String = text[whole.clone()].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }).collect();
        rest.replace_range(whole.clone(), &blank);
    }
    rest
}

#[cfg(test)]
mod tests {
    use super::{blanked, definitions};

    #[test]
    fn a_definition_runs_up_to_the_next_one_or_to_a_comment() {
        let text = "ltl live = G\n F a\n* why\nprop plain = tt\n prop safe = never(b)\n";
        let found = definitions(text);
        let bodies: Vec<_> = found.iter().map(|linear| (linear.name, &text[linear.body.clone()])).collect();
        assert_eq!(bodies, [("live", "G\n F a"), ("safe", "never(b)")]);
        let rest = blanked(text, &found);
        assert_eq!(rest.trim(), "* why\nprop plain = tt");
        assert_eq!(rest.find("plain"), text.find("plain"));
    }
}

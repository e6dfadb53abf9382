//! Finds the definitions in a property file that its own grammar lacks.

use ccs_syntax::Text;
use mucalc::Pattern;

/// A definition in a property file that is `ltl NAME = ...` or `prop NAME = PATTERN`.
pub(crate) struct Linear<'a> {
    pub(crate) name: &'a str,
    /// Where all of it is, and where its body is.
    pub(crate) whole: std::ops::Range<usize>,
    pub(crate) body: std::ops::Range<usize>,
}

/// Finds those definitions. Each starts a line, and runs up to the next definition or comment that does.
pub(crate) fn definitions(text: &str) -> Vec<Linear<'_>> {
    let starts = [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1));
    let starts: Vec<usize> = starts
        .filter(|&at| {
            ["ltl ", "prop ", "*", "%"].iter().any(|word| text[at..].trim_start_matches([' ', '\t']).starts_with(word))
        })
        .chain([text.len()])
        .collect();
    let definition = |bounds: &[usize]| {
        let (head, body) = text[bounds[0]..bounds[1]].split_once('=')?;
        let [keyword, name] = head.split_whitespace().collect::<Vec<_>>()[..] else { return None };
        let end = bounds[0] + head.len() + 1 + body.trim_end().len();
        (keyword == "ltl" || keyword == "prop" && Pattern::find(Text::new(body)).is_some()).then(|| Linear {
            name,
            whole: bounds[0]..end,
            body: end - body.trim().len()..end,
        })
    };
    starts.windows(2).filter_map(definition).collect()
}

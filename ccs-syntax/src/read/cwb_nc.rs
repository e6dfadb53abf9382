//! Reads CWB-NC's CCS.

use indexmap::IndexMap;

use super::token::{CWB_NC_KEYWORDS, Spanned, Token, checked, tokens};
use super::tree::{Parsed, Tree};
use super::{ReadError, ReadWarning};
use crate::{Dialect, Located, Span, SyntaxError, Text};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unreachable_pub)]
    grammar,
    "/read/cwb_nc_grammar.rs"
);

pub(super) fn parse(text: Text<'_>) -> Parsed<Tree> {
    let mut tree = Tree::default();
    let mut dropped: IndexMap<&str, (Span, usize)> = IndexMap::new();
    let mut ordinary_tau = None;
    let kept = tokens(text, Dialect::CwbNc).filter(|&Spanned { token, span }| match token {
        Token::Mark(mark @ (";" | "?" | "!" | "#" | "^")) => {
            let (_, count) = dropped.entry(mark).or_insert((span, 0));
            *count += 1;
            false
        }
        Token::Lower("tau") => {
            ordinary_tau.get_or_insert(span);
            true
        }
        _ => true,
    });
    let parsed = grammar::FileParser::new().parse(&mut tree, kept.map(|token| checked(text, token)));
    parsed.map_err(|error| with_hint(SyntaxError::from_parser(text, error)))?;
    for (character, (span, count)) in dropped {
        tree.warnings.push(Located::new(ReadWarning::Dropped { character: character.to_owned(), count }, span));
    }
    tree.warnings.extend(ordinary_tau.map(|span| Located::new(ReadWarning::OrdinaryTau(Dialect::CwbNc), span)));
    Ok(tree)
}

fn with_hint(mut error: Located<ReadError>) -> Located<ReadError> {
    if let ReadError::Syntax(SyntaxError { found: Some(found), expected, hint }) = &mut error.what {
        let wants = |word: &str| expected.iter().any(|wanted| wanted == word);
        *hint = match found.as_str() {
            "0" if wants("`nil`") => Some("the process that does nothing is written `nil`".to_owned()),
            "proc" if wants("`nil`") || wants("`)`") => {
                Some("the definition before this one is not finished".to_owned())
            }
            "'" if wants("a name") => Some("sets and relabellings list names without `'`".to_owned()),
            word if CWB_NC_KEYWORDS.contains(&word) && wants("a name") => Some(format!("`{word}` is a reserved word")),
            _ => None,
        };
    }
    error
}

//! Reads CAAL files, and the command scripts of the Edinburgh Workbench.

use super::token::{Spanned, Token, checked, tokens};
use super::tree::{Parsed, Tree};
use super::{Input, ReadError};
use crate::{Dialect, Located, Sources, Span, SyntaxError, Text};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unreachable_pub)]
    grammar,
    "/read/agents_grammar.rs"
);

/// How deep one script may `input` another.
const MAX_INPUT_DEPTH: usize = 64;

pub(super) fn parse_caal(text: Text<'_>) -> Parsed<Tree> {
    let mut all: Vec<Spanned<'_>> = tokens(text, Dialect::Caal).collect();
    for at in 1..all.len() {
        let foreign = match (all[at - 1].token, all[at].token) {
            // Elsewhere these two words are actions.
            (Token::Lower(keyword @ ("agent" | "set")), Token::Upper(_)) => {
                all[at - 1].token = Token::Mark(keyword);
                continue;
            }
            (Token::Upper(_), Token::Mark("(")) => "a list of parameters",
            (Token::Mark("\\"), Token::Lower(_) | Token::Mark("'" | "tau")) => "a restriction without braces",
            _ => continue,
        };
        // An earlier syntax error is the likelier cause.
        if let Err(error) = definitions(text, &all[..at], &mut Tree::default())
            && error.span.start < all[at - 1].span.end
        {
            return Err(error);
        }
        return Err(Located::new(ReadError::Foreign { what: foreign, dialect: Dialect::Caal }, all[at].span));
    }
    let mut tree = Tree::default();
    definitions(text, &all, &mut tree)?;
    Ok(tree)
}

fn definitions<'a>(text: Text<'a>, tokens: &[Spanned<'a>], tree: &mut Tree) -> Parsed<()> {
    let parsed = grammar::FileParser::new().parse(tree, tokens.iter().map(|&token| checked(text, token)));
    parsed.map_err(|error| {
        let mut error: Located<ReadError> = SyntaxError::from_parser(text, error);
        if let ReadError::Syntax(SyntaxError { found, hint, .. }) = &mut error.what {
            let before = tokens.partition_point(|token| token.span.start < error.span.start).checked_sub(1);
            if before.is_some_and(|before| tokens[before].token == Token::Lower("nil")) {
                *hint = Some("the process that does nothing is written `0`".to_owned());
            } else if let Some(timed) = found.as_deref()
                && (matches!(timed, "$" | "++" | "||") || timed.bytes().all(|byte| byte.is_ascii_digit()))
                && timed != "0"
            {
                error.what = ReadError::Unsupported("timed or synchronous CCS (`$`, delays, `++`, `||`)");
            }
        }
        error
    })
}

/// Reads a script, and those that it names with `input`, into one tree.
pub(super) struct Script<'a, 'b> {
    sources: &'a mut Sources,
    input: Input<'a, 'b>,
    tree: Tree,
}

impl<'a, 'b> Script<'a, 'b> {
    pub(super) fn parse(sources: &'a mut Sources, file: usize, input: Input<'a, 'b>) -> Parsed<Tree> {
        let mut script = Script { sources, input, tree: Tree::default() };
        script.file(file, 0)?;
        Ok(script.tree)
    }

    fn file(&mut self, file: usize, depth: usize) -> Parsed<()> {
        // A copy, since reading another file adds to the sources.
        let Text { text, base } = self.sources.text(file);
        let copy = String::from(text);
        let text = Text { text: &copy, base };
        let mut all: Vec<Spanned<'_>> = tokens(text, Dialect::Edinburgh).collect();
        let mut rest = &mut all[..];
        while !rest.is_empty() {
            let (command, later) = rest.split_at_mut(command_length(rest));
            rest = later;
            let span = Span::new(command[0].span.start, command[command.len() - 1].span.end);
            let assigns = has_equals_sign(command);
            match (command[0].token, command.get(1).map(|second| second.token)) {
                (Token::Mark(";"), _) => {}
                (Token::Lower(keyword @ ("agent" | "set" | "relabel")), _) if assigns || command.len() > 3 => {
                    command[0].token = Token::Mark(keyword);
                    definitions(text, command, &mut self.tree)?;
                }
                (Token::Lower("prop"), _) if assigns => self.tree.properties.push(span),
                (Token::Lower("input"), Some(Token::Quoted(path))) => self.include(file, path, span, depth)?,
                (Token::Lower(name), _) if !is_assignment(command) => self.tree.skipped.push(name.to_owned()),
                _ => {
                    let wanted = ["`agent`", "`set`", "`relabel`", "`prop`", "a command"];
                    return Err(SyntaxError::at(text, command[0].span, &wanted).map(Into::into));
                }
            }
        }
        Ok(())
    }

    fn include(&mut self, from: usize, path: &str, span: Span, depth: usize) -> Parsed<()> {
        let fail = |why: String| Located::new(ReadError::Input { path: path.to_owned(), why }, span);
        if depth >= MAX_INPUT_DEPTH {
            return Err(fail(format!("`input` commands nest more than {MAX_INPUT_DEPTH} deep")));
        }
        if let Some((name, text)) = (self.input)(self.sources.name(from), path).map_err(fail)? {
            let file = self.sources.add(name, text);
            self.file(file, depth + 1)?;
        }
        Ok(())
    }
}

/// Whether a command has the form `word Name =`, and so is a definition under a misspelt or foreign keyword.
fn is_assignment(command: &[Spanned<'_>]) -> bool {
    let has_parameters = matches!(command, [_, name, open, ..]
        if matches!(name.token, Token::Upper(_)) && open.token == Token::Mark("("));
    has_equals_sign(&command[..command.len().min(3)]) || has_parameters && has_equals_sign(command)
}

fn has_equals_sign(tokens: &[Spanned<'_>]) -> bool {
    tokens.iter().any(|spanned| spanned.token == Token::Mark("="))
}

/// A command runs to its `;`. If that was forgotten, it stops before the next definition, which must not be lost.
fn command_length(tokens: &[Spanned<'_>]) -> usize {
    for (at, own) in tokens.iter().enumerate() {
        match (own.token, tokens.get(at + 1).map(|next| next.token)) {
            (Token::Mark(";"), _) => return at + 1,
            (Token::Lower("agent" | "set" | "relabel" | "prop"), Some(Token::Upper(_))) if at > 0 => return at,
            _ => {}
        }
    }
    tokens.len()
}

//! The words and marks of formulae. A modality is one token, since any word may be an action inside it.

use ccs_syntax::{Located, SyntaxError, Text};
use logos::Logos;
use rustc_hash::FxHashSet;

use super::Flavour;
use super::data::{refuse_data, refuse_reserved};
use super::scanner::{Opening, Scanner};
use crate::FormulaError;
use crate::error::Unsupported;
use crate::regular::{Item, List};
use crate::syntax::Modality;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Token<'a> {
    /// Punctuation or a keyword, in its one standard spelling.
    Mark(&'a str),
    Name(&'a str),
    Ctl(&'a str),
    Modality(Box<Modality>),
    Condition,
    /// An argument of an Edinburgh property.
    Actions(List),
}

pub(crate) type Spanned<'a> = (usize, Token<'a>, usize);
type Lexed<T> = Result<T, Located<FormulaError>>;

/// An alias, since the derive would tie a written `'static` to the input.
type Spelling = &'static str;

#[derive(Logos, Clone, Copy)]
#[logos(skip r"[\s\u{feff}\u{200b}]+")]
#[logos(skip(r"%[^\n]*", allow_greedy = true))]
enum Raw {
    /// CWB-NC's comment, and mCRL2's product.
    #[regex(r"\*[^\n]*", allow_greedy = true)]
    Star,
    #[regex(r"[a-zA-Z]([a-zA-Z0-9_'’′₀-₉]|-+[a-zA-Z0-9_'’′])*")]
    Word,
    #[regex(r"['’‘][a-zA-Z][a-zA-Z0-9_'-]*")]
    Output,
    #[regex(r"[=.,;()]")]
    Punctuation,
    #[regex(r"/\\|&&?|[∧⋀]", |_| "and")]
    #[regex(r"\\/|\|\|?|[∨⋁]", |_| "or")]
    #[regex(r"[!~¬]", |_| "not")]
    #[regex(r"=>|->|[⇒→⟹]", |_| "=>")]
    #[regex(r"[μµ𝜇]", |_| "min")]
    #[regex(r"[ν𝜈]", |_| "max")]
    #[token("⊤", |_| "tt")]
    #[regex("[⊥ﬀ]", |_| "ff")]
    Mark(Spelling),
    #[regex(r"<<|⟨⟨|〈〈|⟪|《", |_| Opening::WeakDiamond)]
    #[regex(r"[<⟨〈\u{2329}‹]", |_| Opening::Diamond)]
    #[regex(r"\[\[|⟦", |_| Opening::WeakBox)]
    #[token("[", |_| Opening::Box)]
    Modality(Opening),
    #[token("{")]
    Brace,
}

pub(super) fn tokens(text: Text<'_>, flavour: Flavour) -> Lexed<Vec<Spanned<'_>>> {
    let mut lexer = Raw::lexer(text.text);
    let mut tokens = Vec::new();
    while let Some(raw) = lexer.next() {
        let span = text.span(lexer.span());
        let mut scanner = Scanner { text, at: lexer.span().end };
        let before = Scanner { text, at: lexer.span().start };
        if matches!(raw, Ok(Raw::Word) | Err(())) && flavour != Flavour::Edinburgh {
            refuse_data(before)?;
        }
        if flavour == Flavour::Mcrl2 {
            refuse_reserved(before)?;
        }
        let token = match raw {
            Ok(Raw::Star) if flavour == Flavour::Mcrl2 => {
                let star = text.span(before.at..before.at + 1);
                return Err(Located::new(Unsupported::Quantity("*".to_owned()).into(), star));
            }
            Ok(Raw::Star) => continue,
            Ok(Raw::Word) if flavour == Flavour::Mcrl2 && tokens.is_empty() && lexer.slice() == "form" => continue,
            Ok(Raw::Word) => Token::Name(lexer.slice()),
            Ok(Raw::Mark(mark)) => Token::Mark(mark),
            Ok(Raw::Punctuation) => Token::Mark(lexer.slice()),
            Ok(Raw::Modality(opening)) => Token::Modality(Box::new(scanner.modality(opening, flavour, span)?)),
            Ok(Raw::Brace) if flavour == Flavour::Edinburgh => Token::Actions(scanner.list(&["}"], span)?),
            Ok(Raw::Brace) => {
                let Some(length) = condition_length(scanner.rest()) else {
                    let end = text.span(text.text.len()..text.text.len());
                    return Err(SyntaxError::at(text, end, &["`}`"]).map(FormulaError::from));
                };
                scanner.at += 1 + length;
                Token::Condition
            }
            Ok(Raw::Output) if flavour == Flavour::Edinburgh => {
                Token::Actions(List { complement: false, items: vec![Item::new(lexer.slice(), span)] })
            }
            _ => return Err(SyntaxError::at(text, span, &[]).map(Into::into)),
        };
        lexer.bump(scanner.at - lexer.span().end);
        tokens.push((span.start, token, text.base + scanner.at));
    }
    find_keywords(&mut tokens);
    Ok(tokens)
}

/// How far it is to the brace that ends a condition. One in a Java literal does not count.
pub(crate) fn condition_length(text: &str) -> Option<usize> {
    let mut quote = None;
    let mut escaped = false;
    text.find(|character: char| {
        match character {
            _ if std::mem::take(&mut escaped) => {}
            '\\' => escaped = true,
            '"' | '\'' if quote.is_none_or(|open| open == character) => quote = quote.xor(Some(character)),
            _ => return character == '}' && quote.is_none(),
        }
        false
    })
}

/// Words that CWB-NC does not reserve are keywords only where the text does not define them as names.
fn find_keywords(tokens: &mut [Spanned<'_>]) {
    let mut defined = FxHashSet::default();
    for window in tokens.windows(3) {
        if let [
            (_, Token::Name("prop" | "min" | "max" | "mu" | "nu") | Token::Mark("min" | "max"), _),
            (_, Token::Name(name), _),
            (_, Token::Mark("=" | "."), _),
        ]
        | [(_, Token::Name(name), _), (_, Token::Name("min" | "max"), _), (_, Token::Mark("="), _)] = window
        {
            defined.insert(*name);
        }
    }
    for at in 0..tokens.len() {
        let opens = matches!(tokens.get(at + 1), Some((_, Token::Mark("("), _)));
        let (_, token, _) = &mut tokens[at];
        let Token::Name(word) = *token else { continue };
        *token = match word {
            "prop" | "tt" | "ff" | "not" | "min" | "max" => Token::Mark(word),
            _ if defined.contains(word) => continue,
            "A" | "E" if opens => Token::Mark(word),
            "U" | "W" | "and" | "or" => Token::Mark(word),
            "AG" | "AF" | "AX" | "EG" | "EF" | "EX" => Token::Ctl(word),
            "true" => Token::Mark("tt"),
            "false" => Token::Mark("ff"),
            "mu" => Token::Mark("min"),
            "nu" => Token::Mark("max"),
            _ => continue,
        };
    }
}

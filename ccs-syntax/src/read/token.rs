//! The words and marks of each dialect.

use logos::Logos;

use super::tree::Parsed;
use crate::{Dialect, Span, SyntaxError, Text, straighten, unbar};

/// A token of any dialect. Keywords and punctuation are marks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token<'a> {
    Mark(&'a str),
    /// A word with a capital; in CWB-NC, where case means nothing, there are none.
    Upper(&'a str),
    Lower(&'a str),
    Number(&'a str),
    /// The text between double quotes, with its escapes.
    Quoted(&'a str),
    /// A character that the dialect does not have.
    Stray,
}

/// A token at its place.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spanned<'a> {
    pub(crate) token: Token<'a>,
    pub(crate) span: Span,
}

#[derive(Clone, Copy)]
enum Class {
    Word,
    Number,
    Mark,
    Quote,
    Quoted,
}

macro_rules! lexer {
    ($name:ident, $(#[$comment:meta])* { $($(#[$pattern:meta])* $class:ident),* }) => {
        #[derive(Logos, Clone, Copy)]
        #[logos(skip r"[\s\u{feff}\u{200b}]+")]
        // What a PDF gives for a letter: mathematical ones, ligatures, and those with an overline on or before them.
        #[logos(subpattern letter = r"[¯‾]?[a-zA-Zℎ\u{1d400}-\u{1d6a3}ﬀ-ﬆāēīōūȳḡ]")]
        // What else it puts in a name: subscripts, overlines and invisible characters.
        #[logos(subpattern typeset = r"[₀-₉ₐ-ₜᵢ-ᵥⱼ\u{304}\u{305}¯‾\u{ad}\u{2060}-\u{2063}\u{1d7ce}-\u{1d7ff}]")]
        #[logos(subpattern number = r"[0-9]+|[𝟎𝟘𝟢𝟬𝟶]")]
        #[logos(subpattern tau = r"[τ𝛕𝜏𝝉𝞃𝞽]")]
        #[logos(subpattern sign = r"[∣│∥‖∖⧵≝≜·⋅∕＋]")]
        $(#[$comment])*
        enum $name {
            $($(#[$pattern])* $class),*
        }

        impl From<$name> for Class {
            fn from(token: $name) -> Class {
                match token {
                    $($name::$class => Class::$class),*
                }
            }
        }
    };
}

lexer!(CwbNc, #[logos(skip(r"\*[^\n]*", allow_greedy = true))] {
    #[regex(r"(?&letter)((?&letter)|(?&typeset)|[0-9_'’′″‴‑–-])*|(?&tau)")] Word,
    #[regex("(?&number)")] Number,
    #[regex(r"[=.+|\\{}\[\]()/,:@;?!#^]|(?&sign)")] Mark,
    #[regex("['‘’′´ʼ]")] Quote
});

lexer!(Caal, #[logos(skip(r"\*[^\n]*", allow_greedy = true))] {
    #[regex(r"(?&letter)((?&letter)|(?&typeset)|[0-9?!_'’′″‴#^‑–-])*|(?&tau)")] Word,
    #[regex("(?&number)")] Number,
    #[regex(r"[=.+|\\{}\[\]()/,;]|(?&sign)")] Mark,
    #[regex("['‘’′´ʼ]")] Quote
});

lexer!(Edinburgh, #[logos(skip(r"\*[^\n]*", allow_greedy = true))]
    #[logos(subpattern inner = r#"[^\s\u{feff}\u{200b}\p{Cc}()\[\]{}+|\\/=.,:;@$*"“”∣│∥‖∖⧵≝≜≔·⋅∕＋]"#)] {
    #[regex(r#"[^\s\u{feff}\u{200b}\p{Cc}()\[\]{}+|\\/=.,:;@$*"“”∣│∥‖∖⧵≝≜≔·⋅∕＋'‘’′´ʼ](?&inner)*"#)] Word,
    #[regex("(?&number)", priority = 9)] Number,
    #[regex(r"[=.+|\\{}\[\]()/,:;@$≔]|\+\+|\|\||(?&sign)")] Mark,
    #[regex("['‘’′´ʼ]")] Quote,
    #[regex(r#"["“”][^"“”\n]*["“”]"#)] Quoted
});

lexer!(Pseuco, #[logos(skip(r"(#|//)[^\n]*", allow_greedy = true))] #[logos(skip(r"\(\*", nested_comment))] {
    #[regex(r"((?&letter)|[_$])((?&letter)|(?&typeset)|[0-9_$])*|(?&tau)")] Word,
    #[regex("(?&number)")] Number,
    #[regex(r"[.+|\\{}\[\]()/,:;?!*%^<>−–-]|:=|\.\.|\|\||&&|==|!=|<=|>=|(?&sign)|[≔≤≥≠∧∨¬×∗]")] Mark,
    #[regex(r#""([^"\\\n]|\\[^\n])*"|[“”]([^"“”\\\n]|\\[^\n])*["“”]"#)] Quoted
});

/// The mark that a typeset one stands for.
fn plain_mark(typeset: &str, dialect: Dialect) -> &str {
    match typeset {
        "∣" | "│" | "∥" | "‖" => "|",
        "∖" | "⧵" => "\\",
        "≝" | "≜" if dialect != Dialect::Pseuco => "=",
        "≝" | "≜" | "≔" => ":=",
        "·" | "⋅" => ".",
        "∕" => "/",
        "＋" => "+",
        "−" | "–" => "-",
        "≤" => "<=",
        "≥" => ">=",
        "≠" => "!=",
        "∧" => "&&",
        "∨" => "||",
        "¬" => "!",
        "×" | "∗" => "*",
        plain => plain,
    }
}

/// Passes over the rest of a `(* *)` comment, which may hold others.
fn nested_comment(lexer: &mut logos::Lexer<'_, Pseuco>) -> Result<(), ()> {
    let rest = lexer.remainder().as_bytes();
    let mut depth = 1;
    let mut at = 0;
    while depth > 0 {
        match rest.get(at..at + 2).ok_or(())? {
            b"(*" => {
                depth += 1;
                at += 2;
            }
            b"*)" => {
                depth -= 1;
                at += 2;
            }
            _ => at += 1,
        }
    }
    lexer.bump(at);
    Ok(())
}

/// Splits a text into the tokens of a dialect.
pub(crate) fn tokens<'a>(text: Text<'a>, dialect: Dialect) -> Box<dyn Iterator<Item = Spanned<'a>> + 'a> {
    let tokens: Box<dyn Iterator<Item = Spanned<'a>>> = match dialect {
        Dialect::CwbNc => return Box::new(with_overlines(split::<CwbNc>(text, dialect))),
        Dialect::Caal => Box::new(with_overlines(split::<Caal>(text, dialect))),
        Dialect::Edinburgh => Box::new(with_overlines(split::<Edinburgh>(text, dialect))),
        Dialect::Pseuco => Box::new(split::<Pseuco>(text, dialect)),
    };
    if !text.text.contains(DEFINED_AS) {
        return tokens;
    }
    Box::new(as_in_textbooks(text, tokens.collect(), dialect).into_iter())
}

/// The signs that a textbook defines a process with.
const DEFINED_AS: [char; 2] = ['≝', '≜'];

/// A text with a textbook's definitions may write `nil` for `0`, and has no semicolons between them.
fn as_in_textbooks<'a>(text: Text<'a>, tokens: Vec<Spanned<'a>>, dialect: Dialect) -> Vec<Spanned<'a>> {
    if !tokens.iter().any(|token| defines(text, token)) {
        return tokens;
    }
    let mut plain: Vec<Spanned<'a>> = Vec::new();
    for (at, &Spanned { token, span }) in tokens.iter().enumerate() {
        let next = tokens.get(at + 1);
        if next.is_some_and(|next| defines(text, next)) && lacks_semicolon(&plain, dialect) {
            plain.push(semicolon_at(span.start));
        }
        let is_action =
            matches!(next.map(|next| next.token), Some(Token::Mark("." | "!" | "?" | "," | "}" | "/" | "]")));
        let is_nil = matches!(token, Token::Lower(word) if straighten(word) == "nil") && !is_action;
        plain.push(Spanned { token: if is_nil { Token::Number("0") } else { token }, span });
    }
    if let Some(last) = plain.last()
        && lacks_semicolon(&plain, dialect)
    {
        plain.push(semicolon_at(last.span.end));
    }
    plain
}

fn defines(text: Text<'_>, token: &Spanned<'_>) -> bool {
    text.slice(token.span).starts_with(DEFINED_AS)
}

/// Whether some tokens end in a process, in a dialect that wants a `;` after it.
fn lacks_semicolon(tokens: &[Spanned<'_>], dialect: Dialect) -> bool {
    let last = tokens.last().map(|last| last.token);
    dialect == Dialect::Caal && matches!(last, Some(Token::Upper(_) | Token::Number(_) | Token::Mark(")" | "]" | "}")))
}

fn semicolon_at(offset: usize) -> Spanned<'static> {
    Spanned { token: Token::Mark(";"), span: Span::new(offset, offset) }
}

fn is_barred(token: Token<'_>) -> bool {
    matches!(token, Token::Lower(word) if unbar(word).is_some())
}

/// Puts a `'` before each action with an overline. If one is there already, the two cancel.
fn with_overlines<'a>(tokens: impl Iterator<Item = Spanned<'a>>) -> impl Iterator<Item = Spanned<'a>> {
    let mut tokens = tokens.peekable();
    let mut held = None;
    std::iter::from_fn(move || {
        if let Some(word) = held.take() {
            return Some(word);
        }
        let own = tokens.next()?;
        if is_barred(own.token) {
            held = Some(own);
            return Some(Spanned { token: Token::Mark("'"), ..own });
        }
        Some(tokens.next_if(|next| own.token == Token::Mark("'") && is_barred(next.token)).unwrap_or(own))
    })
}

fn split<'a, L>(text: Text<'a>, dialect: Dialect) -> impl Iterator<Item = Spanned<'a>>
where
    L: Logos<'a, Source = str, Extras = ()> + Into<Class>,
{
    L::lexer(text.text).spanned().map(move |(class, range)| {
        let span = text.span(range.clone());
        let spelling = &text.text[range];
        let token = match class.map(Into::into) {
            Ok(Class::Word) => word(spelling, dialect),
            Ok(Class::Number) if spelling.is_ascii() => Token::Number(spelling),
            Ok(Class::Number) => Token::Number("0"),
            Ok(Class::Mark) => Token::Mark(plain_mark(spelling, dialect)),
            Ok(Class::Quote) => Token::Mark("'"),
            Ok(Class::Quoted) => {
                let mut inner = spelling.chars();
                inner.next();
                inner.next_back();
                Token::Quoted(inner.as_str())
            }
            Err(_) => Token::Stray,
        };
        Spanned { token, span }
    })
}

/// The words that CWB-NC's `.ccs` files reserve.
pub(crate) const CWB_NC_KEYWORDS: [&str; 9] = ["proc", "set", "nil", "t", "where", "and", "end", "Aut", "start"];

/// The words that the other dialects give a meaning in some places.
pub(crate) const SOFT_KEYWORDS: [&str; 17] = [
    "agent", "set", "relabel", "tau", "i", "e", "when", "else", "if", "then", "true", "false", "sum", "par", "range",
    "const", "prop",
];

fn word(spelling: &str, dialect: Dialect) -> Token<'_> {
    let plain = straighten(spelling);
    let keywords: &[&str] = if dialect == Dialect::CwbNc { &CWB_NC_KEYWORDS } else { &SOFT_KEYWORDS };
    let keyword = keywords.iter().copied().find(|keyword| *keyword == plain);
    let spelling = keyword.unwrap_or(spelling);
    match dialect {
        Dialect::CwbNc if plain == "τ" => Token::Mark("t"),
        Dialect::CwbNc if keyword.is_some() => Token::Mark(spelling),
        Dialect::CwbNc => Token::Lower(spelling),
        Dialect::Caal | Dialect::Edinburgh if plain == "tau" || plain == "τ" => Token::Mark("tau"),
        Dialect::Pseuco if plain == "τ" => Token::Mark("τ"),
        _ if plain.trim_start_matches(['¯', '‾']).starts_with(char::is_uppercase) => Token::Upper(spelling),
        _ => Token::Lower(spelling),
    }
}

/// A token for a generated parser: a stray character is an error.
pub(crate) fn checked<'a>(text: Text<'a>, Spanned { token, span }: Spanned<'a>) -> Parsed<(usize, Token<'a>, usize)> {
    match token {
        Token::Stray => Err(SyntaxError::at(text, span, &[]).map(Into::into)),
        _ => Ok((span.start, token, span.end)),
    }
}

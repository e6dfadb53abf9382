//! Reads LTL. From loosest to tightest: `<=>`; `=>`; `||`; `&&`; `U`, `W`, `R`; and `!`, `G`, `F`, `X`.

use ccs_syntax::{Located, Span, SyntaxError, Text, deeper};
use logos::Logos;

use super::builder::{Builder, DEEPEST, Part, not};
use super::{Atom, Ltl};
use crate::read::lexer::condition_length;
use crate::read::scanner::Scanner;
use crate::{ActionSet, FormulaError, NameNote, Naming, Vocabulary};

#[derive(Logos, Clone, Copy, PartialEq)]
#[logos(skip r"[\s\u{feff}]+")]
#[logos(skip(r"%[^\n]*", allow_greedy = true))]
enum Token {
    /// A keyword, or the start of an action.
    #[regex(r#"[a-zA-Z_]([\p{L}\p{N}\p{M}_'#]|-+[a-zA-Z0-9_])*"#)]
    Word,
    #[regex(r"<=>|<->|[⇔↔]")]
    Iff,
    #[regex(r"=>|->|[⇒→]")]
    Implies,
    #[regex(r"\\/|\|\|?|∨")]
    Or,
    #[regex(r"/\\|&&?|∧")]
    And,
    #[regex(r"[!~¬]")]
    Not,
    #[regex(r"\[\]|[□◻]")]
    Always,
    #[regex(r"<>|[◇◊]")]
    Eventually,
    #[regex(r"[(){;]")]
    Mark,
}

type Read<T> = Result<T, Located<FormulaError>>;

/// What comes next in the text.
struct Next {
    /// `None` at the end, and for a character that starts no token.
    token: Option<Token>,
    range: std::ops::Range<usize>,
}

struct Reader<'a> {
    text: Text<'a>,
    at: usize,
    depth: usize,
    builder: Builder,
    conditions: Vec<Span>,
    vocabulary: &'a Vocabulary,
    naming: Naming,
    notes: &'a mut Vec<Located<NameNote>>,
}

/// The patterns that stand for a formula of LTL, with `a` and `b` for their arguments.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Linear {
    /// `G !a`
    Never,
    /// `!b W a`
    Precedes,
    /// `G !(a && b)`
    Mutex,
    /// `G (a => F b)`
    Responds,
    /// `G F (a || b || ...)`
    Recurs,
}

impl Ltl {
    /// Reads a formula. Remarks on its names are added to `notes`.
    pub fn read(
        text: Text<'_>,
        vocabulary: &Vocabulary,
        naming: Naming,
        notes: &mut Vec<Located<NameNote>>,
    ) -> Read<Ltl> {
        let mut reader = Reader::new(text, vocabulary, naming, notes);
        let formula = reader.whole()?;
        reader.finish(formula)
    }

    /// The formula of a pattern, whose arguments are at some places in a text.
    pub(crate) fn of_pattern(
        pattern: Linear,
        text: Text<'_>,
        places: &[std::ops::Range<usize>],
        vocabulary: &Vocabulary,
        naming: Naming,
        notes: &mut Vec<Located<NameNote>>,
    ) -> Read<Ltl> {
        let mut reader = Reader::new(text, vocabulary, naming, notes);
        let mut given = Vec::new();
        for place in places {
            reader.text.text = &text.text[..place.end];
            reader.at = place.start;
            given.push(reader.whole()?);
        }
        let invariant = match pattern {
            Linear::Precedes => {
                let formula = reader.builder.weak_until(not(given[1]), given[0]);
                return reader.finish(formula);
            }
            Linear::Never => not(given[0]),
            Linear::Mutex => not(reader.builder.and(given[0], given[1])),
            Linear::Responds => {
                let answered = reader.builder.eventually(given[1]);
                reader.builder.implies(given[0], answered)
            }
            Linear::Recurs => {
                let any = given.into_iter().rev().reduce(|right, left| reader.builder.or(left, right));
                reader.builder.eventually(any.expect("a pattern has an argument"))
            }
        };
        let formula = reader.builder.always(invariant);
        reader.finish(formula)
    }
}

impl<'a> Reader<'a> {
    fn new(text: Text<'a>, vocabulary: &'a Vocabulary, naming: Naming, notes: &'a mut Vec<Located<NameNote>>) -> Self {
        Reader { text, at: 0, depth: 0, builder: Builder::default(), conditions: Vec::new(), vocabulary, naming, notes }
    }

    /// Reads to the end of the text.
    fn whole(&mut self) -> Read<Part> {
        let formula = self.binary(0)?;
        self.take(|_, word| word == ";");
        if self.peek().range.start < self.text.text.len() {
            return self.unexpected(&["an operator", "the end"]);
        }
        Ok(formula)
    }

    fn finish(self, formula: Part) -> Read<Ltl> {
        self.builder.finish(formula, self.conditions, self.text.span(0..self.text.text.len()))
    }

    fn peek(&self) -> Next {
        let mut lexer = Token::lexer(&self.text.text[self.at..]);
        let token = lexer.next().and_then(Result::ok);
        Next { token, range: self.at + lexer.span().start..self.at + lexer.span().end }
    }

    /// Takes the next token with its spelling, if it is wanted.
    fn take(&mut self, wanted: impl Fn(Token, &str) -> bool) -> Option<(Token, &'a str)> {
        let Next { token, range } = self.peek();
        let token = token?;
        let word = &self.text.text[range.clone()];
        if !wanted(token, word) {
            return None;
        }
        self.at = range.end;
        Some((token, word))
    }

    fn unexpected<T>(&self, expected: &[&str]) -> Read<T> {
        Err(SyntaxError::at(self.text, self.text.span(self.peek().range), expected).map(Into::into))
    }

    fn nested(&mut self, read: impl FnOnce(&mut Self) -> Read<Part>) -> Read<Part> {
        if self.depth == DEEPEST {
            return Err(Located::new(FormulaError::TooLarge(DEEPEST), self.text.span(self.peek().range)));
        }
        self.depth += 1;
        let read = deeper(|| read(self));
        self.depth -= 1;
        read
    }

    /// All binary operators group to the right.
    fn binary(&mut self, level: usize) -> Read<Part> {
        const LEVELS: [(Token, &[&str]); 5] = [
            (Token::Iff, &[]),
            (Token::Implies, &[]),
            (Token::Or, &["or"]),
            (Token::And, &["and"]),
            (Token::Word, &["U", "W", "R", "V"]),
        ];
        let Some(&(mark, words)) = LEVELS.get(level) else { return self.unary() };
        let left = self.binary(level + 1)?;
        let Some((_, word)) = self.take(|token, word| token == mark && mark != Token::Word || words.contains(&word))
        else {
            return Ok(left);
        };
        let right = self.nested(|this| this.binary(level))?;
        Ok(match (mark, word) {
            (Token::Iff, _) => self.builder.iff(left, right),
            (Token::Implies, _) => self.builder.implies(left, right),
            (Token::Or, _) => self.builder.or(left, right),
            (Token::And, _) => self.builder.and(left, right),
            (_, "U") => self.builder.until(left, right),
            (_, "W") => self.builder.weak_until(left, right),
            _ => self.builder.release(left, right),
        })
    }

    fn unary(&mut self) -> Read<Part> {
        let letters = match self.take(is_prefix_operator) {
            None => return self.atom(),
            Some((Token::Always, _)) => "G",
            Some((Token::Eventually, _)) => "F",
            Some((_, word)) if is_temporal(word) => word,
            Some(_) => "!",
        };
        let operand = self.nested(Self::unary)?;
        Ok(letters.chars().rev().fold(operand, |part, letter| match letter {
            '!' => not(part),
            'X' => self.builder.next(part),
            'G' => self.builder.always(part),
            _ => self.builder.eventually(part),
        }))
    }

    fn atom(&mut self) -> Read<Part> {
        let (atom, span) = match self.take(|_, word| ["true", "tt", "false", "ff", "(", "{"].contains(&word)) {
            None => self.action()?,
            Some((_, "true" | "tt")) => return Ok(self.builder.truth()),
            Some((_, "false" | "ff")) => return Ok(self.builder.falsity()),
            Some((_, "(")) => {
                let inner = self.nested(|this| this.binary(0))?;
                if self.take(|_, word| word == ")").is_none() {
                    return self.unexpected(&["an operator", "`)`"]);
                }
                return Ok(inner);
            }
            Some(_) => self.condition()?,
        };
        Ok(self.builder.atom(atom, span))
    }

    fn condition(&mut self) -> Read<(Atom, Span)> {
        let Some(length) = condition_length(&self.text.text[self.at..]) else {
            self.at = self.text.text.len();
            return self.unexpected(&["`}`"]);
        };
        let span = self.text.span(self.at..self.at + length);
        self.at += length + 1;
        let known = self.conditions.iter().position(|&known| self.text.slice(known) == self.text.slice(span));
        let number = known.unwrap_or(self.conditions.len());
        if known.is_none() {
            self.conditions.push(span);
        }
        Ok((Atom::Condition(number), span))
    }

    /// A name with its index and its value, or a pattern.
    fn action(&mut self) -> Read<(Atom, Span)> {
        let next = self.peek().range;
        let mut scanner = Scanner { text: self.text, at: next.start };
        if !scanner.sees_action() || ["U", "W", "R"].contains(&&self.text.text[next.clone()]) {
            return self.unexpected(&["an action", "a condition in braces", "`(`", "`G`", "`F`", "`X`"]);
        }
        scanner.pass_action()?;
        self.at = scanner.at;
        let item = scanner.item_since(next.start);
        let span = item.span;
        let set = ActionSet::Any(vec![self.vocabulary.resolve(&item, self.naming, self.notes)?]);
        if set.has_tau() {
            Err(Located::new(FormulaError::InternalInLtl, span))
        } else {
            Ok((Atom::Actions(set), span))
        }
    }
}

/// Whether a word is a few temporal operators in a row, such as `GF`.
fn is_temporal(word: &str) -> bool {
    word.len() <= 4 && word.chars().all(|letter| "GFX".contains(letter))
}

fn is_prefix_operator(token: Token, word: &str) -> bool {
    matches!(token, Token::Not | Token::Always | Token::Eventually) || word == "not" || is_temporal(word)
}

#[cfg(test)]
mod tests {
    use crate::FormulaError;
    use crate::testing::{ltl, try_ltl};

    #[test]
    fn operators_bind_by_level_and_group_to_the_right() {
        for (bare, bracketed) in
            [("a => b => c", "a => (b => c)"), ("!a U b && c || a", "(((!a) U b) && c) || a"), ("GF a", "[] (<> a)")]
        {
            assert_eq!(ltl(bare).operators.as_slice(), ltl(bracketed).operators.as_slice(), "{bare}");
        }
    }

    #[test]
    fn the_internal_action_is_no_atom() {
        assert_eq!(try_ltl("F tau").unwrap_err().what, FormulaError::InternalInLtl);
    }
}

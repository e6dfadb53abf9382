//! Reads LTL. From loosest to tightest: `<=>`; `=>`; `||`; `&&`; `U`, `W`, `R`; and `!`, `G`, `F`, `X`.

use ccs_syntax::{Interner, Located, Span, SyntaxError, Text, deeper};
use logos::Logos;

use super::{Atom, Ltl, Operator};
use crate::read::lexer::condition_length;
use crate::read::scanner::Scanner;
use crate::{ActionSet, FormulaError, NameNote, Naming, Vocabulary};

/// Each atom, and each `until`, is a bit of a word.
const MOST_ATOMS: usize = 64;
const DEEPEST: usize = 200;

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

/// A formula and its negation.
type Both = [usize; 2];
type Read<T> = Result<T, Located<FormulaError>>;

struct Reader<'a> {
    text: Text<'a>,
    at: usize,
    depth: usize,
    ltl: Ltl,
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

fn not([formula, negation]: Both) -> Both {
    [negation, formula]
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
                let formula = reader.unless(not(given[1]), given[0]);
                return reader.finish(formula);
            }
            Linear::Never => not(given[0]),
            Linear::Mutex => not(reader.and(given[0], given[1])),
            Linear::Responds => {
                let answered = reader.eventually(given[1]);
                reader.implies(given[0], answered)
            }
            Linear::Recurs => {
                let any = given.into_iter().rev().reduce(|right, left| reader.or(left, right));
                reader.eventually(any.expect("a pattern has an argument"))
            }
        };
        let formula = reader.always(invariant);
        reader.finish(formula)
    }
}

impl<'a> Reader<'a> {
    fn new(text: Text<'a>, vocabulary: &'a Vocabulary, naming: Naming, notes: &'a mut Vec<Located<NameNote>>) -> Self {
        let ltl = Ltl {
            atoms: Vec::new(),
            operators: Interner::default(),
            violation: 0,
            conditions: Vec::new(),
            triggers: Vec::new(),
        };
        Reader { text, at: 0, depth: 0, ltl, vocabulary, naming, notes }
    }

    /// Reads to the end of the text.
    fn whole(&mut self) -> Read<Both> {
        let formula = self.binary(0)?;
        self.take(|_, word| word == ";");
        if self.peek().1.start < self.text.text.len() {
            return self.unexpected(&["an operator", "the end"]);
        }
        Ok(formula)
    }

    fn finish(mut self, formula: Both) -> Read<Ltl> {
        self.ltl.violation = not(formula)[0];
        let untils = self.ltl.untils(self.ltl.operators.len());
        if untils.max(self.ltl.atoms.len()) > MOST_ATOMS {
            return Err(Located::new(FormulaError::TooLarge(MOST_ATOMS), self.text.span(0..self.text.text.len())));
        }
        Ok(self.ltl)
    }

    fn and(&mut self, left: Both, right: Both) -> Both {
        self.pair(Operator::Junction, true, left, right)
    }

    fn or(&mut self, left: Both, right: Both) -> Both {
        self.pair(Operator::Junction, false, left, right)
    }

    fn implies(&mut self, left: Both, right: Both) -> Both {
        if let Operator::Literal(atom, true) = self.ltl.operators[left[0]] {
            self.ltl.triggers.push(atom);
        }
        self.or(not(left), right)
    }

    fn unless(&mut self, left: Both, right: Both) -> Both {
        let either = self.or(left, right);
        self.pair(Operator::Until, true, right, either)
    }

    fn always(&mut self, part: Both) -> Both {
        let never = self.constant(false);
        self.pair(Operator::Until, true, never, part)
    }

    fn eventually(&mut self, part: Both) -> Both {
        let anything = self.constant(true);
        self.pair(Operator::Until, false, anything, part)
    }

    fn peek(&self) -> (Option<Token>, std::ops::Range<usize>) {
        let mut lexer = Token::lexer(&self.text.text[self.at..]);
        (lexer.next().and_then(Result::ok), self.at + lexer.span().start..self.at + lexer.span().end)
    }

    fn take(&mut self, wanted: impl Fn(Token, &str) -> bool) -> Option<(Token, &'a str)> {
        let (token, range) = self.peek();
        let (token, word) = (token?, &self.text.text[range.clone()]);
        wanted(token, word).then(|| self.at = range.end).map(|()| (token, word))
    }

    fn unexpected<T>(&self, expected: &[&str]) -> Read<T> {
        Err(SyntaxError::at(self.text, self.text.span(self.peek().1), expected).map(Into::into))
    }

    fn add(&mut self, operators: [Operator; 2]) -> Both {
        operators.map(|operator| self.ltl.operators.insert_full(operator).0)
    }

    fn constant(&mut self, truth: bool) -> Both {
        self.add([Operator::Constant(truth), Operator::Constant(!truth)])
    }

    /// An operator with a dual.
    fn pair(&mut self, make: fn(bool, usize, usize) -> Operator, flag: bool, left: Both, right: Both) -> Both {
        self.add([make(flag, left[0], right[0]), make(!flag, left[1], right[1])])
    }

    fn nested(&mut self, read: impl FnOnce(&mut Self) -> Read<Both>) -> Read<Both> {
        if self.depth == DEEPEST {
            return Err(Located::new(FormulaError::TooLarge(DEEPEST), self.text.span(self.peek().1)));
        }
        self.depth += 1;
        let read = deeper(|| read(self));
        self.depth -= 1;
        read
    }

    /// All binary operators group to the right.
    fn binary(&mut self, level: usize) -> Read<Both> {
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
            (Token::Iff, _) => {
                let both = self.and(left, right);
                let neither = self.and(not(left), not(right));
                self.or(both, neither)
            }
            (Token::Implies, _) => self.implies(left, right),
            (Token::Word, "W") => self.unless(left, right),
            (Token::Word, _) => self.pair(Operator::Until, word != "U", left, right),
            _ => self.pair(Operator::Junction, mark == Token::And, left, right),
        })
    }

    fn unary(&mut self) -> Read<Both> {
        let temporal = |word: &str| word.len() <= 4 && word.chars().all(|letter| "GFX".contains(letter));
        let prefix = |token: Token, word: &str| {
            [Token::Not, Token::Always, Token::Eventually].contains(&token) || word == "not" || temporal(word)
        };
        let letters = match self.take(prefix) {
            None => return self.atom(),
            Some((Token::Always, _)) => "G",
            Some((Token::Eventually, _)) => "F",
            Some((_, word)) if temporal(word) => word,
            Some(_) => "!",
        };
        let operand = self.nested(Self::unary)?;
        Ok(letters.chars().rev().fold(operand, |part, letter| match letter {
            '!' => not(part),
            'X' => self.add(part.map(Operator::Next)),
            'G' => self.always(part),
            _ => self.eventually(part),
        }))
    }

    fn atom(&mut self) -> Read<Both> {
        let (atom, span) = match self.take(|_, word| ["true", "tt", "false", "ff", "(", "{"].contains(&word)) {
            None => self.action()?,
            Some((_, "true" | "tt")) => return Ok(self.constant(true)),
            Some((_, "false" | "ff")) => return Ok(self.constant(false)),
            Some((_, "(")) => {
                let inner = self.nested(|this| this.binary(0))?;
                return self
                    .take(|_, word| word == ")")
                    .map_or_else(|| self.unexpected(&["an operator", "`)`"]), |_| Ok(inner));
            }
            Some(_) => self.condition()?,
        };
        let known = self.ltl.atoms.iter().position(|(known, _)| *known == atom);
        let number = known.unwrap_or(self.ltl.atoms.len());
        self.ltl.atoms.extend(known.is_none().then_some((atom, span)));
        Ok(self.add([true, false].map(|truth| Operator::Literal(number, truth))))
    }

    fn condition(&mut self) -> Read<(Atom, Span)> {
        let Some(length) = condition_length(&self.text.text[self.at..]) else {
            self.at = self.text.text.len();
            return self.unexpected(&["`}`"]);
        };
        let span = self.text.span(self.at..self.at + length);
        self.at += length + 1;
        let known = self.ltl.conditions.iter().position(|&known| self.text.slice(known) == self.text.slice(span));
        self.ltl.conditions.extend(known.is_none().then_some(span));
        Ok((Atom::Condition(known.unwrap_or(self.ltl.conditions.len() - 1)), span))
    }

    /// A name with its index and its value, or a pattern.
    fn action(&mut self) -> Read<(Atom, Span)> {
        let next = self.peek().1;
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

//! Reads a regular formula, with mCRL2's precedence.
//!
//! From loosest to tightest: choice `+`; sequence `.`; the repetitions `*` and `+`; and then, for actions, `=>`, `||`,
//! `&&` and `!`. So `!a*` is `(!a)*`. CWB-NC's comma is taken as `||`, and its `-` as `!` before a list.

use ccs_syntax::{Located, Span, deeper};

use super::Read;
use super::data::refuse_data;
use super::scanner::{MINUS, Scanner, describe};
use crate::FormulaError;
use crate::error::Unsupported;
use crate::regular::{Item, List, Regular};

/// How deep the operators of one regular formula may nest.
const DEEPEST: usize = 200;

const NOT: &[&str] = &["!", "¬", "~"];

impl Scanner<'_> {
    /// Reads up to one of the closing marks; or, if there are none, to the end of the text.
    pub(super) fn regular(&mut self, closers: &[&str], opened: Span) -> Read<Regular> {
        let mut reader = Reader { scanner: *self, opened, depth: 0 };
        let regular = reader.choice()?;
        *self = reader.scanner;
        if self.take(&["@"]) {
            return Err(Located::new(Unsupported::Time.into(), self.text.span(self.at - 1..self.at)));
        } else if !self.close(closers) {
            return self.unexpected(&["an operator", &describe(closers)], opened);
        }
        Ok(regular)
    }
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    opened: Span,
    depth: usize,
}

impl Reader<'_> {
    fn descend(&mut self) -> Read<()> {
        self.depth += 1;
        if self.depth > DEEPEST {
            let at = self.scanner.at;
            return Err(Located::new(FormulaError::TooDeep(DEEPEST), self.scanner.text.span(at..at)));
        }
        Ok(())
    }

    fn nested(&mut self, read: fn(&mut Self) -> Read<Regular>) -> Read<Regular> {
        self.descend()?;
        let regular = deeper(|| read(self))?;
        self.depth -= 1;
        Ok(regular)
    }

    /// One operand, or several with an operator between them.
    fn joined(
        &mut self,
        operand: fn(&mut Self) -> Read<Regular>,
        operator: fn(&mut Self) -> bool,
        join: fn(Vec<Regular>) -> Regular,
    ) -> Read<Regular> {
        let mut parts = vec![operand(self)?];
        while operator(self) {
            parts.push(operand(self)?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { join(parts) })
    }

    fn take_word(&mut self, word: &str) -> bool {
        let mut ahead = self.scanner;
        ahead.skip_blanks();
        let start = ahead.at;
        ahead.pass_word();
        let found = ahead.text.text[start..ahead.at] == *word;
        if found {
            self.scanner = ahead;
        }
        found
    }

    fn choice(&mut self) -> Read<Regular> {
        self.joined(Self::sequence, |this| this.scanner.take(&["+"]), Regular::Choice)
    }

    fn sequence(&mut self) -> Read<Regular> {
        self.joined(Self::repeated, |this| this.scanner.take(&[".", "·"]), Regular::Sequence)
    }

    fn repeated(&mut self) -> Read<Regular> {
        let mut regular = self.implication()?;
        let outside = self.depth;
        loop {
            let mut ahead = self.scanner;
            let repeat = if ahead.take(&["*", "∗"]) {
                Regular::Star
            } else if ahead.take(&["+", "⁺"]) && !sees_operand(ahead) {
                Regular::Plus
            } else {
                self.depth = outside;
                return Ok(regular);
            };
            self.scanner = ahead;
            self.descend()?;
            regular = repeat(Box::new(regular));
        }
    }

    fn implication(&mut self) -> Read<Regular> {
        let premise = self.disjunction()?;
        if !self.scanner.take(&["=>", "⇒"]) {
            return Ok(premise);
        }
        Ok(Regular::Or(vec![Regular::Not(Box::new(premise)), self.nested(Self::implication)?]))
    }

    fn disjunction(&mut self) -> Read<Regular> {
        self.joined(Self::conjunction, Self::take_or, Regular::Or)
    }

    fn take_or(&mut self) -> bool {
        self.scanner.take(&["||", "\\/", "∨", ","]) || self.take_word("or")
    }

    fn conjunction(&mut self) -> Read<Regular> {
        self.joined(Self::operand, Self::take_and, Regular::And)
    }

    fn take_and(&mut self) -> bool {
        self.scanner.take(&["&&", "/\\", "∧"]) || self.take_word("and")
    }

    fn operand(&mut self) -> Read<Regular> {
        if self.scanner.take(NOT) || self.take_word("not") {
            Ok(Regular::Not(Box::new(self.nested(Self::operand)?)))
        } else if self.take_word("true") || self.scanner.take(&["⊤"]) {
            Ok(Regular::Constant(true))
        } else if self.take_word("false") || self.scanner.take(&["⊥"]) {
            Ok(Regular::Constant(false))
        } else if self.scanner.take(&["("]) {
            self.bracketed(")")
        } else if self.scanner.take(&["{"]) {
            self.bracketed("}")
        } else if self.scanner.take(MINUS) {
            self.all_but()
        } else {
            Ok(Regular::List(List { complement: false, items: vec![self.action()?] }))
        }
    }

    fn bracketed(&mut self, closer: &str) -> Read<Regular> {
        let inner = self.nested(Self::choice)?;
        if self.scanner.take(&[closer]) {
            Ok(inner)
        } else {
            self.scanner.unexpected(&["an operator", &describe(&[closer])], self.opened)
        }
    }

    /// What follows a `-`: nothing, or operands with commas between them.
    fn all_but(&mut self) -> Read<Regular> {
        if !sees_operand(self.scanner) {
            return Ok(Regular::Constant(true));
        }
        let listed = self.nested(|this| this.joined(Self::operand, |this| this.scanner.take(&[","]), Regular::Or))?;
        Ok(Regular::Not(Box::new(listed)))
    }

    /// One action, or several with `|` between them.
    fn action(&mut self) -> Read<Item> {
        self.scanner.skip_blanks();
        let start = self.scanner.at;
        refuse_data(self.scanner)?;
        loop {
            self.scanner.skip_blanks();
            if !self.scanner.sees_action() {
                return self.scanner.unexpected(&["an action"], self.opened);
            }
            self.scanner.pass_action()?;
            let mut ahead = self.scanner;
            if ahead.take(&["||"]) || !self.scanner.take(&["|"]) {
                return Ok(self.scanner.item_since(start));
            }
        }
    }
}

fn sees_operand(mut scanner: Scanner<'_>) -> bool {
    scanner.skip_blanks();
    scanner.sees_action() || scanner.take(&["(", "{", "⊤", "⊥"]) || scanner.take(NOT) || scanner.take(MINUS)
}

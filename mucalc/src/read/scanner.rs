//! Reads modalities, and the actions in them. Any word may be an action there, so this works on characters.

use ccs_syntax::{Located, Span, SyntaxError, Text, closing_bracket, unquoted};

use super::{Flavour, Read};
use crate::regular::{Content, Item, List};
use crate::syntax::{Modality, Reach};
use crate::{FormulaError, Quantifier};

const ANGLES: &[&str] = &[">", "⟩", "〉", "\u{232a}", "›"];
pub(super) const MINUS: &[&str] = &["-", "−", "–"];
const QUOTES: [char; 3] = ['"', '“', '”'];

/// The brackets that a modality opens with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Opening {
    Box,
    Diamond,
    WeakBox,
    WeakDiamond,
}

impl Opening {
    fn quantifier(self) -> Quantifier {
        match self {
            Opening::Box | Opening::WeakBox => Quantifier::Forall,
            Opening::Diamond | Opening::WeakDiamond => Quantifier::Exists,
        }
    }

    fn closers(self) -> &'static [&'static str] {
        match self {
            Opening::Box => &["]"],
            Opening::Diamond => ANGLES,
            Opening::WeakBox => &["]]", "⟧"],
            Opening::WeakDiamond => &[">>", "⟩⟩", "〉〉", "⟫", "》"],
        }
    }
}

/// A place in a text.
#[derive(Clone, Copy)]
pub(crate) struct Scanner<'a> {
    pub(crate) text: Text<'a>,
    pub(crate) at: usize,
}

/// Whether a character can be part of a name. Overlines and primes are.
fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || "_'#^$’‘′″´ʼ¯‾\u{304}\u{305}".contains(character)
}

impl<'a> Scanner<'a> {
    pub(super) fn rest(&self) -> &'a str {
        &self.text.text[self.at..]
    }

    /// Passes over blanks and `%` comments.
    pub(super) fn skip_blanks(&mut self) {
        loop {
            self.at = self.text.text.len() - self.rest().trim_start().len();
            if !self.rest().starts_with('%') {
                return;
            }
            self.at += self.rest().find('\n').unwrap_or(self.rest().len());
        }
    }

    /// Takes one of some marks, and the blanks before it. If none comes next, it takes nothing.
    pub(super) fn take(&mut self, marks: &[&str]) -> bool {
        let mut ahead = *self;
        ahead.skip_blanks();
        let Some(mark) = marks.iter().find(|mark| ahead.rest().starts_with(**mark)) else { return false };
        self.at = ahead.at + mark.len();
        true
    }

    /// Takes one of the closing marks; or, if there are none, finds the end of the text.
    pub(super) fn close(&mut self, closers: &[&str]) -> bool {
        self.take(closers) || closers.is_empty() && self.rest().trim().is_empty()
    }

    pub(super) fn unexpected<T>(&self, expected: &[&str], opened: Span) -> Read<T> {
        let mut next = *self;
        next.skip_blanks();
        let length = next.rest().chars().next().map_or(0, char::len_utf8);
        let error = SyntaxError::at(self.text, self.text.span(next.at..next.at + length), expected).map(Into::into);
        Err(if opened == Span::NONE { error } else { error.with(opened, "in this list of actions") })
    }

    /// Reads the rest of a modality, whose opening bracket is at `opened`.
    pub(super) fn modality(&mut self, opening: Opening, flavour: Flavour, opened: Span) -> Read<Modality> {
        let actions = vec![self.content(opening.closers(), opened)?];
        let reach = if matches!(opening, Opening::WeakBox | Opening::WeakDiamond) {
            Reach::Weak { tau_may_be_no_step: matches!(flavour, Flavour::Caal | Flavour::Edinburgh) }
        } else if self.take(&["∅", "_∅", "_Ø", "_ø"]) {
            Reach::Selective(Vec::new())
        } else if self.take(&["_"]) {
            let opened = self.text.span(self.at - 1..self.at);
            let closers = if self.take(&["{"]) {
                &["}"]
            } else if self.take(&["<", "⟨", "〈", "\u{2329}", "‹"]) {
                ANGLES
            } else {
                return self.unexpected(&["`{`", "`<`", "`∅`"], Span::NONE);
            };
            Reach::Selective(vec![self.content(closers, opened)?])
        } else {
            Reach::Step
        };
        Ok(Modality { quantifier: opening.quantifier(), actions, reach, flavour })
    }

    /// Reads up to one of the closing marks; or, if there are none, to the end of the text.
    pub(crate) fn content(&mut self, closers: &[&str], opened: Span) -> Read<Content> {
        let mut as_list = *self;
        let mut as_regular = *self;
        let list = as_list.list(closers, opened);
        let regular = as_regular.regular(closers, opened);
        let start = self.at;
        // In `<a=>b>`, the list `a=` ends sooner, and what is left after it is no formula.
        let list = match (list, &regular) {
            (Err(error), Err(other))
                if error.span.start > other.span.start && matches!(other.what, FormulaError::Syntax(_)) =>
            {
                return Err(error);
            }
            (Err(_), Err(error)) => return Err(error.clone()),
            (Ok(list), _) if regular.is_err() || as_regular.at == as_list.at => Some(list),
            _ => None,
        };
        self.at = if regular.is_ok() { as_regular.at } else { as_list.at };
        let inside = self.text.text[start..self.at].trim_end();
        let inside = closers.iter().find_map(|closer| inside.strip_suffix(closer)).unwrap_or(inside);
        Ok(Content { list, regular, span: self.text.span(start..start + inside.len()) })
    }

    /// Reads names with commas between them, as CWB-NC has it.
    pub(super) fn list(&mut self, closers: &[&str], opened: Span) -> Read<List> {
        let mut list = List { complement: self.take(MINUS), items: Vec::new() };
        // Papers and the Edinburgh Workbench put braces round the list.
        let braced = self.take(&["{"]);
        let ends = if braced { &["}"][..] } else { closers };
        self.take(&["∅"]);
        while !self.close(ends) {
            if !list.items.is_empty() && !self.take(&[","]) {
                return self.unexpected(&["`,`", &describe(ends)], opened);
            }
            list.items.push(self.loose_item(opened)?);
        }
        if braced && !self.close(closers) {
            return self.unexpected(&["the end of the list"], opened);
        }
        Ok(list)
    }

    /// Any text that could be a name. Blanks, commas and brackets end it, except in strings and in the brackets of a
    /// value.
    fn loose_item(&mut self, opened: Span) -> Read<Item> {
        self.at = self.text.text.len() - self.rest().trim_start().len();
        let rest = self.rest();
        let mut depth = 0usize;
        let mut end = rest.len();
        for (at, character) in unquoted(rest) {
            match character {
                '(' => depth += 1,
                '[' if depth > 0 || rest[..at].ends_with(['!', '?']) => depth += 1,
                ')' | ']' if depth > 0 => depth -= 1,
                _ if depth == 0 && (character.is_whitespace() || ",<>[]{})⟨⟩〈〉\u{232a}›⟧⟫》".contains(character)) =>
                {
                    end = at;
                    break;
                }
                _ => {}
            }
        }
        if end == 0 {
            return self.unexpected(&["an action"], opened);
        }
        self.at += end;
        Ok(self.item_since(self.at - end))
    }

    pub(crate) fn item_since(&self, start: usize) -> Item {
        Item::new(&self.text.text[start..self.at], self.text.span(start..self.at))
    }

    /// Whether an action or a pattern comes next.
    pub(crate) fn sees_action(&self) -> bool {
        self.rest().starts_with(|first: char| is_in_name(first) || QUOTES.contains(&first))
    }

    /// Passes over a pattern, or over a name with its index, its value or its offers. No operator is part of that.
    pub(crate) fn pass_action(&mut self) -> Read<()> {
        if self.rest().starts_with(QUOTES) {
            return self.pass_value();
        }
        self.pass_word();
        let mut ahead = *self;
        if ahead.take(&["("]) {
            self.at = ahead.at - 1;
            self.pass_value()?;
        }
        while self.take(&["!", "?"]) {
            self.pass_value()?;
        }
        Ok(())
    }

    /// A dash is part of a word only if more of the word follows, so `a->b` has two.
    pub(super) fn pass_word(&mut self) {
        loop {
            let rest = self.rest().trim_start_matches(['-', '‑', '–']);
            let after = rest.trim_start_matches(is_in_name);
            if after.len() == rest.len() {
                return;
            }
            self.at = self.text.text.len() - after.len();
        }
    }

    /// Passes over a string, something in brackets, a word or nothing.
    fn pass_value(&mut self) -> Read<()> {
        let rest = self.rest();
        if rest.starts_with(QUOTES) {
            self.at += unquoted(rest).next().map_or(rest.len(), |(at, _)| at);
        } else if rest.starts_with(['(', '[']) {
            let Some(close) = closing_bracket(rest) else {
                return Err(Located::new(
                    FormulaError::Unclosed(rest[..1].to_owned()),
                    self.text.span(self.at..self.at + 1),
                ));
            };
            self.at += 1 + close;
        } else {
            self.at += signed_or_decimal(rest);
            self.pass_word();
        }
        Ok(())
    }
}

/// The length of what CADP writes before the last digits of a number: a plus sign, and a whole part with its point.
fn signed_or_decimal(text: &str) -> usize {
    let number = text.strip_prefix(['+', '-']).unwrap_or(text);
    if !starts_with_digit(number) {
        return 0;
    }
    let last_digits = match number.trim_start_matches(|c: char| c.is_ascii_digit()).strip_prefix('.') {
        Some(fraction) if starts_with_digit(fraction) => fraction,
        _ => number,
    };
    text.len() - last_digits.len()
}

fn starts_with_digit(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit())
}

/// How a message names the end of a list.
pub(super) fn describe(closers: &[&str]) -> String {
    closers.first().map_or("the end".to_owned(), |closer| format!("`{closer}`"))
}

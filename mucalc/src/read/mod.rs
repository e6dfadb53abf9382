//! Reads formulae and property files.

mod data;
pub(crate) mod edinburgh;
pub(crate) mod lexer;
mod regular;
pub(crate) mod scanner;

use ccs_syntax::{Located, Span, SyntaxError, Text};
use edinburgh::Expansion;
use lexer::{Spanned, Token, tokens};

use crate::{FormulaError, Properties, Property};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unreachable_pub)]
    grammar,
    "/read/grammar.rs"
);

/// Whose way of writing formulae a text follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flavour {
    /// CWB-NC's language, with ccsred's additions.
    Standard,
    /// CAAL's, in which a weak internal step may be no step at all.
    Caal,
    /// The Edinburgh Workbench's.
    Edinburgh,
    /// That of mCRL2's `.mcf` files, in which `*` starts no comment.
    Mcrl2,
}

pub(crate) type Read<T> = Result<T, Located<FormulaError>>;

impl Flavour {
    /// The flavour of a property file, going by its first definition. One with neither `prop` nor an equation
    /// follows `otherwise`.
    pub fn of_file(text: Text<'_>, otherwise: Flavour) -> Flavour {
        let Ok(tokens) = tokens(text, Flavour::Edinburgh) else { return otherwise };
        let tokens: Vec<Token<'_>> = tokens.into_iter().map(|(_, token, _)| token).collect();
        if tokens.first() != Some(&Token::Mark("prop")) {
            let has_equation =
                tokens.windows(2).any(|pair| matches!(pair, [Token::Mark("min" | "max"), Token::Mark("=")]));
            return if has_equation { Flavour::Caal } else { otherwise };
        }
        let ended = tokens.last() == Some(&Token::Mark(";"));
        let has_standard_marks = ["/\\", "\\/", "&&", "||"].iter().any(|mark| text.text.contains(mark));
        if !ended || has_standard_marks {
            return Flavour::Standard;
        }
        let has_application = tokens
            .windows(2)
            .any(|pair| matches!(pair, [Token::Mark("min" | "max") | Token::Name(_), Token::Mark("(")]));
        if Flavour::Edinburgh.reads(text) || has_application && !Flavour::Standard.reads(text) {
            Flavour::Edinburgh
        } else {
            Flavour::Standard
        }
    }

    fn reads(self, file: Text<'_>) -> bool {
        Properties::default().read_file(file, self).is_ok()
    }
}

impl Properties {
    /// Reads one formula. CAAL's equations may come with it; then it may be left out, and the first is meant.
    pub fn read_formula(&mut self, text: Text<'_>, flavour: Flavour) -> Read<Property> {
        let flavour = if Flavour::of_file(text, flavour) == Flavour::Caal { Flavour::Caal } else { Flavour::Standard };
        if flavour == Flavour::Caal {
            return Ok(self.read_file(text, flavour)?.swap_remove(0));
        }
        let root = grammar::WholeParser::new().parse(self, tokens(text, flavour)?);
        Ok(self.property(None, root.map_err(|error| syntax_error(text, error))?))
    }

    /// Reads a property file, and returns the properties that it asks about.
    pub fn read_file(&mut self, text: Text<'_>, flavour: Flavour) -> Read<Vec<Property>> {
        let first = self.nodes.len();
        let all = tokens(text, flavour)?;
        if flavour == Flavour::Edinburgh {
            return self.read_edinburgh(&split_at_props(text, &all), &|_| None);
        }
        let asked = if all.first().is_none_or(|(_, token, _)| *token == Token::Mark("prop")) {
            grammar::FileParser::new().parse(self, all).map(|()| Vec::new())
        } else {
            grammar::EquationsParser::new().parse(self, all)
        };
        let asked = asked.map_err(|error| syntax_error(text, error))?;
        let mut asked: Vec<Property> = asked.into_iter().map(|root| self.property(None, root)).collect();
        if asked.is_empty() {
            asked.extend(self.named().filter(|property| property.root.index() >= first).cloned());
        }
        if asked.is_empty() { Err(Located::new(FormulaError::Empty, text.span(0..0))) } else { Ok(asked) }
    }

    /// Reads Edinburgh `prop` definitions, and returns those without parameters. `sets` gives the members of a named
    /// set.
    pub fn read_edinburgh(
        &mut self,
        definitions: &[Text<'_>],
        sets: &dyn Fn(&str) -> Option<Vec<String>>,
    ) -> Read<Vec<Property>> {
        let first = self.nodes.len();
        let mut read = Vec::new();
        for &text in definitions {
            let parsed = grammar::DefinitionParser::new().parse(self, tokens(text, Flavour::Edinburgh)?);
            read.push(parsed.map_err(|error| syntax_error(text, error))?);
        }
        let macros = read.iter().map(|definition| (definition.name.as_str(), definition)).collect();
        for definition in read.iter().filter(|definition| definition.parameters.is_empty()) {
            let mut expansion = Expansion { properties: self, macros: &macros, sets, using: Vec::new() };
            let root = expansion.expand(definition.body, &Default::default())?;
            self.define(&definition.name, definition.span, root);
        }
        Ok(self.named().filter(|property| property.root.index() >= first).cloned().collect())
    }
}

/// The stretches of a text from each `prop` to the next.
fn split_at_props<'a>(text: Text<'a>, tokens: &[Spanned<'_>]) -> Vec<Text<'a>> {
    let props = tokens.iter().filter(|(_, token, _)| *token == Token::Mark("prop"));
    let mut bounds: Vec<usize> = props.map(|&(start, ..)| start).collect();
    bounds.push(text.base + text.text.len());
    bounds.windows(2).map(|pair| Text { text: text.slice(Span::new(pair[0], pair[1])), base: pair[0] }).collect()
}

fn syntax_error(
    text: Text<'_>,
    error: lalrpop_util::ParseError<usize, Token<'_>, Located<FormulaError>>,
) -> Located<FormulaError> {
    let mut error = SyntaxError::from_parser(text, error);
    if let FormulaError::Syntax(SyntaxError { expected, .. }) = &mut error.what
        && expected.iter().any(|word| word == "a modality")
    {
        *expected = vec!["a formula".to_owned()];
    }
    error
}

#[cfg(test)]
mod tests {
    use ccs_syntax::Text;

    use super::Flavour;

    #[test]
    fn the_flavour_is_told_from_the_text() {
        for (text, flavour) in [
            (r"prop p = <a>tt /\ [b]ff;", Flavour::Standard),
            ("prop P = max(X. <a>T & [b]X);", Flavour::Edinburgh),
            ("X max= [a]X; X", Flavour::Caal),
            ("[a]ff", Flavour::Mcrl2),
        ] {
            assert_eq!(Flavour::of_file(Text::new(text), Flavour::Mcrl2), flavour, "{text}");
        }
    }
}

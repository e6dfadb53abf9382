//! Named patterns, each short for a formula.
//!
//! Each argument is read by itself, and becomes a subtree of the formula. So no operator of the pattern can reach into
//! it. The text of the result is only for people: it is written from the tree, and never read.

use std::ops::Range;

use ccs_syntax::{Located, Sources, Span, Text, unquoted};

use crate::ltl::Linear;
use crate::naming::Notes;
use crate::read::Read;
use crate::read::lexer::condition_length;
use crate::read::scanner::Scanner;
use crate::regular::Content;
use crate::syntax::{Modality, PathOperator, Reach, Syntax, SyntaxId};
use crate::{Flavour, FormulaError, Ltl, Naming, Properties, Property, Quantifier, Sign, Vocabulary};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Name {
    Never,
    Precedes,
    Responds,
    Alternates,
    Mutex,
    Possible,
    NoLivelock,
}

/// Each pattern with its word, and how it is written.
const NAMES: [(Name, &str, &str); 7] = [
    (Name::Never, "never", "never(a)"),
    (Name::Precedes, "precedes", "precedes(a, b)"),
    (Name::Responds, "responds", "responds(request, answer)"),
    (Name::Alternates, "alternates", "alternates(a, b)"),
    (Name::Mutex, "mutex", "mutex(enter1, leave1, enter2, leave2), or mutex({one}, {other})"),
    (Name::Possible, "possible", "possible(a)"),
    (Name::NoLivelock, "no_livelock", "no_livelock(a, ...)"),
];

/// What the arguments of a pattern speak of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Subject {
    Actions,
    /// At least one has a condition in it.
    Conditions,
}

/// A use of a pattern.
pub struct Pattern {
    name: Name,
    usage: &'static str,
    subject: Subject,
    /// The whole use, and the offset at which it starts.
    text: String,
    base: usize,
    arguments: Vec<Range<usize>>,
}

/// What a pattern stands for.
pub enum Expanded {
    /// A formula of the mu-calculus.
    Formula(Property),
    /// One of LTL.
    Ltl(Ltl),
}

/// A formula with holes. A number is the position of an argument.
enum Shape {
    Truth(bool),
    /// A selective box: the arguments that end it, and those that it may not pass.
    After(&'static [usize], &'static [usize], Box<Shape>),
    /// A selective diamond that passes anything.
    Reaches(usize),
    And(Box<Shape>, Box<Shape>),
    Always(Box<Shape>),
    /// `EF` of an argument that is a formula.
    Possibly(usize),
    Greatest(Box<Shape>),
    /// The variable of the fixpoint.
    Again,
}

fn after(actions: &'static [usize], stops: &'static [usize], then: Shape) -> Shape {
    Shape::After(actions, stops, Box::new(then))
}

fn forbid(actions: &'static [usize], stops: &'static [usize]) -> Shape {
    after(actions, stops, Shape::Truth(false))
}

fn and(left: Shape, right: Shape) -> Shape {
    Shape::And(Box::new(left), Box::new(right))
}

impl Pattern {
    /// The pattern that a whole text is a use of, if any.
    pub fn find(text: Text<'_>) -> Option<Pattern> {
        let used = text.text.trim_end().trim_end_matches(';').trim_end();
        let open = used.find('(')?;
        let &(name, _, usage) = NAMES.iter().find(|(_, word, _)| *word == used[..open].trim())?;
        let (arguments, subject) = split_arguments(used.strip_suffix(')')?, open + 1)?;
        Some(Pattern { name, usage, subject, text: used.to_owned(), base: text.base, arguments })
    }

    /// What it stands for, and that as text. A text that the evidence may quote is added to the sources.
    pub fn expand(
        &self,
        sources: &mut Sources,
        properties: &mut Properties,
        vocabulary: &Vocabulary,
        naming: Naming,
        notes: &mut Notes,
    ) -> Read<(Expanded, String)> {
        if self.arguments.iter().any(Range::is_empty) {
            return Err(self.misused());
        }
        if let Some(linear) = self.linear() {
            let ltl = Ltl::of_pattern(linear, self.whole(), &self.arguments, vocabulary, naming, notes)?;
            return Ok((Expanded::Ltl(ltl), self.show_linear(linear)));
        }
        let shape = self.shape().ok_or_else(|| self.misused())?;
        let mut builder = Builder { pattern: self, properties, text: String::new(), base: sources.next_base() };
        let root = builder.build(&shape)?;
        let text = builder.text;
        sources.add("formula", text.clone());
        Ok((Expanded::Formula(properties.property(None, root)), text))
    }

    fn misused(&self) -> Located<FormulaError> {
        Located::new(FormulaError::Pattern(self.usage), self.whole().span(0..self.text.len()))
    }

    fn linear(&self) -> Option<Linear> {
        Some(match (self.name, self.arguments.len(), self.subject) {
            (Name::Never, 1, Subject::Conditions) => Linear::Never,
            (Name::Precedes, 2, Subject::Conditions) => Linear::Precedes,
            (Name::Mutex, 2, Subject::Conditions) => Linear::Mutex,
            (Name::Responds, 2, _) => Linear::Responds,
            (Name::NoLivelock, _, _) => Linear::Recurs,
            _ => return None,
        })
    }

    fn shape(&self) -> Option<Shape> {
        Some(match (self.name, self.arguments.len(), self.subject) {
            (Name::Never, 1, Subject::Actions) => forbid(&[0], &[]),
            (Name::Precedes, 2, Subject::Actions) => forbid(&[1], &[0]),
            (Name::Alternates, 2, Subject::Actions) => {
                let second_is_due = and(forbid(&[0], &[1]), after(&[1], &[0], Shape::Again));
                Shape::Greatest(Box::new(and(forbid(&[1], &[0]), after(&[0], &[1], second_is_due))))
            }
            (Name::Mutex, 4, Subject::Actions) => {
                let ever_after = after(&[0, 2], &[], Shape::Again);
                let first_is_alone = after(&[0], &[], forbid(&[2], &[1]));
                let second_is_alone = after(&[2], &[], forbid(&[0], &[3]));
                Shape::Greatest(Box::new(and(and(ever_after, first_is_alone), second_is_alone)))
            }
            (Name::Possible, 1, Subject::Actions) => Shape::Always(Box::new(Shape::Reaches(0))),
            (Name::Possible, 1, Subject::Conditions) => Shape::Always(Box::new(Shape::Possibly(0))),
            _ => return None,
        })
    }

    fn whole(&self) -> Text<'_> {
        Text { text: &self.text, base: self.base }
    }

    fn argument(&self, position: usize) -> Text<'_> {
        let range = self.arguments[position].clone();
        Text { base: self.base + range.start, text: &self.text[range] }
    }

    /// An argument as an operand: in parentheses, unless it is one action or one condition.
    fn show(&self, position: usize) -> String {
        let argument = self.argument(position);
        let mut scanner = Scanner { text: argument, at: 0 };
        let alone = match argument.text.strip_prefix('{') {
            Some(condition) => condition_length(condition).is_some_and(|length| length + 1 == condition.len()),
            None => scanner.sees_action() && scanner.pass_action().is_ok() && scanner.at == argument.text.len(),
        };
        let text = argument.text.lines().map(str::trim).collect::<Vec<_>>().join(" ");
        if alone { text } else { format!("({text})") }
    }

    fn show_linear(&self, linear: Linear) -> String {
        let shown: Vec<String> = (0..self.arguments.len()).map(|position| self.show(position)).collect();
        match linear {
            Linear::Never => format!("G !{}", shown[0]),
            Linear::Precedes => format!("!{} W {}", shown[1], shown[0]),
            Linear::Mutex => format!("G !({} && {})", shown[0], shown[1]),
            Linear::Responds => format!("G ({} => F {})", shown[0], shown[1]),
            Linear::Recurs => format!("G F ({})", shown.join(" || ")),
        }
    }
}

/// Splits a text, from an offset on, at the commas that nothing encloses. `None` if a bracket closes that did not
/// open.
fn split_arguments(text: &str, mut start: usize) -> Option<(Vec<Range<usize>>, Subject)> {
    let mut arguments = Vec::new();
    let mut subject = Subject::Actions;
    let mut depth = 0usize;
    let mut at = start;
    while let Some((offset, character)) = unquoted(&text[at..]).next() {
        at += offset + character.len_utf8();
        match character {
            '{' => {
                subject = Subject::Conditions;
                at += condition_length(&text[at..]).map_or(0, |length| length + 1);
            }
            '(' | '[' => depth += 1,
            ')' | ']' => depth = depth.checked_sub(1)?,
            ',' if depth == 0 => {
                arguments.push(trimmed(text, start..at - 1));
                start = at;
            }
            _ => {}
        }
    }
    arguments.push(trimmed(text, start..text.len()));
    Some((arguments, subject))
}

fn trimmed(text: &str, range: Range<usize>) -> Range<usize> {
    let start = range.end - text[range.clone()].trim_start().len();
    start..start + text[range].trim().len()
}

/// Makes the tree of a shape and its text together, so that each operator has its place in that text.
struct Builder<'a> {
    pattern: &'a Pattern,
    properties: &'a mut Properties,
    text: String,
    base: usize,
}

/// How the variable of a pattern's fixpoint is written. No argument that stands inside one is a formula.
const VARIABLE: &str = "Z";

impl Builder<'_> {
    fn build(&mut self, shape: &Shape) -> Read<SyntaxId> {
        let start = self.text.len();
        let syntax = match shape {
            Shape::Truth(truth) => {
                self.text += if *truth { "tt" } else { "ff" };
                Syntax::Constant(*truth)
            }
            Shape::Again => {
                self.text += VARIABLE;
                Syntax::Name(VARIABLE.to_owned())
            }
            Shape::After(actions, stops, then) => {
                let actions = self.contents("[", actions, "]")?;
                let reach = Reach::Selective(self.contents("_{", stops, "} ")?);
                let modality = Modality { quantifier: Quantifier::Forall, actions, reach, flavour: Flavour::Standard };
                Syntax::Modal(Box::new(modality), self.operand(then)?)
            }
            Shape::Reaches(argument) => {
                let actions = self.contents("<", &[*argument], ">_{} ")?;
                let reach = Reach::Selective(Vec::new());
                let modality = Modality { quantifier: Quantifier::Exists, actions, reach, flavour: Flavour::Standard };
                Syntax::Modal(Box::new(modality), self.build(&Shape::Truth(true))?)
            }
            Shape::And(left, right) => {
                let left = self.build(left)?;
                self.text += " /\\ ";
                Syntax::And(left, self.build(right)?)
            }
            Shape::Always(part) => {
                self.text += "AG ";
                Syntax::Ctl(Quantifier::Forall, PathOperator::Always(self.operand(part)?))
            }
            Shape::Possibly(argument) => {
                self.text += &format!("EF {}", self.pattern.show(*argument));
                let goal = self.properties.read_formula(self.pattern.argument(*argument), Flavour::Standard)?;
                Syntax::Ctl(Quantifier::Exists, PathOperator::Eventually(goal.root))
            }
            Shape::Greatest(body) => {
                self.text += &format!("max {VARIABLE} = ");
                Syntax::Fix(Sign::Greatest, VARIABLE.to_owned(), self.build(body)?)
            }
        };
        Ok(self.properties.add(syntax, self.base + start, self.base + self.text.len()))
    }

    fn operand(&mut self, shape: &Shape) -> Read<SyntaxId> {
        if !matches!(shape, Shape::And(..)) {
            return self.build(shape);
        }
        self.text.push('(');
        let node = self.build(shape)?;
        self.text.push(')');
        Ok(node)
    }

    fn contents(&mut self, open: &str, arguments: &[usize], close: &str) -> Read<Vec<Content>> {
        let shown: Vec<String> = match arguments {
            [only] => vec![self.pattern.argument(*only).text.replace('\n', " ")],
            several => several.iter().map(|&argument| self.pattern.show(argument)).collect(),
        };
        self.text += &format!("{open}{}{close}", shown.join(", "));
        let scanners = arguments.iter().map(|&argument| Scanner { text: self.pattern.argument(argument), at: 0 });
        scanners.map(|mut scanner| scanner.content(&[], Span::NONE)).collect()
    }
}

//! Writes the tests that tell two graphs apart as a formula that `check` reads.
//!
//! A test takes its steps in the sense of the relation, so under a weak relation it passes over internal steps. Where
//! the logic has a modality for just that, it is used, and otherwise a fixpoint. Negations are pushed inwards.

use std::sync::Arc;

use ccs_syntax::{Action, Interner, Value, deeper};
use lts::{Distinction, Equivalence, Graph, Relation, Test};
use mucalc::ActionSet;

use super::Side;
use crate::model::Model;

/// A formula longer than this explains nothing.
const LONGEST_FORMULA: usize = 20_000;

/// The tests that the first system passes and the second fails, if only one side has a trace.
pub(super) fn tests_of_trace(actions: &[Action], side: Side) -> Distinction {
    let mut tests = vec![Test::All(Vec::new())];
    for action in actions.iter().rev() {
        tests.push(Test::Step(action.clone(), tests.len() - 1));
    }
    if side == Side::Second {
        tests.push(Test::Not(tests.len() - 1));
    }
    tests
}

/// What a formula about both of two systems may say.
pub(super) struct Notation {
    relation: Relation,
    /// The list of actions that count as internal.
    internal: String,
    /// Whether more than the internal action is in that list. A weak modality would not pass over the others.
    hides: bool,
    /// The list of all visible actions, if both systems have them all. A selective modality may name only those.
    selective: Option<String>,
}

impl Notation {
    pub(super) fn new(
        models: [&Model; 2],
        graphs: &[Arc<Graph>; 2],
        rho: Option<&ActionSet>,
        relation: Relation,
    ) -> Self {
        let tau = if models[0].tau() == models[1].tau() { models[0].tau() } else { "τ" };
        let visible: Interner<String> =
            graphs.iter().flat_map(|graph| graph.labels.iter().skip(1)).map(spell).collect();
        let visible = Vec::from_iter(visible).join(",");
        let both_have_all = graphs.iter().all(|graph| graph.labels.count() == visible.split(',').count() + 1);
        Notation {
            relation,
            internal: if rho.is_some() { format!("-{visible}") } else { tau.to_owned() },
            hides: rho.is_some(),
            selective: both_have_all.then_some(visible),
        }
    }

    /// The last of some tests as a formula, unless that is too long.
    pub(super) fn write(&self, tests: &Distinction) -> Option<String> {
        let mut writer = Writer { notation: self, tests, text: String::new() };
        writer.test(tests.len() - 1, Polarity::Positive, Place::Whole).ok()?;
        Some(writer.text)
    }
}

/// An action as a formula names it: as a pattern in quotes, unless its name is plain.
fn spell(action: &Action) -> String {
    let plain = action.name.chars().all(|c| c.is_alphanumeric() || "_'-#^$".contains(c))
        && action.name.starts_with(|c: char| c.is_alphabetic() || "_$".contains(c));
    if plain { action.to_string() } else { Value::from(&*action.to_string()).to_string() }
}

/// Whether a test is written, or its negation.
#[derive(Clone, Copy)]
enum Polarity {
    Positive,
    Negative,
}

/// The operators of a test, by their positive names. Under a negation each is its dual.
struct Words {
    truth: &'static str,
    and: &'static str,
    or: &'static str,
    least: &'static str,
    greatest: &'static str,
}

impl Polarity {
    fn negated(self) -> Polarity {
        match self {
            Polarity::Positive => Polarity::Negative,
            Polarity::Negative => Polarity::Positive,
        }
    }

    fn words(self) -> Words {
        match self {
            Polarity::Positive => Words { truth: "tt", and: "/\\", or: "\\/", least: "min", greatest: "max" },
            Polarity::Negative => Words { truth: "ff", and: "\\/", or: "/\\", least: "max", greatest: "min" },
        }
    }

    /// A diamond, or its dual.
    fn step(self, list: &str) -> String {
        match self {
            Polarity::Positive => format!("<{list}>"),
            Polarity::Negative => format!("[{list}]"),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Whole,
    Operand,
}

/// The text of one operator, with holes for its operands.
struct Layout {
    pieces: Vec<Piece>,
    /// Whether it needs parentheses as an operand.
    loose: bool,
}

enum Piece {
    Text(String),
    /// The test at this position.
    Operand(usize),
}

use Piece::Operand;

fn text(text: impl Into<String>) -> Piece {
    Piece::Text(text.into())
}

fn tight(pieces: Vec<Piece>) -> Layout {
    Layout { pieces, loose: false }
}

fn loose(pieces: Vec<Piece>) -> Layout {
    Layout { pieces, loose: true }
}

struct TooLong;

struct Writer<'a> {
    notation: &'a Notation,
    tests: &'a Distinction,
    text: String,
}

impl Writer<'_> {
    fn test(&mut self, at: usize, polarity: Polarity, place: Place) -> Result<(), TooLong> {
        if self.text.len() >= LONGEST_FORMULA {
            return Err(TooLong);
        }
        let layout = match &self.tests[at] {
            Test::Not(part) => return deeper(|| self.test(*part, polarity.negated(), place)),
            Test::All(parts) => conjunction(parts, polarity),
            Test::Step(action, then) => self.step(at, action, *then, polarity),
            Test::Until(stay, action, then) => self.until(at, *stay, action, *then, polarity),
            Test::Diverges(stay) => self.divergence(at, *stay, polarity),
        };
        let bracketed = layout.loose && place == Place::Operand;
        if bracketed {
            self.text.push('(');
        }
        for piece in layout.pieces {
            match piece {
                Piece::Text(text) => self.text.push_str(&text),
                Operand(part) => deeper(|| self.test(part, polarity, Place::Operand))?,
            }
        }
        if bracketed {
            self.text.push(')');
        }
        Ok(())
    }

    fn is_true(&self, test: usize) -> bool {
        matches!(&self.tests[test], Test::All(parts) if parts.is_empty())
    }

    /// One internal step, and then the variable with this letter that belongs to the test `at`.
    fn again(&self, letter: char, at: usize, polarity: Polarity) -> String {
        format!("{}{letter}{at}", polarity.step(&self.notation.internal))
    }

    /// `min X = goal \/ <tau>X`: the goal, after any number of internal steps.
    fn eventually(&self, letter: char, at: usize, goal: Vec<Piece>, polarity: Polarity) -> Vec<Piece> {
        let Words { least, or, .. } = polarity.words();
        let mut pieces = vec![text(format!("{least} {letter}{at} = "))];
        pieces.extend(goal);
        pieces.push(text(format!(" {or} {}", self.again(letter, at, polarity))));
        pieces
    }

    /// A step in the sense of the relation.
    fn step(&self, at: usize, action: &Action, then: usize, polarity: Polarity) -> Layout {
        let Notation { relation, ref internal, hides, ref selective } = *self.notation;
        let step = polarity.step(&if action.is_tau() { internal.clone() } else { spell(action) });
        if relation.kept_by() == Equivalence::Strong {
            return tight(vec![text(step), Operand(then)]);
        }
        let settled = self.eventually('Y', at, vec![Operand(then)], polarity);
        if action.is_tau() {
            return loose(settled);
        }
        match (relation, selective) {
            (Relation::Rho, Some(visible)) => tight(vec![text(format!("{step}_{{{visible}}} ")), Operand(then)]),
            // The brackets of a weak modality are double.
            _ if relation != Relation::Rho && !hides => tight(vec![text(polarity.step(&step)), Operand(then)]),
            // Only a weak step may go on with internal ones.
            (Relation::Weak, _) if !self.is_true(then) => {
                let mut goal = vec![text(step + "(")];
                goal.extend(settled);
                goal.push(text(")"));
                loose(self.eventually('X', at, goal, polarity))
            }
            _ => loose(self.eventually('X', at, vec![text(step), Operand(then)], polarity)),
        }
    }

    /// Internal steps through states that pass `stay`, and then an action. An internal one may be left out, and then
    /// the last state need not pass `stay`.
    fn until(&self, at: usize, stay: usize, action: &Action, then: usize, polarity: Polarity) -> Layout {
        let Words { and, or, least, .. } = polarity.words();
        let step = if action.is_tau() { String::new() } else { polarity.step(&spell(action)) };
        if self.is_true(stay) {
            return loose(self.eventually('X', at, vec![text(step), Operand(then)], polarity));
        }
        let head = text(format!("{least} X{at} = "));
        let again = self.again('X', at, polarity);
        loose(if action.is_tau() {
            vec![head, Operand(then), text(format!(" {or} (")), Operand(stay), text(format!(" {and} {again})"))]
        } else {
            vec![head, Operand(stay), text(format!(" {and} ({step}")), Operand(then), text(format!(" {or} {again})"))]
        })
    }

    /// Internal steps for ever, through states that pass `stay`.
    fn divergence(&self, at: usize, stay: usize, polarity: Polarity) -> Layout {
        let Words { and, greatest, .. } = polarity.words();
        let mut pieces = vec![text(format!("{greatest} X{at} = "))];
        if !self.is_true(stay) {
            pieces.extend([Operand(stay), text(format!(" {and} "))]);
        }
        pieces.push(text(self.again('X', at, polarity)));
        loose(pieces)
    }
}

fn conjunction(parts: &[usize], polarity: Polarity) -> Layout {
    let Words { truth, and, .. } = polarity.words();
    let Some((&first, rest)) = parts.split_first() else { return tight(vec![text(truth)]) };
    let mut pieces = vec![Operand(first)];
    for &part in rest {
        pieces.extend([text(format!(" {and} ")), Operand(part)]);
    }
    loose(pieces)
}

#[cfg(test)]
mod tests {
    use ccs_syntax::{Action, Kind};
    use lts::{Relation, Test};

    use super::{Notation, Side, spell, tests_of_trace};

    fn input(name: &str) -> Action {
        Action::pure(name, Kind::Input)
    }

    fn notation(relation: Relation) -> Notation {
        Notation { relation, internal: "t".to_owned(), hides: false, selective: Some("a,b".to_owned()) }
    }

    #[test]
    fn a_step_is_written_in_the_sense_of_the_relation() {
        let tests = tests_of_trace(&[input("a"), input("b")], Side::First);
        assert_eq!(notation(Relation::Strong).write(&tests).unwrap(), "<a><b>tt");
        assert_eq!(notation(Relation::Weak).write(&tests).unwrap(), "<<a>><<b>>tt");
        assert_eq!(notation(Relation::Rho).write(&tests).unwrap(), "<a>_{a,b} <b>_{a,b} tt");
        let hiding = Notation { internal: "-a,b".to_owned(), hides: true, ..notation(Relation::Weak) };
        assert_eq!(
            hiding.write(&tests).unwrap(),
            r"min X2 = <a>(min Y2 = (min X1 = <b>tt \/ <-a,b>X1) \/ <-a,b>Y2) \/ <-a,b>X2"
        );
    }

    #[test]
    fn a_negation_gives_the_duals() {
        let tests = vec![Test::All(Vec::new()), Test::Diverges(0), Test::Until(1, input("a"), 0), Test::Not(2)];
        let written = notation(Relation::DivergentBranching).write(&tests).unwrap();
        assert_eq!(written, r"max X2 = (min X1 = [t]X1) \/ ([a]ff /\ [t]X2)");
    }

    #[test]
    fn shared_tests_that_would_fill_pages_are_not_written() {
        let mut tests = vec![Test::All(Vec::new())];
        tests.extend((0..40).map(|part| Test::All(vec![part, part])));
        assert_eq!(notation(Relation::Strong).write(&tests), None);
    }

    #[test]
    fn a_name_with_operators_is_quoted() {
        assert_eq!(spell(&input("a.b")), "\"a.b\"");
    }
}

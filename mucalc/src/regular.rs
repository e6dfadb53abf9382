//! What stands between the brackets of a modality: a list of actions, or a regular formula over action formulae.
//!
//! The regular formulae are those of Mateescu and Sighireanu (Science of Computer Programming 46, 2003), in mCRL2's
//! syntax. One text may be both: `a.b` is a sequence, unless the system has an action of that name. So both readings
//! are kept until the system is known.

use ccs_syntax::{Located, Span, straighten, unbar, unquoted};

use crate::{ActionSet, FormulaError};

/// One action, or one pattern, as it was written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Item {
    pub(crate) written: String,
    /// The same with typeset characters made plain, and an overline made `'`.
    pub(crate) plain: String,
    pub(crate) span: Span,
}

impl Item {
    pub(crate) fn new(written: &str, span: Span) -> Self {
        // The word runs up to the first string, whose characters must stay as they are.
        let mut end = 0;
        for (at, character) in unquoted(written) {
            if at != end {
                break;
            }
            end += character.len_utf8();
        }
        let (word, rest) = written.split_at(end);
        let word = straighten(word);
        let plain = match unbar(&word) {
            Some(name) => complemented(&name) + rest,
            None => format!("{word}{rest}"),
        };
        Item { written: written.to_owned(), plain, span }
    }

    /// The action that shakes hands with this one.
    pub(crate) fn complement(&self) -> Item {
        Item::new(&complemented(&self.plain), self.span)
    }
}

fn complemented(action: &str) -> String {
    action.strip_prefix('\'').map_or_else(|| format!("'{action}"), str::to_owned)
}

/// `a, 'b` or `-a, 'b`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct List {
    pub(crate) complement: bool,
    pub(crate) items: Vec<Item>,
}

/// A regular formula as it was written. Its reader bounds its depth.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Regular {
    /// `true` or `false`.
    Constant(bool),
    List(List),
    Not(Box<Regular>),
    And(Vec<Regular>),
    Or(Vec<Regular>),
    Sequence(Vec<Regular>),
    Choice(Vec<Regular>),
    /// `R*`
    Star(Box<Regular>),
    /// `R+`
    Plus(Box<Regular>),
}

impl Regular {
    fn change_lists(&mut self, change: &impl Fn(&mut List)) {
        match self {
            Regular::Constant(_) => {}
            Regular::List(list) => change(list),
            Regular::Not(part) | Regular::Star(part) | Regular::Plus(part) => part.change_lists(change),
            Regular::And(parts) | Regular::Or(parts) | Regular::Sequence(parts) | Regular::Choice(parts) => {
                for part in parts {
                    part.change_lists(change);
                }
            }
        }
    }
}

/// The text between two brackets, in each way that it can be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Content {
    pub(crate) list: Option<List>,
    pub(crate) regular: Result<Regular, Located<FormulaError>>,
    pub(crate) span: Span,
}

impl Content {
    pub(crate) fn change_lists(&mut self, change: impl Fn(&mut List)) {
        if let Some(list) = &mut self.list {
            change(list);
        }
        if let Ok(regular) = &mut self.regular {
            regular.change_lists(&change);
        }
    }
}

/// A set of sequences of steps: a regular formula with its names resolved.
#[derive(Clone, Debug)]
pub(crate) enum Paths {
    Step(ActionSet),
    /// Two or more, one after another.
    Sequence(Vec<Paths>),
    /// Two or more, of which at most one is a single step.
    Choice(Vec<Paths>),
    Star(Box<Paths>),
    Plus(Box<Paths>),
}

impl Paths {
    /// A choice between single steps is one step, which keeps the translation small and easy to reduce.
    pub(crate) fn choice(ways: Vec<Paths>) -> Paths {
        let mut steps = Vec::new();
        let mut longer = Vec::new();
        for way in ways {
            match way {
                Paths::Step(set) => steps.push(set),
                other => longer.push(other),
            }
        }
        if longer.is_empty() {
            return Paths::Step(ActionSet::Any(steps));
        } else if !steps.is_empty() {
            longer.insert(0, Paths::Step(ActionSet::Any(steps)));
        }
        Paths::Choice(longer)
    }
}

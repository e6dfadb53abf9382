//! The labels of transitions.

use std::fmt;
use std::sync::Arc;

use crate::Value;

/// The part that an action plays.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    /// The internal action.
    Tau,
    /// `a`, or pseuCo's `a?`.
    Input,
    /// `'a`, or pseuCo's `a!`.
    Output,
    /// pseuCo's bare `a`, which has no partner.
    Plain,
    /// pseuCo's termination, which all parallel parts take together.
    Exit,
}

impl Kind {
    /// The kind that shakes hands with this one.
    pub fn partner(self) -> Option<Kind> {
        match self {
            Kind::Input => Some(Kind::Output),
            Kind::Output => Some(Kind::Input),
            Kind::Tau | Kind::Plain | Kind::Exit => None,
        }
    }
}

/// An action with all its values known. It stands alone, so graphs of different specifications can be compared.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Action {
    /// The channel's name; empty for the internal action.
    pub name: Arc<str>,
    /// Input, output or neither.
    pub kind: Kind,
    /// The index of an indexed channel.
    pub index: Option<Value>,
    /// The value passed.
    pub value: Option<Value>,
}

impl Action {
    /// The internal action.
    pub fn tau() -> Self {
        Self::pure("", Kind::Tau)
    }

    /// An action without values.
    pub fn pure(name: &str, kind: Kind) -> Self {
        Action { name: name.into(), kind, index: None, value: None }
    }

    /// The output that `$print` makes of a text: it has the text for its name, without one line break at the end.
    pub fn printed(text: &str) -> Self {
        Self::pure(text.strip_suffix('\n').unwrap_or(text), Kind::Output)
    }

    /// Whether this is the internal action.
    pub fn is_tau(&self) -> bool {
        self.kind == Kind::Tau
    }

    /// The channel with its index: `up` or `up(3)`.
    pub fn channel(&self) -> String {
        match &self.index {
            Some(index) => format!("{}({index})", self.name),
            None => self.name.to_string(),
        }
    }
}

impl fmt::Display for Action {
    /// Writes `tau`, `a` or `'a`, and with a value `a?3` or `a!3`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.kind, &self.value) {
            (Kind::Tau, _) => f.write_str("tau"),
            (Kind::Output, None) => write!(f, "'{}", self.channel()),
            (Kind::Output, Some(value)) => write!(f, "{}!{value}", self.channel()),
            (_, Some(value)) => write!(f, "{}?{value}", self.channel()),
            (_, None) => f.write_str(&self.channel()),
        }
    }
}

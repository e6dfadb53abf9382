//! Sets of actions, as the modalities of a formula use them.

use std::sync::Arc;

use ccs_syntax::{Action, Kind, Value};
use lts::{Label, Labels, Probe};
use rustc_hash::FxHashSet;
use wildmatch::WildMatchPattern;

/// Only `*` is special in a pattern, since `?` is part of many actions.
pub(crate) type Glob = WildMatchPattern<'*', '\0'>;

/// A set of actions, which may be infinite.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum ActionSet {
    /// The internal action.
    Tau,
    /// The actions on a channel.
    Channel {
        /// Its name.
        name: Arc<str>,
        /// The directions meant.
        kinds: Vec<Kind>,
        /// One index, or any.
        index: Option<Value>,
        /// One value, or any.
        value: Option<Value>,
    },
    /// The visible actions whose name or whole text fits a pattern.
    Matching(Glob),
    /// Some labels of another tool's graph, each of which is an input with its whole text for a name.
    Labels(Arc<FxHashSet<Arc<str>>>),
    /// The union of some sets.
    Any(Vec<ActionSet>),
    /// All other actions, the internal one included.
    Not(Box<ActionSet>),
}

/// The edges that a modality ranges over.
#[derive(Clone, Debug, PartialEq)]
pub enum Edges {
    /// The steps with one of these actions.
    Steps(ActionSet),
    /// The loop that a state has if something is true of it.
    Probe(Probe),
}

impl Edges {
    /// The actions, unless it is a probe.
    pub fn actions(&self) -> Option<&ActionSet> {
        if let Edges::Steps(set) = self { Some(set) } else { None }
    }

    pub(crate) fn is_probe(&self) -> bool {
        matches!(self, Edges::Probe(_))
    }

    pub(crate) fn has_tau(&self) -> bool {
        self.actions().is_some_and(ActionSet::has_tau)
    }

    pub(crate) fn contains(&self, labels: &Labels, label: Label) -> bool {
        match self {
            Edges::Steps(set) => labels.probe(label).is_none() && set.contains(&labels[label]),
            Edges::Probe(probe) => labels.probe(label) == Some(*probe),
        }
    }
}

impl ActionSet {
    /// Every action.
    pub fn all() -> Self {
        ActionSet::Any(Vec::new()).complement()
    }

    pub(crate) fn labels(names: &[Arc<str>]) -> Self {
        ActionSet::Labels(Arc::new(names.iter().cloned().collect()))
    }

    /// All other actions.
    pub fn complement(self) -> Self {
        ActionSet::Not(Box::new(self))
    }

    /// Whether an action is in the set.
    pub fn contains(&self, action: &Action) -> bool {
        match self {
            ActionSet::Tau => action.is_tau(),
            ActionSet::Channel { name, kinds, index, value } => {
                *name == action.name
                    && kinds.contains(&action.kind)
                    && (index.is_none() || *index == action.index)
                    && (value.is_none() || *value == action.value)
            }
            ActionSet::Matching(glob) => {
                !action.is_tau() && (glob.matches(&action.name) || glob.matches(&action.to_string()))
            }
            ActionSet::Labels(names) => action.kind == Kind::Input && names.contains(&action.name),
            ActionSet::Any(sets) => sets.iter().any(|set| set.contains(action)),
            ActionSet::Not(set) => !set.contains(action),
        }
    }

    /// Whether the set holds the internal action.
    pub fn has_tau(&self) -> bool {
        self.contains(&Action::tau())
    }

    /// The names and patterns that the set is made of.
    pub fn atoms(&self) -> Vec<&ActionSet> {
        match self {
            ActionSet::Any(sets) => sets.iter().flat_map(ActionSet::atoms).collect(),
            ActionSet::Not(set) => set.atoms(),
            atom => vec![atom],
        }
    }

    /// The text of a name that picks out an index or a value, or of a pattern.
    pub fn particular(&self) -> Option<String> {
        match self {
            ActionSet::Channel { name, kinds, index, value } if index.is_some() || value.is_some() => Some(
                Action { name: name.clone(), kind: kinds[0], index: index.clone(), value: value.clone() }.to_string(),
            ),
            ActionSet::Matching(glob) => Some(Value::from(&*glob.pattern()).to_string()),
            _ => None,
        }
    }

    /// Whether the set might tell from the internal action some printed line that fits a pattern.
    pub fn may_tell(&self, line: &str) -> bool {
        let unnamed = Action::pure("\0", Kind::Output);
        self.contains(&unnamed) != self.has_tau() || self.atoms().iter().any(|atom| atom.may_be(line))
    }

    /// Whether a name or a pattern might match some printed line that fits a pattern.
    pub(crate) fn may_be(&self, line: &str) -> bool {
        match self {
            ActionSet::Channel { name, kinds, .. } => kinds.contains(&Kind::Output) && Glob::new(line).matches(name),
            ActionSet::Matching(glob) => {
                let pattern = glob.pattern();
                let own = fixed_start(&pattern);
                let other = fixed_start(line);
                own.starts_with('\'') || own.starts_with(other) || other.starts_with(own)
            }
            _ => false,
        }
    }

    /// Whether the values on a channel might decide which of its actions are in the set.
    pub fn reads_values_of(&self, channel: &str) -> bool {
        self.atoms().into_iter().any(|atom| match atom {
            ActionSet::Channel { name, index, value, .. } => **name == *channel && (index.is_some() || value.is_some()),
            ActionSet::Matching(glob) => {
                let pattern = glob.pattern();
                let fixed = fixed_start(&pattern).trim_start_matches('\'');
                channel.starts_with(fixed)
                    || fixed.strip_prefix(channel).is_some_and(|rest| rest.starts_with(['!', '?', '(']))
            }
            _ => false,
        })
    }
}

/// What a pattern has before its first `*`.
fn fixed_start(pattern: &str) -> &str {
    pattern.split('*').next().unwrap_or("")
}
